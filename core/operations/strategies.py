"""Which options to take and which measures to fund: the best trade-offs, and the one to recommend."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from core.checks import whole, within
from core.errors import InputError
from core.operations.annealing import MOST_ITERATIONS, Annealing, anneal, supported_strategies
from core.operations.best_income import best_income
from core.operations.bounding import MOST_EXACT_MEASURES, Search
from core.operations.funding import FIRST_HAZARD, FundingSpace
from core.operations.goals import BestGoal, Demand, FrontGoal, Goal
from core.operations.measures import Measure
from core.operations.pareto import exact_front, front_of, front_rows, pruned_front
from core.operations.process import Process
from core.operations.requirements import Limits, Requirements, ceiling, floor
from core.operations.risk import RiskAssessment, assess_risk
from core.operations.space import AVAILABLE, INCOME, RISK, Strategies, Strategy, StrategySpace
from core.zones import Category

Against = Literal["availability", "income"]
Method = Literal["exact", "annealing"]


@dataclass(frozen=True, eq=False)
class StrategySearch:
    """The best trade-offs, and the strategy that earns most. Money is per vehicle-hour.

    Attributes:
        front: The strategies that no other beats on both counts, by rising risk.
        exact: False where the front may miss some.
        best_income: Earns most of the strategies that are available enough, in the best category that any
            of them reaches. Where none is available enough, it is the most available one.
        best_is_proven: False where the model was too large to rule out a better one.
        today: Today's options, with no measure.
        count: Of all strategies, whatever they cost.
        limits: Today's, for the risk that was minimised.
        required_availability: One vehicle's, or None where nothing is required.
        annealing: The course of the search, where options alone were annealed against availability.
        exact_front: Beside such an annealed front too, where it is within reach.
    """

    front: Strategies
    exact: bool
    best_income: Strategy
    best_is_proven: bool
    today: Strategy
    count: int
    limits: Limits
    required_availability: float | None
    annealing: Annealing | None
    exact_front: Strategies | None

    def available_enough(self, availability: float) -> bool:
        return availability >= floor(self.required_availability or 0)

    def verdict(self, risk: float, availability: float) -> Category:
        """A strategy's risk category, or unacceptable where it is not available enough."""
        return self.limits.category(risk) if self.available_enough(availability) else Category.UNACCEPTABLE


@dataclass(frozen=True, eq=False)
class Front:
    strategies: Strategies  # by rising risk
    exact: bool
    annealing: Annealing | None = None
    exact_front: Strategies | None = None


@dataclass(frozen=True)
class Effort:
    """How to search."""

    method: Method = "exact"
    iterations: int = 20_000
    seed: int = 1

    def __post_init__(self) -> None:
        if self.method not in ("exact", "annealing"):
            raise InputError(
                "This method is unknown.", "Use exact or annealing.", setting="method", value=self.method
            )
        object.__setattr__(self, "iterations", whole(self.iterations, 1, MOST_ITERATIONS, "iterations"))
        object.__setattr__(self, "seed", whole(self.seed, 0, np.inf, "seed"))


def search_strategies(
    process: Process,
    requirements: Requirements | None = None,
    *,
    hazard: str | None = None,
    minimum_income: float | None = None,
    method: Method = "exact",
    iterations: int = 20_000,
    seed: int = 1,
    measures: Sequence[Measure] = (),
    budget: float | None = None,
    against: Against = "availability",
    every_hazard: bool = False,
) -> StrategySearch:
    """Minimises risk and maximises availability or income, over every choice of options and measures.

    Args:
        process: The model, with the options of each state.
        requirements: What the limits and the required availability follow from.
        hazard: The one whose risk is minimised. By default the total is.
        minimum_income: Money per vehicle-hour. The front is that of the strategies that earn as much.
        method: "exact" falls back on "annealing" beyond 20 measures, or where the model is too large.
        iterations: How many strategies annealing tries.
        seed: Annealing gives the same result for the same seed.
        measures: Those on offer.
        budget: The most that the funded measures may cost together, in money a year.
        against: What the front raises while it lowers risk.
        every_hazard: ``best_income`` then has as few hazards unacceptable as can be, then as few tolerable.

    >>> from core.operations import WorkGroup, process_from_work
    >>> process = process_from_work([WorkGroup("Doors", 10, 10, 3000)], vehicle_hours=1000, running_income=40)
    >>> offer = [Measure("New drives", "Doors", 0.5, 0, 90_000), Measure("Gold", "Doors", 0.1, 0, 1e6)]
    >>> search = search_strategies(process, measures=offer, against="income")
    >>> search.best_income.measures, len(search.front)
    (('New drives',), 2)
    """
    requirements, effort = requirements or Requirements(), Effort(method, iterations, seed)
    within(budget or 0, 0, np.inf, "budget")
    space = FundingSpace(process, requirements, measures, hazard, budget)
    today = assess_risk(process, requirements)
    front = find_front(space, against, minimum_income, effort)
    best, proven = recommend(space, today, effort, every_hazard=every_hazard, known=front.strategies)
    return StrategySearch(
        front.strategies,
        exact=front.exact,
        best_income=best,
        best_is_proven=proven,
        today=space.evaluate(space.unfunded(space.plain.today))[0],
        count=space.count,
        limits=judged_limits(space, today),
        required_availability=today.required_availability,
        annealing=front.annealing,
        exact_front=front.exact_front,
    )


def judged_limits(space: FundingSpace, today: RiskAssessment) -> Limits:
    """Those of the risk that is minimised."""
    if space.hazard is None:
        return today.limits
    return today.hazards[space.process.hazards.index(space.hazard)].limits


def find_front(space: FundingSpace, against: Against, minimum_income: float | None, effort: Effort) -> Front:
    if against not in ("availability", "income"):
        raise InputError(
            "This choice is not known.", "Use availability or income.", setting="against", value=against
        )
    within(minimum_income or 0, -np.inf, np.inf, "minimum_income")
    least_income = -np.inf if minimum_income is None else floor(minimum_income)
    plain = space.plain
    if space.offer.names:
        goal = FrontGoal(space, INCOME if against == "income" else AVAILABLE, least_income)
        highest = plain.least(income=-1) if against == "income" else plain.least(availability=-1)
        exact = _pursue(goal, [plain.least(risk=1), highest], effort)
        found = space.evaluate(goal.picks)
        return Front(found.take(front_rows(found.risk, getattr(found, against), found.income)), exact)
    if against == "availability":
        return _front_of_options(plain, least_income, effort)
    swapped = StrategySpace(space.process, space.hazard, against_income=True)
    front = _front_of_options(swapped, least_income, effort)
    return Front(plain.evaluate(front.strategies.picks), front.exact)


def _front_of_options(space: StrategySpace, least_income: float, effort: Effort) -> Front:
    true_front = exact_front(space, least_income)
    if true_front is not None and effort.method == "exact":
        return Front(true_front, True, exact_front=true_front)
    starts = _head_start(space, least_income) if effort.method == "exact" else None
    annealing = anneal(space, effort.iterations, effort.seed, least_income, starts)
    return Front(annealing.front, False, annealing, true_front)


def _head_start(space: StrategySpace, least_income: float) -> Strategies:
    """Points on and near the front for the walkers to start from; failing those, the best earner."""
    richest = space.least(income=-1)
    near = pruned_front(space, least_income, thinned=True)
    picks = [*supported_strategies(space).picks, richest, *(near.picks if near else ())]
    starts = front_of(space.evaluate(picks), least_income)
    return starts if len(starts) else space.evaluate([richest])


def _pursue(goal: Goal, guesses: Sequence[np.ndarray], effort: Effort) -> bool:
    """Whether the goal's strategies are then certain to be the best."""
    search, count = Search(goal, guesses), len(goal.space.offer.names)
    if count == 0 or (count <= MOST_EXACT_MEASURES and effort.method == "exact"):
        return search.exhaust()
    search.anneal(effort.iterations, effort.seed)
    return False


def recommend(
    space: FundingSpace,
    today: RiskAssessment,
    effort: Effort,
    *,
    every_hazard: bool,
    known: Strategies | None = None,
) -> tuple[Strategy, bool]:
    """The strategy of ``StrategySearch.best_income``, and whether it is proven to be that."""
    plain, limits = space.plain, judged_limits(space, today)
    required = floor(today.required_availability or 0)
    starts = plain.evaluate([] if known is None else known.picks[:, : len(plain.sizes)])
    best, proven = _best_of_options(plain, limits, required, starts)
    if not space.offer.names and not every_hazard:
        return plain.evaluate([best])[0], proven

    # The method that is asked for applies to the front alone.
    effort, proven = replace(effort, method="exact"), True
    most_available = plain.least(availability=-1)
    if plain.evaluate([most_available]).availability[0] < required:
        reach = BestGoal(space, AVAILABLE)
        proven = _pursue(reach, [most_available], effort)
        required = min(required, floor(space.evaluate(reach.picks).availability[0]))
    goal = BestGoal(space, INCOME, _demands(space, today, required, every_hazard))
    proven &= _pursue(goal, [best, most_available, plain.least(risk=1), plain.least(income=-1)], effort)
    return space.evaluate(goal.picks)[0], proven


def _demands(space: FundingSpace, today: RiskAssessment, required: float, every_hazard: bool) -> list[Demand]:
    """Each penalty outweighs all the lesser ones together."""
    limits, step = judged_limits(space, today), len(today.hazards) + 1
    demands = [
        Demand(AVAILABLE, required, 4 * step**2),
        Demand(RISK, ceiling(limits.tolerable), 2 * step**2),
        Demand(RISK, ceiling(limits.acceptable), step),
    ]
    for column, hazard in enumerate(today.hazards if every_hazard else (), FIRST_HAZARD):
        demands.append(Demand(column, ceiling(hazard.limits.tolerable), 2 * step))
        demands.append(Demand(column, ceiling(hazard.limits.acceptable), 1))
    return demands


def _best_of_options(
    space: StrategySpace, limits: Limits, least_availability: float, starts: Strategies
) -> tuple[np.ndarray, bool]:
    most_available = space.least(availability=-1)
    known = space.evaluate(np.vstack([starts.picks, space.today, most_available]).astype(space.pick_type))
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
