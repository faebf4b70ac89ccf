"""Spare parts by calendar quarter: for the planned services, and for the failures between them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np
from scipy import special

from core.depot.calendar import Calendar
from core.depot.failures import all_stretches, expected_failures
from core.depot.vehicles import Indices
from core.errors import InputError
from core.lifetimes.distributions import Floats
from core.maintenance import Advice, Task

_POISSON_UP_TO = 1.01  # a variance this close to the mean is within the renewal function's own error


@dataclass(frozen=True)
class PartDemand:
    """The parts of one component that a quarter needs.

    Attributes:
        component: Its code.
        start: Of the quarter, or of the calendar where that is later.
        planned: The visits that service or inspect it.
        expected_failures: Of all such parts in the fleet.
        corrective: The parts that cover those failures, and the defects that inspections find, with the
            chosen probability.
    """

    component: str
    start: date
    planned: int
    expected_failures: float
    corrective: int


def spare_parts(calendar: Calendar, service_level: float = 0.95) -> tuple[PartDemand, ...]:
    """One entry for each component and quarter. A failed part is replaced, and its next service stays due.

    Expected failures follow each vehicle's own dates. Their number is taken as Poisson, which errs on the
    safe side for parts that wear out, or as negative binomial for parts whose failures come in bursts.

    Args:
        calendar: The visits and the vehicles.
        service_level: The chance that a quarter's parts for failures are enough.

    >>> from core.depot import Vehicle, Workshop, schedule
    >>> from core.lifetimes import Lifetime
    >>> from core.maintenance import Component, PlanOptions, plan_maintenance
    >>> lamp = Component("lamp", Lifetime("exponential", 1, 45), 0.5, cost=5, limit=28)
    >>> plan = plan_maintenance([lamp], PlanOptions("cost"))
    >>> calendar = schedule(plan, [Vehicle("1", position=0)], Workshop(1), date(2027, 1, 1), date(2027, 4, 1))
    >>> [(each.planned, round(each.expected_failures), each.corrective) for each in spare_parts(calendar)]
    [(3, 2, 5)]
    """
    if not 0 < service_level < 1:
        raise InputError(
            "The service level must be above 0 and below 100%.",
            "Try 95%.",
            setting="service_level",
            value=service_level,
        )
    starts = list(_quarter_starts(calendar.start, calendar.end))
    bounds = np.array([(day - calendar.start).days for day in (*starts, calendar.end)])
    demands: list[tuple[float, list[PartDemand]]] = []
    for advice, stretches in zip(calendar.plan.advice, all_stretches(calendar), strict=True):
        part = advice.component
        planned = np.diff(np.searchsorted(calendar.services_of(part.code)[1], bounds)).tolist()
        used = expected = expected_failures(calendar, advice, stretches, bounds)
        if advice.task is Task.INSPECT:  # a defect takes a part, whether it is found in time or not
            used = part.per_vehicle * part.failure_rate * calendar.uses.sum() * np.diff(bounds)
        dispersion = _dispersion(advice, float(calendar.uses.mean() * np.diff(bounds).max()))
        quarters = zip(
            starts, planned, expected.tolist(), _cover(used, dispersion, service_level).tolist(), strict=True
        )
        demands.append((advice.interval or np.inf, [PartDemand(part.code, *each) for each in quarters]))
    return tuple(demand for _, own in sorted(demands, key=lambda pair: pair[0]) for demand in own)


def _quarter_starts(start: date, end: date) -> Iterator[date]:
    while start < end:
        yield start
        year, month = divmod(12 * start.year + (start.month + 2) // 3 * 3, 12)
        start = date(year, month + 1, 1)


def _dispersion(advice: Advice, quarter: float) -> float:
    """Variance over mean of the failures in one interval, or else one quarter, from E[N²] = M + 2 M∗M."""
    span = advice.interval if advice.task is Task.REPLACE and advice.interval else quarter
    ages = span * (1 - np.cos(np.linspace(0, np.pi, 257))) / 2  # dense at both ends, where M can be steep
    renewals = advice.component.failures(ages)
    mean = float(renewals[-1])
    if mean < 1e-12:
        return 1.0
    convolution = (renewals[::-1][1:] + renewals[::-1][:-1]) / 2 @ np.diff(renewals)
    return float(1 + 2 * convolution / mean - mean)


def _cover(means: Floats, dispersion: float, level: float) -> Indices:
    """The least count that is not exceeded with probability ``level``, by bisection."""

    def covered(counts: Floats) -> np.ndarray:
        if dispersion <= _POISSON_UP_TO:
            return special.pdtr(counts, means) >= level
        return special.betainc(means.clip(min=1e-300) / (dispersion - 1), counts + 1, 1 / dispersion) >= level

    # Cantelli's inequality gives a count that is surely enough.
    enough = np.ceil(means + np.sqrt(max(dispersion, 1) * means * level / (1 - level))).clip(max=2**52)
    short = np.full(len(means), -1.0)
    while (open_ := enough - short > 1).any():
        middle = np.ceil((short + enough) / 2)
        passes = covered(middle)
        enough, short = np.where(open_ & passes, middle, enough), np.where(open_ & ~passes, middle, short)
    return enough.astype(np.int64)
