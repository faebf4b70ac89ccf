"""What the user can say about how components fail, beyond what the log shows."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from core.failure_models import Choices, Decision
from dashboard.analyses.framework.settings import Settings, setting
from dashboard.tables import Choice

AUTOMATIC = "auto"
YES_OR_NO = (Choice(AUTOMATIC, "As the records say"), Choice("yes", "Yes"), Choice("no", "No"))
DECISIONS = (
    Choice(AUTOMATIC, "As the records say"),
    Choice(Decision.PLAN.value, "Plan for wear"),
    Choice(Decision.RUN_TO_FAILURE.value, "Run to failure"),
    Choice(Decision.KEEP_TODAY.value, "Keep today's practice"),
)


def _overrule(label: str, help: str, keyed: bool = True) -> Any:
    return setting(label, "choice", choices=YES_OR_NO, place="report", keyed=keyed, help=help)


class ModelSettings(Settings):
    """The keyed ones hold a value for each component."""

    per_vehicle: Mapping[str, int] = setting(
        "Parts per vehicle",
        "integer",
        place="report",
        keyed=True,
        minimum=1,
        maximum=1000,
        placeholder="not given",
        help="How many parts of a vehicle are logged under this name and replaced one by one.",
    )
    current_interval: Mapping[str, float] = setting(
        "Today replaced every",
        "number",
        place="report",
        keyed=True,
        minimum=1e-6,
        maximum=1e15,
        placeholder="from the log",
        help=(
            "Today's planned replacement, in the unit of life. Leave it empty for a part that runs to "
            "failure."
        ),
    )
    repeat_orders: Mapping[str, str] = _overrule(
        "Count repeat orders once",
        "Yes takes every failure within a week of the last for the same fault. No counts each as a new one.",
    )
    worn_ends_life: Mapping[str, str] = _overrule(
        "A worn part has ended its life", "No takes a worn part for one that was renewed early."
    )
    by_position: Mapping[str, str] = _overrule(
        "Tell positions apart",
        "Where the log names positions, such as front left, each is a part of its own.",
    )
    first_waits: Mapping[str, str] = _overrule(
        "Count the wait before a first record", "It also counts the vehicles on which the part never failed."
    )
    weak_batch: Mapping[str, str] = _overrule(
        "Some parts are weak from new", "A share of new parts fails soon, and the rest wear out."
    )
    imperfect_repair: Mapping[str, str] = _overrule(
        "A repair leaves the part aged", "Then only an overhaul renews it. This needs the vehicles' ages."
    )
    hidden_planned: Mapping[str, str] = _overrule(
        "The log hides planned work", "Replacements that the log does not show make its lifetimes look long."
    )
    decision: Mapping[str, str] = setting(
        "Decision",
        "choice",
        choices=DECISIONS,
        place="report",
        keyed=True,
        help="What the plan does with a component, in place of what its records suggest.",
    )
    silence_means_gone: str | None = _overrule(
        "Long-silent vehicles were away",
        "No keeps every vehicle in the fleet for the whole log.",
        keyed=False,
    )
    from_new: str | None = _overrule(
        "The log reaches back to new vehicles",
        "For a log by odometer: yes counts the distance from zero to a first record as a life.",
        keyed=False,
    )
    plan_type: str = setting(
        "Type of vehicle", place="report", help="Find the lifetimes of this type of vehicle alone."
    )
    plain_fits: bool | None = setting(
        "Show the plain fits, with each gap taken as one lifetime",
        "flag",
        place="report",
        view=True,
        option=False,
    )

    def choices(self, component: str) -> Choices:
        decision = self.decision.get(component)
        return Choices(
            per_vehicle=self.per_vehicle.get(component),
            current_interval=self.current_interval.get(component),
            repeats=answered(self.repeat_orders.get(component)),
            worn=answered(self.worn_ends_life.get(component)),
            positions=answered(self.by_position.get(component)),
            first_waits=answered(self.first_waits.get(component)),
            weak_batch=answered(self.weak_batch.get(component)),
            imperfect_repair=answered(self.imperfect_repair.get(component)),
            hidden_planned=answered(self.hidden_planned.get(component)),
            decision=None if decision == AUTOMATIC else decision or None,
        )


def answered(choice: str | None) -> bool | None:
    return {"yes": True, "no": False}.get(choice or "")
