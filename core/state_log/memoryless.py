"""Whether a state's stays are exponential, as a plain Markov model assumes."""

from __future__ import annotations

from core.lifetimes import Family, Fits, Verdict
from core.lifetimes.fitting import FEWEST_FAILURES

DECISIVE_AICC = 10


def is_exponential(fits: Fits) -> bool | None:
    """Whether a stay is as likely to end at any moment; None with too few stays to tell.

    It is not where the bounds on the Weibull shape exclude 1, or another family is better by over 10 in AICc.

    Args:
        fits: The fits to the lengths of one state's stays.
    """
    if fits.data.failures < FEWEST_FAILURES or fits.best is None or Family.EXPONENTIAL not in fits.fitted:
        return None
    if Family.WEIBULL not in fits.fitted:  # every stay has the same length
        return False
    outdone = fits.fitted[Family.EXPONENTIAL].aicc - fits.best.aicc > DECISIVE_AICC
    if outdone or fits.verdict in (Verdict.WEARS_OUT, Verdict.EARLY_FAILURES):
        return False
    return True if fits.verdict is Verdict.RANDOM else None
