"""The records that models of failure are made from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum

from numpy.typing import ArrayLike

from core.lifetimes.event_log import Clock


class Work(IntEnum):
    """What a record stands for."""

    FAILURE = 0
    PLANNED = 1  # a renewal of a part that still worked
    END = 2  # of observation: of one component, or of the vehicle where the component is empty
    WORN = 3  # replaced because it was worn, which ends its life as a failure does
    OTHER = 4  # shows only that the vehicle was in the fleet


@dataclass(frozen=True)
class Vehicle:
    """A vehicle's entry in the register: its ``in_service`` and ``retired`` day numbers, and its ``type``."""

    in_service: float | None = None
    retired: float | None = None
    type: str = ""


@dataclass(frozen=True, eq=False)
class WorkLog:
    """One entry per record, in any order.

    Attributes:
        vehicles, components: Their names. An empty component is the vehicle as a whole.
        times: Day numbers, odometer readings or ages.
        work: The ``Work`` of each record. Without it, every record is a failure.
        clock: What the times count: ``date``, ``odometer`` or ``age``.
        days: The day numbers of a log that is kept by another clock; NaN where unknown.
        per_day: How far that clock runs in a day, where there are no dates and it is known.
        positions: They tell identical parts of a vehicle apart; empty where none is named.
        first_day, last_day: The day numbers between which the log was kept; by default those of its records.
        register: By name. It may list vehicles that have no record.
    """

    vehicles: ArrayLike
    components: ArrayLike
    times: ArrayLike
    work: ArrayLike | None = None
    clock: Clock | str = Clock.DATE
    days: ArrayLike | None = None
    per_day: float | None = None
    positions: ArrayLike | None = None
    first_day: float | None = None
    last_day: float | None = None
    register: Mapping[str, Vehicle] = field(default_factory=dict)
