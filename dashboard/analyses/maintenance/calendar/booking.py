"""From the page's inputs to a calendar, with a stated assumption for whatever was left empty."""

from __future__ import annotations

import math
from calendar import monthrange
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from statistics import fmean
from typing import Any

from core import InputError
from core.depot import PartDemand, Vehicle, Workshop, schedule, spare_parts, staggered_fleet
from core.depot.scheduling import steady_load
from core.depot.vehicles import LEAST_USE, MAX_VEHICLES
from dashboard.analyses.maintenance.calendar.inputs import VEHICLES, WEEKDAYS, day_text
from dashboard.analyses.maintenance.study import Study
from dashboard.analyses.shared.lifetime_columns import each_row
from dashboard.analyses.shared.units import DAYS_A_YEAR, units_per_year
from dashboard.report.formatting import counted, number
from dashboard.tables.units import read_unit

_ASSUMED_FLEET = 40
_ASSUMED_BASE_DAYS = 30  # between visits, where nothing says how much a vehicle runs
_USUAL_DAILY_USE = {read_unit("km"): 200.0, read_unit("miles"): 120.0}  # of a city bus or tram
_SPARE_CAPACITY = 1.15  # weekends bring visits forward, so the long-run load is not quite enough
_HISTORY = ("last_service", "last_full_service", "position")


class Booking:
    def __init__(self, study: Study) -> None:
        self.study, self.plan = study, study.plan
        settings = study.case.settings
        self.assumed: list[str] = []  # each completes "Assumed: …"
        self.start: date = settings["start"] or _coming_monday()
        end = _months_later(self.start, settings["months"])
        self.rows = study.case.tables[VEHICLES.name].records()
        self.ids = [row["vehicle"] for row in self.rows] or self._numbered_fleet()
        # Days, weeks and years pass alike for every vehicle, however much it runs.
        per_year = units_per_year(study.unit)
        self.by_date = per_year is not None and per_year <= DAYS_A_YEAR
        own = [None if self.by_date else row["daily_use"] for row in self.rows] or [None] * len(self.ids)
        self.uses_default = None in own
        default = self._default_use([use for use in own if use]) if self.uses_default else 0.0
        self.uses: list[float] = [use or default for use in own]
        self.workshop = self._workshop()
        self.has_history = any(row[column] is not None for row in self.rows for column in _HISTORY)
        self.calendar = schedule(
            self.plan, self._vehicles(), self.workshop, self.start, end, settings["earliness"] / 100
        )

    @cached_property
    def parts(self) -> tuple[PartDemand, ...]:
        return spare_parts(self.calendar, self.study.case.settings["service_level"] / 100)

    @property
    def load_unit(self) -> str:
        return "hours" if self.workshop.slots else "visits"

    def load(self, slots: float) -> str:
        return counted(round(slots, 3), self.load_unit[:-1])

    def _numbered_fleet(self) -> list[str]:
        size = self.study.fleet_size
        if size is None:
            size = _ASSUMED_FLEET
            self.assumed.append(f"a fleet of {size} vehicles")
        if size > MAX_VEHICLES:
            raise InputError(
                f"A calendar takes at most {MAX_VEHICLES:,} vehicles.",
                "Plan one depot at a time.",
                setting="fleet_size",
                value=size,
            )
        return [f"Vehicle {turn:0{len(str(size))}}" for turn in range(1, size + 1)]

    def _default_use(self, stated: Sequence[float]) -> float:
        study = self.study
        if study.yearly_use and (self.by_date or study.case.settings["yearly_use"]):
            daily = study.yearly_use / DAYS_A_YEAR
        else:
            guess = float(f"{self.plan.base_interval / _ASSUMED_BASE_DAYS:.1g}")
            guess = min(guess, _USUAL_DAILY_USE.get(read_unit(study.unit), guess))
            daily = fmean(stated) if stated else (study.yearly_use or 0) / DAYS_A_YEAR or guess
            whose = " where none is given" * bool(stated)
            self.assumed.append(f"a daily use of {number(daily)} {study.unit}{whose}")
        if daily > self.plan.base_interval:
            raise InputError(
                f"A visit every {study.amount(self.plan.base_interval)} is more than one a day, which a "
                "calendar of days cannot show.",
                "Check the use per vehicle-year, or leave such frequent checks out of the plan.",
                setting="yearly_use",
            )
        return max(daily, LEAST_USE)

    def _workshop(self) -> Workshop:
        settings = self.study.case.settings
        chosen = settings["working_days"]
        weekdays = [at for at, day in enumerate(WEEKDAYS) if day.value in chosen] or list(range(5))
        letters = [package.letter for package in self.plan.packages]
        given = {letter: hours for letter in letters if (hours := settings["package_slots"].get(letter))}
        slots: dict[str, float] = {}
        if given:
            hours = next(iter(given.values()))
            for letter in letters:
                slots[letter] = hours = given.get(letter, hours)
        workshop = Workshop(settings["capacity"] or 1, weekdays, settings["closed_days"], slots)
        if settings["capacity"]:
            return workshop
        needed = _SPARE_CAPACITY * steady_load(self.plan, self.uses, workshop)
        capacity = math.ceil(needed + max(slots.values(), default=0) * (len(set(slots.values())) > 1))
        capacity = max(capacity, math.ceil(max(slots.values(), default=1)))
        self.assumed.append(f"a capacity of {counted(capacity, 'hour' if slots else 'visit')} a day")
        return replace(workshop, capacity=capacity)

    def _vehicles(self) -> list[Vehicle]:
        if not self.has_history:
            self.assumed.append("vehicles that are already spread evenly over the cycle")
            return list(staggered_fleet(self.plan, self.ids, self.uses, self.workshop, self.start))
        uses = dict(zip(self.ids, self.uses, strict=True))
        return each_row(
            self.study.case.tables[VEHICLES.name], lambda row: self._vehicle(row, uses[row["vehicle"]])
        )

    def _vehicle(self, row: Mapping[str, Any], use: float) -> Vehicle:
        def work_since(column: str) -> float | None:
            if row[column] is None:
                return None
            if (days := (self.start - row[column].date()).days) < 0:
                raise InputError(
                    f"This service is after the calendar's start on {day_text(self.start)}.",
                    "Correct the date, or start the calendar later.",
                    column=column,
                    value=row[column].date().isoformat(),
                )
            return days * use

        # Where both are given, the older one is the safe one.
        positions = [work for work in (row["position"], work_since("last_full_service")) if work is not None]
        return Vehicle(row["vehicle"], work_since("last_service"), max(positions, default=None), use)


def _coming_monday() -> date:
    today = date.today()
    return today + timedelta(-today.weekday() % 7)


def _months_later(start: date, months: int) -> date:
    if not 1900 <= start.year <= 2200:
        raise InputError(
            "The calendar must start between 1900 and 2200.",
            "Correct the year.",
            setting="start",
            value=start.isoformat(),
        )
    year, month = divmod(12 * start.year + start.month - 1 + months, 12)
    return date(year, month + 1, min(start.day, monthrange(year, month + 1)[1]))
