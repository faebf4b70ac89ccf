"""A drawing as plain shapes, in pixels from the top left. It becomes SVG, slide shapes or a Plotly figure."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from dashboard.charts import theme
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
