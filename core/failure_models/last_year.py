"""A check on the fleet's own past: fit without the last year, and predict that year's failures."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from core.failure_models.assessment import Assessment, assess
from core.failure_models.fleet import ObservedFleet
from core.failure_models.history import PartHistory
from core.failure_models.model import FailureModel
from core.failure_models.work_log import Work
from core.lifetimes.distributions import Floats
from core.lifetimes.fitting import FEWEST_FAILURES

_SHORTEST_LOG = 1.9  # years: about as much must remain to fit as is held out
_TAIL = 0.05


@dataclass(frozen=True)
class Backtest:
    """The held-out period's failures: ``expected``, 90% range from ``low`` to ``high``, and ``actual``."""

    expected: float
    low: int
    high: int
    actual: int

    @property
    def held(self) -> bool:
        """Whether the real number fell within the range."""
        return self.low <= self.actual <= self.high


def backtest(fleet: ObservedFleet, found: Assessment) -> Backtest | None:
    """Checks the method behind ``found``, an assessment of ``fleet``, on the log's last year.

    A log without dates is checked on the last quarter of each vehicle's record. The prediction knows which
    vehicles ran and what planned work was done, but no failure. None where too little remains to fit.

    >>> from core.failure_models import WorkLog, assess, observe
    >>> days = [start + 100 * n + n % 3 for start in (0, 30, 60) for n in range(11)]
    >>> fleet = observe(WorkLog([bus for bus in "ABC" for _ in range(11)], ["Wiper"] * 33, days))
    >>> check = backtest(fleet, assess(fleet, "Wiper"))
    >>> round(check.expected), check.actual, check.held
    (11, 12, True)
    """
    if found.failures < FEWEST_FAILURES or (fleet.years or _SHORTEST_LOG) < _SHORTEST_LOG:
        return None
    earlier = assess(fleet.without_last_year(), found.component, replace(found.choices, decision=None))
    if earlier.failures < FEWEST_FAILURES:
        return None
    history, model = found.history, earlier.model
    cuts = np.clip(history.windows.last_year, history.windows.start, history.windows.end)
    draws = _predicted(history, cuts, model) * found.per_vehicle / history.positions
    expected = float(draws.mean())
    if not 0 < expected < 1e7:
        return None
    # Early failures come in bursts; wear is steadier than chance, but a real year brings its own surprises.
    burstiness = float(np.clip(model.lifetime.std / model.lifetime.mean, 1, 3)) ** 2
    low, high = _range(expected, burstiness * expected + float(draws.var()))
    return Backtest(expected, low, high, int((history.failed & (history.time > cuts[history.place])).sum()))


def _predicted(history: PartHistory, cuts: Floats, model: FailureModel) -> Floats:
    """One part's failures after the cuts, summed over places, in each of many draws from the model."""
    windows = history.windows
    renews = (history.work == Work.PLANNED) | ((history.work == Work.WORN) & model.overhaul)
    born = np.flatnonzero(windows.new | (np.isfinite(windows.born) & model.overhaul))
    place = np.append(born, history.place[renews])
    order = np.argsort(place, kind="stable")
    place, renewed = place[order], np.append(windows.born[born], history.time[renews])[order]
    until = np.where(np.diff(place, append=-1) == 0, np.roll(renewed, -1), windows.end[place])
    since = np.maximum(renewed, cuts[place])
    due = until > since
    failures, rates = model.draws(np.append((until - renewed)[due], (since - renewed)[due]), count=60)
    at_unknown_ages = (windows.end - cuts).sum() - (until - since)[due].sum()
    return failures @ np.repeat([1, -1], due.sum()) + rates * max(at_unknown_ages, 0)


def _range(mean: float, variance: float) -> tuple[int, int]:
    """Of the negative binomial with these moments."""
    chance = min(mean / variance, 1 - 1e-6)
    size = mean * chance / (1 - chance)
    low, high = np.ceil(special.nbdtrik([_TAIL, 1 - _TAIL], size, chance))
    return int(low), int(high)
