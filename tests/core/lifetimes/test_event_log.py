from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import InputError
from core.lifetimes import Clock, Event, EventLog, Fate, compare_vehicles, lifetimes_from_log, mean_cumulative

FAILURE, PREVENTIVE, END = Event


def history(records, clock=Clock.DATE, end=None):
    return lifetimes_from_log(EventLog(*zip(*records, strict=True), clock=clock, end=end))


def spans(data):
    return Counter({(t, f): c for t, f, c in zip(data.times, data.failed, data.counts, strict=True)})


@given(
    st.lists(
        st.tuples(
            st.sampled_from("123"), st.sampled_from("ab"), st.integers(1, 15), st.sampled_from([0, 0, 1])
        ),
        min_size=1,
        max_size=25,
    ),
    st.sampled_from(list(Clock)),
)
def test_lifetimes_agree_with_a_walk_through_each_part(records, clock):
    found = history(records, clock)
    merged = 0
    for component in {record[1] for record in records}:
        expected = Counter()
        for vehicle in {record[0] for record in records}:
            own = [record[2:] for record in records if record[:2] == (vehicle, component)]
            times = sorted({time for time, _ in own})
            merged += len(own) - len(times)
            previous = 0 if clock is Clock.AGE else None
            for time in times:
                if previous is not None:
                    expected[time - previous, (time, FAILURE) in own] += 1
                previous = time
            end = max(record[2] for record in records if clock is Clock.DATE or record[0] == vehicle)
            if previous is not None and end > previous:
                expected[end - previous, False] += 1
        assert spans(found.lifetimes[component]) == expected
    assert (found.fates == Fate.MERGED).sum() == merged


def test_dates_count_as_whole_days_and_one_day_is_one_renewal():
    times = ["2024-03-01T23:50", "2024-03-02T00:10", "2024-03-02T18:00", "2024-03-12T06:00"]
    found = lifetimes_from_log(EventLog(["7"] * 4, ["door"] * 4, times))
    assert spans(found.lifetimes["door"]) == {(1, True): 1, (10, True): 1}
    assert found.lifetimes["door"].resolution == 1
    assert list(found.fates) == [Fate.USED, Fate.USED, Fate.MERGED, Fate.USED]
    assert mean_cumulative(found).at(11) == 4


def test_an_end_of_observation_stops_a_vehicle_or_one_of_its_parts():
    found = history(
        [
            ("1", "door", 0, FAILURE),
            ("1", "", 10, END),
            ("1", "door", 15, FAILURE),
            ("2", "door", 0, FAILURE),
            ("2", "door", 20, END),
            ("2", "horn", 5, FAILURE),
            ("3", "horn", 100, FAILURE),
        ]
    )
    assert spans(found.lifetimes["door"]) == {(10, False): 1, (20, False): 1}
    assert spans(found.lifetimes["horn"]) == {(95, False): 1}
    assert list(found.lifetimes) == ["door", "horn"]
    assert found.fates[2] == Fate.AFTER_END


def test_a_stated_end_lengthens_the_last_lifetimes():
    assert spans(history([("1", "door", 3, FAILURE)], end=10).lifetimes["door"]) == {(7, False): 1}


def test_by_age_a_vehicle_that_never_failed_is_a_censored_lifetime():
    found = history([("1", "seat", 40, FAILURE), ("1", "", 40, END), ("2", "", 90, END)], Clock.AGE)
    assert spans(found.lifetimes["seat"]) == {(40, True): 1, (90, False): 1}


@pytest.mark.parametrize("age", [-5, 0])
def test_an_impossible_age_is_named_by_position(age):
    with pytest.raises(InputError) as caught:
        history([("1", "seat", 9, FAILURE), ("2", "seat", age, FAILURE)], Clock.AGE)
    assert caught.value.item == 1


def test_the_mean_cumulative_function_has_the_variance_of_a_mean_where_all_are_watched_alike():
    counts = [0, 1, 1, 6]
    records = [(str(v), "a", 1 + v + day, FAILURE) for v, count in enumerate(counts) for day in range(count)]
    curve = mean_cumulative(history(records + [(str(v), "", 50, END) for v in range(4)], Clock.AGE))
    assert curve.at(50) == pytest.approx(2)
    assert curve.high[-1] == pytest.approx(2 * np.exp(1.959964 * np.std(counts) / np.sqrt(4) / 2))


def test_only_the_vehicle_that_fails_far_more_stands_out_despite_mistyped_numbers():
    random = np.random.default_rng(0)
    counts = {
        **{str(v): random.poisson(30) for v in range(40)},
        "bad": 90,
        **{f"typo{v}": 1 for v in range(60)},
    }
    records = [
        (v, "a", day, FAILURE) for v, n in counts.items() for day in random.choice(999, n, replace=False)
    ]
    vehicles = compare_vehicles(history(records))
    assert [record.vehicle for record in vehicles if record.stands_out] == ["bad"]
    assert vehicles[0].expected == pytest.approx(30, abs=2)


def test_a_record_that_stands_for_several_parts_weighs_its_lifetime():
    events = [Event.FAILURE, Event.FAILURE, Event.END]
    log = EventLog(["E1"] * 3, ["Seat"] * 3, [400, 900, 1200], events, "age", counts=[2, 3, 0])
    history = lifetimes_from_log(log)
    seat = history.lifetimes["Seat"]
    assert (seat.times.tolist(), seat.counts.tolist()) == ([300, 400, 500], [3, 2, 3])
    assert history.failure_counts.tolist() == [2, 3, 0]
    with pytest.raises(InputError, match="no number of parts"):
        lifetimes_from_log(EventLog(["E1"], ["Seat"], [400], counts=[1.5]))
