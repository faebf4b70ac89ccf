"""Calendars are replayed day by day; spare parts are checked by closed forms and by simulation."""

from collections import Counter, defaultdict
from datetime import date, timedelta
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from core import InputError
from core.depot import Vehicle, Workshop, schedule, spare_parts, staggered_fleet
from core.lifetimes.distributions import Lifetime
from core.maintenance import Component, PlanOptions, plan_maintenance

MONDAY = date(2027, 1, 4)
RANDOM = Lifetime.from_moments("exponential", 200)


@cache
def plan_of(*limits, lifetime=RANDOM):
    components = [Component(f"c{at}", lifetime, 0.5, 100, limit=limit) for at, limit in enumerate(limits)]
    return plan_maintenance(components, PlanOptions("cost"))


def calendar_of(plan, vehicles, workshop, days=365, **options):
    return schedule(plan, vehicles, workshop, MONDAY, MONDAY + timedelta(days), **options)


def spread(plan, size, workshop):
    return staggered_fleet(plan, [str(at) for at in range(size)], [1.0] * size, workshop, MONDAY)


@st.composite
def depots(draw):
    plan = plan_of(*draw(st.sampled_from([(3, 7), (20,), (11, 21, 65), (30, 70, 130, 500), (70, 53, 330)])))
    amounts = st.floats(0, 1.5 * plan.base_interval) | st.floats(0, 1.3 * plan.cycle_length)
    histories = st.tuples(amounts, amounts) | st.tuples(st.none(), amounts) | st.tuples(amounts, st.none())
    rows = draw(st.lists(st.tuples(histories, st.sampled_from([1, 0.3, 1.7, 2.9])), min_size=1, max_size=25))
    start = MONDAY + timedelta(draw(st.integers(0, 6)))
    workshop = Workshop(
        draw(st.sampled_from([0.5, 1, 2, 3.5, 30])),
        draw(st.sets(st.integers(0, 6), min_size=1)),
        [start + timedelta(day) for day in draw(st.sets(st.integers(0, 40)))],
        draw(st.dictionaries(st.sampled_from("ABCD"), st.sampled_from([0.5, 1, 2, 4]))),
    )
    vehicles = [Vehicle(str(at), *history, use) for at, (history, use) in enumerate(rows)]
    return plan, vehicles, workshop, start, start + timedelta(120), draw(st.sampled_from([0, 0.2, 0.5, 1]))


@given(depots())
def test_no_calendar_breaks_a_limit_or_the_capacity_without_saying_so(depot):
    plan, vehicles, workshop, start, end, _ = depot
    calendar = schedule(*depot, repair_seconds=0.03)
    overdue = {entry.vehicle: entry for entry in calendar.overdue}
    for vehicle, ages in zip(vehicles, calendar.starting_ages, strict=True):
        visits = [visit for visit in calendar.visits if visit.vehicle == vehicle.id]
        assert len({visit.day for visit in visits}) == len(visits)
        late = overdue.get(vehicle.id)
        assert not late or late.visit == (visits[0].day if visits else None)
        for package, age in zip(plan.packages, ages, strict=True):
            today = start
            for turn, (day, letter) in enumerate([*((v.day, v.package) for v in visits), (end, "")]):
                age += (day - today).days * vehicle.daily_use
                if not (late and turn == 0):
                    assert age <= package.interval + 1e-6
                elif not late.past_limit:
                    assert all(age <= service.limit + 1e-6 for service in package.services)
                today, age = day, 0 if letter >= package.letter else age

    load = Counter()
    for visit in calendar.visits:
        load[visit.day] += workshop.slots.get(visit.package, 1)
    excess = {
        day: slots - workshop.capacity * (day.weekday() in workshop.weekdays and day not in workshop.closed)
        for day, slots in load.items()
    }
    assert {day for week in calendar.weeks for day in week.overbooked} == {d for d in excess if excess[d] > 0}
    assert calendar.shortfall == pytest.approx(sum(slots for slots in excess.values() if slots > 0))
    assert sum(week.load for week in calendar.weeks) == pytest.approx(sum(load.values()))


@given(st.lists(st.integers(0, 11), min_size=1, max_size=25), st.integers(1, 3))
def test_a_day_is_overbooked_only_as_much_as_it_must_be(dues, capacity):
    """Hall's condition: the least shortfall is the most by which the visits due outrun the capacity."""
    vehicles = [Vehicle(str(at), 400 - due) for at, due in enumerate(dues)]
    calendar = calendar_of(plan_of(400), vehicles, Workshop(capacity), 14)
    outrun = [
        sum(due <= day for due in dues) - capacity * np.busday_count(MONDAY, MONDAY + timedelta(day + 1))
        for day in range(12)
    ]
    assert calendar.shortfall == max(0, *outrun)


def test_a_lone_vehicle_follows_the_cycle_to_the_day():
    calendar = calendar_of(plan_of(14, 28, 56), [Vehicle("a", position=0)], Workshop(1), 120)
    assert [(visit.day - MONDAY).days for visit in calendar.visits] == list(range(14, 120, 14))
    assert "".join(visit.package for visit in calendar.visits) == "ABACABAC"


@pytest.mark.parametrize(
    ("vehicle", "days", "package"),
    [
        (Vehicle("a", position=24), 4, "B"),
        (Vehicle("a", since_service=3, position=45), 11, "C"),
        (Vehicle("a", since_service=4), 10, "C"),  # its longer packages are of unknown age
        (Vehicle("a", position=2, daily_use=4), 3, "A"),
        (Vehicle("a", position=2), 11, "A"),  # due on a Saturday
        (Vehicle("a", since_service=40, position=40), 0, "B"),  # it has missed two visits
    ],
)
def test_the_first_visit(vehicle, days, package):
    first = calendar_of(plan_of(14, 28, 56), [vehicle], Workshop(1)).visits[0]
    assert ((first.day - MONDAY).days, first.package) == (days, package)


def test_overdue_vehicles_come_first_and_the_worst_leads():
    plan = plan_of(70, 53 * 2)
    vehicles = [Vehicle(name, since, since) for name, since in (("soon", 49), ("late", 55), ("worst", 90))]
    calendar = calendar_of(plan, vehicles, Workshop(1))
    assert [visit.vehicle for visit in calendar.visits[:3]] == ["worst", "late", "soon"]
    assert [(entry.vehicle, entry.days, entry.past_limit) for entry in calendar.overdue] == [
        ("worst", 37, True),
        ("late", 2, False),
    ]
    assert calendar.shortfall == 0


@pytest.mark.parametrize("size", [7, 40, 600])
@pytest.mark.parametrize("bunched", [False, True])
def test_the_load_is_level_and_few_visits_are_wasted(size, bunched):
    plan, workshop = plan_of(53, 159, 636), Workshop(size)
    vehicles = (
        [Vehicle(str(at), position=0) for at in range(size)] if bunched else spread(plan, size, workshop)
    )
    loads = np.array([week.load for week in calendar_of(plan, vehicles, workshop, 728).weeks])[26:]
    steady = size * 7 / 53
    assert loads.mean() == pytest.approx(steady, rel=0.06)
    assert np.abs(loads - steady).max() <= 1.5 + 0.1 * steady


def test_mixed_packages_and_mileages_fit_a_workshop_with_a_little_room():
    plan, random = plan_of(53, 159, 636), np.random.default_rng(1)
    uses = random.uniform(0.6, 1.4, 200)
    slots = {"A": 2, "B": 5, "C": 12}
    steady = uses.sum() * (8 * 2 + 3 * 5 + 12) / 636 * 7 / 5
    workshop = Workshop(1.25 * steady, slots=slots)
    vehicles = staggered_fleet(plan, [str(at) for at in range(200)], uses, workshop, MONDAY)
    assert calendar_of(plan, vehicles, workshop, 728).shortfall == 0


def test_too_small_a_workshop_is_short_by_the_difference():
    plan, workshop = plan_of(28), Workshop(3)
    calendar = calendar_of(plan, spread(plan, 100, workshop), workshop, 364)
    assert {(week.load, week.capacity, week.shortfall) for week in calendar.weeks} == {(25, 15, 10)}


def test_random_failures_need_a_poisson_stock():
    plan, workshop = plan_of(30, 90), Workshop(5)
    calendar = calendar_of(plan, spread(plan, 50, workshop), workshop, 200)
    demands = [demand for demand in spare_parts(calendar, 0.9) if demand.component == "c1"]
    assert [demand.start for demand in demands] == [MONDAY, date(2027, 4, 1), date(2027, 7, 1)]
    means = 50 * np.array([87, 91, 22]) / 200
    assert [demand.expected_failures for demand in demands] == pytest.approx(means, rel=1e-3)
    assert [demand.corrective for demand in demands] == stats.poisson.ppf(0.9, means).tolist()
    by_quarter = Counter((visit.day.month - 1) // 3 for visit in calendar.visits if visit.package == "B")
    assert [demand.planned for demand in demands] == [by_quarter[quarter] for quarter in range(3)]


@pytest.mark.parametrize("shape", [0.6, 3])
def test_spare_parts_agree_with_a_simulation_of_the_calendar(shape):
    plan, workshop, runs = plan_of(60, lifetime=Lifetime("weibull", shape, 50)), Workshop(5), 4000
    calendar = calendar_of(plan, spread(plan, 30, workshop), workshop, 178)
    random = np.random.default_rng(7)
    renewals = defaultdict(list)
    for visit in calendar.visits:
        renewals[visit.vehicle].append((visit.day - MONDAY).days)
    failures = np.zeros(runs)  # in the second quarter: days 87 to 177
    for vehicle in calendar.vehicles:
        days = [-vehicle.since_service, *renewals[vehicle.id], 178]
        for first, last in pairwise(days):
            times = first + np.cumsum(50 * random.weibull(shape, (runs, 16)), axis=1)
            failures += ((times >= 87) & (times < last)).sum(axis=1)
    demand = spare_parts(calendar, 0.95)[1]
    assert demand.expected_failures == pytest.approx(failures.mean(), rel=0.01)
    assert 0.94 <= (failures <= demand.corrective).mean() <= (0.97 if shape < 1 else 1)


@pytest.mark.parametrize(
    ("second", "column"),
    [
        (Vehicle("a", 1), "vehicle"),
        (Vehicle("b"), "last_service"),
        (Vehicle("b", position=-1), "position"),
        (Vehicle("b", 1, daily_use=0), "daily_use"),
        (Vehicle("b", 1, daily_use=31), "daily_use"),
    ],
)
def test_bad_vehicles_are_placed(second, column):
    with pytest.raises(InputError) as caught:
        calendar_of(plan_of(30), [Vehicle("a", 1), second], Workshop(1))
    assert (caught.value.table, caught.value.item, caught.value.column) == ("vehicles", 1, column)


def test_too_many_visits_are_refused():
    with pytest.raises(InputError, match="400,000"):
        calendar_of(plan_of(1), [Vehicle(str(at), 0) for at in range(2000)], Workshop(1))
