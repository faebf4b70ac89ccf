"""Where each vehicle stands in the maintenance cycle, and what it needs next."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from core.depot.workshop import Workshop
from core.errors import InputError
from core.lifetimes.distributions import Floats
from core.maintenance import Plan

Indices = NDArray[np.int64]

MAX_VEHICLES = 10_000
LEAST_USE = 1e-9  # work a day: any less would overflow the days between services
NEVER = 10**7  # days: later than any calendar ends
_NOISE = 1e-9


@dataclass(frozen=True)
class Vehicle:
    """Work is in the plan's unit, on the calendar's first day. Give at least one of the two amounts.

    With ``position`` alone, the visits so far are taken to have been on time. With ``since_service`` alone,
    the age of the longer packages is unknown, so the next visit is a full service.
    """

    id: str
    since_service: float | None = None  # work since the last visit of any kind
    position: float | None = None  # work since the last full service, which starts the cycle
    daily_use: float = 1.0  # work on an average calendar day


def staggered_fleet(
    plan: Plan, ids: Sequence[str], daily_uses: Sequence[float], workshop: Workshop, start: date
) -> tuple[Vehicle, ...]:
    """A fleet taken to be evenly spread over the cycle already, for want of its real service history."""
    base, visits = plan.base_interval, round(plan.cycle_length / plan.base_interval)
    open_days = np.flatnonzero(workshop.open_days(start, 20 * 366))
    vehicles = []
    for turn, (name, use) in enumerate(zip(ids, daily_uses, strict=True)):
        within_reach = int(np.searchsorted(open_days, base / use))
        due = float(open_days[turn * within_reach // len(ids)]) if within_reach else 0.0
        since = base - due * use
        vehicles.append(Vehicle(name, since, turn % visits * base + since, use))
    return tuple(vehicles)


class FleetState:
    """The fleet as a calendar unfolds. Days count from its start; packages count from the shortest, 0."""

    def __init__(self, plan: Plan, vehicles: Sequence[Vehicle]) -> None:
        _check(plan, vehicles)
        intervals = np.array([package.interval for package in plan.packages])
        limits = np.array([min(each.limit for each in package.services) for package in plan.packages])
        uses = np.array([[vehicle.daily_use] for vehicle in vehicles])
        self._every = np.rint(intervals / intervals[0]).astype(np.int64)  # visits between two of a package
        histories = [_history(vehicle, intervals, self._every) for vehicle in vehicles]
        self._visits_done = np.array([done for done, _ in histories])
        self.intervals = intervals / uses  # days, by vehicle and package
        self.renewed = -np.array([ages for _, ages in histories]) / uses  # the day of each last service
        self.limit_day = _whole_days((self.renewed + limits / uses).min(axis=1))

    def due(self, vehicles: Indices) -> Indices:
        """The last day on which nothing on each vehicle is older than its planned interval."""
        return _whole_days((self.renewed[vehicles] + self.intervals[vehicles]).min(axis=1))

    def next_visit(self, vehicles: Indices, day: Indices | int) -> tuple[Indices, Indices]:
        """The number in the cycle, and the package, of a visit on or before ``day``.

        After a late visit, a longer package may run out before its turn. A little is made up by
        a shorter gap; where under half a gap would be left, the cycle skips ahead to that package.
        """
        intervals = self.intervals[vehicles]
        left = self.renewed[vehicles] + intervals - np.reshape(day, (-1, 1))
        pressing = left < np.maximum(intervals[:, :1] / 2, 1) - _NOISE
        every = np.where(pressing, self._every, 1).max(axis=1)
        number = (self._visits_done[vehicles] // every + 1) * every
        return number, (number[:, None] % self._every == 0).sum(axis=1) - 1

    def service(self, vehicles: Indices, day: int, numbers: Indices, packages: Indices) -> None:
        included = np.arange(len(self._every)) <= packages[:, None]
        self.renewed[vehicles] = np.where(included, day, self.renewed[vehicles])
        self._visits_done[vehicles] = numbers % self._every[-1]


def _whole_days(days: Floats) -> Indices:
    return np.floor(days.clip(-NEVER, NEVER) + _NOISE).astype(np.int64)


def _history(vehicle: Vehicle, intervals: Floats, every: Indices) -> tuple[int, Floats]:
    """The visits made so far in this cycle, and the work since each package was last done."""
    base, last = float(intervals[0]), int(every[-1]) - 1
    since, position = vehicle.since_service, vehicle.position
    if position is None:
        return last, (since or 0.0) + (every - 1) * base
    if since is None:
        since = position - min(math.floor(position / base + _NOISE), last) * base
    since = min(max(since, 0.0), position)
    done = min(round((position - since) / base), last)
    # Earlier visits are taken to have been evenly spaced.
    ages = since + (position - since) * (done % every) / max(done, 1)
    if last:
        ages[-1] = position
    return done, ages


def _check(plan: Plan, vehicles: Sequence[Vehicle]) -> None:
    if not 1 <= len(vehicles) <= MAX_VEHICLES:
        raise InputError(
            f"A calendar takes from 1 to {MAX_VEHICLES:,} vehicles.",
            "Plan one depot at a time.",
            setting="fleet_size",
            value=len(vehicles),
        )
    seen = set()
    for item, vehicle in enumerate(vehicles):
        amounts = [amount for amount in (vehicle.since_service, vehicle.position) if amount is not None]
        if vehicle.id in seen:
            fault = "vehicle", "This vehicle is listed twice.", "Remove one of the rows."
        elif not amounts:
            fault = (
                "last_service",
                "Nothing says where this vehicle stands in the cycle.",
                "Enter its last service, its last full service or its position.",
            )
        elif not all(0 <= amount <= 1e15 for amount in amounts):
            fault = "position", "The work since a service must be from 0 to 10¹⁵.", "Correct the value."
        elif not LEAST_USE <= vehicle.daily_use < math.inf:
            fault = "daily_use", "The daily use must be above zero.", "Leave out a vehicle that is not used."
        elif vehicle.daily_use > plan.base_interval:
            fault = (
                "daily_use",
                "This vehicle would need more than one service a day.",
                "Check that its daily use is in the plan's unit.",
            )
        else:
            seen.add(vehicle.id)
            continue
        raise InputError(*fault[1:], table="vehicles", item=item, column=fault[0])
