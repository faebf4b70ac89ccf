"""The verdict on operating risk: the answer, key figures, main charts and warnings."""

from __future__ import annotations

from collections.abc import Iterator

from core import Category
from dashboard.analyses.risk.charts import cost_chart, limits_chart, matrix_chart
from dashboard.analyses.risk.study import Study
from dashboard.analyses.risk.tabs.levers import cut_sentence
from dashboard.analyses.risk.tabs.money import time_chart
from dashboard.analyses.shared.operations.asking import NEEDS_HOURS, open_question, work_controls
from dashboard.analyses.shared.operations.notes import gaps, model_warnings
from dashboard.analyses.shared.operations.verdicts import close_call, hazards_sentence, worst_first
from dashboard.report import (
    Action,
    Amount,
    Block,
    Caution,
    Columns,
    Finding,
    KeyFigure,
    Remedy,
    Share,
    Toolbar,
)
from dashboard.report.formatting import about, named, percent, quoted

_TOTAL = "Total risk is {category} at {risk}."
_TOTAL_CHOSEN = "With the chosen strategy, total risk is {category} at {risk}."
_NOTHING_TOLERABLE = "No risk is tolerable, since the fleet would lose money without any hazard."
_BUT = "But {hazards}"
_EVERY_HAZARD = "So is every hazard."
_TOO_UNAVAILABLE = "Availability is too low."
_COSTS = "Unplanned work costs {risk}."
_ORDERS = "The fleet has {orders} unplanned orders {a_year}."
_AVAILABLE = "Vehicles are available {share} of the time."

_CARRIED = "This is not today's way of working: {changes}. The limits stay those of today."
_LAPSED = "The tables no longer offer {names}, so that part of the chosen strategy is left out."
_SHORTFALL = "Vehicle availability is {reached}, below the required {required}."
_BACK = Remedy("Back to today's strategy", action="today")
_COSTLIEST = "{hazard} is the costliest hazard of operation, at {share} of the total."
_OVER_LIMIT = "{hazard} costs more than its share of the risk that the fleet can bear."


def answer(study: Study) -> str:
    model, result = study.model, study.result
    if not model.is_judged:
        return f"{_what_is_known(study)} {open_question(model)}"
    total = _TOTAL if study.is_today else _TOTAL_CHOSEN
    sentences = [total.format(category=result.category, risk=model.yearly_money(result.total_risk))]
    if result.limits.tolerable < 0:
        return f"{sentences[0]} {_NOTHING_TOLERABLE}"
    if {hazard.category for hazard in result.hazards} != {result.category}:
        is_worse = any(hazard.category.rank > result.category.rank for hazard in result.hazards)
        sentences.append((_BUT if is_worse else "{hazards}").format(hazards=hazards_sentence(model, result)))
    elif len(result.hazards) > 1:
        sentences.append(_EVERY_HAZARD)
    if not result.available_enough:
        sentences.append(_TOO_UNAVAILABLE)
    return " ".join(filter(None, [*sentences, close_call(result, study.chances)]))


def _what_is_known(study: Study) -> str:
    model, result = study.model, study.result
    if model.has_risk:
        return _COSTS.format(risk=model.yearly_money(result.total_risk))
    if model.source.is_work and result.hazards:
        return _ORDERS.format(orders=about(_yearly_events(study)), a_year=model.a_year)
    return _AVAILABLE.format(share=percent(result.availability))


def _yearly_events(study: Study) -> float:
    return study.model.yearly(sum(hazard.events_per_hour for hazard in study.result.hazards))


def figures(study: Study) -> list[KeyFigure]:
    model, result = study.model, study.result
    asked, system = model.requirements, result.system_availability
    shown = [
        KeyFigure(
            "total_risk",
            "Total risk",
            model.yearly_money(result.total_risk) if model.has_risk else Amount(None),
            result.category if model.is_judged else None,
            _limits_text(study),
            "What the hazards cost in an average year.",
            better="lower",
        ),
        KeyFigure(
            "income",
            "Income",
            model.yearly_money(result.income),
            detail=f"target {about(asked.target_income)}" if asked.target_income else "",
            help="What the fleet earns, less all its costs, those of the hazards included.",
            better="higher",
        ),
        KeyFigure(
            "availability",
            "Vehicle availability",
            Share(result.availability if model.knows_downtime else None, 2),
            detail=_availability_text(study),
            help="The share of time in which a vehicle is working or ready to work.",
            better="higher",
        ),
        KeyFigure(
            "system_availability",
            "Enough vehicles",
            Share(system),
            detail=f"of the time, {asked.vehicles_needed} of {asked.fleet_size} are available",
            help="The chance that enough vehicles are available at a given moment: the system availability.",
            better="higher",
        ),
        KeyFigure(
            "events",
            "Unplanned events",
            Amount(_yearly_events(study), model.a_year, show=about),
            help="How often any of the hazards happens.",
            better="lower",
        ),
    ]
    unknown = {"income": not (model.knows_income and model.has_risk), "system_availability": system is None}
    return [figure for figure in shown if not unknown.get(figure.key)][:4]


def _limits_text(study: Study) -> str:
    if not study.model.is_judged:
        return "not judged yet"
    limit = study.model.yearly(study.result.limits.acceptable)
    if study.result.category is Category.ACCEPTABLE:
        return f"up to {about(limit)}"
    return f"acceptable up to {about(limit)}" if limit >= 0 else "no risk is acceptable"


def _availability_text(study: Study) -> str:
    required = study.result.required_availability
    if not study.model.knows_downtime:
        return NEEDS_HOURS
    if required is None:
        return "counts only the hours on record" if study.model.source.is_work else ""
    text = "meets the required {}" if study.result.available_enough else "below the required {}"
    return text.format(percent(required, 2))


def main_blocks(study: Study) -> list[Block]:
    model, source = study.model, study.model.source
    blocks: list[Block] = []
    if source.is_work:
        blocks.append(Toolbar(work_controls(source.lacks_hours, source.lacks_cost)))
    if not model.has_risk:
        return [*blocks, cost_chart(study) if source.is_work and study.result.hazards else time_chart(study)]
    bars = limits_chart(study) if model.is_judged and study.result.limits.tolerable > 0 else cost_chart(study)
    matrix = matrix_chart(study)
    blocks.append(Columns([bars], [matrix]) if matrix else bars)
    return [*blocks, Toolbar([Action("to-measures", "Choose measures against these hazards", primary=True)])]


def warnings(study: Study) -> Iterator[str]:
    model, result = study.model, study.result
    if not study.is_today:
        yield Caution(_CARRIED.format(changes=_changes_text(study)), _BACK)
    if study.lapsed:
        yield Caution(_LAPSED.format(names=named(study.lapsed)), _BACK)
    yield from model_warnings(model)
    if not result.available_enough:
        reached, required = percent(result.availability, 2), percent(result.required_availability, 2)
        remedy = Remedy("See the fleet needed", tab="availability")
        yield Caution(_SHORTFALL.format(reached=reached, required=required), remedy)
    if model.is_judged and result.limits.acceptable > 0 and study.cuts:
        cut = study.cuts[worst_first(result)[0].hazard]
        yield Caution(cut_sentence(model, cut), Remedy("See every hazard's cut", tab="levers"))
    yield from gaps(model)


def _changes_text(study: Study) -> str:
    model = study.model
    states = [model.state_name(state) for state in model.process.states if state.key in study.strategy]
    funded = list(dict.fromkeys(row.name for row in study.measures))
    parts = [f"it funds {named(funded, 3)}"] * bool(funded)
    return "; ".join(parts + [f"it takes another option in {named(states, 3)}"] * bool(states))


def findings(study: Study) -> list[Finding]:
    model, result = study.model, study.result
    if not model.has_risk or result.total_risk <= 0:
        return []
    worst = worst_first(result)[0]
    is_over = model.is_judged and worst.category is not Category.ACCEPTABLE
    hazard = worst if is_over else max(result.hazards, key=lambda hazard: hazard.risk)
    text = (_OVER_LIMIT if is_over else _COSTLIEST).format(
        hazard=quoted(model.hazard_name(hazard.hazard)), share=percent(hazard.risk / result.total_risk, 0)
    )
    worth = model.yearly_money(hazard.risk) if model.settings.fleet_size else None
    return [Finding(text, worth, "Its cost", category=result.worst if model.is_judged else None)]
