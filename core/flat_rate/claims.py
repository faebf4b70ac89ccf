"""What the contractor pays for single failures: exact moments, and streams of amounts to be summed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import special

from core.flat_rate.graph import Floats
from core.flat_rate.terms import Repairable, Terms

_FIXED = 1e-4  # a cost whose spread is below this share of it counts as fixed
_OWN_STREAMS, _SHARED_STREAMS = 12, 4
_FINELY_CUT = 24  # elements: those that add most to the variance
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True, eq=False)
class Stream:
    """Failures whose rates err together: ``counts[k]`` of them are expected to cost ``amounts[k]``."""

    amounts: Floats
    counts: Floats
    shape: float  # of the gamma factor on their rate; infinite where the rate is known
    mean: float  # of their total, exactly


class Claims:
    """Arrays follow the elements, and are totals over the contract."""

    def __init__(self, elements: Sequence[Repairable], times: int, callout_fee: float, terms: Terms) -> None:
        self.terms, self._callout_fee = terms, callout_fee
        self._first_counts = times * np.array([each.rate for each in elements], dtype=float)
        self._costs = np.array([each.repair_cost for each in elements], dtype=float)
        stds = np.array([each.cost_std for each in elements], dtype=float)
        self._varies = stds > _FIXED * self._costs
        self._shapes = np.divide(self._costs, stds, out=np.ones(len(stds)), where=self._varies) ** 2
        self._seen = np.array([each.failures_seen or np.inf for each in elements], dtype=float)

        levels, weights = terms.moments(16)
        paid, squared = self._paid_moments(levels)
        fees = callout_fee * levels
        self.failures: Floats = self._first_counts * weights.sum()
        self.priced_failures: Floats = self._first_counts * (weights @ levels)  # each at its price level
        self.repairs: Floats = self._first_counts * (paid @ weights)
        self.callouts: Floats = callout_fee * self.priced_failures
        self.uncovered: Floats = (self._costs * self.priced_failures - self.repairs).clip(min=0)
        self._means = self.repairs + self.callouts
        self._chance_variances = self._first_counts * ((squared + 2 * paid * fees + fees**2) @ weights)
        self._rate_variances = self._means**2 / self._seen

    @property
    def chance_variance(self) -> float:
        """Of the total, if every rate were known."""
        return float(self._chance_variances.sum())

    @cached_property
    def streams(self) -> list[Stream]:
        """The least certain elements each on their own, and the rest pooled with their variance kept."""
        order = np.argsort(-self._rate_variances, kind="stable")
        order = order[self._means[order] > 0]
        is_uncertain = self._rate_variances[order] > 0
        uncertain, known = order[is_uncertain], order[~is_uncertain]
        own, rest = uncertain[:_OWN_STREAMS], uncertain[_OWN_STREAMS:]
        groups = [*own[:, None], *np.array_split(rest, _SHARED_STREAMS), known]
        fine = np.zeros(len(self._means), dtype=bool)
        fine[np.argsort(-self._chance_variances, kind="stable")[:_FINELY_CUT]] = True
        return [self._stream(group, fine[group]) for group in groups if len(group)]

    def _stream(self, group: NDArray[np.intp], fine: NDArray[np.bool_]) -> Stream:
        varies = self._varies[group]
        fine_cells = 2048 // int(np.clip(self._varies.sum(), 1, 8))
        parts = [
            self._amounts(group[chosen], cells, moments)
            for chosen, cells, moments in (
                (~varies, 1, 64),
                (varies & fine, fine_cells, 6),
                (varies & ~fine, 32, 3),
            )
            if chosen.any()
        ]
        amounts, counts = map(np.concatenate, zip(*parts, strict=True))
        kept = (amounts > 0) & (counts > 0)
        mean, variance = float(self._means[group].sum()), float(self._rate_variances[group].sum())
        amounts, counts = amounts[kept], counts[kept]
        # A cell that straddles the cap or the excess shifts the mean a little.
        counts = counts * (mean / (float(amounts @ counts) or 1.0))
        return Stream(amounts, counts, mean**2 / variance if variance else np.inf, mean)

    def _amounts(self, group: NDArray[np.intp], cells: int, moments: int) -> tuple[Floats, Floats]:
        multiples, chances = np.ones((2, len(group), 1))
        if cells > 1:
            cut = _few_gamma_cells if len(group) <= _FINELY_CUT else _gamma_cells
            multiples, chances = cut(tuple(self._shapes[group].tolist()), tuple(group.tolist()), cells)
        levels, weights = self.terms.moments(moments)
        costs = (self._costs[group, None] * multiples)[..., None] * levels
        counts = (self._first_counts[group, None] * chances)[..., None] * weights
        return (self.terms.paid(costs) + self._callout_fee * levels).ravel(), counts.ravel()

    def _paid_moments(self, levels: Floats) -> tuple[Floats, Floats]:
        """The mean and mean square of what is paid for one repair, by element and price level."""
        means = self._costs[:, None] * levels
        paid = self.terms.paid(means)
        squared = paid**2
        varies, excess, cap = self._varies, self.terms.excess, self.terms.cap
        first, second = _above(means[varies], self._shapes[varies, None], excess)
        if cap is not None and np.isfinite(cap):
            lost, lost_squared = _above(means[varies], self._shapes[varies, None], cap)
            first, second = first - lost, second - lost_squared - 2 * (cap - excess) * lost
        paid[varies], squared[varies] = first.clip(min=0), second.clip(min=0)
        return paid, squared


def _above(means: Floats, shapes: Floats, threshold: float) -> tuple[Floats, Floats]:
    """The mean and mean square of the part of a gamma amount that lies above the threshold."""
    squares = means**2 * (1 + 1 / shapes)
    if not threshold:
        return means, squares
    with np.errstate(over="ignore"):
        scaled = np.minimum(threshold * shapes / means, 1e300)
    chance, share, square_share = (special.gammaincc(shapes + power, scaled) for power in range(3))
    first = means * share - threshold * chance
    return first, squares * square_share - threshold * (means * share + first)


def _gamma_cells(of_shapes: tuple[float, ...], rows: tuple[int, ...], cells: int) -> tuple[Floats, Floats]:
    """Gamma amounts with mean 1, cut into cells: the mean within each, and its probability.

    The cube root of a gamma is nearly normal, so the cuts are even in it. Each row's cuts have their own
    offset, or like elements would all put their weight on the same few amounts.
    """
    shapes, offsets = np.array(of_shapes)[:, None], np.array(rows) * _GOLDEN % 1
    spread = 1 / (3 * np.sqrt(shapes))
    low = (1 - spread**2 - 4.5 * spread).clip(min=0)
    high = np.cbrt(1 + 5 / np.sqrt(shapes) + 12 / shapes)
    cuts = shapes * (low + (high - low) * (np.arange(cells - 1) + offsets[:, None]) / (cells - 1)) ** 3
    beyond = special.gammaincc(shapes, cuts)
    with np.errstate(divide="ignore"):
        share_beyond = beyond + np.exp(shapes * np.log(cuts) - cuts - special.gammaln(shapes + 1))
    chances, shares = (-np.diff(tail, prepend=1, append=0) for tail in (beyond, share_beyond))
    solid = chances > 1e-14
    return np.divide(shares, chances, out=np.zeros_like(shares), where=solid), chances * solid


# Each stage of a price's build-up cuts the same amounts. An entry holds 100 kB at most.
_few_gamma_cells = lru_cache(maxsize=64)(_gamma_cells)
