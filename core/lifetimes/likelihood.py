"""Censored maximum likelihood for each family, by Newton's method.

A *jet* holds a function of two parameters with its derivatives, in the order f, f0, f1, f00, f01, f11.
Each family supplies the jets of its cumulative hazard and log density; censoring is handled once, here.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from core.lifetimes.distributions import Family, Floats
from core.lifetimes.life_data import LifeData, Positions

Jets = Callable[[Floats], Floats]  # two parameters -> a jet in each column

_MOST_STEPS = 100
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


class NoMaximum(ArithmeticError):
    """The search did not reach a peak of the likelihood."""


@dataclass(frozen=True, eq=False)
class Maximum:
    shape: float
    scale: float
    log_likelihood: float
    covariance: Floats  # of ln(shape) and ln(scale), from the observed information


@dataclass(frozen=True, eq=False)
class Terms:
    """What the likelihood is made of. One interval's end is often the next one's start, so edges are shared.

    An exact failure adds its log density. Every other part survives to an edge, and may then fail before
    another. A part that was first seen late gives back the survival to that age.
    """

    exact: Floats
    exact_counts: Floats
    edges: Floats
    survivors: Floats  # at each edge, less those that enter there
    starts: Positions  # of each interval, among the edges
    ends: Positions
    interval_counts: Floats

    @classmethod
    def of(cls, data: LifeData) -> Terms:
        between = data.last_working < data.times
        exact, late = data.failed & ~between, data.entry > 0
        ages = data.last_working[~exact], data.times[between], data.entry[late]
        edges, position = np.unique(np.concatenate(ages), return_inverse=True)
        working, ends, entering = np.split(position, np.cumsum([len(ages[0]), len(ages[1])]))
        survivors = np.bincount(working, data.counts[~exact], len(edges)).astype(float)
        survivors -= np.bincount(entering, data.counts[late], len(edges))
        starts = working[between[~exact]]
        return cls(
            data.times[exact], data.counts[exact], edges, survivors, starts, ends, data.counts[between]
        )


def maximise(data: LifeData, family: Family) -> Maximum:
    # A trial step may overflow; the line search rejects it.
    with np.errstate(all="ignore"):
        try:
            if family is Family.EXPONENTIAL:
                return _exponential(data)
            if family is Family.WEIBULL and not (data.resolution or data.inspected or data.truncated):
                return _exact_weibull(data.times, data)
            return _gamma(data) if family is Family.GAMMA else _location_scale(data, family)
        except (OverflowError, ZeroDivisionError, ValueError) as error:
            raise NoMaximum from error


def _exponential(data: LifeData) -> Maximum:
    failures, survived = data.failures, float((data.last_working - data.entry) @ data.counts)
    widths = data.times - data.last_working
    if not widths.any():
        mean = survived / failures
        return Maximum(1.0, mean, -failures * (math.log(mean) + 1), np.diag([0.0, 1 / failures]))
    widths, counts = widths[widths > 0], data.counts[widths > 0]
    exact, width = failures - float(counts.sum()), float(widths @ counts) / failures
    rate = math.log1p(width * failures / survived) / width  # the answer, where all widths are equal
    for _ in range(_MOST_STEPS):
        odds = 1 / np.expm1(rate * widths)
        information = counts @ (widths**2 * odds * (1 + odds)) + exact / rate**2
        step = float(counts @ (widths * odds) + exact / rate - survived) / float(information)
        if abs(step) < 1e-10 * rate:
            failing = float(counts @ np.log(-np.expm1(-rate * widths))) + exact * math.log(rate)
            return Maximum(
                1.0, 1 / rate, failing - rate * survived, np.diag([0.0, 1 / (information * rate**2)])
            )
        rate = max(rate + step, rate / 2)
    raise NoMaximum


def _exact_weibull(times: Floats, data: LifeData) -> Maximum:
    """The scale has a closed form for any shape, which leaves one rising equation to solve."""
    logs = np.log(times)
    longest = float(logs.max())
    logs -= longest  # keeps every power at or below 1, whatever the unit
    failures = data.failures
    failure_mean = float((data.counts * data.failed) @ logs) / failures
    powers = np.empty_like(logs)
    shape, low, high = 1.0, 0.0, math.inf
    for _ in range(_MOST_STEPS):
        np.exp(np.multiply(logs, shape, out=powers), out=powers)
        powers *= data.counts
        total = float(powers.sum())
        powers *= logs
        mean = float(powers.sum()) / total
        variance = max(float(powers @ logs) / total - mean * mean, 0.0)
        excess = shape * (mean - failure_mean)  # 1 at the maximum
        if abs(excess - 1) < 1e-10:
            break
        low, high = (low, shape) if excess > 1 else (shape, high)
        # Newton's step on ln(excess) against ln(shape), which is nearly a straight line.
        if excess > 0:
            shape *= excess ** (-1 / (1 + shape * shape * variance / excess))
        if not low < shape < high:
            shape = 4 * low if high == math.inf else (low + high) / 2
    else:
        raise NoMaximum
    log_scale = math.log(total / failures) / shape
    log_likelihood = failures * (
        math.log(shape) + (shape - 1) * failure_mean - shape * log_scale - longest - 1
    )
    shape_variance = 1 / (failures * (1 + shape * shape * variance))
    lever = mean - log_scale
    covariance = shape_variance * np.array([[1, lever], [lever, lever * lever]])
    covariance[1, 1] += 1 / (failures * shape * shape)
    return Maximum(shape, math.exp(log_scale + longest), log_likelihood, covariance)


def _location_scale(data: LifeData, family: Family) -> Maximum:
    """With ``z = slope * y - offset`` the log-likelihood is concave, so Newton's method cannot be lost."""
    middles = _middles(data)
    if family is Family.NORMAL:
        centre, width = float(np.average(middles, weights=data.counts)), float(np.ptp(middles))
    else:
        rough = _exact_weibull(middles, data)
        centre, width = math.log(rough.scale), 1 / rough.shape
    standard = _extreme_value if family is Family.WEIBULL else _normal

    def positions(times: Floats) -> Floats:
        return ((times if family is Family.NORMAL else np.log(times)) - centre) / width

    def hazard(times: Floats) -> Jets:
        y = positions(times)
        born = np.isfinite(y)  # at age zero a logarithmic family has no hazard yet
        if data.inspected:  # found failed at the first inspection: a normal's share below zero counts too
            born &= times > 0
        y[~born] = 0
        return lambda at: _chain(y, *standard(at[1] * y - at[0], True)) * born

    def log_density(times: Floats) -> Jets:
        y = positions(times)
        stretch = math.log(width) + (0 if family is Family.NORMAL else np.log(times))

        def jets(at: Floats) -> Floats:
            result = _chain(y, *standard(at[1] * y - at[0], False))
            result[0] += np.log(at[1]) - stretch
            result[2] += 1 / at[1]
            result[5] -= 1 / at[1] ** 2
            return result

        return jets

    (offset, slope), log_likelihood, covariance = _climb(_total(data, hazard, log_density), [0.0, 1.0])
    location, spread = centre + width * offset / slope, width / slope
    by_location = np.array([spread, -spread * offset / slope])
    by_log_spread = np.array([0.0, -1 / slope])
    if family is Family.NORMAL:
        shape, scale = spread / location, location
        jacobian = np.array([by_log_spread - by_location / location, by_location / location])
    else:
        sign = -1 if family is Family.WEIBULL else 1
        shape, scale = spread**sign, math.exp(location)
        jacobian = np.array([sign * by_log_spread, by_location])
    return Maximum(shape, scale, log_likelihood, jacobian @ covariance @ jacobian.T)


def _extreme_value(z: Floats, hazard: bool) -> tuple[Floats, Floats, Floats]:
    """The cumulative hazard, or else the log density, with two derivatives in z."""
    power = np.exp(z)
    return (power, power, power) if hazard else (z - power, 1 - power, -power)


def _normal(z: Floats, hazard: bool) -> tuple[Floats, Floats, Floats]:
    log_density = -z * z / 2 - _LOG_ROOT_TWO_PI
    if not hazard:
        return log_density, -z, np.full_like(z, -1)
    cumulative = -special.log_ndtr(-z)
    rate = np.exp(log_density + cumulative)
    return cumulative, rate, rate * (rate - z)


def _chain(y: Floats, value: Floats, first: Floats, second: Floats) -> Floats:
    return np.array([value, -first, first * y, second, -second * y, second * y * y])


def _gamma(data: LifeData) -> Maximum:
    """The parameters are ln(shape) and ln(mean), which are nearly independent."""
    middles = _middles(data)
    rough = _exact_weibull(middles, data)
    shape = rough.shape ** (1 + data.failures / data.counts.sum() * 0.7)
    typical = float(np.average(middles, weights=data.counts))
    share = min(max(-math.expm1(-((typical / rough.scale) ** rough.shape)), 1e-12), 0.99)
    start = [math.log(shape), math.log(shape * typical / special.gammaincinv(shape, share))]

    def hazard(times: Floats) -> Jets:
        return lambda at: _gamma_hazard(times / np.exp(at[1]), np.exp(at[0]))

    def log_density(times: Floats) -> Jets:
        logs = np.log(times)

        def jets(at: Floats) -> Floats:
            shape, relative = np.exp(at[0]), logs - at[1]
            excess = shape * np.expm1(relative)
            core = shape * relative - excess
            value = core + shape * (at[0] - 1) - special.gammaln(shape) - logs
            by_shape = core + shape * (at[0] - special.digamma(shape))
            bend = shape - shape * shape * special.zeta(2, shape)
            return np.array([value, by_shape, excess, by_shape + bend, excess, -excess - shape])

        return jets

    (log_shape, log_mean), log_likelihood, covariance = _climb(_total(data, hazard, log_density), start)
    jacobian = np.array([[1.0, 0.0], [-1.0, 1.0]])
    covariance = jacobian @ covariance @ jacobian.T
    return Maximum(math.exp(log_shape), math.exp(log_mean - log_shape), log_likelihood, covariance)


def _gamma_hazard(relative: Floats, shape: float) -> Floats:
    """The incomplete gamma function has no handy derivative in its shape, so that one is by differences."""
    step = 5e-4
    shapes = shape * np.exp([[-step], [0.0], [step]])
    x = shapes * relative
    failed = special.gammainc(shapes, x)
    cumulative = -np.log1p(-failed)
    log_kernel = shapes * np.log(x) - x - special.gammaln(shapes)
    tail = failed[1] > 0.999
    if tail.any():
        surviving = special.gammaincc(shapes, x[:, tail])
        beyond = x[:, tail] + 1 - shapes  # two terms of the continued fraction, where a float underflows
        far = np.log(beyond + (shapes - 1) / (beyond + 2)) - log_kernel[:, tail]
        cumulative[:, tail] = np.where(surviving[1] > 1e-280, -np.log(surviving), far)
    rate = np.exp(log_kernel + cumulative)
    return np.array(
        [
            cumulative[1],
            (cumulative[2] - cumulative[0]) / (2 * step),
            -rate[1],
            (cumulative[2] - 2 * cumulative[1] + cumulative[0]) / step**2,
            (rate[0] - rate[2]) / (2 * step),
            rate[1] * (shape - x[1] + rate[1]),
        ]
    )


def _total(data: LifeData, hazard: Callable[[Floats], Jets], log_density: Callable[[Floats], Jets]) -> Jets:
    """The jet of the whole log-likelihood."""
    terms = Terms.of(data)
    at_edges = hazard(terms.edges)
    died = log_density(terms.exact) if len(terms.exact) else None

    def jet(at: Floats) -> Floats:
        cumulative = at_edges(at)
        total = -cumulative @ terms.survivors
        if len(terms.starts):
            within = cumulative[:, terms.ends] - cumulative[:, terms.starts]
            odds = 1 / np.expm1(within[0])
            failing = within * odds
            failing[0] = np.log(-np.expm1(-within[0]))
            failing[3:] -= failing[[1, 1, 2]] * within[[1, 2, 2]] * (1 + odds)
            total += failing @ terms.interval_counts
        return total + died(at) @ terms.exact_counts if died else total

    return jet


def _climb(jet_at: Jets, start: list[float]) -> tuple[Floats, float, Floats]:
    """The peak, its height, and the inverse of the information there."""
    at = np.array(start)
    jet = jet_at(at)
    for _ in range(_MOST_STEPS):
        if not np.isfinite(jet).all():
            break
        curvatures, axes = np.linalg.eigh(-jet[[[3, 4], [4, 5]]])
        # Taking the curvatures' sizes keeps the step uphill where the surface is not concave.
        inverse = (axes / np.abs(curvatures)) @ axes.T
        step = inverse @ jet[1:3]
        promise = float(step @ jet[1:3])
        if promise < 1e-10 + 1e-13 * abs(jet[0]) and curvatures[0] > 0:
            return at + step, float(jet[0]) + promise / 2, inverse
        for _ in range(40):
            trial = jet_at(at + step)
            if np.isfinite(trial).all() and trial[0] > jet[0]:
                break
            if promise < 1e-5 and curvatures[0] > 0:  # rounding noise hides a gain this small
                return at, float(jet[0]), inverse
            step /= 2
        else:
            break
        at, jet = at + step, trial
    raise NoMaximum


def _middles(data: LifeData) -> Floats:
    return (data.times + data.last_working) / 2
