"""The service cycle, and the limits that it keeps to."""

from __future__ import annotations

import math

from core import Category
from core.protection import ComponentResult
from dashboard.analyses.protection.study import Study
from dashboard.analyses.protection.wording import intervals_text
from dashboard.analyses.shared.gantt import Lane, cycle_chart, package_letters
from dashboard.report import Action, Block, Control, Digits, Field, Note, ResultTable, Toolbar
from dashboard.report.formatting import money, number

INTERVAL = Digits(6)
_MOST_LANES = 12
_NO_CYCLE = Note("No component has a service interval, because servicing prevents none of these failures.")


def cycle_tab(study: Study) -> list[Block]:
    result, unit = study.result, study.unit
    if result.cycle is None:
        return [_NO_CYCLE]

    def on_trust(component: ComponentResult) -> bool:
        return Category.TOLERABLE in map(result.earned_category, component.modes)

    letters = package_letters(result.cycle.intervals)
    lanes = [
        Lane(study.names[each.code], each.interval, 0 if on_trust(each) else math.inf, _unsafe_from(each))
        for each in result.components
        if each.interval
    ]
    shown = sorted(lanes, key=lambda lane: lane.interval)[:_MOST_LANES]
    caption = "Each bar runs from one service to the next. Every larger package includes the smaller ones."
    if any(math.isfinite(lane.unacceptable_from) for lane in shown):
        caption += " A bar turns red past the longest interval that keeps to the accepted level."
    if len(shown) < len(lanes):
        caption += f" These are the {len(shown)} most often serviced of {number(len(lanes))}."
    table = ResultTable(
        "intervals",
        "Limits and intervals",
        [
            Field("Component"),
            Field(f"Limit ({unit})"),
            Field(f"Service every ({unit})", INTERVAL),
            Field("Package"),
            cost_field(study),
            Field("Result"),
        ],
        [
            [
                study.names[each.code],
                each.limit,
                each.interval,
                letters[each.interval] if each.interval else None,
                study.a_year((each.cost or 0) / each.interval) if each.interval else None,
                Category.worst(map(result.earned_category, each.modes)),
            ]
            for each in result.components
        ],
        finding=f"The components are serviced {intervals_text(result, unit)}",
    )
    carry = Toolbar(
        [Control("severity"), Action("to-plan", "Carry the limits into the maintenance plan", True)]
    )
    trial = Note("These limits count on the layer you are trying. Use them once it is in place.", "warning")
    chart = cycle_chart(shown, unit, caption=caption, letters=letters)
    return [chart, table, *([trial] if study.stops else []), carry]


def _unsafe_from(component: ComponentResult) -> float:
    """A mode that no interval can make safe is unacceptable from the first day."""
    ages = [
        result.renewal_limit or 0.0 if result.sil is not None else 0.0
        for result in component.modes
        if result.shortfall
    ]
    return min(ages, default=math.inf)


def cost_field(study: Study) -> Field:
    per = "a year" if study.year else study.per_unit
    whose = "Fleet's cost" if study.counts_fleet else "Vehicle's cost"
    return Field(f"{whose} ({f'{study.settings.currency} {per}'.strip()})", money)
