"""Made-up records from seeded generators. Their true distributions are here, and the fits must find them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cache
from typing import Any

import numpy as np

from core.lifetimes import Family, Lifetime
from dashboard.analyses.fleet_data import demonstration_depot as depot


@dataclass(frozen=True)
class Part:
    name: str
    lifetime: Lifetime  # in days
    downtime: float  # mean hours per failure
    cost: float
    replaced_at: float = math.inf  # the age of a planned replacement


PARTS = (
    Part("Brake pads", Lifetime(Family.WEIBULL, 3.2, 210), 3, 900, replaced_at=240),
    Part("Pantograph strip", Lifetime(Family.WEIBULL, 2.4, 260), 5, 1400),
    Part("Air compressor", Lifetime(Family.LOGNORMAL, 0.55, 230), 9, 3800),
    Part("Air conditioning", Lifetime(Family.GAMMA, 3, 75), 6, 2100),
    Part("Door drive", Lifetime(Family.EXPONENTIAL, 1, 130), 2, 450),
    Part("Passenger display", Lifetime(Family.EXPONENTIAL, 1, 420), 1, 250),
    Part("Traction inverter", Lifetime(Family.WEIBULL, 0.6, 330), 14, 5200),
    Part("Gearbox", Lifetime(Family.WEIBULL, 2.5, 9000), 60, 24000),
)
TRAMS = tuple(str(number) for number in range(301, 341))
# The wiring of two trams makes one part fail far more often, so that there is something to find.
FAULTY_TRAMS, FAULTY_PART, FAULTY_LIFETIME = (
    ("312", "327"),
    "Passenger display",
    Lifetime(Family.EXPONENTIAL, 1, 25),
)
_FIRST_DAY, _DAYS = date(2020, 1, 1), 1826

# State: its duration in hours, its cost per hour, and the probabilities of the states that follow.
STATES = {
    "In service": (
        Lifetime(Family.NORMAL, 0.15, 14),
        0,
        {"Cleaning": 0.55, "Parked": 0.36, "Roadside repair": 0.05, "Workshop": 0.04},
    ),
    "Cleaning": (Lifetime(Family.GAMMA, 6, 0.15), 40, {"Parked": 1.0}),
    "Parked": (Lifetime(Family.WEIBULL, 4, 9), 5, {"In service": 1.0}),
    "Roadside repair": (Lifetime(Family.EXPONENTIAL, 1, 1.2), 300, {"In service": 0.7, "Workshop": 0.3}),
    "Workshop": (Lifetime(Family.LOGNORMAL, 0.8, 12), 120, {"Parked": 1.0}),
}
BEARINGS = {
    "Axle bearing": Lifetime(Family.WEIBULL, 2.2, 420_000),
    "Motor bearing": Lifetime(Family.WEIBULL, 1, 600_000),
}


@cache
def event_log() -> bytes:
    random = np.random.default_rng(2020)
    rows: list[tuple[Any, ...]] = []
    for tram in TRAMS:
        for part in PARTS:
            lifetime = FAULTY_LIFETIME if tram in FAULTY_TRAMS and part.name == FAULTY_PART else part.lifetime
            for day, failed in _renewals(lifetime, part.replaced_at, random):
                hours, cost = (mean * (0.5 + random.random()) for mean in (part.downtime, part.cost))
                work = (
                    ("Failure", f"{hours:.1f}", round(cost)) if failed else ("Planned", "", round(cost / 2))
                )
                rows.append((_FIRST_DAY + timedelta(day), tram, part.name, *work))
    # As in a real export, some faults are reported twice and some have no vehicle.
    failures = [row for row in rows if row[3] == "Failure"]
    rows += [(*row[:4], "", "") for row in failures[::150]] + [
        (row[0], "", *row[2:]) for row in failures[7::200]
    ]
    return _csv("Date,Tram,Component,Work type,Downtime [h],Cost [PLN]", sorted(rows, key=lambda row: row[0]))


def _renewals(
    lifetime: Lifetime, replaced_at: float, random: np.random.Generator
) -> Iterator[tuple[int, bool]]:
    day = -int(1000 + 2000 * random.random())  # the trams were in service long before the log began
    while True:
        life = math.ceil(float(lifetime.quantile(random.random())))
        day += int(min(life, replaced_at))
        if day >= _DAYS:
            return
        if day >= 0:
            yield day, life <= replaced_at


@cache
def state_log() -> bytes:
    random = np.random.default_rng(2024)
    first, rows = datetime(2024, 3, 1), []
    for bus in range(101, 121):
        state, minute = "Parked", int(1440 * random.random())
        while minute < 60 * 1440:
            duration, rate, following = STATES[state]
            minutes = max(1, round(60 * float(duration.quantile(random.random()))))
            rows.append(
                (
                    bus,
                    state,
                    f"{first + timedelta(minutes=minute):%Y-%m-%d %H:%M}",
                    round(rate * minutes / 60),
                )
            )
            minute += minutes
            state = list(following)[np.searchsorted(np.cumsum(list(following.values())), random.random())]
    return _csv("Bus,State,Start,Cost [PLN]", sorted(rows, key=lambda row: row[2]))


@cache
def life_data() -> bytes:
    random = np.random.default_rng(7)
    rows = []
    for name, lifetime in BEARINGS.items():
        lives, seen = lifetime.quantile(random.random(120)), 100_000 + 500_000 * random.random(120)
        rows += [
            (name, math.ceil(min(life, until)), "Failed" if life <= until else "Still working")
            for life, until in zip(lives, seen, strict=True)
        ]
    return _csv("Component,Lifetime [km],Status", rows)


def _csv(header: str, rows: Iterable[tuple[object, ...]]) -> bytes:
    return "\n".join([header, *(",".join(map(str, row)) for row in rows), ""]).encode()


# By key: the kind of file, its name and its content.
FILES: dict[str, tuple[str, str, Callable[[], bytes]]] = {
    "depot": ("Work orders", depot.ORDERS_FILE, depot.work_orders),
    "register": ("Register", depot.REGISTER_FILE, depot.register),
    "trams": ("Log by component", "made-up-tram-log.csv", event_log),
    "bearings": ("Life data", "made-up-bearing-lives.csv", life_data),
    "buses": ("State log", "made-up-bus-states.csv", state_log),
}
