"""Runs the plan and reads its report."""

from dashboard.analyses.framework.running import build_case, locating
from dashboard.analyses.maintenance import ANALYSIS
from dashboard.report import Note, ResultTable, flatten


def run(inputs):
    case = build_case(ANALYSIS, inputs)
    with locating(ANALYSIS, case):
        return ANALYSIS.run(case)


def tab(report, key):
    return list(flatten(next(section for section in report.sections if section.key == key).build()))


def find(blocks, key):
    return next(block for block in blocks if getattr(block, "key", "") == key)


def words(blocks):
    texts = [f"{block.title} {block.text}" for block in blocks if isinstance(block, Note)]
    for table in (block for block in blocks if isinstance(block, ResultTable)):
        texts += [
            field.text(cell) for row in table.rows for field, cell in zip(table.fields, row, strict=True)
        ]
    return " ".join(texts)
