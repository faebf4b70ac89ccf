"""The exact Pareto front of low risk and high availability."""

from __future__ import annotations

import numpy as np

from core.operations.space import AVAILABLE, INCOME, RISK, TIME, PartialStrategies, Strategies, StrategySpace

MOST_ENUMERATED = 2**20

# Sizes, as opposed to a clock, bound the search, so that a model gets the same answer on every machine.
_MOST_AT_ONCE = 1_000_000
_MOST_IN_ALL = 4_000_000
_MOST_PICKS = 60_000_000

_SPREAD_PLACES, _SPREAD_POINTS = 5, 400

_TIE = 1e-12  # results this close, relatively, differ by rounding alone


def front_rows(risk: np.ndarray, availability: np.ndarray, income: np.ndarray) -> np.ndarray:
    """The rows that no other beats, by rising risk. Of rows that tie on both, the best earner is kept."""
    if not len(risk):
        return np.arange(0)
    order = np.argsort(risk)
    rising = availability[order]
    highest = np.maximum.accumulate(rising)
    order = order[rising >= highest - 2 * _TIE * np.abs(highest)]
    risk_ranks, availability_ranks = _ranks(risk[order]), _ranks(availability[order])
    best_first = np.lexsort((order, -income[order], -availability_ranks, risk_ranks))
    reached = np.maximum.accumulate(availability_ranks[best_first])
    return order[best_first[np.diff(reached, prepend=-1) > 0]]


def _ranks(values: np.ndarray) -> np.ndarray:
    order = np.argsort(values)
    rising = values[order]
    ranks = np.empty(len(values), dtype=int)
    ranks[order] = np.cumsum(np.diff(rising, prepend=rising[0]) > _TIE * np.abs(rising))
    return ranks


def front_of(strategies: Strategies, least_income: float = -np.inf) -> Strategies:
    rows = np.flatnonzero(strategies.income >= least_income)
    return strategies.take(
        rows[front_rows(strategies.risk[rows], strategies.availability[rows], strategies.income[rows])]
    )


def exact_front(space: StrategySpace, least_income: float = -np.inf) -> Strategies | None:
    """The front among the strategies that earn enough, or None where it is too large to find."""
    if space.count > MOST_ENUMERATED:
        return pruned_front(space, least_income)
    earning = np.flatnonzero(space.every_result[INCOME] >= least_income)
    return space.numbered(earning[front_rows(*space.every_result.take(earning, axis=1))])


def pruned_front(
    space: StrategySpace, least_income: float = -np.inf, *, thinned: bool = False
) -> Strategies | None:
    """Adds the states one at a time, dropping partial strategies that no completion can bring to the front.

    A strategy's risk is at most r where ``RISK - r * TIME <= 0``, which is linear in r. So a partial
    strategy that is no worse than another at both ends of the front's range of r, and likewise of
    availability, is no worse wherever on the front the other would end up.

    ``thinned`` keeps only an even spread of the best partial strategies: no longer exact, but never large.
    """
    from moocore import is_nondominated

    ends = space.evaluate([space.least(risk=1), space.least(availability=-1)])
    filtered = least_income > space.evaluate([space.least(income=1)]).income[0]
    if filtered:  # the filter may remove the ends, so the front can lie anywhere
        ends = space.evaluate([*ends.picks, space.least(risk=-1), space.least(availability=1)])
    criteria = [(RISK, 1, ends.risk.min()), (RISK, 1, ends.risk.max())]
    criteria += [(AVAILABLE, -1, ends.availability.min()), (AVAILABLE, -1, ends.availability.max())]
    criteria += [(INCOME, -1, least_income)] if filtered else []
    fixed, scores = _whole_scores(space, criteria)

    partial = PartialStrategies(space, fixed)
    shortfall_to_come = sum(options[:, -1].min() for options in scores)
    work = 0
    for state, options in _search_order(space, scores):
        size = len(partial.scores) * len(options)
        work += size if len(options) > 1 else 0
        if size > _MOST_AT_ONCE or work > _MOST_IN_ALL or size * len(scores) > _MOST_PICKS:
            return None
        extended = partial.extended(scores[state][options])
        rows = np.arange(size)
        if filtered:
            shortfall_to_come -= scores[state][:, -1].min()
            rows = rows[extended[:, -1] + shortfall_to_come <= len(scores)]  # each score is rounded
            if not len(rows):
                return space.evaluate([])
        if len(options) > 1:
            rows = rows[_spread(extended[rows]) if thinned else is_nondominated(extended[rows])]
        partial.keep(state, options, extended, rows)
    return front_of(space.evaluate(partial.picks(np.arange(len(partial.scores)))), least_income)


def _spread(scores: np.ndarray) -> np.ndarray:
    """Rows along the best trade-offs of risk and availability, as judged from several places on the front."""
    kept = []
    for place in np.linspace(0, 1, _SPREAD_PLACES):
        risk, unavailability = (scores[:, at : at + 2] @ [1 - place, place] for at in (0, 2))
        order = np.argsort(risk)
        best = order[np.diff(np.minimum.accumulate(unavailability[order]), prepend=np.inf) < 0]
        distance = risk[best] - unavailability[best]
        kept.append(best[np.searchsorted(distance, np.linspace(distance[0], distance[-1], _SPREAD_POINTS))])
    return np.unique(np.concatenate(kept))


def _whole_scores(
    space: StrategySpace, criteria: list[tuple[int, int, float]]
) -> tuple[np.ndarray, list[np.ndarray]]:
    """``sign * (sum - level * TIME)`` for each criterion, in whole units so that ties survive addition."""
    weights = np.zeros((4, len(criteria)))
    for column, (result, sign, level) in enumerate(criteria):
        weights[[result, TIME], column] = sign, -sign * level
    largest = np.abs(space.fixed) + sum(np.abs(options).max(axis=0) for options in space.options)
    unit = np.maximum(largest @ np.abs(weights), 1e-250) / 2**50
    return np.rint(space.fixed @ weights / unit), [np.rint(sums @ weights / unit) for sums in space.options]


def _search_order(space: StrategySpace, scores: list[np.ndarray]) -> list[tuple[int, np.ndarray]]:
    """Each state with its options that are worth trying. Settled states come first, then the weightiest."""
    from moocore import is_nondominated

    worthwhile = []
    for sums, options in zip(space.options, scores, strict=True):
        by_income = np.argsort(-sums[:, INCOME], kind="stable")  # the first of equal options is kept
        worthwhile.append(by_income[is_nondominated(options[by_income])])
    spans = np.array(
        [np.ptp(options[kept], axis=0) for options, kept in zip(scores, worthwhile, strict=True)]
    )
    weight = (spans / np.maximum(spans.sum(axis=0), 1)).sum(axis=-1)
    order = sorted(range(len(scores)), key=lambda state: (len(worthwhile[state]) > 1, -weight[state]))
    return [(state, worthwhile[state]) for state in order]
