"""A conditional diagnosis programme: which output to check first on a call-out, and which next.

The crew knows that some suspect has failed. A bad output narrows the suspects to that element and its supply;
a good one clears them. The last suspect left has failed, and everything upstream of it works.
"""

from __future__ import annotations

import heapq
import math
from dataclasses import dataclass, replace

import numpy as np

from core.errors import InputError
from core.flat_rate.graph import Floats
from core.flat_rate.structure import Structure

MAX_DIAGNOSED = 5_000
_CERTAIN = (
    50.0  # a hazard at which failure is certain to a float's precision, and that can still be subtracted
)


@dataclass(frozen=True)
class Step:
    """A check of an output, or, with no further steps, the failure that has been found."""

    elements: tuple[str, ...]  # one element, or a loop's members, of which any one's output will do
    probability: float  # that a call-out comes to this step
    checks_before: int
    if_good: int | None = None  # positions in the programme's steps
    if_bad: int | None = None


@dataclass(frozen=True)
class Programme:
    """A decision tree of checks that ends in a visible failure.

    Attributes:
        steps: The likeliest first, so it starts at 0; empty where nothing can fail.
        expected_checks: On an average call-out.
        checks_in_supply_order: The same when going through the elements one by one from the source.
    """

    steps: tuple[Step, ...]
    expected_checks: float
    checks_in_supply_order: float


def diagnose(structure: Structure) -> Programme:
    """Each check is the one nearest to an even chance, unless one is likelier than not to end the search.

    Args:
        structure: Of at most 5,000 elements, a loop counting as one.

    >>> from core.flat_rate import Element
    >>> lines = [Element(name, failure_probability=0.1, repair_cost=5) for name in "abc"]
    >>> chain = Structure(lines, [("a", "b"), ("b", "c")])
    >>> diagnose(chain).steps[0].elements
    ('a',)
    """
    blocks = structure.blocks
    if len(blocks) > MAX_DIAGNOSED:
        raise InputError(
            f"A diagnosis programme is drawn up for at most {MAX_DIAGNOSED:,} elements.",
            "Enter one part of the object at a time.",
            table="elements",
        )
    hazards = blocks.totals(structure.hazards).clip(max=_CERTAIN)
    if not hazards.any():
        return Programme((), 0.0, 0.0)
    covers = np.array([blocks.flags(above | 1 << block) for block, above in enumerate(blocks.upstream)])
    # What each output tests among the suspects: their hazard, and how many of them can fail.
    figures = np.column_stack([hazards, hazards > 0])
    everything = np.arange(len(blocks))

    def tested(outputs: np.ndarray, suspects: np.ndarray) -> Floats:
        return np.einsum("ij,jk->ik", covers[np.ix_(outputs, suspects)], figures[suspects])

    steps: list[Step] = []
    # (-probability, the step that leads here, by which result, suspects, what their outputs test)
    pending = [(-1.0, -1, False, everything, tested(everything, everything))]
    while pending:
        chance, before, after_bad, suspects, tests = heapq.heappop(pending)
        depth = 0
        if before >= 0:
            step, depth = steps[before], steps[before].checks_before + 1
            steps[before] = (
                replace(step, if_bad=len(steps)) if after_bad else replace(step, if_good=len(steps))
            )
        fallible = suspects[hazards[suspects] > 0]
        if len(fallible) == 1:
            steps.append(Step(structure.block_ids(fallible[0]), -chance, depth))
            continue
        something_failed = -math.expm1(-hazards[suspects].sum())
        check = suspects[_best_check(-np.expm1(-tests[:, 0]) / something_failed, tests[:, 1], len(fallible))]
        covered = covers[check, suspects]
        bad, good = suspects[covered], suspects[~covered]
        bad_hazard = hazards[bad].sum()
        if_bad = -math.expm1(-bad_hazard) / something_failed
        if_good = math.exp(-bad_hazard) * -math.expm1(-hazards[good].sum()) / something_failed
        heapq.heappush(pending, (chance * if_bad, len(steps), True, bad, tests[covered]))
        heapq.heappush(
            pending, (chance * if_good, len(steps), False, good, tests[~covered] - tested(good, bad))
        )
        steps.append(Step(structure.block_ids(check), -chance, depth))
    expected = math.fsum(step.probability for step in steps if step.if_bad is not None)
    return Programme(tuple(steps), expected, _checks_in_order(hazards[hazards > 0]))


def _best_check(chance_of_bad: Floats, tested_count: Floats, suspect_count: int) -> int:
    conclusive = np.where(tested_count == 1, chance_of_bad, 0)
    if conclusive.max() >= 0.5:
        return int(conclusive.argmax())
    informative = (tested_count > 0) & (tested_count < suspect_count)
    return int(np.where(informative, np.abs(chance_of_bad - 0.5).clip(max=1), np.inf).argmin())


def _checks_in_order(hazards: Floats) -> float:
    first_failure = np.exp(hazards - np.cumsum(hazards)) * -np.expm1(-hazards)
    checks = np.arange(1, len(hazards) + 1).clip(max=len(hazards) - 1)  # the last suspect needs no check
    return float(checks @ first_failure / first_failure.sum())
