"""A dated calendar of workshop visits, and the load that it puts on the workshop."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.depot.vehicles import Indices, Vehicle
from core.depot.workshop import Workshop
from core.lifetimes.distributions import Floats
from core.maintenance import Plan

SLACK = 1e-9  # of the capacity: sums of slots that differ by less count as equal


class Visit(NamedTuple):
    """One vehicle in the workshop on one day.

    Attributes:
        day: Its date.
        vehicle: The vehicle's identifier.
        package: Its letter. Every shorter package is done too.
        due: The last day within the planned intervals; before ``day`` only for an overdue vehicle.
    """

    day: date
    vehicle: str
    package: str
    due: date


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
    """Every visit between two dates, and the load that they put on the workshop.

    Attributes:
        plan, vehicles, workshop, start: As given.
        end: The day after the last.
        visits: By date, and within a day the most urgent first.
        overdue: The vehicles past a planned interval at the start, the most urgent first.
        daily_load: Slots, for each day from the start.
        starting_ages: The work since each package was last done, by vehicle and package.
        part_ages: The work since each part was as new, by vehicle and component; NaN where unknown.
        skipped: The codes of the parts that a visit leaves on, because they were renewed shortly before.
        avoided_shortfall: The slots of shortfall that moving visits removed.
        least_shortfall: The slots by which any dates for these visits are proven to fall short.
    """

    plan: Plan
    vehicles: tuple[Vehicle, ...]
    workshop: Workshop
    start: date
    end: date
    visits: tuple[Visit, ...]
    overdue: tuple[Overdue, ...]
    daily_load: Floats
    starting_ages: Floats
    part_ages: Floats = field(default_factory=lambda: np.zeros((0, 0)))
    skipped: Mapping[Visit, tuple[str, ...]] = field(default_factory=dict)
    avoided_shortfall: float = 0.0
    least_shortfall: float = 0.0

    @cached_property
    def uses(self) -> Floats:
        """Each vehicle's work on an average day."""
        return np.array([vehicle.daily_use for vehicle in self.vehicles], dtype=float)

    def services_of(self, code: str) -> tuple[Indices, Indices]:
        """The vehicle's position, and the day from the start, of each visit that services this component."""
        vehicles, days, ranks = self._visit_table
        done = ranks >= self._ranks.get(code, len(self.plan.packages))
        done[[place for place, codes in self._skips if code in codes]] = False
        return vehicles[done], days[done]

    @cached_property
    def _ranks(self) -> dict[str, int]:
        packages = enumerate(self.plan.packages)
        return {service.component.code: rank for rank, package in packages for service in package.services}

    @cached_property
    def _skips(self) -> list[tuple[int, tuple[str, ...]]]:
        visits = enumerate(self.visits if self.skipped else ())
        return [(place, self.skipped[visit]) for place, visit in visits if visit in self.skipped]

    @cached_property
    def _visit_table(self) -> Indices:
        places = {vehicle.id: place for place, vehicle in enumerate(self.vehicles)}
        ranks = {package.letter: rank for rank, package in enumerate(self.plan.packages)}
        rows = [(places[one.vehicle], (one.day - self.start).days, ranks[one.package]) for one in self.visits]
        return np.array(rows, dtype=np.int64).reshape(-1, 3).T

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

    @property
    def shortfall_is_proven(self) -> bool:
        """Whether no other dates for these visits fall short by less."""
        return self.shortfall <= self.least_shortfall + 1e-6 * self.workshop.capacity
