import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

from core import Category, InputError
from core.lifetimes import Lifetime
from core.protection import (
    Barrier,
    BarrierKind,
    FailureMode,
    LimitRule,
    Shortfall,
    assess_protection,
    required_sil,
)
from core.protection.limits import achieved_pfd, interval_limit

BARRIERS = [Barrier("Driver", 0.406), Barrier("Ignition", 0.5, BarrierKind.CONDITION)]
WEAR = Lifetime.from_moments("weibull", 100, 35)


@pytest.fixture
def fuel_system(examples):
    return [
        FailureMode(row.code, row.frequency, Lifetime.from_moments("weibull", row.mean, row.std), row.cost)
        for row in pd.read_csv(examples / "protection-components.csv").itertuples()
    ]


# SIL 1 is published (Pojazdy Szynowe 4/2006); the other values were recomputed independently of this code.
@pytest.mark.parametrize(
    ("rule", "limits", "intervals", "objective"),
    [
        (LimitRule.RENEWAL, [6.911, 5.853, 38.681, 3.710, 12.499], [6, 3, 36, 3, 12], 130.833333),
        (LimitRule.PUBLISHED, [12.546, 10.880, 58.265, 7.197, 21.307], [7, 7, 56, 7, 14], 66.428571),
    ],
)
def test_the_locomotive_fuel_system(fuel_system, rule, limits, intervals, objective):
    result = assess_protection(fuel_system, BARRIERS, rule=rule)
    parts = result.components
    required = [0.020189, 0.018245, 0.063563, 0.013314, 0.030037]
    assert [part.required_pfd for part in parts] == pytest.approx(required, abs=5e-7)
    assert [part.sil for part in parts] == [1] * 5
    assert [part.limit for part in parts] == pytest.approx(limits, abs=6e-4)
    assert [part.interval for part in parts] == intervals
    assert result.objective == pytest.approx(objective, abs=5e-7)


def test_the_published_rule_leaves_every_component_above_the_level(fuel_system):
    modes = assess_protection(fuel_system, BARRIERS, rule=LimitRule.PUBLISHED).modes
    reached = [mode.with_maintenance for mode in modes]
    # The highest is the injectors at 7 days, with the second failure integrated by scipy.integrate.quad.
    assert min(reached) == pytest.approx(1.03e-4, abs=5e-7)
    assert max(reached) == pytest.approx(3.552511e-4, rel=1e-6)
    assert {mode.shortfall for mode in modes} == {Shortfall.PUBLISHED_RULE}


@given(st.floats(1e-9, 1e3), st.lists(st.tuples(st.floats(0, 1), st.sampled_from("abc")), max_size=8))
def test_outcomes_add_up_to_the_initiating_frequency(frequency, rows):
    barriers = [Barrier("layer", chance, outcome=outcome) for chance, outcome in rows]
    tree = assess_protection([FailureMode("X", frequency)], barriers).modes[0].tree
    assert sum(outcome.frequency for outcome in tree.outcomes) == pytest.approx(frequency, rel=1e-12)
    assert sum(tree.ends) == pytest.approx(frequency, rel=1e-12)
    assert tree.critical.frequency == pytest.approx(frequency * math.prod(chance for chance, _ in rows))


@pytest.mark.parametrize("level", range(1, 6))
def test_an_edge_belongs_to_the_stricter_sil_whatever_the_rounding(level):
    edge, stricter = float(f"1e-{level}"), level if level < 5 else None
    assert [required_sil(np.nextafter(edge, side)) for side in (0, edge, 1)] == [stricter] * 3
    assert required_sil(edge * 1.000001) == level - 1


def test_a_lesser_outcome_can_govern_and_its_branches_are_added():
    barriers = [
        Barrier("Tray", 0.5, outcome="Spill", accepted=1e-3),
        Barrier("Only for B", 0.01, applies_to=("B",)),
        Barrier("Ignition", 0.001, BarrierKind.CONDITION, outcome="Spill"),
    ]
    first, second = assess_protection([FailureMode("A", 0.1), FailureMode("B", 0.1)], barriers).modes
    assert first.governing.name == "Spill"
    assert first.required_pfd == pytest.approx(1e-3 / (0.05 + 0.05 * 0.999))
    assert (first.tree.critical.frequency, second.tree.critical.frequency) == pytest.approx((5e-5, 5e-7))
    assert second.without_layers == pytest.approx(1e-4)


@pytest.mark.parametrize("required", [1e-4, 0.05, 0.6])
def test_the_renewal_limit_of_a_gamma_matches_its_closed_form(required):
    def excess(age):  # shape 2 and rate 1: the mean is 2
        return 2 * (age / 2 + math.expm1(-2 * age) / 4) / age - required

    expected = optimize.brentq(excess, 1e-6, 10, xtol=1e-14)
    assert interval_limit(Lifetime("gamma", 2, 1), required) == pytest.approx(expected, rel=1e-3)


def test_the_achieved_pfd_matches_a_simulation_of_servicing():
    lives = WEAR.scale * np.random.default_rng(1).weibull(WEAR.shape, (200_000, 4))
    failures_per_day = (lives.cumsum(axis=1) <= 60).sum(axis=1).mean() / 60
    assert achieved_pfd(WEAR, 60) == pytest.approx(failures_per_day * 100, rel=0.02)


@given(
    st.sampled_from(["weibull", "gamma", "lognormal", "normal"]),
    st.sampled_from([0.02, 0.2, 0.5, 0.9]),
    st.floats(-5, 0.3),
)
def test_every_interval_within_the_limit_is_safe_and_a_better_layer_never_shortens_it(family, spread, power):
    lifetime, required = Lifetime.from_moments(family, 50, 50 * spread), 10**power
    limit = interval_limit(lifetime, required)
    if limit is None:
        assert achieved_pfd(lifetime, 1e-6) > required
        return
    assert achieved_pfd(lifetime, np.linspace(0.01, 1, 300) * limit).max() <= required * 1.001
    assert interval_limit(lifetime, required * 1.5) >= limit


@pytest.mark.parametrize("barriers", [[Barrier("Good", 0.01)], [Barrier("Perfect", 0)]])
def test_with_no_layer_needed_the_limit_is_three_deviations_past_the_mean(barriers):
    (part,) = assess_protection([FailureMode("A", 0.01, WEAR, 5)], barriers).components
    assert (part.sil, part.limit, part.category) == (0, pytest.approx(205), Category.ACCEPTABLE)


@pytest.mark.parametrize(
    ("lifetime", "options", "shortfall"),
    [
        (None, {}, Shortfall.NO_WEAR),
        (Lifetime.from_moments("exponential", 100), {}, Shortfall.NO_WEAR),
        (Lifetime.from_moments("exponential", 100), {"rule": LimitRule.PUBLISHED}, Shortfall.NO_WEAR),
        (Lifetime.from_moments("normal", 100, 60), {}, Shortfall.EARLY_FAILURES),
        (Lifetime.from_moments("weibull", 100, 5), {"accepted": 1e-7}, Shortfall.BEYOND_ONE_LAYER),
        (WEAR, {"step": 30}, Shortfall.BELOW_STEP),
        (WEAR, {"rule": LimitRule.PUBLISHED}, Shortfall.PUBLISHED_RULE),
        (WEAR, {}, None),
    ],
)
def test_the_reason_why_maintenance_is_not_enough(lifetime, options, shortfall):
    result = assess_protection([FailureMode("A", 0.01, lifetime, 5)], **options)
    assert result.modes[0].shortfall == shortfall
    assert (result.category is Category.ACCEPTABLE) == (shortfall is None)


def test_the_wear_out_modes_set_the_limit_and_the_sudden_one_gains_nothing():
    slower = Lifetime.from_moments("weibull", 300, 100)
    modes = [FailureMode("A", 0.02), FailureMode("A", 1 / 300, slower), FailureMode("A", 0.01, WEAR, 5)]
    (part,) = assess_protection(modes).components
    assert part.required_pfd == pytest.approx(0.005)
    assert part.limit == pytest.approx(interval_limit(WEAR, 0.01))
    assert part.modes[0].with_maintenance == 0.02
    assert [mode.category for mode in part.modes] == ["unacceptable", "acceptable", "acceptable"]


@pytest.mark.parametrize(
    ("mode", "barrier", "place"),
    [
        (FailureMode("B", -1), BARRIERS[0], ("components", "frequency")),
        (FailureMode("B", 1, WEAR), BARRIERS[0], ("components", "cost")),
        (FailureMode("B", 1), Barrier("x", 40), ("barriers", "probability")),
        (FailureMode("B", 1), Barrier("x", 0.1, accepted=0), ("barriers", "accepted")),
        (FailureMode("B", 1), Barrier("x", 0.1, applies_to=("C",)), ("barriers", "applies_to")),
    ],
)
def test_bad_input_is_placed(mode, barrier, place):
    with pytest.raises(InputError) as caught:
        assess_protection([FailureMode("A", 1), mode], [BARRIERS[1], barrier])
    assert (caught.value.table, caught.value.column, caught.value.item) == (*place, 1)


@pytest.mark.parametrize(("family", "std"), [("weibull", 200), ("gamma", 150), ("lognormal", 300)])
def test_servicing_is_not_planned_where_it_would_break_a_level_that_is_met(family, std):
    early = FailureMode("A", 0.9e-4, Lifetime.from_moments(family, 100, std), cost=5)
    found, _ = assess_protection([early, FailureMode("B", 0.01, WEAR, cost=5)]).components
    assert (found.limit, found.interval, found.category) == (None, None, Category.ACCEPTABLE)


@pytest.mark.parametrize("family", ["exponential", "normal", "lognormal", "weibull", "gamma"])
def test_where_no_layer_is_needed_harmless_servicing_keeps_its_limit(family):
    lifetime = Lifetime.from_moments(family, 100, 30)
    assert interval_limit(lifetime, 1.0) == pytest.approx(100 + 3 * lifetime.std)
