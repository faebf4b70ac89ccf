"""Each hazard in money, and how sure its category is."""

from __future__ import annotations

from core import Category
from core.operations import Chances
from dashboard.analyses.risk.charts import named_hazards, total_lane
from dashboard.analyses.risk.study import Study
from dashboard.analyses.shared.operations.verdicts import worst_first
from dashboard.report import Axis, Bars, Block, Chart, Field, Note, ResultTable
from dashboard.report.formatting import about, money, percent, shortened, titled

_MOST_BARS = 9
_RANGE = "In nine periods out of ten like this one, the total risk would lie between {low} and {high}."
_SAME_AGAIN = "Another such period would again be {category} in total {chance} of the time"
_NO_COUNTS = "The transitions are probabilities. Give them as counts to see the chance of each category."


def hazard_blocks(study: Study) -> list[Block]:
    if study.chances:
        return [_table(study), _chances_chart(study, study.chances)]
    return [_table(study), *([Note("", hint=_NO_COUNTS)] if study.model.is_judged else [])]


def _table(study: Study) -> ResultTable:
    model = study.model
    fields = [
        Field("Hazard"),
        Field(f"Events {model.a_year}"),
        Field(titled("Cost of one", model.currency), money),
        Field(titled("Risk", model.year_unit), money),
        Field("Acceptable up to", money),
        Field("Tolerable up to", money),
        Field("Category"),
    ]
    rows = [
        [
            lane.hazard,
            model.yearly(lane.events_per_hour),
            lane.risk / lane.events_per_hour if lane.events_per_hour else None,
            model.yearly(lane.risk),
            model.yearly(lane.limits.acceptable),
            model.yearly(lane.limits.tolerable),
            lane.category,
        ]
        for lane in (total_lane(study), *named_hazards(study))
    ]
    known = len(fields) if model.is_judged else 4 if model.has_risk else 2
    return ResultTable("hazards", "Risk and limits", fields[:known], [row[:known] for row in rows])


def _chances_chart(study: Study, chances: Chances) -> Chart:
    model, result = study.model, study.result
    hazards = [each.hazard for each in worst_first(result)[:_MOST_BARS]]
    names = ["Total", *map(model.hazard_name, hazards)]
    lanes = [chances.total, *(chances.hazards[hazard] for hazard in hazards)]
    low, high = chances.risk_range
    return Chart(
        "chances",
        "How sure each category is",
        Axis("Chance, in another period of the same length", range=(0, 1), percent=True),
        Axis(categories=[shortened(name) for name in names]),
        [
            Bars(
                category.value.capitalize(),
                range(len(lanes)),
                [lane[category] for lane in lanes],
                category,
                hover=[
                    f"{name}: {category} {percent(lane[category], 0)}"
                    for name, lane in zip(names, lanes, strict=True)
                ],
            )
            for category in Category
            if any(lane[category] for lane in lanes)
        ],
        caption=_RANGE.format(low=about(model.yearly(low)), high=model.yearly_money(high)),
        stacked=True,
        finding=_SAME_AGAIN.format(
            category=result.category, chance=percent(min(chances.total[result.category], 0.999), 0)
        ),
    )
