from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from core.lifetimes import Family, Lifetime
from core.lifetimes.renewal import mean_life
from core.maintenance import Component, PlanOptions, appraise, best_age_replacement, plan_maintenance
from core.maintenance.economics import (
    below_zero,
    lognormal_change,
    own_best_interval,
    running_cost,
    visit_rate,
)

PARTS = [
    (Lifetime(Family.WEIBULL, 3, 150), stats.weibull_min(3, scale=150)),
    (Lifetime(Family.WEIBULL, 0.6, 200), stats.weibull_min(0.6, scale=200)),
    (Lifetime(Family.LOGNORMAL, 0.5, 260), stats.lognorm(0.5, scale=260)),
    (Lifetime(Family.GAMMA, 4, 120), stats.gamma(4, scale=120)),
    (Lifetime(Family.NORMAL, 0.8, 300), stats.truncnorm(-1.25, np.inf, 300, 240)),
    (Lifetime(Family.EXPONENTIAL, 1, 500), stats.expon(scale=500)),
]
COMPONENTS = [
    Component(str(at), lifetime, 0.375, 100 + 40 * at, failure_cost=900, current_interval=90 * (at + 1))
    for at, (lifetime, _) in enumerate(PARTS)
]


def simulate(intervals, days, vehicles, visit_cost):
    """Runs each vehicle's parts from event to event. Gives each one's failures and cost per day."""
    random = np.random.default_rng(7)
    failures, costs, visits = np.zeros(vehicles), np.zeros(vehicles), set()
    for component, (_, peer), interval in zip(COMPONENTS, PARTS, intervals, strict=True):
        services = range(int(interval), days + 1, int(interval)) if interval else []
        visits.update(services)
        costs += component.cost * len(services)
        for start, end in zip([0, *services], [*services, days], strict=True):
            clock = np.full(vehicles, float(start))
            while (running := clock < end).any():
                clock[running] += peer.rvs(running.sum(), random_state=random)
                failures += clock < end
    return failures / days, (costs + 900 * failures + visit_cost * len(visits)) / days


@pytest.mark.parametrize("regime", ["planned", "today", "run_to_failure"])
def test_an_independent_simulation_agrees(regime):
    plan = plan_maintenance(COMPONENTS, PlanOptions("total", visit_cost=150))
    intervals, days, vehicles = {
        "planned": (plan.nesting.intervals, int(plan.cycle_length), 40_000),
        "today": ([each.current_interval for each in COMPONENTS], 5400, 3000),
        "run_to_failure": ([None] * len(COMPONENTS), 100_000, 100),
    }[regime]
    expected = getattr(appraise(plan), regime).vehicle
    simulated = simulate(intervals, days, vehicles, 150)
    for sample, value in zip(simulated, (expected.failures, expected.total_cost), strict=True):
        assert 4 * stats.sem(sample) < 0.015 * value
        assert sample.mean() == pytest.approx(value, abs=4 * stats.sem(sample))


def test_the_total_objective_is_the_appraised_cost_per_work_unit():
    plan = plan_maintenance(COMPONENTS, PlanOptions("total", visit_cost=150))
    assert plan.objective == pytest.approx(appraise(plan).planned.vehicle.total_cost)
    assert plan.objective == pytest.approx(running_cost(plan))


def test_only_wearing_parts_gain_from_a_service():
    appraisal = appraise(plan_maintenance(COMPONENTS))
    assert [appraisal.prevents_failures(at) for at in range(6)] == [True, False, True, True, True, False]


def test_age_replacement_against_relife():
    assert best_age_replacement(Lifetime(Family.WEIBULL, 3, 150), 2, 8).interval == pytest.approx(
        83.12, abs=0.005
    )


def test_age_replacement_of_a_random_failure_waits_until_the_limit():
    assert best_age_replacement(Lifetime(Family.EXPONENTIAL, 1, 100), 2, 8, limit=250).interval == 250


def test_the_own_best_interval_against_the_closed_form_for_a_gamma_of_shape_two():
    component = Component("G", Lifetime(Family.GAMMA, 2, 50), 0.25, 1, failure_cost=10)
    ages = np.linspace(1, 300, 300_000)
    costs = (1 + 10 * (ages / 100 + np.expm1(-ages / 25) / 4)) / ages
    best = own_best_interval(plan_maintenance([component]).services[0])
    assert best.cost == pytest.approx(costs.min(), rel=1e-4)
    assert best.interval == pytest.approx(ages[costs.argmin()], rel=0.01)


def test_the_saving_of_the_brake_linkage_is_an_artefact_of_its_normal(tram):
    plan = plan_maintenance(tram)
    appraisal, service = appraise(plan), plan.services[3]
    assert below_zero(service.component.lifetime) == pytest.approx(stats.norm.cdf(0, 51.93092, 75.09104))
    assert round(mean_life(service.component.lifetime), 2) == 83.15
    saving = 1 - appraisal.planned.components[3].failures / appraisal.run_to_failure.components[3].failures
    assert (round(saving, 2), round(lognormal_change(service), 2)) == (0.36, 0.15)
    assert appraisal.today is None


def test_an_empty_current_interval_runs_to_failure():
    appraisal = appraise(plan_maintenance([COMPONENTS[0], replace(COMPONENTS[3], current_interval=None)]))
    assert appraisal.today.components[1] == appraisal.run_to_failure.components[1]


@pytest.mark.parametrize(
    ("intervals", "expected"),
    [([], 0), ([30, 90, 180], 1 / 30), ([4, 6], 1 / 4 + 1 / 6 - 1 / 12), ([0.2, 0.3, 0.5], 22 / 3)],
)
def test_visits_that_coincide_count_once(intervals, expected):
    assert visit_rate(intervals) == pytest.approx(expected, rel=1e-4)
