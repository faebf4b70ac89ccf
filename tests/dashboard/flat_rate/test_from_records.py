"""From made-up logs of known truth, and from the excavators, to a contract."""

import hashlib

import numpy as np
import pytest

from core import Category, InputError
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.inputs import FileRef, Inputs
from dashboard.analyses.framework.running import build_case
from dashboard.analyses.transfers import transfers_of
from dashboard.exports import export, read_workbook_inputs
from tests.dashboard.exports.conftest import computed
from tests.dashboard.flat_rate.test_flat_rate_analysis import blocks_of, report_of

FIRST_DAY = np.datetime64("2019-01-01")


def carried(data, own=None):
    file = FileRef("log.csv", hashlib.sha256(data).hexdigest())
    case = build_case(CATALOGUE["fleet-data"].load(), Inputs(files=[file]), lambda key: data)
    return transfers_of("fleet-data")["to-contract"].apply(case, own or Inputs())


def log(*orders):
    lines = [
        f"{FIRST_DAY + int(day)},Bus {bus + 1},{part},{kind},{cost}" for day, bus, part, kind, cost in orders
    ]
    return "\n".join(["Date,Vehicle,Component,Type,Cost [EUR]", *lines]).encode()


def monthly(years=4, cost=lambda year, month, bus: 100 + 200 * (bus % 2)):
    """Each of ten buses has its doors repaired in every month, at 100 or 300."""
    starts = (np.arange(12 * years) + FIRST_DAY.astype("datetime64[M]")).astype("datetime64[D]") - FIRST_DAY
    return [
        (start + 3 * bus, bus, "Doors", "Repair", cost(turn // 12, turn % 12, bus))
        for turn, start in enumerate(starts.astype(int))
        for bus in range(10)
    ]


def test_a_steady_log_gives_its_rates_costs_and_past_years():
    others = [(400, 1, "Body", "Accident", 9000), (500, 2, "Doors", "Planned", 5000)]
    inputs = carried(log(*monthly(), *others))
    doors, accidents = inputs.tables["elements"]
    figures = [float(doors[name]) for name in ("failure_rate", "failures_seen", "repair_cost", "cost_std")]
    assert figures == pytest.approx([12, 240, 200, 100], rel=0.005)
    assert accidents["element"] == "Accidents"
    stated = {
        name: inputs.settings[name] for name in ("objects", "currency", "growth", "inflation", "covers")
    }
    assert stated == {
        "objects": "10",
        "currency": "EUR",
        "growth": "0",
        "inflation": "0",
        "covers": ["Doors"],
    }

    report = report_of(inputs.with_settings(fee="1900"))
    assert report.data()["contract"]["repairs"] == pytest.approx(24_000, rel=0.005)
    past = blocks_of(report)["past-years-table"].rows
    assert [row[:3] for row in past] == [(f"Dec {year}", 120, 24_000) for year in (2022, 2021, 2020, 2019)]
    assert past[0][4] == pytest.approx(12 * 1900 - 24_000, abs=60)
    assert "lost money in 4 of 4 years" in blocks_of(report)["past-years"].finding
    assert "a fee held in all 3 years" in blocks_of(report)["past-years"].caption
    assert report.warnings == []

    report = report_of(inputs.with_settings(covers=[], cap="200", excess="100"))
    assert [row[2] for row in blocks_of(report)["past-years-table"].rows] == [6000, 6000, 6100, 6000]
    assert "covered the repairs in every year" in blocks_of(report_of(inputs))["past-years"].finding
    assert (
        "2 times what the dearest"
        in blocks_of(report_of(inputs.with_settings(fee="4000")))["past-years"].finding
    )
    assert report.answer.startswith("The contract should cost")


@pytest.mark.parametrize(("change", "carried_rise"), [(1.2, 20), (0.8, 0)])
def test_rising_costs_are_carried_and_falling_ones_are_not(change, carried_rise):
    inputs = carried(log(*monthly(cost=lambda year, month, bus: round(1000 * change ** (year + month / 12)))))
    assert float(inputs.settings["inflation"]) == pytest.approx(carried_rise, abs=3)
    report = report_of(inputs)
    assert ("keep the contract short" in " ".join(report.warnings)) == bool(carried_rise)
    if carried_rise:
        assert report.data()["contract"]["repairs"] == pytest.approx(120_000 * 1.2**4.46, rel=0.05)


def test_a_heavy_tail_is_warned_of_until_a_cap_removes_it():
    inputs = carried(log(*monthly(cost=lambda year, month, bus: 30_000 if (month, bus) == (5, 5) else 200)))
    report = report_of(inputs)
    assert "do not sign on that alone. The dearest 1% of the repairs carry 56%" in report.answer
    assert report.warnings[0].remedy.settings == {"cap": "200"}
    assert "known in hindsight" in blocks_of(report)["past-years"].caption
    offered = report_of(inputs.with_settings(fee=str(report.data()["flat_rate"])))
    assert offered.category is Category.TOLERABLE
    assert "cause for doubt. The dearest 1%" in offered.answer
    assert "dearest" not in report_of(inputs.with_settings(cap="200")).answer


def test_a_way_of_pricing_that_would_have_lost_is_not_trusted():
    inputs = carried(log(*monthly(cost=lambda year, month, bus: 100 * 2**year)))
    report = report_of(inputs.with_settings(inflation="0", drift="10"))
    assert "would have lost money in 3 of the last 3 years" in report.answer
    assert "a fee lost money in 3 of 3 years tried" in blocks_of(report)["past-years"].caption


def test_few_repairs_give_only_a_first_guess():
    inputs = carried(log(*((40 * turn, turn % 2, "Doors", "Repair", 100) for turn in range(9))))
    assert "They hold only 9 repairs" in report_of(inputs).answer


def test_a_log_without_costs_asks_for_them_and_a_newer_one_keeps_the_answer():
    first = carried(log(*monthly(2, lambda *_: "")))
    with pytest.raises(InputError) as caught:
        report_of(first)
    assert caught.value.column == "repair_cost"
    typed = first.with_table("elements", [{**first.tables["elements"][0], "repair_cost": "50"}])
    newer = carried(log(*monthly(3, lambda *_: "")), typed.with_settings(margin="5"))
    assert newer.settings["margin"] == "5"
    assert "taken at one cost" in report_of(newer).warnings[0]
    assert [year["cost"] for year in report_of(newer).data()["past_years"]] == [6000] * 3


def test_records_too_short_for_a_month_are_refused():
    with pytest.raises(InputError, match="one whole month"):
        carried(log(*((10 + turn // 8, turn % 8, "Doors", "Repair", 9) for turn in range(40))))


def test_the_excavators_are_warned_of_with_and_without_a_cap(public_data):
    inputs = carried((public_data / "excavators.csv").read_bytes())
    assert "do not sign on that alone. The dearest 1%" in report_of(inputs).answer
    assert "do not sign on that alone" in report_of(inputs.with_settings(cap="50000")).answer


def test_an_exported_workbook_keeps_the_ticks_and_the_past_years():
    subject = computed("flat-rate", carried(log(*monthly(2), (400, 1, "Body", "Accident", 9000))))
    restored = read_workbook_inputs(export([subject], "xlsx"))[1]
    assert report_of(restored).data() == subject.report.data()
