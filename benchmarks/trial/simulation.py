"""A made-up depot, and the records that it would keep."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from core.failure_models import Vehicle, Work, WorkLog
from core.lifetimes import Lifetime
from core.lifetimes.distributions import Floats

KM_A_DAY = 200  # at average use
_FIRST_DAY = date(2017, 1, 1)
_WORDS = {Work.FAILURE: "Failure", Work.PLANNED: "Planned", Work.WORN: "Worn out"}


@dataclass(frozen=True)
class Part:
    shape: float  # of a Weibull life; another family gets the same spread
    mean: float  # in days at average use
    severity: str
    cost: float  # of a planned renewal of one part
    failure_cost: float
    per_vehicle: int = 1
    age_kept: float = 0.0  # by a repair, as in Kijima's model I. Planned work always renews
    weak_share: float = 0.0  # of parts with a random life of 30 days
    current_interval: float | None = None
    family: str = "weibull"

    def lives(self, random: np.random.Generator, ages: Floats) -> Floats:
        """The time to the next failure from each virtual age."""
        scale = self.mean / math.gamma(1 + 1 / self.shape)
        hazards = random.exponential(size=len(ages))
        lives = scale * ((ages / scale) ** self.shape + hazards) ** (1 / self.shape) - ages
        if self.family != "weibull":
            spread = scale * math.sqrt(math.gamma(1 + 2 / self.shape) - math.gamma(1 + 1 / self.shape) ** 2)
            lives = (
                Lifetime.from_moments(self.family, self.mean, spread).quantile(-np.expm1(-hazards)).clip(0.1)
            )
        return np.where(random.random(len(ages)) < self.weak_share, random.exponential(30, len(ages)), lives)


@dataclass(frozen=True, eq=False)
class Depot:
    parts: dict[str, Part]
    vehicles: int = 60
    years: float = 6
    repeats: float = 0.0  # the chance of another order for the same fault, 1 to 7 days on
    use_spread: float = 0.0  # lognormal, of daily use
    type_ratio: float = 1.0  # every other vehicle is used this much harder
    sold: float = 0.0  # during the log, with no closing row
    bought: float = 0.0
    season: float = 0.0  # the amplitude of the yearly swing in wear
    logs_planned: bool = True
    caught_worn: float = 0.0  # the share of wear failures that an inspection forestalls
    has_register: bool = False
    oldest: float = 9  # years, when the log starts
    by_odometer: bool = False
    names_positions: bool = False

    def uses(self, random: np.random.Generator, count: int) -> Floats:
        kind = np.where(np.arange(count) % 2, self.type_ratio, 1.0) * 2 / (1 + self.type_ratio)
        return kind * random.lognormal(-(self.use_spread**2) / 2, self.use_spread, count)

    def wear_clock(self, days: Floats) -> Floats:
        return days + self.season * 365 / (2 * np.pi) * np.sin(2 * np.pi * days / 365)


def simulated_log(depot: Depot, seed: int) -> WorkLog:
    random, count, span = np.random.default_rng(seed), depot.vehicles, int(depot.years * 365)
    is_new = random.random(count) < depot.bought
    born = np.where(is_new, random.uniform(0, span, count), -random.uniform(0, depot.oldest * 365, count))
    gone = np.where(random.random(count) < depot.sold, random.uniform(born.clip(0), span), span)
    use = depot.uses(random, count)
    orders = sorted(
        (day, slot // part.per_vehicle, name, work, slot % part.per_vehicle)
        for name, part in depot.parts.items()
        for day, slot, work in _orders(depot, part, born, gone, use, random)
    )
    days, owners, names, work, slots = (np.array(column) for column in zip(*orders, strict=True))
    register = {
        f"B{101 + at}": Vehicle(
            math.floor(born[at]), math.floor(gone[at]) if gone[at] < span else None, "AB"[at % 2]
        )
        for at in range(count * depot.has_register)
    }
    readings = np.rint((days + 1 - born[owners]) * use[owners] * KM_A_DAY)
    return WorkLog(
        np.array([f"B{101 + owner}" for owner in owners], object),
        names.astype(object),
        readings if depot.by_odometer else days,
        work,
        "odometer" if depot.by_odometer else "date",
        days,
        positions=slots if depot.names_positions else None,
        register=register,
    )


def as_csv(log: WorkLog) -> bytes:
    """A log by date, as the depot would export it."""
    columns = (np.asarray(column).tolist() for column in (log.days, log.vehicles, log.components, log.work))
    lines = (
        f"{_FIRST_DAY + timedelta(day)},{vehicle},{name},{_WORDS[work]}"
        for day, vehicle, name, work in zip(*columns, strict=True)
    )
    return "\n".join(["Date,Vehicle,Component,Work type", *lines]).encode()


def _orders(
    depot: Depot, part: Part, born: Floats, gone: Floats, use: Floats, random: np.random.Generator
) -> Iterator[tuple[int, int, Work]]:
    calendar, clock = np.arange(-8000.0, 30_000), depot.wear_clock
    worn_by = clock(calendar)
    owner, interval = (
        np.repeat(np.arange(depot.vehicles), part.per_vehicle),
        part.current_interval or math.inf,
    )
    now = renewed = born[owner]
    due = now + interval
    while (alive := now < gone[owner]).any():
        lives = part.lives(random, part.age_kept * use[owner] * (clock(now) - clock(renewed))) / use[owner]
        worn = (random.random(len(now)) < depot.caught_worn) & (part.shape > 1)
        lives = np.where(worn, lives * random.uniform(0.85, 1, len(now)), lives)
        ends = np.interp(clock(now) + lives, worn_by, calendar)
        planned = ends > due
        now = np.where(planned, due, ends)
        renewed = np.where(planned | worn, now, renewed)
        due = np.where(planned, due + interval, due)
        logged = alive & (now >= 0) & (now < gone[owner]) & (depot.logs_planned | ~planned)
        for slot in np.flatnonzero(logged).tolist():
            day, work = (
                int(now[slot]),
                Work.PLANNED if planned[slot] else Work.WORN if worn[slot] else Work.FAILURE,
            )
            yield day, slot, work
            while work is Work.FAILURE and random.random() < depot.repeats:
                day += int(random.integers(1, 8))
                if day < gone[owner[slot]]:
                    yield day, slot, work
