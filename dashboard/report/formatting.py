"""The one number formatter. Commas group thousands, and the decimal mark is a point."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

MISSING = "–"
_PLURAL_UNITS = ("days", "hours", "weeks", "months", "years", "miles", "cycles")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float | None, digits: int = 3, *, decimals: int | None = None) -> str:
    """At least ``digits`` significant digits with no trailing zeros, or exactly ``decimals`` places."""
    if value is None or math.isnan(value):
        return MISSING
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    size = abs(value)
    if size >= 1e12 or (decimals is None and needs_exponent(value)):
        return scientific(value, digits)
    places = significant_places(value, digits) if decimals is None else decimals
    text = f"{size:,.{places}f}"
    if decimals is None and "." in text:
        text = text.rstrip("0").rstrip(".")
    return f"-{text}" if value < 0 and text.strip("0.") else text


def scientific(value: float, digits: int = 3) -> str:
    if value == 0 or not math.isfinite(value):
        return number(value)
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if "." in mantissa:
        mantissa = mantissa.rstrip("0").rstrip(".")
    return f"{mantissa}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def needs_exponent(value: float) -> bool:
    return abs(value) >= 1e12 or 0 < abs(value) < 1e-3


def significant_places(value: float, digits: int) -> int:
    return max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0


def about(value: float | None, digits: int = 3) -> str:
    """An estimate as it is said aloud: ``671,000``, ``1.32 million``."""
    if value is None or not math.isfinite(value):
        return number(value)
    rounded = float(f"{value:.{digits}g}")
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if size <= abs(rounded) < 1e12:
            return f"{number(rounded / size, digits)} {word}"
    return number(rounded, digits)


def money(value: float | None, currency: str = "") -> str:
    return with_unit(number(value, decimals=money_places(value or 0)), currency)


def money_places(value: float) -> int | None:
    """Cents below 1,000 and whole amounts above; amounts too small for cents keep their digits."""
    if 0 < abs(value) < 0.1:
        return None
    return 2 if 0 < abs(value) < 1000 else 0


def percent(share: float | None, decimals: int = 1) -> str:
    """Never rounds a possibility to 0% or a doubt to 100%."""
    if share is None or math.isnan(share):
        return MISSING
    step = 10.0**-decimals
    if 0 < share * 100 < step / 2:
        return f"<{step:.{decimals}f}%"
    if 100 - step / 2 <= share * 100 < 100:
        return f">{100 - step:.{decimals}f}%"
    return f"{number(share * 100, decimals=decimals)}%"


def decimals_beside(value: float, limits: Sequence[float], usual: int) -> int:
    """The usual decimals, or up to two more where those would hide which side of a limit the value is on."""
    return next((count for count in range(usual, usual + 3) if round(value, count) not in limits), usual)


def with_unit(text: str, unit: str) -> str:
    return f"{text} {unit}" if unit and text != MISSING else text


def counted(count: float, singular: str, plural: str = "") -> str:
    """``1 day``, ``53 days``."""
    return f"{number(count)} {singular if count == 1 else plural or singular + 's'}"


def singular(unit: str) -> str:
    return unit[:-1] if unit in _PLURAL_UNITS else unit


def listed(names: Sequence[str], most: int = 6) -> str:
    """``A, B and C``, or ``A, B and 12 more``."""
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} and {number(len(names) - most + 1)} more"
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else "".join(names)


def shortened(text: str, most: int = 40) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"


def quoted(name: str, most: int = 40) -> str:
    """A name that a user gave, as it stands in a sentence."""
    return f"“{shortened(name, most)}”"


def named(names: Iterable[str], most: int = 6) -> str:
    return listed([quoted(name) for name in names], most)


def titled(title: str, unit: str) -> str:
    """The heading of an axis or a column."""
    return f"{title} ({unit})" if unit else title


def signed(text: str) -> str:
    """A formatted change, with a plus unless it is negative or shows as zero."""
    return text if text.startswith("-") or not any(digit in text for digit in "123456789") else f"+{text}"
