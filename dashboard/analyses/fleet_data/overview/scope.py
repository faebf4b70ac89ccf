"""The orders and vehicles of the whole fleet, or of one depot, type or department, with their rates."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from core.overview import busy_span
from dashboard.records import Cause, FleetRecords

SEGMENT_KINDS = ("depot", "type", "department")
YEAR = 365.25
_MOSTLY = 0.8  # of the vehicles need readings, before rates are given by distance
_STRAY_ORDERS = 2
_FEWEST_DAYS = 28  # before a rate is given for a year


@dataclass(frozen=True)
class Rates:
    """Over the vehicles that are known. None where the log cannot give one."""

    failures_a_year: float | None = None  # per vehicle
    cost_a_year: float | None = None  # per vehicle, of all work
    failures_per_1000: float | None = None  # units of distance
    cost_per_1000: float | None = None
    availability: float | None = None


@dataclass(frozen=True, eq=False)
class Scope:
    """Frames as in FleetRecords, without cancelled orders.

    ``orders`` and ``jobs`` gain ``repair`` and ``failure``, and have 0 for a missing amount. ``vehicles``
    gain ``exposure``, on the log's clock and within ``span``, and ``stray``, for those that get none.
    """

    fleet: FleetRecords
    orders: pd.DataFrame
    jobs: pd.DataFrame
    vehicles: pd.DataFrame
    span: tuple[float, float]  # in which the log was really kept, on its clock

    @classmethod
    def whole(cls, fleet: FleetRecords) -> Scope:
        orders = _marked(fleet.orders)
        jobs = orders if fleet.jobs is fleet.orders else _marked(fleet.jobs)
        span, vehicles = _span(fleet), fleet.vehicles
        start, end = vehicles["start"].to_numpy(), vehicles["end"].to_numpy()
        exposure = np.fmax(np.minimum(end, span[1]) - np.maximum(start, span[0]) + (fleet.clock == "date"), 0)
        stray = _strays(vehicles)
        return cls(fleet, orders, jobs, vehicles.assign(exposure=exposure * ~stray, stray=stray), span)

    def only(self, kind: str, name: str) -> Scope:
        orders, vehicles = (frame[frame[kind] == name] for frame in (self.orders, self.vehicles))
        jobs = orders if self.jobs is self.orders else self.jobs[self.jobs[kind] == name]
        return Scope(self.fleet, orders, jobs, vehicles, self.span)

    @property
    def dated(self) -> bool:
        return self.fleet.clock == "date"

    @property
    def years(self) -> float | None:
        return (self.span[1] - self.span[0] + 1) / YEAR if self.dated else None

    @cached_property
    def repairs(self) -> pd.DataFrame:
        return self.orders[self.orders["repair"]]

    @cached_property
    def vehicle(self) -> np.ndarray:
        """Each order's position among ``vehicles``, or -1."""
        names = self.orders["vehicle"].cat
        return np.append(self.vehicles.index.get_indexer(names.categories), -1)[names.codes]

    def by_vehicle(self, values: ArrayLike, since: float = -np.inf, until: float = np.inf) -> np.ndarray:
        time = self.orders["time"].to_numpy()
        own = (self.vehicle >= 0) & ~((time < since) | (time > until))
        return np.bincount(self.vehicle[own], np.asarray(values, float)[own], len(self.vehicles))

    @cached_property
    def pace(self) -> np.ndarray | None:
        """Each vehicle's distance a day. One with no readings is taken to run as far as the usual one."""
        distance, start, end, exposure = (
            self.vehicles[column].to_numpy() for column in ("distance", "start", "end", "exposure")
        )
        with np.errstate(divide="ignore", invalid="ignore"):
            pace = distance / (end - start + 1)
        known = pace > 0
        if not self.dated or not known.any() or known[exposure > 0].sum() < _MOSTLY * self.size:
            return None
        return np.where(known, pace, np.median(pace[known]))

    @property
    def size(self) -> int:
        return int((self.vehicles["exposure"].to_numpy() > 0).sum())

    @cached_property
    def rates(self) -> Rates:
        exposure = self.vehicles["exposure"].to_numpy(float)
        if not (total := float(exposure.sum())) or self.span[1] - self.span[0] + 1 < _FEWEST_DAYS:
            return Rates()
        failures, cost, hours = (
            float(self.by_vehicle(values, *self.span)[exposure > 0].sum())
            for values in (self.orders["failure"], self.orders["cost"], self.orders["downtime_hours"])
        )
        if not self.dated:
            return Rates(None, None, 1000 * failures / total, 1000 * cost / total or None)
        thousands = None if self.pace is None else float(self.pace @ exposure) / 1000
        return Rates(
            failures * YEAR / total,
            cost * YEAR / total or None,
            thousands and failures / thousands,
            thousands and (cost / thousands or None),
            1 - hours / (24 * total) if 0 < hours < 24 * total else None,
        )


def _marked(orders: pd.DataFrame) -> pd.DataFrame:
    """``repair`` is a flag; ``failure`` counts the failures of parts that the row stands for."""
    cause = orders["cause"].array
    columns = {str(name): column.array for name, column in orders.items()} | {
        "repair": ~orders["planned"].to_numpy(),
        "failure": orders["count"].to_numpy() * ((cause == Cause.FAILURE) | (cause == Cause.WORN)),
        **{column: np.nan_to_num(orders[column].to_numpy()) for column in ("cost", "downtime_hours")},
    }
    marked, cancelled = pd.DataFrame(columns, orders.index, copy=False), cause == Cause.CANCELLED
    return marked[~cancelled] if cancelled.any() else marked


def _span(fleet: FleetRecords) -> tuple[float, float]:
    days = fleet.orders["day"].dropna().to_numpy("datetime64[D]")
    if fleet.clock != "date":
        return -np.inf, np.inf
    if not len(days):
        return fleet.start, fleet.end
    first, last = busy_span(days)
    return (
        fleet.start if first == days.min() else float(first.astype(float)),
        fleet.end if last == days.max() else float(last.astype(float)),
    )


def _strays(vehicles: pd.DataFrame) -> np.ndarray:
    """A mistyped number looks like a vehicle that hardly ever fails, and would flatter every rate."""
    orders = vehicles["orders"].to_numpy()
    usual = np.quantile(orders, 0.9) if len(orders) else 0
    rare = (orders <= _STRAY_ORDERS) & (10 * orders < usual)
    return rare & ~vehicles["registered"].to_numpy() & np.isnan(vehicles["stated_end"].to_numpy())
