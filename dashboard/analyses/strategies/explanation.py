"""One strategy against today's: what to do, and what that does to each hazard."""

from __future__ import annotations

from dashboard.analyses.shared.operations.verdicts import worst_first
from dashboard.analyses.strategies.inputs import RECOMMENDED
from dashboard.analyses.strategies.study import Candidate, Study
from dashboard.report import Action, Block, Columns, Field, Fold, Note, ResultTable, Toolbar
from dashboard.report.formatting import counted, money, percent, titled

_RICHER = "It leaves {gap} more than the recommendation."
_AS_RICH = "It leaves as much as the recommendation."
_POORER = "It leaves {gap} less than the recommendation."
_AVAILABLE = "Vehicles are available {availability} of the time."
_TOO_UNAVAILABLE = "That is below the required {required}."
_OVER_BUDGET = "Its measures cost {cost}, which is over the budget."
_PLAN = "Fund {measures} for {cost}"
_RISK_FALLS = "The total risk falls by {share}, to {risk}"
_RISK_RISES = "The total risk rises by {share}, to {risk}"


def explained(study: Study, candidate: Candidate, key: str) -> list[Block]:
    """The answer already speaks for the recommendation, so only another strategy gets a note."""
    note = [] if candidate.pick == RECOMMENDED else [verdict_note(study, candidate)]
    results: list[Block] = [
        results_table(study, candidate, key),
        Toolbar([Action("picked-to-risk", "Show on the risk page")]),
    ]
    options = [_options_table(study, candidate, key)] if candidate.changes else []
    if not candidate.measures:
        return [*note, Columns(options or [Note("Nothing changes.")], results, 0.46)]
    folded = [Fold(f"Activities to do differently: {len(candidate.changes)}", options)] if options else []
    return [*note, Columns([_measures_table(study, candidate, key)], results, 0.42), *folded]


def verdict_note(study: Study, candidate: Candidate) -> Note:
    model, result = study.model, candidate.result
    gap = result.income - study.recommended.result.income
    money_sentence = _AS_RICH if abs(model.yearly(gap)) < 0.005 else _POORER if gap < 0 else _RICHER
    known = [money_sentence.format(gap=model.yearly_money(abs(gap)))]
    if model.knows_downtime:
        known.append(_AVAILABLE.format(availability=percent(result.availability, 2)))
    faults = []
    if not result.available_enough:
        faults.append(_TOO_UNAVAILABLE.format(required=percent(result.required_availability, 2)))
    if candidate.cost > study.space.most_cost:
        faults.append(_OVER_BUDGET.format(cost=model.money(candidate.cost)))
    title = candidate.name
    if model.knows_income:
        outcome = "{name}: loses {amount}" if result.income < 0 else "{name}: earns {amount}"
        title = outcome.format(name=candidate.name, amount=model.yearly_money(abs(result.income)))
    return Note(" ".join(known + faults), "warning" if faults else "info", title)


def _measures_table(study: Study, candidate: Candidate, key: str) -> ResultTable:
    costs = dict(zip(study.space.offer.names, study.space.offer.costs.tolist(), strict=True))
    finding = _PLAN.format(
        measures=counted(len(candidate.funded), "measure"), cost=study.model.money(candidate.cost)
    )
    return ResultTable(
        f"{key}-measures",
        f"{candidate.name}: what to fund",
        [Field("Measure"), Field(titled("Cost", study.model.year_unit), money)],
        [[name, costs[name]] for name in candidate.funded],
        finding=finding if candidate.pick == RECOMMENDED else "",
    )


def _options_table(study: Study, candidate: Candidate, key: str) -> ResultTable:
    model = study.model
    chosen = zip(model.process.states, model.process.options(candidate.changes), strict=True)
    return ResultTable(
        f"{key}-changes",
        f"{candidate.name}: what to change",
        [Field("Activity"), Field("Option"), Field("Hours saved")],
        [
            [model.state_name(state), option.name, state.options[0].mean_hours - option.mean_hours]
            for state, option in chosen
            if option is not state.options[0]
        ],
    )


def results_table(study: Study, candidate: Candidate, key: str) -> ResultTable:
    model, old, new = study.model, study.today.result, candidate.result
    after = {hazard.hazard: hazard for hazard in new.hazards}
    lanes = [("Total", old.total_risk, new.total_risk, new.category)] + [
        (model.hazard_name(each.hazard), each.risk, after[each.hazard].risk, after[each.hazard].category)
        for each in worst_first(old)
    ]
    fields = [Field("Hazard"), Field("Today", money), Field("Then", money), Field("Category")]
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
