"""The menu of a page's earlier inputs, and the label that says whether the present ones are saved."""

from __future__ import annotations

from dash import html
from dash.development.base_component import Component
from flask import Blueprint, Response, abort

from dashboard.access import current_mode, current_visitor
from dashboard.analyses.framework.catalogue import CATALOGUE, Entry
from dashboard.analyses.framework.inputs import Inputs
from dashboard.pages.views import reply
from dashboard.report.formatting import listed, shortened
from dashboard.storage import Draft
from dashboard.storage.cleaning import DRAFT_DAYS
from dashboard.widgets.basics import age, command_button, icon, menu
from dashboard.widgets.native import Fetched
from dashboard.workspace.drafts import (
    current_store,
    load_draft,
    opened_scenario,
    same_substance,
    source_label,
)

_NONE_YET = "Inputs that an upload, an example, a scenario or a paste replaces are kept here."
_KEPT_HERE = "These inputs stay on this page until others replace them. Save them to keep them under a name."
_KEPT_FOR_A_TIME = (
    "These inputs are tied to this browser's cookie, and go {days} days after your last change. "
    "Save them to keep them."
)

blueprint = Blueprint("history", __name__)


def history_menu(entry: Entry) -> Component:
    waiting = html.P("Looking…", className="caption")
    return menu(
        "History",
        [Fetched(source=entry.name, action="history", again=True, className="history", children=waiting)],
    )


@blueprint.post("/api/<name>/history")
def show_history(name: str) -> Response:
    entry = CATALOGUE.get(name) or abort(404)
    now, earlier = load_draft(entry), current_store().drafts.history(current_visitor(), entry.model)
    items = [_item(entry, draft, now.inputs) for draft in earlier]
    return reply(content=items or html.P(_NONE_YET, className="caption"))


def saving_status(entry: Entry, draft: Draft) -> Component | None:
    """Which scenario the page shows and whether it still shows it as saved; or that own data is not saved."""
    if scenario := opened_scenario(draft):
        same = same_substance(entry, draft.inputs, scenario.inputs)
        text = f"{shortened(scenario.name, 22)}: {'saved' if same else 'changes not saved'}"
        return html.Span([icon("collection"), " ", text], className="source", title=scenario.name)
    if draft.inputs.example and not draft.inputs.origin:
        return None
    words = _KEPT_HERE if current_mode() == "local" else _KEPT_FOR_A_TIME.format(days=DRAFT_DAYS)
    attributes = {"data-help": words, "aria-description": words}
    return html.Span("Not saved", className="source unsaved", tabIndex="0", **attributes)


def _item(entry: Entry, draft: Draft, now: Inputs) -> Component:
    title = source_label(entry, draft.inputs)
    if scenario := opened_scenario(draft):
        saved = same_substance(entry, draft.inputs, scenario.inputs)
        title = scenario.name if saved else f"{scenario.name}, with unsaved changes"
    differing = _differences(entry, draft.inputs, now)
    detail = f"Differs in: {listed(differing, 3)}" if differing else "The same as now"
    label = [html.Strong(title), html.Span(f"Changed {age(draft.changed)}. {detail}.", className="caption")]
    return command_button(label, "undo", "dropdown-item", analysis=entry.name, revision=draft.revision)


def _differences(entry: Entry, first: Inputs, second: Inputs) -> list[str]:
    analysis = entry.load()
    files = ["Files"] if list(first.files) != list(second.files) else []
    tables = [
        spec.title
        for spec in analysis.tables
        if list(first.tables.get(spec.name, ())) != list(second.tables.get(spec.name, ()))
    ]
    settings = [
        setting.label
        for setting in analysis.settings
        if (first.settings.get(setting.name) or setting.default)
        != (second.settings.get(setting.name) or setting.default)
    ]
    return [*files, *tables, *settings]
