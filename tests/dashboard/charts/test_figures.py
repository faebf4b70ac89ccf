import html
import json
import math
import re
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import Category
from dashboard.charts import CONFIG, figure, theme
from dashboard.charts.drawing import draw_chart, lane_pages
from dashboard.charts.frame import Frame
from dashboard.charts.labels import captions_beside, tags
from dashboard.charts.lettering import overlaps, spread, text_height, text_width, wrapped
from dashboard.charts.scene import Box, clipped_line
from dashboard.exports.svg import svg
from dashboard.report import Axis, Band, Bars, Chart, Diagram, Line, Link, Node, Points, Rule, Spans, Zone

HOSTILE = '<a href="x">y</a> &amp; %{x}'


def zones(axis, first, second):
    ends = (None, first, second, None)
    return [Zone(axis, ends[at], ends[at + 1], category) for at, category in enumerate(Category)]


def chart(*marks, x=None, y=None, **rest):
    return Chart("key", "Title", x or Axis("Days"), y or Axis("Cost"), marks, **rest)


def strings(value):
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from strings(item)
    elif isinstance(value, str):
        yield value


def test_nothing_can_be_sent_to_a_cloud():
    assert CONFIG["showSendToCloud"] is False
    assert not any("cloud" in button.lower() for group in CONFIG["modeBarButtons"] for button in group)


@pytest.mark.parametrize(
    "drawn",
    [
        chart(
            Line(HOSTILE, range(100), range(100)),
            Points(HOSTILE + "2", [50], [20], labels=[HOSTILE], hover=[HOSTILE]),
            x=Axis(HOSTILE),
            y=Axis(HOSTILE),
            zones=[Zone("x", 0, 20, 1, HOSTILE), Zone("y", 0, 5, 2, HOSTILE + "3", (0, 9))],
            rules=[Rule("y", 60, HOSTILE)],
        ),
        chart(Bars("", [0], [1], labels=[HOSTILE]), y=Axis(categories=[HOSTILE])),
        Diagram(
            "",
            "",
            [Node("a", HOSTILE, hover=HOSTILE), Node("b", "b")],
            [Link("a", "b", HOSTILE, hover=HOSTILE)],
        ),
    ],
)
def test_user_text_stays_text(drawn):
    texts = [text for text in strings(figure(drawn)) if "href" in text]
    assert any(HOSTILE in html.unescape(text) for text in texts)
    for text in texts:
        assert not re.search(r"<a|</a|&amp; |%\{x\}", text)


def test_figures_are_valid_plotly():
    from plotly.graph_objects import Figure

    marks = Band("a", [1, 2], [1, 1], [2, 3]), Line("b", [1, 2], [1, 2]), Bars("c", [1], [2], labels=["2"])
    for drawn in (
        chart(
            *marks, Points("d", [1], [1], symbol="tick"), zones=zones("y", 1, 2), rules=[Rule("x", 1, "r")]
        ),
        Diagram("", "", [Node("a", "A"), Node("b", "")], [Link("a", "b", "1"), Link("a", "a")]),
    ):
        assert {trace.type for trace in Figure(figure(drawn)).data} <= {"scatter", "bar"}


def test_picks_survive_the_thinning_of_a_dense_cloud():
    x = np.linspace(0, 1, 50_000)
    trace = figure(chart(Points("", x, x, picks=[str(at) for at in range(len(x))])))["data"][0]
    assert len(trace["x"]) < 3000
    assert [x[int(pick)] for pick in trace["customdata"]] == trace["x"]


def test_bars_stack_by_sign_and_stand_apart_only_where_they_meet():
    names = Axis(categories=["a", "b"])
    marks = Bars("1", [0, 1], [2, 3]), Bars("2", [0, 1], [4, -1])
    assert figure(chart(*marks, x=names, stacked=True))["data"][1]["base"] == [2, 0]
    first, second = figure(chart(*marks, x=names))["data"]
    assert second["x"][0] - first["x"][0] == pytest.approx(first["width"])
    apart = figure(chart(Bars("1", [0], [2]), Bars("2", [1], [4]), x=names))["data"]
    assert [trace["x"] for trace in apart] == [[0], [1]]


def test_a_bar_on_a_log_axis_ends_at_its_value():
    bar = figure(chart(Bars("", [0], [3e-5]), x=Axis(scale="log"), y=Axis(categories=["a"])))["data"][0]
    assert bar["base"][0] + bar["x"][0] == pytest.approx(3e-5)


@pytest.mark.parametrize(
    ("axis", "data", "limits"),
    [
        (Axis(), [0, 5], (8, 9)),
        (Axis(scale="log"), [1e-7, 1e-2], (1e-4, 1e-3)),
        (Axis(scale="date"), ["2026-01-01", "2026-12-31"], ("2026-03-01", "2026-04-01")),
    ],
)
def test_open_zones_tile_the_axis_and_meet_at_their_limits(axis, data, limits):
    frame = Frame(chart(Line("", data, [0, 1]), x=axis, zones=zones("x", *limits)), 12, 1080)
    good, middle, bad = (area.x for area in frame.areas)
    assert (good[0], good[1], middle[1], bad[1]) == (frame.x.low, middle[0], bad[0], frame.x.high)
    assert frame.x.values(middle) == pytest.approx(list(limits))


def test_the_legend_lists_zones_from_good_to_bad():
    good, middle, bad = (replace(zone, across=(0, 1)) for zone in zones("x", 10, 20))
    frame = Frame(chart(Line("", [0, 30], [0, 1]), zones=[good, bad, middle]), 12, 1080)
    assert [key.name for key in frame.keys] == ["Acceptable", "Tolerable", "Unacceptable"]


@pytest.mark.parametrize(("largest", "overflow"), [(100, "allow"), (1e11, None)])
def test_plotly_looks_for_cut_axis_labels_only_where_one_could_be_cut(largest, overflow):
    layout = figure(chart(Line("", [0, largest], [0, 1])))["layout"]
    assert layout["xaxis"].get("ticklabeloverflow") == overflow


def test_labels_of_narrow_zones_and_close_rules_do_not_collide():
    drawn = chart(
        Points("", [50, 50.1, 50.2], [9, 9, 9], labels=["first", "second", "third"]),
        Line("", [0, 100], [0, 100]),
        zones=zones("y", 50, 50.1),
        rules=[Rule("y", 50, "Limit"), Rule("x", 50, "Today"), Rule("x", 50.5, "Proposed")],
    )
    frame = Frame(drawn, 12, 1080)
    rects = [tag.rect(frame) for tag in tags(frame)]
    rects += [(2000, y - 7, 2001, y + 7) for _, y in captions_beside(frame)]
    for caption in frame.above:
        x, half = frame.x_pixel(caption.at), text_width(caption.text, 12) / 2
        rects.append((x - half, -caption.row - 1, x + half, -caption.row))
    assert len(rects) == 3 + 4 + 2
    assert not any(overlaps(a, [b]) for a, b in combinations(rects, 2))


def test_a_long_name_is_cut_on_the_axis_and_whole_on_hover():
    name = "Pantograph " * 20 + "strip"
    drawn = figure(chart(Bars("", [0], [1], hover=["1 EUR"]), y=Axis(categories=[name])))
    assert drawn["layout"]["yaxis"]["ticktext"][0].endswith("…")
    assert drawn["data"][0]["hovertext"][0].replace("<br>", " ") == f"{name} 1 EUR"


def test_a_large_gantt_is_a_few_traces_with_every_lane_named():
    lanes, starts = np.repeat(np.arange(200), 50), np.tile(np.arange(50), 200)
    gantt = chart(
        Spans("ok", lanes, starts, starts + 0.5), y=Axis(categories=[f"Part {n}" for n in range(200)])
    )
    drawn = figure(gantt)
    assert (len(drawn["data"]), drawn["layout"]["shapes"]) == (1, [])
    assert len(drawn["layout"]["yaxis"]["ticktext"]) == 200
    pages = [Frame(page, 12, 880) for page in lane_pages(gantt, 60, 10)]
    assert [text for page in pages for _, text in page.y_ticks] == list(gantt.y.categories)


def test_a_drawn_bar_ends_where_its_axis_says():
    frame = Frame(chart(Bars("", [0], [25]), x=Axis(range=(0, 100)), y=Axis(categories=["a"])), 12, 800)
    (bar,) = (shape for shape in draw_chart(frame).shapes if isinstance(shape, Box))
    assert (bar.x, bar.width) == pytest.approx((frame.left, (frame.right - frame.left) / 4))


def test_a_line_is_cut_at_the_window_and_at_gaps():
    x, y = np.array([-5, 5, np.nan, 2, 2, 8.0]), np.array([5, 5, np.nan, 2, 22, 22.0])
    runs = clipped_line(x, y, (0, 0, 10, 10))
    assert np.round(runs, 1).tolist() == [[[0, 5], [5, 5]], [[2, 2], [2, 10]]]


def test_series_colours_are_never_green_amber_or_red():
    import colorsys

    for colour in theme.SERIES:
        hue, _, saturation = colorsys.rgb_to_hls(*(channel / 255 for channel in theme.channels(colour)))
        assert 185 < hue * 360 < 330 or saturation < 0.15


@given(st.lists(st.tuples(st.floats(-50, 50), st.floats(1, 20)), min_size=1, max_size=8))
def test_spread_is_isotonic_regression(items):
    from scipy.optimize import isotonic_regression

    wanted, sizes = np.array(items).T
    offsets = np.cumsum(sizes) - sizes / 2
    assert spread(wanted, sizes) == pytest.approx(isotonic_regression(wanted - offsets).x + offsets, abs=1e-9)


@given(st.text("abcW -", max_size=80), st.floats(30, 300))
def test_wrapped_text_fits(text, width):
    lines = wrapped(text, width, 12)
    assert text_width(lines, 12) <= width + 1e-3
    assert text_height(lines, 12) <= text_height("\n\n", 12)


_ANY = st.floats() | st.sampled_from([0.0, 1.0, 1e-12, 1e15])


@given(st.lists(st.tuples(_ANY, _ANY), max_size=4), st.sampled_from(["linear", "log"]), st.booleans(), _ANY)
def test_any_numbers_give_a_drawable_chart(pairs, scale, lanes, limit):
    x, y = [a for a, _ in pairs], [b for _, b in pairs]
    names = [f"n{at}" for at in range(len(x))]
    if lanes:
        marks = [Bars("b", range(len(x)), x, labels=names), Spans("s", range(len(x)), x, y)]
    else:
        marks = [Line("l", x, y, steps=True), Points("p", x, y, labels=names), Band("b", x, x, y)]
    y_axis = Axis(categories=names) if lanes else Axis(scale=scale)
    drawn = chart(
        *marks, x=Axis(scale=scale), y=y_axis, zones=zones("x", 0, limit), rules=[Rule("x", limit, "r")]
    )
    layout = json.loads(json.dumps(figure(drawn), allow_nan=False))["layout"]
    assert math.isfinite(layout["height"])
    assert layout["xaxis"]["range"][0] < layout["xaxis"]["range"][1]
    picture = svg(draw_chart(Frame(drawn, 12, 880)), "")
    ElementTree.fromstring(picture)
    assert not re.search(r"nan|inf", picture)


def test_spans_too_fine_to_see_show_their_worst_category():
    starts, lanes = np.arange(900.0), np.zeros(900)
    late = Spans("late", lanes, starts + 0.6, starts + 1, Category.TOLERABLE)
    early = Spans("early", lanes, starts, starts + 0.6, Category.ACCEPTABLE)
    top = figure(chart(late, early, y=Axis(categories=["a"])))["data"][-1]
    assert (top["name"], top["base"], top["x"]) == ("late", [0.6], [899.4])


def test_a_line_leaves_clicks_to_the_points_on_it():
    marks = Line("", [1, 2], [1, 2]), Points("Front", [1, 2], [1, 2], picks=["a", "b"])
    line, points = figure(chart(*marks, pick="picked"))["data"]
    assert (line["hoverinfo"], points["customdata"]) == ("skip", ["a", "b"])


def test_a_bar_label_starts_beyond_limits_that_would_strike_out_its_digits():
    bars = Bars("", [0, 1], [97, 20], labels=["97 a year", "20 a year"])
    drawn = chart(bars, x=Axis(range=(0, 200)), y=Axis(categories=["a", "b"]), rules=[Rule("x", 100)])
    assert [tag.x for tag in tags(Frame(drawn, 12, 1000))] == [100, 20]
