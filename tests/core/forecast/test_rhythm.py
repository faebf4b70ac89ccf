import numpy as np
import pytest
from scipy import integrate, linalg

from core import InputError
from core.forecast import Change, Rate, RateModel, apply_changes, daily_rhythm, forecast_fleet

DAILY = RateModel.from_rates(
    [
        Rate("Parked", "Running", 3.0, hour=5),
        Rate("Running", "Parked", 0.01),
        Rate("Running", "Parked", 2.0, hour=22),
        Rate("Running", "Repair", 0.02),
        Rate("Repair", "Parked", 0.25),
    ]
)


def timetabled_log(leaving, spread, days=20, vehicles=40):
    """Made up: one run in ten ends in a repair of three hours, after which the bus waits for the morning."""
    random, rows = np.random.default_rng(3), []
    for vehicle in range(vehicles):
        for midnight in range(0, 24 * days, 24):
            rows.append((vehicle, "Running", midnight + leaving + spread * random.random()))
            if random.random() < 0.1:
                fault = midnight + random.uniform(7, 20)
                rows += [(vehicle, "Repair", fault), (vehicle, "Parked", fault + 3)]
            else:
                rows.append((vehicle, "Parked", midnight + 22 + random.random()))
    return [np.array(column) for column in zip(*rows, strict=True)]


@pytest.mark.parametrize(("leaving", "spread"), [(5, 0), (5.9, 0), (4.5, 2)])
def test_the_forecast_gives_back_the_share_that_the_log_shows_at_each_hour(leaving, spread):
    vehicles, states, starts = timetabled_log(leaving, spread)
    model = RateModel.from_rates(daily_rhythm(vehicles, states, starts))
    forecast = forecast_fleet(model, 24, {"Parked": 40}, steps=24, start_hour=2)
    runs = np.flatnonzero(states == "Running")
    begins, ends = starts[runs] % 24, starts[runs + 1] % 24
    counted = [np.mean((begins < hour) & (hour <= ends)) for hour in np.arange(2, 27) % 24]
    assert forecast.share(["Running"]) == pytest.approx(counted, abs=0.02)


def test_a_fleet_that_ignores_the_clock_has_no_rhythm():
    starts = np.random.default_rng(0).exponential([20, 3] * 200, (30, 400)).cumsum(axis=1).ravel()
    log = np.repeat(np.arange(30), 400), ["Running", "Repair"] * 6000
    assert daily_rhythm(*log, starts) is None
    assert daily_rhythm(*log, np.ceil(starts / 24) * 24) is None  # dates alone say nothing of the hour


def test_the_path_agrees_with_integrating_the_equations():
    def slope(time, chances):
        rates = DAILY.by_hour[int(time) % 24]
        return chances @ rates - chances * rates.sum(axis=1)

    forecast = forecast_fleet(DAILY, 131, {"Parked": 3, "Repair": 1}, steps=3, start_hour=20.4)
    times = 20.4 + forecast.times
    solved = integrate.solve_ivp(
        slope, times[[0, -1]], [0.75, 0, 0.25], t_eval=times, max_step=0.5, rtol=1e-7
    )
    assert forecast.probabilities == pytest.approx(solved.y.T, abs=1e-4)
    low, high = forecast.band(["Running"])
    assert (low[0], high[0], high[-1]) == (0, 0, 4)


def test_the_long_run_is_the_average_of_a_late_day():
    settled = forecast_fleet(DAILY, 24e7, steps=1).probabilities[-1]
    counts = dict(zip(DAILY.states, np.rint(settled * 90_000), strict=True))
    day = forecast_fleet(DAILY, 24, counts, steps=480)
    assert day.stationary == pytest.approx(day.probabilities[1:].mean(axis=0), abs=1e-4)
    assert (day.settling_hours, day.model.mean_hours[2]) == (0, pytest.approx(4))


def test_fewer_faults_are_fewer_at_every_hour_and_leave_the_timetable_alone():
    changed = apply_changes(DAILY, [Change("share", "Running", 0.5, "Repair")])
    assert changed.by_hour[[10, 22], 1].tolist() == [[0.01, 0, 0.01], [2, 0, 0.01]]


@pytest.mark.parametrize("hour", [24, -1, 5.5])
def test_an_hour_that_no_day_has_is_named(hour):
    with pytest.raises(InputError, match=r"item 2.*hour of the day"):
        RateModel.from_rates([Rate("A", "B", 1), Rate("B", "A", 1, hour)])


def test_chances_over_a_span_give_back_the_rates_that_made_them():
    generator = np.array([[-0.06, 0.05, 0.01], [0.2, -0.2, 0], [0.1, 0.05, -0.15]])
    model = RateModel.from_chances("ABC", linalg.expm(generator * 8), hours=8)
    assert model.rates == pytest.approx(generator.clip(0), abs=1e-6)
