"""Repair risk: the expected cost of the failures that can be seen, found without listing the states."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.flat_rate.graph import Floats
from core.flat_rate.structure import Structure


@dataclass(frozen=True, eq=False)
class Assessment:
    """One object in one period. Costs are in the elements' currency, and arrays follow their order.

    Attributes:
        repair_risk: The expected cost of repairing the failures that can be seen.
        downtime_risk: The same for their downtime costs.
        callout_probability: That anything fails.
        full_repair_cost: The expected cost if hidden failures are repaired in the same period too.
        entropy: In bits, over the distinguishable states.
        visible: Each element's chance of failing while everything upstream works.
        contributions: Each element's part of the repair risk.
    """

    repair_risk: float
    downtime_risk: float
    callout_probability: float
    full_repair_cost: float
    entropy: float
    visible: Floats
    contributions: Floats

    @property
    def importance(self) -> float | None:
        """Downtime risk per unit of repair risk; None where repairs cost nothing."""
        ratio = self.downtime_risk / self.repair_risk if self.repair_risk else math.inf
        return ratio if math.isfinite(ratio) else None


@dataclass(frozen=True, eq=False)
class RiskCurves:
    """Repair risk when all elements share one failure probability, for three ways to connect them."""

    actual: Floats
    independent: Floats
    chain: Floats  # the same elements in one line, in supply order


def assess(structure: Structure) -> Assessment:
    """``repair_risk`` is the sum of cost * q * P(everything upstream, outside the element's loop, works).

    Args:
        structure: The object, with failure probabilities for one period.

    >>> from core.flat_rate import Element
    >>> lines = [Element(name, failure_probability=0.1, repair_cost=5) for name in "abc"]
    >>> chain = Structure(lines, [("a", "b"), ("b", "c")])
    >>> round(assess(chain).repair_risk, 3)
    1.355
    """
    supplied = np.exp(-structure.upstream_hazards)
    visible = structure.probabilities * supplied
    contributions = visible * structure.repair_costs
    # A loop's members cannot be told apart, so it adds the entropy of one element.
    blocks = structure.blocks
    hazards = blocks.totals(structure.hazards)
    entropies = (special.entr(-np.expm1(-hazards)) + special.entr(np.exp(-hazards))) / math.log(2)
    return Assessment(
        repair_risk=float(contributions.sum()),
        downtime_risk=float(visible @ structure.downtime_costs),
        callout_probability=-math.expm1(-float(hazards.sum())),
        full_repair_cost=float((structure.probabilities * structure.repair_costs).sum()),
        entropy=abs(float(entropies @ supplied[[members[0] for members in blocks.members]])),
        visible=visible,
        contributions=contributions,
    )


def common_probability_curves(structure: Structure, probabilities: ArrayLike) -> RiskCurves:
    """The repair risk with every element given each of these failure probabilities in turn."""
    q = np.atleast_1d(np.asarray(probabilities, dtype=float))
    size = len(structure.elements)

    def curve(upstream_counts: np.ndarray) -> Floats:
        costs = np.bincount(upstream_counts, structure.repair_costs)
        return np.array([chance * (costs @ (1 - chance) ** np.arange(len(costs))) for chance in q])

    place_in_chain = np.argsort(np.concatenate(structure.blocks.members))
    return RiskCurves(
        actual=curve(structure.blocks.upstream_totals(np.ones(size)).astype(int)),
        independent=curve(np.zeros(size, dtype=int)),
        chain=curve(place_in_chain),
    )


def scaled_costs(structure: Structure, factors: ArrayLike, callout_fee: float = 0.0) -> Floats:
    """A period's expected repairs and call-outs, with all failure rates times each factor above 0."""

    def cost(factor: float) -> float:
        visible = -np.expm1(-factor * structure.hazards) * np.exp(-factor * structure.upstream_hazards)
        return visible @ structure.repair_costs - callout_fee * math.expm1(-factor * structure.hazards.sum())

    return np.array([cost(factor) for factor in np.atleast_1d(factors)])
