"""The settings of a protection study."""

from __future__ import annotations

from dataclasses import replace

from core.protection import LimitRule
from core.protection.inputs import HIGHEST_FREQUENCY
from core.protection.study import CRITICAL
from dashboard.analyses.framework.description import Setting
from dashboard.analyses.protection.tables import PER_UNIT
from dashboard.analyses.protection.trial import NEW
from dashboard.analyses.shared.labels import CURRENCY, WORK_UNIT
from dashboard.analyses.shared.plan_columns import HORIZON, SEVERITY_LEVELS, STEP
from dashboard.tables.spec import Choice

SETTINGS = (
    Setting(
        "critical_event",
        "Critical event",
        help="What happens when nothing stops a failure.",
        default=CRITICAL,
    ),
    Setting(
        "accepted",
        "Accepted frequency",
        "number",
        unit=PER_UNIT,
        help="The most often that the critical event may follow from one failure mode. "
        "0.0001 per day is once in 27 years.",
        above=0,
        maximum=HIGHEST_FREQUENCY,
        default="0.0001",
    ),
    Setting(
        "rule",
        "Limits follow the",
        "choice",
        help="The renewal rule keeps to the accepted level. The published rule allows longer intervals, "
        "and overstates safety.",
        choices=tuple(Choice(rule.value, f"{rule.capitalize()} rule") for rule in LimitRule),
        default=LimitRule.RENEWAL.value,
    ),
    replace(WORK_UNIT, help=f"{WORK_UNIT.help} Frequencies are per this unit."),
    CURRENCY,
    replace(
        STEP,
        help="Intervals are whole multiples of this: 7 gives whole weeks. By default 1, or more for very "
        "long limits; in months 0.1, and in years 0.01.",
    ),
    HORIZON,
    Setting(
        "trial",
        "Layer",
        help="A new layer acts first, on every component.",
        default=NEW,
        place="report",
        option=False,
    ),
    Setting(
        "trial_stops",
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
    ),
    Setting(
        "severity",
        "Severity in the plan",
        "choice",
        help="How bad the critical event is, for the components that the maintenance plan does not have yet.",
        choices=SEVERITY_LEVELS,
        default="orange",
        place="report",
        option=False,
        view=True,
    ),
    Setting("shown", "Failure mode", place="report", option=False, view=True),
    Setting(
        "tree_with",
        "Frequencies",
        "choice",
        choices=(Choice("layers", "Without maintenance"), Choice("maintenance", "With maintenance")),
        default="layers",
        place="report",
        option=False,
        view=True,
    ),
)
