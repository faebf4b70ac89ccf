"""Charts on slides: PowerPoint's own, with their data, where those show the same thing; shapes otherwise.

PowerPoint's charts have no zones, so the plot is pinned to a known place and range, with zones behind it.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from pptx.chart.data import CategoryChartData, XyChartData
from pptx.enum.chart import (
    XL_AXIS_CROSSES,
    XL_CHART_TYPE,
    XL_LABEL_POSITION,
    XL_MARKER_STYLE,
    XL_TICK_LABEL_POSITION,
    XL_TICK_MARK,
)
from pptx.enum.dml import MSO_LINE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn

from dashboard.charts import theme
from dashboard.charts.drawing import draw_chart, legend, rules_and_captions, tag_text, zones
from dashboard.charts.frame import Frame
from dashboard.charts.labels import Tag, tags
from dashboard.charts.scales import Scale
from dashboard.charts.series import Blocks, Curve, colours
from dashboard.exports.sheets import Book
from dashboard.exports.slide_shapes import add_run, add_scene, emu, printable, rgb, set_font
from dashboard.report import Bars, Chart, Line, Points

_MOST_NATIVE_POINTS = 1500
_DASHES = {"solid": MSO_LINE.SOLID, "dash": MSO_LINE.DASH, "dot": MSO_LINE.ROUND_DOT}
_MARKERS = {
    "circle": XL_MARKER_STYLE.CIRCLE,
    "open-circle": XL_MARKER_STYLE.CIRCLE,
    "diamond": XL_MARKER_STYLE.DIAMOND,
    "square": XL_MARKER_STYLE.SQUARE,
    "triangle": XL_MARKER_STYLE.TRIANGLE,
}
_LABEL_PLACES = {
    (0, -1): XL_LABEL_POSITION.ABOVE,
    (0, 1): XL_LABEL_POSITION.BELOW,
    (-1, 0): XL_LABEL_POSITION.LEFT,
    (1, 0): XL_LABEL_POSITION.RIGHT,
}


class _OwnSheet:
    """python-pptx's sheet of chart data would turn a name such as ``=1+1`` into a formula."""

    def cells(self) -> Iterator[tuple[int, int, Any]]:
        raise NotImplementedError

    @property
    def xlsx_blob(self) -> bytes:
        book = Book("Chart data")
        sheet = book.sheet("Sheet1")
        for cell in self.cells():
            sheet.put(*cell)
        return book.finish()


class _BarData(_OwnSheet, CategoryChartData):
    def cells(self) -> Iterator[tuple[int, int, Any]]:
        yield from ((row, 0, category.label) for row, category in enumerate(self.categories, 1))
        for column, series in enumerate(self, 1):
            yield from ((row, column, value) for row, value in enumerate([series.name, *series.values]))


class _CurveData(_OwnSheet, XyChartData):
    def cells(self) -> Iterator[tuple[int, int, Any]]:
        for series in self:
            top = series.index * 2 + series.data_point_offset
            yield top, 1, series.name
            for row, point in enumerate(series, top + 1):
                yield from ((row, 0, point.x), (row, 1, point.y))


def add_chart(
    slide: Any, chart: Chart, left: float, top: float, width: float, height: float, size: float
) -> None:
    frame = Frame(chart, size, width, height)
    if not (_suits_bars(frame) or _suits_curves(frame)):
        add_scene(slide, draw_chart(frame).shapes, chart.title, left, top)
        return
    x, x_step = _on_round_ends(frame.x, frame.x_tick_count)
    y, y_step = _on_round_ends(frame.y, frame.y_tick_count)
    frame = Frame(replace(chart, x=x, y=y), size, width, height)
    add_scene(slide, zones(frame), "Zones", left, top)
    first = frame.series[0]
    is_bars = isinstance(first, Blocks)
    kind, data = _bar_data(frame) if is_bars else (XL_CHART_TYPE.XY_SCATTER_LINES, _curve_data(frame))
    holder = slide.shapes.add_chart(kind, *emu(left, top, width, frame.height), data)
    holder.name = printable(chart.title)[:200]
    native = holder.chart
    native.has_title = native.has_legend = False
    set_font(native.font, size)
    _pin_plot(native, frame)
    axes = [native.category_axis, native.value_axis][:: -1 if frame.downwards else 1]
    _style_axis(axes[0], frame.x, x_step, frame.x_title, size)
    _style_axis(axes[1], frame.y, y_step, frame.y_title, size)
    plot = native.plots[0]
    plot.vary_by_categories = False
    if isinstance(first, Blocks):
        slots = _slot_count(frame)
        plot.overlap, plot.gap_width = (
            100 * (slots == 1),
            min(max(round((1 / first.thickness - slots) * 100), 0), 500),
        )
        native.category_axis.reverse_order = frame.downwards
        if frame.downwards:  # or the reversed lanes would take the value axis to the top
            native.value_axis.tick_label_position = XL_TICK_LABEL_POSITION.NEXT_TO_AXIS
            native.value_axis._element.find(qn("c:crosses")).set("val", "max")
    for drawn, series in zip(plot.series, frame.series, strict=True):
        _style_bars(drawn, series) if isinstance(series, Blocks) else _style_curve(drawn, series, frame)
    loose = [tag for tag in tags(frame) if not _attach(plot, frame, tag)]
    over = [*rules_and_captions(frame), *(tag_text(frame, tag) for tag in loose), *legend(frame)]
    add_scene(slide, over, "Legend and limits", left, top)


def _suits(scale: Scale) -> bool:
    axis, largest = scale.axis, max(abs(scale.low), abs(scale.high))
    if axis.categories:
        return axis.range is None
    if axis.scale == "log":
        return not axis.ticks and 1.5 < scale.span < 14
    return (
        axis.scale == "linear" and not axis.ticks and 1e-3 <= largest < 1e12 and scale.span > largest * 1e-6
    )


def _suits_bars(frame: Frame) -> bool:
    chart = frame.chart
    if frame.is_empty or bool(chart.x.categories) == bool(chart.y.categories) or frame.slanted:
        return False
    names, values = (frame.y, frame.x) if frame.downwards else (frame.x, frame.y)
    return (
        all(isinstance(mark, Bars) and mark.starts is None for mark in chart.marks)
        and all(
            len(set(mark.positions)) == len(mark.positions) for mark in chart.marks if isinstance(mark, Bars)
        )
        and len({series.thickness for series in frame.series if isinstance(series, Blocks)}) == 1
        and _suits(names)
        and _suits(values)
        and values.axis.scale == "linear"
        and len(frame.y_ticks if frame.downwards else frame.x_ticks) == len(names.axis.categories)
        and _slot_count(frame) in (1, len(chart.marks))
    )


def _suits_curves(frame: Frame) -> bool:
    def suits(series: Any) -> bool:
        mark = series.mark
        drawable = isinstance(mark, Line) or (isinstance(mark, Points) and mark.symbol in _MARKERS)
        if not drawable or len(series.x) > _MOST_NATIVE_POINTS:
            return False
        x, y = frame.x.share(series.x), frame.y.share(series.y)  # NaN fails these too
        inside = np.all((np.abs(x - 0.5) < 0.501) & (np.abs(y - 0.5) < 0.501))
        return bool(inside) and len(x) > isinstance(mark, Line)

    named = frame.chart.x.categories or frame.chart.y.categories
    return (
        not (frame.is_empty or named)
        and _suits(frame.x)
        and _suits(frame.y)
        and all(map(suits, frame.series))
    )


def _slot_count(frame: Frame) -> int:
    return len({series.shift for series in frame.series if isinstance(series, Blocks)})


def _on_round_ends(scale: Scale, ticks: int) -> tuple[Any, float]:
    """PowerPoint counts ticks from the start of the axis, so that must be a round number."""
    if scale.axis.categories:
        return scale.axis, 0
    step = 1.0 if scale.axis.scale == "log" else scale.step(ticks)
    low, high = math.floor(scale.low / step + 1e-9) * step, scale.high
    return replace(
        scale.axis, range=tuple(scale.values([low, math.ceil(high) if scale.axis.scale == "log" else high]))
    ), step


def _bar_data(frame: Frame) -> tuple[XL_CHART_TYPE, _BarData]:
    data = _BarData()
    data.categories = [printable(text) for _, text in (frame.y_ticks if frame.downwards else frame.x_ticks)]
    for mark in frame.chart.marks:
        assert isinstance(mark, Bars)
        pairs = zip(mark.positions, np.asarray(mark.values, dtype=float).tolist(), strict=True)
        values = {round(at): value for at, value in pairs if math.isfinite(value)}
        data.add_series(
            printable(mark.name or "Value"), [values.get(at) for at in range(len(data.categories))]
        )
    kind = ("BAR" if frame.downwards else "COLUMN") + ("_STACKED" if frame.chart.stacked else "_CLUSTERED")
    return XL_CHART_TYPE[kind], data


def _curve_data(frame: Frame) -> _CurveData:
    data = _CurveData()
    for curve in frame.series:
        assert isinstance(curve, Curve)
        x, y = curve.x, curve.y
        if isinstance(curve.mark, Line) and curve.mark.steps:
            x, y = np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
        series = data.add_series(printable(curve.mark.name or "Value"))
        for point in zip(frame.x.values(x), frame.y.values(y), strict=True):
            series.add_data_point(*point)
    return data


def _pin_plot(native: Any, frame: Frame) -> None:
    shares = {
        "x": frame.left / frame.width,
        "y": frame.top / frame.height,
        "w": (frame.right - frame.left) / frame.width,
        "h": (frame.bottom - frame.top) / frame.height,
    }
    layout = '<c:layoutTarget val="inner"/><c:xMode val="edge"/><c:yMode val="edge"/>'
    layout += "".join(f'<c:{name} val="{share:.5f}"/>' for name, share in shares.items())
    area = native._chartSpace.chart.plotArea
    for old in area.findall(qn("c:layout")):
        area.remove(old)
    area.insert(
        0, parse_xml(f"<c:layout {nsdecls('c')}><c:manualLayout>{layout}</c:manualLayout></c:layout>")
    )
    # Both fills must be stated as none, or the chart hides the zones behind it.
    clear = f"<c:spPr {nsdecls('c', 'a')}><a:noFill/><a:ln><a:noFill/></a:ln></c:spPr>"
    area.append(parse_xml(clear))
    native._chartSpace.chart.addnext(parse_xml(clear))


def _style_axis(axis: Any, scale: Scale, step: float, title: str, size: float) -> None:
    axis.major_tick_mark = axis.minor_tick_mark = XL_TICK_MARK.NONE
    axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    axis.format.line.color.rgb = rgb(theme.FAINT)
    set_font(axis.tick_labels.font, size, theme.INK if scale.axis.categories else theme.MUTED)
    if title:
        add_run(axis.axis_title.text_frame.paragraphs[0], title, size, theme.MUTED)
    axis.has_major_gridlines = not scale.axis.categories
    if scale.axis.categories:
        return
    axis.major_gridlines.format.line.color.rgb = rgb(theme.tint(theme.FAINT, 0.45))
    axis.minimum_scale, axis.maximum_scale = scale.values([scale.low, scale.high])
    if scale.axis.scale == "log":
        axis._element.scaling.insert(0, parse_xml(f'<c:logBase {nsdecls("c")} val="10"/>'))
        axis.crosses = XL_AXIS_CROSSES.MINIMUM
        form = "0E+00" if scale.low < -4 else "[>=10000]#,##0;General"
    else:
        axis.major_unit = step
        places = max(0, -math.floor(math.log10(step * (100 if scale.axis.percent else 1)) + 1e-9))
        form = ("#,##0" if max(-scale.low, scale.high) >= 10_000 else "0") + ("." + "0" * places) * bool(
            places
        )
    percent_form = "0.0###%" if scale.axis.scale == "log" else form + "%"
    axis.tick_labels.number_format = percent_form if scale.axis.percent else form
    axis.tick_labels.number_format_is_linked = False


def _style_bars(drawn: Any, bars: Blocks) -> None:
    def paint(target: Any, colour: Any) -> None:
        target.format.fill.solid()
        target.format.fill.fore_color.rgb = rgb(theme.paint(colour))

    shades = colours(bars.mark)
    drawn.invert_if_negative = False
    paint(drawn, shades[0])
    for position, colour in sorted(
        zip(bars.positions.tolist(), shades, strict=False), key=lambda pair: pair[0]
    ):
        if colour != shades[0]:
            paint(drawn.points[round(position)], colour)
    for point in drawn._element.findall(qn("c:dPt")):  # a bar with its own colour would be white below zero
        point.insert(1, parse_xml(f'<c:invertIfNegative {nsdecls("c")} val="0"/>'))


def _style_curve(drawn: Any, curve: Curve, frame: Frame) -> None:
    mark, line, marker = curve.mark, drawn.format.line, drawn.marker
    colour = rgb(theme.paint(mark.colour))
    if isinstance(mark, Line):
        marker.style = XL_MARKER_STYLE.NONE
        line.color.rgb, line.dash_style = colour, _DASHES[mark.dash]
        line.width = emu(mark.width * frame.size / theme.TYPE_SIZE)[0]
    elif isinstance(mark, Points):
        line.fill.background()
        marker.style, marker.size = (
            _MARKERS[mark.symbol],
            min(max(round(frame.point_size(mark) * 0.8), 2), 72),
        )
        marker.format.line.color.rgb = colour
        if mark.symbol == "open-circle":
            marker.format.fill.background()
        else:
            marker.format.fill.solid()
            marker.format.fill.fore_color.rgb = colour


def _attach(plot: Any, frame: Frame, tag: Tag) -> bool:
    """Makes the tag a label that follows its point or bar, if PowerPoint has that place for one."""
    series = tag.series
    if isinstance(series, Blocks):
        at_end = (tag.x if series.flat else tag.y) == series.ends[tag.index] and tag.colour == theme.INK
        place = XL_LABEL_POSITION.OUTSIDE_END if at_end and not frame.chart.stacked else None
        index = round(series.positions[tag.index])
    else:
        place, index = _LABEL_PLACES.get(tag.step), tag.index
    if place is None or len(tag.text) > 24:  # PowerPoint would wrap a longer one
        return False
    drawn = plot.series[frame.series.index(series)]
    label = drawn.points[index].data_label
    add_run(label.text_frame.paragraphs[0], tag.text, frame.size)
    label.text_frame.word_wrap = False
    label.position = place
    for name in ("showVal", "showCatName", "showSerName", "showPercent", "showLegendKey"):
        drawn._element.dLbls.find(qn(f"c:{name}")).set("val", "0")  # the other points stay unlabelled
    return True
