"""The cells of one sheet or text file, before anything is known about headers."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from dashboard.tables.numerals import number_text
from dashboard.workbooks.coding import CodedRows

Cell = str | float  # a number only where a workbook stores one

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\u00ad\u200b\u200e\u200f\u2060\ufeff]")
# Full-width digits, with their sign and marks: one vehicle must not become two by them.
_WIDE_NUMBER = re.compile("\uff0d?[\uff10-\uff19](?:[\uff0c-\uff1a]*[\uff10-\uff19])?\uff05?")
_WIDE_START = "\uff10".encode()[:2]  # of every such digit in UTF-8, and far quicker to look for
# Our own downloads write '=text so that it is no formula; other programs write ="007" to keep zeros.
_GUARDED = re.compile(r"""'('*[=+\-@\t\n].*)|="([^"]*)\"""", re.DOTALL)


@dataclass(frozen=True, eq=False)
class Coded:
    """A column whose repeated cells share a value, which is parsed once. Code 0 is the empty cell."""

    codes: np.ndarray
    values: np.ndarray

    @classmethod
    def of(cls, codes: np.ndarray, values: Sequence[Cell] | np.ndarray) -> Coded:
        """From values that may repeat. The first must be ``""``."""
        merged, distinct = pd.factorize(np.array(values, dtype=object), use_na_sentinel=False)
        return cls(merged.astype(np.int32)[codes], distinct)

    @classmethod
    def joined(cls, parts: Sequence[Coded]) -> Coded:
        starts = np.cumsum([0] + [len(part.values) for part in parts])
        codes = np.concatenate([part.codes + start for part, start in zip(parts, starts, strict=False)])
        return cls.of(codes, np.concatenate([part.values for part in parts]))

    def take(self, positions: np.ndarray | slice) -> Coded:
        """Those rows, without the values that only other rows hold."""
        codes = self.codes[positions]
        used = np.zeros(len(self.values), bool)
        used[0] = used[codes] = True
        return Coded((np.cumsum(used, dtype=np.int32) - 1)[codes], self.values[used])

    @cached_property
    def is_text(self) -> np.ndarray:
        if pd.api.types.infer_dtype(self.values, skipna=False) == "string":
            return np.ones(len(self.values), bool)
        return np.array([isinstance(value, str) for value in self.values.tolist()])

    @cached_property
    def texts(self) -> np.ndarray:
        texts = self.values.copy()
        texts[~self.is_text] = [number_text(value) for value in self.values[~self.is_text]]
        return texts

    def text_at(self, position: int) -> str:
        return text_of(self.values[self.codes[position]])

    def matching(self, pattern: re.Pattern[str], among: np.ndarray) -> np.ndarray:
        """The positions, of those in the mask, whose text starts with the pattern."""
        positions = np.flatnonzero(among)
        part = self.take(positions)
        matches = [isinstance(cell, str) and bool(pattern.match(cell)) for cell in part.values.tolist()]
        return positions[np.array(matches)[part.codes]]


@dataclass(frozen=True, eq=False)
class Sheet:
    """Only the rows that hold something."""

    name: str
    rows: np.ndarray
    columns: list[Coded]
    lengths: np.ndarray  # cells in each row, empty ones included
    separator: str = ""  # of a text file
    hidden: bool = False
    cut_short: bool = False  # reading stopped past the limit on rows

    def __len__(self) -> int:
        return len(self.rows)

    def row(self, position: int) -> list[Cell]:
        return [column.values[column.codes[position]] for column in self.columns]

    def row_text(self, position: int) -> str:
        return " | ".join(text_of(cell) for cell in self.row(position) if cell != "")

    @cached_property
    def filled(self) -> np.ndarray:
        """How many cells of each row hold something."""
        return sum((column.codes != 0 for column in self.columns), np.zeros(len(self), np.int32))


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else number_text(cell)


def build_sheet(name: str, coded: CodedRows, separator: str = "", hidden: bool = False) -> Sheet:
    columns = []
    while coded.codes:  # each is freed as soon as it is copied
        codes, values = np.frombuffer(coded.codes.pop(0), np.int32), coded.values.pop(0)
        cleaned = _cleaned(values, is_text_file=bool(separator))
        # A long column that mostly repeats itself may hold a value once for each stretch of the file.
        is_ready = cleaned == values and len(values) * 4 > len(codes)
        columns.append(Coded(codes, np.array(values, dtype=object)) if is_ready else Coded.of(codes, cleaned))
    rows, lengths = np.frombuffer(coded.numbers, np.int32), np.frombuffer(coded.lengths, np.int32)
    sheet = Sheet(name, rows, columns, lengths, separator, hidden, coded.cut_short)
    if sheet.filled.all():
        return sheet
    kept = sheet.filled > 0
    columns = [Coded(column.codes[kept], column.values) for column in columns]
    return Sheet(name, rows[kept], columns, lengths[kept], separator, hidden, coded.cut_short)


def _cleaned(values: list[Any], is_text_file: bool) -> list[Any]:
    """Each slow step runs only where the column holds something for it to do."""
    whole = "|".join(values if is_text_file else [value for value in values if isinstance(value, str)])
    if not (whole.isprintable() and unicodedata.is_normalized("NFC", whole)):
        values = [_visible(value) if isinstance(value, str) else value for value in values]
    elif " |" in whole or "| " in whole or whole.endswith(" "):
        values = [value.strip() if isinstance(value, str) else value for value in values]
    if not whole.isascii() and _WIDE_START in whole.encode(errors="replace"):
        values = [_plain_digits(value) if isinstance(value, str) else value for value in values]
    if is_text_file and ("|'" in whole or '|="' in whole):
        values = [
            (match[1] or match[2]).strip() if (match := _GUARDED.fullmatch(value)) else value
            for value in values
        ]
    return values


def _visible(text: str) -> str:
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return text.replace("\u00a0", " ").replace("\r\n", "\n").strip()


def _plain_digits(text: str) -> str:
    return _WIDE_NUMBER.sub(lambda number: unicodedata.normalize("NFKC", number[0]), text)
