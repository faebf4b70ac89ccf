"""Nested intervals for terms that may rise again: choose a chain of levels, and give each component its best.

If every term only fell and then rose, a component would take one of the two levels around its own optimum,
and the best chain would be a shortest path. On each term's largest such lower envelope, that path is a lower
bound. It usually meets the true cost of its chain at once; where it does not, it prunes a branch and bound.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

import numpy as np

from core.lifetimes.distributions import Floats
from core.maintenance.grid import Integers, multiples

# The search gives up its proof after this many component-levels; a count, so that results are repeatable.
_SEARCH_BUDGET = 30_000_000
_BRANCH_OVERHEAD = 3_000
_BLOCK_CELLS = 500_000
_WORTHWHILE = 1 - 1e-11


def best_chain(terms: Sequence[Floats], visits: Floats, unscheduled: Floats) -> tuple[Integers, Floats, bool]:
    """Each component's steps, the best objective found for each base, and whether the optimum is proven.

    ``terms[i][t - 1]`` is component i's term at t steps, and ``visits[t - 1]`` what a base of t steps adds.
    ``unscheduled[i]`` is its term with no interval, for which it gets 0 steps. At least one gets an interval.
    """
    search = _Search(terms, visits, unscheduled)
    exact = search.improve()
    return search.assign(), search.objectives, exact


class _Search:
    """Arrays are indexed by the number of steps. Index 0 stands for "no further level"."""

    def __init__(self, terms: Sequence[Floats], visits: Floats, unscheduled: Floats) -> None:
        self.size = max(map(len, terms))
        self.visits = np.concatenate([[np.inf], visits])
        self.costs = np.full((len(terms), self.size + 1), np.inf)
        self.envelopes = self.costs.copy()
        self.optima = np.array([len(values) - values[::-1].argmin() for values in terms])
        for position, (values, optimum) in enumerate(zip(terms, self.optima, strict=True)):
            self.costs[position, 1 : len(values) + 1] = values
            envelope = self.envelopes[position]
            envelope[1:optimum] = np.minimum.accumulate(values[: optimum - 1])
            envelope[optimum : len(values) + 1] = np.minimum.accumulate(values[optimum - 1 :][::-1])[::-1]
        self.costs[:, 0] = unscheduled
        np.minimum(self.envelopes, unscheduled[:, None], out=self.envelopes)
        self.onward, following = self._shortest_paths()

        levels = [np.arange(1, len(visits) + 1)]
        while following[levels[-1]].any():
            levels.append(following[levels[-1]])
        self.objectives = np.empty(len(visits))
        for block in self._blocks(len(visits)):
            best = reduce(np.minimum, (self.costs[:, level[block]] for level in levels), self.costs[:, :1])
            self.objectives[block] = self._objective(levels[0][block], best)
        winner = len(visits) - 1 - int(self.objectives[::-1].argmin())
        self.chain = tuple(int(level[winner]) for level in levels if level[winner])
        # A chain that costs more than scheduling nothing is not worth proving.
        self.lowest = float(min(self.objectives[winner], unscheduled.sum()))
        self.budget = _SEARCH_BUDGET

    def _shortest_paths(self) -> tuple[Floats, Integers]:
        """From each level: a bound on the components whose optimum is there or later, and the next level."""
        uppers, starts = multiples(self.size)
        lowers = np.repeat(np.arange(1, self.size + 1), np.diff(starts))
        # A level's first multiple is itself, and stands for ending the chain there.
        reaches = np.where(uppers == lowers, self.size + 1, uppers)
        uppers[starts[:-1]] = 0
        weights = np.zeros(len(uppers))
        for envelope, optimum in zip(self.envelopes, self.optima, strict=True):
            across = np.flatnonzero(reaches[: starts[optimum]] > optimum)
            weights[across] += np.minimum(envelope[lowers[across]], envelope[uppers[across]])
        onward = np.zeros(self.size + 1)
        following = np.zeros(self.size + 1, dtype=np.intp)
        top = self.size
        while top:  # levels in the upper half lead only to levels that are already done
            low = top // 2
            edges = slice(starts[low], starts[top])
            paths = weights[edges] + onward[uppers[edges]]
            onward[low + 1 : top + 1] = np.minimum.reduceat(paths, starts[low:top] - starts[low])
            taken = np.where(paths == onward[lowers[edges]], uppers[edges], 0)
            following[low + 1 : top + 1] = np.maximum.reduceat(taken, starts[low:top] - starts[low])
            top = low
        return onward, following

    def _objective(self, bases: Integers, best: Floats) -> Floats:
        """A base is the shortest interval in use, so the component that loses least by it takes it."""
        return self.visits[bases] + best.sum(axis=0) + (self.costs[:, bases] - best).min(axis=0)

    def _blocks(self, count: int) -> list[slice]:
        """A few levels at a time, so that no temporary array is as large as the costs."""
        width = _BLOCK_CELLS // len(self.costs) + 1
        return [slice(first, first + width) for first in range(0, count, width)]

    def improve(self, chain: tuple[int, ...] = ()) -> bool:
        """Tries each promising next level. False where the budget ran out."""
        if chain:
            levels = np.arange(2 * chain[-1], self.size + 1, chain[-1])
            bases = np.full(len(levels), chain[0])
        else:
            levels = bases = np.arange(1, len(self.visits))
        held = self.costs[:, [0, *chain]].min(axis=1, keepdims=True)
        self.budget -= len(held) * len(levels) + _BRANCH_OVERHEAD
        objectives, bounds = np.empty((2, len(levels)))
        for block in self._blocks(len(levels)):
            level = levels[block]
            best = np.minimum(self.costs[:, level], held)
            objectives[block] = self._objective(bases[block], best)
            # A component whose optimum is behind can still gain, but only from twice this level on.
            hopes = np.minimum(best, self.envelopes[:, np.where(2 * level <= self.size, 2 * level, 0)])
            bounds[block] = hopes.sum(axis=0, where=self.optima[:, None] < level)
        bounds += self.visits[bases] + self.onward[levels]
        if objectives.min(initial=np.inf) < self.lowest * _WORTHWHILE:
            winner = int(objectives.argmin())
            self.chain, self.lowest = (*chain, int(levels[winner])), float(objectives[winner])
            self.objectives[self.chain[0] - 1] = self.lowest
        for branch in np.argsort(bounds, kind="stable").tolist():
            if bounds[branch] >= self.lowest * _WORTHWHILE:
                break
            if self.budget < 0 or not self.improve((*chain, int(levels[branch]))):
                return False
        return True

    def assign(self) -> Integers:
        longest_first = np.array([0, *self.chain[::-1]])
        options = self.costs[:, longest_first]
        chosen = longest_first[options.argmin(axis=1)]
        if self.chain[0] not in chosen:
            chosen[(options[:, -1] - options.min(axis=1)).argmin()] = self.chain[0]
        return chosen
