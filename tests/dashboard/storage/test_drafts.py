from concurrent.futures import ThreadPoolExecutor

import pytest

from core import InputError
from dashboard.analyses.framework.inputs import Inputs
from dashboard.storage import Draft, Visitor

DESK = Visitor("shared", "first")


def setting(**values):
    return lambda inputs: (inputs or Inputs()).with_settings(**values)


def test_a_draft_belongs_to_its_desk_and_model_in_every_worker(store, connect, location, inputs):
    store.drafts.change(DESK, "maintenance", lambda _: inputs)
    drafts = connect(location).drafts
    assert drafts.load(DESK, "maintenance") == Draft(inputs, 1, False, None)
    assert drafts.load(DESK, "operations") is None
    assert drafts.load(Visitor("shared", "second"), "maintenance") is None
    assert drafts.load(Visitor("stranger", "first"), "maintenance") is None


def test_undo_brings_back_the_inputs_and_the_scenario_link(store, inputs):
    store.drafts.change(DESK, "m", lambda _: inputs, scenario=("old", 3))
    for _ in range(2):  # following the same link again must not replace the undo copy
        store.drafts.change(DESK, "m", lambda _: Inputs(origin="new"), undoable=True, scenario=("new", 1))
    edited = store.drafts.change(DESK, "m", setting(step="5"))
    assert edited == store.drafts.load(DESK, "m")
    assert (edited.can_undo, edited.scenario) == (True, ("new", 1))

    assert store.drafts.undo(DESK, "m") == Draft(inputs, 5, True, ("old", 3))
    assert store.drafts.undo(DESK, "m") == Draft(edited.inputs, 6, True, ("new", 1))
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
    assert stores[0].drafts.load(DESK, "m") == Draft(Inputs(origin="x" * 40), 40, False, None)


def test_a_slow_change_holds_up_nobody_and_loses_nothing(store):
    def slow(inputs):
        if inputs is None:
            store.drafts.change(DESK, "m", setting(quick="1"))
        return setting(slow="1")(inputs)

    assert store.drafts.change(DESK, "m", slow).inputs.settings == {"quick": "1", "slow": "1"}
