"""The chosen models of a log: the `lifetimes` command, and the tab."""

from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.trial.simulation import Depot, Part, as_csv, simulated_log
from core import InputError
from core.failure_models import FailureModel
from dashboard.analyses.fleet_data import ANALYSIS
from dashboard.analyses.fleet_data.failure_models import models_of
from dashboard.analyses.fleet_data.model_summary import ModelSummary
from dashboard.analyses.fleet_data.tabs.lifetimes import lifetimes_tab
from dashboard.progress import listening
from dashboard.report import Control, Fold, Note, ResultTable, Toolbar, flatten

CASES = Path(__file__).parents[2] / "cases"
PAD, LAMP = Part(3.0, 300, "orange", 100, 1000), Part(1.0, 250, "green", 10, 20)


def log_of(pad=None, parts=None, **habits):
    parts = parts or {"Pad": replace(PAD, **pad or {}), "Lamp": LAMP}
    return as_csv(simulated_log(Depot(parts, **{"vehicles": 40, **habits}), 0))


@pytest.fixture
def lifetimes(case_of):
    """The command's answer, and its first component."""
    command = next(one for one in ANALYSIS.commands if one.name == "lifetimes")

    def run(content, **settings):
        report = command.run(case_of(content, **settings))
        return report.answer, report.data()["components"][0]

    return run


@pytest.fixture
def tab(case_of):
    """The tab's words, and its controls as (setting, component)."""

    def read(*files, **settings):
        top = lifetimes_tab(case_of(*files, **settings))
        blocks = [*flatten(top), *(block for block in top if isinstance(block, Fold))]
        words = [f"{block.text} {block.hint}" for block in blocks if isinstance(block, Note)]
        words += [block.title for block in blocks if isinstance(block, ResultTable | Fold)]
        items = [item for block in blocks if isinstance(block, Toolbar) for item in block.items]
        return " ".join(words), [(item.setting, item.key) for item in items if isinstance(item, Control)]

    return read


def test_sold_vehicles_give_the_life_that_their_end_rows_would(lifetimes):
    log = (CASES / "sold-vehicles.csv").read_bytes()
    answer, wiper = lifetimes(log)
    told = lifetimes((CASES / "sold-vehicles-with-ends.csv").read_bytes())[1]
    assert answer.startswith("Wiper wears out: it lasts 196 days")
    assert (wiper["verdict"], wiper["plain_verdict"]) == ("wears out", "random")
    assert wiper["model"]["mean"] == pytest.approx(told["fits"]["weibull"]["mean"], rel=0.01)
    assert FailureModel.from_text(wiper["model"]["text"]).mean == wiper["model"]["mean"]
    assert lifetimes(log, silence_means_gone="no")[1]["model"]["mean"] != wiper["model"]["mean"]


def test_first_lives_count_where_the_odometer_starts_at_zero(lifetimes):
    """A censored Weibull on all 18 lives has a mean of 344,000 km, and on the 6 later ones of 180,486 km."""
    log = (CASES / "first-lives-dropped.csv").read_bytes()
    answer, engine = lifetimes(log)
    assert "344,000 km" in answer and (engine["failures"], engine["model"]["failures"]) == (6, 18)
    assert lifetimes(log, from_new="no")[1]["model"]["mean"] == pytest.approx(180_486, rel=0.03)


def test_ageing_vehicles_are_not_called_random(lifetimes):
    answer, vehicle = lifetimes((CASES / "ageing-vehicles.csv").read_bytes())
    assert "rate rises with a vehicle's age" in answer and "None failed before 705 days" in answer
    assert (vehicle["verdict"], vehicle["model"]["method"]) == ("wears out", "imperfect_repair")
    assert vehicle["model"]["b10"] == pytest.approx(705, rel=0.1)


def test_a_few_orders_in_free_text_make_no_claim(lifetimes):
    assert lifetimes((CASES / "free-text.csv").read_bytes())[0].startswith(
        "The records cannot tell whether any"
    )


@pytest.mark.parametrize(
    ("parts", "says"),
    [
        (
            {"Pad": PAD, "Lamp": LAMP},
            "1 of 2 components wears out, so planned replacement can prevent failures: “Pad”.",
        ),
        ({"Pad": PAD, "Belt": PAD, "Axle": replace(LAMP, mean=40_000)}, "For 1 the records cannot tell."),
        ({"Lamp": LAMP, "Fuse": LAMP}, "None of the 2 components shows wear"),
        (
            {"Lamp": LAMP, "Axle": replace(LAMP, mean=40_000)},
            "can judge 1 of the 2 components, and no wear shows",
        ),
        ({"Lamp": LAMP}, "Lamp fails at random: it lasts"),
        ({"Chip": replace(LAMP, shape=0.6)}, "Chip fails early: it lasts"),
        (
            {"Pad": replace(PAD, per_vehicle=4)},
            "Pad: keep today's practice. Its failures come as they would from several",
        ),
    ],
)
def test_each_answer(case_of, parts, says):
    assert says in ModelSummary(case_of(log_of(parts=parts))).answer()


def test_the_tab_says_what_was_done_and_each_overrule_takes_effect(tab, case_of):
    log = log_of(repeats=0.2, caught_worn=0.1, sold=0.3)
    words, controls = tab(log)
    assert "repeats a fault within a week; those count once." in words
    assert "taken to have left" in words and "the prediction held for all 2 components" in words
    assert len(controls) == len(set(controls))
    usual = models_of(case_of(log))["Pad"].model
    overrules = dict.fromkeys(("repeat_orders", "worn_ends_life", "first_waits"), "no")
    for setting, value in {
        **overrules,
        "weak_batch": "yes",
        "hidden_planned": "yes",
        "decision": "keep_today",
    }.items():
        assert (setting, "Pad") in controls
        assert models_of(case_of(log, **{setting: {"Pad": value}}))["Pad"].model != usual
    assert "repeats a fault" not in tab(log, repeat_orders={"Pad": "no"}, shown="Pad")[0]
    assert "could not be followed" in tab(log_of(), imperfect_repair={"Pad": "yes"})[0]
    assert "tests of the fit" in tab(log, plain_fits="yes")[0] and "tests of the fit" not in words


def test_parts_per_vehicle_are_asked_for_until_they_are_given(tab, case_of):
    log = log_of({"per_vehicle": 8})
    words, controls = tab(log, shown="Lamp")
    assert "How many on a vehicle?" in words and ("per_vehicle", "Pad") in controls
    assert "How many on a vehicle?" not in tab(log, per_vehicle={"Pad": "8"})[0]
    on_the_page = models_of(case_of(log, per_vehicle={"Pad": "8"}))["Pad"]
    assert on_the_page is models_of(case_of(log), {"Pad": {"per_vehicle": 8}})["Pad"]
    assert on_the_page.model.mean == pytest.approx(300, rel=0.05)


def test_todays_interval_is_asked_for_only_where_the_log_has_no_planned_work(tab):
    hidden = log_of({"current_interval": 280}, logs_planned=False)
    assert "Export the planned work orders" in tab(hidden, current_interval={"Pad": "280"}, shown="Pad")[0]
    assert "Replaced on a schedule today?" in tab(log_of())[0]
    words = tab(log_of({"current_interval": 250}))[0]
    assert "Replaced on a schedule today?" not in words and "come about every 250 days" in words


def test_a_climbing_rate_with_no_ages_gets_a_warning_and_no_guess(tab):
    words = tab(log_of({"age_kept": 0.3, "mean": 900}))[0]
    assert "Upload a register with their in-service dates" in words and "wears out" not in words


def test_types_that_differ_each_get_a_model(tab, case_of):
    register = "vehicle,type\n" + "".join(f"B{101 + at},{('Short', 'Long')[at % 2]}\n" for at in range(40))
    log = log_of(type_ratio=2)
    words, controls = tab(log, register)
    assert "times as often on “Long” as on “Short”" in words and ("plan_type", "") in controls
    assert models_of(case_of(log, register, plan_type="Short"))["Pad"].model.mean == pytest.approx(
        450, rel=0.1
    )
    assert ("plan_type", "") not in tab(log_of(), register)[1]
    assert tab(log, plan_type="Short")[1] == [("plan_type", "")]
    with pytest.raises(InputError, match="Choose from “Long” and “Short”"):
        models_of(case_of(log, register, plan_type="Tall"))


def test_a_last_year_that_differs_is_said_to(tab):
    lines = log_of().decode().splitlines()
    mended = [
        line for at, line in enumerate(lines) if not (line.startswith("2022") and "Pad" in line and at % 4)
    ]
    words = tab("\n".join(mended), shown="Pad")[0]
    assert "That is outside the range" in words and "the prediction held for 1 of 2" in words


def test_progress_is_reported(case_of):
    heard = []
    with listening(heard.append):
        models_of(case_of(log_of()))
    assert [(one.done, one.total) for one in heard if one.step.startswith("Finding how")] == [(0, 2), (1, 2)]


def test_rare_delays_of_a_subway_are_not_taken_for_wear(case_of, public_data):
    """Codes that fail once in twelve car-years cannot show wear within one year."""
    summary = ModelSummary(case_of((public_data / "ttc-subway-2025.csv").read_bytes()))
    assert "no wear shows there" in summary.answer()
