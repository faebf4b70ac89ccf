"""A log sorted out: when each vehicle was watched, and which records belong to each component."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from core.checks import one_of
from core.errors import InputError
from core.failure_models.silence import Presence, distinct_counts, presence
from core.failure_models.work_log import Vehicle, Work, WorkLog
from core.lifetimes.distributions import Floats
from core.lifetimes.event_log import Clock, numbered, split
from core.lifetimes.life_data import Flags, Positions

# An undated odometer log reaches back to new vehicles if nearly all start within so many gaps of zero.
_GAPS_FROM_ZERO = 3.5
_DAYS_FOR_OWN_PACE = 60


@dataclass(frozen=True, eq=False)
class Windows:
    """When each vehicle was watched, on the log's clock."""

    start: Floats
    end: Floats
    born: Floats  # when it was new; NaN where that is not known
    came: Flags  # its window opens at its first order, after a long silence
    left: Flags  # its window was closed after a long silence
    last_year: Floats  # where the log's last year begins for it

    @property
    def new(self) -> Flags:
        """Watched from new."""
        return self.born >= self.start

    def of(self, vehicles: Positions) -> Windows:
        return Windows(**{name: values[vehicles] for name, values in vars(self).items()})


@dataclass(frozen=True, eq=False)
class ObservedFleet:
    """What ``observe`` makes of a log, for ``assess``.

    Attributes:
        components, vehicles: Their names.
        from_new: Whether the log reaches back to new vehicles.
        clock: What the log's times count.
        types: Of each vehicle; empty where unknown.
        years: The length of a dated log, or None.
        windows, lists_every_vehicle, rows, vehicle, times, days, work, position, kinds: Internal.
    """

    components: tuple[str, ...]
    vehicles: tuple[str, ...]
    from_new: bool
    clock: Clock
    types: tuple[str, ...]
    windows: Windows
    lists_every_vehicle: bool  # or only those that had an order
    rows: Mapping[str, Positions]
    vehicle: Positions
    times: Floats
    days: Floats | None
    work: NDArray[np.int8]
    position: Positions  # -1 where none is named
    kinds: Positions  # how many different components each vehicle has records of
    years: float | None  # the length of a dated log

    @property
    def sold(self) -> tuple[str, ...]:
        """The vehicles that are taken to have left during the log."""
        return tuple(self.vehicles[at] for at in np.flatnonzero(self.windows.left))

    @property
    def bought(self) -> tuple[str, ...]:
        """The vehicles that are taken to have come during the log."""
        return tuple(self.vehicles[at] for at in np.flatnonzero(self.windows.came))

    def of_type(self, name: str) -> ObservedFleet:
        """The same fleet with only the vehicles of the type ``name`` watched."""
        own, windows = np.array([kind == name for kind in self.types]), self.windows
        if not own.any():
            raise InputError("No vehicle is of this type.", "Choose another.", setting="type", value=name)
        end = np.where(own, windows.end, -np.inf)
        return replace(
            self, windows=replace(windows, end=end, came=windows.came & own, left=windows.left & own)
        )

    def without_last_year(self) -> ObservedFleet:
        """The fleet as it was known a year before the log ends; without dates, less its last quarter."""
        end = np.minimum(self.windows.end, self.windows.last_year)
        return replace(self, windows=replace(self.windows, end=end))


def observe(log: WorkLog, *, silence: bool = True, from_new: bool | None = None) -> ObservedFleet:
    """Finds when each vehicle of ``log`` was watched: by the register, its end record, or its orders.

    With ``silence`` false, no vehicle is taken to have come or left because it had no orders. ``from_new``
    says whether an odometer log holds every record since the vehicles were new; None decides by the readings.

    >>> days = [day for day in range(0, 2000, 50) for _ in "AB"] + list(range(0, 500, 50))
    >>> observe(WorkLog(["A", "B"] * 40 + ["C"] * 10, ["Door"] * 90, days)).sold
    ('C',)
    """
    clock = one_of(Clock, log.clock, setting="clock")
    vehicle, named = numbered(log.vehicles)
    component, components = numbered(log.components)
    times, work, days, position = _columns(log, clock, len(vehicle), len(component))
    vehicles = (*named, *sorted(log.register.keys() - set(named)))
    entries = [log.register.get(name, Vehicle()) for name in vehicles]
    rows = dict(zip(components, split(component, len(components)), strict=True))
    ending = np.zeros(len(times), bool)
    ending[rows.pop("", [])] = True
    ending &= work == Work.END
    stated = _signed_off(vehicle, component, work, ending, len(vehicles))

    calendar = None
    if days is not None and clock is not Clock.AGE:
        calendar = _by_date(log, vehicle, days, stated, entries, silence)
    if calendar is not None and clock is Clock.DATE:
        windows = calendar
    else:
        windows = _by_reading(vehicle, times, days, stated, calendar, len(vehicles))
        if from_new is None:
            from_new = calendar is None and _starts_at_zero(vehicle, times, work, windows.start)
        if from_new or clock is Clock.AGE:
            windows = replace(windows, start=np.zeros(len(vehicles)), came=np.zeros(len(vehicles), bool))
        if calendar is None:
            windows = replace(windows, last_year=0.75 * windows.end + 0.25 * windows.start)
    if days is None and log.per_day:
        days = times / log.per_day
    return ObservedFleet(
        tuple(rows),
        vehicles,
        clock is Clock.AGE or (clock is Clock.ODOMETER and bool(from_new)),
        clock,
        tuple(entry.type for entry in entries),
        windows,
        calendar is None or len(vehicles) > len(named) or any(one.in_service is not None for one in entries),
        rows,
        vehicle,
        times,
        days,
        work,
        position,
        distinct_counts(vehicle, component, len(vehicles)),
        None if calendar is None else float(calendar.end.max() - calendar.start.min()) / 365.25,
    )


def _columns(
    log: WorkLog, clock: Clock, *lengths: int
) -> tuple[Floats, NDArray[np.int8], Floats | None, Positions]:
    try:
        times = np.asarray(log.times, dtype=float)
        days = None if log.days is None else np.asarray(log.days, dtype=float)
    except (ValueError, TypeError):
        raise InputError("The times cannot be read.", "Give them as numbers.", column="time") from None
    work = np.zeros(len(times), np.int8) if log.work is None else np.asarray(log.work)
    position = np.full(len(times), -1)
    if log.positions is not None:
        position, names = numbered(log.positions)
        position = np.where(position == (names.index("") if "" in names else -1), -1, position)
    sizes = {*lengths, len(times), len(work), len(position), len(times if days is None else days)}
    if len(sizes) > 1 or not len(times):
        raise InputError("The log is empty or its columns differ in length.", "Give each record in full.")
    faults = {
        "time": ~(np.abs(times) < 1e90) | ((times < 0) & (clock is not Clock.DATE)),
        "work": ~np.isin(work, list(Work)),
    }
    for column, faulty in faults.items():
        if faulty.any():
            item = int(faulty.argmax())
            raise InputError(
                f"This record's {column} cannot be used.", "Correct it.", item=item, column=column
            )
    if clock is Clock.DATE:
        times = days = np.floor(times) + 0.5
    elif days is not None:
        days = np.floor(days) + 0.5 if np.isfinite(days).mean() > 0.9 else None
    return times, work.astype(np.int8), days, position


def _signed_off(
    vehicle: Positions, component: Positions, work: NDArray[np.int8], ending: Flags, count: int
) -> Flags:
    """The records that end a vehicle: its own end, or those of its components where each has one."""
    closing = work == Work.END
    if not closing.any():
        return closing
    pair = np.unique(component * count + vehicle, return_inverse=True)[1]
    unfinished = np.bincount(vehicle, np.bincount(pair, closing)[pair] == 0, count) > 0
    has_own = np.bincount(vehicle, ending, count) > 0
    return ending | (closing & ~unfinished[vehicle] & ~has_own[vehicle])


def _by_date(
    log: WorkLog, vehicle: Positions, days: Floats, stated: Flags, entries: list[Vehicle], silence: bool
) -> Windows:
    dated = np.isfinite(days)
    vehicle, days, stated, count = vehicle[dated], days[dated], stated[dated], len(entries)
    opening = days.min() - 0.5 if log.first_day is None else min(log.first_day, days.min() - 0.5)
    closing = days.max() + 0.5 if log.last_day is None else log.last_day + 1
    first, last = -_latest(vehicle, -days, count), _latest(vehicle, days, count)
    born = np.array([entry.in_service for entry in entries], float)
    born[born > first] = np.nan  # an order before that date disproves it
    retired = np.maximum(np.array([entry.retired for entry in entries], float) + 1, last + 0.5)
    signed_off = _latest(vehicle[stated], days[stated], count) + 0.5
    retired = np.where(np.isfinite(signed_off), signed_off, retired)
    starts, ends = np.fmax(born, opening), np.fmin(retired, closing)
    found = Presence(starts, ends, np.zeros(count, bool), np.zeros(count, bool))
    if silence and not stated.all():
        found = presence(vehicle[~stated], days[~stated], starts, ends, np.isnan(born), np.isnan(retired))
    return Windows(found.start, found.end, born, found.came, found.left, np.full(count, closing - 365))


def _by_reading(
    vehicle: Positions, times: Floats, days: Floats | None, stated: Flags, dates: Windows | None, count: int
) -> Windows:
    """From a vehicle's first reading to its last, and on at its usual pace to the ends of its dates."""
    low, high = -_latest(vehicle, -times, count), _latest(vehicle, times, count)
    seen = np.isfinite(low)
    low, high = np.where(seen, low, 0), np.where(seen, high, 0)
    signed_off = _latest(vehicle[stated], times[stated], count)
    nobody, born = np.zeros(count, bool), np.zeros(count)
    if dates is None or days is None:
        return Windows(low, np.where(np.isfinite(signed_off), signed_off, high), born, nobody, nobody, high)
    dated = np.isfinite(days)
    first, last = -_latest(vehicle[dated], -days[dated], count), _latest(vehicle[dated], days[dated], count)
    known = np.isfinite(first)
    first, last = np.where(known, first, dates.start), np.where(known, last, dates.end)
    own = known & (last - first >= _DAYS_FOR_OWN_PACE)
    pace = (high - low) / np.maximum(last - first, 1)
    pace = np.where(own, pace, np.median(pace[own]) if own.any() else 0.0)
    start = np.maximum(low - pace * np.maximum(first - dates.start, 0), 0)
    # Where the meter would have stood at zero within the log, the vehicle came new.
    new = known & (dates.new | (dates.came & (low < pace * (first - dates.start.min()))))
    end = np.where(np.isfinite(signed_off), signed_off, high + pace * np.maximum(dates.end - last, 0))
    last_year = high + pace * (dates.last_year - last)
    return Windows(np.where(new, 0, start), end, born, dates.came & ~new, dates.left, last_year)


def _starts_at_zero(vehicle: Positions, times: Floats, work: NDArray[np.int8], firsts: Floats) -> bool:
    order = np.flatnonzero(work != Work.END)
    order = order[np.lexsort((times[order], vehicle[order]))]
    gaps = np.diff(times[order])[np.diff(vehicle[order]) == 0]
    gaps = gaps[gaps > 0]
    return not len(gaps) or bool(np.quantile(firsts, 0.9) <= _GAPS_FROM_ZERO * gaps.mean())


def _latest(groups: Positions, values: Floats, count: int) -> Floats:
    latest = np.full(count, -np.inf)
    np.maximum.at(latest, groups, values)
    return latest
