"""The laws that a part may follow, and their chances before any record is read."""

from __future__ import annotations

import math
from functools import cache

import numpy as np

from core.failure_models.laws import Law
from core.failure_models.text_form import rounded
from core.lifetimes.distributions import Family, Floats

_WEAK_SHARES, _WEAK_LIVES = (0.02, 0.07, 0.15, 0.25), (0.03, 0.1)
USE_SPREADS = {0.0: 0.4, 0.12: 0.25, 0.22: 0.2, 0.35: 0.1, 0.55: 0.05}


def wear_prior(shapes: Floats) -> Floats:
    """For Weibull shapes in even ratios: lognormal about 2.7, with room for very steep wear."""
    distance = np.log(shapes / 2.7) / 0.5
    weights = np.exp(-(distance**2) / 2) + 0.02
    return weights / weights.sum()


@cache
def renewal_prior(coarse: bool = False) -> dict[Law, float]:
    """A quarter each for random and early failures, 45% for wear and 5% for wear with a weak batch.

    ``coarse`` has fewer laws, all Weibull, for evidence that cannot tell more apart.
    """
    prior = {Law(Family.WEIBULL, 1.0): 0.24}

    def add(total: float, laws: list[Law], weights: Floats) -> None:
        prior.update(zip(laws, total * weights / weights.sum(), strict=True))

    def weibulls(shapes: Floats, share: float = 0.0, life: float = 0.0) -> list[Law]:
        return [Law(Family.WEIBULL, rounded(shape, 3), share, life) for shape in shapes]

    early = np.geomspace(0.35, 0.95, 6 if coarse else 26)
    add(0.25, weibulls(early), np.where(early < 0.5, 0.2, 1.0))
    add(0.01, weibulls(np.array([1.05, 1.1])), np.ones(2))
    steep = np.geomspace(1.2, 9, 19) if coarse else np.geomspace(1.17, 25, 70)
    add(0.45 if coarse else 0.33, weibulls(steep), wear_prior(steep) * np.where(steep < 1.3, 0.3, 1.0))
    if not coarse:
        alike = np.geomspace(1.5, 20, 36)
        variations = [Law(Family.WEIBULL, shape).variation for shape in alike]
        lognormal = [Law(Family.LOGNORMAL, rounded(math.sqrt(math.log1p(one**2)), 3)) for one in variations]
        add(0.06, lognormal, wear_prior(alike))
        add(0.06, [Law(Family.GAMMA, rounded(one**-2, 3)) for one in variations], wear_prior(alike))
    sound = np.geomspace(2, 5, 3) if coarse else np.geomspace(1.7, 10, 15)
    batches = (
        [(0.07, 0.05), (0.2, 0.05)] if coarse else [(s, life) for s in _WEAK_SHARES for life in _WEAK_LIVES]
    )
    for share, life in batches:
        add(0.05 / len(batches), weibulls(sound, share, life), wear_prior(sound))
    return prior
