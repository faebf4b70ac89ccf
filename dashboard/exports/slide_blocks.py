"""A report's blocks on slides, each below the last or on a new slide."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from core import Category
from dashboard.charts import theme
from dashboard.charts.diagrams import diagram_pages
from dashboard.charts.drawing import lane_pages, levelling_drops
from dashboard.exports.document import side_by_side
from dashboard.exports.slide_charts import add_chart
from dashboard.exports.slide_shapes import add_run, add_scene, emu
from dashboard.exports.slide_tables import CAPTION_SIZE, add_table
from dashboard.exports.slides import BOTTOM, LEFT, TOP, WIDTH, Slides, cut, height_of, width_of
from dashboard.report import Block, Chart, Columns, Diagram, Fold, KeyFigure, KeyFigures, Note, ResultTable

_CHART_TYPE_SIZE = 16
_DIAGRAM_ZOOM = 1.1
_LANES_PER_SLIDE = 30
_SLIDES_PER_CHART = 8
_CARDS_PER_ROW = 4
_GAP = 16


def add_blocks(
    slides: Slides, blocks: Sequence[Block], slides_per_table: int, slides_per_chart: int = _SLIDES_PER_CHART
) -> None:
    for block in blocks:
        if pair := side_by_side(block):
            _pair(slides, pair)
        elif isinstance(block, Columns):
            add_blocks(slides, [*block.left, *block.right], slides_per_table)
        elif isinstance(block, Fold):
            if not getattr(block.blocks[0], "title", ""):
                slides.make_room(120, block.title)
            add_blocks(slides, block.blocks, slides_per_table)
        elif isinstance(block, Chart):
            for page in lane_pages(block, _LANES_PER_SLIDE, slides_per_chart):
                _chart(slides, page)
        elif isinstance(block, Diagram):
            _diagram(slides, block, slides_per_chart)
        elif isinstance(block, ResultTable):
            add_table(slides, block, slides_per_table)
        elif isinstance(block, KeyFigures):
            for first in range(0, len(block.figures), _CARDS_PER_ROW):
                add_cards(slides, block.figures[first : first + _CARDS_PER_ROW])
        elif isinstance(block, Note):
            _note(slides, block)


def _open(slides: Slides, chart: Chart | Diagram, height: float) -> None:
    caption = cut(chart.caption, WIDTH, CAPTION_SIZE, 3)
    slides.make_room(height + height_of(caption, WIDTH, CAPTION_SIZE), chart.title)
    slides.paragraph(caption, CAPTION_SIZE, theme.MUTED)


def _chart(slides: Slides, chart: Chart) -> None:
    lanes = (
        chart.y.range[1] - chart.y.range[0]
        if chart.y.categories and chart.y.range
        else len(chart.y.categories)
    )
    _open(slides, chart, 100 + 19 * max(lanes, 7) if lanes else 300)
    height = min(slides.room, 150 + 85 * lanes) if lanes else slides.room
    size = _CHART_TYPE_SIZE if height >= 100 + 22 * lanes else 13
    add_chart(slides.slide, chart, LEFT, slides.y, WIDTH, height, size)
    slides.y += height + _GAP


def _pair(slides: Slides, charts: Sequence[Chart]) -> None:
    slides.make_room(370)
    width = (WIDTH - 2 * _GAP) / 2
    titles = [cut(chart.title, width / 1.08, 19, 2) for chart in charts]
    captions = [cut(chart.caption, width, 14, 4) for chart in charts]
    top = max(height_of(title, width / 1.08, 19) for title in titles)
    top += max(height_of(caption, width, 14) for caption in captions) + 10
    drops = levelling_drops(charts, 14, width)
    for index, chart in enumerate(charts):
        left = LEFT + index * (width + 2 * _GAP)
        words = slides.box(left, slides.y, width, top)
        add_run(words.paragraphs[0], titles[index], 19, bold=True)
        add_run(words.add_paragraph(), captions[index], 14, theme.MUTED)
        drop = top + drops[index]
        add_chart(slides.slide, chart, left, slides.y + drop, width, slides.room - drop, 14)
    slides.end_slide()


def _diagram(slides: Slides, diagram: Diagram, most_slides: int) -> None:
    room = WIDTH / _DIAGRAM_ZOOM, (BOTTOM - TOP - 50) / _DIAGRAM_ZOOM
    for title, scene, scale in diagram_pages(diagram, *room, most_slides):
        _open(slides, replace(diagram, title=title), scene.height * scale * _DIAGRAM_ZOOM)
        scale = min(scale * _DIAGRAM_ZOOM, slides.room / scene.height)
        add_scene(
            slides.slide, scene.shapes, title, LEFT + (WIDTH - scene.width * scale) / 2, slides.y, scale
        )
        slides.y += scene.height * scale + _GAP


def add_cards(slides: Slides, figures: Sequence[KeyFigure], zoom: float = 1) -> None:
    width = (WIDTH + _GAP) / max(len(figures), 3) - _GAP
    inner = width - 32
    cards = [
        [(text, size * zoom, ink, bold) for text, size, ink, bold in _card_lines(figure, inner / zoom)]
        for figure in figures
    ]
    height = max(sum(height_of(line[0], inner, line[1]) + 3 for line in card) for card in cards) + 26
    slides.make_room(height)
    for index, card in enumerate(cards):
        words = slides.box(LEFT + index * (width + _GAP), slides.y, width, height, theme.WASH, 16)
        for row, line in enumerate(card):
            paragraph = words.add_paragraph() if row else words.paragraphs[0]
            paragraph.space_after = emu(3)[0]
            add_run(paragraph, *line)
    slides.y += height + _GAP


def _card_lines(figure: KeyFigure, width: float) -> list[tuple[str, float, str, bool]]:
    size = next((size for size in (38, 34, 30, 27, 24) if width_of(figure.text, size) * 1.12 <= width), 20)
    lines = [
        (cut(figure.label, width, 17, 2), 17.0, theme.MUTED, False),
        (cut(figure.text, width / 1.1, size, 3), size, theme.INK, True),
        (cut(figure.unit, width, 17, 2), 17, theme.INK, False),
    ]
    if isinstance(figure.category, Category):
        lines.append((theme.badge_text(figure.category), 17, theme.text_paint(figure.category), True))
    lines.append((cut(figure.detail, width, 14, 3), 14, theme.MUTED, False))
    return [line for line in lines if line[0]]


def _note(slides: Slides, note: Note) -> None:
    inset = 0 if note.tone == "plain" else 12
    lead = f"{note.title.rstrip('.:')}: " if note.title else "Warning: " if note.tone == "warning" else ""
    text = cut(note.text, WIDTH - 2 * inset, 18, 20)
    height = height_of(lead + text, WIDTH - 2 * inset - 20, 18) + 1.4 * inset
    slides.make_room(height)
    paragraph = slides.box(LEFT, slides.y, WIDTH, height, theme.WASH if inset else "", inset).paragraphs[0]
    if lead:
        add_run(paragraph, lead, 18, bold=True)
    add_run(paragraph, text, 18)
    slides.y += height + 14
