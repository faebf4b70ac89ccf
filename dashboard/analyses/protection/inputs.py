"""The settings and the examples of a protection study."""

from __future__ import annotations

from core.protection import LimitRule
from core.protection.inputs import HIGHEST_FREQUENCY
from core.protection.study import CRITICAL
from dashboard.analyses.framework.description import Example
from dashboard.analyses.framework.settings import Settings, setting, shared
from dashboard.analyses.protection.tables import PER_UNIT
from dashboard.analyses.shared.labels import CURRENCY, WORK_UNIT
from dashboard.analyses.shared.plan_columns import FLEET_SIZE, HORIZON, SEVERITY_LEVELS, STEP
from dashboard.tables.spec import Choice

NEW_LAYER = "new"
EACH_MODE, WHOLE_VEHICLE = "mode", "vehicle"


class ProtectionSettings(Settings):
    critical_event: str = setting(
        "Critical event", help="What happens when nothing stops a failure.", default=CRITICAL
    )
    accepted: float = setting(
        "Accepted frequency",
        "number",
        unit=PER_UNIT,
        help="The most often that the critical event may happen on one vehicle. "
        "0.0001 per day is once in 27 years.",
        above=0,
        maximum=HIGHEST_FREQUENCY,
        default="0.0001",
    )
    level_for: str = setting(
        "That level is for",
        "choice",
        help="The published method holds each failure mode to the level, so the vehicle can exceed it. "
        "For the whole vehicle, the modes share it.",
        choices=(Choice(EACH_MODE, "Each failure mode"), Choice(WHOLE_VEHICLE, "The whole vehicle")),
        default=EACH_MODE,
    )
    service_fault: float | None = setting(
        "Chance that a service causes a fault",
        "number",
        help="A hose left loose or a faulty spare, after one service of one component: 0.001 or 0.1%. "
        "The shorter the interval, the more this matters.",
        minimum=0,
        maximum=1,
        placeholder="none",
    )
    fleet_size: int | None = shared(
        FLEET_SIZE,
        help="Gives the events and the cost a year for the whole fleet.",
    )
    work_unit: str = shared(WORK_UNIT, help=f"{WORK_UNIT.help} Frequencies are per this unit.", expert=True)
    yearly_use: float | None = setting(
        "Use per vehicle-year",
        "number",
        unit="{work_unit}",
        above=0,
        maximum=1e15,
        help="Needed for yearly figures where the unit is km or hours.",
        placeholder="the whole year, in days",
        expert=True,
    )
    currency: str = shared(CURRENCY, expert=True)
    confidence: float | None = setting(
        "Set limits with a confidence of",
        "number",
        unit="%",
        minimum=50,
        maximum=99.9,
        placeholder="best estimates",
        help="Shortens the limit of each uncertain lifetime until the level is met this surely.",
        expert=True,
    )
    rule: str = setting(
        "Limits follow the",
        "choice",
        help="The renewal rule keeps to the accepted level. The published rule allows longer intervals, "
        "and overstates safety.",
        choices=tuple(Choice(rule.value, f"{rule.capitalize()} rule") for rule in LimitRule),
        default=LimitRule.RENEWAL.value,
        expert=True,
    )
    step: float | None = shared(
        STEP,
        help="Intervals are whole multiples of this: 7 gives whole weeks. By default 1, or more for very "
        "long limits; in months 0.1, and in years 0.01.",
    )
    horizon: float | None = shared(HORIZON)
    trial: str = setting(
        "Try a layer",
        help="A new layer is equipment that acts first, on every component.",
        default=NEW_LAYER,
        place="report",
        option=False,
    )
    trial_stops: float = setting(
        "It stops a further",
        "number",
        unit="%",
        help="The share that the layer being tried stops, of the failures that get past today. "
        "An alarm that works 9 times in 10 stops 90%.",
        minimum=0,
        maximum=100,
        default="0",
        place="report",
        slider=(0, 99, 1),
    )
    severity: str = setting(
        "Severity in the plan",
        "choice",
        help="How bad the critical event is, for the components that the maintenance plan does not have yet.",
        choices=SEVERITY_LEVELS,
        default="orange",
        place="report",
        option=False,
        view=True,
    )
    shown: str = setting("Failure mode", place="report", option=False, view=True)
    tree_with: str = setting(
        "Frequencies",
        "choice",
        choices=(Choice("layers", "Without maintenance"), Choice("maintenance", "With maintenance")),
        default="layers",
        place="report",
        option=False,
        view=True,
    )


EXAMPLES = (
    Example(
        "fuel-system",
        "A locomotive's fuel system",
        "The failure frequencies, the driver's chances and the accepted level are published in Pojazdy "
        "Szynowe 4/2006. The lifetimes, the costs, the fleet of 20 and the ignition probability of 0.5 are "
        "assumed.",
        {"components": "protection-components.csv", "barriers": "protection-barriers.csv"},
        {"critical_event": "Engine fire", "fleet_size": "20"},
    ),
    Example(
        "tram-brakes",
        "Tram brakes, with a sudden failure",
        "Every figure is made up, to show a failure that servicing does not prevent, layers for single "
        "components, and a lesser outcome with an accepted level of its own.",
        {"components": "protection-brakes.csv", "barriers": "protection-brake-barriers.csv"},
        {"critical_event": "Collision", "accepted": "0.000001", "currency": "EUR", "fleet_size": "60"},
    ),
)
