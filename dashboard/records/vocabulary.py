"""What operators call their columns and their kinds of event, in English and Polish.

Words are written as ``normalise`` gives them: lower case, without accents or punctuation.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from functools import lru_cache

from dashboard.tables import normalise, normalise_header
from dashboard.tables.units import conversion, is_money, read_unit


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


# Headers for each role, the surest first.
HEADERS = {
    "vehicle": _words(
        "vehicle, veh, pojazd, pojazdu, boczny, taborowy, fleet number, fleet no, fleet nr, fleet id, "
        "tram, tramwaj, tramwaju, streetcar, bus, autobus, autobusu, trolleybus, trolejbus, trolejbusu, "
        "locomotive, loco, lokomotywa, lokomotywy, wagon, wagonu, woz, wozu, car, coach, truck, trainset, "
        "asset, machine, maszyna, maszyny, equipment, engine, unit, train, pociag, inwentarzowy, "
        "ewidencyjny, registration, reg, rejestracyjny, rej, rejestracja, licence plate, license plate, "
        "plate, vin, obiekt, obiektu, urzadzenie, urzadzenia, serial, system id"
    ),
    "component": _words(
        "component, comp, podzespol, podzespolu, komponent, komponentu, element, elementu, part, czesc, "
        "czesci, subsystem, assembly, zespol, zespolu, uklad, ukladu, system, item, module"
    ),
    "date": _words(
        "failure date, fault date, date of failure, data awarii, data uszkodzenia, data usterki, event "
        "date, data zdarzenia, occurred, date, data, report date, reported, data zgloszenia, data zgl, "
        "opened, open date, raised, timestamp, datetime, date time, ts, created, start, dzien, day"
    ),
    "odometer": _words(
        "odometer, odo, mileage, przebieg, licznik, licznika, meter, hour meter, hubodometer, km, "
        "kilometres, kilometers, kilometry, miles, motogodziny, mth, engine hours, operating hours"
    ),
    "age": _words(
        "age, wiek, days in service, days, dni, hours, godziny, months, weeks, years, cycles, time, czas"
    ),
    "event": _words(
        "event, zdarzenie, zdarzenia, work type, job type, order type, wo type, work order type, "
        "maintenance type, repair type, rodzaj obslugi, rodzaj naprawy, rodzaj pracy, rodzaj prac, typ "
        "zlecenia, rodzaj zlecenia"
    ),
    "downtime": _words(
        "downtime, down time, przestoj, przestoju, postoj, postoju, out of service, delay, opoznienie, "
        "opoznienia, lost time, repair time, repair hours, czas naprawy, duration, czas trwania"
    ),
    "cost": _words(
        "total cost, koszt calkowity, cost, costs, koszt, koszty, amount, kwota, wartosc, price, cena"
    ),
    "time": _words(
        "lifetime, life, time to failure, ttf, time between failures, tbf, trwalosc, czas do awarii, czas "
        "do uszkodzenia, czas zycia, czas pracy, failure time, survival time, time, times, czas, age, "
        "wiek, hours, godziny, days, dni, km, kilometres, kilometers, kilometry, miles, mileage, distance, "
        "przebieg, cycles, cykle, months, weeks, years, minutes, duration, t"
    ),
    "status": _words(
        "status, censoring, censored, censor, cens, failed, failure, event, suspended, suspension, "
        "cenzurowanie, cenzurowany, cenzurowane, cenzura, uciety, uciete, awaria, uszkodzony, uszkodzenie, "
        "zdarzenie, state, stan, outcome, result, wynik, observed, f s"
    ),
    "count": _words(
        "count, quantity, qty, liczba, ilosc, licznosc, sztuk, liczba sztuk, number of units, number of "
        "parts, number in state, units, frequency, freq, weight, waga, n"
    ),
    "state": _words("state, stan, stanu, status, statusu, activity, czynnosc, mode, tryb"),
    "start": _words(
        "start, started, begin, beginning, from, since, poczatek, poczatku, rozpoczecie, rozpoczecia, od, "
        "timestamp, ts, datetime, date time, date, data, time, czas, godzina"
    ),
    "end": _words(
        "end, ended, finish, finished, stop, until, to, koniec, konca, zakonczenie, zakonczenia, do"
    ),
}

# In a log with no column of components, the kind of fault stands in for one.
FAULT_HEADERS = _words(
    "fault, defect, failure, failure mode, usterka, usterki, uszkodzenie, uszkodzenia, awaria, awarii, "
    "incident, problem, reason, cause, przyczyna, category, kategoria, code, kod, symptom, objaw"
)
# These name a kind of event only if some of their values say so.
TYPE_HEADERS = _words("type, typ, rodzaj, kind, category, kategoria, action, work, job, activity, czynnosc")
# A lifetime that is called one of these is not an age on a vehicle's clock.
LIFETIME_HEADERS = HEADERS["time"][: HEADERS["time"].index("time")]

# Words that may stand beside one of the above without changing what the column is.
_NAMING = "no nr num number numer id identifier code kod name nazwa symbol ref of"
_MOMENT = "date time datetime data czas godzina godz at on of i utc local ts timestamp hour hours h"
_UNITS = "min mins minutes minuty minut h hr hrs hours godz godziny days dni km miles mi cycles w in of"
_COMPANIONS = {
    "vehicle": f"{_NAMING} tag",
    "component": f"{_NAMING} type typ rodzaj group grupa category class description desc opis failed faulty "
    "replaced uszkodzony uszkodzona uszkodzonego wymieniony vehicle",
    "date": _MOMENT,
    "odometer": f"{_UNITS} reading stan at failure vehicle pojazdu total calkowity",
    "age": f"{_UNITS} at failure event vehicle pojazdu system",
    "event": "type kind typ rodzaj code kod",
    "downtime": f"{_UNITS} time czas total",
    "cost": "repair naprawy total net netto gross brutto pln zl eur usd gbp cad of act actual",
    "time": f"{_UNITS} to failure at do awarii uszkodzenia operating service run",
    "status": "is czy indicator flag type code or",
    "count": "of",
    "order": "order work wo job system user zlecenia zlec",
    "state": f"{_NAMING} vehicle pojazdu machine operating eksploatacyjny new",
    "start": f"{_MOMENT} state stanu",
    "end": f"{_MOMENT} state stanu",
}

ALL_HEADERS = tuple(word for words in (*HEADERS.values(), FAULT_HEADERS) for word in words)
_KNOWN_WORDS = frozenset(" ".join((*ALL_HEADERS, *_COMPANIONS.values())).split())


def ranked(headers: Iterable[str], role: str, names: tuple[str, ...] = ()) -> list[str]:
    """The headers that could name this role, the likeliest first. ``Bus No`` can; ``Bus company`` cannot."""
    companions = set(_COMPANIONS[role].split())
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


@lru_cache(maxsize=4096)
def _header_words(header: str) -> tuple[str, ...]:
    """Databases run words together: ``ASSETNUM`` is ``asset num``."""
    words = normalise_header(header).split()
    if len(words) == 1 and (word := words[0]) not in _KNOWN_WORDS:
        for at in range(2, min(len(word) - 1, 20)):
            if word[:at] in _KNOWN_WORDS and word[at:] in _KNOWN_WORDS:
                return word[:at], word[at:]
    return tuple(words)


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


def names_a_date(header: str) -> bool:
    return not {"date", "data", "datetime", "timestamp"}.isdisjoint(normalise(header).split())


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
    """What people type where a name is not known."""
    return label.casefold() in _BLANKS


_BLANKS = frozenset(("", *_words("-, --, –, —, ?, n/a, #n/a, nan, null, none, unknown, brak, b/d, nieznany")))
WHOLE_VEHICLE = frozenset(_words("all, vehicle, *, wszystkie, wszystko, pojazd, całość"))
