from concurrent.futures import ThreadPoolExecutor

import pytest

from core import InputError
from dashboard.analyses.framework.inputs import Inputs
from dashboard.storage import LOCAL, Conflict, Visitor


def names(store, **options):
    return [scenario.name for scenario in store.scenarios.list(LOCAL, **options)]


def test_a_scenario_comes_back_as_it_was_saved(store, connect, location, inputs):
    saved = store.scenarios.create(LOCAL, "maintenance", "  Zima\x00 '24; -- ", inputs, "Line 1\nLine 2")
    assert (saved.name, saved.note, saved.inputs) == ("Zima '24; --", "Line 1\nLine 2", inputs)
    assert connect(location).scenarios.get(LOCAL, saved.id) == saved


def test_names_are_checked_and_kept_apart(store, inputs):
    scenarios = store.scenarios
    first = scenarios.create(LOCAL, "risk", "Base", inputs)
    for name, note, problem in [
        (" ", "", "needs a name"),
        ("x" * 121, "", "at most 120"),
        ("New", "x" * 2001, "at most 2,000"),
        ("BASE", "", "already a scenario"),
    ]:
        with pytest.raises(InputError, match=problem):
            scenarios.create(LOCAL, "risk", name, inputs, note)
    copy = scenarios.duplicate(LOCAL, first.id)
    assert copy.inputs == inputs
    scenarios.duplicate(LOCAL, copy.id)
    with pytest.raises(InputError, match="already a scenario"):
        scenarios.describe(LOCAL, copy.id, "Base", "", seen=("Base (2)", ""))
    scenarios.create(LOCAL, "forecast", "Base", inputs)
    assert names(store) == ["Base", "Base (3)", "Base (2)", "Base"]
    longest = scenarios.create(LOCAL, "risk", "x" * 120, inputs)
    assert len(scenarios.duplicate(LOCAL, longest.id).name) <= 120


def test_of_people_saving_one_scenario_at_once_one_wins_and_the_rest_are_told(store, connect, location):
    saved = store.scenarios.create(LOCAL, "risk", "Base", Inputs())

    def save(worker, origin):
        try:
            return worker.scenarios.update(LOCAL, saved.id, saved.version, Inputs(origin=origin))
        except Conflict as conflict:
            return str(conflict)

    with ThreadPoolExecutor(4) as pool:
        outcomes = list(pool.map(save, [connect(location) for _ in range(4)], "abcd"))
    outcomes.remove(store.scenarios.get(LOCAL, saved.id))
    assert ["Somebody else saved “Base”" in outcome for outcome in outcomes] == [True] * 3


def test_a_new_name_blocks_no_save_and_a_note_is_not_overwritten_unseen(store, inputs):
    saved = store.scenarios.create(LOCAL, "risk", "Base", Inputs())
    store.scenarios.describe(LOCAL, saved.id, "Winter", "Theirs", seen=("Base", ""))
    with pytest.raises(Conflict, match="“Winter”, with the note “Theirs”"):
        store.scenarios.describe(LOCAL, saved.id, "Base", "Mine", seen=("Base", ""))
    updated = store.scenarios.update(LOCAL, saved.id, saved.version, inputs)
    assert (updated.name, updated.note, updated.version, updated.inputs) == ("Winter", "Theirs", 2, inputs)


def test_delete_restore_and_delete_for_good(store, inputs):
    old = store.scenarios.create(LOCAL, "risk", "Base", inputs)
    store.scenarios.delete(LOCAL, old.id)
    with pytest.raises(InputError, match="was deleted"):
        store.scenarios.update(LOCAL, old.id, 1, Inputs())
    new = store.scenarios.create(LOCAL, "risk", "Base", Inputs())
    assert (names(store), names(store, deleted=True)) == (["Base"], ["Base"])
    for _ in range(2):
        restored = store.scenarios.restore(LOCAL, old.id)
        assert (restored.name, restored.inputs) == ("Base (2)", inputs)
    store.scenarios.delete(LOCAL, new.id)
    store.scenarios.purge(LOCAL, [old.id, new.id])
    assert (names(store), names(store, deleted=True)) == (["Base (2)"], [])


def test_another_workspace_can_do_nothing_with_a_scenario(store, inputs):
    scenarios, stranger = store.scenarios, Visitor("stranger", "local")
    saved = scenarios.create(LOCAL, "risk", "Base", inputs)
    for attempt in (
        scenarios.get,
        scenarios.duplicate,
        scenarios.delete,
        scenarios.restore,
        lambda *key: scenarios.update(*key, 1, Inputs()),
        lambda *key: scenarios.describe(*key, "Mine", "", seen=("Base", "")),
    ):
        for id in (saved.id, "\x00"):
            with pytest.raises(InputError, match="not in your workspace"):
                attempt(stranger, id)
    assert scenarios.list(stranger) == []
    scenarios.delete(LOCAL, saved.id)
    scenarios.purge(stranger, [saved.id])
    assert scenarios.restore(LOCAL, saved.id) == saved
