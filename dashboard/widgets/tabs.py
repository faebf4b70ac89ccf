"""A row of tabs. Only the open tab's content is ever computed."""

from __future__ import annotations

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component


def tab_list(tabs: Sequence[tuple[str, str]], store: str, selected: str) -> Component | None:
    """``tabs`` are (key, title). Choosing one puts its key in the dcc.Store with the id ``store``."""
    buttons = [
        html.Button(
            title,
            type="button",
            role="tab",
            **{"data-tab": key, "aria-selected": str(key == selected).lower()},
        )
        for key, title in tabs
    ]
    return html.Div(buttons, role="tablist", className="tabs", **{"data-store": store}) if buttons else None
