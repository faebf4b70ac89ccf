"""The start page: the fleet's briefing once there is own data, and until then the way to it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component
from flask import Blueprint, Response, abort

from core import InputError
from dashboard.analyses.framework.catalogue import CATALOGUE, Entry
from dashboard.exports import briefing
from dashboard.pages.views import reply
from dashboard.widgets.basics import (
    BUTTON,
    PRIMARY_BUTTON,
    address,
    badge,
    command_button,
    icon,
    menu,
    page_header,
    page_link,
    slide_downloads,
)
from dashboard.widgets.findings import findings_list
from dashboard.widgets.native import Fetched, Fixed
from dashboard.workspace.drafts import load_draft, source_label
from dashboard.workspace.results import result_of
from dashboard.workspace.subjects import own_entries, own_subjects

RECORDS = ("fleet-data",)
MAIN_QUESTIONS = ("maintenance", "flat-rate", "risk", "strategies")

blueprint = Blueprint("start", __name__)


def layout() -> Component:
    return _briefing_page() if own_entries() else Fixed(content=_welcome())


def _welcome() -> Component:
    steps = (
        ("Bring what you have", "A work-order export or a state log, as Excel or CSV."),
        ("Carry it to a question", "One button takes what the records say into a plan, a price or a risk."),
        ("Brief the meeting", "This page then lists the findings worth most, ready to present."),
    )
    invitation = [
        html.H1("From your fleet's files to a decision"),
        html.P("A maintenance plan, a price for service, a risk verdict and a strategy, from one export."),
        html.Div(
            [
                _upload("Upload records", "btn btn-light"),
                command_button(
                    "I have a component table", "chooseFiles", "btn btn-outline-light", analysis="maintenance"
                ),
            ],
            className="toolbar",
        ),
    ]
    listed = html.Ol([html.Li([html.Strong(title), text]) for title, text in steps], className="steps")
    return html.Div(
        [
            html.Header([html.Div(invitation), listed], className="welcome"),
            html.H2("Until then, each question has a worked example", className="group-title"),
            _cards([_card(entry, _answer_to_come(entry)) for entry in CATALOGUE.values()]),
        ],
        className="stack",
    )


def _briefing_page() -> Component:
    label, show = [icon("arrows-fullscreen"), "Present the briefing"], address("present", briefing="1")
    tools = [
        _upload("Upload newer records", BUTTON),
        menu("Export", slide_downloads(briefing="1")),
        page_link(label, show, f"{PRIMARY_BUTTON} starts-show"),
    ]
    header = page_header(
        "Your fleet's briefing", tools, "What your own data says: savings first, then the most money."
    )
    findings = Fetched(source="start", action="briefing", className="stack", children=_waiting())
    return html.Div([header, Fixed(content=findings)], id="briefing", className="stack")


@blueprint.post("/api/start/briefing")
def show_briefing() -> Response:
    """The findings, and then every question that has none among them."""
    found, own = briefing(own_subjects()), own_entries()
    heard = {subject.entry for subject, _ in found}
    unheard = [
        _card(entry, html.Div(_answer(entry), className="question-answer"))
        for entry in own
        if entry not in heard
    ]
    example = html.P("Not asked of your data yet. The page shows a worked example.", className="caption")
    unasked = [_card(entry, example) for entry in CATALOGUE.values() if entry not in own]
    content: list[Any] = [findings_list(found, linked=True) if found else None]
    for title, cards in (("Also from your data", unheard), ("Still to ask", unasked)):
        content += [html.H2(title, className="group-title"), _cards(cards)] if cards else []
    return reply(content=content)


@blueprint.post("/api/<name>/answer")
def show_answer(name: str) -> Response:
    return reply(content=_answer(CATALOGUE.get(name) or abort(404)))


def _answer(entry: Entry) -> list[Any]:
    inputs = load_draft(entry).inputs
    source = html.Span(source_label(entry, inputs), className="source")
    try:
        report = result_of(entry, inputs).report()
    except InputError as error:
        return [html.P([html.Strong("The inputs need your attention. "), error.problem]), html.Div(source)]
    return [html.P(report.answer), html.Div([badge(report.category), source])]


def _answer_to_come(entry: Entry) -> Component:
    return Fetched(source=entry.name, action="answer", className="question-answer", children=_waiting())


def _waiting() -> Component:
    return html.P("Working it out…", className="caption")


def _upload(label: str, style: str) -> Component:
    return command_button([icon("upload"), label], "chooseFiles", style, analysis=RECORDS[0])


def _cards(cards: Sequence[Component]) -> Component:
    return html.Div(list(cards), className="questions")


def _card(entry: Entry, body: Component) -> Component:
    return page_link(
        [html.H3([icon(entry.icon), entry.question]), body], address(entry.name), "block question"
    )
