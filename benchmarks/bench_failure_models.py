"""The speed of choosing models of failure, and how often their bounds hold."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.harness import Measurement, seconds
from benchmarks.trial.bounds import coverage
from benchmarks.trial.depots import DEPOTS
from benchmarks.trial.simulation import Depot, Part, as_csv, simulated_log
from core.failure_models import Choices, assess, observe

_SAMPLES = 150


def measure() -> Iterator[Measurement]:
    slowest = 0.0
    for depot in DEPOTS.values():
        fleet = observe(simulated_log(depot, 0))
        for name, part in depot.parts.items():
            slowest = max(
                slowest, seconds(partial(assess, fleet, name, Choices(part.per_vehicle)), repeats=2)
            )
    yield Measurement("One component, the slowest of the trial", 1000 * slowest, "ms", at_most=100)
    yield from large_log()
    for failures in (5, 10, 30):
        worn = [coverage(shape, failures, _SAMPLES) for shape in (1.5, 2.5, 4)]
        random = coverage(1, failures, 2 * _SAMPLES)
        held, safe = (
            100 * float(np.mean(shares))
            for shares in zip(*((one.b10, one.safe) for one in worn), strict=True)
        )
        yield Measurement(f"{failures} failures: 95% bounds hold the B10 life", held, "%", at_least=92)
        yield Measurement(f"{failures} failures: the limit at 90% is safe", safe, "%", at_least=88)
        yield Measurement(f"{failures} random failures: called worn", 100 * random.worn, "%", at_most=5)


def large_log() -> Iterator[Measurement]:
    """Half of the components wear, and the depot has the everyday habits."""
    parts = {f"Part {n}": Part(3.0 if n % 2 else 1.0, 250 + 2 * n, "yellow", 300, 2500) for n in range(200)}
    log = as_csv(
        simulated_log(Depot(parts, vehicles=550, repeats=0.1, use_spread=0.2, sold=0.2, bought=0.2), 0)
    )
    costs = "".join(f"{name},{one.severity},{one.cost},{one.failure_cost}\n" for name, one in parts.items())
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "log.csv"), Path(folder, "parts.csv")
        files[0].write_bytes(log)
        files[1].write_text(f"code,severity,cost,failure_cost\n{costs}")
        command = [
            sys.executable,
            "-m",
            "dashboard",
            "advise",
            str(files[0]),
            "--parts",
            str(files[1]),
            "--json",
        ]
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)  # which gives this child's own memory
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
        took = time.perf_counter() - start
    rows = log.count(b"\n")
    yield Measurement(f"{rows:,} rows and 200 components, from bytes to plan", took, "s", at_most=20)
    yield Measurement("Its peak memory", usage.ru_maxrss / 1e3, "MB", at_most=1000)
