"""Chooses the model of failure for one component, and decides what the records allow."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np

from core.checks import one_of, whole, within
from core.failure_models import patterns
from core.failure_models.decisions import Decision, Reason
from core.failure_models.fleet import ObservedFleet
from core.failure_models.history import PartHistory, history_of
from core.failure_models.imperfect_repair import imperfect_repair
from core.failure_models.model import FailureModel
from core.failure_models.posterior import Posterior
from core.failure_models.repeats import repeat_orders
from core.failure_models.serviced_set import serviced_set, set_ages
from core.failure_models.several_parts import several_parts
from core.failure_models.single_part import FirstWaits, single_part
from core.failure_models.text_form import rounded
from core.failure_models.vehicle_types import differing_types
from core.failure_models.work_log import Work
from core.lifetimes.fitting import FEWEST_FAILURES

_SURELY_WEARS, _HARDLY_WEARS = 0.8, 0.1
_MOST_PARTS = 1000
# With less planned work than this share of the records, a part met in mid-life is as old as chance makes it.
_SERVICED_SHARE = 0.05


@dataclass(frozen=True)
class Choices:
    """What is known of a component beyond its records. Each None leaves the matter to the records.

    ``per_vehicle`` is the number of parts logged under its name, and ``current_interval`` today's planned
    replacement, in the log's unit. The rest overrule the method: whether failures within a week of another
    are ``repeats``; whether a ``worn`` part has ended its life, or was renewed early; whether ``positions``
    are told apart; whether ``first_waits`` before first records count; whether there is a ``weak_batch``,
    ``imperfect_repair`` or ``hidden_planned`` work; and the ``decision`` itself.
    """

    per_vehicle: int | None = None
    current_interval: float | None = None
    repeats: bool | None = None
    worn: bool | None = None
    positions: bool | None = None
    first_waits: bool | None = None
    weak_batch: bool | None = None
    imperfect_repair: bool | None = None
    hidden_planned: bool | None = None
    decision: Decision | str | None = None

    def __post_init__(self) -> None:
        if self.per_vehicle is not None:
            object.__setattr__(self, "per_vehicle", whole(self.per_vehicle, 1, _MOST_PARTS, "per_vehicle"))
        if self.current_interval is not None:
            within(self.current_interval, 1e-12, 1e100, "current_interval")
        if self.decision is not None:
            object.__setattr__(self, "decision", one_of(Decision, self.decision, setting="decision"))


class Method(StrEnum):
    """The likelihood that a model rests on."""

    NONE = "none"
    SINGLE_PART = "single_part"
    IMPERFECT_REPAIR = "imperfect_repair"
    SERVICED_SET = "serviced_set"
    SEVERAL_PARTS = "several_parts"


class Caveat(StrEnum):
    """A case that the method cannot settle, and that these records may be."""

    AGES_UNKNOWN = "ages_unknown"  # failures climb, and no vehicle's age is known
    AGEING_SET = "ageing_set"  # failures climb among several parts under one name
    MANY_PARTS_SHORT_LOG = "many_parts_short_log"  # six or more, in two years or less
    MAY_BE_SEVERAL = "may_be_several"  # mild wear, which several unnamed parts would also show
    BEYOND_RECORDS = "beyond_records"  # the mean life is over twice as long as any vehicle was watched
    OVERRULE_UNMET = "overrule_unmet"  # the records cannot carry what was chosen


@dataclass(frozen=True, eq=False)
class Assessment:
    """A component's ``model``, with what was found on the way.

    ``failures`` counts those in the model: ``worn`` replacements are among them, and ``repeats`` are not.
    ``planned`` counts planned renewals, and ``current_interval`` is as given, or the usual distance between
    them. ``positions`` is the number of named positions that were told apart, and ``first_waits`` how
    the waits before first records count. ``type_rates`` holds the failures of a vehicle per unit of age for
    each type of vehicle, where types really differ.
    """

    component: str
    model: FailureModel
    method: Method
    choices: Choices
    per_vehicle: int
    current_interval: float | None
    failures: int
    repeats: int
    worn: int
    planned: int
    positions: int
    first_waits: FirstWaits
    caveats: tuple[Caveat, ...]
    type_rates: Mapping[str, float]
    history: PartHistory = field(repr=False)


def assess(fleet: ObservedFleet, component: str, choices: Choices | None = None) -> Assessment:
    """The model of failure of ``component`` in an observed ``fleet``, given the ``choices`` already made.

    >>> from core.failure_models import WorkLog, observe
    >>> days = [10, 190, 400, 403, 610, 790, 60, 270, 450, 660, 850]
    >>> found = assess(observe(WorkLog(["A"] * 6 + ["B"] * 5, ["Wiper"] * 11, days)), "Wiper")
    >>> found.model.decision.value, found.repeats, round(found.model.mean)
    ('plan', 1, 193)
    """
    choices = choices or Choices()
    history, parts, repeats = cleaned_history(fleet, component, choices)
    planned = int((~history.failed & ~history.simultaneous).sum())
    serviced = planned > _SERVICED_SHARE * (planned + history.failures / parts)
    method, model, first_waits = _fitted(fleet, history, parts, serviced, choices)
    climbs = method is not Method.IMPERFECT_REPAIR and patterns.rate_climbs(
        history, whole_window=parts == 1 and model.wear_chance < _SURELY_WEARS and not serviced
    )
    model = replace(model, reason=_reason(model, history, method, parts, planned, climbs, choices))
    rates = differing_types(history, fleet.types)
    return Assessment(
        component,
        _overruled(model, choices),
        method,
        choices,
        parts * history.positions,
        choices.current_interval or (_usual_interval(history) if serviced else None),
        history.failures,
        repeats,
        int((history.work == Work.WORN).sum()),
        planned,
        history.positions,
        first_waits,
        _caveats(fleet, history, model, method, parts, choices),
        {name: rate * history.positions for name, rate in rates.items()},
        history,
    )


def cleaned_history(fleet: ObservedFleet, component: str, choices: Choices) -> tuple[PartHistory, int, int]:
    """The records that count, the number of parts in each place, and how many repeats were left out."""
    history = history_of(fleet, component, choices.positions is not False)
    if choices.per_vehicle and choices.per_vehicle % history.positions:
        history = history_of(fleet, component, by_position=False)
    parts = (choices.per_vehicle or history.positions) // history.positions
    if choices.worn is False:
        history = replace(
            history, work=np.where(history.work == Work.WORN, np.int8(Work.PLANNED), history.work)
        )
    orders = history.failures
    history = history.keeping(
        ~history.simultaneous | (history.failed & (parts > 1)) | _set_renewals(history, parts)
    )
    if choices.repeats is not False:
        history = history.keeping(~repeat_orders(history, every_short_gap=bool(choices.repeats)))
    return history, parts, orders - history.failures


def _set_renewals(history: PartHistory, parts: int) -> np.ndarray:
    """Planned work on a set still renews it on a day on which one of its parts failed."""
    return ~history.failed & np.roll(history.failed, 1) & (parts > 1)


def _fitted(
    fleet: ObservedFleet, history: PartHistory, parts: int, serviced: bool, choices: Choices
) -> tuple[Method, FailureModel, FirstWaits]:
    """The model still lacks its reason."""
    posterior: Posterior | None
    first_waits, horizon = FirstWaits.LEFT_OUT, 0.0
    if not history.failures:
        posterior = None
    elif parts > 1 and (serviced or len(set_ages(history)[0]) > 0.7 * history.failures):
        method, posterior = Method.SERVICED_SET, serviced_set(history, parts, choices.weak_batch)
    elif parts > 1:
        method, posterior = Method.SEVERAL_PARTS, several_parts(history, parts, choices.weak_batch)
    elif (
        (choices.imperfect_repair or (choices.imperfect_repair is None and not choices.weak_batch))
        and (ageing := imperfect_repair(history, serviced))
        and (ageing.supported or choices.imperfect_repair)
    ):
        method, posterior, horizon = Method.IMPERFECT_REPAIR, ageing.posterior, rounded(ageing.oldest, 3)
    else:
        method = Method.SINGLE_PART
        posterior, first_waits = single_part(
            history,
            first_waits=False if serviced and choices.first_waits is None else choices.first_waits,
            unseen=_unseen(fleet, history),
            weak_batch=choices.weak_batch,
        )
    if posterior is None:
        return Method.NONE, FailureModel(Reason.FEW_FAILURES), first_waits
    return method, FailureModel(Reason.WEAR_UNCLEAR, posterior.hypotheses(), horizon), first_waits


def _unseen(fleet: ObservedFleet, history: PartHistory) -> float:
    """The share of vehicles that only this component brings into the log."""
    if fleet.lists_every_vehicle:
        return 0.0
    present = np.unique(history.vehicle[history.place])
    return float(np.mean(fleet.kinds[present] == 1))


def _reason(
    model: FailureModel,
    history: PartHistory,
    method: Method,
    parts: int,
    planned: int,
    climbs: bool,
    choices: Choices,
) -> Reason:
    if history.failures < FEWEST_FAILURES or not model.has_lifetime:
        return Reason.FEW_FAILURES
    if _hides_planned_work(history, parts, planned, choices):
        return Reason.HIDDEN_PLANNED_WORK
    if method is Method.IMPERFECT_REPAIR:
        return Reason.AGEING
    if choices.per_vehicle is None and not planned and patterns.looks_like_several(history):
        return Reason.SEVERAL_PARTS
    if method is Method.SEVERAL_PARTS and patterns.changed_together(history, parts):
        return Reason.CHANGED_TOGETHER
    if climbs and method is not Method.SERVICED_SET and choices.imperfect_repair is None:
        return Reason.RISING_RATE
    if model.wear_chance >= _SURELY_WEARS:
        return Reason.WEARS
    return Reason.WEAR_UNCLEAR if model.wear_chance > _HARDLY_WEARS else _without_wear(model)


def _without_wear(model: FailureModel) -> Reason:
    early = model.chance_of(lambda law: law.variation > 1.1)
    return Reason.EARLY_FAILURES if early >= 0.9 else Reason.RANDOM


def _hides_planned_work(history: PartHistory, parts: int, planned: int, choices: Choices) -> bool:
    if choices.hidden_planned is not None or choices.current_interval is None:
        return bool(choices.hidden_planned)
    # Where parts mostly fail before the interval is up, few renewals are due in the first place.
    due = history.exposure / choices.current_interval - history.failures / parts
    return not planned or planned < 0.2 * due


def _overruled(model: FailureModel, choices: Choices) -> FailureModel:
    if choices.decision in (None, model.decision) or not model.has_lifetime:
        return model
    if choices.decision is Decision.PLAN:
        return replace(model, reason=Reason.AGEING if model.overhaul else Reason.WEARS)
    keep = choices.decision is Decision.KEEP_TODAY
    return replace(model, reason=Reason.OVERRULED if keep else _without_wear(model))


def _usual_interval(history: PartHistory) -> float | None:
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
    return usual if on_time >= 0.6 else None


def _caveats(
    fleet: ObservedFleet,
    history: PartHistory,
    model: FailureModel,
    method: Method,
    parts: int,
    choices: Choices,
) -> tuple[Caveat, ...]:
    rising, windows = model.reason is Reason.RISING_RATE, history.windows
    mild = model.reason is Reason.WEARS and model.lifetime.shape < 2
    holds = {
        Caveat.AGES_UNKNOWN: rising and parts == 1 and not np.isfinite(windows.born).any(),
        Caveat.AGEING_SET: rising and parts > 1,
        Caveat.MANY_PARTS_SHORT_LOG: method is Method.SEVERAL_PARTS
        and parts >= 6
        and (fleet.years or 3) <= 2.05,
        Caveat.MAY_BE_SEVERAL: mild and choices.per_vehicle is None and history.positions == 1,
        Caveat.BEYOND_RECORDS: model.decision is Decision.PLAN
        and model.mean > 2 * (windows.end - windows.start).max(),
        Caveat.OVERRULE_UNMET: (bool(choices.imperfect_repair) and method is not Method.IMPERFECT_REPAIR)
        or (choices.decision not in (None, Decision.KEEP_TODAY) and not model.has_lifetime),
    }
    return tuple(caveat for caveat, applies in holds.items() if applies)
