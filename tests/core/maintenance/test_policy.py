"""The objective ``policy``, against brute force, simulation and closed forms."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from core import Category, InputError
from core.lifetimes import Lifetime, Uncertainty, renewal_function
from core.maintenance import (
    Component,
    Ground,
    LimitReason,
    PlanOptions,
    Task,
    appraise,
    break_even_factor,
    plan_maintenance,
    saving,
)
from core.maintenance.alternatives import alternatives
from core.maintenance.policy import cheapest_policy
from core.maintenance.tasks import rates

HORIZON = 24
# The chance of failure at which 2 * severity + chance reaches 1.6.
HEADROOM = {None: 1, "green": 1, "blue": 0.85, "yellow": 0.6, "orange": 0.35}
BRAKE = Component("brake", Lifetime("weibull", 3, 450), "orange", 300, failure_cost=3000)
AXLE = Component("axle", Lifetime("exponential", 1, 20_000), "red", 5000, failure_cost=100_000)


def policy(*components, **options):
    return plan_maintenance(components, PlanOptions("policy", **{"horizon": 7305, **options}))


def random_parts(random, count):
    parts = []
    for number in range(count):
        inspected, cost = random.random() < 0.35, random.uniform(1, 10)
        parts.append(
            Component(
                str(number),
                Lifetime("weibull", random.choice([0.7, 1, 1.5, 3, 6]), random.uniform(6, 30)),
                list(HEADROOM)[random.integers(5)],
                cost,
                failure_cost=cost * random.choice([1.2, 2.5, 5, 12]),
                limit=random.uniform(3, 20) if random.random() < 0.15 else None,
                per_vehicle=int(random.integers(1, 4)),
                warning_time=random.uniform(3, 14) if inspected else None,
                inspection_cost=random.uniform(0.05, 1) if inspected else None,
            )
        )
    return parts


def every_choice(part):
    """The cost of each allowed task and interval, written out from the method's formulas."""
    life, headroom, fixed = part.lifetime, HEADROOM[part.severity], part.limit or math.inf
    wears, warning, choices = life.shape > 1, part.warning_time, {}
    limit = stats.weibull_min(life.shape, scale=life.scale).ppf(headroom) if wears else math.inf
    failures = renewal_function(life, np.arange(HORIZON + 1))
    for interval in range(1, int(min(fixed, HORIZON)) + 1):
        if (wears or part.limit) and interval <= limit:
            choices["replace", interval] = (part.cost + part.failure_cost * failures[interval]) / interval
        if warning and (headroom == 1 or interval <= warning / 2):
            caught = warning / interval * (1 - math.exp(-interval / warning))
            renewals = (caught * part.cost + (1 - caught) * part.failure_cost) / life.mean
            choices["inspect", interval] = part.inspection_cost / interval + renewals
    if not part.limit and (headroom == 1 or not (wears or warning)):
        choices["run_to_failure", None] = part.failure_cost / life.mean
    return {choice: part.per_vehicle * cost for choice, cost in choices.items()}


def brute_force(parts, visit_cost):
    cheapest = []
    for part in parts:
        costs = {}
        for (_, interval), cost in every_choice(part).items():
            costs[interval] = min(cost, costs.get(interval, math.inf))
        cheapest.append(costs)
    best = math.inf
    for intervals in itertools.product(*cheapest):
        levels = sorted(set(intervals) - {None})
        if all(longer % shorter == 0 for shorter, longer in itertools.pairwise(levels)):
            own = sum(costs[interval] for costs, interval in zip(cheapest, intervals, strict=True))
            best = min(best, own + (visit_cost / levels[0] if levels else 0))
    return best


def test_the_plan_is_the_optimum_of_every_task_and_interval():
    random, seen = np.random.default_rng(12), set()
    for _ in range(80):
        parts, visit_cost = random_parts(random, 3), random.choice([0, 1, 15])
        plan = policy(*parts, horizon=HORIZON, visit_cost=visit_cost)
        assert plan.nesting.exact
        assert plan.objective == pytest.approx(brute_force(parts, visit_cost), rel=1e-9)
        for part, advice in zip(parts, plan.advice, strict=True):
            assert advice.rates.total_cost == pytest.approx(every_choice(part)[advice.task, advice.interval])
        assert plan.nesting.lower_bound <= plan.objective * (1 + 1e-9)
        seen |= {advice.task for advice in plan.advice}
    assert seen == {Task.REPLACE, Task.INSPECT, Task.RUN_TO_FAILURE}


def test_the_plan_is_never_dearer_than_a_nested_practice_within_the_limits():
    random, tried = np.random.default_rng(13), 0
    while tried < 60:
        parts, base = random_parts(random, 5), int(random.integers(1, 5))
        levels = [None, base, 2 * base, 6 * base]
        today = []
        for part in parts:
            allowed = {interval for task, interval in every_choice(part) if task != "inspect"}
            if None in allowed:  # a useless service breaks no limit
                allowed |= set(levels)
            today.append([level for level in levels if level in allowed])
        if not all(today):
            continue
        tried += 1
        parts = [
            replace(part, current_interval=options[random.integers(len(options))])
            for part, options in zip(parts, today, strict=True)
        ]
        plan = policy(*parts, horizon=HORIZON, visit_cost=random.choice([0, 5]))
        optimum = cheapest_policy([alternatives(part, plan.options) for part in parts], plan.options)
        assert saving(optimum).cost >= -1e-9
        assert saving(plan).cost >= -1e-9
        assert optimum.objective <= plan.objective * (1 + 1e-9) <= 1.021 * optimum.objective


def test_inspection_matches_a_simulation_of_defects():
    """Defects arise at random, and each fails after an exponential delay unless an inspection comes first."""
    part = replace(AXLE, warning_time=90, inspection_cost=40, per_vehicle=4)
    random, interval, defects = np.random.default_rng(14), 45, 400_000
    arises = np.cumsum(random.exponential(20_000, defects))
    failed = arises + random.exponential(90, defects) < np.ceil(arises / interval) * interval
    spent = 40 * arises[-1] / interval + 5000 * (~failed).sum() + 100_000 * failed.sum()
    expected = rates(part, interval, Task.INSPECT)
    assert expected.failures == pytest.approx(4 * failed.sum() / arises[-1], rel=0.01)
    assert expected.total_cost == pytest.approx(4 * spent / arises[-1], rel=0.01)


def test_a_critical_part_that_does_not_wear_needs_a_safeguard_until_it_is_inspected():
    plan = policy(BRAKE, AXLE)
    brake, axle = plan.advice
    assert (axle.task, axle.interval, axle.needs_safeguard) == (Task.RUN_TO_FAILURE, None, True)
    assert (brake.task, brake.needs_safeguard, plan.category) == (Task.REPLACE, False, Category.UNACCEPTABLE)

    (axle,) = policy(replace(AXLE, severity="orange", warning_time=90, inspection_cost=4000)).advice
    assert (axle.task, axle.interval, axle.ground) == (Task.INSPECT, 45, Ground.FORCED)
    assert (axle.needs_safeguard, axle.category) == (False, Category.ACCEPTABLE)


def test_a_fixed_limit_schedules_a_part_but_makes_a_random_one_no_safer():
    (axle,) = policy(replace(AXLE, severity="orange", limit=730)).advice
    assert (axle.task, axle.interval, axle.limit_reason) == (Task.REPLACE, 730, LimitReason.GIVEN)
    assert (axle.ground, axle.needs_safeguard) == (Ground.FORCED, True)


def test_a_plan_may_schedule_nothing():
    plan = policy(replace(BRAKE, severity="green", failure_cost=400))
    assert (plan.services, plan.packages, plan.base_interval) == ((), (), math.inf)
    assert plan.advice[0].ground is Ground.DOES_NOT_PAY
    assert plan.objective == pytest.approx(400 / BRAKE.lifetime.mean)


def test_a_part_that_is_not_rated_is_planned_on_cost_and_leaves_the_plan_no_category():
    plan = policy(BRAKE, replace(BRAKE, code="other", severity=None, failure_cost=310))
    assert [advice.task for advice in plan.advice] == [Task.REPLACE, Task.RUN_TO_FAILURE]
    assert (plan.advice[1].category, plan.category) == (None, None)
    with pytest.raises(InputError, match="needs the severity"):
        plan_maintenance([replace(BRAKE, severity=None)])


@pytest.mark.parametrize(("today", "kept"), [(180, True), (240, False)])
def test_a_practice_that_is_about_as_cheap_is_kept(today, kept):
    plan = policy(replace(BRAKE, current_interval=today))
    assert plan.advice[0].interval == (today if kept else policy(BRAKE).base_interval)
    assert (plan.advice[0].ground is Ground.AS_CHEAP) == kept


def test_a_practice_past_a_limit_is_not_kept_however_cheap():
    part = replace(BRAKE, failure_cost=400, current_interval=400)
    plan = policy(part)
    assert plan.base_interval == math.floor(BRAKE.lifetime.quantile(0.35))
    assert saving(plan).cost < 0


def test_a_kept_practice_that_is_not_nested_forms_no_packages():
    plan = policy(replace(BRAKE, current_interval=160), replace(BRAKE, code="other", current_interval=175))
    assert [(advice.task, advice.interval) for advice in plan.advice] == [
        (Task.KEEP_TODAY, 160),
        (Task.KEEP_TODAY, 175),
    ]
    assert plan.packages == ()
    assert saving(plan).cost == 0


def test_unclear_wear_keeps_todays_interval_unless_a_fixed_limit_is_shorter():
    life, errors = Lifetime("weibull", 1.2, 450), Uncertainty(0.4, 0.2)
    part = replace(BRAKE, lifetime=life, uncertainty=errors, current_interval=300)
    (kept,) = policy(part).advice
    assert (kept.task, kept.interval, kept.category) == (Task.KEEP_TODAY, 300, None)
    (bound,) = policy(replace(part, limit=200)).advice
    assert (bound.task, bound.interval) == (Task.REPLACE, 200)


def test_an_uncertain_limit_rests_on_the_lower_bound():
    """With only the scale uncertain, the bound is the best estimate times exp(-z * error)."""
    (advice,) = policy(replace(BRAKE, failure_cost=310, uncertainty=Uncertainty(0, 0.1))).advice
    bound = BRAKE.lifetime.quantile(0.35) * math.exp(-0.1 * stats.norm.ppf(0.9))
    assert advice.limit == pytest.approx(bound, rel=1e-3)


def test_a_service_starts_to_pay_at_the_break_even_factor():
    factor = break_even_factor(BRAKE)
    for share, task in ((0.98, Task.RUN_TO_FAILURE), (1.05, Task.REPLACE)):
        part = replace(BRAKE, severity=None, failure_cost=share * factor * BRAKE.cost)
        assert policy(part).advice[0].task is task
    assert break_even_factor(AXLE) is None


def test_the_range_of_a_saving_matches_plain_resampling():
    errors = Uncertainty(0.15, 0.08, -0.3)
    plan = policy(replace(BRAKE, uncertainty=errors, cost_errors=(0, 0.1)))
    random, savings = np.random.default_rng(15), []
    covariance = -0.3 * 0.15 * 0.08
    for shape, scale in random.multivariate_normal(
        [0, 0], [[0.15**2, covariance], [covariance, 0.08**2]], 600
    ):
        life = Lifetime("weibull", round(3 * math.exp(shape), 1), 450 * math.exp(scale))
        part = replace(BRAKE, lifetime=life, failure_cost=3000 * random.normal(1, 0.1))
        savings.append(rates(part, None).total_cost - rates(part, plan.base_interval).total_cost)
    found = saving(plan)
    assert (found.low, found.high) == pytest.approx(np.quantile(savings, [0.05, 0.95]), rel=0.05)
    assert found.cost == pytest.approx(appraise(plan).run_to_failure.vehicle.total_cost - plan.objective)
    assert saving(policy(BRAKE)).low is None
