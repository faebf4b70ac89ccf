"""Dated events, added up by calendar month."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.errors import InputError

_LONG_WEEKEND = 3  # days at the edge of a month on which a workshop may simply have been shut
_MISSED_BY_CHANCE = 2  # events that a silence at the edge of a log may be short of


@dataclass(frozen=True, eq=False)
class Monthly:
    """Consecutive complete months of a log. A slice, such as ``monthly[-12:]``, is a ``Monthly`` too.

    Attributes:
        months: Each month, as ``datetime64[M]``.
        totals: The sum of the events' values in each, in the values' unit.
        squares: The sum of their squares.
        events: The number of events whose value is not zero.
    """

    months: np.ndarray
    totals: np.ndarray
    squares: np.ndarray
    events: np.ndarray

    def __len__(self) -> int:
        return len(self.months)

    def __getitem__(self, span: slice) -> Monthly:
        return Monthly(self.months[span], self.totals[span], self.squares[span], self.events[span])


def monthly_totals(
    days: ArrayLike, values: ArrayLike | None = None, *, first: Any = None, last: Any = None
) -> Monthly:
    """Adds events up by month. A month that the log covers only in part is left out.

    A month at either end is complete if at most three days of it are missing, or so few that they
    would have brought at most two events.

    Args:
        days: The date of each event.
        values: Its cost, downtime or other amount; NaN counts as zero. By default each event counts as 1.
        first: The first day that the log covers; by default that of the first event.
        last: The last day that it covers; by default that of the last event.

    >>> days = np.arange("2024-01-01", "2024-03-10", dtype="datetime64[D]")
    >>> monthly_totals(days).totals.tolist()
    [31.0, 29.0]
    """
    dates = np.asarray(days, "datetime64[D]")
    amounts = np.ones(dates.shape) if values is None else np.asarray(values, float)
    if dates.ndim != 1 or amounts.shape != dates.shape or np.isinf(amounts).any():
        raise InputError("The values do not match the days.", "Give one finite value for each day.")
    if np.isnat(dates).any():
        raise InputError("An event has no date.", "Leave it out.", item=int(np.isnat(dates).argmax()))
    if not len(dates) and (first is None or last is None):
        return Monthly(np.array([], "datetime64[M]"), np.zeros(0), np.zeros(0), np.zeros(0, int))
    months = _complete_months(
        dates.min() if first is None else np.datetime64(first, "D"),
        dates.max() if last is None else np.datetime64(last, "D"),
        len(dates),
    )
    edges = np.append(months, months[-1:] + 1).astype("datetime64[D]")
    index = np.searchsorted(edges.astype(np.int64), dates.astype(np.int64), side="right") - 1
    inside = (index >= 0) & (index < len(months))
    index, amounts = index[inside], np.nan_to_num(amounts[inside])
    return Monthly(
        months,
        np.bincount(index, amounts, len(months)).astype(float),
        np.bincount(index, amounts**2, len(months)).astype(float),
        np.bincount(index[amounts != 0], minlength=len(months)),
    )


def _complete_months(first: np.datetime64, last: np.datetime64, events: int) -> np.ndarray:
    span = int((last - first).astype(int)) + 1
    slack = int(min(max(_LONG_WEEKEND, _MISSED_BY_CHANCE * span / max(events, 1)), 15))
    opening = (first - slack - 1).astype("datetime64[M]") + 1
    return np.arange(opening, (last + slack + 1).astype("datetime64[M]"))


def busy_span(days: ArrayLike) -> tuple[np.datetime64, np.datetime64]:
    """The first and last day of a log, less stragglers: a few events far outside the time it was kept.

    Stragglers are at most 1% of the events. They cover 60 days or more, in which the rate of the year
    beside them would have brought 20 events or more, and twenty times their number.

    Args:
        days: The date of each event; at least one.

    >>> days = [*np.arange("2020-01-01", "2021-01-01", dtype="datetime64[D]"), "2022-05-05"]
    >>> [str(day) for day in busy_span(days)]
    ['2020-01-01', '2020-12-31']
    """
    dates = np.sort(np.asarray(days, "datetime64[D]").ravel())
    if not len(dates) or np.isnat(dates[-1]):
        raise InputError("Every event needs a date, and there must be one.", "Check the dates.")
    numbers = dates.astype(np.int64)
    return dates[_stragglers(-numbers[::-1])], dates[-1 - _stragglers(numbers)]


def _stragglers(days: np.ndarray) -> int:
    """How many of these sorted days, counted from the last."""
    late = np.arange(1, min(max(len(days) // 100, 1) + 1, len(days)))
    cut = days[-1 - late]
    in_year = len(days) - late - np.searchsorted(days, cut - 364)
    due = in_year / np.clip(cut - days[0] + 1, 30, 365) * (days[-1] - cut)
    fits = (days[-1] - cut >= 60) & (due >= 20 * late)
    # A cut further back must gain silence, and not merely a slightly higher rate.
    score = (days[-1] - cut) - 4 * late * (days[-1] - cut) / np.maximum(due, 1)
    return int(late[np.where(fits, score, -np.inf).argmax()]) if fits.any() else 0


def vehicles_in_service(months: ArrayLike, starts: ArrayLike, ends: ArrayLike) -> np.ndarray:
    """The mean number of vehicles in service in each month.

    Args:
        months: The months, as in ``Monthly``.
        starts: Each vehicle's first day in service.
        ends: Its last day.

    >>> vehicles_in_service(["2024-04", "2024-05"], ["2020-01-01", "2024-04-16"], ["2025-01-01"] * 2).tolist()
    [1.5, 2.0]
    """
    calendar = np.asarray(months, "datetime64[M]")
    opening, closing = ((calendar + step).astype("datetime64[D]").astype(np.int64) for step in (0, 1))
    joined = np.asarray(starts, "datetime64[D]").astype(np.int64)
    left = np.maximum(np.asarray(ends, "datetime64[D]").astype(np.int64) + 1, joined)

    def served_before(days: np.ndarray) -> np.ndarray:
        return _days_since(joined, days) - _days_since(left, days)

    return (served_before(closing) - served_before(opening)) / (closing - opening)


def _days_since(moments: np.ndarray, days: np.ndarray) -> np.ndarray:
    """For each day, its distance from all the earlier moments, added up."""
    ordered = np.sort(moments)
    earlier = np.searchsorted(ordered, days)
    return earlier * days - np.append(0, np.cumsum(ordered))[earlier]
