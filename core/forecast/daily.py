"""A chain whose rates change on the hour and repeat every day."""

from __future__ import annotations

import math
from itertools import accumulate, pairwise

import numpy as np

from core.forecast.generator import Floats, chances_and_stays
from core.forecast.transient import SETTLED_WITHIN

_DOUBLINGS_TO_THE_LONG_RUN = 40
_LONGEST_SETTLING = 5 * 8760  # hours


class Day:
    """Times are hours from the first midnight."""

    def __init__(self, by_hour: Floats) -> None:
        self.by_hour = by_hour
        self._spans: dict[tuple[int, float], tuple[Floats, Floats]] = {}
        *_, self.whole = accumulate((self._span(hour, 1.0)[0] for hour in range(24)), np.matmul)

    def path(self, starts: Floats, times: Floats) -> Floats:
        """Rows of chances at the first time, carried to each of the others."""
        path = [starts]
        for start, end in pairwise(times.tolist()):
            path.append(self._carried(path[-1], start, end))
        return np.array(path)

    def long_run(self, shares: Floats, start: float) -> tuple[Floats, Floats, float | None]:
        """The average shares and rates of a settled day, and the hours until it is reached."""
        settled = self._after_days(self._carried(shares, start, 24.0), 2**_DOUBLINGS_TO_THE_LONG_RUN)
        on_the_hour = self.path(settled, np.arange(24.0))
        stays = np.array([chances @ self._span(hour, 1.0)[1] for hour, chances in enumerate(on_the_hour)])
        hours = stays.sum(axis=0)
        rates = np.einsum("hi,hij->ij", stays, self.by_hour) / np.where(hours > 0, hours, 1)[:, None]
        shares = self._carried(shares, start, math.ceil(start))
        for hour in range(math.ceil(start), _LONGEST_SETTLING):
            if np.abs(shares - on_the_hour[hour % 24]).sum() / 2 <= SETTLED_WITHIN:
                return hours / 24, rates, hour - start
            shares = shares @ self._span(hour % 24, 1.0)[0]
        return hours / 24, rates, None

    def _carried(self, chances: Floats, now: float, end: float) -> Floats:
        while now < end:
            if now % 24 == 0 and (days := int(end - now) // 24):
                chances, now = self._after_days(chances, days), now + 24 * days
                continue
            until = min(math.floor(now) + 1, end)
            chances, now = chances @ self._span(math.floor(now) % 24, until - now)[0], until
        return chances

    def _after_days(self, chances: Floats, days: int) -> Floats:
        matrix = self.whole
        while days:
            chances, days = chances @ matrix if days % 2 else chances, days // 2
            matrix = matrix @ matrix
            matrix /= matrix.sum(axis=1, keepdims=True)
        return chances

    def _span(self, hour: int, length: float) -> tuple[Floats, Floats]:
        key = hour, round(length, 11)
        if key not in self._spans:
            self._spans[key] = chances_and_stays(self.by_hour[hour], length)
        return self._spans[key]
