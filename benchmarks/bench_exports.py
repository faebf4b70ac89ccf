"""Drawing the largest charts, and exporting a plan at the usual size and at ten times that."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.harness import Measurement, peak_megabytes, seconds
from core import Category
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.running import build_case, example_inputs
from dashboard.charts import figure
from dashboard.exports import MEDIA_TYPES, Subject, export
from dashboard.report import Axis, Chart, Diagram, Link, Node, Points, Spans


def gantt(lanes: int, services: int) -> Chart:
    rows, starts = np.repeat(np.arange(lanes), services), np.tile(np.arange(services), lanes)
    marks = [
        Spans("Acceptable", rows, starts, starts + 0.6, Category.ACCEPTABLE),
        Spans("Tolerable", rows, starts + 0.6, starts + 1, Category.TOLERABLE),
    ]
    return Chart("cycle", "Cycle", Axis("Days"), Axis(categories=[f"Part {n}" for n in range(lanes)]), marks)


def network(size: int, chance: random.Random) -> Diagram:
    """Each call gives other links, so that no cached layout is timed."""
    targets = [*range(1, size), *range(5, size, 3)]
    links = [Link(str(chance.randrange(max(0, node - 14), node)), str(node)) for node in targets]
    return Diagram("network", "Network", [Node(str(n), f"Element {n}") for n in range(size)], links)


def plan(components: int) -> Subject:
    """The tram example's rows, repeated with lifetimes up to three times as long."""
    entry, inputs = CATALOGUE["maintenance"], example_inputs("maintenance")
    rows = []
    for number in range(components):
        row = inputs.tables["components"][number % len(inputs.tables["components"])]
        scaled = {
            name: str(float(row[name]) * (1 + 2 * number / components))
            for name in ("mean", "std")
            if row[name]
        }
        rows.append({**row, **scaled, "code": f"C{number}"})
    inputs = inputs.with_table("components", rows)
    case = build_case(entry.load(), inputs)
    report = entry.load().run(case)
    # The sections are built here, so that only the writing is timed.
    sections = [replace(section, build=partial(list, section.build())) for section in report.sections]
    return Subject("Plan", "", entry, inputs, case, replace(report, sections=sections))


def measure() -> Iterator[Measurement]:
    x = np.linspace(0, 1, 100_000)
    front = Chart("front", "Front", Axis(), Axis(), [Points("Front", x, x**0.5, picks=[str(at) for at in x])])
    charts = {"a Gantt chart of 200 lanes and 10,000 bars": gantt(200, 25), "100,000 points": front}
    for name, chart in charts.items():
        yield Measurement(f"Figure of {name}", 1000 * seconds(partial(figure, chart)), "ms", at_most=250)
    chance = random.Random(1)
    layout = seconds(lambda: figure(network(60, chance)))
    yield Measurement("Diagram of 60 nodes", 1000 * layout, "ms", at_most=200)
    for components, most in ((30, 2), (300, 6)):
        subjects = [plan(components)]
        for kind in MEDIA_TYPES:
            took = seconds(partial(export, subjects, kind), repeats=3)
            yield Measurement(f"{kind.upper()} export of {components} components", took, "s", at_most=most)
    memory = peak_megabytes(partial(export, subjects, "xlsx"))
    yield Measurement("XLSX export of 300 components, memory", memory, "MB", at_most=100)
