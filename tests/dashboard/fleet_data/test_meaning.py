"""Made-up logs that were once misread, through the commands. Each figure is that of the log's tidy twin."""

import json
from pathlib import Path

import pytest

from dashboard.cli import main

CASES = Path(__file__).parents[2] / "cases"


@pytest.fixture
def command(capsys):
    def run(file, *options, name="lifetimes"):
        assert main([name, str(CASES / file), "--json", *map(str, options)]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize(
    ("file", "named"),
    [
        ("odo-clean.csv", ""),
        ("odo-dot-thousands.csv", "113.000 is read as 113000"),
        ("odo-extra-digit.csv", 'row 9, column "Odometer [km]", value "2082130"'),
        ("odo-extra-digit-last.csv", 'row 11, column "Odometer [km]", value "2880740"'),
        ("odo-zero.csv", "zero or less in 2 rows"),
    ],
)
def test_a_bad_reading_is_named_and_leaves_the_life_as_it_is(command, file, named):
    data = command(file, "--clock", "odometer")
    (pads,) = data["components"]
    assert (pads["failures"], pads["fits"]["weibull"]["mean"]) == (16, pytest.approx(40_714, rel=2e-4))
    assert named in " ".join(data["notes"])
    assert ("set aside" in " ".join(data["notes"])) == ("digit" in file or "zero" in file)


@pytest.mark.parametrize("options", [(), ("--count", "Count")])
def test_a_count_in_a_log_is_used_and_the_ends_are_kept(command, options):
    data = command("count-in-log.csv", *options)
    (seats,) = data["components"]
    assert (data["kind"], seats["failures"], data["rows"]["used"]) == ("events", 20, 12)
    assert data["mean_cumulative"][-1]["mean"] == pytest.approx(20 / 4)


def test_planned_visits_renew_no_part(command):
    (vehicle,) = command("pm-visits.csv")["components"]
    assert (vehicle["failures"], round(vehicle["fits"]["weibull"]["mean"])) == (18, 306)


def test_one_meter_through_the_log_is_one_vehicle(command):
    (pads,) = command("one-vehicle.csv")["components"]
    assert (pads["component"], pads["failures"]) == ("Brake pads", 6)


def test_downtime_is_not_the_delay(command):
    data = command("downtime-vs-delay.csv")
    assert (data["columns"]["vehicle"], data["components"][0]["downtime"]) == ("EQ_EQUIP_NO", 192)
    assert [question["option"] for question in data["questions"]] == ["--downtime"]


def test_na_is_no_component(command):
    data = command("na-component.csv")
    assert [entry["component"] for entry in data["components"]] == ["Door"]
    assert data["rows"]["skipped_by_reason"] == {"No component": 8}


def test_a_test_in_the_workshop_does_not_end_the_stay_there(command):
    states = command("nested-state.csv", name="states")["states"]
    hours = {state["state"]: state["mean_hours"] * state["visits"] for state in states}
    assert hours["Workshop"] / sum(hours.values()) == pytest.approx(71 / 96)


def test_a_register_and_a_code_list_can_be_named_as_such(command, tmp_path):
    (tmp_path / "fleet.csv").write_text("id,retired\nV1,2020-12-01\n")
    (tmp_path / "codes.csv").write_text("Short,Long\nDoor,Passenger doors\n")
    options = "--register", tmp_path / "fleet.csv", "--codes", tmp_path / "codes.csv"
    data = command("na-component.csv", *options, "--observed-until", "2021-01-31")
    assert [entry["component"] for entry in data["components"]] == ["Passenger doors"]
    assert "Not in the register: “V2”" in " ".join(data["notes"])
