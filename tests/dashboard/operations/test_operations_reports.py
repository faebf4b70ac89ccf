import json
import re
from dataclasses import replace

import numpy as np
import pytest

from core import Category, InputError
from dashboard.analyses.framework.running import example_inputs
from dashboard.charts import figure
from dashboard.cli import main
from dashboard.report import Chart, Diagram, Download, ResultTable, Toolbar, flatten
from tests.dashboard.operations.pages import (
    BUSES,
    FLEET,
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


@pytest.fixture
def command(examples, capsys):
    def run(name, *options):
        assert (
            main(
                [
                    name,
                    str(examples / "bus-states.csv"),
                    str(examples / "bus-transitions.csv"),
                    "--json",
                    *options,
                ]
            )
            == 0
        )
        return json.loads(capsys.readouterr().out)

    return run


def test_the_risk_command_gives_the_calibrated_results(command):
    result = command("risk", *FLEET)
    keys = (
        "total_risk",
        "acceptable_limit",
        "tolerable_limit",
        "availability",
        "system_availability",
        "income",
    )
    assert [result[key] for key in keys] == pytest.approx(
        [6.627005, 6.276948, 6.660019, 0.875902, 0.890854, 6.660019 - 6.627005], abs=1e-6
    )
    assert [(hazard["hazard"], hazard["category"]) for hazard in result["hazards"][2:4]] == [
        ("C", "acceptable"),
        ("D", "unacceptable"),
    ]


def test_the_confidence_is_a_share_or_a_percentage(command):
    sizes = [
        command("risk", *FLEET, "--confidence", text)["fleet_size_needed"] for text in ("90", "0.9", "90%")
    ]
    # The smallest fleet for which scipy.stats.binom.sf(125, size, 0.875902) reaches 0.9.
    assert sizes == [150] * 3


def test_the_strategies_command_funds_measures_within_the_budget(command, examples):
    options = [*FLEET, "--measures", str(examples / "bus-measures-made-up.csv"), "--against", "income"]
    free, capped = command("strategies", *options), command("strategies", *options, "--budget", "1000000")
    assert free["best_income"]["income"] == max(each["income"] for each in free["front"])
    assert free["recommended"]["worst_category"] == "acceptable"
    assert free["recommended"]["income"] < free["best_income"]["income"]
    assert 0 < max(each["yearly_cost"] for each in [*capped["front"], capped["recommended"]]) <= 1e6
    assert "Defensive driving course" in capped["best_income"]["measures"]


def test_the_risk_command_takes_work_orders_in_place_of_states(tmp_path, capsys):
    work = tmp_path / "work.csv"
    work.write_text("group,orders,mean_hours,mean_cost\nDoors,100,4,438\n")
    assert main(["risk", "--work", str(work), "--fleet-size", "10", "--risk-budget", "40000", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["total_risk"], result["worst_category"]) == (
        pytest.approx(43_800 / 87_600),
        "unacceptable",
    )


def test_without_a_fleet_size_the_command_says_what_it_leaves_out(command):
    result = command("risk")
    assert (result["system_availability"], result["category"]) == (None, "acceptable")
    assert any("No fleet size is given" in note for note in result["notes"])


def test_the_strategies_command_gives_the_front_and_the_best_earner(command):
    result = command("strategies", *FLEET)
    assert (result["exact"], len(result["front"])) == (True, 25)
    assert result["best_income"]["yearly_income"] == pytest.approx(671_200, abs=1)
    assert result["front"][0]["choices"]["2"] == "intensive"
    assert len(command("strategies", *FLEET, "--hazard", "c")["front"]) == 1024
    assert not command("strategies", "--method", "annealing", "--iterations", "100")["exact"]


def test_the_published_front_is_said_to_lose_money_and_the_income_front_leads():
    report = report_of("strategies", BUSES)
    assert report.figures[0].detail == "income 671,000"
    assert "1.27 million to 2.12 million PLN" in notes(blocks_of(report))
    assert "Trade-off: unacceptable, at a loss" in [mark.name for mark in block(report, "front").marks]
    assert report.main()[0].key == "income"
    assert "all lose money" not in notes(blocks_of(report_of("strategies", example_inputs("risk", "trams"))))


def test_the_minimum_income_finds_the_front_among_those_that_earn_it():
    front = report_of("strategies", BUSES.with_settings(minimum_income="600000")).data()["front"]
    assert min(strategy["yearly_income"] for strategy in front) >= 600_000
    hopeless = report_of("strategies", BUSES.with_settings(minimum_income="700000"))
    assert "No strategy was found that earns the minimum income of 700,000 PLN" in hopeless.warnings[0]


def test_every_pick_explains_the_strategy_that_was_clicked():
    table = block(report_of("strategies", FUNDED), "strategies")
    for row, pick in list(zip(table.rows, table.picks, strict=True))[::4]:
        results = explained(FUNDED.with_settings(picked=pick))
        assert results.title.startswith(f"{row[0]}:")
        assert results.rows[0][2] == pytest.approx(row[3])
        assert Category.worst(each[3] for each in results.rows) is row[1]


def explained(inputs):
    return next(
        each
        for each in flatten(report_of("strategies", inputs).main())
        if getattr(each, "key", "") == "picked-results"
    )


def test_a_pick_survives_a_change_of_figures_but_not_of_options():
    picked = BUSES.with_settings(picked=block(report_of("strategies", BUSES), "strategies").picks[2])
    assert explained(picked.with_settings(fleet_size="200")).title.startswith("Trade-off 1:")
    rows = [row for row in BUSES.tables["states"] if (row["state"], row["option"]) != ("4", "intensive")]
    assert explained(picked.with_table("states", rows)).title.startswith("Recommended")
    for damaged in (picked.settings["picked"][:-2], picked.settings["picked"] + "z"):
        assert explained(BUSES.with_settings(picked=damaged)).title.startswith("Recommended")


def test_a_strategy_is_carried_to_the_risk_page_under_todays_limits_and_back():
    carried = transferred("strategies", "picked-to-risk", BUSES)
    report = report_of("risk", carried)
    assert report.answer.startswith("With the chosen strategy, total risk is acceptable")
    assert "“Periodic service”, “Roadside diagnosis” and 8 more" in report.warnings[0]
    assert (report.data()["total_risk"], report.data()["tolerable_limit"]) == pytest.approx(
        (6.236659, 6.660019)
    )
    assert transferred("risk", "today", carried) == BUSES


def test_a_carried_option_that_is_edited_away_falls_back_to_todays_with_a_warning():
    report = report_of("risk", BUSES.with_settings(strategy={"2": "turbo"}))
    assert report.data()["total_risk"] == pytest.approx(6.627005)
    assert "no longer offer “turbo”" in report.warnings[0]


def test_a_strategy_built_by_hand_starts_from_the_picked_one():
    own = transferred("strategies", "picked-to-hand", BUSES)
    assert "Your own: earns 671,000 PLN" in notes(blocks_of(report_of("strategies", own)))
    assert transferred("strategies", "by-hand-to-risk", own).settings["strategy"] == own.settings["by_hand"]
    assert transferred("strategies", "today-to-hand", own).settings["by_hand"] == {}


def test_a_huge_front_is_thinned_for_the_page_but_whole_in_the_download():
    report = report_of("strategies", BUSES.with_settings(hazard="A"))
    front = list(report.data()["front"])
    drawn = np.concatenate(
        [mark.x for mark in block(report, "front").marks if mark.name.startswith("Trade-off")]
    )
    assert len(drawn) <= 1000
    assert (drawn.min(), drawn.max()) == pytest.approx(
        (front[0]["risk"] * 149 * 8760, front[-1]["risk"] * 149 * 8760)
    )
    tools = [tool for bar in blocks_of(report) if isinstance(bar, Toolbar) for tool in bar.items]
    assert (
        len(next(tool for tool in tools if isinstance(tool, Download) and tool.key == "front").content().rows)
        == 4096
    )


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (model("run 9 -1 yes, fix 1 -5 no H"), "There is no tolerable risk"),
        (model("run 9 1 yes, fix 1 -5 no H", fleet_size="1", target_income="9000"), "no acceptable risk"),
        (model("run 9 1 yes, fix 1 5 no H"), "Undesirable states earn money, which lowers the risk: “fix”"),
        (model("run 9 1 yes, fix 1 . no H"), "No income or cost is given for “fix”"),
        (model("run 9 1 yes, fix 1 -5 no nie"), "No state has a hazard"),
        (model("run 9 1 yes, fix 1 -5 no H", "run fix 0.8, fix run 1"), "0.8 from “run”"),
        (
            model("run 9 1 yes, fix 1 -5 no H, new 1 0", "run fix 1, fix run 1, new run 1"),
            "every result: “new”",
        ),
        (model("run 9 1 yes, fix 1 -5 no H", fleet_size="3", vehicles_needed="3"), "Every vehicle is needed"),
    ],
)
@pytest.mark.parametrize("name", ["risk", "strategies"])
def test_doubtful_inputs_are_named_on_both_pages(name, inputs, words):
    assert any(words in warning for warning in report_of(name, inputs).warnings)


@pytest.mark.parametrize("name", ["risk", "strategies"])
def test_a_model_without_hazards_or_costs_is_not_called_acceptable(name):
    report = report_of(name, model("run 9 . yes, fix 1 -5"))
    assert [report.category, *(figure.category for figure in report.figures)] == [None] * (
        1 + len(report.figures)
    )
    assert "give the undesirable states a hazard" in report.answer
    assert not any("tolerable" in warning for warning in report.warnings)


def test_transitions_find_their_states_whatever_their_case_unless_two_differ_by_case_alone():
    result = report_of("risk", model("Run 9 1 yes, Fix 1 -5 no H", "RUN fix 1, Fix run 1")).data()
    assert result["total_risk"] == pytest.approx(0.5)
    with pytest.raises(InputError, match="“AB” is not in the states table"):
        report_of("risk", model("ab 9 1 yes, Ab 1 -5 no H", "ab Ab 1, Ab AB 1"))


def test_hazards_take_their_names_and_shares_whatever_their_case():
    inputs = model("run 8 5 yes, fix 1 -5 no Fire, dry 1 -5 no fire", "run fix 1, fix dry 1, dry run 1")
    named = inputs.with_table("hazards", [{"hazard": "FIRE", "name": "Depot fire", "share": "20%"}])
    (hazard,) = report_of("risk", named).data()["hazards"]
    assert (hazard["name"], hazard["category"]) == ("Depot fire", Category.UNACCEPTABLE)
    assert (hazard["risk"], hazard["tolerable_limit"]) == pytest.approx((1, 0.8))


@pytest.mark.parametrize(
    ("inputs", "place"),
    [
        (model("run 9 1, fix 1 -5"), 'States, row 1, column "Available"'),
        (
            model("run 9 1 yes, fix 1 -5", "run fix 1, fix rum 1"),
            'Transitions, row 2, column "To", value "rum"',
        ),
    ],
)
def test_faults_point_at_the_users_cell(inputs, place):
    with pytest.raises(InputError) as raised:
        report_of("risk", inputs)
    assert raised.value.place == place


SOUND = model("run 9 10 yes, fix 1 -10 no H")
LONG = "x" * 300
ODD_CASES = {
    "buses": BUSES,
    "trams": example_inputs("risk", "trams"),
    "measures": FUNDED.with_settings(
        budget="0", funded=["Speed limiters"], funded_by_hand=["Speed limiters"]
    ),
    "hazards cut to nothing": with_measures(SOUND, ("all", "H", 100, 100, 0)).with_settings(funded=["all"]),
    "annealed measures": FUNDED.with_settings(method="annealing", iterations="1", minimum_income="1e9"),
    "orders alone": WORK.with_table("work", [{"group": "Doors", "orders": "1"}]),
    "only planned work": WORK.with_table(
        "work", [{"group": "Service", "planned": "yes", "orders": "9", "mean_cost": "1"}]
    ),
    "orders with no limits": with_measures(WORK, ("drives", "Doors", 50, "", 10)),
    "orders that earn nothing": WORK.with_settings(
        running_income="0", acceptable_limit="0", tolerable_limit="0"
    ),
    "annealing": BUSES.with_settings(method="annealing", iterations="1", effect_on="availability"),
    "nothing earns enough": BUSES.with_settings(method="annealing", iterations="50", minimum_income="1e9"),
    "nothing available enough": BUSES.with_settings(required_availability="1", acceptable_limit="1"),
    "limits of 0": BUSES.with_settings(acceptable_limit="0", tolerable_limit="0", effect_on="risk"),
    "unequal shares": BUSES.with_table("hazards", [{"hazard": "D", "share": "0.001"}]),
    "no fleet size": replace(BUSES, settings={"vehicles_needed": "10"}),
    "unpriced": model("run 9 . yes, fix 1"),
    "always available": model(
        "run 9 1 yes, fix 1 -1 yes H a, fix 2 -1 yes H b", fleet_size="2", vehicles_needed="2"
    ),
    "never available": model(
        "run 9 1, fix 1 -1 no H, new 1 1 yes", "run fix 1, fix run 1, new run 1", vehicles_needed="2"
    ),
    "all undesirable": model("run 9 -1 yes A, fix 1 -1 no B a, fix 2 -3 no B b"),
    "huge": model("run 1e9 1e15 yes, fix 1e9 -1e15 no H a, fix 1e-9 -1e15 no H b", fleet_size="10000000"),
    "tiny": model(
        "run 1e-9 1e-300 yes, fix 1e-9 -1e-300 no H a, fix 1 -1e-200 no H b",
        method="annealing",
        iterations="60",
    ),
    "long names": model(
        f"{LONG} 9 1 yes, b 1 -50 no {LONG} a, b 2 -1 no . {LONG}", f"{LONG} b 1, b {LONG} 1", hazard=LONG
    ),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("case", ODD_CASES)
@pytest.mark.parametrize("name", ["risk", "strategies"])
def test_every_tab_of_an_odd_case_draws_without_nan(name, case):
    report = report_of(name, ODD_CASES[case])
    assert len(report.answer) <= 240
    shown = [report.answer, *report.warnings, json.dumps(report.data(), allow_nan=False, default=list)]
    for each in blocks_of(report):
        if isinstance(each, Chart | Diagram):
            shown.append(str(figure(each)["layout"]))
        if isinstance(each, Chart):
            assert each.marks
        if isinstance(each, ResultTable):
            shown.append(str(each.rows))
    assert not re.search(r"\b(nan|inf)\b|∞", " ".join(shown))


@pytest.mark.parametrize("name", ["risk", "strategies"])
def test_the_badge_is_the_worst_category_that_the_page_knows_of(name):
    buses = report_of(name, BUSES)  # as published: two hazards are unacceptable, and the total is not
    assert buses.category is Category.UNACCEPTABLE
    assert Category.UNACCEPTABLE not in [each.category for each in buses.figures]
    # Of ten hours, nine earn 10 and one costs 10: a risk of 1 against a limit of 9, at 90% availability.
    assert report_of(name, SOUND).category is Category.ACCEPTABLE
    assert report_of(name, SOUND.with_settings(required_availability="95%")).category is Category.UNACCEPTABLE


def test_a_missing_target_income_is_named():
    def warned(**settings):
        report = report_of("risk", model("run 9 10 yes, fix 1 -10 no A", fleet_size="2", **settings))
        return any("no target income" in warning for warning in report.warnings)

    assert (warned(), warned(target_income="100"), warned(acceptable_limit="2")) == (True, False, False)


@pytest.mark.parametrize(
    ("budget", "label"), [("40000", "75%"), ("30090", "99.7%"), ("29910", "100.3%"), ("29997", "100.01%")]
)
def test_a_risk_near_its_limit_shows_its_side(budget, label):
    """Closed form: repairs of 30,000 a year over the budget."""
    chart = block(report_of("risk", WORK.with_settings(risk_budget=budget)), "risk")
    assert chart.marks[0].labels[0] == label
