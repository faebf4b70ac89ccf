"""The transform of streams at uncertain rates, against numpy's complex logarithm."""

import numpy as np
import pytest

from core.flat_rate.total_cost import _gamma_mixed, _gamma_mixed_nearby


@pytest.mark.parametrize("mixed", [_gamma_mixed, _gamma_mixed_nearby])
@pytest.mark.parametrize("spread", [0, 0.01, 0.5, 1.5, 8])
@pytest.mark.parametrize("size", [1e-3, 1, 1e4])
def test_it_is_the_sum_of_the_logarithms(mixed, spread, size):
    random = np.random.default_rng(0)
    scaled = size * (1 - random.random((5, 40)) * np.exp(7j * random.random((5, 40))))
    shapes, factors = random.uniform(0.5, 30, 5), np.exp(spread * np.linspace(-1, 1, 7))
    expected = [shapes @ np.log(1 + factor * scaled) / factor for factor in factors]
    np.testing.assert_allclose(mixed(scaled, shapes, factors), expected, rtol=1e-7)
