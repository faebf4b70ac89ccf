"""Repeat orders: a vehicle that comes back within a week for the fault that it came in with."""

from __future__ import annotations

import math

import numpy as np

from core.failure_models.history import PartHistory
from core.failure_models.work_log import Work
from core.lifetimes.distributions import Floats
from core.lifetimes.life_data import Flags

WEEK = 7
_LATER_WEEKS = (14, 21, 28)
# Where most weeks bring a failure anyway, a repeat cannot be told from a new fault.
_BUSIEST = 0.6
# With no calendar, the usual gap between failures is taken for this many days.
_DAYS_IN_A_GAP = 200


def repeat_orders(history: PartHistory, every_short_gap: bool = False) -> Flags:
    """Marks as many short gaps as exceed what later weeks bring, evenly through the log.

    Several parts under one name make short gaps that are real, and those must stay.
    """
    marked = np.zeros(len(history.time), bool)
    rows = np.flatnonzero(history.failed)
    if len(rows) < 2:
        return marked
    days = _days(history)[rows]
    rows, days = rows[np.isfinite(days)], days[np.isfinite(days)]
    if len(rows) < 2:
        return marked
    # One rising axis, on which places lie far apart.
    axis = days - days.min() + history.place[rows] * (np.ptp(days) + 100)
    gaps = np.diff(axis, prepend=-np.inf)
    # Failures at one time are of different parts, or else they were merged before.
    short = rows[(np.abs(gaps) <= WEEK) & ((history.work == Work.FAILURE) & ~history.simultaneous)[rows]]
    if every_short_gap:
        marked[short] = True
        return marked
    axis = np.sort(axis)
    later = [
        np.diff(np.searchsorted(axis, [axis + day, axis + day + WEEK], "right"), axis=0)
        for day in _LATER_WEEKS
    ]
    usual = float(np.mean(np.array(later) > 0))
    by_chance = usual * len(rows)
    if usual < _BUSIEST and len(short) - by_chance > 2 * math.sqrt(by_chance):
        count = min(round((len(short) - by_chance) / (1 - usual)), len(short))
        marked[short[((np.arange(count) + 0.5) * len(short) / max(count, 1)).astype(int)]] = True
    return marked


def _days(history: PartHistory) -> Floats:
    if history.day is not None:
        return history.day
    gaps = history.gaps[1]
    return history.time * _DAYS_IN_A_GAP / gaps.mean() if gaps.any() else np.full(len(history.time), np.nan)
