"""What a component's services and failures cost, going by its orders. A cost of zero is a missing one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.failure_models import Assessment
from core.lifetimes.distributions import Floats
from dashboard.analyses.maintenance.carried import Entry
from dashboard.records import Cause
from dashboard.report.formatting import counted, number, percent
from dashboard.tables import cell_text

COST_COLUMNS = ("vehicle", "group", "position", "time", "cause", "renews", "count", "cost", "downtime_hours")

_SERVICES = "The mean of {orders} that were planned or replaced a worn part."
_NO_SERVICES = "The records hold no planned replacement with a cost."
_REPAIRS = "The mean of {repairs}."
_NO_REPAIRS = "The records hold no repair with a cost."
_WITH_REPEATS = "The cost of {orders} that repeated a fault is added to the first."
_WITH_WORN = (
    "A repair alone costs {cost}, but {share} of these parts are found worn in time, and count at the cost "
    "of a service."
)


@dataclass(frozen=True)
class _Mean:
    value: float
    count: int
    error: float  # the standard error, as a share of the value


def cost_entries(jobs: pd.DataFrame, found: Assessment) -> Iterator[Entry]:
    """``jobs`` are the component's own."""
    code, cause = found.component, jobs["cause"]
    failures = jobs[cause == Cause.FAILURE]
    service = _mean(_service_costs(jobs, found))
    if service:
        source = _SERVICES.format(orders=counted(service.count, "order"))
        yield Entry(code, "cost", _cell(service.value), source, _cell(service.error))
    else:
        yield Entry(code, "cost", "", _NO_SERVICES)

    # The model counts the ends of lives: a worn part is one, and a repeat order is none.
    worn = found.worn / found.failures if found.failures else 0.0
    orders = (found.failures - found.worn + found.repeats) / found.failures if found.failures else 1.0
    if repair := _mean(for_one_part(failures, "cost")):
        sentences = [_REPAIRS.format(repairs=counted(repair.count, "repair"))]
        if found.repeats:
            sentences.append(_WITH_REPEATS.format(orders=counted(found.repeats, "order")))
        if worn and service:
            sentences.append(_WITH_WORN.format(cost=number(repair.value), share=percent(worn, 0)))
        cost = orders * repair.value + worn * (service or repair).value
        yield Entry(code, "failure_cost", _cell(cost), " ".join(sentences), _cell(repair.error))
    else:
        yield Entry(code, "failure_cost", "", _NO_REPAIRS)
    if hours := _mean(for_one_part(failures, "downtime_hours"), zero_counts=True):
        source = _REPAIRS.format(repairs=counted(hours.count, "repair"))
        yield Entry(code, "downtime", _cell(orders * hours.value), source)


def _service_costs(jobs: pd.DataFrame, found: Assessment) -> Floats:
    """For one part. Planned work on parts whose positions have no names renews the whole set."""
    planned = jobs[(jobs["cause"] == Cause.PLANNED) & jobs["renews"]]
    worn = for_one_part(jobs[jobs["cause"] == Cause.WORN], "cost")
    in_a_set = found.per_vehicle // found.positions
    if in_a_set == 1:
        return np.concatenate([for_one_part(planned, "cost"), worn])
    visits = planned.groupby(["vehicle", "position", "time"], observed=True)["cost"].sum()
    return np.concatenate([visits.to_numpy(float) / in_a_set, worn])


def for_one_part(jobs: pd.DataFrame, column: str) -> Floats:
    return jobs[column].to_numpy(float) / np.maximum(jobs["count"].to_numpy(float), 1)


def _mean(values: Floats, zero_counts: bool = False) -> _Mean | None:
    values = values[values >= 0 if zero_counts else values > 0]
    if not values.any():
        return None
    mean, count = float(values.mean()), len(values)
    # One order tells nothing of the scatter, which is often as large as the mean.
    scatter = float(values.std(ddof=1)) / mean if count > 1 else 1.0
    return _Mean(mean, count, scatter / math.sqrt(count))


def _cell(value: float) -> str:
    return cell_text(float(f"{value:.4g}") if value < 1000 else float(round(value)))
