"""The forecast, from its inputs to the answer and main chart. The large models are made up."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.harness import Measurement, peak_megabytes, seconds
from core.forecast import daily_rhythm
from dashboard.analyses.forecast import ANALYSIS
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import build_case, example_inputs


def made_up_model(states: int) -> Inputs:
    """A ring with shortcuts, rates six orders of magnitude apart, and vehicles in a fifth of the states."""
    random = np.random.default_rng(states)
    rates = [
        {"from": str(state), "to": str((state + jump) % states), "rate": f"{10 ** random.uniform(-4, 2):.4g}"}
        for state in range(states)
        for jump in (1, *random.choice(np.arange(2, states), 3, replace=False))
    ]
    counts = [{"state": str(state), "vehicles": "3"} for state in range(0, states, 5)]
    return Inputs({"rates": rates, "states": counts})


def answer(inputs: Inputs) -> None:
    ANALYSIS.run(build_case(ANALYSIS, inputs)).main()


def measure() -> Iterator[Measurement]:
    for example in ANALYSIS.examples:
        work = partial(answer, example_inputs(ANALYSIS.name, example.key))
        yield Measurement(f"Forecast: {example.title}", seconds(work) * 1e3, "ms", at_most=50)
    days = np.arange(500_000) // 2 % 1000
    starts = 24 * days + np.tile([5, 22], 250_000) + np.random.default_rng(0).random(500_000)
    rhythm = partial(daily_rhythm, np.arange(500_000) // 2000, ["Running", "Parked"] * 250_000, starts)
    yield Measurement("Forecast: rates by hour from 500,000 records", seconds(rhythm, 1), "s")
    yield Measurement("Forecast: 210 states", seconds(partial(answer, made_up_model(210)), 3), "s")
    largest = partial(answer, made_up_model(500))
    yield Measurement("Forecast: 500 states", seconds(largest, 3), "s", at_most=2)
    yield Measurement("Forecast: 500 states, memory", peak_megabytes(largest), "MB")
