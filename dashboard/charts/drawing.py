"""A chart as a scene, for the media that have no Plotly: the printed report and the slides."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from dashboard.charts import theme
from dashboard.charts.frame import SLANT, Frame, Key
from dashboard.charts.labels import NOTHING_TO_SHOW, Tag, captions_beside, distinct_points, hover_texts, tags
from dashboard.charts.lettering import text_height
from dashboard.charts.scene import Box, Path, Point, Scene, Shape, Text, clipped_line, polygon, rectangle
from dashboard.charts.series import Blocks, Curve, Series, band_outline, colours
from dashboard.report import Band, Chart, Line, Points, Zone

_MOST_SEPARATE_SHAPES = 80  # more bars or points than this are one shape, with no hover texts
_OUTLINES = {
    "diamond": ((1.3,) * 4, 0.0),
    "square": ((1.3,) * 4, math.pi / 4),
    "triangle": ((1.3,) * 3, 0.0),
    "star": ((1.4, 0.58) * 5, 0.0),
}


def draw_chart(frame: Frame) -> Scene:
    shapes = [*zones(frame), *_axes(frame)]
    for series in frame.series:
        shapes += _marks(frame, series)
    shapes += [*rules_and_captions(frame), *(tag_text(frame, tag) for tag in tags(frame)), *legend(frame)]
    if frame.is_empty:
        middle = (frame.left + frame.right) / 2, (frame.top + frame.bottom) / 2
        shapes.append(Text(*middle, NOTHING_TO_SHOW, frame.size, theme.MUTED))
    return Scene(frame.width, frame.height, shapes)


def lane_pages(chart: Chart, most_lanes: int, most_pages: int) -> list[Chart]:
    """A chart with too many lanes for a page, in equal parts with the same x axis."""
    lanes = len(chart.y.categories)
    if lanes <= most_lanes:
        return [chart]
    step = math.ceil(lanes / math.ceil(lanes / most_lanes))
    return [
        replace(
            chart,
            title=f"{chart.title} (rows {first + 1} to {min(first + step, lanes)} of {lanes})",
            y=replace(chart.y, range=(first - 0.5, min(first + step, lanes) - 0.5)),
            height=None,
        )
        for first in range(0, lanes, step)[:most_pages]
    ]


def levelling_drops(charts: Sequence[Chart], size: float, width: float) -> list[float]:
    """How much lower each of a row of charts must start, for their plots to be level."""
    tops = [Frame(chart, size, width).top for chart in charts]
    return [max(tops) - top for top in tops]


def zones(frame: Frame) -> Iterator[Shape]:
    for area in frame.areas:
        left, right = (frame.x_pixel(at) for at in area.x)
        top, bottom = sorted(frame.y_pixel(at) for at in area.y)
        yield Box(left, top, right - left, bottom - top, theme.paint(area.zone.colour), theme.ZONE_OPACITY)


def rules_and_captions(frame: Frame) -> Iterator[Shape]:
    for rule, at in frame.rules:
        if rule.axis == "x":
            ends = [(frame.x_pixel(at), y) for y in (frame.top, frame.bottom)]
        else:
            ends = [(x, frame.y_pixel(at)) for x in (frame.left, frame.right)]
        yield Path([ends], theme.paint(rule.colour), frame.size / 9, rule.dash)
    for caption in frame.above:
        y = frame.top - (caption.row + 0.5) * frame.line - 1
        yield Text(frame.x_pixel(caption.at), y, caption.text, frame.size, caption.colour)
    for caption, middle in captions_beside(frame):
        yield Text(frame.right + 7, middle, caption.text, frame.size, caption.colour, "start")


def tag_text(frame: Frame, tag: Tag) -> Text:
    left, top, right, bottom = tag.rect(frame)
    if tag.step[0]:
        x = left if tag.step[0] > 0 else right
        return Text(x, (top + bottom) / 2, tag.text, frame.size, tag.colour, "start" if x == left else "end")
    return Text((left + right) / 2, (top + bottom) / 2, tag.text, frame.size, tag.colour)


def legend(frame: Frame) -> Iterator[Shape]:
    for key in frame.keys:
        x, y = key.x + 4, (key.row + 0.5) * (frame.line + 3) + 1
        yield _swatch(key, x, y, frame.size)
        yield Text(x + frame.size * 2 + 5, y, frame.key_text(key.name), frame.size, anchor="start")


def _swatch(key: Key, x: float, y: float, size: float) -> Shape:
    colour = theme.paint(key.colour)
    if isinstance(key.source, Line):
        return Path([[(x, y), (x + size * 2, y)]], colour, min(key.source.width, 4), key.source.dash)
    if isinstance(key.source, Points):
        return _symbols(key.source, [(x + size * 1.3, y)], min(key.source.size, 12) * size / theme.TYPE_SIZE)
    opacity = 0.3 if isinstance(key.source, Band | Zone) else 1.0
    return Box(x + size, y - size / 2, size, size, colour, opacity)


def _axes(frame: Frame) -> Iterator[Shape]:
    chart, size = frame.chart, frame.size
    left, top, right, bottom = frame.left, frame.top, frame.right, frame.bottom
    grid = [
        [(x, top), (x, bottom)]
        for at, _ in frame.x_ticks
        if not chart.x.categories
        for x in [frame.x_pixel(at)]
    ]
    grid += [
        [(left, y), (right, y)] for at, _ in frame.y_ticks if not frame.downwards for y in [frame.y_pixel(at)]
    ]
    yield Path(grid, theme.INK, opacity=theme.GRID_OPACITY)
    base, way = (top, -1) if frame.x_on_top else (bottom, 1)
    lines = [[(left, base), (right, base)]]
    if frame.x.shows_zero_line:
        lines.append([(frame.x_pixel(0), top), (frame.x_pixel(0), bottom)])
    if frame.y.shows_zero_line:
        lines.append([(left, frame.y_pixel(0)), (right, frame.y_pixel(0))])
    yield Path(lines, theme.FAINT)
    colour = theme.INK if chart.x.categories else theme.MUTED
    for at, text in frame.x_ticks:
        if frame.slanted:
            yield Text(frame.x_pixel(at), base + size * 0.8, text, size, colour, "end", SLANT)
        else:
            yield Text(frame.x_pixel(at), base + way * (4 + text_height(text, size) / 2), text, size, colour)
    colour = theme.INK if frame.downwards else theme.MUTED
    for at, text in frame.y_ticks:
        yield Text(left - 7, frame.y_pixel(at), text, frame.y_tick_size, colour, "end")
    if frame.x_title:
        y = base + way * (frame.x_tick_depth + 10 + text_height(frame.x_title, size) / 2)
        yield Text((left + right) / 2, y, frame.x_title, size, theme.MUTED)
    if frame.y_title:
        yield Text(
            text_height(frame.y_title, size) / 2 + 2,
            (top + bottom) / 2,
            frame.y_title,
            size,
            theme.MUTED,
            angle=90,
        )


def _marks(frame: Frame, series: Series) -> list[Shape]:
    mark = series.mark
    if isinstance(series, Blocks):
        return _blocks(frame, series)
    if isinstance(mark, Line):
        return _line(frame, series, mark)
    if isinstance(mark, Points):
        return _points(frame, series, mark)
    x, y = band_outline(series, frame.y)
    x, y = frame.x_pixel(x).clip(frame.left, frame.right), frame.y_pixel(y).clip(frame.top, frame.bottom)
    outline = list(zip(x.tolist(), y.tolist(), strict=True))
    return (
        [Path([outline], fill=theme.paint(colours(mark)[0]), opacity=theme.BAND_OPACITY)] if outline else []
    )


def _line(frame: Frame, curve: Curve, line: Line) -> list[Shape]:
    if np.count_nonzero(~np.isnan(curve.y)) == 1:
        return _points(frame, curve, Points(line.name, line.x, line.y, line.colour, size=6))
    x, y = frame.x_pixel(curve.x), frame.y_pixel(curve.y)
    if line.steps:
        x, y = np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
    runs = clipped_line(x, y, (frame.left, frame.top, frame.right, frame.bottom))
    return [
        Path(
            runs,
            theme.paint(line.colour),
            line.width * frame.size / theme.TYPE_SIZE,
            line.dash,
            hover=line.name,
        )
    ]


def _points(frame: Frame, curve: Curve, points: Points) -> list[Shape]:
    kept = distinct_points(frame, curve, 1 if len(curve.x) < 4000 else 2)
    x, y = frame.x_pixel(curve.x[kept]), frame.y_pixel(curve.y[kept])
    seen = (x >= frame.left - 1) & (x <= frame.right + 1) & (y >= frame.top - 1) & (y <= frame.bottom + 1)
    spots = list(zip(x[seen].tolist(), y[seen].tolist(), strict=True))
    size = frame.point_size(points)
    if len(spots) > _MOST_SEPARATE_SHAPES:
        return [_symbols(points, spots, size)]
    hovers = hover_texts(frame, curve, kept[seen].tolist())
    return [
        replace(_symbols(points, [spot], size), hover=hover)
        for spot, hover in zip(spots, hovers, strict=True)
    ]


def _symbols(points: Points, spots: list[Point], size: float) -> Path:
    colour, r = theme.paint(points.colour), size / 2
    if points.symbol == "tick":
        return Path([[(x, y - r * 1.4), (x, y + r * 1.4)] for x, y in spots], colour, 1.4)
    if points.symbol == "cross":
        return Path(
            [[(x - r, y - way * r), (x + r, y + way * r)] for x, y in spots for way in (-1, 1)], colour, 2.2
        )
    radii, turn = _OUTLINES.get(points.symbol, ((1.0,) * (20 if len(spots) < 200 else 8), 0.0))
    outlines = [polygon(x, y, [r * radius for radius in radii], turn) for x, y in spots]
    if points.symbol == "open-circle":
        return Path([[*outline, outline[0]] for outline in outlines], colour, 1.6)
    return Path(outlines, fill=colour)


def _blocks(frame: Frame, blocks: Blocks) -> list[Shape]:
    along = np.nan_to_num(blocks.starts, nan=(frame.x if blocks.flat else frame.y).low), blocks.ends
    across = blocks.centres - blocks.thickness / 2, blocks.centres + blocks.thickness / 2
    x, y = (along, across) if blocks.flat else (across, along)
    left, right = np.sort(frame.x_pixel(np.array(x)).clip(frame.left, frame.right), axis=0)
    top, bottom = np.sort(frame.y_pixel(np.array(y)).clip(frame.top, frame.bottom), axis=0)
    seen = np.flatnonzero((right > left) & (bottom > top)).tolist()
    rects = np.column_stack([left, top, right, bottom])[seen].tolist()
    shades = [theme.paint(colour) for colour in colours(blocks.mark)]
    paints = [shades[index % len(shades)] for index in seen]
    if len(seen) <= _MOST_SEPARATE_SHAPES:
        hovers = hover_texts(frame, blocks, seen)
        seam = theme.PAPER if getattr(blocks.mark, "width", None) else ""
        return [
            Box(x0, y0, x1 - x0, y1 - y0, paint, stroke=seam, stroke_width=0.5, hover=hover)
            for (x0, y0, x1, y1), paint, hover in zip(rects, paints, hovers, strict=True)
        ]
    outlines: dict[str, list[list[Point]]] = {}
    for rect, paint in zip(rects, paints, strict=True):
        outlines.setdefault(paint, []).append(rectangle(*rect))
    return [Path(runs, fill=paint, hover=blocks.mark.name) for paint, runs in outlines.items()]
