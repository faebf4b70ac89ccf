import hashlib

import pytest

from core import InputError
from dashboard.analyses.framework.inputs import Inputs
from dashboard.storage import LOCAL, Visitor

GUEST = Visitor("guest", "guest")


def held(store, visitor, files):
    def readable(file):
        try:
            return store.uploads.read(visitor, file.key) == file.name.encode()
        except InputError:
            return False

    return {file.name for file in files if readable(file)}


def put(store, visitor, *names):
    return [store.uploads.put(visitor, name, name.encode()) for name in names]


def test_an_upload_reaches_every_worker_and_no_other_workspace(store, connect, location):
    data = bytes(range(256)) * 1000
    file = store.uploads.put(LOCAL, "log.xlsx", data)
    assert file.key == hashlib.sha256(data).hexdigest() == store.uploads.put(LOCAL, "again", data).key
    other = connect(location)
    assert other.uploads.read(Visitor("shared", "teammate"), file.key) == data
    other.uploads.require(LOCAL, [file.key, "example:trams.csv"])
    for attempt in (
        lambda: other.uploads.read(GUEST, file.key),
        lambda: other.uploads.read(LOCAL, "\x00"),
        lambda: other.uploads.require(GUEST, [file.key]),
        lambda: other.drafts.change(GUEST, "m", lambda _: Inputs(files=(file,))),
        lambda: other.scenarios.create(GUEST, "fleet-data", "Theirs", Inputs(files=(file,))),
    ):
        with pytest.raises(InputError, match="not in this workspace"):
            attempt()


def test_clean_up_removes_an_upload_once_nothing_refers_to_it(store, wait_days):
    files = put(store, LOCAL, "undo", "draft", "saved", "binned", "teammate", "unused")
    undo, draft, saved, binned, teammate, _ = (Inputs(files=(file,)) for file in files)
    store.drafts.change(LOCAL, "m", lambda _: undo)
    store.drafts.change(LOCAL, "m", lambda _: draft, undoable=True)
    store.drafts.change(Visitor("shared", "teammate"), "m", lambda _: teammate)
    store.scenarios.create(LOCAL, "fleet-data", "Saved", saved)
    store.scenarios.delete(LOCAL, store.scenarios.create(LOCAL, "fleet-data", "Binned", binned).id)

    left = {file.name for file in files}
    for days, gone in [(0, set()), (1, {"unused"}), (28, set()), (2, {"binned"}), (60, {"teammate"})]:
        wait_days(days)
        store.clean_up()
        left -= gone
        assert held(store, LOCAL, files) == left
    wait_days(5000)
    store.clean_up()
    assert held(store, LOCAL, files) == {"undo", "draft", "saved"}


def test_a_private_workspace_lasts_as_long_as_its_cookie_can(store, wait_days):
    regular, files = Visitor("regular", "regular"), []
    for visitor in (GUEST, regular):
        files = put(store, visitor, "log")
        store.scenarios.create(visitor, "fleet-data", "Mine", Inputs(files=files))
    wait_days(399)
    store.clean_up()
    assert held(store, GUEST, files) == {"log"}
    store.workspaces.visit(regular)
    wait_days(10)
    store.clean_up()
    assert (store.scenarios.list(GUEST), held(store, GUEST, files)) == ([], set())
    assert (len(store.scenarios.list(regular)), held(store, regular, files)) == (1, {"log"})
