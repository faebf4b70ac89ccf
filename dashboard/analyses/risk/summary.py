"""The verdict on operating risk, and the tabs behind it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from core import Category
from core.operations import RiskAssessment, assess_risk, fleet_size_for, hazard_cuts
from dashboard.analyses.framework.description import Case
from dashboard.analyses.risk.tabs.availability import availability_blocks
from dashboard.analyses.risk.tabs.hazards import hazard_blocks, overview_chart
from dashboard.analyses.risk.tabs.levers import cut_sentence, lever_blocks
from dashboard.analyses.risk.tabs.states import money_blocks, state_blocks, time_chart
from dashboard.analyses.shared.operations.model import Model, round_money
from dashboard.analyses.shared.operations.notes import model_assumptions, model_warnings
from dashboard.report import Action, Block, Columns, KeyFigure, Report, Section, Toolbar, untyped_figure
from dashboard.report.formatting import counted, listed, money, percent, quoted

_MOST_CUTS_IN_WARNINGS = 3


def risk_report(case: Case) -> Report:
    model = Model(case)
    strategy = model.changes(case.settings["strategy"])
    result = assess_risk(model.process, model.requirements, strategy)
    return Report(
        answer=_answer(model, result, strategy),
        figures=_figures(model, result),
        main=partial(_main, model, result, strategy),
        data=partial(_data, model, result, strategy),
        category=_overall(result) if model.has_risk else None,
        warnings=[
            *_strategy_warnings(model, strategy),
            *model_warnings(model, result),
            *_shortfalls(model, result, strategy),
        ],
        assumptions=model_assumptions(model),
        sections=[
            Section("hazards", "Hazards", partial(hazard_blocks, model, result)),
            Section("levers", "What would change it", partial(lever_blocks, model, result, strategy)),
            Section("availability", "Availability", partial(availability_blocks, model, result)),
            Section("states", "States and time", partial(state_blocks, model, result, strategy)),
            Section("money", "Where the money goes", partial(money_blocks, model, result)),
        ],
    )


def _overall(result: RiskAssessment) -> Category | None:
    """None for a mixed verdict: the total's badge would hide a worse hazard or too little availability."""
    worst = Category.worst(hazard.category for hazard in result.hazards)
    if not result.available_enough:
        worst = Category.UNACCEPTABLE
    return result.category if result.category.rank >= worst.rank else None


def _answer(model: Model, result: RiskAssessment, strategy: Mapping[str, str]) -> str:
    if not model.has_risk:
        return (
            f"Vehicles are available {percent(result.availability)} of the time; to judge the risk, "
            "give the undesirable states a hazard and a cost in the states table."
        )
    start = "With the chosen strategy, total risk" if strategy else "Total risk"
    verdict = f"{start} is {result.category} at {model.yearly_text(result.total_risk)}"
    if result.limits.tolerable < 0:
        return f"{verdict}: no risk is tolerable, since the states without a hazard lose money by themselves."
    worst = Category.worst(hazard.category for hazard in result.hazards)
    faults = []
    if worst is not Category.ACCEPTABLE and (len(result.hazards) > 1 or worst is not result.category):
        faults.append(_hazards_in(model, result, worst))
    if not result.available_enough:
        faults.append("availability is too low")
    if faults:
        link = ";" if result.category.rank >= max(worst.rank, 1) else ", but"
        return f"{verdict}{link} {', and '.join(faults)}."
    all_alike = len(result.hazards) > 1 and worst is result.category
    return f"{verdict}, and so is every hazard." if all_alike else f"{verdict}."


def _hazards_in(model: Model, result: RiskAssessment, category: Category) -> str:
    names = [model.hazard_name(hazard.hazard) for hazard in result.hazards if hazard.category is category]
    if len(names) > 2:
        return f"{len(names)} of {len(result.hazards)} hazards are {category}"
    named = listed([quoted(name, 28) for name in names])
    return f"hazard {named} is {category}" if len(names) == 1 else f"hazards {named} are {category}"


def _figures(model: Model, result: RiskAssessment) -> list[KeyFigure]:
    asked, required = model.requirements, result.required_availability
    income = model.yearly(result.income)
    system = result.system_availability
    limits = f"limits {money(result.limits.acceptable)} and {money(result.limits.tolerable)}"
    if result.limits.acceptable == result.limits.tolerable:
        limits = f"limit {money(result.limits.tolerable)}"
    return [
        untyped_figure(
            "Total risk",
            result.total_risk,
            money(result.total_risk),
            model.hour_unit,
            result.category if model.has_risk else None,
            limits if model.has_risk else "not judged yet",
            "What the undesirable states cost, averaged over every hour of every vehicle. "
            "It is acceptable up to the first limit and tolerable up to the second.",
        ),
        untyped_figure(
            "Income",
            income,
            round_money(income),
            model.year_unit,
            detail=f"target {round_money(asked.target_income)}" if asked.target_income else "",
            help="What all states earn, less what they cost, the undesirable ones included.",
        ),
        untyped_figure(
            "Vehicle availability",
            100 * result.availability,
            percent(result.availability, 2),
            detail=""
            if required is None
            else f"{'meets' if result.available_enough else 'below'} the required {percent(required, 2)}",
            help="The share of time in which a vehicle is working or ready to work.",
        ),
        untyped_figure(
            "System availability",
            None if system is None else 100 * system,
            percent(system),
            detail="needs fleet size and vehicles needed"
            if system is None
            else f"at least {asked.vehicles_needed} of {asked.fleet_size} available",
            help="The chance that enough vehicles are available at a given moment.",
        ),
    ]


def _main(model: Model, result: RiskAssessment, strategy: Mapping[str, str]) -> list[Block]:
    # Until there is a risk to draw, the time shares are what the inputs can tell.
    first = overview_chart(model, result) if model.has_risk else time_chart(model, result, "time-overview")
    if not model.case.settings["strategy"]:
        return [first]
    return [Columns([first], [Toolbar([Action("today", "Back to today's strategy", primary=True)])], 0.83)]


def _strategy_warnings(model: Model, strategy: Mapping[str, str]) -> Iterator[str]:
    if strategy:
        yield (
            f"The chosen strategy changes {counted(len(strategy), 'state')}: {model.describe(strategy)}. "
            "The limits stay those of today's strategy."
        )
    if lapsed := model.lapsed(model.case.settings["strategy"]):
        yield (
            f"The chosen strategy's option is no longer offered in state {listed(lapsed)}, so today's is "
            "used."
        )


def _shortfalls(model: Model, result: RiskAssessment, strategy: Mapping[str, str]) -> Iterator[str]:
    if not result.available_enough:
        yield (
            f"Vehicle availability is {percent(result.availability, 2)}, "
            f"below the required {percent(result.required_availability, 2)}."
        )
    if result.limits.acceptable <= 0:
        return
    excess = {hazard.hazard: hazard.risk - hazard.limits.acceptable for hazard in result.hazards}
    cuts = sorted(
        hazard_cuts(model.process, model.requirements, strategy), key=lambda cut: -excess[cut.hazard]
    )
    for cut in cuts[:_MOST_CUTS_IN_WARNINGS]:
        yield cut_sentence(model, cut)


def _data(model: Model, result: RiskAssessment, strategy: Mapping[str, str]) -> dict[str, Any]:
    needed, confidence = model.requirements.vehicles_needed, model.case.settings["confidence"]
    cuts = {cut.hazard: cut for cut in hazard_cuts(model.process, model.requirements, strategy)}
    return {
        "availability": result.availability,
        "required_availability": result.required_availability,
        "system_availability": result.system_availability,
        "fleet_size_needed": needed and fleet_size_for(confidence, result.availability, needed),
        "income": result.income,
        "yearly_income": model.yearly(result.income),
        "total_risk": result.total_risk,
        "category": result.category.value,
        "acceptable_limit": result.limits.acceptable,
        "tolerable_limit": result.limits.tolerable,
        "hazards": [
            {
                "hazard": hazard.hazard,
                "name": model.hazard_name(hazard.hazard),
                "risk": hazard.risk,
                "category": hazard.category.value,
                "acceptable_limit": hazard.limits.acceptable,
                "tolerable_limit": hazard.limits.tolerable,
                "frequency_cut": cuts[hazard.hazard].frequency if hazard.hazard in cuts else 0.0,
                "duration_cut": cuts[hazard.hazard].duration if hazard.hazard in cuts else 0.0,
            }
            for hazard in result.hazards
        ],
        "states": [
            {"state": state.key, "time_share": share}
            for state, share in zip(model.process.states, result.time_shares.tolist(), strict=True)
        ],
    }
