"""Does a plan pay? Failures and costs per work unit, beside today's intervals and running to failure."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.checks import within
from core.lifetimes.distributions import Family, Floats, Lifetime
from core.lifetimes.renewal import failure_probability, mean_life, renewal_function, restricted_mean
from core.maintenance.components import Component, require_amount
from core.maintenance.plan import Objective, Plan, Service, term_at

# A normal lifetime with more than this below zero is no description of a real part.
MOST_BELOW_ZERO = 0.01
# A difference in failures below the accuracy of the renewal function is none.
_NO_DIFFERENCE = 0.001
_SHORTEST_LIMIT = 1e-100


@dataclass(frozen=True)
class Rates:
    """What to expect in each work unit, in the long run. A failure with no cost given costs nothing."""

    failures: float
    service_cost: float
    failure_cost: float
    visit_cost: float = 0.0

    @property
    def total_cost(self) -> float:
        return self.service_cost + self.failure_cost + self.visit_cost


@dataclass(frozen=True)
class Regime:
    """One way of maintaining a vehicle."""

    components: tuple[Rates, ...]
    vehicle: Rates  # their sum, and the depot visits


@dataclass(frozen=True)
class Appraisal:
    """Failures and costs per work unit under three ways of maintaining a vehicle."""

    planned: Regime
    today: Regime | None  # None where no component has a current interval
    run_to_failure: Regime

    def prevents_failures(self, position: int) -> bool:
        unserviced = self.run_to_failure.components[position].failures
        return self.planned.components[position].failures < unserviced * (1 - _NO_DIFFERENCE)


@dataclass(frozen=True)
class Optimum:
    """The cheapest interval for one component on its own."""

    interval: float
    cost: float  # of services and failures, per work unit


def appraise(plan: Plan) -> Appraisal:
    """Sets the plan beside today's intervals and beside running to failure."""
    components = [service.component for service in plan.services]
    current = [component.current_interval for component in components]

    def regime(intervals: Sequence[float | None]) -> Regime:
        each = tuple(map(rates, components, intervals))
        vehicle = Rates(
            sum(rate.failures for rate in each),
            sum(rate.service_cost for rate in each),
            sum(rate.failure_cost for rate in each),
            plan.options.visit_cost * visit_rate(interval for interval in intervals if interval),
        )
        return Regime(each, vehicle)

    return Appraisal(
        regime(plan.nesting.intervals),
        regime(current) if any(current) else None,
        regime([None] * len(current)),
    )


def running_cost(plan: Plan) -> float:
    """Of visits, services and the failures that have a cost, per work unit."""
    options = replace(plan.options, objective=Objective.TOTAL)
    own = sum(term_at(service.component, service.interval, options) for service in plan.services)
    return own + options.visit_cost / plan.base_interval


def rates(component: Component, interval: float | None) -> Rates:
    """Serviced at this interval whatever fails in between, or with None only when it fails."""
    failures = failure_rate(component.lifetime, interval)
    return Rates(
        failures, component.cost / interval if interval else 0.0, (component.failure_cost or 0.0) * failures
    )


def failure_rate(lifetime: Lifetime, interval: float | None) -> float:
    return float(renewal_function(lifetime, interval)) / interval if interval else 1 / mean_life(lifetime)


def visit_rate(intervals: Iterable[float]) -> float:
    """Visits per work unit, where services that fall due together share one. Exact for nested intervals."""
    separate: list[float] = []
    for interval in sorted(set(intervals)):
        if all(abs(interval / shorter - round(interval / shorter)) > 1e-9 for shorter in separate):
            separate.append(interval)
    if len(separate) < 2:
        return sum(1 / interval for interval in separate)
    span = 200_000 / sum(1 / interval for interval in separate)
    times = np.sort(np.concatenate([np.arange(1, span // each + 1) * each for each in separate]))
    return (np.count_nonzero(np.diff(times) > 1e-13 * span) + 1) / span


def below_zero(lifetime: Lifetime) -> float:
    """The probability that a normal lifetime gives to negative ages."""
    return float(lifetime.cdf(0.0))


def lognormal_change(service: Service) -> float:
    """The relative change in failures that the service would bring with a lognormal of the same moments.

    It shows how much of a wide normal's saving comes from the choice of distribution.
    """
    normal = service.component.lifetime
    lifetime = Lifetime.from_moments(Family.LOGNORMAL, normal.mean, normal.std)
    return failure_rate(lifetime, service.interval) / failure_rate(lifetime, None) - 1


def own_best_interval(service: Service) -> Optimum:
    """The cheapest fixed interval within the limit, were the component serviced on its own."""
    component = service.component

    def cost(ages: Floats) -> Floats:
        failures = renewal_function(component.lifetime, ages)
        return (component.cost + (component.failure_cost or 0.0) * failures) / ages

    return _minimise(cost, service.limit, service.interval)


def best_age_replacement(
    lifetime: Lifetime, cost: float, failure_cost: float, limit: float = math.inf
) -> Optimum:
    """The cheapest age at which to renew a part, where a failure restarts its clock."""
    require_amount(cost, zero=True, column="cost")
    require_amount(failure_cost, zero=True, column="failure_cost")
    within(limit, _SHORTEST_LIMIT, math.inf, "limit")

    def rate(ages: Floats) -> Floats:
        failed = failure_probability(lifetime, ages)
        return (cost * (1 - failed) + failure_cost * failed) / restricted_mean(lifetime, ages)

    longest = limit if math.isfinite(limit) else float(lifetime.quantile(1 - 1e-12))
    return _minimise(rate, longest, min(lifetime.mean, longest))


def _minimise(cost: Callable[[Floats], Floats], longest: float, guess: float) -> Optimum:
    """A scan, since the cost may have several dips, and then two closer looks at the deepest."""
    shares = np.concatenate([np.geomspace(1e-4, 0.02, 40), np.linspace(0.02, 1, 200)[1:]])
    ages = np.unique(np.append(longest * shares, guess))
    for _ in range(3):
        costs = cost(ages)
        best = int(np.flatnonzero(costs <= costs.min() * (1 + 1e-13))[-1])  # of equals, the longest
        optimum = Optimum(float(ages[best]), float(costs[best]))
        around = np.linspace(ages[max(best - 1, 0)], ages[min(best + 1, len(ages) - 1)], 40)
        ages = np.unique(np.append(around, optimum.interval))
    return optimum
