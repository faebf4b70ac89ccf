"""How sure a verdict is: the chance of each category, were the counted period to be run again."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from core.checks import whole, within
from core.errors import InputError
from core.operations.measures import Measure, check_measures, own_states
from core.operations.process import SHARED, Process
from core.operations.requirements import Requirements, ceiling, floor
from core.zones import Category

_CELLS_AT_ONCE = 2_000_000
_MOST_CELLS, _FEWEST_RESAMPLES = 20_000_000, 200
_TRACE = 1e-9  # of a count, left on every transition so that a state that was not visited still has a way on


@dataclass(frozen=True)
class Chances:
    """The share of the resamples that fell in each category.

    Attributes:
        total: For the total risk.
        hazards: For each hazard.
        worst: For the worst of the total, the hazards and availability, as ``RiskAssessment.worst``.
        risk_range: The total risk's 5th and 95th percentile, in money per vehicle-hour.
        resamples: How many were drawn.
    """

    total: Mapping[Category, float]
    hazards: Mapping[str, Mapping[Category, float]]
    worst: Mapping[Category, float]
    risk_range: tuple[float, float]
    resamples: int


def category_chances(
    process: Process,
    requirements: Requirements | None = None,
    strategy: Mapping[str, str] | None = None,
    measures: Sequence[Measure] = (),
    *,
    duration_spreads: Mapping[str, float] | None = None,
    cost_spreads: Mapping[str, float] | None = None,
    resamples: int = 2000,
    seed: int = 0,
) -> Chances:
    """Draws the counts as Poisson and each state's mean as gamma, and judges each draw by its own limits.

    Args:
        process: A model whose transitions are counts.
        requirements: What the limits and the required availability follow from.
        strategy: State -> option. States left out work as today.
        measures: Those that are funded. Their effects are taken as certain.
        duration_spreads: State -> the standard deviation of one visit's length over its mean. By default 1.
        cost_spreads: The same for one visit's cost. By default the cost follows the length.
        resamples: How many to draw. A model of over 100 states gets fewer, but at least 200.
        seed: The same seed gives the same chances.

    >>> from core.operations import WorkGroup, process_from_work
    >>> process = process_from_work([WorkGroup("Doors", 10, 10, 3000)], vehicle_hours=1000, running_income=40)
    >>> round(category_chances(process).total[Category.UNACCEPTABLE], 1)
    0.3
    """
    if process.counts is None:
        raise InputError(
            "The weights are not counts.", "Enter how often each transition was seen.", table="transitions"
        )
    requirements = requirements or Requirements()
    cells = len(process.states) ** 2
    resamples = min(whole(resamples, 1, 1e6, "resamples"), max(_MOST_CELLS // cells, _FEWEST_RESAMPLES))
    random = np.random.default_rng(whole(seed, 0, np.inf, "seed"))
    sizes = np.diff([*range(0, resamples, max(_CELLS_AT_ONCE // cells, 1)), resamples])
    draws = [_draw_chain(process, process.counts, size, random) for size in sizes]
    visits, parts = (np.concatenate(arrays) for arrays in zip(*draws, strict=True))

    lengths = _mean_factors(process, duration_spreads or {}, visits, random, "duration_spreads")
    amounts = _mean_factors(process, cost_spreads or {}, visits, random, "cost_spreads")
    follows = np.array([state.key not in (cost_spreads or {}) for state in process.states])
    time, money = visits * lengths, visits * np.where(follows, lengths, amounts)
    ordinary = money @ (process.hours() * process.incomes() * ~process.undesirable) / (time @ process.hours())
    acceptable, tolerable = (
        np.broadcast_to(limit, resamples) for limit in requirements.limit_values(ordinary)
    )

    offer = check_measures(process, measures)
    events_left, length_left = offer.events_left.prod(axis=0), offer.length_left.prod(axis=0)
    own, shared = own_states(process) * events_left * length_left, _shared(process)
    parts = parts * events_left
    left = np.tile(own.sum(axis=1) + ~process.undesirable, (resamples, 1))
    left[:, shared] = parts.sum(axis=2)
    time = time * process.hours(strategy) * left
    costs = -money * process.hours(strategy) * process.incomes(strategy) / time.sum(axis=1, keepdims=True)
    hazards = costs @ own + np.einsum("ns,nsh->nh", costs[:, shared], parts)
    risks = np.column_stack([hazards.sum(axis=1), hazards])

    shares = np.append(1, requirements.shares(process.hazards))
    beyond = risks > ceiling(np.outer(tolerable, shares))
    ranks = np.where(beyond, 2, risks > ceiling(np.outer(acceptable, shares)))
    enough = time @ process.available / time.sum(axis=1) >= floor(requirements.availability or 0)
    low, high = np.quantile(risks[:, 0], [0.05, 0.95]).tolist()
    return Chances(
        _shares_of(ranks[:, 0]),
        dict(zip(process.hazards, map(_shares_of, ranks[:, 1:].T), strict=True)),
        _shares_of(np.where(enough, ranks.max(axis=1), 2)),
        (low, high),
        resamples,
    )


def _shares_of(ranks: np.ndarray) -> dict[Category, float]:
    return {category: float(np.mean(ranks == category.rank)) for category in Category}


def _shared(process: Process) -> np.ndarray:
    return np.flatnonzero(
        np.array([state.hazard == SHARED for state in process.states]) & (process.visits > 0)
    )


def _draw_chain(
    process: Process, counts: np.ndarray, size: int, random: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Each draw's visits to each state, and the hazards' parts of the shared states."""
    states, hub = len(counts), int(np.argmax(counts.sum(axis=1) * (process.visits > 0)))
    sources, targets = np.nonzero(counts)
    drawn = np.zeros((size, states, states))
    drawn[:, sources, targets] = random.poisson(counts[sources, targets], (size, len(sources))) + _TRACE
    # A vehicle that enters a loop of states also leaves it, so the way back is never drawn as 0.
    sources, targets = _ways_back(counts, hub)
    drawn[:, sources, targets] = np.maximum(drawn[:, sources, targets], 1)
    chances = drawn / drawn.sum(axis=2, keepdims=True)

    balance = np.eye(states) - chances.transpose(0, 2, 1)
    balance[:, hub] = np.eye(states)[hub]
    visits = np.linalg.solve(balance, counts[hub].sum() * np.eye(states)[hub]).clip(min=0)

    shared = _shared(process)
    within_shared = np.eye(len(shared)) - chances[:, shared][:, :, shared]
    first_reached = np.linalg.solve(within_shared, chances[:, shared] @ own_states(process)).clip(min=0)
    return visits, first_reached / first_reached.sum(axis=2, keepdims=True).clip(min=1e-300)


def _ways_back(counts: np.ndarray, hub: int) -> tuple[np.ndarray, np.ndarray]:
    """For each other state, a much used transition that leads towards the hub."""
    joined = np.arange(len(counts)) == hub
    best, via = counts[:, hub].copy(), np.full(len(counts), hub)
    for _ in range(len(counts) - 1):
        state = int(np.argmax(np.where(joined, -1, best)))
        joined[state] = True
        better = ~joined & (counts[:, state] > best)
        best[better], via[better] = counts[better, state], state
    others = np.delete(np.arange(len(counts)), hub)
    return others, via[others]


def _mean_factors(
    process: Process,
    spreads: Mapping[str, float],
    visits: np.ndarray,
    random: np.random.Generator,
    setting: str,
) -> np.ndarray:
    """The mean of so many visits over the true mean."""
    spread = np.array([within(spreads.get(state.key, 1.0), 0, 1e6, setting) for state in process.states])
    shape = np.maximum(visits, 1) / np.maximum(spread, 1e-9) ** 2
    return np.maximum(random.gamma(shape) / shape, 1e-100)
