"""The risk of a component at an age: ``severity_weight * severity + probability_weight * F(age)``."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from core.errors import InputError
from core.lifetimes.distributions import Floats
from core.maintenance.components import Component, require_amount
from core.zones import Category

SEVERITY_LEVELS = {"green": 0.25, "blue": 0.375, "yellow": 0.5, "orange": 0.625, "red": 1.0}
# A risk computed at its own limit must count as on the threshold, not a rounding error past it.
_ROUNDING = 1e-11


@dataclass(frozen=True)
class Criterion:
    """A further score, such as exposure, that adds ``weight * score`` to the risk.

    ``name`` is its key in a component's scores. ``lowest`` is the bottom of its scale, and the score of a
    component that has none.
    """

    name: str
    weight: float
    lowest: float

    def __post_init__(self) -> None:
        require_amount(self.weight, zero=True, setting=f"{self.name}_weight")
        require_amount(self.lowest, zero=True, setting=f"{self.name}_lowest")


@dataclass(frozen=True)
class RiskModel:
    """How risk is scored. It has no unit.

    Attributes:
        severity_weight, probability_weight: Of the severity, and of the chance of a failure since a service.
        tolerable_from, unacceptable_above: The thresholds of the categories.
        levels: The severity that each name stands for.
        criteria: Further scores.
    """

    severity_weight: float = 2.0
    probability_weight: float = 1.0
    tolerable_from: float = 1.4
    unacceptable_above: float = 1.6
    levels: Mapping[str, float] = field(default_factory=SEVERITY_LEVELS.copy)
    criteria: tuple[Criterion, ...] = ()

    def __post_init__(self) -> None:
        require_amount(self.severity_weight, zero=True, setting="severity_weight")
        for name in ("probability_weight", "tolerable_from", "unacceptable_above"):
            require_amount(getattr(self, name), setting=name)
        for name, level in self.levels.items():
            require_amount(level, zero=True, setting=f"{name}_level")
        if self.tolerable_from > self.unacceptable_above:
            raise InputError(
                f"The tolerable zone would start above the unacceptable one, at {self.unacceptable_above:g}.",
                "Lower this threshold, or raise the other.",
                setting="tolerable_from",
                value=self.tolerable_from,
            )

    @property
    def lowest_risk(self) -> float:
        further = sum(criterion.weight * criterion.lowest for criterion in self.criteria)
        return self.severity_weight * min(self.levels.values()) + further

    def severity(self, component: Component) -> float:
        given, lowest = component.severity, min(self.levels.values())
        if given is None:
            raise InputError(
                "This objective needs the severity of every component.",
                "Enter it, or choose the objective “policy”, which plans parts that are not rated on cost.",
                column="severity",
            )
        severity = self.levels.get(given, math.nan) if isinstance(given, str) else given
        if not lowest <= severity < math.inf:
            raise InputError(
                f"The severity must be at least the lowest level, {lowest:g}.",
                f"Enter such a number, or one of: {', '.join(self.levels)}.",
                column="severity",
                value=given,
            )
        return severity

    def harm(self, component: Component) -> float:
        """How far the component's risk is above the lowest possible before any chance of failure counts."""
        harm = self.severity_weight * (self.severity(component) - min(self.levels.values()))
        for criterion in self.criteria:
            score = component.scores.get(criterion.name, criterion.lowest)
            if not criterion.lowest <= score < math.inf:
                raise InputError(
                    f"This score must be at least the lowest on its scale, {criterion.lowest:g}.",
                    "Raise it, or lower that setting.",
                    column=criterion.name,
                    value=score,
                )
            harm += criterion.weight * (score - criterion.lowest)
        return harm

    def excess(self, component: Component, ages: ArrayLike) -> Floats:
        """The risk less the lowest possible, without the cancellation of subtracting them."""
        return self.harm(component) + self.probability_weight * component.chance(ages)

    def risk(self, component: Component, ages: ArrayLike) -> Floats:
        return self.lowest_risk + self.excess(component, ages)

    def risk_at_chance(self, component: Component, chance: float) -> float:
        return self.lowest_risk + self.harm(component) + self.probability_weight * chance

    def category(self, risk: float) -> Category:
        if risk > self.unacceptable_above * (1 + _ROUNDING):
            return Category.UNACCEPTABLE
        return Category.TOLERABLE if risk >= self.tolerable_from * (1 - _ROUNDING) else Category.ACCEPTABLE

    def headroom(self, component: Component, threshold: float) -> float:
        """The probability of failure at which the risk reaches a threshold: 0 for always, 1 for never."""
        share = (threshold - self.lowest_risk - self.harm(component)) / self.probability_weight
        return 0.0 if share < _ROUNDING else 1.0 if share > 1 - _ROUNDING else share

    def age_at(self, component: Component, threshold: float) -> float:
        """The age at which the risk reaches a threshold: 0 for always, infinite for never."""
        share = self.headroom(component, threshold)
        return max(component.age_at(share), 0.0)
