"""The page of any analysis: its frame and its inputs. ``analysis_result`` fills in the result.

The browser sends each edit to ``routes.editing`` and then changes the ``edited`` store, which recomputes.
Where the inputs were replaced as a whole, it changes the shell's ``reopened`` store instead.
"""

from __future__ import annotations

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.analyses.framework.catalogue import Entry
from dashboard.analyses.framework.description import Analysis
from dashboard.analyses.framework.inputs import Inputs
from dashboard.widgets.basics import (
    PRIMARY_BUTTON,
    command_button,
    export_menu,
    icon,
    menu,
    page_header,
    present_link,
)
from dashboard.widgets.inputs_panel import files_panel, section_tables, settings_panel, tables_panel
from dashboard.widgets.save_dialog import save_button, scenario_status
from dashboard.workspace.drafts import load_draft


def layout(entry: Entry) -> Component:
    analysis, draft = entry.load(), load_draft(entry)
    tools = [
        command_button([icon("upload"), "Upload your file"], "chooseFiles", PRIMARY_BUTTON),
        _examples_menu(entry),
        save_button(),
        export_menu(analysis=entry.name),
        present_link(analysis=entry.name),
    ]
    inputs, details = _inputs(analysis, draft.inputs), _details(analysis, draft.inputs)
    subtitle = [
        html.Span(id="source", className="source"),
        scenario_status(),
        command_button("Edit inputs", "scrollTo", "quiet-link", target="#inputs"),
        command_button("Details", "scrollTo", "quiet-link result", target="#details"),
        html.Span(id="warning-count", className="result"),
    ]
    return html.Div(
        [
            dcc.Store(id="analysis", data=entry.name),
            dcc.Store(id="edited"),
            dcc.Store(id="computed"),
            dcc.Store(id="painted"),
            dcc.Store(id="tab", storage_type="session"),
            dcc.Store(id="tab-faults"),
            page_header(entry.question, tools, subtitle),
            html.Div(
                [
                    html.Div(id="fault"),
                    html.Div(
                        html.Div("Working it out…", className="caption"),
                        id="answer",
                        className="result",
                        role="status",
                    ),
                ],
                className="verdict",
            ),
            html.Div(id="figures", className="result"),
            html.Div(id="main", className="result stack"),
            # Records need little editing once they are read, and their setup is long.
            *([details, inputs] if analysis.files else [inputs, details]),
        ],
        id="analysis-page",
        className="stack",
        **{"data-analysis": entry.name, "data-revision": draft.revision},
    )


def _inputs(analysis: Analysis, inputs: Inputs) -> Component:
    setup, settings = html.Div(id="setup", className="stack"), settings_panel(analysis, inputs)
    return html.Section(
        [
            html.H2("Inputs", className="section-title"),
            html.P(id="provenance", className="caption"),
            files_panel(analysis, inputs),
            *([setup, settings] if analysis.files else [settings, setup]),
            *tables_panel(analysis, inputs),
        ],
        id="inputs",
        className="stack",
    )


def _details(analysis: Analysis, inputs: Inputs) -> Component:
    content = html.Div(id="tab-content", className="result stack", role="region", **{"aria-label": "Details"})
    return html.Section(
        [html.Div(id="tabs", className="result"), *section_tables(analysis, inputs), content],
        id="details",
        className="stack",
    )


def _examples_menu(entry: Entry) -> Component:
    items = [
        command_button(example.title, "openExample", "dropdown-item", key=example.key)
        for example in entry.load().examples
    ]
    return menu("Examples", [*items, html.Div(id="way-back")])
