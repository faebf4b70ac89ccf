"""The share of parts still working at each age, with no distribution assumed."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.errors import InputError
from core.lifetimes.distributions import Floats
from core.lifetimes.life_data import LifeData, Positions, normal_score

_MOST_ROUNDS = 500
_MOST_STEPS_WITH_BOUNDS = 1000  # the bounds need the inverse of a matrix of this size
_NEGLIGIBLE = 1e-7  # as a step of the cumulative hazard


@dataclass(frozen=True, eq=False)
class SurvivalCurve:
    """The share still working, as the records alone show it.

    Attributes:
        times: The ages at which it falls, in the data's unit.
        survival: The share just after each.
        log_variance: The variance of its logarithm (Greenwood's, for exact times).
        falls_from: For failures found at inspections, each fall lies somewhere between this age and its time.
        given_age: The shares are among the parts that reached this age. It is above zero where no younger
            part was watched.
    """

    times: Floats
    survival: Floats
    log_variance: Floats
    falls_from: Floats | None = None
    given_age: float = 0.0

    def at(self, ages: ArrayLike) -> Floats:
        """The share still working at these ages."""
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
    """The product-limit estimate. A part that was first seen late counts only from then on.

    Args:
        data: Failures at known ages, and parts still working. Inspections need ``turnbull``.

    >>> kaplan_meier(LifeData([2, 3, 5, 8], failed=[1, 0, 1, 0])).survival.tolist()
    [0.75, 0.375]
    """
    if data.inspected:
        raise InputError("Some failures were found at inspections.", "Use Turnbull's estimate.")
    times, failures, censored = data.tally()
    at_risk = np.cumsum((failures + censored)[::-1])[::-1]
    steps, given_age = failures > 0, 0.0
    if data.truncated:
        entry = np.minimum(data.entry, np.nextafter(data.times, 0))
        entering = np.bincount(np.searchsorted(times, entry, side="right"), data.counts, len(times))
        at_risk = at_risk - (data.counts.sum() - np.cumsum(entering))
        first, last = _longest_run(failures, at_risk == failures)
        steps[:first] = steps[last + 1 :] = False
        given_age = float(data.entry[data.times >= times[first]].min())
    failures, at_risk = failures[steps], at_risk[steps]
    with np.errstate(divide="ignore"):
        variance = np.cumsum(failures / (at_risk * (at_risk - failures)))
    survival = np.cumprod(1 - failures / at_risk, dtype=float)
    return SurvivalCurve(times[steps], survival, variance, None, given_age)


def turnbull(data: LifeData) -> SurvivalCurve:
    """The likeliest curve for any life data (Turnbull, 1976). Without inspections it is ``kaplan_meier``.

    Args:
        data: The lifetimes, which may be censored on either side or both, and truncated on the left.

    Of ten parts inspected at age 1, two had failed, and of another ten at age 2, five:

    >>> data = LifeData.from_intervals([0, 1, 0, 2], [1, np.inf, 2, np.inf], counts=[2, 8, 5, 5])
    >>> turnbull(data).survival.round(4).tolist()
    [0.8, 0.5]
    """
    if not data.inspected:
        return kaplan_meier(data)
    failed = data.failed
    lower = np.where(failed, np.minimum(data.last_working, np.nextafter(data.times, 0)), data.times)
    entry = np.minimum(data.entry, lower)
    # The curve can fall only between a lower end and the upper end, or entry, that comes next.
    uppers, lowers = np.unique(np.append(data.times[failed], entry[entry > 0])), np.unique(lower)
    below = np.searchsorted(lowers, uppers) - 1
    nearest = np.diff(below, prepend=-1) > 0
    times, falls_from = uppers[nearest], lowers[below[nearest]]
    entered, passed, ended = (
        np.searchsorted(times, ages, side="right") for ages in (entry, lower, data.times)
    )

    # Nobody is known to have survived such a step, so the curve ends there.
    outlived = _covering(entered, passed, data.counts, len(times)) > 0.5
    suspected = _covering(passed[failed], ended[failed], data.counts[failed], len(times)) > 0.5
    first, last = _longest_run(
        np.bincount(ended[failed] - 1, data.counts[failed], len(times)), suspected & ~outlived
    )
    size = last - first + outlived[last]
    inside = failed & (passed >= first) & (ended <= first + size)
    given_age = float(data.entry[ended > first].min())
    entered, passed, ended = (np.clip(step - first, 0, size) for step in (entered, passed, ended))
    survivors = np.bincount(passed, data.counts, size + 1) - np.bincount(entered, data.counts, size + 1)
    steps = _Steps(survivors.astype(float), passed[inside], ended[inside], data.counts[inside])
    cumulative = steps.likeliest()
    falls = np.flatnonzero(np.diff(cumulative) > _NEGLIGIBLE)
    survival, variance = np.exp(-cumulative[falls + 1]), steps.variance(cumulative, falls)
    if suspected[last] and not outlived[last]:
        falls, survival, variance = (
            np.append(falls, size),
            np.append(survival, 0),
            np.append(variance, np.inf),
        )
    return SurvivalCurve(times[first + falls], survival, variance, falls_from[first + falls], given_age)


def _longest_run(failures: ArrayLike, all_fail: ArrayLike) -> tuple[int, int]:
    """The first and last step of the stretch with the most failures.

    Where the few young parts under watch all fail, the curve would stay at zero whatever older ones show.
    """
    ends = np.asarray(all_fail, dtype=int)
    run = np.cumsum(ends) - ends
    steps = np.flatnonzero(run == np.bincount(run, np.asarray(failures)).argmax())
    return int(steps[0]), int(steps[-1])


def _covering(starts: Positions, ends: Positions, weights: Floats, size: int) -> Floats:
    """At each step, the sum of the weights whose range of steps holds it."""
    return np.cumsum(np.bincount(starts, weights, size + 1) - np.bincount(ends, weights, size + 1))[:size]


@dataclass(frozen=True, eq=False)
class _Steps:
    """The log-likelihood of the cumulative hazard after each step, in which it is concave."""

    survivors: Floats  # that are last known to work after this many steps, less those that enter then
    starts: Positions  # of each failure's interval
    ends: Positions
    counts: Floats

    def likeliest(self) -> Floats:
        """Self-consistency alone needs thousands of rounds, so an isotonic Newton step follows each."""
        size = len(self.survivors) - 1
        outlived = -np.cumsum(self.survivors)[:size]
        cumulative, height = np.linspace(0, 1, size + 1), -np.inf
        for _ in range(_MOST_ROUNDS if len(self.counts) else 0):
            suspects = _covering(self.starts, self.ends, self.counts, size)
            weights = self.counts * (1 + self._odds(cumulative))
            hazards = np.diff(cumulative)
            expected = hazards * np.maximum(_covering(self.starts, self.ends, weights, size), 0)
            cumulative = np.append(0, np.cumsum(expected / np.maximum(outlived + suspects, 0.5)))
            cumulative = self._newton(cumulative)
            height, before = self._height(cumulative), height
            if height - before < 1e-12 * abs(height):
                break
        return cumulative * bool(len(self.counts))

    def variance(self, cumulative: Floats, falls: Positions) -> Floats:
        """From the observed information, with the steps that do not fall held at zero."""
        size = len(falls)
        if size > _MOST_STEPS_WITH_BOUNDS:
            return np.full(size, np.nan)
        starts, ends = np.searchsorted(falls, self.starts), np.searchsorted(falls, self.ends)
        odds = self._odds(cumulative)
        links = np.zeros((size + 1, size + 1))
        np.add.at(links, (starts, ends), self.counts * odds * (1 + odds))
        links += links.T
        information = np.diag(links.sum(axis=1)) - links
        return np.maximum(np.linalg.pinv(information[1:, 1:], hermitian=True).diagonal(), 0)

    def _odds(self, cumulative: Floats) -> Floats:
        return 1 / np.expm1(np.minimum(cumulative[self.ends] - cumulative[self.starts], 300))

    def _height(self, cumulative: Floats) -> float:
        with np.errstate(divide="ignore", invalid="ignore"):
            failing = np.log(-np.expm1(cumulative[self.starts] - cumulative[self.ends]))
        return float(failing @ self.counts - cumulative @ self.survivors)

    def _newton(self, cumulative: Floats) -> Floats:
        from scipy.optimize import isotonic_regression

        def summed(at: Positions, weights: Floats) -> Floats:
            return np.bincount(at, weights, len(cumulative))[1:].astype(float)

        odds = self._odds(cumulative)
        pull, stiffness = self.counts * odds, self.counts * odds * (1 + odds)
        slope = summed(self.ends, pull) - summed(self.starts, pull) - self.survivors[1:]
        bend = summed(self.ends, stiffness) + summed(self.starts, stiffness) + 1e-3
        target = isotonic_regression(cumulative[1:] + slope / bend, weights=bend).x
        step, height = np.append(0, np.maximum(target, 0)) - cumulative, self._height(cumulative)
        for _ in range(8):
            if self._height(cumulative + step) > height:
                return cumulative + step
            step /= 2
        return cumulative
