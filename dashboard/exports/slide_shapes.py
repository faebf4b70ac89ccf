"""Shapes and text on a slide. Sizes are pixels of a 1280 by 720 slide.

Scenes are written as DrawingML directly: python-pptx takes quadratic time to add many shapes, and has no way
to put many outlines in one.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from pptx.dml.color import RGBColor
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Emu, Pt

from dashboard.charts import theme
from dashboard.charts.lettering import text_height, text_width
from dashboard.charts.scene import Box, Path, Shape, Text

EMU_PER_PIXEL = 9525
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_RECTANGLE = '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
_DASHES = {"solid": "solid", "dash": "dash", "dot": "sysDot"}
_ALIGNMENTS = {"start": ("l", 0.5), "middle": ("ctr", 0.0), "end": ("r", -0.5)}


def emu(*pixels: float) -> list[Emu]:
    return [Emu(round(size * EMU_PER_PIXEL)) for size in pixels]


def rgb(colour: str) -> RGBColor:
    return RGBColor(*theme.channels(colour))


def printable(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def set_font(font: Any, size: float, colour: str = theme.INK, bold: bool = False) -> None:
    font.size, font.bold = Pt(round(size * 1.5) / 2), bold
    font.color.rgb = rgb(colour)


def add_run(paragraph: Any, text: str, size: float, colour: str = theme.INK, bold: bool = False) -> None:
    for index, line in enumerate(printable(text).split("\n")):
        if index:
            paragraph.add_line_break()
        run = paragraph.add_run()
        run.text = line
        set_font(run.font, size, colour, bold)


def add_scene(
    slide: Any, shapes: Iterable[Shape], name: str, left: float, top: float, scale: float = 1.0
) -> None:
    """The shapes as one group, which a presenter can move, or ungroup and edit."""
    shapes = [shape for shape in shapes if not isinstance(shape, Path) or shape.runs]
    if not shapes:
        return
    group = slide.shapes.add_group_shape()
    group.name = printable(name)[:200]
    writer = _Writer(left, top, scale, count(group.shape_id + 1))
    parts = parse_xml(f"<p:grpSp {nsdecls('p', 'a')}>{''.join(map(writer.shape, shapes))}</p:grpSp>")
    group.element.extend(list(parts))
    group.element.recalculate_extents()


class _Writer:
    def __init__(self, left: float, top: float, scale: float, ids: Iterator[int]) -> None:
        self._left, self._top, self._scale, self._ids = left, top, scale, ids

    def shape(self, shape: Shape) -> str:
        if isinstance(shape, Text):
            return self._text(shape)
        return self._box(shape) if isinstance(shape, Box) else self._path(shape)

    def _length(self, pixels: float) -> int:
        return round(pixels * self._scale * EMU_PER_PIXEL)

    def _element(
        self, name: str, rect: tuple[float, ...], look: str, words: str = "", angle: float = 0
    ) -> str:
        x, y, width, height = map(self._length, rect)
        left, top = emu(self._left, self._top)
        label = quoteattr(" ".join(printable(name).split())[:80])
        return (
            f'<p:sp><p:nvSpPr><p:cNvPr id="{next(self._ids)}" name={label}/><p:cNvSpPr/><p:nvPr/></p:nvSpPr>'
            f'<p:spPr><a:xfrm rot="{round(-angle % 360 * 60_000)}"><a:off x="{left + x}" y="{top + y}"/>'
            f'<a:ext cx="{width}" cy="{height}"/></a:xfrm>{look}</p:spPr>{words}</p:sp>'
        )

    def _paint(self, fill: str, stroke: str, width: float, opacity: float, dash: str = "solid") -> str:
        line = f'{solid_fill(stroke, opacity)}<a:prstDash val="{_DASHES[dash]}"/><a:round/>'
        return f'{solid_fill(fill, opacity)}<a:ln w="{self._length(width)}">{line}</a:ln>'

    def _box(self, box: Box) -> str:
        outline = _RECTANGLE
        if box.radius:
            rounding = min(round(box.radius / min(box.width, box.height) * 100_000), 50_000)
            guide = f'<a:gd name="adj" fmla="val {rounding}"/>'
            outline = f'<a:prstGeom prst="roundRect"><a:avLst>{guide}</a:avLst></a:prstGeom>'
        look = outline + self._paint(box.fill, box.stroke, box.stroke_width, box.opacity)
        words = self._words(box.label) if box.text else ""
        return self._element(
            box.text or box.hover or "Area", (box.x, box.y, box.width, box.height), look, words
        )

    def _path(self, path: Path) -> str:
        xs, ys = zip(*(point for run in path.runs for point in run), strict=True)
        left, top = min(xs), min(ys)
        width, height = max(max(xs) - left, 0.01), max(max(ys) - top, 0.01)
        steps = []
        for run in path.runs:
            first, *rest = (
                f'<a:pt x="{self._length(x - left)}" y="{self._length(y - top)}"/>' for x, y in run
            )
            steps += [f"<a:moveTo>{first}</a:moveTo>", *(f"<a:lnTo>{point}</a:lnTo>" for point in rest)]
            steps += ["<a:close/>"] if path.fill else []
        filling = "norm" if path.fill else "none"
        opening = f'<a:path w="{self._length(width)}" h="{self._length(height)}" fill="{filling}">'
        # Overlaps within one filled path would come out as holes.
        body = "".join(steps).replace("<a:close/><a:moveTo>", f"<a:close/></a:path>{opening}<a:moveTo>")
        look = f"<a:custGeom><a:pathLst>{opening}{body}</a:path></a:pathLst></a:custGeom>"
        look += self._paint(path.fill, path.stroke, path.width, path.opacity, path.dash)
        return self._element(path.hover or "Line", (left, top, width, height), look)

    def _text(self, text: Text) -> str:
        """A text box turns about its middle, so that is moved to where turning about the anchor puts it."""
        width, height = text_width(text.text, text.size) + 4, text_height(text.text, text.size)
        reach, turn = _ALIGNMENTS[text.anchor][1] * width, math.radians(text.angle)
        x, y = text.x + reach * math.cos(turn), text.y - reach * math.sin(turn)
        look = _RECTANGLE + solid_fill(theme.PAPER if text.halo and text.anchor == "middle" else "", 0.8)
        if text.angle == 90:  # upright text in an upright box, whose bounds are what one sees
            return self._element(
                text.text, (x - height / 2, y - width / 2, height, width), look, self._words(text)
            )
        rect = x - width / 2, y - height / 2, width, height
        return self._element(text.text, rect, look, self._words(text), text.angle)

    def _words(self, text: Text) -> str:
        lines = paragraphs(text.text, text.size * self._scale, text.colour, _ALIGNMENTS[text.anchor][0])
        flow = "vert270" if text.angle == 90 else "horz"
        body = f'<a:bodyPr vert="{flow}" wrap="square" lIns="0" tIns="0" rIns="0" bIns="0" anchor="ctr"/>'
        return f"<p:txBody>{body}<a:lstStyle/>{lines}</p:txBody>"


def paragraphs(text: str, size: float, colour: str, alignment: str, bold: bool = False) -> str:
    hundredths_of_a_point = max(100, round(size * 7.5) * 10)
    font = f'<a:rPr lang="en-GB" sz="{hundredths_of_a_point}" b="{bold:d}">{solid_fill(colour)}</a:rPr>'
    return "".join(
        f'<a:p><a:pPr algn="{alignment}"/><a:r>{font}<a:t>{escape(line)}</a:t></a:r></a:p>'
        for line in printable(text).split("\n")
    )


def solid_fill(colour: str, opacity: float = 1.0) -> str:
    if not colour:
        return "<a:noFill/>"
    alpha = f'<a:alpha val="{round(opacity * 100_000)}"/>' if opacity < 1 else ""
    return f'<a:solidFill><a:srgbClr val="{colour[1:].upper()}">{alpha}</a:srgbClr></a:solidFill>'
