from dataclasses import replace

import moocore
import numpy as np
import pytest

from core import Category, InputError
from core.operations import Requirements, StateOption, assess_risk, pareto, search_strategies
from core.operations.annealing import coverage, front_ends
from core.operations.best_income import searched_best_income
from core.operations.requirements import ceiling, floor
from core.operations.space import StrategySpace
from tests.core.operations.operating_models import (
    BUS_FLEET,
    BUSES,
    brute_front,
    every_ring_strategy,
    outcomes_of,
    random_ring,
    ring,
)


def intensive(strategy):
    return [int(state) for state, option in strategy.choices.items() if option == "intensive"]


def test_the_bus_front_loses_money_and_the_best_earner_is_not_on_it():
    search = search_strategies(BUSES, BUS_FLEET)
    first, last, best = search.front[0], search.front[-1], search.best_income
    assert (search.exact, search.count, len(search.front)) == (True, 32_768, 25)
    assert (first.risk, first.availability, last.risk, last.availability) == pytest.approx(
        (5.885620, 0.886135, 6.472891, 0.898186), abs=1e-6
    )
    assert intensive(first) == [2, 7, 8, 9, 11, 12, 13, 16, 19]
    assert len(intensive(last)) == 15
    losses = -search.front.income * BUS_FLEET.vehicle_hours / 1e6
    assert (losses.min(), losses.max()) == pytest.approx((1.3, 2.1), abs=0.05)
    assert intensive(best) == [5, 7, 8, 9, 11, 12, 13, 16, 19, 21]
    assert (best.risk, best.availability, best.income) == pytest.approx(
        (6.236659, 0.879994, 0.514235), abs=1e-6
    )


def test_a_hazards_front_has_the_risks_and_limits_of_the_assessment():
    search = search_strategies(BUSES, BUS_FLEET, hazard="A")
    assert len(search.front) == 4096
    hazard = assess_risk(BUSES, BUS_FLEET, search.front[1000].choices).hazards[0]
    assert search.front[1000].risk == pytest.approx(hazard.risk, rel=1e-12)
    assert search.limits == hazard.limits


@pytest.mark.parametrize("seed", range(60))
def test_both_exact_methods_match_enumeration_in_fractions_with_ties_and_duplicates(seed):
    process, hazard = random_ring(seed, coarse=seed % 4 > 0), (None, "A", "B")[seed % 3]
    outcomes = every_ring_strategy(process, hazard)
    space = StrategySpace(process, hazard)
    median_income = sorted(income for *_, income in outcomes)[len(outcomes) // 2]
    for least in (-np.inf, median_income, 10_000):
        expected = brute_front([outcome for outcome in outcomes if outcome[2] >= least])
        bound = least if least == -np.inf else floor(float(least)) - 1e-12
        assert outcomes_of(pareto.exact_front(space, bound)) == pytest.approx(expected)
        assert outcomes_of(pareto.pruned_front(space, bound))[:, :2] == pytest.approx(expected[:, :2])


@pytest.mark.parametrize("hazard", [None, *"ABCDE"])
def test_pruning_matches_enumeration_on_the_buses(hazard):
    space = StrategySpace(BUSES, hazard)
    assert np.array_equal(pareto.pruned_front(space).picks, pareto.exact_front(space).picks)


@pytest.mark.parametrize("seed", range(40))
def test_the_searched_best_earner_matches_enumeration_in_fractions(seed):
    process = random_ring(seed, states=8, coarse=seed % 2)
    outcomes = every_ring_strategy(process)
    space = StrategySpace(process)
    # Limits taken from actual strategies put some exactly on them.
    most_risk = sorted(outcome[0] for outcome in outcomes)[len(outcomes) // (2 + seed % 7)]
    least = sorted(outcome[1] for outcome in outcomes)[-1 - len(outcomes) // (2 + seed)]
    incomes = [income for risk, available, income in outcomes if risk <= most_risk and available >= least]

    picks, proven = searched_best_income(
        space, ceiling(float(most_risk)), floor(float(least)), space.evaluate([])
    )
    assert proven
    found = [] if picks is None else space.evaluate([picks]).income.tolist()
    assert found == pytest.approx([float(income) for income in sorted(incomes)[-1:]])


@pytest.mark.parametrize(
    ("acceptable", "tolerable", "availability", "option"),
    [
        (1, 3, 0, "safe"),
        (0.1, 2, 0, "middle"),
        (0.1, 0.2, 0, "middle"),
        (1, 3, 0.85, "quick"),
        (9, 9, 0.99, "quick"),
    ],
)
def test_the_recommendation_takes_the_best_category_that_is_available_enough(
    acceptable, tolerable, availability, option
):
    # (risk, availability, income): safe (0.5, 0.5, 4.5), middle (1.5, 0.8, 6.5) and quick (3, 0.9, 6).
    fixes = (("safe", 36, -1), ("middle", 9, -7.5), ("quick", 4, -30))
    process = ring(
        StateOption("run", 36, 10, True),
        *(StateOption("fix", hours, income, False, "H", name) for name, hours, income in fixes),
    )
    asked = Requirements(
        acceptable_limit=acceptable, tolerable_limit=tolerable, required_availability=availability
    )
    assert search_strategies(process, asked).best_income.choices["fix"] == option


def test_a_strategy_that_is_not_available_enough_fails_whatever_its_risk():
    search = search_strategies(BUSES, BUS_FLEET)
    assert [
        search.verdict(risk, share) for risk, share in ((6, 0.88), (6.5, 0.88), (7, 0.88), (6, 0.87))
    ] == [
        *Category,
        Category.UNACCEPTABLE,
    ]


def test_the_most_available_strategy_is_given_where_none_is_available_enough():
    search = search_strategies(BUSES, replace(BUS_FLEET, required_availability=0.95))
    assert len(intensive(search.best_income)) == 15
    assert not search.available_enough(search.best_income.availability)


def test_a_model_without_choices_has_todays_strategy_alone():
    process = ring(StateOption("run", 3, 5, True), StateOption("fix", 1, -2, False, "H"))
    for method in ("exact", "annealing"):
        search = search_strategies(process, method=method, iterations=30)
        assert list(search.front) == [search.today] == [search.best_income]


def test_annealing_is_seeded_and_never_beats_the_exact_front():
    first, again, other = (
        search_strategies(BUSES, BUS_FLEET, method="annealing", iterations=510, seed=seed)
        for seed in (1, 1, 2)
    )
    assert list(first.front) == list(again.front) != list(other.front)
    assert (first.exact, first.annealing.tried[-1]) == (False, 510)
    assert (np.diff(first.annealing.covered) >= 0).all()
    exact = first.exact_front
    assert all(((exact.risk <= s.risk) & (exact.availability >= s.availability)).any() for s in first.front)


def test_annealing_finds_the_whole_bus_front():
    search = search_strategies(BUSES, BUS_FLEET, method="annealing")
    assert list(search.front) == list(search.exact_front)


def test_coverage_is_moocores_hypervolume():
    space = StrategySpace(BUSES)
    front, ends = pareto.exact_front(space), front_ends(space)
    spans = np.ptp(ends.risk), np.ptp(ends.availability)
    corner = [ends.risk[1] + spans[0] / 10, -ends.availability[0] + spans[1] / 10]
    area = moocore.hypervolume(np.column_stack([front.risk, -front.availability]), ref=corner)
    assert coverage(front, ends) == pytest.approx(area / (1.21 * spans[0] * spans[1]))


def test_a_model_beyond_enumeration_is_exact_until_its_front_is_too_large(monkeypatch):
    process = random_ring(3, states=45, coarse=False)
    exact = search_strategies(process)
    assert exact.exact
    assert exact.count > pareto.MOST_ENUMERATED
    sample = StrategySpace(process).sample(2000)
    assert (
        exact.front.availability[np.searchsorted(exact.front.risk, sample.risk) - 1] >= sample.availability
    ).all()

    monkeypatch.setattr(pareto, "_MOST_AT_ONCE", 10)
    annealed = search_strategies(process)
    assert (annealed.exact, annealed.exact_front) == (False, None)
    ends = front_ends(StrategySpace(process))
    assert 0.99 * coverage(exact.front, ends) < coverage(annealed.front, ends) <= coverage(exact.front, ends)
    assert annealed.best_income == exact.best_income


@pytest.mark.parametrize("asked", [{"hazard": "Z"}, {"method": "guess"}, {"iterations": 0}, {"seed": -1}])
def test_bad_options_name_their_setting(asked):
    with pytest.raises(InputError) as raised:
        search_strategies(BUSES, **asked)
    assert raised.value.setting in asked


def test_a_front_too_large_to_list_is_still_followed_closely(monkeypatch):
    # Every quicker stop raises risk and availability alike, so all 2**17 strategies are on the front.
    hours = np.random.default_rng(0).uniform(0.1, 5, 17).tolist()
    stops = [
        StateOption(f"stop {at}", time * share, option=str(share))
        for at, time in enumerate(hours)
        for share in (1, 0.6)
    ]
    process = ring(StateOption("run", 90, 40, True), StateOption("crash", 2, -500, hazard="A"), *stops)
    exact = search_strategies(process).front
    monkeypatch.setattr(pareto, "MOST_ENUMERATED", 1)
    monkeypatch.setattr(pareto, "_MOST_AT_ONCE", 10_000)
    near = search_strategies(process, iterations=25)
    assert (len(exact), near.exact) == (2**17, False)
    reached = near.front.availability[np.searchsorted(near.front.risk, exact.risk * (1 + 1e-12)) - 1]
    assert (exact.availability - reached).max() < 0.02 * np.ptp(exact.availability)
