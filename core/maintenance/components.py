"""A component to be maintained, and what is known of how it fails."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.checks import whole
from core.errors import InputError
from core.failure_models import Decision, FailureModel
from core.lifetimes.distributions import Family, Floats, Lifetime, Uncertainty
from core.lifetimes.renewal import mean_life, renewal_function, wears_out

Result = TypeVar("Result")

TABLE = "components"
MOST_PER_VEHICLE = 10_000
# Between these chances of wear, the records cannot tell whether a renewal helps.
_SURELY_NOT, _SURELY = 0.1, 0.8


@dataclass(frozen=True)
class Component:
    """One kind of part. Ages are in one work unit; costs are in one currency, and for one part.

    Attributes:
        code: Its identifier.
        lifetime: How long a new part lasts.
        severity: A number, or the name of a level of the risk model. None, for not rated, suits only the
            objective ``policy``.
        cost: Of one service, which renews the part.
        name, action, hazard: Labels.
        std: As observed, where that differs from the lifetime's, as for an exponential.
        limit: A maker's or legal interval.
        failure_cost: All that one failure costs, the new part included.
        current_interval: Between today's services; None where it runs to failure today.
        uncertainty: Of the lifetime's parameters.
        scores: On the risk model's further criteria, by their names.
        per_vehicle: How many such parts a vehicle has.
        warning_time: The mean time from a defect that an inspection would find to the failure.
        inspection_cost: Of one inspection. A warning time needs it.
        model: A model fitted to records. It takes the place of ``lifetime`` and ``uncertainty``.
        cost_errors: The standard errors of ``cost`` and ``failure_cost``, as shares of them.
    """

    code: str
    lifetime: Lifetime
    severity: float | str | None
    cost: float
    name: str = ""
    action: str = ""
    hazard: str = ""
    std: float | None = None
    limit: float | None = None
    failure_cost: float | None = None
    current_interval: float | None = None
    uncertainty: Uncertainty | None = None
    scores: Mapping[str, float] = field(default_factory=dict)
    per_vehicle: int = 1
    warning_time: float | None = None
    inspection_cost: float | None = None
    model: FailureModel | None = None
    cost_errors: tuple[float, float] = (0.0, 0.0)

    def __post_init__(self) -> None:
        for column in ("cost", "failure_cost", "inspection_cost"):
            require_amount(getattr(self, column), zero=True, column=column)
        for column in ("std", "limit", "current_interval", "warning_time"):
            require_amount(getattr(self, column), column=column)
        for error in self.cost_errors:
            require_amount(error, zero=True, column="cost_errors")
        whole(self.per_vehicle, 1, MOST_PER_VEHICLE, "per_vehicle")
        if self.warning_time is not None and self.inspection_cost is None:
            raise InputError(
                "A part with a warning time can be inspected, but the cost of that is missing.",
                "Enter what one inspection costs, or clear the warning time.",
                column="inspection_cost",
            )

    @property
    def label(self) -> str:
        return f"{self.code} {self.name}" if self.name and self.name != self.code else self.code

    @property
    def longest_life(self) -> float:
        """Mean plus three standard deviations: an age that hardly any part reaches."""
        return self.lifetime.mean + 3 * (self.std or self.lifetime.std)

    @property
    def is_uncertain(self) -> bool:
        return self.model is not None or self.uncertainty is not None

    @property
    def undecided(self) -> bool:
        """Whether the records leave it open that the part wears."""
        if self.model is not None:
            return self.model.decision is Decision.KEEP_TODAY
        return _SURELY_NOT < self._wear_chance() < _SURELY

    @property
    def wears(self) -> bool:
        """Whether an old part is known to fail more often than a new one."""
        if self.model is not None:
            return self.model.decision is Decision.PLAN
        return self._wear_chance() >= _SURELY

    @property
    def failure_rate(self) -> float:
        """The failures of one part per work unit, where it is never serviced."""
        return 1 / mean_life(self.lifetime) if self.model is None else self.model.failure_rate

    def failures(self, ages: ArrayLike) -> Floats:
        """The failures of one part to expect by each age since its service."""
        if self.model is None:
            return renewal_function(self.lifetime, ages)
        if self.undecided:
            return self.failure_rate * np.asarray(ages, dtype=float)
        return self.model.expected_failures(ages)

    def chance(self, ages: ArrayLike) -> Floats:
        """The chance that one part has failed by each age since its service."""
        curve = self.curve
        return self.lifetime.cdf(ages) if curve is None else curve.failure_probability(ages)

    def age_at(self, share: float) -> float:
        """The age by which this share of parts has failed."""
        curve = self.curve
        if curve is None or share in (0, 1):
            return float(self.lifetime.quantile(share))
        return curve.age_at(share)

    @property
    def curve(self) -> FailureModel | None:
        """The model, unless it saw no failure and so knows no lifetime."""
        return self.model if self.model is not None and self.model.has_lifetime else None

    def _wear_chance(self) -> float:
        family, shape = self.lifetime.family, self.lifetime.shape
        if family is Family.EXPONENTIAL or not (self.uncertainty and self.uncertainty.shape_error > 0):
            return float(wears_out(self.lifetime))
        # How far the shape is from the one at which the standard deviation equals the mean.
        if family in (Family.WEIBULL, Family.GAMMA):
            margin = math.log(shape)
        else:
            margin = math.log((math.sqrt(math.log(2)) if family is Family.LOGNORMAL else 1) / shape)
        return float(special.ndtr(margin / self.uncertainty.shape_error))


def for_each(components: Sequence[Component], compute: Callable[[Component], Result]) -> list[Result]:
    """Faults get their place, and are raised together to mark all cells."""
    results, faults = [], []
    for position, component in enumerate(components):
        try:
            results.append(compute(component))
        except InputError as error:
            error.table, error.item = TABLE, position
            faults.append(error)
    if faults:
        faults[0].others = tuple(faults[1:])
        raise faults[0]
    return results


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
