"""One chart from each of several scenarios: overlaid where that is honest and readable, or on common axes."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Any

import numpy as np

from core import Category
from dashboard.charts import theme
from dashboard.charts.figures import PAGE_WIDTH
from dashboard.charts.frame import Frame
from dashboard.charts.series import colours
from dashboard.exports.interleaving import interleaved
from dashboard.report import Axis, Band, Bars, Block, Chart, Columns, Line, Mark, Points, Rule
from dashboard.report.charts import Dash
from dashboard.report.comparison import all_keys, named, numbered, unchanged

_DASHES: tuple[Dash, ...] = ("solid", "dash")
_MOST_LINES = 6
_MOST_POINT_KINDS = 3
_MOST_BARS = 60
# An overlay recolours the marks, which would make such a caption wrong.
_ABOUT_LOOKS = re.compile(
    r"\b(blue|purple|grey|black|dark|pale|light|colour|dashed|dotted|solid)", re.IGNORECASE
)


def compared_charts(charts: Mapping[str, Chart], scenarios: Sequence[str]) -> list[Block]:
    """``scenarios`` lists all the names, so that each keeps its colour in every chart."""
    first, *others = charts.values()
    if all(_alike(chart, first) for chart in others):
        return [unchanged(first)]
    # Zones tell categories, so marks may share them only if they hold for every scenario.
    if all(_basis(chart) == _basis(first) for chart in others):
        by_colour = {scenarios.index(name): (name, chart) for name, chart in charts.items()}
        if all(_is_one_row_of_bars(chart) for chart in charts.values()):
            if grouped := _grouped_bars(by_colour):
                return [grouped]
        elif all(_is_a_few_curves(chart, len(charts)) for chart in charts.values()):
            return [_overlaid_curves(by_colour)]
    same_measure = len({(chart.title, _measure(chart.x)) for chart in charts.values()}) == 1
    if same_measure and (merged := interleaved(charts)):
        return [replace(merged, x=_common_axis(list(charts.values()), "x"))]
    return _on_common_axes(charts, scenarios)


def _alike(first: Any, second: Any) -> bool:
    if is_dataclass(first):
        names = (field.name for field in fields(first))
        return type(first) is type(second) and all(
            _alike(getattr(first, n), getattr(second, n)) for n in names
        )
    if isinstance(first, np.ndarray | list | tuple | range):
        sized = isinstance(second, np.ndarray | list | tuple | range) and len(first) == len(second)
        return sized and all(map(_alike, first, second))
    return not isinstance(second, np.ndarray) and bool(
        first == second or (first != first and second != second)
    )


def _measure(axis: Axis) -> tuple[Any, ...]:
    """What an axis measures. Its title carries the unit."""
    return axis.title, axis.scale, axis.percent, bool(axis.categories)


def _basis(chart: Chart) -> tuple[Any, ...]:
    lanes = (*chart.x.categories, *chart.y.categories) if any(zone.across for zone in chart.zones) else ()
    return chart.title, _measure(chart.x), _measure(chart.y), tuple(chart.zones), lanes


def _tells_category(chart: Chart) -> bool:
    """Whether recolouring the marks would lose a category that no zone shows."""
    shades = (colour for mark in chart.marks for colour in colours(mark))
    return not chart.zones and any(isinstance(colour, Category) for colour in shades)


def _is_one_row_of_bars(chart: Chart) -> bool:
    if bool(chart.x.categories) == bool(chart.y.categories) or _tells_category(chart):
        return False
    if not all(isinstance(mark, Bars) and mark.starts is None for mark in chart.marks):
        return False
    positions = [position for mark in chart.marks if isinstance(mark, Bars) for position in mark.positions]
    return len(set(positions)) == len(positions)


def _is_a_few_curves(chart: Chart, scenarios: int) -> bool:
    lines = sum(isinstance(mark, Line) for mark in chart.marks)
    return (
        not (chart.x.categories or chart.y.categories or _tells_category(chart))
        and all(isinstance(mark, Line | Points | Band) for mark in chart.marks)
        and lines <= min(len(_DASHES), _MOST_LINES // scenarios)
        and sum(isinstance(mark, Points) for mark in chart.marks) <= _MOST_POINT_KINDS
    )


def _grouped_bars(charts: Mapping[int, tuple[str, Chart]]) -> Chart | None:
    first = next(iter(charts.values()))[1]
    side = "y" if first.y.categories else "x"
    places = {
        colour: list(numbered((name, name) for name in getattr(chart, side).categories))
        for colour, (_, chart) in charts.items()
    }
    names = all_keys(places.values())
    if len(names) * len(charts) > _MOST_BARS:
        return None
    marks = []
    for colour, (name, chart) in charts.items():
        values, labels = [np.nan] * len(names), [""] * len(names)
        for bars in chart.marks:
            assert isinstance(bars, Bars)
            for index, position in enumerate(bars.positions):
                place = names.index(places[colour][round(position)])
                values[place], labels[place] = bars.values[index], bars.labels[index] if bars.labels else ""
        marks.append(Bars(name, range(len(names)), values, colour, labels))
    joined = _joined(charts, marks)
    axis = replace(getattr(first, side), categories=[name for name, _ in names], range=None)
    return replace(joined, y=axis, height=None) if side == "y" else replace(joined, x=axis)


def _overlaid_curves(charts: Mapping[int, tuple[str, Chart]]) -> Chart:
    marks: list[Mark] = []
    for colour, (name, chart) in charts.items():
        dashes = iter(_DASHES)
        for mark in chart.marks:
            label = name if len(chart.marks) == 1 else mark.name and f"{name}: {mark.name}"
            if isinstance(mark, Line):
                marks.append(replace(mark, name=label or name, colour=colour, dash=next(dashes)))
            else:
                marks.append(replace(mark, name=label, colour=colour))
    return _joined(charts, marks)


def _joined(charts: Mapping[int, tuple[str, Chart]], marks: Sequence[Mark]) -> Chart:
    """The marks in one frame. A rule that holds for only some scenarios takes their name and colour."""
    each = [chart for _, chart in charts.values()]
    rules: list[Rule] = [rule for rule in each[0].rules if all(rule in chart.rules for chart in each)]
    rules += [
        replace(rule, label=f"{name}: {rule.label}" if rule.label else name, colour=colour)
        for colour, (name, chart) in charts.items()
        for rule in chart.rules
        if rule not in rules
    ]
    captions = {chart.caption for chart in each}
    caption = "" if len(captions) > 1 or _ABOUT_LOOKS.search(each[0].caption) else each[0].caption
    x, y = _common_axis(each, "x"), _common_axis(each, "y")
    return replace(each[0], x=x, y=y, marks=marks, rules=rules, caption=caption, stacked=False)


def _common_axis(charts: Sequence[Chart], side: str) -> Axis:
    own = [getattr(chart, side) for chart in charts]
    ticks = own[0].ticks if all(axis.ticks == own[0].ticks for axis in own) else ()
    common = _common_range(charts, side) if any(axis.range for axis in own) else None
    return replace(own[0], range=common, ticks=ticks)


def _on_common_axes(charts: Mapping[str, Chart], scenarios: Sequence[str]) -> list[Block]:
    each = list(charts.values())
    ranges = {side: _common_range(each, side) for side in "xy"}
    panels: list[Chart] = []
    for name, chart in charts.items():
        axes = {side: replace(getattr(chart, side), range=ends) for side, ends in ranges.items() if ends}
        panels.append(named(replace(chart, **axes), name, scenarios.index(name)))
    # Charts with lanes share their x axis, so they read best one below another.
    if each[0].y.categories or len(each[0].x.categories) > 8:
        return list(panels)
    return [Columns(panels[at : at + 1], panels[at + 1 : at + 2]) for at in range(0, len(panels), 2)]


def _common_range(charts: Sequence[Chart], side: str) -> tuple[Any, Any] | None:
    """None where the axes measure different things, such as days and kilometres."""
    axes = [getattr(chart, side) for chart in charts]
    if axes[0].categories or len({_measure(axis) for axis in axes}) > 1:
        return None
    scales = [Frame(chart, theme.TYPE_SIZE, PAGE_WIDTH).scale(side) for chart in charts]
    low, high = scales[0].values([min(scale.low for scale in scales), max(scale.high for scale in scales)])
    return low, high
