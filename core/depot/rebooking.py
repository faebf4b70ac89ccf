"""Moving visits off overbooked days by integer programming, and proving what cannot be avoided.

Each vehicle keeps its visits and their packages; only the dates change. No package outlasts its interval, no
overdue vehicle waits longer, and no gap between two visits shrinks by more than the earliness allows.
"""

from __future__ import annotations

import math
import time
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from core.depot.vehicles import Indices, whole_days
from core.lifetimes.distributions import Floats

# A round frees so many pairs of a visit and a day, within so many days of the booked ones, for at most this
# share of the time. Small rounds gain most at first; a large one is tried only after all before it failed.
_ROUNDS = (*[(300, 4, 0.1)] * 3, *[(600, 8, 0.1)] * 2, (3000, 8, 1.0), (8000, 60, 1.0))
_PROOF_CHOICES = (400, 1500, 15_000)
_SEARCH_SHARE = 0.75  # of the time; the rest is for the proof
_CLOSE = 1e-6


@dataclass(frozen=True, eq=False)
class Bookings:
    """Visits by vehicle, then by day. Each vehicle's last one lies beyond the calendar and takes no room."""

    vehicles: Indices
    packages: Indices
    days: Indices
    slots: Floats
    renewed: Floats  # the day of each last service before the calendar, by vehicle and package
    intervals: Floats  # days, likewise
    capacity: Floats  # slots, for each day of the calendar
    earliness: float

    @cached_property
    def turns(self) -> list[Indices]:
        """The positions of every vehicle's first visit, then of every second visit, and so on."""
        turn = np.arange(len(self.days)) - np.searchsorted(self.vehicles, self.vehicles)
        return np.split(np.argsort(turn, kind="stable"), np.cumsum(np.bincount(turn))[:-1])

    def dues(self, days: Indices | None = None) -> Indices:
        """Each visit's due date after earlier ones on these days; by default, each as late as it can be."""
        renewed, dues = self.renewed.copy(), np.empty_like(self.days)
        for visits in self.turns:
            own = self.vehicles[visits]
            dues[visits] = whole_days((renewed[own] + self.intervals[own]).min(axis=1))
            day = np.maximum(dues[visits], self.days[visits]) if days is None else days[visits]
            included = np.arange(renewed.shape[1]) <= self.packages[visits, None]
            renewed[own] = np.where(included, day[:, None], renewed[own])
        return dues

    def load(self, days: Indices, counted: Indices | slice = slice(None)) -> Floats:
        end = len(self.capacity)
        return np.bincount(days[counted].clip(max=end), self.slots[counted], end + 1)[:end].astype(float)

    def shortfall(self, days: Indices) -> float:
        return float((self.load(days) - self.capacity).clip(min=0).sum())


def rebook(bookings: Bookings, seconds: float) -> tuple[Indices, float]:
    """The best days found within the time, and a shortfall that no choice of days can beat."""
    started = time.monotonic()
    rules, days = _Rules(bookings), bookings.days
    shortfall, bound = bookings.shortfall(days), rules.counting_bound()
    close = _CLOSE * float(bookings.slots.max())
    random, failures = np.random.default_rng(0), 0
    while failures < len(_ROUNDS) and shortfall > bound + close:
        if (left := started + _SEARCH_SHARE * seconds - time.monotonic()) <= 0:
            break
        choices, reach, share = _ROUNDS[failures]
        moved = rules.improved(days, choices, reach, random, min(left, share * seconds))
        failures += 1
        if (less := bookings.shortfall(moved)) < shortfall - close:
            days, shortfall, failures = moved, less, 0
    for choices in _PROOF_CHOICES:
        if shortfall > bound + 100 * close and (left := started + seconds - time.monotonic()) > 0:
            bound = max(bound, rules.solved_bound(choices, left))
    return days, shortfall if bound > shortfall - 100 * close else bound


class _Rules:
    """The days that each visit may take, and the gaps allowed between the visits of one vehicle."""

    def __init__(self, bookings: Bookings) -> None:
        self.bookings, self.end = bookings, len(bookings.capacity)
        vehicles, days = bookings.vehicles, bookings.days
        self.latest = np.maximum(bookings.dues(), days)
        base = bookings.intervals[vehicles, 0]
        early = whole_days(bookings.earliness * base)
        least_gaps = np.minimum(whole_days(base) - early, np.diff(days, prepend=0)).clip(min=1)
        self.earliest = np.minimum(self.latest - early, days).clip(min=0)
        for visits in bookings.turns[1:]:
            self.earliest[visits] = self.earliest[visits - 1] + least_gaps[visits]

        self.lasting = np.zeros_like(days)  # the first day from which a visit's work lasts to the end
        links = []
        for package in range(bookings.intervals.shape[1]):
            visits = np.flatnonzero(bookings.packages >= package)
            most = whole_days(bookings.intervals[vehicles[visits], package])
            last = np.diff(vehicles[visits], append=-1) != 0
            self.lasting[visits[last]] = np.maximum(self.lasting[visits[last]], self.end - most[last])
            before, after = visits[~last], visits[1:][~last[:-1]]
            least = least_gaps[after] if package == 0 else np.zeros_like(after)
            links.append((before, after, least, np.maximum(most[~last], days[after] - days[before])))
        self.before, self.after, self.least, self.most = map(np.concatenate, zip(*links, strict=True))

    def counting_bound(self) -> float:
        """Hall's condition: what must fall within a run of days, less their capacity, over disjoint runs."""
        capacity, end = self.bookings.capacity, self.end
        sure = self.latest < end
        slots = self.bookings.slots[sure]
        fitting = slots.clip(max=capacity.max())
        within = np.zeros((end, end))
        np.add.at(within, (self.earliest[sure], self.latest[sure]), fitting)
        within = within[::-1].cumsum(axis=0)[::-1].cumsum(axis=1)
        room, best = np.append(0, capacity.cumsum()), np.zeros(end + 1)
        for last in range(end):
            runs = best[: last + 1] + within[: last + 1, last] - (room[last + 1] - room[: last + 1])
            best[last + 1] = max(best[last], runs.max())
        return float(best[-1] + (slots - fitting).sum())

    def solved_bound(self, choices: int, seconds: float) -> float:
        """Leaves out the visits that could wait until after the calendar, and the latest if too many."""
        order = np.argsort(self.latest, kind="stable")
        affordable = np.cumsum((self.latest - self.earliest + 1)[order]) <= choices
        visits = np.sort(order[affordable & (self.latest[order] < self.end)])
        if not len(visits):
            return 0.0
        days, room = self.bookings.days, self.bookings.capacity
        options = {"time_limit": seconds, "mip_rel_gap": 0}
        result, _ = self._solve(visits, days, self.earliest[visits], self.latest[visits], room, 0, options)
        bound = result.get("mip_dual_bound")
        return bound - 1 if bound is not None and math.isfinite(bound) else 0.0

    def improved(
        self, days: Indices, choices: int, reach: int, random: np.random.Generator, seconds: float
    ) -> Indices:
        """Frees all visits of the vehicles that come nearest to an overbooked day."""
        bookings, shortfall = self.bookings, self.bookings.shortfall(days)
        full = np.flatnonzero(bookings.load(days) > bookings.capacity)
        beyond = np.searchsorted(full, days).clip(max=len(full) - 1)
        distance = np.minimum(np.abs(full[beyond] - days), np.abs(days - full[(beyond - 1).clip(min=0)]))
        # Chance mixes vehicles of the full days with their neighbours, which have to make room for them.
        distance = (distance + 1) * random.random(len(days))
        low = np.minimum(np.maximum.reduce([self.earliest, self.lasting, days - reach]), days)
        high = np.minimum(self.latest, days + reach)
        nearest = np.full(len(bookings.renewed), np.inf)
        np.minimum.at(nearest, bookings.vehicles, distance)
        order = np.argsort(nearest, kind="stable")
        needed = np.cumsum(np.bincount(bookings.vehicles, high - low + 1, len(order))[order])
        is_free = np.isin(bookings.vehicles, order[: max(1, np.searchsorted(needed, choices))])
        visits = np.flatnonzero(is_free)

        room = bookings.capacity - bookings.load(days, np.flatnonzero(~is_free))
        gap = min(0.1 * float(bookings.slots.min()), shortfall / 4)
        options = {"time_limit": seconds, "mip_rel_gap": gap / (1 + shortfall)}
        move_cost = gap / (reach * math.sqrt(len(visits)) * 4)
        result, moved = self._solve(visits, days, low[visits], high[visits], room, move_cost, options)
        return days if result.x is None else moved

    def _solve(
        self,
        visits: Indices,
        days: Indices,
        low: Indices,
        high: Indices,
        room: Floats,
        move_cost: float,
        options: dict[str, float],
    ) -> tuple[Any, Indices]:
        """A binary for each visit and day, then each day's excess, then a constant 1 for the relative gap."""
        from scipy import sparse
        from scipy.optimize import Bounds, LinearConstraint, milp

        end, widths = self.end, high - low + 1
        owner = np.repeat(visits, widths)
        day = np.arange(widths.sum()) - np.repeat(widths.cumsum() - widths - low, widths)
        is_open = np.append(self.bookings.capacity > 0, True)[day.clip(max=end)]
        usable = is_open | (day == days[owner]) | (day == self.bookings.days[owner])
        owner, day = owner[usable], day[usable]
        count, shift = len(day), day - days[owner]
        columns, size = np.arange(count), count + end + 1

        def rows(values: Any, places: Any, height: int) -> Any:
            return sparse.csr_array((values, (places, columns)), shape=(height, size), dtype=float)

        shifts = rows(shift, owner, len(days))
        linked = np.isin(self.before, visits) & np.isin(self.after, visits)
        before, after = self.before[linked], self.after[linked]
        gaps = days[after] - days[before]
        loads = rows(self.bookings.slots[owner], day.clip(max=end), end + 1)[:end]
        result = milp(
            np.concatenate([move_cost * np.abs(shift), np.ones(end + 1)]),
            integrality=np.arange(size) < count,
            bounds=Bounds(np.arange(size) == size - 1, np.where(np.arange(size) < count, 1, np.inf)),
            constraints=[
                LinearConstraint(rows(np.ones(count), owner, len(days))[visits], 1, 1),
                LinearConstraint(
                    shifts[after] - shifts[before], self.least[linked] - gaps, self.most[linked] - gaps
                ),
                LinearConstraint(loads - sparse.eye_array(end, size, k=count), -np.inf, room),
            ],
            options={**options, "presolve": False},  # it gains nothing here, and can print to the terminal
        )
        moved = days.copy()
        if result.x is not None:
            chosen = result.x[:count] > 0.5
            moved[owner[chosen]] = day[chosen]
        return result, moved
