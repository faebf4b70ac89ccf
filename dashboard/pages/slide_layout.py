"""Blocks fitted onto the slides of presentation mode: small ones share a slide, and long ones run on.

A slide is laid out at 1366x768 and scaled to the screen. The sizes here follow ``present.css``.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from dash import html
from dash.development.base_component import Component

from dashboard.charts import CONFIG, diagram_slides, figure
from dashboard.charts.drawing import lane_pages
from dashboard.charts.lettering import text_width, wrapped
from dashboard.exports.document import side_by_side
from dashboard.report import Block, Chart, Columns, Diagram, Fold, KeyFigures, Note, ResultTable, flatten
from dashboard.report.formatting import number
from dashboard.widgets.key_figures import key_figures
from dashboard.widgets.native import Plot
from dashboard.widgets.notes import note
from dashboard.widgets.result_table import result_table

_WIDTH, _HEIGHT, _GAP = 1254, 660, 18
_TITLE_TYPE, _TEXT_TYPE, _TABLE_TYPE, _CAPTION_TYPE = 28, 22, 19, 17
_LINE_HEIGHT = 1.35
_CELL_PADDING = 20, 11
_KEY_FIGURES_HEIGHT = 150
_LEAST_PLOT_HEIGHT = 380
_MOST_LANES, _MOST_SLIDES = 24, 6


@dataclass(frozen=True)
class _Piece:
    least: float  # height
    most: float
    draw: Callable[[float], Component]  # at a height between the two


def fitted(blocks: Sequence[Block]) -> Iterator[list[Component]]:
    """The content of each slide."""
    slide: list[_Piece] = []
    for piece in (piece for block in blocks for piece in _pieces(block)):
        if slide and _spare([*slide, piece]) < 0:
            yield _drawn(slide)
            slide = []
        slide.append(piece)
    if slide:
        yield _drawn(slide)


def _spare(slide: Sequence[_Piece]) -> float:
    return _HEIGHT + _GAP - sum(piece.least + _GAP for piece in slide)


def _drawn(slide: Sequence[_Piece]) -> list[Component]:
    share = min(max(_spare(slide), 0) / (sum(piece.most - piece.least for piece in slide) or 1), 1)
    return [piece.draw(piece.least + share * (piece.most - piece.least)) for piece in slide]


def _fixed(height: float, content: Component) -> _Piece:
    return _Piece(height, height, lambda _: content)


def _pieces(block: Block) -> Iterator[_Piece]:
    if pair := side_by_side(block):
        halves = [_sized_chart(chart, _HEIGHT, (_WIDTH - _GAP) / 2) for chart in pair]
        yield _fixed(_HEIGHT, html.Div(halves, className="pair"))
    elif isinstance(block, Columns | Fold):
        for inner in flatten([block]):
            yield from _pieces(inner)
    elif isinstance(block, Chart):
        yield from map(_chart, lane_pages(block, _MOST_LANES, _MOST_SLIDES))
    elif isinstance(block, Diagram):
        for title, drawn in diagram_slides(block, _WIDTH, _HEIGHT - _words_height(block), _MOST_SLIDES):
            part = replace(block, title=title)
            yield _fixed(drawn["layout"]["height"] + _words_height(part), _plot(part, drawn))
    elif isinstance(block, ResultTable) and block.rows:
        yield from _table(block)
    elif isinstance(block, KeyFigures):
        yield _fixed(_KEY_FIGURES_HEIGHT, key_figures(block.figures))
    elif isinstance(block, Note):
        lines = (_text_height(text, _TEXT_TYPE, _WIDTH - 80) for text in (block.title, block.text))
        yield _fixed(sum(lines) + 22 * (block.tone != "plain"), note(block))


def _text_height(text: str, size: float, width: float = _WIDTH) -> float:
    return (wrapped(text, width, size, most=20).count("\n") + 1) * size * _LINE_HEIGHT if text else 0


def _words_height(block: Chart | Diagram | ResultTable, width: float = _WIDTH) -> float:
    return (
        _text_height(block.title, _TITLE_TYPE, width) + _text_height(block.caption, _CAPTION_TYPE, width) + 8
    )


def _chart(chart: Chart) -> _Piece:
    words = _words_height(chart)
    least, most = words + _LEAST_PLOT_HEIGHT, float(_HEIGHT)
    if chart.y.categories:
        low, high = chart.y.range or (0, len(chart.y.categories))
        least, most = (min(words + 140 + pitch * (high - low), _HEIGHT) for pitch in (32, 110))
    return _Piece(least, most, partial(_sized_chart, chart))


def _sized_chart(chart: Chart, height: float, width: float = _WIDTH) -> Component:
    return _plot(chart, figure(chart, large=True, width=width, height=height - _words_height(chart, width)))


def _plot(chart: Chart | Diagram, drawn: dict[str, Any]) -> Component:
    plot = Plot(figure=drawn, config=CONFIG, pick="", height=drawn["layout"].pop("height"))
    return html.Figure(
        [
            html.H2(chart.title, className="block-title"),
            html.Div(plot, className="plot", role="group", **{"aria-label": f"Chart: {chart.title}"}),
            html.Figcaption(chart.caption) if chart.caption else None,
        ],
        className="block chart",
    )


def _table(table: ResultTable) -> Iterator[_Piece]:
    header, *heights = _row_heights(table)
    frame = _words_height(table) + header
    room = _HEIGHT - frame
    if sum(heights) > room:
        room -= _CAPTION_TYPE * _LINE_HEIGHT  # for the numbers of the rows
        room = min(room, sum(heights) / math.ceil(sum(heights) / max(room, 1)) + max(heights))
    first = 0
    for turn in range(1, _MOST_SLIDES + 1):
        end = first + 1
        while end < len(heights) and sum(heights[first : end + 1]) <= room:
            end += 1
        part = replace(table, rows=table.rows[first:end])
        if len(part.rows) == len(table.rows):
            yield _fixed(frame + sum(heights), result_table(part))
            return
        rows = f"Rows {first + 1} to {end} of {number(len(table.rows))}."
        rest = " The workbook has all." if turn == _MOST_SLIDES and end < len(table.rows) else ""
        yield _fixed(_HEIGHT, result_table(replace(part, caption=f"{rows}{rest} {table.caption}")))
        if (first := end) == len(heights):
            return


def _row_heights(table: ResultTable) -> list[float]:
    """Of the header and each row that can be shown, with the columns sharing the width as a browser's do."""
    texts = [[field.title for field in table.fields]]
    texts += [
        [field.text(cell) for field, cell in zip(table.fields, row, strict=True)]
        for row in table.rows[: 20 * _MOST_SLIDES]
    ]
    columns = list(zip(*texts, strict=True))
    wanted = [max(text_width(text, _TABLE_TYPE) for text in column) + 1 for column in columns]
    least = [
        max((text_width(word, _TABLE_TYPE) for text in column for word in text.split()), default=0) + 1
        for column in columns
    ]
    spare = _WIDTH - _CELL_PADDING[0] * len(columns) - sum(least)
    share = min(max(spare, 0) / (sum(wanted) - sum(least) or 1), 1)
    widths = [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]
    return [
        max(_text_height(text or "–", _TABLE_TYPE, width) for text, width in zip(row, widths, strict=True))
        + _CELL_PADDING[1]
        for row in texts
    ]
