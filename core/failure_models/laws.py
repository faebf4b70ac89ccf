"""The form of a part's life, apart from its length: ages here count in mean lives."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from core.lifetimes.distributions import Family, Floats, Lifetime

# Every curve is tabulated on this grid of ln(age / mean life), so that a change of the mean is a shift.
STEP = 0.02
LOG_AGES = np.arange(-700, 451) * STEP
AGES = np.exp(LOG_AGES)

# Lives that vary more than a Weibull's of shape 1.15 gain next to nothing from a renewal.
_MOST_VARIATION_OF_WEAR = 0.87


@dataclass(frozen=True, order=True)
class Law:
    """How a part fails, for a mean life of 1."""

    family: Family
    shape: float
    weak_share: float = 0.0  # of parts that are faulty from new, and fail at random
    weak_life: float = 0.0  # their mean, in lives of a sound part
    age_kept: float = 0.0  # by a repair: 0 leaves the part as new, 1 as old (Kijima I; Weibull only)
    use_spread: float = 0.0  # standard deviation of ln(how fast a vehicle uses up life)

    @property
    def sound(self) -> Lifetime:
        """The life of a part that is not weak, on a vehicle in average use."""
        mean = 1 / (1 - self.weak_share * (1 - self.weak_life))
        return Lifetime(self.family, self.shape, mean / Lifetime(self.family, self.shape, 1.0).mean)

    @property
    def variation(self) -> float:
        """Standard deviation over mean, of a sound part's life."""
        sound = self.sound
        return sound.std / sound.mean

    @property
    def wears(self) -> bool:
        return self.variation < _MOST_VARIATION_OF_WEAR

    def survival(self, ages: Floats) -> Floats:
        weak = np.exp(-ages / self._weak_mean)
        return (1 - self.weak_share) * self.sound.survival(ages) + self.weak_share * weak

    def cdf(self, ages: Floats) -> Floats:
        weak = -np.expm1(-ages / self._weak_mean)
        return (1 - self.weak_share) * self.sound.cdf(ages) + self.weak_share * weak

    def density(self, ages: Floats) -> Floats:
        weak = np.exp(-ages / self._weak_mean) / self._weak_mean
        return (1 - self.weak_share) * self.sound.density(ages) + self.weak_share * weak

    @property
    def _weak_mean(self) -> float:
        return self.weak_life * self.sound.mean if self.weak_share else 1.0


def normal_nodes(count: int) -> tuple[Floats, Floats]:
    """Gauss-Hermite points and weights for the mean over a standard normal."""
    points, weights = np.polynomial.hermite_e.hermegauss(count)
    return points, weights / math.sqrt(2 * math.pi)
