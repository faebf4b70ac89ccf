"""The calendar of a policy plan, from the last renewals of single parts."""

from datetime import date

import pytest
import time_machine

from dashboard.analyses.framework.inputs import Inputs
from tests.dashboard.calendar.test_calendar_tab import Tab


def policy(*codes, renewals=()):
    """Made up. Pads and belts wear and are renewed every 100 days; lamps fail at random."""
    wearing = {"distribution": "weibull", "shape": "3", "scale": "250", "cost": "100", "failure_cost": "900"}
    parts = {
        "P": {"name": "Pads", **wearing, "per_vehicle": "1"},
        "B": {"name": "Belt", **wearing},
        "L": {
            "name": "Lamp",
            "distribution": "exponential",
            "mean": "300",
            "cost": "9",
            "failure_cost": "20",
        },
    }
    tables = {
        "components": [{"code": code, **parts[code]} for code in codes],
        "renewals": [dict(zip(("vehicle", "component", "renewed"), row, strict=True)) for row in renewals],
    }
    return Inputs(tables, {"objective": "policy", "step": "100", "base": "100"})


def test_renewals_alone_give_a_calendar_that_skips_a_new_part_and_names_what_may_fail():
    renewals = [
        ("7", "P", "2026-09-30"),
        ("7", "belt", "2026-12-28"),
        ("7", "B", "2026-01-01"),
        ("8", "P", "2026-12-01"),
        ("8", "B", "2026-12-01"),
        ("8", "Wiper", "2026-12-01"),
    ]
    tab = Tab(policy("P", "B", "L", renewals=renewals))
    assert tab.visits[0][:5] == ("2027-01-08", "Fri", "7", "A", "Pads. Skip, as lately renewed: Belt")
    assert tab.visits[1][2:5] == ("8", "A", "Pads and Belt")
    # Lamp: 1 - exp(-30 / 300). Pads of 34 days: 1 - exp((34³ - 64³) / 250³).
    assert tab.parts["likely-failures"].rows[0][::2] == ("8", "Lamp 10%, Pads 1%, Belt 1%")
    assert "Renewals of “Wiper” are left out" in tab.notes
    assert "likely-failures" not in Tab(policy("P")).parts


def test_a_plan_with_nothing_scheduled_says_so_and_still_counts_spares():
    tab = Tab(policy("L"), fleet_size="30", months="3", start="2027-01-01")
    assert "no visits to book" in tab.notes
    assert "calendar-ics" not in tab.parts
    assert tab.parts["parts-by-quarter"].rows == [("Lamp", 14)]  # Poisson with mean 9, at 95%
    assert "no visits to book" not in Tab(policy("P", "L")).notes


@pytest.mark.parametrize(
    ("until", "first", "says_old"), [("2026-12-01", "21 Dec 2026", False), ("2014-12-31", "5 Jan 2015", True)]
)
def test_old_records_start_the_calendar_where_they_end(until, first, says_old):
    with time_machine.travel(date(2026, 12, 17)):
        tab = Tab(policy("P", renewals=[("7", "P", until)]), start="", records_until=until)
    assert f"from {first}" in tab.notes
    assert ("A newer export" in tab.notes) == says_old


def test_a_limit_passed_only_by_assumption_is_not_stated_as_a_fact():
    inputs = policy("P")
    inputs = inputs.with_table("components", [{**inputs.tables["components"][0], "limit": "120"}])
    vehicles = [{"vehicle": "7", "records_from": "2025-01-01"}]
    assert "1 vehicle may already be past" in Tab(inputs, vehicles).notes
    dated = inputs.with_table("renewals", [{"vehicle": "7", "component": "P", "renewed": "2026-01-01"}])
    assert "1 vehicle is already past" in Tab(dated, vehicles).notes


@pytest.mark.parametrize(("today", "timing"), [("", "catching up"), ("100", "268 days overdue")])
def test_a_part_is_not_overdue_for_a_renewal_that_the_plan_only_now_starts(today, timing):
    inputs = policy("P", renewals=[("7", "P", "2026-01-01")])
    inputs = inputs.with_table("components", [{**inputs.tables["components"][0], "current_interval": today}])
    assert Tab(inputs).visits[0][-1] == timing
