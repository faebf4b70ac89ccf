"""Where each vehicle stands in the maintenance cycle, and what it needs next."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np
from numpy.typing import NDArray

from core.depot.workshop import Workshop
from core.errors import InputError
from core.lifetimes.distributions import Floats
from core.maintenance import Plan, Task

Indices = NDArray[np.int64]

MAX_VEHICLES = 10_000
LEAST_USE = 1e-9  # work a day: any less would overflow the days between services
NEVER = 10**7  # days: later than any calendar ends
_NOISE = 1e-9


@dataclass(frozen=True)
class Vehicle:
    """One vehicle on a calendar's first day. Work is in the plan's unit. Give at least one amount of it.

    With ``position`` alone, the visits so far are taken to have been on time. With ``since_service`` alone,
    the age of the longer packages is unknown, so the next visit is a full service.

    Attributes:
        id: Its identifier.
        since_service: The work since the last visit of any kind.
        position: The work since the last full service, which starts the cycle.
        daily_use: The work on an average calendar day.
        renewed: The work since each part was last as new, by the component's code.
        inspected: The work since each part was last inspected, likewise.
        on_record: The work since its records begin. A part with no other date is taken to be this old.
        recent_failures: How often each part failed in the last year, by the component's code.
    """

    id: str
    since_service: float | None = None
    position: float | None = None
    daily_use: float = 1.0
    renewed: Mapping[str, float] = field(default_factory=dict, hash=False)
    inspected: Mapping[str, float] = field(default_factory=dict, hash=False)
    on_record: float | None = None
    recent_failures: Mapping[str, float] = field(default_factory=dict, hash=False)

    @property
    def has_records(self) -> bool:
        """Whether anything is known of its single parts."""
        return bool(self.renewed or self.inspected) or self.on_record is not None


def staggered_fleet(
    plan: Plan, ids: Sequence[str], daily_uses: Sequence[float], workshop: Workshop, start: date
) -> tuple[Vehicle, ...]:
    """A fleet taken to be evenly spread over the cycle already, for want of its real service history.

    Args:
        plan: Its cycle.
        ids: The vehicles' identifiers.
        daily_uses: Each one's work on an average calendar day, in the plan's unit.
        workshop: The first visits are spread over its working days.
        start: The calendar's first day.

    >>> from core.lifetimes import Lifetime
    >>> from core.maintenance import Component, PlanOptions, plan_maintenance
    >>> pads = Component("pads", Lifetime("weibull", 3, 200), 0.5, cost=80, limit=28)
    >>> plan = plan_maintenance([pads], PlanOptions("cost"))
    >>> [each.since_service for each in staggered_fleet(plan, "ab", [1, 1], Workshop(1), date(2027, 1, 4))]
    [28.0, 14.0]
    """
    if not plan.packages:
        return tuple(Vehicle(name, daily_use=use) for name, use in zip(ids, daily_uses, strict=True))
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
        intervals = np.array([package.interval for package in plan.packages])
        uses = np.array([[vehicle.daily_use] for vehicle in vehicles])
        self._every = np.rint(intervals / intervals[0]).astype(np.int64)  # visits between two of a package
        ranks = np.searchsorted(intervals, [service.interval for service in plan.services])
        starts = [
            _start(vehicle, plan, intervals, self._every, ranks, (turn + 0.5) / len(vehicles))
            for turn, vehicle in enumerate(vehicles)
        ]
        self._visits_done = np.array([done for done, _ in starts])
        self.task_ages = np.array([ages for _, ages in starts])  # work, by vehicle and service of the plan
        self.intervals = intervals / uses  # days, by vehicle and package
        oldest = [self.task_ages[:, ranks == rank].max(axis=1) for rank in range(len(intervals))]
        self.renewed = -np.column_stack(oldest) / uses  # the day of each last service
        limits = np.array([service.limit for service in plan.services])
        self.limit_day = whole_days(((limits - self.task_ages) / uses).min(axis=1))

    def due(self, vehicles: Indices) -> Indices:
        """The last day on which nothing on each vehicle is older than its planned interval."""
        return whole_days((self.renewed[vehicles] + self.intervals[vehicles]).min(axis=1))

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

    def service(self, vehicles: Indices, day: Indices | int, numbers: Indices, packages: Indices) -> None:
        included = np.arange(len(self._every)) <= packages[:, None]
        self.renewed[vehicles] = np.where(included, np.reshape(day, (-1, 1)), self.renewed[vehicles])
        self._visits_done[vehicles] = numbers % self._every[-1]


def whole_days(days: Floats) -> Indices:
    return np.floor(days.clip(-NEVER, NEVER) + _NOISE).astype(np.int64)


def _start(
    vehicle: Vehicle, plan: Plan, intervals: Floats, every: Indices, ranks: Indices, share: float
) -> tuple[int, Floats]:
    """The visits made so far in this cycle, and the work since each of the plan's services was last done.

    What has no date falls due within the first base interval, ``share`` of which is taken to have passed.
    """
    done, by_cycle = _history(vehicle, intervals, every)
    if not vehicle.has_records:
        return done, by_cycle[ranks]
    if vehicle.position is None and vehicle.since_service is None:
        by_cycle = by_cycle + share * intervals[0]
    ages = by_cycle[ranks]
    for place, (service, rank) in enumerate(zip(plan.services, ranks.tolist(), strict=True)):
        code = service.component.code
        stated = vehicle.position is not None or (rank == 0 and vehicle.since_service is not None)
        renewed = vehicle.renewed.get(code, math.inf)
        if service.task is Task.INSPECT:
            inspected = vehicle.inspected.get(code, ages[place])
            ages[place] = min(renewed, inspected, ages[place] if stated else math.inf)
        elif stated:
            ages[place] = min(renewed, ages[place])
        elif code in vehicle.renewed:
            ages[place] = renewed
        elif vehicle.on_record is not None:
            ages[place] = vehicle.on_record
    if vehicle.position is None:  # the cycle is laid so that its longest package comes when that is due
        left = intervals[ranks] - ages
        to_go = round((left[ranks == ranks.max()].min() - max(left.min(), 0)) / intervals[0])
        done -= min(max(to_go, 0), done)
    return done, ages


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


def check_vehicles(plan: Plan, vehicles: Sequence[Vehicle]) -> None:
    if not 1 <= len(vehicles) <= MAX_VEHICLES:
        raise InputError(
            f"A calendar takes from 1 to {MAX_VEHICLES:,} vehicles.",
            "Plan one depot at a time.",
            setting="fleet_size",
            value=len(vehicles),
        )
    seen = set()
    for item, vehicle in enumerate(vehicles):
        stated = (vehicle.since_service, vehicle.position, vehicle.on_record)
        amounts = [amount for amount in stated if amount is not None]
        amounts += [*vehicle.renewed.values(), *vehicle.inspected.values()]
        counts = vehicle.recent_failures.values()
        if vehicle.id in seen:
            fault = "vehicle", "This vehicle is listed twice.", "Remove one of the rows."
        elif not amounts and plan.packages:
            fault = (
                "last_service",
                "Nothing says where this vehicle stands in the cycle.",
                "Enter its last service, its last full service or its position.",
            )
        elif not all(0 <= amount <= 1e15 for amount in amounts):
            fault = "position", "The work since a service must be from 0 to 10¹⁵.", "Correct the value."
        elif not all(0 <= count <= 1e9 for count in counts):
            fault = "recent_failures", "A number of failures must be from 0 up.", "Correct the value."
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
