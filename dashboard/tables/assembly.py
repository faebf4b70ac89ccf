"""Choosing a workbook's sheets, and joining them into one table."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from dashboard.tables.body import BLANK, TITLE, find_body
from dashboard.tables.layout import Layout
from dashboard.tables.raw import RawTable
from dashboard.tables.sheets import Coded
from dashboard.tables.spec import Choice, Question, ReadOptions, SkippedRow
from dashboard.tables.vocabulary import listing, quoted, word_key
from dashboard.tables.workbook import SHEET_JOINER

# Header in a sheet -> what it is joined on. Sheets with equal keys hold the same table.
Keys = Callable[[Layout], dict[str, str]]


def header_keys(layout: Layout) -> dict[str, str]:
    keys: dict[str, str] = {}
    for header in layout.headers:
        key = word_key(header) + "%" * ("%" in header)
        keys[header] = header if key in keys.values() else key
    return keys


def shown_first(layouts: Sequence[Layout]) -> list[Layout]:
    """A hidden sheet is read only where no other will do."""
    return [layout for layout in layouts if not layout.sheet.hidden] or list(layouts)


def group_sheets(layouts: Sequence[Layout], alike: Callable[[Layout, Layout], bool]) -> list[list[Layout]]:
    groups: list[list[Layout]] = []
    for layout in layouts:
        group = next((group for group in groups if alike(group[0], layout)), None)
        if group is None:
            groups.append([layout])
        else:
            group.append(layout)
    return groups


def which_sheet(problem: str, groups: Sequence[Sequence[Layout]]) -> Question:
    answers = []
    for group in groups:
        names = [layout.sheet.name for layout in group]
        answers.append(Choice(SHEET_JOINER.join(names), listing(names, most=3)))
    return Question(problem, "Choose the sheet to read.", "sheet", answers)


def assemble(
    filename: str, chosen: Sequence[Layout], every: Sequence[Layout], options: ReadOptions, keys: Keys
) -> RawTable:
    """Each column takes its header from the first sheet that has it."""
    bodies = [find_body(layout) for layout in chosen]
    headers: dict[str, str] = {}
    parts: list[dict[str, Coded]] = []
    for layout, body in zip(chosen, bodies, strict=True):
        key_of, part = keys(layout), {}
        for header, written, whole in zip(layout.headers, layout.written, layout.sheet.columns, strict=True):
            column = whole.take(body.positions)
            if written or len(column.values) > 1:
                key = key_of[header]
                part[key] = column
                headers.setdefault(
                    key, f"{header} ({layout.sheet.name})" if header in headers.values() else header
                )
        parts.append(part)
    sizes = [len(body.positions) for body in bodies]
    columns = {header: _joined([part.get(key) for part in parts], sizes) for key, header in headers.items()}
    rows = np.concatenate(
        [layout.sheet.rows[body.positions] for layout, body in zip(chosen, bodies, strict=True)]
    )
    names = [layout.sheet.name for layout in chosen]
    skipped = tuple(row for body in bodies for row in body.skipped)
    notes = [*sheet_notes(chosen, every), *skipped_notes(skipped)]
    for layout, part, size in zip(chosen, parts, sizes, strict=True):
        if size and (absent := [quoted(header) for key, header in headers.items() if key not in part]):
            notes.append(f"Sheet {quoted(layout.sheet.name)} has no column {listing(absent, 'or')}.")
    if len(short := bodies[0].short_rows):
        notes.append(f"{_rows(short)} fewer cells than there are headers; the last columns are left empty.")
    sheets = np.repeat(np.array(names, dtype=object), sizes) if len(every) > 1 else ()
    return RawTable(
        filename, columns, rows, sheets, skipped, tuple(notes), chosen[0].sheet.separator, options
    )


def sheet_notes(chosen: Sequence[Layout], every: Sequence[Layout]) -> list[str]:
    read = listing([quoted(layout.sheet.name) for layout in chosen], most=4)
    left = [quoted(layout.sheet.name) for layout in every if layout not in chosen]
    notes = [f"Sheets {read} are read as one table."] if len(chosen) > 1 else []
    if left:
        subject = f"Sheets {listing(left, most=4)} are" if len(left) > 1 else f"Sheet {left[0]} is"
        notes.append(f"{subject} not read.")
    return notes


def skipped_notes(skipped: Sequence[SkippedRow]) -> list[str]:
    """A count, and the rows themselves where they could have been data."""
    if not skipped:
        return []
    counts = Counter(row.reason for row in skipped)
    parts = []
    for reason, count in counts.items():
        first = next(row for row in skipped if row.reason == reason)
        example = "" if reason in (BLANK, TITLE) else f", {quoted(first.text, 40)}"
        which = f"row {first.row}" if count == 1 else f"{count:,} rows, the first is row {first.row}"
        parts.append(f"{reason.lower()} ({which}{example})")
    return [f"Skipped {len(skipped):,} {'row' if len(skipped) == 1 else 'rows'}: {'; '.join(parts)}."]


def _rows(numbers: np.ndarray) -> str:
    if len(numbers) == 1:
        return f"Row {numbers[0]} has"
    return f"{len(numbers):,} rows, the first of them row {numbers[0]}, have"


def _joined(parts: list[Coded | None], sizes: list[int]) -> Coded:
    nothing = np.array([""], dtype=object)
    whole = [
        part or Coded(np.zeros(size, np.int32), nothing) for part, size in zip(parts, sizes, strict=True)
    ]
    return whole[0] if len(whole) == 1 else Coded.joined(whole)
