"""One run of the forecast: every variant from the same start."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.forecast import Forecast, forecast_fleet
from core.forecast.model import unknown_state
from dashboard.analyses.forecast.inputs import DEFAULT_FLEET, ForecastSettings
from dashboard.analyses.forecast.roles import assign_roles, quick_changes
from dashboard.analyses.forecast.variants import changed, read_variants, unused_name
from dashboard.analyses.framework.description import Case

WHAT_IF = "What if"
STEPS = 240


@dataclass(frozen=True)
class Variant:
    name: str
    colour: int
    forecast: Forecast
    running_states: tuple[str, ...]
    coverage: float

    @cached_property
    def running(self) -> np.ndarray:
        """The expected number of vehicles running, at each time."""
        return self.forecast.fleet_size * self.forecast.share(self.running_states)

    @cached_property
    def band(self) -> tuple[np.ndarray, np.ndarray]:
        return self.forecast.band(self.running_states, self.coverage)

    @property
    def long_run_share(self) -> float:
        return min(1.0, self.forecast.stationary_share(self.running_states))


class Study:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.settings = settings = ForecastSettings.of(case)
        models = read_variants(case)
        first = next(iter(models.values()))
        self.states = first.states
        self.hours = self.settings.hours
        self.time_now = settings.time_now or 0.0
        self.is_daily = any(model.by_hour is not None for model in models.values())
        self.roles = assign_roles(self.states, settings)
        self.what_if = ""
        if rows := quick_changes(first, self.roles, settings):
            self.what_if = unused_name(WHAT_IF, models)
            models[self.what_if] = changed(first, rows)

        self.counted = counted_vehicles(case)
        self.vehicles = self._checked_counts() or self._all_in_one_state()
        self.fleet_size = sum(self.vehicles.values())
        self.under_way = self.settings.stays == "under-way" or (
            self.settings.stays == "automatic" and bool(self.counted)
        )
        self.variants = [
            Variant(
                name,
                colour,
                forecast_fleet(
                    model,
                    self.hours,
                    self.vehicles,
                    under_way=self.under_way,
                    steps=STEPS,
                    start_hour=self.time_now,
                ),
                self.roles.running,
                settings.coverage,
            )
            for colour, (name, model) in enumerate(models.items())
        ]
        self.first = self.variants[0]
        self.times = self.first.forecast.times

    @property
    def shown(self) -> Variant:
        """The variant that the tabs look into."""
        chosen = self.settings.shown
        return next((variant for variant in self.variants if variant.name == chosen), self.first)

    @property
    def rival(self) -> Variant | None:
        """The variant that the answer sets against the first: the one being tried, or else the best."""
        if self.what_if:
            return self.variants[-1]
        return max(self.variants[1:], key=lambda variant: variant.running[self.focus], default=None)

    @cached_property
    def focus(self) -> int:
        """The step at which variants are compared: the last, or the peak where that lies in the night."""
        running = self.first.running
        by_night = self.is_daily and self.hours <= STEPS and running[-1] < running[1:].max() / 2
        return int(running[1:].argmax()) + 1 if by_night else STEPS

    def _checked_counts(self) -> dict[str, int]:
        for item, row in enumerate(self.case.tables["states"].records()):
            if row["vehicles"] and row["state"] not in self.states:
                raise unknown_state(row["state"], self.states, table="states", item=item, column="state")
        return self.counted

    def _all_in_one_state(self) -> dict[str, int]:
        start = self.settings.start or self.states[0]
        if start not in self.states:
            raise unknown_state(start, self.states, setting="start")
        return {start: int(self.settings.fleet_size or DEFAULT_FLEET)}


def counted_vehicles(case: Case) -> dict[str, int]:
    return {row["state"]: int(row["vehicles"]) for row in case.tables["states"].records() if row["vehicles"]}
