"""Twenty users at once on the Procfile's server, on loopback, while one more keeps it busy with long logs."""

from __future__ import annotations

import random
import re
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

from benchmarks.harness import Measurement
from tests.crowd import ROOT, Visitor, procfile_server

_USERS = 20
_SECONDS = 30
_THINKING_SECONDS = (1.0, 3.0)
# Page -> a setting whose change forces a new computation.
_PAGES = {
    "maintenance": "fleet_size",
    "flat-rate": "objects",
    "risk": "fleet_size",
    "strategies": "fleet_size",
    "protection": "horizon",
    "forecast": "fleet_size",
}


def measure() -> Iterator[Measurement]:
    log = _long_log()
    with tempfile.TemporaryDirectory() as folder, procfile_server(folder) as url:
        for heavy in (False, True):
            name = f"{_USERS} users" + (" beside a 500,000-row upload" if heavy else "")
            with ThreadPoolExecutor(_USERS + 1) as pool:
                end = time.monotonic() + _SECONDS
                extra = [pool.submit(_upload_logs, url, log, end)] if heavy else []
                users = [pool.submit(_work, url, number, end) for number in range(_USERS)]
            outcomes = [job.exception() for job in users] + [job.exception() for job in extra]
            errors = [error for error in outcomes if error]
            waits = [wait for user in users if not user.exception() for wait in user.result()]
            yield Measurement(f"{name}: errors, or sights of another's work", len(errors), "", at_most=0)
            if errors:
                raise errors[0]
            yield Measurement(
                f"{name}: 95% of requests within", float(np.quantile(waits, 0.95)), "s", at_most=1
            )
            yield Measurement(f"{name}: slowest request", max(waits), "s")


def _work(url: str, number: int, end: float) -> list[float]:
    chance, visitor = random.Random(number), Visitor(url).arrive()
    tram = (ROOT / "dashboard/examples/tram-components.csv").read_text()
    visitor.upload("maintenance", "parts.csv", tram.replace("Door cams", f"owner-{number}-").encode())
    while time.monotonic() < end:
        time.sleep(chance.uniform(*_THINKING_SECONDS))
        page = chance.choice(list(_PAGES))
        visitor.set(page, _PAGES[page], str(chance.randint(140, 400)))
        owners = set(re.findall(r"owner-(\d+)-", visitor.look(page)))
        assert owners == ({str(number)} if page == "maintenance" else set())
    return visitor.waits


def _upload_logs(url: str, log: bytes, end: float) -> None:
    while time.monotonic() < end:
        visitor = Visitor(url).arrive()  # so many uploads would fill one visitor's quota
        log += b"\n"  # a new file each time, which no worker remembers
        visitor.upload("fleet-data", "log.csv", log)
        visitor.look("fleet-data")


def _long_log(rows: int = 500_000) -> bytes:
    chance = np.random.default_rng(1)
    columns = {
        "vehicle": chance.integers(1000, 1300, rows),
        "component": chance.integers(0, 200, rows),
        "date": np.datetime64("2016-01-01") + chance.integers(0, 3650, rows),
    }
    return pd.DataFrame(columns).to_csv(index=False).encode()
