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
