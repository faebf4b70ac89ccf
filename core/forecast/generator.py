"""Between rates and the chances that they give over a span of time."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_MOST_ROUNDS = 300


def chances_and_stays(rates: Floats, hours: float = 1.0) -> tuple[Floats, Floats]:
    """From each state: where a vehicle is after so many hours, and the hours that it spends in each."""
    from scipy.linalg import expm

    size = len(rates)
    joined = np.zeros((2 * size, 2 * size))
    joined[:size] = np.hstack([_generator(rates) * hours, np.eye(size)])
    chances, stays = (
        part / part.sum(axis=1, keepdims=True) for part in np.hsplit(expm(joined)[:size].clip(0), 2)
    )
    return chances, stays * hours


def closest_rates(chances: Floats) -> Floats:
    """The rates whose chances over one unit of time are nearest to these, by least squares."""
    from scipy.linalg import expm, expm_frechet
    from scipy.optimize import minimize

    size = len(chances)
    elsewhere = ~np.eye(size, dtype=bool)

    def placed(values: Floats) -> Floats:
        rates = np.zeros((size, size))
        rates[elsewhere] = values
        return rates

    def distance(values: Floats) -> tuple[float, Floats]:
        generator = _generator(placed(values))
        miss = expm(generator) - chances
        slope = 2 * expm_frechet(generator.T, miss, compute_expm=False)
        return float((miss**2).sum()), (slope - slope.diagonal()[:, None])[elsewhere]

    # A move that never shows over the span cannot have a rate.
    bounds = [(0.0, 50.0 * (chance > 0)) for chance in chances[elsewhere]]
    options = {"maxiter": _MOST_ROUNDS, "ftol": 1e-20, "gtol": 1e-12}
    found = minimize(distance, chances[elsewhere], jac=True, bounds=bounds, options=options).x
    return placed(np.where(found > 1e-12, found, 0))


def _generator(rates: Floats) -> Floats:
    return rates - np.diag(rates.sum(axis=1))
