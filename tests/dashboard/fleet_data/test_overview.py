"""Logs small enough to add up by hand, and each sentence of the overview on both of its sides."""

import json
from datetime import date, timedelta
from random import Random

import pytest

from core import InputError
from dashboard.analyses.fleet_data import ANALYSIS
from dashboard.analyses.fleet_data import demonstration_depot as depot
from dashboard.analyses.framework.running import build_case, example_inputs
from dashboard.cli import main
from dashboard.report import Action, Note, ResultTable, Toolbar, flatten
from tests.conftest import ROOT

OVERVIEW = next(command for command in ANALYSIS.commands if command.name == "overview").run


def log(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def days(years=3, every=1):
    return [date(2021, 1, 1) + timedelta(day) for day in range(0, 365 * years, every)]


def steady(cost=lambda index: 100, years=3, every=1):
    """Ten buses in turn. Three orders in four are for brakes."""
    parts = ("Brakes", "Brakes", "Brakes", "Doors")
    rows = [(day, f"B{i % 10}", parts[i // 10 % 4], cost(i)) for i, day in enumerate(days(years, every))]
    return log("Date,Bus,Component,Cost [EUR]", rows)


def monthly(counts):
    rows = [
        (date(2021 + month // 12, month % 12 + 1, 1 + 27 * i // (count - 1)), f"B{i % 10}")
        for month, count in enumerate(counts)
        for i in range(count)
    ]
    return log("Date,Bus", rows)


@pytest.fixture
def overview(case_of):
    return lambda *files, **settings: OVERVIEW(case_of(*files, **settings))


def tab(report, key):
    return list(flatten(next(section for section in report.sections if section.key == key).build()))


def table(report, section, key):
    return next(
        block for block in tab(report, section) if isinstance(block, ResultTable) and block.key == key
    )


def buttons(report):
    toolbars = (block for block in report.main() if isinstance(block, Toolbar))
    return {item.key: item.primary for bar in toolbars for item in bar.items if isinstance(item, Action)}


def notes(report):
    return " ".join(block.text for block in report.main() if isinstance(block, Note))


def test_the_totals_and_rates_of_a_log_added_up_by_hand(overview):
    rows = [
        ("2023-01-01", "A", "Brakes", "Repair", "Closed", 100, 24),
        ("2023-03-01", "B", "Brakes", "Repair", "Closed", 300, 48),
        ("2023-05-01", "A", "Doors", "Repair", "Closed", 50, ""),
        ("2023-07-01", "B", "Doors", "Accident", "Closed", 550, 100),
        ("2023-09-01", "A", "Doors", "Repair", "Cancelled", 9999, 9999),
        ("2023-12-31", "B", "Brakes", "Planned", "Closed", 200, 3.2),
    ]
    report = overview(log("Date,Bus,Component,Work type,Status,Cost [EUR],Downtime [h]", rows))
    data = json.loads(json.dumps(report.data(), allow_nan=False))
    assert [data[key] for key in ("orders", "repairs", "failures", "planned", "vehicles")] == [6, 4, 3, 1, 2]
    assert (data["cost"], data["total_cost"], data["planned_share"]) == (1000, 1200, 0.2)
    assert [(one["group"], one["cost"], one["planned_cost"]) for one in data["groups"]] == [
        ("Brakes", 400, 200),
        ("Doors", 50, 0),
    ]
    rates = [data["rates"][key] for key in ("failures_a_year", "cost_a_year", "availability")]
    assert rates == pytest.approx([1.5, 600, 1 - 175.2 / (2 * 8760)], rel=1e-3)
    assert report.answer == (
        "Accidents account for 55% of the repair cost. "
        "“Brakes” takes 40% of the 1,000 EUR spent on repairs in 2023."
    )
    assert [row[2] for row in table(report, "groups", "groups").rows] == [0.4, 0.05, 0.55]


def test_a_steady_fleet_gets_a_budget_and_no_warning(overview):
    report = overview(steady())
    assert report.answer.startswith(
        "“Brakes” takes 75% of the 110,000 EUR spent on repairs from 2021 to 2023."
    )
    # 36,500 times exp(±1.714 × 0.124), by the formula that the core's tests check.
    assert report.answer.endswith("Budget 29,000 to 45,000 EUR for repairs in the next 12 months.")
    assert not report.warnings
    ahead = overview(steady(), months="6").data()["outlook"]
    assert (ahead["repairs"]["expected"], ahead["cost"]["expected"]) == (182.5, 18250)
    assert ahead["downtime_hours"] is None
    assert "held in 2 of 2" in table(report, "outlook", "back-test").caption
    assert "No vehicle has so many more" in tab(report, "vehicles")[0].caption


@pytest.mark.parametrize(
    ("factor", "told", "cell"), [(1.3, "rose by about 3", "Up"), (0.7, "fell by", "Down")]
)
def test_a_trend_leads_and_only_a_rise_is_warned_of(overview, factor, told, cell):
    report = overview(monthly([round(60 * factor ** (month / 12)) for month in range(36)]))
    assert report.answer.startswith(f"Repairs per vehicle {told}")
    assert table(report, "outlook", "outlook").rows[0][4].startswith(cell)
    assert ("assumes that this stops" in " ".join(report.warnings)) == (factor > 1)
    assert "Expect" not in report.answer or factor < 1


@pytest.mark.parametrize(
    ("records", "doubt"),
    [
        (steady(lambda index: 50_000 if index % 365 == 100 else 100), "largest 1% of the repairs carry 58%"),
        (steady(every=40), "only 9 repairs"),
        (monthly([40] * 13 + [5] + [40] * 10), "far less than usual for February 2022"),
        (monthly([30] * 6), "rests on 6 months"),
        (monthly([20] * 12 + [60] * 12 + [20] * 12), "missed in 2 of 2"),
    ],
    ids=["heavy tail", "few events", "thin month", "short", "missed"],
)
def test_an_outlook_in_doubt_is_warned_of_and_kept_out_of_the_answer(overview, records, doubt):
    report = overview(records)
    assert doubt in report.warnings[0]
    assert "next 12 months" not in report.answer


def test_the_back_test_says_on_which_side_it_missed(overview):
    report = overview(monthly([20] * 12 + [60] * 12 + [20] * 12))
    assert [row[-1] for row in table(report, "outlook", "back-test").rows] == ["Below it", "Above it"]


def test_a_last_month_in_part_and_a_straggler_do_not_lower_the_outlook(overview):
    partial = steady() + "".join(f"\n2024-01-0{day},B1,Doors,100" for day in range(1, 9))
    assert overview(partial).data()["outlook"]["repairs"]["expected"] == 365
    report = overview(steady() + "\n2025-03-01,B1,Doors,100")
    assert report.data()["outlook"]["repairs"]["expected"] == 365
    assert "all but stops after December 2023" in " ".join(report.warnings)


def test_a_vehicle_is_judged_against_its_own_type(overview):
    """Two trams fail five times as often as eight buses."""
    turns = [*(f"B{index}" for index in range(8)), *["T1", "T2"] * 5]
    records = log("Date,Vehicle", [(day, turns[i % 18]) for i, day in enumerate(days(2))])
    types = log("Vehicle,Type,In service", [(name, name[0], "2015-01-01") for name in turns[:10]])
    assert overview(records).answer.startswith(("Vehicles T1 and T2 had 20", "Vehicles T2 and T1 had 20"))
    assert not any(one["stands_out"] for one in overview(records, types).data()["worst_vehicles"])


def test_a_vehicle_that_runs_further_may_fail_more(overview):
    turns, pace = ["A", "B", "C", "D", "D", "D"], {"D": 300}
    rows = [(day, turns[i % 6], 5000 + i * pace.get(turns[i % 6], 100)) for i, day in enumerate(days(1))]
    assert overview(log("Date,Bus", [row[:2] for row in rows])).answer.startswith("Vehicle D had")
    data = overview(log("Date,Bus,Odometer [km]", rows)).data()
    assert not any(one["stands_out"] for one in data["worst_vehicles"])
    assert data["rates"]["failures_per_1000"] == pytest.approx(1000 / 600, rel=0.01)


def test_a_log_of_delays_has_incidents_and_invites_no_plan(overview):
    rows = [(day, f"B{i % 10}", "Mechanical" if i % 3 else "Held by", 30) for i, day in enumerate(days(1))]
    report = overview(log("Date,Vehicle,Incident,Min Delay", rows))
    assert report.answer.startswith("“Mechanical” causes 67% of the 182 hours of delay in 2021.")
    assert "to-maintenance" not in buttons(report)
    assert "availability" not in [figure.key for figure in report.figures]


def test_a_log_without_components_or_without_repairs_invites_no_plan(overview):
    random = Random(1)
    rows = [(day, f"B{random.randrange(10)}") for day in days(2)]
    report = overview(log("Date,Bus", rows))
    assert (list(buttons(report)), "names no components" in notes(report)) == (
        ["to-contract", "to-risk"],
        True,
    )
    planned = overview(log("Date,Bus,Component,Work type", [(*row, "Oil", "Planned") for row in rows]))
    assert (planned.answer.startswith("The log holds no repairs"), buttons(planned)) == (True, {})


def test_a_plan_is_urged_only_where_something_wears(overview):
    random = Random(2)
    by_chance = [(day, f"B{random.randrange(10)}", random.choice(["Horn", "Seat"])) for day in days(2, 2)]
    report = overview(log("Date,Bus,Component", by_chance))
    assert (notes(report).startswith("No wear shows"), buttons(report)["to-maintenance"]) == (True, False)
    worn = [(day, f"B{i % 10}", "Belt") for i, day in enumerate(days(2, 9))]
    report = overview(log("Date,Bus,Component", by_chance + worn))
    assert (notes(report).startswith("“Belt” wears out"), buttons(report)["to-maintenance"]) == (True, True)
    assert overview(log("Date,Bus,Component", worn)).answer.startswith("Belt wears out")


def test_free_text_is_grouped_and_nothing_is_claimed_of_the_rare_groups(overview, case_of):
    records = (ROOT / "tests" / "cases" / "free-text.csv").read_bytes()
    report = overview(records)
    counts = {one["group"]: one["repairs"] for one in report.data()["groups"]}
    assert (counts["Batteries and charging"], counts["Doors"], counts["Brakes"], len(counts)) == (
        14,
        2,
        2,
        11,
    )
    assert [name for name in counts if name in report.answer + notes(report)] == ["Batteries and charging"]
    lifetimes = next(command for command in ANALYSIS.commands if command.name == "lifetimes").run
    assert "would not prevent" not in lifetimes(case_of(records)).answer


def example(**settings):
    return OVERVIEW(build_case(ANALYSIS, example_inputs("fleet-data", "depot").with_settings(**settings)))


def test_the_demonstration_gives_back_its_truth():
    report = example()
    data = report.data()
    assert {one["group"] for one in data["groups"]} == {part.group for part in depot.PARTS} - {""}
    worst = {one["vehicle"] for one in data["worst_vehicles"] if one["stands_out"]}
    assert worst == set(depot.FAULTY_TRAMS)
    assert f"Most were in “{depot.FAULTY_GROUP}”" in notes(report)
    assert "“Pantograph” wears out" in notes(report)
    assert buttons(report) == {"to-maintenance": True, "to-contract": False, "to-risk": False}
    assert {one["cause"] for one in data["causes"]} >= {"accident", "vandalism", "inspection", "planned"}


def test_the_depots_add_up_to_the_fleet():
    whole, north, south = (example(segment=name) for name in ("", "depot=North", "depot=South"))
    assert north.answer.startswith("Depot North: ")
    for key in ("orders", "repairs", "vehicles", "total_cost"):
        assert north.data()[key] + south.data()[key] == whole.data()[key]
    with pytest.raises(InputError, match="No order belongs"):
        example(segment="depot=East")


def test_the_rules_change_the_groups_and_a_word_that_matches_nothing_is_named():
    report = example(
        group_name={"Doors": "Entry"},
        group_merge={"Lights": "Passenger information"},
        group_split={"Brakes": "pad, zzz"},
        new_group=["usb"],
    )
    names = {one["group"] for one in report.data()["groups"]}
    assert names >= {"Entry", "Brakes", "Brakes: pad", "Usb"}
    assert not names & {"Doors", "Lights"}
    assert [block.text for block in tab(report, "groups") if isinstance(block, Note)] == [
        "No order has these words of your rules: “zzz”."
    ]


def test_the_command_writes_the_group_of_each_line(tmp_path, capsys):
    source, rows = ROOT / "tests" / "cases" / "free-text.csv", tmp_path / "rows.csv"
    assert main(["overview", str(source), "--json", "--rows", str(rows), "--group-name", "Doors=Entry"]) == 0
    assert json.loads(capsys.readouterr().out)["orders"] == 26
    lines = rows.read_text(encoding="utf-8-sig").splitlines()
    assert lines[:4] == ["row,group,action", "2,Entry,", "3,Entry,", "4,Brakes,replace"]


def test_life_data_are_sent_to_their_own_command(overview):
    with pytest.raises(InputError, match="fleetrisk lifetimes"):
        overview("Lifetime [km],Status\n100,Failed\n200,Still working\n300,Failed")


def test_a_state_log_leads_with_its_availability_once_that_is_known(case_of):
    rows = ["run,0", "repair,9", "run,10", "repair,19", "run,20"]
    records = "\n".join(["Bus,State,Start [h]", *(f"1,{row}" for row in rows)])
    assert ANALYSIS.run(case_of(records)).answer.startswith("Vehicles spend 90.0% of their time in “run”")
    assert ANALYSIS.run(case_of(records, available=["run"])).answer == (
        "Vehicles are available 90.0% of the time. The largest loss is “repair”: 10.0% of all time, "
        "1 hour at a stretch."
    )
