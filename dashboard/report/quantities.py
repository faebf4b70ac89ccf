"""Numbers that know their kind and unit, so that nothing has to read a value back out of its text."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

from dashboard.report import formatting
from dashboard.report.formatting import money, money_places, number, percent, significant_places

Show = Callable[[float | None], str]


@dataclass(frozen=True)
class Digits:
    """Shows at least this many significant digits."""

    digits: int = 3

    def __call__(self, value: float | None) -> str:
        return number(value, self.digits)


@dataclass(frozen=True)
class Decimals:
    """Shows exactly this many places."""

    places: int

    def __call__(self, value: float | None) -> str:
        return number(value, decimals=self.places)


@dataclass(frozen=True)
class Percent:
    """Shows a share as a percentage with this many places."""

    places: int = 1

    def __call__(self, share: float | None) -> str:
        return percent(share, self.places)


def spreadsheet_format(show: Show, value: float) -> str:
    """The cell format that rounds a number as ``show`` does. The cell keeps every digit."""
    show = Digits() if show is number else Percent() if show is percent else show
    if not math.isfinite(value):
        return "General"
    if isinstance(show, Percent):
        places = show.places
        # A possibility must not read 0%, nor a doubt 100%.
        while places < 10 and 0 < value < 1 and round(value * 100, places) in (0, 100):
            places += 1
        return _pattern(places, "0") + "%"
    if isinstance(show, Decimals):
        return _pattern(show.places)
    if show is money and (places_of_money := money_places(value)) is not None:
        return _pattern(places_of_money)
    if show is money or isinstance(show, Digits):
        if formatting.needs_exponent(value):
            return "0.00E+00"
        places = significant_places(value, show.digits if isinstance(show, Digits) else 3)
        while places and round(value, places) == round(value, places - 1):
            places -= 1
        return _pattern(places)
    return "General"


def _pattern(places: int, whole: str = "#,##0") -> str:
    return whole + ("." + "0" * places if places else "")


@dataclass(frozen=True)
class Amount:
    """``Amount(53, "days")``. Give the unit in the plural.

    ``text`` replaces the number where words say more, as in "5 of 8" or "Never".
    """

    value: float | None
    unit: str = ""
    show: Show = number
    _: KW_ONLY
    text: str = ""

    @property
    def shown(self) -> str:
        return self.text or self.show(self.value)

    @property
    def shown_unit(self) -> str:
        if self.value is None:
            return ""
        return formatting.singular(self.unit) if self.value == 1 else self.unit

    def __str__(self) -> str:
        return formatting.with_unit(self.shown, self.shown_unit)


@dataclass(frozen=True)
class Money:
    """``Money(201_000, "EUR", "a year")``. With ``show=about`` it is an estimate of three digits."""

    value: float | None
    currency: str = ""
    per: str = ""  # "a year", "per vehicle-hour"
    show: Show = money

    @property
    def unit(self) -> str:
        return f"{self.currency} {self.per}".strip()

    @property
    def shown(self) -> str:
        return self.show(self.value)

    @property
    def shown_unit(self) -> str:
        return "" if self.value is None else self.unit

    def __str__(self) -> str:
        return formatting.with_unit(self.shown, self.shown_unit)


@dataclass(frozen=True)
class Share:
    """``Share(0.876)`` shows as 87.6%. It changes by percentage points."""

    value: float | None
    places: int = 1
    unit = shown_unit = ""

    @property
    def show(self) -> Show:
        return Percent(self.places)

    @property
    def shown(self) -> str:
        return self.show(self.value)

    def __str__(self) -> str:
        return self.shown


@dataclass(frozen=True)
class Words:
    """A figure that is no number, such as a name."""

    shown: str
    value = None
    unit = shown_unit = ""

    def __str__(self) -> str:
        return self.shown


Quantity = Amount | Money | Share | Words
