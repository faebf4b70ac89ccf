"""The plan as the JSON of ``plan`` and ``advise``."""

from __future__ import annotations

import math
from typing import Any

from core.maintenance import Advice, Service, break_even_factor
from core.maintenance.economics import Regime
from dashboard.analyses.maintenance import reasons
from dashboard.analyses.maintenance.parts import Costs
from dashboard.analyses.maintenance.study import Study


def data(study: Study) -> dict[str, Any]:
    plan = study.plan
    services = {service.component.code: service for service in plan.services}
    chances = {service.component.code: chance for service, chance in study.chances}
    result: dict[str, Any] = {
        "objective": plan.objective,
        "base_interval": _finite(plan.base_interval),
        "cycle_length": _finite(plan.cycle_length),
        "step": plan.nesting.step,
        "exact": plan.nesting.exact,
        "lower_bound": plan.nesting.lower_bound,
        "components": [
            _component(study, advice, services.get(code), chances.get(code))
            for code, advice in zip(study.parts, plan.advice, strict=True)
        ],
    }
    if study.is_policy:
        result |= {"category": plan.category and plan.category.value, "saving": _saving(study)}
    if study.prices_failures or any(component.current_interval for component in study.components):
        appraisal = study.appraisal
        result["per_work_unit"] = {
            "plan": _rates(appraisal.planned),
            "today": appraisal.today and _rates(appraisal.today),
            "run_to_failure": _rates(appraisal.run_to_failure),
        }
    return result


def _component(study: Study, advice: Advice, service: Service | None, chance: float | None) -> dict[str, Any]:
    component = advice.component
    row = {
        "code": component.code,
        "limit": _finite(advice.limit),
        "limit_reason": advice.limit_reason and advice.limit_reason.value,
        "interval": advice.interval,
        "package": service and study.letters[service.interval],
        "risk": advice.risk,
        "category": advice.category and advice.category.value,
        "tolerable_from": service and _finite(service.tolerable_from),
        "chance_unacceptable": chance,
    }
    if not study.is_policy:
        return row
    priced = study.priced(component)
    return row | {
        "task": advice.task.value,
        "reason": reasons.reason(study, advice),
        "ground": advice.ground.value,
        "needs_safeguard": advice.needs_safeguard,
        "overhaul": bool(component.model and component.model.overhaul),
        "current_interval": component.current_interval,
        "per_vehicle": component.per_vehicle,
        "cost": component.cost if priced else None,
        "failure_cost": component.failure_cost if priced else None,
        "cost_assumed": study.parts[component.code].costs is not Costs.KNOWN,
        "pays_from": break_even_factor(component),
        "failures": advice.rates.failures * study.scale,
        "saving": study.savings[component.code] * study.scale if priced else None,
        "limit_cost": _scaled(study, reasons.limit_cost(advice)) if priced else None,
    }


def _saving(study: Study) -> dict[str, Any]:
    saving = study.saving
    amounts = {"cost": saving.cost, "low": saving.low, "high": saving.high}
    return {
        **{key: _scaled(study, value) if study.has_money else None for key, value in amounts.items()},
        "failures": saving.failures * study.scale,
        "currency": study.settings.currency,
        "vehicles": study.fleet_size if study.counts_fleet else 1,
        "work_units": study.period,
    }


def _scaled(study: Study, per_work_unit: float | None) -> float | None:
    return None if per_work_unit is None else per_work_unit * study.scale


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _rates(regime: Regime) -> dict[str, float]:
    return {**vars(regime.vehicle), "total_cost": regime.vehicle.total_cost}
