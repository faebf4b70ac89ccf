"""Vehicles that were sold or bought during a log, told from the silence at its end or its start."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from core.lifetimes.distributions import Floats
from core.lifetimes.life_data import Flags, Positions

# Orders come in bursts, so a vehicle's pace is counted in fortnights with an order.
_FORTNIGHT = 14
_LEAST_SHARE_MOVING = 0.01
# However many vehicles move, a silence must be worth this many orders to count.
_LEAST_SURPRISE, _SURPRISE_OF_ABSENCE = 2.5, 5.0
# So many vehicles' worth of silence is put down to chance, so that a settled fleet is left as it is.
_DOUBT = 0.7
_ROUNDS = 6


@dataclass(frozen=True, eq=False)
class Presence:
    start: Floats
    end: Floats
    came: Flags
    left: Flags


def presence(
    vehicle: Positions, days: Floats, starts: Floats, ends: Floats, open_start: Flags, open_end: Flags
) -> Presence:
    """Narrows the open sides of each vehicle's window by the time that it can be expected to have been away.

    A vehicle that surely left is closed one usual gap after its last order, and one that came is opened at
    its first. One with no order at all, where several were due, gets an empty window.
    """
    count = len(starts)
    first, last = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(first, vehicle, days)
    np.maximum.at(last, vehicle, days)
    fortnights = ((days - days.min()) // _FORTNIGHT).astype(np.int64)
    orders = distinct_counts(vehicle, fortnights, count)
    seen, spans = orders > 0, np.maximum(ends - starts, 1)
    first, last = np.where(seen, first, starts), np.where(seen, last, starts)
    opened, closed = starts, ends
    for _ in range(_ROUNDS):
        fleet_orders, fleet_days = _pace(orders, np.maximum(closed - opened, 1))
        # Each silence is judged by the orders on its other side.
        weight = fleet_orders + orders.astype(float)
        before, after = fleet_days + np.maximum(last - opened, 0), fleet_days + np.maximum(closed - first, 0)
        left, gone = _away(ends - last, spans, weight, before, open_end & seen)
        came, to_come = _away(first - starts, spans, weight, after, open_start & seen)
        absent = ~seen & open_end & (weight * np.log1p(spans / fleet_days) > _SURPRISE_OF_ABSENCE)
        opened, closed = starts + to_come, np.where(absent, starts, ends - gone)
    return Presence(np.where(came, first, opened), closed, came, left)


def distinct_counts(vehicle: Positions, values: Positions, count: int) -> Positions:
    """How many different values each vehicle has."""
    pairs = np.sort(values.astype(np.int64) * count + vehicle)
    return np.bincount(pairs[np.diff(pairs, prepend=-1) > 0] % count, minlength=count)


def _pace(orders: Positions, spans: Floats) -> tuple[float, float]:
    """What the fleet says of one vehicle's pace, as so many orders in so many days (a gamma prior)."""
    rate = orders.sum() / spans.sum()
    expected = rate * spans
    spread = (((orders - expected) ** 2).sum() - expected.sum()) / (expected**2).sum()
    weight = 1 / float(np.clip(spread, 0.02, 2))
    return weight, weight / rate


def _away(
    silence: Floats, spans: Floats, orders: Floats, days: Floats, open_side: Flags
) -> tuple[Flags, Floats]:
    """Who surely moved, and the days away to expect. The share that moves is estimated from the silences."""
    silence = np.maximum(silence, 1e-6)
    surprise = orders * np.log1p(silence / days)  # -ln(the chance of so long a silence in service)
    evidence = np.log(silence / spans) + surprise + np.log(-np.expm1(-surprise) / surprise)
    share, sides = 0.2, max(int(open_side.sum()), 1)
    for _ in range(40):
        chances = special.expit(evidence + special.logit(share)) * open_side
        before, share = share, min(max((float(chances.sum()) - _DOUBT) / sides, _LEAST_SHARE_MOVING), 0.7)
        if share == before:
            break
    moved = (chances > 0.5) & (surprise > _LEAST_SURPRISE)
    stayed = np.clip(1 / surprise - np.exp(-surprise) / -np.expm1(-surprise), 0, 0.5)
    return moved, np.where(moved, 1, chances * (share > _LEAST_SHARE_MOVING)) * silence * (1 - stayed)
