import json
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import example_inputs
from dashboard.analyses.shared.gantt import Lane, cycle_chart
from dashboard.analyses.shared.units import units_per_year
from dashboard.cli import main
from dashboard.report import Chart, Download, Spans, Toolbar
from tests.dashboard.maintenance.reading import find, run, tab, words

PART = {
    "code": "A",
    "distribution": "weibull",
    "mean": "100",
    "std": "30",
    "severity": "yellow",
    "cost": "10",
}


def example(key="tram", **changed):
    return run(example_inputs("maintenance", key).with_settings(**changed))


def parts(*rows, **changed):
    rows = [{**PART, "code": f"P{position}", **row} for position, row in enumerate(rows)]
    return run(Inputs({"components": rows}, changed))


@pytest.mark.parametrize(
    ("key", "objective", "base"),
    [
        ("tram", "2,819.17", 53),
        ("tram-so", "2,818.45", 53),
        ("tram-low", "2,848.46", 184),
        ("tram-high", "2,605.70", 20),
        ("tram-lognormal", "2,817.18", 32),
    ],
)
def test_the_presets_show_the_published_values(key, objective, base):
    """The lognormal case is not published, and was recomputed independently."""
    figures = {figure.label: figure for figure in example(key).figures}
    assert (figures["Cost per unit of risk"].text, figures["Base interval"].value) == (objective, base)


def test_a_risk_near_a_threshold_shows_its_side():
    """SD at 318 days: 0.75 + 1 - exp(-318 / 168.7959)."""
    assert find(example().figures, "highest_risk").text == "1.598"


def test_the_command(examples, capsys):
    file = str(examples / "tram-components.csv")
    main(["plan", file])
    assert "Service every 53 days; the cycle repeats after 636 days." in capsys.readouterr().out
    main(["plan", file, "--objective", "cost", "--json"])
    result = json.loads(capsys.readouterr().out)
    assert result["objective"] == pytest.approx(240 / 67 + 540 / 201 + 480 / 402 + 1500 / 804)
    assert (result["base_interval"], result["cycle_length"]) == (67, 804)
    assert {"code", "limit", "interval", "risk", "category"} <= set(result["components"][0])
    assert any("24% of the parts of “Brake linkage”" in note for note in result["notes"])


def test_packages_and_the_download():
    blocks = example().main()
    assert [(row[0], row[1], row[3], row[4]) for row in find(blocks, "packages").rows] == [
        ("A", 53, 8, 240),
        ("B", 159, 2, 300),
        ("C", 318, 1, 1140),
        ("D", 636, 1, 2760),
    ]
    toolbar = next(block for block in blocks if isinstance(block, Toolbar))
    table = next(item for item in toolbar.items if isinstance(item, Download)).content()
    assert table.rows[0][:6] == ("MD", "Brake linkage", "adjust", "Braking distance grows", "A", 53)


def test_bars_tile_the_cycle_and_change_colour_at_the_zones():
    chart = cycle_chart([Lane("slow", 30, 10, 25), Lane("fast", 10)], "days")
    bars = {
        mark.name: list(zip(mark.lanes, mark.starts, mark.ends, strict=True))
        for mark in chart.marks
        if isinstance(mark, Spans)
    }
    assert bars == {
        "Acceptable": [(1, 0, 10), (1, 10, 20), (1, 20, 30), (2, 0, 10)],
        "Tolerable": [(2, 10, 25)],
        "Unacceptable": [(2, 25, 30)],
    }
    assert chart.marks[-1].labels == ["A", "A", "B"]


def test_a_large_cycle_stays_small_on_screen():
    rows = [{"limit": str((1, 30, 900)[position % 3])} for position in range(200)]
    overview = parts(*rows).main()[0]
    assert len(overview.y.categories) == 4
    assert sum(len(mark.starts) for mark in overview.marks if isinstance(mark, Spans)) < 100
    closer = parts(*rows, lanes="40", stretch="B").main()[0]
    assert len(closer.y.categories) == 41
    assert 30 <= closer.x.range[1] < 31
    assert parts(*rows, lanes="40").main()[0].x.range == closer.x.range
    assert parts(*rows, lanes="40", stretch="cycle").main()[0].x.range[1] >= 900


def test_a_plan_for_parts_that_do_not_wear_says_so_first():
    early = {"std": "200"}
    assert "nothing here wears out" in parts(early, early).answer
    report = parts(*[early] * 19, {})
    assert "19 of the 20 components do not wear out" in report.answer
    assert tab(report, "payoff")[0].title == "No: it prevents no failures overall"
    assert "wear" not in parts(early, {}).answer


@pytest.mark.parametrize(
    ("unit", "count"),
    [
        ("dni", 365.25),
        ("weeks", pytest.approx(365.25 / 7)),
        ("operating hours", 8766),
        ("1000 hours", 8.766),
        ("thousand operating hours", 8.766),
        ("km", None),
        ("tys. km", None),
        ("cycles", None),
    ],
)
def test_a_year_in_each_work_unit(unit, count):
    assert units_per_year(unit) == count


def test_a_fixed_base_says_what_it_costs():
    report = example(base="56")
    assert report.answer.startswith("Service every 56 days")
    curve = find(tab(example(), "base"), "objective-by-base").marks[0]
    assert report.data()["objective"] == pytest.approx(curve.y[curve.picks.index("56")])
    assert "against 2,819.17 at the best base of 53 days" in report.warnings[0]
    with pytest.raises(InputError, match=r"Fixed base interval.*shortest limit, 70\.95"):
        example(base="84")


@pytest.mark.parametrize(
    ("row", "changed", "warning"),
    [
        ({"severity": "czerwony"}, {}, "Servicing alone cannot"),
        ({"limit": "300"}, {}, "Your fixed limit lets"),
        ({"mean": "0.1", "std": "0.03"}, {}, "below one step of 1 day"),
        ({"mean": "5e6", "std": "1e6"}, {}, "horizon of 7,305 days"),
        ({"mean": "5e6", "std": "1e6"}, {"work_unit": "godziny"}, "horizon of 175,320 godziny"),
        ({"std": "100"}, {}, "no wear-out"),
        ({"distribution": "normal", "std": "45"}, {}, "suits “P0” badly"),
        ({"severity": "blue"}, {}, "wear out and fail before their service"),
        ({"scale_error": "0.2"}, {}, "true risk may be unacceptable"),
        ({}, {"objective": "total"}, "for want of a failure cost"),
        ({}, {"currency": "minutes lost"}, "as in the example"),
    ],
)
def test_each_warning_comes_alone(row, changed, warning):
    (said,) = parts(row, **changed).warnings
    assert warning in said


def test_distance_has_no_horizon_and_needs_the_yearly_use_for_yearly_figures():
    row = {"mean": "600000", "std": "100000", "limit": "500000"}
    report = parts(row, work_unit="km")
    assert (report.data()["step"], report.warnings, report.figures[0].unit) == (10, [], "per 1,000 km")
    assert parts(row, work_unit="km", yearly_use="50000").figures[0].value == pytest.approx(1)


@pytest.mark.parametrize(
    "row",
    [
        {"mean": "", "std": "", "shape": "2", "scale": "112.83791671"},
        {"std": "", "shape": "2"},
        {"std": "52.3", "shape": "2", "scale": "112.83791671"},
    ],
)
def test_ways_to_give_one_weibull(row):
    limit = 112.83791671 * (-np.log(0.4)) ** 0.5
    assert parts(row).data()["components"][0]["limit"] == pytest.approx(limit)


@pytest.mark.parametrize(
    ("row", "header"),
    [
        ({"shape": "2", "scale": "150"}, "Mean life"),
        ({"shape": "2"}, "Std deviation"),
        ({"scale": "150"}, "Shape"),
        ({"std": ""}, "Std deviation"),
        ({"mean": ""}, "Mean life"),
        ({"distribution": "normal", "shape": "2"}, "Shape"),
        ({"distribution": "exponential", "shape": "2"}, "Shape"),
        ({"shape": "0.001"}, "Shape"),
        ({"severity": "0.1"}, "Severity"),
    ],
)
def test_a_bad_row_is_named(row, header):
    with pytest.raises(InputError) as raised:
        parts({}, row)
    assert (raised.value.row, raised.value.header) == (2, header)


def test_a_missing_severity_names_the_colours():
    with pytest.raises(InputError, match="green, blue, yellow, orange or red, or a number"):
        parts({"severity": ""})


def test_further_criteria_start_from_the_lowest_in_the_table():
    report = parts({"exposure": "0.1", "limit": "1"}, {"exposure": "0.3", "limit": "1"}, {"limit": "1"})
    assert [each["risk"] for each in report.data()["components"]] == pytest.approx([1.1, 1.3, 1.1])
    assert report.data()["objective"] == pytest.approx(10 / 0.5 + 10 / 0.7 + 10 / 0.5)


def test_yearly_figures_of_a_random_failure_against_the_closed_form():
    row = {
        "distribution": "exponential",
        "std": "",
        "limit": "50",
        "failure_cost": "70",
        "current_interval": "25",
    }
    blocks = tab(parts(row, visit_cost="5"), "payoff")
    plan, today, unserviced = (row[1:6] for row in find(blocks, "regimes").rows)
    fleet = find(tab(parts(row, visit_cost="5", fleet_size="20"), "payoff"), "regimes").rows[0][1:6]
    year = 365.25
    assert plan == pytest.approx(year * np.array([0.01, 0.2, 0.1, 0.7, 1.0]))
    assert today == pytest.approx(year * np.array([0.01, 0.4, 0.2, 0.7, 1.3]))
    assert unserviced == pytest.approx(year * np.array([0.01, 0, 0, 0.7, 0.7]))
    assert fleet == pytest.approx(20 * np.array(plan))
    assert "23% less than today" in words(blocks)
    assert "Servicing “P0” prevents no failures" in words(blocks)


def test_tabs_help_where_columns_are_absent():
    report = example()
    assert "Fill in the “Failure cost” column" in words(tab(report, "payoff"))
    assert "Prevents 36%, doubtful" in words(tab(report, "payoff"))
    assert "taken as exact" in words(tab(report, "certainty"))
    assert "It costs more than running to failure" in words(tab(example(failure_cost_factor="2"), "payoff"))


def test_confidence_lowers_the_chance_of_an_unacceptable_risk():
    def highest(report):
        return max(each["chance_unacceptable"] for each in report.data()["components"])

    assert highest(example("wear", confidence="90")) <= 0.1 < highest(example("wear"))


def sizes(*extra):
    return st.sampled_from(["1e-9", "0.02", "1", "40", "365", "2e5", "1e14", *extra])


odd_rows = st.fixed_dictionaries(
    {
        "distribution": st.sampled_from(["exponential", "normal", "lognormal", "weibull", "gamma"]),
        "life": st.tuples(sizes(), st.sampled_from([1e-5, 0.1, 0.5, 1, 8, 1e4])),
        "severity": st.sampled_from(["green", "blue", "orange", "0.8", "red", "50"]),
        "cost": sizes("0"),
        "failure_cost": sizes("0", ""),
        "current_interval": sizes("", ""),
        "limit": sizes(*[""] * 12),
        "scale_error": st.sampled_from(["", "0", "0.3", "90"]),
        "shape_error": st.sampled_from(["", "0.3", "90"]),
    }
).map(lambda row: {**row, "mean": row["life"][0], "std": repr(float(row["life"][0]) * row.pop("life")[1])})


@pytest.mark.filterwarnings("error::RuntimeWarning")
@settings(max_examples=15)
@given(
    st.lists(odd_rows, min_size=1, max_size=3),
    st.sampled_from(["risk", "cost", "total", "policy", "policy"]),
    st.sampled_from(["", "90"]),
)
def test_odd_values_give_a_whole_report_or_our_own_error(rows, objective, confidence):
    try:
        report = parts(*rows, objective=objective, confidence=confidence, horizon="400")
    except InputError as error:
        assert error.row
        return
    json.dumps(report.data(), allow_nan=False)
    tabs = [section.key for section in report.sections if section.key != "calendar"]
    blocks = [*report.main(), *(block for key in tabs for block in tab(report, key))]
    assert not re.search(r"\b(nan|inf)\b|∞", " ".join([words(blocks), *report.warnings, *report.assumptions]))
    for chart in (block for block in blocks if isinstance(block, Chart)):
        assert np.isfinite([*(chart.x.range or ()), *(chart.y.range or ())]).all()
