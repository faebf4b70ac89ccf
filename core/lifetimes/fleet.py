"""What a log says about the fleet as a whole."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import special

from core.lifetimes.distributions import Floats
from core.lifetimes.event_log import Clock, Fate, History, split
from core.lifetimes.life_data import LifeData, normal_score

FAR_MORE = 1.5  # times the failures of its peers
_FALSE_ALARM = 0.05  # for the whole fleet, not for each vehicle
_BAND_POINTS = 200


@dataclass(frozen=True, eq=False)
class MeanCumulative:
    """Failures per vehicle up to each time: its age, or the time or distance since it was first observed.

    ``means`` holds them at ``times``. The bounds ``low`` and ``high`` are at ``band_times``, a selection.
    """

    times: Floats
    means: Floats
    band_times: Floats
    low: Floats
    high: Floats

    def at(self, time: float) -> float:
        """The failures per vehicle up to this time, in the log's unit."""
        return float(np.append(0.0, self.means)[np.searchsorted(self.times, time, side="right")])


@dataclass(frozen=True)
class VehicleRecord:
    """A ``vehicle``'s number of ``failures``, beside the number ``expected`` from the rest of the fleet.

    It ``stands_out`` where it has far more, and beyond chance.
    """

    vehicle: str
    failures: int
    expected: float  # at the rate of its peers, over the time that it was observed
    stands_out: bool


def mean_cumulative(history: History, confidence: float = 0.95) -> MeanCumulative:
    """Nelson's estimate, with the variance of Lawless and Nadeau, which allows vehicles to differ.

    Args:
        history: From ``lifetimes_from_log``.
        confidence: Of the two-sided bounds, from 0 to 1.

    >>> from core.lifetimes import Clock, Event, EventLog, lifetimes_from_log
    >>> events = [Event.FAILURE, Event.FAILURE, Event.END, Event.FAILURE, Event.END]
    >>> log = EventLog(list("AAABB"), ["door"] * 5, [20, 50, 100, 70, 100], events, Clock.AGE)
    >>> mean_cumulative(lifetimes_from_log(log)).at(60)
    1.0
    """
    records = np.repeat(np.arange(len(history.times)), history.failure_counts)
    vehicle = history.vehicle[records]
    ages = history.times[records] - history.starts[vehicle]
    if history.clock is Clock.ODOMETER:  # the record that starts the observation is not an outcome of it
        vehicle, ages = vehicle[ages > 0], ages[ages > 0]
    watched = history.ends - history.starts
    times, step, failures = np.unique(ages, return_inverse=True, return_counts=True)
    if not len(times):
        return MeanCumulative(times, times, times, times, times)
    at_risk = len(watched) - np.searchsorted(np.sort(watched), times)
    means = np.cumsum(failures / at_risk)

    chosen = np.unique(np.linspace(0, len(times) - 1, _BAND_POINTS).round().astype(int))
    due = np.append(0.0, np.cumsum(failures / at_risk**2))
    steps_watched = np.searchsorted(times, watched, side="right")
    own, errors = np.zeros(len(watched)), np.empty(len(chosen))
    for point, records in enumerate(split(np.searchsorted(chosen, step), len(chosen))):
        own += np.bincount(vehicle[records], 1 / at_risk[step[records]], len(watched))
        errors[point] = np.linalg.norm(own - due[np.minimum(steps_watched, chosen[point] + 1)])
    spread = np.exp(normal_score(confidence) * errors / means[chosen])
    return MeanCumulative(times, means, times[chosen], means[chosen] / spread, means[chosen] * spread)


def repeat_faults(data: LifeData, within: float) -> int:
    """The failures that came this soon after the previous record of the same part."""
    return round(float(data.counts @ (data.failed & (data.times <= within))))


def compare_vehicles(history: History) -> list[VehicleRecord]:
    """Each vehicle of a ``history`` from ``lifetimes_from_log`` against the others, the worst first.

    One stands out with half as many failures again as its peers, if that is also beyond chance
    (an exact binomial test, corrected for the number of vehicles).

    >>> from core.lifetimes import Clock, Event, EventLog, lifetimes_from_log
    >>> events = [Event.FAILURE, Event.FAILURE, Event.END, Event.FAILURE, Event.END]
    >>> log = EventLog(list("AAABB"), ["door"] * 5, [20, 50, 100, 70, 100], events, Clock.AGE)
    >>> [(each.vehicle, each.failures) for each in compare_vehicles(lifetimes_from_log(log))]
    [('A', 2), ('B', 1)]
    """
    count = len(history.vehicles)
    counted = history.failures & (history.fates == Fate.USED)
    if history.clock is Clock.ODOMETER:
        counted &= history.times > history.starts[history.vehicle]
    failures = np.bincount(history.vehicle[counted], minlength=count)
    watched = np.maximum(history.ends - history.starts + (history.clock is Clock.DATE), 0)
    # Mistyped numbers look like vehicles that hardly ever fail, and would make all real ones look bad.
    peer = failures >= np.quantile(failures, 0.9, method="lower") // 10
    others = failures[peer].sum() - failures * peer
    others_watched = watched[peer].sum() - watched * peer
    comparable = (others_watched > 0) & (watched > 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        expected = np.where(comparable, others * watched / others_watched, failures)
        chance = special.betainc(np.maximum(failures, 1), others + 1, watched / (watched + others_watched))
    stands_out = (
        comparable & (failures > 0) & (failures >= FAR_MORE * expected) & (chance < _FALSE_ALARM / count)
    )
    return [
        VehicleRecord(history.vehicles[i], int(failures[i]), float(expected[i]), bool(stands_out[i]))
        for i in np.lexsort((expected - failures, ~stands_out))
    ]
