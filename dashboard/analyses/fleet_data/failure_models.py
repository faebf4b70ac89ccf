"""From a log's records and the user's overrules to each component's model, for pages and commands alike."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from core import InputError
from core.failure_models import (
    Assessment,
    Backtest,
    Choices,
    ObservedFleet,
    Vehicle,
    Work,
    WorkLog,
    assess,
    backtest,
    observe,
)
from dashboard.analyses.fleet_data.inputs import reading_of
from dashboard.analyses.fleet_data.model_inputs import ModelSettings, answered
from dashboard.analyses.framework.description import Case
from dashboard.cache import cached
from dashboard.progress import counting
from dashboard.records import Cause, FleetRecords, read_fleet
from dashboard.records.screening import ALL_PARTS
from dashboard.report.formatting import named

EVERY_TYPE = "(all types)"
# A row that stands for more parts than this says no more about their lives.
_MOST_COPIES = 24
_PER_DAY = {"days": 1.0, "weeks": 1 / 7, "months": 12 / 365.25, "years": 1 / 365.25}


@dataclass(frozen=True, eq=False)
class LogModels:
    """A log, observed once. Each component is assessed when it is first asked for."""

    fleet: ObservedFleet
    components: tuple[str, ...]  # the most failures first
    vehicle_type: str  # "" for the whole fleet
    _assessed: dict[tuple[str, Choices], Assessment] = field(default_factory=dict)
    _checked: dict[tuple[str, Choices], Backtest | None] = field(default_factory=dict)

    def assessed(self, component: str, choices: Choices) -> Assessment:
        if (component, choices) not in self._assessed:
            self._assessed[component, choices] = assess(self.fleet, component, choices)
        return self._assessed[component, choices]

    def checked(self, found: Assessment) -> Backtest | None:
        key = found.component, found.choices
        if key not in self._checked:
            self._checked[key] = backtest(self.fleet, found)
        return self._checked[key]


def models_of(
    case: Case, parts: Mapping[str, Mapping[str, Any]] | None = None, vehicle_type: str = ""
) -> dict[str, Assessment]:
    """Every component of an event log, the most failures first.

    ``parts`` holds fields of ``Choices`` by component, which win over the page's settings unless they are
    None. So does ``vehicle_type``.
    """
    models, settings = log_models(case, vehicle_type), ModelSettings.of(case)
    found = {}
    for name in counting("Finding how each component fails", models.components):
        given = {key: value for key, value in (parts or {}).get(name, {}).items() if value is not None}
        found[name] = models.assessed(name, replace(settings.choices(name), **given))
    return found


def log_models(case: Case, vehicle_type: str = "") -> LogModels:
    settings, records = ModelSettings.of(case), read_fleet(reading_of(case))
    whole = _whole_fleet(
        records, answered(settings.silence_means_gone) is not False, answered(settings.from_new)
    )
    chosen = vehicle_type or settings.plan_type
    if chosen in ("", EVERY_TYPE):
        return whole
    if chosen not in whole.fleet.types:
        types = sorted(set(whole.fleet.types) - {""})
        remedy = f"Choose from {named(types)}." if types else "These records name no types, so clear it."
        raise InputError("No vehicle is of this type.", remedy, setting="plan_type", value=chosen)
    return _one_type(whole, chosen)


@cached
def _whole_fleet(records: FleetRecords, silence: bool, from_new: bool | None) -> LogModels:
    log = _work_log(records)
    if records.clock == "age" and records.ledger.reading.since:  # the early records are gone
        log, from_new = replace(log, clock="odometer"), False
    work = np.asarray(log.work)
    failed = pd.Series(np.isin(work, (Work.FAILURE, Work.WORN)), log.components)[work != Work.OTHER]
    failures = failed.groupby(level=0).sum()
    order = sorted(set(failures.index) - {""}, key=lambda name: (-failures[name], name))
    return LogModels(observe(log, silence=silence, from_new=from_new), tuple(order), "")


@cached
def _one_type(whole: LogModels, name: str) -> LogModels:
    return LogModels(whole.fleet.of_type(name), whole.components, name)


def _work_log(records: FleetRecords) -> WorkLog:
    jobs = records.jobs[(records.jobs["vehicle"] != "") & records.jobs["time"].notna()]
    if not len(jobs):
        raise InputError(
            "No order names its vehicle, so no part can be followed from one repair to the next.",
            "Choose the column that names the vehicle.",
            setting="vehicle",
        )
    jobs = _without_mistyped_vehicles(records, jobs)
    renews, cause = jobs["renews"].to_numpy(), jobs["cause"]
    work = np.select(
        [~renews, cause == Cause.PLANNED, cause == Cause.WORN],
        [Work.OTHER, Work.PLANNED, Work.WORN],
        Work.FAILURE,
    )
    days = jobs["day"].to_numpy().astype("datetime64[D]")
    orders = pd.DataFrame(
        {
            "vehicle": jobs["vehicle"].to_numpy(object),
            "group": jobs["group"].to_numpy(object)
            if records.groups_from
            else np.where(renews, ALL_PARTS, ""),
            "time": jobs["time"].to_numpy(),
            "work": work,
            "day": np.where(np.isnat(days), np.nan, days.astype(float)),
            "position": jobs["position"].to_numpy(object),
        }
    )
    copies = np.where(renews, jobs["count"].clip(0, _MOST_COPIES), 1).astype(int)
    ends = records.end_rows[["vehicle", "group", "time"]].astype({"vehicle": object, "group": object})
    parts = [orders.iloc[np.repeat(np.arange(len(orders)), copies)], ends.assign(work=Work.END, position="")]
    rows = pd.concat([*parts, *_sightings(records, jobs)], ignore_index=True)
    dated = records.clock == "date"
    return WorkLog(
        rows["vehicle"].to_numpy(object),
        rows["group"].to_numpy(object),
        rows["time"].to_numpy(float),
        rows["work"].to_numpy(int),
        records.clock,
        None if dated or not orders["day"].notna().any() else rows["day"].to_numpy(float),
        _PER_DAY.get(records.unit),
        rows["position"].to_numpy(object),
        records.start if dated else None,
        records.end if dated else None,
        _register(records),
    )


def _without_mistyped_vehicles(records: FleetRecords, jobs: pd.DataFrame) -> pd.DataFrame:
    """Each would count as a vehicle that hardly ever fails. A component known only from them stays."""
    real = ~jobs["vehicle"].isin(records.vehicles.index[records.mistyped])
    return jobs[real | ~jobs["group"].isin(jobs.loc[real & jobs["renews"], "group"].unique())]


def _sightings(records: FleetRecords, jobs: pd.DataFrame) -> list[pd.DataFrame]:
    """A row that a filter left out still shows that its vehicle was there."""
    vehicles = records.vehicles
    kept = jobs.groupby("vehicle", observed=True)["time"].agg(["min", "max"]).reindex(vehicles.index)
    beyond = (
        vehicles["first"][vehicles["first"] < kept["min"]],
        vehicles["last"][vehicles["last"] > kept["max"]],
    )
    return [
        pd.DataFrame(
            {
                "vehicle": times.index,
                "group": "",
                "time": times.to_numpy(),
                "work": Work.OTHER,
                "position": "",
            }
        )
        for times in beyond
        if len(times) and records.clock == "date"
    ]


def _register(records: FleetRecords) -> dict[str, Vehicle]:
    vehicles = records.vehicles[~records.mistyped]
    dates = vehicles["in_service"], vehicles["stated_end" if records.clock == "date" else "retired"]
    return {
        str(name): Vehicle(_known(born), _known(gone), str(kind))
        for name, born, gone, kind in zip(vehicles.index, *dates, vehicles["type"], strict=True)
    }


def _known(day: float) -> float | None:
    return None if np.isnan(day) else float(day)
