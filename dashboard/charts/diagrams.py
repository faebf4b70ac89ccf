"""A Diagram as a scene: boxes sized for their words, in whichever direction and wrapping fit best."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate

from dashboard.charts import theme
from dashboard.charts.labels import NOTHING_TO_SHOW
from dashboard.charts.layering import Layering, layer, straighten
from dashboard.charts.lettering import Rect, text_height, text_width, wrapped
from dashboard.charts.links import Placement, draw_links
from dashboard.charts.scene import Box, Scene, Shape, Text, strips
from dashboard.report import Diagram, Link, Node

MARK = "▲"
_SIZE = theme.TYPE_SIZE
_MARGIN = 14
_DOT = 7
_TOP_DOWN_HANDICAP = 0.75  # on a page of fixed height, so that it mostly looks as it does on screen
_WAYPOINT_BREADTH = 13
_LARGEST_SCALE = 1.25
_SMALLEST_GOOD_SCALE = 0.9
_SMALLEST_READABLE_SCALE = 0.62
_PAGED_SCALE = 0.85
# (top-down, label width), in order of preference
_VARIANTS = (
    (False, 260),
    (False, 150),
    (False, 110),
    (False, 84),
    (False, 66),
    (True, 230),
    (True, 140),
    (True, 84),
)

_layer = lru_cache(maxsize=32)(layer)  # an edit seldom changes the links


@dataclass(frozen=True)
class _Label:
    text: str
    width: float
    height: float


def draw_diagram(diagram: Diagram, width: float, height: float | None = None) -> Scene:
    """The scene is laid out for usual type. The caller scales it by ``fitting_scale``."""
    nodes = diagram.nodes
    if not nodes:
        return Scene(width, 80, [Text(width / 2, 40, NOTHING_TO_SHOW, _SIZE, theme.MUTED)])
    index = {node.key: position for position, node in enumerate(nodes)}
    links = sorted(
        (link for link in diagram.links if link.source in index and link.target in index),
        key=lambda link: -link.weight,
    )
    edges = tuple((index[link.source], index[link.target]) for link in links)
    by_hand = all(node.at is not None for node in nodes)
    layering = None if by_hand else _layer(len(nodes), edges)

    best: tuple[float, Placement, list[_Label]] | None = None
    for top_down, wrap in _VARIANTS:
        if top_down and layering is None:
            break
        labels = [_label(node, wrap) for node in nodes]
        gap = _gap(links, top_down, wrap)
        if layering is None:
            placement = _place_by_hand(nodes, labels, edges, gap, diagram.elbows)
        else:
            placement = _place_in_layers(layering, labels, gap, top_down)
        scale = fitting_scale(*placement.size(_MARGIN), width, height)
        # Cutting names short is the last resort.
        cut = sum(label.text.count("…") for label in labels) / len(labels)
        merit = scale * (1 - 0.5 * min(cut, 1)) * (_TOP_DOWN_HANDICAP if top_down and height else 1)
        if best is None or merit > best[0] * 1.04:
            best = merit, placement, labels
        if merit >= (_SMALLEST_GOOD_SCALE if height is None else _LARGEST_SCALE):
            break
    assert best is not None
    _, placement, labels = best
    if not placement.top_down:
        scale = min(1.0, fitting_scale(*placement.size(_MARGIN), width, height))
        placement = placement.widened(width / scale - placement.size(_MARGIN)[0])
    placement = placement.moved_to(_MARGIN)
    rects = [placement.rect(position) for position in range(len(nodes))]
    shapes: list[Shape] = draw_links(placement, links, diagram.elbows, rects)
    shapes += [_box(*parts) for parts in zip(nodes, labels, rects, strict=True)]
    return Scene(*placement.size(_MARGIN), shapes)


def diagram_pages(diagram: Diagram, width: float, height: float, most: int) -> list[tuple[str, Scene, float]]:
    """The title, scene and scale of each page: one, unless that would make the words too small to read."""
    scene = draw_diagram(diagram, width, height)
    scale = fitting_scale(scene.width, scene.height, width, height)
    if scale >= _SMALLEST_READABLE_SCALE:
        return [(diagram.title, scene, scale)]
    scene = draw_diagram(diagram, width / _PAGED_SCALE)
    scale = min(width / scene.width, _PAGED_SCALE, 0.8 * most * height / scene.height)
    parts = strips(scene, height / scale)
    if len(parts) == 1:
        return [(diagram.title, scene, scale)]
    return [(f"{diagram.title} (part {n} of {len(parts)})", part, scale) for n, part in enumerate(parts, 1)]


def fitting_scale(scene_width: float, scene_height: float, width: float, height: float | None) -> float:
    return min(width / scene_width, height / scene_height if height else 1.0, _LARGEST_SCALE)


def _label(node: Node, wrap: float) -> _Label:
    if not node.label:
        return _Label("", _DOT, _DOT)
    text = f"{MARK} {node.label}" if node.marked else node.label
    longest_word = max((text_width(word, _SIZE) for word in text.split()), default=0)
    text = wrapped(text, max(wrap, min(longest_word + 1, 110)), _SIZE, most=4 if wrap < 100 else 3)
    size = _share(node.size)
    return _Label(text, text_width(text, _SIZE) + 10 + 14 * size, text_height(text, _SIZE) + 5 + 34 * size**2)


def _gap(links: Sequence[Link], top_down: bool, wrap: float) -> float:
    """The room between two layers: enough for an arrow, and for the links' labels."""
    labels = [link.label for link in links if link.label]
    if top_down:
        return 30 + max((text_height(label, _SIZE) for label in labels), default=0)
    widest = max((text_width(label, _SIZE - 1) for label in labels), default=0)
    return max(40 if wrap > 100 else 26, min(widest, 170) + 26)


def _place_in_layers(layering: Layering, labels: Sequence[_Label], gap: float, top_down: bool) -> Placement:
    waypoints = len(layering.layer_of) - len(labels)
    lengths = [label.height if top_down else label.width for label in labels] + [0.0] * waypoints
    breadths = [label.width if top_down else label.height for label in labels]
    air = (
        2.4 if max(map(len, layering.layers)) <= 5 and not top_down else 1.0
    )  # a small diagram can afford it
    claims = [breadth + 16 * air for breadth in breadths] + [_WAYPOINT_BREADTH * air] * waypoints
    middles = straighten(layering, claims)
    depths = [max((lengths[vertex] for vertex in level), default=0.0) for level in layering.layers]
    breadths += [0.0] * waypoints
    return Placement(
        top_down, layering.layer_of, _starts(depths, gap), depths, middles, lengths, breadths, layering.routes
    )


def _place_by_hand(
    nodes: Sequence[Node],
    labels: Sequence[_Label],
    edges: Sequence[tuple[int, int]],
    gap: float,
    elbows: bool,
) -> Placement:
    spots = [node.at or (0, 0) for node in nodes]
    columns = sorted({column for column, _ in spots})
    layer_of = [columns.index(column) for column, _ in spots]
    depths = [0.0] * len(columns)
    pitch = 34.0
    last: dict[int, int] = {}
    for node in sorted(range(len(nodes)), key=lambda node: spots[node][1]):
        level = layer_of[node]
        depths[level] = max(depths[level], labels[node].width)
        if level in last and (rows := spots[node][1] - spots[last[level]][1]) > 0:
            pitch = max(pitch, ((labels[node].height + labels[last[level]].height) / 2 + 8) / max(rows, 0.5))
        last[level] = node
    # The boxes of a tree's column line up like the cells of a table.
    lengths = [
        depths[level] if elbows and label.text else label.width
        for level, label in zip(layer_of, labels, strict=True)
    ]
    middles, breadths = [row * pitch for _, row in spots], [label.height for label in labels]
    return Placement(False, layer_of, _starts(depths, gap), depths, middles, lengths, breadths, edges)


def _starts(depths: Sequence[float], gap: float) -> list[float]:
    return list(accumulate((depth + gap for depth in depths[:-1]), initial=0.0))


def _box(node: Node, label: _Label, rect: Rect) -> Box:
    left, top, right, bottom = rect
    colour = theme.paint(node.colour)
    box = Box(
        left, top, right - left, bottom - top, theme.MUTED, radius=_DOT / 2, hover=node.hover or node.label
    )
    if not label.text:
        return box
    stroke, width = (theme.INK, 2.2) if node.marked else (colour, 1.0)
    fill = theme.tint(colour, 0.08 + 0.92 * _share(node.shade))
    return replace(box, fill=fill, stroke=stroke, stroke_width=width, radius=5, text=label.text)


def _share(value: float) -> float:
    return min(value, 1.0) if value > 0 else 0.0
