"""Operating risk and the strategy front at their promised sizes, and beside pymoo's NSGA-II."""

from __future__ import annotations

import json
import statistics
import sys
import time
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from typing import Any

import numpy as np

from benchmarks.harness import Measurement, peak_megabytes, seconds
from core.operations import (
    Measure,
    Process,
    Requirements,
    Strategies,
    assess_risk,
    category_chances,
    search_strategies,
    sensitivity,
)
from core.operations.space import StrategySpace
from dashboard.analyses.framework.description import Case
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import build_case, example_inputs
from dashboard.analyses.shared.operations.model import Model
from dashboard.analyses.strategies import ANALYSIS
from dashboard.analyses.strategies.charts import front_chart
from dashboard.analyses.strategies.study import Study
from dashboard.charts import figure
from dashboard.report import Chart, flatten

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
    yield from _twenty_measures(buses)
    yield from _resampling(buses)
    yield from _sixty_states()
    yield from _huge_front()
    yield from _at_the_limit()


def _made_up_measures(count: int, seed: int) -> list[Measure]:
    """Each costs about what it saves on one or two of the buses' hazards, which makes the search hard."""
    random, measures = np.random.default_rng(seed), []
    yearly_risks = {"A": 0.7e6, "B": 0.64e6, "C": 1.5e6, "D": 3.4e6, "E": 2.4e6}
    for number in range(count):
        for hazard in random.choice(list(yearly_risks), random.integers(1, 3), replace=False).tolist():
            less_often, shorter = (
                random.uniform(0, 0.2, 2) * random.permutation([1, int(random.integers(2))])
            ).tolist()
            cost = (less_often + shorter) * yearly_risks[hazard] * random.uniform(0.3, 1.2)
            measures.append(Measure(f"Measure {number + 1}", hazard, less_often, shorter, round(cost)))
    return measures


def _twenty_measures(buses: Model) -> Iterator[Measurement]:
    def solve(seed: int) -> None:
        measures = _made_up_measures(20, seed)
        search = search_strategies(
            buses.process, buses.requirements, measures=measures, against="income", every_hazard=True
        )
        if not (search.exact and search.best_is_proven):
            raise RuntimeError("The measures were not searched exactly.")

    jobs = [partial(solve, seed) for seed in _SEEDS]
    slowest = max(seconds(job, repeats=1) for job in jobs)
    yield Measurement("20 measures and 15 options exactly, slowest of 5", slowest, "s", at_most=2)
    yield Measurement("The same, most memory", max(map(peak_megabytes, jobs)), "MB", at_most=500)

    example = example_inputs("strategies", "bus-measures")
    yield Measurement("Budget slider, the example's 8 measures", _slider_ms(example), "ms", at_most=150)
    rows = [
        {"measure": row.name, "hazard": row.hazard, "yearly_cost": str(row.yearly_cost)}
        | {"less_often": f"{row.less_often:%}", "shorter": f"{row.shorter:%}"}
        for row in _made_up_measures(20, seed=0)
    ]
    took = _slider_ms(example.with_table("measures", rows))
    yield Measurement("Budget slider, 20 measures", took, "ms", at_most=150)


def _slider_ms(inputs: Inputs) -> float:
    """The server's work from a new budget to the answer and the chart: the median along the slider."""
    total = sum(float(row["yearly_cost"] or 0) for row in inputs.tables["measures"])
    shares = iter(np.linspace(0, 1, 12))

    def move() -> None:
        report = ANALYSIS.run(
            build_case(ANALYSIS, inputs.with_settings(budget=f"{total * next(shares):.0f}"))
        )
        for block in flatten(report.main()):
            if isinstance(block, Chart):
                json.dumps(figure(block), default=np.ndarray.tolist)

    return 1000 * seconds(move, repeats=11)


def _resampling(buses: Model) -> Iterator[Measurement]:
    visits = buses.yearly(buses.today.visits_per_hour)
    counted = replace(buses.process, counts=buses.process.probabilities * visits[:, None])
    took = seconds(partial(category_chances, counted, buses.requirements, resamples=2000))
    yield Measurement("2,000 resamples of one year of the buses", took, "s", at_most=0.5)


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
    points = len(Study(case).front("availability").strategies)
    yield Measurement("Points on a huge front", points, "points", at_least=100_000)

    def redraw() -> str:
        return json.dumps(figure(front_chart(Study(case), "availability")), default=np.ndarray.tolist)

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
