"""Where a chain ends up, also where it has absorbing states or separate groups of states."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError
from core.forecast.model import Floats
from core.operations.chain import stationary


def long_run(rates: Floats, groups: list[NDArray[np.intp]], start: Floats) -> Floats:
    """Each closed group's stationary vector, times the chance of ending in that group."""
    shares = np.zeros(len(rates))
    with np.errstate(all="ignore"):
        landed = _landing(rates, groups, start) if len(groups) > 1 else np.ones(1)
        for group, chance in zip(groups, landed, strict=True):
            shares[group] = chance * stationary(rates[np.ix_(group, group)])
    if not np.isfinite(shares).all():
        raise InputError(
            "Some states are too rarely reached, by hundreds of orders of magnitude, to be solved.",
            "Remove the moves that practically never happen.",
            table="rates",
            column="rate",
        )
    return shares


def _landing(rates: Floats, groups: list[NDArray[np.intp]], start: Floats) -> Floats:
    """Removes the passing states one by one, handing their vehicles and inflows on to where they lead."""
    flows = np.vstack([rates, start])
    for state in np.setdiff1d(np.arange(len(rates)), np.concatenate(groups)):
        flows[state, state] = 0
        onward = flows[state] / flows[state].sum()
        flows += np.outer(flows[:, state], onward)
        flows[:, state] = 0
    return np.array([flows[-1, group].sum() for group in groups])
