"""Removes what nobody can use any more."""

from __future__ import annotations

import time

from sqlalchemy import ColumnElement, Table, delete, exists, select, union

from dashboard.storage import schema
from dashboard.storage.schema import drafts, scenarios, uploads
from dashboard.storage.uploads import remove_unused_uploads
from dashboard.storage.workspaces import BROWSER_DAYS, CONTENTS, DAY, LOCAL, Visitor, Workspaces

BIN_DAYS = 30
DRAFT_DAYS = 90


def clean_up(workspaces: Workspaces) -> None:
    expired = _expired(time.time())
    candidates = [select(table.c.workspace).where(condition) for table, condition in expired]
    with workspaces.database.reading() as connection:
        names = connection.scalars(union(*candidates, select(uploads.c.workspace))).all()
    for name in names:
        visitor = Visitor(name, desk="")
        with workspaces.writing(visitor, durable=False) as connection:
            for table, condition in expired:
                connection.execute(delete(table).where(table.c.workspace == name, condition))
            remove_unused_uploads(connection, visitor)


def _expired(now: float) -> list[tuple[Table, ColumnElement[bool]]]:
    # A week's margin covers a cookie that was renewed while the database was away.
    abandoned = select(schema.workspaces.c.id).where(
        schema.workspaces.c.seen < now - (BROWSER_DAYS + 7) * DAY
    )
    # A draft and its history go together, by the age of the newest.
    twin = drafts.alias()
    recent = exists().where(
        *(twin.c[name] == drafts.c[name] for name in ("workspace", "desk", "model")),
        twin.c.changed >= now - DRAFT_DAYS * DAY,
    )
    return [
        (scenarios, scenarios.c.deleted < now - BIN_DAYS * DAY),
        (drafts, (drafts.c.desk != LOCAL.desk) & ~recent),
        *((table, table.c.workspace.in_(abandoned)) for table in CONTENTS),
    ]
