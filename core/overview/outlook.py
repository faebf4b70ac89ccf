"""The total of the coming months, with a range, and how such a range fared in the log's own past."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from core.checks import whole
from core.errors import InputError
from core.overview.months import Monthly

FEWEST_MONTHS = 3
USUAL_DRIFT = 0.10  # of a real fleet's level from year to year, on the log scale
_LEVEL_MONTHS, _SPREAD_MONTHS = 12, 24
_UPPER = 0.95  # of a 90% range


@dataclass(frozen=True)
class Outlook:
    """A total over the coming months, in the unit of the monthly totals.

    Attributes:
        expected: The total at the level of the last 12 months. It is no safe price.
        low: The lower end of the 90% range.
        high: Its upper end.
    """

    expected: float
    low: float
    high: float


@dataclass(frozen=True)
class PastOutlook:
    """An outlook as it would have been made earlier, beside what then happened.

    Attributes:
        start: The first month that it looked ahead to.
        outlook: What the months before that gave.
        actual: The total that followed.
    """

    start: np.datetime64
    outlook: Outlook
    actual: float

    @property
    def held(self) -> bool:
        """Whether the actual total lay within the range."""
        return self.outlook.low <= self.actual <= self.outlook.high


def outlook(monthly: Monthly, months: int = 12) -> Outlook | None:
    """Last year's level carried forward, with a lognormal 90% range.

    The range allows for the scatter of the last 24 months, for the error in the level, and for a drift
    of 10%. It allows for no trend. There is none with under three months, or where the last twelve
    add up to nothing.

    Args:
        monthly: The history.
        months: How many months to look ahead, from 1 to 120.

    >>> from core.overview import monthly_totals
    >>> year = outlook(monthly_totals(np.arange("2022-01-01", "2024-01-01", dtype="datetime64[D]")))
    >>> round(year.expected), round(year.low), round(year.high)
    (365, 295, 452)
    """
    months = whole(months, 1, 120, "months")
    recent, scattered = monthly[-_LEVEL_MONTHS:], monthly[-_SPREAD_MONTHS:]
    if len(monthly) < FEWEST_MONTHS or recent.totals.sum() <= 0 or scattered.totals.sum() <= 0:
        return None
    centre = months * float(recent.totals.mean())
    # A few months can agree by luck, but never scatter less than their events arriving at random.
    variance = max(scattered.totals.var(ddof=1), scattered.squares.mean())
    chance = math.log1p(variance / scattered.totals.mean() ** 2 * (1 / months + 1 / len(recent)))
    factor = math.exp(special.stdtrit(len(scattered) - 1, _UPPER) * math.sqrt(chance + USUAL_DRIFT**2))
    return Outlook(centre, centre / factor, centre * factor)


def back_test(monthly: Monthly, months: int = 12) -> list[PastOutlook]:
    """The outlook for each past span of ``months`` that has a year of history before it, oldest first.

    The spans do not overlap, and the last ends with the history.

    Args:
        monthly: The history.
        months: The length of a span, from 1 to 120.

    >>> from core.overview import monthly_totals
    >>> history = monthly_totals(np.arange("2021-01-01", "2024-01-01", dtype="datetime64[D]"))
    >>> [(str(past.start), past.held) for past in back_test(history)]
    [('2022-01', True), ('2023-01', True)]
    """
    months = whole(months, 1, 120, "months")
    return [
        PastOutlook(monthly.months[start], then, float(monthly.totals[start : start + months].sum()))
        for start in reversed(range(len(monthly) - months, _LEVEL_MONTHS - 1, -months))
        if (then := outlook(monthly[:start], months))
    ]


def top_share(values: ArrayLike, top: float = 0.01) -> float:
    """The share of a total that its largest events carry: a measure of a heavy tail.

    Args:
        values: The events' amounts. Only those above zero count.
        top: The share of events to take, rounded up to a whole event.

    >>> top_share([1] * 99 + [99])
    0.5
    """
    if not 0 < top <= 1:
        raise InputError("This share cannot be used.", "Give one above 0 and up to 1.", setting="top")
    amounts = np.asarray(values, float)
    amounts = np.sort(amounts[amounts > 0])
    return float(amounts[-math.ceil(top * len(amounts)) :].sum() / amounts.sum()) if len(amounts) else 0.0
