"""How vehicles move between states: one rate for each move, and how regular the stays are."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.checks import within
from core.errors import InputError
from core.forecast.generator import closest_rates

Floats = NDArray[np.float64]

MOST_STATES = 500
MOST_TIMETABLED_STATES = 60
MOST_SPREAD = 100.0
SLOWEST_RATE, FASTEST_RATE = 1e-15, 1e12


@dataclass(frozen=True)
class Rate:
    """A vehicle moves from ``source`` to ``target`` ``per_hour`` times for each hour spent in ``source``.

    With an ``hour`` from 0 to 23 it holds in that hour of the day, in place of the move's all-day rate.
    """

    source: str
    target: str
    per_hour: float
    hour: int | None = None


@dataclass(frozen=True, eq=False)
class RateModel:
    """``rates[i, j]`` is the hourly rate from the i-th of ``states`` to the j-th, with a zero diagonal.

    ``spreads`` holds each stay's standard deviation over its mean. At 1 the stay is exponential, and with
    all at 1 the model is a plain continuous-time Markov chain. Build one with a named constructor.

    With a daily rhythm, ``by_hour[h]`` holds the rates from h o'clock for an hour, and ``rates`` their
    average. The time of day then ends a stay, so spreads are passed over.

    >>> model = RateModel.from_rates([Rate("Running", "Repair", 0.01), Rate("Repair", "Running", 0.25)])
    >>> model.mean_hours.tolist()
    [100.0, 4.0]
    """

    states: tuple[str, ...]
    rates: Floats
    spreads: Floats
    by_hour: Floats | None = None

    @classmethod
    def from_rates(cls, rates: Sequence[Rate], states: Sequence[str] | None = None) -> RateModel:
        """By default the states come in order of appearance. A generator's diagonal is passed over."""
        if not rates:
            raise InputError("There are no rates.", "Add a row for each move between states.", table="rates")
        names = _checked_states(states_of(rates) if states is None else states)
        position = {name: index for index, name in enumerate(names)}
        matrix = np.zeros((len(names), len(names)))
        seen = set()
        hourly: dict[tuple[int, int, int], float] = {}
        for item, rate in enumerate(rates):
            for column, name in (("from", rate.source), ("to", rate.target)):
                if name not in position:
                    raise unknown_state(name, names, table="rates", item=item, column=column)
            move = position[rate.source], position[rate.target]
            if (move, rate.hour) in seen:
                raise InputError(
                    f"The move from “{rate.source}” to “{rate.target}” is given twice.",
                    "Keep one row, with the sum if they are two causes, or name another variant.",
                    table="rates",
                    item=item,
                    column="to",
                    value=rate.target,
                )
            seen.add((move, rate.hour))
            if rate.source == rate.target:
                continue
            if rate.hour is None:
                matrix[move] = _checked_rate(rate.per_hour, item)
            else:
                hourly[_checked_hour(rate.hour, item, len(names)), *move] = _checked_rate(rate.per_hour, item)
        if not hourly:
            return cls(names, matrix, np.ones(len(names)))
        by_hour = np.tile(matrix, (24, 1, 1))
        for place, per_hour in hourly.items():
            by_hour[place] = per_hour
        return cls(names, by_hour.mean(axis=0), np.ones(len(names)), by_hour)

    @classmethod
    def from_chances(cls, states: Sequence[str], chances: ArrayLike, hours: float = 1.0) -> RateModel:
        """From ``chances[i, j]``, that a vehicle in state i is in state j so many ``hours`` later.

        Not every such table can come from steady rates. The rates are then those that come closest.
        """
        names, table = _checked_states(states), np.asarray(chances, dtype=float)
        if table.shape != (len(names), len(names)) or not (
            (table >= 0).all() and (table.sum(axis=1) > 0).all()
        ):
            raise InputError(
                "The chances do not match the states.", "Give each state a row that adds up to 1."
            )
        within(hours, 1e-6, 1e6, "hours")
        return cls(
            names, closest_rates(table / table.sum(axis=1, keepdims=True)) / hours, np.ones(len(names))
        )

    @classmethod
    def from_visits(
        cls,
        states: Sequence[str],
        weights: ArrayLike,
        mean_hours: ArrayLike,
        spreads: ArrayLike = 1.0,
    ) -> RateModel:
        """From a semi-Markov model: ``rate = P_ij / T_i``, with P the rows of ``weights``, normalised.

        A row of zeros is a state that is never left. Visits that follow one another in one state become
        one longer stay, with the spread of their sum.
        """
        names = _checked_states(states)
        counts, hours = np.asarray(weights, dtype=float), np.asarray(mean_hours, dtype=float)
        if counts.shape != (len(names), len(names)) or hours.shape != (len(names),):
            raise InputError("The weights and mean stays do not match the states.", "Give one row for each.")
        if not (np.isfinite(counts) & (counts >= 0)).all():
            raise InputError("A transition weight is negative or missing.", "Use counts or probabilities.")
        totals = counts.sum(axis=1)
        left = totals > 0
        for name, stay, is_left in zip(names, hours, left, strict=True):
            if is_left and not 1 / FASTEST_RATE <= stay < math.inf:
                raise InputError(
                    f"Stays in “{name}” have no usable mean length.", "Give them a length above zero."
                )
        chances = counts / np.where(left, totals, 1)[:, None]
        repeat = chances.diagonal().copy()
        np.fill_diagonal(chances, 0)
        joined = np.sqrt(np.square(spreads) * (1 - repeat) + repeat)
        model = cls(names, chances / np.where(left, hours, 1)[:, None], np.ones(len(names)))
        return model.with_spreads(dict(zip(names, np.minimum(joined, MOST_SPREAD), strict=True)))

    def with_spreads(self, spreads: Mapping[str, float]) -> RateModel:
        """The same mean stays, with these states' standard deviations set to ``spread * mean``."""
        updated = self.spreads.copy()
        for state, spread in spreads.items():
            if not 0 <= spread <= MOST_SPREAD:
                raise InputError(
                    f"The spread of “{state}” must be from 0 to {MOST_SPREAD:g}.",
                    "Divide the standard deviation of a stay by its mean.",
                    column="spread",
                    value=spread,
                )
            updated[self.position(state)] = spread
        return replace(self, spreads=updated)

    @property
    def mean_hours(self) -> Floats:
        """The mean stay in each state; infinite where it is never left."""
        with np.errstate(divide="ignore", over="ignore"):
            return 1 / self.rates.sum(axis=1)

    def position(self, state: str) -> int:
        """The state's row and column in the rates."""
        if state not in self.states:
            raise unknown_state(state, self.states)
        return self.states.index(state)


def states_of(rates: Sequence[Rate]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for rate in rates for name in (rate.source, rate.target)))


def unknown_state(
    name: str,
    states: Sequence[str],
    *,
    table: str | None = None,
    item: int | None = None,
    column: str | None = None,
    setting: str | None = None,
) -> InputError:
    known = ", ".join(states[:8]) + ("…" if len(states) > 8 else "")
    return InputError(
        "The rates name no such state.",
        f"Use one of: {known}.",
        table=table,
        item=item,
        column=column,
        setting=setting,
        value=name,
    )


def too_many_states(count: int) -> InputError:
    return InputError(
        f"There are {count:,} states; a forecast takes at most {MOST_STATES}.",
        "Merge states that need not be told apart.",
        table="rates",
    )


def _checked_states(states: Sequence[str]) -> tuple[str, ...]:
    if not states:
        raise InputError("No vehicle ever changes its state.", "A forecast needs at least one move.")
    if len(states) > MOST_STATES:
        raise too_many_states(len(states))
    if len(set(states)) < len(states):
        raise InputError("Two states have the same name.", "Give each its own.", table="rates")
    return tuple(states)


def _checked_hour(hour: float, item: int, states: int) -> int:
    if hour not in range(24):
        problem, remedy = "This is not an hour of the day.", "Enter 0 to 23, or nothing for the whole day."
    elif states > MOST_TIMETABLED_STATES:
        problem = f"Rates by hour of the day take at most {MOST_TIMETABLED_STATES} states."
        remedy = "Merge states that need not be told apart."
    else:
        return int(hour)
    raise InputError(problem, remedy, table="rates", item=item, column="hour", value=hour)


def _checked_rate(rate: float, item: int) -> float:
    if rate != 0 and not SLOWEST_RATE <= rate <= FASTEST_RATE:
        raise InputError(
            f"A rate must be 0, or from {SLOWEST_RATE:g} to {FASTEST_RATE:g} per hour.",
            "For a move that comes after 4 hours on average, enter 1 / 4 = 0.25.",
            table="rates",
            item=item,
            column="rate",
            value=rate,
        )
    return rate
