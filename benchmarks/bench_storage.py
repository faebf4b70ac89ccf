"""What storage adds to an edit, a save and an upload, on SQLite in a private workspace."""

from __future__ import annotations

import itertools
import tempfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from benchmarks.harness import Measurement, seconds
from dashboard.analyses.framework.inputs import Inputs
from dashboard.storage import Store, Visitor

VISITOR = Visitor("benchmark", "benchmark")


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as folder, closing(Store(Path(folder) / "bench.sqlite3")) as store:
        yield Measurement("Store an edit, 30 rows", _edit_milliseconds(store, 30), "ms", at_most=10)
        yield Measurement("Store an edit, 1,200 rows", _edit_milliseconds(store, 1200), "ms", at_most=30)

        names, inputs = map(str, itertools.count()), _inputs(30)
        saving = seconds(lambda: store.scenarios.create(VISITOR, "maintenance", next(names), inputs))
        yield Measurement("Save a scenario", 1000 * saving, "ms", at_most=100)

        log = "".join(f"{row % 211},part {row * row % 197},{row * 7919}\n" for row in range(220_000)).encode()
        upload = seconds(lambda: store.uploads.put(VISITOR, "log.csv", log + next(names).encode()))
        yield Measurement("Store a 5 MB upload", 1000 * upload, "ms", at_most=500)


def _inputs(rows: int) -> Inputs:
    return Inputs({"table": [{f"column{n}": str(row * n) for n in range(10)} for row in range(rows)]})


def _edit_milliseconds(store: Store, rows: int) -> float:
    first, steps = _inputs(rows), map(str, itertools.count())

    def edit(inputs: Inputs | None) -> Inputs:
        return (inputs or first).with_settings(step=next(steps))

    return 1000 * seconds(lambda: store.drafts.change(VISITOR, f"model {rows}", edit), repeats=21)
