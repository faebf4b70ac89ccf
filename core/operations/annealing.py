"""Multi-objective simulated annealing: walkers with different priorities, and one archive of their best."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from core.operations.pareto import front_of
from core.operations.space import AVAILABLE, INCOME, RISK, TIME, Strategies, StrategySpace

MOST_ITERATIONS = 1_000_000

_WALKERS = 25
_ROUNDS = 40
_HOTTEST, _COLDEST = 0.1, 1e-4  # as shares of the front's extent
_SHORTFALL_PENALTY = 5
_MOST_ARCHIVED = 20_000
_MOST_IN_TRAIL = 1500


@dataclass(frozen=True, eq=False)
class Annealing:
    """An iteration tries one strategy. ``tried`` and ``covered`` record the progress after each round."""

    front: Strategies
    trail: Strategies  # an even sample of the strategies tried, in order
    trail_iterations: np.ndarray
    tried: np.ndarray
    covered: np.ndarray  # the ``coverage`` of the front so far


def coverage(front: Strategies, ends: Strategies) -> float:
    """The share that a front dominates of the rectangle around the exact front's ``ends``: its hypervolume.

    The rectangle reaches a tenth beyond the ends, so that they count too.
    """
    risk, unavailability = _scaled(front.risk, front.availability, ends).clip(max=1.1)
    return float(np.diff(risk, append=1.1) @ (1.1 - unavailability) / 1.1**2)


def front_ends(space: StrategySpace) -> Strategies:
    return space.evaluate([space.least(risk=1), space.least(availability=-1)])


def supported_strategies(space: StrategySpace, count: int = 200) -> Strategies:
    """The best strategies for evenly spread priorities. Each is exact, however large the model."""
    risk_span, availability_span = _spans(front_ends(space))
    shares = np.linspace(1e-9, 1 - 1e-9, count)
    return space.evaluate([space.least((1 - s) / risk_span, -s / availability_span) for s in shares])


def anneal(
    space: StrategySpace,
    iterations: int,
    seed: int,
    least_income: float = -np.inf,
    starts: Strategies | None = None,
) -> Annealing:
    """Walks from ``starts``, or from today's strategy, changing one state's option at a time."""
    starts = space.evaluate([space.today]) if starts is None else starts
    ends = front_ends(space)
    walk = _Walk(space, starts, ends, least_income, np.random.default_rng(seed))
    steps = -(-iterations // _WALKERS)
    rounds = np.array_split(np.geomspace(_HOTTEST, _COLDEST, steps), min(_ROUNDS, steps))
    front = front_of(starts, least_income)
    tried, covered, trail = [0], [coverage(front, ends)], []
    every = -(-iterations // _MOST_IN_TRAIL) | 1  # odd, so that it does not favour some walkers
    every += 2 * (every % 5 == 0)
    for temperatures in rounds:
        picks = np.concatenate([walk.step(temperature) for temperature in temperatures])
        picks = picks[: iterations - tried[-1]]
        trail.append(picks[-tried[-1] % every :: every].copy())
        front = front_of(space.evaluate(np.concatenate([front.picks, picks])), least_income)
        if len(front) > _MOST_ARCHIVED:
            front = front.take(np.linspace(0, len(front) - 1, _MOST_ARCHIVED).astype(int))
        tried.append(tried[-1] + len(picks))
        covered.append(coverage(front, ends))
    return Annealing(
        front,
        space.evaluate(np.concatenate(trail)),
        np.arange(1, iterations + 1, every),
        np.array(tried),
        np.array(covered),
    )


class _Walk:
    """Each walker lowers its own weighted distance from the ideal, which reaches hollows of the front too."""

    def __init__(
        self,
        space: StrategySpace,
        starts: Strategies,
        ends: Strategies,
        least_income: float,
        random: np.random.Generator,
    ) -> None:
        self.space, self.ends, self.least_income, self.random = space, ends, least_income, random
        incomes = space.evaluate([space.least(income=1), space.least(income=-1)]).income
        self.income_span = np.ptp(incomes) or 1.0
        self.picks = starts.picks[np.linspace(0, len(starts) - 1, _WALKERS).astype(int)]
        self.sums = space.sums(self.picks)

    def step(self, temperature: float) -> np.ndarray:
        """Tries a neighbour of every walker, and gives the picks that were tried."""
        space, walkers = self.space, np.arange(_WALKERS)
        if not space.options:
            return self.picks
        state_draw, option_draw, priority_draw, chance = self.random.random((4, _WALKERS))
        states = (state_draw * len(space.sizes)).astype(int)
        sizes, first_rows = space.sizes[states], space.starts[states]
        old = self.picks[walkers, states].astype(int)
        new = (old + 1 + (option_draw * (sizes - 1)).astype(int)) % sizes
        picks = self.picks.copy()
        picks[walkers, states] = new
        sums = self.sums + space.stacked[first_rows + new] - space.stacked[first_rows + old]
        # A priority that wavers within the walker's own stretch fills the front between the walkers.
        priority = (walkers + priority_draw) / _WALKERS
        worsening = self._energy(sums, priority) - self._energy(self.sums, priority)
        moves = worsening <= -temperature * np.log1p(-chance)
        self.picks[moves], self.sums[moves] = picks[moves], sums[moves]
        return picks

    def _energy(self, sums: np.ndarray, priority: np.ndarray) -> np.ndarray:
        results = sums[:, :TIME] / sums[:, TIME:]
        risk, unavailability = _scaled(results[:, RISK], results[:, AVAILABLE], self.ends)
        shortfall = np.maximum(self.least_income - results[:, INCOME], 0) / self.income_span
        distance = np.maximum((1 - priority) * risk, priority * unavailability)
        return distance + 0.1 * (risk + unavailability) + _SHORTFALL_PENALTY * shortfall


def _spans(ends: Strategies) -> tuple[float, float]:
    """The front's extent, kept above 0 for a front of one point."""
    risk, availability = (
        max(np.ptp(values), 1e-4 * np.abs(values).max()) or 1.0 for values in (ends.risk, ends.availability)
    )
    return risk, availability


def _scaled(risk: np.ndarray, availability: np.ndarray, ends: Strategies) -> np.ndarray:
    """Risk and unavailability, 0 at the best end of the exact front and 1 at the other."""
    risk_span, availability_span = _spans(ends)
    return np.array(
        [(risk - ends.risk[0]) / risk_span, (ends.availability[1] - availability) / availability_span]
    )
