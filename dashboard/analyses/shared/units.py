"""The work unit: a label of the user's, which may or may not be a unit of time."""

from __future__ import annotations

import re

from dashboard.report.formatting import number, singular
from dashboard.tables.numerals import rescaled
from dashboard.tables.units import conversion, is_money, read_unit

HORIZON_YEARS = 20
DAYS_A_YEAR = 365.25


def units_per_year(work_unit: str) -> float | None:
    """How many of the unit a calendar year holds, where the unit is one of time."""
    # Words such as "operating" are passed over, but "thousand" is not.
    unit = read_unit(work_unit) or read_unit(" ".join(filter(read_unit, re.split(r"[\s_()-]+", work_unit))))
    if unit is None or unit.per or not unit.measure or is_money(unit.measure):
        return None
    years = conversion(unit, "years")
    return years and rescaled(1, 1 / years)


def default_horizon(work_unit: str) -> float | None:
    year = units_per_year(work_unit)
    return year and HORIZON_YEARS * year


def amount(value: float, unit: str) -> str:
    """``53 days``, ``1 day``, ``12,500 km``."""
    return f"{number(value, 6)} {singular(unit) if value == 1 else unit}".strip()
