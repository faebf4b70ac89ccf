"""The version-1 fixtures must open in every release. Never write them again: add new ones beside them."""

import shutil
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from dashboard.storage import LOCAL, StorageError, schema
from dashboard.storage.exchange import import_file

FIXTURES = Path(__file__).parents[2] / "fixtures"


def assert_holds_version_1(store):
    saved = {each.name: store.scenarios.get(LOCAL, each.id) for each in store.scenarios.list(LOCAL)}
    plan, records = saved["Zima: plan bazowy"], saved["Made-up lifetimes"]
    assert (plan.analysis, plan.note) == ("maintenance", "Two lines\nof note")
    assert plan.inputs.tables["components"][0]["name"] == "=1+1"
    assert plan.inputs.settings["currency"] == "zł"
    (file,) = records.inputs.files
    assert store.uploads.read(LOCAL, file.key).startswith(b"time,status\n120,failed\n")


def test_the_version_1_database_opens(tmp_path, connect):
    store = connect(Path(shutil.copy(FIXTURES / "version-1.sqlite3", tmp_path)))
    assert_holds_version_1(store)
    assert [each.name for each in store.scenarios.list(LOCAL, deleted=True)] == ["Deleted"]
    assert store.drafts.load(LOCAL, "maintenance").inputs.settings["currency"] == "EUR"
    assert store.drafts.undo(LOCAL, "maintenance").inputs.settings["currency"] == "zł"


def test_the_version_1_file_imports(store):
    import_file(store, LOCAL, (FIXTURES / "version-1.json").read_bytes(), "version-1.json")
    assert_holds_version_1(store)


def test_migrations_give_the_schema_that_the_code_uses(store):
    with store.database.reading() as connection:
        context = MigrationContext.configure(connection)
        assert context.get_current_revision() == schema.REVISION
        assert compare_metadata(context, schema.metadata) == []


def test_a_database_of_a_newer_release_is_refused(store, connect, location):
    with store.database.writing("test") as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(StorageError, match="newer FleetRisk"):
        connect(location)
