"""What a protection study finds, from one failure mode up to the whole vehicle."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import StrEnum

from core.maintenance import Nesting
from core.protection.event_tree import EventTree, Outcome
from core.protection.inputs import FailureMode
from core.protection.integrity import HUMAN_PFD, ROUNDING, is_beyond_people, required_sil
from core.protection.limits import LimitRule
from core.zones import Category

USUAL_CONFIDENCE = 0.9
_DRAWING_ERROR = 0.01  # of a chance that is found by resampling


class Shortfall(StrEnum):
    """Why a failure mode stays above its accepted level."""

    NO_WEAR = "no wear-out"  # servicing does not prevent it
    BEYOND_ONE_LAYER = "beyond one layer"  # it needs more than SIL 4
    EARLY_FAILURES = "early failures"  # even new parts fail too often
    BELOW_STEP = "below the step"  # its limit is shorter than one step of the cycle
    PUBLISHED_RULE = "published rule"  # its interval keeps to that rule, which is not enough
    SERVICE_FAULTS = "service faults"  # services cause too many faults of their own


@dataclass(frozen=True)
class ModeResult:
    """What one failure mode asks of maintenance, and what the cycle gives it.

    Frequencies are per work unit and limits in work units. A PFD is the share of failures let through.

    Attributes:
        mode: As given.
        tree: With the existing layers and no preventive maintenance.
        without_layers: The critical frequency if every layer failed. Conditions still count.
        governing: The outcome that asks the most of maintenance.
        required_pfd: Infinite where no outcome with an accepted level can occur.
        renewal_limit: The longest interval by the renewal rule; None where it gives none.
        published_limit: The same by the published rule.
        achieved_pfd: At the component's interval, by the best estimate of the lifetime.
        shortfall: Why the level is missed, if it is.
        chance_above: That the level is missed, given the lifetime's uncertainty.
        service_fault: The chance that one service causes this failure.
    """

    mode: FailureMode
    tree: EventTree
    without_layers: float
    governing: Outcome
    required_pfd: float
    renewal_limit: float | None
    published_limit: float | None
    achieved_pfd: float = 1.0
    shortfall: Shortfall | None = None
    chance_above: float | None = None
    service_fault: float = 0.0

    @property
    def risk_reduction(self) -> float:
        """The factor by which failures must become rarer. At 1 or less, none is needed."""
        return 1 / self.required_pfd

    @property
    def trusts_people(self) -> bool:
        """Whether the level would be missed if no person or procedure earned more than a factor of ten."""
        kept = math.prod(each.probability / HUMAN_PFD for each in self.tree.barriers if each.overcredited)
        return kept < 1 and (kept == 0 or self.achieved_pfd / kept > self.required_pfd)

    @property
    def trusts_maintenance(self) -> bool:
        """Whether the level is met only because servicing is credited with more than a factor of ten."""
        return self.shortfall is None and is_beyond_people(self.required_pfd)

    @property
    def trusts_flawless_service(self) -> bool:
        """Whether it has that credit with no allowance for the faults that a service can cause."""
        return self.trusts_maintenance and not self.service_fault

    @property
    def sil(self) -> int | None:
        """The safety integrity level that is equivalent to the required risk reduction."""
        return required_sil(self.required_pfd)

    @property
    def with_maintenance(self) -> float:
        """The frequency of the critical outcome."""
        return self.tree.critical.frequency * self.achieved_pfd

    @property
    def category(self) -> Category:
        """Unacceptable where the mode stays above its accepted level."""
        return Category.UNACCEPTABLE if self.shortfall else Category.ACCEPTABLE

    def limit(self, rule: LimitRule) -> float | None:
        """The longest interval that this rule allows."""
        return self.published_limit if rule == LimitRule.PUBLISHED else self.renewal_limit


@dataclass(frozen=True)
class ComponentResult:
    """A component's interval, and the strictest demand among its failure modes.

    Attributes:
        code: As in its modes.
        name: The first that they give.
        cost: Of one service.
        modes: In the order given.
        limit: In work units, the shortest among its modes. None where servicing has nothing to offer.
        interval: In work units, its place in the nested cycle.
    """

    code: str
    name: str
    cost: float | None
    modes: tuple[ModeResult, ...]
    limit: float | None
    interval: float | None

    @property
    def required_pfd(self) -> float:
        """The strictest among its modes."""
        return min(mode.required_pfd for mode in self.modes)

    @property
    def sil(self) -> int | None:
        """The safety integrity level that is equivalent to that."""
        return required_sil(self.required_pfd)

    @property
    def category(self) -> Category:
        """The worst among its modes."""
        return Category.worst(mode.category for mode in self.modes)


@dataclass(frozen=True)
class Protection:
    """The result of a protection study.

    Attributes:
        rule: By which the limits were set.
        components: In the order of their first modes.
        cycle: Of the components that have a limit.
        accepted: The accepted frequency of the critical outcome, per work unit.
        whole_vehicle: That level is for all modes together, and each is held to its share.
        confidence: At which uncertain lifetimes were taken; None for their best estimates.
    """

    rule: LimitRule
    components: tuple[ComponentResult, ...]
    cycle: Nesting | None
    accepted: float = math.inf
    whole_vehicle: bool = False
    confidence: float | None = None

    @property
    def modes(self) -> tuple[ModeResult, ...]:
        """Of every component in turn."""
        return tuple(mode for component in self.components for mode in component.modes)

    @property
    def objective(self) -> float:
        """The cost of the cycle per work unit."""
        return self.cycle.objective if self.cycle else 0.0

    @property
    def vehicle_frequency(self) -> float:
        """Of the critical outcome from all modes together, per work unit, with maintenance."""
        return sum(mode.with_maintenance for mode in self.modes)

    @property
    def vehicle_exceeds(self) -> bool:
        """Whether all modes together are above the accepted level."""
        return self.vehicle_frequency > self.accepted * (1 + ROUNDING)

    def in_doubt(self, mode: ModeResult) -> bool:
        """Whether a mode meets its level by the best estimate of its lifetime, but not with confidence."""
        allowed = 1 - (self.confidence or USUAL_CONFIDENCE) + _DRAWING_ERROR
        return mode.shortfall is None and (mode.chance_above or 0) > allowed

    @property
    def category(self) -> Category:
        """The worst of the modes, each against its own level."""
        return Category.worst(component.category for component in self.components)

    def earned_category(self, mode: ModeResult) -> Category:
        """A mode that meets its level on trust, or on too uncertain a lifetime, is only tolerable."""
        unearned = self.in_doubt(mode) or mode.trusts_people or mode.trusts_flawless_service
        return Category.worst([mode.category, Category.TOLERABLE if unearned else Category.ACCEPTABLE])

    @property
    def overall_category(self) -> Category:
        """The worst earned category, and at best tolerable where the whole vehicle exceeds the level."""
        vehicle = Category.TOLERABLE if self.vehicle_exceeds else Category.ACCEPTABLE
        return Category.worst([vehicle, *map(self.earned_category, self.modes)])
