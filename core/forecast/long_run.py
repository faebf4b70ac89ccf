"""Where a chain ends up, also where it has absorbing states or separate groups of states."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from core.forecast.model import Floats

_TINY = 1e-300


def closed_groups(rates: Floats) -> list[NDArray[np.intp]]:
    """The groups of states that all reach one another and are never left."""
    reach = (rates > 0) | np.eye(len(rates), dtype=bool)
    while not np.array_equal(further := np.linalg.matrix_power(reach.astype(np.float32), 2) > 0, reach):
        reach = further
    closed = (reach <= reach.T).all(axis=1)
    return [np.flatnonzero(reach[leader]) for leader in np.unique(reach[closed].argmax(axis=1))]


def long_run(rates: Floats, groups: list[NDArray[np.intp]], start: Floats) -> Floats:
    """The limit of ``start @ expm(Q t)``: each closed group's stationary vector times the chance of ending there."""
    landed = _landing(rates, groups, start) if len(groups) > 1 else np.ones(1)
    shares = np.zeros(len(rates))
    for group, chance in zip(groups, landed, strict=True):
        shares[group] = chance * _stationary(rates[np.ix_(group, group)])
    return shares


def _landing(rates: Floats, groups: list[NDArray[np.intp]], start: Floats) -> Floats:
    """Removes the passing states one by one, handing their vehicles and inflows on to where they lead."""
    flows = np.vstack([rates, start])
    for state in np.setdiff1d(np.arange(len(rates)), np.concatenate(groups)):
        flows[state, state] = 0
        onward = flows[state] / max(flows[state].sum(), _TINY)
        flows += np.outer(flows[:, state], onward)
        flows[:, state] = 0
    return np.array([flows[-1, group].sum() for group in groups])


def _stationary(rates: Floats) -> Floats:
    """By the elimination of Grassmann, Taksar and Heyman, which never subtracts and so keeps tiny shares exact."""
    flows = rates.copy()
    leaving = np.ones(len(flows))
    for state in range(len(flows) - 1, 0, -1):
        leaving[state] = max(flows[state, :state].sum(), _TINY)
        flows[:state, :state] += np.outer(flows[:state, state], flows[state, :state] / leaving[state])
    shares = np.ones(len(flows))
    for state in range(1, len(flows)):
        shares[state] = shares[:state] @ flows[:state, state]
        shares[:state] *= leaving[state]
        shares[: state + 1] /= shares[: state + 1].sum()
    return shares
