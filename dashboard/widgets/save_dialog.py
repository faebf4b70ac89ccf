"""The dialog that saves a page's inputs as a scenario, or changes a scenario's name and note."""

from __future__ import annotations

from typing import Any

import dash_bootstrap_components as dbc
from dash import Dash, Input, Output, html, remount
from dash.development.base_component import Component

from dashboard.access import current_visitor
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.storage import Scenario
from dashboard.storage.scenarios import LONGEST_NAME, LONGEST_NOTE
from dashboard.widgets.basics import BUTTON, PRIMARY_BUTTON, command_button, icon
from dashboard.widgets.native import Store
from dashboard.workspace.drafts import current_store, load_draft, opened_scenario


def save_button() -> Component:
    return command_button([icon("floppy"), "Save"], "askToSave")


def save_dialog() -> Component:
    dialog = dbc.Modal(
        id="scenario-dialog", fade=False, backdrop="static", labelledby="scenario-dialog-title"
    )
    return html.Div([Store(id="scenario-asked"), dialog], hidden=True)


def register(app: Dash) -> None:
    @app.callback(
        Output("scenario-dialog", "children"),
        Output("scenario-dialog", "is_open"),
        Input("scenario-asked", "data"),
        prevent_initial_call=True,
    )
    def ask(asked: dict[str, Any] | None) -> tuple[Any, bool]:
        if not asked:
            return None, False
        if "id" in asked:
            return remount(_describing(current_store().scenarios.get(current_visitor(), asked["id"]))), True
        return remount(_saving(opened_scenario(load_draft(CATALOGUE[asked["analysis"]])))), True


def _saving(opened: Scenario | None) -> Component:
    if opened is None:
        why = html.P(
            "A scenario keeps these inputs, to open, compare and present later.", className="caption"
        )
        return _form("Save as a scenario", [why, *_fields("", "")], "Save")
    update = html.Div(
        [
            html.Span(["Replace what is saved in ", html.Strong(opened.name)]),
            command_button("Update it", "updateScenario"),
        ],
        className="scenario-update",
    )
    other = html.P("Or keep that as it is, and save a new scenario:")
    return _form("Save these inputs", [update, other, *_fields("", "")], "Save as new")


def _describing(scenario: Scenario) -> Component:
    seen = {"data-id": scenario.id, "data-name": scenario.name, "data-note": scenario.note}
    return _form("Name and note", _fields(scenario.name, scenario.note), "Save", **seen)


def _fields(name: str, note: str) -> list[Component]:
    return [
        html.Label("Name", htmlFor="scenario-name"),
        dbc.Input(id="scenario-name", value=name, maxlength=LONGEST_NAME, autofocus=True, autocomplete="off"),
        html.Label(["Note", html.Span(" optional", className="caption")], htmlFor="scenario-note"),
        dbc.Textarea(id="scenario-note", value=note, maxlength=LONGEST_NOTE, rows=3),
    ]


def _form(title: str, body: list[Component], action: str, **attributes: str) -> Component:
    heading = html.H2(title, id="scenario-dialog-title", className="modal-title")
    buttons = [
        command_button("Cancel", "closeScenarioDialog", BUTTON),
        html.Button(action, type="submit", className=PRIMARY_BUTTON),
    ]
    return html.Form(
        [
            dbc.ModalHeader(heading, close_button=False),
            dbc.ModalBody([*body, html.Div(id="scenario-problem", role="alert")]),
            dbc.ModalFooter(buttons),
        ],
        id="scenario-form",
        **attributes,
    )
