"""The longest service interval that makes maintenance a good enough protection layer."""

from __future__ import annotations

from enum import StrEnum
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from core.lifetimes.distributions import Family, Floats, Lifetime
from core.lifetimes.renewal import failure_probability, mean_life, renewal_function, wears_out
from core.protection.integrity import needs_a_layer

_SHORTEST = 1e-9  # of the longest sensible interval


class LimitRule(StrEnum):
    """How a required PFD becomes a limit on the service interval."""

    RENEWAL = "renewal"  # the share of failures that still happen stays within the required PFD
    PUBLISHED = "published"  # the chance of failing within one interval does, which allows longer intervals


def achieved_pfd(lifetime: Lifetime, intervals: ArrayLike) -> Floats:
    """The failure frequency with service at these intervals, over that with none: ``mean * M(l) / l``."""
    intervals = np.asarray(intervals, dtype=float)
    return mean_life(lifetime) * renewal_function(lifetime, intervals) / intervals


@lru_cache(maxsize=16_384)
def interval_limit(
    lifetime: Lifetime, required_pfd: float, rule: LimitRule = LimitRule.RENEWAL
) -> float | None:
    """At most mean + 3 std, so that an easier requirement never shortens it.

    None where no interval will do, and where servicing could spoil a level that is met without it.
    """
    longest = lifetime.mean + 3 * lifetime.std
    if not needs_a_layer(required_pfd):
        return None if _servicing_harms(lifetime, required_pfd, longest) else longest
    if rule == LimitRule.PUBLISHED:
        age = min(float(lifetime.quantile(required_pfd)), longest)
        return age if age > 0 else None
    return _first_crossing(lifetime, required_pfd, longest) if wears_out(lifetime) else None


def _servicing_harms(lifetime: Lifetime, required_pfd: float, longest: float) -> bool:
    """New parts can fail more often than old ones, and nesting may pick any interval below the limit."""
    if lifetime.family is Family.LOGNORMAL:  # its failure rate rises, and then falls
        return bool(achieved_pfd(lifetime, longest * np.geomspace(_SHORTEST, 1, 200)).max() > required_pfd)
    return lifetime.family is not Family.NORMAL and lifetime.shape < 1


def _first_crossing(lifetime: Lifetime, required_pfd: float, longest: float) -> float | None:
    """The PFD can fall again after a peak, but every interval below the limit must be safe."""
    around_the_mean = np.linspace(max(longest - 6 * lifetime.std, longest / 100), longest, 60)
    ages = np.union1d(longest * np.geomspace(_SHORTEST, 1, 100), around_the_mean)
    # First failures alone give a cheap lower bound, which spares the renewal function the later ages.
    surely_over = mean_life(lifetime) * failure_probability(lifetime, ages) / ages > required_pfd
    if surely_over.any():
        ages = ages[: surely_over.argmax() + 1]
    over = achieved_pfd(lifetime, ages) > required_pfd
    if not over.any():
        return float(ages[-1])
    if over[0]:
        return None
    for _ in range(2):
        ages = np.linspace(ages[over.argmax() - 1], ages[over.argmax()], 1000)
        over = achieved_pfd(lifetime, ages) > required_pfd
        over[0], over[-1] = False, True
    return float(ages[over.argmax() - 1])
