"""Calendars of policy plans that start from the ages of single parts. Chances are checked by closed forms."""

import math
from collections import Counter
from functools import cache

import numpy as np
import pytest

from core.depot import Vehicle, Workshop, likely_failures, spare_parts, staggered_fleet
from core.lifetimes import Lifetime
from core.maintenance import Component, PlanOptions, Task, plan_maintenance
from tests.core.depot.test_depot import MONDAY, calendar_of

EVERY_DAY = Workshop(9, range(7))
LAMP = Component("lamp", Lifetime("exponential", 1, 300), None, 10, failure_cost=20, per_vehicle=4)
SEAT = Component("seat", Lifetime("weibull", 2, 400), None, 100, failure_cost=101)
PADS = Component("pads", Lifetime("weibull", 3, 250), None, 100, failure_cost=900)
BELT = Component("belt", Lifetime("weibull", 3, 250), None, 100, failure_cost=900)
GEAR = Component("gear", Lifetime("weibull", 4, 900), None, 900, failure_cost=5000)
AXLE = Component(
    "axle",
    Lifetime("exponential", 1, 500),
    None,
    100,
    failure_cost=5000,
    warning_time=100,
    inspection_cost=80,
)


@cache
def policy(*codes):
    parts = {part.code: part for part in (LAMP, SEAT, PADS, BELT, GEAR, AXLE)}
    return plan_maintenance([parts[code] for code in codes], PlanOptions("policy", step=100, base=100))


def test_a_part_renewed_shortly_before_its_visit_is_left_on_once():
    fleet = [
        Vehicle("recent", renewed={"pads": 90, "belt": 14}),
        Vehicle("older", renewed={"pads": 90, "belt": 16}),
    ]
    calendar = calendar_of(policy("pads", "belt"), fleet, EVERY_DAY, 150, earliness=0)
    assert [(visit.day - MONDAY).days for visit in calendar.visits] == [10, 10, 110, 110]
    assert calendar.skipped == {calendar.visits[0]: ("belt",)}
    planned = Counter()
    for demand in spare_parts(calendar):
        planned[demand.component] += demand.planned
    assert planned == {"pads": 4, "belt": 3}
    assert not calendar_of(policy("pads", "belt"), fleet, EVERY_DAY, 150, skip_within=0).skipped


@pytest.mark.parametrize(("limit", "skips"), [(110, False), (130, True)])
def test_no_part_is_left_on_that_would_outlast_its_limit(limit, skips):
    parts = [PADS, Component("belt", BELT.lifetime, None, 100, failure_cost=900, limit=limit)]
    plan = plan_maintenance(parts, PlanOptions("policy", step=100, base=100))
    calendar = calendar_of(plan, [Vehicle("a", renewed={"pads": 90, "belt": 5})], EVERY_DAY)
    assert bool(calendar.skipped) == skips


@pytest.mark.parametrize("seed", range(4))
def test_a_fleet_of_any_ages_catches_up_within_the_capacity_and_then_keeps_every_interval(seed):
    plan, random = policy("pads", "belt", "gear", "axle", "lamp"), np.random.default_rng(seed)
    assert len(plan.packages) > 1
    fleet = [
        Vehicle(
            str(at), renewed={code: random.exponential(150) for code in ("pads", "belt")}, on_record=at * 9
        )
        for at in range(60)
    ]
    calendar = calendar_of(plan, fleet, Workshop(2), 730, repair_seconds=0)
    assert calendar.shortfall == 0
    waiting = {entry.vehicle: (entry.visit - MONDAY).days for entry in calendar.overdue}
    assert 20 < len(waiting) < 60
    for service in plan.services:
        code = service.component.code
        vehicles, days = calendar.services_of(code)
        skips = {visit.vehicle for visit, codes in calendar.skipped.items() if code in codes}
        for place, vehicle in enumerate(fleet):
            own = [*days[vehicles == place], 730]
            assert np.diff(own).max(initial=0) <= service.interval
            if service.task is Task.REPLACE and own[0] != waiting.get(vehicle.id):
                age = vehicle.renewed.get(code, vehicle.on_record) + own[0]
                assert age <= service.interval * (1.25 if vehicle.id in skips else 1)


def test_inspections_that_have_no_date_are_spread_over_the_first_interval():
    fleet = [Vehicle(str(at), on_record=2000) for at in range(10)]
    fleet.append(Vehicle("late", inspected={"axle": 130}, on_record=2000))
    calendar = calendar_of(policy("axle"), fleet, EVERY_DAY, 100, earliness=0)
    assert [(entry.vehicle, entry.days) for entry in calendar.overdue] == [("late", 30)]
    assert len(calendar.visits) == 11 == len({visit.day for visit in calendar.visits})


def test_an_inspected_part_fails_less_but_uses_as_many_spares():
    plan = policy("axle")
    fleet = staggered_fleet(plan, [str(at) for at in range(500)], [1] * 500, EVERY_DAY, MONDAY)
    (demand,) = spare_parts(calendar_of(plan, fleet, EVERY_DAY, 80), 0.5)
    # Delay-time model with the interval equal to the warning time: 1 / e of the 80 defects are missed.
    assert (demand.expected_failures, demand.corrective) == (pytest.approx(80 / math.e), 80)


def test_a_plan_with_no_scheduled_task_has_no_visits_but_failures_and_spares():
    plan = policy("lamp", "seat")
    fleet = [
        Vehicle("old", renewed={"seat": 600}),
        Vehicle("new", on_record=0, daily_use=2),
        Vehicle("unknown"),
    ]
    calendar = calendar_of(plan, fleet, EVERY_DAY, 60)
    assert (plan.packages, calendar.visits, calendar.shortfall) == ((), (), 0)
    hazards = [
        [4 * 30 / 300, (630**2 - 600**2) / 400**2],
        [4 * 60 / 300, 60**2 / 400**2],
        [4 * 30 / 300, 30 / (400 * math.gamma(1.5))],
    ]
    likely = likely_failures(calendar)
    assert likely.chances == pytest.approx(1 - np.exp(-np.array(hazards)))
    assert likely.by_vehicle == pytest.approx(1 - np.exp(-np.sum(hazards, axis=1)))
    assert spare_parts(calendar)[0].expected_failures == pytest.approx(4 * 4 * 60 / 300)


def test_a_planned_renewal_within_the_days_lowers_the_chance():
    calendar = calendar_of(policy("pads"), [Vehicle("a", renewed={"pads": 90})], EVERY_DAY)
    hazard = (100**3 - 90**3 + 20**3) / 250**3
    assert likely_failures(calendar).chances[0, 0] == pytest.approx(1 - math.exp(-hazard))


def test_a_worn_part_far_beyond_its_lifetime_is_not_called_safer_than_a_younger_one():
    fleet = [Vehicle(str(age), renewed={"seat": age}) for age in (1000, 40_000)]
    younger, older = likely_failures(calendar_of(policy("seat"), fleet, EVERY_DAY)).by_vehicle
    assert younger < older <= 1


@pytest.mark.parametrize(
    ("counts", "factors"), [([1, 1, 1, 13], [1 / 3, 1 / 3, 1 / 3, 3]), ([2, 4, 4, 6], [1] * 4)]
)
def test_a_vehicles_own_record_counts_only_where_vehicles_differ_beyond_chance(counts, factors):
    """A variance of 36 about the mean of 4 gives a gamma shape of 1/2, so factors (1/2 + n) / (1/2 + 4)."""
    fleet = [Vehicle(str(at), recent_failures={"lamp": count}) for at, count in enumerate(counts)]
    chances = likely_failures(calendar_of(policy("lamp"), fleet, EVERY_DAY)).chances[:, 0]
    assert chances == pytest.approx(1 - np.exp(-0.4 * np.array(factors)))
