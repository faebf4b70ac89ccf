import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from core.lifetimes import Family, Lifetime, Uncertainty
from core.maintenance import (
    Component,
    LimitReason,
    PlanOptions,
    RiskModel,
    chance_unacceptable,
    plan_maintenance,
    sensitivity,
    trials,
)

FITTED = Component(
    "W", Lifetime(Family.WEIBULL, 2.5, 400), 0.625, 10, uncertainty=Uncertainty(0.3, 0.15, -0.6)
)


def test_the_chance_for_an_exponential_against_its_closed_form():
    """The limit is proportional to the scale, which is lognormal."""
    component = Component("E", Lifetime(Family.EXPONENTIAL, 1, 100), 0.5, 1, uncertainty=Uncertainty(0, 0.2))
    expected = stats.norm.cdf(math.log(80 / (-100 * math.log(0.4))) / 0.2)
    assert chance_unacceptable(component, 80, RiskModel()) == pytest.approx(expected, abs=0.001)


def test_the_chance_against_an_independent_simulation():
    covariance = [[0.3**2, -0.6 * 0.3 * 0.15], [-0.6 * 0.3 * 0.15, 0.15**2]]
    logs = np.random.default_rng(3).multivariate_normal(np.log([2.5, 400]), covariance, 200_000)
    risks = 1.25 + stats.weibull_min.cdf(260, np.exp(logs[:, 0]), scale=np.exp(logs[:, 1]))
    assert chance_unacceptable(FITTED, 260, RiskModel()) == pytest.approx(np.mean(risks > 1.6), abs=0.015)


@pytest.mark.parametrize(
    ("changes", "chance"), [({"severity": 0.25}, 0), ({"severity": 1}, 1), ({"uncertainty": None}, None)]
)
def test_chances_that_need_no_draws(changes, chance):
    assert chance_unacceptable(replace(FITTED, **changes), 260, RiskModel()) == chance


@pytest.mark.parametrize("confidence", [0.8, 0.95])
def test_a_plan_on_the_lower_bound_keeps_the_chance_within_it(confidence):
    (service,) = plan_maintenance([FITTED], PlanOptions(confidence=confidence, step=0.1)).services
    assert service.reason is LimitReason.CONFIDENCE
    assert (
        1 - confidence - 0.005 < chance_unacceptable(FITTED, service.interval, RiskModel()) <= 1 - confidence
    )


def test_a_trial_reproduces_the_second_published_case(tram):
    result = sensitivity(plan_maintenance(tram))
    trial = next(
        each for each in result.trials if (each.code, each.factor, each.higher) == ("SO", "severity", True)
    )
    assert (trial.moved, trial.base_interval, trial.breaks_limit) == (1, 53, True)
    assert trial.shift == pytest.approx(0.5 / 9)
    assert trial.cost_change == pytest.approx(180 / 159 - 180 / 318)
    assert len(result.tried) == 9
    assert result.trials[0].shift == pytest.approx(max(each.shift for each in result.trials))


def test_the_regret_of_keeping_a_plan():
    plan = plan_maintenance(
        [Component("E", Lifetime(Family.EXPONENTIAL, 1, 25), 0.25, 1)], PlanOptions("cost")
    )
    longer = next(each for each in sensitivity(plan).trials if each.factor == "lifetime" and each.higher)
    assert (longer.base_interval, longer.breaks_limit, longer.regret) == (120, False, pytest.approx(0.2))


def test_a_change_that_breaks_a_fixed_base_says_so(tram):
    result = sensitivity(plan_maintenance(tram, PlanOptions(base=70)))
    assert ("MD", "lifetime", False) in {
        (each.code, each.factor, each.higher) for each in result.trials if each.base_lost
    }


def test_a_large_plan_tries_the_tightest_component_first(tram, monkeypatch):
    monkeypatch.setattr(trials, "_BUDGET", 140_000)
    result = sensitivity(plan_maintenance(tram))
    assert result.tried == ("SD",)
    # From the published limits: 80% of these is below the interval.
    assert result.fragile["lifetime"] == ("SO", "PR", "SD")
