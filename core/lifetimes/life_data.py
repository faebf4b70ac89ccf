"""Observed lifetimes: failed, still working, found at an inspection, or watched from a later age."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import ndtri

from core.errors import InputError
from core.lifetimes.distributions import Floats

Flags = NDArray[np.bool_]
Positions = NDArray[np.intp]

_SMALLEST_TIME, _LARGEST_TIME, _LARGEST_COUNT = 1e-100, 1e100, 1e12


@dataclass(frozen=True, eq=False, init=False)
class LifeData:
    """Lifetimes that ended in a failure, or were censored: the part still worked when last seen.

    Every age is in one unit of the caller's choice. Rows that say nothing, such as a part censored at the
    age at which it was first seen, are dropped.

    Args:
        times: The age at which each part failed, was found failed, or was last seen working.
        failed: Whether it failed. By default all did.
        counts: The number of parts that each entry stands for. By default one.
        resolution: The step of the clock. At 1, a failure at ``t`` happened somewhere in ``(t - 1, t]``,
            which is all that whole days tell.
        last_working: For a part found failed at an inspection, the age at which it was last seen working
            (interval-censored), or 0 if it never was (left-censored). NaN where the time is exact.
        entry: The age at which observation began, where parts that had failed before would be missing
            from the records (left-truncated). By default 0.

    >>> data = LifeData([410, 620, 1200], failed=[True, True, False], counts=[2, 1, 20])
    >>> data.failures, data.censored
    (3, 20)
    """

    times: Floats
    failed: Flags
    counts: Floats
    resolution: float
    inspected: bool  # some failure is known only to lie between two ages of its own
    truncated: bool  # some part was first seen after age zero

    def __init__(
        self,
        times: ArrayLike,
        failed: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        resolution: float = 0.0,
        *,
        last_working: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> None:
        ages = np.array(times, dtype=float, ndmin=1)
        flags = np.ones(len(ages), bool) if failed is None else np.array(failed, dtype=bool, ndmin=1)
        weights = np.ones(len(ages)) if counts is None else np.array(counts, dtype=float, ndmin=1)
        columns: dict[str, Any] = {"times": ages, "failed": flags, "counts": weights}
        for name, given in (("last_working", last_working), ("entry", entry)):
            if given is not None:
                columns[name] = np.array(given, dtype=float, ndmin=1)
        if ages.ndim != 1 or any(values.shape != ages.shape for values in columns.values()):
            raise InputError("Times, statuses and counts differ in length.", "Give one of each per lifetime.")
        if not 0 <= resolution < np.inf:
            raise InputError("The resolution is not valid.", "Use 0 for exact times.", value=resolution)
        check_lifetimes(ages, flags, weights, columns.get("last_working"), columns.get("entry"))
        kept = (ages > 0) & (weights > 0)
        inspected = truncated = False
        if last_working is not None or entry is not None:
            entered = np.nan_to_num(columns.get("entry", np.zeros(len(ages))))
            by_clock, seen = ages - resolution * flags, columns.get("last_working", np.nan)
            seen = np.where(flags & (seen < ages), seen, by_clock)
            columns |= {"entry": entered, "last_working": np.maximum(seen, entered)}
            kept &= flags | (ages > entered)
            inspected = bool((kept & (columns["last_working"] != np.maximum(by_clock, entered))).any())
            truncated = bool(entered[kept].any())
        for name, values in columns.items():
            values = values if kept.all() else values[kept]
            values.flags.writeable = False
            object.__setattr__(self, name, values)
        object.__setattr__(self, "resolution", float(resolution))
        object.__setattr__(self, "inspected", inspected)
        object.__setattr__(self, "truncated", truncated)

    @classmethod
    def from_intervals(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        counts: ArrayLike | None = None,
        entry: ArrayLike | None = None,
    ) -> LifeData:
        """Each failure lies in ``(lower, upper]``, as Minitab and R's ``interval2`` write it.

        Equal ends are an exact time. A ``lower`` of 0 or NaN is a part found failed at its first
        inspection, and an ``upper`` of infinity or NaN is one still working at ``lower``.

        >>> data = LifeData.from_intervals([0, 500, 1000], [500, 1000, np.inf], counts=[3, 6, 30])
        >>> data.failures, data.censored, data.inspected
        (9, 30, True)
        """
        low, high = (np.array(ends, dtype=float, ndmin=1) for ends in (lower, upper))
        if low.shape != high.shape:
            raise InputError("The two ends differ in length.", "Give both ends of every interval.")
        failed = high < np.inf
        return cls(np.where(failed, high, low), failed, counts, last_working=np.nan_to_num(low), entry=entry)

    @cached_property
    def last_working(self) -> Floats:
        """The greatest age at which each part is known to have worked."""
        return np.maximum(self.times - self.resolution * self.failed, 0) if self.resolution else self.times

    @cached_property
    def entry(self) -> Floats:
        """The age at which each part was first seen."""
        return np.zeros(len(self.times))

    @cached_property
    def failures(self) -> int:
        """The number of parts that failed."""
        return round(float(self.counts @ self.failed))

    @cached_property
    def censored(self) -> int:
        """The number of parts that still worked when last seen."""
        return round(float(self.counts.sum())) - self.failures

    def grouped(self) -> LifeData:
        """The same data with equal lifetimes as one entry, in order of time."""
        if self.inspected or self.truncated:
            keys = np.array([self.entry, self.last_working, ~self.failed, self.times])
            order = np.lexsort(keys)
            firsts = np.flatnonzero(np.diff(keys[:, order], prepend=-1).any(axis=0))
            entry, last_working, working, ages = keys[:, order[firsts]]
            counts = np.add.reduceat(self.counts[order], firsts)
            return LifeData(
                ages, working == 0, counts, self.resolution, last_working=last_working, entry=entry
            )
        times, failures, censored = self.tally()
        return LifeData(
            np.repeat(times, 2),
            np.tile([True, False], len(times)),
            np.column_stack([failures, censored]).ravel(),
            self.resolution,
        )

    def tally(self) -> tuple[Floats, Floats, Floats]:
        """The distinct times, with the units that failed and that were censored at each."""
        times, position = np.unique(self.times, return_inverse=True)
        failures = np.bincount(position, self.counts * self.failed, len(times)).astype(float)
        return times, failures, np.bincount(position, self.counts, len(times)) - failures


def normal_score(confidence: float) -> float:
    """How many standard errors either side of an estimate give this two-sided confidence."""
    if not 0 < confidence < 1:
        raise InputError(
            "The confidence must lie between 0 and 1.", "Use 0.95 for 95%.", setting="confidence"
        )
    return float(ndtri((1 + confidence) / 2))


def check_lifetimes(
    times: Floats,
    failed: Flags,
    counts: Floats,
    last_working: Floats | None = None,
    entry: Floats | None = None,
) -> None:
    """Raises for the first entry that cannot be a lifetime."""
    if not len(times):
        return
    if not (times.min() >= _SMALLEST_TIME and times.max() <= _LARGEST_TIME):
        refuse(times < 0, times, "time", "A lifetime cannot be negative.", "Correct or remove the row.")
        refuse(
            (times == 0) & failed & (counts != 0),
            times,
            "time",
            "A failure at time zero is not a lifetime.",
            "Enter the real age, or remove the row if the part was faulty on delivery.",
        )
        usable = (times == 0) | ((times >= _SMALLEST_TIME) & (times <= _LARGEST_TIME))
        refuse(~usable, times, "time", "This is not a usable lifetime.", "Enter a number of ordinary size.")
    whole = (counts >= 0) & (counts <= _LARGEST_COUNT) & (counts == np.rint(counts))
    refuse(~whole, counts, "count", "This is not a number of units.", "Enter a whole number, 0 or more.")
    for column, ages, problem in (
        ("last_working", last_working, "The part was last seen working after it had failed."),
        ("entry", entry, "Observation of this part begins after it ends."),
    ):
        if ages is not None:
            refuse(ages < 0, ages, column, "An age cannot be negative.", "Correct it, or leave it empty.")
            refuse(ages > times, ages, column, problem, "Correct the row, or choose another column.")


def refuse(faulty: Flags, values: Floats, column: str, problem: str, remedy: str) -> None:
    if faulty.any():
        item = int(faulty.argmax())
        raise InputError(problem, remedy, item=item, column=column, value=float(values[item]))
