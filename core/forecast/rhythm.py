"""Rates by hour of the day, from the records of a fleet that keeps to a timetable."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.errors import InputError
from core.forecast.generator import Floats, chances_and_stays
from core.forecast.model import MOST_TIMETABLED_STATES, Rate
from core.lifetimes.event_log import numbered

_FEWEST_DAYS = 3
_FALSE_ALARM = 0.001  # for all moves together
_LEAST_SHIFT = 0.1  # the share of a move's events that steady rates would put in the wrong hour
_SHORTEST_STAY = 1 / 60  # hours
_MOST_ROUNDS = 200


def daily_rhythm(vehicles: ArrayLike, states: ArrayLike, starts: ArrayLike) -> list[Rate] | None:
    """The rates of a state log, by hour for the moves that follow the clock. None where none does.

    Args:
        vehicles: For each record, its vehicle.
        states: The state that the vehicle is in from then until its next record.
        starts: The local time at which it began: ``datetime64`` values, or hours from any midnight.

    A bus that leaves at 05:30 and is back at 22:30, for thirty days:

    >>> starts = [24 * day + hour for day in range(30) for hour in (5.5, 22.5)]
    >>> rates = daily_rhythm(["bus"] * 60, ["Running", "Parked"] * 30, starts)
    >>> fastest = max((rate for rate in rates if rate.source == "Parked"), key=lambda rate: rate.per_hour)
    >>> fastest.hour
    5
    """
    (vehicle, _), (state, names), hours = numbered(vehicles), numbered(states), _hours(starts)
    if not len(vehicle) == len(state) == len(hours) or not np.isfinite(hours).all():
        raise InputError("A record lacks its vehicle, state or start.", "Give each record in full.")
    size = len(names)
    if not 1 < size <= MOST_TIMETABLED_STATES or np.ptp(hours) < 24 * _FEWEST_DAYS or not (hours % 24).any():
        return None
    order = np.lexsort((hours, vehicle))
    moves, stays, on_the_hour = _tally(vehicle[order], state[order], hours[order], size)
    with np.errstate(divide="ignore", invalid="ignore"):
        steady = moves.sum(axis=0) / np.maximum(stays.sum(axis=0), _SHORTEST_STAY)[:, None]
        timed = _follows_the_clock(moves, steady * stays[:, :, None])
    if not timed.any():
        return None

    rates = [Rate(names[i], names[j], float(steady[i, j])) for i, j in np.argwhere((steady > 0) & ~timed)]
    by_hour = [_matched(moves[h], stays[h], on_the_hour[h], steady, timed) for h in range(24)]
    for i, j in np.argwhere(timed):
        rates += [Rate(names[i], names[j], float(own[i, j]), h) for h, own in enumerate(by_hour) if own[i, j]]
    return sorted(rates, key=lambda rate: (names.index(rate.source), names.index(rate.target)))


def _hours(starts: ArrayLike) -> Floats:
    values = np.asarray(starts)
    if values.dtype.kind in "iuf":
        return values.astype(float)
    return (values.astype("datetime64[ms]") - np.datetime64(0, "ms")) / np.timedelta64(1, "h")


def _tally(vehicle: np.ndarray, state: np.ndarray, hours: Floats, size: int) -> tuple[Floats, Floats, Floats]:
    """By hour of the day: the moves, the hours spent in each state, and the vehicles in it on the hour.

    Only whole hours between a vehicle's first and last record count, so that the three add up.
    """
    firsts = np.flatnonzero(np.diff(vehicle, prepend=-1))
    records = np.diff(firsts, append=len(vehicle))
    opens = np.repeat(np.floor(hours[firsts]) + 1, records)[:-1]
    closes = np.repeat(np.floor(hours[firsts + records - 1]), records)[:-1]
    followed = (vehicle[:-1] == vehicle[1:]) & (opens < closes)
    source, target, begins, ends, opens, closes = (
        values[followed] for values in (state[:-1], state[1:], hours[:-1], hours[1:], opens, closes)
    )
    moved = (source != target) & (opens <= ends) & (ends < closes)
    places = (np.floor(ends[moved]).astype(int) % 24 * size + source[moved]) * size + target[moved]
    moves = np.bincount(places, minlength=24 * size * size).reshape(24, size, size).astype(float)

    stays, on_the_hour = np.zeros((2, 24, size))
    days, within = np.divmod([np.clip(begins, opens, closes), np.clip(ends, opens, closes)], 24)
    # A move on the hour belongs to the hour that it opens.
    struck = np.clip(np.floor([begins, ends]), opens - 1, closes - 1)
    for hour in range(24):
        spent, strikes = days + np.clip(within - hour, 0, 1), (struck - hour) // 24
        stays[hour] = np.bincount(source, spent[1] - spent[0], size)
        on_the_hour[hour] = np.bincount(source, strikes[1] - strikes[0], size)
    return moves, stays, on_the_hour


def _follows_the_clock(moves: Floats, expected: Floats) -> np.ndarray:
    """A likelihood-ratio test for each move, and an effect that is large enough to matter."""
    totals = moves.sum(axis=0)
    statistic = 2 * special.xlogy(moves, moves / np.maximum(expected, 1e-3 * totals / 24)).sum(axis=0)
    beyond_chance = special.chdtrc(23, statistic) < _FALSE_ALARM / max(int(np.count_nonzero(totals)), 1)
    return beyond_chance & (np.abs(moves - expected).sum(axis=0) / 2 > _LEAST_SHIFT * totals)


def _matched(moves: Floats, stays: Floats, present: Floats, steady: Floats, timed: np.ndarray) -> Floats:
    """The rates that give as many moves in this hour as were seen.

    Moves over hours spent would not: if all buses leave at 05:50, it leaves a third of them in the depot.
    Where no vehicle was ever in a state at this hour, its all-day rates stand in.
    """
    seen = timed & ((stays > 0) | (present > 0))[:, None]
    rates = np.where(
        seen, moves / np.maximum(stays, _SHORTEST_STAY * moves.sum(axis=1) + 1e-12)[:, None], steady
    )
    adjusted = seen & (moves > 0)
    for _ in range(_MOST_ROUNDS if adjusted.any() else 0):
        foretold = (present @ chances_and_stays(rates)[1])[:, None] * rates
        ratios = moves[adjusted] / np.maximum(foretold[adjusted], 1e-12)
        before, rates[adjusted] = rates[adjusted], np.minimum(rates[adjusted] * ratios, 1 / _SHORTEST_STAY)
        if np.allclose(before, rates[adjusted], rtol=1e-4, atol=0):
            break
    return rates
