"""Booking a fleet into the workshop, a day at a time.

Overdue vehicles come first. The others come in order of their due dates, as late as a level load allows. A
visit is never put off past its due date: where the capacity cannot take it, the day is overbooked, and
``rebooking`` looks for dates that avoid it.
"""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from copy import deepcopy
from datetime import date, timedelta

import numpy as np

from core.checks import within
from core.depot.calendar import SLACK, Calendar, Overdue, Visit
from core.depot.rebooking import Bookings, rebook
from core.depot.vehicles import NEVER, FleetState, Indices, Vehicle, check_vehicles
from core.depot.workshop import Workshop
from core.errors import InputError
from core.lifetimes.distributions import Floats
from core.maintenance import Plan, Task

MAX_DAYS = 5 * 366
MAX_VISITS = 400_000
_CALMER_EARLINESS = (0.5, 0.25, 0.1)  # shares of the allowed one
_LOOK_BEYOND = 366  # days after the end whose visits may already shape the load


def schedule(
    plan: Plan,
    vehicles: Sequence[Vehicle],
    workshop: Workshop,
    start: date,
    end: date,
    earliness: float = 0.5,
    skip_within: float = 0.25,
    repair_seconds: float = 2.0,
) -> Calendar:
    """The visits from ``start`` up to, but not including, ``end``. A plan that schedules nothing has none.

    Args:
        plan: Its packages are booked.
        vehicles: Where each stands on the first day.
        workshop: Its working days and capacity.
        start: The first day.
        end: The day after the last.
        earliness: The share of the base interval by which a visit may come early, to level the load.
        skip_within: A part that was renewed within this share of its interval before a visit is left on,
            if it stays within its limit until its next turn.
        repair_seconds: How long to search for dates that avoid an overbooked day, where there is one.

    >>> from core.depot import Vehicle, Workshop
    >>> from core.lifetimes import Lifetime
    >>> from core.maintenance import Component, PlanOptions, plan_maintenance
    >>> wear = Lifetime("weibull", 3, 200)
    >>> parts = [Component("pads", wear, 0.5, 80, limit=28), Component("belt", wear, 0.5, 300, limit=56)]
    >>> plan = plan_maintenance(parts, PlanOptions("cost"))
    >>> calendar = schedule(plan, [Vehicle("7", position=0)], Workshop(1), date(2027, 1, 4), date(2027, 4, 1))
    >>> [(str(visit.day), visit.package) for visit in calendar.visits]
    [('2027-02-01', 'A'), ('2027-03-01', 'B'), ('2027-03-29', 'A')]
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
    within(skip_within, 0, 1, "skip_within")
    within(repair_seconds, 0, 3600, "repair_seconds")
    check_vehicles(plan, vehicles)
    vehicles, part_ages = tuple(vehicles), _recorded_ages(plan, vehicles)
    if not plan.packages:
        no_ages = np.zeros((len(vehicles), 0))
        return Calendar(plan, vehicles, workshop, start, end, (), (), np.zeros(days), no_ages, part_ages)
    fleet = FleetState(plan, vehicles)
    if (expected := (days / np.floor(fleet.intervals[:, 0] + SLACK)).sum()) > MAX_VISITS:
        raise InputError(
            f"This calendar would hold about {expected:,.0f} visits, and the limit is {MAX_VISITS:,}.",
            "Shorten it, or plan fewer vehicles at a time.",
            setting="months",
        )
    uses = [vehicle.daily_use for vehicle in vehicles]
    renewed = fleet.renewed.copy()
    is_open, slots = workshop.open_days(start, days + _LOOK_BEYOND), _slots(plan, workshop)
    diary = _Diary(fleet, workshop, slots, is_open, np.array([each.has_records for each in vehicles]))
    lateness = {vehicle: -int(diary.due[vehicle]) for vehicle in diary.queue.tolist()}
    capacity, level = np.where(is_open[:days], workshop.capacity, 0.0), steady_load(plan, uses, workshop)
    blank, started = deepcopy(diary), time.monotonic()
    first_shortfall = shortfall = diary.book(days, level, earliness)
    # In a nearly full workshop, visits that come early breed further visits, and fewer may fit better.
    for share in _CALMER_EARLINESS if slots.min() < slots.max() else ():
        if shortfall and time.monotonic() - started < repair_seconds / 4:
            calmer = deepcopy(blank)
            less = calmer.book(days, level, share * earliness)
            if less < shortfall and len(calmer.queue) <= len(diary.queue):
                diary, shortfall = calmer, less

    entries, load, least = diary.bookings, diary.load[:days], 0.0
    if shortfall:
        day_of, owners, packages, _ = diary.with_next_visits(days).T
        bookings = Bookings(
            owners, packages, day_of, slots[packages], renewed, fleet.intervals, capacity, earliness
        )
        moved, least = rebook(bookings, repair_seconds - (time.monotonic() - started))
        if (moved != day_of).any():
            table = np.column_stack([moved, owners, packages, bookings.dues(moved)])[moved < days]
            entries, load = table[np.lexsort((table[:, 3], table[:, 0]))].tolist(), bookings.load(moved)
            shortfall = bookings.shortfall(moved)
    avoided = first_shortfall - shortfall

    dates = [start + timedelta(day) for day in range(days)]
    letters = [package.letter for package in plan.packages]
    first_visits = {vehicle: dates[day] for day, vehicle, _, due in reversed(entries) if due < 0}
    ordinal, last_ordinal = start.toordinal(), date.max.toordinal()
    visits = tuple(
        Visit(
            dates[day],
            vehicles[vehicle].id,
            letters[package],
            date.fromordinal(min(max(ordinal + due, 1), last_ordinal)),
        )
        for day, vehicle, package, due in entries
    )
    overdue = tuple(
        Overdue(vehicles[vehicle].id, late, bool(fleet.limit_day[vehicle] < 0), first_visits.get(vehicle))
        for vehicle, late in lateness.items()
    )
    places = {advice.component.code: place for place, advice in enumerate(plan.advice)}
    for service, ages in zip(plan.services, fleet.task_ages.T, strict=True):
        if service.task is Task.REPLACE:
            part_ages[:, places[service.component.code]] = ages
    ages = -renewed * np.array(uses)[:, None]
    skipped = _skipped(plan, vehicles, visits, start, skip_within)
    return Calendar(
        plan, vehicles, workshop, start, end, visits, overdue, load, ages, part_ages, skipped, avoided, least
    )


def _recorded_ages(plan: Plan, vehicles: Sequence[Vehicle]) -> Floats:
    codes = [advice.component.code for advice in plan.advice]
    ages = np.full((len(vehicles), len(codes)), np.nan)
    for row, vehicle in zip(ages, vehicles, strict=True):
        if vehicle.has_records:
            row[:] = [vehicle.renewed.get(code, vehicle.on_record) for code in codes]
    return ages


def _skipped(
    plan: Plan, vehicles: Sequence[Vehicle], visits: Sequence[Visit], start: date, share: float
) -> dict[Visit, tuple[str, ...]]:
    """Only the first turn of a part can be skipped: by its second, a whole interval has nearly passed."""
    by_id = {vehicle.id: vehicle for vehicle in vehicles if vehicle.renewed}
    turns = dict.fromkeys(by_id, 0)  # the packages that have had their first turn
    ranks = {package.letter: rank for rank, package in enumerate(plan.packages)}
    skipped = {}
    for visit in visits:
        if turns.get(visit.vehicle, math.inf) > ranks[visit.package]:
            continue
        vehicle, reached = by_id[visit.vehicle], ranks[visit.package] + 1
        work = (visit.day - start).days * vehicle.daily_use
        codes = tuple(
            service.component.code
            for package in plan.packages[turns[vehicle.id] : reached]
            for service in package.services
            if service.task is Task.REPLACE
            and vehicle.renewed.get(service.component.code, math.inf) + work
            < min(share * service.interval, service.limit - service.interval)
        )
        turns[vehicle.id] = reached
        if codes:
            skipped[visit] = codes
    return skipped


def steady_load(plan: Plan, daily_uses: Sequence[float], workshop: Workshop) -> float:
    """The slots per working day that a fleet needs in the long run, if no visit comes early."""
    intervals = np.array([package.interval for package in plan.packages])
    per_work_unit = float((np.diff(_slots(plan, workshop), prepend=0) / intervals).sum())
    return per_work_unit * math.fsum(daily_uses) * 7 / len(set(workshop.weekdays))


def _slots(plan: Plan, workshop: Workshop) -> Floats:
    return np.array([workshop.slots.get(package.letter, 1.0) for package in plan.packages], dtype=float)


class _Diary:
    """The bookings so far, and each vehicle's next visit."""

    def __init__(
        self, fleet: FleetState, workshop: Workshop, slots: Floats, is_open: np.ndarray, on_record: np.ndarray
    ) -> None:
        self._fleet, self._slots, self._is_open = fleet, slots, is_open
        self._room, self._capacity = workshop.capacity, workshop.capacity * (1 + SLACK)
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
        # A fleet that starts on a new plan catches up in the room that the visits falling due leave.
        self._patient = on_record & (fleet.limit_day >= 0)

    def book(self, days: int, level: float, earliness: float) -> float:
        """Books so many days, and gives the slots by which they are overbooked."""
        for day in range(days):
            self._book_day(day, level, earliness)
        excess = (self.load - self._room * self._is_open)[:days]
        return float(excess[excess > SLACK * self._capacity].sum())

    def _book_day(self, day: int, level: float, earliness: float) -> None:
        if catching_up := bool(len(self.queue) and self._patient[self.queue].all()):
            self._book(np.setdiff1d(np.flatnonzero(self._latest == day), self.queue), day)
            if self._is_open[day]:
                self._book(self._brought_forward(day, None, earliness), day)
        if len(self.queue):
            self._book_overdue(day, float(self.load[day]))
        self._book(np.flatnonzero(self._latest == day), day)
        if self._is_open[day] and not len(self.queue) and not catching_up:
            self._book(self._brought_forward(day, level, earliness), day)

    def with_next_visits(self, end: int) -> Indices:
        """The bookings by vehicle and day, and two more for each. This uses the diary up."""
        rows = [np.array(self.bookings, dtype=np.int64).reshape(-1, 4)]
        vehicles = np.setdiff1d(np.arange(len(self.due)), self.queue)
        for turn in range(2):
            days = self.due[vehicles].clip(min=end + turn)
            rows.append(np.column_stack([days, vehicles, self._packages[vehicles], days]))
            self._fleet.service(vehicles, days, self._numbers[vehicles], self._packages[vehicles])
            self._look_ahead(vehicles, end)
        table = np.concatenate(rows)
        return table[np.argsort(table[:, 1], kind="stable")]

    def _book_overdue(self, day: int, load: float) -> None:
        queue = self.queue
        self._numbers[queue], self._packages[queue] = self._fleet.next_visit(queue, day)
        taken = self._latest[queue] == day
        if self._is_open[day]:
            taken |= load + np.cumsum(self._slots[self._packages[queue]]) <= self._capacity
            taken[0] |= not load  # or a visit longer than a day's capacity would block the queue for ever
        self.queue = queue[~taken]
        self._book(queue[taken], day)

    def _brought_forward(self, day: int, steady: float | None, earliness: float) -> Indices:
        """The vehicles that must come today if no later day is to be busier than it has to be.

        With no ``steady`` load to keep to, only the capacity counts.
        """
        waiting = np.flatnonzero((self._latest < len(self._is_open)) & (self.due >= 0))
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
        weights = slots.clip(max=max(lightest, steady or 0))
        level, for_level = pace(weights), np.zeros(len(waiting))
        if steady is not None:
            # Half a visit of unevenness is let pass, or a small fleet would pay for it with extra visits.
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
