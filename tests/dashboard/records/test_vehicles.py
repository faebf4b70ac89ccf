"""Registers, code lists and silence. Expected values are counted by hand from made-up logs."""

import io
import zipfile
from datetime import date, timedelta

import numpy as np
import openpyxl
import pytest

from core import InputError
from dashboard.records import Reading, read_fleet
from dashboard.records.gaps import read_gaps
from dashboard.tables import Question, ReadOptions


def day(text):
    return float(np.datetime64(text).astype(int))


def log(**spans):
    """Each vehicle has an order every so many days, between two days counted from 2020."""
    lines = [
        f"{name},{date(2020, 1, 1) + timedelta(at)},Door\n"
        for name, span in spans.items()
        for at in range(*span)
    ]
    return "Bus,Date,Part\n" + "".join(lines)


FLEET = log(A1=(0, 1001, 20), B2=(0, 401, 20), C3=(600, 1001, 20), D4=(0, 601, 300))


def test_a_long_silence_closes_or_opens_a_window_only_where_orders_were_due(fleet_of):
    vehicles = fleet_of(FLEET).vehicles
    assert list(vehicles.index[vehicles["probably_left"]]) == ["B2"]
    assert list(vehicles.index[vehicles["probably_joined"]]) == ["C3"]
    windows = vehicles[["start", "end"]] - day("2020-01-01")
    assert windows.to_numpy().tolist() == [[0, 1000], [0, 419], [581, 1000], [0, 1000]]


def test_five_months_of_silence_are_not_enough(fleet_of):
    assert not fleet_of(log(A1=(0, 1001, 5), B2=(0, 851, 5))).vehicles["probably_left"].any()


def test_a_vehicle_that_probably_left_is_shown_and_can_be_kept(fleet_of):
    (doubt,) = fleet_of(FLEET).ledger.doubts
    assert [choice.text for choice in doubt.choices] == ["B2, last seen 2021-02-04"]
    kept = fleet_of(FLEET, still_in_fleet=("b2",))
    assert (kept.fleet_size, kept.vehicles["stated_end"]["B2"]) == (4, kept.end)


def test_one_late_order_does_not_make_the_whole_fleet_leave(fleet_of):
    fleet = fleet_of(log(A1=(0, 700, 4), B2=(0, 700, 4), C3=(0, 700, 4)) + "A1,2022-12-01,Door\n")
    assert not fleet.vehicles["probably_left"].any()


def test_a_filter_does_not_make_a_vehicle_look_gone(fleet_of):
    text = log(A1=(0, 1001, 20), B2=(0, 401, 20)) + "B2,2022-09-01,Horn\n"
    assert not fleet_of(text, only=(("Part", ("Door",)),)).vehicles["probably_left"].any()


def test_a_date_years_from_the_others_is_skipped_unless_the_period_includes_it(fleet_of):
    text = FLEET + "A1,2202-01-01,Door\nA1,1970-01-01,Door\n".replace("2202", "2042")
    assert (fleet_of(text).first_day, fleet_of(text).last_day) == (date(2020, 1, 1), date(2022, 9, 27))
    assert fleet_of(text, until=date(2043, 1, 1)).last_day == date(2042, 1, 1)


def test_vehicle_zero_is_no_vehicle_unless_the_user_says_so(fleet_of):
    text = log(**{"4001": (0, 9), "4002": (0, 9), "0": (0, 3)})
    fleet = fleet_of(text)
    assert (list(fleet.vehicles.index), (fleet.orders["vehicle"] == "").sum()) == (["4001", "4002"], 3)
    assert "0" in fleet_of(text, real_vehicles=("0",)).vehicles.index


@pytest.mark.parametrize("names", [("0", "1", "2"), ("9997", "9998", "9999"), ("999", "1000", "1001")])
def test_a_number_that_fits_the_fleet_stays_a_vehicle(fleet_of, names):
    assert len(fleet_of(log(**dict.fromkeys(names, (0, 5)))).vehicles) == 3


REGISTERS = [
    "vehicle,in_service,retired,type\nA1,2015-07-01,,Solo\nB2,2015-07-01,2021-06-30,Solo\n"
    "C3,2021-07-01,,Artic\nE5,2015-07-01,,Artic\nF6,2010-07-01,2019-01-01,Solo",
    "Nr boczny;Typ;Rok produkcji;Data kasacji\na1;Solo;2015;31.12.9999\nb2;Solo;2015;30.06.2021\n"
    "c3;Artic;2021;\nE5;Artic;2015;-\nF6;Solo;2010;01.01.2019",
    "Bus,Model,In service,Sold\nA1,Solo,42186,\nB2,Solo,42186,44377\nC3,Artic,44378,\nE5,Artic,42186,",
]


@pytest.mark.parametrize("register", REGISTERS)
def test_a_register_gives_windows_types_and_the_vehicles_that_never_failed(fleet_of, register):
    fleet = fleet_of(register, FLEET)
    vehicles = fleet.vehicles
    assert vehicles["type"].to_dict() == {"A1": "Solo", "B2": "Solo", "C3": "Artic", "D4": "", "E5": "Artic"}
    assert (vehicles["end"]["B2"], vehicles["start"]["C3"]) == (day("2021-06-30"), day("2021-07-01"))
    assert (vehicles["in_service"]["A1"], vehicles["orders"]["E5"]) == (day("2015-07-01"), 0)
    assert not vehicles["probably_left"].any()
    assert set(fleet.orders["type"][fleet.orders["vehicle"] == "C3"]) == {"Artic"}
    assert "Not in the register: “D4”" in " ".join(fleet.notes)


def test_a_retirement_ends_the_last_lifetime(fleet_of):
    door = read_gaps(fleet_of(FLEET, REGISTERS[0])).history.lifetimes["Door"]
    assert door.times[~door.failed].tolist() == [546 - 400, 1000 - 600]


def test_leading_zeros_need_not_match_and_a_register_of_other_names_is_pointed_out(fleet_of):
    text = log(**{"007": (0, 5), "012": (0, 5)})
    assert fleet_of(text, "Bus,Type\n7,Solo\n12,Artic").vehicles["type"].tolist() == ["Solo", "Artic"]
    assert "register is not used" in fleet_of(text, "Bus,Type\nX7,Solo\nX12,Artic").warnings[0]


def test_orders_after_a_retirement_still_count_with_a_warning(fleet_of):
    fleet = fleet_of(FLEET, "vehicle,retired\nA1,2020-06-30\nB2,")
    assert fleet.vehicles["end"]["A1"] == fleet.end
    assert "outside the register's dates for “A1”" in fleet.warnings[0]


@pytest.mark.parametrize(
    ("row", "problem"),
    [("B2,soon,", "not a date"), ("B2,2020-05-01,2019-05-01", "retires before"), ("A1,2016-01-01,", "twice")],
)
def test_a_faulty_register_is_named_by_row(fleet_of, row, problem):
    others = "".join(f"\nG{number},2015-01-01," for number in range(12))
    with pytest.raises(InputError, match=problem) as caught:
        fleet_of(FLEET, f"vehicle,in_service,retired\nA1,2015-01-01,\n{row}{others}")
    assert (caught.value.file, caught.value.row) == ("b.csv", 3)


CODED = "Bus,Date,Code\n1,2024-01-01,010\n1,2024-01-02,020\n1,2024-01-03,030\n1,2024-01-04,099"


@pytest.mark.parametrize("header", ["_id,CODE,DESCRIPTION", "Lp.,Kod,Nazwa"])
def test_a_code_list_names_the_codes_and_keeps_namesakes_apart(fleet_of, header):
    fleet = fleet_of(CODED, f"{header}\n10,20,Other\n20,30,Other\n30,10,Doors")
    assert list(fleet.orders["group"]) == ["Doors", "Other (020)", "Other (030)", "099"]
    assert "names 3 of the 4 codes" in fleet.notes[-1]


def test_a_code_list_explains_kinds_of_work_too(fleet_of):
    fleet = fleet_of(
        "Bus,Date,Job type\n1,2024-01-01,J1\n1,2024-01-02,J2", "Code,Name\nJ1,Repair\nJ2,Inspection"
    )
    assert list(fleet.orders["cause"]) == ["failure", "inspection"]


def test_a_list_of_other_codes_is_pointed_out(fleet_of):
    assert "names none" in fleet_of(CODED, "Code,Name\nX,Doors\nY,Horn").warnings[0]


def test_a_short_second_log_is_taken_for_neither_register_nor_code_list(fleet_of):
    assert len(fleet_of(CODED, "Bus,Date,Code\n2,2024-02-01,010\n3,2024-02-02,020").orders) == 6


@pytest.mark.parametrize("register", REGISTERS)
def test_a_register_alone_is_not_read_as_a_log_of_failures(fleet_of, register):
    with pytest.raises(InputError, match="looks like a register"):
        fleet_of(register)


def test_names_that_a_spreadsheet_garbled_are_mended(fleet_of):
    fleet = fleet_of(CODED, "Code,Name\n10,Door â€“ left\n20,Châssis")
    assert list(fleet.orders["group"][:2]) == ["Door – left", "Châssis"]


def as_workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(saved)
    return saved.getvalue()


def as_zip(**sheets):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for title, text in sheets.items():
            archive.writestr(f"{title}.csv", text)
    return saved.getvalue()


BUSES = "Bus,In service,Retired,Type\nA1,2015-01-01,,Long\nB2,2015-01-01,2021-03-01,Short\n"
ORDERS = log(A1=(0, 1001, 20), B2=(0, 401, 20)).replace("Door", "DR")
NAMES = "Code,Description\nDR,Passenger door\nHN,Horn and bell\n"


@pytest.mark.parametrize("packed", [as_workbook, as_zip])
def test_one_file_with_a_log_a_register_and_codes_reads_as_the_three_files_do(packed, fleet_of):
    fleet = read_fleet(Reading.of_files({"all": packed(Buses=BUSES, Orders=ORDERS, Codes=NAMES)}))
    assert fleet.vehicles.equals(fleet_of(ORDERS, BUSES, NAMES).vehicles)
    assert fleet.vehicles["end"]["B2"] == day("2021-03-01")
    assert set(fleet.orders["group"]) == {"Passenger door"}
    assert any("Buses" in note and "is the register" in note for note in fleet.notes)


def test_a_fault_in_a_register_names_its_sheet():
    book = as_workbook(Orders=ORDERS, Buses=BUSES + "C3,2016-01-01,2012-01-01,Short\n")
    with pytest.raises(InputError, match=r"Buses.*row 4.*retires before"):
        read_fleet(Reading.of_files({"all.xlsx": book}))


def test_two_different_logs_are_asked_about_and_a_chosen_sheet_is_read_alone():
    other = "Tram,Odometer,Component\n7,1000,Horn\n7,5000,Horn\n"
    files = {"all.xlsx": as_workbook(Orders=ORDERS, Buses=BUSES, Trams=other)}
    with pytest.raises(Question, match="several different tables"):
        read_fleet(Reading.of_files(files))
    chosen = read_fleet(Reading.of_files(files, options=ReadOptions(sheet="Orders")))
    assert not chosen.vehicles["registered"].any()
