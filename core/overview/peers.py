"""Each vehicle's repairs against those of its own type."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.errors import InputError

FAR_MORE = 1.5  # times the repairs of its peers
_FALSE_ALARM = 0.05  # for the whole fleet, not for each vehicle


@dataclass(frozen=True, eq=False)
class PeerComparison:
    """One entry for each vehicle, in the order given.

    Attributes:
        expected: Its repairs at the rate of the other vehicles of its type; NaN where it has no peer.
        stands_out: Whether it has at least 1.5 times that, beyond chance.
        order: The vehicles' positions, worst first: those that stand out, then by repairs above the expected.
    """

    expected: np.ndarray
    stands_out: np.ndarray
    order: np.ndarray


def compare_with_peers(
    repairs: ArrayLike, exposure: ArrayLike, types: ArrayLike | None = None
) -> PeerComparison:
    """Compares each vehicle with the rest of its type by an exact binomial test, at 5% for the whole fleet.

    Args:
        repairs: Each vehicle's number of repairs.
        exposure: Its time in service or its distance, in any one unit.
        types: Its type; by default all are of one type.

    >>> found = compare_with_peers([40, 10, 10, 40, 40], [1] * 5, ["bus", "bus", "bus", "tram", "tram"])
    >>> found.expected.tolist(), found.stands_out.tolist()
    ([10.0, 25.0, 25.0, 40.0, 40.0], [True, False, False, False, False])
    """
    counts, size = np.asarray(repairs, float), np.asarray(exposure, float)
    names = np.zeros(counts.shape) if types is None else np.asarray(types)
    if counts.ndim != 1 or not counts.shape == size.shape == names.shape:
        raise InputError("The columns differ in length.", "Give one value of each for every vehicle.")
    if not (np.isfinite(counts + size) & (counts >= 0) & (size >= 0)).all():
        raise InputError("Repairs and exposure must be numbers from 0 up.", "Correct them.")
    kind = np.unique(names, return_inverse=True)[1]
    measured = counts * (size > 0)
    others = np.bincount(kind, measured)[kind] - measured
    others_size = np.bincount(kind, size)[kind] - size
    comparable = (size > 0) & (others_size > 1e-9 * size)
    with np.errstate(divide="ignore", invalid="ignore"):
        expected = np.where(comparable, others * size / others_size, np.nan)
        chance = special.betainc(np.maximum(counts, 1), others + 1, size / (size + others_size))
    stands_out = (counts > 0) & (counts >= FAR_MORE * expected) & (chance * comparable.sum() < _FALSE_ALARM)
    excess = np.nan_to_num(counts - expected)
    return PeerComparison(expected, stands_out, np.lexsort((-counts, -excess, ~stands_out)))
