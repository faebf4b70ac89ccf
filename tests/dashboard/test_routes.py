"""The editing routes, through Flask's test client."""

import io
from dataclasses import replace

import numpy as np
import pytest

from dashboard import cache
from dashboard.analyses.fleet_data.demonstration import event_log
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.inputs import Inputs
from dashboard.app import create_app
from dashboard.report import Note, Report
from dashboard.storage import LOCAL
from dashboard.workspace.drafts import STORE


@pytest.fixture
def server():
    return create_app(loopback=True).server


@pytest.fixture
def client(server):
    return server.test_client()


def inputs_of(server, name):
    draft = server.extensions[STORE].drafts.load(LOCAL, CATALOGUE[name].model)
    return draft and draft.inputs


def upload(client, analysis, name, data, **fields):
    return client.post(f"/api/{analysis}/upload", data={"file": (io.BytesIO(data), name), **fields})


def test_health(client):
    assert client.get("/health").json == {"status": "ok"}


def test_a_file_finds_its_own_table(client, server, examples):
    upload(client, "risk", "moves.csv", b"from,to,weight\n1,2,5\n2,1,5\n")
    inputs = inputs_of(server, "risk")
    assert len(inputs.tables["transitions"]) == 2
    assert inputs.example, "the states are still the example's, and the page must say so"
    upload(
        client, "risk", "states.csv", b"state,available,mean_hours,income_per_hour\n1,yes,9,5\n2,no,1,-3\n"
    )
    inputs = inputs_of(server, "risk")
    assert (inputs.example, inputs.tables["hazards"]) == ("", [])


@pytest.mark.parametrize("name", ["maintenance", "fleet-data"])
@pytest.mark.parametrize("data", [b"", b"%PDF-1.7 \x00\x01", b"code,mean\n", b"PK\x03\x04junk"])
def test_a_refused_file_changes_nothing(client, server, name, data):
    assert "notes.csv" in upload(client, name, "notes.csv", data).json["refused"]["messages"][0]
    assert inputs_of(server, name) is None


def test_an_upload_past_the_limit_is_refused_by_its_length(client):
    reply = client.post(
        "/api/maintenance/upload",
        content_type="multipart/form-data; boundary=x",
        environ_overrides={"CONTENT_LENGTH": str(200 * 10**6)},
    )
    assert reply.status_code == 413
    assert "100 MB" in reply.json["refused"]["messages"][0]


def test_one_column_is_not_read_as_two_quantities(client, examples):
    data = (examples / "tram-components.csv").read_bytes()
    columns = '[["severity", "cost"], ["cost", "cost"]]'
    refused = upload(client, "maintenance", "parts.csv", data, columns=columns).json["refused"]
    assert "Choose it for one only" in refused["messages"][0]


def test_another_fleet_takes_no_settings_from_the_example_or_from_the_old_rows(client, server):
    for setting, entry, value in (("vehicles_needed", "", "20"), ("strategy", "1", "standard")):
        client.post(
            "/api/risk/setting", json={"setting": setting, "entry": entry, "value": value, "revision": 0}
        )
    states = b"state,available,mean_hours,income_per_hour\n1,yes,9,5\n2,no,1,-3\n"
    notes = upload(client, "strategies", "states.csv", states).json["notice"]["notes"]
    for_own_data = CATALOGUE["strategies"].load().for_own_data
    assert inputs_of(server, "risk").settings == {"vehicles_needed": "20", **for_own_data(Inputs()).settings}
    assert "“Fleet size”" in notes[-1]


def test_a_defect_in_an_analysis_is_logged_and_explained(client, monkeypatch, caplog):
    cache.clear()
    broken = replace(CATALOGUE["forecast"].load(), run=lambda case: 1 / 0)
    monkeypatch.setattr("dashboard.analyses.forecast.ANALYSIS", broken)
    refused = client.get("/export/html?analysis=forecast").json["refused"]
    assert "Your inputs are kept" in refused["messages"][0]
    assert "ZeroDivisionError" in caplog.text


@pytest.mark.parametrize(("megabytes", "remembered"), [(1, 6), (100, 2), (300, 1)])
def test_large_results_crowd_out_older_ones(client, monkeypatch, megabytes, remembered):
    def run(case):
        held = {"rows": [np.empty(10_000, np.uint8) for _ in range(100 * megabytes)]}
        return Report("Fine.", [], main=lambda: [Note(str(len(held)))])

    cache.clear()
    monkeypatch.setattr(
        "dashboard.analyses.forecast.ANALYSIS", replace(CATALOGUE["forecast"].load(), run=run)
    )
    for hours in range(1, 7):
        edit = {"setting": "hours", "entry": "", "value": str(hours), "revision": 0}
        client.post("/api/forecast/setting", json=edit)
        client.get("/api/forecast/download?place=:main").close()
    assert len(cache._entries) == remembered


def test_an_exported_workbook_restores_its_settings(client, server):
    edit = {"setting": "objective", "entry": "", "value": "cost", "revision": 0}
    client.post("/api/maintenance/setting", json=edit)
    workbook = client.get("/export/xlsx?analysis=maintenance").data
    client.post("/api/maintenance/example", json={"key": ""})
    assert "objective" not in inputs_of(server, "maintenance").settings
    assert upload(client, "forecast", "plan.xlsx", workbook).json["open"] == "maintenance"
    assert inputs_of(server, "maintenance").settings["objective"] == "cost"


@pytest.mark.parametrize(
    ("action", "body"),
    [
        ("setting", []),
        ("setting", {"setting": "unknown", "entry": "", "value": "1", "revision": 0}),
        ("setting", {"setting": "step", "entry": "", "value": 7, "revision": 0}),
        ("table", {"table": "components", "rows": [["A"]], "revision": 0, "notice": ""}),
        ("table", {"table": "unknown", "rows": [], "revision": 0, "notice": ""}),
        ("transfer", {"key": "unknown"}),
    ],
)
def test_a_malformed_edit_is_not_stored(client, server, action, body):
    reply = client.post(f"/api/maintenance/{action}", json=body)
    assert reply.status_code == 400 or "refused" in reply.json
    assert inputs_of(server, "maintenance") is None


def test_a_row_that_the_analysis_cannot_use_is_refused_by_its_row_in_the_file(client, server, examples):
    text = "Depot north\n\n" + (examples / "tram-components.csv").read_text().replace("0.5,240", "0.1,240")
    refused = upload(client, "maintenance", "parts.csv", text.encode()).json["refused"]
    assert 'parts.csv, row 7, column "severity"' in refused["messages"][0]
    assert inputs_of(server, "maintenance") is None


def test_a_log_on_the_plans_page_is_offered_to_the_records_and_fills_the_plan(client, server):
    log = "orders.csv", event_log()
    assert upload(client, "maintenance", *log).json["refused"]["question"]["option"] == "records"
    assert "question" not in upload(client, "maintenance", *log, records="no").json["refused"]
    assert inputs_of(server, "fleet-data") is None
    assert upload(client, "maintenance", *log, records="yes").json["open"] == "maintenance"
    assert [file.name for file in inputs_of(server, "fleet-data").files] == ["orders.csv"]
    assert "Brake pads" in str(inputs_of(server, "maintenance").tables["components"])
