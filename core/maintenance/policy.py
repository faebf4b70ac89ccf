"""The objective ``policy``: the task of each component and the nested intervals, chosen together."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from core.errors import InputError
from core.maintenance.alternatives import Alternatives, alternatives
from core.maintenance.components import Component, for_each
from core.maintenance.grid import choose_step, require_count, round_step
from core.maintenance.limits import LimitReason
from core.maintenance.nesting import Nesting, nest_intervals
from core.maintenance.options import PlanOptions
from core.maintenance.plan import Advice, Ground, Plan, Service
from core.maintenance.risk import RiskModel
from core.maintenance.tasks import Task, is_multiple, rates, visit_rate

# Today's practice stays where it costs at most this much more than the best plan.
ABOUT_AS_CHEAP = 0.02
# Without a horizon, no interval is tried beyond this many of the longest lives or warning times.
_REACH = 3
_AMPLE_STEPS = 10_000
_STEPS_IN_SHORTEST = 200


def plan_policy(components: Sequence[Component], options: PlanOptions) -> Plan:
    require_count(len(components))
    each = for_each(components, lambda component: alternatives(component, options))
    best = cheapest_policy(each, options)
    return (options.base is None and _todays_plan(each, best)) or best


def cheapest_policy(each: Sequence[Alternatives], options: PlanOptions) -> Plan:
    """The exact optimum, whatever is done today."""
    schedulable = [one for one in each if one.limits]
    nesting = _nest(schedulable, options)
    intervals = dict(zip(schedulable, nesting.intervals, strict=True))
    # The solver saw only what could be scheduled, so its figures lack the cost of the rest.
    rest = sum(_unscheduled(one, options.model).rates.total_cost for one in each if not one.limits)
    nesting = replace(nesting, lower_bound=nesting.lower_bound + rest, objectives=nesting.objectives + rest)
    advice = []
    for one in each:
        interval = intervals.get(one, math.inf)
        if math.isinf(interval):
            advice.append(_unscheduled(one, options.model))
        else:
            task = one.best_task(interval, nesting.step)
            advice.append(_scheduled(one, task, interval, options.model))
    return _plan(advice, nesting, options)


def _nest(each: Sequence[Alternatives], options: PlanOptions) -> Nesting:
    if not each:
        return Nesting((), (), 0.0, options.step or 1.0, True, 0.0, np.empty(0), np.empty(0))
    reach = options.horizon or max(_reach(one) for one in each)
    if not math.isfinite(reach):
        raise InputError("A lifetime is too long to compute with.", "Check it, or set a horizon.")
    limits = np.array([min(one.longest, reach) for one in each])
    step = options.step or _step(each, limits)
    return nest_intervals(
        limits,
        lambda position, intervals: each[position].costs(intervals, step),
        step=step,
        base=options.base,
        falling=False,
        visit_cost=options.visit_cost,
        unscheduled=[one.unscheduled_cost for one in each],
    )


def _reach(one: Alternatives) -> float:
    component = one.component
    lengths = component.longest_life if component.wears else 0.0, 10 * (component.warning_time or 0.0)
    return one.longest if math.isfinite(one.longest) else _REACH * max(lengths)


def _step(each: Sequence[Alternatives], limits: np.ndarray) -> float:
    """Distances run to millions, so the step grows for as long as the shortest interval stays finely cut."""
    shortest = min(
        min(limit, one.component.warning_time or one.component.lifetime.mean)
        for one, limit in zip(each, limits.tolist(), strict=True)
    )
    ample = min(round_step(float(limits.max()), _AMPLE_STEPS), round_step(shortest, _STEPS_IN_SHORTEST))
    return max(choose_step(limits), ample)


def _scheduled(one: Alternatives, task: Task, interval: float, model: RiskModel) -> Advice:
    component = one.component
    limit, reason = one.limits[task]
    if interval > limit * (1 + 1e-9):
        limit, reason = interval, LimitReason.STEP
    planned = rates(component, interval, task)
    pays = planned.total_cost < rates(component, None).total_cost
    if task is Task.INSPECT:
        chance = -math.expm1(-planned.failures / component.per_vehicle * interval)
    else:
        chance = float(component.chance(interval))
    # Only a fixed limit has a part renewed that does not wear, and that makes it no safer.
    helps = task is Task.INSPECT or (component.wears and one.headroom > 0)
    exposed = one.is_critical and not helps and not component.undecided
    risk = _risk(component, 1.0 if exposed and not component.wears else chance, model)
    category = None if risk is None else model.category(risk)
    ground = Ground.PAYS if pays else Ground.FORCED
    return Advice(component, task, ground, interval, limit, reason, risk, category, exposed)


def _unscheduled(one: Alternatives, model: RiskModel) -> Advice:
    component = one.component
    limit, reason = (component.limit, LimitReason.GIVEN) if component.limit else (math.inf, None)
    unknown = component.undecided and 0 < one.headroom < 1
    risk = None if unknown else _risk(component, 1.0, model)
    category = None if risk is None else model.category(risk)
    exposed = one.is_critical and not unknown
    if component.undecided:
        task, ground, interval = Task.KEEP_TODAY, Ground.CANNOT_TELL, component.current_interval
    else:
        task, interval = Task.RUN_TO_FAILURE, None
        ground = Ground.DOES_NOT_PAY if component.wears else Ground.NO_WEAR
    return Advice(component, task, ground, interval, limit, reason, risk, category, exposed)


def _risk(component: Component, chance: float, model: RiskModel) -> float | None:
    return None if component.severity is None else model.risk_at_chance(component, chance)


def _todays_plan(each: Sequence[Alternatives], best: Plan) -> Plan | None:
    """Today's practice, where it is within the limits and about as cheap as the best.

    A service that only adds failures and cost is dropped first. The margin is on the components that could be
    scheduled, so that dear repairs which nothing prevents cannot hide a saving.
    """
    options, advice, beyond_choice = best.options, [], 0.0
    for one, chosen in zip(each, best.advice, strict=True):
        interval = one.component.current_interval
        if not one.limits and not one.is_worth_keeping:
            advice.append(chosen)
            beyond_choice += chosen.rates.total_cost
        elif not one.allows_today:
            return None
        elif interval is None or not one.is_worth_keeping:
            kept = _unscheduled(one, options.model)
            advice.append(replace(kept, ground=Ground.AS_CHEAP) if chosen.interval else kept)
        else:
            renewable = replace(one, limits={Task.REPLACE: one.limits.get(Task.REPLACE, (math.inf, None))})
            kept = _scheduled(renewable, Task.REPLACE, interval, options.model)
            advice.append(replace(kept, ground=Ground.AS_CHEAP))
    if [(one.task, one.interval) for one in advice] == [(one.task, one.interval) for one in best.advice]:
        return None
    intervals = sorted(one.interval for one in advice if one.task is Task.REPLACE and one.interval)
    if not all(is_multiple(longer, shorter) for shorter, longer in pairwise(intervals)):
        advice = [replace(one, task=Task.KEEP_TODAY) if one.task is Task.REPLACE else one for one in advice]
    today = _plan(advice, best.nesting, options)
    margin = ABOUT_AS_CHEAP * (best.objective - beyond_choice)
    return today if today.objective <= best.objective + margin else None


def _plan(advice: Sequence[Advice], nesting: Nesting, options: PlanOptions) -> Plan:
    services = tuple(
        _service(one, one.interval, options.model)
        for one in advice
        if one.interval and one.task is not Task.KEEP_TODAY
    )
    total = sum(one.rates.total_cost for one in advice)
    total += options.visit_cost * visit_rate(one.interval for one in advice if one.interval)
    intervals, limits = tuple(one.interval for one in services), tuple(one.limit for one in services)
    nesting = replace(nesting, intervals=intervals, limits=limits, objective=total)
    return Plan(services, options, nesting, tuple(advice))


def _service(advice: Advice, interval: float, model: RiskModel) -> Service:
    component = advice.component
    levels = model.tolerable_from, model.unacceptable_above
    if advice.risk is None:
        turns = [math.inf, math.inf]
    elif advice.task is Task.INSPECT or not component.wears:  # its risk does not climb with age
        turns = [0.0 if advice.risk > level else math.inf for level in levels]
    else:
        turns = [model.age_at(component, level) for level in levels]
    return Service(
        component,
        advice.limit,
        advice.limit_reason,
        interval,
        advice.risk,
        advice.category,
        turns[0],
        turns[1],
        advice.task,
    )
