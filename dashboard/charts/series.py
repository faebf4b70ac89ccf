"""A chart's marks in axis coordinates, with bars stacked or set side by side."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from core import Category
from dashboard.charts.scales import DAY, Scale, coordinates
from dashboard.report import Band, Bars, Chart, Colour, Line, Mark, Points, Spans

BAR_SHARE = 0.72  # of the room between two positions
SPAN_SHARE = 0.62  # of a lane
_CROWD = 1000


@dataclass(frozen=True, eq=False)
class Curve:
    """A line, points or a band, whose upper edge is ``y``."""

    mark: Line | Points | Band
    x: np.ndarray
    y: np.ndarray
    floor: np.ndarray | None = None


@dataclass(frozen=True, eq=False)
class Blocks:
    """Bars or spans. On a log axis a NaN start is the end of the axis."""

    mark: Bars | Spans
    flat: bool
    positions: np.ndarray
    starts: np.ndarray
    ends: np.ndarray
    thickness: float
    shift: float = 0.0

    @property
    def centres(self) -> np.ndarray:
        return self.positions + self.shift


Series = Curve | Blocks


def resolve(chart: Chart) -> list[Series]:
    bars = iter(_bars(chart, [mark for mark in chart.marks if isinstance(mark, Bars)]))
    return [next(bars) if isinstance(mark, Bars) else _series(chart, mark) for mark in chart.marks]


def colours(mark: Mark) -> list[Colour]:
    """One colour, or one for each bar."""
    if isinstance(mark.colour, str | int | np.integer):
        return [mark.colour]
    return list(mark.colour) or [0]


def extent(series: Series, axis: str) -> np.ndarray:
    """Every coordinate that the series takes on an axis."""
    if isinstance(series, Curve):
        if axis == "x":
            return series.x
        return series.y if series.floor is None else np.concatenate([series.y, series.floor])
    if series.flat == (axis == "x"):
        return np.concatenate([series.starts, series.ends])
    return np.concatenate([series.centres - series.thickness / 2, series.centres + series.thickness / 2])


def without_slivers(series: list[Series], gap: float, scale: Scale) -> list[Series]:
    """Joins a crowd of spans across gaps too small to see, and lays the worst category on top.

    Left alone, slivers of green and amber would blend into a colour that means nothing.
    """
    spans = [each for each in series if isinstance(each, Blocks) and isinstance(each.mark, Spans)]
    if sum(len(each.starts) for each in spans) <= _CROWD:
        return series
    spans.sort(key=lambda each: each.mark.colour.rank if isinstance(each.mark.colour, Category) else -1)
    joined = (_joined(each, gap, scale) for each in spans)
    return [next(joined) if isinstance(each.mark, Spans) else each for each in series]


def _joined(spans: Blocks, gap: float, scale: Scale) -> Blocks:
    order = np.lexsort((spans.starts, spans.positions))
    lanes, starts, ends = spans.positions[order], spans.starts[order], spans.ends[order]
    follows = (np.diff(lanes) == 0) & (starts[1:] - ends[:-1] < gap) & (ends[1:] - starts[:-1] < 3 * gap)
    if not follows.any():
        return spans
    first = np.flatnonzero(np.concatenate([[True], ~follows]))
    lanes, starts, ends = lanes[first], starts[first], np.maximum.reduceat(ends, first)
    mark = Spans(spans.mark.name, lanes, scale.values(starts), scale.values(ends), colours(spans.mark)[0])
    return Blocks(mark, True, lanes, starts, ends, spans.thickness)


def _series(chart: Chart, mark: Line | Points | Band | Spans) -> Series:
    if isinstance(mark, Spans):
        starts, ends = coordinates(chart.x, mark.starts), coordinates(chart.x, mark.ends)
        return Blocks(mark, True, coordinates(chart.y, mark.lanes), starts, ends, SPAN_SHARE)
    x = coordinates(chart.x, mark.x)
    if isinstance(mark, Band):
        return Curve(mark, x, coordinates(chart.y, mark.high), coordinates(chart.y, mark.low))
    return Curve(mark, x, coordinates(chart.y, mark.y))


def _bars(chart: Chart, marks: list[Bars]) -> list[Blocks]:
    if not marks:
        return []
    flat = bool(chart.y.categories)
    across, along = (chart.y, chart.x) if flat else (chart.x, chart.y)
    positions = [coordinates(across, mark.positions) for mark in marks]
    unit = DAY if across.scale == "date" else 1.0
    gaps = np.diff(np.unique(np.concatenate(positions)))
    gaps = gaps[gaps > 0]
    room = float(gaps.min()) if gaps.size and not across.categories else unit
    slots = [0] * len(marks) if chart.stacked else _slots(positions)
    count = max(slots) + 1
    piles: dict[tuple[float, bool], float] = {}
    blocks = []
    for mark, at, slot in zip(marks, positions, slots, strict=True):
        values = np.asarray(mark.values, dtype=float)
        starts = np.zeros(len(values)) if mark.starts is None else np.asarray(mark.starts, dtype=float)
        if chart.stacked and mark.starts is None:
            for index, (position, value) in enumerate(zip(at, np.nan_to_num(values), strict=True)):
                starts[index] = piles.get((position, value < 0), 0.0)
                piles[position, value < 0] = starts[index] + value
        # A width of a week on a date axis may be given in days or in the axis's own milliseconds.
        given = mark.width and mark.width * (unit if mark.width < 10_000 else 1.0)
        thickness = (given or room * BAR_SHARE) / count
        ends = coordinates(along, starts + values)
        shift = (slot - (count - 1) / 2) * thickness
        blocks.append(Blocks(mark, flat, at, coordinates(along, starts), ends, thickness, shift))
    return blocks


def _slots(positions: list[np.ndarray]) -> list[int]:
    """Marks share a slot unless they meet at some position."""
    taken: list[set[float]] = []
    slots = []
    for at in positions:
        wanted = set(at.tolist())
        slot = next((index for index, used in enumerate(taken) if not used & wanted), len(taken))
        if slot == len(taken):
            taken.append(set())
        taken[slot] |= wanted
        slots.append(slot)
    return slots


def band_outline(curve: Curve, scale: Scale) -> tuple[np.ndarray, np.ndarray]:
    assert curve.floor is not None
    known = ~np.isnan(curve.x + curve.y)
    if scale.axis.scale != "log":  # there, a floor of zero is the bottom of the plot
        known &= ~np.isnan(curve.floor)
    x, floor = curve.x[known], np.nan_to_num(curve.floor[known], nan=scale.low)
    return np.concatenate([x, x[::-1]]), np.concatenate([curve.y[known], floor[::-1]])
