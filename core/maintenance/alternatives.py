"""Which tasks a policy may give a component, and up to which interval."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.lifetimes.distributions import Floats
from core.maintenance.components import Component
from core.maintenance.grid import SLACK
from core.maintenance.limits import EARLY_SHARE, LimitReason
from core.maintenance.options import CAUTIOUS, PlanOptions
from core.maintenance.tasks import Task, cost_rates, rates
from core.maintenance.uncertainty import lower_bound

Limit = tuple[float, LimitReason | None]


@dataclass(frozen=True, eq=False)
class Alternatives:
    component: Component
    headroom: float  # the chance of failure at which its risk turns unacceptable: 1 for never
    limits: Mapping[Task, Limit]  # of each task that may be scheduled
    must_schedule: bool

    @property
    def is_critical(self) -> bool:
        return self.headroom < 1

    @property
    def longest(self) -> float:
        return max(limit for limit, _ in self.limits.values())

    @property
    def unscheduled_cost(self) -> float:
        return math.inf if self.must_schedule else rates(self.component, None).total_cost

    @property
    def is_worth_keeping(self) -> bool:
        """Whether today's service does any good. One can, though the part does not wear on the whole."""
        component, interval = self.component, self.component.current_interval
        if interval is None or component.undecided:
            return False
        pays = rates(component, interval).total_cost < rates(component, None).total_cost
        return pays or Task.REPLACE in self.limits

    @property
    def allows_today(self) -> bool:
        interval = self.component.current_interval
        if interval is None or Task.REPLACE not in self.limits:
            return not self.must_schedule
        return interval <= self.limits[Task.REPLACE][0] * SLACK

    def costs(self, intervals: Floats, step: float) -> Floats:
        """Of the cheapest task that is allowed at each interval."""
        return np.minimum.reduce([self._costs(task, intervals, step) for task in self.limits])

    def best_task(self, interval: float, step: float) -> Task:
        return min(self.limits, key=lambda task: self._costs(task, np.array([interval]), step)[0])

    def _costs(self, task: Task, intervals: Floats, step: float) -> Floats:
        limit = self.limits[task][0]
        if limit == self.longest:  # where no task fits into one step, the one that comes closest gets it
            limit = max(limit, step)
        return np.where(intervals <= limit * SLACK**2, cost_rates(self.component, intervals, task), np.inf)


def alternatives(component: Component, options: PlanOptions) -> Alternatives:
    if component.failure_cost is None:
        raise InputError(
            "Choosing a task needs the cost of a failure.", "Enter it, or an estimate.", column="failure_cost"
        )
    model = options.model
    headroom = 1.0 if component.severity is None else model.headroom(component, model.unacceptable_above)
    fixed: Limit = (math.inf, None) if component.limit is None else (component.limit, LimitReason.GIVEN)
    today = component.current_interval
    if component.undecided and today is not None and today <= fixed[0]:
        return Alternatives(component, headroom, {}, must_schedule=False)

    limits: dict[Task, Limit] = {}
    if component.wears:
        limits[Task.REPLACE] = _shorter(fixed, _risk_limit(component, headroom, options.confidence))
    elif component.limit is not None:
        limits[Task.REPLACE] = fixed
    if component.warning_time is not None:
        twice_per_warning = component.warning_time / 2, LimitReason.WARNING
        limits[Task.INSPECT] = _shorter(fixed, twice_per_warning) if headroom < 1 else fixed
    must_schedule = bool(limits) and (headroom < 1 or component.limit is not None)
    return Alternatives(component, headroom, limits, must_schedule)


def _shorter(first: Limit, second: Limit) -> Limit:
    return first if first[0] <= second[0] else second


def _risk_limit(component: Component, headroom: float, confidence: float | None) -> Limit:
    if headroom == 1:
        return math.inf, None
    age = max(lower_bound(component, headroom or EARLY_SHARE, confidence or CAUTIOUS), 0.0)
    if not headroom:
        return age, LimitReason.EARLY
    return age, LimitReason.CONFIDENCE if component.is_uncertain else LimitReason.RISK
