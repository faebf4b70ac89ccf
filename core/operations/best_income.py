"""The strategy that earns most within a risk limit and an availability requirement."""

from __future__ import annotations

import numpy as np

from core.operations.pareto import MOST_ENUMERATED
from core.operations.space import INCOME, TIME, PartialStrategies, Strategies, StrategySpace

# A narrow search finds a good strategy, against which a wide one has little left to try.
_NARROW, _WIDE = 200, 10_000
_MOST_AT_ONCE = 100_000
_GAIN = 2  # the column of the scores after the two constraints
_PRICE_FACTORS = np.array([0, 0.4, 0.7, 0.9, 1, 1.1, 1.4, 2.5, 6])
_NEGLIGIBLE = 1e-13


def best_income(
    space: StrategySpace, most_risk: float, least_availability: float, known: Strategies
) -> tuple[np.ndarray | None, bool]:
    """The picks, or None where no strategy qualifies, and whether that answer is proven."""
    if space.count > MOST_ENUMERATED:
        return searched_best_income(space, most_risk, least_availability, known)
    risk, availability, income = space.every_result
    row = _best_row(risk, availability, income, most_risk, least_availability)
    return None if row is None else space.numbered(np.array([row])).picks[0], True


def _best_row(
    risk: np.ndarray, availability: np.ndarray, income: np.ndarray, most_risk: float, least: float
) -> int | None:
    rows = np.flatnonzero((risk <= most_risk) & (availability >= least))
    if not len(rows):
        return None
    rows = rows[income[rows] == income[rows].max()]
    return int(rows[np.lexsort((-availability[rows], risk[rows]))[0]])


def searched_best_income(
    space: StrategySpace, most_risk: float, least_availability: float, known: Strategies
) -> tuple[np.ndarray | None, bool]:
    """Dinkelbach's iteration: a strategy earns more than ``level`` where ``INCOME - level * TIME > 0``.

    Each step is a knapsack with two constraints. It is solved here because HiGHS's integer solver
    tolerates breaches of 1e-6 and prints to standard output, in the middle of a command's JSON.
    """
    row = _best_row(known.risk, known.availability, known.income, most_risk, least_availability)
    best = None if row is None else known.picks[row]
    poorest = space.evaluate([space.least(income=1)]).income[0]
    level = poorest - abs(poorest) - 1 if row is None else known.income[row]
    risk_weights = [1, 0, 0, -most_risk] if np.isfinite(most_risk) else [0, 0, 0, 0]
    for width in (_NARROW, _WIDE):
        while True:
            weights = np.array([risk_weights, [0, -1, 0, least_availability], [0, 0, 1, -level]]).T
            picks, complete = _most_gain(space, weights, width)
            if picks is None:
                break
            sums = space.sums(picks[None, :])[0]
            if sums[INCOME] / sums[TIME] <= level:
                break
            best, level = picks, sums[INCOME] / sums[TIME]
        if complete:
            break
    return best, complete


def _most_gain(space: StrategySpace, weights: np.ndarray, width: int) -> tuple[np.ndarray | None, bool]:
    """The picks with the highest positive gain whose constraints are at most 0, and whether all were tried.

    At any prices for the constraints, the states still to come add no more than their best priced
    options. The lowest such bound over a spread of prices rules out most partial strategies.
    """
    from moocore import is_nondominated

    largest = np.abs(space.fixed) + np.abs(space.stacked).sum(axis=0)
    weights = weights / np.maximum(largest @ np.abs(weights), 1e-250)
    fixed, stacked = space.fixed @ weights, space.stacked @ weights
    prices = _constraint_prices(space, fixed, stacked)
    if prices is None:
        return None, True
    pricings = _spread_around(prices)
    best_priced = np.maximum.reduceat(stacked @ pricings, space.starts)
    lowest = np.minimum.reduceat(stacked[:, :_GAIN], space.starts)
    scores = np.split(stacked, space.starts[1:])

    # An option is out where it alone loses more than the bound of the whole problem.
    best_to_come, lowest_to_come = best_priced.sum(axis=0), lowest.sum(axis=0)
    hopes = (stacked @ pricings - best_priced[space.owners] + fixed @ pricings + best_to_come).min(axis=1)
    worthwhile = [np.argsort(-hope)[: np.sum(hope > 0)] for hope in np.split(hopes, space.starts[1:])]
    spans = [np.ptp(options, axis=0) @ np.abs(pricings).mean(axis=1) for options in scores]

    partial = PartialStrategies(space, fixed)
    complete = True
    for state in sorted(range(len(scores)), key=lambda state: (len(worthwhile[state]) > 1, -spans[state])):
        options = worthwhile[state][: _MOST_AT_ONCE // len(partial.scores)]
        complete &= len(options) == len(worthwhile[state])
        extended = partial.extended(scores[state][options])
        best_to_come, lowest_to_come = best_to_come - best_priced[state], lowest_to_come - lowest[state]
        hope = (extended @ pricings + best_to_come).min(axis=1)
        within_reach = (extended[:, :_GAIN] + lowest_to_come <= _NEGLIGIBLE).all(axis=1)
        rows = np.flatnonzero(within_reach & (hope > _NEGLIGIBLE))
        if not len(rows):
            return None, complete
        rows = rows[is_nondominated(extended[rows], maximise=[False, False, True])]
        if len(rows) > width:
            rows, complete = rows[np.argsort(-hope[rows], kind="stable")[:width]], False
        partial.keep(state, options, extended, rows)
    return partial.picks(np.array([partial.scores[:, _GAIN].argmax()]))[0], complete


def _spread_around(prices: np.ndarray) -> np.ndarray:
    """Columns that turn scores into a priced gain."""
    spreads = [_PRICE_FACTORS * (price or prices.max() / 4 or 0.25) for price in prices]
    first, second = (grid.ravel() for grid in np.meshgrid(*spreads))
    return np.array([-first, -second, np.ones(len(first))])


def _constraint_prices(space: StrategySpace, fixed: np.ndarray, stacked: np.ndarray) -> np.ndarray | None:
    """The duals of the problem in which options may be mixed; None where not even a mix qualifies."""
    from scipy.optimize import linprog
    from scipy.sparse import csr_array

    # Differences from each state's first option, magnified, keep small states above the solver's tolerances.
    first = stacked[space.starts]
    differences = stacked - first[space.owners]
    scale = 1e3 / np.maximum(np.abs(differences).max(axis=0), 1e-6)
    mixed = linprog(
        -differences[:, _GAIN] * scale[_GAIN],
        A_ub=(differences * scale)[:, :_GAIN].T,
        b_ub=(-(fixed + first.sum(axis=0)) * scale)[:_GAIN],
        A_eq=csr_array((np.ones(len(stacked)), (space.owners, np.arange(len(stacked))))),
        b_eq=np.ones(len(space.sizes)),
    )
    if mixed.status == 2:
        return None
    if not mixed.success:  # any prices give a valid bound, only a weaker one
        return np.zeros(2)
    return np.maximum(-mixed.ineqlin.marginals, 0) * scale[:_GAIN] / scale[_GAIN]
