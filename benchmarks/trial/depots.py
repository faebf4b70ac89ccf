"""The depots of the trial: bus depots with one habit each, and others that differ in everything."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from benchmarks.trial.simulation import Depot, Part


def _changed(parts: dict[str, Part], **changes: dict[str, Any]) -> dict[str, Part]:
    return {name: replace(part, **changes.get(name, {})) for name, part in parts.items()}


BUS = {
    "Brake": Part(3.0, 400, "orange", 300, 3000),
    "Compressor": Part(3.0, 1200, "yellow", 1200, 8000),
    "Display": Part(1.0, 500, "green", 400, 900),
    "Sensor": Part(0.7, 500, "green", 200, 600),
}
_SERVICED = _changed(BUS, Brake={"current_interval": 240}, Compressor={"current_interval": 720})
_FOUR, _WEAK = {"per_vehicle": 4}, {"weak_share": 0.15}

BUS_DEPOTS = {
    "clean": Depot(BUS),
    "one-year": Depot(BUS, years=1),
    "two-years": Depot(BUS, years=2),
    "four-each": Depot(_changed(BUS, Brake=_FOUR, Compressor=_FOUR)),
    "eight-pads": Depot(_changed(BUS, Brake={"per_vehicle": 8})),
    "partial-repair": Depot(_changed(BUS, Compressor={"age_kept": 0.3}), has_register=True),
    "minimal-repair": Depot(_changed(BUS, Compressor={"age_kept": 1.0}), has_register=True),
    "repeats-10": Depot(BUS, repeats=0.10),
    "repeats-25": Depot(BUS, repeats=0.25),
    "uneven-use": Depot(BUS, use_spread=0.35),
    "two-types": Depot(BUS, type_ratio=2.5),
    "sold": Depot(BUS, sold=0.3),
    "bought": Depot(BUS, bought=0.3, has_register=True),
    "planned-logged": Depot(_SERVICED),
    "planned-unlogged": Depot(_SERVICED, logs_planned=False),
    "caught-worn": Depot(BUS, caught_worn=0.8),
    "seasons": Depot(BUS, season=0.8),
    "weak-batch": Depot(_changed(BUS, Brake=_WEAK, Compressor=_WEAK)),
    "limits-bind": Depot(
        _changed(
            BUS, Brake={"mean": 650, "failure_cost": 450}, Compressor={"mean": 800, "failure_cost": 1900}
        )
    ),
    "useless-service": Depot(_changed(_SERVICED, Sensor={"current_interval": 120})),
    "everyday": Depot(
        _changed(BUS, Brake=_FOUR), years=3, repeats=0.15, use_spread=0.2, sold=0.2, bought=0.2
    ),
}

TRAM = {
    "Pantograph strip": Part(4.5, 130, "yellow", 150, 2200, family="lognormal"),
    "Door drive": Part(2.0, 700, "green", 500, 2600, family="gamma"),
    "Wheel": Part(5.0, 900, "orange", 2000, 7000, family="normal"),
    "Inverter": Part(1.0, 1500, "green", 3000, 5000),
    "Validator": Part(0.6, 250, "green", 80, 200),
}
LOCOMOTIVE = {
    "Injector": Part(2.2, 600, "blue", 400, 5000),
    "Turbocharger": Part(2.6, 800, "yellow", 9000, 45_000),
    "Radio": Part(1.0, 300, "green", 700, 1000),
}
_AGEING = {"age_kept": 0.5}

OTHER_DEPOTS = {
    "trams": Depot(TRAM, vehicles=40, years=4),
    "trams-mixed": Depot(
        _changed(TRAM, **{"Door drive": _FOUR, "Pantograph strip": {"per_vehicle": 2}}),
        vehicles=90,
        years=4,
        repeats=0.2,
        use_spread=0.25,
        sold=0.25,
        bought=0.15,
        season=0.4,
        caught_worn=0.3,
    ),
    "trams-by-km": Depot(TRAM, years=3, repeats=0.15, use_spread=0.4, sold=0.2, bought=0.2, by_odometer=True),
    "trams-all-new": Depot(TRAM, vehicles=50, years=4, oldest=0.1),
    "sets-serviced": Depot(
        _changed(TRAM, Wheel={"per_vehicle": 8, "current_interval": 800}), years=5, repeats=0.1, sold=0.2
    ),
    "named-positions": Depot(
        _changed(TRAM, Wheel={"per_vehicle": 8}), vehicles=30, years=2, repeats=0.1, names_positions=True
    ),
    "twelve-locomotives": Depot(LOCOMOTIVE, vehicles=12, years=8, repeats=0.1),
    "locomotives-ageing": Depot(
        _changed(LOCOMOTIVE, Turbocharger=_AGEING, Injector={"per_vehicle": 6}),
        vehicles=35,
        repeats=0.15,
        use_spread=0.25,
        sold=0.2,
        bought=0.2,
        has_register=True,
    ),
    "ageing-by-km": Depot(_changed(LOCOMOTIVE, Turbocharger=_AGEING), use_spread=0.3, by_odometer=True),
    "weak-with-register": Depot(
        _changed(LOCOMOTIVE, Injector=_WEAK, Turbocharger={"weak_share": 0.07}),
        repeats=0.1,
        has_register=True,
    ),
    "large-uneven": Depot(
        LOCOMOTIVE, vehicles=500, years=3, use_spread=0.45, sold=0.3, bought=0.3, repeats=0.2
    ),
}


def drawn_depot(seed: int) -> Depot:
    """Parts, costs, size, lifetime families and habits, all drawn at random."""
    random = np.random.default_rng([seed, 1])

    def between(low: float, high: float) -> float:
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    def sometimes(most: float) -> float:
        return float(random.uniform(0, most) * (random.random() < 0.5))

    parts, has_register = {}, bool(random.random() < 0.5)
    for number in range(random.integers(2, 4)):
        mean, cost, habit = between(150, 1300), between(100, 3000), random.integers(8)
        parts[f"Wearing {number}"] = Part(
            between(2, 5),
            mean,
            str(random.choice(["green", "blue", "yellow", "orange"])),
            cost,
            cost * between(2.5, 12),
            per_vehicle=int(random.choice([2, 4, 6])) if habit < 2 else 1,
            age_kept=random.uniform(0.2, 1) if habit == 2 and has_register else 0.0,
            weak_share=0.1 * (habit == 3),
            current_interval=round(mean * random.uniform(0.6, 1.1)) if habit in (1, 4) else None,
            family="weibull" if habit == 2 else str(random.choice(["weibull", "lognormal", "gamma"])),
        )
    for name, shape in (("Random", 1.0), ("Early", random.uniform(0.6, 0.9))):
        cost = between(100, 1000)
        parts[name] = Part(shape, between(200, 1000), "green", cost, cost * between(1.5, 4))
    return Depot(
        parts,
        vehicles=round(between(30, 150)),
        years=random.uniform(3, 7),
        repeats=sometimes(0.25),
        use_spread=sometimes(0.35),
        sold=sometimes(0.3),
        bought=sometimes(0.3),
        season=sometimes(0.6),
        caught_worn=sometimes(0.6),
        has_register=has_register,
    )


DEPOTS = BUS_DEPOTS | OTHER_DEPOTS
