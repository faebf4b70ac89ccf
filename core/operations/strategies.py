"""Which option to take in each state: the front of risk and availability, and the best earner."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from core.checks import whole, within
from core.errors import InputError
from core.operations.annealing import MOST_ITERATIONS, Annealing, anneal, supported_strategies
from core.operations.best_income import best_income
from core.operations.pareto import exact_front, front_of, pruned_front
from core.operations.process import Process
from core.operations.requirements import Limits, Requirements, ceiling, floor
from core.operations.risk import assess_risk
from core.operations.space import Strategies, Strategy, StrategySpace
from core.zones import Category


@dataclass(frozen=True, eq=False)
class StrategySearch:
    """``best_income`` earns most of the strategies that are available enough, in the best category that
    any of them reaches. Where none is available enough, it is the most available one.
    """

    front: Strategies  # by rising risk
    exact: bool  # False where the front comes from annealing
    best_income: Strategy
    best_is_proven: bool  # False where the model was too large to rule out a better one
    today: Strategy
    count: int  # of all strategies
    limits: Limits  # today's, for the risk that was minimised
    required_availability: float | None
    annealing: Annealing | None
    exact_front: Strategies | None  # beside an annealed front too, where it is within reach

    def available_enough(self, availability: float) -> bool:
        return availability >= floor(self.required_availability or 0)

    def verdict(self, risk: float, availability: float) -> Category:
        """A strategy's risk category, or unacceptable where it is not available enough."""
        return self.limits.category(risk) if self.available_enough(availability) else Category.UNACCEPTABLE


def search_strategies(
    process: Process,
    requirements: Requirements | None = None,
    *,
    hazard: str | None = None,
    minimum_income: float | None = None,
    method: Literal["exact", "annealing"] = "exact",
    iterations: int = 20_000,
    seed: int = 1,
) -> StrategySearch:
    """Minimises total risk, or one hazard's, and maximises availability.

    With ``minimum_income`` (per vehicle-hour), the front is that of the strategies that earn as much.
    The exact method falls back on annealing where the model is too large.
    """
    if method not in ("exact", "annealing"):
        raise InputError("This method is unknown.", "Use exact or annealing.", setting="method", value=method)
    iterations, seed = whole(iterations, 1, MOST_ITERATIONS, "iterations"), whole(seed, 0, np.inf, "seed")
    within(minimum_income or 0, -np.inf, np.inf, "minimum_income")
    space = StrategySpace(process, hazard)
    today = assess_risk(process, requirements)
    limits = today.limits if hazard is None else today.hazards[process.hazards.index(hazard)].limits
    least_income = -np.inf if minimum_income is None else floor(minimum_income)

    front = true_front = exact_front(space, least_income)
    annealing = None
    if front is None or method == "annealing":
        starts = _head_start(space, least_income) if method == "exact" else None
        annealing = anneal(space, iterations, seed, least_income, starts)
        front = annealing.front
    best, proven = _recommend(space, limits, floor(today.required_availability or 0), front)
    return StrategySearch(
        front,
        exact=annealing is None,
        best_income=space.evaluate([best])[0],
        best_is_proven=proven,
        today=space.evaluate([space.today])[0],
        count=space.count,
        limits=limits,
        required_availability=today.required_availability,
        annealing=annealing,
        exact_front=true_front,
    )


def _head_start(space: StrategySpace, least_income: float) -> Strategies:
    """Points on and near the front for the walkers to start from; failing those, the best earner."""
    richest = space.least(income=-1)
    near = pruned_front(space, least_income, thinned=True)
    picks = [*supported_strategies(space).picks, richest, *(near.picks if near else ())]
    starts = front_of(space.evaluate(picks), least_income)
    return starts if len(starts) else space.evaluate([richest])


def _recommend(
    space: StrategySpace, limits: Limits, least_availability: float, front: Strategies
) -> tuple[np.ndarray, bool]:
    most_available = space.least(availability=-1)
    known = space.evaluate(np.vstack([front.picks, space.today, most_available]).astype(space.pick_type))
    if known.availability[-1] < least_availability:
        # Where several strategies share the highest availability, risk and income tell them apart.
        least_availability = floor(known.availability[-1])
    proven = True
    for most_risk in (ceiling(limits.acceptable), ceiling(limits.tolerable), np.inf):
        picks, certain = best_income(space, most_risk, least_availability, known)
        proven &= certain
        if picks is not None:
            return picks, proven
    return most_available, False
