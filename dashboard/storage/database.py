"""Connections and transactions. All that differs between SQLite and PostgreSQL is here."""

from __future__ import annotations

import atexit
import hashlib
import logging
import os
import sqlite3
import time
import weakref
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, create_engine, exc, func, make_url, select

from core import InputError

_log = logging.getLogger(__name__)
_PATIENCE_SECONDS = 20
_engines: weakref.WeakSet[Engine] = weakref.WeakSet()


class StorageError(InputError):
    """The work could not be stored or fetched. What was stored before is unchanged."""


class Database:
    def __init__(self, location: Path | str) -> None:
        """``location`` is an SQLite file or a PostgreSQL URL."""
        self._sqlite = isinstance(location, Path)
        with _plain_errors():
            self.engine = _sqlite(location) if isinstance(location, Path) else _postgresql(location)
        _engines.add(self.engine)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        with _plain_errors(), self.engine.connect() as connection:
            yield connection

    @contextmanager
    def writing(self, lock: str, *, durable: bool = True) -> Iterator[Connection]:
        """One transaction, which no other of the same ``lock`` overlaps, in any process.

        One that is not ``durable`` does not wait for the disk: a power cut may undo it, but only whole.
        """
        with _plain_errors(), self.engine.begin() as connection:
            if self._sqlite:
                connection.exec_driver_sql(f"PRAGMA synchronous = {'FULL' if durable else 'NORMAL'}")
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            else:
                # A server that vanishes mid-save must not keep the lock from the others.
                settings = {
                    "lock_timeout": f"{_PATIENCE_SECONDS}s",
                    "idle_in_transaction_session_timeout": "60s",
                    **({} if durable else {"synchronous_commit": "off"}),
                }
                connection.execute(select(*(func.set_config(*pair, True) for pair in settings.items())))
                number = int.from_bytes(hashlib.sha256(lock.encode()).digest()[:8], signed=True)
                connection.execute(select(func.pg_advisory_xact_lock(number)))
            yield connection
        if self._sqlite and durable:
            _checkpoint(self.engine)

    @contextmanager
    def snapshot(self) -> Iterator[Connection]:
        """Reads that all see the database as it was at the first of them."""
        with self.reading() as connection:
            if self._sqlite:
                connection.exec_driver_sql("BEGIN")
            else:
                connection.execution_options(isolation_level="REPEATABLE READ")
            yield connection


def _checkpoint(engine: Engine) -> None:
    """Moves SQLite's log into the file, so that the file alone holds the work. It waits for nobody."""
    # What is in the log is safe there, and the next checkpoint tries again.
    with suppress(exc.SQLAlchemyError, sqlite3.Error), engine.connect() as connection:
        connection.exec_driver_sql("PRAGMA wal_checkpoint(PASSIVE)")


def _sqlite(file: Path) -> Engine:
    file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not file.exists():
        file.touch(mode=0o600)
    _use_write_ahead_log(file)

    def connect() -> sqlite3.Connection:
        # No isolation level: ``writing`` begins its own transactions, which then cover schema changes too.
        connection = sqlite3.connect(
            file, timeout=_PATIENCE_SECONDS, isolation_level=None, check_same_thread=False
        )
        connection.execute("PRAGMA journal_size_limit = 16000000")
        return connection

    url = URL.create("sqlite", database=str(file))
    return create_engine(url, creator=connect, max_overflow=-1, hide_parameters=True)


def _use_write_ahead_log(file: Path) -> None:
    """With it, readers never wait. SQLite refuses the switch at once while another worker makes it."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while True:
        try:
            with closing(sqlite3.connect(file, timeout=_PATIENCE_SECONDS)) as connection:
                if connection.execute("PRAGMA journal_mode").fetchone() != ("wal",):
                    connection.execute("PRAGMA auto_vacuum = FULL")  # removed uploads give their space back
                    connection.execute("PRAGMA journal_mode = WAL")
                return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.02)


def _postgresql(address: str) -> Engine:
    try:
        url = make_url(address)
    except (exc.ArgumentError, ValueError):
        url = None
    if url is None or url.get_backend_name() not in ("postgres", "postgresql"):
        raise StorageError(
            "DATABASE_URL is not the address of a PostgreSQL database.",
            "Write it as postgresql://user:password@host/name, or unset it to use SQLite.",
        )
    from psycopg import pq

    known = {option.keyword.decode() for option in pq.Conninfo.get_defaults()}
    if unknown := sorted(set(url.query) - known):
        raise StorageError(
            f"DATABASE_URL has a parameter that PostgreSQL does not know: {', '.join(unknown)}.",
            "Remove it from the address, or correct its spelling.",
        )
    return create_engine(
        url.set(drivername="postgresql+psycopg", query={"connect_timeout": "5", **url.query}),
        isolation_level="READ COMMITTED",  # what is read after a lock is taken must be the newest
        pool_pre_ping=True,
        hide_parameters=True,
        connect_args={"prepare_threshold": None, "client_encoding": "utf8"},  # works through PgBouncer
    )


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except (exc.IntegrityError, exc.ProgrammingError, exc.DataError) as error:
        if getattr(error.orig, "sqlstate", "") != "42501":  # anything but a missing privilege is our bug
            raise
        raise _explained(error.orig) from error
    except (exc.DBAPIError, exc.TimeoutError, sqlite3.Error, OSError) as error:
        raise _explained(getattr(error, "orig", error)) from error


def _explained(cause: BaseException | None) -> StorageError:
    _log.error("Storage failed: %s", cause)
    sqlite_code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
    state = getattr(cause, "sqlstate", None)
    if sqlite_code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR) or state == "53100":
        return StorageError(
            "The disk that holds FleetRisk's data is full or cannot be written, so this was not stored.",
            "What was saved before is safe. Free some space and try again.",
        )
    if sqlite_code == sqlite3.SQLITE_BUSY or state == "55P03":
        return StorageError("The database is busy, so this was not stored.", "Try again in a moment.")
    if sqlite_code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
        return StorageError("The database file is damaged.", "Restore it from a backup.")
    if sqlite_code or isinstance(cause, OSError):
        return StorageError(
            "FleetRisk cannot write to its data folder.",
            "Check the folder's permissions and free space, or set FLEETRISK_DATA_DIR to another.",
        )
    return StorageError(
        "The database is not available.",
        "Try again in a moment. If it stays away, tell whoever runs this server.",
    )


def _close_idle_connections() -> None:
    for engine in list(_engines):
        engine.dispose()


@atexit.register
def _finish() -> None:
    for engine in list(_engines):
        if engine.name == "sqlite" and Path(f"{engine.url.database}-wal").exists():
            _checkpoint(engine)
        engine.dispose()


# A connection that two processes inherit corrupts both, and gunicorn's --preload forks after start-up.
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_close_idle_connections)
