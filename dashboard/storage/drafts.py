"""The unsaved inputs on a page, and one step of undo."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import Any

from sqlalchemy import Connection, delete, insert, select, update

from core import InputError
from dashboard.analyses.framework.inputs import Inputs
from dashboard.storage.schema import drafts
from dashboard.storage.uploads import inputs_columns, require_uploads, stored_inputs
from dashboard.storage.workspaces import Visitor, Workspaces


class _Keep(Enum):
    KEEP = "keep"


KEEP = _Keep.KEEP


@dataclass(frozen=True)
class Draft:
    inputs: Inputs
    revision: int  # grows with every change and every undo
    can_undo: bool
    scenario: tuple[str, int] | None  # the id and version that it was opened from or saved as


class Drafts:
    def __init__(self, workspaces: Workspaces) -> None:
        self._workspaces = workspaces

    def load(self, visitor: Visitor, model: str) -> Draft | None:
        with self._workspaces.database.reading() as connection:
            return _load(connection, _place(visitor, model))

    def change(
        self,
        visitor: Visitor,
        model: str,
        change: Callable[[Inputs | None], Inputs],
        *,
        undoable: bool = False,
        scenario: tuple[str, int] | _Keep | None = KEEP,
    ) -> Draft:
        """Applies ``change`` to the newest inputs, or to None where there is no draft yet.

        ``change`` runs outside any transaction, so a slow one holds up nobody. When another change gets in
        first, it runs again on that one's result. An ``undoable`` change keeps the draft it replaces, until
        the next undoable one.
        """
        place = _place(visitor, model)
        while True:
            before = self.load(visitor, model)
            inputs = change(before.inputs if before else None)
            link = scenario if scenario is not KEEP else before.scenario if before else None
            revision = before.revision if before else 0
            row = {
                **inputs_columns(inputs),
                "revision": revision + 1,
                "scenario_id": link[0] if link else None,
                "scenario_version": link[1] if link else None,
                "changed": time.time(),
            }
            # Doing the same thing twice, such as following a link, must not use up the undo copy.
            keeps = undoable and before is not None and before.inputs.to_json() != inputs.to_json()
            with self._workspaces.writing(visitor, durable=False) as connection:
                revisions = _revisions(connection, place)
                if revisions.get("current", 0) != revision:
                    continue
                require_uploads(connection, visitor, (file.key for file in inputs.files))
                if keeps:
                    _move(connection, place, "current", "undo")
                if keeps or before is None:
                    connection.execute(insert(drafts), {**place, "slot": "current", **row})
                else:
                    connection.execute(update(drafts).filter_by(**place, slot="current"), row)
            return Draft(inputs, revision + 1, keeps or "undo" in revisions, link)

    def undo(self, visitor: Visitor, model: str) -> Draft:
        """Swaps the draft with its undo copy, so that an undo loses nothing and can be undone in turn."""
        place = _place(visitor, model)
        with self._workspaces.writing(visitor, durable=False) as connection:
            revisions = _revisions(connection, place)
            if "undo" in revisions:
                revision = max(revisions.values()) + 1
                _move(connection, place, "current", "aside")
                _move(connection, place, "undo", "current", revision=revision, changed=time.time())
                _move(connection, place, "aside", "undo")
            draft = _load(connection, place)
        if draft is None:
            raise InputError("There is nothing to undo.")
        return draft


def _place(visitor: Visitor, model: str) -> dict[str, str]:
    return {"workspace": visitor.workspace, "desk": visitor.desk, "model": model}


def _revisions(connection: Connection, place: dict[str, str]) -> dict[str, int]:
    rows = connection.execute(select(drafts.c.slot, drafts.c.revision).filter_by(**place))
    return {row.slot: row.revision for row in rows}


def _load(connection: Connection, place: dict[str, str]) -> Draft | None:
    row = connection.execute(select(drafts).filter_by(**place, slot="current")).first()
    if row is None:
        return None
    link = (row.scenario_id, row.scenario_version) if row.scenario_id else None
    return Draft(stored_inputs(row.inputs), row.revision, "undo" in _revisions(connection, place), link)


def _move(connection: Connection, place: dict[str, str], source: str, target: str, **values: Any) -> None:
    connection.execute(delete(drafts).filter_by(**place, slot=target))
    connection.execute(update(drafts).filter_by(**place, slot=source).values(slot=target, **values))
