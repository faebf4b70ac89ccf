"""The inputs of an analysis: a panel beside the result, and a drawer below it for whatever is wide."""

from __future__ import annotations

from typing import Any

from dash import html
from dash.development.base_component import Component

from dashboard.analyses.framework.description import Analysis
from dashboard.analyses.framework.inputs import Inputs
from dashboard.report import Control
from dashboard.tables import TableSpec
from dashboard.widgets.basics import command_button, fold, help_button, icon
from dashboard.widgets.graph import Room
from dashboard.widgets.native import Fixed, Slot
from dashboard.widgets.setting_field import setting_field
from dashboard.widgets.table_editor import table_editor

READING = ":reading"  # the drawer's pane for records files; every other pane is a table
_READING_TITLE = "How the files are read"
_PANEL_WIDTH = 250


def inputs_panel(analysis: Analysis, inputs: Inputs) -> Component:
    usual, expert = (_fields(analysis, inputs, expert=expert) for expert in (False, True))
    openers = [_table_opener(analysis, spec) for spec in _grid_tables(analysis, inputs)]
    if analysis.files:
        openers.insert(0, _opener(READING, "file-earmark-ruled", _READING_TITLE))
    close = command_button(icon("x-lg"), "togglePanel", "icon-button", title="Close the inputs")
    return html.Aside(
        [
            html.Div([html.H2("Inputs"), close], className="panel-head"),
            _files(analysis, inputs) if analysis.files else None,
            html.Div(openers, className="openers"),
            html.Div(usual, className="settings") if usual else None,
            None if analysis.files else Slot(id="setup", className="stack"),
            fold("Expert settings", html.Div(expert, className="settings")) if expert else None,
            Slot(id="provenance", tag="p", className="caption"),
        ],
        id="inputs",
        tabIndex="-1",
        **{"aria-label": "Inputs"},
    )


def drawer(analysis: Analysis, inputs: Inputs) -> Component:
    """It shows one pane at a time. ``assets/js/inputs-panel.js`` opens and closes them."""
    panes = [table_editor(analysis, spec, inputs) for spec in _grid_tables(analysis, inputs)]
    if analysis.files:
        reading = html.Div(
            [html.Div(html.H2(_READING_TITLE), className="pane-head"), Slot(id="setup", className="stack")],
            className="reading",
            hidden=True,
            tabIndex="-1",
            **{"data-pane": READING},
        )
        panes.insert(0, Fixed(content=reading))
    tools = [
        command_button(icon("arrows-expand"), "enlargeDrawer", "icon-button", title="Taller or lower"),
        command_button(icon("x-lg"), "closeDrawer", "icon-button", title="Close the table"),
    ]
    return html.Section(
        [*panes, Fixed(content=html.Div(tools, className="drawer-tools"))],
        id="drawer",
        hidden=True,
        **{"aria-label": "Input tables"},
    )


def setup_room(analysis: Analysis, room: Room) -> Room:
    return room if analysis.files else room.narrowed(_PANEL_WIDTH * room.zoom)


def _grid_tables(analysis: Analysis, inputs: Inputs) -> list[TableSpec]:
    left_out = {*analysis.hidden_tables, *analysis.unused_tables(inputs.tables)}
    return [spec for spec in analysis.tables if spec.name not in left_out]


def _fields(analysis: Analysis, inputs: Inputs, *, expert: bool) -> list[Component]:
    return [
        setting_field(analysis, inputs, Control(setting.name))
        for setting in analysis.settings
        if setting.place == "panel" and setting.expert == expert and not setting.keyed
    ]


def _table_opener(analysis: Analysis, spec: TableSpec) -> Component:
    """A table that belongs to one tab is listed with that tab, or while it has a fault."""
    section = analysis.tables_in_sections.get(spec.name)
    return _opener(spec.name, "table", spec.title, hidden=bool(section), **{"data-section": section})


def _opener(pane: str, symbol: str, title: str, **attributes: Any) -> Component:
    return html.Button(
        [
            icon(symbol),
            html.Span(title),
            html.Span(className="row-count"),
            html.Span("Edit", className="verb"),
        ],
        type="button",
        className="opener",
        **{"data-opens": pane, "aria-controls": "drawer", **attributes},
    )


def _files(analysis: Analysis, inputs: Inputs) -> Component:
    files = [
        html.Div(
            [
                icon("file-earmark-text"),
                html.Span(file.name),
                command_button(
                    icon("x-lg"), "removeFile", "icon-button", title=f"Remove {file.name}", key=file.key
                ),
            ],
            className="file-chip",
        )
        for file in inputs.files
    ]
    label = [icon("plus-lg"), "Add a file"] if files else [icon("upload"), "Upload files"]
    button = command_button(label, "chooseFiles", add=bool(files))
    adding = (
        [html.Div([button, help_button(analysis.files)])]
        if files
        else [button, html.P(analysis.files, className="caption")]
    )
    return html.Div([*files, *adding], className="files")
