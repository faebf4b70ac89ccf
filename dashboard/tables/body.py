"""Which rows below the headers are data, and why the others are not."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from dashboard.tables.layout import Layout, is_figure
from dashboard.tables.numerals import is_numeral
from dashboard.tables.sheets import Sheet, text_of
from dashboard.tables.spec import SkippedRow
from dashboard.tables.totals import find_totals

TITLE = "Title above the headers"
BLANK = "Blank row"
REPEATED = "Repeated header or title"
TOTAL = "Total"
REMARK = "Footer or comment"
OVERLONG = "More cells than there are headers"

_REMARK = re.compile(
    r"#\s|//|\*+ ?\w|[-=_*`]{3,}|©|\(?\d+ (rows?|records?|wiersz|rekord)|(page|strona) \d|end of |koniec\b"
    r"|(source|notes?|uwag[ai]|[zź]r[oó]d[lł]o|legenda?|rows|records|count)( ?:|$)"
    r"|(generated|exported|printed|prepared|wygenerowano|wydrukowano|sporz[aą]dzi[lł]a?|data wydruku)\b",
    re.IGNORECASE,
)
_SENTENCE_WORDS = 3
_LONGEST_FOOTER = 40
_MOST_LISTED_BLANKS = 1000  # in one gap; a stray cell far below must not list a million


@dataclass(frozen=True, eq=False)
class Body:
    positions: np.ndarray
    skipped: list[SkippedRow]
    short_rows: np.ndarray  # row numbers of data with fewer cells than the headers


def find_body(layout: Layout) -> Body:
    sheet, start = layout.sheet, layout.start
    reasons = dict.fromkeys(range(layout.top), TITLE)
    lacking = _lacking(layout)
    reasons |= dict.fromkeys(find_totals(layout, lacking), TOTAL)
    reasons |= dict.fromkeys(_remarks(sheet, lacking), REMARK)
    reasons |= dict.fromkeys(_repeats(layout), REPEATED)
    is_data = np.arange(len(sheet)) >= start
    is_data[list(reasons)] = False
    for position in _footer(layout, is_data):
        reasons[position], is_data[position] = REMARK, False
    short = np.zeros(len(sheet), bool)
    if sheet.separator and layout.named:
        overlong = np.flatnonzero(is_data & _overlong(layout, is_data))
        reasons |= dict.fromkeys(overlong.tolist(), OVERLONG)
        is_data[overlong] = False
        short = is_data & (sheet.lengths < _named_width(layout))
    skipped = [
        SkippedRow(int(sheet.rows[position]), reason, sheet.row_text(position), sheet.name)
        for position, reason in reasons.items()
    ]
    positions = np.flatnonzero(is_data)
    skipped += [SkippedRow(row, BLANK, "", sheet.name) for row in _blank_rows(layout, positions)]
    return Body(positions, sorted(skipped, key=lambda entry: entry.row), sheet.rows[short])


def _named_width(layout: Layout) -> int:
    return max((position + 1 for position, text in enumerate(layout.written) if text), default=0)


def _repeats(layout: Layout) -> list[int]:
    """Printed reports and files joined end to end repeat their top rows."""
    sheet = layout.sheet
    found = []
    for original in range(layout.start):
        alike = np.flatnonzero(sheet.filled[layout.start :] == sheet.filled[original]) + layout.start
        for column in sheet.columns:
            alike = alike[column.values[column.codes[alike]] == column.values[column.codes[original]]]
        found += alike.tolist()
    return found


def _lacking(layout: Layout) -> np.ndarray:
    """Rows without a cell that nearly all others have. A complete row is data, whatever it says."""
    sheet, start = layout.sheet, layout.start
    lacking = np.zeros(len(sheet), bool)
    for column in sheet.columns:
        empty = column.codes[start:] == 0
        if np.count_nonzero(empty) <= max(len(empty) / 4, min(3, len(empty) // 2)):
            lacking[start:] |= empty
    lacking[start:] |= sheet.filled[start:] < min(len(layout.named), max(len(layout.named) / 2, 2))
    return lacking


def _remarks(sheet: Sheet, lacking: np.ndarray) -> list[int]:
    unread, found = lacking.copy(), []
    for column in sheet.columns:
        opening = unread & (column.codes != 0)
        unread &= ~opening
        for position in column.matching(_REMARK, opening).tolist():
            first, *others = _texts(sheet, position)
            is_label = first.endswith(":") or " " not in first
            if first.startswith(("# ", "--")) or (len(others) < 2 and (is_label or not _has_number(others))):
                found.append(position)
    return found


def _texts(sheet: Sheet, position: int) -> list[str]:
    return [text_of(cell) for cell in sheet.row(position) if cell != ""]


def _has_number(texts: list[str]) -> bool:
    return any(map(is_numeral, texts))


def _footer(layout: Layout, is_data: np.ndarray) -> list[int]:
    """Remarks after the last row of data. A lone code or number is a row with cells missing, and stays."""
    sheet = layout.sheet
    if len(layout.named) < 2:
        return []
    first_loose = len(sheet)
    while first_loose > max(layout.start + 1, len(sheet) - _LONGEST_FOOTER):
        position = first_loose - 1
        is_sparse = sheet.filled[position] <= min(2, len(layout.named) - 1)
        if is_data[position] and not is_sparse and not _texts(sheet, position)[0].endswith(":"):
            break
        first_loose = position
    found, is_apart, has_begun = [], False, False
    for position in range(first_loose, len(sheet)):
        is_apart |= sheet.rows[position] > sheet.rows[position - 1] + 1
        first, *others = _texts(sheet, position)
        is_wordy = len(first.split()) >= _SENTENCE_WORDS
        is_word = len(first) > 5 and (" " in first or first.isalpha())
        if others:
            is_remark = is_apart and (is_wordy or has_begun) and not _has_number(others)
        else:
            is_remark = is_wordy or (is_apart and (is_word or has_begun))
        if is_data[position] and (first.endswith(":") or (is_remark and not is_figure(first))):
            found.append(position)
        has_begun |= is_apart and (position in found or not is_data[position])
    return found


def _overlong(layout: Layout, is_data: np.ndarray) -> np.ndarray:
    """Rows in which a separator inside a cell has pushed the later cells along."""
    sheet = layout.sheet
    width = int(sheet.lengths[layout.top : layout.start].max())
    overlong = np.zeros(len(sheet), bool)
    for column in sheet.columns[width:]:
        overlong |= column.codes != 0
    longer = sheet.lengths > width
    regular = is_data & (sheet.lengths == width)
    # Where the last cell is often empty, the cell pushed out may be that one.
    if (
        np.count_nonzero(regular) > np.count_nonzero(is_data & longer)
        and not sheet.columns[min(width, len(sheet.columns)) - 1].codes[regular].all()
    ):
        overlong |= longer
    return overlong


def _blank_rows(layout: Layout, positions: np.ndarray) -> list[int]:
    if not len(positions):
        return []
    rows = layout.sheet.rows[max(layout.start - 1, 0) : positions[-1] + 1]
    gaps = np.flatnonzero(np.diff(rows) > 1)
    return [row for gap in gaps for row in range(rows[gap] + 1, rows[gap + 1])[:_MOST_LISTED_BLANKS]]
