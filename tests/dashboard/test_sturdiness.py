"""Whatever a user does to the inputs, every analysis gives a readable result or a located refusal."""

import json
import re
import warnings
from contextlib import contextmanager
from dataclasses import fields, is_dataclass

import numpy as np
import pytest

from core import InputError
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.running import build_case, example_inputs, locating
from dashboard.analyses.transfers import transfers_of
from dashboard.charts import figure
from dashboard.exports import download_bytes
from dashboard.exports.text import json_lines
from dashboard.report import Axis, Chart, Diagram, Download, Line, Note, ResultTable, Toolbar, flatten
from tests.mutations import mutated

SEEDS = range(20)
TRANSFERS = {
    name: [each for each in transfers_of(name).values() if each.source == name] for name in CATALOGUE
}
# "None" is English where it begins a sentence.
LEAK = re.compile(r"(?<![\w-])-?(nan|NaN|NaT|inf|np\.\w+)\b|(?<!^)(?<![.?] )\bNone\b|None(?! [a-z])\b")
_NOT_SHOWN = {"key", "pick", "picks", "picked", "setting", "value", "source", "target", "rows"}


def texts(thing):
    """Every text that a reader of this report or block can see."""
    if isinstance(thing, str):
        yield thing
    elif isinstance(thing, list | tuple):
        for item in thing:
            yield from texts(item)
    elif is_dataclass(thing):
        yield from texts([getattr(thing, part.name) for part in fields(thing) if part.name not in _NOT_SHOWN])
    if isinstance(thing, ResultTable):
        for row in thing.rows:
            yield from (field.text(cell) for field, cell in zip(thing.fields, row, strict=True))


def check_words(thing):
    for text in texts(thing):
        assert not LEAK.search(text), f"a programmer's value in {text[:200]!r}"


def check_headline(report):
    check_words(report)
    # The formatter writes NaN as a dash.
    assert not re.search(r"∞|(?<!\S)–(?!\w)", report.answer), f"no number in {report.answer!r}"
    assert len(report.answer) < 450, f"an answer too long to stay in view: {report.answer!r}"
    for shown in report.figures:
        assert shown.value is None or not np.isnan(shown.value), f"{shown.label} is not a number"


def has_a_point(mark, chart):
    def drawable(values, axis=None):
        values = np.asarray(values)
        if values.dtype.kind not in "fiu":
            return np.ones(len(values), bool)
        return np.isfinite(values) & (values > 0 if axis and axis.scale == "log" else True)

    if hasattr(mark, "y"):
        return (drawable(mark.x, chart.x) & drawable(mark.y, chart.y)).any()
    return drawable(next(vars(mark)[name] for name in ("values", "ends", "high") if name in vars(mark))).any()


def check_block(block):
    check_words(block)
    if isinstance(block, Chart):
        assert any(has_a_point(mark, block) for mark in block.marks), f"the chart {block.key} is blank"
    if isinstance(block, Diagram):
        assert block.nodes, f"the diagram {block.key} is blank"
    if isinstance(block, Chart | Diagram):
        layout = figure(block)["layout"]
        for axis in ("xaxis", "yaxis"):
            ends = layout[axis].get("range") or (0, 1)
            assert ends[0] != ends[1], f"the {axis} of {block.key} has no length"
            check_words([str(end) for end in (*ends, *layout[axis].get("ticktext", ()))])
    for item in block.items if isinstance(block, Toolbar) else ():
        if isinstance(item, Download):
            with refusable():
                assert download_bytes(item), f"the download {item.key} is empty"


@contextmanager
def refusable():
    try:
        yield
    except InputError as error:
        check_words([error.problem, error.remedy])


def exercise(name, inputs, files):
    """Builds all that a page and a command would. Says whether the inputs gave a result."""
    analysis, report = CATALOGUE[name].load(), None
    with warnings.catch_warnings(action="error", category=RuntimeWarning), refusable():
        case = build_case(analysis, inputs, files.__getitem__)

        def check_blocks(build):
            with refusable(), locating(analysis, case):
                for block in flatten(build()):
                    check_block(block)

        check_blocks(lambda: analysis.setup(case) if analysis.setup else ())
        with locating(analysis, case):
            report = analysis.run(case)
        check_headline(report)
        for build in (report.main, *(section.build for section in report.sections)):
            check_blocks(build)
        for transfer in TRANSFERS[name]:
            with refusable():
                carried = transfer.apply(case, example_inputs(transfer.target))
                check_words([[*row.values()] for rows in carried.tables.values() for row in rows])
        json.loads(
            "".join(json_lines(report)), parse_constant=lambda word: pytest.fail(f"{word} in the JSON")
        )
    return report is not None


@pytest.mark.parametrize("name", CATALOGUE)
def test_changed_inputs_give_a_readable_result_or_a_refusal(name):
    results = 0
    for seed in SEEDS:
        inputs, files, steps = mutated(name, seed)
        try:
            results += exercise(name, inputs, files)
        except Exception as error:
            error.add_note(f"mutated({name!r}, {seed}): {steps}")
            raise
    assert results >= len(SEEDS) / 3, "too few cases got past the checks of the inputs"


@pytest.mark.parametrize(
    "block",
    [
        Note(f"It costs {np.nan} a year."),
        Note(f"Every {None} days."),
        Chart("gaps", "Gaps", Axis(), Axis(), [Line("", [1.0, 2.0], [np.nan, np.inf])]),
        Chart("zeros", "Zeros", Axis(), Axis(scale="log"), [Line("", [1.0, 2.0], [0.0, 0.0])]),
    ],
)
def test_the_checks_notice_a_spoilt_block(block):
    with pytest.raises(AssertionError):
        check_block(block)
