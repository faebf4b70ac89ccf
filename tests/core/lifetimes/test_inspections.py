"""Failures found at inspections, and parts that were first seen late."""

import numpy as np
import pytest
from scipy import optimize, stats

from core import InputError
from core.lifetimes import Family, LifeData, fit, fit_all, goodness_of_fit, kaplan_meier, turnbull

MODELS = {
    Family.EXPONENTIAL: lambda shape, scale: stats.expon(scale=scale),
    Family.NORMAL: lambda shape, scale: stats.norm(scale, shape * scale),
    Family.LOGNORMAL: lambda shape, scale: stats.lognorm(shape, scale=scale),
    Family.WEIBULL: lambda shape, scale: stats.weibull_min(shape, scale=scale),
    Family.GAMMA: lambda shape, scale: stats.gamma(shape, scale=scale),
}


def mixed_sample(seed, size=60, late=True):
    """Lower and upper ends of every kind, and entry ages."""
    random = np.random.default_rng(seed)
    lives = 30 * random.weibull(2.2, size)
    entry = random.choice([0.0, 0.0, 5.0, 12.0], size) * late
    lives, entry = lives[lives > entry], entry[lives > entry]
    step = random.choice([0.0, 7.0, 15.0], len(lives))
    lower = np.where(step, entry + (lives - entry) // np.maximum(step, 1) * step, lives)
    working = lower > 40
    return np.where(working, 40, lower), np.where(working, np.inf, lower + step), entry


@pytest.mark.parametrize("family", Family)
def test_the_fit_is_the_peak_of_scipys_likelihood(family):
    lower, upper, entry = mixed_sample(1)

    def deviance(logs):
        model, exact = MODELS[family](*np.exp(logs)), lower == upper
        between = np.where(lower > 0, model.sf(lower), 1) - model.sf(upper)
        chances = np.where(exact, model.pdf(upper), between) / np.where(entry > 0, model.sf(entry), 1)
        return -np.log(chances).sum()

    with np.errstate(invalid="ignore"):
        found = fit(LifeData.from_intervals(lower, upper, entry=entry).grouped(), family)
        ours = np.log([found.lifetime.shape, found.lifetime.scale])
        assert found.log_likelihood == pytest.approx(-deviance(ours), abs=1e-8)
        assert -optimize.minimize(deviance, ours + 0.05).fun == pytest.approx(found.log_likelihood, abs=1e-6)


def test_a_weibull_fit_to_intervals_agrees_with_scipy():
    lower, upper, _ = mixed_sample(2, late=False)
    censored = stats.CensoredData.interval_censored(np.where(lower > 0, lower, -np.inf), upper)
    shape, _, scale = stats.weibull_min.fit(censored, floc=0)
    ours = fit(LifeData.from_intervals(lower, upper)).lifetime
    assert (ours.shape, ours.scale) == pytest.approx((shape, scale), rel=1e-4)


def test_one_inspection_for_each_part_gives_the_isotonic_regression_of_the_shares_failed():
    ages, failed, parts = np.arange(1, 7), np.array([1, 4, 2, 6, 5, 9]), np.array([12, 10, 14, 10, 11, 10])
    data = LifeData.from_intervals([*0 * ages, *ages], [*ages, *ages * np.inf], [*failed, *parts - failed])
    curve, expected = turnbull(data), optimize.isotonic_regression(failed / parts, weights=parts).x
    assert 1 - curve.at(ages) == pytest.approx(expected, abs=1e-5)
    # The first share stands alone, so its variance is the binomial one.
    assert curve.log_variance[0] == pytest.approx(1 / (12 * 11), rel=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_no_curve_is_likelier_than_turnbulls(seed):
    lower, upper, entry = mixed_sample(seed, size=25)
    lower, upper = np.floor(lower), np.floor(upper) + (lower == upper)
    days = np.arange(1, 60)
    passed = (days > entry[:, None]) & (days <= lower[:, None])
    suspect = (days > lower[:, None]) & (days <= upper[:, None])

    def deviance(hazards):
        within = suspect[upper < np.inf] @ hazards + 1e-12
        slope = passed.sum(axis=0) - 1 / np.expm1(np.minimum(within, 99)) @ suspect[upper < np.inf]
        return (passed @ hazards).sum() - np.log(-np.expm1(-within)).sum(), slope

    searched = optimize.minimize(deviance, np.full(59, 0.03), jac=True, bounds=[(1e-9, 40)] * 59, tol=1e-13)
    curve = turnbull(LifeData.from_intervals(lower, upper, entry=entry))
    ours = np.diff(-np.log(np.maximum(curve.at(np.arange(60)), 1e-30)))
    assert deviance(ours)[0] == pytest.approx(searched.fun, abs=1e-3)


def test_a_late_part_counts_only_from_its_entry():
    # By hand: 1 of 2 fails at age 2; 1 of 3 at age 5; 1 of 2 at age 6.
    curve = kaplan_meier(LifeData([2, 5, 6, 9], [1, 1, 1, 0], entry=[0, 0, 3, 4]))
    assert curve.survival == pytest.approx([1 / 2, 1 / 3, 1 / 6])
    assert curve.given_age == 0


@pytest.mark.parametrize("last_working", [None, [0.5, 4.5, 5.5, 9]])
def test_a_lone_young_failure_does_not_hide_the_older_parts(last_working):
    curve = turnbull(LifeData([1, 5, 6, 9], [1, 1, 1, 0], last_working=last_working, entry=[0, 3, 3, 3]))
    assert curve.given_age == 3
    assert curve.survival == pytest.approx([2 / 3, 1 / 3], abs=1e-5)


@pytest.mark.parametrize("column", ["last_working", "entry"])
@pytest.mark.parametrize("age", [-1, 9])
def test_an_impossible_age_is_named_by_its_item(column, age):
    with pytest.raises(InputError) as caught:
        LifeData([5, 8], **{column: [1, age]})
    assert (caught.value.item, caught.value.column) == (1, column)


def test_inspections_that_all_fit_one_age_have_no_two_parameter_fit():
    fits = fit_all(LifeData.from_intervals([0, 10, 20], [30, 40, np.inf], [4, 5, 6]))
    assert list(fits.fitted) == [Family.EXPONENTIAL]
    assert "one age" in fits.unfitted[Family.WEIBULL]


def test_the_bootstrap_refuses_records_that_it_cannot_imitate():
    with pytest.raises(InputError, match="probability plot"):
        goodness_of_fit(LifeData(range(5, 25), entry=range(20)), "weibull")
