import numpy as np
import pytest
from scipy import optimize, stats

from core import InputError
from core.overview import Direction, Monthly, compare_with_peers, trend

SEASON = 1 + 0.5 * np.cos(np.arange(120) * np.pi / 6)


def history(counts):
    counts = np.asarray(counts, float)
    return Monthly(np.datetime64("2020-01") + np.arange(len(counts)), counts, counts, counts)


def test_the_growth_is_the_poisson_maximum_found_by_brute_force():
    years = np.arange(30) / 12
    counts = np.random.default_rng(1).poisson(20 * SEASON[:30] * 1.3**years)

    def misfit(values):
        return -stats.poisson.logpmf(counts, np.exp(values[0] * years + values[1:][np.arange(30) % 12])).sum()

    slope = optimize.minimize(misfit, np.append(0, np.full(12, 3.0))).x[0]
    assert trend(history(counts)).growth == pytest.approx(np.expm1(slope), abs=1e-4)


@pytest.mark.parametrize(("growth", "direction"), [(1.2, "rising"), (1, "steady"), (0.8, "falling")])
def test_the_direction_through_strong_seasons(growth, direction):
    counts = np.random.default_rng(2).poisson(80 * SEASON[:36] * growth ** (np.arange(36) / 12))
    found = trend(history(counts))
    assert found.direction == direction
    assert found.shown_growth == pytest.approx(growth - 1, abs=0.05)


def test_a_growing_fleet_is_not_a_worsening_one():
    vehicles = np.linspace(20, 60, 36)
    counts = history(np.random.default_rng(3).poisson(2 * vehicles))
    assert (trend(counts).direction, trend(counts, vehicles).direction) == ("rising", "steady")


def test_a_steady_fleet_is_seldom_said_to_change():
    random = np.random.default_rng(4)
    found = [trend(history(random.negative_binomial(10, 0.25, 36))).direction for _ in range(200)]
    assert found.count(Direction.STEADY) >= 188


def test_growth_within_one_year_is_not_carried_into_a_price():
    found = trend(history(np.linspace(50, 150, 12).round()))
    assert (found.direction, found.seasons_removed, found.shown_growth) == ("rising", False, 0)


def test_the_drift_follows_the_log():
    random = np.random.default_rng(5)
    calm, wild = (
        np.mean([trend(history(random.poisson(np.repeat(level, 12)))).drift for level in levels])
        for levels in (np.full((20, 10), 200), 200 * random.lognormal(0, 0.3, (20, 10)))
    )
    # Eight degrees of freedom of its own beside three of the usual 0.10.
    assert (calm, wild) == pytest.approx([(0.03 / 11) ** 0.5, (0.75 / 11) ** 0.5], rel=0.15)


def test_too_little_has_no_trend_and_one_burst_has_finite_figures():
    assert trend(history([50] * 5)) is None
    assert trend(history([1] * 11)) is None
    for burst in ([0] * 35 + [40], [40] + [0] * 11):
        found = trend(history(burst))
        assert np.isfinite([found.growth, found.low, found.high, found.drift]).all()
        assert found.direction == "steady"


@pytest.mark.parametrize("repairs", range(16, 26))
def test_standing_out_is_the_exact_binomial_test(repairs):
    found = compare_with_peers([repairs, 10, 10, 10, 10], np.ones(5))
    chance = stats.binomtest(repairs, repairs + 40, 0.2, alternative="greater").pvalue
    assert found.stands_out[0] == (chance < 0.05 / 5)


def test_distance_and_type_excuse_a_vehicle():
    found = compare_with_peers([90, 30, 31, 200, 0], [3, 1, 1, 1, 0], ["bus", "bus", "bus", "crane", "bus"])
    assert not found.stands_out.any()
    assert found.expected == pytest.approx([91.5, 30.25, 30, np.nan, np.nan], nan_ok=True)
    with pytest.raises(InputError):
        compare_with_peers([1, 2], [1, np.nan])
