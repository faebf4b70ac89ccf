"""From a log to the risk page: a simulated fleet with known truth, logs with gaps, and a public file."""

from datetime import date, timedelta

import numpy as np
import pytest

from core import Category, InputError
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.inputs import FileRef, Inputs
from dashboard.analyses.framework.running import build_case
from dashboard.analyses.transfers.records_to_risk import to_risk
from tests.dashboard.operations.pages import BUSES, report_of

# Component, kind of work, orders per running hour, mean downtime, mean cost.
TRUTH = [
    ("Doors", "Failure", 1 / 400, 6, 500),
    ("Engine", "Failure", 1 / 1200, 60, 4000),
    ("Body", "Accident", 1 / 3000, 90, 9000),
    ("Engine", "Preventive", 1 / 1000, 10, 700),
]
HEADERS = ("Date", "Bus", "Component", "Work type", "Downtime [h]", "Cost [EUR]")


def simulated_orders(buses=60, days=730, seed=0):
    """A bus runs until the first of its competing orders, and waits that out. The last ten leave halfway."""
    random, rates = np.random.default_rng(seed), np.array([row[2] for row in TRUTH])
    for bus in range(buses):
        hour, end = 0.0, 24 * days / (2 if bus >= buses - 10 else 1)
        while (hour := hour + random.exponential(1 / rates.sum())) < end:
            component, kind, _, downtime, cost = TRUTH[random.choice(len(TRUTH), p=rates / rates.sum())]
            downtime, cost = random.gamma(4, np.array([downtime, cost]) / 4)
            yield (
                date(2022, 1, 1) + timedelta(hour // 24),
                100 + bus,
                component,
                kind,
                round(downtime, 1),
                round(cost),
            )
            hour += downtime


def csv_of(orders, columns=range(6)):
    return "\n".join(",".join(str(row[column]) for column in columns) for row in (HEADERS, *orders)).encode()


def assessed(data, onto=BUSES, name="orders.csv"):
    inputs = Inputs(files=[FileRef(name, str(hash(data)))])
    return to_risk(build_case(CATALOGUE["fleet-data"].load(), inputs, lambda _: data), onto)


ORDERS = list(simulated_orders())


def test_a_simulated_fleets_log_gives_back_its_true_risk_and_availability():
    # For each running hour there are rate x downtime hours out, at rate x cost.
    hours = 1 + sum(rate * downtime for _, _, rate, downtime, _ in TRUTH)
    risks = [rate * cost / hours for _, _, rate, _, cost in TRUTH[:3]]
    carried = assessed(csv_of(ORDERS))
    assert (carried.settings["fleet_size"], carried.settings["currency"]) == ("50", "EUR")
    result = report_of("risk", carried.with_settings(running_income="20")).data()
    found = {hazard["hazard"]: hazard["risk"] for hazard in result["hazards"]}
    # Three standard errors of the rarest group, of about 300 orders, are 19%; of the total, 9%.
    assert found == pytest.approx(dict(zip(("Doors", "Engine", "Accidents"), risks, strict=True)), rel=0.19)
    assert result["total_risk"] == pytest.approx(sum(risks), rel=0.09)
    assert result["availability"] == pytest.approx(1 / hours, abs=0.007)
    assert result["tolerable_limit"] == pytest.approx((20 - 0.7) / hours, rel=0.01)


@pytest.mark.parametrize(
    ("columns", "asked"),
    [
        ((0, 1, 2, 3, 5), "enter what a running hour earns"),
        ((0, 1, 2, 3, 4), "enter what an hour of downtime costs"),
        ((0, 1, 2, 3), "enter how long an order keeps a vehicle out and"),
    ],
)
def test_the_page_asks_for_what_the_log_lacks(columns, asked):
    report = report_of("risk", assessed(csv_of(ORDERS[:300], columns)))
    assert asked in report.answer
    assert report.category is None


def test_the_worst_hazards_come_with_suggestions_and_the_users_own_figures_survive_a_new_export():
    first = assessed(csv_of(ORDERS[:600]))
    assert {row["hazard"] for row in first.tables["measures"]} == {"Engine", "Accidents", "Doors"}
    own = first.with_settings(risk_budget="1").with_table(
        "measures", [{"measure": "Mine", "hazard": "doors"}]
    )
    again = assessed(csv_of(ORDERS[:900]), own)
    assert (again.settings["risk_budget"], again.tables["measures"]) == ("1", own.tables["measures"])
    assert sum(int(row["orders"]) for row in again.tables["work"]) == 900
    other_fleet = assessed(csv_of([(*row[:2], "Mast", "Failure", *row[4:]) for row in ORDERS[:300]]), own)
    assert "risk_budget" not in other_fleet.settings


def test_correcting_the_fleet_size_leaves_the_yearly_cost_as_recorded():
    carried = assessed(csv_of(ORDERS[:300]))
    costs = [
        report_of("risk", each).figures[0].value for each in (carried, carried.with_settings(fleet_size="99"))
    ]
    assert costs[0] == pytest.approx(costs[1])


def test_only_the_last_three_years_count_and_many_groups_are_joined():
    days = [date(2015, 1, 1) + timedelta(day) for day in range(6 * 365)]
    orders = [
        (day, 1 + n % 2, f"Part {n % 40}", "Failure", 1, 100 if n < 3 * 365 else 200)
        for n, day in enumerate(days)
    ]
    result = report_of("risk", assessed(csv_of(orders)).with_settings(risk_budget="73000")).data()
    assert result["total_risk"] * 2 * 8760 == pytest.approx(365 * 200, rel=0.002)
    assert (len(result["hazards"]), result["hazards"][-1]["hazard"]) == (30, "Smaller groups")


def test_records_without_dates_are_refused_with_the_reason():
    with pytest.raises(InputError, match="needs the dates"):
        assessed(b"Engine,Age [days],Event\n1,10,Failure\n1,30,End\n2,20,Failure\n2,40,End\n")


def test_torontos_streetcar_delays_are_priced_by_one_figure(public_data):
    name = "ttc-streetcar-2014.xlsx"
    carried = assessed((public_data / name).read_bytes(), name=name)
    # With pandas: the 5,107 mechanical incidents add up to 40,024 minutes.
    worst = carried.tables["work"][0]
    assert worst["group"] == "Mechanical"
    assert int(worst["orders"]) * float(worst["mean_hours"]) == pytest.approx(40_024 / 60, rel=0.01)
    assert (
        report_of("risk", carried.with_settings(downtime_cost="600", risk_budget="1e6")).category
        is Category.UNACCEPTABLE
    )
