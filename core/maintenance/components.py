"""A component to be serviced."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from core.errors import InputError
from core.lifetimes.distributions import Lifetime, Uncertainty

TABLE = "components"


@dataclass(frozen=True)
class Component:
    """A service renews it. All ages are in one work unit, and all costs in one currency."""

    code: str
    lifetime: Lifetime
    severity: float | str  # a number, or the name of a level of the risk model
    cost: float  # of one service
    name: str = ""
    action: str = ""
    hazard: str = ""
    std: float | None = None  # as observed, where that differs from the lifetime's, as for an exponential
    limit: float | None = None  # a maker's or legal interval, in place of the computed limit
    failure_cost: float | None = None  # all that one failure costs, the new part included
    current_interval: float | None = None  # None where it runs to failure today
    uncertainty: Uncertainty | None = None
    scores: Mapping[str, float] = field(default_factory=dict)  # on the risk model's further criteria

    def __post_init__(self) -> None:
        for column in ("cost", "failure_cost"):
            require_amount(getattr(self, column), zero=True, column=column)
        for column in ("std", "limit", "current_interval"):
            require_amount(getattr(self, column), column=column)

    @property
    def label(self) -> str:
        return f"{self.code} {self.name}" if self.name and self.name != self.code else self.code

    @property
    def longest_life(self) -> float:
        """Mean plus three standard deviations: an age that hardly any part reaches."""
        return self.lifetime.mean + 3 * (self.std or self.lifetime.std)


def require_amount(
    value: float | None, *, zero: bool = False, column: str | None = None, setting: str | None = None
) -> None:
    """A finite number above zero, or from zero; None passes."""
    if value is not None and not (math.isfinite(value) and (value > 0 or (zero and value == 0))):
        raise InputError(
            "This must be zero or more." if zero else "This must be above zero.",
            "Enter a positive number.",
            column=column,
            setting=setting,
            value=value,
        )
