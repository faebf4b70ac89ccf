"""A layered layout of a directed graph (Sugiyama's method), apart from any sizes or drawing.

Loops are broken, nodes get layers, links that skip layers get a waypoint in each, and the layers are ordered
to reduce crossings. Long links into one node share their waypoints, so that the many ways back to a depot
merge into one line.
"""

from __future__ import annotations

import random
from bisect import bisect_right, insort
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from dashboard.charts.lettering import spread

Edge = tuple[int, int]

_ORDERING_EFFORT = 1600  # segments times attempts


@dataclass(frozen=True)
class Layering:
    """Vertices below ``node_count`` are the graph's nodes, and the rest are waypoints."""

    node_count: int
    layer_of: Sequence[int]
    layers: Sequence[Sequence[int]]
    routes: Sequence[Sequence[int]]  # for each edge, the vertices from its source to its target
    before: Sequence[Sequence[int]]  # each vertex's neighbours in the layer before its own
    after: Sequence[Sequence[int]]


def layer(node_count: int, edges: Sequence[Edge]) -> Layering:
    """``edges`` come most important first: the early ones are the likeliest to point forwards."""
    choices = (
        _assign_layers(node_count, _without_loops(node_count, order)) for order in (edges, edges[::-1])
    )
    layer_of = min(choices, key=lambda layer_of: _awkwardness(layer_of, edges))
    waypoints: dict[tuple[int, int], int] = {}
    routes = []
    for source, target in edges:
        route, way = [source], 1 if layer_of[target] > layer_of[source] else -1
        for level in range(layer_of[source] + way, layer_of[target], way) if source != target else ():
            if (target, level) not in waypoints:
                waypoints[target, level] = len(layer_of)
                layer_of.append(level)
            route.append(waypoints[target, level])
        routes.append([*route, target])
    before: list[list[int]] = [[] for _ in layer_of]
    after: list[list[int]] = [[] for _ in layer_of]
    steps = (step for route in routes for step in pairwise(route) if step[0] != step[1])
    for first, second in dict.fromkeys(tuple(sorted(step, key=layer_of.__getitem__)) for step in steps):
        after[first].append(second)
        before[second].append(first)
    return Layering(node_count, layer_of, _order(layer_of, before, after), routes, before, after)


def crossings(layers: Sequence[Sequence[int]], after: Sequence[Sequence[int]]) -> int:
    count = 0
    for upper, lower in pairwise(layers):
        place = {vertex: index for index, vertex in enumerate(lower)}
        ends: list[int] = []
        for vertex in upper:
            for end in sorted(map(place.__getitem__, after[vertex])):
                count += len(ends) - bisect_right(ends, end)
                insort(ends, end)
    return count


def straighten(layering: Layering, breadths: Sequence[float]) -> list[float]:
    """Each vertex's middle across the flow: level with its neighbours where there is room."""
    middle = [0.0] * len(breadths)
    for vertices in layering.layers:
        places = spread([0.0] * len(vertices), [breadths[vertex] for vertex in vertices])
        for vertex, place in zip(vertices, places, strict=True):
            middle[vertex] = place
    both = [[*before, *after] for before, after in zip(layering.before, layering.after, strict=True)]
    from_before, from_after, from_both = (
        [_pull(vertex, near or both[vertex], layering.node_count) for vertex, near in enumerate(neighbours)]
        for neighbours in (layering.before, layering.after, both)
    )
    downwards, upwards = layering.layers, layering.layers[::-1]
    one_sided = [(downwards, from_before), (upwards, from_after)]
    sweeps = one_sided * 3 + [(downwards, from_both), (upwards, from_both)] * 4
    if all(len(sources) <= 1 for sources in layering.before):
        sweeps += one_sided  # a tree: parents in the middle of their children
    for layers, pulls in sweeps:
        for vertices in layers:
            towards = [pulls[vertex][0] for vertex in vertices]
            weights = [pulls[vertex][1] for vertex in vertices]
            wanted = [
                middle[others[0]] if len(others) == 1 else median([middle[other] for other in others])
                for others in towards
            ]
            places = spread(wanted, [breadths[vertex] for vertex in vertices], weights)
            for vertex, place in zip(vertices, places, strict=True):
                middle[vertex] = place
    return middle


def _pull(vertex: int, near: Sequence[int], node_count: int) -> tuple[Sequence[int], float]:
    """The vertices that one should be level with, and how strongly. Waypoints keep their line straight."""
    if not near:
        return [vertex], 0.01
    is_waypoint = vertex >= node_count
    alike = [other for other in near if (other >= node_count) == is_waypoint]
    if not is_waypoint:
        return alike or near, 1.0
    return (alike if len(alike) > 1 else near), (6.0 if alike else 1.0)


def _awkwardness(layer_of: Sequence[int], edges: Sequence[Edge]) -> float:
    """Long links and backward links are both hard to follow."""
    return sum(abs(layer_of[b] - layer_of[a]) + 2 * (layer_of[b] < layer_of[a]) for a, b in edges)


def _without_loops(node_count: int, edges: Sequence[Edge]) -> list[Edge]:
    """Turns round the edges that close a loop. Those lead back towards the first node, or to a source."""
    onward: list[list[int]] = [[] for _ in range(node_count)]
    for source, target in edges:
        onward[source].append(target)
    # A depth-first search from the first node, which therefore leads its loops.
    finished: dict[int, int] = {}
    seen: set[int] = set()
    for root in range(node_count):
        stack = [] if root in seen else [(root, iter(onward[root]))]
        seen.add(root)
        while stack:
            node, targets = stack[-1]
            following = next((other for other in targets if other not in seen), None)
            if following is None:
                finished[node] = len(finished)
                stack.pop()
            else:
                seen.add(following)
                stack.append((following, iter(onward[following])))
    forward = ((a, b) if finished[a] > finished[b] else (b, a) for a, b in edges if a != b)
    return sorted(set(forward), key=lambda edge: (-finished[edge[0]], edge[1]))


def _assign_layers(node_count: int, edges: Sequence[Edge]) -> list[int]:
    """Longest paths over edges in topological order; then nodes move up to what they feed."""
    layer_of = [0] * node_count
    targets: dict[int, list[int]] = {}
    sources = [0] * node_count
    for source, target in edges:
        layer_of[target] = max(layer_of[target], layer_of[source] + 1)
        targets.setdefault(source, []).append(target)
        sources[target] += 1
    for node in reversed(targets):
        if len(targets[node]) > sources[node]:
            layer_of[node] = min(layer_of[target] for target in targets[node]) - 1
    # Nodes with no links fill a block, where one layer would make a long strip.
    loose = [node for node in range(node_count) if not sources[node] and node not in targets]
    columns = max(max(layer_of, default=0) + 1, min(6, (len(loose) + 4) // 5))
    for index, node in enumerate(loose):
        layer_of[node] = index % columns
    return layer_of


def _order(layer_of: list[int], before: list[list[int]], after: list[list[int]]) -> list[list[int]]:
    """Barycentre sweeps and swaps of neighbours, from a few seeded starts; the fewest crossings win."""
    start: list[list[int]] = [[] for _ in range(max(layer_of, default=-1) + 1)]
    for vertex in sorted(range(len(layer_of)), key=lambda vertex: not (before[vertex] or after[vertex])):
        start[layer_of[vertex]].append(vertex)
    best, fewest = start, crossings(start, after)
    segments = sum(map(len, after))
    shuffler = random.Random(0)
    for attempt in range(max(1, min(24, _ORDERING_EFFORT // max(segments, 1)))):
        layers = [shuffler.sample(level, len(level)) if attempt else list(level) for level in start]
        place = {vertex: index for level in layers for index, vertex in enumerate(level)}
        for sweep in range(6):
            if not fewest:
                return best
            neighbours = after if sweep % 2 else before
            for level in layers[::-1] if sweep % 2 else layers:
                _sort_by_neighbours(level, neighbours, place)
            for level in layers if segments < _ORDERING_EFFORT / 2 else ():
                _swap_neighbours(level, (before, after), place)
            if (count := crossings(layers, after)) < fewest:
                best, fewest = [list(level) for level in layers], count
    return best


def _sort_by_neighbours(level: list[int], neighbours: list[list[int]], place: dict[int, int]) -> None:
    """Vertices with no neighbour on that side keep their places."""
    linked = [vertex for vertex in level if neighbours[vertex]]
    linked.sort(key=lambda vertex: sum(map(place.__getitem__, neighbours[vertex])) / len(neighbours[vertex]))
    ordered = iter(linked)
    level[:] = [next(ordered) if neighbours[vertex] else vertex for vertex in level]
    place.update((vertex, index) for index, vertex in enumerate(level))


def _swap_neighbours(level: list[int], sides: Sequence[list[list[int]]], place: dict[int, int]) -> None:
    for index in range(len(level) - 1):
        first, second = level[index : index + 2]
        gain = sum(
            (place[a] > place[b]) - (place[a] < place[b])
            for side in sides
            for a in side[first]
            for b in side[second]
        )
        if gain >= 0 and any(side[first] and side[second] for side in sides):  # a tie may open a way on
            level[index : index + 2] = second, first
            place[second], place[first] = index, index + 1
