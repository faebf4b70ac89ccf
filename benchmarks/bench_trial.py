"""The cost of the advice above the best plan, on made-up depots whose truth is known."""

from __future__ import annotations

from collections.abc import Iterator

from benchmarks.harness import Measurement
from benchmarks.trial.depots import BUS_DEPOTS, OTHER_DEPOTS, drawn_depot
from benchmarks.trial.scoring import Summary, scores

_SHORT_LOGS = ("one-year", "two-years")


def measure() -> Iterator[Measurement]:
    buses = {name: Summary.of(scores(depot, range(20))) for name, depot in BUS_DEPOTS.items()}
    hidden = buses.pop("planned-unlogged")
    yield from _worst("planned work that the log hides", [hidden], 5, 8)
    yield from _worst("the worse of 2 short logs", [buses[name] for name in _SHORT_LOGS], 1.5, 8)
    rest = [summary for name, summary in buses.items() if name not in _SHORT_LOGS]
    yield from _worst(f"the worst of {len(rest)} bus depots", rest, 1.5, 4)
    others = [Summary.of(scores(depot, range(10), paths=15_000)) for depot in OTHER_DEPOTS.values()]
    yield from _worst(f"the worst of {len(others)} other depots", others, 3.5, 6)
    drawn = Summary.of([scores(drawn_depot(seed), [seed], paths=8000)[0] for seed in range(40)])
    yield from _worst("40 depots drawn at random", [drawn], 3.5, 6)
    every = [hidden, *buses.values(), *others, drawn]
    yield Measurement(
        "Plans that break a limit, worst depot", 100 * max(one.breaches for one in every), "%", 5
    )
    yield Measurement("Plans worse than today, worst depot", 100 * max(one.worse for one in every), "%", 0)


def _worst(name: str, summaries: list[Summary], median: float, most: float) -> Iterator[Measurement]:
    yield Measurement(f"Median regret, {name}", 100 * max(one.median for one in summaries), "%", median)
    yield Measurement(f"Regret of 9 in 10, {name}", 100 * max(one.most for one in summaries), "%", most)
