"""The Procfile's server on loopback, and visitors who make the requests that a page makes."""

import contextlib
import json
import os
import shlex
import socket
import subprocess
import sys
import time
from pathlib import Path

import requests

ROOT = Path(__file__).parents[1]


@contextlib.contextmanager
def procfile_server(data_folder):
    with socket.create_server(("127.0.0.1", 0), backlog=256) as listener:
        command = (ROOT / "Procfile").read_text().removeprefix("web:").strip()
        inherited = {
            k: v for k, v in os.environ.items() if not k.startswith("FLEETRISK_") and k != "DATABASE_URL"
        }
        command += f" --bind fd://{listener.fileno()} --log-level warning"
        server = subprocess.Popen(
            f"exec {shlex.quote(sys.executable)} -m {command}",
            shell=True,
            cwd=ROOT,
            env={**inherited, "FLEETRISK_DATA_DIR": str(data_folder)},
            pass_fds=[listener.fileno()],
        )
        try:
            url = f"http://127.0.0.1:{listener.getsockname()[1]}/"
            Visitor(url).request("GET", "health")
            yield url
        finally:
            server.terminate()
            server.wait()


class Visitor:
    """``waits`` holds the seconds that each request took."""

    def __init__(self, url):
        self.url, self.waits = url, []
        self.session = requests.Session()
        self.session.trust_env = False  # no proxy
        self.session.headers["Connection"] = "close"  # so that requests spread over the workers

    def request(self, method, path, **content):
        start = time.perf_counter()
        reply = self.session.request(method, self.url + path, timeout=120, **content)
        self.waits.append(time.perf_counter() - start)
        reply.raise_for_status()
        return reply

    def arrive(self):
        self.request("GET", "")
        return self

    def upload(self, analysis, name, data):
        reply = self.request("POST", f"api/{analysis}/upload", files={"file": (name, data)}).json()
        assert "refused" not in reply, reply

    def set(self, analysis, setting, value):
        edit = {"setting": setting, "entry": "", "value": value, "revision": 0}
        self.request("POST", f"api/{analysis}/setting", json=edit)

    def look(self, analysis):
        """The result and the summary of a page, as the JSON text that a browser would draw."""
        room = {"tab": "summary", "width": 840, "zoom": 1}
        view = self.request("POST", f"api/{analysis}/view", json=room).json()
        assert not view["state"]["stale"], view["parts"]["fault"]
        return json.dumps(view, ensure_ascii=False)
