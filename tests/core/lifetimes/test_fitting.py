import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from core import InputError
from core.lifetimes import Family, LifeData, Lifetime, Verdict, fit, fit_all, fitting, kaplan_meier
from core.lifetimes.likelihood import NoMaximum

TWO_PARAMETERS = [family for family in Family if family is not Family.EXPONENTIAL]
HEAVILY_CENSORED = ([1, 2, 3, 4, 5, 6], [1, 1, 1, 1, 1, 0], [1, 1, 1, 1, 1, 100])


def scipy_log_likelihood(data, family, shape, scale):
    model = {
        Family.EXPONENTIAL: lambda: stats.expon(scale=scale),
        Family.NORMAL: lambda: stats.norm(scale, shape * scale),
        Family.LOGNORMAL: lambda: stats.lognorm(shape, scale=scale),
        Family.WEIBULL: lambda: stats.weibull_min(shape, scale=scale),
        Family.GAMMA: lambda: stats.gamma(shape, scale=scale),
    }[family]()
    times = data.times[data.failed]
    if data.resolution:
        failures = np.log(model.sf(times - data.resolution) - model.sf(times))
    else:
        failures = model.logpdf(times)
    return (
        failures @ data.counts[data.failed]
        + model.logsf(data.times[~data.failed]) @ data.counts[~data.failed]
    )


def censored_sample(seed, shape=1.8, size=80, resolution=0.0):
    random = np.random.default_rng(seed)
    lives, limits = 30 * random.weibull(shape, size), random.uniform(1, 70, size)
    if resolution:
        lives, limits = np.ceil(lives), np.floor(limits)
    return LifeData(np.minimum(lives, limits), lives <= limits, resolution=resolution)


@pytest.mark.parametrize("resolution", [0.0, 1.0])
@pytest.mark.parametrize("family", TWO_PARAMETERS)
def test_estimates_and_errors_agree_with_a_search_over_scipys_likelihood(family, resolution):
    data = censored_sample(1, resolution=resolution)
    found = fit(data, family)

    def deviance(logs):
        return -scipy_log_likelihood(data, family, *np.exp(logs))

    ours = np.log([found.lifetime.shape, found.lifetime.scale])
    searched = optimize.minimize(deviance, ours + 0.05, method="BFGS")
    assert ours == pytest.approx(searched.x, abs=1e-4)
    assert found.log_likelihood == pytest.approx(-deviance(ours), abs=1e-8)
    steps = np.eye(2) * 1e-3
    information = [
        [sum(s * t * deviance(ours + s * a + t * b) for s in (1, -1) for t in (1, -1)) / 4e-6 for a in steps]
        for b in steps
    ]
    covariance = np.linalg.inv(information)
    errors = np.sqrt(np.diag(covariance))
    assert [found.uncertainty.shape_error, found.uncertainty.scale_error] == pytest.approx(errors, rel=1e-3)
    assert found.uncertainty.correlation == pytest.approx(covariance[0, 1] / errors.prod(), abs=1e-3)


def test_an_exponential_over_whole_days_is_the_geometric_estimate():
    found = fit(LifeData([1, 4, 10, 7], [1, 1, 1, 0], resolution=1), "exponential")
    assert found.lifetime.scale == pytest.approx(-1 / math.log(1 - 3 / 22))
    assert found.log_likelihood == pytest.approx(3 * math.log(3 / 22) + 19 * math.log(19 / 22))


def test_bounds_on_the_weibull_b10_life_follow_the_closed_form():
    found = fit(censored_sample(2), "weibull", confidence=0.9)
    errors, slope = found.uncertainty, -math.log(-math.log(0.9)) / found.lifetime.shape
    covariance = errors.correlation * errors.shape_error * errors.scale_error
    error = math.sqrt((slope * errors.shape_error) ** 2 + errors.scale_error**2 + 2 * slope * covariance)
    assert found.b10.high == pytest.approx(found.b10.value * math.exp(1.6448536 * error), rel=1e-6)


def test_heavy_censoring_gives_the_root_of_the_likelihood_equation():
    def score(shape):
        powers = np.arange(1.0, 7) ** shape * HEAVILY_CENSORED[2]
        return 1 / shape + math.log(120) / 5 - powers @ np.log(np.arange(1, 7)) / powers.sum()

    lifetime = fit(LifeData(*HEAVILY_CENSORED)).lifetime
    assert lifetime.shape == pytest.approx(optimize.brentq(score, 0.1, 10))
    assert lifetime.shape == pytest.approx(1.2155, abs=5e-5)
    assert lifetime.scale == pytest.approx(71.83, abs=5e-3)


@pytest.mark.parametrize("factor", [1e6, 1e-9])
@pytest.mark.parametrize("family", list(Family))
def test_the_unit_of_time_does_not_change_the_shape(family, factor):
    times, failed, counts = HEAVILY_CENSORED
    plain = fit(LifeData(times, failed, counts), family).lifetime
    scaled = fit(LifeData(np.multiply(times, factor), failed, counts), family).lifetime
    assert (scaled.shape, scaled.scale / factor) == pytest.approx((plain.shape, plain.scale), rel=1e-6)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (LifeData([3, 4, 5], [0, 0, 0]), "No failure"),
        (LifeData([7, 7, 7, 7]), "same age"),
        (LifeData([2, 3, 9], [0, 0, 1]), "only failure is the longest"),
        (LifeData([5, 5, 6, 6], resolution=1), "same age"),
        (LifeData([1, 1, 40], [1, 1, 0], resolution=1), "first day"),
        (LifeData([]), "No failure"),
    ],
)
def test_says_why_no_two_parameter_fit_exists(data, reason):
    fits = fit_all(data)
    assert all(reason in fits.unfitted[family] for family in TWO_PARAMETERS)
    assert set(fits.fitted) <= {Family.EXPONENTIAL}
    assert fits.verdict is Verdict.TOO_LITTLE_DATA


@pytest.mark.parametrize(("time", "problem"), [(-1, "negative"), (0, "time zero"), (math.nan, "usable")])
def test_an_impossible_time_is_named_by_position(time, problem):
    with pytest.raises(InputError, match=problem) as caught:
        LifeData([4, 5, time])
    assert (caught.value.item, caught.value.column) == (2, "time")


def test_a_time_censored_at_zero_is_dropped():
    assert LifeData([0, 4, 5], [0, 0, 1]).censored == 1


def test_one_family_that_does_not_converge_leaves_the_others(monkeypatch):
    maximise = fitting.maximise

    def without_gamma(data, family):
        if family is Family.GAMMA:
            raise NoMaximum
        return maximise(data, family)

    monkeypatch.setattr(fitting, "maximise", without_gamma)
    fits = fit_all(censored_sample(3))
    assert list(fits.unfitted) == [Family.GAMMA]
    assert len(fits.fitted) == 4


def test_counts_are_weights():
    times, failed, counts = HEAVILY_CENSORED
    spelled_out = fit_all(LifeData(np.repeat(times, counts), np.repeat(failed, counts))).fitted
    for family, weighted in fit_all(LifeData(*HEAVILY_CENSORED)).fitted.items():
        assert weighted.lifetime.scale == pytest.approx(spelled_out[family].lifetime.scale, rel=1e-6)


def test_aicc_counts_failures_not_units():
    found = fit(LifeData(*HEAVILY_CENSORED))
    assert found.aicc == pytest.approx(-2 * found.log_likelihood + 4 + 12 / (5 - 3))


@pytest.mark.parametrize(
    ("family", "shape"), [("weibull", 0.6), ("weibull", 3), ("lognormal", 0.9), ("gamma", 4), ("normal", 0.2)]
)
def test_the_true_family_ranks_first_in_a_large_sample(family, shape):
    lives = Lifetime(family, shape, 100).quantile((np.arange(3000) + 0.5) / 3000)
    assert fit_all(LifeData(lives)).best.lifetime.family == family


@pytest.mark.parametrize(
    ("shape", "size", "verdict"),
    [
        (2.5, 40, Verdict.WEARS_OUT),
        (0.5, 40, Verdict.EARLY_FAILURES),
        (1, 40, Verdict.RANDOM),
        (1.2, 6, Verdict.TOO_LITTLE_DATA),
        (30, 3, Verdict.TOO_LITTLE_DATA),
    ],
)
def test_verdict(shape, size, verdict):
    lives = Lifetime("weibull", shape, 100).quantile((np.arange(size) + 0.5) / size)
    assert fit_all(LifeData(lives)).verdict is verdict


def test_whole_days_do_not_invent_wear_out():
    """Of random failures, two-sided 95% bounds should call 2.5% wear-out."""
    random = np.random.default_rng(4)
    alarms = {0.0: 0, 1.0: 0}
    for _ in range(200):
        days = LifeData(np.ceil(random.exponential(30, 2000))).grouped()
        for resolution in alarms:
            alarms[resolution] += fit(LifeData(days.times, None, days.counts, resolution)).shape.low > 1
    assert alarms[1.0] <= 12
    assert alarms[0.0] >= 80


@pytest.mark.parametrize("family", TWO_PARAMETERS)
def test_nearly_equal_and_widely_spread_lifetimes_are_fitted(family):
    assert fit(LifeData(1000 + np.arange(10.0)), family).lifetime.mean == pytest.approx(1004.5, abs=0.1)
    outlier = LifeData([*range(20, 40), 3000], None, [*[500] * 20, 1], resolution=1)
    assert fit(outlier, family).lifetime.mean == pytest.approx(29.3, rel=0.1)


@given(
    st.lists(st.tuples(st.integers(1, 400), st.booleans(), st.integers(1, 50)), min_size=1, max_size=12),
    st.sampled_from([0.0, 1.0]),
)
def test_any_fit_is_a_peak_with_ordered_bounds(entries, resolution):
    fits = fit_all(LifeData(*zip(*entries, strict=True), resolution=resolution))
    assert len(fits.fitted) + len(fits.unfitted) == 5
    for family, found in fits.fitted.items():
        for estimate in (found.shape, found.scale, found.mean, found.b10):
            assert estimate.low <= estimate.value <= estimate.high
        if family in (Family.WEIBULL, Family.GAMMA):  # both contain the exponential
            assert found.log_likelihood >= fits.fitted[Family.EXPONENTIAL].log_likelihood - 1e-6


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
def test_kaplan_meier_and_its_bounds_agree_with_scipy():
    data = censored_sample(5, resolution=1.0)
    theirs = stats.ecdf(stats.CensoredData.right_censored(data.times, ~data.failed)).sf
    curve = kaplan_meier(data)
    assert curve.at([0.5, 10, 25.5, 40]) == pytest.approx(theirs.evaluate([0.5, 10, 25.5, 40]))
    low = theirs.confidence_interval(method="log-log").low.evaluate(curve.times[:-1])
    assert curve.bounds()[0][:-1] == pytest.approx(low)
