from dataclasses import replace

import numpy as np
import pytest

from core import InputError
from core.operations import StateOption, Transition, assess_risk, build_process
from tests.core.operations.operating_models import BUS_OPTIONS, BUS_TRANSITIONS, BUSES, ring


def states(keys, **hazards):
    return [StateOption(key, 1.0, -1.0, True, hazards.get(key, "")) for key in keys]


def moves(text):
    """``"ab ba:3"`` is a to b with weight 1, and b to a with weight 3."""
    return [Transition(move[0], move[1], float(move[3:] or 1)) for move in text.split()]


def fault(options, transitions):
    with pytest.raises(InputError) as raised:
        build_process(options, transitions)
    return raised.value


@pytest.mark.parametrize("seed", range(10))
def test_visits_match_the_bus_studys_closed_form_on_random_probabilities(seed):
    random = np.random.default_rng(seed)
    process = build_process(BUS_OPTIONS, [replace(move, weight=random.random()) for move in BUS_TRANSITIONS])
    visits = dict(enumerate(process.visits / process.visits[1], start=1))

    def p(source, target):
        return process.probabilities[source - 1, target - 1]

    assert visits[7] == pytest.approx(p(2, 6) * p(6, 7), rel=1e-12)
    assert visits[12] == pytest.approx(
        p(2, 6) * (p(6, 11) + p(6, 7) * p(7, 11)) * p(11, 12) / (1 - p(12, 13) * p(13, 12)), rel=1e-12
    )
    assert visits[17] == pytest.approx(
        p(2, 15) * p(15, 16) * p(16, 17) / (1 - p(17, 18) * p(18, 17)), rel=1e-12
    )


def test_time_shares_match_a_monte_carlo_run_with_skewed_durations():
    random = np.random.default_rng(1)
    vehicles, hours = 4000, BUSES.hours()
    cumulative = BUSES.probabilities.cumsum(axis=1)
    state, time = np.zeros(vehicles, dtype=int), np.zeros((vehicles, len(hours)))
    for step in range(1100):
        state = (cumulative[state] > random.random((vehicles, 1))).argmax(axis=1)
        if step >= 100:
            time[np.arange(vehicles), state] += hours[state] * random.gamma(0.5, 2, vehicles)

    simulated = time.sum(axis=0) / time.sum()
    residuals = time - simulated * time.sum(axis=1, keepdims=True)
    standard_error = np.sqrt((residuals**2).sum(axis=0)) / time.sum()
    assert (np.abs(simulated - assess_risk(BUSES).time_shares) < 4 * standard_error).all()
    assert np.median(standard_error / simulated) < 0.03


def test_a_periodic_chain_shares_time_by_duration():
    process = ring(StateOption("a", 3), StateOption("b", 1))
    assert assess_risk(process).time_shares == pytest.approx([0.75, 0.25])


def test_a_very_rare_state_keeps_its_digits():
    process = build_process(states("abc"), moves("ab ac:1e-14 ba ca"))
    assert process.visits[2] == pytest.approx(0.5e-14, rel=1e-12, abs=0)


def test_a_shared_state_is_divided_by_the_first_hazard_reached_through_shared_states():
    # From t: x 1/4, y 1/4, back to s 1/2. From s: x 1/4, t 1/2, no hazard 1/4. So s reaches x 1/2 and y 1/6.
    options = states("astxy", s="shared", t="shared", x="X", y="Y")
    process = build_process(options, moves("as sx st:2 sa tx ty ts:2 xy ya"))
    assert process.hazard_parts == pytest.approx(np.array([[0, 0], [0.75, 0.25], [0.6, 0.4], [1, 0], [0, 1]]))


def test_later_options_inherit_from_the_first_wherever_they_stand():
    process = ring(
        StateOption("a", 1, 0, True, "H", name="Alpha"),
        StateOption("b", 1),
        StateOption("a", 2, option="slow"),
    )
    first = process.states[0]
    assert (first.name, first.available, first.hazard) == ("Alpha", True, "H")
    assert process.hours({"a": "slow"}).tolist() == [2, 1]


@pytest.mark.parametrize(
    ("options", "transitions", "words", "place"),
    [
        (states("abc"), "ab ba ac", "State “c” is never left", ("states", 2, "state")),
        (states("abc"), "ab ba ac cc", "State “c” is never left", ("states", 2, "state")),
        (states("ab"), "ab ba:0", "State “b” is never left", ("states", 1, "state")),
        (states("ab"), "ab bz", "State “z” is not in", ("transitions", 1, "to")),
        (states("ab"), "ab ba:-2", "from state “b” to state “a” is negative", ("transitions", 1, "weight")),
        (states("ab"), "ab ba:nan", "not a number", ("transitions", 1, "weight")),
        (states("abcd"), "ab ba cd dc", "“a”, “b”; “c”, “d”", ("states", 2, "state")),
        (states("ab", b="shared"), "ab ba", "“b” is shared, but leads to no", ("states", 1, "hazard")),
        (states("aba"), "ab ba", "“a” is listed twice", ("states", 2, "option")),
        (
            [*states("ab"), StateOption("a", 1, 0, False, "", "x")],
            "ab ba",
            "one row",
            ("states", 2, "available"),
        ),
        (
            [*states("ab"), StateOption("a", 1, 0, True, "H", "x")],
            "ab ba",
            "another",
            ("states", 2, "hazard"),
        ),
        ([StateOption("a", 0)], "aa", "duration", ("states", 0, "mean_hours")),
        (states(map(str, range(501))), "", "at most 500", ("states", 500, "state")),
        ([], "", "no states", ("states", None, None)),
        (states("ab"), "", "no transitions", ("transitions", None, None)),
    ],
)
def test_each_fault_is_named_with_its_place(options, transitions, words, place):
    error = fault(options, moves(transitions))
    assert words in error.problem
    assert (error.table, error.item, error.column) == place


def test_several_unknown_states_are_named_at_once():
    error = fault(states("ab"), moves("ay ba zb"))
    assert [each.value for each in (error, *error.others)] == ["y", "z"]


def test_unreachable_states_are_named_and_take_no_time():
    process = build_process(states("abcd"), moves("ab ba cd dc da"))
    assert process.unreachable == ("c", "d")
    assert process.visits.tolist() == [0.5, 0.5, 0, 0]


@pytest.mark.parametrize(
    ("transitions", "unbalanced"),
    [
        ("ab:0.5 ac:0.4 ba ca", {"a": 0.9}),
        ("ab:5 ac:0.5 ba ca", {"a": 5.5}),
        ("ab:50 ac:40 ba:100 ca:100", {"a": 0.9}),
        ("aa:0.333 ab:0.333 ac:0.333 ba ca", {}),
        ("ab:50 ac:40 ba:50 ca:40", {}),
        ("ab ac ba ca", {}),
    ],
)
def test_probabilities_that_do_not_add_up_are_named_but_counts_are_not(transitions, unbalanced):
    assert build_process(states("abc"), moves(transitions)).unbalanced == pytest.approx(unbalanced)


def test_repeated_transitions_are_added_and_named():
    process = build_process(states("abc"), moves("ab ab:2 ac ba ca"))
    assert process.probabilities[0].tolist() == [0, 0.75, 0.25]
    assert process.repeated == (("a", "b"),)
