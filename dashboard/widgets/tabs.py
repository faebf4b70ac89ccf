"""A row of tabs. The browser marks the open one, and only its content is ever computed."""

from __future__ import annotations

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component


def tab_list(titles: Mapping[str, str]) -> Component:
    buttons = [
        html.Button(title, type="button", role="tab", **{"data-tab": key, "aria-controls": "tab-content"})
        for key, title in titles.items()
    ]
    return html.Div(buttons, role="tablist", className="tabs")
