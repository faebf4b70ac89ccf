"""What servicing achieves once a service can cause a fault and the lifetime is only estimated."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from core.lifetimes.distributions import Floats, Lifetime, Uncertainty
from core.lifetimes.renewal import mean_life, renewal_function, wears_out
from core.maintenance.uncertainty import resampled_ages
from core.protection.integrity import needs_a_layer
from core.protection.limits import LimitRule, achieved_pfd, interval_limit

_SHARES = 0.5 ** np.geomspace(100, 1, 20)  # of parts failed, up to a half


@dataclass(frozen=True)
class Servicing:
    """One wear-out mode. ``fault`` is the chance that a service causes it, over its unserviced frequency."""

    lifetime: Lifetime
    fault: float = 0.0
    uncertainty: Uncertainty | None = None
    confidence: float | None = None

    def pfd(self, intervals: ArrayLike) -> Floats:
        """The best estimate of the failures with service at these intervals, over those with none."""
        return achieved_pfd(self.lifetime, intervals) + self.fault / np.asarray(intervals, dtype=float)

    def limit(self, required_pfd: float, rule: LimitRule) -> float | None:
        """Where no interval is good enough but servicing still helps, the one that helps most."""
        plain = interval_limit(self.lifetime, required_pfd, rule)
        if plain is None or not (self.fault or self._is_cautious):
            return plain
        if rule == LimitRule.PUBLISHED:
            ages = plain * np.geomspace(1e-6, 1, 2000)
            aged = np.log(self._aged(ages))
            return float(np.interp(np.log(plain), aged, ages)) if needs_a_layer(required_pfd) else plain
        if not wears_out(self.lifetime):
            return plain
        longest = self.lifetime.mean + 3 * self.lifetime.std
        ages = longest * np.geomspace(1e-7, 1, 600)
        shares = self._cautious_pfd(ages)
        safe = shares <= required_pfd
        if not safe.any():
            return float(ages[shares.argmin()]) if shares.min() < 1 else None
        # Too short an interval fails by its faults, so the limit ends the first stretch that is safe.
        over = np.flatnonzero(~safe & np.maximum.accumulate(safe))
        if not len(over):
            return longest
        ages = np.linspace(ages[over[0] - 1], ages[over[0]], 1000)
        return float(ages[max(int(np.argmax(self._cautious_pfd(ages) > required_pfd)) - 1, 0)])

    def chance_above(self, required_pfd: float, interval: float) -> float | None:
        """The chance that the true lifetime misses the requirement; None with no uncertainty to go by."""
        if self.uncertainty is None:
            return None
        allowed = (required_pfd * interval - self.fault) / mean_life(self.lifetime)
        if not 0 < allowed < np.inf:
            return float(allowed <= 0)
        ages = interval * np.geomspace(1e-3, 1e3, 1000)
        reached = float(np.interp(allowed, renewal_function(self.lifetime, ages), ages))
        share = float(np.clip(self.lifetime.cdf(reached), _SHARES[0], _SHARES[-1]))
        drawn = resampled_ages(self.lifetime, self.uncertainty, share)
        return float(np.mean(drawn * reached < interval * self.lifetime.quantile(share)))

    @property
    def _is_cautious(self) -> bool:
        return self.uncertainty is not None and self.confidence is not None

    def _cautious_pfd(self, intervals: Floats) -> Floats:
        failures = renewal_function(self.lifetime, self._aged(intervals))
        return (mean_life(self.lifetime) * failures + self.fault) / intervals

    def _aged(self, ages: Floats) -> Floats:
        """The age at which the estimated lifetime has as many failures as the cautious one has by now."""
        if not self._is_cautious:
            return ages
        cautious, estimated = self._quantiles
        stretch = np.exp(np.interp(np.log(ages), cautious, estimated - cautious))
        # Younger than the lowest bound, nothing is known but that failures are no likelier than there.
        return np.maximum(ages * stretch, np.exp(estimated[0]))

    @cached_property
    def _quantiles(self) -> tuple[Floats, Floats]:
        """The logarithms of the ages by which each share has failed: at the confidence, and as estimated."""
        assert self.uncertainty is not None and self.confidence is not None
        drawn = [resampled_ages(self.lifetime, self.uncertainty, share) for share in _SHARES.tolist()]
        cautious = np.quantile(drawn, 1 - self.confidence, axis=1, method="lower")
        estimated = np.maximum(self.lifetime.quantile(_SHARES), cautious)
        cautious[-1] = max(cautious[-1], 1e-12 * estimated[-1])
        known = cautious > 0  # a wide normal has failures at age zero
        return np.log(cautious[known]), np.log(estimated[known])
