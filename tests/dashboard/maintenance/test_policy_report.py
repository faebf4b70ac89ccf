"""What a manager reads of a policy. Each verdict is tried on both of its sides."""

import json
import math

import pytest

from core import Category, InputError
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.maintenance import ANALYSIS
from dashboard.cli import main
from dashboard.report import Control, Points, Spans, Toolbar, flatten
from tests.conftest import ROOT
from tests.dashboard.maintenance.reading import find, run, tab, words

CASES = ROOT / "tests" / "cases"
BRAKE = {
    "code": "Brake",
    "distribution": "weibull",
    "shape": "3",
    "mean": "400",
    "severity": "green",
    "cost": "300",
    "failure_cost": "3000",
}
LAMP = {**BRAKE, "code": "Lamp", "distribution": "exponential", "shape": "", "failure_cost": "600"}


def policy(*rows, **settings):
    settings = {"objective": "policy", "currency": "EUR", "fleet_size": "10", **settings}
    return run(Inputs({"components": list(rows)}, settings))


def command(capsys, name):
    main(["plan", str(CASES / name), "--objective", "policy", "--json"])
    result = json.loads(capsys.readouterr().out)
    return result, {row["code"]: row for row in result["components"]}


def test_parts_that_do_not_wear_run_to_failure_for_no_more_than_today(capsys):
    result, rows = command(capsys, "demo-with-costs.csv")
    for code in ("Door drive", "Passenger display", "Traction inverter"):
        assert (rows[code]["task"], rows[code]["interval"]) == ("run_to_failure", None)
    assert "adds failures" in rows["Traction inverter"]["reason"]
    assert result["objective"] <= result["per_work_unit"]["today"]["total_cost"] * (1 + 1e-12)


@pytest.mark.parametrize(("name", "code"), [("fails-early.csv", "ECU"), ("random-and-critical.csv", "Axle")])
def test_a_critical_part_that_does_not_wear_is_not_renewed(capsys, name, code):
    result, rows = command(capsys, name)
    assert (rows[code]["task"], rows[code]["interval"]) == ("run_to_failure", None)
    assert [other for other, row in rows.items() if row["needs_safeguard"]] == [code]
    assert result["category"] == "unacceptable"
    assert any(f"No interval makes “{code}” safe" in note for note in result["notes"])


@pytest.mark.parametrize(
    ("rows", "answer"),
    [
        ([BRAKE], "Renew “Brake” every 168 days. That saves about"),
        ([{**BRAKE, "current_interval": "365"}], "Renew “Brake” every 168 days, not every 365 days."),
        ([BRAKE, {**LAMP, "current_interval": "100"}], "Start renewing “Brake”. Stop renewing “Lamp”."),
        ([{**BRAKE, "current_interval": "365"}, {**BRAKE, "code": "B"}], "Renew “Brake” more often."),
        ([{**BRAKE, "current_interval": "50"}, {**BRAKE, "code": "B"}], "Renew “Brake” less often."),
        (
            [{**BRAKE, "current_interval": "180"}],
            "Keep what you do: no plan within the limits is much cheaper.",
        ),
        ([{**BRAKE, "shape": "1.1", "shape_error": "0.5"}], "Keep what you do: the records cannot yet tell"),
        ([LAMP], "Nothing here repays a scheduled renewal. Repairs cost about 5,480 EUR a year."),
        ([LAMP, {**BRAKE, "shape": "1.1", "shape_error": "0.5"}], "Nothing here is shown to repay"),
        ([LAMP, {**LAMP, "code": "Horn", "mean": "100"}], "and 80% of that goes to “Horn”."),
        ([{**BRAKE, "severity": "orange", "failure_cost": "300"}], "Keeping to the limits costs about"),
        ([{**BRAKE, "failure_cost": ""}], "On assumed costs, that saves about"),
        ([{**BRAKE, "cost": "", "failure_cost": ""}], "It pays if a failure costs over 2 times a service."),
        ([{**LAMP, "warning_time": "60", "inspection_cost": "1"}], "Inspect “Lamp” every"),
        ([{**LAMP, "severity": "orange"}], "“Lamp” needs a safeguard: no interval makes it safe."),
    ],
)
def test_each_answer(rows, answer):
    report = policy(*rows)
    assert answer in report.answer
    json.dumps(report.data(), allow_nan=False)
    for blocks in (report.main(), *(section.build() for section in report.sections)):
        assert blocks


def test_stopping_a_useless_service_saves_exactly_its_cost():
    """Ten vehicles, four lamps on each, 300 every 100 days."""
    report = policy({**LAMP, "current_interval": "100", "per_vehicle": "4"})
    assert find(report.figures, "saving").value == pytest.approx(10 * 4 * 3 * 365.25)
    assert find(report.figures, "failures_avoided").value == pytest.approx(0, abs=1e-9)
    assert report.answer == "Stop renewing “Lamp”. That saves about 43,800 EUR a year."
    assert report.findings[0].worth.value == pytest.approx(43_830)


def test_a_limit_that_does_not_pay_has_its_price():
    report = policy({**LAMP, "limit": "100"})
    assert "Your fixed limit demands it. That costs 11,000 EUR a year more" in words(report.main())
    assert "That costs" not in words(policy({**BRAKE, "limit": "100"}).main())


def test_downtime_is_added_at_its_price():
    priced = policy({**BRAKE, "failure_cost": "1000", "downtime": "8"}, downtime_price="250")
    assert priced.data()["objective"] == pytest.approx(policy(BRAKE).data()["objective"])


def test_a_part_with_no_costs_is_in_no_sum():
    both = policy(BRAKE, {**BRAKE, "code": "Belt", "cost": "", "failure_cost": ""})
    assert find(both.figures, "saving").value == pytest.approx(find(policy(BRAKE).figures, "saving").value)
    assert both.data()["components"][1]["cost"] is None
    assert "Enter what a service and a failure cost for “Belt”." in both.warnings[0]


def test_unrated_parts_are_asked_about_in_words_and_the_answer_counts():
    row = {**BRAKE, "severity": "", "failure_cost": "310"}
    report = policy(row)
    assert (report.category, report.data()["components"][0]["task"]) == (None, "run_to_failure")
    assert report.warnings[0].startswith("Which parts are safety-critical?")
    (toolbar,) = (block for block in tab(report, "risk") if isinstance(block, Toolbar))
    assert toolbar.items == [Control("harm", "Brake", "Brake")]

    rated = policy(row, harm={"Brake": "orange"})
    limit = 400 / math.gamma(4 / 3) * (-math.log(0.65)) ** (1 / 3)
    assert (rated.category, rated.data()["base_interval"]) == (Category.TOLERABLE, math.floor(limit))
    assert rated.warnings == []


def test_lifetimes_are_called_uncertain_only_where_the_decision_is_in_doubt():
    def doubts(report):
        return [warning for warning in report.warnings if "uncertain" in warning]

    at_its_limit = {**BRAKE, "severity": "orange"}
    assert not doubts(policy({**at_its_limit, "scale_error": "0.02"}, objective="cost"))
    assert doubts(policy({**at_its_limit, "scale_error": "0.2"}, objective="cost"))
    assert not doubts(policy({**BRAKE, "shape_error": "0.2", "scale_error": "0.1"}))
    assert doubts(policy({**BRAKE, "failure_cost": "700", "shape_error": "0.3", "scale_error": "0.2"}))


def test_the_chart_shows_inspections_and_unscheduled_parts():
    axle = {**LAMP, "code": "Axle", "severity": "orange", "warning_time": "60", "inspection_cost": "20"}
    chart = find(flatten(policy({**BRAKE, "severity": ""}, axle, LAMP).main()), "cycle")
    assert [name.split(" · ")[0] for name in chart.y.categories[1:]] == ["Axle", "Brake", "Lamp"]
    assert chart.y.categories[3] == "Lamp · when it fails"
    marked = {mark.name: set(mark.y) for mark in chart.marks if isinstance(mark, Points) and mark.name}
    assert marked == {"Inspection": {1}, "Service": {2}}
    lanes = {mark.name: set(mark.lanes) for mark in chart.marks if isinstance(mark, Spans)}
    assert lanes == {"Acceptable": {1}, "Not rated": {2}, "Tolerable": {3}}


def test_the_published_plan_stands_beside_the_policy():
    totals = {row[0]: row[5] for row in find(tab(policy(BRAKE, LAMP), "payoff"), "regimes").rows}
    published = policy(BRAKE, LAMP, objective="risk").data()["per_work_unit"]["plan"]["total_cost"]
    assert totals["Published method"] == pytest.approx(published * 3652.5)
    assert totals["This plan"] < totals["Published method"]


@pytest.mark.parametrize(
    ("today", "title", "verdict", "answer"),
    [
        ("25", "It costs less than today", "a fleet of 10 saves 21,900 EUR a year.", "saves about 21,900"),
        (
            "100",
            "It costs more than today",
            "a fleet of 10 spends 11,000 EUR a year more.",
            "about 11,000 EUR",
        ),
    ],
)
def test_a_fleet_saves_or_spends(today, title, verdict, answer):
    """Renewing every 50 days costs 6 a day; today's 25 and 100 days cost 12 and 3."""
    report = policy({**LAMP, "limit": "50", "current_interval": today}, objective="total")
    note = find(tab(report, "payoff"), "verdict")
    assert (note.title, verdict in note.text, answer in report.answer) == (title, True, True)
    assert ("more than today" in report.answer) == (today == "100")


def test_an_edited_lifetime_takes_the_place_of_its_model():
    fitted = {**BRAKE, "failure_model": "wears; weibull 3 400 0.05 1"}
    assert policy(fitted).data()["saving"]["low"] is not None
    edited = policy({**fitted, "mean": "800"})
    assert edited.data()["base_interval"] == policy({**BRAKE, "mean": "800"}).data()["base_interval"]
    assert any("as you entered it" in note for note in edited.assumptions)


@pytest.mark.parametrize(
    ("cells", "header"),
    [
        ({"failure_model": "wears; rubbish"}, "Fitted model"),
        ({"warning_time": "30"}, "Inspection cost"),
        ({"distribution": ""}, "Distribution"),
        ({"severity": "0.1"}, "Severity"),
    ],
)
def test_a_bad_row_is_named(cells, header):
    with pytest.raises(InputError) as raised:
        policy(LAMP, {**BRAKE, **cells})
    assert (raised.value.row, raised.value.header) == (2, header)


def test_own_data_opens_on_the_policy_where_failure_costs_are_known():
    def objective(row):
        return ANALYSIS.for_own_data(Inputs({"components": [row]})).settings.get("objective")

    assert (objective(BRAKE), objective({**BRAKE, "failure_cost": ""})) == ("policy", None)
