"""A long log of free text, from bytes to the overview, and a change of filter or group on a shorter one."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import Measurement, process_megabytes
from dashboard.analyses.fleet_data import ANALYSIS
from dashboard.analyses.fleet_data.demonstration_depot import PARTS
from dashboard.analyses.framework.inputs import FileRef, Inputs, SettingText
from dashboard.analyses.framework.running import build_case

_CHANGES: dict[str, dict[str, SettingText]] = {
    "Changing a filter": {"only": {"Depot": ["Depot 1", "Depot 2"]}},
    "Showing one depot": {"segment": "depot=Depot 3"},
    "Changing a group": {"group_split": {"Brakes": "pad*"}, "group_words": {"Electrical": "usb"}},
}


def _log(rows: int) -> bytes:
    """Ten years of a made-up fleet whose size grows with the log. About half of the texts are distinct."""
    random = np.random.default_rng(rows)
    faults = np.array([text for part in PARTS for text in part.faults.split("|")], object)
    vehicles = random.integers(0, rows // 250, rows)
    remarks = np.char.add(" at stop ", random.integers(1, rows // 60, rows).astype(str)).astype(object)
    columns = {
        "Order": np.arange(rows) + 1_000_000,
        "Date": np.datetime64("2015-01-01") + np.sort(random.integers(0, 3652, rows)),
        "Vehicle": 1000 + vehicles,
        "Depot": np.char.add("Depot ", (vehicles % 5).astype(str)),
        "Description": random.choice(faults, rows) + remarks,
        "Work type": np.where(random.random(rows) < 0.85, "Repair", "Planned"),
        "Downtime [h]": random.exponential(4, rows).round(1),
        "Cost [EUR]": random.lognormal(6, 1, rows).round(2),
    }
    return pd.DataFrame(columns).to_csv(index=False).encode()


def _analyse(path: Path, changes: bool) -> tuple[list[float], float]:
    """Processor seconds of the first run and of each change, and the peak megabytes of a fresh process."""
    data, times = path.read_bytes(), []
    as_read: dict[str, SettingText] = {}
    for settings in [as_read, *(_CHANGES.values() if changes else ())]:
        start = time.process_time()
        inputs = Inputs(settings=settings, files=[FileRef(path.name, path.name)])
        report = ANALYSIS.run(build_case(ANALYSIS, inputs, lambda _: data))
        report.main()
        times.append(time.process_time() - start)
        if "groups" not in [finding.tab for finding in report.findings]:
            raise RuntimeError("The texts were not grouped.")
    return times, process_megabytes()


def measure() -> Iterator[Measurement]:
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for rows in (50_000, 500_000):
            path = Path(folder, f"{rows}.csv")
            # A child inherits its parent's peak, so the log is made elsewhere too.
            with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
                path.write_bytes(pool.submit(_log, rows).result())
                results.append(pool.submit(_analyse, path, rows == 50_000).result())
    ((short, *changed), _), ((long,), peak) = results
    yield Measurement("Log of 50,000 rows with free text, bytes to the overview", short, "s")
    yield Measurement("The same with 500,000 rows", long, "s", at_most=6)
    yield Measurement("Its peak memory, whole process", peak, "MB", at_most=600)
    yield Measurement("Time for ten times the rows", long / short, "x", at_most=11)
    for name, taken in zip(_CHANGES, changed, strict=True):
        yield Measurement(f"{name} on 50,000 rows", taken, "s", at_most=0.5)
