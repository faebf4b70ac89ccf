"""Safety integrity levels, for protection that acts on demand."""

from __future__ import annotations

import math

from core.checks import within

HIGHEST_SIL = 4
# 1e-4 / (0.01 * 0.1) is 0.1 on paper and may be a hair either side of it in floats.
ROUNDING = 1e-9


def required_sil(required_pfd: float) -> int | None:
    """The n with ``10**-(n+1) < required_pfd <= 10**-n``; 0 above 0.1; None where no single layer will do."""
    within(required_pfd, 0, math.inf, "required_pfd")
    for level in range(HIGHEST_SIL + 1):
        if required_pfd > 10.0 ** -(level + 1) * (1 + ROUNDING):
            return level
    return None


def needs_a_layer(required_pfd: float) -> bool:
    return required_pfd < 1 - ROUNDING
