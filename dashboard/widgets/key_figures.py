"""The row of key figures."""

from __future__ import annotations

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from core import Category
from dashboard.report import KeyFigure
from dashboard.widgets.basics import badge, icon


def key_figures(figures: Sequence[KeyFigure]) -> Component:
    return html.Div([_key_figure(figure) for figure in figures], className="key-figures")


def _key_figure(figure: KeyFigure) -> Component:
    attributes = {"data-help": figure.help, "aria-label": figure.help}
    hint = (
        html.Button(icon("question-circle"), type="button", className="help", **attributes)
        if figure.help
        else None
    )
    return html.Div(
        [
            html.Div([figure.label, hint], className="key-figure-label"),
            html.Div(
                [
                    html.Span(figure.text, className="key-figure-value"),
                    " ",
                    html.Span(figure.unit, className="key-figure-unit"),
                ]
            ),
            html.Div([badge(figure.category), figure.detail], className="key-figure-detail"),
        ],
        className="key-figure",
    )


def answers(named: Sequence[tuple[str, str, Category | None]]) -> Component:
    """The answers of several scenarios, side by side."""
    cards = [html.Div([html.H2(name), html.P(answer), badge(category)]) for name, answer, category in named]
    return html.Div(cards, className="answers")
