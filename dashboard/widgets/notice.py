"""The short message that says what just happened, with a way to undo it."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from dashboard.report import Field, ResultTable
from dashboard.report.formatting import counted
from dashboard.widgets.basics import command_button, fold, icon
from dashboard.widgets.result_table import result_table


def notice(message: Mapping[str, Any]) -> Component:
    """``message`` has ``text``, and may have ``fault``, ``notes``, ``skipped``,
    ``undo`` (an analysis) and the ``revision`` to return to.
    """
    body: list[Any] = [html.Div(message["text"])]
    body += [html.Div(line, className="caption") for line in message.get("notes", ())]
    if skipped := message.get("skipped"):
        rows = [(f"{row['sheet']} {row['row']}".strip(), row["reason"], row["text"]) for row in skipped]
        table = ResultTable("skipped", "Skipped rows", [Field("Row"), Field("Why"), Field("Content")], rows)
        body.append(fold(f"{counted(message['skipped_count'], 'row')} skipped", result_table(table)))
    return html.Div(
        [
            html.Div(body, className="notice-body"),
            command_button("Undo", "undo", analysis=message["undo"], revision=message.get("revision"))
            if message.get("undo")
            else None,
            command_button(icon("x-lg"), "dismissNotice", "plain-button", title="Dismiss"),
        ],
        className="notice fault" if message.get("fault") else "notice",
    )
