"""What each kind of spell adds to the log-likelihood of one part, for every law and age.

A gap that ends in a failure counts as f(t), and one that does not as S(t). A part met in mid-life waits
for its first failure with the density S(t) / mean, and shows none with the integral of that beyond t.
"""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from core.failure_models.history import PartHistory
from core.failure_models.laws import AGES, STEP, Law
from core.lifetimes.distributions import Floats
from core.lifetimes.life_data import Flags, Positions

# No single record may weigh more than this, and a silence far less: the vehicle may have gone unnoticed.
_LEAST_CHANCE, _LEAST_CHANCE_OF_SILENCE = 1e-14, 1e-4


class Kind(IntEnum):
    FAILED = 0
    FAILED_AT_ONCE = 1  # within the first day
    SURVIVED = 2  # until planned work
    SILENT = 3  # until the window closes
    WAITED = 4  # from mid-life, until a failure
    QUIET = 5  # from mid-life, with none


def spell_tables(laws: Sequence[Law]) -> Floats:
    """By kind, law and each of ``AGES``. Densities are of ln(age)."""
    survival = np.array([law.survival(AGES) for law in laws])
    density = np.array([law.density(AGES) for law in laws]) * AGES
    waits = survival * AGES
    beyond = np.cumsum(waits[:, ::-1], axis=1)[:, ::-1] - waits / 2
    chances = {
        Kind.FAILED: density + _LEAST_CHANCE,
        Kind.FAILED_AT_ONCE: 1 - survival + _LEAST_CHANCE,
        Kind.SURVIVED: survival + _LEAST_CHANCE,
        Kind.SILENT: np.maximum(survival, _LEAST_CHANCE_OF_SILENCE),
        Kind.WAITED: waits + _LEAST_CHANCE,
        Kind.QUIET: np.maximum(beyond / (beyond[:, :1] + AGES[0] / STEP), _LEAST_CHANCE_OF_SILENCE),
    }
    return np.log([chances[kind] for kind in Kind])


def kinds_and_ages(history: PartHistory, chosen: Flags, from_new: Flags) -> tuple[Positions, Floats]:
    """Of the chosen spells, where ``from_new`` marks those that begin with a new part.

    A failure after d whole days lies between d - 1 and d: taken as exact, whole days would invent wear.
    """
    spells = history.spells
    dated = spells.failed & from_new & history.by_date
    at_once = dated & (spells.length <= 1)
    kinds = np.select(
        [~from_new & spells.failed, ~from_new, at_once, spells.failed, spells.closing],
        [Kind.WAITED, Kind.QUIET, Kind.FAILED_AT_ONCE, Kind.FAILED, Kind.SILENT],
        Kind.SURVIVED,
    )
    return kinds[chosen], (spells.length - 0.5 * (dated & ~at_once))[chosen]
