"""Notes, warnings and faults."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from core import InputError
from dashboard.report import METHOD, Note
from dashboard.report.formatting import counted
from dashboard.widgets.basics import command_button, fold, footnote, icon

WARNINGS_SHOWN = 2


def note(block: Note, *, hinted: bool = False) -> Component:
    title = html.Strong(block.title, className="note-title") if block.title else None
    symbol = {"plain": None, "info": icon("info-circle"), "warning": icon("exclamation-circle")}[block.tone]
    words = footnote(block.text, block.hint if hinted else "")
    return html.Div(
        [symbol, html.Div([title, *words])], className=f"note {block.tone}{' titled' * bool(title)}"
    )


def bullets(lines: Sequence[str]) -> Component:
    return html.Ul([html.Li(line) for line in lines])


def warning_line(warning: str, remedy: Component | None = None) -> Component:
    return html.Div([icon("exclamation-circle"), html.P(str(warning)), remedy], className="warning-line")


def warnings_panel(lines: Sequence[Component]) -> Component | None:
    """The first warnings. The Method tab has the rest."""
    if not lines:
        return None
    head = [html.H2("Before you decide", className="block-title")]
    if rest := len(lines[WARNINGS_SHOWN:]):
        head.append(command_button(f"{rest} more under Method", "openTab", "quiet-link", tab=METHOD))
    return html.Div(
        [html.Div(head, className="block-head"), *lines[:WARNINGS_SHOWN]], className="block warnings"
    )


def fault_panel(
    error: InputError, title: str, remedies: Sequence[Any] = (), *, alarming: bool = True
) -> Component:
    text = re.sub("^setting ", "Setting ", str(error))  # a file's name keeps its case
    body = [html.Strong(title, className="note-title"), html.Div(text)]
    if error.others:
        body.append(
            fold(counted(len(error.others), "more problem"), bullets([str(other) for other in error.others]))
        )
    if remedies:
        body.append(html.Div(list(remedies), className="toolbar"))
    symbol, style = ("x-circle", "note fault") if alarming else ("pencil-square", "note fault calm")
    return html.Div([icon(symbol), html.Div(body)], className=style, role="alert")
