"""Repaired calendars against brute force over every choice of days."""

from collections import Counter
from itertools import product

import numpy as np
import pytest

from core.depot import Vehicle, Workshop
from tests.core.depot.test_depot import MONDAY, calendar_of, plan_of, spread


def least_shortfall(dues, hours, capacity, days):
    """Each vehicle comes once, on a working day up to its due date."""
    choices = [[day for day in range(min(due + 1, days)) if day % 7 < 5] for due in dues]
    best = np.inf
    for chosen in product(*choices):
        best = min(best, (np.bincount(chosen, hours) - capacity).clip(min=0).sum())
    return best


def test_repair_reaches_the_least_shortfall_and_proves_it():
    plan, slots, repaired = plan_of(100, 200, 400), {"A": 2, "B": 3, "C": 5}, 0
    for seed in range(25):
        random = np.random.default_rng(seed)
        dues, turns = random.integers(0, 4, 8).tolist(), random.integers(0, 4, 8).tolist()
        fleet = [
            Vehicle(str(at), 100 - due, 100 * turn + 100 - due)
            for at, (due, turn) in enumerate(zip(dues, turns, strict=True))
        ]
        calendar = calendar_of(plan, fleet, Workshop(6, slots=slots), 5, repair_seconds=60)
        hours = [slots["ABAC"[turn]] for turn in turns]
        assert calendar.shortfall == pytest.approx(least_shortfall(dues, hours, 6, 5)), seed
        assert calendar.shortfall_is_proven
        assert sorted(visit.vehicle for visit in calendar.visits) == [each.id for each in fleet]
        assert all(visit.day <= visit.due for visit in calendar.visits)
        repaired += calendar.avoided_shortfall > 0
    assert repaired >= 3


def test_a_repair_over_several_rounds_keeps_every_interval():
    plan, workshop = plan_of(20, 40, 80), Workshop(8, slots={"A": 2, "B": 5, "C": 7})
    positions = np.random.default_rng(19).uniform(0, 80, 16)
    fleet = [Vehicle(str(at), position=position) for at, position in enumerate(positions)]
    plain = calendar_of(plan, fleet, workshop, 70, repair_seconds=0)
    repaired = calendar_of(plan, fleet, workshop, 70, repair_seconds=3)
    assert repaired.least_shortfall <= repaired.shortfall < plain.shortfall
    assert not plain.shortfall_is_proven
    assert repaired.avoided_shortfall == plain.shortfall - repaired.shortfall
    load = Counter()
    for visit in repaired.visits:
        load[visit.day] += workshop.slots[visit.package]
    assert sum(max(hours - 8, 0) for hours in load.values()) == repaired.shortfall
    assert all(day.weekday() < 5 for day in load)
    for vehicle, ages in zip(fleet, repaired.starting_ages, strict=True):
        for package, age in zip(plan.packages, ages, strict=True):
            own = [
                one for one in repaired.visits if one.vehicle == vehicle.id and one.package >= package.letter
            ]
            days = [-age, *((visit.day - MONDAY).days for visit in own), 70]
            assert np.diff(days).max() <= package.interval + 1e-6


def test_a_workshop_that_is_plainly_too_small_is_proven_so_without_a_search():
    plan, workshop = plan_of(28), Workshop(3)
    calendar = calendar_of(plan, spread(plan, 100, workshop), workshop, 364, repair_seconds=0)
    assert calendar.least_shortfall == calendar.shortfall == 52 * (25 - 15)


def test_visits_longer_than_a_day_do_not_breed_further_visits(monkeypatch):
    monkeypatch.setattr("core.depot.scheduling.rebook", lambda bookings, seconds: (bookings.days, 0.0))
    plan, workshop = plan_of(53, 106, 212), Workshop(6, slots={"A": 2, "B": 2, "C": 7})
    fleet = spread(plan, 40, workshop)
    plain, repaired = (calendar_of(plan, fleet, workshop, repair_seconds=seconds) for seconds in (0, 60))
    assert repaired.shortfall == plain.shortfall - repaired.avoided_shortfall < plain.shortfall
    assert len(repaired.visits) == pytest.approx(40 * 365 / 53, rel=0.1)
