"""The grid of candidate intervals: its step, its size limits and its multiples."""

from __future__ import annotations

import itertools
import math

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError
from core.lifetimes.distributions import Floats

Integers = NDArray[np.intp]

MOST_COMPONENTS = 2_000
MOST_STEPS = 50_000
MOST_COMPONENT_STEPS = 20_000_000
# A limit of 0.3 holds three steps of 0.1, although the floats say 2.9999999999999996.
SLACK = 1 + 1e-12


def require_count(components: int) -> None:
    if not 1 <= components <= MOST_COMPONENTS:
        raise InputError(
            f"A plan needs from 1 to {MOST_COMPONENTS:,} components, and there are {components:,}.",
            "Add a row, or plan one type of vehicle at a time.",
        )


def choose_step(limits: Floats, step: float | None = None, setting: str = "step") -> float:
    """``step`` once checked; without one, the smallest of 1, 2, 5, 10... that keeps the grid in bounds."""
    longest = max(float(limits.max()), 0.0)
    most = min(MOST_STEPS, MOST_COMPONENT_STEPS // len(limits))
    if step is None:
        return round_step(longest, most)
    if not (math.isfinite(step) and step > 0):
        raise InputError("This must be above zero.", "Enter a positive number.", setting=setting, value=step)
    if longest / step * SLACK >= most + 1:
        bound = (
            f"{MOST_STEPS:,} steps in the longest limit"
            if longest / step * SLACK >= MOST_STEPS + 1
            else f"{MOST_COMPONENT_STEPS:,} component-steps (components times steps in the longest limit)"
        )
        enough = round_step(longest, most, math.floor(math.log10(longest / most)))
        raise InputError(
            f"This is too fine: a plan can have at most {bound}.",
            f"Enter {enough:g} or more, leave it empty, or shorten the longest limit of {longest:.6g}.",
            setting=setting,
            value=step,
        )
    return float(step)


def steps_within(limits: Floats, step: float) -> Integers:
    """How many whole steps each limit holds, and at least one."""
    return np.floor(np.maximum(limits, step) / step * SLACK).astype(np.intp)


def multiples(size: int) -> tuple[Integers, Integers]:
    """Every multiple up to ``size`` of 1, then of 2, and so on; and the bounds of those runs."""
    numbers = np.arange(1, size + 1)
    counts = size // numbers
    starts = np.concatenate([[0], np.cumsum(counts)])
    factors = np.arange(1, starts[-1] + 1) - np.repeat(starts[:-1], counts)
    return factors * np.repeat(numbers, counts), starts


def round_step(longest: float, most: int, first_power: int = 0) -> float:
    """The smallest of 1, 2, 5, 10... of which ``longest`` holds at most ``most``."""
    steps = (float(f"{digit}e{power}") for power in itertools.count(first_power) for digit in (1, 2, 5))
    return next(step for step in steps if longest / step * SLACK < most + 1)
