"""Starts the installed ``fleetrisk`` and asks for its page, the files that it names, and each example."""

import json
import re
import subprocess
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from dashboard.analyses.framework.catalogue import CATALOGUE


def main() -> None:
    command = [str(Path(sys.executable).with_name("fleetrisk")), "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            started = re.search(r"http://[^/]+", server.stdout.readline())
            assert started, "the server did not start"
            probe(started.group())
        finally:
            server.terminate()
    print("The installed package serves its assets and examples.")


def probe(origin: str) -> None:
    def get(path: str) -> bytes:
        with build_opener(ProxyHandler({})).open(origin + path, timeout=120) as reply:
            return reply.read()

    assert json.loads(get("/health")) == {"status": "ok"}
    index = get("/").decode()
    files = re.findall(r'(?:src|href)="(/[^"]+)"', index)
    assert any("bootstrap.min.css" in path for path in files)
    assert b"dash_ag_grid" in get(next(path for path in files if "fleetrisk.js" in path))
    for path in [*files, "/assets/vendor/bootstrap-icons/fonts/bootstrap-icons.woff2"]:
        assert not get(path).startswith(b"<!DOCTYPE"), f"{path} is missing"
    assert b"2,819.17" in get("/export/html?analysis=maintenance")
    for name in CATALOGUE:
        assert get(f"/export/xlsx?analysis={name}").startswith(b"PK"), name


if __name__ == "__main__":
    main()
