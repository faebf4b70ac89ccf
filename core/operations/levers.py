"""What would change the verdict: the effect of each input, and the cuts that make a hazard acceptable.

Every figure is what the assessment gives after that change is made, so limits that follow from income
move with it.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from core.checks import within
from core.operations.measures import Measure, check_measures, own_states, time_left
from core.operations.process import Process
from core.operations.requirements import Requirements, ceiling
from core.operations.risk import assess_risk
from core.zones import Category

_BISECTIONS = 50


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """A row for each input. The results have two columns: with the input lowered, and with it raised.

    Attributes:
        kinds: "duration", "income" or "transition".
        states: The position of the state; for a transition, of the state that is left.
        targets: The position of the state that a transition enters, or -1.
        risk: Total risk, in money per vehicle-hour.
        availability: One vehicle's, from 0 to 1.
        acceptable_limit: Money per vehicle-hour. It moves where it follows from income.
        tolerable_limit: Likewise.
    """

    kinds: np.ndarray
    states: np.ndarray
    targets: np.ndarray
    risk: np.ndarray
    availability: np.ndarray
    acceptable_limit: np.ndarray
    tolerable_limit: np.ndarray


@dataclass(frozen=True)
class HazardCut:
    """Either cut alone makes the hazard acceptable. None means that no cut of that kind is enough.

    Attributes:
        hazard: The hazard's code.
        frequency: The share of its events to prevent, with their part of the shared states.
        duration: The share to take off the durations of its own states.
    """

    hazard: str
    frequency: float | None
    duration: float | None


def sensitivity(
    process: Process,
    requirements: Requirements,
    strategy: Mapping[str, str] | None = None,
    change: float = 0.1,
    measures: Sequence[Measure] = (),
) -> Sensitivity:
    """The exact results with each duration, income and transition weight changed alone.

    Args:
        process: The model.
        requirements: What the limits follow from.
        strategy: State -> option. States left out work as today.
        change: The share by which each input is lowered and raised, from 0 to 0.99.
        measures: Those that are funded. Each goes on removing the same share of every state's time.

    >>> from core.operations import WorkGroup, process_from_work
    >>> process = process_from_work([WorkGroup("Doors", 10, 10, 3000)], vehicle_hours=1000, running_income=40)
    >>> round(float(sensitivity(process, Requirements()).risk.min()), 2)
    27.0
    """
    within(change, 0, 0.99, "change")
    left, _ = time_left(process, check_measures(process, measures))
    time, today = process.hours(strategy) * left, process.hours()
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
    process: Process,
    requirements: Requirements,
    strategy: Mapping[str, str] | None = None,
    measures: Sequence[Measure] = (),
) -> tuple[HazardCut, ...]:
    """The least cuts for each hazard that is not acceptable.

    Args:
        process: The model.
        requirements: What the limits follow from.
        strategy: State -> option. States left out work as today.
        measures: Those that are funded already.

    >>> from core.operations import WorkGroup, process_from_work
    >>> process = process_from_work([WorkGroup("Doors", 10, 10, 3000)], vehicle_hours=1000, running_income=20)
    >>> round(hazard_cuts(process, Requirements())[0].frequency, 6)
    0.4
    """
    hazards = assess_risk(process, requirements, strategy, measures).hazards
    left = time_left(process, check_measures(process, measures))
    frequency = _least_cuts(process, requirements, strategy, left, process.hazard_parts > 0)
    duration = _least_cuts(process, requirements, strategy, left, own_states(process) > 0)
    return tuple(
        HazardCut(hazard.hazard, *cuts)
        for hazard, *cuts in zip(hazards, frequency, duration, strict=True)
        if hazard.category is not Category.ACCEPTABLE
    )


def _least_cuts(
    process: Process,
    requirements: Requirements,
    strategy: Mapping[str, str] | None,
    left: tuple[np.ndarray, np.ndarray],
    cut_states: np.ndarray,
) -> list[float | None]:
    """For each hazard, the least share to remove of its part in ``cut_states``."""
    states_left, parts = left
    time, today = process.visits * process.hours(strategy), process.visits * process.hours()
    costs = -time * process.incomes(strategy)
    ordinary = (today * process.incomes())[~process.undesirable].sum()
    shares = requirements.shares(process.hazards)
    cost, cut_cost, cut_time = costs @ parts, costs @ (parts * cut_states), time @ (parts * cut_states)
    cut_today = today @ (process.hazard_parts * cut_states)
    time = time * states_left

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
