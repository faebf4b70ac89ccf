"""The most probable distinguishable states: what a service crew is likely to find on a call."""

from __future__ import annotations

import heapq
import math
from dataclasses import dataclass

import numpy as np

from core.checks import whole
from core.flat_rate.structure import Structure

_MOST_STATES = 5_000  # examined in one search: more than 12 elements can have
_WORK = 10_000_000  # states examined times blocks


@dataclass(frozen=True)
class FailureState:
    failed: tuple[tuple[str, ...], ...]  # the visible failures: each a single element, or a loop's members
    probability: float  # in one period
    repair_cost: float  # for a loop, the mean over which of its members have failed


@dataclass(frozen=True)
class LikelyStates:
    """The sets of visible failures that a crew is likeliest to find.

    Attributes:
        states: The most probable first, each with its chance in one period and its repair cost.
        proven: False where the search stopped early, so that a likelier state may exist.
    """

    states: tuple[FailureState, ...]
    proven: bool


def likely_states(structure: Structure, count: int = 20) -> LikelyStates:
    """A best-first search that adds failures in supply order.

    The chance of a state's failures, with nothing else wrong before the last of them, bounds the
    probability of that state and of every state that extends it.

    Args:
        structure: The object.
        count: The most states to give.

    >>> from core.flat_rate import Element
    >>> lines = [Element(name, failure_probability=0.1, repair_cost=5) for name in "abc"]
    >>> chain = Structure(lines, [("a", "b"), ("b", "c")])
    >>> [round(state.probability, 3) for state in likely_states(chain).states]
    [0.1, 0.09, 0.081]
    """
    count = whole(count, 1, math.inf, "count")
    blocks = structure.blocks
    hazards = blocks.totals(structure.hazards)
    failing = -np.expm1(-hazards)
    allowance = min(_MOST_STATES, _WORK // len(blocks))
    found: list[tuple[float, tuple[int, ...]]] = []  # a heap of the best so far
    # The remaining extensions of each state: (-best bound, state, next blocks, their bounds).
    frontier: list[tuple[float, tuple[int, ...], np.ndarray, np.ndarray]] = []

    def floor() -> float:
        return found[0][0] if len(found) >= count else 0.0

    def offer(state: tuple[int, ...], extensions: np.ndarray, bounds: np.ndarray) -> None:
        if len(extensions):
            heapq.heappush(frontier, (-bounds[0], state, extensions, bounds))

    def examine(state: tuple[int, ...], bound: float) -> None:
        hidden = 0
        for block in state:
            hidden |= blocks.downstream[block]
        start = state[-1] + 1 if state else 0
        exposed = start + np.flatnonzero(~blocks.flags(hidden)[start:])
        sound_so_far = bound * np.exp(-np.cumsum(np.append(0, hazards[exposed])))
        if state and sound_so_far[-1] > floor():
            heapq.heappush(found, (float(sound_so_far[-1]), state))
            if len(found) > count:
                heapq.heappop(found)
        bounds = sound_so_far[:-1] * failing[exposed]
        hopeful = np.flatnonzero(bounds > floor())
        best = hopeful[np.argsort(-bounds[hopeful], kind="stable")[: allowance + 1]]
        offer(state, exposed[best], bounds[best])

    examine((), 1.0)
    while frontier and -frontier[0][0] > floor() and allowance:
        allowance -= 1
        _, state, extensions, bounds = heapq.heappop(frontier)
        offer(state, extensions[1:], bounds[1:])
        examine((*state, int(extensions[0])), bounds[0])

    expected_costs = blocks.totals(structure.probabilities * structure.repair_costs)
    states = tuple(
        FailureState(
            tuple(structure.block_ids(block) for block in state),
            probability,
            math.fsum(expected_costs[block] / failing[block] for block in state),
        )
        for probability, state in sorted(found, key=lambda entry: (-entry[0], entry[1]))
    )
    return LikelyStates(states, proven=not frontier or bool(-frontier[0][0] <= floor()))
