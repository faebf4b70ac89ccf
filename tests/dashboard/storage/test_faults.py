"""Nothing saved is lost to workers that race or die, a full disk or a database that goes away."""

import multiprocessing
import os
import random
import signal

import pytest
from sqlalchemy import event, inspect

from dashboard.analyses.framework.inputs import Inputs
from dashboard.storage import LOCAL, StorageError, Store, open_store

forks = pytest.mark.skipif(not hasattr(os, "fork"), reason="workers are forked")
LARGE = Inputs(origin="x" * 5_000_000)  # more than SQLite caches, so part is on disk before the commit


def in_workers(work, count=1):
    """Runs ``work(number)`` in processes that start together, and gives their exit codes."""
    context = multiprocessing.get_context("fork")
    start = context.Barrier(count)
    workers = [
        context.Process(target=lambda number: (start.wait(30), work(number)), args=(number,), daemon=True)
        for number in range(count)
    ]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join(90)
    return [worker.exitcode for worker in workers]


def die(*_):
    os.kill(os.getpid(), signal.SIGKILL)


@forks
def test_workers_that_start_at_once_agree_on_one_schema_and_one_secret(location, connect):
    def start(number):
        store = open_store()
        store.scenarios.create(LOCAL, "risk", f"Worker {number}", Inputs(), store.logins.secret())

    assert in_workers(start, 5) == [0] * 5
    store = connect(location)
    assert [saved.note for saved in store.scenarios.list(LOCAL)] == [store.logins.secret()] * 5


@forks
def test_workers_forked_from_an_open_store_do_not_share_its_connections(store):
    def work(number):
        assert store.database.engine.pool.checkedin() == 0
        for count in range(5):
            store.scenarios.create(LOCAL, "risk", f"{number}.{count}", Inputs())

    assert store.healthy()
    assert in_workers(work, 3) == [0] * 3
    assert len(store.scenarios.list(LOCAL)) == 15


@forks
def test_a_worker_killed_while_saving_leaves_the_old_version_and_no_lock(store, inputs):
    saved = store.scenarios.create(LOCAL, "risk", "Base", inputs)

    def save(_):
        event.listen(store.database.engine, "commit", die)
        store.scenarios.update(LOCAL, saved.id, 1, LARGE)

    assert in_workers(save) == [-signal.SIGKILL]
    assert store.scenarios.get(LOCAL, saved.id) == saved
    assert store.scenarios.update(LOCAL, saved.id, 1, Inputs()).version == 2


@forks
def test_a_worker_killed_while_migrating_leaves_no_half_schema(location, connect):
    from dashboard.storage.database import Database
    from dashboard.storage.migrations import migrate

    database = Database(location)

    def start(_):
        event.listen(database.engine, "commit", die)
        migrate(database)

    assert in_workers(start) == [-signal.SIGKILL]
    assert inspect(database.engine).get_table_names() == []
    database.engine.dispose()
    assert connect(location).healthy()


def fill_the_disk(store):
    engine = store.database.engine
    if engine.name == "sqlite":
        engine.dispose()
        event.listen(engine, "connect", lambda connection, _: connection.execute("PRAGMA max_page_count = 1"))
        return
    # The error that PostgreSQL gives when it cannot extend a table.
    with engine.begin() as connection:
        connection.exec_driver_sql(
            "CREATE FUNCTION no_space() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END'"
        )
        for table in ("scenarios", "drafts", "uploads"):
            connection.exec_driver_sql(
                f"CREATE TRIGGER no_space AFTER INSERT OR UPDATE ON {table} EXECUTE FUNCTION no_space()"
            )


def test_a_full_disk_is_told_and_loses_nothing(store, inputs):
    saved = store.scenarios.create(LOCAL, "risk", "Base", inputs)
    draft = store.drafts.change(LOCAL, "m", lambda _: inputs)
    fill_the_disk(store)
    for attempt in (
        lambda: store.scenarios.update(LOCAL, saved.id, 1, LARGE),
        lambda: store.scenarios.create(LOCAL, "risk", "New", LARGE),
        lambda: store.drafts.change(LOCAL, "m", lambda _: LARGE, undoable=True),
        lambda: store.uploads.put(LOCAL, "log", random.Random(1).randbytes(100_000)),
    ):
        with pytest.raises(StorageError, match=r"disk .* is full"):
            attempt()
    assert [store.scenarios.get(LOCAL, each.id) for each in store.scenarios.list(LOCAL)] == [saved]
    assert store.drafts.load(LOCAL, "m") == draft


@forks
def test_a_write_that_the_system_cuts_short_is_told_and_loses_nothing(inputs):
    import resource

    store = open_store()
    saved = store.scenarios.create(LOCAL, "risk", "Base", inputs)

    def save(_):
        resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, 1_000_000))
        with pytest.raises(StorageError, match=r"disk .* is full"):
            store.scenarios.update(LOCAL, saved.id, 1, LARGE)
        assert store.scenarios.get(LOCAL, saved.id) == saved

    assert in_workers(save) == [0]
    assert store.scenarios.update(LOCAL, saved.id, 1, LARGE).version == 2


def test_a_database_that_crashes_is_told_and_is_used_again_when_back(cluster, connect, inputs):
    url = cluster.new_database().replace("postgresql://", "postgres://")  # as some hosts spell it
    store = connect(url)
    saved = store.scenarios.create(LOCAL, "risk", "Base", inputs)
    cluster.stop()
    try:
        assert not store.healthy()
        with pytest.raises(StorageError, match="not available") as told:
            store.scenarios.update(LOCAL, saved.id, 1, Inputs())
        assert "127.0.0.1" not in str(told.value)
    finally:
        cluster.start()
    assert store.healthy()
    assert store.scenarios.get(LOCAL, saved.id) == saved


def test_a_wrong_location_is_explained_and_left_alone(tmp_path):
    letter = tmp_path / "letter"
    letter.write_text("Not a database. " * 100)
    for location, problem in [
        (letter, "damaged"),
        (letter / "fleetrisk.sqlite3", "FLEETRISK_DATA_DIR"),
        ("mysql://127.0.0.1/fleet", "DATABASE_URL"),
        ("nonsense", "DATABASE_URL"),
    ]:
        with pytest.raises(StorageError, match=problem):
            Store(location)
    assert letter.read_text() == "Not a database. " * 100
