"""One run of the strategy page: the searches, and the strategies that the user points at."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from core import Category
from core.operations import (
    Measure,
    MeasureWorth,
    RiskAssessment,
    Strategies,
    Strategy,
    assess_risk,
    measure_worths,
)
from core.operations.funding import FundingSpace
from core.operations.strategies import Against, Effort, Front, find_front, judged_limits, recommend
from dashboard.analyses.framework.description import Case
from dashboard.analyses.shared.operations.model import Model
from dashboard.analyses.shared.operations.settings import EVERY_HAZARD, TOTAL
from dashboard.analyses.strategies.codes import Codes
from dashboard.analyses.strategies.inputs import BY_HAND, RECOMMENDED, TODAY, StrategySettings
from dashboard.cache import remembered

_SAMPLE_SIZE = 80  # enough to show where the rest lie; each point adds to the wait after an edit

Found = TypeVar("Found")


@dataclass(frozen=True)
class Candidate:
    """A strategy that the page names."""

    pick: str
    name: str
    changes: Mapping[str, str]
    measures: tuple[Measure, ...]
    result: RiskAssessment
    risk: float  # the total, or the chosen hazard's

    @property
    def funded(self) -> list[str]:
        return list(dict.fromkeys(row.name for row in self.measures))

    @property
    def cost(self) -> float:
        return sum(row.yearly_cost for row in self.measures)

    @property
    def is_today(self) -> bool:
        return not (self.changes or self.measures)


def _chosen_hazard(model: Model, typed: str) -> str | None:
    """None for the total. A name that no state has is passed on, for the core to refuse."""
    if typed == TOTAL:
        return None
    hazards = model.process.hazards
    spellings: dict[str, str | None] = {model.hazard_name(hazard).casefold(): hazard for hazard in hazards}
    spellings |= {TOTAL: None} | {hazard.casefold(): hazard for hazard in hazards}
    return spellings.get(typed.casefold(), typed)


class Study:
    def __init__(self, case: Case) -> None:
        self.model = model = Model(case)
        self.settings = settings = StrategySettings.of(case)
        self.hazard = _chosen_hazard(model, settings.hazard)
        self.space = FundingSpace(
            model.process, model.requirements, model.priced_measures, self.hazard, settings.budget
        )
        self.limits = judged_limits(self.space, model.today)
        self.codes = Codes(self.space)
        self.effort = Effort(settings.method, settings.iterations, settings.seed)
        self.minimum_income = (
            None if settings.minimum_income is None else settings.minimum_income / model.yearly(1)
        )
        self.every_hazard = (
            settings.recommend_on == EVERY_HAZARD if settings.recommend_on else bool(model.measures)
        )

    def _remembered(self, question: Hashable, search: Callable[[], Found]) -> Found:
        """A click changes the inputs but not the search, which can take seconds."""
        model, process = self.model, self.model.process
        about = (
            process.states,
            process.probabilities.tobytes(),
            repr(model.requirements),
            model.priced_measures,
        )
        return remembered((Study, about, self.hazard, self.settings.budget, self.effort, question), search)

    def front(self, against: Against) -> Front:
        least = self.minimum_income
        return self._remembered((against, least), lambda: find_front(self.space, against, least, self.effort))

    def best(self, every_hazard: bool) -> tuple[Strategy, bool]:
        """The best earner in the best categories within reach, and whether that is proven."""

        def search() -> tuple[Strategy, bool]:
            found = recommend(self.space, self.model.today, self.effort, every_hazard=every_hazard)
            if found[1] or every_hazard or self.space.offer.names:
                return found
            known = self.front(
                "availability"
            ).strategies  # a search that was cut short gains from a good start
            return recommend(self.space, self.model.today, self.effort, every_hazard=False, known=known)

        return self._remembered((every_hazard, self.minimum_income), search)

    def beaten(self, against: Against) -> Strategies:
        """A sample of the strategies that pass the income filter and that the front beats."""
        sample, front = self.space.sample(_SAMPLE_SIZE), self.front(against).strategies
        if not len(front):
            return sample.take(np.arange(0))
        rival = (np.searchsorted(front.risk, sample.risk, side="right") - 1).clip(min=0)
        risk, height, own = front.risk[rival], getattr(front, against)[rival], getattr(sample, against)
        beaten = (risk <= sample.risk) & (height >= own) & ((risk < sample.risk) | (height > own))
        earning = sample.income >= (-np.inf if self.minimum_income is None else self.minimum_income)
        return sample.take(np.flatnonzero(beaten & earning))

    def worst_categories(self, strategies: Strategies) -> list[Category]:
        return self.space.worst_categories(strategies.picks, self.model.today)

    @cached_property
    def worths(self) -> tuple[MeasureWorth, ...]:
        """Each measure alone, on today's way of working."""
        return measure_worths(self.model.process, self.model.requirements, self.model.measures)

    @cached_property
    def worths_in_plan(self) -> tuple[MeasureWorth, ...]:
        """Each measure with the rest of the recommendation in place."""
        model, best = self.model, self.recommended
        return measure_worths(model.process, model.requirements, model.measures, best.changes, best.funded)

    @cached_property
    def today(self) -> Candidate:
        return self._candidate(TODAY, "Today", {}, ())

    @cached_property
    def recommended(self) -> Candidate:
        best, _ = self.best(self.every_hazard and self.model.is_judged)
        return self._candidate(RECOMMENDED, "Recommended", best.choices, best.measures)

    @property
    def is_proven(self) -> bool:
        return self.best(self.every_hazard and self.model.is_judged)[1]

    @cached_property
    def by_hand(self) -> Candidate:
        funded = set(self.settings.funded_by_hand) & set(self.space.offer.names)
        return self._candidate(BY_HAND, "Your own", self.settings.by_hand, funded)

    @cached_property
    def picked(self) -> Candidate:
        code = self.settings.picked
        if code in (TODAY, BY_HAND):
            return self.today if code == TODAY else self.by_hand
        picks = self.codes.picks(code)
        if picks is None:
            return self.recommended
        on_front = np.flatnonzero((self.front("income").strategies.picks == picks).all(axis=1))
        strategy = self.space.evaluate([picks])[0]
        name = f"Trade-off {on_front[0] + 1}" if len(on_front) else "Picked"
        picked = self._candidate(code, name, strategy.choices, strategy.measures)
        return picked if picked.cost <= self.space.most_cost else self.recommended

    @property
    def named(self) -> list[Candidate]:
        return [self.today, self.recommended, *([] if self.by_hand.is_today else [self.by_hand])]

    def _candidate(
        self, pick: str, name: str, choices: Mapping[str, str], funded: Collection[str]
    ) -> Candidate:
        model = self.model
        changes, measures = model.changes(choices), model.measures_named(funded)
        result = assess_risk(model.process, model.requirements, changes, measures)
        risks = {hazard.hazard: hazard.risk for hazard in result.hazards}
        risk = result.total_risk if self.hazard is None else risks[self.hazard]
        return Candidate(pick, name, changes, measures, result, risk)


def thinned(front: Strategies, against: Against, most: int) -> np.ndarray:
    """At most about ``most`` rows, evenly spaced along the front, with its ends and its best earner."""
    if len(front) <= most:
        return np.arange(len(front))
    along = sum((values - values[0]) / np.ptp(values) for values in (front.risk, getattr(front, against)))
    rows = np.searchsorted(along, np.linspace(0, 2, most - 1)).clip(max=len(front) - 1)
    return np.union1d(rows, [front.income.argmax()])
