"""Vehicles that were sold or bought during a log, told from the silence at its end or its start."""

from __future__ import annotations

import numpy as np
from scipy import special

from core.lifetimes.distributions import Floats
from core.lifetimes.life_data import Flags, Positions

# Orders come in bursts, so a vehicle's pace is counted in fortnights with an order.
_FORTNIGHT = 14
_LEAST_SHARE_MOVING = 0.01
# However many vehicles move, a silence must be worth this many orders to count.
_LEAST_SURPRISE = 2.5


def windows_from_silence(
    vehicle: Positions, days: Floats, starts: Floats, ends: Floats, open_start: Flags, open_end: Flags
) -> tuple[Floats, Floats]:
    """Narrows the open sides of each vehicle's window, where having moved explains a silence best.

    A vehicle that left is closed one usual gap after its last order, and one that came is opened at its
    first. One with no order at all, where several were due, gets an empty window.
    """
    count = len(starts)
    first, last = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(first, vehicle, days)
    np.maximum.at(last, vehicle, days)
    fortnights = ((days - days.min()) // _FORTNIGHT).astype(np.int64)
    orders = np.bincount(np.unique(fortnights * count + vehicle) % count, minlength=count)
    seen, spans = orders > 0, np.maximum(ends - starts, 1)
    first, last = np.where(seen, first, starts), np.where(seen, last, starts)
    opened, closed = starts, ends
    for _ in range(4):
        weight, exposure = _pace(orders, np.maximum(closed - opened, 1))
        # Each silence is judged by the orders on its other side.
        weight = weight + np.maximum(orders - 1, 0)
        before, after = exposure + np.maximum(last - opened, 0), exposure + np.maximum(closed - first, 0)
        left = _moved(ends - last, spans, weight, before, open_end & seen)
        came = _moved(first - starts, spans, weight, after, open_start & seen)
        absent = ~seen & open_end & (weight * np.log1p(spans / exposure) > 5)
        closed = np.where(left, np.minimum(last + before / weight, ends), np.where(absent, starts, ends))
        opened = np.where(came, first, starts)
    return opened, closed


def _pace(orders: Positions, spans: Floats) -> tuple[float, float]:
    """What the fleet says of one vehicle's pace, as so many orders in so many days (a gamma prior)."""
    rate = orders.sum() / spans.sum()
    expected = rate * spans
    spread = (((orders - expected) ** 2).sum() - expected.sum()) / (expected**2).sum()
    weight = 1 / float(np.clip(spread, 0.02, 2))
    return weight, weight / rate


def _moved(silence: Floats, spans: Floats, weight: Floats, exposure: Floats, candidates: Flags) -> Flags:
    """More likely moved than not, where the share that moves is itself estimated from the silences."""
    if not candidates.any():
        return candidates
    silence = np.maximum(silence, 1e-9)
    surprise = weight * np.log1p(silence / exposure)
    evidence = np.log(silence / spans) + surprise + np.log(-np.expm1(-surprise) / surprise)
    share = 0.1
    for _ in range(30):
        chances = special.expit(evidence + special.logit(share))
        share = float(np.clip(chances[candidates].mean(), _LEAST_SHARE_MOVING, 0.7))
    return candidates & (chances > 0.5) & (surprise > _LEAST_SURPRISE)
