"""Several parts under one name, of unknown ages.

The number of failures gives the mean life. Wear shows in how evenly a vehicle's failures are spread: its
counts in successive bins are taken as Gaussian, with the covariance of so many renewal processes.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cache

import numpy as np

from core.failure_models.curves import log_failures
from core.failure_models.history import PartHistory
from core.failure_models.laws import AGES, LOG_AGES, STEP, Law, normal_nodes
from core.failure_models.posterior import Posterior, log_prior
from core.failure_models.prior import USE_SPREADS, renewal_prior
from core.lifetimes.distributions import Floats
from core.lifetimes.life_data import Positions

_BINS_IN_A_LIFE, _FEWEST_BINS, _MOST_BINS = 6, 4, 30
_VEHICLES_FOR_A_FLEET_MEAN = 10
_USES, _USE_WEIGHTS = normal_nodes(7)


def several_parts(history: PartHistory, parts: int, weak_batch: bool | None) -> Posterior | None:
    """The posterior for ``parts`` in each place; None where nothing failed."""
    windows = history.windows
    history = history.keeping(history.failed & (history.time > windows.start[history.place]))
    if not history.failures:
        return None
    starts = _settled_starts(history, parts * history.exposure / history.failures)
    history = history.keeping(history.time > starts[history.place])
    mean = parts * (windows.end - starts).sum() / history.failures
    width, residuals, lengths = _binned_counts(history, starts, mean)
    prior = _prior()
    likelihood = _gaussian(_covariances(parts, width / mean, residuals.shape[1]), residuals, lengths)
    spreads = np.array([law.use_spread for law in prior])
    variations = np.array([max(law.variation, 1) for law in prior])
    errors = np.sqrt(variations**2 / history.failures + spreads**2 / len(starts))
    log_means = np.full(len(prior), np.log(mean))
    return Posterior(list(prior), log_prior(prior, weak_batch) + likelihood, log_means, errors)


def _settled_starts(history: PartHistory, mean: float) -> Floats:
    """A young vehicle's parts are all of one age, so its first life is left out, if enough remains."""
    windows = history.windows
    born = np.where(windows.came, windows.start, windows.born)
    starts = np.minimum(np.fmax(windows.start, born + 0.7 * mean), windows.end)
    enough = (history.time > starts[history.place]).sum() >= history.failures / 2
    return starts if enough else windows.start


def _binned_counts(history: PartHistory, starts: Floats, mean: float) -> tuple[float, Floats, Positions]:
    """The width of a bin, and runs of counts less their means, padded with zeros, with the length of each."""
    ends = history.windows.end
    origins = np.full(len(starts), starts.min()) if history.by_date else starts
    span = float(
        (ends - origins).max() if history.by_date else np.quantile((ends - starts)[ends > starts], 0.5)
    )
    width = span / max(round(span * _BINS_IN_A_LIFE / mean), _FEWEST_BINS)
    first = np.ceil((starts - origins) / width - 1e-9).astype(int)
    sizes = np.maximum(np.floor((ends - origins) / width + 1e-9).astype(int) - first, 0)
    offsets = np.cumsum(sizes) - sizes
    if not sizes.any():
        return width, np.zeros((0, 1)), np.zeros(0, int)
    own = ((history.time - origins[history.place]) // width).astype(int) - first[history.place]
    inside = (own >= 0) & (own < sizes[history.place])
    counts = np.bincount((offsets[history.place] + own)[inside], minlength=sizes.sum())
    step = np.arange(len(counts)) - np.repeat(offsets, sizes)
    residuals = counts - counts.mean()
    if history.by_date:  # seasons and campaigns move the whole fleet, and say nothing of wear
        period = step + np.repeat(first, sizes)
        watched = np.bincount(period)[period]
        apart = (counts - np.bincount(period, counts)[period] / watched) / np.sqrt(
            1 - 1 / np.maximum(watched, 2)
        )
        residuals = np.where(watched >= _VEHICLES_FOR_A_FLEET_MEAN, apart, residuals)
    longest = int(np.ceil(sizes.max() / np.ceil(sizes.max() / _MOST_BINS)))
    run = np.cumsum(step % longest == 0) - 1
    runs = np.zeros((run[-1] + 1, longest))
    runs[run, step % longest] = residuals
    return width, runs, np.bincount(run)


def _covariances(parts: int, width: float, bins: int) -> Floats:
    """For each law, the covariance of two counts at each lag. ``width`` is in mean lives."""
    level, lags = parts * width, np.arange(bins)
    log_spans, rows = np.log(width * np.arange(1, bins + 1)), []
    for law in renewal_prior(coarse=True):
        for spread in USE_SPREADS:
            uses = spread * _USES[:, None] - spread**2 / 2
            variance = np.append(
                0, _USE_WEIGHTS @ np.interp(log_spans + uses, LOG_AGES, _count_variance(law))
            )
            own = parts * (variance[lags + 1] - 2 * variance[lags] + variance[np.abs(lags - 1)]) / 2
            rows.append(own + level**2 * np.expm1(spread**2) + 0.02 * level * (lags == 0))
    return np.array(rows)


def _gaussian(covariances: Floats, runs: Floats, lengths: Positions) -> Floats:
    """The log-likelihood of the runs under each stationary covariance, by Durbin's recursion."""
    total, variance = np.zeros(len(covariances)), covariances[:, 0]
    predictor = np.zeros((len(covariances), 0))  # of a count from those before it, the earliest first
    for at in range(runs.shape[1]):
        known = runs[lengths > at, : at + 1]
        error = np.column_stack([-predictor, np.ones(len(covariances))])
        squares = ((error @ (known.T @ known)) * error).sum(axis=1)
        total -= (squares / variance + len(known) * np.log(variance)) / 2
        if at + 1 < runs.shape[1]:
            partial = np.clip((error * covariances[:, 1 : at + 2]).sum(axis=1) / variance, -0.999, 0.999)
            predictor = np.column_stack([partial, predictor - partial[:, None] * predictor[:, ::-1]])
            variance = variance * (1 - partial**2)
    return total


@cache
def _count_variance(law: Law) -> Floats:
    """The variance of one part's failures in a span of each of ``AGES``, begun at a random moment."""
    excess = np.exp(log_failures(law)) - AGES + 0.5
    excess = np.where(AGES > 12, np.interp(12, AGES, excess), excess) * AGES
    return AGES[0] + np.append(0, np.cumsum(excess[1:] + excess[:-1])) * STEP


@cache
def _prior() -> dict[Law, float]:
    return {
        replace(law, use_spread=spread): chance * weight
        for law, chance in renewal_prior(coarse=True).items()
        for spread, weight in USE_SPREADS.items()
    }
