"""From records of states to visits: how long each lasted, and which came next."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.errors import InputError
from core.lifetimes.distributions import Floats
from core.lifetimes.event_log import numbered, split
from core.lifetimes.life_data import Flags, LifeData, Positions

MOST_STATES = 500
_HOUR = 3_600_000  # in milliseconds, which keep equal durations exactly equal
_TOLERANCE = 60_000  # "ends 07:59, starts 08:00" is no gap
_SILENCE = 20  # sampling intervals


@dataclass(frozen=True, eq=False)
class StateLog:
    """One entry per record, in any order. Times are ``datetime64`` values, ISO texts, or numbers of hours."""

    vehicles: ArrayLike
    states: ArrayLike
    starts: ArrayLike
    ends: ArrayLike | None = None  # a missing end is the vehicle's next start
    costs: ArrayLike | None = None


@dataclass(frozen=True, eq=False)
class StateSummary:
    """Means are over the visits whose length is known, and None where there is none."""

    state: str
    visits: int
    total_hours: float
    mean_hours: float | None
    std_hours: float | None
    cost_per_hour: float | None
    vehicles_at_end: int  # whose last record is in this state
    durations: LifeData  # in hours, without the visits of no length


@dataclass(frozen=True, eq=False)
class Visits:
    """``overlaps`` and ``gaps`` map the position of the record before each one to its hours."""

    states: tuple[StateSummary, ...]
    transitions: Mapping[tuple[str, str], int]
    vehicles: int
    merged: Flags  # per record: it repeats the vehicle's previous state
    overlaps: Mapping[int, float]
    gaps: Mapping[int, float]


def visits_from_log(log: StateLog) -> Visits:
    """A record lasts until its end or the vehicle's next record, whichever is first.

    Without ends, a gap is a long silence in a log that otherwise samples the state at short intervals.
    It is reported, and counted as part of the visit.
    """
    vehicle, vehicles = numbered(log.vehicles)
    state, names = numbered(log.states)
    starts = _milliseconds(log.starts, "start")
    ends = np.full(len(starts), np.nan) if log.ends is None else _milliseconds(log.ends, "end")
    costs = np.zeros(len(starts)) if log.costs is None else np.nan_to_num(np.asarray(log.costs, float))
    _check(vehicle, state, starts, ends, costs)

    order = np.lexsort((np.where(np.isnan(ends), np.inf, ends), starts, vehicle))
    vehicle, state, starts, ends = vehicle[order], state[order], starts[order], ends[order]
    continues = np.append(vehicle[1:] == vehicle[:-1], False)
    next_start = np.where(continues, np.roll(starts, -1), np.nan)
    repeats = np.roll(continues, 1) & (state == np.roll(state, 1))
    visit = np.cumsum(~repeats) - 1
    ends = _ends_so_far(ends, visit, repeats)
    lengths = np.fmin(ends, next_start) - starts
    hours = np.bincount(visit, lengths) / _HOUR
    visit_costs = np.bincount(visit, costs[order]).astype(float)

    visited = state[~repeats]
    moves = np.flatnonzero(continues & ~np.roll(repeats, -1))
    pairs, counts = np.unique(state[moves] * len(names) + state[moves + 1], return_counts=True)
    at_end = np.bincount(state[~continues], minlength=len(names))
    whole_days = bool(np.all(np.append(starts, ends[~np.isnan(ends)]) % (24 * _HOUR) == 0))
    summaries = tuple(
        _summary(
            name, hours[own], None if log.costs is None else visit_costs[own], int(last), 24.0 * whole_days
        )
        for name, own, last in zip(names, split(visited, len(names)), at_end, strict=True)
    )

    slack = next_start - ends
    if log.ends is None and repeats.mean() > 0.5 and (lengths > 0).any():
        usual = np.median(lengths[lengths > 0])
        slack = np.where(lengths > _SILENCE * usual, lengths, 0)
    merged = np.empty(len(order), bool)
    merged[order] = repeats

    def found(excess: Floats) -> dict[int, float]:
        beyond = excess > _TOLERANCE
        return dict(zip(order[beyond].tolist(), (excess[beyond] / _HOUR).tolist(), strict=True))

    transitions = {
        (names[pair // len(names)], names[pair % len(names)]): count
        for pair, count in zip(pairs.tolist(), counts.tolist(), strict=True)
    }
    return Visits(summaries, transitions, len(vehicles), merged, found(-slack), found(slack))


def _ends_so_far(ends: Floats, visit: Positions, repeats: Flags) -> Floats:
    """A short record inside a longer one of the same state must not cut the visit short."""
    if np.isnan(ends).all() or not repeats.any():
        return ends
    import pandas as pd

    return pd.Series(ends).groupby(visit).cummax().to_numpy()


def _summary(name: str, hours: Floats, costs: Floats | None, at_end: int, resolution: float) -> StateSummary:
    timed = ~np.isnan(hours)
    known = hours[timed]
    total = float(known.sum())
    return StateSummary(
        state=name,
        visits=len(hours),
        total_hours=total,
        mean_hours=total / len(known) if len(known) else None,
        std_hours=float(known.std(ddof=1)) if len(known) > 1 else None,
        cost_per_hour=float(costs[timed].sum()) / total if costs is not None and total else None,
        vehicles_at_end=at_end,
        durations=LifeData(known[known > 0], resolution=resolution).grouped(),
    )


def _milliseconds(times: ArrayLike, column: str) -> Floats:
    values = np.asarray(times)
    if values.dtype.kind in "iuf":
        return np.round(values.astype(float) * _HOUR)
    try:
        moments = values.astype("datetime64[ms]")
    except (ValueError, TypeError):
        raise InputError("The times cannot be read.", "Give hours or ISO dates.", column=column) from None
    return np.where(np.isnat(moments), np.nan, moments.astype(float))


def _check(vehicle: Positions, state: Positions, starts: Floats, ends: Floats, costs: Floats) -> None:
    if not len(starts) or len({len(values) for values in (vehicle, state, starts, ends, costs)}) > 1:
        raise InputError("The log is empty or its columns differ in length.", "Give each record in full.")
    if state.max() >= MOST_STATES:
        raise InputError(
            f"The log has {state.max() + 1:,} different states. The limit is {MOST_STATES}.",
            "Choose the column that says what the vehicle was doing.",
            setting="state",
        )
    for faulty, column, problem in (
        (~(np.abs(starts) < 1e18), "start", "This record has no usable start."),
        (np.abs(ends) >= 1e18, "end", "This record has no usable end."),
        (ends < starts, "end", "This record ends before it starts."),
    ):
        if faulty.any():
            raise InputError(problem, "Correct or remove the row.", item=int(faulty.argmax()), column=column)
