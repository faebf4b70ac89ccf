"""The terms of the contract, and the figures to try out beside the result."""

from __future__ import annotations

from typing import Any

from core.flat_rate.structure import MAX_COST
from dashboard.analyses.framework.settings import Settings, setting, shared
from dashboard.analyses.shared.labels import CURRENCY, WORK_UNIT
from dashboard.report.formatting import number, shortened
from dashboard.tables.spec import Choice
from dashboard.tables.units import Unit, conversion, read_unit

LEAST_RATE, MOST_RATE = 10, 300  # the slider's ends, in percent of today's failure rates
PUBLISHED, REPAIRS = "published", "repairs"
PER_PERIOD, PER_MONTH, PER_DISTANCE = "period", "object-month", "distance"


def _amount(label: str, help: str, **details: Any) -> Any:
    return setting(label, "number", unit="{currency}", help=help, minimum=0, maximum=MAX_COST, **details)


def _percentage(label: str, help: str, least: float, most: float, default: str, **details: Any) -> Any:
    return setting(
        label, "number", unit="%", help=help, minimum=least, maximum=most, default=default, **details
    )


class ContractSettings(Settings):
    periods: int = setting(
        "Contract length",
        "integer",
        unit="periods",
        help="The number of payments. Good and bad periods even out over a longer contract.",
        minimum=1,
        maximum=100_000,
        default="12",
    )
    objects: int = setting(
        "Vehicles or installations",
        "integer",
        help="How many identical objects the contract covers.",
        minimum=1,
        maximum=100_000,
        default="1",
    )
    confidence: float = _percentage(
        "Confidence",
        "How sure the contractor wants to be that the price, before margin, covers the contract's cost.",
        50,
        99.99,
        "95",
    )
    margin: float = _percentage(
        "Margin", "The contractor's mark-up on the expected cost and the safety loading.", 0, 1000, "10"
    )
    pricing: str = setting(
        "Pricing",
        "choice",
        choices=(Choice(REPAIRS, "Every repair"), Choice(PUBLISHED, "Published method")),
        help="The published method counts only failures that can be seen, once in a period, at known rates "
        "and costs. A contractor has to make every repair.",
        default=PUBLISHED,
    )
    growth: float = _percentage(
        "Failures grow each year by",
        "As the fleet ages. For the pricing of every repair.",
        -90,
        1000,
        "0",
        expert=True,
    )
    inflation: float = _percentage(
        "Repair costs rise each year by",
        "The fee does not. For the pricing of every repair.",
        -90,
        1000,
        "0",
        expert=True,
    )
    drift: float = _percentage(
        "Drift",
        "How far all failure rates may move together, with weather, duty or staff. Real fleets drift by "
        "about "
        "10% from year to year. For the pricing of every repair.",
        0,
        100,
        "10",
        expert=True,
    )
    callout_fee: float = _amount(
        "Call-out fee",
        "The cost of sending a crew: for each failure, or in the published method once for each period in "
        "which anything in an object fails.",
        default="0",
        expert=True,
    )
    currency: str = shared(CURRENCY, expert=True)
    work_unit: str = shared(
        WORK_UNIT,
        help="The unit of the MTBF, the failure rate and the period: months, hours, km…",
        default="months",
        expert=True,
    )
    period: float | None = setting(
        "Billing period",
        "number",
        unit="{work_unit}",
        help="The time or work that one payment covers: by default a month, where the unit is one of time. "
        "A failure probability is for one such period.",
        above=0,
        maximum=1e12,
        placeholder="a month",
        expert=True,
    )
    yearly_use: float | None = setting(
        "Use of one object in a year",
        "number",
        unit="{work_unit}",
        help="Where the unit is km or running hours, this tells how many years the contract lasts.",
        above=0,
        maximum=1e12,
        expert=True,
    )
    hidden_repairs: bool = setting(
        "Price hidden failures too",
        "flag",
        help="For the published method, in which a failure is not seen while its supply is down.",
        default="no",
        expert=True,
    )
    covers: tuple[str, ...] = setting(
        "The contract covers",
        "id",
        help="With nothing ticked, it covers everything.",
        many=True,
        place="report",
    )
    cap: float | None = _amount(
        "Cap for one repair",
        "The customer pays what a repair costs above this.",
        placeholder="none",
        place="report",
    )
    excess: float = _amount(
        "Excess", "The customer pays each repair up to this amount.", default="0", place="report"
    )
    fee: float | None = setting(
        "Try an offer",
        "number",
        unit="{currency}",
        help="A fee, to see what it means for the contractor and for the customer.",
        minimum=0,
        maximum=1e30,
        placeholder="the flat rate",
        place="report",
    )
    fee_basis: str = setting(
        "The offer is",
        "choice",
        choices=(
            Choice(PER_PERIOD, "for all objects, per period"),
            Choice(PER_MONTH, "per object and month", ("vehicle-month",)),
            Choice(PER_DISTANCE, "per km or mile", ("km", "mile")),
        ),
        default=PER_PERIOD,
        place="report",
    )
    yearly_distance: float | None = setting(
        "Distance of one vehicle in a year",
        "number",
        unit="{distance_unit}",
        help="For a fee by distance.",
        above=0,
        maximum=1e9,
        place="report",
    )
    distance_unit: str = setting("Unit of distance", default="km", place="report")
    downtime_price: float | None = _amount(
        "Cost of an hour out of service",
        "It prices the downtime hours of elements with no downtime cost.",
        place="report",
    )
    rate_scale: float = _percentage(
        "Failure rates against today's",
        "Above 100 for harsher conditions, below it for better prevention. It changes this tab only.",
        LEAST_RATE,
        MOST_RATE,
        "80",
        place="report",
        slider=(LEAST_RATE, MOST_RATE, 5),
        option=False,
        view=True,
    )
    default_probability: float = setting(
        "Default failure probability",
        "number",
        help="In one period, for elements that only the links table names.",
        minimum=0,
        maximum=1,
        default="0.01",
        place="report",
        share=True,
    )
    default_repair_cost: float = _amount(
        "Default repair cost", "For elements that only the links table names.", default="1000", place="report"
    )
    default_downtime_cost: float = _amount(
        "Default downtime cost",
        "For elements that only the links table names.",
        default="5000",
        place="report",
    )

    @property
    def billing_period(self) -> tuple[float, str]:
        """Its length in the work unit, and what follows "per": ``month``, or ``5,000 km``."""
        length, unit = self.period, shortened(self.work_unit, 16)
        if length is None:
            known = read_unit(unit)
            if known and known.measure and (month := conversion(Unit(measure="months"), unit)):
                return month, "month"
            length = 1.0
        return length, (unit.removesuffix("s") or unit) if length == 1 else f"{number(length, 6)} {unit}"
