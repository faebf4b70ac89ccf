"""Expected values are counted by hand from the small logs written here."""

import math

import pytest
from hypothesis import HealthCheck as Check
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from core import InputError
from dashboard.analyses.fleet_data import ANALYSIS
from dashboard.report import Control, Toolbar, flatten
from dashboard.tables import Question

LOG = """Bus,Part,Date,Depot,Cost
1,Door,2024-01-01,North,10
1,door ,2024-01-11,North,20
1,Door,2024-01-11,North,5
,Door,2024-01-12,North,1
2,,2024-01-13,South,1
2,Door,soon,South,1
2,Door,2024-01-21,South,lots
3,Horn,2024-01-31,East,7
"""


def counts(entry):
    return entry["failures"], entry["censored"]


def test_every_row_is_accounted_for(result, case_of, shown):
    data = result(LOG)
    assert data["rows"] == {
        "total": 8,
        "used": 4,
        "merged": 1,
        "skipped": 3,
        "skipped_by_reason": {"The date cannot be read": 1, "No vehicle": 1, "No component": 1},
    }
    assert (*counts(data["named"]["Door"]), data["named"]["Door"]["cost"]) == (1, 2, 35)
    assert "row 7" in data["warnings"]
    assert "row 8" in data["warnings"]
    skipped = shown(case_of(LOG))["download", "skipped"].content()
    assert skipped.rows[0] == ["a.csv", 7, "The date cannot be read", "2", "Door", "soon", "South", "1"]
    assert (
        "a.csv, row 7 skipped: The date cannot be read"
        in ANALYSIS.run(case_of(LOG, list_skipped="yes")).assumptions
    )


@pytest.mark.parametrize(
    ("filters", "days_watched"),
    [
        ({}, 10 + 20 + 10),
        ({"only": {"Depot": ["north"]}}, 10 + 20),  # the log still runs to the 31st
        ({"without": {"Bus": ["2"]}}, 10 + 20),
        ({"unknown_vehicle": ["2"]}, 10 + 20),
        ({"until": "2024-01-15"}, 10 + 4),
        ({"until": "2030-01-01"}, 10 + 20 + 10),
        ({"observed_until": "2024-02-10"}, 10 + 30 + 20),
    ],
)
def test_filters_choose_rows_and_the_period_observed(result, filters, days_watched):
    mean = result(LOG, **filters)["named"]["Door"]["fits"]["exponential"]["mean"]
    assert mean == pytest.approx(-1 / math.log(1 - 1 / days_watched))


def test_filtering_everything_out_says_so_and_keeps_the_controls(result, case_of):
    with pytest.raises(InputError, match="Every row was skipped"):
        result(LOG, since="2025-01-01")
    toolbars = [
        b for b in flatten(ANALYSIS.setup(case_of(LOG, since="2025-01-01"))) if isinstance(b, Toolbar)
    ]
    controls = {
        item.setting: item.value for bar in toolbars for item in bar.items if isinstance(item, Control)
    }
    assert controls["vehicle"] == "Bus"
    assert "since" in controls


def test_files_with_different_headers_are_one_log_and_their_overlap_counts_once(result):
    first = "Bus,Part,Date\n1,Door,2024-01-01\n1,Door,2024-01-11"
    second = "Data;Pojazd;Element\n11.01.2024;1;Door\n25.01.2024;1;Door"
    data = result(first, second, first)
    assert counts(data["named"]["Door"]) == (2, 0)
    assert data["rows"]["skipped_by_reason"] == {"Already in an earlier file": 1}
    assert data["mean_cumulative"][-1] == {"time": 24, "mean": 3}


def test_files_in_different_units_are_refused(result):
    with pytest.raises(InputError, match="different units: km and miles"):
        result("Life [km]\n5\n7", "Life [miles]\n6\n9")


def test_an_ambiguous_date_is_asked_about(result):
    text = "Bus,Part,Date\n1,Door,01/02/2024\n1,Door,01/03/2024"
    with pytest.raises(Question):
        result(text)
    assert result(text, date_order="day-first")["mean_cumulative"][-1]["time"] == 29


def test_a_mistyped_year_is_pointed_out(result):
    rows = [f"{day % 3},Door,2024-01-{day:02}" for day in range(1, 29)]
    assert "far from" not in result("\n".join(["Bus,Part,Date", *rows]))["warnings"]
    assert "row 30" in result("\n".join(["Bus,Part,Date", *rows, "1,Door,2042-01-05"]))["warnings"]


def test_an_odometer_log_gives_exact_distances_and_a_falling_reading_is_pointed_out(result):
    text = (
        "Bus,Part,Date,Odometer [km]\n1,Door,2024-01-01,1000\n1,Door,2024-02-01,4000\n1,Horn,2024-03-01,4500"
    )
    data = result(text, clock="odometer")
    assert (data["unit"], data["named"]["Door"]["fits"]["exponential"]["mean"]) == ("km", 3500)
    assert "row 5" in result(text + "\n1,Horn,2024-04-01,450", odometer="Odometer")["warnings"]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("Hours,Status\n5,failed\n-2,failed", "negative"),
        ("Hours,Status\n5,failed\n0,failed", "time zero"),
        ("Hours,Status\n5,failed\nlong,failed\n7,failed\n8,failed", "must be a number"),
        ("Hours,Count\n5,1\n6,1.5", "number of units"),
        ("Bus,Age\n1,5\n1,0", "time zero"),
    ],
)
def test_an_impossible_lifetime_is_named_by_file_row_and_column(result, text, problem):
    with pytest.raises(InputError, match=problem) as caught:
        result(text)
    assert (caught.value.file, caught.value.row) == ("a.csv", 3)
    assert caught.value.header in text


def test_a_lifetime_column_of_text_is_blamed_and_not_reported_missing(result):
    with pytest.raises(InputError, match="must be a number"):
        result("Part,Lifetime\na,long\na,short")


def test_components_without_a_fit_are_held_back_with_the_reason_and_the_others_go_on(result):
    rows = ["idle,5,censored", "same,5,failed", "same,5,failed", "last,2,censored", "last,9,failed"]
    rows += [f"fine,{hours},failed" for hours in (80, 90, 95, 100, 105, 120)]
    named = result("\n".join(["Component,Hours,Status", *rows]))["named"]
    assert named["idle"]["fits"] == {}
    assert "same age" in named["same"]["held_back"]
    assert "longest" in named["last"]["held_back"]
    assert (named["fine"]["held_back"], len(named["fine"]["fits"])) == (None, 5)


def test_state_durations_follow_the_clock_change_and_midnight(result):
    zoned = "Bus,State,Start\n1,run,2024-03-31T00:00+01:00\n1,wait,2024-03-31T04:00+02:00"
    assert result(zoned)["named"]["run"]["mean_hours"] == 3
    split = "Pojazd;Stan;Data;Od;Do\n1;Jazda;2024-01-01;05:00;13:00\n1;Postój;2024-01-01;14:00;05:00"
    data = result(split)
    assert ([state["mean_hours"] for state in data["states"]], data["gaps"]) == ([15, 8], 1)
    assert result("Bus,State,Start [min]\n1,a,0\n1,b,90")["named"]["a"]["mean_hours"] == 1.5


@pytest.mark.parametrize(
    ("first", "second"), [("45352.25", "45352.5"), ("1709272800", "1709294400"), ("4", "10")]
)
def test_bare_numbers_as_starts_are_read_by_their_size_and_that_is_said(result, first, second):
    data = result(f"Bus,State,Start\n1,run,{first}\n1,wait,{second}")
    assert data["named"]["run"]["mean_hours"] == 6
    assert "are read as" in data["warnings"]


@pytest.mark.parametrize(("header", "total"), [("Downtime", 4), ("Downtime [min]", 240)])
def test_downtime_may_carry_its_unit_in_each_cell(result, header, total):
    rows = [f"1,a,2024-01-0{day},{text}" for day, text in enumerate(["1:30", "30 min", "2 h", "5 km"], 1)]
    data = result("\n".join([f"Bus,Part,Date,{header}", *rows]))
    assert data["named"]["a"]["downtime"] == pytest.approx(total)
    assert "row 5" in data["warnings"]


@pytest.mark.parametrize(
    "text",
    [
        "Hours\n5",
        "Hours,Status\n5,censored",
        "Hours,Status\n1e-90,failed\n3,failed\n4,failed\n5,failed\n1e90,failed\n1e99,censored",
        "Hours,Count\n1,1000000000\n2,3\n7,1",
        "Bus,Part,Date\n1,Door,2024-01-01",
        f"Bus,Part,Date\n1,{'long ' * 80},2024-01-01\n1,{'long ' * 80},2024-01-02",
        "Bus,Date,Event,Cost\n1,2024-01-01,planned,0\n1,2024-01-09,planned,0",
        "Bus,Odometer\n1,5\n1,5",
        "Bus,State,Start\n1,run,2024-01-01 10:00",
        "Bus,State,Start\n1,run,2024-01-01 10:00\n1,wait,2024-01-01 10:00\n1,run,2024-01-01 10:00",
    ],
)
def test_the_smallest_and_strangest_files_can_be_shown(case_of, shown, text):
    assert "rows" in shown(case_of(text))


NUMBERS = st.sampled_from(["", "0", "1", "2", "7", "30", "2.5", "1e12", "x"])
NAMES = st.sampled_from(["", "a", "b", "0"])
DATES = st.sampled_from(["", "2024-01-01", "2024-01-02 10:30", "2024-03-09", "2025-07-30", "x"])
EVENTS = st.sampled_from(["failure", "failure", "planned", "end", ""])
TABLES = {
    "Bus,Part,Date,Event,Cost": (NAMES, NAMES, DATES, EVENTS, NUMBERS),
    "Bus,Part,Age,Event": (NAMES, NAMES, NUMBERS, EVENTS),
    "Bus,Part,Odometer,Event": (NAMES, NAMES, NUMBERS, EVENTS),
    "Lifetime,Status,Count": (NUMBERS, EVENTS, st.sampled_from(["0", "1", "3"])),
    "Bus,State,Start,End,Cost": (NAMES, NAMES, DATES, DATES, NUMBERS),
}


@pytest.mark.parametrize("header", TABLES)
@settings(max_examples=8, phases=[Phase.generate], suppress_health_check=[Check.function_scoped_fixture])
@given(data=st.data())
def test_any_records_give_a_full_account_or_our_own_error(case_of, shown, result, header, data):
    rows = data.draw(
        st.lists(st.tuples(*TABLES[header]).filter(all) | st.tuples(*TABLES[header]).filter(any), max_size=8)
    )
    text = "\n".join([header, *map(",".join, rows)])
    assert ANALYSIS.setup(case_of(text))
    try:
        total = result(text)["rows"]["total"]
    except InputError:
        return
    assert total == len(rows)
    assert shown(case_of(text))
