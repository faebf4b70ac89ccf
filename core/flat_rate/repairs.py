"""The price of a contract in which every failure is repaired, and what each source of risk adds to it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.errors import InputError
from core.flat_rate.claims import Claims
from core.flat_rate.graph import Floats
from core.flat_rate.pricing import Contract, Quote
from core.flat_rate.terms import Repairable, Terms, check_repairables
from core.flat_rate.total_cost import total_cost
from core.zones import Category

MAX_FAILURES = 1e9
_OVERPAYING = 0.99  # no customer should pay a margin on a cost that is this surely too high


@dataclass(frozen=True)
class BuildUp:
    """Amounts for the whole contract that add up to its price. Each is added to those before it.

    Attributes:
        repairs: Expected, at the rates and prices of the first day.
        callouts: The same for call-outs.
        chance: Covers bad luck in the number and cost of repairs, at known rates.
        uncertain_rates: Covers rates that were worked out from few failures.
        drift: Covers all rates moving together.
        ageing: Covers the growth of the rates.
        inflation: Covers the rise of prices.
        margin: The contractor's mark-up on all of these.
    """

    repairs: float
    callouts: float
    chance: float
    uncertain_rates: float
    drift: float
    ageing: float
    inflation: float
    margin: float


@dataclass(frozen=True, eq=False)
class RepairQuote(Quote):
    """A ``Quote`` that repairs every failure. Amounts are for the whole contract.

    Attributes:
        contract, repairs, callouts, loading, margin, downtime_risk, cost: As in ``Quote``.
        elements: What is covered.
        terms: On which terms.
        failures: The expected number for each element.
        costs: The contractor's expected repairs and call-outs for each element.
        uncovered: What the customer can expect to pay itself, below the excess and above the cap.
    """

    elements: tuple[Repairable, ...]
    terms: Terms
    failures: Floats
    costs: Floats
    uncovered: float

    @cached_property
    def build_up(self) -> BuildUp:
        """What chance, uncertain rates, drift, ageing and inflation add, in that order."""
        known = tuple(replace(each, failures_seen=None) for each in self.elements)
        steady = replace(self.terms, growth=0.0, inflation=0.0)
        still = replace(steady, drift=0.0)
        stages = (
            (known, still),
            (self.elements, still),
            (self.elements, steady),
            (self.elements, replace(self.terms, inflation=0.0)),
            (self.elements, self.terms),
        )
        quotes: dict[tuple[tuple[Repairable, ...], Terms], RepairQuote] = {stages[-1]: self}
        for stage in stages:
            if stage not in quotes:
                quotes[stage] = quote_repairs(stage[0], self.contract, stage[1])
        plain = quotes[stages[0]]
        chance, rates, drift, ageing, inflation = np.diff(
            [quotes[stage].safe_price for stage in stages], prepend=plain.break_even
        ).tolist()
        return BuildUp(plain.repairs, plain.callouts, chance, rates, drift, ageing, inflation, self.margin)

    @property
    def ceiling(self) -> float:
        """The most that a customer should pay: the cost of a contract that is worse than 99%, with margin."""
        return max(self.total, self.cost.quantile(_OVERPAYING) * (1 + self.contract.margin))

    def for_customer(self, price: float) -> Category:
        """Acceptable up to the quoted total, and tolerable from there up to the ceiling."""
        if price * (1 - 1e-9) > self.ceiling:
            return Category.UNACCEPTABLE
        return Category.TOLERABLE if price * (1 - 1e-9) > self.total else Category.ACCEPTABLE


def quote_repairs(elements: Sequence[Repairable], contract: Contract, terms: Terms) -> RepairQuote:
    """The price that covers every repair and call-out with the contract's confidence, plus its margin.

    Args:
        elements: Failure rates for one object and billing period, and repair costs.
        contract: The periods, objects, cost of each call-out, confidence and margin.
        terms: Drift, growth and inflation, and the cap and excess for one repair.

    A pump that fails twice a year on average fails at most 5 times in 95% of years:

    >>> pump = Repairable("pump", rate=2 / 12, repair_cost=1000)
    >>> offer = quote_repairs([pump], Contract(periods=12), Terms(drift=0))
    >>> round(offer.repairs), round(offer.total)
    (2000, 5000)
    """
    check_repairables(elements)
    claims = Claims(elements, contract.object_periods, contract.callout_fee, terms)
    if claims.failures.sum() > MAX_FAILURES:
        raise InputError(
            f"This contract would hold more than {MAX_FAILURES:,.0f} repairs.",
            "Check the failure rates and their unit.",
            table="elements",
            item=int(claims.failures.argmax()),
            column="failure_rate",
        )
    cost = total_cost(claims.streams, claims.chance_variance, terms.drift, contract.confidence)
    repairs, callouts = float(claims.repairs.sum()), float(claims.callouts.sum())
    loading = max(0.0, cost.quantile(contract.confidence) - repairs - callouts)
    return RepairQuote(
        contract,
        repairs,
        callouts,
        loading,
        contract.margin * (repairs + callouts + loading),
        float(claims.priced_failures @ [each.downtime_cost for each in elements]),
        cost,
        tuple(elements),
        terms,
        claims.failures,
        claims.repairs + claims.callouts,
        float(claims.uncovered.sum()),
    )
