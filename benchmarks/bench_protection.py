"""The protection study, from its inputs to the answer and main chart. The large systems are made up."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from benchmarks.harness import Measurement, seconds
from core.lifetimes import renewal
from core.protection.limits import interval_limit
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import build_case, example_inputs
from dashboard.analyses.protection import ANALYSIS


def made_up_system(components: int) -> Inputs:
    random = np.random.default_rng(components)
    rows = [
        {
            "code": str(code),
            "distribution": "weibull",
            "mean": f"{mean:.1f}",
            "std": f"{mean * random.uniform(0.2, 0.5):.1f}",
            "cost": "100",
        }
        for code, mean in enumerate(random.uniform(30, 1000, components))
    ]
    return example_inputs(ANALYSIS.name).with_table("components", rows)


def answer(inputs: Inputs) -> None:
    """With nothing remembered from an earlier run."""
    interval_limit.cache_clear()
    renewal._rung.cache_clear()
    ANALYSIS.run(build_case(ANALYSIS, inputs)).main()


def measure() -> Iterator[Measurement]:
    for example in ANALYSIS.examples:
        work = partial(answer, example_inputs(ANALYSIS.name, example.key))
        yield Measurement(f"Protection: {example.title}", seconds(work) * 1e3, "ms", at_most=50)
    for count in (30, 300, 2000):
        work = partial(answer, made_up_system(count))
        yield Measurement(f"Protection: {count:,} components", seconds(work, 1), "s")
