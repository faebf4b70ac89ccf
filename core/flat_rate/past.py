"""A fleet's past repairs: the figures that they give a contract, and how its fee would have fared."""

from __future__ import annotations

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from core.flat_rate.graph import Floats
from core.flat_rate.pricing import Contract
from core.flat_rate.repairs import quote_repairs
from core.flat_rate.terms import Repairable, Terms
from core.overview import Trend

# The last years say most about the next. Earlier ones are added only while a figure rests on too few repairs.
_LEAST_YEARS, _REPAIRS_FOR_A_RATE, _REPAIRS_FOR_A_COST = 2, 10, 100
_USUAL_RISE = 0.1  # a year: the standard deviation of lasting trends among fleets, assumed


@dataclass(frozen=True, eq=False)
class PastRepairs:
    """Rows of like repairs.

    Attributes:
        elements: Each row's element.
        years: Its year: 0 for the earliest, and counting up without gaps.
        counts: How many repairs it stands for.
        costs: What one of them cost; NaN where that is not known.
        object_years: For each year, the time that all objects together were in service.
    """

    elements: NDArray[np.str_]
    years: NDArray[np.int64]
    counts: Floats
    costs: Floats
    object_years: Floats

    def only(self, elements: Collection[str]) -> PastRepairs:
        return self._rows(np.isin(self.elements, list(elements)))

    def before(self, year: int) -> PastRepairs:
        return replace(self._rows(self.years < year), object_years=self.object_years[:year])

    def with_usual_costs(self, usual: Mapping[str, float]) -> PastRepairs:
        """Gives each repair of unknown cost the usual one of its element."""
        stand_ins = np.array([usual[element] for element in self.elements.tolist()], dtype=float)
        return replace(self, costs=np.where(np.isnan(self.costs), stand_ins, self.costs))

    def repairables(self, growth: float = 0.0, inflation: float = 0.0) -> list[Repairable]:
        """Rates for one object and year, and costs, both brought forward to the end of the last year.

        An element none of whose costs is known has a ``repair_cost`` of NaN.
        """
        ages = len(self.object_years) - 0.5 - np.arange(len(self.object_years))
        exposure = self.object_years / (1 + growth) ** ages
        costs = self.costs * (1 + inflation) ** ages[self.years]
        found = []
        for element in dict.fromkeys(self.elements.tolist()):
            own = self.elements == element
            first = self._first_year(own, _REPAIRS_FOR_A_RATE)
            seen = float(self.counts[own & (self.years >= first)].sum())
            priced = own & ~np.isnan(costs)
            priced &= self.years >= self._first_year(priced, _REPAIRS_FOR_A_COST)
            mean, std = _mean_and_std(costs[priced], self.counts[priced])
            found.append(Repairable(element, seen / float(exposure[first:].sum()), mean, std, seen))
        return found

    def yearly_costs(self, terms: Terms, callout_fee: float = 0.0) -> Floats:
        """What a contractor would have paid in each year."""
        paid = self.counts * (terms.paid(self.costs) + callout_fee)
        return np.bincount(self.years, paid, len(self.object_years)).astype(float)

    def top_share(self, terms: Terms) -> float:
        """The share of a contractor's payments in the dearest 1% of the repairs, or in the dearest one."""
        order = np.argsort(-self.costs)
        paid, counts = terms.paid(self.costs[order]), self.counts[order]
        among_top = np.diff(np.minimum(counts.cumsum(), math.ceil(counts.sum() / 100)), prepend=0)
        return float(paid @ among_top / total) if (total := paid @ counts) else 0.0

    def price_then(self, year: int, contract: Contract, terms: Terms) -> float:
        """The price of this year alone, from the rates and costs of the years before it."""
        size = float(self.object_years[year])
        known = self.before(year).repairables(terms.growth, terms.inflation)
        if not known:
            return 0.0
        elements = [replace(each, rate=each.rate * size) for each in known]
        return quote_repairs(elements, replace(contract, periods=1, objects=1), replace(terms, years=1)).total

    def _rows(self, kept: NDArray[np.bool_]) -> PastRepairs:
        columns = self.elements[kept], self.years[kept], self.counts[kept], self.costs[kept]
        return PastRepairs(*columns, self.object_years)

    def _first_year(self, rows: NDArray[np.bool_], enough: int) -> int:
        count = len(self.object_years)
        since = np.bincount(self.years[rows], self.counts[rows], count)[::-1].cumsum()
        return max(0, count - max(_LEAST_YEARS, int(np.searchsorted(since, enough)) + 1))


def carried_rise(found: Trend | None) -> float:
    """The yearly rise to price: only one beyond chance, damped as far as it is unsure. Never a fall."""
    if found is None or found.shown_growth <= 0:
        return 0.0
    error = (math.log1p(found.high) - math.log1p(found.low)) / 4
    return min(math.expm1(math.log1p(found.growth) / (1 + (error / _USUAL_RISE) ** 2)), 1.0)


def cost_error(elements: Collection[Repairable]) -> float:
    """The standard error that the mean repair costs leave in the expected total, as a share of it."""
    total = sum(each.rate * each.repair_cost for each in elements)
    variance = sum((each.rate * each.cost_std) ** 2 / (each.failures_seen or math.inf) for each in elements)
    return math.sqrt(variance) / total if total > 0 else 0.0


def _mean_and_std(costs: Floats, counts: Floats) -> tuple[float, float]:
    """One cost says nothing of the spread, which is then that of an exponential."""
    if not (count := float(counts.sum())):
        return math.nan, math.nan
    mean = float(costs @ counts) / count
    return mean, math.sqrt(float((costs - mean) ** 2 @ counts) / (count - 1)) if count > 1 else mean
