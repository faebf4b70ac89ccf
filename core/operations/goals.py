"""What a search among funded strategies is after: a front, or the single best.

A goal turns a row of sums into scores, each the lower the better. Given the lowest scores that a partial
strategy can reach, it tells whether that could still improve on what it has found.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from core.operations.funding import FundingSpace
from core.operations.pareto import front_rows
from core.operations.space import AVAILABLE, INCOME, RISK, TIME

_TIE = 1e-12
# The scores that every goal starts with: the least and (negated) the most time, then the three results.
_SHORTEST, _LONGEST, _RESULTS, _DEMANDS = 0, 1, 2, 5
_SIGNS = np.array([1, -1, -1])

PicksOf = Callable[[np.ndarray], np.ndarray]


class Goal(ABC):
    """``picks`` holds the strategies found so far. ``height`` is the result to raise."""

    def __init__(self, space: FundingSpace, height: int) -> None:
        self.space, self.height = space, height
        plain = space.plain
        today = plain.sums(plain.today[None, :])[0]
        # Results are scored as departures from today's, which makes a bound on their ratio much tighter.
        self.today = today[:TIME] / today[TIME]
        self.scale = (np.abs(plain.fixed) + np.abs(plain.stacked).sum(axis=0))[:TIME] / today[TIME]
        self.weights = np.zeros((space.fixed.shape[1], _DEMANDS))  # [sum, score]
        self.weights[TIME, :] = [1, -1, *(-_SIGNS * self.today)]
        self.weights[range(TIME), range(_RESULTS, _DEMANDS)] = _SIGNS
        self.picks = np.empty((0, len(space.sizes)), dtype=plain.pick_type)

    def result(self, which: int, scores: np.ndarray, costs: np.ndarray) -> np.ndarray:
        """The best that a result can be; for whole strategies, what it is."""
        excess = scores[_RESULTS + which]
        least = np.minimum(excess / scores[_SHORTEST], excess / -scores[_LONGEST])
        value = self.today[which] + _SIGNS[which] * least
        return value - costs / self.space.vehicle_hours if which == INCOME else value

    def weighed(self, changes: np.ndarray) -> np.ndarray:
        """One size for each column of changes in the scores, with each result against its own scale."""
        return (changes[_RESULTS:_DEMANDS] / np.maximum(self.scale, 1e-250)[:, None]).sum(axis=0)

    @abstractmethod
    def promising(self, scores: np.ndarray, costs: np.ndarray) -> np.ndarray:
        """The positions of those that could improve on what has been found."""

    @abstractmethod
    def learn(self, scores: np.ndarray, costs: np.ndarray, picks_of: PicksOf) -> None:
        """Takes note of whole strategies."""

    @abstractmethod
    def energy(self, scores: np.ndarray, costs: np.ndarray, priority: np.ndarray) -> np.ndarray:
        """What an annealing walker lowers, in money per vehicle-hour. Its priority is from 0 to 1."""


class FrontGoal(Goal):
    """The strategies that no other beats on both risk and height."""

    def __init__(self, space: FundingSpace, height: int, least_income: float) -> None:
        super().__init__(space, height)
        self.least_income = least_income
        self._found = np.empty((3, 0))  # risk, height and income, by rising risk

    def _results(self, scores: np.ndarray, costs: np.ndarray) -> list[np.ndarray]:
        results = {which: self.result(which, scores, costs) for which in {RISK, self.height, INCOME}}
        return [results[RISK], results[self.height], results[INCOME]]

    def promising(self, scores: np.ndarray, costs: np.ndarray) -> np.ndarray:
        risk, height, income = self._results(scores, costs)
        tie = _TIE * self.scale[[RISK, self.height, INCOME]]
        found = np.hstack([np.full((3, 1), -np.inf), self._found])
        rivals = np.searchsorted(self._found[0], risk + tie[0], side="right")
        rows = np.flatnonzero((height >= (found[1] - tie[1]).take(rivals)) & (income >= self.least_income))
        rival = found.take(rivals[rows], axis=1)
        earns_more = (risk[rows] <= rival[0] + tie[0]) & (income[rows] > rival[2] + tie[2])
        return rows[(height[rows] > rival[1] + tie[1]) | earns_more]

    def learn(self, scores: np.ndarray, costs: np.ndarray, picks_of: PicksOf) -> None:
        rows = self.promising(scores, costs)
        if not len(rows):
            return
        results = np.array(self._results(scores[:, rows], costs[rows]))
        best = front_rows(*results)
        found = np.hstack([self._found, results[:, best]])
        kept = front_rows(*found)
        self._found, self.picks = found[:, kept], np.vstack([self.picks, picks_of(rows[best])])[kept]

    def energy(self, scores: np.ndarray, costs: np.ndarray, priority: np.ndarray) -> np.ndarray:
        risk, height, income = self._results(scores, costs)
        if self.height == AVAILABLE:
            height = height * self.scale[RISK] / max(1 - self.today[AVAILABLE], 1e-6)
        return priority * risk - (1 - priority) * height + 5 * np.maximum(self.least_income - income, 0)


@dataclass(frozen=True)
class Demand:
    """A result that should be at most, or for availability at least, ``level``."""

    sum: int
    level: float
    penalty: float  # for missing it


class BestGoal(Goal):
    """The highest strategy among those with the least penalty for the demands that they miss."""

    def __init__(self, space: FundingSpace, height: int, demands: Sequence[Demand] = ()) -> None:
        super().__init__(space, height)
        excesses = np.zeros((len(self.weights), len(demands)))
        for column, demand in enumerate(demands):
            sign = -1 if demand.sum == AVAILABLE else 1
            excesses[[demand.sum, TIME], column] = sign, -sign * demand.level
        open_to_choice = self._in_doubt(excesses)
        self.weights = np.hstack([self.weights, excesses[:, open_to_choice]])
        self._penalties = np.array([demand.penalty for demand in demands])[open_to_choice]
        in_money = [self.scale[RISK] * 10 if demand.sum == AVAILABLE else 1.0 for demand in demands]
        self._in_money = np.array(in_money)[open_to_choice]
        self._penalty, self._highest = np.inf, -np.inf

    def _in_doubt(self, excesses: np.ndarray) -> np.ndarray:
        """A demand that every strategy meets, or every one misses, need not be followed."""
        space = self.space
        left = space.effects.prod(axis=1)[:, None]
        low = space.fixed @ excesses + sum((sums @ excesses).min(axis=0) for sums in space.options)
        high = space.fixed @ excesses + sum((sums @ excesses).max(axis=0) for sums in space.options)
        return (np.minimum(low, low * left).sum(axis=0) <= 0) & (
            np.maximum(high, high * left).sum(axis=0) > 0
        )

    def _judged(self, scores: np.ndarray, costs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return self._penalties @ (scores[_DEMANDS:] > 0), self.result(self.height, scores, costs)

    def promising(self, scores: np.ndarray, costs: np.ndarray) -> np.ndarray:
        penalty, height = self._judged(scores, costs)
        higher = height > self._highest + _TIE * self.scale[self.height]
        return np.flatnonzero((penalty < self._penalty) | ((penalty == self._penalty) & higher))

    def learn(self, scores: np.ndarray, costs: np.ndarray, picks_of: PicksOf) -> None:
        rows = self.promising(scores, costs)
        if not len(rows):
            return
        penalty, height = self._judged(scores[:, rows], costs[rows])
        best = int(np.argmax(np.where(penalty == penalty.min(), height, -np.inf)))
        self._penalty, self._highest, self.picks = penalty[best], height[best], picks_of(rows[[best]])

    def energy(self, scores: np.ndarray, costs: np.ndarray, priority: np.ndarray) -> np.ndarray:
        excess = self._in_money @ np.maximum(scores[_DEMANDS:], 0) / scores[_SHORTEST]
        height = self.result(self.height, scores, costs)
        if self.height == AVAILABLE:
            return -height * self.scale[RISK] / max(1 - self.today[AVAILABLE], 1e-6)
        return excess * (30**priority - 1) - height
