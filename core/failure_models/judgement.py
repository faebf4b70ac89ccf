"""What a fitted model allows one to decide, and where it may mislead."""

from __future__ import annotations

from enum import StrEnum

import numpy as np

from core.failure_models import patterns
from core.failure_models.choice_of_method import Fitted, Method, is_serviced
from core.failure_models.choices import Choices
from core.failure_models.decisions import Decision, Reason
from core.failure_models.history import PartHistory
from core.failure_models.model import FailureModel
from core.failure_models.schedules import hides_planned_work
from core.failure_models.single_part import FirstWaits
from core.lifetimes.fitting import FEWEST_FAILURES

_SURELY_WEARS, _HARDLY_WEARS = 0.8, 0.1
_DOUBT_PER_FAILURE, _FAR_BEYOND, _SURE_FROM_AFAR = 0.014, 6, 0.97
# Several wearing parts under one name give gaps with a Weibull shape below this.
_MILD_WEAR = 2.0
_CLEAR_CLIMB, _LIKELY_CLIMB = 3.3, 2.0  # z scores
_MANY_PARTS = 6
# In years. Within the shorter one, a climb is more likely a season than ageing.
_SEASONS, _SHORT_LOG = 1.5, 2.05


class Caveat(StrEnum):
    """A case that the method cannot settle, and that these records may be.

    Failures climb where no vehicle's age is known (``AGES_UNKNOWN``) or among several parts (``AGEING_SET``).
    ``MANY_PARTS_SHORT_LOG`` is six or more parts in two years or less. ``MAY_BE_SEVERAL`` is mild wear, or
    many failures at one time, where nobody has said how many parts there are. ``BEYOND_RECORDS`` is a mean
    life over twice as long as any vehicle was watched, and ``OVERRULE_UNMET`` a choice that the records
    cannot carry.
    """

    AGES_UNKNOWN = "ages_unknown"
    AGEING_SET = "ageing_set"
    MANY_PARTS_SHORT_LOG = "many_parts_short_log"
    MAY_BE_SEVERAL = "may_be_several"
    BEYOND_RECORDS = "beyond_records"
    OVERRULE_UNMET = "overrule_unmet"


def reason_for(fitted: Fitted, history: PartHistory, parts: int, choices: Choices) -> Reason:
    model, found = fitted.model, _by_records(fitted, history, parts, choices)
    if choices.decision in (None, found.decision) or not model.has_lifetime:
        return found
    if choices.decision is Decision.PLAN:
        return Reason.AGEING if model.overhaul else Reason.WEARS
    return Reason.OVERRULED if choices.decision is Decision.KEEP_TODAY else _without_wear(model)


def caveats_for(
    fitted: Fitted, history: PartHistory, parts: int, choices: Choices, years: float | None, same_day: int
) -> tuple[Caveat, ...]:
    model, method, windows = fitted.model, fitted.method, history.windows
    planned = model.decision is Decision.PLAN
    rising = model.reason is Reason.RISING_RATE or (
        model.reason is Reason.WEAR_UNCLEAR and patterns.climb(history, whole_window=True) > _LIKELY_CLIMB
    )
    unasked = choices.per_vehicle is None and history.positions == 1 and model.reason is Reason.WEARS
    is_short = years is not None and years <= _SHORT_LOG
    rising = rising and (years is None or years > _SEASONS)
    holds = {
        Caveat.AGES_UNKNOWN: rising and parts == 1 and not np.isfinite(windows.born).any(),
        Caveat.AGEING_SET: rising and parts > 1,
        Caveat.MANY_PARTS_SHORT_LOG: method is Method.SEVERAL_PARTS and parts >= _MANY_PARTS and is_short,
        Caveat.MAY_BE_SEVERAL: unasked
        and (model.lifetime.shape < _MILD_WEAR or same_day > history.failures / 2),
        Caveat.BEYOND_RECORDS: planned and not model.overhaul and model.mean > 2 * history.reach,
        Caveat.OVERRULE_UNMET: (bool(choices.imperfect_repair) and method is not Method.IMPERFECT_REPAIR)
        or choices.decision not in (None, model.decision),
    }
    return tuple(caveat for caveat, applies in holds.items() if applies)


def _by_records(fitted: Fitted, history: PartHistory, parts: int, choices: Choices) -> Reason:
    model, method, hidden = fitted.model, fitted.method, choices.hidden_planned
    if method is Method.NONE or history.failures < FEWEST_FAILURES:
        return Reason.FEW_FAILURES
    if hidden is None and choices.current_interval:
        hidden = hides_planned_work(history, parts, choices.current_interval)
    if hidden:
        return Reason.HIDDEN_PLANNED_WORK
    if method is Method.IMPERFECT_REPAIR:
        return Reason.AGEING
    serviced = is_serviced(history, parts)
    wears = model.wear_chance >= _chance_needed(model, history)
    if choices.per_vehicle is None and not serviced and patterns.looks_like_several(history):
        return Reason.SEVERAL_PARTS
    if method is Method.SEVERAL_PARTS and patterns.changed_together(history, parts):
        return Reason.CHANGED_TOGETHER
    may_climb = method is not Method.SERVICED_SET and choices.imperfect_repair is not False
    if may_climb and patterns.climb(history, parts == 1 and not wears and not serviced) > _CLEAR_CLIMB:
        return Reason.RISING_RATE
    if wears:
        return Reason.WEARS if _enough_lives(fitted, history) else Reason.FEW_FAILURES
    return Reason.WEAR_UNCLEAR if model.wear_chance > _HARDLY_WEARS else _without_wear(model)


def _chance_needed(model: FailureModel, history: PartHistory) -> float:
    """More is asked where chance alone often looks like wear.

    A handful of random failures can be evenly spaced. And a part that lives far longer than anyone watched
    seldom fails twice in the log, whether or not it wears.
    """
    far_beyond = model.mean > _FAR_BEYOND * history.reach
    return max(_SURELY_WEARS, 1 - _DOUBT_PER_FAILURE * history.failures, _SURE_FROM_AFAR * far_beyond)


def _enough_lives(fitted: Fitted, history: PartHistory) -> bool:
    """A first failure at an unknown age counts as half a life."""
    spells = history.spells
    halves = spells.failed & spells.opening & ~history.windows.new[spells.place]
    return fitted.first_waits is FirstWaits.FROM_NEW or history.failures - halves.sum() / 2 >= FEWEST_FAILURES


def _without_wear(model: FailureModel) -> Reason:
    early = model.chance_of(lambda law: law.variation > 1.1)
    return Reason.EARLY_FAILURES if early >= 0.9 else Reason.RANDOM
