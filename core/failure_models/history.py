"""One component's records, place by place. A place is a vehicle, or a named position on a vehicle."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError
from core.failure_models.fleet import ObservedFleet, Windows
from core.failure_models.work_log import Work
from core.lifetimes.distributions import Floats
from core.lifetimes.event_log import Clock
from core.lifetimes.life_data import Flags, Positions

_NAMED_SHARE = 0.9  # of failures must name a position, for positions to be told apart


@dataclass(frozen=True, eq=False)
class Spells:
    """The stretches between the records of a place, and from its window's start and to its end."""

    place: Positions
    begin: Floats
    length: Floats
    failed: Flags
    opening: Flags  # it begins with the window, and not with a record
    closing: Flags  # it ends with the window
    renewed: Floats  # when planned or worn work last renewed the part, or it was new; NaN if not known


@dataclass(frozen=True, eq=False)
class PartHistory:
    """The records are sorted by place and time, with failures first where times are equal."""

    place: Positions
    time: Floats
    day: Floats | None
    work: NDArray[np.int8]
    windows: Windows  # of each place
    vehicle: Positions  # of each place
    positions: int  # on each vehicle
    by_date: bool

    @property
    def failed(self) -> Flags:
        return self.work != Work.PLANNED

    @property
    def failures(self) -> int:
        return int(self.failed.sum())

    @property
    def planned(self) -> int:
        return len(self.time) - self.failures

    @property
    def exposure(self) -> float:
        return float((self.windows.end - self.windows.start).sum())

    @property
    def reach(self) -> float:
        """The longest that any place was watched."""
        return float((self.windows.end - self.windows.start).max(initial=0.0))

    @property
    def follows(self) -> Flags:
        """Whether a record has an earlier one at its place."""
        return np.diff(self.place, prepend=-1) == 0

    @property
    def simultaneous(self) -> Flags:
        """Whether a record has the place and time of the one before."""
        return self.follows & (np.diff(self.time, prepend=np.nan) == 0)

    @property
    def gaps(self) -> tuple[Positions, Floats]:
        """The times from one failure straight to the next, with their places."""
        between = self.follows & self.failed & np.roll(self.failed, 1)
        return self.place[between], np.diff(self.time, prepend=0)[between]

    def keeping(self, kept: Flags) -> PartHistory:
        day = None if self.day is None else self.day[kept]
        return replace(self, place=self.place[kept], time=self.time[kept], day=day, work=self.work[kept])

    @cached_property
    def spells(self) -> Spells:
        windows, places = self.windows, np.arange(len(self.vehicle))
        place = np.append(self.place, places)
        order = np.argsort(place, kind="stable")
        place, end = place[order], np.append(self.time, windows.end)[order]
        work = np.append(self.work, np.full(len(places), Work.END))[order]
        opening = np.diff(place, prepend=-1) != 0
        begin = np.where(opening, windows.start[place], np.roll(end, 1))
        resets = opening | np.isin(np.roll(work, 1), (Work.PLANNED, Work.WORN))
        latest = np.maximum.accumulate(np.where(resets, np.arange(len(place)), 0))
        renewed = np.where(opening, windows.born[place], begin)[latest]
        failed, real = np.isin(work, (Work.FAILURE, Work.WORN)), end > begin
        columns: tuple[np.ndarray, ...] = (
            place,
            begin,
            end - begin,
            failed,
            opening,
            work == Work.END,
            renewed,
        )
        return Spells(*(column[real] for column in columns))


def history_of(fleet: ObservedFleet, component: str, by_position: bool = True) -> PartHistory:
    if component not in fleet.rows:
        raise InputError(
            "The log has no such component.", "Check its name.", column="component", value=component
        )
    rows, windows = fleet.rows[component], fleet.windows
    ending = rows[fleet.work[rows] == Work.END]
    own_end = np.full(len(windows.end), -np.inf)
    np.maximum.at(own_end, fleet.vehicle[ending], fleet.times[ending] + 0.5 * (fleet.clock is Clock.DATE))
    windows = replace(windows, end=np.minimum(windows.end, np.where(own_end > -np.inf, own_end, np.inf)))
    watched = windows.end > windows.start
    owner = fleet.vehicle[rows]
    rows = rows[
        np.isin(fleet.work[rows], (Work.FAILURE, Work.PLANNED, Work.WORN))
        & watched[owner]
        & (fleet.times[rows] <= windows.end[owner])
    ]
    rows, slot, count = _slots(fleet, rows) if by_position else (rows, np.zeros(len(rows), int), 1)
    place = (np.cumsum(watched) - 1)[fleet.vehicle[rows]] * count + slot
    order = np.lexsort((fleet.work[rows] == Work.PLANNED, fleet.times[rows], place))
    rows, vehicle = rows[order], np.repeat(np.flatnonzero(watched), count)
    return PartHistory(
        place[order],
        fleet.times[rows],
        None if fleet.days is None else fleet.days[rows],
        fleet.work[rows],
        windows.of(vehicle),
        vehicle,
        count,
        fleet.clock is Clock.DATE,
    )


def _slots(fleet: ObservedFleet, rows: Positions) -> tuple[Positions, Positions, int]:
    """Each record's position, if nearly all failures name one. Planned work that names none is on all."""
    position, planned = fleet.position[rows], fleet.work[rows] == Work.PLANNED
    named = position >= 0
    names = np.unique(position[named])
    if len(names) < 2 or (named & ~planned).sum() < _NAMED_SHARE * (~planned).sum():
        return rows, np.zeros(len(rows), int), 1
    everywhere = rows[planned & ~named]
    # Dropping the few failures without a position would lengthen lives, so they are dealt out in turn.
    slot = np.where(named, np.searchsorted(names, position), np.arange(len(rows)) % len(names))
    single = named | ~planned
    slots = np.append(slot[single], np.tile(np.arange(len(names)), len(everywhere)))
    return np.append(rows[single], np.repeat(everywhere, len(names))), slots, len(names)
