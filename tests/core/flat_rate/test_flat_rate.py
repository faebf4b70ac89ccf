"""Expected values come from the published closed forms, or from enumerating all 2^n states."""

import itertools
import math
from collections import defaultdict
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from core import Category, InputError
from core.flat_rate import Contract, Element, Structure, assess, diagnose, likely_states, quote
from core.flat_rate.exact_cost import exact_cost
from core.flat_rate.risk import common_probability_curves, scaled_costs
from core.flat_rate.simulated_cost import sample_callouts, simulated_cost


def uniform(size, links=(), q=0.1, cost=5.0):
    elements = [Element(str(at), q, cost, 10 * cost) for at in range(size)]
    return Structure(elements, [(str(a), str(b)) for a, b in links])


def chain(size, **figures):
    return uniform(size, itertools.pairwise(range(size)), **figures)


def tangled(size, seed=1, q=0.02):
    random = np.random.default_rng(seed)
    elements = [Element(str(at), q * random.random(), 10.0 * random.integers(1, 60)) for at in range(size)]
    pairs = np.sort(random.integers(size, size=(2 * size, 2)))
    return Structure(elements, [(str(a), str(b)) for a, b in pairs])


@st.composite
def structures(draw):
    size = draw(st.integers(1, 8))
    chances = st.sampled_from([0.0, 1.0, 1e-6]) | st.floats(0.01, 0.3) | st.floats(0.01, 0.99)
    costs = st.integers(0, 40).map(float)
    elements = [Element(str(at), draw(chances), draw(costs), draw(costs)) for at in range(size)]
    ends = st.integers(0, size - 1).map(str)
    return Structure(elements, draw(st.lists(st.tuples(ends, ends), max_size=12)))


def closure(size, links):
    """Warshall's algorithm."""
    reach = np.eye(size, dtype=bool)
    for a, b in links:
        reach[int(a), int(b)] = True
    for via in range(size):
        reach |= reach[:, [via]] & reach[[via]]
    return reach


def every_state(structure):
    """(probability, failed, visible) for each possible one of the 2^n states."""
    q = np.array([element.failure_probability for element in structure.elements])
    reach = closure(len(q), structure.links)
    for flags in itertools.product([False, True], repeat=len(q)):
        failed = np.array(flags)
        if probability := np.where(failed, q, 1 - q).prod():
            yield probability, failed, failed & ~(reach & ~reach.T)[failed].any(axis=0)


def distinguishable_states(structure):
    """Visible loops and elements -> (probability, probability times repair cost)."""
    reach = closure(len(structure.elements), structure.links)
    loop_of = [tuple(str(at) for at in np.flatnonzero(row)) for row in reach & reach.T]
    states = defaultdict(lambda: np.zeros(2))
    for probability, _, visible in every_state(structure):
        key = frozenset(loop_of[at] for at in np.flatnonzero(visible))
        states[key] += probability, probability * (visible @ structure.repair_costs)
    return states


@pytest.mark.parametrize("q", [0, 1e-12, 0.1, 0.5, 1])
def test_published_closed_forms(q):
    assert assess(uniform(3, q=q)).repair_risk == pytest.approx(3 * 5 * q, rel=1e-12, abs=0)
    assert assess(chain(3, q=q)).repair_risk == pytest.approx(5 * q * (q**2 - 3 * q + 3), rel=1e-12, abs=0)
    curves = common_probability_curves(uniform(3, [(0, 1), (0, 2)]), [q])
    assert curves.independent == pytest.approx([3 * 5 * q])
    assert curves.chain == pytest.approx([5 * q * (q**2 - 3 * q + 3)])
    assert curves.actual == pytest.approx([5 * q * (1 + 2 * (1 - q))])


@given(structures())
def test_risk_agrees_with_enumeration(structure):
    risk, states = assess(structure), list(every_state(structure))
    visible = sum(probability * seen for probability, _, seen in states)
    assert risk.visible == pytest.approx(visible)
    assert risk.repair_risk == pytest.approx(visible @ structure.repair_costs)
    assert risk.downtime_risk == pytest.approx(visible @ structure.downtime_costs)
    assert risk.callout_probability == pytest.approx(sum(p for p, failed, _ in states if failed.any()))
    assert risk.full_repair_cost == pytest.approx(sum(p * (f @ structure.repair_costs) for p, f, _ in states))
    chances = [probability for probability, _ in distinguishable_states(structure).values()]
    assert risk.entropy == pytest.approx(stats.entropy(chances, base=2), abs=1e-9)
    assert (structure.reachability_matrix() == closure(len(visible), structure.links)).all()


@given(structures(), st.integers(1, 30))
def test_likely_states_agree_with_enumeration(structure, count):
    expected = distinguishable_states(structure)
    expected.pop(frozenset(), None)
    found = likely_states(structure, count)
    best = sorted((probability for probability, _ in expected.values()), reverse=True)[:count]
    assert found.proven
    assert [state.probability for state in found.states] == pytest.approx(best)
    for state in found.states:
        probability, risk = expected[frozenset(state.failed)]
        assert (state.probability, state.repair_cost) == pytest.approx((probability, risk / probability))


def test_a_search_that_stops_early_says_so():
    assert not likely_states(uniform(300, q=0.3)).proven


@given(structures())
def test_cuts_open_every_loop_and_none_is_spare(structure):
    size = len(structure.elements)

    def has_loop(links):
        reach = closure(size, links)
        return (reach & reach.T).sum() > size

    cuts = {cut for loop in structure.loops() for cut in loop.cuts}
    kept = set(structure.links) - cuts
    assert not has_loop(kept)
    assert all(has_loop(kept | {cut}) for cut in cuts)


def test_the_feedback_link_is_the_cut_and_a_loop_is_one_layer():
    structure = uniform(5, [(4, 2), (2, 0), (0, 1), (1, 2), (1, 3), (4, 3)])
    (loop,) = structure.loops()
    assert (loop.elements, loop.cuts) == (("0", "1", "2"), (("1", "2"),))
    assert structure.layers() == (1, 1, 1, 2, 0)
    assert structure.transition_matrix(["4", "2", "0"]).tolist() == [[0, 1, 0], [0, 0, 1], [0, 0, 0]]


@given(structures(), st.integers(0, 9), st.integers(1, 4))
def test_cost_distribution_agrees_with_enumeration(structure, fee, periods):
    single = np.zeros(8 * 40 + 10)
    for probability, failed, visible in every_state(structure):
        single[int(visible @ structure.repair_costs) + fee * failed.any()] += probability
    expected = np.ones(1)
    for _ in range(periods):
        expected = np.convolve(expected, single)
    price = quote(structure, Contract(periods, callout_fee=fee))
    assert not price.cost.rounded
    assert not price.cost.samples
    assert price.cost.mean == pytest.approx(price.break_even, abs=1e-8)
    for amount in range(0, len(expected), 7):
        assert price.loss_probability(amount) == pytest.approx(expected[amount + 1 :].sum(), abs=1e-10)
    assert price.loss_probability(price.safe_price) <= 0.05 + 1e-9


@pytest.mark.parametrize(("periods", "objects"), [(1, 1), (12, 1), (36, 200), (1000, 10_000)])
def test_independent_elements_cost_a_binomial(periods, objects):
    price = quote(uniform(3), Contract(periods, objects, confidence=0.99, margin=0.1))
    covered = 5 * stats.binom.ppf(0.99, 3 * periods * objects, 0.1)
    assert price.safe_price == pytest.approx(covered)
    assert price.total == pytest.approx(1.1 * covered)
    assert price.per_period == pytest.approx(1.1 * covered / periods)


def test_rounding_to_steps_keeps_the_mean_and_the_spread():
    costs = np.random.default_rng(2).uniform(100, 9000, 40)
    structure = Structure([Element(str(at), 0.03, cost) for at, cost in enumerate(costs)])
    cost = quote(structure, Contract(60, 500)).cost
    assert cost.rounded
    assert cost.mean == pytest.approx(30_000 * 0.03 * costs.sum(), rel=1e-9)
    assert cost.std == pytest.approx(math.sqrt(30_000 * 0.03 * 0.97 * (costs @ costs)), rel=1e-3)


@pytest.mark.parametrize("q", [1e-9, 0.02, 0.6])
def test_simulated_repairs_average_to_the_formula(q):
    structure = tangled(150, q=q)
    risk = assess(structure)
    repairs, weights = sample_callouts(structure, 40_000, seed=3)
    mean = np.average(repairs, weights=weights)
    error = np.linalg.norm(weights * (repairs - mean)) / weights.sum()
    assert mean == pytest.approx(risk.repair_risk / risk.callout_probability, abs=4 * error)
    assert error < 0.01 * mean


@pytest.mark.parametrize("times", [12, 100_000])
def test_simulation_agrees_with_the_exact_distribution_within_its_stated_error(times):
    usual = tangled(18)
    structure = Structure([*usual.elements, Element("rare and dear", 1e-5, 50_000)], usual.links)
    exact = exact_cost(structure, 30).summed(times)
    simulated = simulated_cost(structure, 30).summed(times)
    slack = 4 * simulated.quantile_error(0.95) + simulated.step
    assert simulated.quantile(0.95) == pytest.approx(exact.quantile(0.95), abs=slack)
    assert slack < 0.1 * (exact.quantile(0.95) - exact.mean)


def test_a_tangled_structure_is_simulated_repeatably():
    first, second = (quote(tangled(150), Contract()) for _ in range(2))
    assert first.cost.samples
    assert first.cost.quantile_error(0.95) > 0
    assert first.total == second.total
    assert first.cost.mean == pytest.approx(first.break_even)


@pytest.mark.parametrize("q", [0, 1e-300, 1e-9, 0.5, 1])
@pytest.mark.parametrize("cost", [0, 1e-300, 1e-7, 1 / 3, 1e14])
def test_extreme_figures_give_a_finite_price(q, cost):
    price = quote(uniform(4, [(0, 1), (1, 0), (1, 2)], q, cost), Contract(12, 3))
    assert price.break_even <= price.total <= 36 * 4 * cost * 1.001 + 1e-99
    assert price.cost.probabilities.sum() == pytest.approx(1)


def test_an_all_but_impossible_failure_in_a_vast_contract():
    assert quote(uniform(2, q=1e-300, cost=1234.56), Contract(1000, 10_000)).loading == 0


def test_hidden_repairs_are_priced_on_request():
    price = quote(chain(3), Contract(periods=10, hidden_repairs=True))
    assert (price.repairs, price.downtime_risk) == pytest.approx((15, 135.5))


def test_negotiating_zones():
    price = quote(uniform(3), Contract(12))  # break-even 18, safe 35, downtime risk 180
    categories = [price.category(amount) for amount in (17, 18, 34, 35, 180, 181)]
    assert [category.rank for category in categories] == [2, 1, 1, 0, 0, 2]
    no_downtime = quote(Structure([Element("a", 0.1, 5)]), Contract(12))
    assert no_downtime.category(1e6) is Category.ACCEPTABLE


def test_scaling_acts_on_rates():
    doubled = chain(3).scaled(2)
    assert doubled.elements[0].failure_probability == pytest.approx(1 - 0.9**2)
    assert scaled_costs(chain(3), [2], callout_fee=7) == pytest.approx([12 * (1 - 0.9**6)])


@given(structures())
def test_diagnosis_finds_a_visible_failure_in_every_state(structure):
    programme = diagnose(structure)
    reach = closure(len(structure.elements), structure.links)
    checks = called = 0
    for probability, failed, visible in every_state(structure):
        if failed.any():
            step = programme.steps[0]
            while step.if_bad is not None:
                bad = (failed & reach[:, int(step.elements[0])]).any()
                step = programme.steps[step.if_bad if bad else step.if_good]
                checks += probability
            assert any(visible[int(name)] for name in step.elements)
            called += probability
    assert programme.expected_checks == pytest.approx(checks / called if called else 0)


def test_diagnosis_halves_a_chain():
    programme = diagnose(chain(16, q=1e-6))
    assert programme.steps[0].elements == ("7",)
    assert programme.expected_checks == pytest.approx(4)
    assert programme.checks_in_supply_order == pytest.approx((sum(range(16)) + 15) / 16, rel=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_diagnosis_is_near_the_best_programme(seed):
    structure = tangled(9, seed, q=0.1)
    reach = closure(9, structure.links)

    def failing(suspects):
        return 1 - math.prod(1 - structure.probabilities[at] for at in suspects)

    @cache
    def fewest(suspects):
        options = []
        for check in suspects:
            bad = frozenset(at for at in suspects if reach[at, check])
            if bad != suspects:
                chance = failing(bad) / failing(suspects)
                options.append(1 + chance * fewest(bad) + (1 - chance) * fewest(suspects - bad))
        return min(options, default=0)

    best = fewest(frozenset(range(9)))
    assert best - 1e-9 <= diagnose(structure).expected_checks <= 1.1 * best


def test_a_long_chain_needs_no_recursion():
    # Exactly one failure is visible whenever anything fails.
    assert assess(chain(5000, q=1e-4)).repair_risk == pytest.approx(5 * (1 - (1 - 1e-4) ** 5000))


@pytest.mark.parametrize(
    ("elements", "links", "place"),
    [
        ([], [], ("elements", None, None)),
        ([Element("a", 0.1, 1), Element("a", 0.1, 1)], [], ("elements", 1, "element")),
        ([Element("a", math.nan, 1)], [], ("elements", 0, "failure_probability")),
        ([Element("a", 0.1, -1)], [], ("elements", 0, "repair_cost")),
        ([Element("a", 0.1, 1)], [("a", "a"), ("a", "b")], ("links", 1, "to")),
        ([Element("a", 0.1, 1)] * 20_001, [], ("elements", None, None)),
    ],
)
def test_bad_structures_are_placed(elements, links, place):
    with pytest.raises(InputError) as caught:
        Structure(elements, links)
    assert (caught.value.table, caught.value.item, caught.value.column) == place


@pytest.mark.parametrize("terms", [{"periods": 0}, {"confidence": 1}, {"margin": -1}, {"objects": 10**7}])
def test_bad_contracts_name_the_setting(terms):
    with pytest.raises(InputError) as caught:
        Contract(**terms)
    assert caught.value.setting in terms
