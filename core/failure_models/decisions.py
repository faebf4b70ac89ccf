"""What a component's records allow one to do, and why."""

from __future__ import annotations

from enum import StrEnum


class Decision(StrEnum):
    """Whether to plan renewals for a component. A plan may still find that they do not pay."""

    PLAN = "plan"
    RUN_TO_FAILURE = "run_to_failure"
    KEEP_TODAY = "keep_today"


class Reason(StrEnum):
    """Why a decision was taken."""

    WEARS = "wears"
    AGEING = "ageing"
    RANDOM = "random"
    EARLY_FAILURES = "early_failures"
    FEW_FAILURES = "few_failures"
    HIDDEN_PLANNED_WORK = "hidden_planned_work"
    WEAR_UNCLEAR = "wear_unclear"
    RISING_RATE = "rising_rate"
    SEVERAL_PARTS = "several_parts"
    CHANGED_TOGETHER = "changed_together"
    OVERRULED = "overruled"

    @property
    def decision(self) -> Decision:
        """What follows from this reason."""
        if self in (Reason.WEARS, Reason.AGEING):
            return Decision.PLAN
        if self in (Reason.RANDOM, Reason.EARLY_FAILURES):
            return Decision.RUN_TO_FAILURE
        return Decision.KEEP_TODAY

    @property
    def finding(self) -> str:
        """The reason as a sentence."""
        return _WORDS[self][0]

    @property
    def remedy(self) -> str:
        """What would settle the matter, as a sentence; empty where it is settled."""
        return _WORDS[self][1]


_WORDS = {
    Reason.WEARS: ("It wears out, so replacing it in time prevents failures.", ""),
    Reason.AGEING: ("It fails more often with age, and a repair does not make it new; an overhaul does.", ""),
    Reason.RANDOM: ("It fails at random, so a new part is no safer than an old one.", ""),
    Reason.EARLY_FAILURES: ("It fails most often soon after work on it, so replacing it adds failures.", ""),
    Reason.FEW_FAILURES: (
        "The records hold too few failures to tell whether it wears out.",
        "Add earlier years or more vehicles: it takes five to ten failures.",
    ),
    Reason.HIDDEN_PLANNED_WORK: (
        "It is replaced on a schedule, but the log does not show those replacements.",
        "Export the planned work orders together with the repairs.",
    ),
    Reason.WEAR_UNCLEAR: (
        "The records fit wear and random failure alike.",
        "Add earlier years or more vehicles, or record which position was changed.",
    ),
    Reason.RISING_RATE: (
        "Its failures are becoming more frequent, and the records do not show why.",
        "Add each vehicle's in-service date, and ask the workshop what has changed.",
    ),
    Reason.SEVERAL_PARTS: (
        "Its failures come as they would from several parts under one name.",
        "Enter how many of them a vehicle has.",
    ),
    Reason.CHANGED_TOGETHER: (
        "Its orders are too evenly spaced to come from several separate parts.",
        "If they are changed as a set, enter 1 as the parts per vehicle, and the costs of a set.",
    ),
    Reason.OVERRULED: (
        "Today's practice was kept by choice.",
        "Clear that choice to let the records decide.",
    ),
}
