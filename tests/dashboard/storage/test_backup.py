import json
import shutil
import signal
import sqlite3
import sys
from contextlib import closing
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from dashboard.analyses.framework.inputs import Inputs
from dashboard.cli import main
from dashboard.storage import LOCAL, StorageError, Visitor
from tests.browser.driver import Server
from tests.conftest import ROOT

GUEST = Visitor("guest", "guest")


def work_in(store):
    scenarios = [
        store.scenarios.get(who, each.id) for who in (LOCAL, GUEST) for each in store.scenarios.list(who)
    ]
    files = [store.uploads.read(GUEST, file.key) for each in scenarios for file in each.inputs.files]
    return scenarios, files, store.drafts.load(LOCAL, "maintenance").inputs, store.logins.secret()


def test_a_backup_restores_everything_into_either_database(
    store, inputs, tmp_path, monkeypatch, connect, capsys
):
    store.scenarios.create(LOCAL, "maintenance", "Zima", inputs)
    file = store.uploads.put(GUEST, "log.csv", b"a,b\n\x00\xff")
    store.scenarios.create(GUEST, "fleet-data", "Log", Inputs(files=(file,)))
    store.drafts.change(LOCAL, "maintenance", lambda _: inputs)
    before, backup = work_in(store), str(tmp_path / "backup.sqlite3")
    assert main(["backup", backup]) == 0
    assert "2 scenarios" in capsys.readouterr().out
    assert [path.name for path in tmp_path.glob("backup*")] == ["backup.sqlite3"]

    store.scenarios.create(LOCAL, "maintenance", "Later", inputs)
    assert (main(["backup", backup]), main(["restore", backup])) == (2, 2)
    assert "--replace" in capsys.readouterr().err
    assert len(store.scenarios.list(LOCAL)) == 2
    assert main(["restore", backup, "--replace"]) == 0
    assert work_in(store) == before

    monkeypatch.delenv("DATABASE_URL", raising=False)
    monkeypatch.setenv("FLEETRISK_DATA_DIR", str(tmp_path / "new"))
    assert main(["restore", backup]) == 0
    assert work_in(connect(tmp_path / "new" / "fleetrisk.sqlite3")) == before


def test_the_releases_database_restores_over_a_damaged_one_which_is_kept(tmp_path, connect):
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "fleetrisk.sqlite3").write_bytes(b"damaged" * 100)
    assert main(["restore", str(ROOT / "tests" / "fixtures" / "version-1.sqlite3"), "--replace"]) == 0
    assert len(connect(tmp_path / "data" / "fleetrisk.sqlite3").scenarios.list(LOCAL)) == 2
    assert [path.read_bytes() for path in tmp_path.glob("data/*damaged*")] == [b"damaged" * 100]


@pytest.mark.parametrize("content", [None, b"", b'{"format": "fleetrisk-scenarios"}'])
def test_what_is_no_backup_replaces_nothing(tmp_path, connect, inputs, content, capsys):
    store = connect(tmp_path / "data" / "fleetrisk.sqlite3")
    store.scenarios.create(LOCAL, "maintenance", "Zima", inputs)
    if content is not None:
        (tmp_path / "file").write_bytes(content)
    assert main(["restore", str(tmp_path / "file"), "--replace"]) == 2
    assert str(tmp_path / "file") in capsys.readouterr().err
    assert len(store.scenarios.list(LOCAL)) == 1


def rows_in_the_file_alone(file, table):
    with closing(sqlite3.connect(shutil.copy(file, file.with_name("copy")))) as connection:
        return connection.execute(f"SELECT count(*) FROM {table}").fetchone()[0]


def test_a_saved_scenario_is_in_the_file_at_once(tmp_path, connect, inputs):
    connect(tmp_path / "db").scenarios.create(LOCAL, "maintenance", "Zima", inputs)
    assert rows_in_the_file_alone(tmp_path / "db", "scenarios") == 1


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_stopped_server_leaves_unsaved_inputs_in_the_file(tmp_path, name):
    if signal.getsignal(getattr(signal, name)) is signal.SIG_IGN:
        pytest.skip(f"{name} is ignored here, as under nohup")
    server = Server(tmp_path)
    edit = {"setting": "hours", "entry": "", "value": "5", "revision": 0}
    try:
        post(server.url + "api/forecast/setting", edit)
    finally:
        server.process.send_signal(getattr(signal, name))
        server.process.communicate(timeout=60)
    assert rows_in_the_file_alone(tmp_path / "fleetrisk.sqlite3", "drafts") >= 1


def post(url, body):
    request = Request(url, json.dumps(body).encode(), {"Content-Type": "application/json"})
    build_opener(ProxyHandler({})).open(request, timeout=60).close()


def test_an_unknown_parameter_is_blamed_on_the_address(connect):
    with pytest.raises(StorageError, match=r"DATABASE_URL.*pgbouncer"):
        connect("postgresql://127.0.0.1/fleet?pgbouncer=true&sslmode=require")
