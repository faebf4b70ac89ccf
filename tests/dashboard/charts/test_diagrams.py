import csv
from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.charts.diagrams import diagram_pages, draw_diagram
from dashboard.charts.layering import crossings, layer
from dashboard.charts.lettering import overlaps, text_width
from dashboard.charts.scene import Box, Path
from dashboard.report import Diagram, Link, Node

graphs = st.integers(1, 12).flatmap(
    lambda n: st.tuples(
        st.just(n), st.lists(st.tuples(*[st.integers(0, n - 1)] * 2), max_size=20, unique=True)
    )
)


def diagram(count, edges, name="Part {}"):
    nodes = [Node(str(at), name.format(at)) for at in range(count)]
    return Diagram("key", "Title", nodes, [Link(str(a), str(b)) for a, b in edges])


def assert_legible(scene):
    """Boxes hold their words and are clear of each other, and no line runs through one."""
    boxes = [shape for shape in scene.shapes if isinstance(shape, Box)]
    rects = [(box.x + 1, box.y + 1, box.x + box.width - 1, box.y + box.height - 1) for box in boxes]
    assert all(text_width(box.text, box.size) < box.width for box in boxes)
    assert all(min(rect) > 0 and rect[2] < scene.width and rect[3] < scene.height for rect in rects)
    assert not any(overlaps(a, [b]) for a, b in combinations(rects, 2))
    for line in (shape for shape in scene.shapes if isinstance(shape, Path) and shape.stroke):
        for (x0, y0), (x1, y1) in pairwise(line.runs[0]):
            assert not overlaps((min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)), rects)


@given(graphs)
def test_every_route_goes_layer_by_layer(graph):
    count, edges = graph
    layering = layer(count, edges)
    assert sorted(vertex for level in layering.layers for vertex in level) == list(
        range(len(layering.layer_of))
    )
    for edge, route in zip(edges, layering.routes, strict=True):
        assert (route[0], route[-1]) == edge
        steps = {layering.layer_of[b] - layering.layer_of[a] for a, b in pairwise(route)}
        assert steps in (({0},) if edge[0] == edge[1] else ({1}, {-1}))


@given(graphs)
def test_a_graph_without_loops_points_forwards_only(graph):
    count, edges = graph
    edges = [(a, b) for a, b in edges if a > b]
    layer_of = layer(count, edges).layer_of
    assert all(layer_of[a] < layer_of[b] for a, b in edges)


@given(graphs)
def test_crossings_agree_with_counting_every_pair(graph):
    layering = layer(*graph)
    place = {vertex: at for level in layering.layers for at, vertex in enumerate(level)}
    steps = [(a, b) for a, following in enumerate(layering.after) for b in following]
    expected = sum(
        layering.layer_of[a] == layering.layer_of[c] and (place[a] - place[c]) * (place[b] - place[d]) < 0
        for (a, b), (c, d) in combinations(steps, 2)
    )
    assert crossings(layering.layers, layering.after) == expected


@given(graphs, st.sampled_from([300, 1080]))
def test_any_graph_is_legible(graph, width):
    assert_legible(draw_diagram(diagram(*graph), width))


def test_a_deep_tree_goes_top_down_without_crossings():
    edges = [(at, at + 1) for at in range(16)] + [((at * 7) % 16, 17 + at) for at in range(16)]
    layering = layer(33, edges)
    assert crossings(layering.layers, layering.after) == 0
    scene = draw_diagram(diagram(33, edges, "Transformer {}"), 1080)
    assert scene.width <= 1080 / 0.9
    first, second = [shape for shape in scene.shapes if isinstance(shape, Box)][:2]
    assert second.y > first.y + first.height
    assert_legible(scene)


def test_the_bus_model_fits_the_page_with_its_first_state_leading(examples):
    def rows(name):
        return list(csv.DictReader((examples / name).read_text("utf-8").splitlines()))

    names = {row["state"]: row["name"] for row in rows("bus-states.csv")}
    links = [Link(row["from"], row["to"], weight=float(row["weight"])) for row in rows("bus-transitions.csv")]
    scene = draw_diagram(Diagram("", "", [Node(*pair) for pair in names.items()], links), 1080)
    boxes = [shape for shape in scene.shapes if isinstance(shape, Box)]
    assert scene.width <= 1080 / 0.9
    assert min(boxes, key=lambda box: box.x) is boxes[0]
    assert [box.text.replace("\n", " ").replace("- ", "-") for box in boxes] == list(names.values())
    assert_legible(scene)


def test_a_long_chain_needs_no_recursion():
    assert list(layer(3000, list(pairwise(range(3000)))).layer_of) == list(range(3000))


def test_an_event_tree_keeps_its_places_and_turns_at_right_angles():
    nodes = [Node("a", "Failure", at=(0, 0)), Node("b", "Safe", at=(1, 0)), Node("c", "Fire", at=(1, 1))]
    scene = draw_diagram(
        Diagram("", "", nodes, [Link("a", "b", "0.9"), Link("a", "c", "0.1")], elbows=True), 1080
    )
    start, safe, fire = (shape for shape in scene.shapes if isinstance(shape, Box))
    assert (safe.y, safe.x) == pytest.approx((start.y, fire.x))
    assert fire.y > safe.y
    steps = [step for shape in scene.shapes if isinstance(shape, Path) for step in pairwise(shape.runs[0])]
    assert steps
    assert all(a[0] == b[0] or a[1] == b[1] for a, b in steps)


def test_a_diagram_too_tall_for_a_slide_is_split_with_every_box_whole():
    star = diagram(60, [(0, leaf) for leaf in range(1, 60)])
    pages = diagram_pages(star, 1060, 470, 8)
    assert 1 < len(pages) <= 8
    assert all(scale > 0.6 and scene.height * scale <= 470 for _, scene, scale in pages)
    shown = {shape.text for _, scene, _ in pages for shape in scene.shapes if isinstance(shape, Box)}
    assert shown == {node.label for node in star.nodes}
