"""Saving, opening and managing scenarios."""

from __future__ import annotations

from datetime import date
from typing import Any

from flask import Blueprint, Response, request
from werkzeug.exceptions import RequestEntityTooLarge

from core import InputError
from dashboard.access import current_visitor
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.report.formatting import counted, listed
from dashboard.routes.replies import attachment, entry_named, json_fields, refusal
from dashboard.storage.exchange import LARGEST_FILE_BYTES, export_file, import_file
from dashboard.workspace.drafts import change_draft, current_store, load_draft
from dashboard.workspace.former import former_visitor, hand_over_to_team

Reply = dict[str, Any]

blueprint = Blueprint("scenarios", __name__)
blueprint.register_error_handler(InputError, refusal)


@blueprint.post("/api/<name>/save")
def save(name: str) -> Reply:
    """Saves the page's inputs as a new scenario or, with ``update``, as the one they were opened from."""
    entry, body = entry_named(name), json_fields(name=str, note=str, update=bool, revision=int)
    scenarios, visitor, draft = current_store().scenarios, current_visitor(), load_draft(entry)
    if draft.revision != body["revision"]:
        raise InputError(
            "These inputs were changed in another window, so this page no longer shows what would be saved.",
            "Reload the page, then save.",
        )
    new = None if body["update"] and draft.scenario else (body["name"], body["note"])
    saved = scenarios.save_draft(visitor, name, draft, new=new)
    return {"revision": draft.revision, "notice": {"text": f"Saved “{saved.name}”. Find it under Scenarios."}}


@blueprint.post("/api/scenarios/<id>/open")
def open_scenario(id: str) -> Reply:
    scenario = current_store().scenarios.get(current_visitor(), id)
    entry, link = CATALOGUE[scenario.analysis], (scenario.id, scenario.version)
    replaces = load_draft(entry).inputs != scenario.inputs
    change_draft(entry, lambda _: scenario.inputs, undoable=True, scenario=link)
    notice = {"text": f"Opened “{scenario.name}”.", "notes": [scenario.note], "undo": replaces and entry.name}
    return {"open": entry.name, "notice": notice}


@blueprint.post("/api/scenarios/<id>/describe")
def describe(id: str) -> Reply:
    body = json_fields(name=str, note=str, seen_name=str, seen_note=str)
    seen = (body["seen_name"], body["seen_note"])
    scenario = current_store().scenarios.describe(
        current_visitor(), id, body["name"], body["note"], seen=seen
    )
    return _changed(f"Saved the name and note of “{scenario.name}”.")


@blueprint.post("/api/scenarios/<id>/duplicate")
def duplicate(id: str) -> Reply:
    return _changed(f"Made the copy “{current_store().scenarios.duplicate(current_visitor(), id).name}”.")


@blueprint.post("/api/scenarios/<id>/delete")
def delete(id: str) -> Reply:
    scenario = current_store().scenarios.delete(current_visitor(), id)
    return _changed(f"Deleted “{scenario.name}”.", undo=f"scenarios/{id}")  # Undo posts to the route below


@blueprint.post("/api/scenarios/<id>/undo")
def restore(id: str) -> Reply:
    return _changed(f"“{current_store().scenarios.restore(current_visitor(), id).name}” is back.")


@blueprint.post("/api/scenarios/purge")
def purge() -> Reply:
    current_store().scenarios.purge(current_visitor(), [str(id) for id in json_fields(ids=list)["ids"]])
    return _changed("Deleted for good.")


@blueprint.post("/api/scenarios/hand-over")
def hand_over() -> Reply:
    count = hand_over_to_team()
    return _changed(f"The team now has {counted(count, 'scenario')} of yours.")


@blueprint.get("/api/scenarios/file")
def download() -> Response:
    """The scenarios that ``ids`` names, or all. With ``former``, those from before the team's password."""
    store, visitor = current_store(), former_visitor() if "former" in request.args else current_visitor()
    ids = list(dict.fromkeys(filter(None, request.args.get("ids", "").split(","))))
    name = store.scenarios.get(visitor, ids[0]).name[:60] if len(ids) == 1 else f"Scenarios {date.today()}"
    ids = ids or [scenario.id for scenario in store.scenarios.list(visitor)]
    return attachment(export_file(store, visitor, ids), f"{name}.fleetrisk.json")


@blueprint.post("/api/scenarios/file")
def upload() -> Reply:
    """The body is the file itself."""
    name, request.max_content_length = request.args.get("name", "file"), LARGEST_FILE_BYTES
    try:
        data = request.get_data(cache=False)
    except RequestEntityTooLarge:
        limit = f"A scenario file holds at most {LARGEST_FILE_BYTES // 10**6} MB."
        raise InputError(limit, "Download fewer scenarios at a time.", file=name) from None
    imported = import_file(current_store(), current_visitor(), data, name)
    notes = [listed([f"“{scenario.name}”" for scenario in imported.added])]
    if imported.already_here:
        notes.append(f"Left out {counted(imported.already_here, 'scenario')} that you have already.")
    return _changed(f"Imported {counted(len(imported.added), 'scenario')} from {name}.", notes=notes)


def _changed(text: str, **notice: Any) -> Reply:
    return {"open": "scenarios", "notice": {"text": text, **notice}}
