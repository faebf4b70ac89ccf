"""One figure for each key from 0 up. On a log of usual size, pandas spends longer setting a grouping up."""

from __future__ import annotations

import numpy as np

from core.lifetimes.life_data import Positions


def lowest(keys: Positions, values: np.ndarray, size: int) -> np.ndarray:
    """Of floats or dates, leaving out the missing ones. It is missing where a key has none."""
    return _extreme(np.fmin, keys, values, size)


def highest(keys: Positions, values: np.ndarray, size: int) -> np.ndarray:
    return _extreme(np.fmax, keys, values, size)


def _extreme(choose: np.ufunc, keys: Positions, values: np.ndarray, size: int) -> np.ndarray:
    found = np.full(size, "NaT", values.dtype) if values.dtype.kind == "M" else np.full(size, np.nan)
    choose.at(found, keys, values.astype(found.dtype, copy=False))
    return found


def total(keys: Positions, values: np.ndarray, size: int) -> np.ndarray:
    """NaN where a key has no known value."""
    known = ~np.isnan(values)
    return np.where(np.bincount(keys, known, size), np.bincount(keys[known], values[known], size), np.nan)
