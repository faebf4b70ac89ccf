"""From the tables of vehicles and renewals to where each vehicle stands on the calendar's first day."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from core import InputError
from core.depot import Vehicle
from core.maintenance import Component
from dashboard.analyses.framework.description import Case
from dashboard.analyses.maintenance.calendar.inputs import RENEWALS, VEHICLES, day_text
from dashboard.analyses.shared.lifetime_columns import each_row

Row = Mapping[str, Any]

_HISTORY = ("last_service", "last_full_service", "position", "records_from")


class ListedFleet:
    """Without a table of vehicles, the fleet is those that the renewals name."""

    def __init__(self, case: Case, components: Sequence[Component], start: date) -> None:
        self._table, self._start = case.tables[VEHICLES.name], start
        rows, renewals = self._table.records(), case.tables[RENEWALS.name]
        self.uses: dict[str, float | None] = {row["vehicle"]: row["daily_use"] for row in rows}
        self._codes = {each.name.casefold(): each.code for each in components if each.name}
        self._codes |= {each.code.casefold(): each.code for each in components}
        self._codes |= {each.code: each.code for each in components}
        # Days since, by column, vehicle and component.
        self._days: dict[str, dict[str, dict[str, int]]] = {
            column: defaultdict(dict) for column in ("renewed", "inspected")
        }
        self._failures: dict[str, dict[str, float]] = defaultdict(dict)
        self.unknown_vehicles: dict[str, None] = {}
        self.unknown_components: dict[str, None] = {}
        each_row(renewals, self._note_renewal)
        dated = [*self._days["renewed"], *self._days["inspected"]]
        self.ids = list(self.uses or dict.fromkeys(dated))
        self.has_history = bool(dated) or any(row[column] is not None for row in rows for column in _HISTORY)

    def vehicles(self, uses: Mapping[str, float]) -> list[Vehicle]:
        if len(self._table):
            return each_row(self._table, lambda row: self._vehicle(row, uses[row["vehicle"]]))
        return [self._vehicle({"vehicle": name, **dict.fromkeys(_HISTORY)}, uses[name]) for name in self.ids]

    def _note_renewal(self, row: Row) -> None:
        vehicle, part = row["vehicle"], row["component"]
        code = self._codes.get(part) or self._codes.get(part.casefold())
        if code is None:
            self.unknown_components[part] = None
        elif self.uses and vehicle not in self.uses:
            self.unknown_vehicles[vehicle] = None
        else:
            if row["recent_failures"]:
                self._failures[vehicle][code] = row["recent_failures"]
            for column, by_vehicle in self._days.items():
                if (days := self._days_since(row, column)) is not None:
                    by_vehicle[vehicle][code] = min(days, by_vehicle[vehicle].get(code, days))

    def _vehicle(self, row: Row, use: float) -> Vehicle:
        def work_since(column: str) -> float | None:
            days = self._days_since(row, column)
            return None if days is None else days * use

        name = row["vehicle"]
        renewed, inspected = (
            {code: days * use for code, days in by_vehicle.get(name, {}).items()}
            for by_vehicle in self._days.values()
        )
        # Where both are given, the older one is the safe one.
        positions = [work for work in (row["position"], work_since("last_full_service")) if work is not None]
        position = max(positions, default=None)
        since, on_record = work_since("last_service"), work_since("records_from")
        return Vehicle(
            name, since, position, use, renewed, inspected, on_record, self._failures.get(name, {})
        )

    def _days_since(self, row: Row, column: str) -> int | None:
        if row[column] is None:
            return None
        if (days := (self._start - row[column].date()).days) < 0:
            raise InputError(
                f"This date is after the calendar's start on {day_text(self._start)}.",
                "Correct the date, or start the calendar later.",
                column=column,
                value=row[column].date().isoformat(),
            )
        return int(days)
