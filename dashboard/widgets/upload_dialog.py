"""What the user is asked or told when a file could not be read as it is."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from dashboard.analyses.framework.description import Analysis
from dashboard.report.formatting import shortened
from dashboard.tables.spec import Column, TableSpec
from dashboard.widgets.basics import BUTTON, PRIMARY_BUTTON, command_button, fold
from dashboard.widgets.notes import bullets


def upload_dialog(analysis: Analysis, refused: Mapping[str, Any]) -> list[Component]:
    """``refused`` is a route's refusal, as the browser passes it on."""
    spec = next((spec for spec in analysis.tables if spec.name == refused.get("table")), None)
    buttons = []
    if spec and refused.get("columns", {}).get("samples"):
        title = "Which column is which?"
        body = _mapping(analysis, spec, refused)
        buttons = [command_button("Use these columns", "answerColumns", PRIMARY_BUTTON, table=spec.name)]
    elif question := refused.get("question"):
        title = "One question about this file"
        body = [html.P(refused["messages"][0])]
        buttons = [
            command_button(label, "answerUpload", PRIMARY_BUTTON, **{question["option"]: value})
            for value, label in question["answers"]
        ]
    else:
        title = "This file could not be used"
        body = [
            bullets(refused["messages"]),
            html.P("Your inputs are unchanged. Correct the file and upload it again."),
        ]
        if refused.get("mapped"):
            buttons = [command_button("Back to the columns", "answerUpload", PRIMARY_BUTTON, back=True)]
    return [
        dbc.ModalHeader(
            html.H2(title, id="upload-dialog-title", className="modal-title"), close_button=False
        ),
        dbc.ModalBody(body),
        dbc.ModalFooter([command_button("Cancel" if buttons else "Close", "cancelUpload", BUTTON), *buttons]),
    ]


def _mapping(analysis: Analysis, spec: TableSpec, refused: Mapping[str, Any]) -> list[Any]:
    matched = refused["columns"]["matched"]
    options = {"": "Not in this file"} | {
        header: f"{header}  ({shortened(', '.join(values[:3]), 50)})"
        for header, values in refused["columns"]["samples"]
    }
    needed = {name for group in spec.any_of for name in group}

    def row(column: Column) -> Component:
        name = f"map-{column.name}"
        label = [column.label, html.Span(" required", className="caption") if column.required else None]
        chosen = matched.get(column.name, "")
        listed = [html.Option(text, value=value, selected=value == chosen) for value, text in options.items()]
        return html.Div(
            [
                html.Label(label, htmlFor=name, title=column.help),
                # Bootstrap's Select would show the empty value as a blank line that cannot be chosen.
                html.Select(listed, id=name, name=column.name, className="form-select form-select-sm"),
            ],
            className="mapping-row",
        )

    rare = [c for c in spec.columns if c.expert and c.name not in matched and c.name not in needed]
    others = [
        command_button(other.title, "answerUpload", "btn btn-sm btn-link", table=other.name, columns=None)
        for other in analysis.tables
        if other is not spec and other.name not in analysis.hidden_tables
    ]
    return [
        html.P(refused["messages"][0], className="mapping-message"),
        *(row(column) for column in spec.columns if column not in rare),
        fold("More columns", [row(column) for column in rare]) if rare else None,
        html.Div([f"Read as “{spec.title}”. Read it instead as:", *others], className="caption mt-2")
        if others
        else None,
    ]
