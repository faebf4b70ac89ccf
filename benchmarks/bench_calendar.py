"""A two-year calendar for a made-up fleet, with its weekly load and spare parts."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from functools import partial

import numpy as np

from benchmarks.harness import Measurement, seconds
from core.depot import Vehicle, Workshop, schedule, spare_parts
from core.lifetimes.distributions import Lifetime
from core.maintenance import Component, Plan, PlanOptions, plan_maintenance


def made_up_plan() -> Plan:
    limits = np.geomspace(30, 900, 30)
    components = [
        Component(f"C{at}", Lifetime.from_moments("weibull", limit, limit / 2), 0.5, 100, limit=limit)
        for at, limit in enumerate(limits.tolist())
    ]
    return plan_maintenance(components, PlanOptions("cost"))


def two_years(plan: Plan, size: int) -> object:
    random = np.random.default_rng(size)
    vehicles = [
        Vehicle(str(at), position=random.uniform(0, plan.cycle_length), daily_use=random.uniform(0.7, 1.3))
        for at in range(size)
    ]
    workshop = Workshop(size / 8, slots={"B": 1.5, "C": 2, "D": 4})
    calendar = schedule(plan, vehicles, workshop, date(2027, 1, 4), date(2029, 1, 4), repair_seconds=0)
    return calendar.weeks, spare_parts(calendar)


def repaired_depots(count: int) -> tuple[int, int, float]:
    """Of nearly full small workshops with a shortfall: how many, how many are settled, the share removed."""
    plan, calendars = made_up_plan(), []
    workshop = Workshop(9, slots={"A": 2, "B": 3, "C": 5, "D": 7, "E": 8})
    for seed in range(count):
        positions = np.random.default_rng(seed).uniform(0, plan.cycle_length, 42)
        vehicles = [Vehicle(str(at), position=position) for at, position in enumerate(positions)]
        calendars.append(
            schedule(plan, vehicles, workshop, date(2027, 1, 4), date(2027, 4, 4), repair_seconds=3)
        )
    short = [each for each in calendars if each.shortfall or each.avoided_shortfall]
    avoided, left = sum(each.avoided_shortfall for each in short), sum(each.shortfall for each in short)
    return len(short), sum(each.shortfall_is_proven for each in short), avoided / (avoided + left)


def measure() -> Iterator[Measurement]:
    plan = made_up_plan()
    yield Measurement("Two-year calendar, 1,000 vehicles", seconds(partial(two_years, plan, 1000), 3), "s", 3)
    yield Measurement("Two-year calendar, 10,000 vehicles", seconds(partial(two_years, plan, 10_000), 1), "s")
    short, settled, removed = repaired_depots(20)
    yield Measurement("Shortfalls removed or proven least within 3 s", 100 * settled / short, "%")
    yield Measurement("Overbooked hours removed within 3 s", 100 * removed, "%")
