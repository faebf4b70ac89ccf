"""One run of the protection study, with the alternatives that it is set against."""

from __future__ import annotations

import math
from collections import Counter
from functools import cached_property

from core.maintenance.grid import MOST_COMPONENT_STEPS, MOST_COMPONENTS
from core.protection import ComponentResult, LimitRule, ModeResult, Protection, assess_protection
from dashboard.analyses.framework.description import Case
from dashboard.analyses.protection.inputs import WHOLE_VEHICLE, ProtectionSettings
from dashboard.analyses.protection.tables import read_barriers, read_modes
from dashboard.analyses.protection.trial import chosen_trial, with_trial
from dashboard.analyses.shared.units import default_horizon, units_per_year
from dashboard.report.formatting import shortened, singular


class Study:
    def __init__(self, case: Case) -> None:
        self.settings = settings = ProtectionSettings.of(case)
        self.unit = shortened(settings.work_unit, 24)
        self.per_unit = f"per {singular(self.unit)}"
        self.event = settings.critical_event
        calendar_year = units_per_year(self.unit) or math.inf
        # Hours may be those of operation, of which a year holds an unknown number.
        self.year = settings.yearly_use or (calendar_year if calendar_year < 400 else None)
        self.counts_fleet = bool(self.year and settings.fleet_size)
        self.vehicles = (settings.fleet_size or 1) if self.year else 1
        self.horizon = settings.horizon or default_horizon(self.unit) or math.inf
        self.step = settings.step or _fine_step(self.unit, self.horizon)
        self.rule = LimitRule(settings.rule)
        rows = case.tables["components"].records()
        self.modes = read_modes(case.tables["components"])
        self.parts = {row["code"]: 1 for row in rows} | {
            row["code"]: row["parts"] for row in rows if row["parts"]
        }
        self.barriers = read_barriers(case.tables["barriers"], {mode.code for mode in self.modes})
        self.trial = chosen_trial(self.barriers, settings.trial)
        self.stops = settings.trial_stops
        # The table as it stands goes first, so that its faults are placed before a trial adds a row.
        self.untried = self.assess(0, self.rule, self.step)
        self.result = self.assess(self.stops, self.rule, self.step) if self.stops else self.untried

    def assess(self, stops: float, rule: LimitRule, step: float | None) -> Protection:
        return assess_protection(
            self.modes,
            with_trial(self.barriers, self.trial, stops),
            self.settings.accepted,
            rule=rule,
            step=step,
            horizon=self.horizon,
            critical=self.event,
            whole_vehicle=self.settings.level_for == WHOLE_VEHICLE,
            service_fault=self.settings.service_fault or 0.0,
            confidence=self.settings.confidence,
        )

    def under(self, rule: LimitRule) -> Protection:
        return self.result if rule == self.rule else self.assess(self.stops, rule, self.step)

    @cached_property
    def names(self) -> dict[str, str]:
        """By code, each component's name, with the code only where the name alone would not do."""
        components = self.result.components
        uses = Counter(each.name or each.code for each in components)
        return {
            each.code: each.name if each.name and uses[each.name] == 1 else f"{each.code} {each.name}".strip()
            for each in components
        }

    def label(self, result: ModeResult) -> str:
        """A short name, different for each mode."""
        return self._labels[id(result.mode)]

    @cached_property
    def _labels(self) -> dict[int, str]:
        return {
            id(result.mode): label
            for each in self.result.components
            for result, label in zip(each.modes, _mode_labels(each, self.names[each.code]), strict=True)
        }

    @cached_property
    def ranked(self) -> list[ModeResult]:
        """Those above their level first, then those that ask the most."""
        return sorted(self.result.modes, key=lambda mode: (mode.shortfall is None, mode.required_pfd))

    def a_year(self, rate: float) -> float:
        """For the fleet, or one vehicle where its size is not given. Unchanged where a year's use is not."""
        return rate * (self.year or 1) * self.vehicles

    def gap(self, frequency: float) -> tuple[float, str]:
        """The mean time or work between events, with its unit."""
        gap = 1 / frequency if frequency > 1e-200 else math.inf
        return (gap / self.year, "years") if self.year and gap >= 2 * self.year else (gap, self.unit)


def _fine_step(unit: str, horizon: float) -> float | None:
    """Safety studies often count in years, where the usual step of 1 would overrun most limits."""
    step = {1.0: 0.01, 12.0: 0.1}.get(units_per_year(unit) or 0)
    return step if step and horizon / step <= MOST_COMPONENT_STEPS / MOST_COMPONENTS else None


def _mode_labels(component: ComponentResult, name: str) -> list[str]:
    if len(component.modes) == 1:
        return [name]
    kinds = [
        result.mode.description or ("wear-out" if result.mode.lifetime else "sudden")
        for result in component.modes
    ]
    if len(set(kinds)) < len(kinds):
        kinds = [f"{position}, {kind}" for position, kind in enumerate(kinds, start=1)]
    return [f"{name} ({kind})" for kind in kinds]
