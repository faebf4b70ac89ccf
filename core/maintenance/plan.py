"""From components to a nested maintenance plan."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from string import ascii_uppercase

import numpy as np

from core.errors import InputError
from core.lifetimes.distributions import Floats
from core.lifetimes.renewal import renewal_function
from core.maintenance.components import TABLE, Component, require_amount
from core.maintenance.limits import LimitReason, interval_limit
from core.maintenance.nesting import Nesting, nest_intervals
from core.maintenance.risk import RiskModel
from core.zones import Category


class Objective(StrEnum):
    """What a plan minimises."""

    RISK = "risk"  # sum of cost / (risk - lowest risk)
    COST = "cost"  # service cost per work unit
    TOTAL = "total"  # visits, services and failures per work unit


@dataclass(frozen=True)
class PlanOptions:
    """How a plan is made. Lengths are in the components' work unit."""

    objective: Objective | str = Objective.RISK
    model: RiskModel = field(default_factory=RiskModel)
    step: float | None = None  # by default 1, or the smallest round number that the grid can afford
    base: float | None = None  # fixes the shortest interval
    horizon: float | None = None  # caps every limit
    visit_cost: float = 0.0  # of each depot visit; only the total objective weighs it
    confidence: float | None = None  # such as 0.9: plan on this lower bound of each uncertain lifetime

    def __post_init__(self) -> None:
        if self.objective not in tuple(Objective):
            raise InputError(
                "This objective is not known.",
                f"Use one of: {', '.join(Objective)}.",
                setting="objective",
                value=self.objective,
            )
        for name in ("step", "base", "horizon"):
            require_amount(getattr(self, name), setting=name)
        require_amount(self.visit_cost, zero=True, setting="visit_cost")
        if self.confidence is not None and not 0.5 <= self.confidence < 1:
            raise InputError(
                "The confidence must be at least 50% and below 100%.",
                "Try 90%.",
                setting="confidence",
                value=self.confidence,
            )


@dataclass(frozen=True)
class Service:
    """What the plan says of one component."""

    component: Component
    limit: float
    reason: LimitReason
    interval: float
    risk: float  # just before each service
    category: Category
    tolerable_from: float  # the age at which the risk turns tolerable: 0 for always, infinite for never
    unacceptable_from: float


@dataclass(frozen=True)
class Package:
    """The services that share an interval. Every shorter package is due at the same visit."""

    letter: str
    interval: float
    services: tuple[Service, ...]


@dataclass(frozen=True, eq=False)
class Plan:
    """The interval of every component, and the packages that they form."""

    services: tuple[Service, ...]  # in the order of the components
    options: PlanOptions
    nesting: Nesting

    @property
    def objective(self) -> float:
        return self.nesting.objective

    @property
    def base_interval(self) -> float:
        return self.nesting.base_interval

    @property
    def cycle_length(self) -> float:
        return self.nesting.cycle_length

    @cached_property
    def packages(self) -> tuple[Package, ...]:
        """From the shortest interval to the longest."""
        intervals = sorted(set(self.nesting.intervals))
        return tuple(
            Package(letter, interval, tuple(each for each in self.services if each.interval == interval))
            for letter, interval in zip(ascii_uppercase, intervals, strict=False)
        )


def plan_maintenance(components: Sequence[Component], options: PlanOptions | None = None) -> Plan:
    """The best nested intervals that keep every component within its limit."""
    options = options or PlanOptions()
    model = options.model
    limits = _limits(components, options)
    total = options.objective == Objective.TOTAL
    with np.errstate(divide="ignore", over="ignore"):
        nesting = nest_intervals(
            [limit for limit, _ in limits],
            lambda position, intervals: objective_term(components[position], intervals, options),
            step=options.step,
            base=options.base,
            falling=not total,
            visit_cost=options.visit_cost if total else 0.0,
        )
        if not math.isfinite(nesting.objective):
            raise _infinite_objective(components, nesting, options)
    services = []
    for component, (asked, reason), limit, interval in zip(
        components, limits, nesting.limits, nesting.intervals, strict=True
    ):
        risk = float(model.risk(component, interval))
        services.append(
            Service(
                component,
                limit,
                LimitReason.STEP if limit > asked else reason,
                interval,
                risk,
                model.category(risk),
                model.age_at(component, model.tolerable_from),
                model.age_at(component, model.unacceptable_above),
            )
        )
    return Plan(tuple(services), options, nesting)


def objective_term(component: Component, intervals: Floats, options: PlanOptions) -> Floats:
    """What the component adds to the objective at each interval."""
    if options.objective == Objective.RISK and component.cost:
        return component.cost / options.model.excess(component, intervals)
    if options.objective == Objective.TOTAL and component.failure_cost:
        failures = renewal_function(component.lifetime, intervals)
        return (component.cost + component.failure_cost * failures) / intervals
    return component.cost / intervals


def term_at(component: Component, interval: float, options: PlanOptions) -> float:
    with np.errstate(divide="ignore", over="ignore"):
        return float(objective_term(component, np.array([interval]), options)[0])


def _limits(components: Sequence[Component], options: PlanOptions) -> list[tuple[float, LimitReason]]:
    limits, faults = [], []
    for position, component in enumerate(components):
        try:
            limits.append(interval_limit(component, options.model, options.horizon, options.confidence))
        except InputError as error:
            error.table, error.item = TABLE, position
            faults.append(error)
    if faults:
        faults[0].others = tuple(faults[1:])
        raise faults[0]
    return limits


def _infinite_objective(
    components: Sequence[Component], nesting: Nesting, options: PlanOptions
) -> InputError:
    terms = [
        term_at(component, interval, options)
        for component, interval in zip(components, nesting.intervals, strict=True)
    ]
    position = int(np.argmax(terms))
    return InputError(
        f"{components[position].code} has the lowest severity and no chance of failing within its interval, "
        "so its cost per unit of risk is infinite.",
        "Choose the cost or the total objective, or allow it a longer interval.",
        table=TABLE,
        item=position,
        column="severity",
    )
