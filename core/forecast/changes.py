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
    """Multiplies one quantity by ``factor``. ``target`` is the other end of the move, for a share or rate."""

    lever: Lever | str
    state: str
    factor: float
    target: str = ""


def apply_changes(model: RateModel, changes: Sequence[Change]) -> RateModel:
    """The model after each change in turn. Every stay keeps its spread, relative to its mean."""
    rates = model.rates.copy()
    for item, change in enumerate(changes):
        try:
            _apply(change, model.states, rates)
        except InputError as error:
            error.table, error.item = "changes", item
            raise
    return replace(model, rates=rates)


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
