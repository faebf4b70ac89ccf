"""Telling a row of totals from data such as the hazard "Total loss" or the code "SUM"."""

from __future__ import annotations

import re

import numpy as np

from dashboard.tables.columns import read_numbers
from dashboard.tables.layout import Layout, is_figure

_CERTAIN = "(grand |sub-?)?totals?|razem|suma( końcowa| częściowa)?|og[oó][lł]em|[lł][aą]cznie"
_POSSIBLE = rf"{_CERTAIN}|sum|average|[sś]rednia"
TOTAL_LABEL = re.compile(rf"({_CERTAIN}|sum|σ|∑) ?:?$", re.IGNORECASE)
_CERTAIN_LABEL = re.compile(rf"(({_CERTAIN}) ?:?|({_POSSIBLE})\b.{{0,60}}:)$", re.IGNORECASE)
_POSSIBLE_LABEL = re.compile(rf"({_POSSIBLE})\b|.{{1,60}} (total|suma|razem)$", re.IGNORECASE)
_LAST_ROWS = 3


def find_totals(layout: Layout, lacking: np.ndarray) -> list[int]:
    """A label and figures only. Unless it is plainly a total with cells left out, it must also add up."""
    sheet = layout.sheet
    searched = lacking.copy()
    searched[max(layout.start, len(sheet) - _LAST_ROWS) :] = True  # a narrow table's total lacks nothing
    certain, possible = set(), set()
    for column in sheet.columns:
        for position in column.matching(_POSSIBLE_LABEL, searched).tolist():
            words = [
                cell for cell in sheet.row(position) if cell not in ("", "-", "x") and not is_figure(cell)
            ]
            label = column.text_at(position)
            if lacking[position] and _CERTAIN_LABEL.match(label) and _stands_alone(layout, position, words):
                certain.add(position)
            elif len(words) == 1:
                possible.add(position)
    return [*certain, *_adding_up(layout, certain, possible)] if possible else list(certain)


def _stands_alone(layout: Layout, position: int, words: list[str | float]) -> bool:
    """Beside the label there may be a count such as "9 parts", in a row that is mostly empty."""
    return len(words) == 1 or (len(words) == 2 and layout.sheet.filled[position] * 3 <= len(layout.named))


def _adding_up(layout: Layout, certain: set[int], possible: set[int]) -> list[int]:
    """Rows with the sum or mean of the rows above, counted from the top or from the last total."""
    sheet = layout.sheet
    ends = np.array(sorted(certain | possible))
    is_counted = np.arange(len(sheet)) >= layout.start
    is_counted[ends] = False
    counts = np.cumsum(is_counted)[ends]
    adds_up = np.zeros(len(ends), bool)
    for column in sheet.columns:
        if not column.codes[ends].any():
            continue
        read = read_numbers(column, not sheet.separator)
        numbers = np.nan_to_num(read.under("comma" if "comma" in read.marks else "point"))[column.codes]
        with np.errstate(all="ignore"):
            sums = np.cumsum(numbers * is_counted)[ends]
            for total, count in ((sums, counts), (np.diff(sums, prepend=0), np.diff(counts, prepend=0))):
                is_mean = _is_close(numbers[ends], total / count) & (numbers[ends] % 1 != 0)
                is_mean &= column.codes[ends] != column.codes[ends - 1]
                adds_up |= (count > 1) & (total != 0) & (_is_close(numbers[ends], total) | is_mean)
    return [position for position in ends[adds_up].tolist() if position in possible]


def _is_close(written: np.ndarray, exact: np.ndarray) -> np.ndarray:
    return np.isclose(written, exact, rtol=1e-4, atol=0)
