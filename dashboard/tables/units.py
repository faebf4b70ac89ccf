"""What a unit in a header means for the numbers below it."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from dashboard.tables.numerals import CURRENCIES
from dashboard.tables.vocabulary import normalise

_HOURS = {"seconds": 1 / 3600, "minutes": 1 / 60, "hours": 1.0, "days": 24.0, "weeks": 168.0}
_HOURS |= {"months": 730.5, "years": 8766.0}
_SPELLINGS = {
    "seconds": "s sec secs second sek sekundy sekund",
    "minutes": "min mins minute minuty minut minute",
    "hours": "h hr hrs hour godz godzina godziny godzin godzine godzinach",
    "days": "d day dni dzien doba doby dob dobe dniach",
    "weeks": "wk week tydz tydzien tygodnie tygodni tyg",
    "months": "month mies miesiac miesiace miesiecy",
    "years": "y yr yrs year rok lata lat",
    "km": "kilometres kilometers kilometre kilometer kilometry wozokm wzkm",
    "miles": "mi mile",
}
_MEASURES = {word: name for name, words in _SPELLINGS.items() for word in (name, *words.split())}
_MULTIPLES = {
    **dict.fromkeys(("hundred", "hundreds", "setki"), 1e2),
    **dict.fromkeys(("tys", "tysiace", "thousand", "thousands", "k", "000", "000s"), 1e3),
    **dict.fromkeys(("mln", "million", "millions"), 1e6),
    **dict.fromkeys(("percent", "pct", "proc", "procent"), 1e-2),
    "permille": 1e-3,
    **{f"pow{power}".replace("-", "m"): 10.0**power for power in range(-12, 13) if power},
}
_SIGNS = {"%": " percent ", "‰": " permille ", "/": " per ", "^-1": " inverse ", "-1": " inverse "}
_SIGNS |= {sign: f" {code} " for sign, code in CURRENCIES.items() if sign in "€$£"}
_MONEY = {normalise(sign): code for sign, code in CURRENCIES.items() if sign.isalpha() and sign != "ft"}
_POWER = re.compile(
    r"(?<![a-z0-9])[x×]? ?(?:(?:10\^|1e|10(?=-))([-+]?[0-9]{1,2})|1((?:[ ,.]?000)*0{0,2}))(?![0-9])"
)
_SUPERSCRIPTS = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")


class Unit(NamedTuple):
    """``tys. zł/h`` is a multiple of 1000, the measure PLN, per hours."""

    multiple: float = 1.0
    measure: str = ""
    per: str = ""


def split_unit(header: str) -> tuple[str, str]:
    """``Mean [days]`` gives ``Mean`` and ``days``."""
    inside = [text.strip() for text in _BRACKETS.findall(header)]
    unit = next((text for text in inside if read_unit(text)), inside[-1] if inside else "")
    return " ".join(_BRACKETS.sub(" ", header).split()), unit


def read_unit(text: str) -> Unit | None:
    """None unless every word is understood."""
    text = _SUPERSCRIPTS.sub(lambda power: "^" + unicodedata.normalize("NFKC", power[0]), text)
    text = _POWER.sub(_power_word, text.lower().replace("−", "-"))
    for sign, word in _SIGNS.items():
        text = text.replace(sign, word)
    words = normalise(text).split()
    if words[-1:] == ["inverse"]:
        words = ["per", *words[:-1]]
    multiple, measure, per, below = 1.0, "", "", False
    for word in words:
        if word in ("per", "na"):
            below = True
        elif size := _MULTIPLES.get(word):
            multiple *= 1 / size if below else size
        elif (name := _MEASURES.get(word) or _MONEY.get(word)) and not (per if below else measure):
            measure, per = (measure, name) if below else (name, per)
        elif word not in ("in", "w", "pow0"):
            return None
    unit = Unit(multiple, measure, per)
    return None if unit == Unit() else unit


def _power_word(match: re.Match[str]) -> str:
    """``10^-6``, ``1e-6`` and ``10 000`` as single words, which survive the loss of punctuation."""
    if match.string[: match.start()].endswith("-"):  # the 1 of h^-1
        return match[0]
    power = int(match[1]) if match[1] else match[2].count("0")
    return f" pow{power} ".replace("-", "m")


def conversion(written: Unit, wanted: str) -> float | None:
    """The factor from a header's unit to a column's; None where they measure different things."""
    if written.per and wanted and not re.search(r"\bper |/", wanted):
        return None
    target = read_unit(re.sub(r"\{\w+\}", "", wanted)) or Unit()
    factor = written.multiple / target.multiple
    for have, want, power in ((written.measure, target.measure, 1), (written.per, target.per, -1)):
        if have in _HOURS and want in _HOURS:
            factor *= (_HOURS[have] / _HOURS[want]) ** power
        elif have != want and have in _SPELLINGS and want in _SPELLINGS:
            return None
    return factor


def is_money(measure: str) -> bool:
    return measure in _MONEY.values()
