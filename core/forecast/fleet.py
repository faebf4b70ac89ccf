"""Where a fleet of independent vehicles will be, from where it is now."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from core.checks import whole, within
from core.errors import InputError
from core.forecast.daily import Day
from core.forecast.headcount import count_quantiles
from core.forecast.long_run import long_run
from core.forecast.model import Floats, RateModel
from core.forecast.phases import Phases, split_into_phases
from core.forecast.transient import step_and_settling
from core.operations.chain import closed_groups

MOST_VEHICLES = 100_000
SHORTEST_HORIZON, LONGEST_HORIZON = 1e-6, 1e9
MOST_STEPS = 10_000


@dataclass(frozen=True, eq=False)
class Forecast:
    """Where the vehicles are expected to be, from now to the horizon and in the long run.

    Attributes:
        model: With a daily rhythm, its ``rates`` are the moves per hour in each state on a settled day.
        fleet_size: The number of vehicles.
        times: Hours, from 0 to the horizon.
        probabilities: By time and state, the chance that a vehicle picked at random is there.
        stationary: The limit from this start. With a daily rhythm, the average over a settled day.
        settling_hours: From then on, less than 1% of the fleet is expected anywhere but in its long-run
            place. None where that takes more than 1e12 hours, or five years with a daily rhythm.
        closed_groups: The groups of states that are never left once entered. A group of one is absorbing.
        phase_counts: The phases that each state's stay is split into.
        matched_spreads: The model's, except those too narrow for the phases available.
    """

    model: RateModel
    fleet_size: int
    times: Floats
    probabilities: Floats
    stationary: Floats
    settling_hours: float | None
    closed_groups: tuple[tuple[str, ...], ...]
    phase_counts: tuple[int, ...]
    matched_spreads: Floats
    _paths: _Paths | _DailyPaths = field(repr=False)

    def share(self, states: Iterable[str]) -> Floats:
        """The chance of being in any of these states, at each time."""
        return self.probabilities @ self._marked(states)

    def stationary_share(self, states: Iterable[str]) -> float:
        """The chance of being in any of these states, in the long run."""
        return float(self.stationary @ self._marked(states))

    def band(
        self, states: Iterable[str], coverage: float = 0.9
    ) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The fewest and the most vehicles in these states at each time, with at least this probability."""
        if not 0 < coverage < 1:
            raise InputError("A band's coverage lies between 0 and 1.", "Try 0.9.", setting="coverage")
        inside = self._paths.inside(self._marked(states), len(self.times))
        levels = np.array([1 - coverage, 1 + coverage]) / 2
        low, high = count_quantiles(self._paths.vehicles, inside, levels)
        return low, high

    def _marked(self, states: Iterable[str]) -> Floats:
        marked = np.zeros(len(self.model.states))
        marked[[self.model.position(state) for state in states]] = 1
        return marked


@dataclass(frozen=True, eq=False)
class _Paths:
    phases: Phases
    step: Floats
    vehicles: NDArray[np.int64]  # in each state that holds any at the start
    starts: Floats  # for each of those states, a vehicle's chances over the phases

    def inside(self, marked: Floats, times: int) -> Floats:
        return _repeated(self.step, marked[self.phases.owner], times) @ self.starts.T


@dataclass(frozen=True, eq=False)
class _DailyPaths:
    vehicles: NDArray[np.int64]
    chances: Floats  # by time, state at the start and state

    def inside(self, marked: Floats, times: int) -> Floats:
        return self.chances @ marked


def forecast_fleet(
    model: RateModel,
    hours: float = 24.0,
    vehicles: Mapping[str, int] | None = None,
    *,
    under_way: bool = False,
    steps: int = 240,
    start_hour: float = 0.0,
) -> Forecast:
    """Where the vehicles will be, with the range that chance allows.

    Args:
        model: How they move between states.
        hours: How far to look ahead.
        vehicles: The number in each state now. By default, one in the first state.
        under_way: They are at a random moment of their stay, not at its beginning. That matters only where
            stays are not exponential.
        steps: The horizon is cut into this many equal steps.
        start_hour: The time of day now, in hours from midnight, for a model with a daily rhythm.

    >>> from core.forecast import Rate
    >>> model = RateModel.from_rates([Rate("Running", "Repair", 0.01), Rate("Repair", "Running", 0.24)])
    >>> forecast = forecast_fleet(model, hours=8, vehicles={"Running": 100})
    >>> round(float(forecast.share(["Running"])[-1]), 4), round(forecast.stationary_share(["Running"]), 4)
    (0.9654, 0.96)
    """
    if not SHORTEST_HORIZON <= hours <= LONGEST_HORIZON:
        raise InputError(
            f"The horizon must be from {SHORTEST_HORIZON:g} to {LONGEST_HORIZON:g} hours.",
            "Enter 24 for a day.",
            setting="hours",
            value=hours,
        )
    steps = whole(steps, 1, MOST_STEPS, "steps")
    counts = _counts(model, {model.states[0]: 1} if vehicles is None else vehicles)
    within(start_hour, 0, 24, "start_hour")
    if model.by_hour is not None:
        return _daily_forecast(
            model, Day(model.by_hour), np.linspace(0, hours, steps + 1), counts, start_hour
        )
    shares = counts / counts.sum()
    phases = split_into_phases(model)
    placed = phases.under_way if under_way else phases.on_entry
    start = shares[phases.owner] * placed

    # The long run depends on the mean stays alone, so it needs no phases.
    groups = closed_groups(model.rates)
    stationary = long_run(model.rates, groups, shares)
    limit = stationary[phases.owner] * phases.under_way
    step, settling = step_and_settling(phases, hours / steps, start, limit)
    occupied = np.flatnonzero(counts)
    return Forecast(
        model=model,
        fleet_size=int(counts.sum()),
        times=np.linspace(0, hours, steps + 1),
        probabilities=np.minimum(phases.by_state(_repeated(step.T, start, steps + 1)), 1),
        stationary=stationary,
        settling_hours=settling,
        closed_groups=tuple(tuple(model.states[state] for state in group) for group in groups),
        phase_counts=tuple(np.bincount(phases.owner).tolist()),
        matched_spreads=phases.spreads,
        _paths=_Paths(phases, step, counts[occupied], (phases.owner == occupied[:, None]) * placed),
    )


def _daily_forecast(
    model: RateModel, day: Day, times: Floats, counts: NDArray[np.int64], start_hour: float
) -> Forecast:
    shares, occupied = counts / counts.sum(), np.flatnonzero(counts)
    chances = day.path(np.eye(len(counts))[occupied], start_hour + times)
    average, rates, settling = day.long_run(shares, start_hour)
    return Forecast(
        model=replace(model, rates=np.where(average[:, None] > 0, rates, model.rates)),
        fleet_size=int(counts.sum()),
        times=times,
        probabilities=np.minimum(shares[occupied] @ chances, 1),
        stationary=average,
        settling_hours=settling,
        closed_groups=tuple(
            tuple(model.states[state] for state in group) for group in closed_groups(model.rates)
        ),
        phase_counts=(1,) * len(counts),
        matched_spreads=np.ones(len(counts)),
        _paths=_DailyPaths(counts[occupied], chances),
    )


def _counts(model: RateModel, vehicles: Mapping[str, int]) -> NDArray[np.int64]:
    counted = all(count >= 0 and count % 1 == 0 for count in vehicles.values())
    if not (counted and 1 <= sum(vehicles.values()) <= MOST_VEHICLES):
        raise InputError(
            f"The vehicle counts must be whole numbers that add up to between 1 and {MOST_VEHICLES:,}.",
            "Correct them.",
            table="states",
            column="vehicles",
        )
    counts = np.zeros(len(model.states), dtype=np.int64)
    for state, count in vehicles.items():
        counts[model.position(state)] = count
    return counts


def _repeated(matrix: Floats, vector: Floats, count: int) -> Floats:
    """``vector``, ``matrix @ vector``, ``matrix @ matrix @ vector``... as rows."""
    rows = np.empty((count, len(vector)))
    rows[0] = vector
    for index in range(1, count):
        rows[index] = matrix @ rows[index - 1]
    return rows
