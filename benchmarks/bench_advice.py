"""From the bytes of a log to the plan, and how often the range of the saving holds the truth."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.harness import Measurement, seconds
from benchmarks.trial import truth
from benchmarks.trial.depots import DEPOTS
from benchmarks.trial.simulation import Depot, Part, as_csv, simulated_log
from dashboard import cache
from dashboard.analyses import fleet_data, maintenance
from dashboard.analyses.framework.inputs import FileRef, Inputs
from dashboard.analyses.framework.running import build_case
from dashboard.analyses.transfers.records_to_plan import to_maintenance
from dashboard.report import Report

_FLEETS = 25


def measure() -> Iterator[Measurement]:
    depot = _large_depot()
    log = as_csv(simulated_log(depot, 1))
    rows = log.count(b"\n")
    taken = seconds(partial(_advice, depot, log), repeats=1)
    yield Measurement(f"A log of {rows:,} rows and 50 components, from bytes to plan", taken, "s", at_most=5)
    held = [
        _range_holds(DEPOTS[name], seed)
        for name in ("clean", "two-years", "useless-service", "everyday")
        for seed in range(_FLEETS)
    ]
    yield Measurement(f"The 90% range holds the true saving, of {len(held)} fleets", 100 * np.mean(held), "%")


def _large_depot() -> Depot:
    random = np.random.default_rng(50)
    parts = {
        f"Part {number}": Part(shape, random.uniform(250, 1200), "green", 300, random.uniform(600, 4000))
        for number, shape in enumerate(random.choice([0.8, 1, 2, 3.5], 50).tolist())
    }
    return Depot(parts, vehicles=300)


def _advice(depot: Depot, log: bytes) -> Report:
    cache.clear()
    records = build_case(fleet_data.ANALYSIS, Inputs(files=[FileRef("log.csv", "log")]), lambda _: log)
    columns = ("severity", "cost", "failure_cost", "per_vehicle")
    own = [
        {"code": name, **{column: str(getattr(part, column)) for column in columns}}
        for name, part in depot.parts.items()
    ]
    plan = to_maintenance(records, Inputs({"components": own}))
    return maintenance.ANALYSIS.run(build_case(maintenance.ANALYSIS, plan))


def _range_holds(depot: Depot, seed: int) -> bool:
    result = _advice(depot, as_csv(simulated_log(depot, seed))).data()
    curves = {name: truth.curve_of(part, depot) for name, part in depot.parts.items()}
    today = {name: part.current_interval for name, part in depot.parts.items()}
    planned = {row["code"]: row["interval"] for row in result["components"]}
    saving = result["saving"]
    true = saving["vehicles"] * (truth.yearly_cost(curves, today) - truth.yearly_cost(curves, planned))
    return saving["low"] is not None and saving["low"] <= true <= saving["high"]
