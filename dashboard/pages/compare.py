"""Two to four scenarios of one analysis, side by side."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from dashboard.exports import Comparison, compare
from dashboard.widgets.basics import BUTTON, address, export_menu, fold, page_header, present_link
from dashboard.widgets.blocks import render_blocks
from dashboard.widgets.key_figures import answers
from dashboard.widgets.notes import bullets, warnings_panel
from dashboard.widgets.tabs import tab_list
from dashboard.workspace.subjects import chosen_subjects, require_comparable

_INPUTS = ":inputs"


def layout(query: Mapping[str, str]) -> Component:
    ids = query.get("ids", "")
    subjects = chosen_subjects({"ids": ids})
    require_comparable(subjects)
    comparison = compare(subjects)
    tools = [
        dcc.Link("Choose others", href=address("scenarios"), className=BUTTON),
        export_menu(ids=ids),
        present_link(ids=ids),
    ]
    tabs = [
        (_INPUTS, "Inputs that differ"),
        *((section.key, section.title) for section in comparison.sections),
    ]
    return html.Div(
        [
            dcc.Store(id="compared", data=ids),
            dcc.Store(id="compared-tab", data=_INPUTS),
            page_header(subjects[0].entry.question, tools, f"{len(subjects)} scenarios compared"),
            answers(comparison.answers),
            *render_blocks([comparison.figures, *comparison.main()]),
            warnings_panel(comparison.warnings),
            fold("Method and assumptions", bullets(comparison.assumptions))
            if comparison.assumptions
            else None,
            html.Section(
                [
                    tab_list(tabs, "compared-tab", selected=_INPUTS),
                    html.Div(id="compared-details", className="stack"),
                ],
                id="details",
                className="stack",
            ),
        ],
        id="comparison",
        className="stack",
    )


def _details(comparison: Comparison, tab: str) -> list[Component]:
    section = next((section for section in comparison.sections if section.key == tab), None)
    return render_blocks(section.build() if section else comparison.inputs())


def register(app: Dash) -> None:
    @app.callback(
        Output("compared-details", "children"), Input("compared-tab", "data"), State("compared", "data")
    )
    def show_details(tab: str, ids: str) -> list[Any]:
        return _details(compare(chosen_subjects({"ids": ids})), tab)
