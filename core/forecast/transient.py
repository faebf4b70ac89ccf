"""The matrix exponential of a generator, and the time that a chain takes to settle.

``exp(Q t)`` is built for a very short t from a series with no negative terms, and then squared again and
again. Nothing is ever subtracted, so a rate a million times below the others keeps its digits, and no
probability leaves [0, 1]. The same squares serve the forecast's step and the search for the settling time.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator

import numpy as np

from core.forecast.model import Floats
from core.forecast.phases import Phases

SETTLED_WITHIN = 0.01  # the share of the fleet that is not yet where it will be in the long run
LONGEST_SETTLING = 1e12  # hours

_FIRST_SPAN = 2.0**-10  # in mean stays of the quickest phase
_SERIES_TERMS = 5  # the next term is below 1e-20
_NEGLIGIBLE = 1e-150  # products of smaller numbers are denormal, which is many times slower
_SCAN_DOUBLINGS = 7  # the settling time is scanned for in 2**7 steps,
_REFINING_HALVINGS = 5  # and the last step is then halved this often


def step_and_settling(
    phases: Phases, step: float, start: Floats, limit: Floats
) -> tuple[Floats, float | None]:
    """The transition matrix over ``step`` hours, and the hours until ``start`` stays close to ``limit``."""
    recent: deque[tuple[float, Floats]] = deque(maxlen=_SCAN_DOUBLINGS + _REFINING_HALVINGS + 1)
    over_step, settling, searching = np.eye(len(start)), None, True
    for span, matrix in _doublings(phases.rates, step):
        if span == step:
            over_step = matrix
        if searching:
            recent.append((span, matrix))
            # Between phases this distance never grows, so from here on the chain stays settled.
            if _distance(start @ matrix, limit) <= SETTLED_WITHIN:
                settling, searching = _last_crossing(phases, list(recent), start, limit), False
            elif span > LONGEST_SETTLING:
                searching = False
        if span >= step and not searching:
            break
    return over_step, settling


def _doublings(rates: Floats, step: float) -> Iterator[tuple[float, Floats]]:
    """Transition matrices over ever doubling spans, of which one is exactly ``step``."""
    leaving = rates.sum(axis=1)
    fastest = float(leaving.max())
    halvings = math.ceil(math.log2(max(1.0, fastest * step / _FIRST_SPAN)))
    span = math.ldexp(step, -halvings)
    identity = np.eye(len(rates))
    shifted = (rates + np.diag(fastest - leaving)) * span
    matrix = identity + shifted / _SERIES_TERMS
    for order in range(_SERIES_TERMS - 1, 0, -1):
        matrix = identity + shifted @ matrix / order
    while True:
        matrix[matrix < _NEGLIGIBLE] = 0
        matrix /= matrix.sum(axis=1, keepdims=True)
        yield span, matrix
        span, matrix = 2 * span, matrix @ matrix


def _last_crossing(phases: Phases, spans: list[tuple[float, Floats]], start: Floats, limit: Floats) -> float:
    """Seen by state, regular stays come in waves that may pass the limit many times. The last one counts."""
    goal = phases.by_state(limit)

    def excess(chances: Floats) -> Floats:
        return _distance(phases.by_state(chances), goal) - SETTLED_WITHIN

    coarse = max(0, len(spans) - 1 - _SCAN_DOUBLINGS)
    width, matrix = spans[coarse]
    path = [start]
    for _ in range(2 ** (len(spans) - 1 - coarse) - 1):
        path.append(path[-1] @ matrix)
    unsettled = np.flatnonzero(excess(np.array(path)) > 0).tolist()
    if not unsettled:
        return 0.0
    hours, before = unsettled[-1] * width, path[unsettled[-1]]
    for width, matrix in reversed(spans[:coarse]):
        if excess(later := before @ matrix) > 0:
            hours, before = hours + width, later
    above, below = float(excess(before)), min(0.0, float(excess(before @ matrix)))
    return hours + width * above / (above - below)


def _distance(chances: Floats, other: Floats) -> Floats:
    """Total variation: the share of vehicles that would have to move to turn one into the other."""
    return np.abs(chances - other).sum(axis=-1) / 2
