"""What each measure buys, and the price up to which it pays."""

from __future__ import annotations

from core.operations import MeasureWorth
from dashboard.analyses.strategies.charts import trial_cuts_chart
from dashboard.analyses.strategies.study import Study
from dashboard.report import Action, Axis, Bars, Block, Chart, Field, Note, ResultTable, Toolbar
from dashboard.report.formatting import about, money, shortened, titled

_MOST_BARS = 10

_PAYING = "Taken alone, {paying} of the {all} measures would pay for themselves"
_CAPTION = (
    "Amounts are {unit}. A measure pays up to the income that it adds. Beside the rest of the recommendation "
    "that can be less, since two measures cannot both prevent one event."
)
_NONE_YET = (
    "There are no measures yet. A measure, such as training or a better part, makes a hazard rarer or "
    "shorter."
)


def measure_blocks(study: Study) -> list[Block]:
    model = study.model
    # With nothing to choose, the summary shows this chart.
    cuts: list[Block] = [trial_cuts_chart(model)] if study.space.count > 1 and model.has_risk else []
    if not model.measures:
        return [
            Note(_NONE_YET, "info"),
            Toolbar([Action("to-measures", "Suggest measures", primary=True)]),
            *cuts,
        ]
    if not model.has_risk:
        return [Note("Measures can be valued once the hazards have a cost.", "info")]
    return [_chart(study), _table(study)] if study.space.offer.names else [_table(study), *cuts]


def _chart(study: Study) -> Chart:
    priced = [worth for worth in study.worths if worth.name in study.space.offer.names]
    shown = sorted(priced, key=lambda worth: worth.yearly_cost - worth.pays_up_to)[:_MOST_BARS]
    gains, costs = [worth.pays_up_to for worth in shown], [worth.yearly_cost for worth in shown]
    paying = sum(worth.pays_up_to > worth.yearly_cost for worth in priced)
    return Chart(
        "measures",
        "What each measure brings and costs, taken alone",
        Axis(titled("Amount", study.model.year_unit)),
        Axis(categories=[shortened(worth.name) for worth in shown]),
        [
            Bars("Pays up to", range(len(shown)), gains, 0, [*map(about, gains)]),
            Bars("Costs", range(len(shown)), costs, "muted", [*map(about, costs)]),
        ],
        caption=f"The table has all {len(priced)}." if len(shown) < len(priced) else "",
        finding=_PAYING.format(paying=paying, all=len(priced)) if len(priced) > 1 else "",
    )


def _table(study: Study) -> ResultTable:
    model, priced, funded = study.model, study.space.offer.names, study.recommended.funded
    fields = [
        Field("Measure"),
        Field("Events avoided"),
        Field("Risk removed", money),
        Field("Pays up to, alone", money),
        Field("Beside the rest", money),
        Field("Costs", money),
        Field("Advice"),
    ]
    rows = [
        [
            alone.name,
            alone.events_avoided,
            alone.risk_removed,
            alone.pays_up_to,
            beside.pays_up_to,
            alone.yearly_cost if alone.name in priced else None,
            _advice(study, alone, beside),
        ]
        for alone, beside in sorted(
            zip(study.worths, study.worths_in_plan, strict=True),
            key=lambda pair: (pair[0].name not in funded, pair[0].yearly_cost - pair[0].pays_up_to),
        )
    ]
    unit = f"in {model.year_unit}" if model.currency else model.a_year
    return ResultTable(
        "measure-worths", "What each measure buys in a year", fields, rows, _CAPTION.format(unit=unit)
    )


def _advice(study: Study, alone: MeasureWorth, beside: MeasureWorth) -> str:
    best, cost = study.recommended, alone.yearly_cost
    if alone.name not in study.space.offer.names:
        return "Find its cost"
    if alone.name in best.funded:
        return "Fund: it pays" if beside.pays_up_to >= cost else "Fund for the limits"
    if beside.pays_up_to <= cost:
        return "Leave: too dear" if alone.pays_up_to <= cost else "Leave: overlaps"
    return "Leave: breaks a limit" if best.cost + cost <= study.space.most_cost else "Leave: over budget"
