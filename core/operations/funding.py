"""Strategies that also fund measures.

Measures multiply, so states no longer add to the sums on their own. But a set of measures comes down to a
few factors, the share left of each hazard's shared and own time, and given those the states do add up.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.operations.measures import Measure, check_measures, own_states
from core.operations.process import Process
from core.operations.requirements import Requirements, ceiling, floor
from core.operations.risk import RiskAssessment
from core.operations.space import AVAILABLE, INCOME, RISK, TIME, Strategies, StrategySpace
from core.zones import Category

# A row of sums goes on, after those of a StrategySpace, with the risk of each hazard.
FIRST_HAZARD = TIME + 1


@dataclass(frozen=True, eq=False)
class MeasureSets:
    """The last axis runs over the sets."""

    funded: np.ndarray  # [measure, set]: 1 or 0
    factors: np.ndarray  # [factor, set]
    costs: np.ndarray  # a year

    def __len__(self) -> int:
        return len(self.costs)

    def take(self, columns: np.ndarray) -> MeasureSets:
        return MeasureSets(self.funded.take(columns, 1), self.factors.take(columns, 1), self.costs[columns])


class FundingSpace:
    """A strategy is a row of picks: those of ``plain``, then 1 or 0 for each measure."""

    def __init__(
        self,
        process: Process,
        requirements: Requirements,
        measures: Sequence[Measure] = (),
        hazard: str | None = None,
        budget: float | None = None,
    ) -> None:
        self.process, self.hazard = process, hazard
        self.plain = StrategySpace(process, hazard)
        self.offer = offer = check_measures(process, measures)
        self.vehicle_hours = requirements.vehicle_hours
        self.most_cost = np.inf if budget is None else ceiling(budget)
        self.sizes = np.append(self.plain.sizes, np.full(len(offer.names), 2))
        self.count = self.plain.count * 2 ** len(offer.names)

        # The first factor is always 1. Parts of hazards on which the measures act alike share a factor.
        left = np.hstack(
            [np.ones((len(offer.names), 1)), offer.events_left, offer.events_left * offer.length_left]
        )
        distinct = {column.tobytes(): column for column in left.T}
        self.effects = np.array(list(distinct.values()))  # [factor, measure]
        positions = {key: position for position, key in enumerate(distinct)}
        of_shared, of_own = np.array([positions[column.tobytes()] for column in left.T[1:]], int).reshape(
            2, -1
        )
        factor_of = np.where(own_states(process) > 0, of_own, of_shared)

        self.fixed = np.zeros((len(self.effects), FIRST_HAZARD + len(process.hazards)))  # [factor, sum]
        self.options: list[np.ndarray] = []  # for each state with a choice: [option, factor, sum]
        for state in range(len(process.states)):
            sums = self._state_sums(state, factor_of[state])
            if len(sums) > 1:
                self.options.append(sums)
            else:
                self.fixed += sums[0]

    def _state_sums(self, index: int, factors: np.ndarray) -> np.ndarray:
        process, state = self.process, self.process.states[index]
        time = process.visits[index] * np.array([option.mean_hours for option in state.options])
        income = time * np.array([option.income_per_hour for option in state.options])
        parts = np.zeros((len(self.effects), len(process.hazards)))
        parts[factors, np.arange(len(factors))] = process.hazard_parts[index]
        shares = parts.sum(axis=1)
        judged = shares.copy() if self.hazard is None else parts[:, process.hazards.index(self.hazard)]
        shares[0] += not state.hazard
        sums = np.empty((len(time), *self.fixed.shape))
        sums[..., RISK] = 0 - np.outer(income, judged)
        sums[..., AVAILABLE] = np.outer(time, shares) * state.available
        sums[..., INCOME] = np.outer(income, shares)
        sums[..., TIME] = np.outer(time, shares)
        sums[..., FIRST_HAZARD:] = 0 - income[:, None, None] * parts
        return sums

    def sets(self, funded: np.ndarray) -> MeasureSets:
        # A whole cut gets a logarithm so low that its factor comes out as exactly 0.
        logarithms = np.log(self.effects, out=np.full(self.effects.shape, -1e4), where=self.effects > 0)
        bits = funded.astype(float)
        return MeasureSets(funded.astype(np.uint8), np.exp(logarithms @ bits), self.offer.costs @ bits)

    def affordable(self, sets: MeasureSets) -> MeasureSets:
        within = sets.costs <= self.most_cost
        return sets if within.all() else sets.take(np.flatnonzero(within))

    def doubled(self, sets: MeasureSets, measure: int) -> MeasureSets:
        """The sets without this measure, and with it where the budget allows."""
        more = sets.take(np.flatnonzero(sets.costs + self.offer.costs[measure] <= self.most_cost))
        more.funded[measure] = 1
        return MeasureSets(
            np.hstack([sets.funded, more.funded]),
            np.hstack([sets.factors, more.factors * self.effects[:, measure, None]]),
            np.append(sets.costs, more.costs + self.offer.costs[measure]),
        )

    def unfunded(self, picks: np.ndarray) -> np.ndarray:
        """Picks of ``plain`` as picks of this space."""
        return np.pad(np.atleast_2d(picks), [(0, 0), (0, len(self.offer.names))])

    def costs(self, picks: np.ndarray) -> np.ndarray:
        """What each strategy's measures cost a year."""
        return picks[:, len(self.options) :] @ self.offer.costs

    def _results(self, picks: np.ndarray, columns: slice) -> np.ndarray:
        """[sum, strategy], over the time."""
        factors = self.sets(picks[:, len(self.options) :].T).factors.T
        sums = factors @ self.fixed[:, columns]
        for options, column in zip(self.options, picks.T, strict=False):
            sums += (factors @ options[..., columns])[column, np.arange(len(picks))]
        return sums.T / sums[:, TIME]

    def evaluate(self, picks: np.ndarray | Sequence[np.ndarray]) -> Strategies:
        if not self.offer.names:
            return self.plain.evaluate(picks)
        picks = np.asarray(picks, dtype=self.plain.pick_type).reshape(len(picks), len(self.sizes))
        risk, availability, income, _ = self._results(picks, slice(FIRST_HAZARD))
        net_income = income - self.costs(picks) / self.vehicle_hours
        return Strategies(self.process.states, picks, risk, availability, net_income, self.offer.names)

    def worst_categories(self, picks: np.ndarray, today: RiskAssessment) -> list[Category]:
        """Each strategy's ``RiskAssessment.worst``."""
        results = self._results(picks, slice(None))
        risks = np.vstack([results[FIRST_HAZARD:].sum(axis=0), results[FIRST_HAZARD:]])
        limits = [today.limits, *(hazard.limits for hazard in today.hazards)]
        acceptable, tolerable = ceiling(np.array([[each.acceptable, each.tolerable] for each in limits]).T)
        failing = (tolerable < risks.T).any(axis=1) | (
            results[AVAILABLE] < floor(today.required_availability or 0)
        )
        categories = list(Category)
        return [categories[rank] for rank in np.where(failing, 2, (acceptable < risks.T).any(axis=1))]

    def sample(self, count: int, seed: int = 0) -> Strategies:
        """Random strategies within the budget: at most ``count``."""
        if not self.offer.names:
            return self.plain.sample(count, seed)
        picks = np.unique(
            np.random.default_rng(seed).integers(self.sizes, size=(count, len(self.sizes))), axis=0
        )
        return self.evaluate(picks[self.costs(picks) <= self.most_cost])
