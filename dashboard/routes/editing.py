"""Changes to a page's inputs. The browser sends them one at a time, so none overtakes another."""

from __future__ import annotations

import json
from dataclasses import asdict, replace
from typing import Any

from flask import Blueprint, abort, request
from werkzeug.exceptions import RequestEntityTooLarge

from core import InputError
from dashboard.access import current_visitor
from dashboard.analyses.framework.catalogue import CATALOGUE, Entry
from dashboard.analyses.framework.inputs import Inputs, SettingText
from dashboard.analyses.framework.running import example_inputs
from dashboard.analyses.transfers import transfers_of
from dashboard.routes.replies import entry_named, json_fields, refusal
from dashboard.storage import Draft
from dashboard.tables import MAX_UPLOAD_BYTES, match_headers, tidy_cells
from dashboard.tables.spec import ReadOptions, TableSpec
from dashboard.workspace.baseline import pin, pinned_inputs
from dashboard.workspace.carrying import carry
from dashboard.workspace.drafts import change_draft, current_store, load_draft
from dashboard.workspace.uploading import AS_RECORDS, Upload, take_file

Reply = dict[str, Any]
_SKIPPED_ROWS_LISTED = 5_000

blueprint = Blueprint("editing", __name__)
blueprint.register_error_handler(InputError, refusal)


@blueprint.errorhandler(RequestEntityTooLarge)
def too_large(_: Exception) -> tuple[Reply, int]:
    return refusal(_upload_limit())[0], 413


@blueprint.post("/api/<name>/revision")
def revision(name: str) -> Reply:
    """Lets a window find out that another has changed its inputs."""
    entry, known = entry_named(name), json_fields(revision=int)["revision"]
    now = load_draft(entry).revision
    return {"revision": now, "notice": now != known and _overtaken(entry, known)}


@blueprint.post("/api/<name>/setting")
def set_setting(name: str) -> Reply:
    entry, asked = entry_named(name), json_fields(setting=str, entry=str, revision=int)
    setting, key = asked["setting"], asked["entry"]
    if setting not in {known.name for known in entry.load().settings}:
        abort(400)
    value: Any = asked.get("value")
    Inputs.from_json({"settings": {setting: "" if value is None else {key: value} if key else value}})

    def change(inputs: Inputs) -> Inputs:
        settings: dict[str, SettingText] = dict(inputs.settings)
        stored = settings.pop(setting, None)
        if key and value is not None:
            settings[setting] = {**(stored if isinstance(stored, dict) else {}), key: value}
        elif value is not None:
            settings[setting] = value
        return replace(inputs, settings=settings)

    draft = change_draft(entry, change)
    # Grids on screen are out of date where another window changed the draft in between.
    overtaken = draft.revision != asked["revision"] + 1
    notice = overtaken and _overtaken(entry, asked["revision"])
    return {**_edited(draft, redraw=value is None or overtaken), "notice": notice}


@blueprint.post("/api/<name>/table")
def set_table(name: str) -> Reply:
    entry, asked = entry_named(name), json_fields(table=str, rows=list, revision=int, notice=str)
    spec = _table(entry, asked["table"])
    typed = Inputs.from_json({"tables": {spec.name: asked["rows"]}}).tables[spec.name]
    tidy = tidy_cells(spec, typed)
    overtaken = load_draft(entry).revision != asked["revision"]
    notice = (
        "These inputs were changed in another window too. Undo brings that back."
        if overtaken
        else asked["notice"]
    )
    draft = change_draft(entry, lambda inputs: inputs.with_table(spec.name, tidy), undoable=bool(notice))
    tidied = [
        [index, column, text, after.get(column, "")]
        for index, (before, after) in enumerate(zip(typed, tidy, strict=True))
        for column, text in before.items()
        if after.get(column, "") != text
    ]
    return {
        **_edited(draft, redraw=overtaken),
        "tidied": tidied,
        "notice": notice and {"text": notice, "undo": name},
    }


@blueprint.post("/api/<name>/headers")
def recognise_headers(name: str) -> Reply:
    """Whether the first pasted line is a header."""
    asked = json_fields(table=str, headers=list)
    spec, headers = _table(entry_named(name), asked["table"]), [str(header) for header in asked["headers"]]
    found = len(match_headers(spec, headers))
    return {"header": found >= 2 and 2 * found >= min(len(headers), len(spec.columns))}


@blueprint.post("/api/<name>/example")
def open_example(name: str) -> Reply:
    inputs = example_inputs(entry_named(name).name, json_fields(key=str)["key"])
    change_draft(CATALOGUE[name], lambda _: inputs, undoable=True, scenario=None)
    return _replaced(name, "Opened the example.")


@blueprint.post("/api/<name>/remove-file")
def remove_file(name: str) -> Reply:
    key = json_fields(key=str)["key"]

    def change(inputs: Inputs) -> Inputs:
        files = tuple(file for file in inputs.files if file.key != key)
        return replace(inputs, files=files, example="", origin=", ".join(file.name for file in files))

    change_draft(entry_named(name), change, undoable=True)
    return _replaced(name, "Removed the file.")


@blueprint.post("/api/<name>/undo")
def undo(name: str) -> Reply:
    wanted = json_fields().get("revision")
    if not (wanted is None or (isinstance(wanted, int) and 0 <= wanted < 2**31)):
        abort(400)
    current_store().drafts.undo(current_visitor(), entry_named(name).model, wanted)
    return {"open": name, "notice": {"text": "The earlier inputs are back."}}


@blueprint.post("/api/<name>/baseline")
def baseline(name: str) -> Reply:
    entry, action = entry_named(name), json_fields(action=str)["action"]
    if action in ("pin", "unpin"):
        pin(entry, load_draft(entry).inputs if action == "pin" else None)
        return {}
    if action != "restore":
        abort(400)
    if (pinned := pinned_inputs(entry)) is None:
        raise InputError("No baseline is pinned any more.", "Reload the page.")
    change_draft(entry, lambda _: pinned, undoable=True)
    return _replaced(name, "The baseline's inputs are back.")


@blueprint.post("/api/<name>/transfer")
def transfer(name: str) -> Reply:
    key = json_fields(key=str)["key"]
    chosen = transfers_of(entry_named(name).name).get(key) or abort(400)
    carry(chosen)
    return _replaced(chosen.target, chosen.done)


@blueprint.post("/api/<name>/upload")
def upload(name: str) -> Reply:
    entry, file = entry_named(name), request.files.get("file") or abort(400)
    data = file.read(MAX_UPLOAD_BYTES + 1)
    if len(data) > MAX_UPLOAD_BYTES:
        raise _upload_limit()
    form = request.form
    try:
        columns = tuple(
            (str(column), str(header)) for column, header in json.loads(form.get("columns", "[]"))
        )
    except (TypeError, ValueError):
        abort(400)
    answers = {option: form.get(option, "") for option in ("decimal", "date_order", "encoding", "sheet")}
    options = ReadOptions(**answers, columns=columns)
    given = file.filename or "file", data, form.get("table", ""), options
    receipt = take_file(entry, Upload(*given, "add" in form, "follows" in form, form.get(AS_RECORDS, "")))
    reply = _replaced(receipt.entry.name, receipt.text)
    reply["notice"].update(
        notes=list(receipt.notes),
        skipped=[asdict(row) for row in receipt.skipped[:_SKIPPED_ROWS_LISTED]],
        skipped_count=len(receipt.skipped),
    )
    return {**reply, "table": receipt.table}


def _table(entry: Entry, name: str) -> TableSpec:
    return next((spec for spec in entry.load().tables if spec.name == name), None) or abort(400)


def _overtaken(entry: Entry, known: int) -> Reply:
    """What a window is told whose inputs, of the ``known`` revision, are no longer the newest."""
    history = current_store().drafts.history(current_visitor(), entry.model)
    if replaced := [draft.revision for draft in history if draft.revision >= known]:
        text = "Another window has replaced the inputs that were here. Undo brings them back."
        return {"text": text, "undo": entry.name, "revision": min(replaced), "stays": True}
    return {"text": "These inputs were changed in another window. This page now shows them as they stand."}


def _edited(draft: Draft, *, redraw: bool) -> Reply:
    return {"revision": draft.revision, "redraw": redraw}


def _replaced(name: str, text: str) -> Reply:
    return {"open": name, "notice": {"text": text, "undo": name}}


def _upload_limit() -> InputError:
    return InputError(
        f"The file is larger than the limit of {MAX_UPLOAD_BYTES // 2**20} MB.",
        "Split it, or save it without the columns that are not needed.",
    )
