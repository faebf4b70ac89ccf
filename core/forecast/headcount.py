"""How many vehicles are in a set of states, when each has its own chance of being there."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from core.forecast.model import Floats

_ROUNDING = 1e-9
_NEGLIGIBLE_EXPONENT = 35


def count_quantiles(vehicles: NDArray[np.int64], chances: Floats, levels: Floats) -> NDArray[np.int64]:
    """Quantiles of a sum of binomials: ``vehicles[g]`` trials with ``chances[t, g]``. One row per level.

    The distribution is the inverse Fourier transform of its characteristic function. Only a window
    around the mean is worked out; by Bernstein's inequality less than 1e-10 lies outside it.
    """
    fleet = int(vehicles.sum())
    variances = (chances * (1 - chances)).clip(min=0) @ vehicles
    size = min(fleet + 1, 2 * math.ceil(7 * math.sqrt(variances.max()) + 16) + 3)
    first = np.clip(np.rint(chances @ vehicles).astype(np.int64) - size // 2, 0, fleet + 1 - size)
    frequencies = np.arange(size // 2 + 1)
    turn = np.exp(-2j * np.pi * frequencies / size)
    # The function is at most exp(-variance * (1 - cos)), so in a large fleet only low frequencies count.
    times, low = np.nonzero(np.outer(variances, 1 - turn.real) < _NEGLIGIBLE_EXPONENT)
    values, steps = np.exp(2j * np.pi * (first[times] * low % size) / size), turn[low] - 1
    for count, chance in zip(vehicles, chances.T, strict=True):
        values *= (1 + chance[times] * steps) ** int(count)
    transform = np.zeros((len(chances), len(frequencies)), dtype=complex)
    transform[times, low] = values
    at_most = np.fft.irfft(transform, size).cumsum(axis=1)
    return np.array([first + (at_most >= level - _ROUNDING).argmax(axis=1) for level in levels])
