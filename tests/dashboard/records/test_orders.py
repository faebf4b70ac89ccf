"""Expected values are counted by hand from the small made-up logs written here."""

import numpy as np
import pytest

from core import InputError
from dashboard.records.causes import word_meaning
from dashboard.records.gaps import read_gaps

LINES = """Order,Bus,Date,Part,Labour [PLN],Parts [PLN],Downtime [h]
A1,1,2024-01-01,Brakes,100,400,6
A1,1,2024-01-03,Brakes,,50,6
A1,1,2024-01-03,,30,,6
A2,1,2024-02-01,Door,10,20,2
A2,1,2024-02-01,Horn,5,100,1
A2,2,2024-02-01,Door,1,1,1
,2,2024-03-01,Door,2,2,1
,2,2024-03-05,Door,3,3,1
A1,1,2025-01-01,Brakes,7,7,1
"""


def rows(frame, *columns):
    return list(frame[list(columns)].itertuples(index=False, name=None))


def asked(fleet):
    return {(doubt.setting, doubt.key): doubt.proposed for doubt in fleet.ledger.doubts}


def test_lines_of_one_order_are_one_order_and_their_costs_add_up(fleet_of):
    fleet = fleet_of(LINES)
    assert rows(fleet.orders, "vehicle", "group", "cost", "downtime_hours") == [
        ("1", "Brakes", 580, 6),
        ("1", "Horn", 135, 3),
        ("2", "Door", 2, 1),
        ("2", "Door", 4, 1),
        ("2", "Door", 6, 1),
        ("1", "Brakes", 14, 1),
    ]
    assert (fleet.currency, str(fleet.orders["day"][0].date())) == ("PLN", "2024-01-01")


def test_an_order_that_mends_two_parts_is_a_job_on_each(fleet_of):
    fleet = fleet_of(LINES)
    second = fleet.jobs[fleet.jobs["order"] == fleet.orders["order"][1]]
    assert rows(second, "group", "cost") == [("Door", 30), ("Horn", 105)]
    assert read_gaps(fleet).recorded == {"Brakes": 2, "Door": 4, "Horn": 1}


def test_a_cost_repeated_on_every_line_counts_once_unless_told_otherwise(fleet_of):
    log = "WO,Bus,Date,Cost\n" + "".join(f"W{n},1,2024-01-{n + 12},{n}\n" * 2 for n in range(1, 13))
    once = fleet_of(log)
    assert (once.orders["cost"].sum(), asked(once)["line_costs", ""]) == (78, "once")
    assert fleet_of(log, line_costs="add").orders["cost"].sum() == 156


def test_a_total_is_not_added_to_its_parts_and_the_user_can_add_a_column(fleet_of):
    log = "Bus,Date,Labour cost,Parts cost,Total cost,Towing\n1,2024-01-01,10,20,35,100"
    assert fleet_of(log).orders["cost"][0] == 35
    assert fleet_of(log, added_costs=("towing",)).orders["cost"][0] == 135


@pytest.mark.parametrize(
    "log",
    [
        "Bus,Date,Cost\n1,2024-01-01,10 zł\n1,2024-01-02,€7\n1,2024-01-03,20 PLN",
        "Bus,Date,Cost,Currency\n1,2024-01-01,10,PLN\n1,2024-01-02,7,EUR\n1,2024-01-03,20,zł",
    ],
)
def test_a_second_currency_is_named_and_never_added(fleet_of, log):
    fleet = fleet_of(log)
    assert (fleet.orders["cost"].sum(), fleet.currency) == (30, "PLN")
    assert "in EUR, not PLN" in fleet.warnings[0]
    assert "row 3" in fleet.warnings[0]


def test_columns_in_two_currencies_are_refused(fleet_of):
    with pytest.raises(InputError, match="different currencies: PLN and EUR"):
        fleet_of("Bus,Date,Labour [PLN],Parts [EUR]\n1,2024-01-01,10,20")


def test_thousands_and_minutes_become_money_and_hours(fleet_of):
    fleet = fleet_of("Bus;Date;Koszt [tys. zł];Min Delay\n1;2024-01-01;1,5;90")
    assert (rows(fleet.orders, "cost", "downtime_hours"), fleet.currency) == ([(1500, 1.5)], "PLN")


def test_downtime_of_no_stated_unit_is_asked_about(fleet_of):
    log = "Bus,Date,Downtime\n1,2024-01-01,2"
    assert asked(fleet_of(log)) == {("downtime_unit", ""): "hours"}
    assert fleet_of(log, downtime_unit="days").orders["downtime_hours"][0] == 48


def test_downtime_is_the_time_between_two_dates_where_no_column_holds_it(fleet_of):
    log = "Bus,Out of service,Back in service\n1,2024-01-01 22:00,2024-01-02 04:30\n1,2024-02-01 10:00,"
    np.testing.assert_equal(fleet_of(log).orders["downtime_hours"].to_numpy(), [6.5, np.nan])


CAUSES = """Bus,Date,Part,Job type,Reason,Status
1,2024-01-01,Door,Repair,Normal wear,Closed
1,2024-01-11,Door,Repair,Accident,Closed
1,2024-01-13,Door,Repair,Vandalism,Closed
1,2024-01-15,Door,Inspection,,Closed
1,2024-01-17,Door,Repair,Road call,Cancelled
1,2024-01-21,Door,Worn out,,Closed
1,2024-01-26,Door,PM,Normal wear,Closed
"""


def test_what_is_no_failure_is_set_apart_and_ends_no_life(fleet_of):
    fleet = fleet_of(CAUSES)
    causes = ["failure", "accident", "vandalism", "inspection", "cancelled", "worn", "planned"]
    assert list(fleet.orders["cause"]) == causes
    assert list(fleet.orders["planned"]) == [False, False, False, True, False, False, True]
    door = read_gaps(fleet).history.lifetimes["Door"]
    assert (door.times.tolist(), door.failed.tolist()) == ([5, 20], [False, True])
    assert "accidents (1 row)" in " ".join(fleet.notes)
    assert ("include", "") in asked(fleet)


@pytest.mark.parametrize(
    "answer",
    [
        {"included": ("accident",)},
        {"meanings": (("accident", "failure"),)},
        {"columns": (("reason", "none"),)},
    ],
)
def test_setting_apart_can_be_undone(fleet_of, answer):
    assert fleet_of(CAUSES, **answer).orders["cause"][1] == "failure"


def test_an_accident_among_the_faults_is_set_apart_but_a_collision_sensor_is_a_part(fleet_of):
    fleet = fleet_of("Bus,Date,Fault\n1,2024-01-01,Accident\n1,2024-01-02,Collision sensor")
    assert list(fleet.orders["cause"]) == ["accident", "failure"]


@pytest.mark.parametrize(
    ("meaning", "words"),
    [
        (
            "failure",
            "PM01, ZM01, REPAIR, Road call, Unscheduled, Naprawa bieżąca, Repair after inspection, CM",
        ),
        (
            "preventive",
            "PM02, PM03, PM, PM-A, B service, Planned repair, OT1, Naprawa główna, Przegląd okresowy",
        ),
        ("worn", "Worn out, Wear, Zużycie"),
        ("inspection", "PM05, Planned inspection, MOT, Badanie techniczne"),
        ("accident", "ACCIDENT (NON TARGET), Naprawa powypadkowa, Kolizja"),
        ("vandalism", "Graffiti, Dewastacja"),
        ("cancelled", "CAN, Void, CLSD DLFL, Anulowane"),
        ("other", "PM06, Recall, No fault found, Mycie"),
        ("", "PM13, Non-accident, X7, Door"),
    ],
)
def test_the_usual_words_for_kinds_of_work(meaning, words):
    assert {word: word_meaning(word) for word in words.split(", ")} == dict.fromkeys(
        words.split(", "), meaning
    )


def test_a_few_rows_of_an_unknown_kind_get_a_proposed_answer_and_many_stop_the_reading(fleet_of):
    def log(unknown):
        kinds = ["Repair"] * 10 + ["PM"] + ["X7"] * unknown
        return "Bus,Date,Job type\n" + "".join(
            f"1,2024-01-{day:02},{kind}\n" for day, kind in enumerate(kinds, 1)
        )

    assert asked(fleet_of(log(1)))["meaning", "X7"] == "other"
    with pytest.raises(InputError, match="not clear what “X7” means"):
        fleet_of(log(5))
    assert (fleet_of(log(5), meanings=(("X7", "failure"),)).orders["cause"] == "failure").sum() == 15


def test_rows_of_no_kind_are_left_out_with_a_question(fleet_of):
    fleet = fleet_of("Bus,Date,Job type\n1,2024-01-01,Repair\n1,2024-01-02,PM\n1,2024-01-03,")
    assert (len(fleet.orders), asked(fleet)["meaning", "(empty)"]) == (2, "ignore")
    assert "empty in 1 row" in fleet.warnings[0]


@pytest.mark.parametrize(("word", "renews"), [("PM", False), ("Planned replacement", True)])
def test_planned_work_on_no_named_part_renews_only_if_it_says_so(fleet_of, word, renews):
    fleet = fleet_of(f"Bus,Date,Job type\n1,2024-01-01,Repair\n1,2024-01-11,{word}")
    assert rows(fleet.orders, "cause", "renews") == [("failure", True), ("planned", renews)]


def test_a_count_that_is_no_whole_number_is_named(fleet_of):
    with pytest.raises(InputError, match="no number of parts") as caught:
        fleet_of("Bus,Date,Count\n1,2024-01-01,1\n1,2024-01-02,1.5")
    assert (caught.value.row, caught.value.header) == (3, "Count")


@pytest.mark.parametrize("cell", ["NA", "not stated", "#REF!", "=B2*2 (no result)"])
def test_a_word_for_nothing_or_a_broken_formula_is_no_component(fleet_of, cell):
    assert list(fleet_of(f"Bus,Date,Part\n1,2024-01-01,Door\n1,2024-01-02,{cell}").orders["group"]) == [
        "Door",
        "",
    ]
