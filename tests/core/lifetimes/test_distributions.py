"""Every family against scipy.stats."""

import math

import numpy as np
import pytest
from scipy import stats

from core import InputError
from core.lifetimes import Family, Lifetime

PEERS = {
    Family.EXPONENTIAL: lambda shape, scale: stats.expon(scale=scale),
    Family.NORMAL: lambda shape, scale: stats.norm(scale, shape * scale),
    Family.LOGNORMAL: lambda shape, scale: stats.lognorm(shape, scale=scale),
    Family.WEIBULL: lambda shape, scale: stats.weibull_min(shape, scale=scale),
    Family.GAMMA: lambda shape, scale: stats.gamma(shape, scale=scale),
}
SHAPED = [family for family in Family if family is not Family.EXPONENTIAL]
LIFETIMES = [
    Lifetime(Family.EXPONENTIAL, 1, 120),
    *(Lifetime(family, shape, 120) for family in SHAPED for shape in (0.4, 1, 3.5)),
]


@pytest.mark.parametrize("lifetime", LIFETIMES, ids=str)
def test_functions_and_moments(lifetime):
    peer = PEERS[lifetime.family](lifetime.shape, lifetime.scale)
    ages = np.array([-5, 1e-6, 1, 60, 120, 500, 5000])
    shares = np.array([1e-12, 0.00135, 0.5, 0.999999])
    assert lifetime.cdf(ages) == pytest.approx(peer.cdf(ages), rel=1e-9, abs=0)
    assert lifetime.survival(ages) == pytest.approx(peer.sf(ages), rel=1e-9, abs=0)
    assert lifetime.density(ages) == pytest.approx(peer.pdf(ages), rel=1e-9, abs=0)
    assert lifetime.quantile(shares) == pytest.approx(peer.ppf(shares), rel=1e-9, abs=0)
    assert (lifetime.mean, lifetime.std) == pytest.approx((peer.mean(), peer.std()))


@pytest.mark.parametrize("family", SHAPED)
@pytest.mark.parametrize("spread", [1e-3, 0.2, 1, 1.45, 30])
def test_from_moments(family, spread):
    lifetime = Lifetime.from_moments(family, 80, 80 * spread)
    peer = PEERS[family](lifetime.shape, lifetime.scale)
    assert (peer.mean(), peer.std()) == pytest.approx((80, 80 * spread))


@pytest.mark.parametrize("family", SHAPED)
@pytest.mark.parametrize("spread", [1e-6, 1e6])
def test_extreme_spreads_round_trip(family, spread):
    lifetime = Lifetime.from_moments(family, 1, spread)
    assert (lifetime.mean, lifetime.std) == pytest.approx((1, spread), rel=1e-6)


def test_a_weibull_as_wide_as_an_exponential_has_a_shape_of_exactly_one():
    assert Lifetime.from_moments("weibull", 7, 7).shape == 1


@pytest.mark.parametrize(
    ("arguments", "column"),
    [
        (("cauchy", 1, 1), "distribution"),
        (("normal", 0, 1), "mean"),
        (("normal", math.nan, 1), "mean"),
        (("gamma", 5, None), "std"),
        (("gamma", 5, -1), "std"),
        (("weibull", 1, 1e7), "std"),
    ],
)
def test_bad_moments_name_their_column(arguments, column):
    with pytest.raises(InputError) as raised:
        Lifetime.from_moments(*arguments)
    assert raised.value.column == column
