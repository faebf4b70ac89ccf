import hashlib
import json

import numpy as np
import pytest

from dashboard.analyses.fleet_data import ANALYSIS
from dashboard.analyses.framework.inputs import FileRef, Inputs
from dashboard.analyses.framework.running import build_case
from dashboard.report import Chart, Download, ResultTable, Toolbar, flatten


@pytest.fixture
def case_of():
    """Each file is its text or its bytes."""

    def build(*files, **settings):
        contents = [file.encode() if isinstance(file, str) else file for file in files]
        stored = {hashlib.sha256(content).hexdigest(): content for content in contents}
        names = [
            FileRef(f"{name}.csv", hashlib.sha256(content).hexdigest())
            for name, content in zip("abcdef", contents, strict=False)
        ]
        return build_case(ANALYSIS, Inputs(settings=settings, files=names), stored.__getitem__)

    return build


@pytest.fixture
def result(case_of):
    """What ``--json`` gives, with the warnings as one text and the components and states by name."""

    def run(*files, **settings):
        report = ANALYSIS.run(case_of(*files, **settings))
        data = json.loads(json.dumps(report.data(), allow_nan=False))
        entries = data.get("components") or data.get("states", ())
        named = {entry.get("component") or entry["state"]: entry for entry in entries}
        return {**data, "named": named, "warnings": " ".join(report.warnings)}

    return run


@pytest.fixture
def shown():
    """Every block of a case by its key, once checked for text or numbers that a page could not show."""

    def blocks_of(case):
        report = ANALYSIS.run(case)
        parts = [report.main(), ANALYSIS.setup(case), *(section.build() for section in report.sections)]
        found = {}
        for block in flatten(block for part in parts for block in part):
            for item in block.items if isinstance(block, Toolbar) else [block]:
                found[("download", item.key) if isinstance(item, Download) else getattr(item, "key", "")] = (
                    item
                )
            if isinstance(block, ResultTable):
                texts = [
                    field.text(cell)
                    for row in block.rows
                    for field, cell in zip(block.fields, row, strict=True)
                ]
                assert "nan" not in texts
            if isinstance(block, Chart):
                assert block.marks
                for mark in block.marks:
                    for name in ("y", "values", "low", "high"):
                        assert np.isfinite(np.asarray(getattr(mark, name, []), float)).all(), block.key
        assert len(report.answer) <= 210
        return found

    return blocks_of
