"""From a log of failures and services to the lifetimes between them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.checks import one_of, within
from core.errors import InputError
from core.lifetimes.distributions import Floats
from core.lifetimes.life_data import Flags, LifeData, Positions, check_lifetimes, refuse

MOST_COMPONENTS = 5_000
_MOST_PAIRS_FROM_NEW = 20_000_000
_LATEST = 1e100
_MOST_PARTS = 10_000


class Clock(StrEnum):
    """What the times of a log count."""

    DATE = "date"  # whole days
    ODOMETER = "odometer"  # a reading that was already running when the log began
    AGE = "age"  # counted from new, with every event since then in the log


class Event(IntEnum):
    """What a record of a log stands for."""

    FAILURE = 0
    PREVENTIVE = 1
    END = 2  # of observation: of one component, or of the vehicle where the component is empty


class Fate(IntEnum):
    """What became of a record."""

    USED = 0
    MERGED = 1  # into another of the same vehicle, component and time
    AFTER_END = 2


@dataclass(frozen=True, eq=False)
class EventLog:
    """One entry per record, in any order. Dates are ``datetime64`` values, ISO texts or day numbers.

    A vehicle without an END event is observed until ``end``: by default the log's last date, or the
    vehicle's own highest reading. Without ``events`` every record is a failure. ``vehicles`` and
    ``components`` are labels, and ``clock`` says what ``times`` count. With ``counts``, a record stands for
    that many parts, and so does the lifetime that it ends.
    """

    vehicles: ArrayLike
    components: ArrayLike
    times: ArrayLike
    events: ArrayLike | None = None
    clock: Clock | str = Clock.DATE
    end: float | None = None  # a day number or a reading
    counts: ArrayLike | None = None


@dataclass(frozen=True, eq=False)
class History:
    """A log sorted out. Times are days since 1970 on the date clock, and else in the unit of the readings.

    Attributes:
        lifetimes: By component.
        clock: What the times count.
        vehicles: Their names.
        components: Their names.
        vehicle: For each record, in the order of the log, a position in ``vehicles``.
        component: For each record, a position in ``components``.
        times: Of each record.
        fates: The ``Fate`` of each record.
        failures: For each record, whether it is a failure that was observed, merged or not.
        starts: Of each vehicle's observation.
        ends: Of each vehicle's observation.
        counts: The parts that each record stands for, where the log says.
    """

    lifetimes: Mapping[str, LifeData]
    clock: Clock
    vehicles: tuple[str, ...]
    components: tuple[str, ...]
    vehicle: Positions
    component: Positions
    times: Floats
    fates: NDArray[np.int8]
    failures: Flags
    starts: Floats
    ends: Floats
    counts: Positions | None = None

    @property
    def failure_counts(self) -> Positions:
        """The failures that each record stands for: 0 for planned work and ends."""
        return self.failures * (1 if self.counts is None else self.counts)


def lifetimes_from_log(log: EventLog) -> History:
    """A lifetime runs from one record of a vehicle's component to the next, or to the end of observation.

    Args:
        log: The records. The lifetimes are in the unit of its times, and in days where those are dates.

    >>> log = EventLog(["B1"] * 3, ["Door"] * 3, [0, 30, 100], [Event.FAILURE, Event.FAILURE, Event.END])
    >>> door = lifetimes_from_log(log).lifetimes["Door"]
    >>> door.times.tolist(), door.failed.tolist()
    ([30.0, 70.0], [True, False])
    """
    clock = one_of(Clock, log.clock, setting="clock")
    within(log.end or 0, -_LATEST, _LATEST, "end")
    vehicle, vehicles = numbered(log.vehicles)
    component, components = numbered(log.components)
    times = _times(log.times, clock)
    events = np.zeros(len(times), np.int8) if log.events is None else _events(log.events)
    counts = np.ones(len(times)) if log.counts is None else np.asarray(log.counts, float)
    if not len(times) or not len(times) == len(vehicle) == len(component) == len(events) == len(counts):
        raise InputError("The log is empty or its columns differ in length.", "Give each record in full.")
    refuse(~np.isfinite(times), times, "time", "This record has no time.", "Enter it or remove the row.")
    if clock is not Clock.DATE:
        check_lifetimes(times, (events == Event.FAILURE) & (clock is Clock.AGE), np.ones(len(times)))
    if log.counts is not None:
        uncountable = ~((counts >= 1) & (counts <= _MOST_PARTS) & (np.floor(counts) == counts))
        remedy = f"Use a whole number from 1 to {_MOST_PARTS:,}."
        refuse(uncountable & (events != Event.END), counts, "count", "This is no number of parts.", remedy)
        counts = np.where(events == Event.END, 1, counts)
    _check_size(len(vehicles), len(components), clock)

    pair = np.unique(component * len(vehicles) + vehicle, return_inverse=True)[1]
    ending = events == Event.END
    general = ending & (component == (components.index("") if "" in components else -1))
    ends = _vehicle_ends(log, vehicle, pair, times, ending, general)
    own_end = _latest(pair[ending], times[ending], pair.max() + 1)[pair]
    until = np.where(np.isfinite(own_end), np.minimum(own_end, ends[vehicle]), ends[vehicle])
    fates = np.where(~ending & (times > until), Fate.AFTER_END, Fate.USED).astype(np.int8)

    # A failure sorts before a service at the same time, so it is the one that stays.
    order = np.flatnonzero(~general & (fates == Fate.USED))
    order = order[np.lexsort((events[order], times[order], pair[order]))]
    repeated = _as_previous(pair[order]) & _as_previous(times[order]) & ~ending[order]
    fates[order[repeated]] = Fate.MERGED
    renewals = order[~repeated & ~ending[order]]

    follows = _as_previous(pair[renewals])
    since = np.where(follows, np.roll(times[renewals], 1), 0.0)
    known = follows | (clock is Clock.AGE)
    last = renewals[~np.roll(follows, -1)]
    owners = np.append(component[renewals[known]], component[last])
    lengths = np.append((times[renewals] - since)[known], until[last] - times[last])
    failed = np.append(events[renewals[known]] == Event.FAILURE, np.zeros(len(last), bool))
    weights = np.append(counts[renewals[known]], counts[last])

    lifetimes = {}
    parts = zip(
        components, split(owners, len(components)), split(component[order], len(components)), strict=True
    )
    for name, spans, positions in parts:
        records = order[positions]
        if name == "" and not len(records) and len(components) > 1:
            continue
        unbroken = np.empty(0)
        if clock is Clock.AGE:  # a part that was never touched has lived as long as it was watched
            watched = ends.copy()
            watched[vehicle[records]] = np.where(ending[records], until[records], 0)
            watched[vehicle[records[~ending[records]]]] = 0
            unbroken = watched
        lifetimes[name] = LifeData(
            np.append(lengths[spans], unbroken),
            np.append(failed[spans], np.zeros(len(unbroken), bool)),
            np.append(weights[spans], np.ones(len(unbroken))),
            resolution=1.0 if clock is Clock.DATE else 0.0,
        ).grouped()

    starts = np.full(len(vehicles), times.min() if clock is Clock.DATE else 0.0)
    if clock is Clock.ODOMETER:
        starts = -_latest(vehicle, -times, len(vehicles))
    failures = (events == Event.FAILURE) & (fates != Fate.AFTER_END)
    given = None if log.counts is None else counts.astype(np.intp)
    return History(
        lifetimes,
        clock,
        vehicles,
        components,
        vehicle,
        component,
        times,
        fates,
        failures,
        starts,
        ends,
        given,
    )


def numbered(labels: Any) -> tuple[Positions, tuple[str, ...]]:
    """A number for each label, and the labels in order of first appearance."""
    import pandas as pd  # every command imports this package, and few need pandas for it

    values = labels if hasattr(labels, "dtype") else np.asarray(labels, dtype=object)
    codes, names = pd.factorize(values, use_na_sentinel=False)
    return codes, tuple("" if pd.isna(name) else str(name) for name in names)


def split(groups: Positions, count: int) -> list[Positions]:
    """The positions that belong to each group."""
    return np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups, minlength=count))[:-1])


def _times(times: ArrayLike, clock: Clock) -> Floats:
    values = np.asarray(times)
    try:
        if clock is not Clock.DATE:
            return values.astype(float)
        if values.dtype.kind in "iuf":
            return np.floor(values.astype(float))
        days = values.astype("datetime64[D]")
    except (ValueError, TypeError):
        raise InputError("The times cannot be read.", "Give numbers or ISO dates.", column="time") from None
    return np.where(np.isnat(days), np.nan, days.astype(float))


def _events(events: ArrayLike) -> NDArray[np.int8]:
    values = np.asarray(events)
    unknown = ~np.isin(values, list(Event))
    if unknown.any():
        remedy = "Use Event.FAILURE, Event.PREVENTIVE or Event.END."
        raise InputError(
            "This kind of event is not known.", remedy, item=int(unknown.argmax()), column="event"
        )
    return values.astype(np.int8)


def _check_size(vehicles: int, components: int, clock: Clock) -> None:
    if components > MOST_COMPONENTS or (clock is Clock.AGE and vehicles * components > _MOST_PAIRS_FROM_NEW):
        raise InputError(
            f"The log has {components:,} different components. The limit is {MOST_COMPONENTS:,}, "
            f"or {_MOST_PAIRS_FROM_NEW:,} components times vehicles in a log by age.",
            "Choose a column that groups the records into kinds of component.",
            setting="component",
        )


def _vehicle_ends(
    log: EventLog, vehicle: Positions, pair: Positions, times: Floats, ending: Flags, general: Flags
) -> Floats:
    count = vehicle.max() + 1
    last_seen = _latest(vehicle, times, count)
    ends = last_seen.copy()
    if log.end is not None or log.clock == Clock.DATE:
        ends[:] = times.max() if log.end is None else log.end
    # A vehicle whose every component was signed off has left the fleet too.
    unfinished = np.bincount(pair, ending)[pair] == 0
    finished = np.bincount(vehicle, unfinished, count) == 0
    ends[finished] = _latest(vehicle[ending], times[ending], count)[finished]
    stated = _latest(vehicle[general], times[general], count)
    ends = np.where(np.isfinite(stated), stated, ends)
    return ends if log.end is None else np.minimum(ends, log.end)


def _latest(groups: Positions, times: Floats, count: int) -> Floats:
    latest = np.full(count, -np.inf)
    np.maximum.at(latest, groups, times)
    return latest


def _as_previous(values: np.ndarray) -> Flags:
    same = np.zeros(len(values), bool)
    same[1:] = values[1:] == values[:-1]
    return same
