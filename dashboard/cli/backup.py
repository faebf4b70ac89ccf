"""The commands that back up and restore the database."""

from __future__ import annotations

from pathlib import Path

from dashboard.report.formatting import counted
from dashboard.storage.backup import back_up, restore
from dashboard.storage.store import database_location


def run_backup(file: str) -> int:
    count = back_up(database_location(), Path(file))
    print(f"Backed up {counted(count, 'scenario')}, with all uploads and unsaved inputs, to {file}.")
    return 0


def run_restore(file: str, *, replace: bool) -> int:
    count = restore(Path(file), database_location(), replace=replace)
    print(f"Restored {counted(count, 'scenario')} from {file}. Restart any server that uses this database.")
    return 0
