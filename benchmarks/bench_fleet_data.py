"""A censored Weibull fit beside two peer libraries, and a long log from bytes to fits."""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib.util import find_spec
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.harness import Measurement, process_megabytes, seconds
from core.lifetimes import LifeData, fit
from dashboard.analyses.fleet_data import ANALYSIS
from dashboard.analyses.framework.inputs import FileRef, Inputs
from dashboard.analyses.framework.running import build_case

Estimator = Callable[[np.ndarray, np.ndarray], tuple[float, float]]
COMPONENTS = 200


def _ours(times: np.ndarray, failed: np.ndarray) -> tuple[float, float]:
    found = fit(LifeData(times, failed))
    shape, scale, _ = found.shape, found.scale, found.b10
    return shape.value, scale.value


def _surpyval(times: np.ndarray, failed: np.ndarray) -> tuple[float, float]:
    import surpyval

    scale, shape = surpyval.Weibull.fit(times, c=(~failed).astype(int)).params
    return shape, scale


def _reliability(times: np.ndarray, failed: np.ndarray) -> tuple[float, float]:
    from reliability.Fitters import Fit_Weibull_2P

    found = Fit_Weibull_2P(times[failed], times[~failed], show_probability_plot=False, print_results=False)
    return found.beta, found.alpha


def _against_peers(size: int) -> Iterator[Measurement]:
    random = np.random.default_rng(size)
    lives, limits = 500 * random.weibull(1.8, size), random.uniform(1, 1200, size)
    sample = np.minimum(lives, limits), lives <= limits
    ours = seconds(partial(_ours, *sample), 21)
    yield Measurement(f"Weibull fit with bounds, n = {size:,}", ours * 1e3, "ms")
    peers: dict[str, Estimator] = {"surpyval": _surpyval, "reliability": _reliability}
    if missing := [name for name in peers if not find_spec(name)]:
        print(f"Not compared at n = {size:,}: {' and '.join(missing)} not installed.", file=sys.stderr)
        return
    taken = {name: seconds(partial(peer, *sample), 3) for name, peer in peers.items()}
    faster = min(taken, key=taken.__getitem__)
    yield Measurement(
        f"Faster than {faster}, the faster peer, n = {size:,}", taken[faster] / ours, "x", at_least=10
    )
    difference = np.abs(np.divide(_ours(*sample), peers[faster](*sample)) - 1).max()
    yield Measurement(f"Estimates differ from its, n = {size:,}", float(difference) * 100, "%", at_most=0.01)


def _log(rows: int) -> bytes:
    """Ten years of a fleet whose size grows with the log."""
    random = np.random.default_rng(rows)
    columns = {
        "Date": np.datetime64("2015-01-01") + np.sort(random.integers(0, 3650, rows)),
        "Vehicle": 1000 + random.integers(0, rows // (10 * COMPONENTS), rows),
        "Component": np.char.add("Part ", random.integers(0, COMPONENTS, rows).astype(str)),
        "Event": np.where(random.random(rows) < 0.85, "Failure", "Planned"),
        "Downtime [h]": random.exponential(4, rows).round(1),
    }
    return pd.DataFrame(columns).to_csv(index=False).encode()


def _analyse(path: Path) -> tuple[float, float]:
    """Seconds, and the peak megabytes of the whole process, which must be a fresh one."""
    data = path.read_bytes()
    start = time.perf_counter()
    report = ANALYSIS.run(build_case(ANALYSIS, Inputs(files=[FileRef(path.name, path.name)]), lambda _: data))
    taken = time.perf_counter() - start
    if sum(len(component["fits"]) for component in report.data()["components"]) != 5 * COMPONENTS:
        raise RuntimeError("A fit is missing.")
    return taken, process_megabytes()


def measure() -> Iterator[Measurement]:
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for rows in (50_000, 500_000):
            path = Path(folder, f"{rows}.csv")
            # A child inherits its parent's peak, so the log is made elsewhere too.
            with ProcessPoolExecutor(1, get_context("forkserver"), max_tasks_per_child=1) as pool:
                path.write_bytes(pool.submit(_log, rows).result())
                results.append(pool.submit(_analyse, path).result())
    (short, _), (long, peak) = results
    yield Measurement("Log of 50,000 rows and 200 components, bytes to five fits each", short, "s")
    yield Measurement("The same with 500,000 rows", long, "s", at_most=8)
    yield Measurement("Its peak memory, whole process", peak, "MB", at_most=600)
    yield Measurement("Time for ten times the rows", long / short, "x", at_most=10)
    for size in (100, 100_000):
        yield from _against_peers(size)
