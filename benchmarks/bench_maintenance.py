"""The plan solver at its promised sizes, and beside two other ways to the same optimum."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import optimize, sparse

from benchmarks.harness import Measurement, peak_megabytes, seconds
from core.lifetimes import Family, Lifetime, renewal
from core.lifetimes.distributions import Floats
from core.maintenance import Component, Plan, PlanOptions, plan_maintenance
from core.maintenance.grid import multiples
from core.maintenance.planning import objective_term
from dashboard.analyses.framework.running import build_case, example_inputs
from dashboard.analyses.maintenance import ANALYSIS
from dashboard.analyses.maintenance.study import Study


def measure() -> Iterator[Measurement]:
    tram = Study(build_case(ANALYSIS, example_inputs("maintenance")))
    ours = seconds(partial(plan_maintenance, tram.components), repeats=21)
    yield Measurement("Tram example", ours * 1000, "ms", at_most=10)
    for name, rival, target in (("a MILP in HiGHS", _milp, 50), ("a recursion per base", _per_base, None)):
        theirs = seconds(partial(_same_optimum, rival, tram.plan), repeats=1)
        yield Measurement(f"Tram example as {name}, same optimum", theirs * 1000, "ms")
        yield Measurement(f"Speed-up over {name}", theirs / ours, "x", at_least=target)

    decade = PlanOptions(horizon=3650)
    large = partial(plan_maintenance, _made_up(500), decade)
    yield Measurement("500 components, 3,650 steps", seconds(large), "s", at_most=0.3)
    yield Measurement("500 components, 3,650 steps, memory", peak_megabytes(large), "MB", at_most=200)
    largest = partial(plan_maintenance, _made_up(2000), decade)
    yield Measurement("2,000 components, 3,650 steps", seconds(largest, repeats=3), "s")

    hundred = _made_up(100)

    def total() -> Plan:
        renewal._rung.cache_clear()
        return plan_maintenance(hundred, PlanOptions("total", horizon=3650, visit_cost=200))

    yield Measurement("Total cost, 100 components, nothing cached", seconds(total, repeats=3), "s", at_most=2)
    plan = total()
    proof = "proven best" if plan.nesting.exact else "not proven best"
    gap = 100 * (plan.objective / plan.nesting.lower_bound - 1)
    yield Measurement(f"Total cost, 100 components, {proof}: above the separate optima", gap, "%")

    inspectable = [
        replace(each, warning_time=each.lifetime.mean / 8, inspection_cost=each.cost / 30)
        if at % 4 == 0
        else each
        for at, each in enumerate(_made_up(200))
    ]

    def policy() -> None:
        renewal._rung.cache_clear()
        if not plan_maintenance(
            inspectable, PlanOptions("policy", horizon=7305, visit_cost=200)
        ).nesting.exact:
            raise AssertionError("The policy is not proven best")

    yield Measurement("Policy, 200 components, nothing cached", seconds(policy, repeats=3), "s", at_most=1)


def _made_up(count: int) -> list[Component]:
    random = np.random.default_rng(count)
    components = []
    for position in range(count):
        mean, cost = random.uniform(60, 3000), random.uniform(50, 900)
        lifetime = Lifetime.from_moments(list(Family)[position % 5], mean, mean * random.uniform(0.2, 1.1))
        severity = float(random.choice([0.25, 0.375, 0.5, 0.625]))
        components.append(
            Component(str(position), lifetime, severity, cost, failure_cost=cost * random.uniform(1, 15))
        )
    return components


def _same_optimum(rival: Callable[[Sequence[Floats]], float], plan: Plan) -> None:
    terms = [
        objective_term(service.component, np.arange(1.0, int(service.limit) + 1), plan.options)
        for service in sorted(plan.services, key=lambda service: service.limit)
    ]
    if not math.isclose(optimum := rival(terms), plan.objective, rel_tol=1e-7):
        raise AssertionError(f"{rival.__name__} found {optimum}, and the solver {plan.objective}")


def _milp(terms: Sequence[Floats]) -> float:
    """One binary per component and interval. An interval needs a divisor in the component before."""
    sizes = [len(values) for values in terms]
    table, starts = multiples(sizes[-1])
    divisors = np.repeat(np.arange(sizes[-1]), np.diff(starts))
    divides = sparse.csr_array((np.ones(len(table)), (table - 1, divisors)))
    links = [[None] * len(sizes) for _ in sizes[1:]]
    for before, size in enumerate(sizes[1:]):
        links[before][before : before + 2] = -divides[:size, : sizes[before]], sparse.eye_array(size)
    one_each = sparse.block_diag([np.ones((1, size)) for size in sizes])
    result = optimize.milp(
        np.concatenate(terms),
        integrality=1,
        bounds=(0, 1),
        constraints=[(one_each, 1, 1), (sparse.block_array(links), -np.inf, 0)],
        options={"mip_rel_gap": 1e-8},
    )
    return float(result.fun)


def _per_base(terms: Sequence[Floats]) -> float:
    """The published scheme: a backward recursion over the multiples of each base interval in turn."""
    best = math.inf
    for base in range(1, len(terms[0]) + 1):
        later = terms[-1][base - 1 :: base].tolist()
        for values in reversed(terms[:-1]):
            own = values[base - 1 :: base].tolist()
            later = [value + min(later[at :: at + 1]) for at, value in enumerate(own)]
        best = min(best, later[0])
    return best
