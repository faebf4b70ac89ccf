import itertools
import math
from functools import reduce

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, linalg, stats

from core import InputError
from core.forecast import Rate, RateModel, forecast_fleet
from core.forecast.headcount import count_quantiles

FOUR = ["Running", "Workshop", "Roadside repair", "Waiting"]


def model_of(*rows):
    return RateModel.from_rates([Rate(*row) for row in rows])


def generator(model):
    return model.rates - np.diag(model.rates.sum(axis=1))


@st.composite
def models(draw):
    """Sparse, so that absorbing states and separate groups turn up often."""
    size = draw(st.integers(2, 6))
    rates = st.sampled_from([0, 0, 0, 0.05, 0.3, 1, 4])
    return model_of(*((str(i), str(j), draw(rates)) for i in range(size) for j in range(size)))


# Stationary values: Landowski, Woropay and Perczyński, whose rates are rounded. The rest is recomputed.
@pytest.mark.parametrize(
    ("variant", "stationary", "running"),
    [
        ("Today", [0.7911, 0.0271, 0.0110, 0.1708], [0.91421, 0.81841, 0.79161]),
        (
            "Fewer repeat faults and faster repairs",
            [0.8276, 0.0115, 0.0026, 0.1584],
            [0.92413, 0.84466, 0.82767],
        ),
        ("Night service", [0.8944, 0.0137, 0.0056, 0.0864], [0.96050, 0.91171, 0.89482]),
    ],
)
def test_the_published_bus_model(examples, variant, stationary, running):
    rows = pd.read_csv(examples / "forecast-rates.csv").query("variant == @variant")
    result = forecast_fleet(model_of(*rows[["from", "to", "rate"]].to_numpy()), 24, steps=24)
    assert list(result.model.states) == FOUR
    assert result.stationary == pytest.approx(stationary, abs=2e-4)
    assert result.share(["Running"])[[2, 8, 24]] == pytest.approx(running, abs=5e-6)


@pytest.mark.parametrize(("fail", "repair", "hours"), [(0.1, 0.5, 24), (1e-6, 1, 50), (1e3, 1e-3, 1e6)])
def test_two_states_follow_their_closed_form(fail, repair, hours):
    result = forecast_fleet(model_of(("up", "down", fail), ("down", "up", repair)), hours)
    total = fail + repair
    assert result.share(["down"]) == pytest.approx(fail / total * -np.expm1(-total * result.times), rel=1e-12)
    assert result.stationary == pytest.approx([repair / total, fail / total], rel=1e-14)
    assert result.settling_hours == pytest.approx(max(0, math.log(fail / total / 0.01) / total), rel=1e-5)


@given(models())
def test_any_model_agrees_with_an_ode_solver_and_with_a_distant_time(model):
    result = forecast_fleet(model, 10, {"0": 3, "1": 1}, steps=5)
    start, q = result.probabilities[0], generator(model)
    solved = integrate.solve_ivp(
        lambda _, p: p @ q, (0, 10), start, "DOP853", t_eval=result.times, rtol=1e-10, atol=1e-12
    )
    assert start[:2] == pytest.approx([0.75, 0.25])
    assert result.probabilities == pytest.approx(solved.y.T, abs=1e-8)
    assert result.stationary == pytest.approx(start @ linalg.expm(q * 1e7), abs=1e-6)


def test_rates_far_apart_agree_with_a_stiff_solver():
    model = model_of(("a", "b", 1e3), ("b", "a", 2e3), ("b", "c", 1e-3), ("c", "a", 1e-4), ("c", "d", 1e-4))
    result = forecast_fleet(model, 2e4, steps=4)
    q = generator(model).T
    solved = integrate.solve_ivp(
        lambda _, p: q @ p, (0, 2e4), [1, 0, 0, 0], "Radau", result.times, jac=q, rtol=1e-8, atol=1e-10
    )
    assert result.probabilities == pytest.approx(solved.y.T, abs=1e-6)
    assert result.stationary.tolist() == [0, 0, 0, 1]


def test_a_rate_eighteen_orders_below_the_rest_keeps_its_digits():
    # The fast pair is in b a third of the time, so it leaks at a third of the slow rate.
    model = model_of(("a", "b", 1e9), ("b", "a", 2e9), ("b", "lost", 3e-9))
    assert forecast_fleet(model, 1e9).share(["lost"])[-1] == pytest.approx(1 - math.exp(-1), rel=1e-10)


def test_separate_groups_are_weighted_by_the_chance_of_ending_in_each():
    model = model_of(("new", "scrapped", 1), ("new", "up", 3), ("up", "down", 1), ("down", "up", 4))
    result = forecast_fleet(model)
    assert result.closed_groups == (("scrapped",), ("up", "down"))
    assert result.stationary == pytest.approx([0, 0.25, 0.75 * 0.8, 0.75 * 0.2])
    assert forecast_fleet(model, 24, {"down": 5}).stationary == pytest.approx([0, 0, 0.8, 0.2])


def test_a_long_ladder_of_states_neither_overflows_nor_loses_small_shares():
    # Detailed balance: each state holds a million times more than the one before.
    rows = [row for i in range(79) for row in ((str(i), str(i + 1), 1e3), (str(i + 1), str(i), 1e-3))]
    stationary = forecast_fleet(model_of(*rows), 1).stationary
    assert stationary[-20:] == pytest.approx((1 - 1e-6) * 1e-6 ** np.arange(19, -1, -1.0), rel=1e-10, abs=0)


def test_a_chain_that_takes_for_ever_has_no_settling_time():
    assert forecast_fleet(model_of(("a", "b", 1e-15))).settling_hours is None


@pytest.mark.parametrize("fleet", [1, 7, 149, 100_000])
def test_the_band_from_one_state_is_binomial(fleet):
    result = forecast_fleet(model_of(("up", "down", 0.1), ("down", "up", 0.3)), 12, {"up": fleet}, steps=6)
    low, high = result.band(["up"])
    assert low.tolist() == stats.binom.ppf(0.05, fleet, result.share(["up"])).tolist()
    assert high.tolist() == stats.binom.ppf(0.95, fleet, result.share(["up"])).tolist()


def test_the_band_from_counts_is_a_convolution_and_starts_with_no_width():
    model = model_of(("up", "down", 0.1), ("down", "up", 0.3))
    result = forecast_fleet(model, 4, {"up": 300, "down": 120}, steps=4)
    low, high = result.band(["up"], 0.8)
    up, down = linalg.expm(generator(model))[:, 0]
    at_most = np.convolve(
        stats.binom.pmf(range(301), 300, up), stats.binom.pmf(range(121), 120, down)
    ).cumsum()
    assert (low[0], high[0]) == (300, 300)
    assert [low[1], high[1]] == np.searchsorted(at_most, [0.1, 0.9]).tolist()


@pytest.mark.parametrize("spread", [0.15, 0.3, 0.5, 0.6, 0.99, 1, 1.01, 2.5])
def test_phases_match_the_mean_and_the_spread(spread):
    model = model_of(("repair", "done", 1 / 3)).with_spreads({"repair": spread})
    result = forecast_fleet(model, 100 * max(1, spread**2), steps=10_000)
    staying = result.share(["repair"])
    mean = integrate.simpson(staying, x=result.times)
    square = integrate.simpson(2 * result.times * staying, x=result.times)
    assert (mean, math.sqrt(square - mean**2) / mean) == pytest.approx((3, spread), rel=1e-5)


def test_a_regular_stay_is_erlang_and_one_under_way_has_its_equilibrium_remainder():
    model = model_of(("repair", "done", 1 / 8)).with_spreads({"repair": 0.5})
    fresh, begun = (forecast_fleet(model, 16, under_way=flag, steps=8) for flag in (False, True))
    erlang = stats.gamma(4, scale=2)
    assert fresh.phase_counts == (4, 1)
    assert fresh.share(["done"]) == pytest.approx(erlang.cdf(fresh.times))
    assert begun.share(["done"])[3] == pytest.approx(integrate.quad(erlang.sf, 0, 6)[0] / 8)


def test_waves_count_as_settled_only_after_the_last_one():
    model = model_of(("out", "in", 1 / 16), ("in", "out", 1 / 8)).with_spreads({"out": 0.2, "in": 0})
    result = forecast_fleet(model, 600, steps=6000)
    away = np.abs(result.share(["out"]) - 2 / 3) > 0.01
    assert len(list(itertools.groupby(away))) > 10
    assert result.settling_hours == pytest.approx(result.times[away][-1], abs=0.1)
    assert result.matched_spreads == pytest.approx([0.2, 50**-0.5])


@pytest.mark.parametrize(
    "arguments",
    [
        (0,),
        (math.nan,),
        (24, {}),
        (24, {"a": -1, "b": 2}),
        (24, {"a": 0.5}),
        (24, {"c": 1}),
        (24, {"a": 1e9}),
    ],
)
def test_a_bad_horizon_or_start_is_refused(arguments):
    with pytest.raises(InputError):
        forecast_fleet(model_of(("a", "b", 1)), *arguments)


def test_the_band_of_a_large_mixed_fleet_is_that_of_the_convolved_binomials():
    vehicles = np.array([9000, 700, 3])
    chances = np.array([[1, 0, 0], [0.999, 1e-4, 0.5], [0.6, 0.2, 0.9], [1e-5, 0, 1]])
    levels = np.array([0.001, 0.05, 0.95, 0.999])
    for times in (slice(None), slice(1, 2)):  # the widest time sets the window
        for found, row in zip(
            count_quantiles(vehicles, chances[times], levels).T, chances[times], strict=True
        ):
            masses = [stats.binom.pmf(np.arange(n + 1), n, p) for n, p in zip(vehicles, row, strict=True)]
            assert found.tolist() == np.searchsorted(reduce(np.convolve, masses).cumsum(), levels).tolist()
