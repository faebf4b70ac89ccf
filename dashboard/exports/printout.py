"""The HTML export: one file with no script and no link to anything, laid out for the screen and for A4."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

from core import Category
from dashboard.charts import theme
from dashboard.charts.diagrams import diagram_pages
from dashboard.charts.drawing import draw_chart, lane_pages, levelling_drops
from dashboard.charts.frame import Frame
from dashboard.exports.document import Document, column_groups, holds_numbers, side_by_side
from dashboard.exports.svg import svg
from dashboard.report import Block, Chart, Columns, Diagram, Fold, KeyFigures, Note, ResultTable

_WIDTH = 880
_DIAGRAM_ZOOM = 0.88  # slightly smaller type spares much wrapping
_DIAGRAM_ROOM = _WIDTH / _DIAGRAM_ZOOM, 1100 / _DIAGRAM_ZOOM
_LANES_PER_PAGE = 50
_PAGES_PER_CHART = 40
_MOST_RESULT_ROWS = 300
_MOST_INPUT_ROWS = 2000
_TABLE_TYPE_SIZE, _WIDE_TABLE_TYPE_SIZE = 13, 10.5  # as in the style sheet

Piece = tuple[str, object]  # a macro of the template, and its argument


@dataclass(frozen=True)
class _Figure:
    title: str
    caption: str
    drawing: Markup


@dataclass(frozen=True)
class _Table:
    """Columns that do not fit across a page continue below, after the first column again."""

    table: ResultTable
    most_rows: int
    groups: list[list[int]]
    numeric: list[bool]
    is_wide: bool


def write(document: Document) -> bytes:
    sources: list[Block] = [*map(Note, document.provenance), *document.inputs]
    sections = [(part.title, list(_pieces(part.blocks, _MOST_RESULT_ROWS))) for part in document.parts]
    sections.append(("Inputs", list(_pieces(sources, _MOST_INPUT_ROWS))))
    sections.append(("Assumptions", [("bullets", document.assumptions)] if document.assumptions else []))
    page = _template().render(
        document=document,
        opening=_pieces([document.figures, *document.main], _MOST_RESULT_ROWS),
        sections=[section for section in sections if section[1]],
    )
    return page.encode("utf-8", "replace")


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("dashboard.exports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"theme": theme, "categories": list(Category)}
    environment.tests["category"] = lambda cell: isinstance(cell, Category)
    return environment.get_template("printout.html")


def _pieces(blocks: Sequence[Block], most_rows: int) -> Iterator[Piece]:
    for block in blocks:
        if pair := side_by_side(block):
            yield "pair", _pair(pair)
        elif isinstance(block, Columns):
            yield from _pieces([*block.left, *block.right], most_rows)
        elif isinstance(block, Fold):
            yield from [] if getattr(block.blocks[0], "title", "") else [("heading", block.title)]
            yield from _pieces(block.blocks, most_rows)
        elif isinstance(block, Chart):
            for page in lane_pages(block, _LANES_PER_PAGE, _PAGES_PER_CHART):
                yield "figure", _chart(page, _WIDTH)
        elif isinstance(block, Diagram):
            for title, scene, scale in diagram_pages(block, *_DIAGRAM_ROOM, _PAGES_PER_CHART):
                drawing = svg(scene, title, min(scale * _DIAGRAM_ZOOM, 1))
                yield "figure", _Figure(title, block.caption, Markup(drawing))
        elif isinstance(block, ResultTable):
            is_wide = len(column_groups(block, _WIDTH / _TABLE_TYPE_SIZE * 0.85)) > 1
            groups = column_groups(block, _WIDTH / _WIDE_TABLE_TYPE_SIZE)
            yield "table", _Table(block, most_rows, groups, holds_numbers(block), is_wide)
        elif isinstance(block, KeyFigures):
            yield "key_figures", block.figures
        elif isinstance(block, Note):
            yield "note", block


def _pair(charts: Sequence[Chart]) -> list[_Figure]:
    width = _WIDTH / 2 - 10
    height = max(Frame(chart, theme.TYPE_SIZE, width).height for chart in charts)
    drops = levelling_drops(charts, theme.TYPE_SIZE, width)
    return [
        _chart(replace(chart, height=round(height - drop)), width)
        for chart, drop in zip(charts, drops, strict=True)
    ]


def _chart(chart: Chart, width: float) -> _Figure:
    scene = draw_chart(Frame(chart, theme.TYPE_SIZE, width))
    return _Figure(chart.title, chart.caption, Markup(svg(scene, chart.title)))
