import hashlib
import json
import math

import numpy as np
import pytest

from core import InputError
from dashboard.analyses.forecast import ANALYSIS
from dashboard.analyses.forecast.inputs import ForecastSettings
from dashboard.analyses.forecast.roles import assign_roles
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.inputs import FileRef, Inputs
from dashboard.analyses.framework.running import build_case, example_inputs, locating
from dashboard.analyses.transfers import transfers_of
from dashboard.analyses.transfers.to_forecast import visits_to_inputs
from dashboard.charts import figure
from dashboard.report import Chart, Diagram, Download, Toolbar, flatten
from dashboard.tables import read_table, to_cells
from tests.conftest import ROOT

BUSES = example_inputs("forecast")
UNSET = ForecastSettings.of(build_case(ANALYSIS, BUSES))


def run(inputs):
    case = build_case(ANALYSIS, inputs)
    with locating(ANALYSIS, case):
        return ANALYSIS.run(case)


def transfer(key, source, inputs):
    chosen = transfers_of("forecast")[key]
    return chosen.apply(build_case(CATALOGUE[chosen.source].load(), source), inputs)


def rates(*rows, **settings):
    cells = [dict(zip(("from", "to", "rate", "variant"), map(str, row), strict=False)) for row in rows]
    return Inputs({"rates": cells}, settings)


def test_the_example_gives_the_published_long_run():
    report = run(BUSES)
    assert [each["stationary"]["Running"] for each in report.data()["variants"]] == pytest.approx(
        [0.7911, 0.8276, 0.8944], abs=2e-4
    )
    assert "79 of 100 vehicles" in report.answer
    assert "“Night service” would make it 89" in report.answer
    assert report.answer.endswith("A full workshop, with a queue, is not modelled.")
    assert report.warnings == []


def test_the_sliders_on_two_states_match_the_closed_form():
    inputs = rates(("Up", "Down", 0.1), ("Down", "Up", 0.5), fewer_faults="20", faster_repairs="50%")
    tried = run(inputs).data()["variants"][-1]
    assert (tried["variant"], tried["stationary"]["Up"]) == ("What if", pytest.approx(1 / (1 + 0.08)))


def test_a_kept_variant_equals_the_one_that_was_tried():
    tried = BUSES.with_settings(fewer_faults="30", shorter_breaks="10")
    kept = run(transfer("keep", tried, tried)).data()["variants"]
    assert [each["variant"] for each in kept[3:]] == ["Faults −30%, breaks −10%"]
    assert kept[3]["at_horizon"] == pytest.approx(run(tried).data()["variants"][3]["at_horizon"])


def test_counts_replace_the_start_and_the_fleet_size():
    listed = transfer("list-states", BUSES, BUSES)
    counts = [{**row, "vehicles": count} for row, count in zip(listed.tables["states"], "6103", strict=True)]
    report = run(listed.with_table("states", counts).with_settings(fleet_size="12", hours="0.000001"))
    assert list(report.data()["variants"][0]["at_horizon"].values()) == pytest.approx(
        [0.6, 0.1, 0, 0.3], abs=1e-5
    )
    assert "add up to 10, not to the fleet size of 12" in report.warnings[0]


def test_the_risk_model_keeps_its_availability():
    source = example_inputs("risk")
    inputs = transfer("from-risk", source, BUSES)
    available = {row["name"] for row in source.tables["states"] if row["available"] == "yes"}
    data = run(inputs).data()
    long_run = data["variants"][0]["stationary"]
    assert sum(long_run[state] for state in available) == pytest.approx(
        0.875902, abs=1e-6
    )  # published: 0.8759
    assert (data["fleet_size"], data["running_states"]) == (149, ["Running a route"])


def test_a_chosen_strategy_becomes_a_variant_with_the_risk_pages_availability():
    source = example_inputs("risk").with_settings(strategy={"12": "intensive", "19": "intensive"})
    available = [row["name"] for row in source.tables["states"] if row["available"] == "yes"]
    _, chosen = run(transfer("from-risk", source, BUSES)).data()["variants"]
    risk = CATALOGUE["risk"].load()
    expected = risk.run(build_case(risk, source)).data()["availability"]
    assert sum(chosen["stationary"][state] for state in set(available)) == pytest.approx(expected)


def test_a_state_log_brings_its_fleet_and_spreads():
    inputs = transfer("from-log", example_inputs("fleet-data", "buses"), BUSES)
    report = run(inputs)
    assert (report.data()["fleet_size"], report.data()["running_states"]) == (20, ["In service"])
    assert any("split into phases" in note for note in report.assumptions)


def test_visits_become_rates_and_a_state_never_left_absorbs():
    inputs = visits_to_inputs({("a", "b"): 3, ("a", "end"): 1, ("b", "a"): 3}, {"a": 2, "b": 4}, {"b": 1})
    assert [row["rate"] for row in inputs.tables["rates"]] == ["0.375", "0.125", "0.25"]
    assert [row["spread"] for row in inputs.tables["states"]] == ["", "0.25", ""]
    assert run(inputs).data()["variants"][0]["stationary"]["end"] == 1


def test_a_polish_generator_matrix_in_days():
    matrix = b";Jazda;Naprawa\nJazda;-0,1;0,1\nNaprawa;0,4;-0,4\n"
    listing = "Ze stanu;Do stanu;Intensywność [1/dobę]\nJazda;Naprawa;2,4\nNaprawa;Jazda;9,6\n".encode()
    for data in (matrix, listing):
        cells = to_cells(read_table(data, "stany.csv", ANALYSIS.table("rates")))
        (variant,) = run(Inputs({"rates": cells}, {"hours": "2"})).data()["variants"]
        assert variant["at_horizon"]["Jazda"] == pytest.approx(0.8 + 0.2 * math.exp(-1))


@pytest.mark.parametrize(
    ("states", "running", "repairs", "breaks"),
    [
        (["Postój", "Jazda", "Naprawa w warsztacie"], "Jazda", "Naprawa w warsztacie", "Postój"),
        (["Not running", "Breakdown", "Running", "Break"], "Running", "Breakdown", "Break"),
        (["Waiting for repair", "Parked", "S1"], "S1", "Waiting for repair", "Parked"),
    ],
)
def test_roles_are_guessed_from_names(states, running, repairs, breaks):
    roles = assign_roles(states, UNSET)
    assert (roles.running, roles.repairs, roles.breaks) == ((running,), (repairs,), (breaks,))


@pytest.mark.parametrize(
    ("inputs", "warning"),
    [
        (rates(("Running", "Wokshop", 1), ("Workshop", "Running", 1)), "No rate leads out of “Wokshop”"),
        (rates(("Up", "b", 1), ("b", "Up", 1), ("c", "d", 1), ("d", "c", 1)), "depends on the start"),
        (rates(("1", "2", 1), ("2", "1", 1)), "“1” is taken to mean running"),
        (rates(("Up", "b", 1), ("b", "Up", 1), shorter_breaks="10"), "no state counts as a break"),
        (rates(("Up", "Up", -4), ("Up", "b", 1), ("b", "Up", 4)), "“Up” to itself is not minus the sum"),
        (BUSES.with_settings(running=["Runing"]), "do not name “Runing”"),
    ],
)
def test_what_could_be_a_mistake_is_warned_of(inputs, warning):
    assert warning in " ".join(run(inputs).warnings)


def test_a_fault_in_a_later_variant_names_its_own_row():
    with pytest.raises(InputError, match=r"row 4.*given twice"):
        run(rates(("a", "b", 1, "One"), ("b", "a", 1), ("a", "b", 2, "Two"), ("a", "b", 3)))
    changes = [
        {"variant": "A", "change": "shorter stay", "state": "Waiting", "percent": "10"},
        {"variant": "B", "change": "shorter stay", "state": "Wating", "percent": "10"},
    ]
    with pytest.raises(InputError, match=r"row 2.*Wating.*Use one of: Running"):
        run(BUSES.with_table("changes", changes))


@pytest.mark.parametrize(
    "inputs",
    [
        *(example_inputs("forecast", example.key) for example in ANALYSIS.examples),
        BUSES.with_settings(measure="share", shown="Night service", fleet_size="1", faster_repairs="90"),
        rates(("a", "a", 0)),
        rates(("a" * 300, "<b>", 1e-15), hours="1e9", fleet_size="100000"),
        rates(("a", "b", 1e12), ("b", "a", 1e-15), hours="0.000001"),
        rates(*((state, (state + 1) % 60, 1 + state) for state in range(60))),
    ],
)
def test_every_view_is_drawn_with_finite_numbers(inputs):
    report = run(inputs)
    blocks = list(flatten([*report.main(), *(block for tab in report.sections for block in tab.build())]))
    drawings = [figure(block) for block in blocks if isinstance(block, Chart | Diagram)]
    tools = [item for block in blocks if isinstance(block, Toolbar) for item in block.items]
    assert all(drawing["data"] for drawing in drawings)
    assert all(item.content().rows for item in tools if isinstance(item, Download))
    assert len(report.answer) <= 220
    for variant in json.loads(json.dumps(report.data(), allow_nan=False))["variants"]:
        assert sum(variant["at_horizon"].values()) == pytest.approx(1)


def test_a_start_out_of_service_that_nobody_chose_is_pointed_out():
    inputs = rates(("Broken", "In service", 0.1), ("In service", "Broken", 0.01))
    (warning,) = run(inputs).warnings
    assert "starts in “Broken”" in warning
    assert run(inputs.with_settings(start="Broken")).warnings == []


def test_a_vehicle_that_is_laid_up_is_not_running():
    assert assign_roles(["Laid up", "Upkeep", "Up"], UNSET).running == ("Up",)


def matrix(name, **settings):
    table = read_table(
        (ROOT / "tests" / "cases" / f"{name}.csv").read_bytes(), "a.csv", ANALYSIS.table("rates")
    )
    return Inputs({"rates": to_cells(table)}, settings)


def test_a_generator_written_by_columns_is_the_same_model():
    by_rows, by_columns = (run(matrix(f"generator-by-{way}")) for way in ("rows", "columns"))
    assert by_columns.data()["variants"][0]["running"] == pytest.approx(74.3, abs=0.05)  # scipy's expm
    assert (by_columns.answer, by_columns.warnings) == (by_rows.answer, [])


def test_chances_are_not_taken_for_rates_unasked():
    with pytest.raises(InputError, match="look like chances"):
        run(matrix("probability-matrix"))
    for numbers, hours in (("hourly-chances", "1"), ("daily-chances", "24")):
        assert "expect 70 of 100" in run(matrix("probability-matrix", numbers=numbers, hours=hours)).answer
    with pytest.raises(InputError, match="must add up to 1"):
        run(matrix("generator-by-rows", numbers="hourly-chances"))


@pytest.mark.parametrize(("factor", "running", "effect"), [(2, 91, "+7.6"), (0.5, 71, "-11.9")])
def test_a_variant_is_said_to_help_or_to_harm(factor, running, effect):
    moves = [
        ("Up", "Down", 1, "Today"),
        ("Down", "Up", 5),
        ("Up", "Down", 1, "B"),
        ("Down", "Up", 5 * factor),
    ]
    report = run(rates(*moves))  # 5/6 of the fleet runs today, and 10/11 or 5/7 then
    assert f"“B” would make it {running}." in report.answer
    assert report.figures[-1].text == effect
    assert ("keeps 7.6 more vehicles" in report.sections[0].build()[0].finding) is (factor > 1)


@pytest.fixture(scope="module")
def timetabled():
    """Made up: 100 buses leave between 05:00 and 06:00 and are back between 22:00 and 23:00, for a week."""
    random, lines = np.random.default_rng(0), ["vehicle,state,start"]
    for bus in range(100):
        for day in range(1, 8):
            for state, hour in (("Running", 5), ("Parked", 22)):
                lines.append(f"B{bus},{state},2024-03-{day:02} {hour:02}:{random.integers(60):02}")
    return from_log(lines)


def from_log(lines):
    log = Inputs(files=[FileRef("log.csv", hashlib.sha256(str(lines).encode()).hexdigest())])
    case = build_case(CATALOGUE["fleet-data"].load(), log, lambda _: "\n".join(lines).encode())
    return transfers_of("forecast")["from-log"].apply(case, BUSES)


def test_a_timetabled_fleet_is_all_out_in_the_morning_and_all_in_at_night(timetabled):
    assert timetabled.settings["time_now"] == "22:59"
    morning, night = (run(timetabled.with_settings(time_now="23:00", hours=hours)) for hours in ("9", "3"))
    assert morning.answer.startswith("At 08:00, in 9 hours, expect 100 of 100 vehicles")
    assert night.data()["variants"][0]["running"] < 0.5


def test_a_horizon_in_the_night_leads_with_the_peak(timetabled):
    report = run(timetabled.with_settings(time_now="1:00"))
    assert report.answer.startswith("At the peak, at")
    assert "expect 100 of 100" in report.answer
    assert report.main()[0].x.ticks[0] == (2, "03:00")
    assert all(section.build() for section in report.sections)
    assert report.warnings == []
    assert "starts at midnight" in run(timetabled.with_settings(time_now="")).warnings[0]


def test_a_run_goes_on_after_a_break_that_the_log_has_inside_it():
    stays = (("Running", "05:00", "22:00"), ("Break", "12:00", "12:30"), ("Parked", "22:00", "23:59"))
    lines = [
        f"B{bus},{state},2024-03-0{day} {start},2024-03-0{day} {end}"
        for bus in range(5)
        for day in range(1, 6)
        for state, start, end in stays
    ]
    inputs = from_log(["vehicle,state,start,end", *lines]).with_settings(hours="17")
    assert "At 15:00, in 17 hours, expect 5.0 of 5" in run(inputs).answer
