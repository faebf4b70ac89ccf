"""What servicing in packages costs, against servicing each component on its own."""

from __future__ import annotations

from dataclasses import dataclass

from core.maintenance.economics import Optimum, best_age_replacement, own_best_interval
from core.maintenance.plan import Plan, Service
from core.maintenance.tasks import Task, rates, visit_rate


@dataclass(frozen=True)
class Unpacked:
    """One service's cost per work unit, without depot visits. Every choice keeps to the limit."""

    service: Service
    cost: float  # in the plan
    alone: Optimum  # at its own cheapest interval
    by_age: Optimum | None  # renewed at its best age, where a failure cost and a plain lifetime give one


@dataclass(frozen=True)
class PackagingPrice:
    services: tuple[Unpacked, ...]
    cost: float
    cost_alone: float
    cost_by_age: float
    visits_alone: float  # per work unit


def packaging_price(plan: Plan) -> PackagingPrice:
    each = tuple(map(_unpacked, plan.services))
    return PackagingPrice(
        each,
        sum(one.cost for one in each),
        sum(one.alone.cost for one in each),
        sum((one.by_age or one.alone).cost for one in each),
        visit_rate(one.alone.interval for one in each),
    )


def _unpacked(service: Service) -> Unpacked:
    part, by_age = service.component, None
    if part.failure_cost is not None and part.model is None and service.task is Task.REPLACE:
        costs = part.per_vehicle * part.cost, part.per_vehicle * part.failure_cost
        by_age = best_age_replacement(part.lifetime, *costs, service.limit)
    cost = rates(part, service.interval, service.task).total_cost
    return Unpacked(service, cost, own_best_interval(service), by_age)
