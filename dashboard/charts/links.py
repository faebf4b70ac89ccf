"""The arrows of a diagram. Geometry is worked out along and across the flow, then turned to the page."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from dashboard.charts import theme
from dashboard.charts.lettering import Rect, overlaps, text_height, text_width, wrapped
from dashboard.charts.scene import Path, Point, Shape, Text
from dashboard.report import Link

_FORWARD = "#5f6e7e"
_BACKWARD = "#aeb8c3"  # paler, so that the main flow stands out from the ways back
_LABEL_SIZE = theme.TYPE_SIZE - 1
_CURVE_STEPS = 12
_MOST_EXTRA_GAP = 70


@dataclass(frozen=True)
class Placement:
    """Where the layers and the vertices (nodes, then waypoints) stand."""

    top_down: bool
    layer_of: Sequence[int]
    starts: Sequence[float]  # of each layer, along the flow
    depths: Sequence[float]
    middles: Sequence[float]  # of each vertex, across the flow
    lengths: Sequence[float]
    breadths: Sequence[float]
    routes: Sequence[Sequence[int]]

    def point(self, along: float, across: float) -> Point:
        return (across, along) if self.top_down else (along, across)

    def face(self, vertex: int, way: int) -> float:
        """The far (1) or near (-1) side of a vertex."""
        level = self.layer_of[vertex]
        return self.starts[level] + (self.depths[level] + way * self.lengths[vertex]) / 2

    def edge(self, vertex: int, way: int) -> float:
        """The far or near side of its layer."""
        level = self.layer_of[vertex]
        return self.starts[level] + (self.depths[level] if way > 0 else 0)

    def rect(self, vertex: int) -> Rect:
        middle, half = self.middles[vertex], self.breadths[vertex] / 2
        return (
            *self.point(self.face(vertex, -1), middle - half),
            *self.point(self.face(vertex, 1), middle + half),
        )

    def size(self, margin: float) -> Point:
        low, high = self._across()
        return self.point(
            self.starts[-1] + self.depths[-1] - self.starts[0] + 2 * margin, high - low + 2 * margin
        )

    def widened(self, spare: float) -> Placement:
        extra = min(max(spare, 0) / max(len(self.starts) - 1, 1), _MOST_EXTRA_GAP)
        return replace(self, starts=[start + level * extra for level, start in enumerate(self.starts)])

    def moved_to(self, margin: float) -> Placement:
        shift = margin - self._across()[0]
        starts = [start + margin for start in self.starts]
        return replace(self, starts=starts, middles=[middle + shift for middle in self.middles])

    def _across(self) -> tuple[float, float]:
        pairs = list(zip(self.middles, self.breadths, strict=True))
        return min(m - b / 2 for m, b in pairs) - 4, max(m + b / 2 for m, b in pairs)


def draw_links(
    placement: Placement, links: Sequence[Link], elbows: bool, boxes: Sequence[Rect]
) -> list[Shape]:
    ports = _ports(placement)
    lines: list[Shape] = []
    heads: dict[Point, Path] = {}
    labels: list[Shape] = []
    taken = list(boxes)
    for link, route in zip(links, placement.routes, strict=True):
        source, target = route[0], route[-1]
        way = 1 if placement.layer_of[target] >= placement.layer_of[source] else -1
        if source == target:
            run = _loop(placement, source)
        else:
            run = _elbow(placement, source, target, way) if elbows else _curve(placement, route, way, ports)
        points = [placement.point(*point) for point in run]
        width = round(1 + (2.6 if way > 0 else 1.6) * link.weight if link.weight > 0 else 1, 1)
        colour = _FORWARD if way > 0 else _BACKWARD
        if not elbows:
            head, neck = _arrowhead(points, width)
            heads.setdefault(points[-1], Path([head], fill=colour))
            points[-1] = neck
        lines.append(Path([points], colour, width, "dash" if link.dashed else "solid", hover=link.hover))
        if link.label and (label := _label(link.label, points, elbows and not placement.top_down, taken)):
            labels.append(label)
    return [*lines[::-1], *heads.values(), *labels]


def _ports(placement: Placement) -> dict[tuple[int, int, bool], float]:
    """Where each step (vertex, other end, leaving) meets a vertex. They fan out without crossing."""
    sides: dict[tuple[int, bool], set[tuple[float, bool, int, bool]]] = {}
    for route in placement.routes:
        for first, second in pairwise(route):
            forward = placement.layer_of[second] >= placement.layer_of[first]
            if first != second:
                sides.setdefault((first, forward), set()).add(
                    (placement.middles[second], forward, second, True)
                )
                sides.setdefault((second, not forward), set()).add(
                    (placement.middles[first], forward, first, False)
                )
    ports = {}
    for (vertex, _), steps in sides.items():
        pitch = min(11.0, max(placement.breadths[vertex] - 8, 0) / len(steps))
        for index, (_, _, other, leaving) in enumerate(sorted(steps)):
            ports[vertex, other, leaving] = placement.middles[vertex] + (index - (len(steps) - 1) / 2) * pitch
    return ports


def _curve(
    placement: Placement, route: Sequence[int], way: int, ports: dict[tuple[int, int, bool], float]
) -> list[Point]:
    """Straight through each layer, so that it misses the boxes, and an S-bend between layers."""
    run = [(placement.face(route[0], way), ports[route[0], route[1], True])]
    for first, second in pairwise(route):
        leave, arrive = ports[first, second, True], ports[second, first, False]
        start = placement.edge(first, way)
        end = placement.edge(second, -way) - way * (8 if second == route[-1] else 0)
        for step in range(_CURVE_STEPS + 1):
            t = step / _CURVE_STEPS
            along = 1.5 * t * (1 - t) + t**3
            run.append((start + (end - start) * along, leave + (arrive - leave) * t * t * (3 - 2 * t)))
    return [*run, (placement.face(route[-1], -way), run[-1][1])]


def _elbow(placement: Placement, source: int, target: int, way: int) -> list[Point]:
    leave, arrive = placement.middles[source], placement.middles[target]
    start = placement.face(source, way)
    is_dot = placement.lengths[source] < 10
    fork = start - way * placement.lengths[source] / 2 if is_dot else placement.edge(source, way) + way * 10
    return [
        (start if not is_dot else fork, leave),
        (fork, leave),
        (fork, arrive),
        (placement.face(target, -way), arrive),
    ]


def _loop(placement: Placement, node: int) -> list[Point]:
    along = (placement.face(node, -1) + placement.face(node, 1)) / 2
    side = placement.middles[node] - placement.breadths[node] / 2
    angles = (math.pi * step / 8 for step in range(9))
    arc = [(along - 7 * math.cos(angle), side - 7 - 6 * math.sin(angle)) for angle in angles]
    return [(along - 7, side), *arc, (along + 7, side)]


def _arrowhead(points: Sequence[Point], width: float) -> tuple[list[Point], Point]:
    """The triangle at the end of a line, and the point where the line now stops."""
    (from_x, from_y), (x, y) = points[-2:]
    length = math.hypot(x - from_x, y - from_y) or 1.0
    dx, dy, half = (x - from_x) / length, (y - from_y) / length, 3 + width * 0.6
    base_x, base_y = x - 8 * dx, y - 8 * dy
    corners = [(x, y), (base_x - half * dy, base_y + half * dx), (base_x + half * dy, base_y - half * dx)]
    return corners, (x - 7 * dx, y - 7 * dy)


def _label(text: str, points: Sequence[Point], on_branch: bool, taken: list[Rect]) -> Text | None:
    """Near the link's source, where it has not yet merged with others; or above a tree's branch."""
    text = wrapped(text, 170, _LABEL_SIZE, 2)
    width, height = text_width(text, _LABEL_SIZE), text_height(text, _LABEL_SIZE)
    if on_branch:
        x, y = points[-2]
        taken.append((x + 6, y - height - 2, x + 6 + width, y - 2))
        return Text(x + 6, y - height / 2 - 2, text, _LABEL_SIZE, theme.INK, "start", halo=True)
    for index in (7, 6, 8, 5, 9, 4, 10, 3, 1, 14):
        x, y = points[min(index, len(points) - 2)]
        rect = (x - width / 2, y - height / 2 + 1, x + width / 2, y + height / 2 - 1)
        if not overlaps(rect, taken):
            taken.append(rect)
            return Text(x, y, text, _LABEL_SIZE, theme.INK, halo=True)
    return None
