"""A result table, sortable and paged in the browser."""

from __future__ import annotations

import math
from numbers import Real
from typing import Any

from dash import html
from dash.development.base_component import Component

from core import Category
from dashboard.report import Field, ResultTable
from dashboard.report.formatting import number
from dashboard.widgets.basics import download_link, footnote, icon
from dashboard.widgets.native import PagedTable

_MOST_CELLS = 20_000


def result_table(table: ResultTable, download: str = "", *, pickable: bool = False) -> Component:
    rows = table.rows[: _MOST_CELLS // max(1, len(table.fields))]
    caption = table.caption
    if len(rows) < len(table.rows):
        caption += (
            f" The first {number(len(rows))} of {number(len(table.rows))} rows; the download has them all."
        )
    links = [
        download_link([icon("download"), "Excel"], f"{download}&kind=xlsx", "quiet-link"),
        download_link("CSV", f"{download}&kind=csv", "quiet-link"),
    ]
    link = html.Div(links, className="table-downloads") if download and len(rows) else None
    words = footnote(caption, table.hint if pickable else "")
    return html.Div(
        [
            html.Div([html.H2(table.title, className="block-title"), link], className="block-head"),
            PagedTable(
                title=table.title,
                headers=[field.title for field in table.fields],
                rows=[
                    [_cell(field, cell) for field, cell in zip(table.fields, row, strict=True)]
                    for row in rows
                ],
                pick=table.pick if pickable else "",
                picks=list(table.picks[: len(rows)]),
                picked=table.picked,
            ),
            html.P(words, className="caption") if words else None,
        ],
        className="block",
        **{"data-table": table.key},
    )


def _cell(field: Field, cell: Any) -> Any:
    """Text; or [text, value to sort by]; or [text, rank, category]."""
    if isinstance(cell, Category):
        return [cell.capitalize(), cell.rank, cell.value]
    if cell is None or isinstance(cell, Real):
        value = math.nan if cell is None else float(cell)
        return [field.text(cell), None if math.isnan(value) else max(-1e308, min(1e308, value))]
    return field.text(cell)
