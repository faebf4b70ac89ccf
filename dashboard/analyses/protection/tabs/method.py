"""For the engineer: the two rules for a limit, and what the study assumes."""

from __future__ import annotations

from collections.abc import Iterator

from core.protection import ComponentResult, LimitRule
from core.protection.integrity import needs_a_layer
from dashboard.analyses.protection.study import Study
from dashboard.analyses.protection.tabs.cycle import INTERVAL
from dashboard.analyses.shared.units import amount
from dashboard.report import Block, Field, ResultTable
from dashboard.report.formatting import money, named, number, percent

_RULES = (
    "The published rule limits the chance of failing within one interval, but a short interval comes round "
    "many times. The renewal rule counts all those failures. The cycle costs {renewal} {per_unit} and "
    "vehicle by the renewal rule, and {published} by the published one."
)
_LEVELS = {
    False: "The accepted level of {level} applies to each failure mode on its own.",
    True: "The failure modes share the accepted level of {level} equally. Those that need less leave the "
    "rest to the others.",
}
_METHOD = (
    "This is a layer of protection analysis (LOPA). Layers act in the order of their table, and fail "
    "independently of one another and of maintenance. A service leaves a component as good as new.",
    "The required PFD (probability of failure on demand) is the accepted frequency over the frequency "
    "without maintenance, for the strictest outcome. The required risk reduction is 1 over it.",
    "With service every l, the share of failures that still happens is mean × M(l) / l, M being the "
    "renewal function. The renewal rule keeps that within the required PFD; the published rule keeps "
    "only the chance of failing within one interval there. No limit exceeds the mean life plus three "
    "standard deviations.",
)
_FAULTS = (
    "A service that causes a fault with a chance p adds p / l failures, which meet the same layers. Where no "
    "interval is then good enough, the limit is the one with the fewest failures."
)
_CONFIDENCE = (
    "Limits of uncertain lifetimes hold with a confidence of {confidence}. Frequencies are best estimates."
)
_PEOPLE = "Taken to be a person or a procedure: {names}."
_SPARE = (
    "The accepted level is met without servicing {names}. The limit there is only an age that hardly any "
    "part reaches."
)
_CAPPED = "The horizon of {horizon} caps the limit of {names}."
_UNPLANNED = "The cycle leaves out {names}, where servicing has nothing to offer."


def method_tab(study: Study) -> list[Block]:
    renewal, published = study.under(LimitRule.RENEWAL), study.under(LimitRule.PUBLISHED)
    rows = [
        [
            study.names[ours.code],
            ours.required_pfd if needs_a_layer(ours.required_pfd) else None,
            ours.limit,
            ours.interval,
            theirs.limit,
            theirs.interval,
            _excess(theirs),
        ]
        for ours, theirs in zip(renewal.components, published.components, strict=True)
        if ours.interval or theirs.interval
    ]
    fields = [
        Field("Component"),
        Field("Required PFD"),
        Field("Renewal limit"),
        Field("Its interval", INTERVAL),
        Field("Published limit"),
        Field("Published interval", INTERVAL),
        Field("Times the level there"),
    ]
    caption = _RULES.format(
        renewal=money(renewal.objective, study.settings.currency),
        per_unit=study.per_unit,
        published=money(published.objective),
    )
    return (
        [ResultTable("rules", f"Limits by both rules ({study.unit})", fields, rows, caption)] if rows else []
    )


def _excess(component: ComponentResult) -> float:
    """The worst wear-out mode's frequency, as a multiple of its accepted level."""
    return max(each.achieved_pfd / each.required_pfd for each in component.modes if each.mode.lifetime)


def assumptions(study: Study) -> Iterator[str]:
    result = study.result
    yield _LEVELS[result.whole_vehicle].format(level=f"{number(result.accepted)} {study.per_unit}")
    yield from _METHOD
    if any(mode.service_fault for mode in result.modes):
        yield _FAULTS
    if result.confidence and any(mode.mode.uncertainty for mode in result.modes):
        yield _CONFIDENCE.format(confidence=percent(result.confidence))
    if people := dict.fromkeys(barrier.name for barrier in study.barriers if barrier.human):
        yield _PEOPLE.format(names=named(people))
    for sentence, components in (
        (_SPARE, [each for each in result.components if each.limit and not needs_a_layer(each.required_pfd)]),
        (_CAPPED, [each for each in result.components if each.limit == study.horizon]),
        (_UNPLANNED, [each for each in result.components if each.interval is None]),
    ):
        if components:
            names = named((study.names[each.code] for each in components), 4)
            yield sentence.format(names=names, horizon=amount(study.horizon, study.unit))
    yield "The result supports a safety case. It is not a certification."
