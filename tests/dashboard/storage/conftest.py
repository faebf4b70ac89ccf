"""Every storage test runs on SQLite and on a PostgreSQL cluster that lives for the test session."""

import itertools
import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import psycopg
import pytest

from dashboard.analyses.framework.inputs import Inputs
from dashboard.storage import Quotas, Store


class Cluster:
    def __init__(self, programs: Path):
        self._programs = programs
        self._names = (f"test{count}" for count in itertools.count())
        # PostgreSQL refuses to run as root, and its user cannot enter pytest's folders.
        self._user = "postgres" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        self.folder = Path(tempfile.mkdtemp(prefix="fleetrisk-postgresql-"))
        if self._user:
            shutil.chown(self.folder, self._user)
        with socket.create_server(("127.0.0.1", 0)) as free:
            self._port = free.getsockname()[1]
        self._run("initdb", "--username=fleetrisk", "--auth=trust", "--encoding=UTF8", "--no-sync")

    def start(self):
        options = f"-h 127.0.0.1 -p {self._port} -c unix_socket_directories= -c fsync=off"
        self._run("pg_ctl", "start", "--wait", "--log", "server.log", "-o", options)

    def stop(self):
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    def new_database(self):
        name, server = next(self._names), f"postgresql://fleetrisk@127.0.0.1:{self._port}"
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{server}/{name}"

    def _run(self, program, *arguments):
        command = [self._programs / program, "--pgdata", self.folder, *arguments]
        done = subprocess.run(command, user=self._user, cwd=self.folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr


@pytest.fixture(scope="session")
def cluster():
    initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    if initdb is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("PostgreSQL is NOT tested: install it (apt-get install postgresql)")
    cluster = Cluster(Path(initdb).resolve().parent)
    cluster.start()
    yield cluster
    cluster.stop()
    shutil.rmtree(cluster.folder)


@pytest.fixture(params=["sqlite", "postgresql"])
def location(request, tmp_path, monkeypatch):
    """An empty database, which the environment names too."""
    if request.param == "sqlite":
        return tmp_path / "data" / "fleetrisk.sqlite3"
    url = request.getfixturevalue("cluster").new_database()
    monkeypatch.setenv("DATABASE_URL", url)
    return url


@pytest.fixture
def connect():
    """Opens a store as one more worker would."""
    stores = []

    def connect(location, **quotas):
        stores.append(Store(location, Quotas(**quotas)))
        return stores[-1]

    yield connect
    for store in stores:
        store.close()


@pytest.fixture
def store(connect, location):
    return connect(location)


@pytest.fixture
def inputs():
    rows = [{"code": "007", "name": "=1+1"}, {"code": "Żółć\x00", "name": '<a href="x">y</a>'}]
    return Inputs({"components": rows}, {"currency": "zł", "chosen": ["a", "b"], "keyed": {"S1": "fast"}})


@pytest.fixture
def wait_days(monkeypatch):
    def wait_days(days):
        clock = time.time
        monkeypatch.setattr(time, "time", lambda: clock() + days * 24 * 3600)

    return wait_days
