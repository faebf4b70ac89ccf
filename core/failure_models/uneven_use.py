"""Vehicles that use up a part's life at different speeds, lognormally spread.

Pooled, their gaps look more random than any one vehicle's do, and the busiest vehicles supply most of them.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cache

import numpy as np
from numpy.typing import NDArray

from core.failure_models.history import PartHistory
from core.failure_models.laws import LOG_AGES, STEP, Law
from core.failure_models.posterior import Posterior, log_prior, over_means
from core.failure_models.prior import renewal_prior
from core.failure_models.spell_tables import Kind, kinds_and_ages, spell_tables
from core.lifetimes.distributions import Floats
from core.lifetimes.life_data import Flags, Positions

_SPREADS = {0.1: 0.13, 0.17: 0.12, 0.25: 0.1, 0.35: 0.07, 0.47: 0.04, 0.65: 0.025, 0.9: 0.015}
_EVEN = 1 - sum(_SPREADS.values())
# Logarithms about the fleet's mean life: of an age, of one vehicle's mean, and of the fleet's.
_STEP = 4 * STEP
_AGES, _OWN_MEANS, _FLEET_MEANS = (
    np.arange(low, high, dtype=float) * _STEP for low, high in ((-110, 51), (-24, 33), (-9, 6))
)
# The sums are slow, so they wait for a hint that a vehicle's spells resemble each other.
_HINT, _FEWEST_VEHICLES = 1.5, 4
# After each batch of vehicles, a law that is this far behind in log-likelihood is dropped.
_BATCH, _RULED_OUT, _IMPOSSIBLE = 64, 18.0, -1e12


def with_uneven_use(
    even: Posterior, history: PartHistory, chosen: Flags, from_new: Flags, weak_batch: bool | None
) -> Posterior:
    """Adds the laws with a spread of use to the posterior of those without, for the same chosen spells."""
    best = int(even.log_weights.argmax())
    guess = math.exp(even.log_means[best])
    kinds, ages = kinds_and_ages(history, chosen, from_new)
    vehicle = np.unique(history.vehicle[history.spells.place[chosen]], return_inverse=True)[1]
    log_ages = np.log(ages / guess)
    slopes = np.gradient(spell_tables([even.laws[best]])[:, 0], axis=1)
    scores = slopes[kinds, np.clip(np.searchsorted(LOG_AGES, log_ages), 0, len(LOG_AGES) - 1)]
    if vehicle.max() + 1 < _FEWEST_VEHICLES or _likeness(vehicle, scores) < _HINT:
        return even

    prior = renewal_prior(coarse=True)
    likelihood = _over_vehicles(vehicle, kinds, log_ages)
    laws = _laws()
    priors = (log_prior(prior, weak_batch)[:, None] + np.log(list(_SPREADS.values()))).ravel()
    uneven = over_means(laws, priors, likelihood.reshape(len(laws), -1), guess, _FLEET_MEANS)
    return Posterior(
        [*even.laws, *laws],
        np.append(even.log_weights + math.log(_EVEN), uneven.log_weights),
        np.append(even.log_means, uneven.log_means),
        np.append(even.errors, uneven.errors),
    )


def _likeness(vehicle: Positions, scores: Floats) -> float:
    """A z score for the spells of one vehicle pulling its mean life the same way."""
    products = np.bincount(vehicle, scores) ** 2 - np.bincount(vehicle, scores**2)
    variance = 2 * (np.bincount(vehicle, scores**2) ** 2 - np.bincount(vehicle, scores**4)).sum()
    return float(products.sum() / math.sqrt(max(variance, 1e-30)))


def _over_vehicles(vehicle: Positions, kinds: Positions, log_ages: Floats) -> Floats:
    """The log-likelihood by law, spread and fleet mean, with each vehicle's own mean integrated out."""
    from scipy import sparse

    # Three neighbours share each age, so that the wide steps do not blur the tables' curvature.
    steps = np.clip((log_ages - _AGES[0]) / _STEP, 1, len(_AGES) - 2)
    nearest = np.rint(steps).astype(int)
    off = steps - nearest
    shares = np.concatenate([off * (off - 1) / 2, 1 - off**2, off * (off + 1) / 2]).astype(np.float32)
    columns = np.concatenate([kinds * len(_AGES) + nearest + side for side in (-1, 0, 1)])
    table = _shifted_tables()
    counts = sparse.csr_array((shares, (np.tile(vehicle, 3), columns)), (vehicle.max() + 1, len(table)))
    total = np.zeros((len(renewal_prior(coarse=True)), len(_SPREADS) * len(_FLEET_MEANS)))
    live = np.arange(len(total))
    for first in range(0, counts.shape[0], _BATCH):
        own = (counts[first : first + _BATCH] @ table).reshape(-1, len(_OWN_MEANS))
        top = own.max(axis=1, keepdims=True)
        mixed = np.log(np.exp(np.maximum(own - top, -40)) @ _kernel()) + top
        total[live] += mixed.reshape(-1, len(live), total.shape[1]).sum(axis=0, dtype=float)
        best = total[live].max(axis=1)
        if not (kept := best > best.max() - _RULED_OUT).all():
            total[live[~kept]], live = _IMPOSSIBLE, live[kept]
            table = np.compress(np.repeat(kept, len(_OWN_MEANS)), table, axis=1)
    return total


@cache
def _laws() -> list[Law]:
    return [replace(law, use_spread=spread) for law in renewal_prior(coarse=True) for spread in _SPREADS]


@cache
def _shifted_tables() -> NDArray[np.float32]:
    """A row for each kind and age, and a column for each law and own mean."""
    tables = spell_tables(list(renewal_prior(coarse=True))).astype(np.float32)
    steps = np.rint((_AGES[:, None] - _OWN_MEANS - LOG_AGES[0]) / STEP).astype(int)
    return tables[:, :, steps].transpose(0, 2, 1, 3).reshape(len(Kind) * len(_AGES), -1)


@cache
def _kernel() -> NDArray[np.float32]:
    """The chance of each own mean, for each spread and fleet mean."""
    spreads = np.array(list(_SPREADS))[:, None]
    distances = (_OWN_MEANS[:, None, None] - _FLEET_MEANS - spreads**2 / 2) / spreads
    chances = np.exp(-(distances**2) / 2).reshape(len(_OWN_MEANS), -1) + 1e-12
    return (chances / chances.sum(axis=0)).astype(np.float32)
