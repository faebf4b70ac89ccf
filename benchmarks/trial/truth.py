"""What each block interval really costs, by simulation. An interval of None is running to failure."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from benchmarks.trial.simulation import Depot, Part
from core.lifetimes.distributions import Floats

LIFE = 15 * 365  # of a vehicle
_DAYS = np.arange(1, LIFE + 1)
# Of a failure before the service, at which the default risk model turns unacceptable.
_ALLOWED_CHANCE = {"green": 1.0, "blue": 0.85, "yellow": 0.6, "orange": 0.35}
# No plan lets a part fail this often, and an ageing one would go on to fail thousands of times.
_MOST_FAILURES = 80


@dataclass(frozen=True, eq=False)
class Curve:
    """One part's cost per vehicle-year and its chance of a failure, for every interval in days."""

    cost: Floats
    chance: Floats
    allowed: float

    def breaks_limit(self, interval: float | None) -> bool:
        """More than five points above the allowed chance."""
        return bool(self.chance[_index(interval)] > self.allowed + 0.05)


def curve_of(part: Part, depot: Depot, paths: int = 40_000) -> Curve:
    life = replace(part, severity="", cost=0, failure_cost=0, per_vehicle=1, current_interval=None)
    # By distance, every vehicle uses up life alike.
    use = (0.0, 1.0) if depot.by_odometer else (depot.use_spread, depot.type_ratio)
    failures, chance = _simulated(life, *use, depot.season, paths)
    cost = 365 * part.per_vehicle * (part.cost * (_DAYS < LIFE) + part.failure_cost * failures) / _DAYS
    # No interval makes a part safer that does not wear.
    return Curve(cost, chance, _ALLOWED_CHANCE[part.severity] if part.shape > 1 else 1.0)


def yearly_cost(curves: Mapping[str, Curve], intervals: Mapping[str, float | None]) -> float:
    return float(sum(curve.cost[_index(intervals[name])] for name, curve in curves.items()))


def lowest_cost(curves: Mapping[str, Curve]) -> float:
    """Of the nested intervals within the limits, on up to three levels, by trying them all."""
    costs = np.array([np.where(one.chance <= one.allowed, one.cost, np.inf) for one in curves.values()])
    bases, lowest = np.arange(1, 2500), np.inf
    for second in range(1, 25):
        for third in range(1, 7):
            levels = np.minimum([bases, bases * second, bases * second * third, bases * 0 + LIFE], LIFE)
            lowest = min(lowest, costs[:, levels - 1].min(axis=1).sum(axis=0).min())
    return float(lowest)


@cache
def _simulated(
    part: Part, use_spread: float, type_ratio: float, season: float, paths: int
) -> tuple[Floats, Floats]:
    depot = Depot({}, use_spread=use_spread, type_ratio=type_ratio, season=season)
    random = np.random.default_rng(0)
    use, start = depot.uses(random, paths), random.uniform(0, 365, paths)
    calendar = np.arange(0.0, LIFE + 800)
    ages = np.zeros(paths)
    rounds: list[np.ndarray] = []
    while len(ages) and not (part.age_kept and len(rounds) > _MOST_FAILURES):
        ages = ages + part.lives(random, part.age_kept * ages)
        days = ages / use
        if season:
            days = np.interp(depot.wear_clock(start) + days, depot.wear_clock(calendar), calendar) - start
        alive = days < LIFE
        rounds.append(np.bincount(days[alive].clip(0).astype(int), minlength=LIFE))
        ages, use, start = ages[alive], use[alive], start[alive]
    return np.sum(rounds, axis=0).cumsum() / paths, rounds[0].cumsum() / paths


def _index(interval: float | None) -> int:
    return LIFE - 1 if interval is None else min(max(round(min(interval, LIFE)), 1), LIFE) - 1
