"""Meter readings, checked against each vehicle's dates and its other readings."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from core.lifetimes.distributions import Floats
from core.lifetimes.life_data import Positions

_TIMES_FASTER = 5  # than its usual pace: no vehicle keeps that up
_SLACK_DAYS = 7  # a reading is often taken some days from its order's date
_MOST_IN_A_ROW = 3  # more wrong readings that agree with each other are another meter
_TIMES_FARTHER = 4


class Flaw(IntEnum):
    NONE = 0
    ZERO = 1
    TYPO = 2
    ROLLOVER = 3
    NEW_METER = 4
    BLANK = 5


@dataclass(frozen=True, eq=False)
class Meters:
    """For each row. A reading that was set aside is estimated from its date, or else is NaN."""

    readings: Floats
    flaws: np.ndarray


def check_meters(vehicle: Positions, days: Floats, readings: Floats) -> Meters:
    """Rows with a vehicle below zero are left as they are. ``days`` are NaN where a row has no date."""
    checked = Meters(readings.copy(), np.zeros(len(readings), np.int8))
    dated = np.flatnonzero((vehicle >= 0) & ~np.isnan(days))
    if not len(dated):
        _check_undated(checked, vehicle)
        return checked
    order = dated[np.lexsort((readings[dated], days[dated], vehicle[dated]))]
    # The lines of one order repeat its reading, which makes a typo no more believable.
    keys = np.column_stack([vehicle[order], days[order], readings[order]])
    is_new = np.append(True, (keys[1:] != keys[:-1]).any(axis=1))
    owner, when, values = vehicle[order[is_new]], days[order[is_new]], readings[order[is_new]]
    flaws = np.where(np.isnan(values), Flaw.BLANK, np.where(values <= 0, Flaw.ZERO, Flaw.NONE)).astype(
        np.int8
    )
    pace = _paces(owner, when, np.where(flaws == Flaw.NONE, values, np.nan))
    opening = np.append(True, owner[1:] != owner[:-1])
    fastest = _TIMES_FASTER * np.fmax(
        pace, np.nanquantile(pace, 0.75) if not np.isnan(pace).all() else np.inf
    )
    # A new vehicle starts at zero, if its next reading can be reached from there.
    reachable = np.roll(values, -1) <= fastest * (np.roll(when, -1) - when + _SLACK_DAYS) / 2
    flaws[opening & (values == 0) & reachable & (np.roll(values, -1) > 0) & ~np.roll(opening, -1)] = Flaw.NONE

    read = np.flatnonzero(flaws == Flaw.NONE)
    steps = _follows(np.diff(when[read]), np.diff(values[read]), pace[read][1:], fastest[read][1:])
    suspects = np.unique(owner[read][1:][~steps & (np.diff(owner[read]) == 0)])
    for low, high in zip(
        *(np.searchsorted(owner[read], suspects, side) for side in ("left", "right")), strict=True
    ):
        own = read[low:high]
        values[own], flaws[own] = _Meter(when[own], values[own], pace[own[0]], fastest[own[0]]).mended()
    lost = np.isin(flaws, (Flaw.ZERO, Flaw.TYPO, Flaw.BLANK))
    if lost.any():
        values = np.where(lost, _estimates(owner, when, np.where(lost, np.nan, values)), values)
    repeated = np.cumsum(is_new) - 1
    checked.readings[order], checked.flaws[order] = values[repeated], flaws[repeated]
    return checked


def _paces(owner: Positions, days: Floats, values: Floats) -> Floats:
    """For each row, its vehicle's median distance a day; the fleet's where it has too few readings."""
    known = np.flatnonzero(~np.isnan(values))
    waits, runs = np.diff(days[known]), np.diff(values[known])
    telling = (np.diff(owner[known]) == 0) & (waits > 0) & (runs > 0)
    if not telling.any():
        return np.full(len(owner), np.nan)
    paces, whose = runs[telling] / waits[telling], owner[known][1:][telling]
    ranked, counts = paces[np.lexsort((paces, whose))], np.bincount(whose, minlength=owner.max() + 1)
    enough, medians = counts >= 3, np.full(len(counts), np.median(paces))
    starts, sizes = (np.cumsum(counts) - counts)[enough], counts[enough]
    medians[enough] = (ranked[starts + (sizes - 1) // 2] + ranked[starts + sizes // 2]) / 2
    return medians[owner]


def _follows(waits: Floats, runs: Floats, pace: Floats | float, fastest: Floats | float) -> np.ndarray:
    """A reading may fall a little only within the days by which a date can be off."""
    least = np.nan_to_num(pace) * np.minimum(waits - _SLACK_DAYS, 0)
    return (runs >= least) & (runs <= fastest * (waits + _SLACK_DAYS))


class _Meter:
    """One vehicle's readings in order of date, of which some do not follow from the one before."""

    def __init__(self, days: Floats, values: Floats, pace: float, fastest: float) -> None:
        self.days, self.values, self.pace, self.fastest = days, values, float(np.nan_to_num(pace)), fastest
        self.flaws = np.zeros(len(days), np.int8)

    def mended(self) -> tuple[Floats, np.ndarray]:
        steps = _follows(np.diff(self.days), np.diff(self.values), self.pace, self.fastest)
        for after in (np.flatnonzero(~steps) + 1).tolist():
            if self.flaws[after] == Flaw.TYPO:
                continue
            earlier = [
                at for at in range(max(0, after - 4 * _MOST_IN_A_ROW), after) if self.flaws[at] != Flaw.TYPO
            ]
            if not earlier or self._step(earlier[-1], after):
                continue
            if wrong := self._typos(earlier, after):
                self.flaws[wrong] = Flaw.TYPO
            else:
                self._bridge(earlier[-1], after)
        return self.values, self.flaws

    def _step(self, before: int, after: int) -> bool:
        wait, run = self.days[after] - self.days[before], self.values[after] - self.values[before]
        return bool(self.pace * min(wait - _SLACK_DAYS, 0) <= run <= self.fastest * (wait + _SLACK_DAYS))

    def _surprise(self, before: int, after: int) -> float:
        wait, run = self.days[after] - self.days[before], self.values[after] - self.values[before]
        return float(abs(run - self.pace * wait) / np.sqrt(wait + _SLACK_DAYS))

    def _typos(self, earlier: list[int], after: int) -> list[int]:
        """The fewest readings without which the others follow one another."""
        size = len(self.days)
        for count in range(1, _MOST_IN_A_ROW + 1):
            options = [
                (
                    self._surprise(earlier[-1 - back], resumed),
                    [*earlier[len(earlier) - back :], *range(after, resumed)],
                )
                for back in range(min(count + 1, len(earlier)))
                if (resumed := after + count - back) < size
                and self._step(earlier[-1 - back], resumed)
                # A new meter catches up with the old one's last reading in time, but far below its pace.
                and (count == 1 or self._keeps_pace(earlier[-1 - back], resumed))
            ]
            if options:
                return min(options)[1]
            if count == 1 and after == size - 1 and not self._wraps(earlier[-1], after):
                return [after]
            if count == 1 and len(earlier) == 1 and after + 1 < size and not self._wraps(earlier[0], after):
                return earlier
        # A new meter starts low, so a leap near the end is a typo that was copied on.
        leaps = self.values[after] > self.values[earlier[-1]] and size - after <= min(
            _MOST_IN_A_ROW, len(earlier)
        )
        return list(range(after, size)) if leaps else []

    def _keeps_pace(self, before: int, after: int) -> bool:
        wait = self.days[after] - self.days[before] - _SLACK_DAYS
        return bool(self.values[after] - self.values[before] >= self.pace * wait / _TIMES_FASTER)

    def _wraps(self, before: int, after: int) -> float:
        """The number at which the meter ran out of digits between these two, or 0."""
        limit = 10 ** np.ceil(np.log10(self.values[before] + 1))
        run, wait = self.values[after] + limit - self.values[before], self.days[after] - self.days[before]
        fits = (
            limit >= 1e4
            and self.values[after] < self.values[before]
            and run <= 2 * self.pace * (wait + _SLACK_DAYS)
        )
        return float(limit) if fits else 0.0

    def _bridge(self, before: int, after: int) -> None:
        """Later readings go on from the old meter's."""
        expected = self.values[before] + self.pace * (self.days[after] - self.days[before])
        limit = self._wraps(before, after)
        self.flaws[after] = Flaw.ROLLOVER if limit else Flaw.NEW_METER
        self.values[after:] += limit or round(expected - self.values[after])


def _estimates(owner: Positions, days: Floats, values: Floats) -> Floats:
    """Between the neighbouring readings by date, and beyond them at the vehicle's average pace."""
    known = np.flatnonzero(~np.isnan(values))  # rows are in order of vehicle, and then of date
    rows, whose = np.arange(len(owner)), np.append(owner[known], -1)
    points = np.array([np.append(each[known], np.nan) for each in (days, values)])

    def own(places: Positions) -> Floats:
        """The day and value at these places among the known readings, where they are the row's vehicle's."""
        return np.where(whose[places] == owner, points[:, places], np.nan)

    before, after = own(np.searchsorted(known, rows, "right") - 1), own(np.searchsorted(known, rows))
    first, last = (
        own(np.searchsorted(whose[:-1], owner)),
        own(np.searchsorted(whose[:-1], owner, "right") - 1),
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        pace = np.where(last[0] > first[0], (last[1] - first[1]) / (last[0] - first[0]), np.nan)
        local = np.where(after[0] > before[0], (after[1] - before[1]) / (after[0] - before[0]), pace)
    anchor = np.where(np.isnan(before[0]), after, before)
    estimates = anchor[1] + np.where(days == anchor[0], 0, local * (days - anchor[0]))
    return np.where(estimates >= 0, np.round(estimates), np.nan)


def _check_undated(checked: Meters, vehicle: Positions) -> None:
    """Without dates, only a reading far beyond the whole fleet's, or a zero far below its own, stands out."""
    rows = np.flatnonzero((vehicle >= 0) & ~np.isnan(checked.readings))
    order = rows[np.lexsort((checked.readings[rows], vehicle[rows]))]
    owner, values = vehicle[order], checked.readings[order]
    runs = np.where(np.diff(owner) == 0, np.diff(values), 0)
    if np.count_nonzero(runs) < 10:
        return
    far = runs > _TIMES_FARTHER * np.quantile(runs[runs > 0], 0.75)
    typical = np.quantile(values[np.append(np.diff(owner) != 0, True)], 0.5, method="lower")
    leap = far & (values[1:] > _TIMES_FARTHER * np.maximum(values[:-1], typical))
    from_zero = far & (values[:-1] == 0)
    for wrong, flaw in (
        (order[1:][leap], Flaw.TYPO),
        (order[np.isin(owner, owner[1:][from_zero]) & (values == 0)], Flaw.ZERO),
    ):
        checked.readings[wrong], checked.flaws[wrong] = np.nan, flaw
