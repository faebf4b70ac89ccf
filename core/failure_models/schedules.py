"""Today's planned work on a component, as far as the log shows it."""

from __future__ import annotations

import numpy as np

from core.failure_models.history import PartHistory


def hides_planned_work(history: PartHistory, parts: int, interval: float) -> bool:
    """Whether the log lacks the renewals that a schedule with this interval must have brought."""
    # Where parts mostly fail before the interval is up, few renewals are due in the first place.
    due = history.exposure / interval - history.failures / parts
    return not history.planned or history.planned < 0.2 * due


def usual_interval(history: PartHistory) -> float | None:
    """From planned work to the next; or from any record to it, where a failure restarts the interval.

    Work that is irregular, or that most vehicles go without, is no schedule.
    """
    services = history.keeping(~history.failed)
    between = np.diff(services.time, prepend=0)[services.follows]
    since = np.diff(history.time, prepend=0)[history.follows & ~history.failed]
    schedules = []
    for gaps, renewals in ((between[between > 0], len(services.time)), (since[since > 0], len(history.time))):
        if len(gaps) >= 3 and renewals * (usual := float(np.median(gaps))) > history.exposure / 2:
            schedules.append((float(np.mean(np.abs(gaps / usual - 1) < 0.25)), usual))
    on_time, usual = max(schedules, default=(0.0, 0.0))
    due = history.windows.end - history.windows.start >= 1.5 * usual
    served = np.isin(np.flatnonzero(due), services.place)
    return usual if on_time >= 0.6 and 2 * served.sum() >= due.sum() else None
