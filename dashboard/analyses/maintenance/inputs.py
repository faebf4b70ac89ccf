"""The settings of a maintenance plan."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from core.maintenance import RiskModel
from dashboard.analyses.framework.settings import Settings, setting, shared
from dashboard.analyses.shared.labels import CURRENCY, WORK_UNIT
from dashboard.analyses.shared.plan_columns import FLEET_SIZE, HORIZON, STEP
from dashboard.tables.spec import Choice

_LARGEST = 1e15
_PUBLISHED = RiskModel()

# What a policy takes a failure to cost, in services, where neither the table nor the setting says.
USUAL_FACTOR = 3.0

OBJECTIVES = (
    Choice("policy", "Total cost, choosing tasks"),
    Choice("risk", "Cost per unit of risk"),
    Choice("cost", "Service cost"),
    Choice("total", "Total cost, renewing all"),
)
HARMS = (
    Choice("green", "Nobody is hurt"),
    Choice("blue", "Someone could be hurt"),
    Choice("yellow", "Someone could be badly hurt"),
    Choice("orange", "Someone could die"),
    Choice("red", "Several could die"),
)


def _optional(label: str, unit: str, **details: Any) -> Any:
    return setting(label, "number", unit=unit, above=0, maximum=_LARGEST, **details)


def _score(label: str, default: float | None, explanation: str) -> Any:
    return setting(
        label,
        "number",
        help=explanation,
        minimum=0,
        maximum=1e6,
        default="" if default is None else f"{default:g}",
        placeholder="the lowest in the table" if default is None else "",
        expert=True,
    )


def _level(colour: str) -> Any:
    return _score(f"Severity of {colour}", _PUBLISHED.levels[colour], f"The number that {colour} stands for.")


def _weight(criterion: str) -> Any:
    return _score(f"Weight of {criterion}", 1, f"How much the {criterion} column counts, if filled.")


def _lowest(criterion: str) -> Any:
    return _score(f"Lowest {criterion}", None, "The bottom of its scale, and of an empty cell.")


def _view(label: str) -> Any:
    return setting(label, place="report", option=False, view=True)


class PlanSettings(Settings):
    objective: str = setting(
        "Aim for the lowest",
        "choice",
        choices=OBJECTIVES,
        default="risk",
        help="Every aim keeps to the risk limits. The first also decides whether to renew a part, inspect it "
        "or let it run until it fails. The others renew every part: cost per unit of risk is the published "
        "method, service cost stretches intervals as far as they go, and total cost also weighs failures.",
    )
    downtime_price: float | None = setting(
        "An hour of downtime costs",
        "number",
        unit="{currency}",
        minimum=0,
        maximum=_LARGEST,
        placeholder="nothing",
        help="What it costs to have a vehicle out of service. Each failure's downtime is added to its cost.",
    )
    base: float | None = _optional(
        "Fixed base interval",
        "{work_unit}",
        help="Fix the shortest interval at a convenient value, such as 56 days, and see what that costs.",
        placeholder="the best one",
        expert=True,
    )
    visit_cost: float = setting(
        "Cost of a depot visit",
        "number",
        unit="{currency}",
        minimum=0,
        maximum=_LARGEST,
        default="0",
        help="What bringing a vehicle in costs, whatever is done. It moves the plan when you aim for total "
        "cost.",
    )
    fleet_size: int | None = shared(
        FLEET_SIZE,
        help="Turns the figures for one vehicle into figures for the fleet.",
    )
    currency: str = shared(CURRENCY)
    work_unit: str = shared(WORK_UNIT)
    yearly_use: float | None = _optional(
        "Use per vehicle-year",
        "{work_unit}",
        help="How far or how long a vehicle runs in a year. Needed for yearly figures in km or operating "
        "hours.",
        placeholder="the whole year",
        expert=True,
    )
    failure_cost_factor: float | None = _optional(
        "A failure costs",
        "times a service",
        help="Stands in for the failure cost of every component that has none in the table. A plan that "
        f"chooses each part's task takes {USUAL_FACTOR:g} unless told, and works out a missing service cost "
        "likewise.",
        placeholder="as in the table",
        expert=True,
    )
    confidence: float | None = setting(
        "Plan with a confidence of",
        "number",
        unit="%",
        minimum=50,
        maximum=99.9,
        placeholder="as the aim has it",
        expert=True,
        help="Shortens the limit of each uncertain lifetime to its lower confidence bound. A plan that "
        "chooses each part's task takes 90 unless told, and the others take best estimates.",
    )
    step: float | None = shared(STEP)
    horizon: float | None = shared(HORIZON)

    severity_weight: float = _score(
        "Weight of severity", _PUBLISHED.severity_weight, "How much the severity counts in the risk."
    )
    probability_weight: float = _score(
        "Weight of failure",
        _PUBLISHED.probability_weight,
        "How much the chance of failure counts in the risk.",
    )
    tolerable_from: float = _score(
        "Tolerable from", _PUBLISHED.tolerable_from, "A risk below this is acceptable."
    )
    unacceptable_above: float = _score(
        "Unacceptable above",
        _PUBLISHED.unacceptable_above,
        "A component is serviced before its risk passes this.",
    )
    green_level: float = _level("green")
    blue_level: float = _level("blue")
    yellow_level: float = _level("yellow")
    orange_level: float = _level("orange")
    red_level: float = _level("red")
    exposure_weight: float = _weight("exposure")
    exposure_lowest: float | None = _lowest("exposure")
    detectability_weight: float = _weight("detectability")
    detectability_lowest: float | None = _lowest("detectability")

    harm: Mapping[str, str] = setting(
        "If it fails",
        "choice",
        choices=HARMS,
        keyed=True,
        place="report",
        option=False,
        placeholder="Not rated",
        help="The worst that a failure can reasonably do. A severity in the table takes its place.",
    )
    plan_type: str = setting(
        "Plan for",
        place="report",
        option=False,
        placeholder="all vehicles",
        help="One type of vehicle, as the records name it. Lifetimes, costs and the calendar are then its "
        "own.",
    )

    component: str = _view("Component")
    lanes: str = _view("Lanes")
    stretch: str = _view("Show")

    @property
    def levels(self) -> dict[str, float]:
        return {
            "green": self.green_level,
            "blue": self.blue_level,
            "yellow": self.yellow_level,
            "orange": self.orange_level,
            "red": self.red_level,
        }

    @property
    def criteria(self) -> dict[str, tuple[float, float | None]]:
        """The weight and the lowest score of each further column of risk."""
        return {
            "exposure": (self.exposure_weight, self.exposure_lowest),
            "detectability": (self.detectability_weight, self.detectability_lowest),
        }
