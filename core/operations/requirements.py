"""What the operator asks of the fleet, and the risk limits that follow from it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from core.errors import InputError
from core.operations.fleet import LARGEST_FLEET, availability_for
from core.zones import Category

HOURS_PER_YEAR = 8760

# A value on a limit belongs to the better side, also where rounding has moved it a hair beyond.
_ON_LIMIT = 1e-11


def ceiling(limit: Any) -> Any:
    """The highest risk that counts as within the limit."""
    return limit + _ON_LIMIT * abs(limit)


def floor(requirement: float) -> float:
    """The lowest availability or income that counts as meeting the requirement."""
    return requirement - _ON_LIMIT * abs(requirement)


@dataclass(frozen=True)
class Limits:
    """The limits of the risk categories. Below zero, no risk is within them.

    Attributes:
        acceptable: The highest acceptable risk, in money per vehicle-hour.
        tolerable: The highest tolerable risk, likewise.
    """

    acceptable: float
    tolerable: float

    def category(self, risk: float) -> Category:
        if risk <= ceiling(self.acceptable):
            return Category.ACCEPTABLE
        return Category.TOLERABLE if risk <= ceiling(self.tolerable) else Category.UNACCEPTABLE

    def part(self, share: float) -> Limits:
        return Limits(self.acceptable * share, self.tolerable * share)


@dataclass(frozen=True)
class Requirements:
    """What the operator asks of the fleet.

    Attributes:
        fleet_size: Vehicles in the fleet. Without it, yearly amounts are for one vehicle.
        vehicles_needed: Vehicles that must be available at once.
        target_income: Money that the whole fleet should earn a year.
        acceptable_limit: Money per vehicle-hour. By default the tolerable limit less the target income.
        tolerable_limit: Money per vehicle-hour. By default what the states without a hazard earn.
        hazard_shares: Hazard -> its share of both limits, from 0 to 1. The others divide the rest equally.
        required_availability: One vehicle's, from 0 to 1. By default it follows from the vehicles needed.
    """

    fleet_size: int | None = None
    vehicles_needed: int | None = None
    target_income: float = 0.0
    acceptable_limit: float | None = None
    tolerable_limit: float | None = None
    hazard_shares: Mapping[str, float] = field(default_factory=dict)
    required_availability: float | None = None

    def __post_init__(self) -> None:
        for setting in ("fleet_size", "vehicles_needed"):
            count = getattr(self, setting)
            if count is not None and not (1 <= count <= LARGEST_FLEET and count == int(count)):
                self._refuse(setting, f"This must be a whole number from 1 to {LARGEST_FLEET:,}.")
        for setting in ("target_income", "acceptable_limit", "tolerable_limit"):
            if not 0 <= (getattr(self, setting) or 0) < math.inf:
                self._refuse(setting, "This must be 0 or more.", "A subsidy belongs in the states' income.")
        if not 0 <= (self.required_availability or 0) <= 1:
            self._refuse("required_availability", "This must be between 0 and 1.")
        if self.fleet_size and (self.vehicles_needed or 0) > self.fleet_size:
            self._refuse(
                "vehicles_needed",
                f"More vehicles are needed than the {self.fleet_size} in the fleet.",
                "Lower the number, or raise the fleet size.",
            )
        if self.target_income and not self.fleet_size and self.acceptable_limit is None:
            self._refuse(
                "fleet_size",
                "The target income is for the whole fleet, whose size is not given.",
                "Enter the fleet size, or leave the target income out.",
            )

    def _refuse(self, setting: str, problem: str, remedy: str = "Correct it.") -> None:
        raise InputError(problem, remedy, setting=setting, value=getattr(self, setting))

    @property
    def vehicle_hours(self) -> int:
        """The fleet's hours in a year; one vehicle's where no fleet size is given."""
        return HOURS_PER_YEAR * (self.fleet_size or 1)

    @property
    def availability(self) -> float | None:
        """The vehicle availability to reach, if any is asked for."""
        if self.required_availability is not None or not (self.fleet_size and self.vehicles_needed):
            return self.required_availability
        return availability_for(self.vehicles_needed / self.fleet_size, self.fleet_size, self.vehicles_needed)

    def limit_values(self, ordinary_income: Any) -> tuple[Any, Any]:
        """The acceptable and tolerable limit, for one or many incomes of the states without a hazard."""
        tolerable = ordinary_income if self.tolerable_limit is None else self.tolerable_limit
        if self.acceptable_limit is None:
            return tolerable - self.target_income / self.vehicle_hours, tolerable
        return self.acceptable_limit, tolerable

    def limits(self, ordinary_income: float) -> Limits:
        acceptable, tolerable = self.limit_values(ordinary_income)
        if acceptable > ceiling(tolerable):
            self._refuse(
                "acceptable_limit",
                f"The acceptable limit is above the tolerable limit of {tolerable:.6g} per vehicle-hour.",
                "Lower it, or enter a higher tolerable limit.",
            )
        return Limits(float(acceptable), float(tolerable))

    def shares(self, hazards: Sequence[str]) -> np.ndarray:
        """Each hazard's share of both limits."""
        shares = np.array([self.hazard_shares.get(hazard, np.nan) for hazard in hazards], dtype=float)
        unset = np.array([hazard not in self.hazard_shares for hazard in hazards], dtype=bool)
        rest = 1 - np.nansum(shares)
        if not (shares[~unset] > 0).all() or rest < -1e-9 or (unset.any() and rest < 1e-9):
            raise InputError(
                f"The hazards' shares of the limits add up to {100 * (1 - rest):.4g}%.",
                "Give every hazard a share above 0, and no more than 100% in all.",
                table="hazards",
                column="share",
            )
        shares[unset] = rest / max(unset.sum(), 1)
        return shares
