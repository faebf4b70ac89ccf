"""Failure modes, and the checks that tie them to their barriers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from core.checks import one_of
from core.errors import InputError
from core.lifetimes import Lifetime, Uncertainty
from core.maintenance.grid import MOST_COMPONENTS
from core.protection.event_tree import Barrier, BarrierKind

MOST_MODES = 2 * MOST_COMPONENTS
MOST_BARRIERS_IN_A_TREE = 30
LOWEST_FREQUENCY, HIGHEST_FREQUENCY = 1e-30, 1e15


@dataclass(frozen=True)
class FailureMode:
    """One way in which a component fails. With no ``lifetime`` it is sudden: no service prevents it.

    Attributes:
        code: Of the component. A service renews all its modes, at the highest ``cost`` among them.
        frequency: Per work unit, with no preventive maintenance.
        lifetime: In the same work unit.
        cost: Of one service.
        name: Of the component.
        description: Of this mode.
        uncertainty: Of a lifetime that was fitted to records.
        service_fault: The chance that a service causes a fault, in place of the study's.
    """

    code: str
    frequency: float
    lifetime: Lifetime | None = None
    cost: float | None = None
    name: str = ""
    description: str = ""
    uncertainty: Uncertainty | None = None
    service_fault: float | None = None


def group_modes(modes: Sequence[FailureMode]) -> dict[str, list[int]]:
    """The positions of each component's modes."""
    groups: dict[str, list[int]] = {}
    for item, mode in enumerate(modes):
        groups.setdefault(mode.code, []).append(item)
        if mode.frequency != 0:
            check_frequency(mode.frequency, table="components", item=item, column="frequency")
        if mode.service_fault is not None and not 0 <= mode.service_fault <= 1:
            place: dict[str, Any] = {"table": "components", "item": item, "column": "service_fault"}
            raise InputError("A probability must be from 0 to 1.", "For 0.1%, enter 0.001.", **place)
        if mode.cost is not None and not 0 <= mode.cost < math.inf:
            raise InputError(
                "A cost cannot be negative.",
                "Enter what one service costs.",
                table="components",
                item=item,
                column="cost",
                value=mode.cost,
            )
    if not 1 <= len(groups) <= MOST_COMPONENTS or len(modes) > MOST_MODES:
        raise InputError(
            f"A study needs from 1 to {MOST_COMPONENTS:,} components, and at most {MOST_MODES:,} modes.",
            "Add a row, or study one system at a time.",
            table="components",
        )
    return groups


def barriers_by_component(barriers: Sequence[Barrier], codes: Sequence[str]) -> dict[str, list[Barrier]]:
    chains: dict[str, list[Barrier]] = {code: [] for code in codes}
    for item, barrier in enumerate(barriers):
        try:
            _add(barrier, chains)
        except InputError as error:
            error.table, error.item = "barriers", item
            raise
    return chains


def accepted_levels(barriers: Sequence[Barrier], critical: str, accepted: float) -> dict[str, float]:
    """By outcome. A barrier's level holds wherever its outcome occurs; of several, the strictest."""
    check_frequency(accepted, setting="accepted")
    levels = {critical: accepted}
    for barrier in barriers:
        if barrier.accepted is not None:
            levels[barrier.outcome_name] = min(barrier.accepted, levels.get(barrier.outcome_name, math.inf))
    return levels


def check_frequency(
    value: float,
    *,
    table: str | None = None,
    item: int | None = None,
    column: str | None = None,
    setting: str | None = None,
) -> None:
    if not LOWEST_FREQUENCY <= value <= HIGHEST_FREQUENCY:
        raise InputError(
            f"A frequency must be from {LOWEST_FREQUENCY:g} to {HIGHEST_FREQUENCY:g}.",
            "For once in 10,000 days, enter 0.0001.",
            table=table,
            item=item,
            column=column,
            setting=setting,
            value=value,
        )


def _add(barrier: Barrier, chains: dict[str, list[Barrier]]) -> None:
    one_of(BarrierKind, barrier.kind, column="kind")
    if not 0 <= barrier.probability <= 1:
        raise InputError(
            "A probability must be from 0 to 1.",
            "For 40%, enter 0.4.",
            column="probability",
            value=barrier.probability,
        )
    if barrier.accepted is not None:
        check_frequency(barrier.accepted, column="accepted")
    for code in dict.fromkeys(barrier.applies_to) or chains:
        if code not in chains:
            raise InputError(
                "No component has this code.",
                "Use a code from the components table, or * for all.",
                column="applies_to",
                value=code,
            )
        chains[code].append(barrier)
        if len(chains[code]) > MOST_BARRIERS_IN_A_TREE:
            raise InputError(
                f"More than {MOST_BARRIERS_IN_A_TREE} layers and conditions apply to “{code}”.",
                "Merge some, multiplying their probabilities.",
                column="applies_to",
            )
