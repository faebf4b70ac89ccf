import threading

import numpy as np
import pytest

from dashboard import cache


@pytest.fixture(autouse=True)
def _small_cache(monkeypatch):
    cache.clear()
    monkeypatch.setattr(cache, "MOST_BYTES", 25e6)
    yield
    cache.clear()


def keep(key, megabytes, *held):
    value = cache.remembered(key, lambda: [np.empty(megabytes * 10**6, np.uint8), *held])
    cache.make_room()
    return value


def test_what_was_used_longest_ago_goes_first():
    for key in "abac":
        keep(key, 10)
    assert list(cache._entries) == ["a", "c"]


def test_an_entry_that_another_holds_counts_once_and_outlives_it():
    records = keep("records", 15)
    keep("view", 1, records)
    keep("other view", 1, records)
    assert len(cache._entries) == 3
    keep("large view", 10, records)
    assert list(cache._entries) == ["records", "large view"]


def test_decorated_functions_are_under_the_same_bound():
    calls = []

    @cache.cached
    def read(name):
        calls.append(name)
        return np.empty(20 * 10**6, np.uint8)

    for name in "aaba":
        read(name)
        cache.make_room()
    assert calls == ["a", "b", "a"]


def test_callers_at_the_same_time_share_one_computation():
    calls, go = [], threading.Event()
    threads = [
        threading.Thread(target=cache.remembered, args=("key", lambda: calls.append(go.wait(10))))
        for _ in range(3)
    ]
    for thread in threads:
        thread.start()
    go.set()
    for thread in threads:
        thread.join()
    assert calls == [True]


def test_a_failure_is_not_kept():
    with pytest.raises(ZeroDivisionError):
        cache.remembered("key", lambda: 1 / 0)
    assert cache.remembered("key", lambda: 2) == 2
