"""One run of the risk page: today's way of working, or the strategy that was carried here."""

from __future__ import annotations

from functools import cached_property

from core.operations import Chances, HazardCut, assess_risk, fleet_size_for, hazard_cuts
from dashboard.analyses.framework.description import Case
from dashboard.analyses.risk.inputs import RiskSettings
from dashboard.analyses.shared.operations.model import Model


class Study:
    def __init__(self, case: Case) -> None:
        self.model = model = Model(case)
        self.settings = settings = RiskSettings.of(case)
        self.strategy = model.changes(settings.strategy)
        self.measures = model.measures_named(settings.funded)
        self.result = assess_risk(model.process, model.requirements, self.strategy, self.measures)

    @property
    def is_today(self) -> bool:
        return not (self.strategy or self.measures)

    @property
    def lapsed(self) -> list[str]:
        """The carried options and measures that the tables no longer offer."""
        offered = {
            (state.key, option.name) for state in self.model.process.states for option in state.options
        }
        options = [option for key, option in self.settings.strategy.items() if (key, option) not in offered]
        known = {row.name for row in self.measures}
        return [*dict.fromkeys(options), *(name for name in self.settings.funded if name not in known)]

    @cached_property
    def chances(self) -> Chances | None:
        return self.model.chances(self.strategy, self.measures)

    @cached_property
    def cuts(self) -> dict[str, HazardCut]:
        """For each hazard that is not acceptable."""
        cuts = hazard_cuts(self.model.process, self.model.requirements, self.strategy, self.measures)
        return {cut.hazard: cut for cut in cuts}

    @cached_property
    def fleet_needed(self) -> int | None:
        needed = self.model.requirements.vehicles_needed
        return needed and fleet_size_for(self.settings.confidence, self.result.availability, needed)
