"""What surrounds every page: the side navigation, the banners and the choice of page by address."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any
from urllib.parse import parse_qsl

import dash_bootstrap_components as dbc
from dash import ClientsideFunction, Dash, Input, Output, html, remount
from dash.development.base_component import Component

from core import InputError
from dashboard.access import current_mode, url_prefix
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.pages import analysis, compare, present, scenarios, start
from dashboard.pages.start import MAIN_QUESTIONS, RECORDS
from dashboard.tables import MAX_UPLOAD_BYTES
from dashboard.widgets.basics import address, command_button, icon, page_header, page_link
from dashboard.widgets.native import Fixed, Store
from dashboard.widgets.notes import fault_panel
from dashboard.widgets.notice import notice
from dashboard.widgets.save_dialog import save_dialog
from dashboard.widgets.upload_dialog import upload_dialog

_WORKSPACE = {
    "local": "Your data stays on this computer.",
    "team": "Saved scenarios are shared with your team.",
    "private": "Your work is tied to this browser.",
}


def layout() -> Component:
    mode = current_mode()
    private = (
        "This is a private workspace for this browser alone. Clearing its cookies loses the way in: "
        "download the scenarios that you want to keep."
    )
    return html.Div(
        [
            Store(id="address"),
            Store(id="reopened"),
            Store(id="notice-message"),
            command_button("Skip to the page", "scrollTo", "skip-link", target="#page"),
            Fixed(content=_navigation(mode)),
            html.Main(
                [
                    html.Div([icon("incognito"), private], className="banner") if mode == "private" else None,
                    html.Div(id="page", tabIndex="-1"),
                ]
            ),
            html.Div(id="notice", role="status"),
            save_dialog(),
            Store(id="upload-refused"),
            dbc.Modal(
                id="upload-dialog",
                size="lg",
                scrollable=True,
                backdrop="static",
                keyboard=False,
                fade=False,
                labelledby="upload-dialog-title",
            ),
        ],
        className="shell",
        **{"data-upload-limit": MAX_UPLOAD_BYTES},
    )


def _navigation(mode: str) -> Component:
    def link(symbol: str, title: str, path: str, **query: str) -> Component:
        return page_link([icon(symbol), html.Span(title)], address(path, **query), "side-link")

    def entries(name: str) -> list[Component]:
        entry = CATALOGUE[name]
        calendar = [link("calendar3", "Calendar", name, tab="calendar")] if name == "maintenance" else []
        return [link(entry.icon, entry.title, name), *calendar]

    def group(title: str, names: Sequence[str], *more: Component) -> Component:
        links = [each for name in names for each in entries(name)]
        heading = html.Div(title, className="side-heading", **{"aria-hidden": "true"})
        return html.Div([heading, *links, *more], role="group", **{"aria-label": title})

    logout = html.Form(
        html.Button([icon("box-arrow-left"), html.Span("Log out")], className="side-link plain-button"),
        action=address("logout"),
        method="post",
    )
    rest = [name for name in CATALOGUE if name not in (*RECORDS, *MAIN_QUESTIONS)]
    links = [
        link("house", "Start", ""),
        group("Your records", RECORDS),
        group("Decisions", MAIN_QUESTIONS),
        group("More", rest, link("collection", "Scenarios", "scenarios")),
        html.Div(_WORKSPACE[mode], className="side-note"),
        logout if mode == "team" else None,
    ]
    brand = [
        html.Img(src=address("assets/logo.svg"), alt=""),
        html.Span("FleetRisk"),
        command_button([icon("list"), "Menu"], "toggleMenu", "menu-button plain-button"),
    ]
    return html.Nav(
        [html.Div(brand, className="brand"), html.Div(links, className="side-links")],
        className="side",
        **{"aria-label": "Pages"},
    )


def _page(path: str, query: dict[str, str]) -> Component:
    if path in CATALOGUE:
        return analysis.layout(CATALOGUE[path])
    match path.split("/"):
        case [""]:
            return start.layout()
        case ["scenarios"]:
            return scenarios.layout()
        case ["scenarios", scenario]:
            return scenarios.link_layout(scenario)
        case ["compare"]:
            return compare.layout(query)
        case ["present"]:
            return present.layout(query)
    raise InputError("There is no page at this address.", "Choose one from the menu.")


def register(app: Dash) -> None:
    @app.callback(
        Output("page", "children"),
        Output("page", "className"),
        Input("address", "data"),
    )
    def show_page(place: dict[str, Any]) -> tuple[Component, str]:
        path = f"{place['path']}/".removeprefix(url_prefix()).strip("/")
        try:
            page = _page(path, dict(parse_qsl(place["query"].lstrip("?"))))
        except InputError as error:
            page = html.Div(
                [page_header("This page cannot be shown"), fault_panel(error, "")], className="stack"
            )
        return remount(page), ""  # a fresh page is not out of date

    @app.callback(Output("notice", "children"), Input("notice-message", "data"), prevent_initial_call=True)
    def show_notice(message: dict[str, Any] | None) -> Component | None:
        return remount(Fixed(content=notice(message))) if message else None

    @app.callback(
        Output("upload-dialog", "children"),
        Output("upload-dialog", "is_open"),
        Input("upload-refused", "data"),
        prevent_initial_call=True,
    )
    def ask_about_upload(refused: dict[str, Any] | None) -> tuple[Any, bool]:
        if not refused:
            return None, False
        return upload_dialog(CATALOGUE[refused["analysis"]].load(), refused), True

    app.clientside_callback(
        ClientsideFunction("fleetrisk", "readAddress"), Output("address", "data"), Input("reopened", "data")
    )
