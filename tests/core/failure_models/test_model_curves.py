import math

import numpy as np
import pytest
from scipy import stats

from core import InputError
from core.failure_models import Decision, FailureModel, Reason
from core.lifetimes import Lifetime, renewal_function


@pytest.mark.parametrize(
    ("family", "shape"),
    [("weibull", 0.7), ("weibull", 1), ("weibull", 3), ("weibull", 9), ("lognormal", 0.4)],
)
def test_a_certain_model_agrees_with_the_other_solver_of_the_renewal_function(family, shape):
    lifetime, ages = Lifetime(family, shape, 250), np.array([20, 100, 240, 500, 2000, 9000])
    model = FailureModel.of(lifetime)
    assert model.expected_failures(ages) == pytest.approx(renewal_function(lifetime, ages), rel=0.004)
    assert model.failure_probability(ages) == pytest.approx(lifetime.cdf(ages), rel=0.004)
    assert model.age_at(0.35) == pytest.approx(lifetime.quantile(0.35), rel=0.001)
    assert model.failure_rate == pytest.approx(1 / lifetime.mean)
    assert model.expected_failures(0) == 0


def test_minimal_repair_gives_the_cumulative_hazard():
    """Closed form: with q = 1 the failures are a Poisson process."""
    model, ages = FailureModel.from_text("ageing 500; weibull 3 100 0 1 age_kept=1"), np.array([30, 100, 500])
    hazard = (ages * math.gamma(4 / 3) / 100) ** 3
    assert model.expected_failures(ages) == pytest.approx(hazard, rel=0.01)
    assert model.failure_rate == pytest.approx(hazard[-1] / 500, rel=0.01)


@pytest.mark.parametrize(
    "law",
    [
        {"age_kept": 0.3},
        {"age_kept": 1, "age_cap": 0.8},
        {"weak_share": 0.2, "weak_life": 0.1},
        {"use_spread": 0.4},
    ],
)
def test_failures_against_a_simulation(law):
    random, paths, ages = np.random.default_rng(1), 30_000, np.array([60, 150, 400])
    weak, spread = law.get("weak_share", 0), law.get("use_spread", 0)
    sound = 100 / (1 - weak * 0.9)
    scale, use = sound / math.gamma(4 / 3), random.lognormal(-(spread**2) / 2, spread, paths)
    time, counts = np.zeros(paths), 0
    for _ in range(45):
        age = np.minimum(law.get("age_kept", 0) * time, 100 * law.get("age_cap", np.inf))
        life = scale * np.cbrt((age / scale) ** 3 + random.exponential(size=paths)) - age
        time = time + np.where(random.random(paths) < weak, random.exponential(sound / 10, paths), life)
        counts = counts + ((time / use)[:, None] <= ages).mean(axis=0)
    extras = " ".join(f"{name}={value}" for name, value in law.items())
    model = FailureModel.from_text(f"wears 400; weibull 3 100 0 1 {extras}")
    assert model.expected_failures(ages) == pytest.approx(counts, rel=0.03)


def test_bounds_and_draws_of_a_lognormal_mean():
    """Closed form: the mean life is lognormal, and a rate is its inverse."""
    model = FailureModel.from_text("random; weibull 1 200 0.3 1")
    bounds, means = model.mean_bounds(0.9), stats.lognorm(0.3, scale=200)
    assert (bounds.low, bounds.value, bounds.high) == pytest.approx(means.ppf([0.05, 0.5, 0.95]))
    assert model.failure_rate == pytest.approx(math.exp(0.045) / 200)
    assert model.chance_exceeds(0.35, model.age_at(0.35, 0.9)) == pytest.approx(0.1)
    failures, rates = model.draws([50, 100], count=500)
    assert failures[:, 1] == pytest.approx(100 * rates, rel=0.002)
    assert np.quantile(1 / rates, 0.05) == pytest.approx(bounds.low, rel=0.01)


def test_explanations_count_by_their_chances():
    model = FailureModel.from_text("wear_unclear; weibull 3 100 0 0.6; weibull 1 300 0 0.2")
    assert (model.wear_chance, model.decision) == (pytest.approx(0.75), Decision.KEEP_TODAY)
    assert model.failure_rate == pytest.approx(0.75 / 100 + 0.25 / 300)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "wears",
        "=1+1",
        "wears; weibull 3 400 0.05",
        "wears; weibull 3 nan 0.05 1",
        "wears; weibull 0 400 0.05 1",
        "wears; weibull 3 400 0.05 0",
        "wears; weibull 3 400 0.05 1 shape=2",
        "wears; weibull 3 400 0.05 1 weak_share=0.1",
        "ageing; weibull 3 400 0.05 1 age_kept=0.5",
    ],
)
def test_damaged_text_is_refused(text):
    with pytest.raises(InputError, match="not a model of failure"):
        FailureModel.from_text(text)


def test_a_model_without_failures_has_a_reason_and_no_life():
    model = FailureModel.from_text("few_failures")
    assert (model.reason, model.has_lifetime, model.failure_rate) == (Reason.FEW_FAILURES, False, 0)
    with pytest.raises(InputError, match="No failure"):
        model.age_at(0.1)
