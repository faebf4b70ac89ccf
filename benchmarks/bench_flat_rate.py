"""Repair risk and price, from the list of elements and links to the figure. The structures are made up."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from benchmarks.harness import Measurement, peak_megabytes, seconds
from core.flat_rate import Contract, Element, Repairable, Structure, Terms, assess, quote, quote_repairs

Links = list[tuple[str, str]]

_CONTRACT = Contract(periods=36, objects=10, callout_fee=200)


def made_up_elements(count: int) -> list[Element]:
    random = np.random.default_rng(count)
    return [
        Element(str(at), random.uniform(1e-4, 1e-2), float(random.integers(50, 5000)), 20_000)
        for at in range(count)
    ]


def made_up_links(elements: int, count: int) -> Links:
    """Links run forwards, but for a few short loops: one giant loop would make the work trivial."""
    random = np.random.default_rng(count)
    links: set[tuple[int, int]] = set()
    while len(links) < count:
        target = int(random.integers(1, elements))
        if random.random() < 0.005:
            links |= {(target - 1, target), (target, target - 1)}
        else:
            links.add((int(random.integers(max(0, target - 200), target)), target))
    return [(str(source), str(target)) for source, target in sorted(links)]


def repair_risk(elements: list[Element], links: Links) -> float:
    return assess(Structure(elements, links)).repair_risk


def flat_rate(elements: list[Element], links: Links) -> float:
    return quote(Structure(elements, links), _CONTRACT).total


def made_up_repairs(count: int, failures: float) -> list[Repairable]:
    """Each with its own spread and its own number of failures seen, which is the slowest case."""
    random = np.random.default_rng(count)
    rates, costs = random.lognormal(0, 1, count), random.lognormal(7, 1, count)
    rates *= failures / rates.sum() / _CONTRACT.object_periods
    spreads, seen = random.uniform(0.2, 2, count), random.integers(1, 40, count)
    figures = np.column_stack([rates, costs, spreads * costs, seen]).tolist()
    return [Repairable(str(at), *row) for at, row in enumerate(figures)]


def simulated_quantile(elements: list[Repairable], runs: int) -> float:
    """Of contracts with drift alone, drawn element by element. A sum of like gamma amounts is a gamma."""
    random = np.random.default_rng(0)
    drifts = random.lognormal(-0.005, 0.1, runs)
    totals = np.zeros(runs)
    for each in elements:
        seen, shape = each.failures_seen or 1e12, (each.repair_cost / each.cost_std) ** 2
        counts = random.poisson(
            _CONTRACT.object_periods * each.rate * drifts * random.gamma(seen, 1 / seen, runs)
        )
        totals += random.gamma(counts * shape, each.repair_cost / shape) + counts * _CONTRACT.callout_fee
    return float(np.quantile(totals, _CONTRACT.confidence))


def measure_repairs() -> Iterator[Measurement]:
    terms = Terms(3, growth=0.05, inflation=0.03, cap=20_000, excess=100)
    for count, most_seconds, runs in ((120, 0.1, 200_000), (10_000, 2, 10_000)):
        for failures in (30, 30_000):
            name = f"Every repair priced, {count:,} elements, {failures:,} failures"
            job = partial(quote_repairs, made_up_repairs(count, failures), _CONTRACT, terms)
            yield Measurement(name, seconds(job, repeats=3), "s", at_most=most_seconds)
            yield Measurement(f"{name}: memory", peak_megabytes(job), "MB", at_most=500)
        elements = made_up_repairs(count, 3000)
        error = quote_repairs(elements, _CONTRACT, Terms(3)).total / simulated_quantile(elements, runs) - 1
        yield Measurement(f"Price against simulation, {count:,} elements", 100 * abs(error), "%", at_most=0.5)


def measure() -> Iterator[Measurement]:
    yield from measure_repairs()
    usual = made_up_elements(120), made_up_links(120, 360)
    yield Measurement("Repair risk, 120 elements", 1000 * seconds(partial(repair_risk, *usual)), "ms", 10)
    yield Measurement("Flat rate, 120 elements", 1000 * seconds(partial(flat_rate, *usual)), "ms")
    elements = made_up_elements(10_000)
    for shape, links in (
        ("a chain", list(pairwise(element.id for element in elements))),
        ("30,000 links", made_up_links(10_000, 30_000)),
    ):
        for figure, work in (("Repair risk", repair_risk), ("Flat rate", flat_rate)):
            name, job = f"{figure}, 10,000 elements, {shape}", partial(work, elements, links)
            yield Measurement(name, seconds(job, repeats=3), "s", at_most=2)
            yield Measurement(f"{name}: memory", peak_megabytes(job), "MB", at_most=1000)
