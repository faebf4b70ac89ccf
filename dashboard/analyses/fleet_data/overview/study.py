"""The overview of one reading. Each part is worked out when it is first asked for."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from core import InputError
from dashboard.analyses.fleet_data.overview.history import Series, series_of
from dashboard.analyses.fleet_data.overview.scope import SEGMENT_KINDS, Scope
from dashboard.analyses.fleet_data.overview.vehicles import Ranking, rank_vehicles
from dashboard.cache import cached
from dashboard.records import FleetRecords, Reading, read_fleet
from dashboard.records.labels import by_frequency

_MOST_SEGMENTS = 60  # of one kind
_MOSTLY_STATED = 0.3  # of the repairs need an amount, before it is what ranks them


@dataclass(frozen=True, eq=False)
class Overview:
    whole: Scope
    scope: Scope
    segment: tuple[str, str] | None  # the kind and name of the part of the fleet that ``scope`` is
    months: int  # of the outlook

    @property
    def fleet(self) -> FleetRecords:
        return self.whole.fleet

    @cached_property
    def measures(self) -> list[str]:
        """What the repairs can be added up by, the most telling first."""
        repairs = self.scope.repairs
        stated = {key: float((repairs[key] > 0).mean()) for key in ("cost", "downtime_hours")}
        mostly = [key for key, share in stated.items() if share >= _MOSTLY_STATED]
        return [*mostly, "repairs", *(key for key, share in stated.items() if 0 < share < _MOSTLY_STATED)]

    @cached_property
    def groups(self) -> pd.DataFrame:
        """Failures of parts by group, with the planned work beside them. "" holds those in no group."""
        jobs = self.scope.jobs
        planned, failures, cost, hours = (
            jobs[column].to_numpy() for column in ("planned", "failure", "cost", "downtime_hours")
        )
        amounts = {
            "orders": np.ones(len(jobs), int),
            "repairs": failures,
            "cost": cost * (failures > 0),
            "downtime_hours": hours * (failures > 0),
            "planned": planned,
            "planned_cost": cost * planned,
        }
        groups = self._ranked(amounts, jobs["group"])
        return groups[(groups["repairs"].to_numpy() > 0) | (groups["planned"].to_numpy() > 0)]

    def total(self, measure: str) -> float:
        """Of all repairs, with those that are set apart."""
        return float(self.scope.repairs["count" if measure == "repairs" else measure].sum())

    def set_apart(self, measure: str) -> float:
        """Of the repairs that are no failure of a part, and so in no row of ``groups``."""
        repairs = self.scope.repairs
        return float(repairs["count" if measure == "repairs" else measure][repairs["failure"] == 0].sum())

    @cached_property
    def named_groups(self) -> pd.DataFrame:
        return self.groups[(self.groups.index != "") & (self.groups["repairs"] > 0)]

    @cached_property
    def causes(self) -> pd.DataFrame:
        return self.added_up(self.scope.orders, "cause")

    @cached_property
    def reasons(self) -> pd.DataFrame:
        """Repairs by the file's own word for why they were needed."""
        return self.added_up(self.scope.repairs, "reason")

    @cached_property
    def series(self) -> dict[str, Series]:
        return series_of(self.scope, self.months)

    @property
    def budget(self) -> Series | None:
        """The series that a budget is made from."""
        keys = ("total_cost", "cost") if self.measures[0] == "cost" else (self.measures[0],)
        return next((self.series[key] for key in keys if key in self.series), None)

    @cached_property
    def ranking(self) -> Ranking:
        return rank_vehicles(self.scope)

    @property
    def planned_share(self) -> float | None:
        """Of the orders; None where the log marks none as planned, and so may not hold planned work."""
        planned = self.scope.orders["planned"]
        return float(planned.mean()) if planned.any() else None

    @cached_property
    def segments(self) -> list[tuple[str, str]]:
        found = []
        for kind in SEGMENT_KINDS:
            names = [name for name in by_frequency(self.whole.orders[kind].array) if name]
            if len(names) > 1:
                found += [(kind, name) for name in names[:_MOST_SEGMENTS]]
        return found

    def added_up(self, orders: pd.DataFrame, by: str) -> pd.DataFrame:
        columns = {"repairs": "count", "cost": "cost", "downtime_hours": "downtime_hours"}
        return self._ranked({name: orders[column].to_numpy() for name, column in columns.items()}, orders[by])

    def _ranked(self, amounts: dict[str, np.ndarray], by: pd.Series) -> pd.DataFrame:
        """The sums for each label in use, the largest first. Rounding keeps equal sums equal."""
        codes = by.cat.codes.to_numpy()
        used = np.flatnonzero(np.bincount(codes))
        names = np.array([str(name) for name in by.cat.categories[used]], object)
        sums = {
            name: np.bincount(codes, values)[used].round(6).astype(np.result_type(values, int))
            for name, values in amounts.items()
        }
        rank = np.argsort(names)
        rank = rank[np.lexsort([-sums[measure][rank] for measure in reversed(self.measures)])]
        return pd.DataFrame(
            {name: own[rank] for name, own in sums.items()}, pd.Index(names[rank], dtype=object)
        )


def overview_of(reading: Reading, segment: str = "", months: int = 12) -> Overview:
    """``segment`` is written as ``depot=North``."""
    return _overview(reading, segment, months)  # by position, so that every call finds the same entry


@cached
def _overview(reading: Reading, segment: str, months: int) -> Overview:
    whole = _whole(reading)
    if not segment:
        return Overview(whole, whole, None, months)
    kind, _, name = (part.strip() for part in segment.partition("="))
    if kind not in SEGMENT_KINDS or not len((scope := whole.only(kind, name)).orders):
        raise InputError(
            "No order belongs to this part of the fleet.",
            "Clear it, or name a depot, type or department of this log, as in depot=North.",
            setting="segment",
            value=segment,
        )
    return Overview(whole, scope, (kind, name), months)


@cached
def _whole(reading: Reading) -> Scope:
    fleet = read_fleet(reading)
    if fleet.clock != "date" and fleet.has("date"):
        # Budgets run by the calendar, whatever lives are measured by.
        with suppress(InputError):
            fleet = read_fleet(replace(reading, clock="date"))
    return Scope.whole(fleet)
