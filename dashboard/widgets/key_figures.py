"""The row of key figures."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from dash import html
from dash.development.base_component import Component

from core import Category
from dashboard.report import KeyFigure
from dashboard.widgets.basics import badge, help_button, icon


@dataclass(frozen=True)
class Change:
    """How a figure differs from its baseline."""

    text: str
    was: str
    moved: bool = True
    rose: bool | None = None
    better: bool | None = None


def key_figures(figures: Sequence[KeyFigure], changes: Mapping[str, Change] | None = None) -> Component:
    cards = [_key_figure(figure, (changes or {}).get(figure.key)) for figure in figures]
    return html.Div(cards, className="key-figures")


def _key_figure(figure: KeyFigure, change: Change | None) -> Component:
    amount = [
        html.Span(
            figure.text, className="key-figure-value words" if len(figure.text) > 14 else "key-figure-value"
        ),
        " ",
        html.Span(figure.unit, className="key-figure-unit"),
    ]
    return html.Div(
        [
            html.Div(
                [figure.label, help_button(figure.help) if figure.help else None],
                className="key-figure-label",
            ),
            html.Div(amount, className="key-figure-amount"),
            _change(change) if change else None,
            html.Div([badge(figure.category), figure.detail], className="key-figure-detail"),
        ],
        className="key-figure",
        **{"data-figure": figure.key},
    )


def _change(change: Change) -> Component:
    arrow = None if change.rose is None else icon("arrow-up" if change.rose else "arrow-down")
    verdict = {None: "", True: "better", False: "worse"}[change.better]
    return html.Div(
        [arrow, html.Span(f"{change.text}, {verdict}" if verdict else change.text)],
        className=f"change {verdict or ('moved' if change.moved else 'still')}",
        title=f"The baseline has {change.was}.",
    )


def answers(named: Sequence[tuple[str, str, Category | None]]) -> Component:
    """The answers of several scenarios, side by side."""
    cards = [html.Div([html.H2(name), html.P(answer), badge(category)]) for name, answer, category in named]
    return html.Div(cards, className="answers")
