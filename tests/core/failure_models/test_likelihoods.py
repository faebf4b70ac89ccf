import math

import numpy as np
import pytest
from scipy import linalg, stats

from core.failure_models import Work, WorkLog, observe
from core.failure_models.history import history_of
from core.failure_models.laws import Law
from core.failure_models.posterior import LOG_MEANS
from core.failure_models.prior import renewal_prior
from core.failure_models.several_parts import _covariances, _gaussian, _prior
from core.failure_models.single_part import spells_likelihood


def test_the_summed_tables_against_scipy_spell_by_spell():
    """A fails at 30 and 110, is renewed at 170 and leaves at 200. B is quiet for 90."""
    work = [Work.FAILURE, Work.FAILURE, Work.PLANNED, Work.END, Work.END]
    log = WorkLog(list("AAAAB"), ["p", "p", "p", "", ""], [30, 110, 170, 200, 90], work, "age")
    history = history_of(observe(log), "p")
    row, law = next((row, law) for row, law in enumerate(renewal_prior()) if law.shape > 2.5)
    likelihood = spells_likelihood(history, history.spells.length > 0, ~history.spells.opening, 100)[row]
    for column in (240, 250, 275):
        mean = 100 * math.exp(LOG_MEANS[column])
        life = stats.weibull_min(law.shape, scale=mean / math.gamma(1 + 1 / law.shape))
        quiet = life.expect(lambda age: age - 90, lb=90) / mean
        chances = [30 * life.sf(30) / mean, 80 * life.pdf(80), life.sf(60), life.sf(30), quiet]
        assert likelihood[column] == pytest.approx(np.log(chances).sum(), abs=0.003)


def test_durbins_recursion_against_scipys_multivariate_normal():
    covariance, lengths = np.array([2.0, -0.6, -0.2, 0.3, 0.1]), np.array([5, 3, 1])
    runs = np.random.default_rng(0).normal(size=(3, 5))
    expected = sum(
        stats.multivariate_normal(cov=linalg.toeplitz(covariance[:length])).logpdf(run[:length])
        for run, length in zip(runs, lengths, strict=True)
    )
    constant = lengths.sum() * math.log(2 * math.pi) / 2
    assert _gaussian(covariance[None], runs, lengths)[0] - constant == pytest.approx(expected)


def test_the_covariance_of_counts_against_a_simulation():
    row, law = next((row, law) for row, law in enumerate(_prior()) if law.shape > 3)
    assert law == Law("weibull", law.shape)
    times = np.cumsum(np.random.default_rng(0).weibull(law.shape, 200_000)) / math.gamma(1 + 1 / law.shape)
    counts = np.bincount((times / 0.25).astype(int)) - 0.25
    simulated = [np.mean(counts[lag:] * counts[: len(counts) - lag]) for lag in range(6)]
    assert _covariances(4, 0.25, 6)[row] == pytest.approx(4 * np.array(simulated), abs=0.025)
