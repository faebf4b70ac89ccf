"""Spare parts by calendar quarter: for the planned services, and for the failures between them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

import numpy as np
from scipy import special

from core.depot.calendar import Calendar
from core.depot.vehicles import Indices
from core.errors import InputError
from core.lifetimes.distributions import Floats, Lifetime
from core.lifetimes.renewal import renewal_function

_POISSON_UP_TO = 1.01  # a variance this close to the mean is within the renewal function's own error


@dataclass(frozen=True)
class PartDemand:
    """The parts of one component that a quarter needs."""

    component: str  # its code
    start: date  # of the quarter, or of the calendar where that is later
    planned: int  # services
    expected_failures: float
    corrective: int  # parts that cover the failures with the chosen probability


def spare_parts(calendar: Calendar, service_level: float = 0.95) -> tuple[PartDemand, ...]:
    """One entry for each component and quarter. A failed part is replaced, and its next service stays due.

    Expected failures follow each vehicle's own dates. Their number is taken as Poisson, which errs on the
    safe side for parts that wear out, or as negative binomial for parts whose failures come in bursts.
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
    places = {vehicle.id: place for place, vehicle in enumerate(calendar.vehicles)}
    ranks = {package.letter: rank for rank, package in enumerate(calendar.plan.packages)}
    visits = np.array(
        [
            (places[visit.vehicle], (visit.day - calendar.start).days, ranks[visit.package])
            for visit in calendar.visits
        ],
        dtype=np.int64,
    ).reshape(-1, 3)

    demands: list[PartDemand] = []
    for rank, package in enumerate(calendar.plan.packages):
        vehicles, days, _ = visits[visits[:, 2] >= rank].T
        planned = np.diff(np.searchsorted(days, bounds)).tolist()
        ages, counts = _exposure(calendar, rank, vehicles, days, bounds)
        for service in package.services:
            lifetime = service.component.lifetime
            expected = (counts @ renewal_function(lifetime, ages)).clip(min=0)
            cover = _cover(expected, _dispersion(lifetime, package.interval), service_level)
            demands += [
                PartDemand(service.component.code, *quarter)
                for quarter in zip(starts, planned, expected.tolist(), cover.tolist(), strict=True)
            ]
    return tuple(demands)


def _quarter_starts(start: date, end: date) -> Iterator[date]:
    while start < end:
        yield start
        year, month = divmod(12 * start.year + (start.month + 2) // 3 * 3, 12)
        start = date(year, month + 1, 1)


def _exposure(
    calendar: Calendar, rank: int, vehicles: Indices, days: Indices, bounds: Indices
) -> tuple[Floats, Floats]:
    """Distinct ages, and for each quarter how often a stretch of running ends, less starts, at each of them.

    That table times the renewal function at those ages gives each quarter's expected failures.
    """
    uses = np.array([vehicle.daily_use for vehicle in calendar.vehicles], dtype=float)
    owners = np.concatenate([np.arange(len(uses)), vehicles])
    renewed = np.concatenate([-calendar.starting_ages[:, rank] / uses, days])
    order = np.argsort(owners, kind="stable")
    owners, renewed = owners[order], renewed[order]
    replaced = np.where(np.diff(owners, append=-1) == 0, np.roll(renewed, -1), bounds[-1])

    ages, quarters, signs = [], [], []
    for quarter, (first, after) in enumerate(pairwise(bounds)):
        running = (renewed < after) & (replaced > first)
        for sign, edge in ((1, np.minimum(replaced, after)), (-1, np.maximum(renewed, first))):
            ages.append(((edge - renewed) * uses[owners])[running])
            quarters.append(np.full(running.sum(), quarter))
            signs.append(np.full(running.sum(), sign))
    distinct, columns = np.unique(np.concatenate(ages), return_inverse=True)
    counts = np.zeros((len(bounds) - 1, len(distinct)))
    np.add.at(counts, (np.concatenate(quarters), columns), np.concatenate(signs))
    return distinct, counts


def _dispersion(lifetime: Lifetime, interval: float) -> float:
    """Variance over mean of the failures in one interval, from E[N²] = M + 2 M∗M."""
    ages = interval * (1 - np.cos(np.linspace(0, np.pi, 257))) / 2  # dense at both ends, where M can be steep
    renewals = renewal_function(lifetime, ages)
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
