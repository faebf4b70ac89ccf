"""What fails and what it costs, and the terms of a contract in which every failure is repaired."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from core.errors import InputError
from core.flat_rate.graph import Floats
from core.flat_rate.structure import MAX_COST, MAX_ELEMENTS

MAX_DRIFT = 1.0
MAX_RATE = 1e9
MAX_SPREAD = 100  # cost_std over repair_cost
_MOST_CHANGE = 1000  # the factor by which growth or inflation may change a figure within one contract


@dataclass(frozen=True)
class Repairable:
    """An element, or a group of repairs, of one object.

    Attributes:
        id: Its identifier.
        rate: Failures of one object in one billing period, when the contract starts.
        repair_cost: The mean cost of one repair, at the prices of that day.
        cost_std: The standard deviation of that cost, which is gamma distributed.
        failures_seen: How many failures the rate was worked out from. None takes the rate as known.
        downtime_cost: What one failure costs the customer besides its repair.
    """

    id: str
    rate: float
    repair_cost: float
    cost_std: float = 0.0
    failures_seen: float | None = None
    downtime_cost: float = 0.0


@dataclass(frozen=True)
class Terms:
    """How the fleet and prices move during a contract, and which part of a repair the contractor pays.

    Attributes:
        years: The length of the whole contract. Only growth and inflation depend on it.
        drift: The sigma of a lognormal factor with mean 1 that multiplies all failure rates together.
        growth: The yearly rise of the failure rates, such as 0.05.
        inflation: The yearly rise of repair and call-out costs. The cap and the excess do not rise.
        cap: The customer pays what one repair costs above this amount. None for no cap.
        excess: The customer pays each repair up to this amount.
    """

    years: float = 1.0
    drift: float = 0.1
    growth: float = 0.0
    inflation: float = 0.0
    cap: float | None = None
    excess: float = 0.0

    def __post_init__(self) -> None:
        for setting, sound, need in (
            ("years", 0 < self.years < math.inf, "a length above zero"),
            ("drift", 0 <= self.drift <= MAX_DRIFT, "0 to 100%"),
            ("growth", -1 < self.growth < math.inf, "a yearly change above -100%"),
            ("inflation", -1 < self.inflation < math.inf, "a yearly change above -100%"),
            ("excess", 0 <= self.excess <= MAX_COST, f"an amount from 0 to {MAX_COST:,.0f}"),
            ("cap", self.cap is None or self.cap > 0, "an amount above zero, or nothing for no cap"),
        ):
            if not sound:
                raise InputError("A contract cannot have this value.", f"Enter {need}.", setting=setting)
        if self.cap is not None and self.cap <= self.excess:
            raise InputError(
                f"The cap must be above the excess of {self.excess:,.15g}, or the contractor pays nothing.",
                "Raise the cap, or lower the excess.",
                setting="cap",
                value=self.cap,
            )
        for setting, what in (("growth", "failure rates"), ("inflation", "prices")):
            if abs(math.log1p(getattr(self, setting))) * self.years > math.log(_MOST_CHANGE):
                raise InputError(
                    f"Over the contract's {self.years:.3g} years, this would change {what} more than "
                    f"{_MOST_CHANGE:,} times.",
                    "Enter the change in one year, such as 5%, or shorten the contract.",
                    setting=setting,
                )

    def paid(self, costs: Floats) -> Floats:
        """The contractor's part of repairs that cost these amounts."""
        return np.clip(costs, self.excess, self.cap) - self.excess

    def moments(self, count: int) -> tuple[Floats, Floats]:
        """Price levels at ``count`` Gauss points of the contract, and the failures that fall to each.

        The second array adds up to the mean failure rate over the contract, against that at its start.
        """
        rise = math.log1p(self.growth) * self.years
        mean_rate = math.expm1(rise) / rise if rise else 1.0
        if not self.inflation:
            return np.ones(1), np.array([mean_rate])
        nodes, weights = _gauss_points(count)
        shares = (nodes + 1) / 2
        weights = weights * np.exp(rise * shares)
        return (1 + self.inflation) ** (self.years * shares), weights * (mean_rate / weights.sum())


@cache
def _gauss_points(count: int) -> tuple[Floats, Floats]:
    return np.polynomial.legendre.leggauss(count)


def rate_from_probability(probability: float) -> float:
    """The failures in a period, ``-ln(1 - q)``, that give this chance of at least one. Infinite for 1."""
    return abs(math.log1p(-probability)) if probability < 1 else math.inf


def probability_from_rate(rate: float) -> float:
    """The chance of at least one failure in a period in which ``rate`` of them are expected."""
    return -math.expm1(-rate)


def check_repairables(elements: Sequence[Repairable]) -> None:
    """Raises ``InputError`` for the first figure that cannot be priced."""
    if not 1 <= len(elements) <= MAX_ELEMENTS:
        raise InputError(
            f"A contract covers from 1 to {MAX_ELEMENTS:,} elements.",
            "Add a row, or tick one as covered." if not elements else "Merge small elements.",
            table="elements",
        )
    amount = f"Enter an amount from 0 to {MAX_COST:,.0f}."
    for item, element in enumerate(elements):
        seen = element.failures_seen
        if not 0 <= element.rate <= MAX_RATE:
            fault = "failure_rate", "This element's failures cannot be counted.", "Enter a finite rate."
        elif not 0 <= element.repair_cost <= MAX_COST:
            fault = "repair_cost", "A repair cannot cost this.", amount
        elif not 0 <= element.downtime_cost <= MAX_COST:
            fault = "downtime_cost", "Downtime cannot cost this.", amount
        elif not 0 <= element.cost_std <= MAX_SPREAD * element.repair_cost:
            fault = (
                "cost_std",
                f"The spread of a cost must be from 0 to {MAX_SPREAD} times the cost.",
                "Enter the standard deviation of one repair's cost, or leave it empty.",
            )
        elif seen is not None and element.rate and not seen >= 0.01:
            fault = (
                "failures_seen",
                "A failure rate cannot rest on no failures.",
                "Enter how many it was worked out from, 1 for a rough guess, or nothing if it is certain.",
            )
        else:
            continue
        value = element.rate if fault[0] == "failure_rate" else getattr(element, fault[0])
        raise InputError(*fault[1:], table="elements", item=item, column=fault[0], value=value)
