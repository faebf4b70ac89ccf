"""An operating model from work orders: one running state, and a state for each group of orders."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.errors import InputError
from core.operations.process import (
    LARGEST_AMOUNT,
    LONGEST_HOURS,
    MOST_STATES,
    SHARED,
    Process,
    StateOption,
    Transition,
    build_process,
)

RUNNING = "Running"
# Work that costs money and takes no time still needs a duration, to have an hourly cost.
_INSTANT_HOURS = 1 / 3600


@dataclass(frozen=True)
class WorkGroup:
    """The work orders of one group or cause.

    Attributes:
        name: Becomes the code of a state and, unless the work is planned, of a hazard.
        orders: How many there were.
        mean_hours: The mean downtime of one order.
        mean_cost: The mean cost of one order, in money.
        planned: Planned work makes a vehicle unavailable, but is no hazard.
    """

    name: str
    orders: int
    mean_hours: float
    mean_cost: float = 0.0
    planned: bool = False


def process_from_work(
    groups: Sequence[WorkGroup], vehicle_hours: float, running_income: float = 0.0
) -> Process:
    """The process of a fleet that runs whenever it is not being worked on. The running state comes first.

    Args:
        groups: The orders of the period, by group.
        vehicle_hours: The period's calendar hours, added up over the vehicles in service.
        running_income: Money that a vehicle earns in an average hour without a work order, nights included.

    >>> process = process_from_work([WorkGroup("Doors", 10, mean_hours=10, mean_cost=3000)], 1000)
    >>> process.hours().tolist(), process.incomes().tolist()
    ([90.0, 10.0], [0.0, -300.0])
    """
    if not 0 < len(groups) < MOST_STATES:
        raise InputError(f"There must be 1 to {MOST_STATES - 1} groups.", "Add or join some.", table="work")
    names = [group.name for group in groups]
    for item, group in enumerate(groups):
        _check(group, item, is_repeat=group.name in names[:item])
    hours = [max(group.mean_hours, _INSTANT_HOURS) for group in groups]
    downtime = sum(group.orders * length for group, length in zip(groups, hours, strict=True))
    if not downtime < vehicle_hours:
        raise InputError(
            f"The orders take {downtime:,.0f} hours, but the fleet had only {vehicle_hours:,.0f}.",
            "Check that downtime is in hours, and that orders open at the same time are not added up.",
            table="work",
            item=max(range(len(groups)), key=lambda item: groups[item].orders * hours[item]),
            column="mean_hours",
        )
    running = RUNNING
    while running in names:
        running += " (no order)"
    between = (vehicle_hours - downtime) / sum(group.orders for group in groups)
    states = [StateOption(running, min(between, LONGEST_HOURS), running_income, available=True)]
    transitions = []
    for group, length in zip(groups, hours, strict=True):
        hazard = "" if group.planned else group.name.capitalize() if group.name == SHARED else group.name
        states.append(StateOption(group.name, length, 0 - group.mean_cost / length, False, hazard))
        transitions += [
            Transition(running, group.name, group.orders),
            Transition(group.name, running, group.orders),
        ]
    process = build_process(states, transitions)
    # They are counts even where they happen to add up to 100.
    totals = [[sum(group.orders for group in groups)], *([group.orders] for group in groups)]
    return replace(process, counts=(process.probabilities * totals).round(), unbalanced={})


def _check(group: WorkGroup, item: int, is_repeat: bool) -> None:
    hourly_cost = group.mean_cost / max(group.mean_hours, _INSTANT_HOURS)
    for column, value, sound, remedy in (
        ("group", group.name, group.name and not is_repeat, "Give each group a name of its own."),
        ("orders", group.orders, 1 <= group.orders <= LARGEST_AMOUNT, "Enter a count of 1 or more."),
        ("mean_hours", group.mean_hours, 0 <= group.mean_hours <= LONGEST_HOURS, "Enter hours, 0 or more."),
        ("mean_cost", group.mean_cost, 0 <= hourly_cost <= LARGEST_AMOUNT, "Enter one order's cost."),
    ):
        if not sound:
            raise InputError(
                "This value cannot be used.", remedy, table="work", item=item, column=column, value=value
            )
