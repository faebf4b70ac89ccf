"""A law's chance of a first failure, and its expected failures, at each of ``AGES``."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

import numpy as np

from core.failure_models.laws import AGES, LOG_AGES, Law, normal_nodes
from core.lifetimes.distributions import Floats

TINY = 1e-300
_USES, _USE_WEIGHTS = normal_nodes(15)
_CELLS, _REACH = 2048, 16.0
_CELL_ENDS = np.arange(1, _CELLS + 1) * _REACH / _CELLS
_AGEING_NODES = np.append(0, np.geomspace(0.02, 60, 200))


@lru_cache(maxsize=2048)
def log_first_failure(law: Law) -> Floats:
    """ln F over the fleet's vehicles."""
    if law.use_spread:
        return _over_vehicles(log_first_failure(replace(law, use_spread=0.0)), law.use_spread)
    return np.log(np.maximum(law.cdf(AGES), TINY))


@lru_cache(maxsize=2048)
def log_failures(law: Law) -> Floats:
    """ln M over the fleet's vehicles, where every failure is put right."""
    if law.use_spread:
        return _over_vehicles(log_failures(replace(law, use_spread=0.0)), law.use_spread)
    ages, failures = _ageing(law) if law.age_kept else _renewing(law)
    first = law.cdf(AGES)
    # (M - F) / F is smooth, and the n-th failure has a chance of at most F^n: a tiny M stays exact.
    later = np.interp(AGES, np.append(0, ages), np.append(0, failures / np.maximum(law.cdf(ages), 1e-9) - 1))
    most = np.inf if law.age_kept else first / np.maximum(1 - first, 1e-12)
    within = first * (1 + np.clip(later, 0, most))
    if law.age_cap:
        beyond = failures[-1] + (AGES - ages[-1]) * (failures[-1] - failures[-2]) / (ages[-1] - ages[-2])
    elif law.age_kept:
        beyond = failures[-1] * (np.maximum(AGES, ages[-1]) / ages[-1]) ** law.shape
    else:
        beyond = failures[-1] + AGES - ages[-1]
    return np.log(np.maximum(np.where(ages[-1] < AGES, beyond, within), TINY))


def read(curve: Floats, log_ages: Floats) -> Floats:
    """A tabulated logarithm at any ln(age), continued straight beyond both ends."""
    below = np.minimum(log_ages - LOG_AGES[0], 0) * (curve[1] - curve[0])
    above = np.maximum(log_ages - LOG_AGES[-1], 0) * (curve[-1] - curve[-2])
    return np.interp(log_ages, LOG_AGES, curve) + (below + above) / (LOG_AGES[1] - LOG_AGES[0])


def _over_vehicles(curve: Floats, spread: float) -> Floats:
    log_uses = spread * _USES - spread**2 / 2
    mean = _USE_WEIGHTS @ np.exp(np.minimum(read(curve, LOG_AGES + log_uses[:, None]), 600))
    return np.log(np.maximum(mean, TINY))


def _renewing(law: Law) -> tuple[Floats, Floats]:
    """Solves ``integral of S(t - s) dM(s) = F(t)`` with M straight in each cell, by a damped transform."""
    survival = law.survival(AGES) * AGES
    in_use = AGES[0] + np.append(0, np.cumsum((survival[1:] + survival[:-1]) / 2 * np.diff(LOG_AGES)))
    in_use = np.interp(np.log(_CELL_ENDS), LOG_AGES, in_use / in_use[-1])
    cell_means = np.diff(in_use, prepend=0) / _CELL_ENDS[0]
    damping = np.exp(-7 * _CELL_ENDS / _REACH)
    ends = np.arange(1, 2 * _CELLS + 1) * _CELL_ENDS[0]
    failed = np.fft.rfft(law.cdf(ends) * np.exp(-7 * ends / _REACH))
    steps = np.fft.irfft(failed / np.fft.rfft(cell_means * damping / damping[0], 2 * _CELLS))
    return _CELL_ENDS, np.cumsum(steps[:_CELLS] / damping)


def _ageing(law: Law) -> tuple[Floats, Floats]:
    """The generalised renewal equation: after a repair at s, the part goes on from the age q s."""
    from scipy.linalg import solve_triangular

    nodes = _AGEING_NODES / law.sound.scale
    kept = np.minimum(law.age_kept * nodes, law.age_cap / law.sound.scale or np.inf)
    hazard = (kept + np.maximum(nodes[1:, None] - nodes, 0)) ** law.shape - kept**law.shape
    rise = np.maximum(hazard[:, :-1] - hazard[:, 1:], 1e-12)
    cell_means = np.exp(-np.minimum(hazard[:, 1:], 700)) * -np.expm1(-rise) / rise
    steps = solve_triangular(cell_means, law.cdf(_AGEING_NODES[1:]), lower=True, check_finite=False)
    return _AGEING_NODES[1:], np.cumsum(steps)
