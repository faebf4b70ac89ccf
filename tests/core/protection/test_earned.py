"""What a verdict must not take for granted: the whole vehicle, people, flawless services, exact lifetimes."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize

from core import Category
from core.lifetimes import Lifetime, Uncertainty
from core.protection import Barrier, FailureMode, Shortfall, assess_protection

LIFE = Lifetime("weibull", 3, 1000 / math.gamma(4 / 3))
HOSE = FailureMode("H", 0.001, LIFE, 100)
FITTED = replace(HOSE, uncertainty=Uncertainty(0.15, 0.08, 0.3))


def test_modes_that_are_each_within_the_level_are_only_tolerable_together():
    modes = [replace(HOSE, code=code) for code in "ABC"]
    assert assess_protection(modes[:1], accepted=2e-4).overall_category is Category.ACCEPTABLE
    result = assess_protection(modes, accepted=2e-4)
    assert result.vehicle_frequency == pytest.approx(6e-4, rel=0.01)
    assert (result.category, result.overall_category) == (Category.ACCEPTABLE, Category.TOLERABLE)


def test_a_level_for_the_whole_vehicle_is_shared_and_a_rare_mode_leaves_its_part_to_the_others():
    modes = [HOSE, replace(HOSE, code="B"), FailureMode("C", 4e-5)]
    result = assess_protection(modes, accepted=4e-4, whole_vehicle=True)
    assert result.modes[0].required_pfd == pytest.approx((4e-4 - 4e-5) / 2 / 0.001)
    assert 3.9e-4 < result.vehicle_frequency <= 4e-4
    assert result.overall_category is Category.ACCEPTABLE


@pytest.mark.parametrize(
    ("human", "probability", "accepted", "trusts"),
    [(True, 1e-5, 2.4e-8, True), (False, 1e-5, 2.4e-8, False), (True, 0.1, 1, False), (True, 1e-5, 1, False)],
)
def test_a_level_that_rests_on_a_flawless_person_is_not_earned(human, probability, accepted, trusts):
    result = assess_protection([HOSE], [Barrier("Driver", probability, human=human)], accepted)
    assert result.modes[0].trusts_people is trusts
    assert result.overall_category is (Category.TOLERABLE if trusts else Category.ACCEPTABLE)


def test_maintenance_earns_more_than_a_factor_of_ten_only_with_its_faults_counted():
    flawless, faulty = (assess_protection([HOSE], accepted=5e-5, service_fault=p) for p in (0, 0.001))
    assert (flawless.overall_category, faulty.overall_category) == (Category.TOLERABLE, Category.ACCEPTABLE)
    # Second failures are rare this early, so M is nearly F.
    limit = optimize.brentq(lambda age: (LIFE.cdf(age) + 0.001) / age - 5e-5, 100, 500)
    assert faulty.components[0].limit == pytest.approx(limit, rel=2e-3)
    assert faulty.components[0].limit < flawless.components[0].limit


def test_faulty_services_can_put_the_level_out_of_reach():
    driver = [Barrier("Driver", 0.1)]
    assert assess_protection([HOSE], driver, 2.4e-8).components[0].interval == 18
    at_that_interval = assess_protection([HOSE], driver, 2.4e-8, horizon=18, service_fault=0.001)
    assert at_that_interval.vehicle_frequency / 2.4e-8 == pytest.approx(232, abs=0.5)  # (F(18) + p) / 18 / 10
    best = assess_protection([HOSE], driver, 2.4e-8, service_fault=0.001)
    assert best.modes[0].shortfall is Shortfall.SERVICE_FAULTS
    # ((l / scale)^3 + p) / l is least where 2 (l / scale)^3 = p.
    assert best.components[0].limit == pytest.approx(LIFE.scale * 0.0005 ** (1 / 3), rel=0.02)


@pytest.mark.parametrize("confidence", [None, 0.8, 0.95])
def test_the_chance_of_missing_the_level_agrees_with_drawing_lifetimes(confidence):
    result = assess_protection([FITTED], accepted=2e-5, confidence=confidence, step=0.1)
    interval, mode = result.components[0].interval, result.modes[0]
    covariance = [[0.15**2, 0.3 * 0.15 * 0.08], [0.3 * 0.15 * 0.08, 0.08**2]]
    shapes, scales = np.exp(np.random.default_rng(1).multivariate_normal([0, 0], covariance, 100_000)).T
    failed = -np.expm1(-((interval / (LIFE.scale * scales)) ** (3 * shapes)))
    missed = np.mean(failed / interval > 2e-5)
    assert missed == pytest.approx(1 - (confidence or 0.5), abs=0.015)
    assert mode.chance_above == pytest.approx(missed, abs=0.015)
    assert result.in_doubt(mode) is (confidence is None)


def test_the_published_rule_takes_the_cautious_quantile():
    mode = replace(HOSE, uncertainty=Uncertainty(0, 0.1))
    result = assess_protection([mode], accepted=2e-5, rule="published", confidence=0.9)
    assert result.components[0].limit == pytest.approx(LIFE.quantile(0.02) * math.exp(-0.128155), rel=1e-3)
