import shutil
import sqlite3
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from dashboard.analyses.fleet_data.demonstration import life_data
from tests.crowd import Visitor, procfile_server

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="gunicorn does not run on Windows")


def test_visitors_of_several_workers_each_see_their_own_work(tmp_path, examples):
    tram = (examples / "tram-components.csv").read_text()

    def visit(number):
        visitor = Visitor(url).arrive()
        visitor.upload("maintenance", "parts.csv", tram.replace("Door cams", f"owner-{number}-cams").encode())
        visitor.upload("fleet-data", f"owner-{number}-records.csv", life_data())
        return [visitor.look(page) for page in ("maintenance", "fleet-data") * 3]

    with procfile_server(tmp_path) as url, ThreadPoolExecutor() as pool:
        seen = list(pool.map(visit, range(4)))
        stranger = Visitor(url).arrive().look("maintenance")
    for number, pages in enumerate(seen):
        for page in pages:
            assert [other for other in range(4) if f"owner-{other}-" in page] == [number]
    assert "owner-" not in stranger


def test_a_clean_stop_leaves_the_work_in_the_database_file_alone(tmp_path, examples):
    with procfile_server(tmp_path) as url:
        Visitor(url).arrive().upload(
            "maintenance", "parts.csv", (examples / "tram-components.csv").read_bytes()
        )
    with closing(sqlite3.connect(shutil.copy(tmp_path / "fleetrisk.sqlite3", tmp_path / "copy"))) as copy:
        assert copy.execute("SELECT count(*) FROM drafts").fetchone()[0] >= 1
