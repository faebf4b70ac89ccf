import json
from functools import partial

import pytest

from core import Category, InputError
from dashboard.analyses import maintenance
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import build_case, example_inputs, locating
from dashboard.analyses.protection import ANALYSIS
from dashboard.analyses.transfers import transfers_of
from dashboard.charts import figure
from dashboard.cli import main
from dashboard.report import Chart, Diagram, ResultTable, flatten
from dashboard.tables import read_table, to_cells
from tests.conftest import ROOT

FUEL = example_inputs("protection")
BRAKES = example_inputs("protection", "tram-brakes")
WEAR = {"code": "A", "distribution": "weibull", "mean": "100", "std": "35", "cost": "5"}


def run(inputs, analysis=ANALYSIS):
    case = build_case(analysis, inputs)
    with locating(analysis, case):
        return analysis.run(case)


def transfer(key, source, target):
    return transfers_of("protection")[key].apply(build_case(ANALYSIS, source), target)


def column(report, name):
    return [component[name] for component in report.data()["components"]]


def tab(report, key):
    return list(flatten(next(section for section in report.sections if section.key == key).build()))


def modes(*rows, **settings):
    return Inputs({"components": list(rows)}, settings)


def test_the_example_needs_the_published_sil():
    report = run(FUEL)
    assert (column(report, "sil"), column(report, "interval")) == ([1] * 5, [6, 3, 36, 3, 12])
    assert "every 3 to 36 days" in report.answer
    assert report.data()["category"] == "acceptable"


def test_the_example_is_not_green_while_the_vehicle_exceeds_the_level():
    report = run(FUEL)
    assert report.category is Category.TOLERABLE
    assert "3.5 times as frequent as accepted" in report.answer
    assert report.figures[0].detail == "once in 7.9 years on each"
    assert report.data()["fleet_events_per_year"] == pytest.approx(20 / 7.9, rel=0.01)
    assert [str(report.figures[2].quantity), report.figures[2].detail] == ["75 times", "equivalent: SIL 1"]


def test_each_warnings_remedy_removes_it_until_the_badge_is_earned():
    shared = FUEL.with_settings(**run(FUEL).warnings[0].remedy.settings)
    assert run(shared).data()["vehicle_frequency"] <= 1e-4
    assert "But that takes flawless servicing for granted" in run(shared).answer
    faulty = shared.with_settings(**run(shared).warnings[0].remedy.settings)
    assert run(faulty).category is Category.UNACCEPTABLE
    assert "faults that services cause" in run(faulty).warnings[0]
    layered = run(faulty.with_settings(trial_stops="95"))
    assert layered.category is Category.ACCEPTABLE
    assert "keeps “Engine fire” within the accepted level. This counts on the layer" in layered.answer


def test_a_driver_is_not_credited_with_a_hundred_thousand_unremarked(capsys):
    files = [str(ROOT / "tests" / "cases" / f"{name}.csv") for name in ("hose", "trusted-driver")]
    assert main(["protection", *files, "--accepted", "2.4e-8", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["overall_category"] == "tolerable"
    assert "“Driver notices”: a person or a procedure earns" in printed["notes"][0]
    assert "But that trusts a person" in printed["answer"]


@pytest.mark.parametrize(
    ("layer", "warned"),
    [
        ({"name": "Daily walk-round check"}, True),
        ({"name": "Reakcja motorniczego"}, True),
        ({"name": "Night watch", "relies_on": "person"}, True),
        ({"name": "Driver", "probability": "0"}, True),
        ({"name": "Driver", "probability": "0.1"}, False),
        ({"name": "Driver's vigilance device"}, False),
        ({"name": "Check valve"}, False),
        ({"name": "Driver assistant", "relies_on": "equipment"}, False),
        ({"name": "A person is nearby", "kind": "condition"}, False),
    ],
)
def test_people_and_procedures_are_told_from_equipment(layer, warned):
    report = run(modes(WEAR).with_table("barriers", [{"probability": "0.01", **layer}]))
    assert any("a person or a procedure earns" in warning for warning in report.warnings) is warned


def test_an_uncertain_lifetime_is_amber_until_the_limit_allows_for_it():
    inputs = modes({**WEAR, "shape_error": "0.2", "scale_error": "0.1"}, accepted="0.002")
    report = run(inputs)
    assert (report.category, "too few to be sure" in report.answer) == (Category.TOLERABLE, True)
    cautious = run(ANALYSIS.for_own_data(inputs))
    assert (cautious.category, "But" in cautious.answer) == (Category.ACCEPTABLE, False)
    assert column(cautious, "interval") < column(report, "interval")


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"fleet_size": "100"}, "3.7 times a year in the fleet"),
        ({"fleet_size": "10"}, "once in 2.7 years in the fleet"),
        ({"fleet_size": "10", "work_unit": "km"}, "once in 10,000 km on each vehicle"),
        ({"fleet_size": "10", "work_unit": "km", "yearly_use": "60000"}, "60 times a year in the fleet"),
    ],
)
def test_the_fleets_events_a_year(settings, expected):
    assert expected in run(modes({"code": "A", "frequency": "0.0001"}, **settings)).findings[0].text


def test_the_plans_lifetimes_come_with_their_uncertainty_and_their_number():
    rows = [
        {**WEAR, "per_vehicle": "4", "shape_error": "0.2", "scale_error": "0.1"},
        {"code": "B", "cost": "5", "failure_model": "wears; weibull 3 400 0.05 1"},
        {"code": "C", "cost": "5", "distribution": "exponential", "mean": "500"},
    ]
    case = build_case(maintenance.ANALYSIS, Inputs({"components": rows}, {"objective": "policy"}))
    carry = partial(transfers_of("protection")["from-plan"].apply, case)
    report = run(carry(FUEL).with_settings(accepted="0.002"))
    first, second, third = (modes[0] for modes in column(report, "modes"))
    assert [each["with_layers"] for each in (first, second, third)] == pytest.approx(
        [0.04, 0.0025, 0.002], 1e-3
    )
    assert [first["chance_above_level"] <= 0.1, second["chance_above_level"] <= 0.1] == [True, True]
    assert third["failure_mode"] == "sudden"
    own = modes({**WEAR, "mean": "7", "cost": "99"}, {"code": "A", "frequency": "0.001"})
    wear, sudden = carry(own).tables["components"]
    assert (wear["mean"], wear["cost"], sudden) == ("100", "99", {"code": "A", "frequency": "0.001"})


def test_the_published_rule_is_shown_to_miss_the_level():
    report = run(FUEL.with_settings(rule="published"))
    assert report.category is Category.UNACCEPTABLE
    assert "still leaves 5 failure modes above" in report.answer
    assert "up to 3.55 times" in report.warnings[0]
    assert Category.UNACCEPTABLE in [mark.colour for mark in tab(report, "cycle")[0].marks]


def test_the_tree_shows_every_probability_and_frequency():
    tree = next(block for block in tab(run(FUEL), "trees") if isinstance(block, Diagram))
    assert {link.label for link in tree.links} == {"", "works 0.594", "fails 0.406", "no 0.5", "yes 0.5"}
    # 0.037 * 0.406 * 0.5 = 0.007511
    assert tree.nodes[-1].label == "Engine fire\n7.51×10⁻³ per day, unacceptable"


@pytest.mark.parametrize("trial", ["new", "improve:Driver notices the fault and acts correctly"])
def test_a_layer_that_stops_nine_in_ten_asks_ten_times_less_and_can_be_kept(trial):
    tried = FUEL.with_settings(trial=trial, trial_stops="90")
    report, kept = run(tried), run(transfer("keep", tried, tried))
    assert column(report, "required_pfd") == pytest.approx(
        [10 * p for p in column(run(FUEL), "required_pfd")]
    )
    assert "counts on the layer you are trying" in report.answer
    assert kept.data() == report.data()
    assert "trying" not in kept.answer


def test_a_sudden_failure_asks_for_another_layer():
    report = run(BRAKES)
    assert (
        "cannot reach the accepted level for “Brake controller”: add another layer. For the rest"
        in report.answer
    )
    assert "at most 1 in 4" in report.warnings[0]  # 0.0008 * 0.05 * 0.1 is 4 times the level
    assert column(report, "interval")[-1] is None


def test_polish_files():
    parts = (
        "Kod;Nazwa;Rodzaj uszkodzenia;Częstość;Rozkład;Wartość średnia;Odchylenie standardowe;Koszt\n"
        "IN;Wtryskiwacze;zużyciowe;0,037;Weibulla;27;9,8;180\nIN;Wtryskiwacze;nagłe;0,0001;;;;\n"
    )
    layers = (
        "Dotyczy;Nazwa;Rodzaj;Prawdopodobieństwo\nwszystkie;Maszynista;warstwa;40,6%\nIN;Zapłon;warunek;0,5\n"
    )
    tables = {
        name: to_cells(read_table(text.encode("cp1250"), "plik.csv", ANALYSIS.table(name)))
        for name, text in (("components", parts), ("barriers", layers))
    }
    assert column(run(Inputs(tables)), "limit") == pytest.approx([3.710], abs=5e-4)


def test_years_get_a_step_that_fits_and_mixed_units_a_warning():
    report = run(modes({**WEAR, "mean": "2", "std": "0.7"}, work_unit="years", accepted="0.01"))
    assert 0 < column(report, "interval")[0] < 1
    assert report.data()["category"] == "acceptable"
    assert "far from one failure per mean life" in run(modes({**WEAR, "frequency": "3.65"})).warnings[-1]


def test_limits_replace_the_plans_example_and_give_the_same_cycle():
    plan = run(transfer("to-plan", FUEL, example_inputs("maintenance")), maintenance.ANALYSIS)
    assert column(plan, "interval") == [6, 3, 36, 3, 12]
    assert plan.data()["objective"] == pytest.approx(130.833333)


def test_carried_limits_never_loosen_the_plans_own_but_follow_a_better_layer():
    own = [{**WEAR, "code": code, "severity": "green"} for code in ("LP", "HP", "Other")]
    own[1]["limit"] = "2"
    once = transfer("to-plan", FUEL, Inputs({"components": own}))
    twice = transfer("to-plan", FUEL.with_settings(trial_stops="90"), once)
    first, second = (column(run(plan, maintenance.ANALYSIS), "limit") for plan in (once, twice))
    assert first[:2] + first[3:] == pytest.approx([6.911, 2, 38.681, 3.710, 12.499], abs=6e-4)
    assert second[:3] == first[:3]
    assert all(new > 2 * old for new, old in zip(second[3:], first[3:], strict=True))


def test_limits_are_not_carried_into_a_plan_in_other_units():
    with pytest.raises(InputError, match="in days, but the maintenance plan is in km"):
        transfer(
            "to-plan", FUEL, Inputs({"components": [{**WEAR, "severity": "green"}]}, {"work_unit": "km"})
        )


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        (modes(WEAR, {"code": "B", "failure_mode": "wear", "frequency": "1"}), "row 2.*Distribution"),
        (modes(WEAR, {"code": "B"}), "row 2.*frequency is missing"),
        (modes(WEAR, {**WEAR, "code": "B", "cost": ""}), "row 2.*cost of servicing"),
        (
            modes(WEAR, trial_stops="50").with_table(
                "barriers", [{"applies_to": "A, Z", "name": "Alarm", "probability": "0.1"}]
            ),
            'row 1.*"Z".*No component',
        ),
    ],
)
def test_faults_name_their_row(inputs, message):
    with pytest.raises(InputError, match=message):
        run(inputs)


@pytest.mark.parametrize(
    "inputs",
    [
        FUEL,
        BRAKES.with_settings(rule="published", tree_with="maintenance"),
        FUEL.with_settings(trial_stops="100", step="0.01"),
        FUEL.with_settings(accepted="1e-30", critical_event="x" * 300),
        FUEL.with_settings(accepted="1e15", service_fault="1", level_for="vehicle"),
        modes({**WEAR, "distribution": "normal", "std": "80", "shape_error": "50"}, confidence="99.9"),
        modes({**WEAR, "scale_error": "100"}, confidence="50", service_fault="1e-9", rule="published"),
        modes({"code": "A", "frequency": "0"}),
        modes({"code": "A", "frequency": "1e15", "name": "n" * 300}),
        modes(
            {**WEAR, "mean": "1e14", "std": "1e13"}, {**WEAR, "mean": "1e-9", "std": "1e-10"}, work_unit="km"
        ),
        modes(
            {**WEAR, "distribution": "normal", "std": "80"},
            {**WEAR, "code": "B", "std": "300"},
            rule="published",
        ),
        modes(*({**WEAR, "code": str(code), "mean": str(100 + code)} for code in range(35))),
    ],
)
def test_every_view_is_drawn_with_finite_numbers(inputs):
    report = run(inputs)
    blocks = [
        *flatten(report.main()),
        *(block for each in report.sections for block in tab(report, each.key)),
    ]
    assert all(figure(block)["data"] for block in blocks if isinstance(block, Chart | Diagram))
    cells = [block.rows for block in blocks if isinstance(block, ResultTable)]
    assert json.dumps([report.data(), cells], allow_nan=False)
    assert len(report.answer) <= 230


def test_a_study_with_no_layers_says_what_that_means():
    report = run(modes(WEAR | {"mean": "20000", "std": "5000"}))
    assert report.answer == "“Critical event” is rare enough with no help from maintenance."
    assert any("every failure counts as “Critical event”" in warning for warning in report.warnings)
    assert any("met without servicing “A”" in assumption for assumption in report.assumptions)


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({}, {"100 years": 1 / 36_525, "10 years": 1 / 3652.5, "1 year": 1 / 365.25, "100 days": 0.01}),
        ({"work_unit": "km"}, {"10,000 km": 1e-4, "1,000 km": 1e-3, "100 km": 0.01}),
    ],
)
def test_the_chart_names_frequencies_by_the_time_between_events(settings, expected):
    """Closed form: a frequency is one over the gap, and a year has 365.25 days."""
    chart = next(
        each for each in flatten(run(FUEL.with_settings(**settings)).main()) if isinstance(each, Chart)
    )
    ticks = {text: at for at, text in chart.x.ticks}
    assert {text: ticks.get(text) for text in expected} == pytest.approx(expected)
