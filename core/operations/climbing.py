"""Improving the funded strategies found so far, by changing one measure or one option at a time."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from core.operations.goals import Goal

_ROUNDS, _MOST_IN_A_ROUND = 20, 300
_CELLS_HELD = 2_000_000


def fresh_finds(goal: Goal, columns: slice, most: int = _MOST_IN_A_ROUND) -> Iterator[np.ndarray]:
    """Those columns of the goal's picks that were not given before, for as long as the caller finds more."""
    tried: set[bytes] = set()
    for _ in range(_ROUNDS):
        found = {row.tobytes(): row for row in goal.picks[:, columns]}
        fresh = [row for key, row in found.items() if key not in tried]
        if not fresh:
            return
        tried.update(found)
        yield np.array(fresh[:: -(-len(fresh) // most)])


def neighbouring_sets(funded: np.ndarray) -> np.ndarray:
    """[measure, set]: each row of ``funded`` with each measure in turn added or dropped."""
    count = funded.shape[1]
    return (funded[:, None] ^ np.eye(count, dtype=np.uint8)).reshape(-1, count).T


class Climb:
    """Far cheaper than searching the options for each set, and a step changes few of them anyway."""

    def __init__(self, goal: Goal) -> None:
        self.goal, self.space = goal, goal.space
        # The options of all states stand in one list, as in ``StrategySpace.stacked``.
        self.state_of, self.first_of = self.space.plain.owners, self.space.plain.starts
        self.option_of = np.arange(len(self.state_of)) - self.first_of[self.state_of]
        sums = np.concatenate([self.space.fixed[None], *self.space.options])
        scored = (sums @ goal.weights).transpose(2, 0, 1)
        self.fixed, self.scored = scored[:, :1], scored[:, 1:]  # [score, option, factor]

    def run(self) -> None:
        most = np.clip(_CELLS_HELD // (self.scored[..., 0].size + 1), 1, _MOST_IN_A_ROUND)
        for found in fresh_finds(self.goal, slice(None), int(most)):
            options, funded = np.hsplit(found, [len(self.first_of)])
            weights = self.fixed + (options[:, self.state_of] == self.option_of) @ self.scored
            self._change_a_measure(options, funded, weights)
            self._change_an_option(options, funded, weights)

    def _change_a_measure(self, options: np.ndarray, funded: np.ndarray, weights: np.ndarray) -> None:
        """``weights`` are [score, strategy, factor]."""
        sets = self.space.sets(neighbouring_sets(funded))
        factors = sets.factors.reshape(-1, *funded.shape).transpose(1, 0, 2)
        scores = np.hstack(weights.transpose(1, 0, 2) @ factors)
        within = np.flatnonzero(sets.costs <= self.space.most_cost)

        def picks_of(rows: np.ndarray) -> np.ndarray:
            return np.hstack([options[within[rows] // funded.shape[1]], sets.funded[:, within[rows]].T])

        self.goal.learn(scores[:, within], sets.costs[within], picks_of)

    def _change_an_option(self, options: np.ndarray, funded: np.ndarray, weights: np.ndarray) -> None:
        sets = self.space.sets(funded.T)
        added = self.scored @ sets.factors  # [score, option, strategy]
        replaced = added[:, (self.first_of + options).T[self.state_of], np.arange(len(sets))]
        scores = (weights * sets.factors.T).sum(axis=2)[:, None] + (added - replaced)

        def picks_of(rows: np.ndarray) -> np.ndarray:
            option, strategy = np.divmod(rows, len(sets))
            picks = np.hstack([options[strategy], funded[strategy]])
            picks[np.arange(len(rows)), self.state_of[option]] = self.option_of[option]
            return picks

        self.goal.learn(scores.reshape(len(scores), -1), np.tile(sets.costs, len(self.state_of)), picks_of)
