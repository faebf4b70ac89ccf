"""Pricing every repair on the page and the command line: the terms, and each side's verdict on an offer."""

import json
from dataclasses import replace

import pytest
from scipy import stats

from core import Category, InputError
from dashboard.analyses.flat_rate import ANALYSIS
from dashboard.analyses.framework.running import example_inputs
from dashboard.cli import main
from tests.conftest import ROOT
from tests.dashboard.flat_rate.test_flat_rate_analysis import blocks_of, element, inputs_of, report_of

GOOD, FAIR, BAD = Category.ACCEPTABLE, Category.TOLERABLE, Category.UNACCEPTABLE


def hundred_repairs(**settings):
    """Two vehicles with 100 repairs a year between them, at 12 each: Poisson, 117 at 95% and 124 at 99%."""
    rows = [element("a", failure_rate="50", repair_cost="12")]
    return inputs_of(
        rows, **{"pricing": "repairs", "work_unit": "years", "objects": "2", "drift": "0", **settings}
    )


def depot(capsys, *options):
    path = ROOT / "dashboard" / "examples" / "depot-power-made-up.csv"
    assert main(["flat-rate", str(path), "--objects", "40", "--json", *options]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_billing_period_moves_only_the_published_price(capsys):
    periods = [("--period", str(months), "--periods", str(36 // months)) for months in (1, 3, 12)]
    published = [depot(capsys, *each) for each in periods]
    assert [round(each["contract"]["price"] / 1e6, 2) for each in published] == [3.39, 2.83, 1.52]
    assert all("moves with the billing period" in " ".join(each["notes"]) for each in published)
    totals = [
        depot(capsys, "--pricing", "repairs", "--growth", "5", *each)["contract"]["price"] for each in periods
    ]
    assert totals == pytest.approx([totals[0]] * 3, rel=1e-9)


def test_the_flat_rate_is_shown_and_not_the_break_even():
    report = report_of(hundred_repairs())
    blocks, figures = blocks_of(report), {figure.key: figure.value for figure in report.figures}
    assert (figures["flat_rate"], figures["expected_cost"]) == pytest.approx((128.7, 100))
    assert figures["loss_chance"] == pytest.approx(stats.poisson.sf(128, 100), rel=1e-3)
    assert "should cost 129 per month for 2 objects, or 1,540 in all" in report.answer
    assert blocks["build-up"].marks[0].values == pytest.approx([100, 17, 11.7, 128.7])
    assert blocks["cost-distribution"].rules[0].at == pytest.approx(128.7)
    assert blocks["negotiating-range"].marks[0].x == pytest.approx([128.7])
    table = {row[0]: row[2] for row in blocks["price"].rows}
    assert (table["Flat rate"], table["Contractor's break-even"]) == pytest.approx((128.7, 100))


@pytest.mark.parametrize(
    ("fee", "contractor", "customer", "words"),
    [
        ("90", BAD, GOOD, ("an expected loss of 10 per", "a bargain: 10 per month less")),
        ("110", FAIR, GOOD, ("risky: an expected profit of 10 per", "fair price for a fixed budget: 10 per")),
        ("120", GOOD, GOOD, ("covers the cost safely", "20 per month more")),
        ("130", GOOD, FAIR, ("expected profit of 30", "It is dear: 30 per month more")),
        ("140", GOOD, BAD, ("covers the cost safely", "too dear")),
    ],
)
def test_an_offer_gets_a_verdict_for_each_side(fee, contractor, customer, words):
    report = report_of(hundred_repairs(fee=fee))
    rows = blocks_of(report)["verdicts"].rows
    assert [row[1] for row in rows] == [contractor, customer]
    assert all(part in row[2] for part, row in zip(words, rows, strict=True))
    assert report.category == Category.worst([contractor, customer])
    assert f"is {contractor} for the contractor" in report.answer
    assert f"and {customer} for the customer" in report.answer


@pytest.mark.parametrize(
    ("fee", "words"), [("2", "40% of what downtime costs"), ("6", "more than the 5 per month")]
)
def test_the_published_customer_compares_an_offer_with_its_downtime(fee, words):
    report = report_of(inputs_of([element("a", downtime_cost="50")], fee=fee))
    assert words in blocks_of(report)["verdicts"].rows[1][2]


@pytest.mark.parametrize(("basis", "fee"), [("period", "110"), ("vehicle-month", "55"), ("km", "0.011")])
def test_an_offer_is_the_same_on_every_basis(basis, fee):
    offer = report_of(hundred_repairs(fee=fee, fee_basis=basis, yearly_distance="60000")).data()["fee"]
    assert (offer["per_period"], offer["per_object_month"], offer["per_distance"]) == pytest.approx(
        (110, 55, 0.011)
    )
    assert offer["loss_probability"] == pytest.approx(stats.poisson.sf(110, 100), rel=1e-4)


def test_a_fee_that_follows_the_use_keeps_its_chance_of_a_loss():
    rows = blocks_of(report_of(hundred_repairs(fee="110", yearly_distance="60000")))["fee-bases"].rows
    fixed, following = stats.poisson.sf([110, 121], 110)
    expected = [fixed, fixed, following, fixed, following, following]
    assert [chance for row in rows for chance in row[3:]] == pytest.approx(expected, rel=1e-3)


def test_a_cap_and_an_excess_move_cost_to_the_customer():
    rows = blocks_of(report_of(hundred_repairs(cap="9", excess="3", margin="0")))["caps"].rows
    assert [row[0] for row in rows] == ["Every repair in full", "Cap of 9", "Excess of 3", "Both (chosen)"]
    assert [row[1] for row in rows] == pytest.approx([117 * paid / 12 for paid in (12, 9, 9, 6)])
    assert [row[2] for row in rows] == pytest.approx([0, 25, 25, 50])


def test_only_ticked_elements_are_priced():
    rows = [element("a", mtbf="1"), element("b", mtbf="1", repair_cost="700", name="Accidents")]
    report = report_of(inputs_of(rows, pricing="repairs", covers=["a"]))
    assert report.data()["contract"]["repairs"] == pytest.approx(12 * 5)
    assert "does not cover “Accidents”" in " ".join(report.assumptions)


@pytest.mark.parametrize(("scale", "words"), [("50", "saves 50 per month"), ("150", "50 per month more")])
def test_other_failure_rates_save_or_cost(scale, words):
    report = report_of(hundred_repairs(rate_scale=scale))
    blocks = next(section for section in report.sections if section.key == "ranking").build()
    assert blocks[2].figures[1].detail == words


@pytest.mark.parametrize(
    ("settings", "place"),
    [
        ({"cap": "3", "excess": "4"}, "cap"),
        ({"growth": "900", "periods": "1200"}, "growth"),
        ({"drift": "-1"}, "drift"),
        ({"inflation": "3", "work_unit": "km"}, "yearly_use"),
        ({"fee": "1", "fee_basis": "km"}, "yearly_distance"),
        ({"covers": ["b"]}, "covers"),
    ],
)
def test_bad_terms_name_their_setting(settings, place):
    with pytest.raises(InputError) as caught:
        report_of(hundred_repairs(**settings))
    assert caught.value.setting == place
    assert caught.value.remedy


@pytest.mark.parametrize("cells", [{"cost_std": "-1"}, {"failures_seen": "0"}, {"failure_probability": "1"}])
def test_bad_figures_name_their_cell(cells):
    with pytest.raises(InputError) as caught:
        report_of(inputs_of([element("a"), element("b", **cells)], pricing="repairs", covers=["b"]))
    assert (caught.value.row, caught.value.column) == (2, *cells)


def test_own_data_and_the_opening_example_price_every_repair():
    assert example_inputs("flat-rate").settings["pricing"] == "repairs"
    own = inputs_of([element("a")])
    assert report_of(own).data()["pricing"] == "published"
    assert report_of(ANALYSIS.for_own_data(own)).data()["pricing"] == "repairs"
    chosen = replace(own, settings={"pricing": "published"})
    assert report_of(ANALYSIS.for_own_data(chosen)).data()["pricing"] == "published"
