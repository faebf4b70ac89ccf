"""Other operators' real logs with no options. The figures are their publishers', or counted with pandas."""

import pytest

from dashboard.records import Reading, read_fleet


@pytest.fixture
def read(public_data):
    return lambda *names: read_fleet(
        Reading.of_files({name: (public_data / name).read_bytes() for name in names})
    )


def test_a_mines_excavators(read):
    fleet = read("excavators.csv")
    costs = fleet.orders.groupby("vehicle", observed=True)["cost"].sum()
    assert (len(fleet.orders), len(fleet.vehicles), fleet.groups_from) == (5485, 5, "text")
    assert (round(costs.sum()), round(costs["C"])) == (17_506_068, 6_229_217)
    assert fleet.vehicles["probably_left"]["B"]
    assert not fleet.vehicles["probably_left"]["E"]


def test_a_citys_orders(read):
    fleet = read("cincinnati-orders.csv")
    orders = fleet.orders
    assert (len(fleet.vehicles), orders["planned"].value_counts().tolist()) == (2083, [38_091, 10_000])
    assert orders["planned"][orders["day"].dt.year == 2022].value_counts().tolist() == [3387, 809]
    assert ((orders["cause"] == "accident").sum(), orders["department"].nunique()) == (1700, 7)


def test_a_subways_codes_get_their_names(read):
    fleet = read("ttc-subway-2025.csv", "ttc-subway-codes.csv")
    assert "AIR CONDITIONING" in fleet.orders["group"].cat.categories
    assert "0" not in fleet.vehicles.index
    assert [doubt.setting for doubt in fleet.ledger.doubts if doubt.setting == "misspelt"] == []
