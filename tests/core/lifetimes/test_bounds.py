"""Likelihood-ratio bounds. Their coverage over thousands of samples is in the benchmark ``bounds``."""

import math

import numpy as np
import pytest
from scipy import stats

from core.lifetimes import Family, LifeData, Lifetime, Verdict, fit, fit_all
from core.maintenance.uncertainty import resampled_ages

LIVES = np.array([61.0, 83, 97, 104, 122, 140])


@pytest.mark.parametrize("family", ["normal", "lognormal"])
def test_bounds_on_six_lives_are_close_to_the_exact_ones_of_normal_theory(family):
    forth, back = (np.log, np.exp) if family == "lognormal" else (np.array, np.array)
    values, tails = forth(LIVES), [0.025, 0.975]
    mean, std, root = values.mean(), values.std(ddof=1), math.sqrt(6)
    found = fit(LifeData(LIVES), family, bounds="likelihood")
    spread = found.shape if family == "lognormal" else found.std
    for ours, exact in (
        (found.scale, back(mean + stats.t.ppf(tails, 5) * std / root)),
        (found.b10, back(mean + stats.nct.ppf(tails, 5, stats.norm.ppf(0.1) * root) * std / root)),
        (spread, std * np.sqrt(5 / stats.chi2.isf(tails, 5))),
    ):
        assert [ours.low, ours.high] == pytest.approx(exact, abs=0.03 * (exact[1] - exact[0]))


def test_an_exponential_mean_gets_the_chi_square_bounds():
    mean = fit(LifeData(LIVES), "exponential", bounds="likelihood").mean
    assert [mean.low, mean.high] == pytest.approx(2 * LIVES.sum() / stats.chi2.isf([0.025, 0.975], 12), 2e-3)


@pytest.mark.parametrize("family", ["weibull", "gamma"])
def test_bounds_on_censored_data_agree_with_integrating_scipys_likelihood(family):
    model = {"weibull": stats.weibull_min, "gamma": stats.gamma}[family]
    data = LifeData([*LIVES, 70, 110], [1] * 7 + [0], [1] * 6 + [2, 4], last_working=[*LIVES, 30, 110])
    shapes, medians = np.geomspace(0.3, 60, 200)[:, None], np.geomspace(40, 400, 200)
    scales = medians / model.ppf(0.5, shapes)
    weights = np.prod([model.pdf(life, shapes, scale=scales) for life in LIVES], axis=0)
    weights *= (model.cdf(70, shapes, scale=scales) - model.cdf(30, shapes, scale=scales)) ** 2
    weights *= model.sf(110, shapes, scale=scales) ** 4
    b10, ours = model.ppf(0.1, shapes, scale=scales), fit(data, family, bounds="likelihood").b10
    tails = np.array([weights[b10 < ours.low].sum(), weights[b10 > ours.high].sum()]) / weights.sum()
    assert tails == pytest.approx(0.025, abs=0.005)


def test_five_random_failures_are_seldom_called_worn_and_a_cautious_limit_is_safe():
    truth, random = Lifetime(Family.WEIBULL, 1, 100), np.random.default_rng(0)
    samples = [LifeData(truth.quantile(random.random(5))) for _ in range(200)]
    honest, wald = ([fit(data, bounds=bounds) for data in samples] for bounds in ("likelihood", "wald"))

    def safe(found):
        return np.quantile(resampled_ages(found.lifetime, found.uncertainty, 0.1), 0.1) <= truth.quantile(0.1)

    assert np.mean([found.shape.low > 1 for found in honest]) <= 0.05
    assert np.mean([found.shape.low > 1 for found in wald]) > 0.08
    assert np.mean(list(map(safe, honest))) >= 0.88 > np.mean(list(map(safe, wald)))


def test_the_weibull_stands_unless_another_family_is_clearly_better():
    shares, truth = (np.arange(200) + 0.5) / 200, Lifetime(Family.LOGNORMAL, 0.5, 100)
    few, many = (
        fit_all(LifeData(truth.quantile(shares[step // 2 :: step])), bounds="likelihood") for step in (20, 1)
    )
    assert few.best.lifetime.family is many.suggested.lifetime.family is Family.LOGNORMAL
    assert few.suggested.lifetime.family is Family.WEIBULL


def test_records_that_cannot_tell_give_an_open_bound_and_no_verdict():
    data = LifeData(1000 + LIVES, entry=np.full(6, 990))
    fits = fit_all(LifeData(data.times, [1, 1, 1, 1, 1, 0], entry=data.entry), bounds="likelihood")
    assert fits.fitted[Family.WEIBULL].shape.low < 1
    assert fits.verdict is Verdict.TOO_LITTLE_DATA
