"""One number as people write it, read under both decimal marks."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

_CODES = ("PLN", "EUR", "USD", "GBP", "CHF", "CZK", "CAD", "AUD", "HUF", "RON", "SEK", "NOK", "DKK")
CURRENCIES = {
    **{code.lower(): code for code in _CODES},
    **{"zł": "PLN", "zl": "PLN", "€": "EUR", "euro": "EUR", "$": "USD", "us$": "USD", "£": "GBP"},
    **{"kč": "CZK", "ft": "HUF", "kr": "kr", "¥": "¥", "₹": "₹", "₴": "₴"},
}  # fmt: skip

_SIGNS = str.maketrans("−–‑\u00a0\u202f\u2009’", "---   '")
_CURRENCY = "|".join(re.escape(sign) for sign in CURRENCIES)
_NUMERAL = re.compile(
    rf"(?P<sign>[-+]?) ?(?:(?P<before>{_CURRENCY}) ?(?P<inner>[-+]?))?"
    r"(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)(?:e(?P<exponent>[-+]?[0-9]{1,4}))?"
    rf"(?P<trailing>-?) ?(?:(?P<share>[%‰])|(?P<after>{_CURRENCY})\.?)?"
)
_LONGEST = 400


def _digits_pattern(mark: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>[{thousands} '])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*"
    return re.compile(rf"(?=.*[0-9])(?P<whole>[0-9]*|{grouped})(?:[{mark}](?P<fraction>[0-9]*))?")


_WITH_POINT = _digits_pattern(".", ",")
_WITH_COMMA = _digits_pattern(",", ".")


class Numeral(NamedTuple):
    """The value with a decimal point, and with a decimal comma; NaN where that reading is impossible."""

    point: float
    comma: float
    is_share: bool = False  # written with % or ‰, and already divided
    currency: str = ""


NOT_A_NUMBER = Numeral(math.nan, math.nan)


def read_numeral(text: str) -> Numeral:
    text = text.translate(_SIGNS).strip().lower()
    bracketed = text.startswith("(") and text.endswith(")")  # an accountant's minus
    match = _NUMERAL.fullmatch(text[1:-1].strip() if bracketed else text) if len(text) < _LONGEST else None
    if match is None:
        return NOT_A_NUMBER
    signs = match["sign"] + (match["inner"] or "") + match["trailing"] + "-" * bracketed
    if len(signs) > 1:
        return NOT_A_NUMBER
    exponent = int(match["exponent"] or 0) - {"%": 2, "‰": 3, None: 0}[match["share"]]

    def value(pattern: re.Pattern[str]) -> float:
        parts = pattern.fullmatch(match["digits"])
        if parts is None or (parts["gap"] and match["exponent"]):
            return math.nan
        whole = parts["whole"].replace(parts["gap"] or " ", "")
        number = float(f"{signs}0{whole}.{parts['fraction'] or 0}e{exponent}")
        return number if math.isfinite(number) else math.nan

    currency = CURRENCIES.get(match["before"] or match["after"], "")
    return Numeral(value(_WITH_POINT), value(_WITH_COMMA), bool(match["share"]), currency)


def is_numeral(text: str) -> bool:
    numeral = read_numeral(text)
    return not (math.isnan(numeral.point) and math.isnan(numeral.comma))


def number_text(value: float) -> str:
    """The shortest text that reads back as exactly this number."""
    return repr(float(value) + 0.0).removesuffix(".0")


def rescaled(value: float, factor: float) -> float:
    """The product without binary dust: 7% is 0.07, not 0.07000000000000001."""
    return value if factor == 1 else float(f"{value * factor:.15g}")
