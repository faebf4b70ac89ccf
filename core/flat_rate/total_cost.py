"""The distribution of a contract's total cost, by Fourier transform of its streams of failures.

Given the common drift, each stream is a compound Poisson or negative binomial sum. The drift is integrated
numerically. Nothing is simulated.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from core.flat_rate.claims import Stream
from core.flat_rate.graph import Floats
from core.flat_rate.lattice import CostDistribution, choose_step, on_steps

Spectrum = NDArray[np.complex128]

_LEAST_POINTS, _MOST_POINTS = 2**12, 2**17
_ROUNDING_SHARE = 0.01  # of the variance: what rounding amounts to the lattice may add
_LEAST_STEPS = 400  # below the quantile, so that one step is a small part of it
_LEFT_OUT = 1e-5  # the probability that may lie beyond the last amount
_DAMPING = math.log(1e5)  # over the lattice's length: it fades the totals that would wrap around
_DEVIATIONS = 5.0  # of the drift, each way
_MOST_DRIFTS = 600
_SERIES_ERROR, _TERMS_PER_LOGARITHM = 1e-12, 10


@dataclass(frozen=True, eq=False)
class _Magnified(CostDistribution):
    """The low end of ``whole`` on finer steps. Its last probability stands for all that lies beyond."""

    whole: CostDistribution = field(kw_only=True)

    @property
    def mean(self) -> float:
        return self.whole.mean

    @property
    def std(self) -> float:
        return self.whole.std

    def quantile(self, confidence: float) -> float:
        amount = super().quantile(confidence)
        return amount if amount < self.amounts[-1] else max(amount, self.whole.quantile(confidence))

    def chance_above(self, amount: float) -> float:
        if amount < self.amounts[-2]:
            return super().chance_above(amount)
        return min(float(self.probabilities[-1]), self.whole.chance_above(amount))


def total_cost(
    streams: Sequence[Stream], chance_variance: float, drift: float, confidence: float
) -> CostDistribution:
    """The total of all streams, on steps that are fine enough for the quantile at ``confidence``."""
    streams = [stream for stream in streams if len(stream.amounts)]
    mean = sum(stream.mean for stream in streams)
    if mean < 1e-100:
        return CostDistribution(1.0, np.ones(1))
    rate_variance = sum(stream.mean**2 / stream.shape for stream in streams)
    variance = chance_variance + rate_variance + (rate_variance + mean**2) * math.expm1(drift**2)
    # A sum of positive jumps falls short of its mean no more often than a normal does.
    least = math.exp(-_DEVIATIONS * drift - drift**2 / 2)
    low = max(0.0, least * mean - 8 * math.sqrt(least * chance_variance + least**2 * rate_variance))
    reach = mean - low + (9 if low else 14) * math.sqrt(variance)  # a total of few repairs is skewed
    for _ in range(12):
        cost = _on_lattice(streams, drift, low, reach, variance)
        if cost.probabilities[-1] <= min(_LEFT_OUT, (1 - confidence) / 2):
            break
        reach *= 3
    for _ in range(4):  # rare and very costly repairs leave the usual totals only a few steps
        if not cost.rounded or (covering := cost.quantile(confidence)) >= _LEAST_STEPS * cost.step:
            break
        reach = 2 * (covering + 4 * cost.step) - low
        fine = _on_lattice(streams, drift, low, reach, min(variance, (reach / 20) ** 2))
        cost = _Magnified(fine.step, fine.probabilities, fine.first, fine.rounded, whole=cost)
    return cost


def _on_lattice(
    streams: Sequence[Stream], drift: float, low: float, reach: float, variance: float
) -> CostDistribution:
    """Totals from ``low`` to at least ``low + reach``. The last probability holds all that lies beyond."""
    amounts = np.concatenate([stream.amounts for stream in streams])
    counts = np.concatenate([stream.counts for stream in streams])
    size = _LEAST_POINTS

    def rounding_variance(step: float) -> float:
        return float(counts @ np.minimum(amounts, step / 4)) * step

    while size < _MOST_POINTS and rounding_variance(reach / size) > _ROUNDING_SHARE * variance:
        size *= 2
    step, rounded = choose_step(amounts, reach / size)
    if rounded:
        step = reach / size
        if low:  # rounding widens the sum, and nothing may fall below the first amount
            margin = min(low, 8 * math.sqrt(rounding_variance(2 * step)))
            low, step = low - margin, (reach + margin) / size
    else:
        size = 1 << math.ceil(reach / step + 2).bit_length()
    first = math.floor(low / step)

    damping = np.exp(-_DAMPING / size * np.arange(size))
    folded, jumps = np.empty((len(streams), size)), np.empty((len(streams), 1))
    for index, stream in enumerate(streams):
        # What one repair puts beyond the lattice never comes back into it.
        spread = on_steps(np.minimum(stream.amounts / step, first + size), stream.counts)
        places = np.arange(1, min(len(spread), first + size))
        damped = spread[places] * np.exp(-_DAMPING / size * places)
        folded[index], jumps[index] = np.bincount(places % size, damped, size), spread[1:].sum()
    shapes = np.array([stream.shape for stream in streams])
    exponents, drifts = jumps - np.fft.rfft(folded), _drifts(drift, float(jumps.sum()))
    spectrum = _mixed(exponents, shapes, drifts, _DAMPING / size * first)
    probabilities = (np.roll(np.fft.irfft(spectrum, size), -(first % size)) / damping).clip(min=0)
    probabilities[-1] = max(0.0, 1 - probabilities[:-1].sum())
    return CostDistribution(step, probabilities / probabilities.sum(), first, rounded)


def _drifts(drift: float, jumps: float) -> tuple[Floats, Floats]:
    """Logarithms of the common factor, and their weights: so close that their totals run into each other."""
    if drift < 1e-6:
        return np.zeros(1), np.ones(1)
    gap = min(0.6, 1 / (drift * math.sqrt(max(jumps, 1e-9) * math.exp(2 * drift))))
    count = min(math.ceil((2 * _DEVIATIONS + drift) / gap) + 1, _MOST_DRIFTS)
    scores = np.linspace(-_DEVIATIONS, _DEVIATIONS + drift, count)
    weights = np.exp(-(scores**2) / 2)
    return drift * scores - drift**2 / 2, weights / weights.sum()


def _mixed(exponents: Spectrum, shapes: Floats, drifts: tuple[Floats, Floats], shift: float) -> Spectrum:
    """The transform of the total. ``exp(-exponents[k])`` is that of stream k at a known rate."""
    logs, weights = drifts
    known = np.isinf(shapes)
    poisson, shapes = exponents[known].sum(axis=0), shapes[~known]
    scaled = exponents[~known] / shapes[:, None]

    least = math.exp(logs[0])
    logarithm = shift - least * (poisson + _gamma_mixed(scaled, shapes, np.array([least]))[0])
    if len(logs) == 1:
        return np.exp(logarithm)
    spectrum = np.zeros_like(logarithm)
    alive = logarithm.real > -32  # a larger factor only shrinks the transform
    poisson, scaled = poisson[alive], np.ascontiguousarray(scaled[:, alive])
    # The exponent is smooth in the factor, so a few Chebyshev points stand for all the drifts.
    middle, half = (logs[-1] + logs[0]) / 2, (logs[-1] - logs[0]) / 2
    degree = math.ceil(3 + 4 * half) if len(shapes) else 0
    points = np.polynomial.chebyshev.chebpts1(degree + 1)
    values = poisson + _gamma_mixed_nearby(scaled, shapes, np.exp(middle + half * points))
    vander = np.polynomial.chebyshev.chebvander
    blend = vander((logs - middle) / half, degree) @ np.linalg.inv(vander(points, degree))
    total = np.zeros(len(poisson), dtype=complex)
    for factor, weight, row in zip(np.exp(logs), weights, blend, strict=True):
        total += weight * np.exp(shift - (factor * row @ values.view(float)).view(complex))
    spectrum[alive] = total
    return spectrum


def _gamma_mixed(scaled: Spectrum, shapes: Floats, factors: Floats) -> Spectrum:
    """``shapes @ log1p(factor * scaled) / factor`` for each factor.

    By parts: numpy's complex log1p is slow, and loses the small values that a large shape gives.
    """
    real, imaginary = np.ascontiguousarray(scaled.real), np.ascontiguousarray(scaled.imag)
    squared, work = real**2 + imaginary**2, np.empty(scaled.shape)
    values = np.empty((len(factors), scaled.shape[1]), dtype=complex)
    for factor, value in zip(factors, values, strict=True):
        np.multiply(squared, factor / 2, out=work)
        work += real
        work *= 2 * factor
        value.real = shapes @ np.log1p(work, out=work) / (2 * factor)
        np.add(real, 1 / factor, out=work)  # positive, so the plain arc tangent serves
        value.imag = shapes @ np.arctan(np.divide(imaginary, work, out=work), out=work) / factor
    return values


def _gamma_mixed_nearby(scaled: Spectrum, shapes: Floats, factors: Floats) -> Spectrum:
    """The same from one logarithm and a power series, where the factors are close enough for that to pay."""
    centre, radius = (factors.max() + factors.min()) / 2, np.ptp(factors) / 2
    ratio = radius * scaled / (1 + centre * scaled)
    decay = float(np.abs(ratio).max(initial=0))
    if not 0 < decay < _SERIES_ERROR ** (1 / (_TERMS_PER_LOGARITHM * len(factors))):
        return _gamma_mixed(scaled, shapes, factors)
    orders = np.arange(1, math.ceil(math.log(_SERIES_ERROR) / math.log(decay)) + 2)
    power, sums = ratio.copy(), np.empty((len(orders), 2 * scaled.shape[1]))
    for row in sums:
        np.matmul(shapes, power.view(float), out=row)
        power *= ratio
    series = ((((centre - factors[:, None]) / radius) ** orders / -orders) @ sums).view(complex)
    return (centre * _gamma_mixed(scaled, shapes, np.array([centre])) + series) / factors[:, None]
