"""What a manager reads: every example's text on every tab, and its charts as SVG.

After a deliberate change, run with UPDATE_SNAPSHOTS=1 and read the difference in git.
"""

import os
import re
from datetime import date

import numpy as np
import pytest
import time_machine

from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.running import build_case, build_section, example_inputs
from dashboard.charts import theme
from dashboard.charts.drawing import draw_chart
from dashboard.charts.frame import Frame
from dashboard.exports.svg import svg
from dashboard.report import Chart, Diagram, KeyFigures, Note, ResultTable, Toolbar, flatten
from tests.conftest import ROOT

FOLDER = ROOT / "tests" / "snapshots"
EXAMPLES = [(name, example.key) for name, entry in CATALOGUE.items() for example in entry.load().examples]
MOST_ROWS = 40
COORDINATE = re.compile(r"-?\d+\.\d(?!\d)")


def joined(*parts, by=" | "):
    return by.join(str(part) for part in parts if part)


def block_lines(block):
    hint = getattr(block, "hint", "")
    if isinstance(block, KeyFigures):
        for figure in block.figures:
            yield joined(figure.label, figure.text, figure.unit, figure.category, figure.detail, figure.help)
    elif isinstance(block, Note):
        yield joined(f"[{block.tone}]", block.title, joined(block.text, hint, by=" "))
    elif isinstance(block, Toolbar):
        yield joined("[toolbar]", block.title, *(item.label or item.setting for item in block.items))
    else:
        kind, finding = f"[{type(block).__name__}]", getattr(block, "finding", "")
        yield joined(kind, block.title, finding, joined(block.caption, hint, by=" "))
    if isinstance(block, ResultTable):
        yield "  " + " | ".join(field.title for field in block.fields)
        for row in block.rows[:MOST_ROWS]:
            yield "  " + " | ".join(field.text(cell) for field, cell in zip(block.fields, row, strict=True))
        yield f"  ({len(block.rows)} rows)"
    if isinstance(block, Diagram):
        yield "  " + joined(*(" ".join(node.label.split()) for node in block.nodes))


def rendered(name, key):
    analysis = CATALOGUE[name].load()
    case = build_case(analysis, example_inputs(name, key))
    report = analysis.run(case)
    tabs = {"Summary": [KeyFigures(report.figures), *report.main()]}
    tabs |= {section.title: build_section(analysis, case, section) for section in report.sections}
    lines = [joined(report.answer, report.category)]
    lines += [f"Warning: {text}" for text in report.warnings]
    lines += [f"Assumption: {text}" for text in report.assumptions]
    charts = []
    for title, blocks in tabs.items():
        lines += ["", f"== {title}"]
        for block in flatten(blocks):
            lines += block_lines(block)
            if isinstance(block, Chart):
                charts.append(svg(draw_chart(Frame(block, theme.TYPE_SIZE, 800)), block.title))
    return "\n".join(line.rstrip() for line in lines) + "\n", "\n".join(charts) + "\n"


@pytest.mark.parametrize(("name", "key"), EXAMPLES, ids=[f"{name}-{key}" for name, key in EXAMPLES])
def test_an_example_reads_and_looks_as_recorded(name, key):
    with time_machine.travel(date(2026, 3, 4)):
        text, charts = rendered(name, key)
    text_file, chart_file = FOLDER / name / f"{key}.txt", FOLDER / name / f"{key}.charts.html"
    if os.environ.get("UPDATE_SNAPSHOTS"):
        text_file.parent.mkdir(parents=True, exist_ok=True)
        text_file.write_text(text, encoding="utf-8")
        chart_file.write_text(charts, encoding="utf-8")
    assert text.splitlines() == text_file.read_text(encoding="utf-8").splitlines()

    recorded = chart_file.read_text(encoding="utf-8")
    assert COORDINATE.sub("#", charts).split("<") == COORDINATE.sub("#", recorded).split("<")
    # Another processor may round a coordinate the other way.
    drawn, expected = (np.array(COORDINATE.findall(each), float) for each in (charts, recorded))
    np.testing.assert_allclose(drawn, expected, atol=0.11, rtol=0)


def test_every_snapshot_belongs_to_an_example():
    assert {(path.parent.name, path.name.partition(".")[0]) for path in FOLDER.glob("*/*")} == set(EXAMPLES)
