"""Requests that take longer than a router would wait."""

import json
import threading

import pytest
from flask import Flask, request

from dashboard.progress import counting
from dashboard.routes import long_work

ASKS = {"X-FleetRisk-Progress": "1"}


@pytest.fixture
def slow(monkeypatch):
    """A client, and the semaphore that lets its server's work take one step."""
    monkeypatch.setattr(long_work, "QUICK_SECONDS", 0.01)
    monkeypatch.setattr(long_work, "BEAT_SECONDS", 0.01)
    server, steps = Flask("slow"), threading.Semaphore(0)

    @server.post("/work")
    def work():
        parts = request.get_json()
        for _ in counting("Fitting", parts):
            assert steps.acquire(timeout=30)
        return "".join(parts).encode(), 201, {"X-Own": "kept"}

    server.wsgi_app = long_work.WithProgress(server.wsgi_app)
    return server.test_client(), steps


def test_each_step_is_told_before_the_work_ends_and_then_comes_the_real_response(slow):
    client, steps = slow
    response = client.post("/work", json=["a\n", "ż"], headers=ASKS)
    assert response.mimetype == long_work.STREAM_TYPE
    chunks = response.iter_encoded()
    lines = map(json.loads, chunks)
    for done in (0, 1):
        assert {"progress": {"step": "Fitting", "done": done, "total": 2}} in lines
        steps.release()
    head = next(line for line in lines if "status" in line)
    assert (head["status"], dict(head["headers"])["X-Own"], head["length"]) == (201, "kept", 4)
    assert b"".join(chunks).decode() == "a\nż"


@pytest.mark.parametrize("headers", [ASKS, {}])
def test_quick_work_and_other_clients_get_the_plain_response(slow, monkeypatch, headers):
    client, steps = slow
    monkeypatch.setattr(long_work, "QUICK_SECONDS", 30 if headers else 0)
    steps.release()
    response = client.post("/work", json=["a"], headers=headers)
    assert (response.status_code, response.data) == (201, b"a")


def test_a_visitor_who_leaves_frees_no_thread_until_the_work_ends(slow):
    client, steps = slow
    leaving = threading.Thread(target=client.post("/work", json=["a"], headers=ASKS).close)
    leaving.start()
    leaving.join(0.05)
    assert leaving.is_alive()
    steps.release()
    leaving.join()
