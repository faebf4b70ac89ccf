"""From records of states to visits: how long each lasted, and which came next."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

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
_DEEPEST = 8  # stays inside one another


@dataclass(frozen=True, eq=False)
class StateLog:
    """Records of what each vehicle was doing, one entry per record, in any order.

    ``vehicles`` and ``states`` are labels. ``starts`` and ``ends`` are ``datetime64`` values, ISO texts, or
    numbers of hours; a missing end is the vehicle's next start. ``costs`` are in any one currency, each for
    its whole record.
    """

    vehicles: ArrayLike
    states: ArrayLike
    starts: ArrayLike
    ends: ArrayLike | None = None
    costs: ArrayLike | None = None


@dataclass(frozen=True, eq=False)
class StateSummary:
    """The visits to one state. Means are over those whose length is known, and None where there is none.

    Attributes:
        state: Its name.
        visits: Their number.
        total_hours: Of all the visits.
        mean_hours: Of one visit.
        std_hours: The standard deviation of one visit.
        cost_per_hour: In the currency of the log's costs.
        vehicles_at_end: Those whose last record is in this state.
        durations: In hours, without the visits of no length.
    """

    state: str
    visits: int
    total_hours: float
    mean_hours: float | None
    std_hours: float | None
    cost_per_hour: float | None
    vehicles_at_end: int
    durations: LifeData


@dataclass(frozen=True, eq=False)
class Visits:
    """A state log summed up.

    Attributes:
        states: The visits to each.
        transitions: Counts by (from, to).
        vehicles: Their number.
        merged: For each record, whether it repeats the vehicle's previous state.
        overlaps: The hours of each, by the position of the record before it.
        gaps: The same for gaps.
        resumed: The hours for which a record went on after a shorter one inside it, by its position.
        resumptions: For each time that one went on, its position and the hours since its start.
    """

    states: tuple[StateSummary, ...]
    transitions: Mapping[tuple[str, str], int]
    vehicles: int
    merged: Flags
    overlaps: Mapping[int, float]
    gaps: Mapping[int, float]
    resumed: Mapping[int, float] = field(default_factory=dict)
    resumptions: tuple[tuple[int, float], ...] = ()


def visits_from_log(log: StateLog) -> Visits:
    """A record lasts until its end or the vehicle's next record, whichever is first.

    A short stay inside a long one only interrupts it: the long one goes on afterwards, as a new visit.
    Without ends, a gap is a long silence in a log that otherwise samples the state at short intervals.
    It is reported, and counted as part of the visit.

    Args:
        log: The records. Lengths come out in hours.

    >>> log = StateLog(["T1"] * 3, ["Workshop", "Test", "Running"], starts=[0, 1, 72], ends=[72, 2, 96])
    >>> {state.state: state.total_hours for state in visits_from_log(log).states}
    {'Workshop': 71.0, 'Test': 1.0, 'Running': 24.0}
    """
    vehicle, vehicles = numbered(log.vehicles)
    state, names = numbered(log.states)
    starts = _milliseconds(log.starts, "start")
    ends = np.full(len(starts), np.nan) if log.ends is None else _milliseconds(log.ends, "end")
    costs = np.zeros(len(starts)) if log.costs is None else np.nan_to_num(np.asarray(log.costs, float))
    _check(vehicle, state, starts, ends, costs)

    order = np.lexsort((np.where(np.isnan(ends), np.inf, ends), starts, vehicle))
    after, outer = _resumptions(vehicle[order], state[order], starts[order], ends[order])
    written = np.insert(np.ones(len(order), bool), after + 1, False)
    starts = np.insert(starts[order], after + 1, _resuming_at(after, outer, ends[order]))
    order = np.insert(order, after + 1, order[outer])
    vehicle, state, ends = vehicle[order], state[order], ends[order]
    continues = np.append(vehicle[1:] == vehicle[:-1], False)
    next_start = np.where(continues, np.roll(starts, -1), np.nan)
    repeats = np.roll(continues, 1) & (state == np.roll(state, 1))
    visit = np.cumsum(~repeats) - 1
    ends = _ends_so_far(ends, visit, repeats)
    lengths = np.fmin(ends, next_start) - starts
    hours = np.bincount(visit, lengths) / _HOUR
    visit_costs = np.bincount(visit, costs[order] * written).astype(float)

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
    merged = np.empty(len(costs), bool)
    merged[order[written]] = repeats[written]
    resumed = np.bincount(order[~written], lengths[~written], len(costs)) / _HOUR
    went_on = np.flatnonzero(resumed)
    slack[(slack < 0) & np.isin(order, went_on)] = 0

    def found(excess: Floats) -> dict[int, float]:
        beyond = excess > _TOLERANCE
        return dict(zip(order[beyond].tolist(), (excess[beyond] / _HOUR).tolist(), strict=True))

    transitions = {
        (names[pair // len(names)], names[pair % len(names)]): count
        for pair, count in zip(pairs.tolist(), counts.tolist(), strict=True)
    }
    hours_resumed = dict(zip(went_on.tolist(), resumed[went_on].tolist(), strict=True))
    again = order[~written]
    delays = (starts[~written] - _milliseconds(log.starts, "start")[again]) / _HOUR
    resumptions = tuple(zip(again.tolist(), delays.tolist(), strict=True))
    return Visits(
        summaries, transitions, len(vehicles), merged, found(-slack), found(slack), hours_resumed, resumptions
    )


def _resumptions(
    vehicle: Positions, state: Positions, starts: Floats, ends: Floats
) -> tuple[Positions, Positions]:
    """In sorted records: after which one an earlier, longer one goes on, and which that is."""
    continues = np.append(vehicle[1:] == vehicle[:-1], False)
    encloses = continues & (ends > np.roll(ends, -1) + _TOLERANCE)
    following = np.where(continues, np.roll(starts, -1), np.inf)
    found: list[tuple[int, int]] = []
    unfinished: list[int] = []  # the innermost last
    for at in np.flatnonzero(np.isin(vehicle, vehicle[encloses])).tolist():
        if not continues[at - 1]:
            unfinished.clear()
        # A state that is entered anew was over, whatever its end says: that end was mistyped.
        if state[at] != state[at - 1]:
            unfinished = [other for other in unfinished if state[other] != state[at]]
        unfinished.append(at)
        now = ends[at]
        while unfinished and now + _TOLERANCE < following[at]:
            other = unfinished.pop()
            if ends[other] > now + _TOLERANCE:
                found.append((at, other))
                now = ends[other]
                if now > following[at]:
                    unfinished.append(other)
        unfinished = [other for other in unfinished if ends[other] > following[at]][-_DEEPEST:]
    after, outer = np.array(found, np.intp).reshape(-1, 2).T
    return after, outer


def _resuming_at(after: Positions, outer: Positions, ends: Floats) -> Floats:
    """Each goes on when the record inside it ends, which may itself be one that went on."""
    again = np.append(False, after[1:] == after[:-1])[: len(after)]
    return np.where(again, ends[np.roll(outer, 1)], ends[after])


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
