"""One run of the protection study, with the alternatives that it is set against."""

from __future__ import annotations

import math
from functools import cached_property

from core.maintenance.grid import MOST_COMPONENT_STEPS, MOST_COMPONENTS
from core.protection import ComponentResult, LimitRule, ModeResult, Protection, assess_protection
from dashboard.analyses.framework.description import Case
from dashboard.analyses.protection.tables import read_barriers, read_modes
from dashboard.analyses.protection.trial import chosen_trial, with_trial
from dashboard.analyses.shared.units import amount, default_horizon, units_per_year
from dashboard.report.formatting import number, shortened, singular


class Study:
    def __init__(self, case: Case) -> None:
        self.settings = settings = case.settings
        self.unit: str = shortened(settings["work_unit"], 24)
        self.per_unit = f"per {singular(self.unit)}"
        self.event: str = settings["critical_event"]
        self.accepted: float = settings["accepted"]
        self.horizon: float = settings["horizon"] or default_horizon(self.unit) or math.inf
        self.step: float | None = settings["step"] or _fine_step(self.unit, self.horizon)
        self.rule = LimitRule(settings["rule"])
        self.modes = read_modes(case.tables["components"])
        self.barriers = read_barriers(case.tables["barriers"], {mode.code for mode in self.modes})
        self.trial = chosen_trial(self.barriers, settings["trial"])
        self.stops: float = settings["trial_stops"]
        # The table as it stands goes first, so that its faults are placed before a trial adds a row.
        self.untried = self.assess(0, self.rule, self.step)
        self.result = self.assess(self.stops, self.rule, self.step) if self.stops else self.untried

    def assess(self, stops: float, rule: LimitRule, step: float | None) -> Protection:
        return assess_protection(
            self.modes,
            with_trial(self.barriers, self.trial, stops),
            self.accepted,
            rule=rule,
            step=step,
            horizon=self.horizon,
            critical=self.event,
        )

    def under(self, rule: LimitRule) -> Protection:
        return self.result if rule == self.rule else self.assess(self.stops, rule, self.step)

    @cached_property
    def labels(self) -> list[str]:
        """A short name for each of the result's modes, different for each."""
        return [label for component in self.result.components for label in _mode_labels(component)]

    @cached_property
    def ranked(self) -> list[tuple[str, ModeResult]]:
        """The modes with their labels: those above their level first, then those that ask the most."""
        pairs = zip(self.labels, self.result.modes, strict=True)
        return sorted(pairs, key=lambda pair: (pair[1].shortfall is None, pair[1].required_pfd))

    def gap(self, frequency: float) -> tuple[float, str]:
        """The mean time or work between events, with its unit."""
        gap, year = 1 / frequency if frequency > 1e-200 else math.inf, units_per_year(self.unit)
        # Hours may be those of operation, of which a year holds an unknown number.
        return (gap / year, "years") if year and year < 400 and gap >= 2 * year else (gap, self.unit)

    def once_in(self, frequency: float) -> str:
        """``once in 27 years``."""
        gap, unit = self.gap(frequency)
        return f"once in {amount(float(f'{gap:.2g}'), unit)}" if math.isfinite(gap) else "never"

    def per(self, frequency: float) -> str:
        return f"{number(frequency)} {self.per_unit}"


def _fine_step(unit: str, horizon: float) -> float | None:
    """Safety studies often count in years, where the usual step of 1 would overrun most limits."""
    step = {1.0: 0.01, 12.0: 0.1}.get(units_per_year(unit) or 0)
    return step if step and horizon / step <= MOST_COMPONENT_STEPS / MOST_COMPONENTS else None


def component_label(component: ComponentResult) -> str:
    named = component.name and component.name != component.code
    return f"{component.code} {component.name}" if named else component.code


def _mode_labels(component: ComponentResult) -> list[str]:
    if len(component.modes) == 1:
        return [component_label(component)]
    kinds = [
        result.mode.description or ("wear-out" if result.mode.lifetime else "sudden")
        for result in component.modes
    ]
    if len(set(kinds)) < len(kinds):
        kinds = [f"{position}, {kind}" for position, kind in enumerate(kinds, start=1)]
    return [f"{component.code} ({kind}) {component.name}".strip() for kind in kinds]
