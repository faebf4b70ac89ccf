"""Several parts under one name, all new at known times: at planned work, or when the vehicle was new.

Their failures are taken as a Poisson process of intensity m u(age of the set), u being the renewal density.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from core.failure_models.curves import log_failures
from core.failure_models.history import PartHistory
from core.failure_models.laws import STEP
from core.failure_models.posterior import Posterior, binned, log_prior, over_means, summed, transformed
from core.failure_models.prior import renewal_prior
from core.failure_models.work_log import Work
from core.lifetimes.distributions import Floats


def serviced_set(history: PartHistory, parts: int, weak_batch: bool | None) -> Posterior | None:
    """The posterior for ``parts`` in each place; None where no failure came at a known age."""
    failures, rounds = set_ages(history)
    if not len(failures):
        return None
    guess, prior = parts * rounds.sum() / len(failures), renewal_prior()
    intensity, expected = _tables()
    likelihood = summed([(intensity, binned(failures, guess)), (expected, -parts * binned(rounds, guess))])
    posterior = over_means(list(prior), log_prior(prior, weak_batch), likelihood, guess)
    return posterior if weak_batch else posterior.without_unseen_wear(float(np.quantile(rounds, 0.95)))


def set_ages(history: PartHistory) -> tuple[Floats, Floats]:
    """The age of the set at each failure, and the length of each round from one renewal to the next."""
    windows, planned = history.windows, history.work == Work.PLANNED
    new = np.flatnonzero(windows.new)
    place = np.concatenate([new, history.place])
    order = np.argsort(place, kind="stable")
    place, time = place[order], np.concatenate([windows.start[new], history.time])[order]
    renews = np.concatenate([np.ones(len(new), bool), planned])[order]
    latest = np.maximum.accumulate(np.where(renews, np.arange(len(place)), 0))
    ages = (time - time[latest])[~renews & renews[latest] & (place[latest] == place)]
    place, time = place[renews], time[renews]
    ends = np.where(np.diff(place, append=-1) == 0, np.roll(time, -1), windows.end[place])
    return ages[ages > 0], (ends - time)[ends > time]


@cache
def _tables() -> tuple[np.ndarray, np.ndarray]:
    expected = np.exp([log_failures(law) for law in renewal_prior()])
    intensity = np.maximum(np.gradient(expected, STEP, axis=1), 0)
    return transformed(np.log(intensity + 1e-12)), transformed(expected)
