from dataclasses import replace

import pytest
from scipy import stats

from core import Category, InputError
from core.operations import (
    Requirements,
    StateOption,
    assess_risk,
    build_process,
    fleet_size_for,
    hazard_cuts,
    sensitivity,
    system_availability,
)
from tests.core.operations.operating_models import BUS_FLEET, BUS_OPTIONS, BUS_TRANSITIONS, BUSES, ring

ACCEPTABLE, TOLERABLE, UNACCEPTABLE = Category


def run_and_repair(income):
    """Nine hours at this income, then one hour at a cost of 27: a risk of 2.7."""
    return ring(StateOption("run", 9, income, True), StateOption("repair", 1, -27, False, "H"))


def test_the_bus_example_gives_the_results_that_its_transitions_are_calibrated_to():
    result = assess_risk(BUSES, BUS_FLEET)
    risks = [hazard.risk for hazard in result.hazards]
    assert risks == pytest.approx([0.539517, 0.489522, 1.159521, 2.599192, 1.839253], abs=1e-6)
    assert [hazard.category for hazard in result.hazards] == [ACCEPTABLE] * 3 + [UNACCEPTABLE] * 2
    assert sum(risks) == pytest.approx(result.total_risk, rel=1e-12)
    assert result.category is TOLERABLE
    assert (result.total_risk, result.limits.acceptable, result.limits.tolerable) == pytest.approx(
        (6.627005, 6.276948, 6.660019), abs=1e-6
    )
    assert (result.availability, result.required_availability, result.system_availability) == pytest.approx(
        (0.875902, 0.870289, 0.890854), abs=1e-6
    )


@pytest.mark.parametrize(
    ("income", "target", "category"),
    [
        (3, 0, ACCEPTABLE),
        (4, 7884, ACCEPTABLE),
        (4, 7885, TOLERABLE),
        (3, 1, TOLERABLE),
        (2.9999, 0, UNACCEPTABLE),
    ],
)
def test_a_risk_on_a_limit_belongs_to_the_better_category(income, target, category):
    assert assess_risk(run_and_repair(income), Requirements(1, target_income=target)).category is category


def test_no_risk_is_tolerable_where_the_other_states_lose_money():
    result = assess_risk(run_and_repair(-10))
    assert result.limits.tolerable == pytest.approx(-9)
    assert result.category is UNACCEPTABLE


def test_typed_limits_and_shares_replace_the_derived_ones():
    typed = replace(BUS_FLEET, acceptable_limit=7, tolerable_limit=10, hazard_shares={"D": 0.4})
    result = assess_risk(BUSES, typed)
    assert [hazard.limits.tolerable for hazard in result.hazards] == pytest.approx([1.5, 1.5, 1.5, 4, 1.5])
    assert [result.category, *(hazard.category for hazard in result.hazards[2:4])] == [
        ACCEPTABLE,
        TOLERABLE,
        ACCEPTABLE,
    ]


def test_another_strategy_keeps_todays_limits():
    today, other = (assess_risk(BUSES, BUS_FLEET, strategy) for strategy in (None, {"2": "intensive"}))
    assert other.limits == today.limits
    assert other.income < 0 < today.income


@pytest.mark.parametrize(
    ("asked", "place"),
    [
        ({"fleet_size": 5, "vehicles_needed": 6}, "vehicles_needed"),
        ({"fleet_size": 0}, "fleet_size"),
        ({"target_income": 1}, "fleet_size"),
        ({"fleet_size": 5, "target_income": -1}, "target_income"),
        ({"acceptable_limit": 7}, "acceptable_limit"),
        ({"required_availability": 87}, "required_availability"),
        ({"hazard_shares": {"A": 0.6, "B": 0.6}}, "share"),
        ({"hazard_shares": {"A": 1}}, "share"),
    ],
)
def test_requirements_that_cannot_hold_are_refused(asked, place):
    with pytest.raises(InputError) as raised:
        assess_risk(BUSES, Requirements(**asked))
    assert place in (raised.value.setting, raised.value.column)


@pytest.mark.parametrize(("availability", "needed"), [(0.875902, 126), (0.3, 1), (0.999, 2000), (1.0, 7)])
def test_the_fleet_size_needed_is_the_first_that_reaches_the_confidence_in_scipy(availability, needed):
    size = fleet_size_for(0.95, availability, needed)
    chance = stats.binom.sf(needed - 1, size, availability)
    assert stats.binom.sf(needed - 1, size - 1, availability) < 0.95 <= chance
    assert system_availability(availability, size, needed) == pytest.approx(chance)


def test_no_fleet_is_enough_where_vehicles_are_never_available():
    assert fleet_size_for(0.5, 0.0, 3) is None


def scaled(field, keys, factor):
    return [
        replace(row, **{field: getattr(row, field) * factor}) if row.state in keys else row
        for row in BUS_OPTIONS
    ]


@pytest.mark.parametrize("strategy", [None, {"2": "intensive", "17": "intensive"}])
def test_every_sensitivity_equals_solving_the_changed_model_afresh(strategy):
    effects = sensitivity(BUSES, BUS_FLEET, strategy, change=0.2)
    assert len(effects.kinds) == 21 + 21 + sum(move.weight < 1 for move in BUS_TRANSITIONS)
    for row, kind in enumerate(effects.kinds):
        pair = tuple(BUSES.states[column[row]].key for column in (effects.states, effects.targets))
        for side, factor in enumerate((0.8, 1.2)):
            options, transitions = BUS_OPTIONS, BUS_TRANSITIONS
            if kind == "transition":
                transitions = [
                    replace(move, weight=move.weight * factor) if (move.source, move.target) == pair else move
                    for move in transitions
                ]
            else:
                options = scaled("mean_hours" if kind == "duration" else "income_per_hour", pair[:1], factor)
            result = assess_risk(build_process(options, transitions), BUS_FLEET, strategy)
            assert [
                values[row, side] for values in (effects.risk, effects.availability, effects.acceptable_limit)
            ] == pytest.approx([result.total_risk, result.availability, result.limits.acceptable], rel=1e-10)


@pytest.mark.parametrize("strategy", [None, {"2": "intensive", "17": "intensive"}])
def test_a_cut_in_duration_puts_the_hazard_on_its_acceptable_limit(strategy):
    cuts = hazard_cuts(BUSES, BUS_FLEET, strategy)
    assert [cut.hazard for cut in cuts] == ["D", "E"]
    process = build_process(scaled("mean_hours", ("17", "18"), 1 - cuts[0].duration), BUS_TRANSITIONS)
    collisions = assess_risk(process, BUS_FLEET, strategy).hazards[3]
    assert collisions.risk == pytest.approx(collisions.limits.acceptable, rel=1e-9)


def test_a_cut_in_frequency_matches_its_closed_form():
    # With a share k of the repairs left, the risk is 27k / (9 + k), which is 1 at k = 9/26.
    (cut,) = hazard_cuts(run_and_repair(3), Requirements(acceptable_limit=1))
    assert cut.frequency == pytest.approx(1 - 9 / 26)


def test_no_cut_in_duration_helps_where_the_shared_states_alone_are_above_the_limit():
    process = ring(
        StateOption("run", 9, 3, True),
        StateOption("stop", 1, -50, False, "shared"),
        StateOption("fix", 1, -1, False, "H"),
    )
    (cut,) = hazard_cuts(process, Requirements())
    assert (cut.duration, cut.frequency) == (None, pytest.approx(1 - 27 / 51))
