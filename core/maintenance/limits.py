"""The longest interval that a component is allowed, and why."""

from __future__ import annotations

import math
from enum import StrEnum

from core.errors import InputError
from core.maintenance.components import Component
from core.maintenance.risk import RiskModel
from core.maintenance.uncertainty import lower_bound

# What a normal distribution holds below its mean less three standard deviations.
EARLY_SHARE = 0.00135


class LimitReason(StrEnum):
    """What sets a component's limit."""

    RISK = "risk"  # the risk turns unacceptable there
    LIFE = "life"  # mean + 3 std comes first
    EARLY = "early"  # the risk is always unacceptable, so as early as makes sense
    CONFIDENCE = "confidence"  # the lower confidence bound of one of those
    GIVEN = "given"
    HORIZON = "horizon"
    STEP = "step"  # the limit was below one step
    WARNING = "warning"  # half the warning time, for an inspection


def interval_limit(
    component: Component, model: RiskModel, horizon: float | None = None, confidence: float | None = None
) -> tuple[float, LimitReason]:
    share = model.headroom(component, model.unacceptable_above)
    if component.limit is not None:
        limit, reason = component.limit, LimitReason.GIVEN
    else:
        limit, reason = _computed_limit(component, share, confidence)
    if horizon is not None and limit > horizon:
        return horizon, LimitReason.HORIZON
    if not math.isfinite(limit):
        raise InputError(
            "This lifetime is too long to compute with.", "Check it, or set a horizon.", column="mean"
        )
    return limit, reason


def _computed_limit(
    component: Component, share: float, confidence: float | None
) -> tuple[float, LimitReason]:
    limit, reason = component.longest_life, LimitReason.LIFE
    if share == 1:
        return limit, reason
    reached = component.age_at(share or EARLY_SHARE)
    # Capping by the longest life keeps a higher severity from ever lengthening the limit.
    if reached < limit:
        limit, reason = reached, LimitReason.RISK if share else LimitReason.EARLY
    if (
        confidence is not None
        and (cautious := lower_bound(component, share or EARLY_SHARE, confidence)) < limit
    ):
        return cautious, LimitReason.CONFIDENCE
    return limit, reason
