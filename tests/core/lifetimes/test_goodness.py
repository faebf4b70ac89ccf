import numpy as np
import pytest
from scipy import stats

from core import InputError
from core.lifetimes import LifeData, goodness_of_fit


def test_the_distance_is_scipys_and_the_p_value_is_lilliefors_not_the_textbooks():
    lives = np.random.default_rng(3).weibull(1.3, 50) * 20
    ours = goodness_of_fit(LifeData(lives), "exponential", simulations=499)
    theirs = stats.goodness_of_fit(stats.expon, lives, known_params={"loc": 0}, statistic="ks", rng=0)
    assert ours.ks_distance == pytest.approx(theirs.statistic)
    assert ours.ks_p_value == pytest.approx(theirs.pvalue, abs=0.05)
    assert ours.ks_p_value < stats.kstest(lives, "expon", (0, lives.mean())).pvalue - 0.05


@pytest.mark.parametrize("resolution", [0.0, 1.0])
def test_true_censored_samples_are_rejected_at_the_stated_level(resolution):
    """At the 20% level, 100 samples give 20 rejections with a standard deviation of 4."""
    random = np.random.default_rng(1)
    rejected = np.zeros(2)
    for seed in range(100):
        lives, limits = random.exponential(10, 60), np.ceil(random.uniform(0, 25, 60))
        lives = np.ceil(lives) if resolution else lives
        data = LifeData(np.minimum(lives, limits), lives <= limits, resolution=resolution)
        result = goodness_of_fit(data, "exponential", simulations=9, seed=seed)
        rejected += [result.ks_p_value <= 0.2, result.chi_square_p_value <= 0.2]
    assert rejected == pytest.approx([20, 20], abs=10)


def test_the_wrong_family_is_rejected_and_the_result_is_repeatable():
    data = LifeData(np.random.default_rng(2).weibull(3, 100))
    result = goodness_of_fit(data, "exponential", simulations=99)
    assert (result.ks_p_value, result.chi_square_p_value) == (0.01, 0.01)
    assert goodness_of_fit(data, "gamma", 19) == goodness_of_fit(data, "gamma", 19)


@pytest.mark.parametrize("counts", [[1, 1, 1], [10**9] * 3])
def test_too_few_or_too_many_lifetimes_are_refused(counts):
    with pytest.raises(InputError, match=r"at least|at most"):
        goodness_of_fit(LifeData([1, 2, 3], None, counts), "weibull")
