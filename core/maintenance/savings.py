"""What a plan saves against today, and how far the records let that be off."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from core.checks import within
from core.lifetimes.distributions import Family, Floats
from core.lifetimes.renewal import mean_life, renewal_function
from core.maintenance.components import Component
from core.maintenance.economics import appraise
from core.maintenance.plan import Advice, Plan
from core.maintenance.tasks import Task, caught_share

_DRAWS = 600
# Each new shape costs a solution of the renewal equation, so the draws share a few.
_SHAPES = 6


@dataclass(frozen=True)
class Saving:
    """A plan against today's practice, for one vehicle and per work unit. A dearer plan saves less than 0.

    Attributes:
        cost: Today's cost of visits, services and failures, less the plan's.
        failures: The failures avoided.
        low, high: The range of ``cost``; None where nothing that changes has an uncertainty.
        components: What each component saves, in their order. Depot visits are not among these.
    """

    cost: float
    failures: float
    low: float | None
    high: float | None
    components: tuple[float, ...]


def saving(plan: Plan, coverage: float = 0.9) -> Saving:
    """What a plan saves against today, when a component with no current interval runs to failure today.

    Args:
        plan: Of any objective.
        coverage: The chance that the range holds the true saving, given the uncertainty of lifetimes and
            costs.

    >>> from core.lifetimes import Lifetime, Uncertainty
    >>> from core.maintenance import PlanOptions, plan_maintenance
    >>> life, errors = Lifetime("weibull", 3, 450), Uncertainty(0.1, 0.05)
    >>> brake = Component("brake", life, None, 300, failure_cost=3000, uncertainty=errors)
    >>> found = saving(plan_maintenance([brake], PlanOptions("policy")))
    >>> round(found.cost, 1), found.low < found.cost < found.high
    (4.8, True)
    """
    within(coverage, 0.01, 0.99, "coverage")
    appraisal = appraise(plan)
    planned, today = appraisal.planned, appraisal.today or appraisal.run_to_failure
    cost = today.vehicle.total_cost - planned.vehicle.total_cost
    doubtful = [
        _saving_draws(advice, seed)
        for seed, advice in enumerate(sorted(plan.advice, key=lambda advice: advice.component.code))
        if advice.changes and (advice.component.is_uncertain or any(advice.component.cost_errors))
    ]
    low = high = None
    if doubtful:
        draws = np.sum(doubtful, axis=0)
        low, high = np.quantile(
            cost + draws - draws.mean(), [0.5 - coverage / 2, 0.5 + coverage / 2]
        ).tolist()
    each = zip(today.components, planned.components, strict=True)
    return Saving(
        cost,
        today.vehicle.failures - planned.vehicle.failures,
        low,
        high,
        tuple(before.total_cost - after.total_cost for before, after in each),
    )


def _saving_draws(advice: Advice, seed: int) -> Floats:
    component, random = advice.component, np.random.default_rng(seed)
    today, planned = component.current_interval, advice.interval
    ages = np.array([today or 1.0, planned or 1.0])
    failures, unserviced = _failure_draws(component, ages, random)
    cost, failure_cost = (
        amount * _lognormal(error, random)
        for amount, error in zip(
            (component.cost, component.failure_cost or 0.0), component.cost_errors, strict=True
        )
    )
    renewed = (cost[:, None] + failure_cost[:, None] * failures) / ages
    before = renewed[:, 0] if today else failure_cost * unserviced
    if advice.task is Task.INSPECT:
        caught = caught_share(component, ages[1])
        after = unserviced * (caught * cost + (1 - caught) * failure_cost)  # and the certain inspections
    else:
        after = renewed[:, 1] if planned else failure_cost * unserviced
    return component.per_vehicle * (before - after)


def _lognormal(error: float, random: np.random.Generator) -> Floats:
    """Factors with a mean of 1 and this standard deviation."""
    variance = np.log1p(error**2)
    return np.exp(np.sqrt(variance) * random.permutation(_evenly(_DRAWS)) - variance / 2)


def _failure_draws(component: Component, ages: Floats, random: np.random.Generator) -> tuple[Floats, Floats]:
    """Equally likely failures by each age, and failure rates with no service."""
    if component.curve is not None and not component.undecided:
        return component.curve.draws(ages, _DRAWS, int(random.integers(2**31)))
    lifetime, errors = component.lifetime, component.uncertainty
    if errors is None:
        return np.tile(component.failures(ages), (_DRAWS, 1)), np.full(_DRAWS, component.failure_rate)
    failures, unserviced = [], []
    for deviation in _evenly(_SHAPES):
        change = 0.0 if lifetime.family is Family.EXPONENTIAL else errors.shape_error * deviation
        shaped = replace(lifetime, shape=lifetime.shape * float(np.exp(np.clip(change, -1.5, 1.5))))
        own = np.sqrt(1 - errors.correlation**2) * _evenly(_DRAWS // _SHAPES)
        scales = np.exp(np.clip(errors.scale_error * (errors.correlation * deviation + own), -20, 20))
        failures.append(renewal_function(shaped, ages / scales[:, None]))
        unserviced.append(1 / (mean_life(shaped) * scales))
    order = random.permutation(_DRAWS)
    return np.concatenate(failures)[order], np.concatenate(unserviced)[order]


def _evenly(count: int) -> Floats:
    """Equally likely values of a standard normal, stretched so that even a few have its variance."""
    values = special.ndtri((np.arange(count) + 0.5) / count)
    return values / values.std()
