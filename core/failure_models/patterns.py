"""Patterns in a component's records that the model in use would not make."""

from __future__ import annotations

import math

import numpy as np

from core.failure_models.history import PartHistory
from core.lifetimes.distributions import Floats
from core.lifetimes.life_data import Positions

_FEWEST_GAPS = 20
# Failures this far past the middle on average are a rate that ends 1.5 times as high as it began.
_LEAST_LATENESS = 1 / 30


def climb(history: PartHistory, whole_window: bool) -> float:
    """The z score of Laplace's test, clustered by place; 0 where the rate climbs too little to matter.

    Between a place's first and last failure it holds for any renewing part. Over the whole window it sees
    more, but a young fleet of wearing parts would trip it.
    """
    place, time, count = history.place[history.failed], history.time[history.failed], len(history.vehicle)
    begin, end = history.windows.start, history.windows.end
    if not whole_window:
        begin, end = np.full(count, np.inf), np.full(count, -np.inf)
        np.minimum.at(begin, place, time)
        np.maximum.at(end, place, time)
    inside = (time > begin[place]) & (time < end[place])
    if inside.sum() < 5:
        return 0.0
    lateness = (time - begin[place])[inside] / (end - begin)[place[inside]] - 0.5
    clustered = float((np.bincount(place[inside], lateness - lateness.mean()) ** 2).sum())
    least = len(lateness) / 12 if whole_window else _shuffled_variance(place, time, end - begin)
    score = lateness.sum() / math.sqrt(max(clustered, least, 1e-6))
    return float(score) if lateness.mean() > _LEAST_LATENESS else 0.0


def _shuffled_variance(place: Positions, time: Floats, spans: Floats) -> float:
    """Of the summed lateness, were each place's gaps to come in any order."""
    between = (np.diff(place) == 0) & (spans[place[1:]] > 0)
    place = place[1:][between]
    shares, gaps = np.diff(time)[between] / spans[place], np.bincount(place)[place]
    return float(((shares - 1 / gaps) ** 2 * gaps * (gaps + 1) / 12).sum())


def looks_like_several(history: PartHistory) -> bool:
    """Whether short gaps make up for long ones nearby, as they do among several wearing parts.

    One part's gaps could come in any order, so they are compared with what a shuffle would give.
    """
    place, gaps = history.gaps
    if len(gaps) < _FEWEST_GAPS or gaps.std() < 0.5 * gaps.mean():
        return False
    sizes = np.bincount(place)[place]
    centred = gaps / np.maximum(np.bincount(place, gaps)[place] / sizes, 1e-300) - 1
    squares = np.bincount(place, centred**2)[place] / sizes
    excess = variance = 0.0
    for lag in range(1, 7):
        paired = np.flatnonzero((place[lag:] == place[:-lag]) & (sizes[lag:] > 2))
        shuffled = -squares[paired] / (sizes[paired] - 1)
        excess += float((centred[paired] * centred[paired + lag] - shuffled).sum())
        variance += float((squares[paired] ** 2 * (1 - np.minimum(lag / sizes[paired], 0.5))).sum())
        if excess < -3.2 * math.sqrt(variance):
            return True
    return False


def changed_together(history: PartHistory, parts: int) -> bool:
    """Whether the gaps are more even than those of so many separate parts can be."""
    gaps = history.gaps[1]
    gaps = gaps[gaps > 0]
    evenest = math.sqrt((parts - 1) / (parts + 1))
    return len(gaps) >= _FEWEST_GAPS / 2 and bool(
        gaps.std() < evenest * gaps.mean() * (0.9 - 1.5 / math.sqrt(len(gaps)))
    )
