"""The two settings that only label amounts, worded the same on every page."""

from dashboard.analyses.framework.description import Setting

CURRENCY = Setting(
    "currency",
    "Currency",
    help="The unit of all costs, such as EUR, PLN or minutes lost. A label only: nothing is converted.",
    placeholder="EUR, PLN…",
)
WORK_UNIT = Setting(
    "work_unit",
    "Unit of time or work",
    help="What lifetimes and intervals are counted in, such as days, hours or km. "
    "A label only: nothing is converted.",
    default="days",
)
