"""What ``fleetrisk strategies --json`` prints."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from core import Category
from core.operations import Strategy
from core.operations.requirements import floor
from dashboard.analyses.shared.operations.settings import TOTAL
from dashboard.analyses.strategies.study import Study


def strategies_data(study: Study) -> dict[str, Any]:
    model, space, limits = study.model, study.space, study.limits
    required = model.today.required_availability

    def described(strategy: Strategy) -> dict[str, Any]:
        category = limits.category(strategy.risk)
        fails = category is Category.UNACCEPTABLE or strategy.availability < floor(required or 0)
        return vars(strategy) | {
            "yearly_income": model.yearly(strategy.income),
            "yearly_cost": sum(row.yearly_cost for row in model.measures_named(strategy.measures)),
            "category": category.value,
            "class": "failing" if fails else category.value,
        }

    front, (richest, proven) = study.front(study.settings.against), study.best(every_hazard=False)
    best, result = study.best(study.every_hazard and model.is_judged)[0], study.recommended.result
    hazards = [
        {"hazard": each.hazard, "risk": each.risk, "category": each.category.value} for each in result.hazards
    ]
    return {
        "exact": front.exact,
        "against": study.settings.against,
        "hazard": study.hazard or TOTAL,
        "acceptable_limit": limits.acceptable,
        "tolerable_limit": limits.tolerable,
        "required_availability": required,
        "best_income": described(richest) | {"proven": proven},
        "recommended": described(best)
        | {
            "proven": study.is_proven,
            "worst_category": result.worst.value if model.is_judged else None,
            "hazards": hazards,
        },
        "today": described(space.evaluate(space.unfunded(space.plain.today))[0]),
        "measures": [
            asdict(worth) | ({} if worth.name in space.offer.names else {"yearly_cost": None})
            for worth in study.worths
        ],
        "front": map(described, front.strategies),  # written as it is made, since it can be huge
    }
