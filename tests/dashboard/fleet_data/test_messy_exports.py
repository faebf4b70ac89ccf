"""What operators' systems and typists do to records. Expected values are counted by hand."""

import pytest

from core import InputError
from dashboard.records.spellings import likely_misspellings

MAXIMO = """WONUM,ASSETNUM,WORKTYPE,STATUS,FAILURECODE,REPORTDATE
1,B1,CM,CLOSE,DOOR,2024-01-01
2,B1,EM,COMP,DOOR,2024-01-11
3,B1,CM,CAN,DOOR,2024-01-15
4,B1,PM,CLOSE,DOOR,2024-01-21
5,B2,CM,CLOSE,HORN,2024-01-31
"""


def test_headers_that_run_words_together(result):
    door = result(MAXIMO)["named"]["DOOR"]
    assert (door["failures"], door["censored"]) == (1, 2)


def test_cancelled_orders_are_set_apart_until_included(result):
    assert result(MAXIMO)["rows"]["set_apart_by_cause"] == {"Cancelled orders": 1}
    door = result(MAXIMO, include=["cancelled"])["named"]["DOOR"]
    assert (door["failures"], door["censored"]) == (2, 2)


@pytest.mark.parametrize(
    "typed", ["Sprezarka", "Sprężrka", "Spręażrka", "Sprężarkaa", "Sprężarks", "Sprę żarka"]
)
def test_slips_of_the_keyboard(typed):
    assert likely_misspellings({"Sprężarka": 30, "Drzwi": 20, typed: 2}) == {typed: "Sprężarka"}


@pytest.mark.parametrize(
    "rows",
    [
        {"Door A": 30, "Door B": 1},
        {"Axle 10001": 30, "Axle 10002": 1},
        {"MUSC": 30, "TUSC": 1},
        {"Motor": 30, "Rotor": 20},
    ],
)
def test_names_that_only_look_alike(rows):
    assert likely_misspellings(rows) == {}


def test_a_misspelt_name_is_joined_only_once_confirmed(result):
    names = ["Pantograph", "Pantograph", "Pantogarph", "Pantograph"]
    log = "Tram,Part,Date\n" + "".join(f"1,{name},2024-0{at}-01\n" for at, name in enumerate(names, 1))
    asked, joined = result(log), result(log, misspelt=["Pantogarph"])
    assert "“Pantogarph” for “Pantograph”" in asked["warnings"]
    assert asked["named"]["Pantograph"]["failures"] == 2
    assert [(name, entry["failures"]) for name, entry in joined["named"].items()] == [("Pantograph", 3)]
    assert "misspelt" not in joined["warnings"]


@pytest.mark.parametrize(
    "records",
    [
        "Lifetime\n1000 km\n2 000km\n3000\n",
        "Lifetime [km]\n1000\n2000\n3000 km\n",
        'Bus,Odometer\n1,"10,000 km"\n1,"11,000 km"\n1,"13,000 km"\n1,"16,000 km"\n',
    ],
)
def test_a_unit_after_each_number(result, records):
    read = result(records)
    assert read["unit"] == "km"
    assert read["components"][0]["fits"]["exponential"]["mean"] == pytest.approx(2000)


@pytest.mark.parametrize(
    "records", ["Lifetime\n1 km\n2 miles\n3 km\n", "Lifetime [km]\n1\n2 miles\n3 miles\n"]
)
def test_a_cell_in_another_unit_is_refused(result, records):
    with pytest.raises(InputError, match=r"row 3.*2 miles.*must be a number"):
        result(records)


def test_free_text_is_refused_as_components_unless_a_filter_thins_it(result):
    log = "Bus,Part,Date\n" + "".join(f"{row % 999},p{row},2024-01-01\n" for row in range(20_001))
    with pytest.raises(InputError, match="20,001 different components"):
        result(log)
    assert len(result(log, only={"Bus": ["1"]})["components"]) == 21
