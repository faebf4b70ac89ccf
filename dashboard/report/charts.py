"""Charts as plain data, so that a page, a slide and a comparison all draw the same thing.

All text is plain: each renderer escapes it. ``\\n`` breaks a line.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from core import Category

# Numbers; or ISO dates on a date axis; or positions 0, 1, 2... on an axis with categories. NaN leaves a gap.
Values = Sequence[Any] | np.ndarray

# Green, amber and red belong to the categories alone. An integer picks a series colour (0 is the accent).
Colour = Category | int | Literal["ink", "muted", "faint"]

Dash = Literal["solid", "dash", "dot"]
Symbol = Literal["circle", "open-circle", "diamond", "square", "star", "cross", "triangle", "tick"]


@dataclass(frozen=True)
class Axis:
    title: str = ""  # with its unit
    scale: Literal["linear", "log", "date"] = "linear"
    categories: Sequence[str] = ()  # names of positions 0, 1, 2...; on a y axis, from the top down
    range: tuple[Any, Any] | None = None  # in data units, on a log axis too
    percent: bool = False  # show shares as percentages
    ticks: Sequence[tuple[float, str]] = ()  # hand-placed ticks and their labels


@dataclass(frozen=True, eq=False)
class Line:
    name: str  # marks with one name share a legend entry; an empty name has none
    x: Values
    y: Values
    colour: Colour = 0
    dash: Dash = "solid"
    steps: bool = False  # hold each y until the next x
    width: float = 2
    picks: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Points:
    name: str
    x: Values
    y: Values
    colour: Colour = 0
    symbol: Symbol = "circle"
    size: float = 8
    labels: Sequence[str] = ()  # written beside the points
    hover: Sequence[str] = ()
    picks: Sequence[str] = ()  # what a click on each point puts in the chart's ``pick`` setting


@dataclass(frozen=True, eq=False)
class Bars:
    """Bars at ``positions``. They lie flat where the y axis has categories, and stand otherwise."""

    name: str
    positions: Values
    values: Values
    colour: Colour | Sequence[Colour] = 0
    labels: Sequence[str] = ()  # written at the ends of the bars
    hover: Sequence[str] = ()
    starts: Values | None = None  # each bar runs from its start to start + value: a waterfall
    width: float | None = None  # in axis units: a histogram
    picks: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Spans:
    """The bars of a Gantt chart: from ``starts`` to ``ends`` along x, in ``lanes`` of the y axis."""

    name: str
    lanes: Values
    starts: Values
    ends: Values
    colour: Colour = 0
    hover: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Band:
    """The area between two curves."""

    name: str
    x: Values
    low: Values
    high: Values
    colour: Colour = 0


@dataclass(frozen=True)
class Zone:
    """A tinted, labelled stretch of one axis. An end left as None runs to the edge of the chart."""

    axis: Literal["x", "y"]
    low: Any
    high: Any
    colour: Colour
    label: str = ""  # a category's zone is labelled with its word by default
    across: tuple[float, float] | None = None  # only this stretch of the other axis


@dataclass(frozen=True)
class Rule:
    """A labelled line across the chart, at one value of an axis."""

    axis: Literal["x", "y"]
    at: Any
    label: str = ""
    colour: Colour = "ink"
    dash: Dash = "dash"


Mark = Line | Points | Bars | Spans | Band


@dataclass(frozen=True, eq=False)
class Chart:
    key: str  # the same in every scenario, so that a comparison can pair charts
    title: str
    x: Axis
    y: Axis
    marks: Sequence[Mark]
    zones: Sequence[Zone] = ()
    rules: Sequence[Rule] = ()
    caption: str = ""  # how to read it
    stacked: bool = False  # stack bars; otherwise bars at one position stand side by side
    height: int | None = None  # pixels; by default 340, or as its lanes need
    pick: str = ""  # the setting that a click on a mark with ``picks`` changes
    hint: str = ""  # what to click or point at; only a page shows it
    finding: str = ""  # what it shows, in a sentence. That earns it a slide, with this title


@dataclass(frozen=True)
class Node:
    key: str
    label: str
    colour: Colour = 0
    shade: float = 1.0  # 0 (palest) to 1 (full colour)
    size: float = 0.5  # 0 (smallest) to 1 (largest)
    marked: bool = False  # drawn with a heavy outline and a symbol
    hover: str = ""
    at: tuple[float, float] | None = None  # (column, row), where the analysis lays the diagram out itself


@dataclass(frozen=True)
class Link:
    source: str
    target: str
    label: str = ""
    weight: float = 0.3  # 0 (thinnest) to 1 (thickest)
    dashed: bool = False
    hover: str = ""


@dataclass(frozen=True)
class Diagram:
    """A directed graph, drawn in layers from left to right. Loops are allowed; the first node leads."""

    key: str
    title: str
    nodes: Sequence[Node]
    links: Sequence[Link]
    caption: str = ""  # says what colour, size and marks mean
    elbows: bool = False  # right-angled links, as in an event tree
    hint: str = ""  # what to click or point at; only a page shows it
    finding: str = ""  # what it shows, in a sentence. That earns it a slide, with this title
