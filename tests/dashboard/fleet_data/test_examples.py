"""The made-up records against the distributions that they were drawn from, and on to the other pages."""

from dataclasses import replace

import pytest

from core import InputError
from core.lifetimes import Family
from dashboard.analyses.fleet_data import ANALYSIS, demonstration
from dashboard.analyses.fleet_data.inputs import reading_of
from dashboard.analyses.fleet_data.study import study_of
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import build_case, example_inputs
from dashboard.analyses.shared.lifetime_columns import row_lifetime
from dashboard.analyses.transfers.records_to_plan import to_maintenance
from dashboard.analyses.transfers.records_to_risk import to_risk
from dashboard.analyses.transfers.to_forecast import to_forecast

VERDICTS = {
    "Brake pads": "wears out",
    "Pantograph strip": "wears out",
    "Air compressor": "wears out",
    "Air conditioning": "wears out",
    "Door drive": "random",
    "Traction inverter": "early failures",
    "Gearbox": "too little data",
}


def assert_recovered(fits, truth):
    found = fits[truth.family]
    for name in ("shape", "scale"):
        low, high = found["bounds"][name]
        assert low <= getattr(truth, name) <= high


def filled(inputs, table, **cells):
    return inputs.with_table(table, [{**row, **cells} for row in inputs.tables[table]])


def test_the_tram_log_gives_back_its_truth(result):
    data = result(demonstration.event_log())
    assert {name: data["named"][name]["verdict"] for name in VERDICTS} == VERDICTS
    assert {entry["vehicle"] for entry in data["vehicles_standing_out"]} == set(demonstration.FAULTY_TRAMS)
    # Thirteen parameters are checked at once, hence the wider bounds.
    sound = result(demonstration.event_log(), confidence="99.5", without={"Tram": demonstration.FAULTY_TRAMS})
    for part in demonstration.PARTS[:-1]:
        assert_recovered(sound["named"][part.name]["fits"], part.lifetime)


def test_the_life_data_give_back_their_truth(result):
    named = result(demonstration.life_data())["named"]
    assert [named[name]["verdict"] for name in demonstration.BEARINGS] == ["wears out", "random"]
    for name, truth in demonstration.BEARINGS.items():
        assert_recovered(named[name]["fits"], truth)


def test_the_state_log_gives_back_its_truth(result):
    data = result(demonstration.state_log(), confidence="99.5")
    for name, (truth, cost, _) in demonstration.STATES.items():
        assert_recovered(data["named"][name]["fits"], truth)
        assert data["named"][name]["cost_per_hour"] == pytest.approx(cost, rel=0.01)
    for move in data["transitions"]:
        assert move["probability"] == pytest.approx(
            demonstration.STATES[move["from"]][2][move["to"]], abs=0.05
        )
    assert (data["named"]["In service"]["exponential"], data["named"]["Parked"]["exponential"]) == (
        False,
        False,
    )


@pytest.mark.parametrize("example", ANALYSIS.examples, ids=lambda example: example.key)
def test_each_example_says_that_it_is_made_up_and_can_be_shown(example, shown):
    assert "Made up" in example.provenance
    blocks = shown(build_case(ANALYSIS, example_inputs("fleet-data", example.key)))
    of_log, of_fits = {"leading", "groups", "months", "components"}, {"survival", "probability", "histogram"}
    assert {"preview", *(of_log if example.key in ("depot", "trams") else of_fits)} <= blocks.keys()


@pytest.mark.parametrize("family", list(Family))
def test_the_fitted_distribution_arrives_in_the_plan_unchanged(case_of, family):
    case = case_of(demonstration.event_log(), family={"Brake pads": family.value})
    carried = to_maintenance(case, example_inputs("maintenance"))
    assert (carried.example, carried.settings["work_unit"]) == ("", "days")
    maintenance = CATALOGUE["maintenance"].load()
    plan = build_case(maintenance, filled(carried, "components", severity="yellow", cost="100"))
    rows = {row["code"]: row for row in plan.tables["components"].records()}
    assert set(rows) == {part.name for part in demonstration.PARTS}
    fitted = study_of(reading_of(case)).fits["Brake pads"].fitted[family]
    arrived = row_lifetime(rows["Brake pads"])
    assert (arrived.family, arrived.scale) == (family, fitted.lifetime.scale)
    assert arrived.shape == pytest.approx(fitted.lifetime.shape, rel=1e-15)
    assert rows["Brake pads"]["scale_error"] == fitted.uncertainty.scale_error


def test_carrying_again_keeps_what_the_user_typed(case_of):
    own = [
        {"code": "Brake pads", "severity": "red", "cost": "7", "mean": "1", "std": "1", "limit": "90"},
        {"code": "Horn", "distribution": "exponential", "mean": "50"},
    ]
    plan = Inputs({"components": own}, {"currency": "PLN"})
    case = case_of(demonstration.event_log(), family={"Brake pads": "weibull"})

    def carried(plan):
        return {row["code"]: row for row in to_maintenance(case, plan).tables["components"]}

    pads, horn = (carried(plan)[code] for code in ("Brake pads", "Horn"))
    assert [pads[name] for name in ("severity", "cost", "limit", "std")] == ["red", "7", "90", ""]
    assert horn == own[1]
    in_km = carried(replace(plan, settings={"work_unit": "km"}))
    assert "limit" not in in_km["Brake pads"] and "Horn" not in in_km


def test_a_state_log_becomes_a_risk_model_and_a_forecast_without_its_dead_ends(case_of):
    rows = ["run,0", "repair,9", "run,10", "repair,19", "run,20", "scrapped,29"]
    case = case_of("\n".join(["Bus,State,Start [h]", *(f"1,{row}" for row in rows)]), available=["run"])
    risk = CATALOGUE["risk"].load()
    carried = to_risk(case, example_inputs("risk"))
    assert risk.run(build_case(risk, carried)).data()["availability"] == pytest.approx(0.9)
    again = to_risk(case, filled(carried, "states", hazard="A"))
    assert [row["hazard"] for row in again.tables["states"]] == ["A", "A"]
    forecast = CATALOGUE["forecast"].load()
    (variant,) = forecast.run(build_case(forecast, to_forecast(case, Inputs()))).data()["variants"]
    assert variant["stationary"]["run"] == pytest.approx(0.9)
    with pytest.raises(InputError, match="no lifetimes"):
        to_maintenance(case, Inputs())
