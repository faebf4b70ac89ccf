import json
import math
from itertools import pairwise

import pytest

from core import InputError
from dashboard.analyses.flat_rate import ANALYSIS
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import build_case, example_inputs, locating
from dashboard.charts import figure
from dashboard.cli import main
from dashboard.report import Chart, Diagram, flatten
from dashboard.tables import read_table, to_cells
from tests.conftest import ROOT


def element(code, depends_on="", **cells):
    figure = {} if cells.keys() & {"mtbf", "failure_rate"} else {"failure_probability": "0.1"}
    return {"element": code, "depends_on": depends_on, "repair_cost": "5", **figure, **cells}


def inputs_of(elements=(), links=(), **settings):
    return Inputs({"elements": list(elements), "links": [{"from": a, "to": b} for a, b in links]}, settings)


def report_of(inputs):
    case = build_case(ANALYSIS, inputs)
    with locating(ANALYSIS, case):
        return ANALYSIS.run(case)


def blocks_of(report):
    blocks = flatten([*report.main(), *(block for section in report.sections for block in section.build())])
    return {block.key: block for block in blocks if hasattr(block, "key")}


@pytest.mark.parametrize(("name", "risk"), [("independent", 1.5), ("chain", 1.355)])
def test_the_command_gives_the_published_closed_forms(examples, capsys, name, risk):
    main(["flat-rate", str(examples / f"feeder-{name}.csv"), "--json"])
    result = json.loads(capsys.readouterr().out)
    figures = [result[key] for key in ("repair_risk", "downtime_risk", "callout_probability", "importance")]
    assert figures == pytest.approx([risk, 10 * risk, 0.271, 10])


def test_the_ieee_feeder_loads_as_links_with_default_figures(public_data):
    path = public_data / "ieee33-branches.xlsx"
    links = to_cells(read_table(path.read_bytes(), path.name, ANALYSIS.table("links")))
    inputs = Inputs({"links": links})
    report = report_of(inputs)
    depths = {row["element"]: row["layer"] - 1 for row in report.data()["elements"]}
    assert (len(links), depths["1"], depths["18"], max(depths.values())) == (32, 0, 17, 17)
    # In a tree, an element's depth is the number of its ancestors.
    assert report.data()["repair_risk"] == pytest.approx(sum(10 * 0.99**depth for depth in depths.values()))
    assert "default figures for 33 elements" in report.answer

    listed = report_of(ANALYSIS.transfers[0].apply(build_case(ANALYSIS, inputs), inputs))
    assert listed.data() == report.data()
    assert "default" not in listed.answer


def test_polish_headers():
    text = "Oznaczenie;Nazwa elementu;Zasilany z;Intensywność uszkodzeń;Koszt naprawy;Koszt przestoju\n"
    text += "01;Zasilacz;;0,5;100;0\n02;Sterownik;01;0,25;40;900\n"
    rows = to_cells(read_table(text.encode("cp1250"), "a.csv", ANALYSIS.table("elements")))
    visible = math.exp(-0.5) * (1 - math.exp(-0.25))
    assert report_of(inputs_of(rows)).data()["downtime_risk"] == pytest.approx(900 * visible)


@pytest.mark.parametrize(
    ("cells", "settings", "hazard", "words"),
    [
        ({"mtbf": "4"}, {}, 0.25, "per month"),
        ({"mtbf": "2"}, {"work_unit": "years"}, 1 / 24, "per month"),
        ({"failure_rate": "1e-4"}, {"work_unit": "hours"}, 0.07305, "per month"),
        (
            {"mtbf": "80000", "failure_rate": "1.25e-5"},
            {"work_unit": "km", "period": "5000"},
            1 / 16,
            "per 5,000 km",
        ),
    ],
)
def test_rates_become_probabilities(cells, settings, hazard, words):
    report = report_of(inputs_of([element("a", **cells)], **settings))
    assert report.data()["callout_probability"] == pytest.approx(1 - math.exp(-hazard))
    assert words in report.answer


@pytest.mark.parametrize("feeders", ["Main line;b c", "main LINE, B, c", "Supply; b; c"])
def test_feeders_are_found_as_people_write_them(feeders):
    rows = [element("Main line", "-", name="Supply"), element("b"), element("c"), element("d", feeders)]
    assert report_of(inputs_of(rows)).data()["elements"][3]["repair_risk"] == pytest.approx(0.5 * 0.9**3)


@pytest.mark.parametrize(
    ("second", "column"),
    [
        (element("b", "a zz"), "depends_on"),
        (element("a"), "element"),
        (element("b", failure_probability=""), "failure_probability"),
        (element("b", failure_probability="0.5", mtbf="100"), "mtbf"),
    ],
)
def test_faults_are_named_by_row(second, column):
    with pytest.raises(InputError) as caught:
        report_of(inputs_of([element("a"), second]))
    assert (caught.value.row, caught.value.column) == (2, column)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (inputs_of([element("a")], [("a", "a"), ("a", "typo")]), "“typo” (row 2)"),
        (inputs_of([element("a", mtbf="50000")]), "Check the unit"),
        (inputs_of([element("a", mtbf="0.5")]), "moves with the billing period"),
        (inputs_of([element("a", failure_probability="1")]), "more than once"),
        (inputs_of([element("a", cost_std="3")], cap="4"), "no account of the cap and the spread of costs"),
        (inputs_of([element("a")], pricing="repairs"), "taken as certain"),
        (inputs_of([element("a", downtime_cost="1")]), "No fee suits both sides"),
        (inputs_of([element("a"), element("b", "a")]), "may underbid"),
        (inputs_of([element("a", failure_probability="0.001")]), "no safety loading covers"),
        (inputs_of([element("a", downtime_cost="90"), element("b")]), "No downtime cost is given for “b”"),
    ],
)
def test_warnings(inputs, words):
    assert words in " ".join(report_of(inputs).warnings)
    sound = inputs_of([element("a", failure_probability="0.01", downtime_cost="90")], objects="50")
    assert report_of(sound).warnings == []


def test_a_typed_fee_splits_the_distribution_at_its_chance_of_a_loss():
    report = report_of(inputs_of([element("a")], fee="1", periods="10"))
    # Three or more failures in ten periods, by the binomial formula.
    losing = 1 - sum(math.comb(10, k) * 0.1**k * 0.9 ** (10 - k) for k in range(3))
    assert report.data()["fee"]["loss_probability"] == pytest.approx(losing)
    covered, lost = blocks_of(report)["cost-distribution"].marks
    assert (sum(covered.values), sum(lost.values)) == pytest.approx((1 - losing, losing), abs=1e-3)


def test_the_build_up_adds_up_to_the_flat_rate():
    report = report_of(example_inputs("flat-rate"))
    *parts, total = blocks_of(report)["build-up"].marks[0].values
    assert sum(parts) == pytest.approx(total) == report.data()["flat_rate"]
    assert not report.data()["contract"]["simulated"]


_NAMES = [str(at) for at in range(300)]


@pytest.mark.parametrize(
    "inputs",
    [
        *(example_inputs("flat-rate", example.key) for example in ANALYSIS.examples),
        inputs_of([element("a", failure_probability="0")]),
        inputs_of([element("a", failure_probability="1"), element("b", "a")], fee="0"),
        inputs_of([element("a", repair_cost="0")], margin="0", fee="1e30"),
        inputs_of([element("a" * 500, repair_cost="1e15", downtime_cost="1e-300")], objects="100000"),
        inputs_of([element("a", failure_probability="1e-300", repair_cost="1e-9")], hidden_repairs="yes"),
        inputs_of([element("a", failure_probability="0")], pricing="repairs"),
        inputs_of([element("a", repair_cost="0")], pricing="repairs", fee="0"),
        inputs_of([element("a", mtbf="1e-3", cost_std="400")], pricing="repairs", fee="1e30", cap="1e-9"),
        inputs_of([element("a"), element("b")], pricing="repairs", excess="1e15", covers=["b"]),
        inputs_of([element("a", failure_probability="1e-9")], pricing="repairs", work_unit="km", drift="100"),
        inputs_of(links=[*pairwise(_NAMES), ("9", "3")]),
        inputs_of(links=[*pairwise(_NAMES), ("299", "0")]),
        inputs_of(links=[(a, b) for a in _NAMES[:25] for b in _NAMES[25:50] if (int(a) * int(b)) % 7 < 2]),
    ],
)
def test_every_block_can_be_drawn(inputs):
    report = report_of(inputs)
    json.dumps(report.data(), allow_nan=False)
    assert "nan" not in f"{report.answer} {report.warnings}".lower().split()
    blocks = blocks_of(report)
    assert len(blocks["dependencies"].nodes) <= 60
    for block in blocks.values():
        if isinstance(block, Chart | Diagram):
            assert figure(block)["data"]


def test_the_answer_says_when_the_price_exceeds_the_downtime_that_it_spares():
    def answer(downtime_cost):
        return report_of(inputs_of([element("a", downtime_cost=downtime_cost)])).answer

    assert answer("6").endswith("more than the failures cost the customer in downtime.")
    assert answer("600").endswith("chance of a loss.")


def test_open_tie_switches_feed_nothing(capsys):
    path = ROOT / "tests" / "cases" / "open-tie-switches.csv"
    main(["flat-rate", "--links", str(path), "--default-probability", "0.2", "--json"])
    result = json.loads(capsys.readouterr().out)
    # A tree with one element at depth 0, two at 1, two at 2 and one at 3.
    assert result["repair_risk"] == pytest.approx(200 * (1 + 2 * 0.8 + 2 * 0.8**2 + 0.8**3))
    assert any("“STATUS” marks 2 links as open" in note for note in result["notes"])


def test_a_status_that_cannot_be_read_is_named_and_keeps_its_link():
    report = report_of(Inputs({"links": [{"from": "a", "to": "b", "status": "Planned"}]}))
    assert report.data()["repair_risk"] == pytest.approx(10 + 9.9)
    assert "“planned” could not be read" in " ".join(report.warnings)
