from concurrent.futures import ThreadPoolExecutor


def test_guesses_sent_together_to_several_workers_share_one_allowance(connect, location, wait_days):
    workers = [connect(location).logins for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        waits = list(pool.map(lambda logins: logins.attempt("one"), workers * 3))
    assert waits.count(0) == 5
    assert 0 < max(waits) <= 301
    assert [workers[0].attempt(f"client {count}") for count in range(100)].count(0) == 95
    wait_days(0.01)
    assert workers[0].attempt("one") == 0


def test_a_login_holds_in_every_worker_until_it_ends_or_expires(store, connect, location, wait_days):
    first, second = store.logins.begin("client"), store.logins.begin("client")
    other = connect(location).logins
    store.logins.end(first)
    assert (other.is_current(first), other.is_current(second)) == (False, True)
    wait_days(31)
    assert not other.is_current(second)
