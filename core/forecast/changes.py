"""Variants of a model, made without working out rates by hand."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from core.checks import one_of
from core.errors import InputError
from core.forecast.model import FASTEST_RATE, Floats, RateModel, unknown_state


class Lever(StrEnum):
    """The quantity that a change multiplies."""

    STAY = "stay"  # the mean stay in a state; where vehicles go next does not change
    SHARE = (
        "share"  # the weight of one move; the other moves out share the rest, and the stay does not change
    )
    RATE = "rate"  # the rate of one move; the other rates do not change, so the stay does


@dataclass(frozen=True)
class Change:
    """Multiplies one quantity of a ``state`` by ``factor``, where 0.8 is a fifth less.

    The ``lever`` names the quantity. ``target`` is the other end of the move, for a share or rate.
    """

    lever: Lever | str
    state: str
    factor: float
    target: str = ""


def apply_changes(model: RateModel, changes: Sequence[Change]) -> RateModel:
    """The ``model`` after each of ``changes`` in turn. Every stay keeps its spread, relative to its mean.

    Where the ways out of a state follow the time of day, a change of share acts as one of rate: the
    timetable does not take up the vehicles that no longer make the move.

    >>> from core.forecast import Rate
    >>> model = RateModel.from_rates([Rate("Running", "Repair", 0.01), Rate("Repair", "Running", 0.25)])
    >>> apply_changes(model, [Change(Lever.STAY, "Repair", 0.5)]).mean_hours.tolist()
    [100.0, 2.0]
    """
    rates = model.rates.copy()
    by_hour = None if model.by_hour is None else model.by_hour.copy()
    timetabled = (
        set() if by_hour is None else set(np.compress(np.ptp(by_hour, axis=0).any(axis=1), model.states))
    )
    for item, change in enumerate(changes):
        try:
            as_rate = change.lever == Lever.SHARE and change.state in timetabled
            before = rates.copy() if by_hour is not None else rates
            _apply(replace(change, lever=Lever.RATE) if as_rate else change, model.states, rates)
            if by_hour is not None:
                by_hour *= rates / np.where(before > 0, before, 1)
        except InputError as error:
            error.table, error.item = "changes", item
            raise
    return replace(model, rates=rates, by_hour=by_hour)


def _apply(change: Change, states: tuple[str, ...], rates: Floats) -> None:
    one_of(Lever, change.lever, column="change")
    if change.state not in states:
        raise unknown_state(change.state, states, column="state")
    if not 0 <= change.factor <= 1e6:
        raise InputError(
            "This change is out of range.", "Nothing can fall by more than 100%.", column="percent"
        )
    row = rates[states.index(change.state)]
    if change.lever == Lever.STAY:
        if change.factor == 0:
            raise InputError("A stay cannot take no time at all.", "Shorten it by less.", column="percent")
        row /= change.factor
    else:
        target = _target(change, states, row)
        leaving = row.sum()
        if change.lever == Lever.SHARE and np.count_nonzero(row) == 1:
            raise InputError(
                f"This is the only way out of “{change.state}”, so every vehicle takes it.",
                "Change the rate of the move, or the length of the stay.",
                column="change",
            )
        row[target] *= change.factor
        if change.lever == Lever.SHARE:
            row *= leaving / row.sum()
    if row.max() > FASTEST_RATE:
        raise InputError("This change makes a rate too high to use.", "Make it smaller.", column="percent")


def _target(change: Change, states: tuple[str, ...], row: Floats) -> int:
    reached = [states[index] for index in np.flatnonzero(row)]
    if change.target not in reached:
        raise InputError(
            f"No vehicle moves from “{change.state}” to this state."
            if change.target
            else "This change needs the state that the move leads to.",
            f"Use one of: {', '.join(reached[:8])}." if reached else "Add the move to the rates first.",
            column="to",
            value=change.target,
        )
    return states.index(change.target)
