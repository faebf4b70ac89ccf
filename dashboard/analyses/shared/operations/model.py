"""The operating model that a case describes, with the user's words for it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import Any

from core.operations import (
    Chances,
    Measure,
    MeasureWorth,
    Requirements,
    RiskAssessment,
    assess_risk,
    category_chances,
    measure_worths,
)
from core.operations.measures import check_measures
from core.operations.process import State
from core.operations.requirements import HOURS_PER_YEAR
from dashboard.analyses.framework.description import Case
from dashboard.analyses.shared.operations.settings import ModelSettings
from dashboard.analyses.shared.operations.sources import read_source
from dashboard.analyses.shared.operations.tables import HAZARDS, MEASURES
from dashboard.report import Money
from dashboard.report.formatting import about

TRIAL_CUT = 0.1
_MOST_TRIED = 40


class Model:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.settings = settings = ModelSettings.of(case)
        self.source = read_source(case.tables, settings)
        self.process = self.source.process
        self.hazard_rows = {row["hazard"].casefold(): row for row in case.tables[HAZARDS.name].records()}
        shares = {hazard: self._about(hazard).get("share") for hazard in self.process.hazards}
        tolerable = settings.tolerable_limit
        if tolerable is None and settings.risk_budget is not None:
            tolerable = settings.risk_budget / (HOURS_PER_YEAR * (settings.fleet_size or 1))
        timed = self.knows_downtime
        self.requirements = Requirements(
            settings.fleet_size,
            settings.vehicles_needed if timed else None,
            settings.target_income,
            settings.acceptable_limit if tolerable is not None or self.has_limits else None,
            tolerable,
            {hazard: share for hazard, share in shares.items() if share is not None},
            settings.required_availability if timed else None,
        )
        self.currency = settings.currency
        self.hour_unit = f"{self.currency} per vehicle-hour".strip()
        self.a_year = "a year" if settings.fleet_size else "per vehicle-year"
        self.year_unit = f"{self.currency} {self.a_year}".strip()

    @property
    def knows_downtime(self) -> bool:
        return not self.source.lacks_hours or self.settings.repair_hours is not None

    @cached_property
    def has_risk(self) -> bool:
        """False while the hazards or their costs are still to be entered, which must not look like safety."""
        if self.source.lacks_cost and self.settings.downtime_cost is None:
            return False
        undesirable = [state for state in self.process.states if state.hazard]
        return any(option.income_per_hour for state in undesirable for option in state.options)

    @property
    def has_limits(self) -> bool:
        """Work orders tell what the hazards cost, but not what the fleet can bear."""
        given = (self.settings.running_income, self.settings.risk_budget, self.settings.tolerable_limit)
        return not self.source.is_work or any(value is not None for value in given)

    @property
    def is_judged(self) -> bool:
        return self.has_risk and self.has_limits

    @property
    def knows_income(self) -> bool:
        return not self.source.is_work or self.settings.running_income is not None

    @cached_property
    def today(self) -> RiskAssessment:
        return assess_risk(self.process, self.requirements)

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        """A row for each of the table's, checked. One without a cost has 0 here."""
        hazards = self.process.hazards
        codes = {self.hazard_name(code).casefold(): code for code in hazards}
        codes |= {code.casefold(): code for code in hazards} | {code: code for code in hazards}
        spellings: dict[str, str] = {}
        measures = tuple(
            Measure(
                spellings.setdefault(row["measure"].casefold(), row["measure"]),
                codes.get(row["hazard"]) or codes.get(row["hazard"].casefold(), row["hazard"]),
                (row["less_often"] or 0) / 100,
                (row["shorter"] or 0) / 100,
                row["yearly_cost"] or 0.0,
            )
            for row in self.case.tables[MEASURES.name].records()
        )
        check_measures(self.process, measures)
        return measures

    @cached_property
    def priced_measures(self) -> tuple[Measure, ...]:
        """A measure with no cost on any row would otherwise be recommended as free."""
        has_cost = self.case.tables[MEASURES.name].frame["yearly_cost"].notna()
        return self.measures_named(
            {row.name for row, given in zip(self.measures, has_cost, strict=True) if given}
        )

    def measures_named(self, names: Collection[str]) -> tuple[Measure, ...]:
        return tuple(row for row in self.measures if row.name in names) if names else ()

    def chances(self, strategy: Mapping[str, str], measures: Sequence[Measure]) -> Chances | None:
        if self.process.counts is None or not self.is_judged:
            return None
        return category_chances(
            self.process,
            self.requirements,
            strategy,
            measures,
            duration_spreads=self.source.duration_spreads,
            cost_spreads=self.source.cost_spreads,
        )

    @cached_property
    def trial_cuts(self) -> list[MeasureWorth]:
        """What making each of the costliest hazards a tenth rarer is worth, by its code, the most first."""
        costliest = sorted(self.today.hazards, key=lambda hazard: -hazard.risk)[:_MOST_TRIED]
        cuts = [Measure(hazard.hazard, hazard.hazard, TRIAL_CUT) for hazard in costliest]
        return sorted(measure_worths(self.process, self.requirements, cuts), key=lambda cut: -cut.pays_up_to)

    def _about(self, hazard: str) -> Mapping[str, Any]:
        return self.hazard_rows.get(hazard.casefold(), {})

    def hazard_name(self, hazard: str) -> str:
        return self._about(hazard).get("name") or hazard

    @cached_property
    def _uses_of_names(self) -> Counter[str]:
        return Counter(state.name for state in self.process.states)

    def state_name(self, state: State) -> str:
        """The code is added only to tell two states of one name apart."""
        if state.name and self._uses_of_names[state.name] > 1:
            return f"{state.name} ({state.key})"
        return state.name or (f"State {state.key}" if state.key.isdigit() else state.key)

    def yearly(self, per_vehicle_hour: Any) -> Any:
        return per_vehicle_hour * self.requirements.vehicle_hours

    def money(self, a_year: float) -> Money:
        return Money(a_year, self.currency, self.a_year, show=about)

    def yearly_money(self, per_vehicle_hour: float) -> Money:
        return self.money(self.yearly(per_vehicle_hour))

    def changes(self, choices: Mapping[str, str]) -> dict[str, str]:
        """The choices that differ from today's, less any that the states table no longer offers."""
        return {
            state.key: choices[state.key]
            for state in self.process.states
            if any(option.name == choices.get(state.key) for option in state.options[1:])
        }
