"""Whether a fitted distribution could have produced the data.

Textbook p-values assume parameters known in advance and no censoring. Here both statistics are judged
against samples simulated from the fit, censored and rounded like the data, and each fitted afresh.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.checks import whole
from core.errors import InputError
from core.lifetimes.distributions import Family, Lifetime
from core.lifetimes.fitting import FEWEST_FAILURES, fit
from core.lifetimes.life_data import LifeData
from core.lifetimes.survival import kaplan_meier

_MOST_UNITS = 100_000
_MOST_SIMULATIONS = 100_000
_MOST_CLASSES = 10
_FAILURES_PER_CLASS = 5


@dataclass(frozen=True)
class Goodness:
    """Two tests of a fit. A small p-value speaks against the family.

    Attributes:
        ks_distance: The widest gap between the records and the fit, as a share of the parts.
        ks_p_value: The share of simulated samples with a gap as wide.
        chi_square: None with fewer than 15 failures.
        chi_square_p_value: The share of simulated samples with a statistic as large.
        simulations: The number of samples that had a fit.
    """

    ks_distance: float
    ks_p_value: float
    chi_square: float | None
    chi_square_p_value: float | None
    simulations: int


def goodness_of_fit(data: LifeData, family: Family | str, simulations: int = 199, seed: int = 0) -> Goodness:
    """Kolmogorov-Smirnov and chi-square tests by parametric bootstrap.

    Args:
        data: Failures and parts still working, all watched from new.
        family: The distribution to test.
        simulations: The number of samples to draw from its fit.
        seed: Of the random draws.

    >>> goodness_of_fit(LifeData(range(100, 120)), "exponential", simulations=99).ks_p_value
    0.01
    """
    simulations, seed = (
        whole(simulations, 1, _MOST_SIMULATIONS, "simulations"),
        whole(seed, 0, np.inf, "seed"),
    )
    if data.inspected or data.truncated:
        raise InputError(
            "The fit cannot be tested where failures were found at inspections or parts were first seen "
            "late: the records do not say how long each failed part would have been watched.",
            "Judge it by the probability plot.",
        )
    if data.failures < FEWEST_FAILURES:
        raise InputError(f"A test of the fit needs at least {FEWEST_FAILURES} failures.", "Add more records.")
    if data.failures + data.censored > _MOST_UNITS:
        raise InputError(
            f"The fit is tested on at most {_MOST_UNITS:,} lifetimes: with more, any model is rejected.",
            "Judge it by the probability plot.",
        )
    lifetime = fit(data, family).lifetime
    classes = min(_MOST_CLASSES, data.failures // _FAILURES_PER_CLASS)
    observed = _ks_distance(data, lifetime), _chi_square(data, lifetime, classes)
    simulated = []
    for sample in _samples(data, lifetime, simulations, np.random.default_rng(seed)):
        try:
            refitted = fit(sample, family).lifetime
        except InputError:
            continue  # the data had a fit, so they are compared with samples that have one
        simulated.append((_ks_distance(sample, refitted), _chi_square(sample, refitted, classes)))
    as_large = (np.reshape(simulated, (-1, 2)) >= observed).sum(axis=0)
    ks_p, chi_p = ((1 + as_large) / (1 + len(simulated))).tolist()
    if classes < 3:
        return Goodness(observed[0], ks_p, None, None, len(simulated))
    return Goodness(observed[0], ks_p, observed[1], chi_p, len(simulated))


def _ks_distance(data: LifeData, lifetime: Lifetime) -> float:
    """The widest gap between the Kaplan-Meier curve and the fit, at the ages where the data can tell."""
    curve = kaplan_meier(data)
    ages = np.concatenate([curve.times, curve.times - data.resolution, [data.times.max()]])
    seen = np.concatenate([curve.survival, curve.before, curve.survival[-1:]])
    return float(np.abs(seen - lifetime.survival(ages)).max())


def _chi_square(data: LifeData, lifetime: Lifetime, classes: int) -> float:
    """Failures seen in classes of age against the hazard that the parts were exposed to there (Akritas)."""
    times, failures, censored = data.tally()
    cuts = np.searchsorted(np.cumsum(failures), np.arange(1, classes) * failures.sum() / classes)
    edges = np.unique(np.append(times[cuts], times[-1]))
    ages = np.append(np.maximum(times - data.resolution / 2, times / 2), times)

    def hazard(age: np.ndarray) -> np.ndarray:
        return -np.log(np.maximum(lifetime.survival(age), 1e-300))

    exposure = np.minimum(hazard(ages), hazard(edges)[:, None]) @ np.append(failures, censored)
    expected = np.maximum(np.diff(exposure, prepend=0), 1e-9)
    seen = np.bincount(np.searchsorted(edges, times), failures, len(edges))
    return float(((seen - expected) ** 2 / expected).sum())


def _samples(
    data: LifeData, lifetime: Lifetime, count: int, random: np.random.Generator
) -> Iterator[LifeData]:
    """A censored unit keeps its time of censoring. A failed one draws a later one from those in the data."""
    units = data.counts.astype(int)
    times, failed = np.repeat(data.times, units), np.repeat(data.failed, units)
    watching = kaplan_meier(LifeData(data.times, ~data.failed, data.counts))
    still_watched = np.append(1.0, watching.survival)[np.searchsorted(watching.times, times[failed])]
    horizons = np.append(watching.times, np.inf)
    below_zero = float(lifetime.cdf(0.0))
    for _ in range(count):
        limits = times.copy()
        drawn = still_watched * random.random(len(still_watched))
        limits[failed] = horizons[np.searchsorted(-watching.survival, -drawn)]
        if lifetime.family is Family.GAMMA:  # far quicker than inverting its distribution function
            lives = random.gamma(lifetime.shape, lifetime.scale, len(times))
        else:
            lives = lifetime.quantile(random.uniform(below_zero, 1, len(times)))
        lives = np.clip(lives, 1e-99, 1e99)
        if data.resolution:
            lives = np.ceil(lives / data.resolution) * data.resolution
        yield LifeData(np.minimum(lives, limits), lives <= limits, None, data.resolution).grouped()
