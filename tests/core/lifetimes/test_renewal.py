import math

import numpy as np
import pytest
from scipy import integrate, special, stats

from core import InputError
from core.lifetimes import Family, Lifetime
from core.lifetimes.renewal import (
    failure_probability,
    mean_life,
    renewal_function,
    restricted_mean,
    wears_out,
)

ACCURACY = 1e-3


def test_exponential_closed_form():
    assert renewal_function(Lifetime.from_moments("exponential", 40), [0, 10, 400]) == pytest.approx(
        [0, 0.25, 10]
    )


def test_gamma_of_shape_two_closed_form():
    rate, ages = 0.02, np.geomspace(0.05, 1e7, 400)
    expected = rate * ages / 2 + np.expm1(-2 * rate * ages) / 4
    assert renewal_function(Lifetime(Family.GAMMA, 2, 1 / rate), ages) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("shape", [0.02, 0.1, 0.3, 0.7, 0.99, 1.3, 5, 20, 44, 45, 100, 2500, 1e6, 1e10])
def test_gamma_against_its_exact_series(shape):
    """A sum of n gamma lifetimes is a gamma of n times the shape."""
    lives = np.concatenate([np.geomspace(1e-9, 2500, 120), np.linspace(0.5, 14, 136)])
    counts = np.arange(1, 7000)
    expected = [special.gammainc(counts * shape, life * shape).sum() for life in lives]
    computed = renewal_function(Lifetime(Family.GAMMA, shape, 3.0), 3.0 * shape * lives)
    assert computed == pytest.approx(expected, rel=ACCURACY / 2, abs=1e-300)


@pytest.mark.parametrize("shape", [0.15, 0.3, 0.5, 0.8, 1.5, 3, 6, 12])
def test_weibull_against_the_power_series(shape):
    """Smith and Leadbetter's series, where it converges in floats."""
    moments = [
        math.exp(math.lgamma(n * shape + 1) - math.lgamma(n + 1)) for n in range(int(min(60, 170 / shape)))
    ]
    weights = [0.0]
    for n in range(1, len(moments)):
        weights.append(moments[n] - sum(moments[j] * weights[n - j] for j in range(1, n)))
    powers = np.geomspace(1e-8, 2, 80)
    expected = sum(
        (-1) ** (n - 1) * weights[n] * powers**n / math.gamma(n * shape + 1) for n in range(1, len(moments))
    )
    computed = renewal_function(Lifetime(Family.WEIBULL, shape, 150), 150 * powers ** (1 / shape))
    assert computed == pytest.approx(expected, rel=ACCURACY / 2)


@pytest.mark.parametrize("spread", [1e-6, 0.01, 0.1, 0.16])
def test_narrow_normal_against_sums_of_normals(spread):
    lives, counts = np.linspace(0.8, 40, 981), np.arange(1, 80)[:, None]
    expected = special.ndtr((lives - counts) / (spread * np.sqrt(counts))).sum(axis=0)
    computed = renewal_function(Lifetime(Family.NORMAL, spread, 1), lives)
    assert computed == pytest.approx(expected, rel=ACCURACY / 2, abs=1e-300)


@pytest.mark.parametrize(
    "lifetime",
    [
        Lifetime(Family.LOGNORMAL, 0.1, 10),
        Lifetime(Family.LOGNORMAL, 0.5, 10),
        Lifetime(Family.LOGNORMAL, 2.0, 10),
        Lifetime(Family.WEIBULL, 7, 10),
        Lifetime(Family.WEIBULL, 9, 10),
        Lifetime(Family.WEIBULL, 60, 10),
        Lifetime(Family.NORMAL, 1.45, 10),
    ],
    ids=str,
)
def test_against_a_very_fine_lattice(lifetime):
    """Brute force: lifetimes rounded to a lattice, and the renewal series inverted by a damped FFT."""
    size, width = 2**18, 20 * lifetime.mean / 2**17
    edges = (np.arange(size) + 0.5) * width
    damping = 1e-10 ** (np.arange(size) / size)
    transform = np.fft.rfft(np.diff(failure_probability(lifetime, edges), prepend=0) * damping)
    expected = np.cumsum(np.fft.irfft(transform / (1 - transform)) / damping)
    checked = slice(size // 50, size // 2, 97)
    assert renewal_function(lifetime, edges[checked]) == pytest.approx(expected[checked], rel=ACCURACY / 2)


@pytest.mark.parametrize("family", ["weibull", "lognormal", "gamma"])
@pytest.mark.parametrize("spread", [0.05, 0.5, 3])
def test_long_run_follows_the_key_renewal_theorem(family, spread):
    lives = np.array([1e4, 1e6, 1e12])
    computed = renewal_function(Lifetime.from_moments(family, 2, 2 * spread), 2 * lives)
    assert computed == pytest.approx(lives + (spread**2 - 1) / 2, rel=1e-4)


def test_a_value_does_not_depend_on_the_other_ages_asked_for():
    lifetime = Lifetime(Family.WEIBULL, 2.5, 100)
    assert renewal_function(lifetime, 80.0) == renewal_function(lifetime, [[1, 80, 1e6]])[0, 1]
    assert renewal_function(lifetime, []).shape == (0,)


def test_a_normal_is_truncated_at_zero():
    lifetime = Lifetime.from_moments("normal", 51.93092, 75.09104)
    peer = stats.truncnorm(-51.93092 / 75.09104, np.inf, 51.93092, 75.09104)
    assert mean_life(lifetime) == pytest.approx(peer.mean())
    assert failure_probability(lifetime, [0, 5, 200]) == pytest.approx(peer.cdf([0, 5, 200]))


@pytest.mark.parametrize("family", list(Family))
def test_restricted_mean_against_quadrature(family):
    lifetime = Lifetime.from_moments(family, 100, 80)
    expected = integrate.quad(lambda age: 1 - failure_probability(lifetime, age), 0, 130)[0]
    assert restricted_mean(lifetime, 130.0) == pytest.approx(expected)


@pytest.mark.parametrize("family", ["weibull", "gamma"])
def test_wear_out_starts_above_a_shape_of_one(family):
    assert [wears_out(Lifetime(family, shape, 9)) for shape in (0.7, 1, 1.01)] == [False, False, True]


def test_an_infinite_mean_is_refused():
    with pytest.raises(InputError, match="too widely"):
        renewal_function(Lifetime(Family.WEIBULL, 0.001, 1), 1.0)
