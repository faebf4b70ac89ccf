"""The unsaved inputs on a page, and a short history of those that they replaced."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from sqlalchemy import Connection, Row, delete, exists, insert, select, update

from core import InputError
from dashboard.analyses.framework.inputs import Inputs
from dashboard.storage.schema import drafts, scenarios, uploads
from dashboard.storage.uploads import inputs_columns, require_uploads, stored_inputs
from dashboard.storage.workspaces import Visitor, Workspaces

MOST_EARLIER = 12
# What a page's history may hold, records files included. The newest entry stays whatever its size.
_SHARED_HISTORY_BYTES = 300e6
_SHARE_OF_QUOTA = 0.2
_CURRENT = "current"  # the slot of the inputs on the page. Every other slot is history

Link = tuple[str, int]  # the id and version of a scenario


class _Keep(Enum):
    KEEP = "keep"


KEEP = _Keep.KEEP


@dataclass(frozen=True)
class Draft:
    inputs: Inputs
    revision: int  # grows with every change and every return to earlier inputs
    scenario: Link | None  # what it was opened from or saved as
    changed: float = field(default=0.0, compare=False)  # seconds since 1970


class Drafts:
    def __init__(self, workspaces: Workspaces) -> None:
        self._workspaces = workspaces

    def load(self, visitor: Visitor, model: str) -> Draft | None:
        with self._workspaces.database.reading() as connection:
            return _load(connection, _place(visitor, model))

    def history(self, visitor: Visitor, model: str) -> Sequence[Draft]:
        """The earlier inputs, the last to be replaced first."""
        query = select(drafts).filter_by(**_place(visitor, model)).where(drafts.c.slot != _CURRENT)
        with self._workspaces.database.reading() as connection:
            return [_draft(row) for row in connection.execute(query.order_by(drafts.c.revision.desc()))]

    def change(
        self,
        visitor: Visitor,
        model: str,
        change: Callable[[Inputs | None], Inputs],
        *,
        undoable: bool = False,
        scenario: Link | _Keep | None = KEEP,
    ) -> Draft:
        """Applies ``change`` to the newest inputs, or to None where there is no draft yet.

        ``change`` runs outside any transaction, so a slow one holds up nobody. When another change gets in
        first, it runs again on that one's result. An ``undoable`` change puts the draft that it replaces
        into the history.
        """
        place = _place(visitor, model)
        while True:
            before = self.load(visitor, model)
            inputs = change(before.inputs if before else None)
            columns = inputs_columns(inputs)
            # Doing the same thing twice, such as following a link, adds nothing to the history.
            keeps = undoable and before is not None and before.inputs.to_json() != inputs.to_json()
            with self._workspaces.writing(visitor, durable=False) as connection:
                held = _current(connection, place)
                if (held and held.revision) != (before and before.revision):
                    continue
                require_uploads(connection, visitor, (file.key for file in inputs.files))
                link = scenario if scenario is not KEEP else _link(held) if held else None
                draft = Draft(inputs, held.revision + 1 if held else 1, link, time.time())
                row = {**columns, **_link_columns(link), "revision": draft.revision, "changed": draft.changed}
                if held and keeps:
                    _set_aside(connection, place, held.revision)
                if keeps or held is None:
                    connection.execute(insert(drafts), {**place, "slot": _CURRENT, **row})
                else:
                    connection.execute(update(drafts).filter_by(**place, slot=_CURRENT), row)
                if keeps:
                    self._thin_out(connection, visitor, place)
            return draft

    def undo(self, visitor: Visitor, model: str, revision: int | None = None) -> Draft:
        """Returns to the earlier inputs of this ``revision``, by default the last ones.

        The present ones take their place in the history, so that nothing is lost.
        """
        place = _place(visitor, model)
        earlier = select(drafts.c.slot).filter_by(**place).where(drafts.c.slot != _CURRENT)
        if revision is not None:
            earlier = earlier.filter_by(revision=revision)
        with self._workspaces.writing(visitor, durable=False) as connection:
            held = _current(connection, place)
            slot = connection.scalars(earlier.order_by(drafts.c.revision.desc())).first()
            if held and slot:
                _set_aside(connection, place, held.revision)
                back = {"slot": _CURRENT, "revision": held.revision + 1, "changed": time.time()}
                connection.execute(update(drafts).filter_by(**place, slot=slot), back)
            elif revision is not None:
                raise InputError("These inputs are no longer in the history.", "Reload the page.")
            draft = _load(connection, place)
        if draft is None:
            raise InputError("There is nothing to undo.")
        return draft

    def _thin_out(self, connection: Connection, visitor: Visitor, place: dict[str, str]) -> None:
        """Drops what is over the limits: first what is held elsewhere too, then the oldest."""
        twin = drafts.alias()
        repeated = exists().where(
            *(twin.c[name] == value for name, value in place.items()),
            twin.c.revision > drafts.c.revision,
            twin.c.inputs == drafts.c.inputs,
        )
        saved = exists().where(scenarios.c.id == drafts.c.scenario_id, scenarios.c.inputs == drafts.c.inputs)
        query = select(drafts.c.slot, drafts.c.size, drafts.c.upload_keys, repeated, saved).filter_by(**place)
        current, last, *older = connection.execute(query.order_by(drafts.c.revision.desc())).all()
        sizes = select(uploads.c.key, uploads.c.size).filter_by(workspace=visitor.workspace)
        counted = {*current.upload_keys.split(), *last.upload_keys.split()}
        file_sizes = {key: size for key, size in connection.execute(sizes) if key not in counted}
        quota = self._workspaces.quotas.workspace_megabytes * 1e6
        room, places = _SHARE_OF_QUOTA * quota if visitor.private else _SHARED_HISTORY_BYTES, MOST_EARLIER - 1
        for slot, size, keys, is_repeated, _ in sorted(older, key=lambda row: row[-1]):
            size += sum(file_sizes.get(key, 0) for key in keys.split())
            if is_repeated or not places or size > room:
                connection.execute(delete(drafts).filter_by(**place, slot=slot))
            else:
                room, places = room - size, places - 1
                file_sizes.update(dict.fromkeys(keys.split(), 0))


def link_draft(connection: Connection, visitor: Visitor, model: str, draft: Draft, link: Link) -> None:
    """Notes that ``draft`` was saved as a scenario. Its revision stays, since its inputs do."""
    place = _place(visitor, model)
    if _current(connection, place) is None:
        row = {**inputs_columns(draft.inputs), "revision": draft.revision, "changed": time.time()}
        connection.execute(insert(drafts), {**place, "slot": _CURRENT, **row, **_link_columns(link)})
    else:
        unchanged = update(drafts).filter_by(**place, slot=_CURRENT, revision=draft.revision)
        connection.execute(unchanged, _link_columns(link))


def _place(visitor: Visitor, model: str) -> dict[str, str]:
    return {"workspace": visitor.workspace, "desk": visitor.desk, "model": model}


def _current(connection: Connection, place: dict[str, str]) -> Row | None:
    """Without the inputs."""
    query = select(drafts.c.revision, drafts.c.scenario_id, drafts.c.scenario_version)
    return connection.execute(query.filter_by(**place, slot=_CURRENT)).first()


def _load(connection: Connection, place: dict[str, str]) -> Draft | None:
    row = connection.execute(select(drafts).filter_by(**place, slot=_CURRENT)).first()
    return _draft(row) if row else None


def _draft(row: Row) -> Draft:
    return Draft(stored_inputs(row.inputs), row.revision, _link(row), row.changed)


def _link(row: Row) -> Link | None:
    return (row.scenario_id, row.scenario_version) if row.scenario_id else None


def _link_columns(link: Link | None) -> dict[str, Any]:
    return {"scenario_id": link[0] if link else None, "scenario_version": link[1] if link else None}


def _set_aside(connection: Connection, place: dict[str, str], revision: int) -> None:
    connection.execute(update(drafts).filter_by(**place, slot=_CURRENT), {"slot": f"earlier-{revision}"})
