"""A distribution of cost on evenly spaced amounts, and the sum of many independent copies of it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from core.flat_rate.graph import Floats

_MOST_POINTS = 2**18
_NEGLIGIBLE = 1e-13  # the probability that may be lost beyond each end
_ROUNDING = 1e-10  # sums of probabilities that differ by less count as equal


@dataclass(frozen=True, eq=False)
class CostDistribution:
    """A distribution of cost on evenly spaced amounts.

    Attributes:
        step: Between two amounts, in the currency.
        probabilities: ``probabilities[k]`` is the chance of the amount ``(first + k) * step``.
        first: The steps up to the lowest amount.
        rounded: Whether amounts between two steps were shared between them, in the way that keeps the mean.
        samples: The periods simulated; 0 where nothing was.
        replicas: The same distribution from separate parts of those samples.
    """

    step: float
    probabilities: Floats
    first: int = 0
    rounded: bool = False
    samples: int = 0
    replicas: tuple[CostDistribution, ...] = ()

    @property
    def amounts(self) -> Floats:
        return (float(self.first) + np.arange(len(self.probabilities))) * self.step

    @property
    def mean(self) -> float:
        return float(self.amounts @ self.probabilities)

    @property
    def std(self) -> float:
        return math.sqrt(float((self.amounts - self.mean) ** 2 @ self.probabilities))

    def quantile(self, confidence: float) -> float:
        """The least amount that covers the cost with this probability."""
        index = int(np.searchsorted(np.cumsum(self.probabilities), confidence - _ROUNDING))
        return (self.first + min(index, len(self.probabilities) - 1)) * self.step

    def quantile_error(self, confidence: float) -> float:
        """The standard error that simulation leaves in the quantile; 0 without simulation."""
        if not self.replicas:
            return 0.0
        quantiles = [replica.quantile(confidence) for replica in self.replicas]
        return float(np.std(quantiles, ddof=1)) / math.sqrt(len(quantiles))

    def chance_above(self, amount: float) -> float:
        return min(1.0, float(self.probabilities[self.amounts > amount * (1 + 1e-12)].sum()))

    def summed(self, times: int) -> CostDistribution:
        """The distribution of the sum of ``times`` independent costs like this one."""
        if times == 1:
            return self
        single, widening = self.probabilities, 1
        low, high = _range_of_sum(single, times)
        while high - low >= _MOST_POINTS:
            widening *= 1 + (high - low) // _MOST_POINTS
            single = on_steps(
                (self.first + np.arange(len(self.probabilities))) / widening, self.probabilities
            )
            low, high = _range_of_sum(single, times)
        # The transform wraps around, so a window as wide as the likely sums is enough, wherever they lie.
        size = 1 << max(high - low, 1).bit_length()
        spectrum = np.fft.rfft(np.bincount(np.arange(len(single)) % size, single / single.sum(), size))
        spectrum[np.abs(spectrum) < 1e-20 ** (1 / times)] = 0
        total = np.roll(np.fft.irfft(spectrum**times, size), -(low % size))[: high - low + 1].clip(min=0)
        return CostDistribution(
            self.step * widening,
            total / total.sum(),
            low + (self.first * times if widening == 1 else 0),
            self.rounded or widening > 1,
            self.samples,
            tuple(replica.summed(times) for replica in self.replicas),
        )


def on_steps(steps: Floats, weights: Floats) -> Floats:
    """The weight at each whole step, sharing every value between its neighbours to keep the mean."""
    below, share = split(steps)
    size = int(below.max()) + 2
    spread = np.bincount(below, weights * (1 - share), size) + np.bincount(below + 1, weights * share, size)
    return np.trim_zeros(spread.astype(float), "b")


def split(steps: Floats) -> tuple[np.ndarray, Floats]:
    """The whole steps in each value and the fraction left over, which is 0 where it is rounding noise."""
    nearest = np.rint(steps)
    steps = np.where(np.abs(steps - nearest) <= 1e-12 * nearest, nearest, steps)
    below = np.floor(steps)
    return below.astype(np.int64), steps - below


def choose_step(amounts: Floats, finest: float) -> tuple[float, bool]:
    """A step no finer than ``finest``, and whether any of the amounts falls between two steps."""
    cents = amounts * 100
    if cents.max() < 2**53 and not split(cents)[1].any():
        common = int(np.gcd.reduce(split(cents)[0])) / 100
        if common >= finest:
            return common or 1.0, False
    finest = max(finest, 1e-100)
    decade = 10.0 ** math.floor(math.log10(finest))
    return next(decade * multiple for multiple in (1, 2, 5, 10, 20) if decade * multiple >= finest), True


def largest_excess(variance: float, jump: float) -> float:
    """How far a sum of independent terms can exceed its mean, if none exceeds its own by over ``jump``.

    Bennett's inequality, solved by Newton's method from Bernstein's. Every iterate is a valid bound.
    """
    jump = max(jump, 1e-6 * math.sqrt(variance))  # a larger jump only loosens the bound, and keeps it finite
    if variance <= 0 or (spread := variance / jump / jump) < 1e-200:
        return max(jump, 0.0)
    exponent = -math.log(_NEGLIGIBLE)
    jumps = exponent / 3 + math.sqrt(exponent**2 / 9 + 2 * spread * exponent)
    for _ in range(4):
        slope = math.log1p(jumps / spread)
        jumps -= ((spread + jumps) * slope - jumps - exponent) / slope
    return max(jumps, 1.0) * jump


def _range_of_sum(probabilities: Floats, times: int) -> tuple[int, int]:
    steps = np.arange(len(probabilities))
    mean = float(steps @ probabilities)
    variance = times * float((steps - mean) ** 2 @ probabilities)
    low = times * mean - largest_excess(variance, mean)
    high = times * mean + largest_excess(variance, steps[-1] - mean)
    return max(0, math.floor(low)), min(times * int(steps[-1]), math.ceil(high))
