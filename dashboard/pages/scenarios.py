"""The saved scenarios: open, manage, and tick to compare, present or export."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import dash_bootstrap_components as dbc
from dash import ClientsideFunction, Dash, Input, Output, html
from dash.development.base_component import Component
from flask import Blueprint, Response

from core import InputError
from dashboard.access import current_visitor
from dashboard.analyses.framework.catalogue import CATALOGUE, Entry
from dashboard.pages.views import reply
from dashboard.report.formatting import named, shortened
from dashboard.storage import Summary
from dashboard.storage.cleaning import BIN_DAYS
from dashboard.storage.exchange import LARGEST_FILE_BYTES
from dashboard.widgets.basics import (
    BUTTON,
    PRIMARY_BUTTON,
    address,
    age,
    badge,
    command_button,
    download_link,
    export_menu,
    fold,
    icon,
    page_header,
    page_link,
    present_link,
)
from dashboard.widgets.native import Fetched, Fixed, Store
from dashboard.workspace.drafts import current_store
from dashboard.workspace.former import former_scenarios
from dashboard.workspace.results import result_of
from dashboard.workspace.subjects import MOST_CHOSEN, MOST_COMPARED

_SEARCH_FROM = 10

blueprint = Blueprint("scenario_list", __name__)


def layout() -> Component:
    scenarios, visitor = current_store().scenarios, current_visitor()
    saved, deleted = scenarios.list(visitor), scenarios.list(visitor, deleted=True)
    tools = [command_button([icon("upload"), "Import"], "chooseScenarioFiles")]
    if saved:
        tools.append(download_link([icon("download"), "Download all"], address("api/scenarios/file")))
    if len(saved) >= _SEARCH_FROM:
        search = dbc.Input(id="scenario-search", type="search", size="sm", placeholder="Search")
        tools.insert(0, html.Label([html.Span("Search the scenarios", className="visually-hidden"), search]))
    groups = [
        _group(entry, own)
        for entry in CATALOGUE.values()
        if (own := [scenario for scenario in saved if scenario.analysis == entry.name])
    ]
    return html.Div(
        [
            Store(id="ticked"),
            page_header("Scenarios", tools, "Inputs saved under a name, to open, compare and present."),
            _offer(former) if (former := former_scenarios()) else None,
            html.Div(_choices([]), id="scenario-choices", className="toolbar") if saved else _first_steps(),
            *groups,
            html.P("No scenario has that in its name or note.", className="caption no-match")
            if saved
            else None,
            _bin(deleted) if deleted else None,
        ],
        id="scenarios-page",
        className="stack",
        **{"data-file-limit": LARGEST_FILE_BYTES},
    )


def link_layout(id: str) -> Component:
    """Where a link lands. The browser then opens the scenario, so that fetching a link changes nothing."""
    scenario = current_store().scenarios.get(current_visitor(), id)
    return html.Div([Store(id="scenario-link", data=id), page_header(scenario.name, subtitle="Opening…")])


@blueprint.post("/api/scenarios/<id>/answer")
def show_answer(id: str) -> Response:
    try:
        scenario = current_store().scenarios.get(current_visitor(), id)
        report = result_of(CATALOGUE[scenario.analysis], scenario.inputs).report()
    except InputError as error:
        return reply(content=[html.Strong("No answer yet. "), error.problem])
    return reply(content=[report.answer, " ", badge(report.category)])


def register(app: Dash) -> None:
    @app.callback(Output("scenario-choices", "children"), Input("ticked", "data"), prevent_initial_call=True)
    def offer_choices(ids: list[str] | None) -> list[Any]:
        saved = {scenario.id: scenario for scenario in current_store().scenarios.list(current_visitor())}
        return _choices([saved[id] for id in ids or () if id in saved])

    # With no output, Dash would not run this when the page appears.
    app.clientside_callback(
        ClientsideFunction("fleetrisk", "followScenarioLink"),
        Output("scenario-link", "clear_data"),
        Input("scenario-link", "data"),
    )


def _choices(ticked: Sequence[Summary]) -> list[Any]:
    """What can be done with the ticked scenarios, and why anything cannot."""
    ids, count = ",".join(scenario.id for scenario in ticked), len(ticked)
    mixed = len({scenario.analysis for scenario in ticked}) > 1
    comparable = 2 <= count <= MOST_COMPARED and not mixed
    if comparable:
        hint = f"{count} ticked. Differences are measured from the first, “{shortened(ticked[0].name)}”."
    elif count > MOST_CHOSEN:
        hint = f"{count} ticked. A presentation takes up to {MOST_CHOSEN}."
    elif count > 1:
        hint = f"{count} ticked. A comparison or an export takes up to {MOST_COMPARED} of one analysis."
    elif count:
        hint = "1 ticked. Tick another of the same analysis to compare."
    else:
        hint = f"Tick 2 to {MOST_COMPARED} scenarios of one analysis to compare them, or any to present."

    def unavailable(*label: Any, style: str = BUTTON) -> Component:
        return html.Button(list(label), className=style, disabled=True)

    compare, download = [icon("layout-three-columns"), "Compare"], [icon("download"), "Download"]
    return [
        page_link(compare, address("compare", ids=ids), PRIMARY_BUTTON)
        if comparable
        else unavailable(*compare),
        present_link(ids=ids)
        if 1 <= count <= MOST_CHOSEN
        else unavailable(icon("arrows-fullscreen"), "Present"),
        export_menu(ids=ids)
        if comparable or count == 1
        else unavailable("Export", style=f"{BUTTON} dropdown-toggle"),
        download_link(download, address("api/scenarios/file", ids=ids)) if count else unavailable(*download),
        html.Span(hint, className="caption", role="status"),
    ]


def _group(entry: Entry, scenarios: Sequence[Summary]) -> Component:
    title = html.H2([icon(entry.icon), entry.title], className="block-title")
    return html.Section(
        [title, Fixed(content=html.Ul([_row(each) for each in scenarios]))], className="block scenario-group"
    )


def _row(scenario: Summary) -> Component:
    def tool(symbol: str, title: str, command: str, **arguments: str) -> Component:
        style = f"scenario-tool bi bi-{symbol}"
        return command_button(
            None, command, style, title=f"{title}: {scenario.name}", id=scenario.id, **arguments
        )

    tick = {"aria-checked": "false", "aria-label": scenario.name, "data-id": scenario.id}
    link = page_link(scenario.name, address(f"scenarios/{scenario.id}"), title="Open")
    answer = Fetched(
        source=f"scenarios/{scenario.id}", action="answer", className="scenario-answer", children="…"
    )
    return html.Li(
        [
            html.Button(type="button", role="checkbox", className="scenario-tick", **tick),
            _name_and_note(link, scenario, answer),
            _when(scenario.saved),
            tool("pencil", "Rename or edit the note", "describeScenario"),
            tool("copy", "Duplicate", "changeScenario", action="duplicate"),
            tool("link-45deg", "Copy the link", "copyScenarioLink"),
            tool("trash3", "Delete", "changeScenario", action="delete"),
        ],
        className="scenario",
    )


def _name_and_note(name: Any, scenario: Summary, answer: Component | None = None) -> Component:
    note = html.P(scenario.note, className="caption", title=scenario.note) if scenario.note else None
    return html.Div([name, answer, note], className="scenario-text")


def _when(seconds: float) -> Component:
    moment = datetime.fromtimestamp(seconds, UTC)
    return html.Span(f"Saved {age(seconds)}", className="caption", title=f"{moment:%Y-%m-%d %H:%M} UTC")


def _offer(former: Sequence[Summary]) -> Component:
    names = named(scenario.name for scenario in former)
    buttons = [
        command_button("Share with the team", "handOverScenarios", PRIMARY_BUTTON),
        download_link([icon("download"), "Download"], address("api/scenarios/file", former="1")),
    ]
    body = [
        html.Strong("Saved in this browser before the team had a password", className="note-title"),
        html.Div(f"{names}. Nobody else can see them yet."),
        html.Div(buttons, className="toolbar"),
    ]
    return html.Div([icon("info-circle"), html.Div(body)], className="note info", id="former-scenarios")


def _bin(deleted: Sequence[Summary]) -> Component:
    rows = [
        html.Li(
            [
                _name_and_note(scenario.name, scenario),
                html.Span(CATALOGUE[scenario.analysis].title, className="caption"),
                command_button("Restore", "changeScenario", id=scenario.id, action="undo"),
            ],
            className="scenario",
        )
        for scenario in deleted
    ]
    footer = [
        command_button("Delete these for good", "purgeScenarios", ids=[scenario.id for scenario in deleted]),
        html.Span(f"Each can be restored for {BIN_DAYS} days.", className="caption"),
    ]
    body = [html.Ul(rows), html.Div(footer, className="toolbar")]
    return fold(f"Recently deleted ({len(deleted)})", body, style="block scenario-bin")


def _first_steps() -> Component:
    links = [
        page_link([icon(entry.icon), entry.title], address(entry.name), BUTTON)
        for entry in CATALOGUE.values()
    ]
    return html.Div(
        [
            html.H2("Nothing is saved yet", className="block-title"),
            html.P(
                "Open an analysis and press Save. Change an input and save again under another name. "
                "Then come back here to compare the two, or to present them in a meeting."
            ),
            html.Div(links, className="toolbar"),
        ],
        className="block stack",
    )
