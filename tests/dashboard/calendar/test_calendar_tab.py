from datetime import date

import pytest
import time_machine
from icalendar import Calendar

from core import InputError
from dashboard.analyses.framework.running import build_case, example_inputs, locating
from dashboard.analyses.maintenance import ANALYSIS
from dashboard.charts import figure
from dashboard.report import Chart, Note, Toolbar, flatten
from dashboard.tables import read_table, to_cells

TRAM = example_inputs("maintenance")  # a visit every 53 days, and the shortest limit is 70.96


class Tab:
    def __init__(self, inputs=TRAM, vehicles=(), **settings):
        inputs = inputs.with_table("vehicles", list(vehicles)).with_settings(
            **{"start": "2027-01-04", "country": "", **settings}
        )
        case = build_case(ANALYSIS, inputs)
        with locating(ANALYSIS, case):
            section = next(each for each in ANALYSIS.run(case).sections if each.key == "calendar")
            blocks = list(flatten(section.build()))
        items = [item for block in blocks if isinstance(block, Toolbar) for item in block.items]
        self.parts = {part.key: part for part in (*blocks, *items) if hasattr(part, "key")}
        self.notes = " ".join(f"{note.title} {note.text}" for note in blocks if isinstance(note, Note))

    def sheet(self, key):
        return next(sheet.rows for sheet in self.parts["calendar-xlsx"].content() if sheet.key == key)

    @property
    def visits(self):
        return self.sheet("visits")

    @property
    def events(self):
        return Calendar.from_ical(self.parts["calendar-ics"].content()).events


@pytest.mark.parametrize("example", [example.key for example in ANALYSIS.examples])
def test_every_example_opens_on_a_calendar_that_fits_and_says_what_it_assumes(example):
    tab = Tab(example_inputs("maintenance", example), start="")
    assert "Assumed" in tab.notes
    assert "shortfalls" not in tab.parts
    assert date.fromisoformat(tab.visits[0][0]).weekday() < 5
    assert all(figure(part)["data"] for part in tab.parts.values() if isinstance(part, Chart))


def test_a_polish_vehicle_list_with_an_overdue_tram():
    text = "Nr boczny;Ostatni przegląd;Ostatni pełny przegląd\n"
    text += "007;20.12.2026;20.12.2026\n008;01.10.2026;01.10.2026\n"
    tab = Tab(vehicles=to_cells(read_table(text.encode("cp1250"), "a.csv", ANALYSIS.table("vehicles"))))
    assert [(row[0], row[2]) for row in tab.visits[:2]] == [("2027-01-04", "008"), ("2027-02-11", "007")]
    assert tab.parts["overdue"].rows[0][:3] == ("008", 95 - 53, "2027-01-04")
    assert "Keep “008” off the road" in tab.notes


@pytest.mark.parametrize(("unit", "first"), [("km", "2027-01-14"), ("days", "2027-02-23")])
def test_daily_use_counts_unless_the_plan_is_in_days(unit, first):
    tab = Tab(vehicles=[{"vehicle": "a", "position": "3", "daily_use": "5"}], work_unit=unit)
    assert tab.visits[0][0] == first
    assert ("plays no part" in tab.notes) == (unit == "days")


def test_a_shortfall_says_when_and_by_how_much():
    due_on_tuesday = [{"vehicle": str(at), "position": "52"} for at in range(5)]
    tab = Tab(vehicles=due_on_tuesday, capacity="2", months="1")
    assert [row[:4] for row in tab.parts["shortfalls"].rows] == [("2027-01-04", 5, 10, 1)]
    assert "short by 1 visit in all" in tab.notes
    assert "that is proven" in tab.notes


def test_a_shortfall_that_is_not_proven_says_so(monkeypatch):
    monkeypatch.setattr("core.depot.scheduling.rebook", lambda bookings, seconds: (bookings.days, 0.0))
    tab = Tab(vehicles=[{"vehicle": str(at), "position": "52"} for at in range(5)], capacity="2", months="1")
    assert "it is not proven" in tab.notes


def test_hours_working_days_and_holidays():
    tab = Tab(package_slots={"A": "2", "C": "6"}, working_days=["tue", "sat"], closed_days=["2027-01-09"])
    assert {row[1] for row in tab.visits} == {"Tue", "Sat"}
    assert "2027-01-09" not in {row[0] for row in tab.visits}
    hours = sum({"A": 2, "B": 2, "C": 6, "D": 6}[row[3]] for row in tab.visits)
    assert sum(sum(mark.values) for mark in tab.parts["weekly-load"].marks[:4]) == hours


def test_an_adjustment_uses_no_planned_part():
    rows = {row[0][:2]: row for row in Tab().sheet("spare-parts") if row[1] == "2027 Q2"}
    assert rows["MD"][2] > 0 == rows["MD"][3]
    assert rows["SS"][2] == rows["SS"][3] > 0


def test_the_icalendar_file_holds_every_visit_and_keeps_text_as_text():
    name = "7,1;\r\nEND:VEVENT"
    tab = Tab(vehicles=[{"vehicle": name, "position": "0"}, {"vehicle": "Żuk", "position": "9"}])
    events = tab.events
    assert [event.start.isoformat() for event in events] == [row[0] for row in tab.visits]
    assert len({event["uid"] for event in events}) == len(events)
    assert events[0]["summary"] == "Żuk: service package A"
    assert events[1]["summary"].startswith("7,1;")


def test_a_large_fleet_gets_one_event_a_day():
    tab = Tab(fleet_size="400")
    events = tab.events
    assert len(events) == len({row[0] for row in tab.visits})
    assert sum(len(event["description"].splitlines()) for event in events) == len(tab.visits)


def test_a_calendar_without_visits_still_counts_the_failures():
    tab = Tab(TRAM, [{"vehicle": "a", "position": "0"}], months="1")
    assert "visits" not in tab.parts
    assert tab.sheet("spare-parts")[0][4] > 0


@pytest.mark.parametrize(
    ("second", "column"), [({"last_service": "2027-02-01"}, "last_service"), ({}, "last_service")]
)
def test_vehicle_faults_are_named_by_row(second, column):
    with pytest.raises(InputError) as caught:
        Tab(vehicles=[{"vehicle": "a", "position": "1"}, {"vehicle": "b", **second}])
    assert (caught.value.table, caught.value.row, caught.value.column) == ("vehicles", 2, column)


@pytest.mark.parametrize(
    "settings", [{"fleet_size": "10001"}, {"start": "2250-01-01"}, {"yearly_use": "1e9", "work_unit": "km"}]
)
def test_settings_past_a_limit_are_named(settings):
    with pytest.raises(InputError) as caught:
        Tab(**settings)
    assert caught.value.setting in settings


@pytest.mark.parametrize(
    ("place", "closed"),
    [
        ({"country": ""}, set()),
        ({"country": "poland"}, {"2026-12-25", "2027-01-06"}),
        ({"country": "DE"}, {"2026-12-25"}),
        ({"country": "DE", "region": "BY"}, {"2026-12-25", "2027-01-06"}),
    ],
)
def test_no_visit_falls_on_a_public_holiday(place, closed):
    tab = Tab(fleet_size="200", start="2026-12-14", months="1", **place)
    assert {"2026-12-25", "2027-01-06"} - {row[0] for row in tab.visits} == closed
    assert ("until a country is chosen" in tab.notes) == (not closed)


def test_an_unknown_country_is_named():
    with pytest.raises(InputError) as caught:
        Tab(country="Atlantis")
    assert caught.value.setting == "country"


def test_a_later_file_of_the_same_plan_moves_its_events_and_does_not_double_them():
    vehicles = [{"vehicle": str(at), "position": str(7 * at)} for at in range(6)]
    with time_machine.travel(date(2027, 1, 1)):
        first = {event["uid"]: event for event in Tab(vehicles=vehicles).events}
    with time_machine.travel(date(2027, 1, 2)):
        second = Tab(vehicles=vehicles, working_days=["tue", "wed"], months="6").events
    assert all(event["summary"] == first[event["uid"]]["summary"] for event in second)
    assert all(event["sequence"] > first[event["uid"]]["sequence"] for event in second)
    assert any(event.start != first[event["uid"]].start for event in second)


def test_two_fleets_share_no_event():
    def uids(**settings):
        return {event["uid"] for event in Tab(**settings).events}

    assert uids(fleet_size="400").isdisjoint(uids(fleet_size="410"))
    assert uids(fleet_size="3", calendar_name="North").isdisjoint(uids(fleet_size="3", calendar_name="South"))
