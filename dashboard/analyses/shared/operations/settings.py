"""The settings that the risk and strategy analyses share."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from core.operations.fleet import LARGEST_FLEET
from core.operations.process import LARGEST_AMOUNT, LONGEST_HOURS
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.settings import Settings, setting, shared
from dashboard.analyses.shared.labels import CURRENCY

EVERY_HAZARD, TOTAL = "hazards", "total"


def amount(label: str, per: str, **details: Any) -> Any:
    """Declares a sum of money that cannot be negative."""
    return setting(
        label, "number", unit=f"{{currency}} {per}".strip(), minimum=0, maximum=LARGEST_AMOUNT, **details
    )


def _vehicles(label: str, help: str) -> Any:
    return setting(label, "integer", unit="vehicles", help=help, minimum=1, maximum=LARGEST_FLEET)


class ModelSettings(Settings):
    fleet_size: int | None = _vehicles("Fleet size", "Without it, yearly figures are for one vehicle.")
    vehicles_needed: int | None = _vehicles(
        "Vehicles needed", "How many must be available at once to run the timetable."
    )
    target_income: float = amount(
        "Target income",
        "a year",
        help="What the whole fleet should earn. Risk that still leaves this much is acceptable.",
        default="0",
    )
    currency: str = shared(CURRENCY)
    acceptable_limit: float | None = amount(
        "Acceptable limit",
        "per vehicle-hour",
        help="The highest acceptable total risk. Left empty, it is the tolerable limit less the target "
        "income.",
        placeholder="from income",
        expert=True,
    )
    tolerable_limit: float | None = amount(
        "Tolerable limit",
        "per vehicle-hour",
        help="The highest tolerable total risk. Left empty, it is the risk at which the fleet breaks even.",
        placeholder="from income",
        expert=True,
    )
    required_availability: float | None = setting(
        "Required vehicle availability",
        "number",
        help="Such as 0.87 or 87%. Left empty, it follows from the fleet size and the vehicles needed.",
        minimum=0,
        maximum=1,
        placeholder="from the fleet",
        expert=True,
        share=True,
    )
    running_income: float | None = amount(
        "A running hour earns",
        "",
        help="What one vehicle's fares and subsidy leave after crew and energy, averaged over every hour "
        "without a work order, nights included: a year's margin divided by 8,760. For work orders only.",
        place="report",
    )
    risk_budget: float | None = amount(
        "Budget for repairs",
        "a year",
        help="The most that the hazards may cost the whole fleet, planned work apart. It becomes the "
        "tolerable limit.",
        place="report",
    )
    downtime_cost: float | None = amount(
        "An hour of downtime costs",
        "",
        help="Labour, parts and lost service together. It prices the work orders that have no cost.",
        place="report",
    )
    repair_hours: float | None = setting(
        "An order keeps a vehicle out for",
        "number",
        unit="hours",
        help="On average. It is used for the work orders that have no downtime.",
        minimum=0,
        maximum=LONGEST_HOURS,
        place="report",
    )
    years_covered: float = setting(
        "The work orders cover",
        "number",
        unit="years",
        help="In years of today's fleet. Three years of a fleet half its size count as 1.5.",
        above=0,
        maximum=1e6,
        default="1",
        place="report",
    )


class CarriedStrategy(Settings):
    """The strategy that the risk page shows in place of today's."""

    strategy: Mapping[str, str] = setting(
        "Option chosen in state", "id", placeholder="as today", keyed=True, place="report", option=False
    )
    funded: tuple[str, ...] = setting(
        "Funded measure", help="Takes this measure as being in place.", many=True, place="report"
    )


def judging_every_hazard(inputs: Inputs) -> Inputs:
    """Inputs stored without the setting keep the recommendation on the total alone."""
    return inputs if inputs.settings.get("recommend_on") else inputs.with_settings(recommend_on=EVERY_HAZARD)
