"""One component, from its records to its model of failure."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from core.failure_models.choice_of_method import Method, fit, is_serviced, unseen_share
from core.failure_models.choices import Choices
from core.failure_models.decisions import Decision, Reason
from core.failure_models.fleet import ObservedFleet
from core.failure_models.history import PartHistory, history_of
from core.failure_models.judgement import Caveat, caveats_for, reason_for
from core.failure_models.model import FailureModel
from core.failure_models.repeats import repeat_orders
from core.failure_models.schedules import usual_interval
from core.failure_models.single_part import FirstWaits
from core.failure_models.vehicle_types import differing_types
from core.failure_models.work_log import Work


@dataclass(frozen=True, eq=False)
class Assessment:
    """A component's model, with what was found on the way. Lengths are in the log's unit.

    Attributes:
        component: Its name.
        model: For one part.
        method: The likelihood that the model rests on.
        choices: As given.
        per_vehicle: The parts on a vehicle: as given, or the positions that the log names, or 1.
        current_interval: As given, or that of a regular schedule in the log, or None.
        failures: Those in the model.
        repeats: The further failure orders that were left out.
        same_day: Those of the repeats that came at the very time of another.
        worn: Those of the failures that were replacements of worn parts.
        planned: The planned renewals.
        positions: How many named positions were told apart; 1 for none.
        first_waits: How the time before a first record counts.
        caveats: The unsolved cases that this may be.
        type_rates: A vehicle's failures per unit for each type, the highest first, where types really differ.
        history: The records that count. It is internal.
    """

    component: str
    model: FailureModel
    method: Method
    choices: Choices
    per_vehicle: int
    current_interval: float | None
    failures: int
    repeats: int
    same_day: int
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
    logged, parts = _logged(fleet, component, choices)
    distinct = _without_doubles(logged, parts)
    history, same_day = distinct, logged.failures - distinct.failures
    if choices.repeats is not False:
        history = distinct.keeping(~repeat_orders(distinct, every_short_gap=bool(choices.repeats)))
    fitted = fit(fleet, history, parts, choices)
    model = replace(fitted.model, reason=reason_for(fitted, history, parts, choices))
    if model.decision is not Decision.PLAN and fitted.method is not Method.NONE:
        model = _at_observed_rate(model, fleet, history, parts)
    return Assessment(
        component=component,
        model=model,
        method=fitted.method,
        choices=choices,
        per_vehicle=parts * history.positions,
        current_interval=choices.current_interval or usual_interval(history),
        failures=history.failures,
        repeats=logged.failures - history.failures,
        same_day=same_day,
        worn=int((history.work == Work.WORN).sum()),
        planned=history.planned,
        positions=history.positions,
        first_waits=fitted.first_waits,
        caveats=caveats_for(replace(fitted, model=model), history, parts, choices, fleet.years, same_day),
        type_rates=differing_types(history, fleet.types),
        history=history,
    )


def _logged(fleet: ObservedFleet, component: str, choices: Choices) -> tuple[PartHistory, int]:
    """The records, and the number of parts in each place."""
    history = history_of(fleet, component, choices.positions is not False)
    if choices.per_vehicle and choices.per_vehicle % history.positions:
        history = history_of(fleet, component, by_position=False)
    if choices.worn is False:
        history = replace(
            history, work=np.where(history.work == Work.WORN, np.int8(Work.PLANNED), history.work)
        )
    return history, (choices.per_vehicle or history.positions) // history.positions


def _without_doubles(history: PartHistory, parts: int) -> PartHistory:
    """One part is renewed once at a time. Of several, more can fail at once, and then all be renewed."""
    apart = (history.failed | np.roll(history.failed, 1)) & (parts > 1)
    return history.keeping(~history.simultaneous | apart)


def _at_observed_rate(
    model: FailureModel, fleet: ObservedFleet, history: PartHistory, parts: int
) -> FailureModel:
    """Where nothing will be planned, what counts is how often it fails, and a count tells that best.

    The fitted mean can be far off where failures come in bursts. A rising rate is taken from the last year.
    """
    windows, since = history.windows, history.windows.start
    if windows.new.all() and model.reason is not Reason.RISING_RATE:  # first lives are no long-run rate
        return model
    only_failed_vehicles = unseen_share(fleet, history) > 0.5 and history.failures < 2 * len(history.vehicle)
    if (is_serviced(history, parts) and model.decision is Decision.RUN_TO_FAILURE) or only_failed_vehicles:
        return model
    if model.reason is Reason.RISING_RATE:
        since = np.clip(windows.last_year, windows.start, windows.end)
    failures = (history.failed & (history.time >= since[history.place])).sum()
    exposure = parts * (windows.end - since).sum()
    return model.scaled(model.failure_rate * exposure / failures) if failures and exposure else model
