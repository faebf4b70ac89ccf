"""Inputs saved under a name."""

from __future__ import annotations

import itertools
import re
import secrets
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any

from sqlalchemy import Connection, Row, delete, func, insert, select, update

from core import InputError
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.inputs import Inputs
from dashboard.report.formatting import number
from dashboard.storage.database import StorageError
from dashboard.storage.drafts import Draft, link_draft
from dashboard.storage.schema import scenarios
from dashboard.storage.uploads import (
    inputs_columns,
    keep_upload,
    remove_unused_uploads,
    require_uploads,
    stored_inputs,
)
from dashboard.storage.workspaces import Visitor, Workspaces

LONGEST_NAME = 120
LONGEST_NOTE = 2000
_ID = re.compile(r"[0-9a-f]{16}")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


class Conflict(InputError):
    """Somebody else changed the scenario first. Their version stands."""


@dataclass(frozen=True)
class Summary:
    id: str
    analysis: str
    name: str
    note: str
    version: int  # counts saves of the inputs; a new name or note leaves it alone
    saved: float  # seconds since 1970


@dataclass(frozen=True)
class Scenario(Summary):
    inputs: Inputs


_SUMMARY = [scenarios.c[field.name] for field in fields(Summary)]
_LIVE = scenarios.c.deleted.is_(None)


class Scenarios:
    def __init__(self, workspaces: Workspaces) -> None:
        self._workspaces = workspaces

    def get(self, visitor: Visitor, id: str) -> Scenario:
        with self._workspaces.database.reading() as connection:
            return _scenario(_row(connection, visitor, id))

    def list(self, visitor: Visitor, *, deleted: bool = False) -> Sequence[Summary]:
        """The scenarios, or those in the bin, newest first and without their inputs."""
        query = select(*_SUMMARY).filter_by(workspace=visitor.workspace).where(~_LIVE if deleted else _LIVE)
        newest = scenarios.c.deleted if deleted else scenarios.c.saved
        with self._workspaces.database.reading() as connection:
            return [Summary(*row) for row in connection.execute(query.order_by(newest.desc(), "name"))]

    def create(self, visitor: Visitor, analysis: str, name: str, inputs: Inputs, note: str = "") -> Scenario:
        name, note = checked_name(name), checked_note(note)
        with self._workspaces.writing(visitor) as connection:
            _require_free(connection, visitor, analysis, name)
            return self._insert(connection, visitor, analysis, name, note, inputs, time.time())

    def update(self, visitor: Visitor, id: str, version: int, inputs: Inputs) -> Scenario:
        """Replaces the inputs, unless somebody has saved others since ``version``."""
        with self._workspaces.writing(visitor) as connection:
            return _update(connection, visitor, id, version, inputs)

    def save_draft(
        self, visitor: Visitor, analysis: str, draft: Draft, *, new: tuple[str, str] | None
    ) -> Scenario:
        """Saves a draft under a ``new`` name and note, or else as the scenario that it was opened from.

        The draft learns of it in the same transaction, and a save that is repeated changes nothing.
        """
        with self._workspaces.writing(visitor) as connection:
            if new is None and draft.scenario:
                saved = _update(connection, visitor, *draft.scenario, draft.inputs)
            else:
                name, note = new or ("", "")
                saved = self._create_once(
                    connection, visitor, analysis, checked_name(name), checked_note(note), draft.inputs
                )
            link_draft(connection, visitor, CATALOGUE[analysis].model, draft, (saved.id, saved.version))
            return saved

    def _create_once(
        self, connection: Connection, visitor: Visitor, analysis: str, name: str, note: str, inputs: Inputs
    ) -> Scenario:
        namesake = select(scenarios).filter_by(
            workspace=visitor.workspace, analysis=analysis, name=name, note=note
        )
        row = connection.execute(namesake.where(_LIVE)).first()
        if row and row.inputs == inputs_columns(inputs)["inputs"]:
            return _scenario(row)
        _require_free(connection, visitor, analysis, name)
        return self._insert(connection, visitor, analysis, name, note, inputs, time.time())

    def describe(self, visitor: Visitor, id: str, name: str, note: str, *, seen: tuple[str, str]) -> Scenario:
        """Sets the name and note, unless they are no longer the ones that the visitor has ``seen``."""
        name, note = checked_name(name), checked_note(note)
        with self._workspaces.writing(visitor) as connection:
            row = _row(connection, visitor, id)
            if (row.name, row.note) not in (seen, (name, note)):
                raise Conflict(
                    f"Somebody else has just changed this to “{row.name}”"
                    + (f", with the note “{row.note}”." if row.note else ", with no note."),
                    "Copy your text, then close this dialog and open it again.",
                )
            if name.casefold() != row.name.casefold():
                _require_free(connection, visitor, row.analysis, name)
            _set(connection, id, name=name, note=note)
            return _scenario(_row(connection, visitor, id))

    def duplicate(self, visitor: Visitor, id: str) -> Scenario:
        with self._workspaces.writing(visitor) as connection:
            old = _scenario(_row(connection, visitor, id))
            name = _free_name(connection, visitor, old.analysis, old.name)
            return self._insert(connection, visitor, old.analysis, name, old.note, old.inputs, time.time())

    def delete(self, visitor: Visitor, id: str) -> Scenario:
        """Moves a scenario to the bin."""
        with self._workspaces.writing(visitor) as connection:
            row = _row(connection, visitor, id)
            _set(connection, id, deleted=time.time())
            return _scenario(row)

    def restore(self, visitor: Visitor, id: str) -> Scenario:
        with self._workspaces.writing(visitor) as connection:
            row = _row(connection, visitor, id, even_deleted=True)
            if row.deleted is not None:
                _set(
                    connection, id, deleted=None, name=_free_name(connection, visitor, row.analysis, row.name)
                )
            return _scenario(_row(connection, visitor, id))

    def purge(self, visitor: Visitor, ids: Sequence[str]) -> None:
        """Deletes for good those of ``ids`` that are in the bin."""
        with self._workspaces.writing(visitor) as connection:
            binned = delete(scenarios).filter_by(workspace=visitor.workspace).where(~_LIVE)
            for id in filter(_ID.fullmatch, ids):
                connection.execute(binned.filter_by(id=id))
            remove_unused_uploads(connection, visitor)

    def add_all(
        self, visitor: Visitor, arrivals: Sequence[Scenario], packed_files: Mapping[str, bytes]
    ) -> Sequence[Scenario]:
        """Adds all or none, and replaces nothing. Leaves out any that the workspace holds already."""
        added = []
        with self._workspaces.writing(visitor) as connection:
            for key, packed in packed_files.items():
                keep_upload(connection, visitor, key, packed)
            for new in arrivals:
                namesakes = select(scenarios.c.inputs).where(_LIVE)
                namesakes = namesakes.filter_by(
                    workspace=visitor.workspace, analysis=new.analysis, name=new.name, note=new.note
                )
                if new.inputs not in map(stored_inputs, connection.scalars(namesakes).all()):
                    name = _free_name(connection, visitor, new.analysis, new.name)
                    added.append(
                        self._insert(connection, visitor, new.analysis, name, new.note, new.inputs, new.saved)
                    )
        return added

    def _insert(
        self,
        connection: Connection,
        visitor: Visitor,
        analysis: str,
        name: str,
        note: str,
        inputs: Inputs,
        saved: float,
    ) -> Scenario:
        require_analysis(analysis)
        require_uploads(connection, visitor, (file.key for file in inputs.files))
        most = self._workspaces.quotas.scenarios
        count = select(func.count()).where(scenarios.c.workspace == visitor.workspace)
        if visitor.private and connection.execute(count).scalar_one() >= most:
            raise StorageError(
                f"Your workspace on this server holds {number(most)} scenarios, deleted ones included.",
                "Download the scenarios you want to keep, then delete some for good.",
            )
        scenario = Scenario(secrets.token_hex(8), analysis, name, note, 1, saved, inputs)
        row = {**vars(scenario), **inputs_columns(inputs), "workspace": visitor.workspace}
        connection.execute(insert(scenarios), row)
        return scenario


def require_analysis(analysis: str) -> None:
    if analysis not in CATALOGUE:
        raise InputError("This FleetRisk has no such analysis.", "Upgrade FleetRisk.", value=analysis)


def checked_name(name: str) -> str:
    name = " ".join(_UNPRINTABLE.sub(" ", name).split())
    if not name:
        raise InputError("A scenario needs a name.", "Type one that you will recognise later.")
    if len(name) > LONGEST_NAME:
        raise InputError(f"A name has at most {LONGEST_NAME} characters.", "Move the rest to the note.")
    return name


def checked_note(note: str) -> str:
    note = _UNPRINTABLE.sub("", note).strip()
    if len(note) > LONGEST_NOTE:
        raise InputError(f"A note has at most {number(LONGEST_NOTE)} characters.", "Shorten it.")
    return note


def _row(connection: Connection, visitor: Visitor, id: str, *, even_deleted: bool = False) -> Row:
    query = select(scenarios).filter_by(workspace=visitor.workspace, id=id)
    row = connection.execute(query).first() if _ID.fullmatch(id) else None
    if row is None:
        raise InputError(
            "This scenario is not in your workspace.",
            "It was deleted, or it is somebody else's: ask them to download it and send you the file.",
        )
    if row.deleted is not None and not even_deleted:
        raise InputError(f"“{row.name}” was deleted.", "You can restore it on the Scenarios page.")
    return row


def _update(connection: Connection, visitor: Visitor, id: str, version: int, inputs: Inputs) -> Scenario:
    row, columns = _row(connection, visitor, id), inputs_columns(inputs)
    if row.inputs == columns["inputs"]:
        return _scenario(row)
    if row.version != version:
        raise Conflict(
            f"Somebody else saved “{row.name}” after you opened it. Their version is kept.",
            "Your inputs are still on the page: save them as a new scenario to keep both.",
        )
    require_uploads(connection, visitor, (file.key for file in inputs.files))
    _set(connection, id, **columns, version=version + 1, saved=time.time())
    return _scenario(_row(connection, visitor, id))


def _scenario(row: Row) -> Scenario:
    return Scenario(
        row.id, row.analysis, row.name, row.note, row.version, row.saved, stored_inputs(row.inputs)
    )


def _set(connection: Connection, id: str, **values: Any) -> None:
    connection.execute(update(scenarios).filter_by(id=id), values)


def _taken_names(connection: Connection, visitor: Visitor, analysis: str) -> set[str]:
    query = select(scenarios.c.name).filter_by(workspace=visitor.workspace, analysis=analysis).where(_LIVE)
    return {name.casefold() for name in connection.scalars(query)}


def _require_free(connection: Connection, visitor: Visitor, analysis: str, name: str) -> None:
    """Names tell scenarios apart in a comparison."""
    if name.casefold() in _taken_names(connection, visitor, analysis):
        raise InputError(f"There is already a scenario named “{name}”.", "Choose another name.")


def _free_name(connection: Connection, visitor: Visitor, analysis: str, name: str) -> str:
    taken = _taken_names(connection, visitor, analysis)
    stem = re.sub(r" \(\d{1,3}\)$", "", name)[: LONGEST_NAME - 8].rstrip()
    numbered = (f"{stem} ({count})" for count in itertools.count(2))
    return next(free for free in itertools.chain([name], numbered) if free.casefold() not in taken)
