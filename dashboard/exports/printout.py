"""The HTML export: one file with no script and no link to anything, laid out for the screen and for A4."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from html import escape
from importlib import resources
from typing import Any

from core import Category
from dashboard.charts import theme
from dashboard.charts.diagrams import diagram_pages
from dashboard.charts.drawing import draw_chart, lane_pages, levelling_drops
from dashboard.charts.frame import Frame
from dashboard.charts.scene import Scene
from dashboard.exports.document import Document, column_groups, holds_numbers, side_by_side
from dashboard.exports.svg import svg
from dashboard.report import (
    Block,
    Chart,
    Columns,
    Diagram,
    Field,
    Fold,
    KeyFigure,
    KeyFigures,
    Note,
    ResultTable,
)

_WIDTH = 880
_DIAGRAM_ZOOM = 0.88  # slightly smaller type spares much wrapping
_DIAGRAM_ROOM = _WIDTH / _DIAGRAM_ZOOM, 1100 / _DIAGRAM_ZOOM
_LANES_PER_PAGE = 50
_PAGES_PER_CHART = 40
_MOST_RESULT_ROWS = 300
_MOST_INPUT_ROWS = 2000
_TABLE_TYPE_SIZE, _WIDE_TABLE_TYPE_SIZE = 13, 10.5  # as in the style sheet
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def write(document: Document) -> bytes:
    sections = [
        *((part.title, "".join(_blocks(part.blocks, _MOST_RESULT_ROWS))) for part in document.parts),
        ("Inputs", _paragraphs(document.provenance) + "".join(_blocks(document.inputs, _MOST_INPUT_ROWS))),
        ("Assumptions", _bullets(document.assumptions)),
    ]
    sections = [(title, body) for title, body in sections if body]
    links = (f'<a href="#part-{index}">{escape(title)}</a>' for index, (title, _) in enumerate(sections))
    page = [
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        f'<link rel="icon" href="data:,"><title>{escape(document.title)}</title><style>{_style()}</style>',
        "</head><body><main>",
        *_opening(document),
        f'<nav aria-label="Contents">{"".join(links)}</nav>',
        *(
            f'<section id="part-{index}"><h2>{escape(title)}</h2>{body}</section>'
            for index, (title, body) in enumerate(sections)
        ),
        "</main></body></html>",
    ]
    return "\n".join(page).encode("utf-8", "replace")


def _style() -> str:
    values = {"font": theme.FONT, "ink": theme.INK, "muted": theme.MUTED, "faint": theme.FAINT}
    values |= {"grid": theme.GRID, "accent": theme.ACCENT, "wash": theme.WASH}
    badges = (
        f".{category} {{ color: {theme.text_paint(category)}; background: {theme.badge_fill(category)}; }}"
        for category in Category
    )
    root = "".join(f"--{name}: {value};" for name, value in values.items())
    sheet = resources.files(__package__).joinpath("printout.css").read_text("utf-8")
    return f":root {{ {root} }}\n{' '.join(badges)}\n{sheet}"


def _opening(document: Document) -> Iterator[str]:
    yield f'<p class="kicker">{escape(document.title)}</p><h1>{escape(document.entry.question)}</h1>'
    yield f'<p class="quiet">{escape(" ".join([document.made + ".", *document.provenance]))}</p>'
    yield _paragraphs(document.notes)
    for name, text, category in document.answers:
        lead = f"<strong>{escape(name)}</strong>" if document.is_comparison else ""
        yield f'<p class="answer{" several" if lead else ""}">{lead}{escape(text)} {_badge(category)}</p>'
    yield from _blocks([document.figures, *document.main], _MOST_RESULT_ROWS)
    yield "<h2>Warnings</h2>" + (_bullets(document.warnings) or "<p>There are none for these inputs.</p>")


def _blocks(blocks: Sequence[Block], most_rows: int) -> Iterator[str]:
    for block in blocks:
        if pair := side_by_side(block):
            yield _pair(pair)
        elif isinstance(block, Columns):
            yield from _blocks([*block.left, *block.right], most_rows)
        elif isinstance(block, Fold):
            yield "" if getattr(block.blocks[0], "title", "") else _heading(block.title)
            yield from _blocks(block.blocks, most_rows)
        elif isinstance(block, Chart):
            yield from (_chart(page, _WIDTH) for page in lane_pages(block, _LANES_PER_PAGE, _PAGES_PER_CHART))
        elif isinstance(block, Diagram):
            for title, scene, scale in diagram_pages(block, *_DIAGRAM_ROOM, _PAGES_PER_CHART):
                yield _figure(title, block.caption, scene, min(scale * _DIAGRAM_ZOOM, 1))
        elif isinstance(block, ResultTable):
            yield _table(block, most_rows)
        elif isinstance(block, KeyFigures):
            yield f'<div class="figures">{"".join(map(_key_figure, block.figures))}</div>'
        elif isinstance(block, Note):
            title = f"<strong>{escape(block.title)}</strong><br>" if block.title else ""
            yield f'<p class="note remark {block.tone}">{title}{escape(block.text)}</p>'


def _pair(charts: Sequence[Chart]) -> str:
    width = _WIDTH / 2 - 10
    height = max(Frame(chart, theme.TYPE_SIZE, width).height for chart in charts)
    drops = levelling_drops(charts, theme.TYPE_SIZE, width)
    level = (replace(chart, height=round(height - drop)) for chart, drop in zip(charts, drops, strict=True))
    return f'<div class="pair">{"".join(_chart(chart, width) for chart in level)}</div>'


def _chart(chart: Chart, width: float) -> str:
    return _figure(chart.title, chart.caption, draw_chart(Frame(chart, theme.TYPE_SIZE, width)), 1)


def _figure(title: str, caption: str, scene: Scene, scale: float) -> str:
    words = f'<h3>{escape(title)}</h3><p class="caption">{escape(caption)}</p>'
    return f"<figure>{words}{svg(scene, title, scale)}</figure>"


def _table(table: ResultTable, most_rows: int) -> str:
    """Columns that do not fit across a page continue below, after the first column again."""
    rows = table.rows[:most_rows]
    numeric = holds_numbers(table)
    parts = [
        _heading(table.title),
        f'<p class="caption">{escape(table.caption)}</p>' if table.caption else "",
    ]
    is_wide = len(column_groups(table, _WIDTH / _TABLE_TYPE_SIZE * 0.85)) > 1
    for shown in column_groups(table, _WIDTH / _WIDE_TABLE_TYPE_SIZE) if rows else ():
        head = "".join(
            f'<th scope="col" class="{"number" * numeric[at]}">{escape(table.fields[at].title)}</th>'
            for at in shown
        )
        body = "".join(
            f"<tr>{''.join(_cell(table.fields[at], row[at], numeric[at]) for at in shown)}</tr>"
            for row in rows
        )
        parts.append(
            f'<div class="scroll"><table class="{"wide" * is_wide}">'
            f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
        )
    if len(rows) < len(table.rows):
        parts.append(
            f'<p class="quiet">The first {len(rows):,} of {len(table.rows):,} rows. The workbook has all.</p>'
        )
    if not rows:
        parts.append('<p class="quiet">None.</p>')
    return f'<div class="{"short" * (len(rows) <= 12)}">{"".join(parts)}</div>'


def _cell(field: Field, cell: Any, numeric: bool) -> str:
    if isinstance(cell, Category):
        return f"<td>{_badge(cell)}</td>"
    text = field.text(cell)
    kind = "long" if len(text) > 30 else "number" if numeric else ""
    return f'<td class="{kind}">{escape(text)}</td>' if kind else f"<td>{escape(text)}</td>"


def _key_figure(figure: KeyFigure) -> str:
    value = f'<p class="value">{escape(figure.text)} <small>{escape(figure.unit)}</small></p>'
    label, detail = (f'<p class="quiet">{escape(text)}</p>' for text in (figure.label, figure.detail))
    return f"<div>{label}{value}{_badge(figure.category)}{detail}</div>"


def _badge(category: Category | None) -> str:
    return f'<span class="badge {category}">{theme.badge_text(category)}</span>' if category else ""


def _heading(title: str) -> str:
    return f"<h3>{escape(title)}</h3>" if title else ""


def _paragraphs(texts: Iterable[str]) -> str:
    return "".join(f'<p class="remark">{escape(text)}</p>' for text in texts)


def _bullets(texts: Sequence[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(text)}</li>' for text in texts)}</ul>" if texts else ""
