"""From repair risk to the price of a contract, and the range in which both sides gain from it."""

from __future__ import annotations

from dataclasses import dataclass

from core.errors import InputError
from core.flat_rate.exact_cost import exact_cost
from core.flat_rate.lattice import CostDistribution
from core.flat_rate.risk import assess
from core.flat_rate.simulated_cost import simulated_cost
from core.flat_rate.structure import MAX_COST, Structure
from core.zones import Category

MAX_OBJECT_PERIODS = 10_000_000


@dataclass(frozen=True)
class Contract:
    """The size of a contract, and how it is priced.

    Attributes:
        periods: The billing periods that it lasts.
        objects: How many like objects it covers.
        callout_fee: The contractor's cost of one visit. ``quote`` counts a visit for each object and period
            with a failure, and ``quote_repairs`` one for each failure.
        confidence: The probability with which the price before margin covers the whole contract's cost.
        margin: A share added on top of the cost and its loading, such as 0.1.
        hidden_repairs: For ``quote``: failures hidden behind another are repaired in the same period too.
    """

    periods: int = 12
    objects: int = 1
    callout_fee: float = 0.0
    confidence: float = 0.95
    margin: float = 0.0
    hidden_repairs: bool = False

    def __post_init__(self) -> None:
        for setting, sound, need in (
            ("periods", self.periods >= 1 and self.periods % 1 == 0, "a whole number from 1 up"),
            ("objects", self.objects >= 1 and self.objects % 1 == 0, "a whole number from 1 up"),
            ("callout_fee", 0 <= self.callout_fee <= MAX_COST, f"an amount from 0 to {MAX_COST:,.0f}"),
            ("confidence", 0 < self.confidence < 1, "a probability above 0 and below 1"),
            ("margin", 0 <= self.margin <= 100, "a share from 0 to 100, such as 0.1 for 10%"),
        ):
            if not sound:
                raise InputError(
                    "A contract cannot have this value.",
                    f"Enter {need}.",
                    setting=setting,
                    value=getattr(self, setting),
                )
        if self.periods * self.objects > MAX_OBJECT_PERIODS:
            raise InputError(
                f"Objects times periods come to more than the limit of {MAX_OBJECT_PERIODS:,}.",
                "Use longer periods, or price fewer objects at once.",
                setting="objects",
                value=self.objects,
            )

    @property
    def object_periods(self) -> int:
        return int(self.periods * self.objects)


@dataclass(frozen=True, eq=False)
class Quote:
    """A price. Amounts are in the elements' currency, for the whole contract: all its objects and periods.

    Attributes:
        contract: As given.
        repairs: Their expected cost.
        callouts: Their expected cost.
        loading: What covering the cost with the chosen confidence adds; never below 0.
        margin: The mark-up on those three.
        downtime_risk: What the failures are expected to cost the customer.
        cost: The distribution of repairs and call-outs together.
    """

    contract: Contract
    repairs: float
    callouts: float
    loading: float
    margin: float
    downtime_risk: float
    cost: CostDistribution

    @property
    def break_even(self) -> float:
        return self.repairs + self.callouts

    @property
    def safe_price(self) -> float:
        return self.break_even + self.loading

    @property
    def total(self) -> float:
        return self.safe_price + self.margin

    @property
    def per_period(self) -> float:
        return self.total / self.contract.periods

    def loss_probability(self, price: float) -> float:
        """The chance that the contract costs the contractor more than this price."""
        return self.cost.chance_above(price)

    def for_contractor(self, price: float) -> Category:
        """Unacceptable below the expected cost, and tolerable from there up to the safe price."""
        if price * (1 + 1e-9) < self.break_even:
            return Category.UNACCEPTABLE
        return Category.TOLERABLE if price * (1 + 1e-9) < self.safe_price else Category.ACCEPTABLE

    def for_customer(self, price: float) -> Category:
        """Unacceptable above the downtime risk. Without downtime costs, no price is."""
        return Category.UNACCEPTABLE if 0 < self.downtime_risk < price * (1 - 1e-9) else Category.ACCEPTABLE

    def category(self, price: float) -> Category:
        """The worse of the two sides' verdicts on a price for the whole contract."""
        return Category.worst((self.for_contractor(price), self.for_customer(price)))


def quote(structure: Structure, contract: Contract) -> Quote:
    """The published pricing: objects fail independently, and each starts every period in working order.

    The cost distribution is exact where the structure allows, and otherwise from a seeded simulation.

    Args:
        structure: One object, with failure probabilities for one billing period.
        contract: Its length, objects, confidence and margin.

    >>> from core.flat_rate import Element
    >>> lines = [Element(name, failure_probability=0.1, repair_cost=5) for name in "abc"]
    >>> chain = Structure(lines, [("a", "b"), ("b", "c")])
    >>> offer = quote(chain, Contract(periods=12))
    >>> round(offer.repairs, 2), round(offer.total, 2)
    (16.26, 30.0)
    """
    repaired = Structure(structure.elements) if contract.hidden_repairs else structure
    risk = assess(repaired)
    times = contract.object_periods
    one_period = exact_cost(repaired, contract.callout_fee) or simulated_cost(repaired, contract.callout_fee)
    cost = one_period.summed(times)
    repairs = times * risk.repair_risk
    callouts = times * risk.callout_probability * contract.callout_fee
    loading = max(0.0, cost.quantile(contract.confidence) - repairs - callouts)
    margin = contract.margin * (repairs + callouts + loading)
    return Quote(contract, repairs, callouts, loading, margin, times * assess(structure).downtime_risk, cost)
