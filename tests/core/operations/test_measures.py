"""Measures, against closed forms and against enumeration by code that the solvers do not share."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from core import Category, InputError
from core.operations import (
    Measure,
    Requirements,
    StateOption,
    assess_risk,
    bounding,
    build_process,
    hazard_cuts,
    measure_worths,
    search_strategies,
    sensitivity,
)
from tests.core.operations.operating_models import BUS_FLEET, BUS_OPTIONS, BUS_TRANSITIONS, BUSES, ring

# Of 10 hours, 8 earn 10, one waits at a cost of 4 and one is mended at a cost of 20.
SMALL = ring(
    StateOption("run", 8, 10, True),
    StateOption("wait", 1, -4, False, "shared"),
    StateOption("fix", 1, -20, False, "H"),
)


def test_rarer_cuts_the_shared_states_too_and_shorter_does_not():
    rarer = assess_risk(SMALL, measures=[Measure("m", "H", less_often=0.5, yearly_cost=8760)])
    assert (rarer.total_risk, rarer.availability, rarer.income) == pytest.approx((12 / 9, 8 / 9, 68 / 9 - 1))
    shorter = assess_risk(SMALL, measures=[Measure("m", "H", shorter=0.5)])
    assert shorter.total_risk == pytest.approx(14 / 9.5)
    assert [each.hazards[0].events_per_hour for each in (rarer, shorter)] == pytest.approx([0.5 / 9, 1 / 9.5])
    assert rarer.limits == shorter.limits == assess_risk(SMALL).limits


def test_measures_on_one_hazard_multiply():
    both = assess_risk(SMALL, measures=[Measure("a", "H", 0.5), Measure("b", "H", 0.5)])
    assert both.total_risk == pytest.approx(6 / 8.5)


def test_a_measure_pays_up_to_the_income_that_it_adds_beside_those_in_place():
    offer = [Measure("a", "H", 0.5, yearly_cost=5), Measure("b", "H", 0.5)]
    alone, _ = measure_worths(SMALL, Requirements(), offer)
    assert (alone.pays_up_to, alone.risk_removed) == pytest.approx(
        (8760 * (68 / 9 - 5.6), 8760 * (2.4 - 12 / 9))
    )
    for funded in (["b"], ["a", "b"]):
        second, _ = measure_worths(SMALL, Requirements(), offer, funded=funded)
        assert second.pays_up_to == pytest.approx(8760 * (74 / 8.5 - 68 / 9))


def test_a_further_cut_reaches_the_limit_and_effects_count_the_measures():
    funded, asked = [Measure("a", "D", 0.1, 0.1)], Requirements(acceptable_limit=6, tolerable_limit=7)
    cut = hazard_cuts(BUSES, asked, measures=funded)[0]
    for more in (Measure("b", "D", cut.frequency), Measure("b", "D", shorter=cut.duration)):
        assert assess_risk(BUSES, asked, measures=[*funded, more]).hazards[3].risk == pytest.approx(6 / 5)
    unchanged = sensitivity(BUSES, asked, change=0, measures=funded).risk
    assert unchanged == pytest.approx(assess_risk(BUSES, asked, measures=funded).total_risk)


def test_every_row_at_fault_is_named():
    rows = [
        Measure("a", "H", 0.1),
        Measure("b", "X"),
        Measure("c", "H", 1.2, -0.1),
        Measure("d", "H", 0, 0, -1),
    ]
    with pytest.raises(InputError) as raised:
        search_strategies(SMALL, measures=rows)
    faults = [(fault.item, fault.column) for fault in (raised.value, *raised.value.others)]
    assert faults == [(1, "hazard"), (2, "less_often"), (2, "shorter"), (3, "yearly_cost")]


def made_up_measures(count, seed):
    random = np.random.default_rng(seed)
    return [
        Measure(
            f"m{number}",
            hazard,
            *(random.random(2) * random.choice([0, 0.3, 0.6], 2)),
            random.uniform(0, 5e5),
        )
        for number in range(count)
        for hazard in random.choice(list("ABCDE"), random.integers(1, 3), replace=False)
    ]


def buses_choosing_in(states):
    return build_process(
        [row for row in BUS_OPTIONS if row.option == "standard" or row.state in states], BUS_TRANSITIONS
    )


def every_outcome(process, measures, budget):
    """Columns: total risk, availability, income, then each hazard's risk. Straight from the definitions."""
    chosen = list(itertools.product(*(state.options for state in process.states)))
    time = process.visits * np.array([[option.mean_hours for option in row] for row in chosen])
    money = time * np.array([[option.income_per_hour for option in row] for row in chosen])
    marks = np.array([state.hazard for state in process.states])
    names = sorted({row.name for row in measures})
    outcomes = []
    for funded in itertools.product([False, True], repeat=len(names)):
        rows = [row for row in measures if funded[names.index(row.name)]]
        cost, parts = sum(row.yearly_cost for row in rows), process.hazard_parts.copy()
        for row in rows:
            parts[:, process.hazards.index(row.hazard)] *= (1 - row.less_often) * (
                1 - row.shorter * (marks == row.hazard)
            )
        left = parts.sum(axis=1) + (marks == "")
        sums = [
            -money @ parts.sum(axis=1),
            time @ (left * process.available),
            money @ left,
            *(-money @ parts).T,
        ]
        results = np.array(sums) / (time @ left)
        results[2] -= cost / BUS_FLEET.vehicle_hours
        outcomes += [results.T] * (budget is None or cost <= budget)
    return np.vstack(outcomes)


def front_by_sweep(risk, height):
    front = []
    for point in sorted(zip(risk.round(11), -height.round(11), strict=True)):
        if not front or -point[1] > front[-1][1]:
            front.append((point[0], -point[1]))
    return np.array(front).reshape(-1, 2)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("as_for_many", [False, True])
def test_fronts_and_recommendations_match_enumeration(seed, as_for_many, monkeypatch):
    if as_for_many:  # scouts that find little, and partial sets of measures bounded from the start
        for name, size in (("_SCOUTS", 1), ("_FEWEST_AT_ONCE", 1), ("_MOST_AT_ONCE", 16)):
            monkeypatch.setattr(bounding, name, size)
        monkeypatch.setattr("core.operations.climbing._ROUNDS", 0)
    random = np.random.default_rng(seed)
    process = buses_choosing_in({"2", "7", *random.choice([4, 5, 8, 9, 12, 16, 17, 19, 20], 4).astype(str)})
    measures, budget = made_up_measures(seed % 4 * 2, seed), [None, 9e5, 1.6e6][seed % 3]
    asked = replace(BUS_FLEET, required_availability=[0.87, 0.885, 0.9, 0.99, 0.88][seed % 5])
    hazard, least = [None, None, None, None, "D"][seed % 5], [None, 0.2][seed % 7 == 3]
    outcomes, today = every_outcome(process, measures, budget), assess_risk(process, asked)
    judged, limits = (6, today.hazards[3].limits) if hazard else (0, today.limits)
    earning = outcomes[outcomes[:, 2] >= (least or -np.inf)]
    enough = outcomes[outcomes[:, 1] >= min(asked.required_availability, outcomes[:, 1].max() - 1e-12)]

    def standing(row, every_hazard):
        own = limits.category(row[judged]).rank
        ranks = [each.limits.category(risk).rank for each, risk in zip(today.hazards, row[3:], strict=True)]
        ranks *= every_hazard
        return own == 2, ranks.count(2), own == 1, ranks.count(1), -row[2]

    for against, column, every_hazard in (("availability", 1, False), ("income", 2, True)):
        search = search_strategies(
            process,
            asked,
            hazard=hazard,
            minimum_income=least,
            measures=measures,
            budget=budget,
            against=against,
            every_hazard=every_hazard,
        )
        assert search.exact
        assert search.best_is_proven
        found = np.column_stack([search.front.risk, getattr(search.front, against)])
        assert found == pytest.approx(front_by_sweep(earning[:, judged], earning[:, column]), abs=1e-9)
        best = min(enough, key=lambda row: standing(row, every_hazard))
        assert (search.best_income.risk, search.best_income.income) == pytest.approx((best[judged], best[2]))
        funded = [row for row in measures if row.name in search.best_income.measures]
        assert assess_risk(process, asked, search.best_income.choices, funded).income == pytest.approx(
            best[2]
        )


@pytest.mark.parametrize("choosing", [{"2", "16", "17"}, set()])
def test_many_sets_are_searched_in_batches_to_the_same_front(choosing, monkeypatch):
    monkeypatch.setattr(bounding, "_MOST_AT_ONCE", 128)
    monkeypatch.setattr(bounding, "_SCOUTS", 16)
    process, measures = buses_choosing_in(choosing), made_up_measures(10, seed=3)
    outcomes = every_outcome(process, measures, 2e6)
    front = search_strategies(process, BUS_FLEET, measures=measures, budget=2e6, against="income").front
    assert np.column_stack([front.risk, front.income]) == pytest.approx(
        front_by_sweep(*outcomes[:, [0, 2]].T)
    )


def test_judging_every_hazard_gives_up_income_for_a_hazard_that_the_total_hides():
    process = ring(
        StateOption("run", 8, 10, True),
        StateOption("a", 1, -50, False, "A"),
        StateOption("b", 1, -1, False, "B"),
    )
    dear = [Measure("dear", "A", 0.5, yearly_cost=1e6)]
    assert search_strategies(process, measures=dear).best_income.measures == ()
    assert search_strategies(process, measures=dear, every_hazard=True).best_income.measures == ("dear",)
    assert assess_risk(process).worst is Category.UNACCEPTABLE
    assert assess_risk(process, measures=dear).worst is Category.ACCEPTABLE


def test_a_hazard_that_is_removed_whole_meets_a_limit_of_0():
    removal = [Measure("all", "H", 1, yearly_cost=1e6)]
    assert search_strategies(
        SMALL, Requirements(acceptable_limit=0), measures=removal
    ).best_income.measures == ("all",)


def test_beyond_twenty_measures_annealing_says_so_and_comes_close(monkeypatch):
    process, measures = buses_choosing_in({"12"}), made_up_measures(21, seed=1)
    options = {"measures": measures, "budget": 2e6, "against": "income", "every_hazard": True}
    annealed = search_strategies(process, BUS_FLEET, iterations=5000, **options)
    monkeypatch.setattr("core.operations.strategies.MOST_EXACT_MEASURES", 21)
    exact = search_strategies(process, BUS_FLEET, **options)
    assert (annealed.exact, annealed.best_is_proven, exact.exact) == (False, False, True)
    assert annealed.best_income.income == pytest.approx(exact.best_income.income, rel=0.01)
    assert annealed.front.risk[0] == pytest.approx(exact.front.risk[0], rel=0.01)
    assert sum(row.yearly_cost for row in measures if row.name in annealed.front[0].measures) <= 2e6


def test_a_search_that_is_cut_short_is_not_called_exact(monkeypatch):
    monkeypatch.setattr(bounding, "_MOST_WORK", 0)
    search = search_strategies(BUSES, BUS_FLEET, measures=made_up_measures(3, seed=0), against="income")
    assert not search.exact
    assert len(search.front) > 0


def test_a_search_that_is_cut_short_leaves_no_single_change_that_beats_its_front(monkeypatch):
    monkeypatch.setattr(bounding, "_MOST_WORK", 0)
    monkeypatch.setattr(bounding, "_SCOUTS", 1)
    measures = made_up_measures(6, seed=2)
    search = search_strategies(BUSES, BUS_FLEET, measures=measures, budget=9e5, against="income")
    front, tried = search.front, 0
    assert not search.exact
    for strategy in front:
        chosen, funded = strategy.choices, set(strategy.measures)
        changes = [(chosen, funded ^ {row.name}) for row in measures]
        changes += [({**chosen, row.state: row.option}, funded) for row in BUS_OPTIONS if row.state in chosen]
        for choices, names in changes:
            rows = [row for row in measures if row.name in names]
            if sum(row.yearly_cost for row in rows) <= 9e5:
                changed, tried = assess_risk(BUSES, BUS_FLEET, choices, rows), tried + 1
                assert changed.income <= front.income[front.risk <= changed.total_risk + 1e-9].max() + 1e-9
    assert tried > 100
