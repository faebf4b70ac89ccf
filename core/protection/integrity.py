"""Safety integrity levels, for protection that acts on demand."""

from __future__ import annotations

import math

from core.checks import within

HIGHEST_SIL = 4
HUMAN_PFD = 0.1  # the most credit that a person or a procedure usually earns
# 1e-4 / (0.01 * 0.1) is 0.1 on paper and may be a hair either side of it in floats.
ROUNDING = 1e-9


def required_sil(required_pfd: float) -> int | None:
    """The n with ``10**-(n+1) < required_pfd <= 10**-n``; 0 above 0.1; None where no single layer will do.

    Args:
        required_pfd: The share of failures that the layer may let through: 1 over its risk reduction.

    >>> required_sil(0.02), required_sil(0.5), required_sil(1e-6)
    (1, 0, None)
    """
    within(required_pfd, 0, math.inf, "required_pfd")
    for level in range(HIGHEST_SIL + 1):
        if required_pfd > 10.0 ** -(level + 1) * (1 + ROUNDING):
            return level
    return None


def is_beyond_people(pfd: float) -> bool:
    return pfd < HUMAN_PFD * (1 - ROUNDING)


def needs_a_layer(required_pfd: float) -> bool:
    return required_pfd < 1 - ROUNDING
