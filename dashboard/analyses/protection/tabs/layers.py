"""How a further layer, or a better one, stretches the intervals."""

from __future__ import annotations

from core import InputError
from core.protection import Protection
from dashboard.analyses.protection.inputs import NEW_LAYER
from dashboard.analyses.protection.study import Study
from dashboard.analyses.protection.tabs.cycle import INTERVAL, cost_field
from dashboard.analyses.protection.wording import intervals_text, once_in
from dashboard.report import Block, Field, Money, ResultTable
from dashboard.report.formatting import about, number, quoted

_STRENGTHS = (0.5, 0.9, 0.99)
_WORTH = "A layer that stops 9 failures in 10 would save {saving} in servicing"


def layers_tab(study: Study) -> list[Block]:
    results = {0.0: study.untried}
    for stops in sorted({*_STRENGTHS, study.stops} - {0}):
        try:
            results[stops] = study.assess(stops, study.rule, study.step)
        except InputError:  # longer limits can outgrow a step that was set by hand
            results[stops] = study.assess(stops, study.rule, None)
    titles = [f"Stops {number(100 * stops, 5)}%" if stops else "As in the table" for stops in results]
    subject = (
        "a new layer" if study.trial == NEW_LAYER else f"a better {quoted(study.trial.partition(':')[2])}"
    )
    saving = study.a_year(study.untried.objective - results[0.9].objective)
    worth = Money(saving, study.settings.currency, "a year" if study.year else study.per_unit, about)
    summary = ResultTable(
        "stretch",
        f"What {subject} would bring",
        [Field("Layer"), Field("Service"), cost_field(study), Field("Event on one vehicle"), Field("Result")],
        [
            [
                title,
                intervals_text(result, study.unit),
                study.a_year(result.objective),
                once_in(study, result.vehicle_frequency),
                result.overall_category,
            ]
            for title, result in zip(titles, results.values(), strict=True)
        ],
        caption="Percentages are of the failures that get past today. The layer's own cost is not counted.",
        pick="trial_stops",
        picks=[f"{100 * stops:g}" for stops in results],
        picked=f"{100 * study.stops:g}",
        hint="Choose a row to try it.",
        finding=_WORTH.format(saving=worth) if saving > 0 else "",
    )
    return [summary, _intervals(study, titles, list(results.values()))]


def _intervals(study: Study, titles: list[str], results: list[Protection]) -> ResultTable:
    return ResultTable(
        "stretched-intervals",
        f"How far each interval stretches ({study.unit})",
        [Field("Component"), *(Field(title, INTERVAL) for title in titles)],
        [
            [study.names[versions[0].code], *(each.interval for each in versions)]
            for versions in zip(*(result.components for result in results), strict=True)
        ],
        caption="An interval can also shorten: to fit a cheaper cycle, or because a better layer ends more "
        "failures in an outcome that has an accepted level of its own.",
    )
