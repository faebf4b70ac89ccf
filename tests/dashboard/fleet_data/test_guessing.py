"""Made-up exports in the styles of different operators."""

import pytest

from core import InputError
from dashboard.records.guessing import guess_layout
from dashboard.records.header_words import ALL_HEADERS
from dashboard.records.screening import placeholders
from dashboard.records.vocabulary import guess_meanings
from dashboard.tables import read_raw

EXPORTS = [
    (
        "Lp.;Nr boczny;Typ pojazdu;Data zamknięcia;Data zgłoszenia;Uszkodzony podzespół;Rodzaj obsługi;"
        "Czas postoju [h];Koszt naprawy\n1;012;105N;15.03.2024;14.03.2024;Drzwi;Awaria;2,5;100\n"
        "2;012;105N;19.04.2024;18.04.2024;Drzwi;Przegląd;1;50",
        "events",
        {
            "vehicle": "Nr boczny",
            "date": "Data zgłoszenia",
            "component": "Uszkodzony podzespół",
            "event": "Rodzaj obsługi",
            "downtime": "Czas postoju [h]",
            "cost": "Koszt naprawy",
            "vehicle_type": "Typ pojazdu",
        },
    ),
    (
        "WO No,Completed,Opened,Unit #,Vehicle Type,System,Status,Job,Labor Hours\n"
        "1,2024-01-04,2024-01-03,B7,Bus,Brakes,Closed,PM,2\n2,2024-02-04,2024-02-03,B7,Bus,Brakes,Open,CM,3",
        "events",
        {
            "vehicle": "Unit #",
            "date": "Opened",
            "component": "System",
            "event": "Job",
            "order": "WO No",
            "vehicle_type": "Vehicle Type",
        },
    ),
    (
        "machineID,datetime,comp\n1,2020-01-01 06:00,a\n1,2020-02-01 06:00,a",
        "events",
        {"vehicle": "machineID", "date": "datetime", "component": "comp"},
    ),
    ("Bus,Date,Status\n1,2024-01-01,Closed\n1,2024-01-09,Open", "events", {"vehicle": "Bus", "date": "Date"}),
    (
        "Bus,Date,Fault\n1,45123,Door\n1,45190,Horn",
        "events",
        {"vehicle": "Bus", "date": "Date", "component": "Fault"},
    ),
    (
        "Wagon;Element;Przebieg [km]\n1;a;1000\n1;a;5000",
        "events",
        {"vehicle": "Wagon", "component": "Element", "odometer": "Przebieg [km]"},
    ),
    (
        "Loco,Age,Type\n1,10,failure\n1,50,end",
        "events",
        {"vehicle": "Loco", "age": "Age", "event": "Type"},
    ),
    ("Unit,Hours,Status\n1,10,F\n2,50,S", "life", {"time": "Hours", "status": "Status"}),
    (
        "Bus,Part,Time to failure (km)\n1,a,10\n1,a,50",
        "life",
        {"time": "Time to failure (km)", "component": "Part"},
    ),
    (
        "Czas pracy [h];Stan;Liczba sztuk\n10;uszkodzony;1\n50;sprawny;9",
        "life",
        {"time": "Czas pracy [h]", "status": "Stan", "count": "Liczba sztuk"},
    ),
    ("n,Part No,Hours,Weight [kg]\n1,71,9,40\n2,72,7,41\n3,73,8,40\n4,74,5,40", "life", {"time": "Hours"}),
    ("Km,Mode\n5,seal\n7,spring\n9,Censored", "life", {"time": "Km", "status": "Mode"}),
    (
        "Bus,Date,Priority,Type\n1,2024-01-01,Routine,Inspection\n1,2024-01-09,Emergency,Failure",
        "events",
        {"vehicle": "Bus", "date": "Date", "event": "Type"},
    ),
    (
        "Pojazd;Stan;Początek;Czas;Do\n1;a;2024-01-01 05:00;08:00;3\n1;b;2024-01-01 13:00;01:30;4",
        "states",
        {"vehicle": "Pojazd", "state": "Stan", "start": "Początek"},
    ),
    ("Cycles,Failure Mode,Failed\n5,seal,1\n9,,0", "life", {"time": "Cycles", "status": "Failed"}),
    (
        "Pojazd;Stan;Data;Od;Do\n1;Jazda;2024-01-01;05:00;13:00\n1;Postój;2024-01-01;13:00;05:00",
        "states",
        {"vehicle": "Pojazd", "state": "Stan", "start": "Data", "start_time": "Od", "end_time": "Do"},
    ),
    (
        "Vehicle,Status,End time,Start time\n1,Running,2024-01-01 09:00,2024-01-01 05:00\n"
        "1,Repair,2024-01-01 11:00,2024-01-01 09:00",
        "states",
        {"vehicle": "Vehicle", "state": "Status", "start": "Start time", "end": "End time"},
    ),
]


@pytest.mark.parametrize(("text", "kind", "headers"), EXPORTS)
def test_the_kind_and_columns_are_those_a_person_would_pick(text, kind, headers):
    layout = guess_layout(read_raw(text.encode(), "a.csv", hints=ALL_HEADERS), {})
    assert (layout.kind, layout.headers) == (kind, headers)


@pytest.mark.parametrize(
    ("header", "meanings"),
    [
        (
            "Type",
            {"Unplanned": "failure", "Planned repair": "preventive", "Scrapped": "end", "Inspection": ""},
        ),
        ("Rodzaj", {"Naprawa nieplanowa": "failure", "Naprawa planowa": "preventive", "Kasacja": "end"}),
        ("Stan", {"Uszkodzony": "failure", "Nieuszkodzony": "end", "Niesprawny": "failure"}),
        ("Status", {"Not failed": "end", "Uncensored": "failure", "Left censored": "", "No fault found": ""}),
        ("Event", {"Failure": "failure", "Replacement": ""}),
        ("Status", {"1": "failure", "0": "end"}),
        ("Censored", {"1": "end", "0": "failure"}),
        ("Censoring indicator", {"1": "", "0": ""}),
        ("Status", {"1": "", "2": ""}),
        ("Status", {"1": "", "-1": ""}),
    ],
)
def test_a_meaning_is_guessed_only_where_it_is_plain(header, meanings):
    assert guess_meanings(header, meanings, life_data=True) == meanings


def test_an_unclear_status_is_asked_about_and_can_be_answered(result):
    text = "Hours,Censoring\n10,1\n20,0\n30,1"
    with pytest.raises(InputError, match="not clear what “1” and “0” mean") as caught:
        result(text)
    assert (caught.value.setting, caught.value.row) == ("meaning", 2)
    assert result(text, meaning={"1": "failure", "0": "end"})["components"][0]["failures"] == 2


def test_planned_work_does_not_pass_for_failures_unnoticed(result):
    text = "Bus,Date,Note\n1,2024-01-01,door\n1,2024-01-05,horn\n1,2024-01-09,planned check"
    assert "“planned check”" in result(text)["warnings"]
    assert "planned" not in result(text, without={"Note": ["planned check"]})["warnings"]


@pytest.mark.parametrize(
    ("rows", "suspects"),
    [
        ({"5000": 900, "4001": 40, "4002": 30}, ["5000"]),
        ({"4001": 40, "4002": 30, "0": 3}, ["0"]),
        ({"0": 50, "1": 40, "2": 30}, []),
        ({"998": 50, "999": 40, "997": 30}, []),
    ],
)
def test_placeholders_are_told_from_real_numbers(rows, suspects):
    assert placeholders(rows) == suspects


def test_the_users_columns_overrule_the_guess_and_must_exist(result):
    text = "Bus,Driver,Part,Date\n1,x,door,2024-01-01\n2,x,horn,2024-01-05"
    data = result(text, vehicle="driver", component="none")
    assert data["columns"] == {"vehicle": "Driver", "date": "Date"}
    assert data["named"]["All parts"]["failures"] == 1
    with pytest.raises(InputError, match="no such column"):
        result(text, vehicle="Tram")
