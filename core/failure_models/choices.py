"""What is known of a component beyond its records."""

from __future__ import annotations

from dataclasses import dataclass

from core.checks import one_of, whole, within
from core.failure_models.decisions import Decision

_MOST_PARTS = 1000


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
