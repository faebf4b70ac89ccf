"""Several scenarios' lane charts as one, in which each item has a lane for every scenario.

Every lane keeps its own colours, zones and limits, so this stays honest where those differ.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from dashboard.report import Bars, Chart, Line, Mark, Points, Rule, Zone
from dashboard.report.charts import Values
from dashboard.report.comparison import all_keys, numbered
from dashboard.report.formatting import shortened

_MOST_LANES = 28
_LONGEST_NAME = 48


def interleaved(charts: Mapping[str, Chart]) -> Chart | None:
    """None unless the charts are about the same few items."""
    each = list(charts.values())
    items = {
        name: list(numbered((item, item) for item in chart.y.categories)) for name, chart in charts.items()
    }
    lanes = [(item, name) for item in all_keys(items.values()) for name in charts if item in items[name]]
    shared = [item for item in items[next(iter(charts))] if all(item in own for own in items.values())]
    drawable = all(isinstance(mark, Bars | Points | Line) for chart in each for mark in chart.marks)
    sides = {zone.axis for c in each for zone in c.zones} | {rule.axis for c in each for rule in c.rules}
    drawable &= "y" not in sides
    if not (shared and drawable and len(lanes) <= min(_MOST_LANES, 1.3 * len(shared) * len(charts))):
        return None
    zones = [zone for zone in each[0].zones if not zone.across and all(zone in chart.zones for chart in each)]
    rules = [rule for rule in each[0].rules if all(rule in chart.rules for chart in each)]
    marks: list[Mark] = []
    own_zones: list[Zone] = []
    for name, chart in charts.items():
        places = [lanes.index((item, name)) for item in items[name]]
        marks += [_moved(mark, places) for mark in chart.marks if isinstance(mark, Bars | Points | Line)]
        marks += [_strokes(rule, places) for rule in chart.rules if rule not in rules]
        own_zones += [part for zone in chart.zones if zone not in zones for part in _by_lane(zone, places)]
    names = [f"{shortened(item, max(_LONGEST_NAME - len(name), 16))} – {name}" for (item, _), name in lanes]
    caption = each[0].caption if len({chart.caption for chart in each}) == 1 else ""
    y = replace(each[0].y, categories=names, range=None)
    return replace(
        each[0], y=y, marks=marks, zones=zones + own_zones, rules=rules, caption=caption, height=None
    )


def _moved(mark: Bars | Points | Line, places: list[int]) -> Mark:
    def lanes(values: Values) -> list[float]:
        return [
            math.nan if at is None or math.isnan(at) else places[round(at)] + at - round(at) for at in values
        ]

    return (
        replace(mark, positions=lanes(mark.positions))
        if isinstance(mark, Bars)
        else replace(mark, y=lanes(mark.y))
    )


def _strokes(rule: Rule, places: list[int]) -> Line:
    y = [end for place in places for end in (place - 0.5, place + 0.5, math.nan)]
    return Line(rule.label, [rule.at] * len(y), y, rule.colour, width=1.4)


def _by_lane(zone: Zone, places: list[int]) -> Iterator[Zone]:
    first, last = zone.across or (-math.inf, math.inf)
    return (
        replace(zone, across=(place - 0.5, place + 0.5))
        for at, place in enumerate(places)
        if first <= at <= last
    )
