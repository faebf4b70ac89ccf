import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core import InputError
from core.maintenance import chains
from core.maintenance.nesting import cheapest_intervals, nest_intervals

small_limits = st.lists(st.integers(1, 12), min_size=1, max_size=4)
seeds = st.integers(0, 10_000)


def is_nested(intervals):
    return all(longer % shorter == 0 for shorter, longer in itertools.pairwise(sorted(intervals)))


def value(terms, intervals, visit_cost):
    own = sum(term[int(interval) - 1] for term, interval in zip(terms, intervals, strict=True))
    return own + visit_cost / min(intervals)


def brute_force(terms, visit_cost, in_order=False):
    """Base -> the best objective over every nested choice, or over those in the order of the limits."""
    terms = sorted(terms, key=len)
    best = {}
    for intervals in itertools.product(*(range(1, len(term) + 1) for term in terms)):
        if is_nested(intervals) and not (in_order and list(intervals) != sorted(intervals)):
            base = min(intervals)
            best[base] = min(best.get(base, np.inf), value(terms, intervals, visit_cost))
    return best


def solve(terms, **options):
    limits = [len(term) + 0.5 for term in terms]
    return nest_intervals(limits, lambda position, ages: terms[position][ages.astype(int) - 1], **options)


@settings(max_examples=100)
@given(small_limits, seeds, st.booleans(), st.sampled_from([0, 3]))
def test_the_optimum_equals_brute_force(limits, seed, falling, visit_cost):
    """Where terms need not fall they are pure noise, the hardest case for the bounds."""
    random = np.random.default_rng(seed)
    terms = [random.integers(0, 9, limit).astype(float) for limit in limits]
    terms = [np.sort(term)[::-1] for term in terms] if falling else terms
    expected = brute_force(terms, visit_cost)

    nesting = solve(terms, falling=falling, visit_cost=visit_cost)
    assert nesting.exact
    assert is_nested(nesting.intervals)
    assert nesting.objective == pytest.approx(min(expected.values()))
    assert nesting.objective == pytest.approx(value(terms, nesting.intervals, visit_cost))
    assert nesting.lower_bound <= nesting.objective + 1e-9
    if falling:
        expected = brute_force(terms, visit_cost, in_order=True)
        assert list(nesting.objectives) == pytest.approx([expected[base] for base in sorted(expected)])

    base = 1 + seed % min(limits)
    fixed = solve(terms, falling=falling, visit_cost=visit_cost, base=base)
    assert fixed.base_interval == base
    assert fixed.objective == pytest.approx(expected[base])
    assert fixed.objective == pytest.approx(value(terms, fixed.intervals, visit_cost))


@given(seeds)
def test_both_methods_agree_on_larger_falling_terms(seed):
    random = np.random.default_rng(seed)
    terms = [random.uniform(1, 99) / np.arange(1, limit) for limit in random.integers(20, 900, 25)]
    assert solve(terms, falling=False).objective == pytest.approx(solve(terms).objective)


def test_a_search_that_is_cut_short_says_so_and_is_still_a_plan(monkeypatch):
    terms = list(np.random.default_rng(1).uniform(1, 2, (12, 200)))
    optimum = solve(terms, falling=False)
    monkeypatch.setattr(chains, "_SEARCH_BUDGET", 0)
    hurried = solve(terms, falling=False)
    assert optimum.exact
    assert not hurried.exact
    assert is_nested(hurried.intervals)
    assert hurried.lower_bound < optimum.objective <= hurried.objective


def test_a_limit_below_one_step_becomes_one_step():
    nesting = cheapest_intervals([-3, 0.4, 7.9], [1, 1, 1])
    assert (nesting.limits, nesting.intervals) == ((1, 1, 7.9), (1, 1, 7))


def test_fractional_steps_reach_their_limit():
    assert cheapest_intervals([0.3, 0.6], [1, 1], step=0.1).intervals == (0.3, 0.6)


def test_a_base_off_the_grid():
    nesting = nest_intervals([10, 31], lambda _, ages: 1 / ages, base=7.5)
    assert nesting.intervals == (7.5, 30)


@pytest.mark.parametrize(
    ("longest", "count", "step"), [(50_000, 2, 1), (50_001, 2, 2), (260_000, 2, 10), (10_001, 2000, 2)]
)
def test_the_automatic_step_is_the_smallest_round_one_that_fits(longest, count, step):
    assert cheapest_intervals([100] * (count - 1) + [longest], [1] * count).step == step


@pytest.mark.parametrize(
    ("limits", "options", "message"),
    [
        ([], {}, "from 1 to 2,000"),
        ([5] * 2001, {}, "from 1 to 2,000"),
        ([1000], {"step": 0.01}, "50,000 steps.*Enter 0.02 or more"),
        ([1000], {"step": 1e-320}, "50,000 steps"),
        ([20_000] * 1500, {"step": 1}, "20,000,000 component-steps"),
        ([10], {"step": 0}, "above zero"),
        ([10, 20], {"base": 11}, "shortest limit, 10"),
        ([np.inf], {}, "too long"),
    ],
)
def test_refusals(limits, options, message):
    with pytest.raises(InputError, match=message):
        nest_intervals(limits, lambda _, ages: 1 / ages, **options)
