"""Layer of protection analysis, with preventive maintenance as the layer to be sized."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from core.checks import one_of, within
from core.errors import InputError
from core.lifetimes.renewal import wears_out
from core.maintenance import Nesting
from core.maintenance.nesting import cheapest_intervals
from core.protection.event_tree import Barrier, BarrierKind, EventTree, Outcome, grow_tree
from core.protection.inputs import FailureMode, accepted_levels, barriers_by_component, group_modes
from core.protection.integrity import ROUNDING, required_sil
from core.protection.limits import LimitRule, achieved_pfd, interval_limit
from core.zones import Category

CRITICAL = "Critical event"


class Shortfall(StrEnum):
    """Why a failure mode stays above its accepted level."""

    NO_WEAR = "no wear-out"  # servicing does not prevent it
    BEYOND_ONE_LAYER = "beyond one layer"  # it needs more than SIL 4
    EARLY_FAILURES = "early failures"  # even new parts fail too often
    BELOW_STEP = "below the step"  # its limit is shorter than one step of the cycle
    PUBLISHED_RULE = "published rule"  # its interval keeps to that rule, which is not enough


@dataclass(frozen=True)
class ModeResult:
    """What one failure mode asks of maintenance, and what the cycle gives it."""

    mode: FailureMode
    tree: EventTree  # with the existing layers and no preventive maintenance
    without_layers: float  # the critical frequency if every layer failed; conditions still count
    governing: Outcome  # the outcome that asks the most of maintenance
    required_pfd: float  # infinite where no outcome with an accepted level can occur
    renewal_limit: float | None  # None where the rule gives no interval
    published_limit: float | None
    achieved_pfd: float = 1.0  # the share of failures that still happen at the component's interval
    shortfall: Shortfall | None = None

    @property
    def sil(self) -> int | None:
        return required_sil(self.required_pfd)

    @property
    def with_maintenance(self) -> float:
        """The frequency of the critical outcome."""
        return self.tree.critical.frequency * self.achieved_pfd

    @property
    def category(self) -> Category:
        return Category.UNACCEPTABLE if self.shortfall else Category.ACCEPTABLE

    def limit(self, rule: LimitRule) -> float | None:
        return self.published_limit if rule == LimitRule.PUBLISHED else self.renewal_limit


@dataclass(frozen=True)
class ComponentResult:
    """A component's interval, and the strictest demand among its failure modes."""

    code: str
    name: str
    cost: float | None
    modes: tuple[ModeResult, ...]
    limit: float | None  # the shortest among its modes; None where servicing has nothing to offer
    interval: float | None

    @property
    def required_pfd(self) -> float:
        return min(mode.required_pfd for mode in self.modes)

    @property
    def sil(self) -> int | None:
        return required_sil(self.required_pfd)

    @property
    def category(self) -> Category:
        return Category.worst(mode.category for mode in self.modes)


@dataclass(frozen=True)
class Protection:
    """The result of a protection study."""

    rule: LimitRule
    components: tuple[ComponentResult, ...]
    cycle: Nesting | None  # of the components that have a limit; its objective is the cost per work unit

    @property
    def modes(self) -> tuple[ModeResult, ...]:
        return tuple(mode for component in self.components for mode in component.modes)

    @property
    def objective(self) -> float:
        return self.cycle.objective if self.cycle else 0.0

    @property
    def category(self) -> Category:
        return Category.worst(component.category for component in self.components)


def assess_protection(
    modes: Sequence[FailureMode],
    barriers: Sequence[Barrier] = (),
    accepted: float = 1e-4,
    *,
    rule: LimitRule | str = LimitRule.RENEWAL,
    step: float | None = None,
    horizon: float = math.inf,
    critical: str = CRITICAL,
) -> Protection:
    """What each mode asks of maintenance, and the cheapest nested cycle that gives it.

    ``accepted`` is the highest accepted frequency of the ``critical`` outcome, for each mode on its own.
    ``horizon`` caps every limit.
    """
    rule = one_of(LimitRule, rule, setting="rule")
    within(horizon, 0, math.inf, "horizon")
    groups = group_modes(modes)
    chains = barriers_by_component(barriers, list(groups))
    levels = accepted_levels(barriers, critical, accepted)
    components = []
    for code, items in groups.items():
        demands = tuple(_demand(modes[item], chains[code], critical, levels) for item in items)
        components.append(_component(demands, rule, horizon, items[0]))

    limits = {each.code: each.limit for each in components if each.limit is not None}
    costs = [each.cost or 0.0 for each in components if each.code in limits]
    cycle = cheapest_intervals(list(limits.values()), costs, step) if limits else None
    intervals = dict(zip(limits, cycle.intervals if cycle else (), strict=True))
    return Protection(
        rule, tuple(_serviced(each, intervals.get(each.code), rule) for each in components), cycle
    )


def _demand(
    mode: FailureMode, barriers: Sequence[Barrier], critical: str, levels: dict[str, float]
) -> ModeResult:
    tree = grow_tree(mode.frequency, barriers, critical, levels)
    conditions = [barrier for barrier in barriers if barrier.kind == BarrierKind.CONDITION]
    bare = grow_tree(mode.frequency, conditions, critical, levels).critical.frequency
    governing = min(tree.outcomes, key=_allowed_share)
    required = _allowed_share(governing)
    renewal, published = (
        interval_limit(mode.lifetime, required, rule) if mode.lifetime else None
        for rule in (LimitRule.RENEWAL, LimitRule.PUBLISHED)
    )
    return ModeResult(mode, tree, bare, governing, required, renewal, published)


def _allowed_share(outcome: Outcome) -> float:
    return outcome.accepted / outcome.frequency if outcome.accepted and outcome.frequency else math.inf


def _component(modes: tuple[ModeResult, ...], rule: LimitRule, horizon: float, item: int) -> ComponentResult:
    given = [result.mode for result in modes]
    limits = [limit for result in modes if (limit := result.limit(rule)) is not None]
    cost = max((mode.cost for mode in given if mode.cost is not None), default=None)
    if limits and cost is None:
        raise InputError(
            "The cost of servicing this component is missing.",
            "Enter it, or enter 1 in every row to get the fewest services.",
            table="components",
            item=item,
            column="cost",
        )
    name = next((mode.name for mode in given if mode.name), "")
    return ComponentResult(given[0].code, name, cost, modes, min(*limits, horizon) if limits else None, None)


def _serviced(component: ComponentResult, interval: float | None, rule: LimitRule) -> ComponentResult:
    modes = []
    for result in component.modes:
        lifetime = result.mode.lifetime
        achieved = float(achieved_pfd(lifetime, interval)) if lifetime and interval else 1.0
        shortfall = _shortfall(result, achieved, interval, rule)
        modes.append(replace(result, achieved_pfd=achieved, shortfall=shortfall))
    return replace(component, modes=tuple(modes), interval=interval)


def _shortfall(
    result: ModeResult, achieved: float, interval: float | None, rule: LimitRule
) -> Shortfall | None:
    if result.sil is not None and achieved <= result.required_pfd * (1 + ROUNDING):
        return None
    if result.mode.lifetime is None or not wears_out(result.mode.lifetime):
        return Shortfall.NO_WEAR
    if result.sil is None:
        return Shortfall.BEYOND_ONE_LAYER
    limit = result.limit(rule)
    if result.renewal_limit is None or limit is None or interval is None:
        return Shortfall.EARLY_FAILURES
    return (
        Shortfall.PUBLISHED_RULE
        if rule == LimitRule.PUBLISHED and interval <= limit
        else Shortfall.BELOW_STEP
    )
