"""Opens the database that the environment names."""

from __future__ import annotations

import math
import os
from pathlib import Path

from platformdirs import user_data_path
from sqlalchemy import select

from core import InputError
from dashboard.storage import schema
from dashboard.storage.cleaning import clean_up
from dashboard.storage.database import Database, StorageError
from dashboard.storage.drafts import Drafts
from dashboard.storage.logins import Logins
from dashboard.storage.migrations import migrate
from dashboard.storage.scenarios import Scenarios
from dashboard.storage.uploads import Uploads
from dashboard.storage.workspaces import Quotas, Workspaces

DATABASE_FILE = "fleetrisk.sqlite3"


class Store:
    def __init__(self, location: Path | str, quotas: Quotas | None = None) -> None:
        """``location`` is an SQLite file or a PostgreSQL URL."""
        self.database = Database(location)
        migrate(self.database)
        self.workspaces = Workspaces(self.database, quotas or Quotas())
        self.drafts = Drafts(self.workspaces)
        self.uploads = Uploads(self.workspaces)
        self.scenarios = Scenarios(self.workspaces)
        self.logins = Logins(self.database)

    def healthy(self) -> bool:
        try:
            with self.database.reading() as connection:
                connection.execute(select(schema.secrets.c.name)).all()
        except StorageError:
            return False
        return True

    def clean_up(self) -> None:
        clean_up(self.workspaces)

    def close(self) -> None:
        self.database.engine.dispose()


def open_store() -> Store:
    quotas = Quotas(
        _megabytes("FLEETRISK_WORKSPACE_QUOTA_MB", Quotas.workspace_megabytes),
        _megabytes("FLEETRISK_TOTAL_QUOTA_MB", Quotas.total_megabytes),
    )
    return Store(database_location(), quotas)


def database_location() -> Path | str:
    folder = Path(os.environ.get("FLEETRISK_DATA_DIR") or user_data_path("fleetrisk", appauthor=False))
    return os.environ.get("DATABASE_URL") or folder.expanduser().absolute() / DATABASE_FILE


def _megabytes(variable: str, default: float) -> float:
    try:
        value = float(os.environ.get(variable) or default)
    except ValueError:
        value = math.nan
    if not value > 0:
        raise InputError(f"{variable} is not a number of megabytes.", f"Set it to one such as {default:g}.")
    return value
