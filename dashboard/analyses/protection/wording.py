"""How frequencies, intervals and failure modes read, wherever they are shown."""

from __future__ import annotations

import math
from collections.abc import Iterable

from core.protection import ModeResult, Protection
from core.protection.integrity import needs_a_layer, required_sil
from dashboard.analyses.protection.study import Study
from dashboard.analyses.shared.units import amount
from dashboard.report.formatting import named, number, scientific


def once_in(study: Study, frequency: float) -> str:
    """``once in 27 years``."""
    gap, unit = study.gap(frequency)
    return f"once in {amount(float(f'{gap:.2g}'), unit)}" if math.isfinite(gap) else "never"


def frequency_text(frequency: float) -> str:
    """Always as a power of ten, so that a column of frequencies can be compared at a glance."""
    return scientific(frequency) if frequency < 0.1 else number(frequency)


def sil_text(required_pfd: float) -> str:
    level = required_sil(required_pfd)
    if level is None:
        return "Beyond SIL 4"
    if not needs_a_layer(required_pfd):
        return "No layer needed"
    return f"SIL {level}" if level else "Below SIL 1"


def intervals_text(result: Protection, unit: str) -> str:
    """``every 3 to 36 days``."""
    if result.cycle is None:
        return "never"
    shortest, longest = result.cycle.base_interval, result.cycle.cycle_length
    return f"every {'' if shortest == longest else f'{number(shortest, 6)} to '}{amount(longest, unit)}"


def mode_names(study: Study, modes: Iterable[ModeResult], most: int = 3) -> str:
    return named(map(study.label, modes), most)
