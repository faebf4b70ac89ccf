"""The model from work orders and the chance of each category, against simulated fleets."""

from collections import Counter

import numpy as np
import pytest

from core import Category, InputError
from core.operations import (
    Measure,
    Requirements,
    StateOption,
    Transition,
    WorkGroup,
    assess_risk,
    build_process,
    category_chances,
    process_from_work,
)
from tests.core.operations.operating_models import BUS_FLEET, BUS_OPTIONS, BUS_TRANSITIONS, BUSES


def one_counted_year_of_buses():
    visits = assess_risk(BUSES).visits_per_hour * BUS_FLEET.vehicle_hours
    left = dict(zip((state.key for state in BUSES.states), visits, strict=True))
    moves = [
        Transition(m.source, m.target, max(round(m.weight * left[m.source]), 1)) for m in BUS_TRANSITIONS
    ]
    return build_process(BUS_OPTIONS, moves)


def test_work_orders_give_their_own_cost_and_downtime_back():
    groups = [
        WorkGroup("Doors", 60, 2, 300),
        WorkGroup("Lamps", 10, 0, 50),
        WorkGroup("Service", 30, 4, 100, True),
    ]
    result = assess_risk(process_from_work(groups, vehicle_hours=10_000, running_income=5))
    assert [(each.hazard, each.risk, each.events_per_hour) for each in result.hazards] == [
        ("Doors", pytest.approx(1.8), pytest.approx(0.006)),
        ("Lamps", pytest.approx(0.05), pytest.approx(0.001)),
    ]
    assert (result.availability, result.limits.tolerable) == pytest.approx((0.976, 0.976 * 5 - 0.3), rel=1e-6)


def test_more_downtime_than_time_is_refused_at_the_heaviest_group():
    with pytest.raises(InputError, match="only 100") as raised:
        process_from_work([WorkGroup("a", 1, 1), WorkGroup("b", 10, 10)], vehicle_hours=100)
    assert raised.value.item == 1


def test_groups_may_have_the_names_that_the_model_uses_and_add_up_to_100():
    process = process_from_work([WorkGroup("Running", 60, 1, 1), WorkGroup("shared", 40, 1, 1)], 1000)
    assert (process.hazards, process.counts[0].tolist()) == (("Running", "Shared"), [0, 60, 40])


@pytest.mark.parametrize(
    ("weights", "counted"), [((0.6, 0.4), False), ((60, 40), False), ((1, 1), False), ((61, 47), True)]
)
def test_probabilities_and_percentages_are_not_taken_for_counts(weights, counted):
    states = [StateOption("run", 9, 1, True), StateOption("a", 1), StateOption("b", 1)]
    moves = [*map(Transition, ("run", "run", "a", "b"), ("a", "b", "run", "run"), (*weights, 1, 1))]
    assert (build_process(states, moves).counts is not None) is counted


def test_probabilities_have_no_chances():
    with pytest.raises(InputError, match="not counts"):
        category_chances(BUSES)


def simulated_years(process, vehicles, years, random):
    """Walks every vehicle through every year, with exponential stays. Gives hours by year and state."""
    onward, means = process.probabilities.cumsum(axis=1), process.hours()
    state = random.choice(len(means), vehicles * years, p=assess_risk(process).time_shares)
    left, hours = np.full(len(state), 8760.0), np.zeros((len(state), len(means)))
    while left.any():
        stay = np.minimum(random.exponential(means[state]), left)
        hours[np.arange(len(state)), state] += stay
        left -= stay
        state = (random.random((len(state), 1)) > onward[state, :-1]).sum(axis=1)
    return hours.reshape(years, vehicles, -1).sum(axis=1)


def test_the_chances_are_those_of_repeated_simulated_years():
    states = [
        StateOption("run", 140, 10, True),
        StateOption("tow", 2, -100, False, "shared"),
        StateOption("fix", 4, -120, False, "Fault"),
        StateOption("body", 20, -250, False, "Crash"),
    ]
    counts = [
        ("run", "tow", 237),
        ("tow", "fix", 217),
        ("tow", "body", 20),
        ("fix", "run", 217),
        ("body", "run", 20),
    ]
    process = build_process(states, [Transition(*row) for row in counts])  # four vehicles for a year
    asked = Requirements(4, target_income=50_000)
    money = simulated_years(process, 4, 2000, np.random.default_rng(1)) * process.incomes()
    income = money.sum(axis=1)
    truth = [np.mean(income >= 50_000), np.mean((income >= 0) & (income < 50_000)), np.mean(income < 0)]
    chances = category_chances(process, asked)
    assert min(truth) > 0.02
    assert list(chances.total.values()) == pytest.approx(truth, abs=0.04)
    risks = -money[:, 1:].sum(axis=1) / asked.vehicle_hours
    assert chances.risk_range == pytest.approx(np.quantile(risks, [0.05, 0.95]), rel=0.03)


def test_the_chances_of_a_work_order_model_follow_the_spread_of_its_costs():
    # A year's cost is then compound Poisson: 200 orders of 1,000, lognormal with a spread of 2.
    random = np.random.default_rng(2)
    costs = [
        random.lognormal(np.log(1000 / 5**0.5), np.log(5) ** 0.5, n).sum() for n in random.poisson(200, 3000)
    ]
    asked = Requirements(10, acceptable_limit=190_000 / 87_600, tolerable_limit=230_000 / 87_600)
    truth = Counter(asked.limits(0).category(cost / 87_600) for cost in costs)
    process = process_from_work([WorkGroup("Doors", 200, 3, 1000)], 87_600)
    chances = category_chances(process, asked, cost_spreads={"Doors": 2})
    assert chances.total == pytest.approx(
        {category: truth[category] / 3000 for category in Category}, abs=0.04
    )


def test_with_huge_counts_every_resample_agrees_with_the_assessment():
    counted = build_process(
        BUS_OPTIONS, [Transition(m.source, m.target, round(m.weight * 1e14)) for m in BUS_TRANSITIONS]
    )
    chosen = (BUS_FLEET, {"12": "intensive", "7": "intensive"}, [Measure("m", "D", 0.3, 0.3)])
    result, chances = assess_risk(counted, *chosen), category_chances(counted, *chosen, resamples=50)
    assert chances.risk_range == pytest.approx((result.total_risk,) * 2, rel=1e-4)
    assert [chances.hazards[each.hazard][each.category] for each in result.hazards] == [1] * 5
    assert chances.worst[result.worst] == 1


def test_one_year_of_the_buses_seldom_repeats_its_category():
    chances = category_chances(one_counted_year_of_buses(), BUS_FLEET)
    assert chances.total[Category.TOLERABLE] < 0.15
    assert min(chances.total[Category.ACCEPTABLE], chances.total[Category.UNACCEPTABLE]) > 0.25
