"""The embedded Markov chain: which states lead to which, and how often each is visited."""

from __future__ import annotations

import numpy as np


def reachable(probabilities: np.ndarray) -> np.ndarray:
    """``[i, j]`` is true where state j can be reached from state i, in no steps or more."""
    reach = (probabilities > 0) | np.eye(len(probabilities), dtype=bool)
    while True:
        paths = reach.astype(np.float32)
        further = paths @ paths > 0
        if np.array_equal(further, reach):
            return reach
        reach = further


def closed_groups(probabilities: np.ndarray) -> list[np.ndarray]:
    """The groups of states that lead to one another and to nothing else."""
    reach = reachable(probabilities)
    recurrent = ~(reach & ~reach.T).any(axis=1)
    leaders = np.unique(reach[recurrent].argmax(axis=1))
    return [np.flatnonzero(reach[leader]) for leader in leaders]


def stationary(probabilities: np.ndarray) -> np.ndarray:
    """The stationary vector of an irreducible chain, periodic or not.

    Grassmann-Taksar-Heyman elimination never subtracts, so a state that is visited once in a billion
    steps, as a costly hazard may be, keeps all its digits.
    """
    folded = probabilities.astype(float)
    for last in range(len(folded) - 1, 0, -1):
        folded[:last, last] /= folded[last, :last].sum()
        folded[:last, :last] += np.outer(folded[:last, last], folded[last, :last])
    visits = np.zeros(len(folded))
    visits[0] = 1.0
    for state in range(1, len(folded)):
        visits[state] = visits[:state] @ folded[:state, state]
        visits /= visits.sum()
    return visits
