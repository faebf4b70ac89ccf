"""Notes, warnings and faults."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from core import InputError
from dashboard.report import Note
from dashboard.report.formatting import counted
from dashboard.widgets.basics import fold, icon

_WARNINGS_SHOWN = 3


def note(block: Note) -> Component:
    title = html.Strong(block.title, className="note-title") if block.title else None
    symbol = {"plain": None, "info": icon("info-circle"), "warning": icon("exclamation-circle")}[block.tone]
    return html.Div([symbol, html.Div([title, block.text])], className=f"note {block.tone}")


def bullets(lines: Sequence[str]) -> Component:
    return html.Ul([html.Li(line) for line in lines])


def warnings_panel(warnings: Sequence[str]) -> Component | None:
    if not warnings:
        return None
    rest = warnings[_WARNINGS_SHOWN:]
    body = [html.Strong("Before you decide", className="note-title"), bullets(warnings[:_WARNINGS_SHOWN])]
    if rest:
        body.append(fold(counted(len(rest), "more warning"), bullets(rest)))
    return html.Div([icon("exclamation-circle"), html.Div(body)], className="note warning warnings")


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
