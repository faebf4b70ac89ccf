"""Made-up meters whose true readings are known."""

import numpy as np
import pytest

from dashboard.records.meters import Flaw, check_meters

DAYS = np.arange(12) * 30.0
TRUE = 964_000 + 200 * DAYS


def checked(readings):
    """Beside a second vehicle whose meter is sound."""
    meters = check_meters(np.repeat([0, 1], 12), np.tile(DAYS, 2), np.append(readings, TRUE - 500_000))
    assert not meters.flaws[12:].any()
    return meters.readings[:12], {at: Flaw(flaw) for at, flaw in enumerate(meters.flaws[:12]) if flaw}


@pytest.mark.parametrize("rows", [[0], [1], [5], [10], [11], [4, 5], [3, 8], [0, 1], [10, 11]], ids=str)
@pytest.mark.parametrize(("factor", "flaw"), [(10, Flaw.TYPO), (0, Flaw.ZERO), (np.nan, Flaw.BLANK)])
def test_a_wrong_reading_is_named_and_estimated_from_its_date(rows, factor, flaw):
    written = TRUE.copy()
    written[rows] *= factor
    readings, flaws = checked(written)
    assert flaws == dict.fromkeys(rows, flaw)
    assert readings == pytest.approx(TRUE)


@pytest.mark.parametrize("row", [0, 5, 11])
def test_a_lost_digit_is_a_typo(row):
    written = TRUE.copy()
    written[row] //= 10
    assert checked(written)[1] == {row: Flaw.TYPO}


def test_a_typo_on_every_line_of_an_order_is_one_typo():
    lines = np.repeat(np.arange(12), 5)
    meters = check_meters(np.zeros(60, int), DAYS[lines], np.where(lines == 6, 10, 1) * TRUE[lines])
    assert meters.flaws.tolist() == np.where(lines == 6, Flaw.TYPO, Flaw.NONE).tolist()
    assert meters.readings.tolist() == TRUE[lines].tolist()


def test_a_rollover_is_counted_on_exactly():
    readings, flaws = checked((TRUE + 1234) % 1_000_000)
    assert (readings.tolist(), flaws) == ((TRUE + 1234).tolist(), {6: Flaw.ROLLOVER})


@pytest.mark.parametrize("row", [3, 9])
def test_a_new_meter_is_joined_to_the_old_one(row):
    true = TRUE - 600_000
    readings, flaws = checked(np.where(DAYS[row] > DAYS, true, true - true[row] + 50))
    assert (readings.tolist(), flaws) == (true.tolist(), {row: Flaw.NEW_METER})


def test_a_new_vehicle_may_start_at_zero_and_one_may_stand_idle():
    assert checked(200 * DAYS)[1] == {}
    assert checked(np.minimum(TRUE, TRUE[4]))[1] == {}


def test_in_a_fleet_of_uneven_use_typos_are_found_and_sound_readings_left_alone():
    random = np.random.default_rng(1)
    vehicle, waits = np.repeat(np.arange(200), 30), random.exponential(25, (200, 30)).round()
    use = random.lognormal(4.5, 0.8, (200, 1)) * random.lognormal(0, 0.4, waits.shape)
    true = (random.uniform(5e4, 9e5, (200, 1)) + np.cumsum(waits * use, axis=1)).round().ravel()
    wrong = random.random(len(true)) < 0.02
    written = np.where(wrong, true * random.choice([10, 0.1], len(true)), true)
    flawed = check_meters(vehicle, np.cumsum(waits, axis=1).ravel(), written).flaws > 0
    assert flawed[wrong].mean() > 0.95
    assert flawed[~wrong].mean() < 0.002


def test_without_dates_only_a_reading_far_beyond_the_fleet_is_set_aside():
    written = np.append(TRUE, TRUE - 500_000)
    written[3] *= 10
    meters = check_meters(np.repeat([0, 1], 12), np.full(24, np.nan), written)
    assert np.flatnonzero(np.isnan(meters.readings)).tolist() == [3]


def test_a_column_of_trips_is_no_meter(fleet_of):
    trips = np.random.default_rng(2).integers(100, 900, 40)
    dates = np.datetime64("2024-01-01") + 10 * np.arange(40)
    fleet = fleet_of(
        "Bus,Date,Distance\n" + "".join(f"1,{day},{trip}\n" for day, trip in zip(dates, trips, strict=True))
    )
    assert not fleet.has("odometer")
    assert "does not rise with the dates" in " ".join(fleet.notes)


def test_the_distance_run_in_a_window_follows_from_the_pace(fleet_of):
    fleet = fleet_of("Bus,Date,Odometer [km]\n1,2024-01-01,1000\n1,2024-02-20,6000\n2,2024-04-09,7")
    assert (fleet.vehicles["distance"]["1"], fleet.distance_unit) == (100 * 100, "km")
    assert np.isnan(fleet.vehicles["distance"]["2"])
