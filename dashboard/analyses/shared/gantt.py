"""The Gantt chart of a nested cycle."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from string import ascii_uppercase

import numpy as np

from core import Category
from dashboard.analyses.shared.units import amount
from dashboard.report import Axis, Chart, Points, Spans
from dashboard.report.charts import Colour, Mark, Symbol
from dashboard.report.formatting import number, shortened

# More services than this in one lane would merge on screen, so the lane is drawn as one bar.
MOST_MARKS = 60
_MOST_LETTERS = 24
_MOST_TICKS = 12
_UNRATED, _IDLE = "not rated", "outside the cycle"
_COLOURS: dict[str, Colour] = {**{category: category for category in Category}, _UNRATED: 0, _IDLE: "faint"}
_MARKERS: dict[bool, tuple[str, Symbol]] = {
    False: ("Service", "diamond"),
    True: ("Inspection", "triangle"),
}


@dataclass(frozen=True)
class Lane:
    label: str
    interval: float
    tolerable_from: float = math.inf  # the age since the last service at which the bar turns amber
    unacceptable_from: float = math.inf  # and red
    inspects: bool = False
    rated: bool = True  # otherwise its bars show no zones

    def stretches(self) -> Iterator[tuple[str, float, float]]:
        """The zones that the risk passes through between two services."""
        red = min(max(self.unacceptable_from, 0), self.interval)
        amber = min(max(self.tolerable_from, 0), red)
        for category, start, end in zip(Category, (0, amber, red), (amber, red, self.interval), strict=True):
            if end - start > 1e-9 * self.interval:
                yield category, start, end


@dataclass(frozen=True)
class IdleLane:
    """A component outside the cycle: one bar, in the colour of the worst risk that it reaches."""

    label: str
    practice: str  # such as "when it fails"
    category: Category | None


def package_letters(intervals: Iterable[float]) -> dict[float, str]:
    """A for the shortest interval, B for the next. Each doubles at least, so the alphabet suffices."""
    return dict(zip(sorted(set(intervals)), ascii_uppercase, strict=False))


def cycle_chart(
    lanes: Sequence[Lane],
    unit: str,
    *,
    title: str = "The service cycle",
    caption: str = "",
    until: float | None = None,
    letters: dict[float, str] | None = None,
    idle: Sequence[IdleLane] = (),
) -> Chart:
    """A lane of depot visits above the given lanes, shortest interval first.

    ``until`` shows only the start of the cycle. ``letters`` names the packages where the lanes are only some
    of the plan's. ``idle`` lanes come last.
    """
    lanes = sorted(lanes, key=lambda lane: lane.interval)
    letters = letters or package_letters(lane.interval for lane in lanes)
    until = until or max(letters)
    marks = [*_bars(lanes, idle, until, unit), *_services(lanes, until, unit)]
    marks.append(_visits(letters, until, unit))
    caption = caption or "Each bar runs from one service to the next, and changes colour as the risk climbs."
    if until / lanes[0].interval > MOST_MARKS + 0.5:
        caption += " Services too frequent to draw form one bar, in the colour of the worst risk reached."
    names = [f"{shortened(lane.label, 32)} · {amount(lane.interval, unit)}" for lane in lanes]
    names += [f"{shortened(rest.label, 32)} · {rest.practice}" for rest in idle]
    return Chart(
        "cycle",
        title,
        Axis(
            f"Since the start of the cycle ({unit})", range=(0, until * 1.015), ticks=_ticks(letters, until)
        ),
        Axis(categories=["Service package", *names]),
        marks,
        caption=caption,
    )


def _heading(lane: Lane, unit: str) -> str:
    every = "Inspected every" if lane.inspects else "Every"
    return f"{shortened(lane.label, 60)}\n{every} {amount(lane.interval, unit)}"


def _repeats(lane: Lane, until: float) -> int:
    return round(until / lane.interval) if lane.interval <= until else 0


def _bars(lanes: Sequence[Lane], idle: Sequence[IdleLane], until: float, unit: str) -> Iterator[Mark]:
    bars: dict[str, list[tuple[int, float, float, str]]] = {name: [] for name in _COLOURS}
    for row, lane in enumerate(lanes, start=1):
        heading, count = _heading(lane, unit), _repeats(lane, until)
        stretches = list(lane.stretches()) if lane.rated else [(_UNRATED, 0.0, lane.interval)]
        if count > MOST_MARKS:
            worst = stretches[-1][0]
            bars[worst].append((row, 0, until, f"{heading}, {number(count)} times\nAt worst {worst}"))
            continue
        for zone, start, end in stretches:
            hover = f"{heading}\n{zone.capitalize()} from age {number(start)} to {number(end)} {unit}"
            for last in (repeat * lane.interval for repeat in range(max(count, 1))):
                if last + start < until:
                    bars[zone].append((row, last + start, min(last + end, until), hover))
    for row, rest in enumerate(idle, start=len(lanes) + 1):
        hover = f"{shortened(rest.label, 60)}\n{rest.practice.capitalize()}"
        bars[rest.category or _IDLE].append((row, 0, until, hover))
    for zone, spans in bars.items():
        if spans:
            rows, starts, ends, hovers = zip(*spans, strict=True)
            yield Spans(zone.capitalize(), rows, starts, ends, _COLOURS[zone], hovers)


def _services(lanes: Sequence[Lane], until: float, unit: str) -> Iterator[Mark]:
    for inspects, (name, symbol) in _MARKERS.items():
        points = [
            (row, repeat * lane.interval, _heading(lane, unit))
            for row, lane in enumerate(lanes, start=1)
            if lane.inspects == inspects and (count := _repeats(lane, until)) <= MOST_MARKS
            for repeat in range(1, count + 1)
        ]
        if points:
            rows, times, hovers = zip(*points, strict=True)
            yield Points(name, times, rows, "ink", symbol, 8, hover=hovers)


def _times(letters: dict[float, str], until: float, most: int) -> list[float]:
    """The visits of the most frequent package that has at most this many."""
    interval = next(interval for interval in letters if until / interval < most + 0.5)
    return (np.arange(1, round(until / interval) + 1) * interval).tolist()


def _ticks(letters: dict[float, str], until: float) -> list[tuple[float, str]]:
    times = _times(letters, until, 2 * _MOST_TICKS)
    stride = math.ceil(len(times) / _MOST_TICKS)
    return [(time, number(time, 6)) for time in [0.0, *times][::stride]] if len(times) > 2 else []


def _visits(letters: dict[float, str], until: float, unit: str) -> Points:
    """Each visit carries the letter of the largest package that is due."""
    times = _times(letters, until, _MOST_LETTERS)
    due = [
        next(letters[each] for each in reversed(letters) if abs(time / each - round(time / each)) < 1e-9)
        for time in times
    ]
    hover = [f"Package {letter} at {amount(time, unit)}" for letter, time in zip(due, times, strict=True)]
    return Points("", times, [0] * len(times), "muted", "tick", 8, labels=due, hover=hover)
