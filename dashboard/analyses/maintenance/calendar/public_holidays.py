"""A country's public holidays, from the ``holidays`` package."""

from __future__ import annotations

import re
import warnings
from datetime import date
from functools import cache

from core import InputError
from dashboard.tables.spec import Choice

# Currencies that one country alone is likely to be meant by.
_COUNTRIES_BY_CURRENCY = {
    "PLN": "PL", "ZŁ": "PL", "CZK": "CZ", "KČ": "CZ", "HUF": "HU", "RON": "RO", "UAH": "UA", "CHF": "CH",
    "GBP": "GB", "£": "GB", "SEK": "SE", "NOK": "NO", "DKK": "DK", "AUD": "AU", "NZD": "NZ", "CAD": "CA",
    "USD": "US",
}  # fmt: skip


def country_of_currency(currency: str) -> str:
    """The code of the country that pays in it, or "" where that is not clear."""
    return _COUNTRIES_BY_CURRENCY.get(currency.strip().upper(), "")


@cache
def countries() -> tuple[Choice, ...]:
    from holidays.registry import COUNTRIES

    return tuple(
        Choice(code, re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).replace(" And ", " and "), tuple(others))
        for name, code, *others in COUNTRIES.values()
    )


def find_country(text: str) -> Choice | None:
    if not text:
        return None
    if found := _matching(countries(), text):
        return found
    raise InputError(
        "No public holidays are known for this country.",
        "Enter its English name or its code, such as Poland or PL.",
        setting="country",
        value=text,
    )


def regions(country: Choice) -> tuple[Choice, ...]:
    import holidays

    known = holidays.country_holidays(country.value)
    names = {code: name for name, code in reversed(known.subdivisions_aliases.items())}
    return tuple(Choice(code, names.get(code, code)) for code in known.subdivisions)


def find_region(country: Choice, text: str) -> Choice | None:
    """None also for a region that was chosen for another country."""
    return _matching(regions(country), text) if text else None


def public_holidays(country: str, region: str, years: range) -> frozenset[date]:
    if (found := find_country(country)) is None:
        return frozenset()
    import holidays

    part = find_region(found, region)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about years for which lunar holidays are not yet fixed
        return frozenset(
            holidays.country_holidays(found.value, subdiv=part.value if part else None, years=years)
        )


def _matching(choices: tuple[Choice, ...], text: str) -> Choice | None:
    wanted = text.strip().casefold()
    return next(
        (each for each in choices if wanted in map(str.casefold, (each.value, each.label, *each.aliases))),
        None,
    )
