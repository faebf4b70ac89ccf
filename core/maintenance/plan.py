"""A maintenance plan: the task of each component, and the packages that the scheduled ones form."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from string import ascii_uppercase

from core.maintenance.components import Component
from core.maintenance.limits import LimitReason
from core.maintenance.nesting import Nesting
from core.maintenance.options import PlanOptions
from core.maintenance.tasks import Rates, Task, rates
from core.zones import Category


class Ground(StrEnum):
    """Why a component got its task."""

    PAYS = "pays"  # the task costs less than running to failure
    FORCED = "forced"  # it does not, but a limit or the objective demands it
    NO_WEAR = "no_wear"  # a new part is no better than an old one
    DOES_NOT_PAY = "does_not_pay"  # it wears, but its failures cost less than preventing them
    CANNOT_TELL = "cannot_tell"  # the records leave it open whether it wears
    AS_CHEAP = "as_cheap"  # today's practice is within the limits, and about as cheap as the best


@dataclass(frozen=True)
class Advice:
    """What to do about one component. Lengths are in the work unit.

    Attributes:
        component: As given.
        task: What to do.
        ground: Why.
        interval: Between tasks; None where nothing is scheduled.
        limit: The longest interval allowed for the task; infinite where there is none.
        limit_reason: What sets it; None where there is none.
        risk: The highest that the task lets it reach. None where the component is not rated, or where the
            records cannot tell whether it turns unacceptable.
        category: Of that risk.
        needs_safeguard: Its risk turns unacceptable, and no interval helps.
    """

    component: Component
    task: Task
    ground: Ground
    interval: float | None
    limit: float
    limit_reason: LimitReason | None
    risk: float | None
    category: Category | None
    needs_safeguard: bool = False

    @cached_property
    def rates(self) -> Rates:
        """The failures and costs of a vehicle per work unit."""
        return rates(self.component, self.interval, self.task)

    @property
    def changes(self) -> bool:
        """Whether this differs from what is done today."""
        return self.task is Task.INSPECT or self.interval != self.component.current_interval


@dataclass(frozen=True)
class Service:
    """A task within the nested cycle. Lengths are in the work unit.

    Attributes:
        component: As given.
        limit: The longest interval allowed. In a policy it may be infinite.
        reason: What sets the limit; None where it is infinite.
        interval: Between two of these services.
        risk: Just before each service; None where the component is not rated.
        category: Of that risk.
        tolerable_from: The age at which the risk turns tolerable: 0 for always, infinite for never.
        unacceptable_from: The same for unacceptable.
        task: To replace or to inspect.
    """

    component: Component
    limit: float
    reason: LimitReason | None
    interval: float
    risk: float | None
    category: Category | None
    tolerable_from: float
    unacceptable_from: float
    task: Task = Task.REPLACE

    @property
    def cost(self) -> float:
        """What one visit spends on it, for all such parts of the vehicle."""
        part = self.component
        return part.per_vehicle * ((part.inspection_cost or 0.0) if self.task is Task.INSPECT else part.cost)


@dataclass(frozen=True)
class Package:
    """The ``services`` that share an ``interval``, in work units, under a ``letter``: A is the shortest.

    Every shorter package is due at the same visit.
    """

    letter: str
    interval: float
    services: tuple[Service, ...]


@dataclass(frozen=True, eq=False)
class Plan:
    """What to do about every component, and the packages that the scheduled tasks form.

    Attributes:
        services: The tasks of the nested cycle, in the order of the components. A policy may have none.
        options: As given.
        nesting: The intervals of those services, and how good they are.
        advice: One for every component, in their order.
    """

    services: tuple[Service, ...]
    options: PlanOptions
    nesting: Nesting
    advice: Sequence[Advice] = ()

    @property
    def objective(self) -> float:
        return self.nesting.objective

    @property
    def base_interval(self) -> float:
        """The shortest interval; infinite where nothing is scheduled."""
        return self.nesting.base_interval

    @property
    def cycle_length(self) -> float:
        """The longest interval; infinite where nothing is scheduled."""
        return self.nesting.cycle_length

    @property
    def category(self) -> Category | None:
        """The worst of all. None where some risk is not known, unless another is unacceptable anyway."""
        known = [advice.category for advice in self.advice if advice.category is not None]
        worst = Category.worst(known)
        return worst if len(known) == len(self.advice) or worst is Category.UNACCEPTABLE else None

    @cached_property
    def packages(self) -> tuple[Package, ...]:
        """From the shortest interval to the longest."""
        intervals = sorted(set(self.nesting.intervals))
        return tuple(
            Package(letter, interval, tuple(each for each in self.services if each.interval == interval))
            for letter, interval in zip(ascii_uppercase, intervals, strict=False)
        )
