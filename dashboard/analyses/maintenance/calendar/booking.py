"""From the page's inputs to a calendar, with a stated assumption for whatever was left empty."""

from __future__ import annotations

import math
from calendar import monthrange
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from statistics import fmean

from core import InputError
from core.depot import (
    PartDemand,
    Vehicle,
    Visit,
    Workshop,
    likely_failures,
    schedule,
    spare_parts,
    staggered_fleet,
)
from core.depot.failures import LikelyFailures
from core.depot.scheduling import steady_load
from core.depot.vehicles import LEAST_USE, MAX_VEHICLES
from core.maintenance import Component, Task
from dashboard.analyses.maintenance.calendar.fleet import ListedFleet
from dashboard.analyses.maintenance.calendar.inputs import WEEKDAYS, CalendarSettings
from dashboard.analyses.maintenance.calendar.public_holidays import public_holidays
from dashboard.analyses.maintenance.study import Study
from dashboard.analyses.shared.units import DAYS_A_YEAR, units_per_year
from dashboard.progress import report_progress
from dashboard.report.formatting import counted, number, shortened
from dashboard.tables.units import read_unit

_ASSUMED_FLEET = 40
_ASSUMED_BASE_DAYS = 30  # between visits, where nothing says how much a vehicle runs
_USUAL_DAILY_USE = {read_unit("km"): 200.0, read_unit("miles"): 120.0}  # of a city bus or tram
_SPARE_CAPACITY = 1.15  # weekends bring visits forward, so the long-run load is not quite enough
_FRESH_RECORDS = timedelta(60)  # older ones would make every part look overdue today


class Booking:
    def __init__(self, study: Study) -> None:
        self.study, self.plan = study, study.plan
        self.settings = settings = CalendarSettings.of(study.case)
        self.assumed: list[str] = []  # each completes "Assumed: …"
        self.start = settings.start or _first_monday(settings.records_until)
        end = _months_later(self.start, settings.months)
        self.listed = ListedFleet(study.case, [advice.component for advice in self.plan.advice], self.start)
        self.ids = self.listed.ids or self._numbered_fleet()
        # Days, weeks and years pass alike for every vehicle, however much it runs.
        per_year = units_per_year(study.unit)
        self.by_date = per_year is not None and per_year <= DAYS_A_YEAR
        own = [None if self.by_date else self.listed.uses.get(name) for name in self.ids]
        self.uses_default = None in own
        default = self._default_use([use for use in own if use]) if self.uses_default else 0.0
        self.uses: list[float] = [use or default for use in own]
        self.holidays = public_holidays(
            settings.country, settings.region, range(self.start.year, end.year + 2)
        )
        self.workshop = self._workshop()
        report_progress("Booking the visits")
        self.calendar = schedule(
            self.plan,
            self._vehicles(),
            self.workshop,
            self.start,
            end,
            settings.earliness,
            settings.skip_within,
            settings.search_seconds,
        )
        self.names = {advice.component.code: name_of(advice.component) for advice in self.plan.advice}

    @cached_property
    def parts(self) -> tuple[PartDemand, ...]:
        return spare_parts(self.calendar, self.settings.service_level)

    @cached_property
    def likely(self) -> LikelyFailures:
        return likely_failures(self.calendar)

    @cached_property
    def catching_up(self) -> set[str]:
        """The vehicles that are behind only on a plan that is new to them, and within every limit."""
        if not any(advice.changes and advice.interval for advice in self.plan.advice):
            return set()
        on_record = {vehicle.id for vehicle in self.calendar.vehicles if vehicle.has_records}
        return on_record.intersection(one.vehicle for one in self.calendar.overdue if not one.past_limit)

    @property
    def load_unit(self) -> str:
        return "hours" if self.workshop.slots else "visits"

    def load(self, slots: float) -> str:
        return counted(round(slots, 3), self.load_unit[:-1])

    def work(self, visit: Visit) -> list[str]:
        """The names of what a visit does, its own package's first."""
        skipped = self.calendar.skipped.get(visit, ())
        return [name for code, name in self._package_work[visit.package] if code not in skipped]

    def left_on(self, visit: Visit) -> list[str]:
        return [self.names[code] for code in self.calendar.skipped.get(visit, ())]

    @cached_property
    def _package_work(self) -> dict[str, list[tuple[str, str]]]:
        work: dict[str, list[tuple[str, str]]] = {}
        shorter: list[tuple[str, str]] = []
        for package in self.plan.packages:
            own = [(service.component.code, service.task is Task.INSPECT) for service in package.services]
            named = [(code, self.names[code] + " (inspect)" * inspect) for code, inspect in own]
            work[package.letter] = shorter = [*named, *shorter]
        return work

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
        if study.yearly_use and (self.by_date or study.settings.yearly_use):
            daily = study.yearly_use / DAYS_A_YEAR
        else:
            lives = [advice.component.lifetime.scale for advice in self.plan.advice]
            span = self.plan.base_interval if self.plan.packages else min(lives)
            guess = float(f"{span / _ASSUMED_BASE_DAYS:.1g}")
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
        settings = self.settings
        chosen = settings.working_days
        weekdays = [at for at, day in enumerate(WEEKDAYS) if day.value in chosen] or list(range(5))
        letters = [package.letter for package in self.plan.packages]
        given = {letter: hours for letter in letters if (hours := settings.package_slots.get(letter))}
        slots: dict[str, float] = {}
        if given:
            hours = next(iter(given.values()))
            for letter in letters:
                slots[letter] = hours = given.get(letter, hours)
        workshop = Workshop(settings.capacity or 1, weekdays, {*settings.closed_days, *self.holidays}, slots)
        if settings.capacity or not letters:
            return workshop
        needed = _SPARE_CAPACITY * steady_load(self.plan, self.uses, workshop)
        capacity = math.ceil(needed + max(slots.values(), default=0) * (len(set(slots.values())) > 1))
        capacity = max(capacity, math.ceil(max(slots.values(), default=1)))
        self.assumed.append(f"a capacity of {counted(capacity, 'hour' if slots else 'visit')} a day")
        return replace(workshop, capacity=capacity)

    def _vehicles(self) -> Sequence[Vehicle]:
        if self.listed.has_history:
            return self.listed.vehicles(dict(zip(self.ids, self.uses, strict=True)))
        if self.plan.packages:
            self.assumed.append("vehicles that are already spread evenly over the cycle")
        return staggered_fleet(self.plan, self.ids, self.uses, self.workshop, self.start)


def name_of(component: Component) -> str:
    return shortened(component.name or component.code, 60)


def records_are_old(until: date | None) -> bool:
    return until is not None and date.today() - until > _FRESH_RECORDS


def _first_monday(records_until: date | None) -> date:
    first = date.today()
    if records_until and (records_are_old(records_until) or records_until >= first):
        first = min(records_until, date(9000, 1, 1)) + timedelta(1)
    return first + timedelta(-first.weekday() % 7)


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
