"""The result as JSON."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from dashboard.analyses.flat_rate.inputs import PER_DISTANCE, PER_MONTH
from dashboard.analyses.flat_rate.study import Study


def data(study: Study) -> dict[str, Any]:
    structure, risk, price = study.structure, study.risk, study.quote
    layers = structure.layers()
    fees = {basis: study.price / units for basis, (units, _) in study.fee_units.items()}
    result: dict[str, Any] = {
        "pricing": study.settings.pricing,
        "repair_risk": risk.repair_risk,
        "downtime_risk": risk.downtime_risk,
        "callout_probability": risk.callout_probability,
        "importance": risk.importance,
        "full_repair_cost": risk.full_repair_cost,
        "entropy": risk.entropy,
        "flat_rate": price.per_period,
        "contract": {
            "price": price.total,
            "repairs": price.repairs,
            "callouts": price.callouts,
            "loading": price.loading,
            "margin": price.margin,
            "break_even": price.break_even,
            "downtime_risk": price.downtime_risk,
            "simulated": bool(price.cost.samples),
            "loading_error": price.cost.quantile_error(study.contract.confidence),
        },
        "fee": {
            "per_period": study.each_period(study.price),
            "per_object_month": fees.get(PER_MONTH),
            "per_distance": fees.get(PER_DISTANCE),
            "loss_probability": price.loss_probability(study.price),
            "category": price.category(study.price).value,
            "contractor": price.for_contractor(study.price).value,
            "customer": price.for_customer(study.price).value,
        },
        "elements": [
            {
                "element": element.id,
                "failure_probability": element.failure_probability,
                "layer": layers[at] + 1,
                "repair_risk": float(risk.contributions[at]),
            }
            for at, element in enumerate(structure.elements)
        ],
        "loops": [
            {"elements": list(loop.elements), "cuts": [list(cut) for cut in loop.cuts]}
            for loop in structure.loops()
        ],
    }
    if study.repairs:
        result["contract"] |= {
            "failures": float(study.repairs.failures.sum()),
            "uncovered": study.repairs.uncovered,
            "build_up": asdict(study.repairs.build_up),
        }
    if study.history:
        result["past_years"] = [asdict(year) for year in study.history.years]
    return result
