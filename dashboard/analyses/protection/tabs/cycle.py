"""The service cycle, its limits by both rules, and how a better layer stretches it."""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from core import InputError
from core.protection import ComponentResult, LimitRule, Protection
from core.protection.limits import achieved_pfd
from dashboard.analyses.protection.study import Study, component_label
from dashboard.analyses.protection.summary import intervals_text, sil_text
from dashboard.analyses.protection.trial import NEW
from dashboard.analyses.shared.gantt import Lane, cycle_chart, package_letters
from dashboard.report import (
    Action,
    Axis,
    Bars,
    Block,
    Chart,
    Control,
    Field,
    Note,
    ResultTable,
    Rule,
    Toolbar,
)
from dashboard.report.formatting import money, number, quoted, shortened

_MOST_LANES, _MOST_BARS = 30, 12
_STRENGTHS = (50.0, 90.0, 99.0)
_NO_CYCLE = Note("No component has a service interval, because servicing prevents none of these failures.")
_exact = partial(number, digits=6)


def cycle_tab(study: Study) -> list[Block]:
    result, unit = study.result, study.unit
    if result.cycle is None:
        return [_NO_CYCLE]
    letters = package_letters(result.cycle.intervals)
    lanes = [
        Lane(component_label(each), each.interval, unacceptable_from=_unsafe_from(each))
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
            Field("Level"),
            Field(f"Limit ({unit})"),
            Field(f"Service every ({unit})", _exact),
            Field("Package"),
            Field(_cost_title(study), money),
            Field("Result"),
        ],
        [
            [
                component_label(each),
                sil_text(each.required_pfd),
                each.limit,
                each.interval,
                letters[each.interval] if each.interval else None,
                (each.cost or 0) / each.interval if each.interval else None,
                each.category,
            ]
            for each in result.components
        ],
    )
    carry = Toolbar(
        [Control("severity"), Action("to-plan", "Carry the limits into the maintenance plan", True)]
    )
    trial = Note("These limits count on the layer you are trying. Use them once it is in place.", "warning")
    chart = cycle_chart(shown, unit, caption=caption, letters=letters)
    return [chart, table, *([trial] if study.stops else []), carry]


def rules_tab(study: Study) -> list[Block]:
    renewal, published = study.under(LimitRule.RENEWAL), study.under(LimitRule.PUBLISHED)
    pairs = [
        (ours, theirs)
        for ours, theirs in zip(renewal.components, published.components, strict=True)
        if ours.interval or theirs.interval
    ]
    if not pairs:
        return [_NO_CYCLE]
    pairs.sort(key=lambda pair: -_load(pair[1], pair[1].interval))
    unit = study.unit
    table = ResultTable(
        "rules",
        "Limits by both rules",
        [
            Field("Component"),
            Field(f"Renewal limit ({unit})"),
            Field(f"Renewal interval ({unit})", _exact),
            Field(f"Published limit ({unit})"),
            Field(f"Published interval ({unit})", _exact),
            Field("Times the level, at the published limit"),
            Field("Times the level, at the published interval"),
        ],
        [
            [
                component_label(ours),
                ours.limit,
                ours.interval,
                theirs.limit,
                theirs.interval,
                _load(theirs, theirs.limit),
                _load(theirs, theirs.interval),
            ]
            for ours, theirs in pairs
        ],
    )
    note = Note(
        "The published rule limits the chance of failing within one interval, but a short interval comes "
        "round many times. The renewal rule counts all those failures. The cycle costs "
        f"{money(renewal.objective, study.settings['currency'])} {study.per_unit} by the renewal rule, "
        f"and {money(published.objective)} by the published one."
    )
    return [note, _rules_chart(pairs[:_MOST_BARS]), table]


def stretch_tab(study: Study) -> list[Block]:
    results = {0.0: study.untried}
    for stops in sorted({*_STRENGTHS, study.stops} - {0}):
        try:
            results[stops] = study.assess(stops, study.rule, study.step)
        except InputError:  # longer limits can outgrow a step that was set by hand
            results[stops] = study.assess(stops, study.rule, None)
    titles = [f"Stops {number(stops, 5)}%" if stops else "As in the table" for stops in results]
    subject = "a new layer" if study.trial == NEW else f"a better {quoted(study.trial.partition(':')[2])}"
    summary = ResultTable(
        "stretch",
        f"What {subject} would bring",
        [
            Field("Layer"),
            Field("Service"),
            Field(_cost_title(study), money),
            Field("Result"),
        ],
        [
            [title, intervals_text(result, study.unit), result.objective, result.category]
            for title, result in zip(titles, results.values(), strict=True)
        ],
        caption="Percentages are of the failures that get past today. Choose a row to try it.",
        pick="trial_stops",
        picks=[f"{stops:g}" for stops in results],
        picked=f"{study.stops:g}",
    )
    return [summary, _stretch_table(study, titles, list(results.values()))]


def _stretch_table(study: Study, titles: list[str], results: list[Protection]) -> ResultTable:
    return ResultTable(
        "stretched-intervals",
        f"How far each interval stretches ({study.unit})",
        [Field("Component"), *(Field(title, _exact) for title in titles)],
        [
            [component_label(versions[0]), *(each.interval for each in versions)]
            for versions in zip(*(result.components for result in results), strict=True)
        ],
        caption="An interval can also shorten: to fit a cheaper cycle, or because a better layer ends more "
        "failures in an outcome that has an accepted level of its own.",
    )


def _rules_chart(pairs: list[tuple[ComponentResult, ComponentResult]]) -> Chart:
    marks = []
    for side, title in enumerate(("Renewal rule", "Published rule")):
        loads = [_load(pair[side], pair[side].interval) for pair in pairs]
        labels = [f"{number(load)}×" if load > 1 else "" for load in loads]
        marks.append(Bars(title, np.arange(len(pairs)), loads, side, labels))
    return Chart(
        "rules",
        "How far the published rule overstates safety",
        Axis("Frequency at each rule's intervals (× the accepted level)"),
        Axis(categories=[shortened(component_label(ours)) for ours, _ in pairs]),
        marks,
        rules=[Rule("x", 1, "Accepted level")],
        caption="For each component, its most demanding wear-out mode.",
    )


def _load(component: ComponentResult, interval: float | None) -> float:
    """The worst wear-out mode's frequency at this interval, as a multiple of its accepted level."""
    return max(
        (float(achieved_pfd(result.mode.lifetime, interval)) if interval else 1.0) / result.required_pfd
        for result in component.modes
        if result.mode.lifetime
    )


def _unsafe_from(component: ComponentResult) -> float:
    """A mode that no interval can make safe is unacceptable from the first day."""
    ages = [
        result.renewal_limit or 0.0 if result.sil is not None else 0.0
        for result in component.modes
        if result.shortfall
    ]
    return min(ages, default=math.inf)


def _cost_title(study: Study) -> str:
    return "Cost ({})".format(f"{study.settings['currency']} {study.per_unit}".strip())
