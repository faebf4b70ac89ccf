"""The page of any analysis: its frame and its inputs. ``analysis_view`` fills in the result."""

from __future__ import annotations

from dash import html
from dash.development.base_component import Component

from dashboard.analyses.framework.catalogue import Entry
from dashboard.pages.history import history_menu
from dashboard.widgets.basics import (
    BUTTON,
    PRIMARY_BUTTON,
    command_button,
    export_menu,
    icon,
    menu,
    page_header,
    present_link,
)
from dashboard.widgets.inputs_panel import drawer, inputs_panel
from dashboard.widgets.native import Fixed, LiveView, Slot, TabPanes
from dashboard.widgets.save_dialog import save_button
from dashboard.workspace.drafts import load_draft


def layout(entry: Entry) -> Component:
    analysis, draft = entry.load(), load_draft(entry)
    upload = html.Span(["Upload", html.Span(" your file", className="wordy")])
    tools = [
        command_button([icon("upload"), upload], "chooseFiles", PRIMARY_BUTTON),
        _examples_menu(entry),
        history_menu(entry),
        save_button(),
        export_menu(analysis=entry.name),
        present_link(analysis=entry.name),
    ]
    whose = [
        Slot(id="source", tag="span", className="source"),
        Slot(id="scenario-status", tag="span"),
        Slot(id="warning-count", tag="span", className="result"),
    ]
    result = [Slot(id="figures", className="result"), TabPanes(className="result")]
    body = [html.Div(result, className="result-column"), inputs_panel(analysis, draft.inputs)]
    return html.Div(
        [
            page_header(entry.question, tools, whose),
            Fixed(content=_verdict()),
            Fixed(content=html.Div(body, className="analysis-body")),
            drawer(analysis, draft.inputs),
            LiveView(source=entry.name),
        ],
        id="analysis-page",
        className="analysis",
        **{"data-analysis": entry.name, "data-revision": draft.revision},
    )


def _verdict() -> Component:
    """What stays in view while the rest scrolls."""
    waiting = html.P("Working it out…", className="answer waiting")
    toggle = command_button([icon("sliders"), "Inputs"], "togglePanel", f"{BUTTON} inputs-toggle")
    tools = html.Div([Slot(id="pin", className="result"), toggle], className="tab-tools")
    return html.Div(
        [
            Slot(id="fault"),
            Slot(id="answer", className="result", role="status", children=waiting),
            html.Div([Slot(id="tabs", className="result"), tools], className="tab-row"),
        ],
        className="verdict",
    )


def _examples_menu(entry: Entry) -> Component:
    items = [
        command_button(example.title, "openExample", "dropdown-item", key=example.key)
        for example in entry.load().examples
    ]
    return menu("Examples", items)
