"""The distinct cells of a column as numbers or dates, and what they show about the file's conventions."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from dashboard.tables.dates import DateReadings, read_dates, shapes_of
from dashboard.tables.numerals import read_numeral
from dashboard.tables.sheets import Coded
from dashboard.tables.vocabulary import NOTHING

# Shapes, with 9 for every digit, that have one reading and need no more than float().
_PLAIN = re.compile(r"-?(9{1,3}(?: 999)+|9{1,30})(?:([.,])(9+))?")
_SAMPLE = 300


@dataclass(frozen=True, eq=False)
class NumberReadings:
    """One entry per distinct cell; NaN where that reading is impossible."""

    point: np.ndarray
    comma: np.ndarray
    is_share: np.ndarray
    currencies: dict[str, int]  # each currency, and the first cell that is in it
    marks: set[str]  # the decimal marks that some cell proves

    @property
    def ambiguous(self) -> np.ndarray:
        return (self.point != self.comma) & ~np.isnan(self.point) & ~np.isnan(self.comma)

    @property
    def readable(self) -> np.ndarray:
        return ~(np.isnan(self.point) & np.isnan(self.comma))

    def under(self, mark: str) -> np.ndarray:
        first, second = (self.comma, self.point) if mark == "comma" else (self.point, self.comma)
        return np.where(np.isnan(first), second, first)


def read_numbers(column: Coded, from_workbook: bool) -> NumberReadings:
    size = len(column.values)
    point, comma, is_share = np.full(size, np.nan), np.full(size, np.nan), np.zeros(size, bool)
    stored = column.values[~column.is_text].astype(float)
    point[~column.is_text] = comma[~column.is_text] = np.where(np.isfinite(stored), stored, np.nan)
    currencies: dict[str, int] = {}
    written = np.flatnonzero(column.is_text)
    for shape, among in shapes_of(column.values[written].tolist()):
        where = written[among]
        plain = _PLAIN.fullmatch(shape)
        if plain and not (len(plain[1]) <= 3 and len(plain[3] or "") == 3):
            numbers = "\n".join(column.values[where]).replace(" ", "").replace(",", ".").split("\n")
            values = np.array(numbers, dtype=float)
            point[where] = np.nan if plain[2] == "," else values
            comma[where] = np.nan if plain[2] == "." else values
        elif "9" in shape and not np.isnan(read_numeral(re.sub("9+", _least_digits, shape))[:2]).all():
            for code in where.tolist():
                point[code], comma[code], is_share[code], currency = read_numeral(column.values[code])
                if currency:
                    currencies[currency] = min(code, currencies.get(currency, code))
    # A workbook's percentages are our own spelling of stored numbers, so they prove nothing.
    telling = ~is_share if from_workbook else np.ones(size, bool)
    marks = {
        mark
        for mark, own, other in (("point", point, comma), ("comma", comma, point))
        if (telling & ~np.isnan(own) & np.isnan(other)).any()
    }
    return NumberReadings(point, comma, is_share, currencies, marks)


def date_readings(column: Coded) -> DateReadings:
    return read_dates(column.texts.tolist())


def proven_orders(read: DateReadings) -> set[str]:
    day, month = ~np.isnat(read.day_first), ~np.isnat(read.month_first)
    return {
        order for order, only in (("day-first", day & ~month), ("month-first", month & ~day)) if only.any()
    }


def is_nothing(column: Coded, unread: np.ndarray) -> np.ndarray:
    """Which of the distinct cells that could not be read only say that there is no value."""
    nothing = np.zeros(len(unread), bool)
    nothing[unread] = [text.lower() in NOTHING for text in column.texts[unread]]
    return nothing


def sample_of(column: Coded) -> Coded:
    """Filled cells from all over the column."""
    filled = np.flatnonzero(column.codes)
    return column.take(filled[np.linspace(0, len(filled) - 1, min(len(filled), _SAMPLE)).astype(int)])


def _least_digits(run: re.Match[str]) -> str:
    """Digits that keep a shape readable if any do: no leading zero, and a small exponent."""
    is_exponent = run.string[: run.start()].rstrip("+-").lower().endswith("e")
    return ("0" if is_exponent else "1") * len(run[0])
