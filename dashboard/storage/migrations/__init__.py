"""Brings a database to the newest schema."""

from __future__ import annotations

from pathlib import Path

from sqlalchemy import Connection, inspect, text

from dashboard.storage.database import Database, StorageError
from dashboard.storage.schema import REVISION


def migrate(database: Database) -> None:
    # A database that is up to date opens without a write, so that it can be read on a full disk.
    with database.reading() as connection:
        if _revision(connection) == REVISION:
            return
    from alembic import command
    from alembic.config import Config
    from alembic.script import ScriptDirectory

    config = Config()
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    # One transaction under one lock: of workers that start at once, the first migrates and the rest wait.
    with database.writing("migration") as connection:
        if _revision(connection) not in {None, *known}:
            raise StorageError(
                "The database was written by a newer FleetRisk.", "Upgrade FleetRisk to open it."
            )
        config.attributes["connection"] = connection
        command.upgrade(config, "head")


def _revision(connection: Connection) -> str | None:
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.scalar(text("SELECT version_num FROM alembic_version"))
