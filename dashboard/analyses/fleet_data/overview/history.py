"""Repairs, cost and downtime month by month, each with its trend and outlook."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.overview import (
    Direction,
    Monthly,
    Outlook,
    PastOutlook,
    Trend,
    back_test,
    monthly_totals,
    outlook,
    top_share,
    trend,
    vehicles_in_service,
)
from dashboard.analyses.fleet_data.overview.scope import Scope

TREND_MONTHS = 36
LONG_TREND_MONTHS = 120
FEW_EVENTS = 12  # a year; with fewer, the range held in under 80% of a real fleet's years
_HEAVY_SHARE, _HEAVY_EVENTS = 0.2, 20
_THIN_SHARE, _THIN_USUAL = 1 / 3, 30


@dataclass(frozen=True, eq=False)
class Series:
    key: str  # repairs, cost, total_cost or downtime_hours
    monthly: Monthly
    outlook: Outlook | None
    past: list[PastOutlook]
    trend: Trend | None  # of the fleet's total
    trend_per_vehicle: Trend | None
    trend_months: int  # that the trends cover
    top_share: float  # carried by the largest 1% of orders
    events: int  # orders with an amount

    @property
    def rising(self) -> bool:
        return self.trend is not None and self.trend.direction is Direction.RISING

    @property
    def heavy_tail(self) -> bool:
        return self.key != "repairs" and self.events >= _HEAVY_EVENTS and self.top_share >= _HEAVY_SHARE

    @property
    def recent_events(self) -> int:
        return int(self.monthly[-12:].events.sum())

    @property
    def thin_months(self) -> np.ndarray:
        """Those of the last twelve with so few orders that the export may lack some."""
        recent = self.monthly[-12:]
        usual = np.median(recent.events)
        return recent.months[(recent.events < _THIN_SHARE * usual) & (usual >= _THIN_USUAL)]

    @property
    def often_missed(self) -> bool:
        missed = sum(not past.held for past in self.past)
        return missed >= 2 and missed > 0.25 * len(self.past)


def series_of(scope: Scope, months: int) -> dict[str, Series]:
    """Only those that the log has figures for. ``total_cost`` is there where planned work adds to it."""
    if not scope.dated:
        return {}
    repairs, orders = scope.repairs, scope.orders
    sources = {"repairs": (repairs, "count"), "cost": (repairs, "cost")}
    if orders["cost"][~orders["repair"]].any():
        sources["total_cost"] = (orders, "cost")
    sources["downtime_hours"] = (repairs, "downtime_hours")
    # All orders decide which months are complete, so that every series has the same ones.
    first, last = map(day_of, scope.span)
    complete = monthly_totals(scope.fleet.orders["day"].dropna().to_numpy(), first=first, last=last).months
    return {
        key: _series(scope, key, frame["day"], frame[column], complete, months)
        for key, (frame, column) in sources.items()
        if frame[column].any()
    }


def day_of(time: float) -> np.datetime64:
    return np.datetime64(int(time), "D")


def _series(
    scope: Scope, key: str, days: pd.Series, amounts: pd.Series, complete: np.ndarray, months: int
) -> Series:
    dated, (first, last) = days.notna().to_numpy(), map(day_of, scope.span)
    values = amounts.to_numpy(float)[dated]
    if len(complete):
        first, last = complete[0].astype("datetime64[D]"), (complete[-1] + 1).astype("datetime64[D]") - 1
    monthly = monthly_totals(days.to_numpy()[dated], values, first=first, last=last)[: len(complete)]
    # Three years show what is happening now. Where they are too noisy to show anything, ten may.
    recent = monthly[-TREND_MONTHS:]
    total, per_vehicle = _trends(scope, recent)
    if len(monthly) >= TREND_MONTHS + 12 and total and per_vehicle and _vague(total) and _vague(per_vehicle):
        recent = monthly[-LONG_TREND_MONTHS:]
        total, per_vehicle = _trends(scope, recent)
    return Series(
        key,
        monthly,
        outlook(monthly, months),
        back_test(monthly, months),
        total,
        per_vehicle,
        len(recent),
        top_share(values),
        int(np.count_nonzero(values > 0)),
    )


def _trends(scope: Scope, monthly: Monthly) -> tuple[Trend | None, Trend | None]:
    watched = scope.vehicles["exposure"].to_numpy() > 0
    starts, ends = (
        scope.vehicles[edge].to_numpy()[watched].astype("datetime64[D]") for edge in ("start", "end")
    )
    return trend(monthly), trend(monthly, vehicles_in_service(monthly.months, starts, ends))


def _vague(found: Trend) -> bool:
    return found.direction is Direction.STEADY and found.high - found.low > 0.5
