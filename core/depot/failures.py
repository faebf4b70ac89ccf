"""The failures to expect while a calendar runs, from the age of each vehicle's parts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import special

from core.checks import whole
from core.depot.calendar import Calendar
from core.depot.vehicles import Indices
from core.lifetimes.distributions import Floats
from core.maintenance import Advice, Task

_YEAR = 365
_BEYOND_CHANCE = 0.05
_SPENT = 1e-6  # a part that has outlived all but this share is beyond what its lifetime can say


@dataclass(frozen=True, eq=False)
class LikelyFailures:
    """The chances of a failure within some days from a calendar's start, with its visits carried out.

    Attributes:
        days: How many days.
        chances: That the component fails at least once: by vehicle, and by component in the plan's order.
    """

    days: int
    chances: Floats

    @property
    def by_vehicle(self) -> Floats:
        """The chance that anything fails, taking the components as independent."""
        return 1 - (1 - self.chances).prod(axis=1)


@dataclass(frozen=True, eq=False)
class Stretches:
    """One component's runs from new until its next planned renewal. Days count from the calendar's start."""

    vehicles: Indices
    renewed: Floats
    replaced: Floats
    uses: Floats

    def ages(self, first: float, after: float) -> tuple[Indices, Floats, Floats]:
        """The vehicle of each stretch between these days, and its age in work units at both ends."""
        running = (self.renewed < after) & (self.replaced > first)
        start, end = (
            ((edge - self.renewed) * self.uses)[running]
            for edge in (np.maximum(self.renewed, first), np.minimum(self.replaced, after))
        )
        return self.vehicles[running], start, end


def likely_failures(calendar: Calendar, days: int = 30) -> LikelyFailures:
    """Which parts of which vehicles are most likely to fail soon.

    A single part of known age has the chance of failing that is left to a part which has lasted so long.
    Any other has the chance of at least one event at its expected number of failures. Where vehicles differ
    beyond chance in a part's recent failures, each one's own record raises or lowers its chance.

    Args:
        calendar: Its vehicles, the ages of their parts, and the planned renewals.
        days: From its start; at most its length is used.

    >>> from datetime import date
    >>> from core.depot import Vehicle, Workshop, schedule
    >>> from core.lifetimes import Lifetime
    >>> from core.maintenance import Component, PlanOptions, plan_maintenance
    >>> door = Component("door", Lifetime("weibull", 2, 100), 0.5, cost=80, limit=200)
    >>> plan = plan_maintenance([door], PlanOptions("cost"))
    >>> fleet = [Vehicle("new", renewed={"door": 0}), Vehicle("old", renewed={"door": 100})]
    >>> calendar = schedule(plan, fleet, Workshop(1), date(2027, 1, 4), date(2027, 3, 1))
    >>> likely_failures(calendar).by_vehicle.round(2).tolist()
    [0.09, 0.5]
    """
    days = min(whole(days, 1, 10**6, "days"), (calendar.end - calendar.start).days)
    hazards = np.empty(calendar.part_ages.shape)
    for place, (advice, stretches) in enumerate(
        zip(calendar.plan.advice, all_stretches(calendar), strict=True)
    ):
        hazards[:, place] = advice.rates.failures * days * calendar.uses
        if stretches is None:
            continue
        part = advice.component
        vehicles, start, end = stretches.ages(0, days)
        own = part.per_vehicle * np.diff(part.failures(np.array([start, end])), axis=0)[0].clip(min=0)
        if part.per_vehicle == 1 and not part.undecided:
            working, lasting = 1 - part.chance(np.array([start, end]))
            known = working > _SPENT
            own[known] = np.log(working[known] / lasting[known].clip(min=1e-300))
            if part.wears:
                own[~known] = np.maximum(own[~known], _last_hazard(advice) * (end - start)[~known])
        hazards[vehicles, place] = 0
        np.add.at(hazards[:, place], vehicles, own)
    return LikelyFailures(days, -np.expm1(-hazards * _proneness(calendar)))


def _proneness(calendar: Calendar) -> Floats:
    """Each vehicle's failure rate of each part against the fleet's, as gamma-Poisson posterior means."""
    vehicles, year = calendar.vehicles, _YEAR * calendar.uses
    on_record = np.array([np.inf if each.on_record is None else each.on_record for each in vehicles])
    work = np.minimum(year, on_record).clip(min=year / 12)
    factors = np.ones(calendar.part_ages.shape)
    for place, advice in enumerate(calendar.plan.advice):
        counts = np.array([each.recent_failures.get(advice.component.code, 0) for each in vehicles])
        if len(counts) < 2 or not counts.any():
            continue
        usual = work * counts.sum() / work.sum()
        scatter, freedom = float(((counts - usual) ** 2 / usual).sum()), len(counts) - 1
        if special.chdtrc(freedom, scatter) < _BEYOND_CHANCE:
            shape = float(usual.mean()) / (scatter / freedom - 1)
            factors[:, place] = (shape + counts) / (shape + usual)
    return factors


def _last_hazard(advice: Advice) -> float:
    """Per work unit, at the greatest age of which the lifetime still says something."""
    older, old = (advice.component.age_at(1 - share) for share in (_SPENT, 10 * _SPENT))
    return float(np.log(10) / max(older - old, 1e-12 * older))


def all_stretches(calendar: Calendar) -> Iterator[Stretches | None]:
    """For each component of the plan; None where its failures do not follow a known age.

    A vehicle on which an unscheduled part's age is unknown has no stretch.
    """
    for advice, ages in zip(calendar.plan.advice, calendar.part_ages.T, strict=True):
        if advice.task is Task.INSPECT or (advice.task is Task.KEEP_TODAY and advice.interval):
            yield None
            continue
        known = np.flatnonzero(~np.isnan(ages))
        vehicles, days = calendar.services_of(advice.component.code)
        owners = np.concatenate([known, vehicles])
        order = np.argsort(owners, kind="stable")
        owners, renewed = owners[order], np.append(-(ages / calendar.uses)[known], days).astype(float)[order]
        replaced = np.where(np.diff(owners, append=-1) == 0, np.roll(renewed, -1), np.inf)
        yield Stretches(owners, renewed, replaced, calendar.uses[owners])


def expected_failures(
    calendar: Calendar, advice: Advice, stretches: Stretches | None, bounds: Indices
) -> Floats:
    """The fleet's failures of one component between each two of these days."""
    ageless = np.ones(len(calendar.uses), dtype=bool)
    expected = np.zeros(len(bounds) - 1)
    if stretches is not None and len(stretches.vehicles):
        ageless[stretches.vehicles] = False
        periods = [stretches.ages(first, after)[1:] for first, after in pairwise(bounds)]
        sizes = [len(start) for start, _ in periods]
        start, end = advice.component.failures(np.concatenate(periods, axis=1))
        within = np.bincount(np.repeat(np.arange(len(sizes)), sizes), end - start, len(sizes))
        expected = advice.component.per_vehicle * within.clip(min=0)
    return expected + advice.rates.failures * calendar.uses[ageless].sum() * np.diff(bounds)
