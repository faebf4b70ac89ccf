"""From components to a nested maintenance plan."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from core.errors import InputError
from core.lifetimes.distributions import Floats
from core.maintenance.components import TABLE, Component, for_each
from core.maintenance.limits import LimitReason, interval_limit
from core.maintenance.nesting import Nesting, nest_intervals
from core.maintenance.options import Objective, PlanOptions
from core.maintenance.plan import Advice, Ground, Plan, Service
from core.maintenance.policy import plan_policy
from core.maintenance.tasks import Task


def plan_maintenance(components: Sequence[Component], options: PlanOptions | None = None) -> Plan:
    """The best nested intervals that keep every component within its limit.

    Args:
        components: With ages in one work unit and costs in one currency.
        options: The objective and the rest; by default the published cost per unit of risk.

    >>> from core.lifetimes import Lifetime
    >>> brake = Component("brake", Lifetime("weibull", 3, 450), "orange", 300, failure_cost=3000)
    >>> display = Component("display", Lifetime("exponential", 1, 500), "green", 400, failure_cost=900)
    >>> plan = plan_maintenance([brake, display], PlanOptions("policy"))
    >>> [(advice.task.value, advice.interval) for advice in plan.advice]
    [('replace', 169.0), ('run_to_failure', None)]
    """
    options = options or PlanOptions()
    if options.objective == Objective.POLICY:
        return plan_policy(components, options)
    model = options.model
    limits = for_each(
        components, lambda component: interval_limit(component, model, options.horizon, options.confidence)
    )
    total = options.objective == Objective.TOTAL
    with np.errstate(divide="ignore", over="ignore"):
        nesting = nest_intervals(
            [limit for limit, _ in limits],
            lambda position, intervals: objective_term(components[position], intervals, options),
            step=options.step,
            base=options.base,
            falling=not total,
            visit_cost=options.visit_cost if total else 0.0,
        )
        if not math.isfinite(nesting.objective):
            raise _infinite_objective(components, nesting, options)
    services, advice = [], []
    for component, (asked, reason), limit, interval in zip(
        components, limits, nesting.limits, nesting.intervals, strict=True
    ):
        risk = float(model.risk(component, interval))
        category, reason = model.category(risk), LimitReason.STEP if limit > asked else reason
        turns = [model.age_at(component, level) for level in (model.tolerable_from, model.unacceptable_above)]
        services.append(Service(component, limit, reason, interval, risk, category, turns[0], turns[1]))
        advice.append(Advice(component, Task.REPLACE, Ground.FORCED, interval, limit, reason, risk, category))
    return Plan(tuple(services), options, nesting, tuple(advice))


def objective_term(component: Component, intervals: Floats, options: PlanOptions) -> Floats:
    """What the component adds to the objective at each interval."""
    cost = component.per_vehicle * component.cost
    if options.objective == Objective.RISK and cost:
        return cost / options.model.excess(component, intervals)
    if options.objective == Objective.TOTAL and component.failure_cost:
        return (
            cost + component.per_vehicle * component.failure_cost * component.failures(intervals)
        ) / intervals
    return cost / intervals


def term_at(component: Component, interval: float, options: PlanOptions) -> float:
    with np.errstate(divide="ignore", over="ignore"):
        return float(objective_term(component, np.array([interval]), options)[0])


def _infinite_objective(
    components: Sequence[Component], nesting: Nesting, options: PlanOptions
) -> InputError:
    terms = [
        term_at(component, interval, options)
        for component, interval in zip(components, nesting.intervals, strict=True)
    ]
    position = int(np.argmax(terms))
    return InputError(
        f"{components[position].code} has the lowest severity and no chance of failing within its interval, "
        "so its cost per unit of risk is infinite.",
        "Choose the cost or the total objective, or allow it a longer interval.",
        table=TABLE,
        item=position,
        column="severity",
    )
