"""Two to four scenarios of one analysis, side by side."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component
from flask import Blueprint, Response

from core import InputError
from dashboard.exports import Comparison, compare
from dashboard.pages.views import SUMMARY, asked, method_notes, reply, tab_titles
from dashboard.report import METHOD
from dashboard.widgets.basics import BUTTON, address, export_menu, page_header, page_link, present_link
from dashboard.widgets.blocks import render_blocks
from dashboard.widgets.graph import Room
from dashboard.widgets.key_figures import answers
from dashboard.widgets.native import Fixed, LiveView, Slot, TabPanes
from dashboard.widgets.notes import WARNINGS_SHOWN, fault_panel, warning_line, warnings_panel
from dashboard.widgets.tabs import tab_list
from dashboard.workspace.results import explaining_failures
from dashboard.workspace.subjects import chosen_subjects, require_comparable

_INPUTS = "differences"

blueprint = Blueprint("compare", __name__)


def layout(query: Mapping[str, str]) -> Component:
    ids = query.get("ids", "")
    subjects = _comparison(ids).subjects
    tools = [
        page_link("Choose others", address("scenarios"), BUTTON),
        export_menu(ids=ids),
        present_link(ids=ids),
    ]
    verdict = [Slot(id="fault"), Slot(id="answer"), html.Div(Slot(id="tabs"), className="tab-row")]
    return html.Div(
        [
            page_header(subjects[0].entry.question, tools, f"{len(subjects)} scenarios compared"),
            Fixed(content=html.Div(verdict, className="verdict")),
            html.Div(html.Div(TabPanes(), className="result-column"), className="analysis-body"),
            LiveView(source="compare", subject=ids),
        ],
        id="comparison",
        className="analysis",
    )


@blueprint.post("/api/compare/view")
def view() -> Response:
    body, _ = asked()
    try:
        comparison = _comparison(str(body.get("subject")))
    except InputError as error:
        fault = fault_panel(error, "These scenarios cannot be compared")
        return reply(parts={"fault": fault}, state={"faults": [], "stale": True})
    tabs = tab_titles(comparison.sections, {_INPUTS: "Inputs that differ"})
    parts = {"answer": html.P(" ".join(comparison.verdict), className="answer"), "tabs": tab_list(tabs)}
    return reply(parts=parts, state={"faults": [], "stale": False}, tabs=list(tabs))


@blueprint.post("/api/compare/tab")
def tab() -> Response:
    body, room = asked()
    try:
        with explaining_failures():
            return reply(content=_tab(_comparison(str(body.get("subject"))), body["tab"], room))
    except InputError as error:
        return reply(content=fault_panel(error, "This tab cannot be shown"))


def _comparison(ids: str) -> Comparison:
    subjects = chosen_subjects({"ids": ids})
    require_comparable(subjects)
    return compare(subjects)


def _tab(comparison: Comparison, key: str, room: Room) -> list[Any]:
    warnings = [warning_line(warning) for warning in comparison.warnings]
    if key == SUMMARY:
        blocks = render_blocks([comparison.figures, *comparison.main()], None, room)
        return [answers(comparison.answers), *blocks, warnings_panel(warnings)]
    if key == _INPUTS:
        return render_blocks(comparison.inputs(), None, room)
    section = next((section for section in comparison.sections if section.key == key), None)
    blocks = render_blocks(section.build() if section else [], None, room)
    if key != METHOD:
        return blocks
    return [*method_notes(warnings[WARNINGS_SHOWN:], comparison.assumptions, folded=bool(blocks)), *blocks]
