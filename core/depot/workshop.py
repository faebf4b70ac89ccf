"""When the workshop is open, and how much it can do."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError


@dataclass(frozen=True)
class Workshop:
    """When a workshop is open, and how much it can do. Load is counted in slots, such as visits or hours.

    Attributes:
        capacity: The slots on each working day.
        weekdays: The working days. Monday is 0.
        closed: Further dates on which it is closed.
        slots: What a visit takes, by its package's letter; 1 where the letter is missing.
    """

    capacity: float
    weekdays: Collection[int] = (0, 1, 2, 3, 4)
    closed: Collection[date] = ()
    slots: Mapping[str, float] = field(default_factory=dict)

    def __post_init__(self) -> None:
        amounts = [("capacity", self.capacity), *(("package_slots", each) for each in self.slots.values())]
        for setting, value in amounts:
            if not (math.isfinite(value) and value > 0):
                raise InputError(
                    "This must be above zero.", "Enter a positive number.", setting=setting, value=value
                )
        if not self.weekdays or not set(self.weekdays) <= set(range(7)):
            raise InputError(
                "The workshop needs working days.", "Choose at least one weekday.", setting="working_days"
            )

    def open_days(self, start: date, count: int) -> NDArray[np.bool_]:
        """Whether the workshop works on each of ``count`` days from ``start``."""
        days = np.arange(count)
        usual = np.isin((start.weekday() + days) % 7, list(self.weekdays))
        return usual & ~np.isin(days, [(day - start).days for day in self.closed])
