"""Which input moves the plan most: change one at a time, and plan again."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from core.errors import InputError
from core.maintenance.components import Component
from core.maintenance.economics import running_cost
from core.maintenance.grid import SLACK
from core.maintenance.limits import interval_limit
from core.maintenance.options import Objective
from core.maintenance.plan import Plan
from core.maintenance.planning import plan_maintenance, term_at

Factor = Literal["severity", "cost", "failure_cost", "lifetime"]

CHANGE = 0.2  # of a cost or a lifetime; a severity moves to the next level
# The work allowed for all trials, in component-steps; a count, so that results are repeatable.
_BUDGET = 30_000_000
_COMPONENT_OVERHEAD = 2_000


@dataclass(frozen=True)
class Trial:
    code: str
    factor: Factor
    higher: bool
    moved: int  # how many intervals change
    shift: float  # the mean of |new interval / old interval - 1| over all components
    base_interval: float
    cost_change: float  # in the cost per work unit of visits, services and failures
    breaks_limit: bool  # the present interval would be past the new limit
    regret: float  # the share by which the present plan's objective would be above the new plan's
    base_lost: bool  # the fixed base breaks a limit now, so the new plan takes the best base


@dataclass(frozen=True)
class Sensitivity:
    """How the plan answers to changes in its inputs.

    Attributes:
        trials: Each change and its effect, the largest shift first.
        tried: The codes that were varied. In a large plan, those likeliest to move it; in the largest, none.
        fragile: For a lifetime and a severity, the codes whose interval that change puts past the limit.
    """

    trials: tuple[Trial, ...]
    tried: tuple[str, ...]
    fragile: Mapping[Factor, tuple[str, ...]]


def sensitivity(plan: Plan) -> Sensitivity:
    """Plans again with each cost and lifetime 20% off, and each severity one level off, one at a time.

    ``plan`` must renew every component, so it cannot be a policy: ``saving`` gives the range of one.

    >>> from core.lifetimes import Lifetime
    >>> plan = plan_maintenance([Component("brake", Lifetime("weibull", 3, 450), "orange", 300)])
    >>> sensitivity(plan).fragile["lifetime"]
    ('brake',)
    """
    if plan.options.objective == Objective.POLICY:
        raise InputError(
            "Inputs are varied only for plans that renew every component.",
            "Choose another objective.",
            setting="objective",
            value=plan.options.objective,
        )
    components = [service.component for service in plan.services]
    positions = _likeliest(plan)
    before = np.array(plan.nesting.intervals)
    cost = running_cost(plan)
    trials = []
    for position in positions:
        service = plan.services[position]
        for factor, higher, changed in _variants(service.component, plan):
            other = _replan([*components[:position], changed, *components[position + 1 :]], plan)
            if other is None:
                continue
            shifts = np.abs(np.array(other.nesting.intervals) / before - 1)
            kept = plan.objective - term_at(service.component, service.interval, plan.options)
            kept += term_at(changed, service.interval, plan.options)
            trials.append(
                Trial(
                    changed.code,
                    factor,
                    higher,
                    moved=int(np.count_nonzero(shifts)),
                    shift=float(shifts.mean()),
                    base_interval=other.base_interval,
                    cost_change=running_cost(other) - cost,
                    breaks_limit=_breaks_limit(changed, service.interval, plan),
                    regret=max(kept / other.objective - 1, 0) if other.objective else 0.0,
                    base_lost=other.options.base != plan.options.base,
                )
            )
    trials.sort(key=lambda trial: (-round(trial.shift, 9), not trial.breaks_limit, -abs(trial.cost_change)))
    return Sensitivity(
        tuple(trials), tuple(components[position].code for position in positions), _fragile(plan)
    )


def _fragile(plan: Plan) -> dict[Factor, tuple[str, ...]]:
    """This needs no new plans, so it leaves no component out."""
    broken: dict[Factor, dict[str, None]] = {"lifetime": {}, "severity": {}}
    for service in plan.services:
        for factor, _, changed in _variants(service.component, plan):
            if factor in broken and _breaks_limit(changed, service.interval, plan):
                broken[factor][changed.code] = None
    return {factor: tuple(codes) for factor, codes in broken.items()}


def _breaks_limit(component: Component, interval: float, plan: Plan) -> bool:
    options = plan.options
    limit, _ = interval_limit(component, options.model, options.horizon, options.confidence)
    return interval > max(limit, plan.nesting.step) * SLACK


def _likeliest(plan: Plan) -> list[int]:
    """As many components as the budget allows: by turns the closest to its limit, and the weightiest."""
    services = plan.services
    steps = sum(service.limit / plan.nesting.step + _COMPONENT_OVERHEAD for service in services)
    effort = 6 * steps * (5 if plan.options.objective == Objective.TOTAL else 1)
    tightest = np.argsort([service.limit / service.interval for service in services], kind="stable")
    weights = [term_at(each.component, each.interval, plan.options) for each in services]
    by_turns = np.column_stack([tightest, np.argsort(weights, kind="stable")[::-1]]).ravel().tolist()
    return list(dict.fromkeys(by_turns))[: round(_BUDGET / effort)]


def _variants(component: Component, plan: Plan) -> Iterator[tuple[Factor, bool, Component]]:
    model = plan.options.model
    severity, levels = model.severity(component), model.levels.values()
    if lower := [level for level in levels if level < severity]:
        yield "severity", False, replace(component, severity=max(lower))
    if higher := [level for level in levels if level > severity]:
        yield "severity", True, replace(component, severity=min(higher))
    for ratio in (1 - CHANGE, 1 + CHANGE):
        lifetime = replace(component.lifetime, scale=component.lifetime.scale * ratio)
        std = component.std and component.std * ratio
        yield "lifetime", ratio > 1, replace(component, lifetime=lifetime, std=std, model=None)
        yield "cost", ratio > 1, replace(component, cost=component.cost * ratio)
        if component.failure_cost and plan.options.objective == Objective.TOTAL:
            yield "failure_cost", ratio > 1, replace(component, failure_cost=component.failure_cost * ratio)


def _replan(components: list[Component], plan: Plan) -> Plan | None:
    """None where the changed input allows no plan, as when a longer limit outgrows a step set by hand."""
    for base in dict.fromkeys((plan.options.base, None)):
        try:
            return plan_maintenance(components, replace(plan.options, base=base))
        except InputError:
            continue
    return None
