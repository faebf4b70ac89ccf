"""Likelihood-ratio bounds that keep their confidence with few failures.

A bound is where the signed root r of the likelihood ratio reaches the normal score. With five failures r is
off centre by half a unit, so it is replaced by ``r + ln(q / r) / r`` (Barndorff-Nielsen's correction, in the
form of DiCiccio and Martin, 1991, with a prior that is flat in the location and the log spread).
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import special

from core.lifetimes.distributions import Family, Floats, Lifetime, Uncertainty
from core.lifetimes.life_data import LifeData
from core.lifetimes.likelihood import Terms

Quantity = Callable[[Lifetime], float]
# A quantity and the other parameter -> the location and the log spread, as rows.
Placing = Callable[[Floats, Floats], Floats]

_MOST_STEPS = 40
_FARTHEST = 200.0  # in standard errors: a bound beyond is no bound
_LARGEST_CORRECTION = 1.0
_STENCIL = np.array([[0, 0, 0, -1, 1], [0, -1, 1, 0, 0]]) * 0.01  # in standard errors


class Profile:
    """The likelihood around one fit, in two parameters called location and spread.

    They are ln(scale) and ln(shape), but for a normal its mean, in units of the fitted one, and ln(std).
    """

    def __init__(self, data: LifeData, lifetime: Lifetime, errors: Uncertainty) -> None:
        self.data, self.lifetime, self.family = data, lifetime, lifetime.family
        self.linear = self.family is Family.NORMAL
        self.peak = np.array([float(self.linear), math.log(lifetime.shape)])
        shared = errors.correlation * errors.shape_error * errors.scale_error
        covariance = np.array([[errors.scale_error**2, shared], [shared, errors.shape_error**2]])
        shear = np.array([[1.0, 0.0], [self.linear, 1.0]])
        self.covariance = shear @ covariance @ shear.T

    def bounds(self, quantity: Quantity, score: float) -> tuple[float, float]:
        return self.bound(quantity, -score), self.bound(quantity, score)

    def bound(self, quantity: Quantity, score: float) -> float:
        """On a quantity that is proportional to the scale. A negative score gives the lower bound."""

        def offsets(spreads: Floats) -> Floats:
            shapes = np.exp(np.clip(spreads, -30, 30)).tolist()
            values = {shape: quantity(Lifetime(self.family, shape, 1.0)) for shape in set(shapes)}
            unit = np.array([values[shape] for shape in shapes])
            return unit - 1 if self.linear else np.log(unit)

        with np.errstate(all="ignore"):
            if self.family is Family.EXPONENTIAL:
                centre, lever = float(offsets(np.zeros(1))[0]), 0.0
            else:
                below, centre, above = offsets(self.peak[1] + np.array([-1e-5, 0, 1e-5])).tolist()
                lever = (above - below) / 2e-5
            found = self._solve(
                lambda value, spread: np.array([value - offsets(spread), spread]),
                np.array([self.peak[0] + centre, self.peak[1]]),
                np.array([[1, lever], [0, 1]]),
                score,
            )
            return float(self.lifetime.scale * (found if self.linear else np.exp(found)))

    def shape_bounds(self, score: float) -> tuple[float, float]:
        """For a normal, the bounds on its standard deviation."""
        swap, unit = np.array([[0, 1], [1, 0]]), self.lifetime.scale if self.linear else 1.0
        with np.errstate(all="ignore"):
            low, high = (
                self._solve(
                    lambda spread, location: np.array([location, spread]), self.peak[::-1], swap, side
                )
                for side in (-score, score)
            )
            return float(unit * np.exp(low)), float(unit * np.exp(high))

    def _solve(self, placing: Placing, peak: Floats, jacobian: Floats, score: float) -> float:
        """The value at which the corrected root reaches the score, by a secant that keeps its bracket."""
        (variance, shared), (_, other_variance) = jacobian @ self.covariance @ jacobian.T
        side, error = math.copysign(1, score), float(np.sqrt(variance))
        unit = np.array([side * error, np.sqrt(max(other_variance - shared**2 / variance, 0))])
        # The path of the other parameter: first as the curvature foretells it, then as last seen.
        drift = side * shared / error
        near, far, last, missed, other = 0.0, math.inf, 0.0, -abs(score), float(peak[1])
        distance = max(abs(score), 0.3)
        for _ in range(_MOST_STEPS):
            start = np.array([peak[0] + unit[0] * distance, other + drift * (distance - last)])
            root, best = self._root(placing, start, unit)
            if math.isnan(root):  # outside what floats can hold: come back, in smaller steps
                if abs(distance - last) < 1e-3:
                    break
                distance = (last + distance) / 2
                continue
            miss = root - abs(score)
            near, far = (near, distance) if miss > 0 else (distance, far)
            step = -miss * (distance - last) / (miss - missed) if miss != missed else math.inf
            if abs(miss) < 1e-3 or far - near < 1e-3:
                return float(peak[0] + unit[0] * min(max(distance + step, near), far, distance + 0.01))
            if near >= _FARTHEST:
                break
            drift, other, last, missed = (best - other) / (distance - last), best, distance, miss
            if near < distance + step < far:
                distance = min(distance + step, 2 * distance)
            else:
                distance = min((near + far) / 2, 2 * distance)
        return float(peak[0] + unit[0] * far)

    def _root(self, placing: Placing, start: Floats, unit: Floats) -> tuple[float, float]:
        """The corrected root at the first value of ``start``, and the likeliest second one there."""

        def heights(move: float) -> Floats:
            values, others = start[:, None] + unit[:, None] * (_STENCIL + np.array([[0], [move]]))
            return self._heights(*placing(values, others))

        position, here, bend, gain = 0.0, heights(0.0), 1.0, 0.0
        for _ in range(_MOST_STEPS if self.family is not Family.EXPONENTIAL else 0):
            if not np.isfinite(here).all():
                break
            slope, bend = (here[2] - here[1]) / 0.02, (2 * here[0] - here[1] - here[2]) / 1e-4
            step = slope / max(abs(bend), 1e-6)
            if (gain := slope * step / 2) < 1e-6:
                break
            for _ in range(20):
                if (trial := heights(position + step))[0] > here[0]:
                    break
                step /= 3
            else:
                gain = 0.0
                break
            position, here = position + step, trial
        if not np.isfinite(here).all():
            return math.nan, math.nan
        root = math.sqrt(max(2 * (self._top - here[0] - gain), 1e-12))
        ratio = (here[3] - here[4]) / 0.02 * math.sqrt(max(bend, 0)) / root
        correction = math.log(ratio) / root if ratio > 0 else -math.inf
        correction = min(max(correction, -_LARGEST_CORRECTION), _LARGEST_CORRECTION)
        return root + correction, float(start[1] + unit[1] * position)

    @cached_property
    def _terms(self) -> Terms:
        return Terms.of(self.data)

    @cached_property
    def _top(self) -> float:
        return float(self._heights(self.peak[:1], self.peak[1:])[0])

    def _heights(self, locations: Floats, spreads: Floats) -> Floats:
        """The log-likelihood, up to a constant, at each pair of parameters."""
        terms, at = self._terms, (locations[:, None], spreads[:, None])
        cumulative = self._curve(terms.edges, *at, hazard=True)
        if self.data.inspected and terms.edges[0] == 0:
            cumulative[:, 0] = 0
        total = (
            self._curve(terms.exact, *at, hazard=False) @ terms.exact_counts - cumulative @ terms.survivors
        )
        within = cumulative[:, terms.ends] - cumulative[:, terms.starts]
        return total + np.log(-np.expm1(-within)) @ terms.interval_counts

    def _curve(self, ages: Floats, location: Floats, spread: Floats, *, hazard: bool) -> Floats:
        """The cumulative hazard, or else the log density up to a constant."""
        relative, shape = ages / self.lifetime.scale, np.exp(spread)
        centred = (relative if self.linear else np.log(relative)) - location
        if self.family is Family.GAMMA:
            if hazard:
                return -np.log(special.gammaincc(shape, np.exp(centred)))
            return shape * centred - np.exp(centred) - special.gammaln(shape)
        if self.family in (Family.NORMAL, Family.LOGNORMAL):
            z = centred / shape
            return -special.log_ndtr(-z) if hazard else -z * z / 2 - spread
        z = centred * shape
        return np.exp(z) if hazard else z - np.exp(z) + spread
