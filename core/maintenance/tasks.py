"""What can be done about a component, and the failures and costs that each task brings."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from core.lifetimes.distributions import Floats
from core.maintenance.components import Component


class Task(StrEnum):
    """What a plan does about a component.

    ``REPLACE`` renews it at each interval, which is an overhaul where repairs do not renew. ``INSPECT``
    renews it where a defect shows. ``RUN_TO_FAILURE`` schedules nothing. ``KEEP_TODAY`` leaves it at today's
    interval, outside the packages, or unscheduled where it has none.
    """

    REPLACE = "replace"
    INSPECT = "inspect"
    RUN_TO_FAILURE = "run_to_failure"
    KEEP_TODAY = "keep_today"


@dataclass(frozen=True)
class Rates:
    """What to expect of a vehicle per work unit, in the long run. A failure with no cost given is free."""

    failures: float
    service_cost: float
    failure_cost: float
    visit_cost: float = 0.0

    @property
    def total_cost(self) -> float:
        return self.service_cost + self.failure_cost + self.visit_cost


def rates(component: Component, interval: float | None, task: Task = Task.REPLACE) -> Rates:
    """At this interval whatever fails in between, or with None only when it fails."""
    if interval is None:
        failures, services = component.per_vehicle * component.failure_rate, 0.0
    else:
        failures, services = map(float, _failures_and_services(component, np.array(interval), task))
    return Rates(failures, services, (component.failure_cost or 0.0) * failures)


def cost_rates(component: Component, intervals: Floats, task: Task = Task.REPLACE) -> Floats:
    """The cost of services and failures per work unit, at each interval."""
    failures, services = _failures_and_services(component, intervals, task)
    return services + (component.failure_cost or 0.0) * failures


def caught_share(component: Component, intervals: ArrayLike) -> Floats:
    """The share of defects that an inspection finds before they fail, by Christer's delay-time model."""
    warnings = np.asarray(intervals, dtype=float) / (component.warning_time or np.nan)
    return -np.expm1(-warnings) / warnings


def visit_rate(intervals: Iterable[float]) -> float:
    """Visits per work unit, where services that fall due together share one. Exact for nested intervals."""
    separate: list[float] = []
    for interval in sorted(set(intervals)):
        if not any(is_multiple(interval, shorter) for shorter in separate):
            separate.append(interval)
    if len(separate) < 2:
        return sum(1 / interval for interval in separate)
    span = 200_000 / sum(1 / interval for interval in separate)
    times = np.sort(np.concatenate([np.arange(1, span // each + 1) * each for each in separate]))
    return (np.count_nonzero(np.diff(times) > 1e-13 * span) + 1) / span


def is_multiple(longer: float, shorter: float) -> bool:
    return abs(longer / shorter - round(longer / shorter)) <= 1e-9


def _failures_and_services(component: Component, intervals: Floats, task: Task) -> tuple[Floats, Floats]:
    parts = component.per_vehicle
    if task is not Task.INSPECT:
        return parts * component.failures(intervals) / intervals, parts * component.cost / intervals
    defects, caught = parts * component.failure_rate, caught_share(component, intervals)
    inspections = parts * (component.inspection_cost or 0.0) / intervals
    return defects * (1 - caught), inspections + defects * caught * component.cost
