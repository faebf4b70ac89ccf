"""From a log's records and the user's overrules to each component's model, for pages and commands alike."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import compress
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
from core.lifetimes.life_data import Flags
from dashboard.analyses.fleet_data.inputs import reading_of
from dashboard.analyses.fleet_data.model_inputs import ModelSettings, answered
from dashboard.analyses.framework.description import Case
from dashboard.cache import cached
from dashboard.progress import counting
from dashboard.records import Cause, FleetRecords, read_fleet
from dashboard.records.by_key import highest, lowest
from dashboard.records.labels import mapped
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
    codes, names = pd.factorize(np.asarray(log.components, object)[work != Work.OTHER])
    failed = np.isin(work[work != Work.OTHER], (Work.FAILURE, Work.WORN))
    failures = dict(zip(names, np.bincount(codes, failed).tolist(), strict=True))
    order = sorted(set(failures) - {""}, key=lambda name: (-failures[name], name))
    return LogModels(observe(log, silence=silence, from_new=from_new), tuple(order), "")


@cached
def _one_type(whole: LogModels, name: str) -> LogModels:
    return LogModels(whole.fleet.of_type(name), whole.components, name)


def _work_log(records: FleetRecords) -> WorkLog:
    jobs = records.jobs
    followed = (jobs["vehicle"].array != "") & ~np.isnan(jobs["time"].to_numpy())
    if not followed.any():
        raise InputError(
            "No order names its vehicle, so no part can be followed from one repair to the next.",
            "Choose the column that names the vehicle.",
            setting="vehicle",
        )
    followed = _without_mistyped_vehicles(records, followed)
    renews, cause = jobs["renews"].to_numpy(), jobs["cause"].array
    work = np.select(
        [~renews, cause == Cause.PLANNED, cause == Cause.WORN],
        [Work.OTHER, Work.PLANNED, Work.WORN],
        Work.FAILURE,
    )
    days = jobs["day"].to_numpy().astype("datetime64[D]")
    groups = jobs["group"].to_numpy(object) if records.groups_from else np.where(renews, ALL_PARTS, "")
    copies = np.where(renews, jobs["count"].to_numpy().clip(0, _MOST_COPIES), 1) * followed
    rows, ends = np.repeat(np.arange(len(jobs)), copies), records.end_rows
    sighted, sighted_at = _sightings(records, followed)
    marks, dated = len(ends) + len(sighted), records.clock == "date"
    return WorkLog(
        np.concatenate([jobs["vehicle"].to_numpy(object)[rows], ends["vehicle"].to_numpy(object), sighted]),
        np.concatenate([groups[rows], ends["group"].to_numpy(object), np.full(len(sighted), "", object)]),
        np.concatenate([jobs["time"].to_numpy()[rows], ends["time"].to_numpy(), sighted_at]),
        np.append(work[rows], np.repeat([Work.END, Work.OTHER], [len(ends), len(sighted)])),
        records.clock,
        None
        if dated or np.isnat(days[followed]).all()
        else np.append(np.where(np.isnat(days), np.nan, days.astype(float))[rows], np.full(marks, np.nan)),
        _PER_DAY.get(records.unit),
        np.append(jobs["position"].to_numpy(object)[rows], np.full(marks, "", object)),
        records.start if dated else None,
        records.end if dated else None,
        _register(records),
    )


def _without_mistyped_vehicles(records: FleetRecords, followed: Flags) -> Flags:
    """Each would count as a vehicle that hardly ever fails. A component known only from them stays."""
    jobs, mistyped = records.jobs, set(records.vehicles.index[records.mistyped])
    real, groups = ~mapped(jobs["vehicle"].array, mistyped.__contains__, bool), jobs["group"].array.codes
    return followed & (real | ~np.isin(groups, groups[followed & real & jobs["renews"].to_numpy()]))


def _sightings(records: FleetRecords, followed: Flags) -> tuple[np.ndarray, np.ndarray]:
    """Vehicles and times. A row that a filter left out still shows that its vehicle was there."""
    vehicles, named_in = records.vehicles, records.jobs["vehicle"].array
    owners = vehicles.index.get_indexer(named_in.categories)[named_in.codes[followed]]
    times, names = records.jobs["time"].to_numpy()[followed], vehicles.index.to_numpy(object)
    first, last = vehicles["first"].to_numpy(), vehicles["last"].to_numpy()
    beyond = np.append(first < lowest(owners, times, len(names)), last > highest(owners, times, len(names)))
    beyond &= records.clock == "date"
    return np.tile(names, 2)[beyond], np.append(first, last)[beyond]


def _register(records: FleetRecords) -> dict[str, Vehicle]:
    columns = "in_service", "stated_end" if records.clock == "date" else "retired", "type"
    rows = zip(
        records.vehicles.index, *(records.vehicles[column].tolist() for column in columns), strict=True
    )
    return {
        str(name): Vehicle(_known(born), _known(gone), str(kind))
        for name, born, gone, kind in compress(rows, ~records.mistyped)
    }


def _known(day: float) -> float | None:
    return None if np.isnan(day) else float(day)
