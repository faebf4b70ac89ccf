"""The words on and beside a plot: values at bars and points, captions of zones and rules, hover texts."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np

from dashboard.charts import theme
from dashboard.charts.frame import Caption, Frame
from dashboard.charts.lettering import Rect, overlaps, spread_within, text_height, text_width, wrapped
from dashboard.charts.scales import coordinates
from dashboard.charts.series import Blocks, Curve, Series, colours
from dashboard.report import Bars, Points

NOTHING_TO_SHOW = "Nothing to show for these inputs"
_MOST_TAGS = 400
_MOST_OBSTACLES = 1500
_POINT_GAP = 3

# Steps from the marked spot to its label, rightwards and downwards.
Step = tuple[Literal[-1, 0, 1], Literal[-1, 0, 1]]
_AROUND: tuple[Step, ...] = ((0, -1), (1, 0), (0, 1), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1))


@dataclass(frozen=True)
class Tag:
    """A label beside a spot, given in axis coordinates. ``gap`` is in pixels."""

    series: Series
    index: int
    x: float
    y: float
    text: str
    step: Step
    gap: float
    colour: str = theme.INK

    def rect(self, frame: Frame) -> Rect:
        width, height = (
            text_width(self.text, frame.size),
            text_height(self.text, frame.size) - frame.size * 0.3,
        )
        x = frame.x_pixel(self.x) + self.step[0] * (self.gap + width / 2)
        y = frame.y_pixel(self.y) + self.step[1] * (self.gap + height / 2)
        return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def tags(frame: Frame) -> list[Tag]:
    """Each label in its first free place. One with no free place is left to the hover text."""
    taken: list[Rect] = []
    obstacles = _obstacles(frame)
    placed = []
    gravest_first = sorted(frame.series, key=lambda series: -theme.gravity(series.mark.colour))
    for series in gravest_first:
        for places in _places(frame, series):
            free = [
                (tag, rect)
                for tag in places
                if (rect := tag.rect(frame))[0] >= frame.left - 2
                and rect[2] <= (frame.right + 4 if frame.beside else frame.width)
                and frame.top - 8 <= rect[1]
                and rect[3] <= frame.bottom + 3
                and not overlaps(rect, taken)
            ]
            if free:
                in_order = isinstance(series, Blocks) or len(free) == 1
                tag, rect = free[0] if in_order else min(free, key=lambda place: _cover(place[1], obstacles))
                placed.append(tag)
                taken.append(rect)
    return placed


def _obstacles(frame: Frame) -> np.ndarray:
    """Rectangles that a point's label had better not cover: other points and level rules."""
    rects = [np.empty((0, 4))]
    for series in frame.series:
        if isinstance(series, Curve) and isinstance(series.mark, Points) and len(series.x) <= _MOST_OBSTACLES:
            x, y = frame.x_pixel(series.x), frame.y_pixel(series.y)
            reach = frame.point_size(series.mark) / 2 + _POINT_GAP  # any nearer, and it reads as this one's
            rects.append(np.column_stack([x - reach, y - reach, x + reach, y + reach]))
    levels = [frame.y_pixel(at) for rule, at in frame.rules if rule.axis == "y" and not frame.downwards]
    return np.concatenate([*rects, *([(frame.left, y - 0.4, frame.right, y + 0.4)] for y in levels)])


def _cover(rect: Rect, obstacles: np.ndarray) -> int:
    """The area covered, in steps coarse enough that grazing a corner does not count."""
    sides = np.minimum(obstacles[:, 2:], rect[2:]) - np.maximum(obstacles[:, :2], rect[:2])
    return int(np.nansum(sides.clip(0).prod(axis=1)) // 6)


def _places(frame: Frame, series: Series) -> Iterator[list[Tag]]:
    texts = getattr(series.mark, "labels", ())
    for index in [index for index, text in enumerate(texts) if text][:_MOST_TAGS]:
        if isinstance(series, Blocks):
            yield _bar_places(frame, series, index, texts[index])
        elif isinstance(series.mark, Points):
            x, y = float(series.x[index]), float(series.y[index])
            text = wrapped(texts[index], frame.size * 16, frame.size, 2)
            gap = frame.point_size(series.mark) / 2 + _POINT_GAP
            steps = (_AROUND[1], _AROUND[3], *_AROUND) if frame.downwards else _AROUND
            if 0 <= frame.x.share(x) <= 1 and 0 <= frame.y.share(y) <= 1:
                yield [Tag(series, index, x, y, text, step, gap) for step in steps]


def _bar_places(frame: Frame, bars: Blocks, index: int, text: str) -> list[Tag]:
    along = frame.x if bars.flat else frame.y
    start, end = (float(np.nan_to_num(at[index], nan=along.low)) for at in (bars.starts, bars.ends))
    start, end = (min(max(at, along.low), along.high) for at in (start, end))
    centre = float(bars.positions[index]) + bars.shift
    shades = colours(bars.mark)
    inside = theme.text_on(theme.paint(shades[index % len(shades)]))

    def tag(at: float, way: int, colour: str) -> Tag:
        step: Step = (
            ((1 if way > 0 else -1, 0) if bars.flat else (0, -1 if way > 0 else 1)) if way else (0, 0)
        )
        return Tag(bars, index, *((at, centre) if bars.flat else (centre, at)), text, step, 4, colour)

    way = 1 if end >= start else -1
    pixel = frame.x_pixel if bars.flat else frame.y_pixel
    needed = text_width(text, frame.size) if bars.flat else frame.line
    fits = abs(pixel(end) - pixel(start)) >= needed + 6
    if _is_covered(frame, bars, index):
        return [tag((start + end) / 2, 0, inside)] if fits else []
    places = [tag(end, way, theme.INK), tag(end, -way, inside) if fits else tag(start, -way, theme.INK)]
    # On a narrower screen than the one laid out for, a long label beyond a long bar would be cut off.
    if (
        bars.flat
        and needed > 12 * frame.size
        and pixel(end) - pixel(start) > 0.65 * (frame.right - frame.left) > needed
    ):
        return places[::-1]
    # A limit just past the bar's end would strike out the label's first digits.
    clear = end
    for at in sorted(at for rule, at in frame.rules if bars.flat and rule.axis == "x")[::way]:
        if 0 < way * (pixel(at) - pixel(clear)) < min(needed, 3 * frame.size):
            clear = at
    return places if clear == end else [tag(clear, way, theme.INK), *places]


def _is_covered(frame: Frame, bars: Blocks, index: int) -> bool:
    """Whether another bar of a stack starts where this one ends."""
    return frame.chart.stacked and any(
        np.any(
            (other.positions == bars.positions[index])
            & (other.starts == bars.ends[index])
            & (np.abs(other.ends - other.starts) > 0)
        )
        for other in frame.series
        if isinstance(other, Blocks) and other is not bars
    )


def captions_beside(frame: Frame) -> list[tuple[Caption, float]]:
    """The labels to the right of the plot, each with the height of its middle."""
    captions = sorted(frame.beside, key=lambda caption: frame.y_pixel(caption.at))
    sizes = [text_height(caption.text, frame.size) for caption in captions]
    top, bottom = frame.top - 8, frame.bottom + frame.size
    while sum(sizes) > bottom - top and len(sizes) > 1:
        captions, sizes = captions[::2], sizes[::2]
    wanted = [frame.y_pixel(caption.at) for caption in captions]
    return list(zip(captions, spread_within(wanted, sizes, top, bottom), strict=True))


def hover_texts(frame: Frame, series: Series, indices: Sequence[int]) -> list[str]:
    """The mark's own texts, or its name and values. Both give a shortened name in full."""
    mark = series.mark
    given = getattr(mark, "hover", ())
    if isinstance(series, Curve):
        lead, value, leads, values = frame.x, frame.y, series.x, series.y
        if frame.downwards:
            lead, value, leads, values = value, lead, values, leads
    else:
        lead, value = (frame.y, frame.x) if series.flat else (frame.x, frame.y)
        leads = series.positions
        values = coordinates(value.axis, mark.values) if isinstance(mark, Bars) else series.ends
    named = bool(lead.axis.categories)
    if len(given):
        if not named:
            return [given[index] for index in indices]
        shown = {text.replace("\n", " ") for _, text in (frame.y_ticks if frame.downwards else frame.x_ticks)}
        names = [lead.text(leads[index]) for index in indices]
        return [
            given[index] if name in shown or name in given[index] else f"{name}\n{given[index]}"
            for index, name in zip(indices, names, strict=True)
        ]
    labels = getattr(mark, "labels", ()) if isinstance(mark, Points) else ()
    lead_text, value_text = cache(lead.text), cache(value.text)  # a Gantt chart repeats its few numbers
    texts = []
    for index in indices:
        amount = value_text(values[index])
        if isinstance(series, Blocks) and not isinstance(mark, Bars):
            amount = f"{value_text(series.starts[index])} to {amount}"
        lines = [
            labels[index] if len(labels) else "",
            mark.name,
            titled("" if named else lead.axis.title, lead_text(leads[index])),
            "" if value.is_recoded else titled(value.axis.title, amount),
        ]
        texts.append("\n".join(line for line in lines if line))
    return texts


def titled(title: str, value: str) -> str:
    return f"{title}: {value}" if title else value


def distinct_points(frame: Frame, points: Curve, cell: float) -> np.ndarray:
    """Indices of the points, less those within ``cell`` pixels of an earlier one."""
    cells = np.round(frame.x_pixel(points.x) / cell) * 1e6 + np.round(frame.y_pixel(points.y) / cell)
    first = np.unique(cells, return_index=True)[1]
    return np.sort(first[~np.isnan(cells[first])])
