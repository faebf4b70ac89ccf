"""A dated calendar of workshop visits, and the load that it puts on the workshop."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.depot.vehicles import Vehicle
from core.depot.workshop import Workshop
from core.lifetimes.distributions import Floats
from core.maintenance import Plan

SLACK = 1e-9  # of the capacity: sums of slots that differ by less count as equal


class Visit(NamedTuple):
    """One vehicle in the workshop on one day."""

    day: date
    vehicle: str
    package: str  # its letter; every shorter package is done too
    due: date  # the last day within the planned intervals; before ``day`` only for an overdue vehicle


@dataclass(frozen=True)
class Overdue:
    """A vehicle that is past a planned interval when the calendar starts."""

    vehicle: str
    days: int  # by how many
    past_limit: bool  # past a risk limit too, so it should not run until its visit
    visit: date | None  # None where the queue is longer than the calendar


@dataclass(frozen=True)
class Week:
    monday: date
    load: float  # slots
    capacity: float
    shortfall: float  # slots booked beyond the capacity of their day
    overbooked: tuple[date, ...]


@dataclass(frozen=True, eq=False)
class Calendar:
    """Every visit between two dates, and the load that they put on the workshop."""

    plan: Plan
    vehicles: tuple[Vehicle, ...]
    workshop: Workshop
    start: date
    end: date  # the day after the last
    visits: tuple[Visit, ...]  # by date, and within a day the most urgent first
    overdue: tuple[Overdue, ...]  # the most urgent first
    daily_load: Floats  # slots, for each day from the start
    starting_ages: Floats  # the work since each package was last done, by vehicle and package

    @cached_property
    def daily_capacity(self) -> Floats:
        return np.where(
            self.workshop.open_days(self.start, len(self.daily_load)), self.workshop.capacity, 0.0
        )

    @cached_property
    def weeks(self) -> tuple[Week, ...]:
        """The first and the last count only their days within the calendar."""
        excess = self.daily_load - self.daily_capacity
        excess[excess <= SLACK * self.workshop.capacity] = 0
        weeks = []
        for monday in range(-self.start.weekday(), len(excess), 7):
            days = np.arange(max(monday, 0), min(monday + 7, len(excess)))
            weeks.append(
                Week(
                    self.start + timedelta(monday),
                    float(self.daily_load[days].sum()),
                    float(self.daily_capacity[days].sum()),
                    float(excess[days].sum()),
                    tuple(self.start + timedelta(int(day)) for day in days[excess[days] > 0]),
                )
            )
        return tuple(weeks)

    @property
    def shortfall(self) -> float:
        """Slots booked beyond the capacity, over the whole calendar."""
        return sum(week.shortfall for week in self.weeks)
