"""A drawing as plain shapes, in pixels from the top left. It becomes SVG, slide shapes or a Plotly figure."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from dashboard.charts import theme
from dashboard.charts.lettering import Rect
from dashboard.report.charts import Dash

Point = tuple[float, float]


@dataclass(frozen=True)
class Box:
    """A rectangle, with text in its middle if it has any."""

    x: float
    y: float
    width: float
    height: float
    fill: str
    opacity: float = 1.0
    stroke: str = ""
    stroke_width: float = 1.0
    radius: float = 0.0
    text: str = ""
    size: float = theme.TYPE_SIZE
    hover: str = ""

    @property
    def label(self) -> Text:
        x, y = self.x + self.width / 2, self.y + self.height / 2
        return Text(x, y, self.text, self.size, theme.text_on(self.fill))


@dataclass(frozen=True)
class Path:
    """Lines of one style; or polygons, if they have a fill."""

    runs: Sequence[Sequence[Point]]
    stroke: str = ""
    width: float = 1.0
    dash: Dash = "solid"
    fill: str = ""
    opacity: float = 1.0
    hover: str = ""


@dataclass(frozen=True)
class Text:
    """``y`` is the middle of its lines. It is turned anticlockwise about (x, y) by ``angle`` degrees."""

    x: float
    y: float
    text: str
    size: float
    colour: str = theme.INK
    anchor: Literal["start", "middle", "end"] = "middle"
    angle: float = 0.0
    halo: bool = False  # keeps it readable over lines


Shape = Box | Path | Text


@dataclass(frozen=True)
class Scene:
    width: float
    height: float
    shapes: Sequence[Shape]


def rectangle(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def polygon(x: float, y: float, radii: Sequence[float], turn: float = 0.0) -> list[Point]:
    """Corners at equal angles round (x, y), the first straight above it."""
    angles = (turn + 2 * math.pi * index / len(radii) for index in range(len(radii)))
    return [
        (x + r * math.sin(angle), y - r * math.cos(angle)) for r, angle in zip(radii, angles, strict=True)
    ]


def clipped_line(x: np.ndarray, y: np.ndarray, window: Rect) -> list[list[Point]]:
    """The parts of a line within the window, less steps too small to see. NaN breaks the line."""
    left, top, right, bottom = window
    dx, dy = np.diff(x), np.diff(y)
    with np.errstate(all="ignore"):  # a level or upright step divides by zero, to the right infinity
        across = np.sort([(left - 0.01 - x[:-1]) / dx, (right + 0.01 - x[:-1]) / dx], axis=0)
        down = np.sort([(top - 0.01 - y[:-1]) / dy, (bottom + 0.01 - y[:-1]) / dy], axis=0)
        enter, leave = np.maximum(across[0], down[0]).clip(0), np.minimum(across[1], down[1]).clip(None, 1)
    runs: list[list[Point]] = []
    last = -2
    for step in np.flatnonzero((enter <= leave) & ~np.isnan(dx + dy)).tolist():
        start, end = ((x[step] + at * dx[step], y[step] + at * dy[step]) for at in (enter[step], leave[step]))
        if step != last + 1 or enter[step] > 0:
            runs.append([start])
        if len(runs[-1]) > 1 and math.dist(runs[-1][-2], runs[-1][-1]) < 0.4:
            runs[-1].pop()
        runs[-1].append(end)
        last = step
    return runs


def strips(scene: Scene, height: float) -> list[Scene]:
    """A tall scene in parts of at most this height, which overlap so that every box is whole in one."""
    if scene.height <= height:
        return [scene]
    overlap = min(
        max((shape.height for shape in scene.shapes if isinstance(shape, Box)), default=0), height / 2
    )
    count = math.ceil((scene.height - overlap) / (height - overlap))
    step = (scene.height - overlap) / count
    return [
        Scene(scene.width, step + overlap, list(_between(scene, part * step, (part + 1) * step + overlap)))
        for part in range(count)
    ]


def _between(scene: Scene, top: float, bottom: float) -> Iterator[Shape]:
    for shape in scene.shapes:
        if not isinstance(shape, Path):
            if top <= shape.y <= bottom - getattr(shape, "height", 0):
                yield replace(shape, y=shape.y - top)
            continue
        runs = [np.array(run) - (0, top) for run in shape.runs]
        window = 0, 0, scene.width, bottom - top
        if visible := [part for run in runs for part in clipped_line(run[:, 0], run[:, 1], window)]:
            yield replace(shape, runs=visible)
