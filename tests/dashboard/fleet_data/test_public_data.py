"""Other operators' real files, through the commands.

Published values are from Meeker, Escobar and Pascual, Statistical Methods for Reliability Data, 2nd edition,
and R's survreg. The others were recomputed independently with pandas and scipy.
"""

import json
import math

import pytest

from dashboard.cli import main


@pytest.fixture
def command(public_data, capsys):
    def run(name, file, *options, status=0):
        assert main([name, str(public_data / file), "--json", *options]) == status
        printed = capsys.readouterr()
        return printed.err if status else json.loads(printed.out)

    return run


@pytest.mark.parametrize(
    ("file", "name", "failures", "censored", "shape", "scale"),
    [
        ("ttc-streetcar-2014.xlsx", "Mechanical", 4076, 598, 0.6205, 28.03),
        ("ttc-subway-2025.csv", "EUDO", 31, 128, 0.7460, 1137.9),
    ],
)
def test_toronto_delay_logs(command, file, name, failures, censored, shape, scale):
    data = command("lifetimes", file)
    (entry,) = [entry for entry in data["components"] if entry["component"] == name]
    weibull = entry["fits"]["weibull"]
    assert (entry["failures"], entry["censored"]) == (failures, censored)
    assert (weibull["shape"], weibull["scale"]) == pytest.approx((shape, scale), rel=1e-4)
    assert any("“0”" in note and "placeholder" in note for note in data["notes"])
    assert not any("misspelt" in note for note in data["notes"])
    # Among so many causes of delay, a plain test calls one worn by chance.
    assert [each["component"] for each in data["components"] if each["verdict"] == "wears out"] == []


def test_a_list_of_codes_is_refused_with_the_columns_that_it_lacks(command):
    message = command("lifetimes", "ttc-subway-codes.csv", status=2)
    assert "vehicle" in message
    assert "date" in message


def test_a_log_without_vehicles_asks_for_them_and_then_reads_every_date(command):
    assert "Which column is the vehicle?" in command("lifetimes", "nyc-school-bus-2016.csv", status=2)
    rows = command("lifetimes", "nyc-school-bus-2016.csv", "--vehicle", "Route_Number")["rows"]
    assert rows["total"] == 4656
    assert set(rows["skipped_by_reason"]) <= {"No vehicle"}


def test_valve_seats_give_the_published_mean_cumulative_function(command):
    means = {
        point["time"]: point["mean"] for point in command("lifetimes", "valve-seats.csv")["mean_cumulative"]
    }
    assert [means[day] for day in (377, 586, 653)] == pytest.approx([0.659, 1.014, 1.543], abs=5e-4)


def test_shock_absorbers_give_the_published_fits_and_bounds(command):
    (entry,) = command("lifetimes", "shock-absorbers.csv", "--confidence", "90")["components"]
    weibull, lognormal, exponential = (
        entry["fits"][name] for name in ("weibull", "lognormal", "exponential")
    )
    found = [weibull["shape"], weibull["scale"], weibull["log_likelihood"], exponential["mean"]]
    assert found == pytest.approx([3.16047, 27718.7, -123.9954, 56818.19], rel=1e-6)
    assert [math.log(lognormal["scale"]), lognormal["shape"]] == pytest.approx(
        [10.144771, 0.530068], abs=1e-6
    )
    assert [1 / bound for bound in weibull["bounds"]["shape"]] == pytest.approx([0.46284, 0.21630], abs=1e-5)


def test_bearing_cages_are_weighted_by_their_counts(command):
    (entry,) = command("lifetimes", "bearing-cages.csv")["components"]
    weibull = entry["fits"]["weibull"]
    assert (entry["failures"], entry["censored"]) == (6, 1697)
    assert (weibull["shape"], weibull["scale"]) == pytest.approx((2.035319, 11792.18), rel=1e-6)
    # Wald bounds on six failures are too narrow: likelihood-ratio bounds on the shape include 1.
    assert entry["verdict"] == "too little data"
    (entry,) = command("lifetimes", "bearing-cages.csv", "--bounds", "wald")["components"]
    # Six failures make AICc favour the exponential, which Wald's bounds on the shape rule out.
    assert (entry["best"], entry["verdict"], entry["used"]) == ("exponential", "wears out", "weibull")


def test_machine_states_keep_machine_zero_and_merge_repeated_samples(command):
    data = command("states", "machine-states.csv")
    counts = {move["from"] + ">" + move["to"]: move["count"] for move in data["transitions"]}
    assert counts == {"1>2": 466, "1>3": 7, "2>1": 291, "2>3": 179, "3>1": 183, "3>2": 3}
    assert not any("placeholder" in note for note in data["notes"])
    assert "fleetrisk states" in command("lifetimes", "machine-states.csv", status=2)
