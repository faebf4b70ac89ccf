"""One run of the analysis: the core's inputs from a case, its plan, and the units to speak in."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from core.lifetimes import Family, Uncertainty
from core.lifetimes.renewal import wears_out
from core.maintenance import (
    Appraisal,
    Component,
    Criterion,
    PlanOptions,
    RiskModel,
    Service,
    appraise,
    chance_unacceptable,
    plan_maintenance,
)
from core.maintenance.economics import running_cost
from dashboard.analyses.framework.description import Case
from dashboard.analyses.maintenance.inputs import PlanSettings
from dashboard.analyses.maintenance.tables import COMPONENTS
from dashboard.analyses.shared.lifetime_columns import Row, each_row, row_lifetime
from dashboard.analyses.shared.units import amount, default_horizon, units_per_year
from dashboard.report.formatting import listed, number, quoted, shortened, titled, with_unit
from dashboard.tables.spec import Table


class Study:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.settings = settings = PlanSettings.of(case)
        self.unit: str = shortened(settings.work_unit, 24)
        self.currency: str = shortened(settings.currency, 24)
        table = case.tables[COMPONENTS.name]
        self.components = each_row(table, lambda row: _component(row, settings))
        self.options = PlanOptions(
            objective=settings.objective,
            model=_risk_model(settings, table),
            step=settings.step,
            base=settings.base,
            horizon=settings.horizon or default_horizon(self.unit),
            visit_cost=settings.visit_cost,
            confidence=settings.confidence,
        )
        self.plan = plan_maintenance(self.components, self.options)
        # Rates are shown for a vehicle-year, or where a year's use is unknown for 1,000 units of use.
        self.yearly_use: float | None = settings.yearly_use or units_per_year(self.unit)
        self.fleet_size = settings.fleet_size
        self.period = self.yearly_use or 1000.0
        self.per_period = "per vehicle-year" if self.yearly_use else f"per 1000 {self.unit}"

    @cached_property
    def appraisal(self) -> Appraisal:
        return appraise(self.plan)

    @cached_property
    def chances(self) -> list[tuple[Service, float]]:
        """Each service with an uncertain lifetime, by its chance of being unacceptable in truth."""
        chances = [
            (service, chance_unacceptable(service.component, service.interval, self.options.model))
            for service in self.plan.services
        ]
        known = [(service, chance) for service, chance in chances if chance is not None]
        return sorted(known, key=lambda pair: -pair[1])

    @cached_property
    def letters(self) -> dict[float, str]:
        return {package.interval: package.letter for package in self.plan.packages}

    @cached_property
    def by_interval(self) -> list[Service]:
        return sorted(self.plan.services, key=lambda service: (service.interval, service.limit))

    @cached_property
    def riskiest(self) -> Service:
        return max(self.plan.services, key=lambda service: service.risk)

    @cached_property
    def steady(self) -> list[Service]:
        """The services whose component does not wear out."""
        return [service for service in self.plan.services if not wears_out(service.component.lifetime)]

    @cached_property
    def unpriced(self) -> list[Service]:
        """The services whose component has no failure cost."""
        return [service for service in self.plan.services if service.component.failure_cost is None]

    @property
    def prices_failures(self) -> bool:
        return len(self.unpriced) < len(self.components)

    @property
    def cost_unit(self) -> str:
        return f"{self.currency} {self.per_period}".strip()

    @property
    def cost_name(self) -> str:
        """What ``running_cost`` holds."""
        return "Total cost" if self.prices_failures else "Service cost"

    def cost_on_base(self, base: float) -> float:
        """The running cost of the best plan on another base."""
        return running_cost(plan_maintenance(self.components, replace(self.options, base=base, step=base)))

    def amount(self, value: float) -> str:
        return amount(value, self.unit)

    def cost(self, per_work_unit: float) -> str:
        return with_unit(number(per_work_unit * self.period), self.currency)

    def risk_text(self, risk: float) -> str:
        """Two decimals, or more where those would hide which side of a threshold the risk is on."""
        thresholds = (self.options.model.tolerable_from, self.options.model.unacceptable_above)
        return number(risk, decimals=next((n for n in (2, 3, 4) if round(risk, n) not in thresholds), 2))

    def titled(self, title: str, unit: str | None = None) -> str:
        """A heading with its unit, by default the work unit."""
        return titled(title, self.unit if unit is None else unit)


def codes(services: Sequence[Service]) -> str:
    return listed([quoted(service.component.code, 30) for service in services], 10)


def interval_text(value: float) -> str:
    return number(value, 6)


def _component(row: Row, settings: PlanSettings) -> Component:
    lifetime = row_lifetime(row)
    failure_cost = row["failure_cost"]
    if failure_cost is None and settings.failure_cost_factor is not None:
        failure_cost = settings.failure_cost_factor * row["cost"]
    uncertainty = None
    if row["shape_error"] is not None or row["scale_error"] is not None:
        uncertainty = Uncertainty(
            row["shape_error"] or 0, row["scale_error"] or 0, row["error_correlation"] or 0
        )
    return Component(
        row["code"],
        lifetime,
        row["severity"],
        row["cost"],
        name=row["name"],
        action=row["action"],
        hazard=row["hazard"],
        std=row["std"] if lifetime.family is Family.EXPONENTIAL else None,
        limit=row["limit"],
        failure_cost=failure_cost,
        current_interval=row["current_interval"],
        uncertainty=uncertainty,
        scores={name: row[name] for name in settings.criteria if row[name] is not None},
    )


def _risk_model(settings: PlanSettings, table: Table) -> RiskModel:
    criteria = []
    for name, (weight, lowest) in settings.criteria.items():
        scores = table.frame[name].dropna()
        if len(scores):
            lowest = float(scores.min()) if lowest is None else lowest
            criteria.append(Criterion(name, weight, lowest))
    return RiskModel(
        settings.severity_weight,
        settings.probability_weight,
        settings.tolerable_from,
        settings.unacceptable_above,
        settings.levels,
        tuple(criteria),
    )
