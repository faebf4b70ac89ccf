"""The findings of the fleet's briefing, each with its money."""

from __future__ import annotations

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from dashboard.exports import Subject
from dashboard.report import Finding
from dashboard.widgets.basics import address, badge, icon, page_link


def findings_list(found: Sequence[tuple[Subject, Finding]], *, linked: bool) -> Component:
    return html.Ol([html.Li(_finding(*each, linked=linked)) for each in found], className="findings")


def _finding(subject: Subject, finding: Finding, *, linked: bool) -> Component:
    entry, worth = subject.entry, finding.worth
    money = [icon(entry.icon)]
    if worth is not None and worth.value is not None:
        money = [html.Span(finding.worth_label), html.Strong(worth.shown), html.Span(worth.shown_unit)]
    words = [
        html.Div([html.Strong(entry.title), f" · {subject.name}"], className="finding-source"),
        html.P([finding.text, badge(finding.category)]),
    ]
    parts = [html.Div(money, className="finding-worth"), html.Div(words, className="finding-words")]
    if not linked:
        return html.Div(parts, className="finding")
    href = address(entry.name, tab=finding.tab) if finding.tab else address(entry.name)
    return page_link([*parts, icon("chevron-right")], href, "finding")
