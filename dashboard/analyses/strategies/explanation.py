"""One strategy against today's: what to do, and what that does to each hazard."""

from __future__ import annotations

from dashboard.analyses.shared.operations.verdicts import worst_first
from dashboard.analyses.strategies.inputs import BY_HAND, RECOMMENDED
from dashboard.analyses.strategies.study import Candidate, Study
from dashboard.report import Action, Block, Columns, Field, Note, ResultTable, Toolbar
from dashboard.report.formatting import counted, money, number, percent, titled

_AS_GOOD = "It leaves {gap} more than the recommendation. Vehicles are available {availability} of the time."
_POORER = "It leaves {gap} less than the recommendation. Vehicles are available {availability} of the time."
_TOO_UNAVAILABLE = "That is below the required {required}."
_OVER_BUDGET = "Its measures cost {cost}, which is over the budget."
_PLAN = "{measures} to fund and {options} to change"
_RISK_FALLS = "The total risk falls by {share}, to {risk}"
_RISK_RISES = "The total risk rises by {share}, to {risk}"


def explained(study: Study, candidate: Candidate, key: str) -> list[Block]:
    """The answer already speaks for the recommendation, so only another strategy gets a note."""
    steps = Note("Nothing changes.") if candidate.is_today else _steps(study, candidate, key)
    carry = Action("by-hand-to-risk" if key == BY_HAND else "picked-to-risk", "Show on the risk page")
    return [
        *([] if candidate.pick == RECOMMENDED else [verdict_note(study, candidate)]),
        Columns([steps], [_results(study, candidate, key), Toolbar([carry])], 0.47),
    ]


def verdict_note(study: Study, candidate: Candidate) -> Note:
    model, result = study.model, candidate.result
    gap = result.income - study.recommended.result.income
    sentences = [
        (_POORER if gap < 0 else _AS_GOOD).format(
            gap=model.yearly_money(abs(gap)), availability=percent(result.availability, 2)
        )
    ]
    if not result.available_enough:
        sentences.append(_TOO_UNAVAILABLE.format(required=percent(result.required_availability, 2)))
    if candidate.cost > study.space.most_cost:
        sentences.append(_OVER_BUDGET.format(cost=model.money(candidate.cost)))
    title = candidate.name
    if model.knows_income:
        outcome = "{name}: loses {amount}" if result.income < 0 else "{name}: earns {amount}"
        title = outcome.format(name=candidate.name, amount=model.yearly_money(abs(result.income)))
    return Note(" ".join(sentences), "warning" if len(sentences) > 1 else "info", title)


def _steps(study: Study, candidate: Candidate, key: str) -> ResultTable:
    model = study.model
    costs = dict(zip(study.space.offer.names, study.space.offer.costs.tolist(), strict=True))
    chosen = zip(model.process.states, model.process.options(candidate.changes), strict=True)
    rows = [[name, f"fund: {money(costs[name])}"] for name in candidate.funded] + [
        [
            model.state_name(state),
            f"{option.name}: {number(today.mean_hours)} → {number(option.mean_hours)} h",
        ]
        for state, option in chosen
        if option is not (today := state.options[0])
    ]
    finding = _PLAN.format(
        measures=counted(len(candidate.funded), "measure"), options=counted(len(candidate.changes), "option")
    )
    return ResultTable(
        f"{key}-changes",
        f"{candidate.name}: what to do",
        [Field("Measure or activity" if candidate.measures else "Activity"), Field("Decision")],
        rows,
        caption=f"Costs are in {model.year_unit}." if candidate.measures and model.currency else "",
        finding=finding if candidate.pick == RECOMMENDED and candidate.measures else "",
    )


def _results(study: Study, candidate: Candidate, key: str) -> ResultTable:
    model, old, new = study.model, study.today.result, candidate.result
    after = {hazard.hazard: hazard for hazard in new.hazards}
    lanes = [("Total", old.total_risk, new.total_risk, new.category)] + [
        (model.hazard_name(each.hazard), each.risk, after[each.hazard].risk, after[each.hazard].category)
        for each in worst_first(old)
    ]
    fields = [Field("Hazard"), Field("Today", money), Field("Then", money), Field("Category then")]
    fields = fields if model.is_judged else fields[:3]
    finding = ""
    if candidate.pick == RECOMMENDED and old.total_risk > 0 and not candidate.is_today:
        change = new.total_risk / old.total_risk - 1
        sentence = _RISK_RISES if change > 0 else _RISK_FALLS
        finding = sentence.format(share=percent(abs(change), 0), risk=model.yearly_money(new.total_risk))
    return ResultTable(
        f"{key}-results",
        titled(f"{candidate.name}: the risk", model.year_unit),
        fields,
        [
            [name, model.yearly(was), model.yearly(then), category][: len(fields)]
            for name, was, then, category in lanes
        ],
        finding=finding,
    )
