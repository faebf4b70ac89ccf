"""Operating risk and the strategy front at their promised sizes, and beside pymoo's NSGA-II."""

from __future__ import annotations

import json
import statistics
import sys
import time
from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np

from benchmarks.harness import Measurement, peak_megabytes, seconds
from core.operations import Process, Requirements, Strategies, assess_risk, search_strategies, sensitivity
from core.operations.space import StrategySpace
from dashboard.analyses.framework.description import Case
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import build_case, example_inputs
from dashboard.analyses.shared.operations.model import Model
from dashboard.analyses.strategies import ANALYSIS
from dashboard.analyses.strategies.charts import front_chart
from dashboard.analyses.strategies.study import Study
from dashboard.charts import figure

_SEEDS = range(5)
_MOST_GENERATIONS = 500


def measure() -> Iterator[Measurement]:
    buses = Model(build_case(ANALYSIS, example_inputs("strategies")))
    solve = partial(search_strategies, buses.process, buses.requirements)
    ours = seconds(solve, repeats=21)
    yield Measurement("Bus example: exact front and best earner", ours * 1000, "ms", at_most=20)
    if find_spec("pymoo"):
        theirs = statistics.median(_nsga2_seconds(buses.process, solve().front, seed) for seed in _SEEDS)
        yield Measurement("NSGA-II until it holds the same 25 points", theirs * 1000, "ms")
        yield Measurement("Bus example against NSGA-II", theirs / ours, "x", at_least=10)
    else:
        print("pymoo is not installed, so NSGA-II is skipped.", file=sys.stderr)
    yield from _sixty_states()
    yield from _huge_front()
    yield from _at_the_limit()


def _sixty_states() -> Iterator[Measurement]:
    jobs = [partial(_solve_exactly, Model(_made_up(60, seed)).process) for seed in _SEEDS]
    slowest = max(seconds(job, repeats=2) for job in jobs)
    yield Measurement("60 two-option states exactly, slowest of 5 models", slowest, "s", at_most=3)
    yield Measurement("The same, most memory", max(map(peak_megabytes, jobs)), "MB", at_most=500)


def _solve_exactly(process: Process) -> None:
    """With limits that bind, so that the best earner has to be searched for."""
    today = assess_risk(process)
    asked = Requirements(
        acceptable_limit=0.97 * today.total_risk,
        tolerable_limit=today.total_risk,
        required_availability=today.availability + 0.01,
    )
    search = search_strategies(process, asked)
    if not (search.exact and search.best_is_proven):
        raise RuntimeError("The model was not solved exactly.")


def _huge_front() -> Iterator[Measurement]:
    # Shortening an ordinary stop raises risk and availability alike, so each such state doubles the front.
    case = _made_up(19, seed=0, stops=17)
    points = len(Study(case).search.front)
    yield Measurement("Points on a huge front", points, "points", at_least=100_000)

    def redraw() -> str:
        return json.dumps(figure(front_chart(Study(case))), default=np.ndarray.tolist)

    yield Measurement("Its chart, redrawn after a click", seconds(redraw) * 1000, "ms", at_most=300)
    yield Measurement("Its chart, sent to the browser", len(redraw()) / 1e3, "kB", at_most=500)


def _at_the_limit() -> Iterator[Measurement]:
    case = _made_up(500, seed=0)

    def judge() -> None:
        model = Model(case)
        assess_risk(model.process)
        sensitivity(model.process, model.requirements)

    yield Measurement("500 states: risk and every sensitivity", seconds(judge, repeats=3), "s")
    search = partial(search_strategies, Model(case).process)
    yield Measurement("500 two-option states, falling back on annealing", seconds(search, repeats=1), "s")
    yield Measurement("The same, memory", peak_megabytes(search), "MB", at_most=500)


def _made_up(count: int, seed: int, stops: int = 0) -> Case:
    """Every other state is a hazard, bar the last ``stops``. An intensive option is quicker and dearer."""
    random = np.random.default_rng(seed)
    states, transitions = [], []
    for state in range(count):
        is_stop = state >= count - stops
        hazard = "ABC"[state % 3] if state % 2 and not is_stop else ""
        available = state == 0 or (not hazard and not is_stop and random.random() < 0.7)
        hours = random.uniform(1, 25) if available else random.uniform(0.2, 5)
        income = random.uniform(20, 500) if available else -random.uniform(10, 400)
        row = {"state": str(state), "available": "yes" if available else "no", "hazard": hazard}
        intensive = (
            "intensive",
            hours * random.uniform(0.6, 0.95),
            income - abs(income) * random.uniform(0.1, 0.6),
        )
        states += [
            row | {"option": option, "mean_hours": f"{time:.9f}", "income_per_hour": f"{amount:.2f}"}
            for option, time, amount in (("standard", hours, income), intensive)
        ]
        targets = sorted({(state + 1) % count, *random.integers(count, size=3).tolist()})
        transitions += [
            {"from": str(state), "to": str(to), "weight": str(random.integers(1, 999))} for to in targets
        ]
    return build_case(ANALYSIS, Inputs({"states": states, "transitions": transitions}))


def _nsga2_seconds(process: Process, front: Strategies, seed: int) -> float:
    """With pymoo's operators for bits and our own vectorised evaluation, stopped as soon as it succeeds."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.operators.crossover.pntx import TwoPointCrossover
    from pymoo.operators.mutation.bitflip import BitflipMutation
    from pymoo.operators.sampling.rnd import BinaryRandomSampling

    space = StrategySpace(process)

    class Choosing(Problem):
        def _evaluate(self, picks: np.ndarray, out: dict[str, Any], **_: Any) -> None:
            strategies = space.evaluate(picks)
            out["F"] = np.column_stack([strategies.risk, -strategies.availability])

    wanted = {row.tobytes() for row in front.picks}
    start = time.perf_counter()
    algorithm = NSGA2(
        sampling=BinaryRandomSampling(), crossover=TwoPointCrossover(), mutation=BitflipMutation()
    )
    algorithm.setup(Choosing(n_var=len(space.sizes), n_obj=2, xl=0, xu=1, vtype=bool), seed=seed)
    for _ in range(_MOST_GENERATIONS):
        algorithm.next()
        if wanted <= {row.tobytes() for row in algorithm.pop.get("X").astype(space.pick_type)}:
            return time.perf_counter() - start
    raise RuntimeError("NSGA-II did not find the front.")
