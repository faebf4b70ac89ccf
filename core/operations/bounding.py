"""Branch and bound: the measures one at a time, then the options of each state, dropping what cannot win."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from core.operations.climbing import Climb, fresh_finds, neighbouring_sets
from core.operations.funding import MeasureSets
from core.operations.goals import Goal

MOST_EXACT_MEASURES = 20

# Sizes, as opposed to a clock, bound the search, so that a model gets the same answer on every machine.
_MOST_AT_ONCE, _FEWEST_AT_ONCE = 2**14, 2**7
_CELLS_HELD = 20_000_000
_MOST_WORK, _WORK_PER_STEP = 6_000_000, 1500
_SCOUTS, _OPENINGS = 4096, 4

_WALKERS = 25
_HOTTEST, _COLDEST = 0.03, 1e-4  # as shares of the risk


@dataclass(frozen=True, eq=False)
class _Branches:
    """Partial strategies whose first ``depth`` states are decided. The last axis runs over them."""

    depth: int
    sets: MeasureSets
    picks: np.ndarray  # [decided state, branch]
    scores: np.ndarray  # [score, branch], of the states decided in the search

    def take(self, columns: np.ndarray) -> _Branches:
        picks, scores = self.picks.take(columns, 1), self.scores.take(columns, 1)
        return _Branches(self.depth, self.sets.take(columns), picks, scores)


class Search:
    """``guesses`` are good picks of options, with which partial strategies are completed along the way."""

    def __init__(self, goal: Goal, guesses: Sequence[np.ndarray]) -> None:
        self.goal, self.space = goal, goal.space
        scored = [(sums @ goal.weights).transpose(0, 2, 1) for sums in self.space.options]
        spans = np.array([np.ptp(options.sum(axis=2), axis=0) for options in scored])
        spans = spans.reshape(len(scored), goal.weights.shape[1])
        weight = (spans / np.maximum(spans.sum(axis=0), 1e-250))[:, :5].sum(axis=1)
        self.order = np.argsort(-weight, kind="stable")
        self.scored = [scored[state] for state in self.order]  # each [option, score, factor]
        self.guesses = np.unique(np.array(guesses), axis=0)[:, self.order]
        self.lowest_to_come = self._to_come([options.min(axis=0) for options in self.scored])
        self.guessed_to_come = [
            self._to_come([options[pick] for options, pick in zip(self.scored, guess, strict=True)])
            for guess in self.guesses
        ]
        cells = (len(scored) + 1) * (sum(self.lowest_to_come[0].shape) + len(self.space.sizes) // 8)
        self.at_once = int(np.clip(_CELLS_HELD // cells, _FEWEST_AT_ONCE, _MOST_AT_ONCE))
        self.work, self._is_scouted = 0, False

    def _to_come(self, scores: list[np.ndarray]) -> np.ndarray:
        """For each depth, what the states without a choice and those not yet decided add."""
        fixed = (self.space.fixed @ self.goal.weights).T
        return np.cumsum([fixed, *reversed(scores)], axis=0)[::-1]

    def exhaust(self) -> bool:
        """Covers every set of measures. False where there were too many options to rule out the rest."""
        count = len(self.space.offer.names)
        if 2**count > _SCOUTS:  # good strategies found early rule out most of the others at once
            random = np.random.default_rng(0)
            self._explore([self._sets(random.random((count, _SCOUTS)) < np.linspace(0, 1, _SCOUTS))])
            self._is_scouted = True
            Climb(self.goal).run()
        return self._descend(self._openings())

    def _openings(self) -> Iterator[_Branches]:
        """The weightiest options come before the measures, since bounds are loose while they are open."""
        choices = [len(options) for options in self.scored]
        depth = int(np.searchsorted(np.cumsum(np.log2(choices)), np.log2(_OPENINGS), side="right"))
        if not self._is_scouted:  # there is nothing yet to hold a bound against
            depth = 0
        for picks in product(*map(range, choices[:depth])):
            decided = sum(
                (options[pick] for options, pick in zip(self.scored, picks, strict=False)),
                np.zeros_like(self.lowest_to_come[0]),
            )
            column = np.array(picks, dtype=self.guesses.dtype)[:, None]
            for sets in self._hopeful_sets(decided + self.lowest_to_come[depth]):
                yield _Branches(depth, sets, column.repeat(len(sets), axis=1), decided @ sets.factors)

    def _hopeful_sets(self, lowest: np.ndarray) -> Iterator[MeasureSets]:
        """In batches. A partial set is dropped if it could not win even with the other measures for free."""
        space, goal = self.space, self.goal
        sway = np.abs(lowest[:, :, None] * (1 - space.effects)).sum(axis=1)  # [score, measure]
        order = np.argsort(-goal.weighed(sway), kind="stable")
        stack = [(0, self._sets(np.zeros((len(order), 1))))]
        while stack:
            depth, sets = stack.pop()
            if depth == len(order):
                yield sets
                continue
            if len(sets) >= _FEWEST_AT_ONCE:
                left = space.effects[:, order[depth:]].prod(axis=1)
                scores = np.minimum(lowest, lowest * left) @ sets.factors
                sets = sets.take(goal.promising(scores, sets.costs))
            sets = space.doubled(sets, order[depth])
            batches = np.array_split(np.arange(len(sets)), len(sets) // self.at_once + 1)
            stack += [(depth + 1, sets.take(columns)) for columns in batches if len(columns)]

    def anneal(self, iterations: int, seed: int) -> None:
        """Walks among the sets of measures within the budget, and tries the options on all that were met."""
        space, random, walkers = self.space, np.random.default_rng(seed), np.arange(_WALKERS)
        funded = np.zeros((len(space.offer.names), _WALKERS), dtype=np.uint8)
        met = [funded]

        def energy(sets: MeasureSets, priority: np.ndarray) -> np.ndarray:
            energies = self.goal.energy(self.guessed_to_come[0][0] @ sets.factors, sets.costs, priority)
            return np.where(sets.costs <= space.most_cost, energies, np.inf)

        steps = -(-iterations // _WALKERS)
        for temperature in np.geomspace(_HOTTEST, _COLDEST, steps) * self.goal.scale[0]:
            first, second = random.integers(len(funded), size=(2, _WALKERS))
            swaps, priority, chance = random.random((3, _WALKERS))
            priority = (walkers + priority) / _WALKERS
            tried = funded.copy()
            tried[first, walkers] ^= 1
            tried[second, walkers] ^= (swaps < 0.5) & (second != first)  # lets a full budget change hands
            worsening = energy(space.sets(tried), priority) - energy(space.sets(funded), priority)
            funded = np.where(worsening <= -temperature * np.log1p(-chance), tried, funded)
            met.append(tried)
        pool = np.hstack(met)[:, ::-1]  # the coolest first
        self._explore(
            self._sets(pool[:, at : at + self.at_once]) for at in range(0, pool.shape[1], self.at_once)
        )
        self._polish()

    def _sets(self, funded: np.ndarray) -> MeasureSets:
        return self.space.affordable(self.space.sets(funded))

    def _polish(self) -> None:
        """Adds or drops one measure in each set found, for as long as that finds new sets."""
        for funded in fresh_finds(self.goal, slice(len(self.order), None)):
            self._explore([self._sets(neighbouring_sets(funded))])

    def _explore(self, batches: Iterable[MeasureSets]) -> None:
        scores = self.goal.weights.shape[1]
        self._descend(
            _Branches(0, sets, np.empty((0, len(sets)), self.guesses.dtype), np.zeros((scores, len(sets))))
            for sets in batches
        )

    def _descend(self, starts: Iterable[_Branches]) -> bool:
        complete = True
        for start in starts:
            stack = [start]
            while stack:
                branches = self._promising(stack.pop())
                if branches is None:
                    continue
                if self.work > _MOST_WORK:
                    complete = False
                else:
                    stack += self._extended(branches)
        return complete

    def _promising(self, branches: _Branches) -> _Branches | None:
        goal, depth = self.goal, branches.depth
        lowest = branches.scores + self.lowest_to_come[depth] @ branches.sets.factors
        if depth == len(self.order):
            goal.learn(lowest, branches.sets.costs, partial(self._picks, branches, self.guesses[0]))
            return None
        columns = goal.promising(lowest, branches.sets.costs)
        if not len(columns):
            return None
        branches = branches.take(columns)
        if self._is_scouted and self.work <= _MOST_WORK:  # guessing would seldom beat what is known
            return branches
        for guess, to_come in zip(self.guesses, self.guessed_to_come, strict=True):
            scores = branches.scores + to_come[depth] @ branches.sets.factors
            goal.learn(scores, branches.sets.costs, partial(self._picks, branches, guess))
        return branches

    def _picks(self, branches: _Branches, guess: np.ndarray, columns: np.ndarray) -> np.ndarray:
        options = np.tile(guess, (len(columns), 1))
        options[:, : branches.depth] = branches.picks[:, columns].T
        return np.hstack([options[:, np.argsort(self.order)], branches.sets.funded[:, columns].T])

    def _extended(self, branches: _Branches) -> list[_Branches]:
        options, count = self.scored[branches.depth], len(branches.sets)
        self.work += len(options) * count + _WORK_PER_STEP
        extended = []
        step = max(self.at_once // len(options), 1)
        for start in range(0, count, step):
            sets, part = branches.sets, slice(start, start + step)
            # Tiling copies whole rows, which is several times quicker than picking columns.
            funded, factors, costs, picks, scores = (
                np.concatenate([each[..., part]] * len(options), axis=-1)
                for each in (sets.funded, sets.factors, sets.costs, branches.picks, branches.scores)
            )
            scores += np.concatenate(options @ sets.factors[:, part], axis=1)
            chosen = np.arange(len(options), dtype=picks.dtype).repeat(len(costs) // len(options))
            copies = MeasureSets(funded, factors, costs)
            extended.append(_Branches(branches.depth + 1, copies, np.vstack([picks, chosen]), scores))
        return extended
