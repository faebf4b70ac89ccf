"""Repair risk and price, from the list of elements and links to the figure. The structures are made up."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from benchmarks.harness import Measurement, peak_megabytes, seconds
from core.flat_rate import Contract, Element, Structure, assess, quote

Links = list[tuple[str, str]]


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
    return quote(Structure(elements, links), Contract(periods=36, objects=10, callout_fee=200)).total


def measure() -> Iterator[Measurement]:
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
