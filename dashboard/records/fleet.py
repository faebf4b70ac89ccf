"""What a log of orders says: the one object that the analyses read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import pandas as pd

from dashboard.records.rows import Records

_EPOCH = date(1970, 1, 1)


@dataclass(frozen=True, eq=False)
class FleetRecords:
    """It is cached and shared, so its frames must not be changed.

    Times are floats on the log's ``clock``: days since 1970, a checked meter reading, or an age. A label that
    is not known is "", and a number that is not known is NaN.

    ``orders`` has a row for each order, set-apart ones included, in order of time. ``jobs`` has the same
    columns, and a row for each group and position within an order. Count orders, but judge jobs.

    | Column | Holds |
    |---|---|
    | vehicle, group, action, position, text, reason, depot, type, department | Categories |
    | cause | A ``Cause`` |
    | planned | By the kind of order alone, so an accident repair is not planned |
    | renews | A life ended or began here: a failure, a worn part, or planned work on a named part |
    | day, time | The date (NaT in an undated log), and the time on the clock |
    | cost, downtime_hours, odometer | In ``currency``, hours and ``distance_unit`` |
    | count | The parts that the row stands for |
    | order, row | A number for its order, and its position in the files |

    ``vehicles`` is indexed by name, and includes those that only the register knows.

    | Column | Holds |
    |---|---|
    | start, end | When it was observed, both included: by the register, end rows, or else its silence |
    | stated_start, stated_end | The same, only where the register, an end row or the user says so |
    | registered, in_service, retired | Whether the register has it, and its day numbers there |
    | first, last, orders | The times of its first and last record, and its number of orders |
    | probably_left, probably_joined | Its silence closed or opened the window |
    | type, depot, department | By the register, else by its latest order |
    | distance | Run in its window, at the pace of its readings |
    """

    orders: pd.DataFrame
    jobs: pd.DataFrame
    vehicles: pd.DataFrame
    end_rows: (
        pd.DataFrame
    )  # vehicle, group, time and row of each end of observation; group "" ends the vehicle
    lines: pd.DataFrame  # for each row of the files: its line number, group and action
    clock: str
    unit: str  # of the clock
    start: float
    end: float
    currency: str
    distance_unit: str
    groups_from: str  # "column", "text", or "" where every group is ""
    group_keys: Mapping[str, str]  # each group's name in the user's rules, by the name shown
    scales: Mapping[str, tuple[str, float]]  # cost and downtime: the file's own unit, and the factor from it
    ledger: Records  # the files, their columns, and what became of each row

    @property
    def ends(self) -> pd.DataFrame:
        """The ends of observation of single components."""
        return self.end_rows[self.end_rows["group"] != ""]

    @property
    def first_day(self) -> date | None:
        return self._day(self.start, self.orders["day"].min())

    @property
    def last_day(self) -> date | None:
        return self._day(self.end, self.orders["day"].max())

    @property
    def notes(self) -> list[str]:
        return list(self.ledger.notes)

    @property
    def warnings(self) -> list[str]:
        return list(self.ledger.warnings)

    @property
    def mistyped(self) -> np.ndarray:
        """For each vehicle: one or two orders in a fleet of busy ones, and no register vouches for it."""
        orders = self.vehicles["orders"].to_numpy()
        busy = np.quantile(orders, 0.9, method="lower") if len(orders) else 0
        return (orders < min(busy // 10, 3)) & ~self.vehicles["registered"].to_numpy()

    @property
    def in_service(self) -> pd.DataFrame:
        """The vehicles still in the fleet at the end, less the numbers that are probably mistyped."""
        ends = self.vehicles["end"]
        return self.vehicles[(ends >= self.end if self.clock == "date" else ends.notna()) & ~self.mistyped]

    @property
    def fleet_size(self) -> int:
        return len(self.in_service)

    def has(self, role: str) -> bool:
        """Whether the files say anything about a role, such as cost or depot."""
        column = "type" if role == "vehicle_type" else role
        if column in ("vehicle", "type", "depot", "department"):
            return bool((self.orders[column] != "").any())
        if role in ("downtime", "odometer"):
            return bool(self.orders["downtime_hours" if role == "downtime" else role].notna().any())
        return self.ledger.has(role)

    def column(self, header: str) -> pd.Categorical:
        """Any column of the files, for each order."""
        return self.ledger.texts(header)[self.orders["row"].to_numpy()]

    def _day(self, time: float, recorded: pd.Timestamp) -> date | None:
        if self.clock == "date":
            return _EPOCH + timedelta(int(time))
        return None if pd.isna(recorded) else recorded.date()
