"""What operators call their columns, in English and Polish.

Words are written as ``normalise`` gives them: lower case, without accents or punctuation.
"""

from __future__ import annotations


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


def _word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Headers for each role, the surest first.
HEADERS = {
    "vehicle": _words(
        "vehicle, veh, pojazd, pojazdu, boczny, taborowy, fleet number, fleet no, fleet nr, fleet id, tram, "
        "tramwaj, tramwaju, streetcar, bus, autobus, autobusu, trolleybus, trolejbus, trolejbusu, "
        "locomotive, loco, lokomotywa, lokomotywy, wagon, wagonu, woz, wozu, car, coach, truck, trainset, "
        "asset, machine, maszyna, maszyny, equipment, engine, unit, train, pociag, inwentarzowy, "
        "ewidencyjny, registration, reg, rejestracyjny, rej, rejestracja, licence plate, license plate, "
        "plate, vin, obiekt, obiektu, urzadzenie, urzadzenia, serial, system id, railcar, carriage, van, "
        "lorry, trailer, excavator, rolling stock, tabor, taboru, sklad, fleet, functional location"
    ),
    "component": _words(
        "component, comp, podzespol, podzespolu, komponent, komponentu, element, elementu, part, czesc, "
        "czesci, subsystem, assembly, zespol, zespolu, uklad, ukladu, system, item, module"
    ),
    "date": _words(
        "failure date, fault date, date of failure, data awarii, data uszkodzenia, data usterki, event "
        "date, data zdarzenia, occurred, date, data, report date, reported, data zgloszenia, data zgl, "
        "opened, open date, open, raised, timestamp, datetime, date time, ts, created, start, dzien, day"
    ),
    "odometer": _words(
        "odometer, odo, mileage, przebieg, licznik, licznika, meter, hour meter, hubodometer, km, "
        "kilometres, kilometers, kilometry, miles, motogodziny, mth, engine hours, operating hours, distance"
    ),
    "age": _words(
        "age, wiek, days in service, days, dni, hours, godziny, months, weeks, years, cycles, time, czas"
    ),
    "event": _words(
        "event, zdarzenie, zdarzenia, work type, job type, order type, wo type, work order type, "
        "maintenance type, repair type, rodzaj obslugi, rodzaj naprawy, rodzaj pracy, rodzaj prac, typ "
        "zlecenia, rodzaj zlecenia, pm type, activity type, service type, repair class, typ naprawy, auart"
    ),
    "downtime": _words(
        "downtime, down time, przestoj, przestoju, postoj, postoju, out of service, delay, opoznienie, "
        "opoznienia, lost time, repair time, repair hours, czas naprawy, duration, czas trwania, off road, "
        "vor"
    ),
    "down_from": _words(
        "out of service, out service, off road, downtime start, down from, malfunction start, "
        "malfunct start, breakdown start, poczatek postoju, poczatek przestoju, postoj od, przestoj od"
    ),
    "down_until": _words(
        "back in service, return to service, returned to service, in service, on road, downtime end, "
        "down until, down to, malfunction end, malfunct end, breakdown end, koniec postoju, "
        "koniec przestoju, postoj do, przestoj do"
    ),
    "cost": _words(
        "total cost, koszt calkowity, cost, costs, koszt, koszty, amount, kwota, wartosc, price, cena, "
        "subtotal"
    ),
    "cost_share": _words(
        "labour, parts, part, material, materials, spares, commercial, external, outside, contractor, "
        "sublet, vendor, services, tyres, tires, fluids, misc, other, overhead, robocizna, robocizny, "
        "czesci, materialy, materialow, uslugi, uslug, obce"
    ),
    "currency": _words("currency, waluta, curr, crcy, waers"),
    "text": _words(
        "short text, description, opis, text, work done, work performed, work requested, complaint, "
        "details, summary, narrative, tekst, tresc, zakres prac, zakres naprawy, wykonane prace, "
        "wykonane czynnosci, ktext"
    ),
    "position": _words("position, pozycja, polozenie, side, strona, axle, wheel position"),
    "order": _words(
        "work order, wo, order, zlecenie, zlecenia, zlec, repair order, ro, job card, job, ticket, "
        "karta naprawy, karty, aufnr, notification, zgloszenia"
    ),
    "reason": _words("reason, cause, przyczyna, przyczyny, powod"),
    "order_status": _words("status, statusu, state, stan"),
    "depot": _words("depot, garage, zajezdnia, zajezdni, lokomotywownia, base, baza, yard, branch, oddzial"),
    "vehicle_type": _words(
        "vehicle type, typ pojazdu, typ taboru, typ wagonu, typ autobusu, bus type, tram type, car type, "
        "loco type, locomotive type, fleet type, unit type, equipment type, asset type, model, series, "
        "seria, vehicle class, equipment class, asset class, rodzaj pojazdu, make, marka"
    ),
    "department": _words("department, division, dzial, wydzial, business unit"),
    "in_service": _words(
        "in service, inservice, entered service, service start, service date, commissioned, commissioning, "
        "eksploatacji od, przyjecia, wprowadzenia, rozpoczecia eksploatacji, delivered, delivery, dostawy, "
        "acquired, acquisition, purchased, purchase, bought, zakupu, first registration, rejestracji, built, "
        "manufactured, produkcji, model year, year, rok, start, from, since, od"
    ),
    "retired": _words(
        "retired, retirement, retire, withdrawn, withdrawal, out of service, decommissioned, disposed, "
        "disposal, sold, sale, scrapped, left, wycofania, wycofany, kasacji, likwidacji, sprzedazy, "
        "eksploatacji do, service end, end, until, to, do"
    ),
    "code": _words("code, kod, symbol, key"),
    "code_name": _words("description, name, opis, nazwa, meaning, text, label, znaczenie"),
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
# These describe the work only if their cells do.
REMARK_HEADERS = _words("comment, comments, note, notes, remark, remarks, uwagi, komentarz, work, job, task")
FAILURE_COUNT_HEADERS = _words(
    "count, failures, faults, events, replacements, liczba awarii, liczba uszkodzen, liczba zdarzen, licznosc"
)
# These name a kind of event only if some of their values say so.
TYPE_HEADERS = _words("type, typ, rodzaj, kind, category, kategoria, action, work, job, activity, czynnosc")
# A lifetime that is called one of these is not an age on a vehicle's clock.
LIFETIME_HEADERS = HEADERS["time"][: HEADERS["time"].index("time")]

# Words that may stand beside one of the above without changing what the column is.
_NAMING = "no nr num number numer id identifier code kod name nazwa symbol ref of"
_MOMENT = "date time datetime data czas godzina godz at on of i utc local ts timestamp hour hours h"
_UNITS = "min mins minutes minuty minut h hr hrs hours godz godziny days dni km miles mi cycles w in of"
COMPANIONS = {
    "vehicle": f"{_NAMING} tag fleet unit equipment",
    "component": f"{_NAMING} type typ rodzaj group grupa category class description desc opis failed faulty "
    "replaced uszkodzony uszkodzona uszkodzonego wymieniony vehicle vmrs ata major main",
    "date": f"{_MOMENT} wo work order job zlecenia",
    "odometer": f"{_UNITS} reading stan at open 1 current end start failure vehicle pojazdu total calkowity",
    "age": f"{_UNITS} at failure event vehicle pojazdu system",
    "event": "type kind typ rodzaj code kod",
    "downtime": f"{_UNITS} time czas total",
    "cost": "repair naprawy total net netto gross brutto pln zl eur usd gbp cad of act actual",
    "time": f"{_UNITS} to failure at do awarii uszkodzenia operating service run",
    "status": "is czy indicator flag type code or",
    "count": "of no number failure fault event",
    "cost_share": "total pln zl eur usd gbp cad aud net netto",
    "currency": "code cost kosztu",
    "text": "work job order wo task repair fault defect problem failure original short long brief of the "
    "operation usterki awarii uszkodzenia prac pracy naprawy zlecenia zgloszenia krotki czynnosci",
    "position": f"{_NAMING} part component wheel fitted",
    "reason": f"{_NAMING} for repair failure fault description work awarii naprawy uszkodzenia",
    "order_status": "order work wo job system user zlecenia zlec",
    **dict.fromkeys(("depot", "vehicle_type", "department", "code", "code_name"), f"{_NAMING} description"),
    **dict.fromkeys(("in_service", "retired", "down_from", "down_until"), f"{_MOMENT} w z vehicle"),
    "order": f"{_NAMING} unique work maintenance naprawy",
    "state": f"{_NAMING} vehicle pojazdu machine operating eksploatacyjny new",
    "start": f"{_MOMENT} state stanu",
    "end": f"{_MOMENT} state stanu",
}

# Beside any other words, a header may still name its role; beside these it does not.
_NO_AMOUNT = (
    "code kod type typ reason description status date data flag estimate estimated est planned plan planowany"
)
STRANGERS = {
    "odometer": f"{_NO_AMOUNT} since per next due limit interval daily cost trip unit",
    "event": "date data time description",
    "downtime": f"{_NO_AMOUNT} cost koszt start end begin from to od do long",
    "cost": f"{_NO_AMOUNT} center centre unit rate per budget account element purchase vat tax jednostkowa "
    "jednostkowy miejsce mpk object category",
    "cost_share": f"{_NO_AMOUNT} hours hrs h godz godziny time czas rate unit per no nr number id qty "
    "quantity ilosc",
    "order": f"{_NO_AMOUNT} year yr rok line item pozycja purchase sales sort priority cost koszt rodzaj "
    "opis count",
    "reason": "date data",
    "order_status": "date data",
    "vehicle_type": "year rok",
    "in_service": "out end do days km age next last",
    "retired": "reason price",
}
# These name their role only with nothing unknown beside them.
ALONE = _word_set(
    "distance km miles meter duration price cena job base amount wartosc to do od from end start year rok"
)
ABBREVIATIONS = {
    **dict.fromkeys(("eq", "equip", "eqp", "eqpt", "equnr"), "equipment"),
    **dict.fromkeys(("desc", "descr", "descrip"), "description"),
    **dict.fromkeys(("create", "creation"), "created"),
    **dict.fromkeys(("labor", "lab", "lbr"), "labour"),
    **{"dept": "department", "reas": "reason", "dt": "date", "nbr": "no", "amt": "amount", "tot": "total"},
    **{"txt": "text", "matl": "material", "mat": "material", "workorder": "wo", "stat": "status"},
}
LATER_DAYS = _word_set(
    "closed close completed complete completion finished finish end ended due next planned scheduled "
    "purchase service built modified updated changed invoice posted zamkniecia zakonczenia wykonania koniec "
    "do to"
)
NO_VEHICLES = _word_set(
    "route line linia linii trasa kurs brygada run driver kierowca operator employee mechanic technician "
    "order job wo invoice account code kod part item stop station zip post students passengers delay "
    "delayed gap hours days minutes cost amount price qty quantity count year month week rok priority shift"
)

_SELDOM = ("cost_share", "code", "code_name", "position", "currency")
ALL_HEADERS = (
    *(word for role, words in HEADERS.items() if role not in _SELDOM for word in words),
    *FAULT_HEADERS,
)
KNOWN_WORDS = frozenset(
    " ".join(
        (*ALL_HEADERS, *HEADERS["cost_share"], *COMPANIONS.values(), *ABBREVIATIONS, "pm", "est")
    ).split()
)
