"""Observed lifetimes, and what they say without any distribution."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtri

from core.errors import InputError
from core.lifetimes.distributions import Floats

Flags = NDArray[np.bool_]
Positions = NDArray[np.intp]

_SMALLEST_TIME, _LARGEST_TIME, _LARGEST_COUNT = 1e-100, 1e100, 1e12


@dataclass(frozen=True, eq=False, init=False)
class LifeData:
    """Lifetimes that ended in a failure, or were censored: the part still worked when last seen.

    Each time stands for ``counts`` units. With a ``resolution`` of 1, a failure at ``t`` happened somewhere
    in ``(t - 1, t]``, which is all that whole days tell. Times censored at zero say nothing and are dropped.
    """

    times: Floats
    failed: Flags
    counts: Floats
    resolution: float

    def __init__(
        self,
        times: ArrayLike,
        failed: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        resolution: float = 0.0,
    ) -> None:
        ages = np.array(times, dtype=float, ndmin=1)
        flags = np.ones(len(ages), bool) if failed is None else np.array(failed, dtype=bool, ndmin=1)
        weights = np.ones(len(ages)) if counts is None else np.array(counts, dtype=float, ndmin=1)
        if ages.ndim != 1 or not ages.shape == flags.shape == weights.shape:
            raise InputError("Times, statuses and counts differ in length.", "Give one of each per lifetime.")
        if not 0 <= resolution < np.inf:
            raise InputError("The resolution is not valid.", "Use 0 for exact times.", value=resolution)
        check_lifetimes(ages, flags, weights)
        if len(ages) and min(ages.min(), weights.min()) == 0:
            kept = (ages > 0) & (weights > 0)
            ages, flags, weights = ages[kept], flags[kept], weights[kept]
        for name, values in (("times", ages), ("failed", flags), ("counts", weights)):
            values.flags.writeable = False
            object.__setattr__(self, name, values)
        object.__setattr__(self, "resolution", float(resolution))

    @cached_property
    def failures(self) -> int:
        return round(float(self.counts @ self.failed))

    @cached_property
    def censored(self) -> int:
        return round(float(self.counts.sum())) - self.failures

    def grouped(self) -> LifeData:
        """The same data with equal lifetimes as one entry, in order of time."""
        times, failures, censored = self.tally()
        return LifeData(
            np.repeat(times, 2),
            np.tile([True, False], len(times)),
            np.column_stack([failures, censored]).ravel(),
            self.resolution,
        )

    def tally(self) -> tuple[Floats, Floats, Floats]:
        """The distinct times, with the units that failed and that were censored at each."""
        times, position = np.unique(self.times, return_inverse=True)
        failures = np.bincount(position, self.counts * self.failed, len(times)).astype(float)
        return times, failures, np.bincount(position, self.counts, len(times)) - failures


@dataclass(frozen=True, eq=False)
class SurvivalCurve:
    """The share still working just after each failure time, and Greenwood's variance of its logarithm."""

    times: Floats
    survival: Floats
    log_variance: Floats

    def at(self, ages: ArrayLike) -> Floats:
        return np.append(1.0, self.survival)[np.searchsorted(self.times, ages, side="right")]

    @property
    def before(self) -> Floats:
        """The share still working just before each failure time."""
        return np.append(1.0, self.survival)[:-1]

    def bounds(self, confidence: float = 0.95) -> tuple[Floats, Floats]:
        """Pointwise bounds on the log-log scale, which stay between 0 and 1. NaN once all have failed."""
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            spread = np.exp(normal_score(confidence) * np.sqrt(self.log_variance) / -np.log(self.survival))
            return self.survival**spread, self.survival ** (1 / spread)


def kaplan_meier(data: LifeData) -> SurvivalCurve:
    """The share still working at each age, with no distribution assumed."""
    times, failures, censored = data.tally()
    at_risk = np.cumsum((failures + censored)[::-1])[::-1]
    steps = failures > 0
    failures, at_risk = failures[steps], at_risk[steps]
    with np.errstate(divide="ignore"):
        variance = np.cumsum(failures / (at_risk * (at_risk - failures)))
    return SurvivalCurve(times[steps], np.cumprod(1 - failures / at_risk, dtype=float), variance)


def normal_score(confidence: float) -> float:
    """How many standard errors either side of an estimate give this two-sided confidence."""
    if not 0 < confidence < 1:
        raise InputError(
            "The confidence must lie between 0 and 1.", "Use 0.95 for 95%.", setting="confidence"
        )
    return float(ndtri((1 + confidence) / 2))


def check_lifetimes(times: Floats, failed: Flags, counts: Floats) -> None:
    """Raises for the first entry that cannot be a lifetime."""
    if not len(times):
        return
    if not (times.min() >= _SMALLEST_TIME and times.max() <= _LARGEST_TIME):
        refuse(times < 0, times, "time", "A lifetime cannot be negative.", "Correct or remove the row.")
        refuse(
            (times == 0) & failed & (counts != 0),
            times,
            "time",
            "A failure at time zero is not a lifetime.",
            "Enter the real age, or remove the row if the part was faulty on delivery.",
        )
        usable = (times == 0) | ((times >= _SMALLEST_TIME) & (times <= _LARGEST_TIME))
        refuse(~usable, times, "time", "This is not a usable lifetime.", "Enter a number of ordinary size.")
    whole = (counts >= 0) & (counts <= _LARGEST_COUNT) & (counts == np.rint(counts))
    refuse(~whole, counts, "count", "This is not a number of units.", "Enter a whole number, 0 or more.")


def refuse(faulty: Flags, values: Floats, column: str, problem: str, remedy: str) -> None:
    if faulty.any():
        item = int(faulty.argmax())
        raise InputError(problem, remedy, item=item, column=column, value=float(values[item]))
