"""The renewal function: the failures to expect by an age, where each failed part is replaced by a new one.

A part cannot fail before it is fitted, so everything here truncates a normal lifetime at zero.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from core.errors import InputError
from core.lifetimes.distributions import Family, Floats, Lifetime

__all__ = ["failure_probability", "mean_life", "renewal_function", "restricted_mean", "wears_out"]

# Wide lifetimes are solved on a ladder of even grids, each reaching _GROWTH times as far as the one below.
_CELLS = 512
_CELL_ENDS = np.arange(1, _CELLS + 1) / _CELLS
_GROWTH = 4
_HIGHEST_RUNG = 100
_MOST_LIVES = 1e30  # beyond, M is a straight line, and would overflow a rung
# Below this std / mean, M is a staircase that no affordable grid resolves, so its steps are added one by one.
_NARROW = 0.15
_CONVOLVED_STEPS = 12
_DEVIATIONS = np.linspace(-10, 10, 601)


def renewal_function(lifetime: Lifetime, ages: ArrayLike) -> Floats:
    """M(age), the expected number of failures by each age, within 0.1% of its value however small that is.

    Args:
        lifetime: Of each new part.
        ages: Since the first part was fitted, in the lifetime's unit.

    >>> renewal_function(Lifetime("exponential", 1, 100), [50, 250]).tolist()
    [0.5, 2.5]
    """
    ages = np.maximum(np.asarray(ages, dtype=float), 0)
    if not np.isfinite(ages).all():
        raise InputError("An age is not a finite number.", "Correct it.", setting="ages")
    if lifetime.shape == 1 and lifetime.family in (Family.EXPONENTIAL, Family.WEIBULL, Family.GAMMA):
        return ages / lifetime.scale
    unit = Lifetime(lifetime.family, lifetime.shape, 1.0)
    if not math.isfinite(unit.mean):
        raise InputError(
            "This lifetime is spread too widely to compute with.",
            "Check its shape.",
            column="shape",
            value=lifetime.shape,
        )
    z = ages.ravel() / lifetime.scale
    first = failure_probability(unit, z)
    later = _later_by_steps(unit, z) if unit.std < _NARROW * unit.mean else _later_by_ladder(unit, z, first)
    # The n-th failure has a probability of at most F^n, which keeps a tiny M exact whatever the grid does.
    with np.errstate(divide="ignore"):
        return (first + np.clip(later, 0, first**2 / (1 - first))).reshape(ages.shape)


def failure_probability(lifetime: Lifetime, ages: ArrayLike) -> Floats:
    """The probability that a new part fails by each age."""
    if lifetime.family is not Family.NORMAL:
        return lifetime.cdf(ages)
    unborn = lifetime.cdf(0.0)
    return np.maximum(lifetime.cdf(ages) - unborn, 0) / (1 - unborn)


def mean_life(lifetime: Lifetime) -> float:
    """The mean time between failures of a part that is never serviced."""
    if lifetime.family is not Family.NORMAL:
        return lifetime.mean
    return lifetime.mean + lifetime.std * float(lifetime.std * lifetime.density(0.0) / lifetime.survival(0.0))


def restricted_mean(lifetime: Lifetime, ages: ArrayLike) -> Floats:
    """The mean time in use of a part that is removed at each age, unless it fails first."""
    ages = np.asarray(ages, dtype=float)
    shape, scale = lifetime.shape, lifetime.scale
    z = ages / scale
    survivors = ages * lifetime.survival(ages)
    with np.errstate(divide="ignore", over="ignore"):
        match lifetime.family:
            case Family.NORMAL:
                failed = scale * (lifetime.cdf(ages) - lifetime.cdf(0.0))
                failed -= lifetime.std * (lifetime.std * (lifetime.density(ages) - lifetime.density(0.0)))
                return (survivors + failed) / lifetime.survival(0.0)
            case Family.LOGNORMAL:
                return survivors + lifetime.mean * special.ndtr(np.log(z) / shape - shape)
            case Family.GAMMA:
                return survivors + lifetime.mean * special.gammainc(shape + 1, z)
            case _:
                return survivors + lifetime.mean * special.gammainc(1 + 1 / shape, z**shape)


def wears_out(lifetime: Lifetime) -> bool:
    """Whether lifetimes vary less than random failures do (std below the mean), so that renewal can help.

    For a Weibull or a gamma this is a shape above 1.
    """
    return lifetime.std < lifetime.mean * (1 - 1e-9)


@dataclass(frozen=True, eq=False)
class _Rung:
    """M on one even grid from age zero. It is kept small, so that the largest plan fits in the cache."""

    reach: float
    repeats: NDArray[np.float32]  # (M - F) / F^2 at the end of each cell, which interpolates well
    # For the next rung, on its wider cells: M at their ends, and its mean, since it is curved at first.
    failures: Floats
    cell_means: Floats


def _later_by_ladder(unit: Lifetime, z: Floats, first: Floats) -> Floats:
    """M - F, each age from the finest grid that reaches it."""
    with np.errstate(divide="ignore"):
        heights = np.ceil(np.log(z / _lowest_reach(unit)) / math.log(_GROWTH))
    highest = math.log(_MOST_LIVES * unit.mean / _lowest_reach(unit), _GROWTH)
    heights = np.clip(heights, 0, math.ceil(min(highest, _HIGHEST_RUNG)))
    later = np.empty_like(z)
    for height in range(int(heights.max(initial=0)) + 1):
        rung, here = _rung(unit, height), heights == height
        later[here] = np.interp(z[here] / rung.reach, _CELL_ENDS, rung.repeats) * first[here] ** 2
    return later + np.maximum(z - rung.reach, 0) / mean_life(unit)


@lru_cache(maxsize=512)
def _lowest_reach(unit: Lifetime) -> float:
    """An age by which so few have failed that second failures need little accuracy."""
    unborn = float(unit.cdf(0.0))
    return max(float(unit.quantile(unborn + 0.003 * (1 - unborn))), 1e-24)


@lru_cache(maxsize=12_000)
def _rung(unit: Lifetime, height: int) -> _Rung:
    """Solves ``integral of S(t - u) dM(u) = F(t)`` with M straight in each cell and S integrated exactly."""
    ages = np.linspace(0, _lowest_reach(unit) * float(_GROWTH) ** height, _CELLS + 1)
    failed = failure_probability(unit, ages)
    survival_means = np.diff(restricted_mean(unit, ages)) / ages[1]
    known, known_means, unexplained = np.zeros(1), np.zeros(0), failed[1:]
    if height:
        below = _rung(unit, height - 1)
        known, known_means = below.failures, below.cell_means
        bulges = known_means - (known[1:] + known[:-1]) / 2
        explained = np.convolve(np.diff(known), survival_means) - np.convolve(bulges, np.diff(failed))
        unexplained = (unexplained - explained[:_CELLS])[len(known_means) :]
    fresh = known[-1] + np.cumsum(np.concatenate([[0], _deconvolve(unexplained, survival_means)]))
    failures = np.concatenate([known, fresh[1:]])
    cell_means = np.concatenate([known_means, (fresh[1:] + fresh[:-1]) / 2])
    repeats = (failures - failed)[1:] / np.maximum(failed[1:], 1e-12) ** 2
    return _Rung(
        float(ages[-1]),
        repeats.astype(np.float32),
        failures[::_GROWTH].copy(),
        cell_means.reshape(-1, _GROWTH).mean(axis=1),
    )


def _deconvolve(target: Floats, kernel: Floats) -> Floats:
    """The x with ``convolve(x, kernel) = target``, by Newton's doubling of the kernel's inverse series."""
    inverse = 1 / kernel[:1]
    while len(inverse) < len(target):
        done, size = len(inverse), min(2 * len(inverse), len(target))
        excess = np.convolve(kernel[:size], inverse)[done:size]
        inverse = np.concatenate([inverse, -np.convolve(inverse, excess)[: size - done]])
    return np.convolve(target, inverse)[: len(target)]


def _later_by_steps(unit: Lifetime, z: Floats) -> Floats:
    """M - F as the sum over n >= 2 of the probability that n lifetimes have ended."""
    spread = max(unit.std / unit.mean, 1e-100)
    lives = z / unit.mean
    later = lives + (spread**2 - 1) / 2 - 1
    # Past this many lives the steps have blurred into that line, or each is below 0.1% of the whole.
    stepped = lives < min(2000, 0.4 / spread**2)
    lives = lives[stepped]
    skew, sums = _standard_sums(unit)
    lowest = np.maximum(np.floor(lives) - 4, 2)
    total = lowest - 2
    for offset in range(10):
        count = lowest + offset
        x = np.clip((lives - count) / (spread * np.sqrt(count)), -10, 10)
        edgeworth = skew / (6 * np.sqrt(count)) * (x**2 - 1) * np.exp(-(x**2) / 2) / math.sqrt(2 * math.pi)
        ended = special.ndtr(x) - edgeworth
        for n in np.unique(count[count <= _CONVOLVED_STEPS]):
            ended[count == n] = np.interp(x[count == n], _DEVIATIONS, sums[int(n)], left=0)
        total += ended
    later[stepped] = total
    return later


@lru_cache(maxsize=512)
def _standard_sums(unit: Lifetime) -> tuple[float, dict[int, Floats]]:
    """The skewness, and the distribution function of the sum of n lifetimes at each of _DEVIATIONS."""
    width, size = 1 / 32, 10_240
    edges = np.arange(-16, 10, width)  # a narrow Weibull has a long lower tail
    masses = np.diff(unit.cdf(unit.mean + unit.std * edges))
    middles = edges[:-1] + width / 2
    transform = power = np.fft.rfft(masses, size)
    sums = {}
    for n in range(2, _CONVOLVED_STEPS + 1):
        power = power * transform
        ends = n * middles[0] + width * (np.arange(size) + 0.5)
        sums[n] = np.interp(_DEVIATIONS * math.sqrt(n), ends, np.cumsum(np.fft.irfft(power, size)))
    return float(masses @ middles**3), sums
