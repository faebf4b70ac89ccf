"""Models for the tests, and brute-force answers that share no code with the solvers."""

import csv
import itertools
from fractions import Fraction
from pathlib import Path

import numpy as np

from core.operations import Requirements, StateOption, Transition, build_process

BUS_FLEET = Requirements(fleet_size=149, vehicles_needed=126, target_income=500_000)


def _rows(name):
    with (Path(__file__).parents[3] / "dashboard" / "examples" / name).open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


BUS_OPTIONS = [
    StateOption(
        row["state"],
        float(row["mean_hours"]),
        float(row["income_per_hour"]),
        row["available"] == "yes",
        row["hazard"],
        row["option"],
    )
    for row in _rows("bus-states.csv")
]
BUS_TRANSITIONS = [
    Transition(row["from"], row["to"], float(row["weight"])) for row in _rows("bus-transitions.csv")
]
BUSES = build_process(BUS_OPTIONS, BUS_TRANSITIONS)


def ring(*options):
    """A process that goes through its states in order, so that all are visited equally often."""
    keys = list(dict.fromkeys(option.state for option in options))
    return build_process(
        options, [Transition(a, b, 1) for a, b in zip(keys, [*keys[1:], keys[0]], strict=True)]
    )


def random_ring(seed, states=6, coarse=True):
    """Coarse models take few distinct values, so that ties and duplicates abound."""
    random = np.random.default_rng(seed)
    options = []
    for state in range(states):
        hazard = "AB"[state % 2] if state in (1, 2) or (state and random.random() < 0.3) else ""
        available = state == 0 or bool(random.random() < 0.3)
        for option in range(random.integers(1, 4)):
            hours, amount = random.integers(1, 4 if coarse else 1000, size=2).tolist()
            income = -amount if hazard else amount * 3
            options.append(StateOption(f"s{state}", hours, income, available, hazard, f"o{option}"))
    return ring(*options)


def every_ring_strategy(process, hazard=None):
    """(risk, availability, income) of each strategy of a ring with whole numbers, as exact fractions."""
    outcomes = []
    for options in itertools.product(*(state.options for state in process.states)):
        pairs = list(zip(process.states, options, strict=True))
        counted = [o for s, o in pairs if (s.hazard == hazard if hazard else s.hazard)]
        sums = (
            sum(-o.mean_hours * o.income_per_hour for o in counted),
            sum(o.mean_hours for s, o in pairs if s.available),
            sum(o.mean_hours * o.income_per_hour for o in options),
        )
        outcomes.append(tuple(Fraction(total, sum(o.mean_hours for o in options)) for total in sums))
    return outcomes


def brute_front(outcomes):
    """By the definition of dominance; of ties, the best earner."""
    incomes = {}
    for risk, availability, income in outcomes:
        incomes[risk, availability] = max(income, incomes.get((risk, availability), income))
    front = [
        (*point, income)
        for point, income in incomes.items()
        if not any(other != point and other[0] <= point[0] and other[1] >= point[1] for other in incomes)
    ]
    return np.array(sorted(front), dtype=float).reshape(-1, 3)


def outcomes_of(strategies):
    return np.column_stack([strategies.risk, strategies.availability, strategies.income])
