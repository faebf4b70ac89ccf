"""Whether a component fails at different rates on different types of vehicle."""

from __future__ import annotations

import numpy as np
from scipy import special

from core.failure_models.history import PartHistory

_FEWEST_VEHICLES, _FEWEST_EXPECTED = 3, 5
_SIGNIFICANCE, _LEAST_RATIO = 0.002, 1.3


def differing_types(history: PartHistory, types: tuple[str, ...]) -> dict[str, float]:
    """A vehicle's failures per unit of age for each type, the highest first; empty unless they differ.

    Vehicles of one type differ too, so the types are measured against that scatter, by an F test.
    """
    if len(set(types)) < 2 or not history.failures:
        return {}
    vehicles, owner = np.unique(history.vehicle, return_inverse=True)
    names, kind = np.unique([types[at] for at in vehicles], return_inverse=True)
    failures = np.bincount(owner[history.place[history.failed]], minlength=len(vehicles))
    spans = np.bincount(owner, history.windows.end - history.windows.start) / history.positions
    expected = np.bincount(kind, spans) * failures.sum() / spans.sum()
    judged = (names != "") & (np.bincount(kind) >= _FEWEST_VEHICLES) & (expected >= _FEWEST_EXPECTED)
    own = judged[kind]
    if judged.sum() < 2 or not failures[own].any():
        return {}
    rates, common = (
        np.bincount(kind, failures) / np.bincount(kind, spans),
        failures[own].sum() / spans[own].sum(),
    )
    between = (spans * (rates[kind] - common) ** 2)[own].sum() / (judged.sum() - 1)
    within = ((failures - spans * rates[kind]) ** 2 / spans)[own].sum() / (own.sum() - judged.sum())
    chance = special.fdtrc(judged.sum() - 1, own.sum() - judged.sum(), between / max(within, 0.05 * common))
    if chance > _SIGNIFICANCE or rates[judged].max() < _LEAST_RATIO * rates[judged].min():
        return {}
    return {str(names[at]): float(rates[at]) for at in np.argsort(-rates, kind="stable") if judged[at]}
