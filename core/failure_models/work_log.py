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
    """A vehicle's entry in the fleet's register. Dates are day numbers, as in the log."""

    in_service: float | None = None
    retired: float | None = None
    type: str = ""


@dataclass(frozen=True, eq=False)
class WorkLog:
    """One entry per record, in any order.

    ``times`` are day numbers, odometer readings or ages, as ``clock`` says. Without ``work`` every record
    is a failure. ``days`` are the day numbers of a log that is kept by another clock (NaN where unknown),
    and ``per_day`` how far that clock runs in a day, if it is known. ``positions`` tell identical parts of
    a vehicle apart. The log runs from ``first_day`` to ``last_day``, by default those of its records.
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
