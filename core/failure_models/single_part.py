"""One part in each place, which every record renews."""

from __future__ import annotations

from enum import StrEnum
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
from core.failure_models.spell_tables import Kind, kinds_and_ages, spell_tables
from core.failure_models.uneven_use import with_uneven_use
from core.lifetimes.distributions import Floats
from core.lifetimes.life_data import Flags, Positions

# The fall in log-likelihood at which first waits and gaps cannot come from one law.
_CONFLICT = 12.0
# The log Bayes factor at which a fleet of unknown age is taken to have been new when the log began.
_LIKELY_NEW = 2.5
# A law that the gaps put this far below the best, in log-likelihood, gets no further work.
_RULED_OUT = 40.0
_EVERY_LAW = slice(None)


class FirstWaits(StrEnum):
    """How the time before a part's first record counts."""

    LEFT_OUT = "left_out"
    MID_LIFE = "mid_life"  # as the rest of a life of unknown age
    FROM_NEW = "from_new"  # as a whole life


def single_part(
    history: PartHistory, *, first_waits: bool | None, unseen: float, weak_batch: bool | None
) -> tuple[Posterior | None, FirstWaits]:
    """The posterior, and how the waits before first records count in it.

    With ``first_waits`` None they count unless they contradict the gaps, as where only some vehicles have the
    part. ``unseen`` is the chance that a vehicle with no record of this part is missing from the log.
    """
    spells, windows, prior = history.spells, history.windows, renewal_prior()
    whole = ~spells.opening | windows.new[spells.place]
    waiting = ~whole & ~windows.came[spells.place] & (first_waits is not False)
    if not spells.failed[whole | waiting].any():
        return None, FirstWaits.LEFT_OUT
    guess = spells.length[whole | waiting].sum() / spells.failed[whole | waiting].sum()
    likelihood, priors = spells_likelihood(history, whole, whole, guess), log_prior(prior, weak_batch)
    best = likelihood.max(axis=1) + priors
    live = np.flatnonzero(best > best.max() - _RULED_OUT)
    likelihood, priors, laws = likelihood[live], priors[live], list(prior)
    reading = FirstWaits.FROM_NEW if windows.new.all() else FirstWaits.LEFT_OUT
    if waiting.any():
        reading, waits = FirstWaits.MID_LIFE, spells_likelihood(history, waiting, whole, guess, live)
        if not np.isfinite(windows.born).any():
            known, as_new = (
                likelihood + priors[:, None],
                spells_likelihood(history, waiting, waiting, guess, live),
            )
            if _log_sum(known + as_new) - _log_sum(known + waits) > _LIKELY_NEW:
                reading, waits = FirstWaits.FROM_NEW, as_new
        if unseen and reading is FirstWaits.MID_LIFE:
            waits = waits - _log_chance_of_being_seen(history, waiting, unseen, guess, live)
        conflict = likelihood.max() + waits.max() - (likelihood + waits).max()
        if first_waits is None and conflict > _CONFLICT and spells.failed[whole].any():
            return single_part(history, first_waits=False, unseen=0, weak_batch=weak_batch)
        likelihood = likelihood + waits
    posterior = over_means([laws[at] for at in live], priors, likelihood, guess)
    from_new = whole | (reading is FirstWaits.FROM_NEW)
    posterior = with_uneven_use(posterior, history, whole | waiting, from_new, weak_batch)
    if weak_batch is None:
        posterior = posterior.without_unseen_wear(float(np.quantile(spells.length[whole | waiting], 0.95)))
    return posterior, reading


def spells_likelihood(
    history: PartHistory, chosen: Flags, from_new: Flags, guess: float, laws: Positions | slice = _EVERY_LAW
) -> Floats:
    """Of the chosen spells, for each of these laws of the prior at each of ``LOG_MEANS`` about the guess."""
    kinds, ages = kinds_and_ages(history, chosen, from_new)
    present = set(np.flatnonzero(np.bincount(kinds)).tolist()) or {Kind.FAILED}
    return summed([(_tables()[0][kind][laws], binned(ages[kinds == kind], guess)) for kind in present])


def _log_chance_of_being_seen(
    history: PartHistory, waiting: Flags, unseen: float, guess: float, laws: Positions
) -> Floats:
    """The log holds only the vehicles that had an order, so each is conditioned on that."""
    span = np.median((history.windows.end - history.windows.start)[history.spells.place[waiting]])
    steps = np.rint((np.log(span / guess) - LOG_MEANS - LOG_AGES[0]) / STEP).astype(int)
    quiet = _tables()[1][laws][:, np.clip(steps, 0, len(AGES) - 1)] ** history.positions
    return waiting.sum() / history.positions * np.log1p(-unseen * quiet * (1 - 1e-9))


def _log_sum(logs: Floats) -> float:
    top = logs.max()
    return float(top + np.log(np.exp(logs[logs > top - 20] - top).sum()))


@cache
def _tables() -> tuple[np.ndarray, Floats]:
    """The tables made ready for summing, and the chance that a part in mid-life stays quiet."""
    tables = spell_tables(list(renewal_prior()))
    return transformed(tables), np.exp(tables[Kind.QUIET])
