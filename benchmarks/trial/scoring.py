"""The plan that a depot's log leads to, against the best plan that its truth allows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from benchmarks.trial import truth
from benchmarks.trial.simulation import KM_A_DAY, Depot, simulated_log
from core.failure_models import Choices, assess, observe
from core.lifetimes import Family, Lifetime
from core.maintenance import Component, PlanOptions, plan_maintenance

_HORIZON = 7305  # days


@dataclass(frozen=True)
class Score:
    regret: float  # the true cost above that of the best plan, as a share of it
    breach: bool  # a decided task breaks its part's true risk limit
    undecided: bool  # a wearing part is left at today's practice
    worse_than_today: bool  # by over 2%, though today's practice breaks no limit


@dataclass(frozen=True)
class Summary:
    """Regrets, and shares of the fleets."""

    median: float
    most: float  # nine in ten are below it
    breaches: float
    undecided: float
    worse: float

    @classmethod
    def of(cls, results: Sequence[Score]) -> Summary:
        regrets = np.quantile([one.regret for one in results], [0.5, 0.9])
        shares = np.mean([(one.breach, one.undecided, one.worse_than_today) for one in results], axis=0)
        return cls(*regrets.tolist(), *shares.tolist())


def advised(depot: Depot, seed: int) -> dict[str, float | None]:
    """The interval in days of each part that the records settle; None runs it to failure."""
    fleet, day = observe(simulated_log(depot, seed)), KM_A_DAY if depot.by_odometer else 1
    components = []
    for name, part in depot.parts.items():
        today = part.current_interval and part.current_interval * day
        model = assess(fleet, name, Choices(part.per_vehicle, today)).model
        components.append(
            Component(
                name,
                model.lifetime if model.has_lifetime else Lifetime(Family.EXPONENTIAL, 1, _HORIZON * day),
                part.severity,
                part.cost,
                failure_cost=part.failure_cost,
                current_interval=today,
                per_vehicle=part.per_vehicle,
                model=model,
            )
        )
    plan = plan_maintenance(components, PlanOptions("policy", horizon=_HORIZON * day))
    return {
        one.component.code: one.interval and one.interval / day
        for one in plan.advice
        if one.task != "keep_today"
    }


def scores(depot: Depot, seeds: Iterable[int], paths: int = 40_000) -> list[Score]:
    curves = {name: truth.curve_of(part, depot, paths) for name, part in depot.parts.items()}
    today = {name: part.current_interval for name, part in depot.parts.items()}
    best, today_is_safe = truth.lowest_cost(curves), not any(curves[n].breaks_limit(today[n]) for n in curves)
    results = []
    for seed in seeds:
        decided = advised(depot, seed)
        cost = truth.yearly_cost(curves, today | decided)
        results.append(
            Score(
                cost / best - 1,
                any(curves[name].breaks_limit(interval) for name, interval in decided.items()),
                any(part.shape > 1 and name not in decided for name, part in depot.parts.items()),
                today_is_safe and cost > 1.02 * truth.yearly_cost(curves, today),
            )
        )
    return results
