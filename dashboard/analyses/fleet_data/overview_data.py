"""The overview as plain data, and each row's group as a table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd

from core.overview import Trend
from dashboard.analyses.fleet_data.overview import Overview, Series
from dashboard.analyses.fleet_data.tabs.rows import rows_data
from dashboard.analyses.fleet_data.terms import Terms
from dashboard.records import FleetRecords
from dashboard.report import Field, Finding, ResultTable

_WORST = 10  # vehicles listed at least
_ALWAYS = ("repairs", "cost", "downtime_hours")


def overview_data(overview: Overview, findings: Sequence[Finding]) -> dict[str, Any]:
    fleet, scope, ranking = overview.fleet, overview.scope, overview.ranking
    orders = fleet.orders
    if overview.segment:
        orders = orders[orders[overview.segment[0]] == overview.segment[1]]
    priced, timed = (bool(scope.orders[column].any()) for column in ("cost", "downtime_hours"))
    unknown = [] if priced else ["cost", "planned_cost", "expected_cost", "total_cost"]
    unknown += [] if timed else ["downtime_hours"]
    worst = ranking.table.head(max(_WORST, len(ranking.standing_out)))
    outlooks = {key: _series_data(series) for key, series in overview.series.items()}
    return {
        "orders": len(orders),
        "repairs": int(scope.repairs["count"].sum()),
        "failures": int(scope.orders["failure"].sum()),
        "planned": int(scope.orders["planned"].sum()),
        "planned_share": overview.planned_share,
        "vehicles": len(scope.vehicles),
        "first_day": fleet.first_day and fleet.first_day.isoformat(),
        "last_day": fleet.last_day and fleet.last_day.isoformat(),
        "currency": fleet.currency,
        "total_cost": float(scope.orders["cost"].sum()) if priced else None,
        "cost": float(scope.repairs["cost"].sum()) if priced else None,
        "downtime_hours": float(scope.repairs["downtime_hours"].sum()) if timed else None,
        "rates": asdict(scope.rates) | ({"availability": None} if Terms.of(overview).of_delays else {}),
        "findings": [finding.text for finding in findings],
        "groups": _entries(overview.groups.drop("", errors="ignore"), "group", unknown),
        "ungrouped": next(iter(_entries(overview.groups.filter([""], axis=0), "group", unknown)), None),
        "causes": _entries(overview.causes.rename(columns={"repairs": "orders"}), "cause", unknown),
        "worst_vehicles": _entries(worst.rename(columns={"failures": "repairs"}), "vehicle", unknown),
        "outlook": {"months": overview.months, **dict.fromkeys(_ALWAYS), **outlooks},
        "history": {
            key: dict(
                zip(series.monthly.months.astype(str).tolist(), series.monthly.totals.tolist(), strict=True)
            )
            for key, series in overview.series.items()
        },
        **rows_data(fleet.ledger),
    }


def _entries(table: pd.DataFrame, name: str, unknown: Sequence[str]) -> list[dict[str, Any]]:
    """What the log does not say is null, and not zero."""
    cells = table.astype(object).where(table.notna(), None)
    blank = {column: None for column in unknown if column in table}
    return [{name: key, **row, **blank} for key, row in cells.to_dict("index").items()]


def _series_data(series: Series) -> dict[str, Any] | None:
    if series.outlook is None:
        return None
    return {
        **asdict(series.outlook),
        "trend": _trend_data(series.trend),
        "trend_per_vehicle": _trend_data(series.trend_per_vehicle),
        "heavy_tail": series.heavy_tail,
        "back_test": [
            {"start": str(past.start), **asdict(past.outlook), "actual": past.actual, "held": past.held}
            for past in series.past
        ],
    }


def _trend_data(trend: Trend | None) -> dict[str, Any] | None:
    return {"direction": trend.direction.value, **asdict(trend)} if trend else None


def rows_table(fleet: FleetRecords) -> ResultTable:
    columns = (fleet.lines[name].tolist() for name in ("line", "group", "action"))
    fields = [Field("row", str), Field("group"), Field("action")]
    return ResultTable("grouped-rows", "The group of each row", fields, list(zip(*columns, strict=True)))
