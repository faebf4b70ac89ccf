"""The work unit: a label of the user's, which may or may not be a unit of time."""

from __future__ import annotations

from dashboard.report.formatting import number, singular
from dashboard.tables import normalise

HORIZON_YEARS = 20
_DAYS_A_YEAR = 365.25
_PER_YEAR = {
    word: count
    for count, words in (
        (_DAYS_A_YEAR * 24, "h hr hrs hour hours godz godzin godzina godziny"),
        (_DAYS_A_YEAR, "d day days dni dzien doba doby dob"),
        (_DAYS_A_YEAR / 7, "wk week weeks tydz tydzien tygodni tygodnie"),
        (12.0, "month months mies miesiac miesiace miesiecy"),
        (1.0, "y yr year years rok lat lata"),
    )
    for word in words.split()
}


def units_per_year(work_unit: str) -> float | None:
    """How many of the unit a calendar year holds, where the unit is one of time."""
    return next((_PER_YEAR[word] for word in normalise(work_unit).split() if word in _PER_YEAR), None)


def default_horizon(work_unit: str) -> float | None:
    year = units_per_year(work_unit)
    return year and HORIZON_YEARS * year


def amount(value: float, unit: str) -> str:
    """``53 days``, ``1 day``, ``12,500 km``."""
    return f"{number(value, 6)} {singular(unit) if value == 1 else unit}".strip()
