"""Result tables on slides. A long one runs over a few slides, and says how much it leaves out."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn

from core import Category
from dashboard.charts import theme
from dashboard.exports.document import column_groups, holds_numbers
from dashboard.exports.slide_shapes import emu, paragraphs, solid_fill
from dashboard.exports.slides import BOTTOM, LEFT, SUBHEADING, TOP, WIDTH, Slides, cut, height_of, width_of
from dashboard.report import ResultTable

CAPTION_SIZE = 15
_TYPE_SIZES = (20, 17, 15, 13)
_SMALLEST_TYPE = 11
_MOST_LINES = 4
_PADDING = 8
_FOOTNOTE = 24
_PLAIN_TABLE_STYLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"


class _Layout(NamedTuple):
    size: float
    widths: list[float]
    heights: list[float]
    texts: list[list[str]]


def add_table(slides: Slides, table: ResultTable, most_slides: int) -> None:
    fields = table.fields[: column_groups(table, WIDTH / _SMALLEST_TYPE * 0.9)[0][-1] + 1]
    cells = table.rows[: most_slides * 24]
    texts = [[field.title for field in fields]]
    texts += [
        [
            theme.badge_text(c) if isinstance(c, Category) else f.text(c)
            for f, c in zip(fields, row, strict=False)
        ]
        for row in cells
    ]
    caption = cut(table.caption, WIDTH, CAPTION_SIZE, 4)
    lead = height_of(caption, WIDTH, CAPTION_SIZE) + 10
    # The largest type in which the table fits here, or else on a slide of its own; or it runs on.
    layouts = [_laid_out(texts, size) for size in _TYPE_SIZES]
    rooms = slides.room - SUBHEADING, BOTTOM - TOP
    whole = next((each for room in rooms for each in layouts if lead + sum(each.heights) <= room), None)
    size, widths, heights, texts = whole or layouts[2]
    slides.make_room(lead + sum(heights) if whole else 240, table.title)
    slides.paragraph(caption, CAPTION_SIZE, theme.MUTED)
    if whole and slides.roomy and len(heights) > 3:
        extra = max(min((slides.room - sum(heights) - 8) / len(heights), 36), 0)
        heights = [height + extra for height in heights]
    numeric = holds_numbers(table)

    def markup(row: int) -> str:
        values = cells[row - 1] if row else fields
        return "".join(
            _cell(*parts, size, not row) for parts in zip(texts[row], values, numeric, strict=False)
        )

    done = 0
    for turn in range(most_slides):
        if turn:
            slides.start(f"{table.title or slides.topic} (continued)")
        fits_whole = len(cells) == len(table.rows) and heights[0] + sum(heights[done + 1 :]) <= slides.room
        first, height = done, heights[0]
        while done < len(cells) and (fits_whole or height + heights[done + 1] <= slides.room - _FOOTNOTE):
            done += 1
            height += heights[done]
        shown = [0, *range(first + 1, done + 1)]
        _place(slides, widths, [heights[row] for row in shown], [markup(row) for row in shown])
        slides.y += height + 8
        if done == len(cells):
            break
    parts = [f"{done:,} of {len(table.rows):,} rows"] if done < len(table.rows) else []
    parts += [f"{len(fields)} of {len(table.fields)} columns"] if len(fields) < len(table.fields) else []
    if parts:
        slides.paragraph(f"The first {' and '.join(parts)}. The workbook has all.", 13, theme.MUTED)
    slides.y += 14


def _laid_out(texts: Sequence[Sequence[str]], largest: float) -> _Layout:
    size, widths = _fitted(texts, largest)
    fitted = [
        [cut(text, width - 2 * _PADDING, size, _MOST_LINES) for text, width in zip(row, widths, strict=True)]
        for row in texts
    ]
    heights = [_row_height(row, widths, size * (1 if index else 1.08)) for index, row in enumerate(fitted)]
    return _Layout(size, widths, heights, fitted)


def _fitted(texts: Sequence[Sequence[str]], largest: float) -> tuple[float, list[float]]:
    """The largest type in which no word is broken, and widths that favour the columns with most to say."""
    columns = list(zip(*texts, strict=True))
    words = [
        max((width_of(word[:22], 1.1) for text in column for word in text.split()), default=1)
        for column in columns
    ]
    least = [
        max(word, min(max((width_of(text, 1.06) for text in column[1:]), default=0), 8))
        for word, column in zip(words, columns, strict=True)
    ]
    room = WIDTH - 2 * _PADDING * len(columns)
    size = max(min(largest, int(room / sum(least))), _SMALLEST_TYPE)
    wanted = [
        max(low, min(max(width_of(text, 1.08) for text in column), 45))
        for low, column in zip(least, columns, strict=True)
    ]
    share = min(max(room / size - sum(least), 0) / max(sum(wanted) - sum(least), 1e-9), 1)
    widths = [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]
    return size, [width * room / sum(widths) + 2 * _PADDING for width in widths]


def _row_height(row: Sequence[str], widths: Sequence[float], size: float) -> float:
    return (
        max(
            height_of(text or " ", width - 2 * _PADDING, size)
            for text, width in zip(row, widths, strict=True)
        )
        + 8.5
    )


def _place(slides: Slides, widths: Sequence[float], heights: Sequence[float], rows: Sequence[str]) -> None:
    """Rows go in as XML: python-pptx needs many times longer to style each cell."""
    grid = slides.slide.shapes.add_table(1, len(widths), *emu(LEFT, slides.y, WIDTH, sum(heights)))
    grid.element.find(".//" + qn("a:tableStyleId")).text = _PLAIN_TABLE_STYLE
    grid.table.horz_banding = False
    for column, width in zip(grid.table.columns, emu(*widths), strict=True):
        column.width = width
    body = "".join(
        f'<a:tr h="{height}">{row}</a:tr>' for height, row in zip(emu(*heights), rows, strict=True)
    )
    element = grid.element.find(".//" + qn("a:tbl"))
    element.remove(element.find(qn("a:tr")))
    element.extend(list(parse_xml(f"<a:tbl {nsdecls('a')}>{body}</a:tbl>")))


def _cell(text: str, value: Any, numeric: bool, size: float, is_header: bool) -> str:
    category = value if isinstance(value, Category) else None
    fill = theme.badge_fill(category) if category else theme.WASH if is_header else ""
    colour = theme.text_paint(category) if category else theme.INK
    words = paragraphs(text or " ", size, colour, "r" if numeric else "l", is_header)
    side, top = emu(_PADDING, 4)
    return (
        f"<a:tc><a:txBody><a:bodyPr/><a:lstStyle/>{words}</a:txBody>"
        f'<a:tcPr marL="{side}" marR="{side}" marT="{top}" marB="{top}" anchor="ctr">'
        f'<a:lnB w="9525">{solid_fill(theme.FAINT if is_header else theme.GRID)}</a:lnB>{solid_fill(fill)}'
        "</a:tcPr></a:tc>"
    )
