"""Does a plan pay? Failures and costs per work unit, beside today's intervals and running to failure."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from core.checks import within
from core.lifetimes.distributions import Family, Floats, Lifetime
from core.lifetimes.renewal import failure_probability, mean_life, renewal_function, restricted_mean
from core.maintenance.components import Component, require_amount
from core.maintenance.options import Objective
from core.maintenance.plan import Plan, Service
from core.maintenance.planning import term_at
from core.maintenance.tasks import Rates, cost_rates, rates, visit_rate

# A normal lifetime with more than this below zero is no description of a real part.
MOST_BELOW_ZERO = 0.01
# A difference in failures below the accuracy of the renewal function is none.
_NO_DIFFERENCE = 0.001
_SHORTEST_LIMIT, _LONGEST_AGE = 1e-100, 1e100


@dataclass(frozen=True)
class Regime:
    """One way of maintaining a vehicle."""

    components: tuple[Rates, ...]
    vehicle: Rates  # their sum, and the depot visits


@dataclass(frozen=True)
class Appraisal:
    """Failures and costs per work unit under three ways of maintaining a vehicle.

    Each of ``planned``, ``today`` and ``run_to_failure`` has the ``components``' rates, in their order, and
    their sum with the depot visits as ``vehicle``.
    ``today`` is None where no component has a current interval.
    """

    planned: Regime
    today: Regime | None
    run_to_failure: Regime

    def prevents_failures(self, position: int) -> bool:
        unserviced = self.run_to_failure.components[position].failures
        return self.planned.components[position].failures < unserviced * (1 - _NO_DIFFERENCE)


@dataclass(frozen=True)
class Optimum:
    """The cheapest ``interval`` for one component on its own, and its ``cost`` per work unit."""

    interval: float
    cost: float


def appraise(plan: Plan) -> Appraisal:
    """Sets a plan beside today's intervals and beside running to failure.

    >>> from core.maintenance import PlanOptions, plan_maintenance
    >>> brake = Component("brake", Lifetime("weibull", 3, 450), "orange", 300, failure_cost=3000)
    >>> appraisal = appraise(plan_maintenance([brake], PlanOptions("total")))
    >>> [round(way.vehicle.total_cost, 2) for way in (appraisal.planned, appraisal.run_to_failure)]
    [2.69, 7.47]
    """
    components = [advice.component for advice in plan.advice]
    current = [component.current_interval for component in components]

    def regime(each: Iterable[Rates], intervals: Iterable[float | None]) -> Regime:
        each = tuple(each)
        vehicle = Rates(
            sum(rate.failures for rate in each),
            sum(rate.service_cost for rate in each),
            sum(rate.failure_cost for rate in each),
            plan.options.visit_cost * visit_rate(interval for interval in intervals if interval),
        )
        return Regime(each, vehicle)

    return Appraisal(
        regime((advice.rates for advice in plan.advice), (advice.interval for advice in plan.advice)),
        regime(map(rates, components, current), current) if any(current) else None,
        regime((rates(component, None) for component in components), ()),
    )


def running_cost(plan: Plan) -> float:
    """Of visits, services and the failures that have a cost, per work unit."""
    if plan.options.objective == Objective.POLICY:
        return plan.objective
    options = replace(plan.options, objective=Objective.TOTAL)
    own = sum(term_at(service.component, service.interval, options) for service in plan.services)
    return own + options.visit_cost / plan.base_interval


def break_even_factor(component: Component) -> float | None:
    """How many services a failure of ``component`` must cost for a renewal to pay; None where none can.

    >>> round(break_even_factor(Component("brake", Lifetime("weibull", 3, 450), None, 1)), 1)
    2.0
    """
    if not component.wears:
        return None
    ages = min(component.longest_life, _LONGEST_AGE) * np.linspace(0.005, 1, 200)
    prevented = float(np.max(component.failure_rate * ages - component.failures(ages)))
    return 1 / prevented if prevented > _NO_DIFFERENCE else None


def failure_rate(lifetime: Lifetime, interval: float | None) -> float:
    return float(renewal_function(lifetime, interval)) / interval if interval else 1 / mean_life(lifetime)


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
    longest = service.limit if math.isfinite(service.limit) else 3 * service.interval
    return _minimise(lambda ages: cost_rates(component, ages, service.task), longest, service.interval)


def best_age_replacement(
    lifetime: Lifetime, cost: float, failure_cost: float, limit: float = math.inf
) -> Optimum:
    """The cheapest age at which to renew a part, where a failure restarts its clock.

    Args:
        lifetime: Of a new part, in work units.
        cost: Of a planned renewal.
        failure_cost: Of a renewal after a failure.
        limit: The highest age allowed.

    >>> round(best_age_replacement(Lifetime("weibull", 3, 150), 2, 8).interval, 1)
    83.1
    """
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
