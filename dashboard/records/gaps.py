"""The plain reading of a log: each gap between two records of a part is one lifetime."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core import InputError
from core.lifetimes import Clock, Event, EventLog, Fate, History, lifetimes_from_log
from core.lifetimes.life_data import Positions
from dashboard.records import screening
from dashboard.records.causes import Cause
from dashboard.records.fleet import FleetRecords
from dashboard.records.labels import relabelled
from dashboard.records.rows import Records
from dashboard.records.timing import AFTER_END, warn_of_late_rows


@dataclass(frozen=True, eq=False)
class Total:
    """The sum of a column over each component's failures, in the file's own unit."""

    role: str
    unit: str
    by_component: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Gaps:
    ledger: Records  # the fleet's, and beyond it the rows that give no lifetime
    history: History
    recorded: Mapping[str, int]  # failures of each component, with those whose age is not known
    totals: tuple[Total, ...]


def read_gaps(fleet: FleetRecords) -> Gaps:
    records, jobs = fleet.ledger.fork(), fleet.jobs
    screening.skip_unknown_vehicles(records, _rows(records, jobs["row"][jobs["vehicle"] == ""]))
    if fleet.groups_from:
        records.skip(_rows(records, jobs["row"][jobs["group"] == ""]), "No component")
    records.skip(_rows(records, jobs["row"][~jobs["renews"]]), "A planned visit renews nothing")
    records.remaining()
    jobs = jobs[records.kept[jobs["row"]]]
    if not len(jobs):
        raise InputError(
            "The log holds only ends of observation.", "Check the kinds of event.", setting="event"
        )
    screening.count_fleet(records, pd.concat([jobs["vehicle"], fleet.end_rows["vehicle"]]).array)
    if not fleet.groups_from:
        jobs = jobs.assign(
            group=relabelled(jobs["group"].array, [screening.ALL_PARTS] * len(jobs["group"].cat.categories))
        )
    jobs = jobs.assign(event=np.where(jobs["cause"] == Cause.PLANNED, Event.PREVENTIVE, Event.FAILURE))
    log = _with_ends(fleet, jobs)
    rows: Positions = log["row"].to_numpy()

    # Once early rows are left out, an age no longer counts from the part's last renewal.
    clock = Clock.ODOMETER if fleet.clock == "age" and records.reading.since else Clock(fleet.clock)
    end, counts = fleet.end if clock is Clock.DATE else None, log["count"] if records.has("count") else None
    with records.placing(rows, time=fleet.clock):
        history = lifetimes_from_log(
            EventLog(log["vehicle"].array, log["group"].array, log["time"], log["event"], clock, end, counts)
        )
    warn_of_late_rows(records, records.skip(_rows(records, rows[history.fates == Fate.AFTER_END]), AFTER_END))
    same = f"Same vehicle, component and {'day' if clock is Clock.DATE else fleet.clock} as another row"
    records.merge(_rows(records, rows[history.fates == Fate.MERGED]), same)

    def by_component(values: np.ndarray) -> np.ndarray:
        return np.bincount(history.component, values, len(history.components))

    failures = by_component(history.failure_counts * (history.fates == Fate.USED)).astype(int).tolist()
    totals = []
    for role, column in (("downtime", "downtime_hours"), ("cost", "cost")):
        unit, factor = fleet.scales[role]
        sums = by_component(log[column].fillna(0).to_numpy() / factor * history.failures).tolist()
        totals += [Total(role, unit, dict(zip(history.components, sums, strict=True)))] * fleet.has(role)
    return Gaps(records, history, dict(zip(history.components, failures, strict=True)), tuple(totals))


def _with_ends(fleet: FleetRecords, jobs: pd.DataFrame) -> pd.DataFrame:
    """In the order of the files, and then the ends that the register states."""
    log = jobs[["vehicle", "group", "time", "event", "count", "cost", "downtime_hours", "row"]]
    vehicles = fleet.vehicles[fleet.vehicles["registered"] & (fleet.clock == "date")]
    ends = {
        "vehicle": vehicles.index,
        "group": "",
        "time": vehicles["stated_end"].fillna(fleet.end).to_numpy(),
    }
    for further in (fleet.end_rows, pd.DataFrame({**ends, "row": -1})):
        if len(further):
            log = pd.concat([log, further.assign(event=Event.END, count=1)])
    return log.iloc[np.lexsort((log["row"], log["row"] < 0))]


def _rows(records: Records, positions: pd.Series | Positions) -> np.ndarray:
    rows = np.zeros(len(records), bool)
    rows[np.asarray(positions)] = True
    return rows
