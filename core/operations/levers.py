"""What would change the verdict: the effect of each input, and the cuts that make a hazard acceptable.

Every figure is what the assessment gives after that change is made, so limits that follow from income
move with it.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.checks import within
from core.operations.process import Process
from core.operations.requirements import Requirements, ceiling
from core.operations.risk import assess_risk
from core.zones import Category

_BISECTIONS = 50


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """A row for each input. The results have two columns: with the input lowered, and with it raised."""

    kinds: np.ndarray  # "duration", "income" or "transition"
    states: np.ndarray  # the position of the state; for a transition, of the state that is left
    targets: np.ndarray  # the position of the state that a transition enters, or -1
    risk: np.ndarray
    availability: np.ndarray
    acceptable_limit: np.ndarray
    tolerable_limit: np.ndarray


@dataclass(frozen=True)
class HazardCut:
    """Either cut alone makes the hazard acceptable. None means that no cut of that kind is enough."""

    hazard: str
    frequency: float | None  # the share of its events to prevent, with their part of the shared states
    duration: float | None  # the share to take off the durations of its own states


def sensitivity(
    process: Process,
    requirements: Requirements,
    strategy: Mapping[str, str] | None = None,
    change: float = 0.1,
) -> Sensitivity:
    """The exact results with each duration, income and transition weight changed alone by ±``change``."""
    within(change, 0, 0.99, "change")
    time, today = process.hours(strategy), process.hours()
    # What one visit adds to each of the sums whose ratios are the results.
    per_visit = np.column_stack(
        [
            time,
            time * process.available,
            -time * process.incomes(strategy) * process.undesirable,
            today,
            today * process.incomes() * ~process.undesirable,
        ]
    )
    is_money = np.array([0, 0, 1, 0, 1])
    by_state = process.visits[:, None] * per_visit
    steps = np.array([-change, change])
    visited = np.flatnonzero(process.visits)
    priced = visited[process.incomes(strategy)[visited] != 0]
    sources, targets, by_transition = _transition_effects(process, per_visit, steps)
    sums = by_state.sum(axis=0) + np.concatenate(
        [
            by_state[visited, None] * steps[:, None],
            by_state[priced, None] * steps[:, None] * is_money,
            by_transition,
        ]
    )
    hours, available, cost, hours_today, ordinary = np.moveaxis(sums, -1, 0)
    acceptable, tolerable = requirements.limit_values(ordinary / hours_today)
    return Sensitivity(
        kinds=np.repeat(["duration", "income", "transition"], [len(visited), len(priced), len(sources)]),
        states=np.concatenate([visited, priced, sources]),
        targets=np.concatenate([np.full(len(visited) + len(priced), -1), targets]),
        risk=cost / hours,
        availability=available / hours,
        acceptable_limit=np.broadcast_to(acceptable, hours.shape),
        tolerable_limit=np.broadcast_to(tolerable, hours.shape),
    )


def _transition_effects(
    process: Process, per_visit: np.ndarray, steps: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The change in the sums when one weight is scaled and its row is brought back to 1.

    That is a rank-one change ``d`` to row i, after which the visits are ``v + v_i dZ / (1 - (dZ)_i)``
    with Z the fundamental matrix (Schweitzer). One inverse thus serves every transition.
    """
    chances, visits = process.probabilities, process.visits
    fundamental = np.linalg.pinv(np.eye(len(visits)) - chances + visits, rcond=0)
    sources, targets = np.nonzero((chances > 0) & (chances < 1) & (visits > 0)[:, None])
    onward = fundamental @ per_visit
    gain = onward[targets] - (chances @ onward)[sources]
    returns = fundamental[targets, sources] - np.einsum("ij,ji->i", chances, fundamental)[sources]
    added = chances[sources, targets, None] * steps
    shift = added / (1 + added)
    size = visits[sources, None] * shift / (1 - shift * returns[:, None])
    return sources, targets, size[:, :, None] * gain[:, None, :]


def hazard_cuts(
    process: Process, requirements: Requirements, strategy: Mapping[str, str] | None = None
) -> tuple[HazardCut, ...]:
    """The least cuts for each hazard that is not acceptable."""
    hazards = assess_risk(process, requirements, strategy).hazards
    own_states = np.array([[state.hazard == name for name in process.hazards] for state in process.states])
    frequency = _least_cuts(process, requirements, strategy, process.hazard_parts)
    duration = _least_cuts(process, requirements, strategy, own_states)
    return tuple(
        HazardCut(hazard.hazard, *cuts)
        for hazard, *cuts in zip(hazards, frequency, duration, strict=True)
        if hazard.category is not Category.ACCEPTABLE
    )


def _least_cuts(
    process: Process, requirements: Requirements, strategy: Mapping[str, str] | None, parts: np.ndarray
) -> list[float | None]:
    """For each hazard, the least share to remove of the time in ``parts`` of the states."""
    time, today = process.visits * process.hours(strategy), process.visits * process.hours()
    costs = -time * process.incomes(strategy)
    ordinary = (today * process.incomes())[~process.undesirable].sum()
    shares = requirements.shares(process.hazards)
    cost, cut_cost, cut_time, cut_today = (
        costs @ process.hazard_parts,
        costs @ parts,
        time @ parts,
        today @ parts,
    )

    def is_enough(cut: np.ndarray) -> np.ndarray:
        with np.errstate(all="ignore"):  # a hazard may take up all the time there is
            acceptable, _ = requirements.limit_values(ordinary / (today.sum() - cut * cut_today))
            return (cost - cut * cut_cost) / (time.sum() - cut * cut_time) <= ceiling(shares * acceptable)

    low, high = np.zeros(len(shares)), np.ones(len(shares))
    possible = is_enough(high)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        enough = is_enough(middle)
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return [float(cut) if found else None for cut, found in zip(high, possible, strict=True)]
