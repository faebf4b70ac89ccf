"""The contract laid over the years that the fleet's records cover."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from core import InputError
from core.flat_rate import RepairQuote
from core.flat_rate.past import PastRepairs
from dashboard.cache import remembered
from dashboard.tables.spec import Table

_TESTED_YEARS = 6
_HEAVY_SHARE, _HEAVY_REPAIRS = 0.2, 20
_BEYOND_BAD_LUCK = 0.1


@dataclass(frozen=True)
class PastYear:
    label: str
    repairs: int
    cost: float  # to the contractor
    fee: float  # today's, for that year's vehicles
    price_then: float | None  # from the years before it alone

    @property
    def lost_then(self) -> bool:
        return self.price_then is not None and self.cost > self.price_then


class History:
    """The table has a row for each year with its vehicles, and rows of like repairs."""

    def __init__(self, table: Table, quote: RepairQuote, price: float) -> None:
        self._quote = quote
        self._yearly_fee = price / quote.terms.years / quote.contract.objects
        frame = table.frame
        years, rows = frame[frame["element"] == ""], frame[frame["element"] != ""]
        self._labels: list[str] = years["year"].tolist()
        places = rows["year"].map({label: place for place, label in enumerate(self._labels)})
        if places.isna().any() or rows["repairs"].isna().any() or years["object_years"].isna().any():
            raise InputError(
                "The past years of this contract are damaged.",
                "Press “Price a contract” under Fleet data again.",
            )
        costs = {each.id: each.repair_cost for each in quote.elements}
        recorded = PastRepairs(
            rows["element"].to_numpy(str),
            places.to_numpy(np.int64),
            rows["repairs"].to_numpy(float),
            rows["cost"].to_numpy(float),
            years["object_years"].to_numpy(float),
        ).only(costs)
        self.repairs = int(recorded.counts.sum())
        self.unpriced = int(recorded.counts[np.isnan(recorded.costs)].sum())
        self._past = recorded.with_usual_costs(costs)

    @cached_property
    def years(self) -> list[PastYear]:
        past, quote = self._past, self._quote
        counts = np.bincount(past.years, past.counts, len(self._labels))
        costs = past.yearly_costs(quote.terms, quote.contract.callout_fee).tolist()
        fees = (self._yearly_fee * past.object_years).tolist()
        columns = (past.elements, past.years, past.counts, past.costs, past.object_years)
        key = (History, *(column.tobytes() for column in columns), quote.contract, quote.terms)
        prices = remembered(key, self._prices_then)
        return list(map(PastYear, self._labels, map(int, counts), costs, fees, prices))

    @property
    def tested(self) -> list[PastYear]:
        return [year for year in self.years if year.price_then is not None]

    @property
    def fails_its_test(self) -> bool:
        """Whether prices made this way lost in more years than the chosen confidence explains."""
        lost, chance = sum(year.lost_then for year in self.tested), 1 - self._quote.contract.confidence
        return lost > 0 and bool(special.bdtrc(lost - 1, len(self.tested), chance) < _BEYOND_BAD_LUCK)

    @cached_property
    def top_share(self) -> float:
        return self._past.top_share(self._quote.terms)

    @property
    def heavy_tail(self) -> bool:
        return self.repairs >= _HEAVY_REPAIRS and self.top_share >= _HEAVY_SHARE

    @cached_property
    def usual_cap(self) -> float:
        """A round amount that 98% of the repairs stayed within."""
        order = np.argsort(self._past.costs)
        reached = np.searchsorted(self._past.counts[order].cumsum(), 0.98 * self.repairs)
        return float(f"{self._past.costs[order][reached]:.1g}")

    def _prices_then(self) -> list[float | None]:
        count, quote = len(self._labels), self._quote
        return [
            self._past.price_then(year, quote.contract, quote.terms) or None
            if year >= max(1, count - _TESTED_YEARS)
            else None
            for year in range(count)
        ]
