"""One run of the analysis: the core's inputs from a case, its plan, and the units to speak in."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from core import InputError
from core.lifetimes.renewal import wears_out
from core.maintenance import (
    Advice,
    Appraisal,
    Component,
    Criterion,
    Objective,
    Plan,
    PlanOptions,
    RiskModel,
    Saving,
    Service,
    Task,
    appraise,
    chance_unacceptable,
    plan_maintenance,
    saving,
)
from core.maintenance.economics import Regime, running_cost
from dashboard.analyses.framework.description import Case
from dashboard.analyses.maintenance.carried import CARRIED, FLEET, INCIDENTS, ROWS, VEHICLES, Carried
from dashboard.analyses.maintenance.inputs import PlanSettings
from dashboard.analyses.maintenance.parts import Costs, Part, read_parts
from dashboard.analyses.maintenance.tables import COMPONENTS
from dashboard.analyses.shared.units import amount, default_horizon, units_per_year
from dashboard.report import Digits, Money
from dashboard.report.formatting import about, decimals_beside, named, number, shortened, titled, with_unit
from dashboard.tables.spec import Table

INTERVAL = Digits(6)


class Study:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.settings = settings = PlanSettings.of(case)
        self.unit = shortened(settings.work_unit, 24)
        self.currency = shortened(settings.currency, 24)
        self.fleet_size = settings.fleet_size
        self.carried = Carried.from_rows(case.tables[CARRIED.name].records())
        self.names_no_parts = self.carried.value(FLEET, ROWS) == VEHICLES
        self.of_incidents = self.carried.value(FLEET, ROWS) == INCIDENTS
        self.events = "incidents" if self.of_incidents else "failures"
        table = case.tables[COMPONENTS.name]
        self.parts = {part.component.code: part for part in read_parts(table, settings, self.carried)}
        self.components = [part.component for part in self.parts.values()]
        self.has_money = any(map(self.priced, self.components))
        self.is_policy = settings.objective == Objective.POLICY
        self.options = PlanOptions(
            objective=settings.objective,
            model=_risk_model(settings, table),
            step=settings.step,
            base=settings.base,
            horizon=settings.horizon or default_horizon(self.unit),
            visit_cost=settings.visit_cost if self.has_money else 0.0,
            confidence=settings.confidence,
        )
        self.plan = plan_maintenance(self.components, self.options)
        # Rates are shown for a vehicle-year, or where a year's use is unknown for 1,000 units of use.
        self.yearly_use = settings.yearly_use or units_per_year(self.unit)
        self.period = self.yearly_use or 1000.0
        self.per_period = "per vehicle-year" if self.yearly_use else f"per 1,000 {self.unit}"
        # Totals are the fleet's in a year, wherever its size and its use are known.
        self.counts_fleet = bool(self.fleet_size and self.yearly_use)
        self.scale = self.period * ((self.fleet_size or 1) if self.counts_fleet else 1)
        self.per_scale = "a year" if self.counts_fleet else self.per_period

    @cached_property
    def appraisal(self) -> Appraisal:
        return appraise(self.plan)

    @property
    def today(self) -> Regime:
        return self.appraisal.today or self.appraisal.run_to_failure

    @cached_property
    def saving(self) -> Saving:
        return saving(self.plan)

    @cached_property
    def savings(self) -> dict[str, float]:
        return dict(zip(self.parts, self.saving.components, strict=True))

    @cached_property
    def changes(self) -> list[Advice]:
        """The one that saves most first."""
        changed = [advice for advice in self.plan.advice if advice.changes]
        return sorted(changed, key=lambda advice: -self.savings[advice.component.code])

    @cached_property
    def published_plan(self) -> Plan | None:
        """The published method on the same parts; one that is not rated takes the lowest severity."""
        lowest = min(self.options.model.levels.values())
        rated = [
            replace(each, severity=lowest) if each.severity is None else each for each in self.components
        ]
        try:
            return plan_maintenance(rated, replace(self.options, objective=Objective.RISK, base=None))
        except InputError:
            return None

    @cached_property
    def chances(self) -> list[tuple[Service, float]]:
        """Each renewal with an uncertain lifetime, by its chance of being unacceptable in truth."""
        chances = [
            (service, chance_unacceptable(service.component, service.interval, self.options.model))
            for service in self.plan.services
            if not self.is_policy or (service.task is Task.REPLACE and service.component.wears)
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
    def riskiest(self) -> Advice | None:
        known = [advice for advice in self.plan.advice if advice.risk is not None]
        return max(known, key=lambda advice: advice.risk or 0.0, default=None)

    @cached_property
    def steady(self) -> list[Service]:
        """The services whose component does not wear out."""

        def wears(component: Component) -> bool:
            return component.wears if component.model else wears_out(component.lifetime)

        return [service for service in self.plan.services if not wears(service.component)]

    @cached_property
    def unpriced(self) -> list[Component]:
        """Those whose failures are in no sum of money."""
        return [each for each in self.components if each.failure_cost is None or not self.priced(each)]

    @cached_property
    def unrated(self) -> list[Component]:
        return [component for component in self.components if component.severity is None]

    @cached_property
    def guessed(self) -> list[Part]:
        """The parts whose task hangs on a cost that the table lacks."""
        return [
            part
            for part, advice in zip(self.parts.values(), self.plan.advice, strict=True)
            if part.costs is not Costs.KNOWN
            and (part.component.wears or part.component.warning_time or advice.changes)
        ]

    @property
    def saving_is_priced(self) -> bool:
        return any(self.priced(advice.component) for advice in self.changes)

    @property
    def saving_is_assumed(self) -> bool:
        """Whether over a tenth of what is saved and spent rests on a cost that the table lacks."""
        sizes = {code: abs(saved) for code, saved in self.savings.items()}
        return sum(sizes[part.component.code] for part in self.guessed) > 0.1 * sum(sizes.values())

    def priced(self, component: Component) -> bool:
        return self.parts[component.code].costs is not Costs.NONE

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

    def name(self, component: Component) -> str:
        """Its name, with its code only where that is needed to tell it from another."""
        return component.name if self._name_counts[component.name] == 1 else component.label

    def names(self, items: Iterable[Component | Service | Advice | Part], most: int = 6) -> str:
        return named(
            (self.name(each if isinstance(each, Component) else each.component) for each in items), most
        )

    @cached_property
    def _name_counts(self) -> Counter[str]:
        return Counter(component.name for component in self.components if component.name)

    def amount(self, value: float) -> str:
        return amount(value, self.unit)

    def cost(self, per_work_unit: float) -> str:
        """Of one vehicle over the period."""
        return with_unit(about(per_work_unit * self.period), self.currency)

    def total(self, per_work_unit: float) -> Money:
        """Of the fleet in a year, or as near to that as is known."""
        return Money(per_work_unit * self.scale, self.currency, self.per_scale, about)

    def risk_text(self, risk: float) -> str:
        """Two decimals, or more where those would hide which side of a threshold the risk is on."""
        thresholds = (self.options.model.tolerable_from, self.options.model.unacceptable_above)
        return number(risk, decimals=decimals_beside(risk, thresholds, 2))

    def titled(self, title: str, unit: str | None = None) -> str:
        """A heading with its unit, by default the work unit."""
        return titled(title, self.unit if unit is None else unit)


def _risk_model(settings: PlanSettings, table: Table) -> RiskModel:
    criteria = []
    for name, (weight, lowest) in settings.criteria.items():
        scores = table.frame[name].dropna()
        if len(scores):
            criteria.append(Criterion(name, weight, float(scores.min()) if lowest is None else lowest))
    return RiskModel(
        settings.severity_weight,
        settings.probability_weight,
        settings.tolerable_from,
        settings.unacceptable_above,
        settings.levels,
        tuple(criteria),
    )
