"""The overview of other operators' files, against totals recomputed with pandas."""

import pandas as pd
import pytest

from dashboard.analyses.fleet_data import ANALYSIS
from dashboard.analyses.fleet_data.inputs import reading_of
from dashboard.records import read_fleet

OVERVIEW = next(command for command in ANALYSIS.commands if command.name == "overview").run


def test_the_excavators_are_grouped_and_their_outlook_does_not_reassure(public_data, case_of):
    case = case_of((public_data / "excavators.csv").read_bytes())
    report = OVERVIEW(case)
    data = report.data()
    assert (data["vehicles"], round(data["total_cost"])) == (5, 17_506_068)
    assert round({one["vehicle"]: one for one in data["worst_vehicles"]}["C"]["total_cost"]) == 6_229_217
    assert report.answer.startswith("Repair cost per vehicle rose")
    assert "Budget" not in report.answer
    assert "assumes that this stops" in report.warnings[0]
    assert "largest 1%" in report.warnings[0]

    fleet = read_fleet(reading_of(case))
    grouped = fleet.orders["group"] != ""
    assert grouped.mean() >= 0.8
    assert fleet.orders["cost"][grouped].sum() >= 0.9 * fleet.orders["cost"].sum()
    assert fleet.orders["group"][grouped].nunique() <= 40
    labels = pd.read_csv(public_data / "excavators-labels.csv").dropna(subset="MajorSystem")
    both = fleet.lines[fleet.lines["group"] != ""].merge(labels, left_on="line", right_on="row")
    # One group for everything would score a third.
    assert pd.crosstab(both["group"], both["MajorSystem"]).max(axis=1).sum() / len(both) >= 0.75


def test_a_city_fleet_without_components(public_data, case_of):
    report = OVERVIEW(case_of((public_data / "cincinnati-orders.csv").read_bytes()))
    data = report.data()
    assert [data[key] for key in ("orders", "repairs", "planned", "vehicles")] == [
        48_091,
        38_091,
        10_000,
        2083,
    ]
    months = data["history"]["repairs"]
    assert (sum(count for month, count in months.items() if month[:4] == "2022"), max(months)) == (
        3387,
        "2023-07",
    )
    assert "far more than others of their department" in report.answer


@pytest.mark.parametrize(
    ("names", "settings", "leading"),
    [
        (["ttc-subway-2025.csv", "ttc-subway-codes.csv"], {}, "“DISORDERLY PATRON” and"),
        (["nyc-school-bus-2016.csv"], {"vehicle": "none"}, "“Heavy Traffic” accounts for 80% of the 4,656"),
        (["valve-seats.csv"], {}, "A vehicle has 1.54 failures on average by the age of 653 days"),
    ],
    ids=["subway", "school buses", "valve seats"],
)
def test_each_log_leads_with_what_it_can_tell(public_data, case_of, names, settings, leading):
    report = OVERVIEW(case_of(*((public_data / name).read_bytes() for name in names), **settings))
    assert report.answer.startswith(leading)
