"""How many vehicles are in a set of states, when each has its own chance of being there."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from core.forecast.model import Floats

_ROUNDING = 1e-9


def count_quantiles(vehicles: NDArray[np.int64], chances: Floats, levels: Floats) -> NDArray[np.int64]:
    """Quantiles of a sum of binomials: ``vehicles[g]`` trials with ``chances[t, g]``. One row per level.

    The distribution is the inverse Fourier transform of its characteristic function. Only a window
    around the mean is worked out; by Hoeffding's inequality less than 1e-10 lies outside it.
    """
    fleet = int(vehicles.sum())
    size = min(fleet + 1, 2 * math.ceil(3.5 * math.sqrt(fleet)) + 3)
    first = np.clip(np.rint(chances @ vehicles).astype(np.int64) - size // 2, 0, fleet + 1 - size)
    frequencies = np.arange(size // 2 + 1)
    turn = np.exp(-2j * np.pi * frequencies / size)
    transform = np.exp(2j * np.pi * (np.outer(first, frequencies) % size) / size)
    for count, chance in zip(vehicles, chances.T, strict=True):
        transform *= (1 + np.outer(chance, turn - 1)) ** int(count)
    at_most = np.fft.irfft(transform, size).cumsum(axis=1)
    return np.array([first + (at_most >= level - _ROUNDING).argmax(axis=1) for level in levels])
