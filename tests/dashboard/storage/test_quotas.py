import random

import pytest

from core import InputError
from dashboard.analyses.framework.inputs import Inputs
from dashboard.storage import LOCAL, StorageError, Visitor, open_store

GUEST = Visitor("guest", "guest")


def noise(seed):
    """60 kB that do not compress."""
    return random.Random(seed).randbytes(60_000)


def test_a_private_workspace_cannot_outgrow_its_quota_by_any_door(connect, location, wait_days):
    store = connect(location, workspace_megabytes=0.1)
    file = store.uploads.put(GUEST, "first", noise(1))
    saved = store.scenarios.create(GUEST, "fleet-data", "First", Inputs(files=(file,)))
    large = Inputs(origin="x" * 60_000)
    for attempt in (
        lambda: store.uploads.put(GUEST, "second", noise(2)),
        lambda: store.drafts.change(GUEST, "m", lambda _: large),
        lambda: store.scenarios.create(GUEST, "risk", "Second", large),
        lambda: store.scenarios.update(GUEST, saved.id, 1, large),
    ):
        with pytest.raises(StorageError, match=r"at most 0\.1 MB"):
            attempt()
    assert store.scenarios.get(GUEST, saved.id) == saved
    assert store.drafts.load(GUEST, "m") is None
    for seed in range(3):
        store.uploads.put(LOCAL, "the team has no quota", noise(seed))

    wait_days(1)
    store = connect(location, workspace_megabytes=0.001)  # making room is allowed even above the quota
    store.scenarios.delete(GUEST, saved.id)
    store.scenarios.purge(GUEST, [saved.id])
    connect(location, workspace_megabytes=0.1).uploads.put(GUEST, "second", noise(2))


def test_new_cookies_do_not_get_round_the_quota_and_scenarios_are_counted(connect, location):
    store = connect(location, total_megabytes=0.05, scenarios=2)
    store.scenarios.duplicate(GUEST, store.scenarios.create(GUEST, "risk", "One", Inputs()).id)
    with pytest.raises(StorageError, match="2 scenarios"):
        store.scenarios.create(GUEST, "risk", "Three", Inputs())
    with pytest.raises(StorageError, match="no room left"):
        for count in range(20):
            store.drafts.change(Visitor(f"guest{count}", "desk"), "m", lambda _: Inputs())
    assert len(store.scenarios.list(GUEST)) == 2


def test_the_environment_sets_the_quotas(monkeypatch):
    monkeypatch.setenv("FLEETRISK_WORKSPACE_QUOTA_MB", "0.05")
    with pytest.raises(StorageError, match=r"at most 0\.05 MB"):
        open_store().uploads.put(GUEST, "log", noise(1))
    monkeypatch.setenv("FLEETRISK_TOTAL_QUOTA_MB", "plenty")
    with pytest.raises(InputError, match="FLEETRISK_TOTAL_QUOTA_MB"):
        open_store()
