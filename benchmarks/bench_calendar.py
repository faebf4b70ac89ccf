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
    calendar = schedule(plan, vehicles, workshop, date(2027, 1, 4), date(2029, 1, 4))
    return calendar.weeks, spare_parts(calendar)


def measure() -> Iterator[Measurement]:
    plan = made_up_plan()
    yield Measurement("Two-year calendar, 1,000 vehicles", seconds(partial(two_years, plan, 1000), 3), "s", 3)
    yield Measurement("Two-year calendar, 10,000 vehicles", seconds(partial(two_years, plan, 10_000), 1), "s")
