"""A backup is an SQLite file, whichever database it comes from or goes to."""

from __future__ import annotations

import shutil
import sqlite3
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlalchemy import Connection, delete, func, insert, select

from core import InputError
from dashboard.storage import schema
from dashboard.storage.database import Database
from dashboard.storage.migrations import migrate

_LOGINS = (schema.logins, schema.login_attempts)
_KEPT = [table for table in schema.metadata.sorted_tables if table not in _LOGINS]


def back_up(location: Path | str, file: Path) -> int:
    """Safe while a server runs. Gives the number of scenarios. The file appears whole, or not at all."""
    if isinstance(location, Path) and not location.exists():
        raise InputError("There is no database here.", "Check FLEETRISK_DATA_DIR.", file=str(location))
    if file.exists():
        raise InputError("This file exists already.", "Choose a new name for the backup.", file=str(file))
    with _scratch(file, file.parent) as folder:
        with _opened(location) as source, _opened(folder / "backup") as target:
            count = _copy(source, target)
        with closing(sqlite3.connect(folder / "backup")) as connection:
            connection.execute("PRAGMA journal_mode = DELETE")  # one file, which opens on any medium
        (folder / "backup").rename(file)
    return count


def restore(file: Path, location: Path | str, *, replace: bool = False) -> int:
    """Puts a backup's work in the database, all or none. Gives the number of scenarios."""
    with _scratch(file) as folder:
        # A copy, since an older backup is migrated. A file that a killed server left has a log beside it.
        for suffix in ("", "-wal") if Path(f"{file}-wal").exists() else ("",):
            shutil.copyfile(f"{file}{suffix}", folder / f"backup{suffix}")
        if not _is_sound(folder / "backup", "scenarios"):
            raise InputError(
                "This is not a FleetRisk backup, or it is damaged.",
                "Use a file that “fleetrisk backup” wrote. Import a scenario file on the Scenarios page.",
                file=str(file),
            )
        with _opened(folder / "backup") as source:
            if replace and isinstance(location, Path) and location.exists() and not _is_sound(location):
                _set_aside(location)
            with _opened(location) as target:
                return _copy(source, target, replace=replace)


def _copy(source: Database, target: Database, *, replace: bool = False) -> int:
    with source.snapshot() as reading, target.writing("restore") as writing:
        if not replace and (_count(writing, "scenarios") or _count(writing, "drafts")):
            raise InputError(
                "The database already holds work, which a restore would replace.",
                "Back that up first, then run this again with --replace.",
            )
        for table in _KEPT:
            writing.execute(delete(table))
            # Few rows at a time, since one can hold a whole upload.
            for rows in (
                reading.execute(select(table), execution_options={"yield_per": 4}).mappings().partitions()
            ):
                writing.execute(insert(table), [dict(row) for row in rows])
        return _count(writing, "scenarios")


def _count(connection: Connection, table: str) -> int:
    return connection.scalar(select(func.count()).select_from(schema.metadata.tables[table])) or 0


def _is_sound(file: Path, table: str = "sqlite_master") -> bool:
    try:
        with closing(sqlite3.connect(file)) as connection:
            connection.execute(f"SELECT 1 FROM {table} LIMIT 1")
            return connection.execute("PRAGMA quick_check").fetchone() == ("ok",)
    except sqlite3.DatabaseError as error:
        return error.sqlite_errorcode & 0xFF == sqlite3.SQLITE_BUSY


def _set_aside(damaged: Path) -> None:
    stamp = time.strftime("%Y%m%d-%H%M%S")
    for suffix in ("", "-wal", "-shm"):
        if (part := Path(f"{damaged}{suffix}")).exists():
            part.rename(f"{damaged}.damaged-{stamp}{suffix}")


@contextmanager
def _opened(location: Path | str) -> Iterator[Database]:
    database = Database(location)
    try:
        migrate(database)
        yield database
    finally:
        database.engine.dispose()


@contextmanager
def _scratch(file: Path, parent: Path | None = None) -> Iterator[Path]:
    try:
        with tempfile.TemporaryDirectory(dir=parent) as folder:
            yield Path(folder)
    except OSError as error:
        raise InputError(
            f"The file cannot be used: {error.strerror}.", "Check the path.", file=str(file)
        ) from None
