import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from core import InputError
from dashboard.analyses.framework.inputs import Inputs
from dashboard.storage import Draft, Visitor
from dashboard.storage.drafts import MOST_EARLIER

DESK = Visitor("shared", "first")


def setting(**values):
    return lambda inputs: (inputs or Inputs()).with_settings(**values)


def test_a_draft_belongs_to_its_desk_and_model_in_every_worker(store, connect, location, inputs):
    store.drafts.change(DESK, "maintenance", lambda _: inputs)
    drafts = connect(location).drafts
    assert drafts.load(DESK, "maintenance") == Draft(inputs, 1, None)
    assert drafts.load(DESK, "operations") is None
    assert drafts.load(Visitor("shared", "second"), "maintenance") is None
    assert drafts.load(Visitor("stranger", "first"), "maintenance") is None


def test_undo_brings_back_the_inputs_and_the_scenario_link(store, inputs):
    store.drafts.change(DESK, "m", lambda _: inputs, scenario=("old", 3))
    for _ in range(2):  # following the same link again must not add to the history
        store.drafts.change(DESK, "m", lambda _: Inputs(origin="new"), undoable=True, scenario=("new", 1))
    edited = store.drafts.change(DESK, "m", setting(step="5"))
    assert edited == store.drafts.load(DESK, "m")
    assert edited.scenario == ("new", 1)

    assert store.drafts.undo(DESK, "m") == Draft(inputs, 5, ("old", 3))
    assert store.drafts.undo(DESK, "m") == Draft(edited.inputs, 6, ("new", 1))
    assert store.drafts.change(DESK, "m", setting(), scenario=None).scenario is None
    with pytest.raises(InputError, match="nothing to undo"):
        store.drafts.undo(DESK, "untouched")


def test_edits_from_several_workers_all_count(connect, location):
    def edit(store):
        for _ in range(10):
            store.drafts.change(DESK, "m", lambda old: Inputs(origin=(old.origin if old else "") + "x"))

    stores = [connect(location) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(edit, stores))
    assert stores[0].drafts.load(DESK, "m") == Draft(Inputs(origin="x" * 40), 40, None)


def test_a_slow_change_holds_up_nobody_and_loses_nothing(store):
    def slow(inputs):
        if inputs is None:
            store.drafts.change(DESK, "m", setting(quick="1"))
        return setting(slow="1")(inputs)

    assert store.drafts.change(DESK, "m", slow).inputs.settings == {"quick": "1", "slow": "1"}


def put(store, origin, visitor=DESK, **options):
    return store.drafts.change(
        visitor, "maintenance", lambda _: Inputs(origin=origin), undoable=True, **options
    )


def origins(store, visitor=DESK):
    return [draft.inputs.origin for draft in store.drafts.history(visitor, "maintenance")]


def test_any_earlier_inputs_come_back_and_the_present_ones_are_kept(store):
    first = put(store, "edits")
    for origin in ("link 1", "link 2"):
        put(store, origin)
    assert origins(store) == ["link 1", "edits"]
    assert store.drafts.undo(DESK, "maintenance", first.revision).inputs.origin == "edits"
    assert origins(store) == ["link 2", "link 1"]
    with pytest.raises(InputError, match="no longer in the history"):
        store.drafts.undo(DESK, "maintenance", first.revision)


def test_the_history_is_short_and_holds_nothing_twice(store):
    for origin in (*range(20), 17, 20):
        put(store, str(origin))
    assert origins(store) == [str(origin) for origin in (17, 19, 18, *range(16, 0, -1))][:MOST_EARLIER]


def test_unsaved_work_outlasts_any_number_of_opened_scenarios(store):
    put(store, "edits")
    for name in map(str, range(MOST_EARLIER + 3)):
        saved = store.scenarios.create(DESK, "maintenance", name, Inputs(origin=name))
        put(store, name, scenario=(saved.id, saved.version))
    assert origins(store)[-1] == "edits"


def test_the_history_takes_a_small_part_of_a_quota(connect, location):
    store, stranger = connect(location, workspace_megabytes=1), Visitor("stranger", "stranger")
    for name in "abcde":
        inputs = Inputs(files=(store.uploads.put(stranger, name, os.urandom(120_000)),), origin=name)
        store.drafts.change(stranger, "maintenance", lambda _, inputs=inputs: inputs, undoable=True)
    assert origins(store, stranger) == ["d", "c"]  # the last, and what fits in 200 kB


def test_a_save_that_is_repeated_changes_nothing(store):
    draft = put(store, "mine")
    saved = store.scenarios.save_draft(DESK, "maintenance", draft, new=("Winter", ""))
    assert store.scenarios.save_draft(DESK, "maintenance", draft, new=("Winter", "")) == saved
    assert store.drafts.load(DESK, "maintenance") == Draft(draft.inputs, draft.revision, (saved.id, 1))

    edited = store.drafts.change(DESK, "maintenance", setting(step="5"))
    assert [store.scenarios.save_draft(DESK, "maintenance", edited, new=None).version for _ in "12"] == [2, 2]
    with pytest.raises(InputError, match="already a scenario named"):
        store.scenarios.save_draft(DESK, "maintenance", draft, new=("Winter", ""))


def test_a_save_that_breaks_off_leaves_no_scenario(store, monkeypatch):
    monkeypatch.setattr("dashboard.storage.scenarios.link_draft", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        store.scenarios.save_draft(DESK, "maintenance", put(store, "mine"), new=("Winter", ""))
    assert store.scenarios.list(DESK) == []
