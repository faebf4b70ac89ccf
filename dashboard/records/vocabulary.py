"""What a header may name, and what the words for kinds of event mean, in English and Polish.

Words are written as ``normalise`` gives them: lower case, without accents or punctuation.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from dashboard.records.header_words import (
    ABBREVIATIONS,
    ALONE,
    COMPANIONS,
    HEADERS,
    KNOWN_WORDS,
    LATER_DAYS,
    NO_VEHICLES,
    STRANGERS,
)
from dashboard.tables import normalise, normalise_header
from dashboard.tables.units import conversion, is_money, read_unit
from dashboard.tables.values import spreadsheet_fault


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


def ranked(headers: Iterable[str], role: str, names: tuple[str, ...] = ()) -> list[str]:
    """The headers that could name this role, the likeliest first. ``Bus No`` can; ``Bus company`` cannot."""
    companions = set(COMPANIONS[role].split())
    found: list[tuple[int, bool, int, str]] = []
    for header in headers:
        words = _header_words(header)
        for rank, name in enumerate(names or HEADERS[role]):
            own = name.split()
            whole = "".join(words) == "".join(own)
            if whole or (set(own) <= set(words) and set(words) - set(own) <= companions):
                found.append((rank, not whole, len(found), header))
                break
    return [entry[-1] for entry in sorted(found)]


def loosely_ranked(headers: Iterable[str], role: str) -> list[str]:
    """As ``ranked``, but other words may stand beside the name, as in ``DOWNTIME_HRS_USER``."""
    strangers, companions = set(STRANGERS.get(role, "").split()), set(COMPANIONS[role].split())
    found: list[tuple[int, bool, int, str]] = []
    for header in headers:
        words = set(_header_words(header))
        for rank, name in enumerate(HEADERS[role]):
            own = set(name.split())
            plain = "".join(_header_words(header)) == name.replace(" ", "") or (
                own <= words and words - own <= companions
            )
            if plain or (own <= words and name not in ALONE and strangers.isdisjoint(words - own)):
                found.append((rank, not plain, len(found), header))
                break
    return [entry[-1] for entry in sorted(found)]


@lru_cache(maxsize=4096)
def _header_words(header: str) -> tuple[str, ...]:
    """Databases shorten words and run them together: ``EQUIPNUM`` is ``equipment num``."""
    words = [part for word in normalise_header(header).split() for part in _parted(word)]
    return tuple(ABBREVIATIONS.get(word, word) for word in words)


def _parted(word: str, most: int = 3) -> tuple[str, ...]:
    for at in range(min(len(word) - 2, 20), 1, -1) if word not in KNOWN_WORDS and most > 1 else ():
        if word[:at] in KNOWN_WORDS and KNOWN_WORDS.issuperset(rest := _parted(word[at:], most - 1)):
            return word[:at], *rest
    return (word,)


def names_another_day(header: str) -> bool:
    """A date that is hardly the day of the fault."""
    return not LATER_DAYS.isdisjoint(_header_words(header))


def names_no_vehicle(header: str) -> bool:
    return not NO_VEHICLES.isdisjoint(_header_words(header))


def names_a_total(header: str) -> bool:
    return not {"total", "calkowity", "razem", "ogolem", "laczny", "suma"}.isdisjoint(_header_words(header))


# The first pattern that matches decides: "unplanned" is not "planned", and "planned repair" is no failure.
_MEANINGS = (
    ("", r"\b(left|interval|lewostron|przedzial|found|stwierdz)"),
    ("working", r"\b(not?|non|un|bez|brak|nie) ?(fail|fault|awari|uszkodz|usterk)"),
    ("failure", r"\b(un|non|not|nie|poza) ?(plan|sched|censor|cenzur|uciet|sprawn)"),
    ("preventive", r"\b(prevent|planned|planow|sched|prewenc|profilak|zapobieg|okresow|periodic)"),
    ("failure", r"\b(fail|fault|break ?down|broke|correctiv|defect|emergency|awar[iy]|uster|uszkodz|korekc)"),
    ("end", r"\b(censored|censoring|cenzur|uciet|retire|scrap|withdraw|sold\b|kasac|wycofa|sprzeda)"),
    ("end", r"^(end|koniec)( (of )?(observation|obserwacji|study|test))?$"),
    ("working", r"^(still )?(running|working|in service|alive|ok|right( censored)?|dziala|pracuje)$"),
    ("working", r"^(suspended|suspension|survived|survivor|sprawn[yae])$"),
    ("preventive", r"^(pm|overhaul|service|servicing|maintenance|przeglad|obsluga|konserwacja|remont)$"),
    ("failure", r"^(cm|em|repair|repaired|naprawa|naprawa biezaca|dead|died|event|exact)$"),
)
_REPLACEMENT = re.compile(r"^(replace|replaced|replacement|wymiana|wymieniony|wymieniono)$")
_YES, _NO = _words("1, yes, y, true, t, tak, prawda"), _words("0, no, n, false, nie, falsz")
_CENSORED_HEADER = re.compile(r"\b(censored|suspended|suspension|cenzurowan[ye]|uciet[ye]|survived)\b")
_UNCLEAR_HEADER = re.compile(r"\b(cens|cenzur)")
_PLANNED_HEADER = re.compile(r"\b(planned|preventive|scheduled|planow)")
_ORDER_STATUS = re.compile(
    r"^(open|closed?\b|comp\b|complete|done|finished|cancel|teco|clsd|otwart|zamkni|zakoncz|wykonan|anulow)"
)
_CANCELLED = re.compile(r"^can$|\b(cancel|void|rejected|dlfl|anulow|odrzuc)")


def word_meaning(value: str) -> str:
    """One of failure, preventive, end and working, or empty where the word does not say."""
    text = normalise(value)
    return next((meaning for meaning, pattern in _MEANINGS if re.search(pattern, text)), "")


def guess_meanings(header: str, values: Iterable[str], *, life_data: bool) -> dict[str, str]:
    """The meaning of each value of an event or status column; "" where only the user can tell."""
    meanings = {value: word_meaning(value) for value in values}
    # In a log, "working" may be the result of an inspection, which ends nothing.
    meanings |= {value: "end" * life_data for value, meaning in meanings.items() if meaning == "working"}
    keys = {value: value if value.startswith("-") else normalise(value) for value in meanings}
    name = normalise(header)
    codes: dict[str, str] = {}
    if set(keys.values()) <= {*_YES, *_NO}:
        if _CENSORED_HEADER.search(name):
            codes = dict.fromkeys(_YES, "end") | dict.fromkeys(_NO, "failure")
        elif _PLANNED_HEADER.search(name):
            codes = dict.fromkeys(_YES, "preventive") | dict.fromkeys(_NO, "failure")
        elif not _UNCLEAR_HEADER.search(name):  # a "censoring indicator" of 1 is used both ways round
            codes = dict.fromkeys(_YES, "failure") | dict.fromkeys(_NO, "end" if life_data else "")
    elif life_data and set(keys.values()) <= {"f", "s", "c"}:
        codes = {"f": "failure", "s": "end", "c": "end"}
    # Beside a word for failure, a replacement may be a planned one.
    replacement = "" if "failure" in meanings.values() else "failure"
    for value, key in keys.items():
        meanings[value] = meanings[value] or codes.get(key, replacement if _REPLACEMENT.match(key) else "")
    return meanings


def tells_failures(header: str, values: Sequence[str]) -> bool:
    """Whether most of a column's few values are words such as failure, planned and end."""
    if not 0 < len(values) <= 24:
        return False
    by_name = ranked([header], "status") or normalise(header).startswith(("plan", "prevent", "sched"))
    if not by_name and not any(word_meaning(value) for value in values):
        return False
    meanings = list(guess_meanings(header, values, life_data=True).values())
    known = [meaning for meaning in meanings if meaning]
    return len(known) > len(meanings) / 2 and (bool(by_name) or ("failure" in known and len(set(known)) > 1))


def finds_no_fault(value: str) -> bool:
    return bool(re.search(r"^nff$|\b(no (fault|defect|trouble)s? found|nie stwierdzono)", normalise(value)))


def names_a_date(header: str) -> bool:
    return not {"date", "data", "datetime", "timestamp"}.isdisjoint(_header_words(header))


def written_hours(text: str) -> float:
    """``1:30``, ``90 min`` or ``1,5 h`` in hours; NaN for anything else."""
    if clock := re.fullmatch(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?", text):
        return int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
    written = re.fullmatch(r"(\d{1,9}(?:[.,]\d{1,2})?) ?([^\W\d]+)\.?", text)
    unit = read_unit(written[2]) if written else None
    if written is None or unit is None or not unit.measure or is_money(unit.measure):
        return math.nan
    return float(written[1].replace(",", ".")) * (conversion(unit, "hours") or math.nan)


def is_order_status(value: str) -> bool:
    return bool(_ORDER_STATUS.match(normalise(value)))


def is_cancelled(value: str) -> bool:
    return bool(_CANCELLED.search(normalise(value)))


def is_blank(label: str) -> bool:
    """What people type where a name is not known, and what a spreadsheet leaves of a broken formula."""
    return label.casefold() in _BLANKS or (label[0] in "#=(" and spreadsheet_fault(label) is not None)


_BLANKS = frozenset(
    _words(
        ", -, --, ---, –, —, ?, ??, ???, ., n/a, #n/a, na, n.a., n/d, nan, null, none, unknown, not known, "
        "not stated, not specified, unspecified, (blank), tbd, brak, brak danych, b/d, b.d., nieznany"
    )
)
WHOLE_VEHICLE = frozenset(_words("all, vehicle, *, wszystkie, wszystko, pojazd, całość"))
