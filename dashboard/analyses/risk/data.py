"""What ``fleetrisk risk --json`` prints."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from core import Category
from dashboard.analyses.risk.study import Study


def risk_data(study: Study) -> dict[str, Any]:
    model, result, cuts, chances = study.model, study.result, study.cuts, study.chances
    return {
        "availability": result.availability,
        "required_availability": result.required_availability,
        "system_availability": result.system_availability,
        "fleet_size_needed": study.fleet_needed,
        "income": result.income,
        "yearly_income": model.yearly(result.income),
        "total_risk": result.total_risk,
        "category": result.category.value if model.is_judged or not model.source.is_work else None,
        "worst_category": result.worst.value if model.is_judged else None,
        "chances": chances and _by_word(chances.total),
        "acceptable_limit": result.limits.acceptable,
        "tolerable_limit": result.limits.tolerable,
        "hazards": [
            {
                "hazard": hazard.hazard,
                "name": model.hazard_name(hazard.hazard),
                "risk": hazard.risk,
                "category": hazard.category.value if model.is_judged or not model.source.is_work else None,
                "chances": chances and _by_word(chances.hazards[hazard.hazard]),
                "yearly_events": model.yearly(hazard.events_per_hour),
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


def _by_word(chances: Mapping[Category, float]) -> dict[str, float]:
    return {category.value: chance for category, chance in chances.items()}
