"""Stays that are not exponential, as chains of exponential phases with the same mean and spread."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.forecast.model import Floats, RateModel

# k phases reach a spread of 1 / sqrt(k) and no less, while the work grows with the cube of all phases.
MOST_PER_STATE = 50
MOST_IN_ALL = 1000


@dataclass(frozen=True, eq=False)
class Phases:
    """A Markov chain on phases. The phases of one state are neighbours."""

    rates: Floats  # between phases, with a zero diagonal
    owner: NDArray[np.intp]  # the state of each phase
    on_entry: Floats  # the chance that a stay begins in each phase
    under_way: Floats  # the share of a stay's time that passes in each phase
    spreads: Floats  # of each state, as matched

    def by_state(self, values: Floats) -> Floats:
        """Adds up the phases of each state, along the last axis."""
        return np.add.reduceat(values, np.flatnonzero(np.diff(self.owner, prepend=-1)), axis=-1)


def split_into_phases(model: RateModel) -> Phases:
    leaving = model.rates.sum(axis=1)
    spreads = _within_reach(np.where(leaving > 0, model.spreads, 1.0))
    stays = [_unit_stay(spread) for spread in spreads]
    owner = np.repeat(np.arange(len(stays)), [len(stay[0]) for stay in stays])
    on_entry, under_way, onward, ending = (np.concatenate(part) for part in zip(*stays, strict=True))
    rates = ending[:, None] * model.rates[np.ix_(owner, owner)] * on_entry
    inner = np.flatnonzero(onward)
    rates[inner, inner + 1] = onward[inner] * leaving[owner[inner]]
    return Phases(rates, owner, on_entry, under_way, spreads)


def _count(spread: float) -> int:
    if spread >= 1:
        return 1 if spread == 1 else 2
    return math.ceil(max(spread, 1e-3) ** -2 - 1e-9)


def _within_reach(spreads: Floats) -> Floats:
    """Widens the narrowest spreads until the phases fit."""
    counts = np.array([_count(spread) for spread in spreads])
    most = MOST_PER_STATE
    while most > 2 and np.minimum(counts, most).sum() > MOST_IN_ALL:
        most -= 1
    return np.maximum(spreads, most**-0.5)


def _unit_stay(spread: float) -> tuple[Floats, Floats, Floats, Floats]:
    """A stay of mean 1. For each phase: entry chance, share of time, rate to the next, rate of ending."""
    count, variance = _count(spread), spread**2
    if count == 1:
        return np.ones(1), np.ones(1), np.zeros(1), np.ones(1)
    if spread > 1:
        # A quick and a slow kind of stay that take half of the time each (balanced hyperexponential).
        slow = (1 - math.sqrt((variance - 1) / (variance + 1))) / 2
        entry = np.array([1 - slow, slow])
        return entry, np.full(2, 0.5), np.zeros(2), 2 * entry
    # Equal phases in a row, of which the first is sometimes skipped (mixed Erlang).
    root = math.sqrt(max(0.0, count * (1 + variance) - count**2 * variance))
    skip = min(1.0, max(0.0, (count * variance - root) / (1 + variance)))
    rate = count - skip
    entry, last = np.zeros(count), np.arange(count) == count - 1
    entry[:2] = 1 - skip, skip
    return entry, entry.cumsum() / rate, rate * ~last, rate * last
