"""Measures: ways to make a hazard rarer or shorter, each at a yearly cost."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.operations.process import LARGEST_AMOUNT, MOST_FAULTS, SHARED, Process, raise_together

MOST_MEASURES = 200


@dataclass(frozen=True)
class Measure:
    """What a measure does to one hazard. Several with one name are one measure, and their costs add up.

    Attributes:
        name: Such as "Driver training".
        hazard: One of the process's hazards.
        less_often: The share of the hazard's events that it prevents, from 0 to 1.
        shorter: The share that it takes off the hazard's own states, at the same hourly cost, from 0 to 1.
        yearly_cost: Money a year, for the whole fleet.
    """

    name: str
    hazard: str
    less_often: float = 0.0
    shorter: float = 0.0
    yearly_cost: float = 0.0


@dataclass(frozen=True, eq=False)
class Offer:
    """The measures on offer, one row for each name. Columns follow the process's hazards."""

    names: tuple[str, ...]
    costs: np.ndarray
    events_left: np.ndarray  # the share of a hazard's events that the measure leaves
    length_left: np.ndarray  # the share that it leaves of each event's length


def check_measures(process: Process, measures: Sequence[Measure]) -> Offer:
    """Joins the rows of each measure, or names every row at fault."""
    faults = []
    for item, measure in enumerate(measures):
        for column, problem, remedy in _faults(process, measure):
            value = getattr(measure, column)
            faults.append(
                InputError(problem, remedy, table="measures", item=item, column=column, value=value)
            )
    raise_together(faults[:MOST_FAULTS])
    names = tuple(dict.fromkeys(measure.name for measure in measures))
    if len(names) > MOST_MEASURES:
        raise InputError(
            f"There can be at most {MOST_MEASURES} measures.", "Remove the least promising.", table="measures"
        )
    costs = np.zeros(len(names))
    events_left, length_left = np.ones((2, len(names), len(process.hazards)))
    for measure in measures:
        row, hazard = names.index(measure.name), process.hazards.index(measure.hazard)
        costs[row] += measure.yearly_cost
        events_left[row, hazard] *= 1 - measure.less_often
        length_left[row, hazard] *= 1 - measure.shorter
    offer = Offer(names, costs, events_left, length_left)
    if not process.visits @ time_left(process, offer)[0] > 0:
        raise InputError(
            "These measures would remove every state.", "Add a state without a hazard.", table="measures"
        )
    return offer


def _faults(process: Process, measure: Measure) -> Iterator[tuple[str, str, str]]:
    if measure.hazard not in process.hazards:
        known = ", ".join(process.hazards[:20])
        remedy = f"Choose one of: {known}." if known else "Give the undesirable states a hazard first."
        yield "hazard", "The model has no such hazard.", remedy
    for column in ("less_often", "shorter"):
        if not 0 <= getattr(measure, column) <= 1:
            yield column, "A cut must be from 0 to 100%.", "Enter the share that the measure removes."
    if not 0 <= measure.yearly_cost <= LARGEST_AMOUNT:
        yield "yearly_cost", "A cost must be 0 or more.", "Enter what the measure costs the fleet a year."


def own_states(process: Process) -> np.ndarray:
    """``[i, h]`` is 1 where state i belongs to hazard h alone."""
    is_own = np.array([state.hazard != SHARED for state in process.states])
    return process.hazard_parts * is_own[:, None]


def time_left(process: Process, offer: Offer, *, in_length: bool = True) -> tuple[np.ndarray, np.ndarray]:
    """With every measure funded: the share left of each state's time, and of each hazard's part in it.

    Without ``in_length`` they are the shares left of the visits.
    """
    shortened = own_states(process) * (1 - offer.length_left.prod(axis=0)) * in_length
    parts = (process.hazard_parts - shortened) * offer.events_left.prod(axis=0)
    touched = (parts != process.hazard_parts).any(axis=1)
    return np.where(touched, parts.sum(axis=1), 1.0), parts
