import base64
import copy
import gzip
import json
import random
from contextlib import suppress

import pytest

from core import InputError
from dashboard.analyses.framework.inputs import FileRef, Inputs
from dashboard.storage import LOCAL, StorageError, Visitor, exchange, open_store
from dashboard.storage.exchange import export_file, import_file

GUEST = Visitor("guest", "guest")
RECORDS = "pojazd;część\r\n7;drzwi\r\n".encode("cp1250")


def exported(store, inputs):
    files = (store.uploads.put(LOCAL, "log.csv", RECORDS), FileRef("demo.csv", "example:demo.csv"))
    plan = store.scenarios.create(LOCAL, "maintenance", "=1+1", inputs, "A note")
    records = store.scenarios.create(LOCAL, "fleet-data", "Log", Inputs(files=files))
    return export_file(store, LOCAL, [plan.id, records.id])


def test_scenarios_travel_with_their_records(store, inputs):
    data = exported(store, inputs)
    plan, records = (store.scenarios.get(GUEST, new.id) for new in import_file(store, GUEST, data, "f").added)
    assert (plan.analysis, plan.name, plan.note, plan.inputs) == ("maintenance", "=1+1", "A note", inputs)
    assert store.uploads.read(GUEST, records.inputs.files[0].key) == RECORDS
    assert export_file(store, GUEST, [plan.id, records.id]) == data

    store.scenarios.update(GUEST, plan.id, 1, Inputs(origin="edited"))
    again = import_file(store, GUEST, data.decode().encode("utf-16"), "saved by Notepad")
    assert ([new.name for new in again.added], again.already_here) == (["=1+1 (2)"], 1)
    assert store.scenarios.get(GUEST, plan.id).inputs.origin == "edited"


def test_an_import_that_does_not_fit_adds_nothing(connect, location, inputs):
    store = connect(location, scenarios=1)
    data = exported(store, inputs)
    with pytest.raises(StorageError):
        import_file(store, GUEST, data, "f")
    assert store.scenarios.list(GUEST) == []
    with pytest.raises(InputError, match="not in this workspace"):
        store.uploads.require(GUEST, json.loads(data)["files"])


def test_a_bad_file_is_explained_and_adds_nothing(store, inputs):
    data = exported(store, inputs)
    sound = json.loads(data)

    def changed(**values):
        return json.dumps({**sound, **values}).encode()

    def second(**values):
        return changed(scenarios=[sound["scenarios"][0], {**sound["scenarios"][1], **values}])

    def records(packed):
        return changed(files=dict.fromkeys(sound["files"], base64.b64encode(packed).decode()))

    for bad, problem in [
        (b"", "not a scenario file"),
        (b"code,name\n1,Door\n", "uploaded on the page of their analysis"),
        (b"[" * 100_000, "not a scenario file"),
        (b"[" + b"[]," * 3_000_000, "at most 4,000,000 values"),
        (data[: len(data) // 2], "cut short"),
        (data.decode().encode("cp1250"), "not in UTF-8"),
        (changed(version=2), "newer FleetRisk"),
        (changed(scenarios=[]), "lacks"),
        (second(analysis="weather"), 'item 2, value "weather".*no such analysis'),
        (second(name=""), "item 2.*needs a name"),
        (second(inputs={"tables": {"t": [{"a": 1}]}}), "item 2.*damaged"),
        (second(inputs={"origin": "\ud800"}), "item 2.*damaged"),
        (changed(files={}), "log.csv.*missing or damaged"),
        (records(gzip.compress(b"other records")), "missing or damaged"),
        (records(gzip.compress(RECORDS) * 2), "missing or damaged"),
    ]:
        with pytest.raises(InputError, match=f"^bad.json.*{problem}"):
            import_file(store, GUEST, bad, "bad.json")
    assert store.scenarios.list(GUEST) == []


@pytest.mark.parametrize(
    "limit", ["LARGEST_FILE_BYTES", "MOST_UNPACKED_BYTES", "MOST_VALUES", "MOST_SCENARIOS"]
)
def test_what_could_not_be_imported_is_not_exported(inputs, monkeypatch, limit):
    store = open_store()
    data = exported(store, inputs)
    monkeypatch.setattr(exchange, limit, 1)
    with pytest.raises(InputError, match="holds at most"):
        import_file(store, GUEST, data, "f")
    with pytest.raises(InputError, match="holds at most"):
        export_file(store, LOCAL, [each.id for each in store.scenarios.list(LOCAL)])


def test_any_value_in_any_place_is_refused_or_can_be_exported_again(inputs):
    store, chance = open_store(), random.Random(7)
    sound = json.loads(exported(store, inputs))
    oddities = [
        None,
        True,
        -1,
        float("nan"),
        "",
        "\x00",
        "0001-01-01",
        "9999-12-31",
        [],
        [[]],
        {},
        {"a": None},
    ]
    outcomes = []
    for count in range(300):
        node = document = copy.deepcopy(sound)
        while True:
            key = chance.choice(list(node) if isinstance(node, dict) else range(len(node)))
            if not isinstance(node[key], dict | list) or not node[key] or chance.random() < 0.15:
                break
            node = node[key]
        node[key] = chance.choice(oddities)
        visitor, added = Visitor(f"guest{count}", ""), []
        with suppress(InputError):
            added = import_file(store, visitor, json.dumps(document).encode(), "f").added
            export_file(store, visitor, [new.id for new in added])
        assert len(store.scenarios.list(visitor)) == len(added)
        outcomes.append(len(added))
    assert set(outcomes) == {0, 2}
