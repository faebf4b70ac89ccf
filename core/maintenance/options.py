"""How a plan is to be made."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum

from core.errors import InputError
from core.maintenance.components import require_amount
from core.maintenance.risk import RiskModel

# The confidence of a policy's limits, unless another is asked for.
CAUTIOUS = 0.9


class Objective(StrEnum):
    """What a plan minimises.

    ``RISK`` is the sum of cost / (risk - lowest risk), ``COST`` the service cost per work unit, and ``TOTAL``
    the cost of visits, services and failures per work unit. Those three renew every component. ``POLICY``
    minimises the total too, but may also inspect a component, let it run to failure or leave it as it is.
    """

    RISK = "risk"
    COST = "cost"
    TOTAL = "total"
    POLICY = "policy"


@dataclass(frozen=True)
class PlanOptions:
    """How a plan is made. Lengths are in the components' work unit.

    Attributes:
        objective: What to minimise.
        model: The weights and thresholds of risk.
        step: Intervals are multiples of it. By default 1, or the smallest round number that the grid affords.
        base: Fixes the shortest interval.
        horizon: Caps every interval.
        visit_cost: Of each depot visit. Only ``total`` and ``policy`` weigh it.
        confidence: Such as 0.9: limits rest on this lower bound of each uncertain lifetime. By default they
            rest on best estimates, and for ``policy`` on 0.9.
    """

    objective: Objective | str = Objective.RISK
    model: RiskModel = field(default_factory=RiskModel)
    step: float | None = None
    base: float | None = None
    horizon: float | None = None
    visit_cost: float = 0.0
    confidence: float | None = None

    def __post_init__(self) -> None:
        if self.objective not in tuple(Objective):
            raise InputError(
                "This objective is not known.",
                f"Use one of: {', '.join(Objective)}.",
                setting="objective",
                value=self.objective,
            )
        for name in ("step", "base", "horizon"):
            require_amount(getattr(self, name), setting=name)
        require_amount(self.visit_cost, zero=True, setting="visit_cost")
        if self.confidence is not None and not 0.5 <= self.confidence < 1:
            raise InputError(
                "The confidence must be at least 50% and below 100%.",
                "Try 90%.",
                setting="confidence",
                value=self.confidence,
            )
