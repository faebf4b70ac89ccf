"""Where the money goes that no schedule saves. Without costs, the downtime; without that, the failures."""

from __future__ import annotations

from dataclasses import dataclass

from core.maintenance import Component
from dashboard.analyses.maintenance.carried import FLEET, LEFT_OUT
from dashboard.analyses.maintenance.study import Study
from dashboard.report.formatting import about, percent, with_unit

_MONEY = (
    "Repairs cost about {total} {per}.",
    "Repairs cost about {total} {per}, and {share} of that goes to {parts}.",
)
_HOURS = (
    "The {events} take about {total} {per}.",
    "The {events} take about {total} {per}, {share} of them for {parts}.",
)
_COUNT = (
    "There are about {total} {events} {per}.",
    "There are about {total} {events} {per}, {share} of them {parts}.",
)
_WITHOUT = " That leaves out the {share} of {events} that name no part or no vehicle."


@dataclass(frozen=True)
class Burden:
    ranked: list[tuple[Component, float]]  # on the study's scale, the largest first
    title: str
    axis: str
    unit: str
    sentences: tuple[str, str]  # of one part, and of several

    @property
    def total(self) -> float:
        return sum(amount for _, amount in self.ranked)


def burden_of(study: Study) -> Burden:
    per, hours = study.per_scale, [part.downtime or 0.0 for part in study.parts.values()]
    if study.has_money:
        weights = [(each.failure_cost or 0.0) * study.priced(each) for each in study.components]
        words = "Where the money goes", study.titled("Repairs", study.total(0).unit), study.currency, _MONEY
    elif any(hours):
        weights, words = hours, ("Where the time is lost", f"Downtime (hours {per})", "hours", _HOURS)
    else:
        weights, words = (
            [1.0] * len(hours),
            (f"Where the {study.events} are", f"{study.events.capitalize()} {per}", "", _COUNT),
        )
    each = [
        (advice.component, amount)
        for advice, weight in zip(study.plan.advice, weights, strict=True)
        if (amount := weight * advice.rates.failures * study.scale) > 0
    ]
    return Burden(sorted(each, key=lambda pair: -pair[1]), *words)


def where_it_goes(study: Study) -> str:
    burden = burden_of(study)
    if not burden.ranked:
        return ""
    ranked, total = burden.ranked, burden.total
    top = ranked[: 1 if ranked[0][1] >= total / 2 else 2]
    sentence = burden.sentences[len(ranked) > 1].format(
        total=with_unit(about(total), burden.unit),
        per=study.per_scale,
        events=study.events,
        share=percent(sum(amount for _, amount in top) / total, 0),
        parts=study.names(component for component, _ in top),
    )
    left_out = study.carried.value(FLEET, LEFT_OUT)
    return sentence + _WITHOUT.format(share=left_out, events=study.events) if left_out else sentence
