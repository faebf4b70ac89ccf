"""The words of life data's headers and statuses, as ``normalise`` gives them."""

from __future__ import annotations

import re
from collections.abc import Iterable

from dashboard.records import vocabulary
from dashboard.tables import normalise, normalise_header


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


MEASURES = _set(
    "time times lifetime life age ttf hours hrs days weeks months years minutes km kilometres kilometers "
    "miles mileage distance cycles kilocycles megacycles revolutions operations starts futime survtime "
    "czas wiek godziny godzin dni lata lat przebieg cykle cykli motogodziny"
)
OTHER_THINGS = _set(
    "cost price downtime delay repair labor labour temperature temp voltage stress load pressure speed id "
    "serial row year date koszt cena przestoj naprawy temperatura rok data lp"
)
LOWER = _set("lower left l lo low lb min dolna dolny")
UPPER = _set("upper right r u hi high ub max gorna gorny")
LAST_SEEN = _set("last previous prior ostatni ostatnia ostatnio poprzedni poprzednia")
SEEN = _set("inspected inspection check checked ok good working przeglad kontrola sprawny")
ENTRY = _set("entry entered enter truncation truncated trunc ltrunc tl t0 wejscia wejscie")
# These could be the two ends of an interval, or the stretch of age over which a part was watched.
STARTS = _set("start begin from time1 t1 tstart od poczatek")
ENDS = _set("end stop exit to until time2 t2 tstop do koniec found")
LINK_ENDS = _set("from to od do")
OF_AN_AGE = (
    MEASURES
    | LOWER
    | UPPER
    | STARTS
    | ENDS
    | _set("of at in w x h bound limit interval state failure hundreds thousands millions 100 1000 tys mln")
)
NUMBER_OF = _set("n no nr num number count qty quantity total liczba ilosc")
FAILED = _set("fail failed failure event dead cracked broken uszkodzone uszkodzonych")
FAILURES = _set("fails failures events deaths awarie awarii uszkodzen")
WORKING = _set(
    "censored censor suspended suspensions survivors survived surviving working running withdrawn unfailed "
    "sprawne sprawnych ocenzurowane uciete"
)
TOTALS = _set("count qty quantity inspected tested examined risk trials sztuk")

FOUND = "found"
_LEFT = r"left( censored| censoring)?|lewostronn\w+( \w+)?|found failed|failed before"
_INTERVAL = r"interval( censored| censoring)?|przedzialow\w+( \w+)?"
_FOUND = re.compile(f"{_LEFT}|{_INTERVAL}")
# Codes that mean this only where the whole column keeps to them.
_CODES = (
    {"f": "failure", "r": "end", "l": FOUND, "i": FOUND},
    {"f": "failure", "e": "failure", "s": "end", "c": "end", "rc": "end", "lc": FOUND, "ic": FOUND},
)
_CODES_OF_R = {"0": "end", "1": "failure", "2": FOUND, "3": FOUND}


def guess_statuses(header: str, values: Iterable[str], *, two_bounds: bool = False) -> dict[str, str]:
    """The meaning of each value; "" where only the user can tell."""
    meanings = vocabulary.guess_meanings(header, values, life_data=True)
    keys = {value: normalise(value) for value in meanings}
    used = set(keys.values())
    codes = next((codes for codes in _CODES if used <= codes.keys() and len(used) > 1), {})
    if two_bounds and "3" in used and set(meanings) <= _CODES_OF_R.keys():
        codes = _CODES_OF_R
    return {
        value: FOUND if _FOUND.fullmatch(key) else codes.get(key, meanings[value])
        for value, key in keys.items()
    }


def says_interval(value: str) -> bool:
    return bool(re.fullmatch(f"{_INTERVAL}|i|ic", normalise(value)))


def words_of(header: str) -> frozenset[str]:
    return _set(normalise_header(header))
