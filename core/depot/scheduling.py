"""Booking a fleet into the workshop, a day at a time.

Overdue vehicles come first. The others come in order of their due dates, as late as a level load allows. A
visit is never put off past its due date: where the capacity cannot take it, the day is overbooked.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from core.depot.calendar import SLACK, Calendar, Overdue, Visit
from core.depot.vehicles import NEVER, FleetState, Indices, Vehicle
from core.depot.workshop import Workshop
from core.errors import InputError
from core.lifetimes.distributions import Floats
from core.maintenance import Plan

MAX_DAYS = 5 * 366
MAX_VISITS = 400_000
_LOOK_BEYOND = 366  # days after the end whose visits may already shape the load


def schedule(
    plan: Plan,
    vehicles: Sequence[Vehicle],
    workshop: Workshop,
    start: date,
    end: date,
    earliness: float = 0.5,
) -> Calendar:
    """The visits from ``start`` up to, but not including, ``end``.

    To level the load, a visit may be brought forward by the share ``earliness`` of the base interval.
    """
    days = (end - start).days
    if not 1 <= days <= MAX_DAYS:
        raise InputError(
            "A calendar covers from a day to five years.", "Change its length.", setting="months"
        )
    if not 0 <= earliness <= 1:
        raise InputError(
            "A visit cannot come earlier than the one before.", "Enter 0 to 100%.", setting="earliness"
        )
    fleet = FleetState(plan, vehicles)
    if (expected := (days / np.floor(fleet.intervals[:, 0] + SLACK)).sum()) > MAX_VISITS:
        raise InputError(
            f"This calendar would hold about {expected:,.0f} visits, and the limit is {MAX_VISITS:,}.",
            "Shorten it, or plan fewer vehicles at a time.",
            setting="months",
        )
    uses = [vehicle.daily_use for vehicle in vehicles]
    starting_ages = -fleet.renewed * np.array(uses)[:, None]
    diary = _Diary(fleet, workshop, _slots(plan, workshop), workshop.open_days(start, days + _LOOK_BEYOND))
    lateness = {vehicle: -int(diary.due[vehicle]) for vehicle in diary.queue.tolist()}
    level = steady_load(plan, uses, workshop)
    for day in range(days):
        diary.book_day(day, level, earliness)

    dates = [start + timedelta(day) for day in range(days)]
    letters = [package.letter for package in plan.packages]
    first_visits = {vehicle: dates[day] for day, vehicle, _, due in diary.bookings if due < 0}
    ordinal, last_ordinal = start.toordinal(), date.max.toordinal()
    visits = tuple(
        Visit(
            dates[day],
            vehicles[vehicle].id,
            letters[package],
            date.fromordinal(min(max(ordinal + due, 1), last_ordinal)),
        )
        for day, vehicle, package, due in diary.bookings
    )
    overdue = tuple(
        Overdue(vehicles[vehicle].id, late, bool(fleet.limit_day[vehicle] < 0), first_visits.get(vehicle))
        for vehicle, late in lateness.items()
    )
    return Calendar(
        plan, tuple(vehicles), workshop, start, end, visits, overdue, diary.load[:days], starting_ages
    )


def steady_load(plan: Plan, daily_uses: Sequence[float], workshop: Workshop) -> float:
    """The slots per working day that a fleet needs in the long run, if no visit comes early."""
    intervals = np.array([package.interval for package in plan.packages])
    per_work_unit = float((np.diff(_slots(plan, workshop), prepend=0) / intervals).sum())
    return per_work_unit * math.fsum(daily_uses) * 7 / len(set(workshop.weekdays))


def _slots(plan: Plan, workshop: Workshop) -> Floats:
    return np.array([workshop.slots.get(package.letter, 1.0) for package in plan.packages], dtype=float)


class _Diary:
    """The bookings so far, and each vehicle's next visit."""

    def __init__(self, fleet: FleetState, workshop: Workshop, slots: Floats, is_open: np.ndarray) -> None:
        self._fleet, self._slots, self._is_open = fleet, slots, is_open
        self._capacity = workshop.capacity * (1 + SLACK)
        # Visits do not split, so a day cannot always be filled to the brim.
        if slots.min() == slots.max():
            self._usable = max(self._capacity // slots[0], 1) * slots[0]
        else:
            self._usable = max(self._capacity - slots.max() / 2, self._capacity / 2)
        self._working_days = np.cumsum(is_open)
        self._last_open = np.maximum.accumulate(np.where(is_open, np.arange(len(is_open)), -1))
        self._carried = 0.0  # the part of a visit by which the past days fell short of the level load
        self.load = np.zeros(len(is_open))
        self.bookings: list[tuple[int, int, int, int]] = []  # day, vehicle, package, due

        everyone = np.arange(len(fleet.intervals))
        self.due, self._latest, self._numbers, self._packages = np.zeros((4, len(everyone)), dtype=np.int64)
        self._look_ahead(everyone, 0)
        late = everyone[self.due < 0]
        self.queue = late[np.lexsort((self.due[late], fleet.limit_day[late]))]
        # An overdue vehicle may wait its turn up to its limit. One that is past it waits off the road.
        limits = fleet.limit_day[late]
        self._latest[late] = np.where(limits < 0, NEVER, self._last_chance(limits, 0))

    def book_day(self, day: int, level: float, earliness: float) -> None:
        if len(self.queue):
            self._book_overdue(day)
        self._book(np.flatnonzero(self._latest == day), day)
        if self._is_open[day] and not len(self.queue):
            self._book(self._brought_forward(day, level, earliness), day)

    def _book_overdue(self, day: int) -> None:
        queue = self.queue
        self._numbers[queue], self._packages[queue] = self._fleet.next_visit(queue, day)
        taken = self._latest[queue] == day
        if self._is_open[day]:
            taken |= np.cumsum(self._slots[self._packages[queue]]) <= self._capacity
            taken[0] = True  # or a visit longer than a day's capacity would block the queue for ever
        self.queue = queue[~taken]
        self._book(queue[taken], day)

    def _brought_forward(self, day: int, steady: float, earliness: float) -> Indices:
        """The vehicles that must come today if no later day is to be busier than it has to be."""
        waiting = np.flatnonzero(self._latest < len(self._is_open))
        if not len(waiting):
            return waiting
        waiting = waiting[np.argsort(self.due[waiting], kind="stable")]
        waiting = waiting[np.argsort(self._latest[waiting], kind="stable")]
        slots = self._slots[self._packages[waiting]]
        days_left = self._working_days[self._latest[waiting]] - self._working_days[day]
        load, lightest = float(self.load[day]), float(self._slots.min())

        def pace(weights: Floats) -> float:
            """The least daily load that meets every date."""
            return float(((load + np.cumsum(weights)) / (days_left + 1)).max())

        def backlog(weights: Floats, daily: float) -> Floats:
            """For each visit, what today must do of it and those before to keep later days to ``daily``."""
            return np.maximum.accumulate((np.cumsum(weights) - daily * days_left)[::-1])[::-1]

        # A visit longer than a whole day's level load is a peak wherever it goes, so others need not flee it.
        weights = slots.clip(max=max(lightest, steady))
        level = pace(weights)
        # Half a visit of unevenness is let pass: a small fleet would pay for perfection with extra visits.
        for_level = np.minimum(
            backlog(weights, steady) - lightest / 2, backlog(weights, level) + self._carried
        )
        for_capacity = backlog(slots, self._usable)
        ceiling = math.inf if pace(slots) > self._capacity else self._capacity
        allowed = self.due[waiting] - day <= earliness * self._fleet.intervals[waiting, 0]
        allowed &= self._fleet.renewed[waiting, 0] < day

        chosen, taken, weighed, noise = [], 0.0, 0.0, SLACK * lightest
        for place in np.flatnonzero(allowed):
            total = load + taken + slots[place]
            relieves = taken + noise < for_capacity[place] and total <= self._capacity
            if relieves or (weighed + weights[place] <= for_level[place] + noise and total <= ceiling):
                chosen.append(waiting[place])
                taken, weighed = taken + slots[place], weighed + weights[place]
            elif slots[place] == lightest:
                break
        self._carried = min(max(self._carried + level - load - weighed, 0), lightest - 2 * noise)
        return np.array(chosen, dtype=np.int64)

    def _book(self, vehicles: Indices, day: int) -> None:
        if not len(vehicles):
            return
        packages = self._packages[vehicles]
        self.load[day] += self._slots[packages].sum()
        entries = zip(vehicles.tolist(), packages.tolist(), self.due[vehicles].tolist(), strict=True)
        self.bookings += [(day, *entry) for entry in entries]
        self._fleet.service(vehicles, day, self._numbers[vehicles], packages)
        self._look_ahead(vehicles, day + 1)

    def _look_ahead(self, vehicles: Indices, first_day: int) -> None:
        self.due[vehicles] = due = self._fleet.due(vehicles)
        self._latest[vehicles] = self._last_chance(due, first_day)
        self._numbers[vehicles], self._packages[vehicles] = self._fleet.next_visit(vehicles, due)

    def _last_chance(self, due: Indices, first_day: int) -> Indices:
        """The last working day from ``first_day`` to each due date; with none, the due date itself."""
        working = self._last_open[due.clip(0, len(self._is_open) - 1)]
        return np.where((working >= first_day) & (due < len(self._is_open)), working, due.clip(min=first_day))
