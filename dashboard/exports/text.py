"""A report for the terminal, as text or as JSON."""

from __future__ import annotations

import json
import math
import re
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from core import InputError
from dashboard.report import Block, KeyFigure, KeyFigures, Note, Report, ResultTable, flatten
from dashboard.report.formatting import number, shortened, with_unit

_WIDTH = 100
_MOST_ROWS = 60
# A file's text must not move the cursor or recolour the terminal.
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def json_lines(report: Report, notes: Sequence[str] = ()) -> Iterator[str]:
    """One JSON object in pieces, a list's items a line each, so that a huge front is never held whole."""
    body = {
        "answer": report.answer,
        **report.data(),
        "notes": [*report.warnings, *notes, *report.assumptions],
    }
    for position, (key, value) in enumerate(body.items()):
        yield f"{',' if position else '{'}\n  {json.dumps(key)}: "
        if isinstance(value, list | tuple | Iterator):
            yield "["
            yield from (f"{',' if index else ''}\n    {_strict(item)}" for index, item in enumerate(value))
            yield "\n  ]"
        else:
            yield _strict(value)
    yield "\n}\n"


def report_text(report: Report, notes: Sequence[str] = (), *, details: bool = False) -> str:
    parts = [_wrapped(report.answer), _figures(report.figures), *_blocks(report.main())]
    # The first tab stands in where the main result is charts alone.
    charts_alone = not any(isinstance(block, ResultTable) for block in flatten(report.main()))
    for section in report.sections if details else report.sections[:1] if charts_alone else ():
        try:
            body = list(_blocks(section.build()))
        except InputError as error:
            body = [_wrapped(str(error))]
        parts += [f"== {section.title} ==", *body] if body else []
    for title, lines in (("Warnings", report.warnings), ("Notes", [*notes, *report.assumptions])):
        if lines:
            parts.append("\n".join([title, *(_wrapped(line, "  - ") for line in lines)]))
    return _CONTROL_CHARACTERS.sub(" ", "\n\n".join(parts))


def _blocks(blocks: Sequence[Block]) -> Iterator[str]:
    for block in flatten(blocks):
        if isinstance(block, ResultTable):
            yield _table(block)
        elif isinstance(block, KeyFigures):
            yield _figures(block.figures)
        elif isinstance(block, Note):
            yield _wrapped(f"{block.title}: {block.text}" if block.title else block.text)


def _figures(figures: Sequence[KeyFigure]) -> str:
    width = max((len(figure.label) for figure in figures), default=0)
    return "\n".join(
        f"  {figure.label:<{width}}  {with_unit(figure.text, figure.unit)}"
        + (f" ({remarks})" if (remarks := "; ".join(filter(None, (figure.category, figure.detail)))) else "")
        for figure in figures
    )


def _table(table: ResultTable) -> str:
    shown = table.rows[:_MOST_ROWS]
    lines = [[field.title for field in table.fields]]
    lines += [
        [
            shortened(field.text(cell), 60).replace("\n", " ")
            for field, cell in zip(table.fields, row, strict=True)
        ]
        for row in shown
    ]
    columns = range(len(table.fields))
    widths = [max(len(line[column]) for line in lines) for column in columns]
    align = ["<" if all(isinstance(row[column], str) for row in shown) else ">" for column in columns]
    text = [
        "  ".join(["", *(f"{line[c]:{align[c]}{widths[c]}}" for c in columns)]).rstrip() for line in lines
    ]
    if len(shown) < len(table.rows):
        text.append(f"  … and {number(len(table.rows) - len(shown))} more rows")
    return "\n".join([table.title, *text])


def _wrapped(text: str, bullet: str = "") -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=bullet, subsequent_indent=" " * len(bullet))


def _strict(value: Any) -> str:
    """A value that is not finite becomes null."""
    try:
        return json.dumps(value, allow_nan=False)
    except (TypeError, ValueError):
        return json.dumps(_plain(value), allow_nan=False)


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
