from collections import Counter
from itertools import groupby, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import InputError
from core.state_log import StateLog, visits_from_log


def visits(*records):
    return visits_from_log(StateLog(*zip(*records, strict=True)))


def means(found):
    return {state.state: state.mean_hours for state in found.states}


@given(st.lists(st.tuples(st.sampled_from("12"), st.sampled_from("abc"), st.integers(0, 30)), min_size=1))
def test_counts_and_means_agree_with_a_walk_through_each_vehicle(records):
    counts, hours = Counter(), {record[1]: [] for record in records}
    for vehicle in "12":
        own = sorted((record for record in records if record[0] == vehicle), key=lambda record: record[2])
        firsts = [next(run) for _, run in groupby(own, key=lambda record: record[1])]
        for this, following in pairwise(firsts):
            counts[this[1], following[1]] += 1
            hours[this[1]].append(following[2] - this[2])
    found = visits(*records)
    assert found.transitions == counts
    assert means(found) == pytest.approx(
        {state: np.mean(own) if own else None for state, own in hours.items()}
    )


def test_ends_reveal_overlaps_and_gaps_and_costs_become_hourly():
    found = visits(("1", "run", 0, 5, 0), ("1", "repair", 4, 6, 300), ("1", "run", 9, 11, 0))
    assert (found.overlaps, found.gaps) == ({0: 1}, {1: 3})
    assert means(found) == {"run": 3, "repair": 2}
    assert found.states[1].cost_per_hour == 150
    assert [state.vehicles_at_end for state in found.states] == [1, 0]


def test_a_record_inside_another_of_the_same_state_does_not_shorten_it():
    found = visits(("1", "run", 0, 8), ("1", "run", 2, 3), ("1", "wait", 8, 9))
    assert means(found)["run"] == 8
    assert not found.gaps


def test_a_silence_in_a_sampled_log_is_a_gap():
    found = visits(*[("1", "run", hour) for hour in (0, 1, 2, 3, 100, 101)], ("1", "wait", 102))
    assert found.gaps == {3: 97}
    assert found.merged.sum() == 5


def test_a_log_of_whole_days_gives_durations_known_to_a_day():
    found = visits(("1", "run", "2024-01-01"), ("1", "wait", "2024-01-04"))
    assert (found.states[0].mean_hours, found.states[0].durations.resolution) == (72, 24)


def test_an_end_before_its_start_is_named_by_position():
    with pytest.raises(InputError, match="ends before") as caught:
        visits(("1", "run", 0, 1), ("1", "wait", 5, 4))
    assert caught.value.item == 1


def test_too_many_states_are_refused():
    with pytest.raises(InputError, match="limit is 500"):
        visits(*[("1", str(state), state) for state in range(501)])


def totals(found):
    return {state.state: state.total_hours for state in found.states}


def test_a_short_stay_inside_a_long_one_only_interrupts_it():
    found = visits(("1", "shop", 0, 72, 710), ("1", "test", 1, 2, 0), ("1", "run", 72, 96, 0))
    assert totals(found) == {"shop": 71, "test": 1, "run": 24}
    assert found.transitions == {("shop", "test"): 1, ("test", "shop"): 1, ("shop", "run"): 1}
    assert (found.resumed, found.overlaps, found.gaps) == ({0: 70}, {}, {})
    assert found.states[0].cost_per_hour == 10


@given(st.lists(st.tuples(st.integers(0, 40), st.integers(1, 30)), min_size=1, max_size=7, unique_by=min))
def test_each_hour_belongs_to_the_latest_record_that_covers_it(spans):
    spans = sorted(dict(spans).items())
    expected = Counter()
    for hour in range(70):
        covering = [str(start) for start, length in spans if start <= hour < start + length]
        expected.update(covering[-1:])
    found = visits(*[("1", str(start), start, start + length) for start, length in spans])
    assert totals(found) == expected


def test_a_mistyped_end_is_not_resumed_once_its_state_comes_round_again():
    found = visits(("1", "run", 0, 9000), ("1", "wait", 5, 6), ("1", "run", 6, 8), ("1", "wait", 8, 9))
    assert totals(found) == {"run": 7, "wait": 2}
