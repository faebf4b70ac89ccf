"""The start page: each question with its current answer, and the way from a user's own file to a decision."""

from __future__ import annotations

from typing import Any

from dash import MATCH, Dash, Input, Output, html
from dash.development.base_component import Component

from core import InputError
from dashboard.analyses.framework.catalogue import CATALOGUE, Entry
from dashboard.widgets.basics import (
    BUTTON,
    PRIMARY_BUTTON,
    address,
    badge,
    command_button,
    icon,
    page_header,
    page_link,
)
from dashboard.workspace.drafts import load_draft, source_label
from dashboard.workspace.results import result_of

RECORDS = ("fleet-data",)
MAIN_QUESTIONS = ("maintenance", "flat-rate", "risk", "strategies")


def layout() -> Component:
    return html.Div(
        [
            page_header("From your fleet's files to a decision"),
            html.Ol(
                [
                    _step(
                        "Bring what you have",
                        "A work-order export or a state log, as Excel or CSV.",
                        command_button(
                            [icon("upload"), "Upload records"],
                            "chooseFiles",
                            PRIMARY_BUTTON,
                            analysis="fleet-data",
                        ),
                        command_button("I have a component table", "chooseFiles", analysis="maintenance"),
                    ),
                    _step(
                        "Carry it to a question",
                        "One button takes what the records say into a plan. "
                        "Until then, each page below shows a worked example.",
                    ),
                    _step(
                        "Compare and present",
                        "Save variants and set them side by side.",
                        page_link("Open scenarios", address("scenarios"), BUTTON),
                    ),
                ],
                className="steps",
            ),
            html.Div([_card(entry) for entry in CATALOGUE.values()], className="questions"),
        ],
        className="stack",
    )


def _step(title: str, text: str, *buttons: Component) -> Component:
    return html.Li([html.H2(title), html.P(text), html.Div(list(buttons), className="toolbar")])


def _card(entry: Entry) -> Component:
    return page_link(
        [
            html.H2([icon(entry.icon), entry.question]),
            html.Div(
                html.P("Working it out…", className="caption"),
                id={"answer": entry.name},
                className="question-answer",
            ),
        ],
        address(entry.name),
        "block question",
    )


def register(app: Dash) -> None:
    @app.callback(Output({"answer": MATCH}, "children"), Input({"answer": MATCH}, "id"))
    def show_answer(card: dict[str, str]) -> list[Any]:
        entry = CATALOGUE[card["answer"]]
        inputs = load_draft(entry).inputs
        source = html.Span(source_label(entry, inputs), className="source")
        try:
            report = result_of(entry, inputs).report()
        except InputError as error:
            return [
                html.P([html.Strong("The inputs need your attention. "), error.problem]),
                html.Div(source),
            ]
        return [html.P(report.answer), html.Div([badge(report.category), source])]
