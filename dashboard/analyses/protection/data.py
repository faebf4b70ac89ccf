"""What ``fleetrisk protection --json`` prints."""

from __future__ import annotations

import math
from typing import Any

from core.protection import ComponentResult, ModeResult
from dashboard.analyses.protection.study import Study


def study_data(study: Study) -> dict[str, Any]:
    result = study.result
    return {
        "rule": result.rule.value,
        "accepted": result.accepted,
        "category": result.category.value,
        "overall_category": result.overall_category.value,
        "objective": result.objective,
        "vehicle_frequency": result.vehicle_frequency,
        "fleet_events_per_year": study.a_year(result.vehicle_frequency) if study.counts_fleet else None,
        "components": [_component(each) for each in result.components],
    }


def _component(component: ComponentResult) -> dict[str, Any]:
    return {
        "code": component.code,
        **_demand(component),
        "limit": component.limit,
        "interval": component.interval,
        "modes": [
            {
                "failure_mode": "wear" if result.mode.lifetime else "sudden",
                **_demand(result),
                "renewal_limit": result.renewal_limit,
                "published_limit": result.published_limit,
                "without_layers": result.without_layers,
                "with_layers": result.tree.critical.frequency,
                "with_maintenance": result.with_maintenance,
                "chance_above_level": result.chance_above,
                "outcomes": {outcome.name: outcome.frequency for outcome in result.tree.outcomes},
            }
            for result in component.modes
        ],
    }


def _demand(result: ComponentResult | ModeResult) -> dict[str, Any]:
    return {
        "required_pfd": result.required_pfd if math.isfinite(result.required_pfd) else None,
        "risk_reduction": max(1 / result.required_pfd, 1.0),
        "sil": result.sil,
        "category": result.category.value,
    }
