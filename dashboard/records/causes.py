"""Why each order was raised: what the words for kinds of work, reasons and statuses mean."""

from __future__ import annotations

import re
from collections.abc import Iterable
from enum import StrEnum

from dashboard.records import vocabulary
from dashboard.tables import normalise


class Cause(StrEnum):
    """An order with lines of several causes takes the first of them in this list."""

    ACCIDENT = "accident"
    VANDALISM = "vandalism"
    FAILURE = "failure"
    WORN = "worn"  # replaced because it was worn: a life ended, at the cost of a service
    PLANNED = "planned"
    INSPECTION = "inspection"
    OTHER = "other"
    CANCELLED = "cancelled"


# These cost money, but neither end a part's life nor renew it.
SET_APART = (Cause.INSPECTION, Cause.ACCIDENT, Cause.VANDALISM, Cause.CANCELLED, Cause.OTHER)
SET_APART_NAMES = {
    Cause.INSPECTION: "Inspections",
    Cause.ACCIDENT: "Accidents",
    Cause.VANDALISM: "Vandalism",
    Cause.CANCELLED: "Cancelled orders",
    Cause.OTHER: "Other work",
}

# SAP's standard order types. A firm can define its own, so the reading step shows them.
_SAP = {
    "1": "failure",
    "2": "preventive",
    "3": "preventive",
    "4": "preventive",
    "5": "inspection",
    "6": "other",
}
_SAP_TYPE = re.compile(r"(?:z?pm|zm) ?0(\d)\b")
_NEGATED = re.compile(r"\b(no[nt]?|bez|nie) ?(acc|coll|vandal|wypad|koliz|cancel|anul)")
_FIRST = (
    ("vandalism", r"\b(vandal|graffiti|theft|wandal|dewast|kradziez)"),
    ("accident", r"\b(accident|collision|crash|(po)?wypad[ek]|(po)?koliz|zderzen|szkoda komunik)|^acc$"),
)
_INSPECTION = re.compile(
    r"\b(inspect|insp\b|inspekc|kontrol|ogledzin|badani[ea] tech|roadworth|calibrat|mot\b|przeglad rejestr)"
)
_FOUND_BY_INSPECTION = re.compile(r"\b(repair|napraw|follow|result|from|after|po)\b")
_LATER = (
    ("worn", r"\b(worn|wear|zuzy[ct]|condition based|on condition)"),
    (
        "preventive",
        r"^(pm ?[a-d1-4i]?|ppm|[a-d] (service|check)|ot ?\d?|oc|p[1-5])$|^(pm|ppm|service|obsluga) ",
    ),
    ("preventive", r"\b(overhaul|servicing|routine (main|serv)|przeglad|konserwac|napraw\w* (glown|rewiz))"),
    ("other", r"\b(recall|campaign|modif|moderniz|retrofit|upgrade|capital|sale prep|inwest|akcja serwis)"),
    ("other", r"^(wash|washing|cleaning|valeting|fuel|fuelling|fueling|mycie|sprzatanie|tankowanie)$"),
    (
        "failure",
        r"\b(road ?call|reactive|repairs?\b|napraw|rework|warranty|gwaranc|biezac|zjazd|tow(ed|ing)?\b)",
    ),
    ("failure", r"^(rep|rpr|bd|bm|nb|corr)$"),
)
_AS_COMPONENT = (
    ("accident", r"((road|traffic) )?(accident|collision)s?( damage| repairs?)?|wypadek|kolizja"),
    ("vandalism", r"vandalism|graffiti|wandalizm|dewastacja"),
    ("inspection", r"((annual|safety|routine) )?inspections?|badanie techniczne"),
)
_RENEWAL = re.compile(r"\b(replac|renew|overhaul|wymian|remont)")
_YES = frozenset(("1", "x", "y", "yes", "true", "t", "tak", "prawda"))
_NO = frozenset(("0", "n", "no", "false", "f", "nie", "falsz"))


def word_meaning(value: str) -> str:
    """A cause, or preventive or end; empty where the word does not say."""
    text, plain = normalise(value), vocabulary.word_meaning(value)
    if sap := _SAP_TYPE.match(text):
        return _SAP.get(sap[1], "")
    if not _NEGATED.search(text):
        if vocabulary.is_cancelled(value):
            return "cancelled"
        if special := next((meaning for meaning, pattern in _FIRST if re.search(pattern, text)), ""):
            return special
    if plain in ("failure", "end", "working"):
        return {"working": "other" if vocabulary.finds_no_fault(value) else ""}.get(plain, plain)
    if _INSPECTION.search(text):
        return "failure" if _FOUND_BY_INSPECTION.search(text) else "inspection"
    if vocabulary.finds_no_fault(value):
        return "other"
    return plain or next((meaning for meaning, pattern in _LATER if re.search(pattern, text)), "")


def value_meanings(header: str, values: Iterable[str]) -> dict[str, str]:
    """Of a column of reasons or statuses. A yes under "Accident" means what the header says."""
    keys = {value: normalise(value) for value in values}
    if set(keys.values()) <= _YES | _NO:
        return {value: word_meaning(header) * (key in _YES) for value, key in keys.items()}
    return {value: word_meaning(value) for value in keys}


def event_meanings(header: str, values: Iterable[str], *, names_parts: bool) -> dict[str, str]:
    """Of a column of kinds of work. Where no parts are named, a planned visit is no renewal."""
    coded = vocabulary.guess_meanings(header, values, life_data=False)
    meanings = {value: word_meaning(value) or meaning for value, meaning in coded.items()}
    if not names_parts and "failure" in meanings.values():
        for value, meaning in meanings.items():
            if meaning == "preventive" and not _RENEWAL.search(normalise(value)):
                meanings[value] = "visit"
    return meanings


def component_cause(name: str) -> str:
    """A column of faults may list accidents among them. A collision sensor is still a component."""
    text = normalise(name)
    return next((cause for cause, pattern in _AS_COMPONENT if re.fullmatch(pattern, text)), "")


def is_sap_type(value: str) -> bool:
    return bool(_SAP_TYPE.match(normalise(value)))
