"""A 16:9 presentation in FleetRisk's colours, filled from the top of each slide down."""

from __future__ import annotations

import copy
import datetime as dt
import io
import re
from collections.abc import Sequence
from typing import Any

from pptx import Presentation
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml.ns import qn

from dashboard.charts import theme
from dashboard.charts.lettering import clipped, text_width, wrapped
from dashboard.exports.slide_shapes import add_run, emu, printable, rgb

SLIDE_WIDTH, SLIDE_HEIGHT = 1280, 720
LEFT, WIDTH, TOP, BOTTOM = 56, 1168, 104, 676
SUBHEADING = 34  # its height
_TITLE_SIZE = 32
_TYPEFACE = "Arial"
_NARROWER = 0.98  # Arial, against the generous widths of ``lettering``
_SPACING = 1.2
_COVER, _BULLETS, _TITLE_ONLY = 0, 1, 5  # layouts of python-pptx's template


def line_count(text: str, width: float, size: float) -> int:
    if "\n" not in text and width_of(text, size) <= width:
        return 1
    return wrapped(text, width, size * _NARROWER, most=200).count("\n") + 1


def height_of(text: str, width: float, size: float) -> float:
    return line_count(text, width, size) * size * _SPACING if text else 0.0


def width_of(text: str, size: float) -> float:
    return text_width(text, size * _NARROWER)


def cut(text: str, width: float, size: float, lines: int) -> str:
    """The text, shortened to what fits in so many lines."""
    if line_count(text, width, size) <= lines:
        return text
    return clipped(text, width * lines * (0.9 if lines > 1 else 1), size * _NARROWER)


def _lines(title: str, size: float) -> int:
    return line_count(title, WIDTH / 1.08, size)


class Slides:
    def __init__(self, title: str, footer: str) -> None:
        self._deck = Presentation()
        self._deck.slide_width, self._deck.slide_height = emu(SLIDE_WIDTH, SLIDE_HEIGHT)
        properties, now = self._deck.core_properties, dt.datetime.now(dt.UTC).replace(tzinfo=None)
        properties.title, properties.comments = printable(title)[:255], ""
        properties.author = properties.last_modified_by = "FleetRisk"
        properties.created = properties.modified = now
        self._layouts = _restyled(self._deck)
        self._footer = cut(footer, WIDTH - 200, 13, 1)
        self.section = ""  # stands above each title
        self.topic = ""  # the title of a slide whose first block has none
        self.roomy = False  # short tables spread out, as they should where a room must read them
        self._topic_is_new = False
        self.slide: Any = None
        self.y = float(BOTTOM)

    @property
    def room(self) -> float:
        return BOTTOM - self.y

    @property
    def count(self) -> int:
        return len(self._deck.slides)

    def open(self, statement: str, largest: int = 40, most_lines: int = 5) -> None:
        """A slide whose title is a statement of several lines."""
        size = next((size for size in range(largest, 22, -2) if _lines(statement, size) < most_lines), 22)
        self.start(statement, size=size, most_lines=most_lines)
        height = min(_lines(statement, size), most_lines) * size * _SPACING + 8
        title = self.slide.shapes.title
        title.left, title.top, title.width, title.height = emu(LEFT, 48, WIDTH, height)
        title.text_frame.vertical_anchor = MSO_ANCHOR.TOP
        self.y = 48 + height + 18

    def start(self, title: str, layout: int = _TITLE_ONLY, size: int = 0, most_lines: int = 2) -> None:
        self.slide, self.y = self._deck.slides.add_slide(self._layouts[layout]), TOP
        heading = self.slide.shapes.title.text_frame.paragraphs[0]
        size = size or next(
            (size for size in (_TITLE_SIZE, 27, 24) if width_of(title, size) * 1.08 < WIDTH), 22
        )
        add_run(heading, cut(title, WIDTH / 1.08, size, most_lines), size, bold=True)
        if self.section and self.section != title:
            add_run(self.box(LEFT, 20, WIDTH, 20).paragraphs[0], self.section, 15, theme.ACCENT, bold=True)
        for holder in self._layouts[layout].placeholders:
            kind = holder.element.ph.get("type")
            if kind in ("ftr", "sldNum"):
                element = copy.deepcopy(holder.element)
                left, top, width, height = holder.left, holder.top, holder.width, holder.height
                element.x, element.y, element.cx, element.cy = left, top, width, height
                element.nvSpPr.cNvPr.set("id", str(max(shape.shape_id for shape in self.slide.shapes) + 1))
                self.slide.shapes.element.append(element)
                if kind == "ftr":
                    paragraph = self.slide.shapes[-1].text_frame.paragraphs[0]
                    paragraph.alignment = PP_ALIGN.LEFT
                    add_run(paragraph, self._footer, 13, theme.MUTED)

    def begin_topic(self, title: str) -> None:
        """It goes on below the topic before, where much of that slide is still empty."""
        if self.room < 300:
            self.end_slide()
        self.topic, self._topic_is_new = title, True

    def end_slide(self) -> None:
        self.y = BOTTOM

    def make_room(self, height: float, title: str = "") -> None:
        """For a block of this height: below a subheading on this slide, or on a new slide of that title."""
        title, self._topic_is_new = title or self.topic * self._topic_is_new, False
        if self.room < height + (SUBHEADING if title else 0) or _lines(title, 20) > 1:
            self.start(title or self.topic or self.section)
        elif title:
            self.paragraph(title, 20, bold=True, gap=6)

    def box(
        self, left: float, top: float, width: float, height: float, fill: str = "", inset: float = 0
    ) -> Any:
        shape = self.slide.shapes.add_textbox(*emu(left, top, width, height))
        words = shape.text_frame
        words.word_wrap, words.auto_size = True, MSO_AUTO_SIZE.NONE
        words.margin_left = words.margin_right = emu(inset)[0]
        words.margin_top = words.margin_bottom = emu(inset * 0.7)[0]
        if fill:
            shape.fill.solid()
            shape.fill.fore_color.rgb = rgb(fill)
        return words

    def paragraph(
        self, text: str, size: float, colour: str = theme.INK, bold: bool = False, gap: float = 10
    ) -> None:
        if text:
            height = height_of(text, WIDTH, size)
            add_run(self.box(LEFT, self.y, WIDTH, height).paragraphs[0], text, size, colour, bold)
            self.y += height + gap

    def bullets(self, title: str, lines: Sequence[str]) -> None:
        size = 23 if sum(height_of(line, WIDTH - 40, 23) + 14 for line in lines) < BOTTOM - TOP else 19
        self.end_slide()
        for line in lines:
            line = cut(line, WIDTH - 40, size, 20)
            height = height_of(line, WIDTH - 40, size) + 14
            if is_first := self.room < height:
                self.start(title, _BULLETS)
            words = self.slide.placeholders[1].text_frame
            paragraph = words.paragraphs[0] if is_first else words.add_paragraph()
            paragraph.space_before, paragraph.space_after = emu(0, 13)
            add_run(paragraph, line, size)
            self.y += height
        self.end_slide()

    def finish(self) -> bytes:
        file = io.BytesIO()
        self._deck.save(file)
        return file.getvalue()


def _restyled(deck: Any) -> dict[int, Any]:
    """Turns the 4:3 template into ours in its master, so that slides added in PowerPoint match."""
    layouts = {index: deck.slide_layouts[index] for index in (_COVER, _BULLETS, _TITLE_ONLY)}
    for layout in list(deck.slide_layouts):
        if layout not in layouts.values():
            deck.slide_layouts.remove(layout)
    deck.element.find(qn("p:sldSz")).attrib.pop("type", None)
    master = deck.slide_master
    places = {
        "title": (LEFT, 40, WIDTH, 56),
        "body": (LEFT, TOP + 6, WIDTH, BOTTOM - TOP - 6),
        "ftr": (LEFT, 686, WIDTH - 200, 22),
        "dt": (LEFT + WIDTH - 190, 686, 120, 22),
        "sldNum": (LEFT + WIDTH - 60, 686, 60, 22),
        "ctrTitle": (LEFT, 150, WIDTH, 190),
        "subTitle": (LEFT, 356, WIDTH, 320),
    }
    for holder in (*master.placeholders, *list(layouts[_COVER].placeholders)[:2]):
        kind = holder.element.ph.get("type")
        holder.left, holder.top, holder.width, holder.height = emu(*places[kind])
        words = holder.text_frame
        words.margin_left = words.margin_right = words.margin_top = words.margin_bottom = 0
        if kind == "ctrTitle":
            words.vertical_anchor = MSO_ANCHOR.BOTTOM
        for level in holder.element.iter(qn("a:lvl1pPr")):
            level.set("algn", "r" if kind == "sldNum" else "l")
            if kind in ("ftr", "dt", "sldNum"):
                level.find(qn("a:defRPr")).set("sz", "1000")
    layouts[_COVER].background.fill.solid()
    layouts[_COVER].background.fill.fore_color.rgb = rgb(theme.ACCENT)
    title = master.element.find(".//" + qn("p:titleStyle")).find(qn("a:lvl1pPr"))
    title.set("algn", "l")
    title.find(qn("a:defRPr")).attrib.update({"sz": str(_TITLE_SIZE * 75), "b": "1"})
    _recolour(master.part.part_related_by(RELATIONSHIP_TYPE.THEME))
    return layouts


def _recolour(part: Any) -> None:
    text = part.blob.decode()
    slots = {"dk1": theme.INK, "dk2": theme.MUTED, "lt2": theme.WASH}
    slots |= {f"accent{number}": colour for number, colour in enumerate(theme.SERIES[:6], 1)}
    for slot, colour in slots.items():
        value = f'<a:{slot}><a:srgbClr val="{colour[1:].upper()}"/></a:{slot}>'
        text = re.sub(f"<a:{slot}>.*?</a:{slot}>", value, text, flags=re.DOTALL)
    part.blob = text.replace('<a:latin typeface="Calibri"', f'<a:latin typeface="{_TYPEFACE}"').encode()
