"""The event tree that follows one failure: each barrier either ends the sequence or lets it pass."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from core.protection.integrity import is_beyond_people


class BarrierKind(StrEnum):
    """Whether a barrier protects, or is a circumstance."""

    LAYER = "layer"  # something that protects; its probability is that it fails
    CONDITION = "condition"  # something that must hold for harm to follow; its probability is that it holds


@dataclass(frozen=True)
class Barrier:
    """A branching of the event tree: the sequence ends here or goes on.

    Attributes:
        name: What it is.
        probability: That the sequence passes it, from 0 to 1.
        kind: A layer or a condition.
        outcome: How the sequence ends if it is stopped here.
        accepted: The highest accepted frequency of that outcome, per work unit.
        applies_to: Component codes. None means all.
        human: The layer is a person or a procedure.
    """

    name: str
    probability: float
    kind: BarrierKind = BarrierKind.LAYER
    outcome: str = ""
    accepted: float | None = None
    applies_to: tuple[str, ...] = ()
    human: bool = False

    @property
    def overcredited(self) -> bool:
        """Whether a person or a procedure is trusted to fail less often than once in ten."""
        return self.human and self.kind == BarrierKind.LAYER and is_beyond_people(self.probability)

    @property
    def outcome_name(self) -> str:
        """The outcome, or a name made for it where none is given."""
        return self.outcome or f"Stopped at: {self.name}"


@dataclass(frozen=True)
class Outcome:
    """How a failure ends: its ``name``, and its ``frequency`` and ``accepted`` level per work unit."""

    name: str
    frequency: float  # over all the branches that end in it
    accepted: float | None


@dataclass(frozen=True)
class EventTree:
    """Every way in which one failure mode can end. Frequencies are per work unit.

    Attributes:
        frequency: Of the initiating failure.
        barriers: In the order in which they act.
        ends: The frequency stopped at each barrier, and last the one that passes them all.
        outcomes: The critical one first. They add up to ``frequency``.
    """

    frequency: float
    barriers: tuple[Barrier, ...]
    ends: tuple[float, ...]
    outcomes: tuple[Outcome, ...]

    @property
    def critical(self) -> Outcome:
        """What follows when nothing stops the failure."""
        return self.outcomes[0]


def grow_tree(
    frequency: float, barriers: Sequence[Barrier], critical: str, accepted: dict[str, float]
) -> EventTree:
    """``accepted`` holds the accepted frequency of the outcomes that have one, by name."""
    ends, passing = [], frequency
    totals = {critical: 0.0}
    for barrier in barriers:
        ends.append(passing * (1 - barrier.probability))
        passing *= barrier.probability
        totals[barrier.outcome_name] = totals.get(barrier.outcome_name, 0.0) + ends[-1]
    totals[critical] += passing
    outcomes = tuple(Outcome(name, total, accepted.get(name)) for name, total in totals.items())
    return EventTree(frequency, tuple(barriers), (*ends, passing), outcomes)
