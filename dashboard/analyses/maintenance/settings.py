"""The settings of a maintenance plan."""

from __future__ import annotations

from collections.abc import Iterator

from core.maintenance import RiskModel
from dashboard.analyses.framework.description import Setting
from dashboard.analyses.shared.labels import CURRENCY, WORK_UNIT
from dashboard.analyses.shared.plan_columns import HORIZON, STEP, optional_amount
from dashboard.tables.spec import Choice

CRITERIA = ("exposure", "detectability")
_LARGEST = 1e15
_PUBLISHED = RiskModel()

OBJECTIVES = (
    Choice("risk", "Cost per unit of risk"),
    Choice("cost", "Service cost"),
    Choice("total", "Total cost, with failures"),
)


def _score(name: str, label: str, default: float | None, explanation: str) -> Setting:
    """A number of the risk model."""
    return Setting(
        name,
        label,
        "number",
        help=explanation,
        minimum=0,
        maximum=1e6,
        default="" if default is None else f"{default:g}",
        placeholder="the lowest in the table" if default is None else "",
        expert=True,
    )


def _risk_model() -> Iterator[Setting]:
    for name, label, explanation in (
        ("severity_weight", "Weight of severity", "How much the severity counts in the risk."),
        ("probability_weight", "Weight of failure", "How much the chance of failure counts in the risk."),
        ("tolerable_from", "Tolerable from", "A risk below this is acceptable."),
        ("unacceptable_above", "Unacceptable above", "A component is serviced before its risk passes this."),
    ):
        yield _score(name, label, getattr(_PUBLISHED, name), explanation)
    for colour, level in _PUBLISHED.levels.items():
        yield _score(
            f"{colour}_level", f"Severity of {colour}", level, f"The number that {colour} stands for."
        )
    for name in CRITERIA:
        yield _score(
            f"{name}_weight", f"Weight of {name}", 1, f"How much the {name} column counts, if filled."
        )
        yield _score(
            f"{name}_lowest", f"Lowest {name}", None, "The bottom of its scale, and of an empty cell."
        )


SETTINGS = (
    WORK_UNIT,
    CURRENCY,
    Setting(
        "objective",
        "Aim for the lowest",
        "choice",
        choices=OBJECTIVES,
        default="risk",
        help="Every aim keeps to the risk limits. Cost per unit of risk is the published method. Service "
        "cost stretches intervals as far as they go. Total cost also weighs failures and depot visits.",
    ),
    optional_amount(
        "base",
        "Fixed base interval",
        "{work_unit}",
        "Fix the shortest interval at a convenient value, such as 56 days, and see what that costs.",
        "the best one",
    ),
    Setting(
        "visit_cost",
        "Cost of a depot visit",
        "number",
        unit="{currency}",
        minimum=0,
        maximum=_LARGEST,
        default="0",
        help="What bringing a vehicle in costs, whatever is done. It moves the plan when you aim for total "
        "cost.",
    ),
    Setting(
        "fleet_size",
        "Vehicles in the fleet",
        "integer",
        minimum=1,
        maximum=1_000_000,
        placeholder="not given",
        help="Turns the figures for one vehicle into figures for the fleet.",
    ),
    optional_amount(
        "yearly_use",
        "Use per vehicle-year",
        "{work_unit}",
        "How far or how long a vehicle runs in a year. Needed for yearly figures in km or operating hours.",
        "the whole year",
        expert=True,
    ),
    optional_amount(
        "failure_cost_factor",
        "A failure costs",
        "times a service",
        "Stands in for the failure cost of every component that has none in the table.",
        "as in the table",
        expert=True,
    ),
    Setting(
        "confidence",
        "Plan with a confidence of",
        "number",
        unit="%",
        minimum=50,
        maximum=99.9,
        placeholder="best estimates",
        expert=True,
        help="Shortens the limit of each uncertain lifetime to its lower confidence bound. 90 is usual.",
    ),
    STEP,
    HORIZON,
    *_risk_model(),
    *(
        Setting(name, label, place="report", option=False, view=True)
        for name, label in (("component", "Component"), ("lanes", "Lanes"), ("stretch", "Show"))
    ),
)
