"""The form of a part's life, apart from its length: ages here count in mean lives."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from core.lifetimes.distributions import Family, Floats, Lifetime

# Every curve is tabulated on this grid of ln(age / mean life), so that a change of the mean is a shift.
STEP = 0.02
LOG_AGES = np.arange(-700, 451) * STEP
AGES = np.exp(LOG_AGES)

# Lives that vary more than a Weibull's of shape 1.15 gain next to nothing from a renewal.
_MOST_VARIATION_OF_WEAR = 0.87


@dataclass(frozen=True)
class Law:
    """How a part fails, for a mean life of 1."""

    family: Family
    shape: float
    weak_share: float = 0.0  # of parts that are faulty from new, and fail at random
    weak_life: float = 0.0  # their mean, in lives of a sound part
    age_kept: float = 0.0  # by a repair: 0 leaves the part as new, 1 as old (Kijima I; Weibull only)
    use_spread: float = 0.0  # standard deviation of ln(how fast a vehicle uses up life)
    age_cap: float = 0.0  # no repair leaves the part older than this; 0 for no such bound

    @cached_property
    def sound(self) -> Lifetime:
        """The life of a part that is not weak, on a vehicle in average use."""
        mean = 1 / (1 - self.weak_share * (1 - self.weak_life))
        return Lifetime(self.family, self.shape, mean / Lifetime(self.family, self.shape, 1.0).mean)

    @property
    def variation(self) -> float:
        """Standard deviation over mean, of a sound part's life."""
        return _variation(self.family, self.shape)

    @property
    def wears(self) -> bool:
        return self.variation < _MOST_VARIATION_OF_WEAR

    @cached_property
    def wear_shows_from(self) -> float:
        """The age from which the failure rate stays above its average so far, or most parts have failed."""
        ages = AGES[AGES > 1e-3]
        survival = np.maximum(self.survival(ages), 0.2)
        hidden = (survival > 0.2) & (ages * self.density(ages) < -survival * np.log(survival))
        return float(ages[hidden].max(initial=0.0))

    def survival(self, ages: Floats) -> Floats:
        weak = np.exp(-ages / self._weak_mean)
        return (1 - self.weak_share) * self.sound.survival(ages) + self.weak_share * weak

    def cdf(self, ages: Floats) -> Floats:
        weak = -np.expm1(-ages / self._weak_mean)
        return (1 - self.weak_share) * self.sound.cdf(ages) + self.weak_share * weak

    def density(self, ages: Floats) -> Floats:
        weak = np.exp(-ages / self._weak_mean) / self._weak_mean
        return (1 - self.weak_share) * self.sound.density(ages) + self.weak_share * weak

    @cached_property
    def _weak_mean(self) -> float:
        return self.weak_life * self.sound.mean if self.weak_share else 1.0


@lru_cache(maxsize=1024)
def _variation(family: Family, shape: float) -> float:
    lifetime = Lifetime(family, shape, 1.0)
    return lifetime.std / lifetime.mean


def normal_nodes(count: int) -> tuple[Floats, Floats]:
    """Gauss-Hermite points and weights for the mean over a standard normal."""
    points, weights = np.polynomial.hermite_e.hermegauss(count)
    return points, weights / math.sqrt(2 * math.pi)
