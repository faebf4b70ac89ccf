"""The answer, the key figures and the JSON."""

from __future__ import annotations

import math
from typing import Any

from core.maintenance import Objective
from core.maintenance.economics import Regime, running_cost
from dashboard.analyses.maintenance.study import Study, interval_text
from dashboard.report import KeyFigure, untyped_figure
from dashboard.report.formatting import counted, number, percent, shortened, singular

_NEARLY_ALL = 0.9


def answer(study: Study) -> str:
    steady, count = len(study.steady), len(study.components)
    if steady < _NEARLY_ALL * count:
        return f"{_schedule(study)}."
    if steady == count:
        return f"{_schedule(study)}. But nothing here wears out, so servicing prevents few failures or none."
    return (
        f"{_schedule(study)}. But {number(steady)} of the {number(count)} components do not wear out, so "
        "servicing them prevents few failures or none."
    )


def _schedule(study: Study) -> str:
    plan = study.plan
    every = singular(study.unit) if plan.base_interval == 1 else study.amount(plan.base_interval)
    if len(plan.packages) == 1:
        what = "everything" if len(plan.services) > 1 else shortened(plan.services[0].component.label, 60)
        return f"Service {what} every {every}"
    return f"Service every {every}; the cycle repeats after {study.amount(plan.cycle_length)}"


def objective_name(study: Study) -> tuple[str, str]:
    """Its label and its unit."""
    if study.options.objective == Objective.RISK:
        return "Cost per unit of risk", study.currency
    label = "Service cost rate" if study.options.objective == Objective.COST else "Total cost rate"
    return label, f"{study.currency} per {singular(study.unit)}".strip()


def objective_text(value: float) -> str:
    return number(value, decimals=2) if 10 <= value < 1e6 else number(value, 4)


def compared(value: float, other: float, less: str = "less") -> str:
    """``34% less than``, ``about the same as``: to be followed by what it is compared with."""
    if abs(value - other) <= 0.001 * other:
        return "about the same as"
    if not other:
        return "more than"
    if value >= 3 * other:
        return f"{number(value / other, 2)} times as {'much' if less == 'less' else 'many'} as"
    change = abs(value / other - 1)
    return f"{percent(change, 0 if change >= 0.1 else 1)} {less if value < other else 'more'} than"


def key_figures(study: Study) -> list[KeyFigure]:
    plan, worst, model = study.plan, study.riskiest, study.options.model
    label, unit = objective_name(study)
    if study.options.base is not None:
        standing = "with the base that you fixed"
    else:
        standing = "the lowest possible" if plan.nesting.exact else "the lowest found"
    visits = counted(round(plan.cycle_length / plan.base_interval), "visit")
    return [
        untyped_figure(
            "Base interval",
            plan.base_interval,
            interval_text(plan.base_interval),
            singular(study.unit) if plan.base_interval == 1 else study.unit,
            detail=f"{counted(len(plan.packages), 'package')}, {visits} in a cycle",
            help="The time between depot visits. Every other interval is a whole multiple of it.",
        ),
        _yearly_cost(study),
        untyped_figure(
            label,
            plan.objective,
            objective_text(plan.objective),
            unit,
            detail=standing,
            help="What the plan makes as low as it can, within every risk limit. Compare it only between "
            "plans for the same components and severities.",
        ),
        untyped_figure(
            "Highest risk",
            worst.risk,
            study.risk_text(worst.risk),
            category=worst.category,
            detail=shortened(worst.component.label),
            help=f"Just before a service. Below {model.tolerable_from:g} is acceptable, and above "
            f"{model.unacceptable_above:g} unacceptable.",
        ),
    ]


def _yearly_cost(study: Study) -> KeyFigure:
    rate = running_cost(study.plan)
    detail = study.per_period
    if any(component.current_interval for component in study.components) and study.appraisal.today:
        detail += f", {compared(rate, study.appraisal.today.vehicle.total_cost)} today"
    value = rate * study.period
    explanation = (
        "Services, depot visits, and the expected failures of each component that has a failure cost."
    )
    return untyped_figure(
        study.cost_name, value, number(value), study.currency, detail=detail, help=explanation
    )


def data(study: Study) -> dict[str, Any]:
    plan = study.plan
    chances = {service.component.code: chance for service, chance in study.chances}
    result = {
        "objective": plan.objective,
        "base_interval": plan.base_interval,
        "cycle_length": plan.cycle_length,
        "step": plan.nesting.step,
        "exact": plan.nesting.exact,
        "lower_bound": plan.nesting.lower_bound,
        "components": [
            {
                "code": service.component.code,
                "limit": service.limit,
                "limit_reason": service.reason.value,
                "interval": service.interval,
                "package": study.letters[service.interval],
                "risk": service.risk,
                "category": service.category.value,
                "tolerable_from": service.tolerable_from if math.isfinite(service.tolerable_from) else None,
                "chance_unacceptable": chances.get(service.component.code),
            }
            for service in plan.services
        ],
    }
    if study.prices_failures or any(component.current_interval for component in study.components):
        appraisal = study.appraisal
        result["per_work_unit"] = {
            "plan": _rates(appraisal.planned),
            "today": appraisal.today and _rates(appraisal.today),
            "run_to_failure": _rates(appraisal.run_to_failure),
        }
    return result


def _rates(regime: Regime) -> dict[str, float]:
    return {**vars(regime.vehicle), "total_cost": regime.vehicle.total_cost}
