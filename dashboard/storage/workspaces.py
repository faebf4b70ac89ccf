"""Whose work a row is, and how much a stranger may store."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from sqlalchemy import Connection, delete, func, insert, select, update

from dashboard.report.formatting import number
from dashboard.storage import schema
from dashboard.storage.database import Database, StorageError

DAY = 24 * 3600
# The longest that browsers keep a cookie. A private workspace not visited for so long has no key left.
BROWSER_DAYS = 400
CONTENTS = (schema.drafts, schema.scenarios, schema.uploads)
# Charged for every row, so that a flood of empty ones meets the quota too.
_ROW_BYTES = 4096


@dataclass(frozen=True)
class Visitor:
    """Scenarios and uploads belong to the ``workspace``; drafts belong to one ``desk`` in it."""

    workspace: str
    desk: str

    @property
    def private(self) -> bool:
        return self.workspace != LOCAL.workspace


# The team shares this workspace, so that setting a password keeps the scenarios made without one.
LOCAL = Visitor("shared", "local")


@dataclass(frozen=True)
class Quotas:
    """Limits on private workspaces. The shared workspace has none."""

    workspace_megabytes: float = 100
    total_megabytes: float = 2000
    scenarios: int = 200


class Workspaces:
    def __init__(self, database: Database, quotas: Quotas) -> None:
        self.database = database
        self.quotas = quotas

    @contextmanager
    def writing(self, visitor: Visitor, *, durable: bool = True) -> Iterator[Connection]:
        """A transaction with the workspace to itself, undone if it grows past a quota."""
        with self.database.writing(visitor.workspace, durable=durable) as connection:
            yield connection
            if visitor.private:
                self._charge(connection, visitor.workspace)

    def visit(self, visitor: Visitor) -> None:
        """Puts off the expiry of a private workspace."""
        with self.database.writing(visitor.workspace, durable=False) as connection:
            mine = schema.workspaces.c.id == visitor.workspace
            connection.execute(update(schema.workspaces).where(mine).values(seen=time.time()))

    def _charge(self, connection: Connection, workspace: str) -> None:
        table = schema.workspaces
        mine = table.c.id == workspace
        parts = (
            select(func.sum(part.c.size + _ROW_BYTES)).where(part.c.workspace == workspace).scalar_subquery()
            for part in CONTENTS
        )
        before, *sizes = connection.execute(
            select(select(table.c.size).where(mine).scalar_subquery(), *parts)
        ).one()
        size = sum(int(part or 0) for part in sizes)
        if size > (before or 0):
            self._refuse_past_quota(connection, size, size - (before or 0))
        if not size:
            connection.execute(delete(table).where(mine))
        elif before is None:
            connection.execute(insert(table).values(id=workspace, size=size, seen=time.time()))
        else:
            connection.execute(update(table).where(mine).values(size=size))

    def _refuse_past_quota(self, connection: Connection, size: int, growth: int) -> None:
        if size > self.quotas.workspace_megabytes * 1e6:
            raise StorageError(
                f"Your workspace on this server holds at most {number(self.quotas.workspace_megabytes)} MB, "
                "and this does not fit.",
                "Download the scenarios you want to keep, then delete some for good.",
            )
        total = int(connection.scalar(select(func.sum(schema.workspaces.c.size))) or 0)
        if total + growth > self.quotas.total_megabytes * 1e6:
            raise StorageError(
                "This server has no room left for visitors' work.",
                "What you saved before is safe. Tell whoever runs the server.",
            )
