"""The vehicles that are still in the fleet, and when each of their parts was last as new."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import pandas as pd

from core.failure_models import Decision, FailureModel
from dashboard.analyses.maintenance.calendar.inputs import RENEWALS, VEHICLES
from dashboard.analyses.maintenance.carried import OF_VEHICLE, Carried, Entry
from dashboard.analyses.maintenance.tables import COMPONENTS
from dashboard.records import Cause, FleetRecords
from dashboard.tables import cell_text
from dashboard.tables.spec import Cells

Tables = Mapping[str, Sequence[Cells]]

# Past this many dates, those of parts whose age changes no task are left out: they would slow every edit.
_AMPLE_RENEWALS = 5_000
_SHORTEST_STRETCH = 30  # days between two readings, for a daily use to rest on


def in_service(fleet: FleetRecords, plan_type: str) -> pd.DataFrame:
    vehicles = fleet.in_service
    return vehicles[vehicles["type"] == plan_type] if plan_type else vehicles


def daily_use(fleet: FleetRecords) -> pd.Series:
    """Of each vehicle, in the log's unit, where its orders have dates as well as readings."""
    orders = fleet.orders.dropna(subset=["day", "time"]).groupby("vehicle", observed=True)
    days = (orders["day"].max() - orders["day"].min()).dt.days
    use = (orders["time"].max() - orders["time"].min()) / days
    return use[(days >= _SHORTEST_STRETCH) & (use > 0) & (use.index != "")]


def vehicle_tables(
    fleet: FleetRecords, plan_type: str, tables: Tables, before: Carried, now: Carried
) -> tuple[dict[str, list[Cells]], list[Entry]]:
    """The calendar's tables, with the user's entries in ``tables`` kept, and what the records said."""
    vehicles = in_service(fleet, plan_type)
    if fleet.last_day is None or len(vehicles) > VEHICLES.max_rows:
        return {}, []
    said = _vehicle_cells(fleet, vehicles)
    old = {row.get("vehicle", ""): row for row in tables.get(VEHICLES.name, ())}
    rows: list[Cells] = []
    for name, cells in said.items():
        if name in old or not before.get(name, OF_VEHICLE + "records_from"):
            own = old.get(name, {})
            kept = {
                key: text
                for key, text in own.items()
                if text and before.differs(name, OF_VEHICLE + key, text)
            }
            rows.append({"vehicle": name, **cells, **kept})
    rows += [
        row
        for name, row in old.items()
        if name and name not in fleet.vehicles.index and not before.get(name, OF_VEHICLE + "records_from")
    ]
    entries = [
        Entry(name, OF_VEHICLE + key, text) for name, cells in said.items() for key, text in cells.items()
    ]
    renewals = _renewals(fleet, {row["vehicle"] for row in rows}, tables, now)
    return {VEHICLES.name: rows, RENEWALS.name: renewals}, entries


def _vehicle_cells(fleet: FleetRecords, vehicles: pd.DataFrame) -> dict[str, dict[str, str]]:
    first = pd.Timestamp(fleet.first_day)
    if fleet.clock == "date":
        since = pd.to_datetime(vehicles["start"], unit="D")
    else:
        since = pd.to_datetime(vehicles["in_service"], unit="D").clip(lower=first)
    cells = {str(name): {"records_from": day} for name, day in _dates(since.fillna(first)).items()}
    if fleet.clock != "date":
        use = daily_use(fleet)
        for name, own in cells.items() if len(use) else ():
            own["daily_use"] = cell_text(float(f"{use.get(name, use.mean()):.4g}"))
    return cells


def _renewals(fleet: FleetRecords, vehicles: set[str], tables: Tables, now: Carried) -> list[Cells]:
    """Of two dates for one part the later holds, so a renewal that the user entered outlasts the export."""
    parts = {row["code"]: row for row in tables[COMPONENTS.name]}
    models = {
        each.code: FailureModel.from_text(each.value) for each in now.every("failure_model") if each.value
    }
    jobs = fleet.jobs[fleet.jobs["vehicle"].isin(vehicles) & fleet.jobs["group"].isin(parts)].dropna(
        subset="day"
    )
    # One new part in a set, or a repair that leaves the part aged, does not make the component new.
    sets = [code for code, row in parts.items() if row.get("per_vehicle", "") not in ("", "1")]
    aged = [code for code, model in models.items() if model.overhaul]
    partial = (jobs["group"].isin(sets) & (jobs["cause"] != Cause.PLANNED)) | (
        jobs["group"].isin(aged) & (jobs["cause"] == Cause.FAILURE)
    )
    dates: dict[tuple[str, str], dict[str, str]] = {}
    for column, done in (
        ("renewed", jobs["renews"] & ~partial),
        ("inspected", jobs["cause"] == Cause.INSPECTION),
    ):
        for pair, day in _dates(jobs[done].groupby(["vehicle", "group"], observed=True)["day"].max()).items():
            dates.setdefault(pair, {})[column] = day
    year_ago = pd.Timestamp(fleet.last_day) - pd.Timedelta(days=365)
    recent = jobs[(jobs["cause"] == Cause.FAILURE) & (jobs["day"] > year_ago)]
    for pair, count in recent.groupby(["vehicle", "group"], observed=True).size().items():
        dates.setdefault(pair, {})["recent_failures"] = str(count)
    if len(dates) > _AMPLE_RENEWALS:
        ageing = {code for code, model in models.items() if model.decision is Decision.PLAN}
        ageing |= {code for code, row in parts.items() if row.get("limit") or row.get("warning_time")}
        dates = {pair: cells for pair, cells in dates.items() if pair[1] in ageing}
    for row in tables.get(RENEWALS.name, ()):
        if row.get("vehicle") in vehicles:
            cells = dates.setdefault((row["vehicle"], row.get("component", "")), {})
            for column in ("renewed", "inspected"):
                cells[column] = max(cells.get(column, ""), row.get(column, ""))
    rows = [{"vehicle": vehicle, "component": code, **cells} for (vehicle, code), cells in dates.items()]
    return list(rows[: RENEWALS.max_rows])


def _dates(days: pd.Series) -> pd.Series:
    return days.dt.strftime("%Y-%m-%d")
