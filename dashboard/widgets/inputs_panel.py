"""The inputs of an analysis: its settings, and its tables or files."""

from __future__ import annotations

from dash import html
from dash.development.base_component import Component

from dashboard.analyses.framework.description import Analysis
from dashboard.analyses.framework.inputs import Inputs
from dashboard.report import Control
from dashboard.widgets.basics import command_button, fold, icon
from dashboard.widgets.setting_field import setting_field
from dashboard.widgets.table_editor import table_editor


def settings_panel(analysis: Analysis, inputs: Inputs) -> Component | None:
    def fields(expert: bool) -> list[Component]:
        return [
            setting_field(analysis, inputs, Control(setting.name))
            for setting in analysis.settings
            if setting.place == "panel" and setting.expert == expert and not setting.keyed
        ]

    usual, expert = fields(False), fields(True)
    if not usual and not expert:
        return None
    return html.Div(
        [
            html.Div(usual, className="settings") if usual else None,
            fold("Expert settings", html.Div(expert, className="settings")) if expert else None,
        ],
        className="block stack",
    )


def tables_panel(analysis: Analysis, inputs: Inputs) -> list[Component]:
    tables = [spec for spec in analysis.tables if spec.name not in analysis.tables_in_sections]
    return [table_editor(analysis, spec, inputs) for spec in tables]


def section_tables(analysis: Analysis, inputs: Inputs) -> list[Component]:
    """The tables that belong to one tab. The browser shows each with its tab, or while it has a fault."""
    return [
        html.Div(
            table_editor(analysis, analysis.table(name), inputs),
            className="section-table",
            **{"data-section": section},
        )
        for name, section in analysis.tables_in_sections.items()
    ]


def files_panel(analysis: Analysis, inputs: Inputs) -> Component | None:
    if not analysis.files:
        return None
    files = [
        html.Span(
            [
                icon("file-earmark-text"),
                file.name,
                command_button(
                    icon("x-lg"), "removeFile", "plain-button", title=f"Remove {file.name}", key=file.key
                ),
            ],
            className="file-chip",
        )
        for file in inputs.files
    ]
    buttons = [
        command_button([icon("upload"), "Upload other files" if files else "Upload files"], "chooseFiles"),
        command_button([icon("plus-lg"), "Add a file"], "chooseFiles", add=True) if files else None,
    ]
    return html.Div(
        [html.P(analysis.files, className="caption"), html.Div([*files, *buttons], className="toolbar")],
        className="block",
    )
