"""Icons, badges, buttons and links."""

from __future__ import annotations

import json
import time
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any
from urllib.parse import urlencode

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from core import Category
from dashboard.access import url_prefix
from dashboard.report.formatting import counted

BUTTON = "btn btn-sm btn-outline-secondary"
PRIMARY_BUTTON = "btn btn-sm btn-primary"

CATEGORY_ICONS = {
    Category.ACCEPTABLE: "check-circle-fill",
    Category.TOLERABLE: "exclamation-triangle-fill",
    Category.UNACCEPTABLE: "x-octagon-fill",
}


def address(path: str = "", **query: str) -> str:
    """An address inside the app, under its URL prefix."""
    return url_prefix() + path + (f"?{urlencode(query)}" if query else "")


def age(seconds: float) -> str:
    """How long ago a moment was, since the server does not know the reader's time zone."""
    moment, passed = datetime.fromtimestamp(seconds, UTC), time.time() - seconds
    if passed >= 30 * 86400:
        return f"{moment.day} {moment:%b %Y}"
    for unit, length in (("day", 86400), ("hour", 3600), ("minute", 60)):
        if passed >= length:
            return f"{counted(passed // length, unit)} ago"
    return "just now"


def icon(name: str) -> Component:
    return html.I(className=f"bi bi-{name}", **{"aria-hidden": "true"})


def badge(category: Category | None) -> Component | None:
    if category is None:
        return None
    return html.Span(
        [icon(CATEGORY_ICONS[category]), category.capitalize()], className=f"category {category}"
    )


def command_button(
    label: Any, command: str, style: str = BUTTON, *, title: str = "", **arguments: Any
) -> Component:
    """A button that runs one of the commands registered in the browser with ``FleetRisk.commands``."""
    attributes = {"data-command": command, "data-arguments": json.dumps(arguments)}
    if title:
        attributes |= {"title": title, "aria-label": title}
    return html.Button(label, type="button", className=style, **attributes)


def help_button(words: str) -> Component:
    attributes = {"data-help": words, "aria-label": "Help", "aria-description": words}
    return html.Button(icon("question-circle"), type="button", className="help", **attributes)


def page_link(label: Any, href: str, style: str | None = None, **attributes: Any) -> Component:
    """A link inside the app, followed without loading the app again."""
    return html.A(label, href=href, className=style, **{"data-page": "true", **attributes})


def download_link(label: Any, href: str, style: str = BUTTON) -> Component:
    """A download that waits for pending edits, and shows its progress and its errors."""
    return html.A(label, href=href, className=style, **{"data-download": "true"})


def menu(label: Any, items: Sequence[Any]) -> Component:
    return dbc.DropdownMenu(list(items), label=label, size="sm", color="light", align_end=True)


def export_menu(**query: str) -> Component:
    kinds = (
        ("html", "file-earmark-text", "Report (HTML, prints to PDF)"),
        ("xlsx", "file-earmark-spreadsheet", "Workbook (Excel)"),
    )
    others = [_export(symbol, text, kind, **query) for kind, symbol, text in kinds]
    return menu("Export", [*slide_downloads(**query), *others])


def slide_downloads(**query: str) -> list[Component]:
    return [
        _export("easel", "Slides (PowerPoint)", "pptx", **query),
        _export("easel-fill", "Slides with appendix", "pptx", appendix="1", **query),
    ]


def _export(symbol: str, text: str, kind: str, **query: str) -> Component:
    return download_link([icon(symbol), text], address(f"export/{kind}", **query), "dropdown-item")


def present_link(**query: str) -> Component:
    return page_link(
        [icon("arrows-fullscreen"), "Present"], address("present", **query), f"{BUTTON} starts-show"
    )


def footnote(caption: str, hint: str) -> list[Any]:
    """How to read a block, and what can be clicked in it."""
    clickable = html.Span([icon("hand-index"), " ", hint], className="hint") if hint else None
    return [part for part in (caption, caption and hint and " ", clickable) if part]


def fold(title: Any, children: Any, *, opened: bool = False, style: str = "") -> Component:
    return html.Details(
        [html.Summary(title), html.Div(children, className="fold-body")],
        open=opened,
        className=f"fold {style}",
    )


def page_header(title: str, tools: Sequence[Any] = (), subtitle: Any = None) -> Component:
    return html.Header(
        [
            html.Div([html.H1(title), html.Div(subtitle, className="page-subtitle")], className="page-title"),
            html.Div(list(tools), className="page-tools"),
        ],
        className="page-header",
    )
