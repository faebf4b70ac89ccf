"""``python -m benchmarks [NAME...]`` prints the measurements as a Markdown table."""

from __future__ import annotations

import pkgutil
import sys
from importlib import import_module
from itertools import chain

import benchmarks
from benchmarks.harness import Measurement, seconds
from dashboard.report.formatting import number


def main(chosen: list[str]) -> int:
    modules = [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]
    names = [module.removeprefix("bench_") for module in modules if module.startswith("bench_")]
    if unknown := set(chosen) - set(names):
        print(f"No benchmark {', '.join(unknown)}. Choose from: {', '.join(names)}.", file=sys.stderr)
        return 2
    print("| Benchmark | Measurement | Measured | Target |\n|---|---|---:|---|")
    misses = 0
    for name in chosen or names:
        for result in chain([_yardstick()], import_module(f"benchmarks.bench_{name}").measure()):
            bounds = (("≤", result.at_most), ("≥", result.at_least))
            target = ", ".join(
                f"{sign} {number(bound)} {result.unit}" for sign, bound in bounds if bound is not None
            )
            misses += not result.met
            verdict = "" if result.met else " **missed**"
            print(
                f"| {name} | {result.name} | {number(result.value)} {result.unit} | {target}{verdict} |",
                flush=True,
            )
    return 1 if misses else 0


def _yardstick() -> Measurement:
    """It tells a slow machine from slow code, and moves no target."""
    took = seconds(lambda: sum(each * each for each in range(3_000_000)))
    return Measurement("The machine itself: a plain Python loop", 1000 * took, "ms")


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
