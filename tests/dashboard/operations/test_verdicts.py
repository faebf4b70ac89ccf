"""Each sentence that a manager acts on, on both of its sides. The amounts are closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from core import Category, InputError
from dashboard.analyses.framework.running import example_inputs
from dashboard.report import Control, Toolbar, flatten
from tests.dashboard.operations.pages import (
    BUSES,
    FUNDED,
    WORK,
    block,
    blocks_of,
    model,
    notes,
    report_of,
    transferred,
    with_measures,
)

# Of ten hours, nine earn 10 and one costs 10: a risk of 8,760 a year against a limit of 78,840.
SOUND = model("run 9 10 yes, fix 1 -10 no H", fleet_size="1")
# Each hazard's limit is 4 an hour: A costs 5, and B 0.1.
LOPSIDED = model("run 8 10 yes, a 1 -50 no A, b 1 -1 no B", "run a 1, a b 1, b run 1", fleet_size="1")


def answer(name, inputs, **settings):
    return report_of(name, inputs.with_settings(**settings)).answer


def warned(name, inputs, words, **settings):
    return any(words in warning for warning in report_of(name, inputs.with_settings(**settings)).warnings)


@pytest.mark.parametrize(("target", "category"), [("70000", "acceptable"), ("70200", "tolerable")])
def test_the_total_is_judged_against_the_target(target, category):
    assert answer("risk", SOUND, target_income=target) == f"Total risk is {category} at 8,760 a year."


def test_hazards_beyond_their_limits_are_named():
    assert answer("risk", LOPSIDED) == "Total risk is acceptable at 44,700 a year. But “A” is unacceptable."
    assert answer("risk", LOPSIDED, tolerable_limit="11").endswith("So is every hazard.")
    assert "“Collision, bus repaired” and “Collision, bus written off” are unacceptable" in answer(
        "risk", BUSES
    )
    assert "3 of 5 hazards are unacceptable, led by “Collision, bus repaired”" in answer(
        "risk", BUSES, tolerable_limit="5"
    )
    assert warned("risk", LOPSIDED, "“A” becomes acceptable if it happens 20.0% less often")


@pytest.mark.parametrize(
    ("required", "verdict", "detail"), [("89%", "met", "meets"), ("91%", "not met", "below")]
)
def test_availability_is_met_or_not(required, verdict, detail):
    report = report_of("risk", SOUND.with_settings(required_availability=required))
    assert block(report, "availability").rows[0][-1] == verdict
    assert report.figures[2].detail.startswith(detail)
    assert ("Availability is too low." in report.answer) is (verdict == "not met")


@pytest.mark.parametrize(
    ("fleet", "words"), [("20", "2 more than it has"), ("22", "as it has"), ("25", "3 fewer than it has")]
)
def test_the_fleet_needs_more_or_fewer_vehicles(fleet, words):
    # scipy.stats.binom.sf(15, size, 0.9) first reaches 0.99 at 22.
    report = report_of("risk", SOUND.with_settings(fleet_size=fleet, vehicles_needed="16", confidence="99"))
    assert f"the fleet needs 22 vehicles{',' if fleet == '22' else ':'} {words}." in notes(blocks_of(report))


def test_a_verdict_that_resamples_often_reverse_says_so():
    assert "A close call: in another such period the total would be unacceptable 3" in answer(
        "risk", WORK, risk_budget="31500"
    )
    assert "the total would be acceptable 4" in answer("risk", WORK, risk_budget="29000")
    assert "close call" not in answer("risk", WORK, risk_budget="60000") + answer(
        "risk", WORK, risk_budget="9000"
    )
    two = WORK.with_table("work", [*WORK.tables["work"], {"group": "Lamps", "orders": "9", "mean_cost": "1"}])
    assert "the verdict would be unacceptable" in answer("risk", two, risk_budget="63000")
    assert report_of("risk", BUSES).data()["chances"] is None


def asked_for(inputs):
    toolbar = next(each for each in flatten(report_of("risk", inputs).main()) if isinstance(each, Toolbar))
    return [item.setting for item in toolbar.items if isinstance(item, Control)]


def test_work_orders_ask_for_one_figure_and_get_no_badge_until_they_have_it():
    report = report_of("risk", WORK)
    assert report.answer.startswith(
        "Unplanned work costs 30,000 EUR a year. To judge that, enter what a running"
    )
    assert (report.category, report.data()["category"]) == (None, None)
    assert asked_for(WORK) == ["running_income", "risk_budget"]
    # The fleet runs 87,200 hours, so it breaks even at 0.344 an hour.
    assert report_of("risk", WORK.with_settings(running_income="0.35")).category is Category.ACCEPTABLE
    assert report_of("risk", WORK.with_settings(running_income="0.34")).category is Category.UNACCEPTABLE
    assert report_of("risk", WORK.with_settings(risk_budget="30000")).category is Category.ACCEPTABLE
    assert report_of("risk", WORK.with_settings(risk_budget="29999")).category is Category.UNACCEPTABLE


def test_orders_without_costs_are_priced_by_their_downtime():
    timed = WORK.with_table("work", [{"group": "Doors", "orders": "100", "mean_hours": "4"}])
    assert asked_for(timed)[0] == "downtime_cost"
    report = report_of("risk", timed.with_settings(risk_budget="1"))
    assert (report.category, report.answer[:44]) == (None, "The fleet has 100 unplanned orders a year. T")
    assert "costs 20,000 EUR a year" in answer("risk", timed, downtime_cost="50")


def test_orders_without_downtime_are_judged_on_cost_alone_until_they_have_it():
    costed = WORK.with_table("work", [{"group": "Doors", "orders": "100", "mean_cost": "300"}])
    costed = costed.with_settings(risk_budget="40000", required_availability="99%")
    assert asked_for(costed)[0] == "repair_hours"
    assert report_of("risk", costed).figures[1].value is None
    assert warned("risk", costed, "availability is not judged")
    timed = report_of("risk", costed.with_settings(repair_hours="17.52"))
    assert (timed.figures[1].value, timed.category) == (pytest.approx(0.98), Category.UNACCEPTABLE)


def test_the_matrix_puts_each_hazard_in_the_zone_of_its_category():
    marks = block(report_of("risk", BUSES), "matrix").marks
    bands = {mark.colour: mark for mark in marks if hasattr(mark, "low")}
    points = [
        (mark.colour, x, y)
        for mark in marks
        if hasattr(mark, "symbol")
        for x, y in zip(mark.x, mark.y, strict=True)
    ]
    assert len(points) == 5
    for category, x, y in points:
        band = bands[category]
        low, high = (np.interp(np.log(x), np.log(band.x), np.log(edge)) for edge in (band.low, band.high))
        assert low < np.log(y) < high
    # A write-off is 2,880 hours at 603.74, and its part of the stop and the rescue.
    assert max(y for _, _, y in points) == pytest.approx(2880 * 603.74, rel=1e-3)


def test_a_measure_is_funded_up_to_its_price():
    # Halving the hazard lifts the income from 8 to 85 / 9.5 an hour: by 8,299 a year.
    cheap, dear = (
        report_of("strategies", with_measures(SOUND, ("m", "H", 50, "", cost))) for cost in (8000, 8400)
    )
    assert cheap.answer.startswith("Fund “m” for 8,000 a year. That leaves the fleet 299 a year better off.")
    assert (cheap.findings[0].is_gain, dear.findings) == (True, [])
    assert dear.answer.startswith("Fund none of the measures")
    assert [block(each, "measure-worths").rows[0][-1] for each in (cheap, dear)] == [
        "Fund: it pays",
        "Leave: too dear",
    ]
    assert block(dear, "measure-worths").rows[0][3] == pytest.approx(8760 * (85 / 9.5 - 8))
    capped = report_of(
        "strategies", with_measures(SOUND, ("m", "H", 50, "", 8000)).with_settings(budget="7999")
    )
    assert block(capped, "measure-worths").rows[0][-1] == "Leave: over budget"


def test_the_recommendation_pays_for_a_hazard_that_the_total_hides_and_says_so():
    dear = with_measures(LOPSIDED, ("m", "a", 50, "", 100_000))
    report = report_of("strategies", dear)
    assert report.answer.endswith("75,600 a year worse off. Every hazard is then acceptable.")
    assert block(report, "measure-worths").rows[0][-1] == "Fund for the limits"
    assert (report.findings[0].is_gain, report.findings[0].worth_label) == (False, "Extra cost")
    assert block(report, "picked-results").finding.startswith("The total risk falls by 46%")
    assert warned("strategies", dear, "total alone would leave 75,600 a year more")
    for settings in ({"recommend_on": "total"}, {"budget": "99999"}):
        other = report_of("strategies", dear.with_settings(**settings))
        assert (other.answer[-20:], other.category) == ("“A” is unacceptable.", Category.UNACCEPTABLE)
    assert warned("strategies", dear, "The budget leaves out", budget="99999")
    assert not warned("strategies", dear, "The budget leaves out", budget="100000")


def test_inputs_stored_without_the_setting_keep_the_recommendation_on_the_total():
    states = "run 8 10 yes, a 1 -50 no A now, a 9 -6 no A slow, b 1 -1 no B"
    costly = model(states, "run a 1, a b 1, b run 1", tolerable_limit="8")
    assert answer("strategies", costly).startswith("Keep today's way of working.")
    assert answer("strategies", costly, recommend_on="hazards").startswith("Change how 1 activity is done.")


def test_a_picked_strategy_earns_or_loses_and_leaves_more_or_less():
    dear = with_measures(LOPSIDED, ("m", "A", 50, "", 100_000))
    today = notes(report_of("strategies", dear.with_settings(picked="today")).main())
    assert "Today: earns 25,400 a year It leaves 75,600 a year more" in today
    own = dear.with_settings(picked="by-hand", funded_by_hand=["m"])
    assert "Your own: loses 50,200 a year It leaves as much as" in notes(report_of("strategies", own).main())
    capped = notes(report_of("strategies", own.with_settings(budget="1")).main())
    assert "75,600 a year less" in capped
    assert "over the budget" in capped


def test_of_two_measures_that_pay_alone_the_one_that_overlaps_is_left():
    # The first half of the hazard is worth 8,299 a year, and the next quarter 4,467.
    both = with_measures(SOUND, ("a", "H", 50, "", 5000), ("b", "H", 50, "", 6000))
    assert [row[-1] for row in block(report_of("strategies", both), "measure-worths").rows] == [
        "Fund: it pays",
        "Leave: overlaps",
    ]


def test_no_strategy_is_available_enough():
    assert "No strategy reaches the required availability of 99.00%" in answer(
        "strategies", BUSES, required_availability="99"
    )
    assert "No strategy reaches" not in answer("strategies", BUSES)


def test_suggestions_are_valued_and_not_recommended_until_they_have_a_cost():
    suggested = transferred("risk", "to-measures", WORK.with_settings(risk_budget="40000"))
    assert suggested.tables["measures"] == [
        {"measure": "Prevention: Doors", "hazard": "Doors", "less_often": "10"}
    ]
    report = report_of("strategies", suggested)
    assert report.answer.startswith("Making “Doors” 10% rarer is worth 2,990 EUR a year. Enter each measure")
    assert block(report, "measure-worths").rows[0][-2:] == [None, "Find its cost"]
    assert transferred("risk", "to-measures", FUNDED) == FUNDED


def test_funded_measures_are_carried_to_the_risk_page_and_back():
    carried = transferred("strategies", "picked-to-risk", FUNDED)
    report = report_of("risk", carried)
    assert report.category is Category.ACCEPTABLE
    assert report.data()["income"] == pytest.approx(
        report_of("strategies", FUNDED).data()["recommended"]["income"]
    )
    assert transferred("risk", "today", carried) == FUNDED
    assert warned("risk", carried.with_table("measures", []), "no longer offer “Defensive driving course”")


def test_a_pick_that_the_budget_no_longer_covers_gives_way_to_the_recommendation():
    picked = FUNDED.with_settings(picked=block(report_of("strategies", FUNDED), "strategies").picks[2])
    assert block(
        report_of("strategies", picked.with_settings(budget="1e6")), "picked-results"
    ).title.startswith("Recommended")


@pytest.mark.parametrize(
    ("row", "place"),
    [
        (("b", "Z", 10, "", 1), 'Measures, row 2, column "Hazard", value "Z"'),
        (("b", "H", 101, "", 1), 'Measures, row 2, column "Less often", value "101"'),
        (("b", "H", "", -1, 1), 'Measures, row 2, column "Shorter", value "-1"'),
        (("b", "H", 10, "", -5), 'Measures, row 2, column "Yearly cost", value "-5"'),
    ],
)
def test_a_faulty_measure_is_named_by_its_row(row, place):
    with pytest.raises(InputError) as raised:
        report_of("strategies", with_measures(SOUND, ("no cost yet", "H", 5), row))
    assert raised.value.place == place


def test_an_unknown_hazard_in_a_measure_does_not_stop_the_risk_page():
    assert report_of("risk", with_measures(SOUND, ("m", "Z", 5))).category is Category.ACCEPTABLE


@pytest.mark.parametrize(
    ("rows", "sound", "words"),
    [
        ([("m", "H", "", "", 1)], [("m", "H", "", 5, 1)], "neither rarer nor shorter"),
        ([("m", "H", 0.25, "", 1)], [("m", "H", 25, "", 1)], "write 25 for a quarter"),
        (
            [("m", "H", 5, "", 9), ("M", "H", "", 5, 9)],
            [("m", "H", 5, "", 9), ("m", "H", "", 5)],
            "several rows of “m”",
        ),
        (
            [(f"m{n}", "H", 5, "", n) for n in range(21)],
            [(f"m{n}", "H", 5, "", n) for n in range(3)],
            "is not exact",
        ),
    ],
)
def test_doubtful_measures_are_warned_of(rows, sound, words):
    few = SOUND.with_settings(iterations="200")
    assert [warned("strategies", with_measures(few, *each), words) for each in (rows, sound)] == [True, False]


def test_states_and_work_orders_together_are_refused():
    trams = example_inputs("risk", "trams")
    with pytest.raises(InputError, match="both states and work orders"):
        report_of("risk", replace(trams, tables={**trams.tables, **WORK.tables}))
