"""A made-up tram operator's work orders and register, drawn from the known truth below.

Its workshop renews brakes too seldom, waits for pantographs and compressors to fail, and exchanges
inverters that do not wear. Scenarios refer to these files by name, so a changed draw needs new names.
"""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cache
from random import Random

ORDERS_FILE, REGISTER_FILE = "made-up-tram-orders.csv", "made-up-tram-register.csv"
FIRST_DAY, LAST_DAY = date(2021, 1, 1), date(2026, 11, 30)
_DAYS = (LAST_DAY - FIRST_DAY).days + 1


@dataclass(frozen=True)
class Part:
    group: str
    shape: float  # of its Weibull life
    scale: float  # days
    repair_cost: float
    downtime: float  # hours a failure
    faults: str  # as the workshop writes them
    service: str = ""
    service_cost: float = 0
    every: int = 0  # days between today's planned renewals
    caught: float = 0  # the share of lives whose end is noticed before the failure


# fmt: off
PARTS = (
    Part("Brakes", 3.2, 400, 5200, 9,
         "brake pads down to metal|Brakes grinding, replaced pads|poor braking|klocki hamulcowe do wymiany",
         "Replace brake pads", 700, every=365),
    Part("Pantograph", 3.0, 330, 6400, 12,
         "pantograph strip cracked|Carbon strip broken, replaced|panto arcing|pęknięty ślizgacz pantografu",
         "Replace pantograph strip", 950, caught=0.05),
    Part("Compressed air", 3.0, 760, 11000, 20,
         "compressor seized|Compressor not building pressure|low air, changed compressor|awaria sprężarki",
         "Exchange compressor", 1900, caught=0.1),
    Part("Traction drive", 1, 1100, 7500, 16,
         "inverter fault|No traction, inverter tripped|replaced inverter module|usterka falownika",
         "Exchange inverter module", 3600, every=365),
    Part("Heating and air conditioning", 1, 210, 3400, 6,
         "A/C not cooling|no heat in saloon|aircon noisy|HVAC fault, repaired|nie działa klimatyzacja"),
    Part("Doors", 1, 110, 650, 3,
         "door sticks|Door won't close|door reopens, adjusted|repair door drive|drzwi się zacinają"),
    Part("Lights", 1, 260, 140, 1,
         "L/H headlight out|R/H headlight out|rear light dead|change saloon lamp|wymiana żarówki"),
    Part("Passenger information", 1, 480, 420, 2,
         "destination sign blank|passenger display frozen|no announcements|wyświetlacz nie działa"),
    Part("Transmission", 1, 30000, 38000, 90, "gearbox failed|Gearbox noisy, replaced"),
    Part("", 1, 1300, 180, 1, "USB socket dead|usb port loose|bike rack bent|rattle, nothing found"),
)
# fmt: on
FAULTY_TRAMS, FAULTY_GROUP, _FAULTY_SCALE = ("312", "327"), "Doors", 16
_REMARKS = ("", "", "", "", "", " - driver report", " in service", " at terminus", " on line 4", " on line 9")
# Work that is no failure of a part: its type, its texts, the mean days between two, its cost and its hours.
_MISHAPS = (
    ("Accident", "collision, bumper and panel|mirror hit by lorry|kolizja, poszycie", 1500, 9000, 40),
    ("Repair", "graffiti on body|seat slashed, vandalism|window scratched by vandals", 1100, 800, 4),
)


@dataclass(frozen=True)
class _Tram:
    name: str
    type: str
    depot: str
    joined: int  # days from the log's first
    left: int
    km_a_day: float


@dataclass(frozen=True)
class _Line:
    day: int
    tram: _Tram
    text: str
    work: str
    cost: float
    hours: float
    status: str = "Closed"
    named: bool = True


@cache
def _trams() -> tuple[_Tram, ...]:
    random, trams = Random(1), []
    for index in range(48):
        new, retired = index >= 42, index in (1, 4, 6, 9)
        joined = 420 + 45 * (index - 42) if new else -6200 + 110 * index
        left = 700 + 60 * index if retired else _DAYS
        kind, depot = "High-floor" if index < 22 else "Low-floor", "South" if index % 3 == 0 else "North"
        trams.append(_Tram(str(301 + index), kind, depot, joined, left, 150 + 50 * random.random()))
    return tuple(trams)


@cache
def register() -> bytes:
    rows = (
        (tram.name, tram.type, _date(tram.joined), _date(tram.left) if tram.left < _DAYS else "")
        for tram in _trams()
    )
    return _csv("Vehicle,Type,In service,Retired", rows)


@cache
def work_orders() -> bytes:
    random = Random(2021)
    lines = [line for tram in _trams() for line in _work_on(tram, random) if 0 <= line.day < tram.left]
    repairs = [line for line in lines if line.work == "Repair"]
    lines += [replace(line, cost=0, hours=0, status="Cancelled") for line in repairs[11::120]]
    lines += [replace(line, named=False) for line in repairs[7::300] if line.cost < 1000]
    header = "Order,Date,Tram,Depot,Description,Work type,Status,Odometer [km],Downtime [h],"
    return _csv(header + "Labour [PLN],Parts [PLN]", _rows(sorted(lines, key=lambda line: line.day), random))


def _work_on(tram: _Tram, random: Random) -> Iterator[_Line]:
    for part in PARTS:
        faulty = tram.name in FAULTY_TRAMS and part.group == FAULTY_GROUP
        yield from _renewals(tram, replace(part, scale=_FAULTY_SCALE) if faulty else part, random)
    for work, texts, gap, cost, hours in _MISHAPS:
        day = max(tram.joined, 0)
        while (day := day + _life(1, gap, random)) < tram.left:
            yield _Line(day, tram, _one_of(texts, random), work, cost, hours)
    for day in range(tram.joined + 365, tram.left, 365):
        yield _Line(day, tram, "Annual inspection", "Inspection", 600, 6)


def _renewals(tram: _Tram, part: Part, random: Random) -> Iterator[_Line]:
    day = tram.joined
    due = day + part.every if part.every else math.inf
    while day < tram.left:
        day += _life(part.shape, part.scale, random)
        if day >= due:
            day, due = int(due), due + part.every + int(11 * random.random()) - 5
            yield _Line(day, tram, part.service, "Planned", part.service_cost, 0)
        elif random.random() < part.caught:
            yield _Line(day, tram, part.service, "Worn out", part.service_cost, 0)
        else:
            text = _one_of(part.faults, random) + _REMARKS[int(len(_REMARKS) * random.random())]
            yield _Line(day, tram, text, "Repair", part.repair_cost, part.downtime)


def _rows(lines: Sequence[_Line], random: Random) -> Iterator[tuple[object, ...]]:
    """As an export has them: some orders on two lines, some in capitals, a few readings mistyped."""
    for number, line in enumerate(lines, 1):
        tram, size = line.tram, 0.5 + random.random()
        reading = round(tram.km_a_day * (line.day - tram.joined)) * (10 if number % 1500 == 700 else 1)
        order = (f"WO-{number:05}", _date(line.day), tram.name * line.named, tram.depot)
        work = (line.text.upper() if number % 7 == 0 else line.text, line.work, line.status)
        head = (*order, *work, reading if line.named else "")
        hours = f"{line.hours * (0.5 + random.random()):.1f}" if line.hours else ""
        labour, parts = round(0.35 * size * line.cost), round(0.65 * size * line.cost)
        if number % 25:
            yield *head, hours, labour, parts
        else:
            yield *head, hours, labour, ""
            yield *head, "", "", parts


def _life(shape: float, scale: float, random: Random) -> int:
    return max(1, math.ceil(scale * (-math.log(1 - random.random())) ** (1 / shape)))


def _one_of(texts: str, random: Random) -> str:
    # Only random() is promised to give the same numbers in every Python.
    choices = texts.split("|")
    return choices[int(len(choices) * random.random())]


def _date(day: int) -> date:
    return FIRST_DAY + timedelta(day)


def _csv(header: str, rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header.split(","), *rows])
    return text.getvalue().encode()
