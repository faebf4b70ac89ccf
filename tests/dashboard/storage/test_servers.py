"""The whole app under gunicorn, where no two requests reach the same worker."""

import html
import socket
import subprocess
import sys

import pytest
import requests

from dashboard.cli import main

pytest.importorskip("gunicorn")

LIFETIMES = "time,status\n" + "".join(f"{100 + 17 * count},failed\n" for count in range(13))


@pytest.fixture
def url(location):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        options = ["--preload", "--workers=2", "--max-requests=1", f"--bind=fd://{listener.fileno()}"]
        command = [sys.executable, "-m", "gunicorn", "dashboard.wsgi:server", *options]
        server = subprocess.Popen(command, pass_fds=[listener.fileno()])
        port = listener.getsockname()[1]
    yield f"http://127.0.0.1:{port}"
    server.terminate()
    server.wait()


def test_an_upload_serves_its_owner_in_any_worker_and_nobody_else(url, tmp_path, capsys):
    (tmp_path / "axles.csv").write_text(LIFETIMES)
    main(["lifetimes", str(tmp_path / "axles.csv")])
    answer = capsys.readouterr().out.partition("\n\n")[0]
    assert "wears out" in answer
    owner, stranger = requests.Session(), requests.Session()
    owner.trust_env = stranger.trust_env = False

    def post(session, path, **options):
        return session.post(f"{url}/api/{path}", timeout=120, **options).json()

    post(owner, "fleet-data/upload", files={"file": ("made-up-axles.csv", LIFETIMES)})
    report = owner.get(f"{url}/export/html?analysis=fleet-data", timeout=120).text
    assert " ".join(answer.split()) in html.unescape(report)

    form = {"name": "Axles", "note": "", "update": False}
    stale = post(owner, "fleet-data/save", json={**form, "revision": 0})
    assert "changed in another window" in stale["refused"]["messages"][0]
    post(owner, "fleet-data/save", json={**form, "revision": 2})
    file = owner.get(f"{url}/api/scenarios/file", timeout=120).json()

    # Knowing an upload's key is not enough to use it.
    borrowed = post(stranger, "scenarios/file", json={**file, "files": {}})
    assert "missing or damaged" in borrowed["refused"]["messages"][0]
    assert "Imported 1 scenario" in post(stranger, "scenarios/file", json=file)["notice"]["text"]
