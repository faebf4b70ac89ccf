"""All the strategies of a process. Each result is a ratio of sums to which every state adds on its own."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np

from core.errors import InputError
from core.operations.process import Process, State

# The columns of a row of sums. Each of the first three, divided by TIME, is a result.
RISK, AVAILABLE, INCOME, TIME = range(4)


@dataclass(frozen=True)
class Strategy:
    """One way of working, and what it gives.

    Attributes:
        choices: State -> option, for every state.
        risk: Money per vehicle-hour: the total, or the chosen hazard's.
        availability: One vehicle's share of time available.
        income: Money per vehicle-hour, after the cost of the measures.
        measures: The names of those that are funded.
    """

    choices: Mapping[str, str]
    risk: float
    availability: float
    income: float
    measures: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Strategies:
    """Many strategies as arrays. Index or iterate over it for a ``Strategy``.

    Attributes:
        states: The process's states.
        picks: A row for each strategy: the position of its option in each state that has a choice, then 1
            or 0 for each of ``measures``.
        risk: Each one's, in money per vehicle-hour.
        availability: Each one's, from 0 to 1.
        income: Each one's, in money per vehicle-hour, after the cost of its measures.
        measures: The names of the measures on offer.
    """

    states: tuple[State, ...]
    picks: np.ndarray
    risk: np.ndarray
    availability: np.ndarray
    income: np.ndarray
    measures: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.risk)

    def __getitem__(self, index: int) -> Strategy:
        picks = iter(self.picks[index].tolist())
        choices = {
            state.key: state.options[next(picks) if len(state.options) > 1 else 0].name
            for state in self.states
        }
        risk, availability, income = (float(of[index]) for of in (self.risk, self.availability, self.income))
        return Strategy(choices, risk, availability, income, tuple(compress(self.measures, picks)))

    def __iter__(self) -> Iterator[Strategy]:
        return (self[index] for index in range(len(self)))

    def take(self, rows: np.ndarray | Sequence[int]) -> Strategies:
        risk, availability, income = self.risk[rows], self.availability[rows], self.income[rows]
        return Strategies(self.states, self.picks[rows], risk, availability, income, self.measures)


class StrategySpace:
    """A strategy is a row of picks: an option's position for each state that has more than one.

    ``against_income`` puts income in the place of availability, so that one solver finds either front.
    """

    def __init__(self, process: Process, hazard: str | None = None, *, against_income: bool = False) -> None:
        if hazard is not None and hazard not in process.hazards:
            raise InputError(
                "No state has this hazard.",
                f"Choose one of: {', '.join(('total', *process.hazards[:20]))}.",
                setting="hazard",
                value=hazard,
            )
        parts = (
            process.undesirable if hazard is None else process.hazard_parts[:, process.hazards.index(hazard)]
        )
        self.states = process.states
        self.fixed = np.zeros(4)  # the sums of the states without a choice
        self.options: list[np.ndarray] = []  # for each state with a choice: [option, sum]
        for state, visits, part in zip(process.states, process.visits, parts, strict=True):
            time = visits * np.array([option.mean_hours for option in state.options])
            income = time * np.array([option.income_per_hour for option in state.options])
            height = income if against_income else time * state.available
            sums = np.column_stack([0 - income * part, height, income, time])
            if len(sums) > 1:
                self.options.append(sums)
            else:
                self.fixed += sums[0]
        self.sizes = np.array([len(sums) for sums in self.options], dtype=int)
        self.count = math.prod(self.sizes.tolist())
        self.pick_type = np.min_scalar_type(self.sizes.max(initial=1))

    @property
    def today(self) -> np.ndarray:
        return np.zeros(len(self.options), dtype=self.pick_type)

    def sums(self, picks: np.ndarray) -> np.ndarray:
        sums = np.tile(self.fixed, (len(picks), 1))
        for options, column in zip(self.options, picks.T, strict=True):
            sums += options.take(column, axis=0)
        return sums

    def evaluate(self, picks: np.ndarray | Sequence[np.ndarray]) -> Strategies:
        picks = np.asarray(picks, dtype=self.pick_type).reshape(len(picks), len(self.options))
        sums = self.sums(picks)
        risk, availability, income = (sums[:, :TIME] / sums[:, TIME:]).T
        return Strategies(self.states, picks, risk, availability, income)

    @cached_property
    def every_result(self) -> np.ndarray:
        """Risk, availability and income (the rows) of every strategy, in the order of ``numbered``."""
        sums = self.fixed[:, None]
        for options in self.options:
            sums = (options.T[:, :, None] + sums[:, None, :]).reshape(4, -1)
        return sums[:TIME] / sums[TIME]

    def numbered(self, numbers: np.ndarray) -> Strategies:
        """Strategies by number: the picks are its digits, the first state's the lowest."""
        picks = np.empty((len(numbers), len(self.options)), dtype=self.pick_type)
        for column, size in enumerate(self.sizes):
            numbers, picks[:, column] = np.divmod(numbers, size)
        return self.evaluate(picks)

    def sample(self, count: int, seed: int = 0) -> Strategies:
        """Random strategies, or all of them where there are no more than ``count``."""
        if self.count <= count:
            return self.numbered(np.arange(self.count))
        return self.evaluate(np.random.default_rng(seed).integers(self.sizes, size=(count, len(self.sizes))))

    def least(self, risk: float = 0, availability: float = 0, income: float = 0) -> np.ndarray:
        """The picks with the least weighted sum of the three results, by Dinkelbach's iteration."""
        weights = np.array([risk, availability, income])
        best, best_value = self.today, math.inf
        picks = best
        while True:
            sums = self.fixed + self.stacked[self.starts + picks].sum(axis=0)
            value = sums[:TIME] @ weights / sums[TIME]
            if value >= best_value:
                return best
            best, best_value = picks, value
            excess = self.stacked @ np.append(weights, -value)
            picks = np.lexsort((excess, self.owners))[self.starts] - self.starts

    @cached_property
    def stacked(self) -> np.ndarray:
        """The sums of all options in one array, each state's beginning at its entry of ``starts``."""
        return np.concatenate([np.empty((0, 4)), *self.options])

    @cached_property
    def starts(self) -> np.ndarray:
        return np.cumsum(self.sizes) - self.sizes

    @cached_property
    def owners(self) -> np.ndarray:
        """The state of each row of ``stacked``."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)


class PartialStrategies:
    """Strategies built a state at a time, each with additive scores and a trail back to its picks."""

    def __init__(self, space: StrategySpace, scores: np.ndarray) -> None:
        self.space = space
        self.scores = scores[None, :]
        self._trail: list[tuple[int, np.ndarray, np.ndarray]] = []

    def extended(self, option_scores: np.ndarray) -> np.ndarray:
        """The scores of every partial strategy with every one of some options."""
        return (self.scores[:, None, :] + option_scores).reshape(-1, self.scores.shape[1])

    def keep(self, state: int, options: np.ndarray, extended: np.ndarray, rows: np.ndarray) -> None:
        self.scores = extended[rows]
        self._trail.append((state, options, rows.astype(np.int32)))

    def picks(self, rows: np.ndarray) -> np.ndarray:
        picks = np.empty((len(rows), len(self.space.options)), dtype=self.space.pick_type, order="F")
        for state, options, kept in reversed(self._trail):
            rows, chosen = np.divmod(kept[rows], len(options))
            picks[:, state] = options[chosen]
        return picks
