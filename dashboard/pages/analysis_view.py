"""The result on an analysis's page. After a fault the last result stays, marked as out of date."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from dash import html
from dash.development.base_component import Component
from flask import Blueprint, Response, abort

from core import InputError
from dashboard.analyses.framework.catalogue import CATALOGUE, Entry
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import find_example, unit_text
from dashboard.pages.changes import figure_parts, readings
from dashboard.pages.history import saving_status
from dashboard.pages.remedies import fault_marks, fault_remedies, page_fault, remediable_warning
from dashboard.pages.views import SUMMARY, asked, method_notes, reply, tab_titles
from dashboard.report import METHOD, Fold, Note, Report, Toolbar
from dashboard.report.formatting import counted
from dashboard.storage import Draft
from dashboard.widgets.basics import badge, command_button, icon
from dashboard.widgets.blocks import Editable, render_blocks
from dashboard.widgets.graph import Room
from dashboard.widgets.inputs_panel import setup_room
from dashboard.widgets.notes import WARNINGS_SHOWN, fault_panel, warnings_panel
from dashboard.widgets.table_editor import table_states
from dashboard.widgets.tabs import tab_list
from dashboard.workspace.drafts import load_draft, source_label
from dashboard.workspace.results import MAIN, SETUP, Result, explaining_failures, result_of

_PAUSES = (0, 0.003, 0.003, 0.005, 0.005, 0.01, 0.02, 0.04)  # seconds before each look at the draft

blueprint = Blueprint("analysis_view", __name__)


@blueprint.post("/api/<name>/view")
def view(name: str) -> Response:
    entry, (body, room) = CATALOGUE.get(name) or abort(404), asked()
    analysis, draft = entry.load(), _draft_of(entry, body.get("revision"))
    if draft is None:
        return reply()
    inputs = draft.inputs
    example = find_example(analysis, inputs.example)
    parts: dict[str, Any] = {
        "source": source_label(entry, inputs),
        "scenario-status": saving_status(entry, draft),
        "provenance": example and example.provenance,
        "fault": None,
    }
    units = {s.name: unit_text(s.unit, analysis, inputs.settings) for s in analysis.settings if "{" in s.unit}
    state = {"faults": [], "stale": False, "units": units, "tables": table_states(analysis, inputs)}
    try:
        page = _Page(entry, inputs, result_of(entry, inputs))
        # The report names the same fault, and the earlier controls stay usable.
        with suppress(InputError):
            parts["setup"] = page.blocks(SETUP, setup_room(analysis, room))
        report = page.result.report()
        tabs = tab_titles(report.sections)
        summary = page.summary(room) if body["tab"] == SUMMARY or body["tab"] not in tabs else None
    except InputError as error:
        parts["fault"] = page_fault(error, analysis, inputs, outdates=bool(body.get("shown")))
        state |= {"faults": fault_marks(error), "stale": True}
        return reply(parts=parts, state=state, revision=draft.revision)
    figures, pin = figure_parts(entry, inputs, report.figures, body.get("opening"))
    parts |= {
        "answer": html.P([html.Span(report.answer), badge(report.category)], className="answer"),
        "tabs": tab_list(tabs),
        "warning-count": _warning_count(report),
        "pin": pin,
        "figures": figures,
    }
    shown = {"tabs": list(tabs), "summary": summary, "figures": readings(report.figures)}
    return reply(parts=parts, state=state, revision=draft.revision, **shown)


def _draft_of(entry: Entry, revision: object) -> Draft | None:
    """A page asks for a ``revision`` as it sends the edit that makes it, and asks again if that is late."""
    for pause in _PAUSES:
        time.sleep(pause)
        draft = load_draft(entry)
        if not isinstance(revision, int) or draft.revision >= revision:
            return draft
    return None


@blueprint.post("/api/<name>/tab")
def tab(name: str) -> Response:
    entry, (body, room) = CATALOGUE.get(name) or abort(404), asked()
    inputs = load_draft(entry).inputs
    try:
        return reply(content=_Page(entry, inputs, result_of(entry, inputs)).tab(body["tab"], room))
    except InputError as error:
        remedies = fault_remedies(error, entry.load(), inputs)
        panel = fault_panel(error, "This tab needs your attention", remedies)
        return reply(content=panel, faults=fault_marks(error))


@dataclass(frozen=True)
class _Page:
    entry: Entry
    inputs: Inputs
    result: Result

    def tab(self, key: str, room: Room) -> list[Any]:
        if key == SUMMARY:
            return self.summary(room)
        return self.method(room) if key == METHOD else self.blocks(key, room)

    def summary(self, room: Room) -> list[Any]:
        """The warnings follow the main chart."""
        blocks, warnings = self.blocks(MAIN, room), self.warnings()
        kinds = enumerate(self.result.blocks(MAIN), 1)
        lead = next((count for count, block in kinds if not isinstance(block, Toolbar | Fold)), 0)
        return [*blocks[:lead], warnings_panel(warnings), *blocks[lead:]]

    def method(self, room: Room) -> list[Any]:
        report = self.result.report()
        own = self.blocks(METHOD, room) if any(section.key == METHOD for section in report.sections) else []
        full = bool(own) and not all(
            isinstance(block, Note | Toolbar) for block in self.result.blocks(METHOD)
        )
        notes = method_notes(self.warnings()[WARNINGS_SHOWN:], report.assumptions, folded=full)
        return [*notes, *own] or [html.P("This result needs no notes on its method.", className="caption")]

    def warnings(self) -> list[Component]:
        analysis = self.result.analysis
        return [
            remediable_warning(warning, analysis, self.inputs) for warning in self.result.report().warnings
        ]

    def blocks(self, place: str, room: Room) -> list[Component]:
        with explaining_failures():
            page = Editable(self.result.analysis, self.inputs, place)
            return render_blocks(self.result.blocks(place), page, room)


def _warning_count(report: Report) -> Component | None:
    if not report.warnings:
        return None
    label = [icon("exclamation-circle"), counted(len(report.warnings), "warning")]
    return command_button(label, "openTab", "quiet-link warning-count", tab=SUMMARY, target=".warnings")
