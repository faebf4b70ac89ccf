"""One run of the strategy page: the search, and the strategies that the user points at."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from core import Category
from core.operations import RiskAssessment, Strategies, StrategySearch, assess_risk, search_strategies
from core.operations.space import StrategySpace
from dashboard.analyses.framework.description import Case
from dashboard.analyses.shared.operations.model import Model
from dashboard.cache import cached
from dashboard.tables.spec import Choice

TOTAL = "total"
# Values of the ``picked`` setting, besides the code of any strategy.
RECOMMENDED, TODAY, BY_HAND = "recommended", "today", "by-hand"

CLASS_NAMES = {
    Category.ACCEPTABLE: "acceptable",
    Category.TOLERABLE: "tolerable",
    Category.UNACCEPTABLE: "failing",
}

_SAMPLE_SIZE = 200


@dataclass(frozen=True)
class Candidate:
    """A strategy that the page names."""

    pick: str
    name: str
    changes: Mapping[str, str]
    result: RiskAssessment
    risk: float  # the total, or the chosen hazard's


@dataclass(frozen=True)
class _Request:
    key: tuple[object, ...]
    search: Callable[[], StrategySearch] = field(compare=False)


@cached
def _searched(request: _Request) -> StrategySearch:
    """A click changes the inputs but not the search, which can take seconds."""
    return request.search()


def hazard_choices(model: Model) -> list[Choice]:
    hazards = [Choice(hazard, model.hazard_label(hazard)) for hazard in model.process.hazards]
    return [Choice(TOTAL, "Total risk"), *(choice for choice in hazards if choice.value != TOTAL)]


def _chosen_hazard(model: Model) -> str | None:
    """None for the total. A name that no state has is passed on, for the core to refuse."""
    typed = model.case.settings["hazard"]
    if typed == TOTAL:
        return None
    spellings = {TOTAL: None} | {hazard.casefold(): hazard for hazard in model.process.hazards}
    return spellings.get(typed.casefold(), typed)


class Study:
    def __init__(self, case: Case) -> None:
        self.model = model = Model(case)
        self.settings = case.settings
        self.hazard = _chosen_hazard(model)
        self.space = StrategySpace(model.process, self.hazard)
        self.risk_name = "Total risk" if self.hazard is None else f"Risk of {model.hazard_label(self.hazard)}"
        yearly_minimum = self.settings["minimum_income"]
        self.minimum_income = None if yearly_minimum is None else yearly_minimum / model.yearly(1)
        self._deciding = [state for state in model.process.states if len(state.options) > 1]
        offer = [(state.key, [option.name for option in state.options]) for state in self._deciding]
        # A code that was picked before the options were edited would otherwise mean another strategy.
        self._stamp = f"{zlib.crc32(ascii(offer).encode()):x}-"
        self._bits = int(self.space.sizes.max(initial=2) - 1).bit_length()

    @cached_property
    def search(self) -> StrategySearch:
        process, requirements = self.model.process, self.model.requirements
        options = {name: self.settings[name] for name in ("method", "iterations", "seed")}
        options |= {"hazard": self.hazard, "minimum_income": self.minimum_income}
        key = (process.states, process.probabilities.tobytes(), repr(requirements), *options.values())
        return _searched(_Request(key, partial(search_strategies, process, requirements, **options)))

    @cached_property
    def dominated(self) -> Strategies:
        """A sample of the strategies that pass the income filter and that the front beats."""
        sample, front = self.space.sample(_SAMPLE_SIZE), self.search.front
        if not len(front):
            return sample.take(np.arange(0))
        rival = (np.searchsorted(front.risk, sample.risk, side="right") - 1).clip(min=0)
        risk, availability = front.risk[rival], front.availability[rival]
        no_worse = (risk <= sample.risk) & (availability >= sample.availability)
        beaten = no_worse & ((risk < sample.risk) | (availability > sample.availability))
        earning = sample.income >= (-np.inf if self.minimum_income is None else self.minimum_income)
        return sample.take(np.flatnonzero(beaten & earning))

    @cached_property
    def today(self) -> Candidate:
        return self._candidate(TODAY, "Today", {})

    @cached_property
    def recommended(self) -> Candidate:
        return self._candidate(RECOMMENDED, "Recommended", self.search.best_income.choices)

    @cached_property
    def by_hand(self) -> Candidate:
        return self._candidate(BY_HAND, "Your own", self.settings["by_hand"])

    @cached_property
    def picked(self) -> Candidate:
        code = self.settings["picked"]
        if code in (TODAY, BY_HAND):
            return self.today if code == TODAY else self.by_hand
        picks = self._decode(code)
        if picks is None:
            return self.recommended
        on_front = np.flatnonzero((self.search.front.picks == picks).all(axis=1))
        name = f"Trade-off {on_front[0] + 1}" if len(on_front) else "Picked"
        return self._candidate(code, name, self.changes(picks))

    @property
    def named(self) -> list[Candidate]:
        return [self.today, self.recommended, *([self.by_hand] if self.by_hand.changes else [])]

    def _candidate(self, pick: str, name: str, choices: Mapping[str, str]) -> Candidate:
        changes = self.model.changes(choices)
        result = assess_risk(self.model.process, self.model.requirements, changes)
        risks = {hazard.hazard: hazard.risk for hazard in result.hazards}
        return Candidate(
            pick, name, changes, result, result.total_risk if self.hazard is None else risks[self.hazard]
        )

    def changes(self, picks: np.ndarray) -> dict[str, str]:
        chosen = zip(self._deciding, picks.tolist(), strict=True)
        return {state.key: state.options[pick].name for state, pick in chosen if pick}

    def class_name(self, risk: float, availability: float) -> str:
        return CLASS_NAMES[self.search.verdict(risk, availability)]

    def codes(self, strategies: Strategies) -> list[str]:
        """Short texts that stand for the strategies in the ``picked`` setting."""
        bits = strategies.picks[:, :, None] >> np.arange(self._bits, dtype=np.uint8) & 1
        packed = np.packbits(bits.reshape(len(strategies), self._bits * len(self._deciding)), axis=1)
        return [self._stamp + row.tobytes().hex() for row in packed]

    def _decode(self, code: str) -> np.ndarray | None:
        if not code.startswith(self._stamp):
            return None
        try:
            packed = np.frombuffer(bytes.fromhex(code.removeprefix(self._stamp)), dtype=np.uint8)
        except ValueError:
            return None
        bits = np.unpackbits(packed)[: self._bits * len(self._deciding)]
        if len(bits) < self._bits * len(self._deciding):
            return None
        picks = bits.reshape(-1, self._bits) @ (1 << np.arange(self._bits))
        return picks if (picks < self.space.sizes).all() else None


def thinned(front: Strategies, most: int) -> np.ndarray:
    """At most about ``most`` rows, evenly spaced along the front, with its ends and its best earner."""
    if len(front) <= most:
        return np.arange(len(front))
    along = sum((values - values[0]) / np.ptp(values) for values in (front.risk, front.availability))
    rows = np.searchsorted(along, np.linspace(0, 2, most - 1)).clip(max=len(front) - 1)
    return np.union1d(rows, [front.income.argmax()])
