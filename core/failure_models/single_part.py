"""One part in each place, which every record renews.

A gap that ends in a failure counts as f(t), and one that does not as S(t). A part met in mid-life waits
for its first failure with the density S(t) / mean, and shows none with the integral of that beyond t.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache

import numpy as np

from core.failure_models.history import PartHistory
from core.failure_models.laws import AGES, LOG_AGES, STEP
from core.failure_models.posterior import (
    LOG_MEANS,
    Posterior,
    binned,
    log_prior,
    over_means,
    summed,
    transformed,
)
from core.failure_models.prior import renewal_prior
from core.lifetimes.distributions import Floats
from core.lifetimes.life_data import Flags

# No single record may weigh more than this, and a silence far less: the vehicle may have gone unnoticed.
_LEAST_CHANCE, _LEAST_CHANCE_OF_SILENCE = 1e-14, 1e-4
# The fall in log-likelihood at which first waits and gaps cannot come from one law.
_CONFLICT = 12.0


@dataclass(frozen=True, eq=False)
class _Tables:
    failed: np.ndarray
    failed_at_once: np.ndarray
    survived: np.ndarray
    silent: np.ndarray
    waited: np.ndarray
    quiet: np.ndarray
    quiet_chance: Floats


def single_part(
    history: PartHistory, *, first_waits: bool | None, unseen: float, weak_batch: bool | None
) -> tuple[Posterior | None, bool]:
    """The posterior, and whether the waits before first records count in it.

    With ``first_waits`` None they do unless they contradict the gaps, as where only some vehicles have the
    part. ``unseen`` is the chance that a vehicle with no record of this part is missing from the log.
    """
    spells, windows, prior = history.spells, history.windows, renewal_prior()
    whole = ~spells.opening | windows.new[spells.place]
    waiting = ~whole & ~windows.came[spells.place] & (first_waits is not False)
    if not spells.failed[whole | waiting].any():
        return None, False
    guess = spells.length[whole | waiting].sum() / spells.failed[whole | waiting].sum()
    likelihood = lives_likelihood(history, whole, guess)
    if waiting.any():
        waits = _waits_likelihood(history, waiting, unseen, guess)
        conflict = likelihood.max() + waits.max() - (likelihood + waits).max()
        if first_waits or conflict < _CONFLICT or not spells.failed[whole].any():
            likelihood = likelihood + waits
        else:
            return single_part(history, first_waits=False, unseen=0, weak_batch=weak_batch)
    return over_means(list(prior), log_prior(prior, weak_batch), likelihood, guess), bool(waiting.any())


def lives_likelihood(history: PartHistory, chosen: Flags, guess: float) -> Floats:
    """Of the chosen spells as lives from new. A failure after d whole days lies between d - 1 and d."""
    spells, tables = history.spells, _tables()
    failures = spells.length[chosen & spells.failed]
    at_once = (failures <= 1) & history.by_date
    return summed(
        [
            (tables.failed, binned(failures[~at_once] - 0.5 * history.by_date, guess)),
            (tables.failed_at_once, binned(failures[at_once], guess)),
            (tables.survived, binned(spells.length[chosen & ~spells.failed & ~spells.closing], guess)),
            (tables.silent, binned(spells.length[chosen & spells.closing], guess)),
        ]
    )


def _waits_likelihood(history: PartHistory, waiting: Flags, unseen: float, guess: float) -> Floats:
    spells, tables, windows = history.spells, _tables(), history.windows
    likelihood = summed(
        [
            (tables.waited, binned(spells.length[waiting & spells.failed], guess)),
            (tables.quiet, binned(spells.length[waiting & ~spells.failed], guess)),
        ]
    )
    if unseen:  # the log holds only the vehicles that had an order, so each is conditioned on that
        span = np.median((windows.end - windows.start)[spells.place[waiting]])
        steps = np.rint((np.log(span / guess) - LOG_MEANS - LOG_AGES[0]) / STEP).astype(int)
        quiet = tables.quiet_chance[:, np.clip(steps, 0, len(AGES) - 1)] ** history.positions
        likelihood = likelihood - waiting.sum() / history.positions * np.log1p(-unseen * quiet * (1 - 1e-9))
    return likelihood


@cache
def _tables() -> _Tables:
    laws = list(renewal_prior())
    survival = np.array([law.survival(AGES) for law in laws])
    density = np.array([law.density(AGES) for law in laws]) * AGES
    waits = survival * AGES
    beyond = np.cumsum(waits[:, ::-1], axis=1)[:, ::-1] - waits / 2
    quiet = beyond / (beyond[:, :1] + AGES[0] / STEP)
    return _Tables(
        transformed(np.log(density + _LEAST_CHANCE)),
        transformed(np.log(1 - survival + _LEAST_CHANCE)),
        transformed(np.log(survival + _LEAST_CHANCE)),
        transformed(np.log(np.maximum(survival, _LEAST_CHANCE_OF_SILENCE))),
        transformed(np.log(waits + _LEAST_CHANCE)),
        transformed(np.log(np.maximum(quiet, _LEAST_CHANCE_OF_SILENCE))),
        quiet,
    )
