"""From the bytes of a log to the plan, and how often its range and its limits hold."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.harness import Measurement, seconds
from benchmarks.trial import truth
from benchmarks.trial.depots import DEPOTS
from benchmarks.trial.simulation import Depot, Part, as_csv, simulated_log
from core.failure_models import assess, observe
from core.maintenance import Component, PlanOptions, Task, plan_maintenance
from dashboard import cache
from dashboard.analyses import fleet_data, maintenance
from dashboard.analyses.framework.inputs import FileRef, Inputs
from dashboard.analyses.framework.running import build_case
from dashboard.analyses.transfers.records_to_plan import to_maintenance
from dashboard.report import Report

_FLEETS, _LOGS = 15, 100
_BRAKE = Part(3, 400, "orange", 300, 3000)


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
    for vehicles in (3, 6, 15):
        safe = [each for seed in range(_LOGS) if (each := _limit_is_safe(vehicles, seed)) is not None]
        name = f"A limit at 90% confidence is safe, on two years of {vehicles} vehicles"
        yield Measurement(name, 100 * float(np.mean(safe)), "%", at_least=88)


def _limit_is_safe(vehicles: int, seed: int) -> bool | None:
    """A vehicle has about two failures. None where the plan keeps today's practice, and so sets no limit."""
    depot = Depot({"Brake": _BRAKE, "Lamp": Part(1, 100, "green", 1, 1)}, vehicles, years=2)
    fleet = observe(simulated_log(depot, seed))
    if "Brake" not in fleet.rows or not (model := assess(fleet, "Brake").model).has_lifetime:
        return None
    part = Component("Brake", model.lifetime, _BRAKE.severity, 1, failure_cost=1, model=model)
    (advice,) = plan_maintenance([part], PlanOptions("policy", horizon=3650, confidence=0.9)).advice
    true = _BRAKE.mean / math.gamma(1 + 1 / _BRAKE.shape) * (-math.log(1 - 0.35)) ** (1 / _BRAKE.shape)
    return None if advice.task is Task.KEEP_TODAY else advice.limit <= true


def _large_depot() -> Depot:
    random = np.random.default_rng(50)
    parts = {
        f"Part {number}": Part(shape, random.uniform(250, 1200), "green", 300, random.uniform(600, 4000))
        for number, shape in enumerate(random.choice([0.8, 1, 2, 3.5], 50).tolist())
    }
    return Depot(parts, vehicles=265)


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
    saving, true = result["saving"], 0.0
    for row in result["components"]:
        part = depot.parts[row["code"]]
        true += _true_cost(part, depot, part.current_interval) - _true_cost(part, depot, row["interval"])
    return saving["low"] is not None and saving["low"] <= saving["vehicles"] * true <= saving["high"]


def _true_cost(part: Part, depot: Depot, interval: float | None) -> float:
    """Of a vehicle in a year. The saving is a long-run figure, so running to failure is one too."""
    if interval is None:
        return 365 * part.per_vehicle * part.failure_cost / part.mean
    return truth.yearly_cost({"": truth.curve_of(part, depot)}, {"": interval})
