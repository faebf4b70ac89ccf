"""Rows to columns that hold a repeated cell once."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, islice, zip_longest
from typing import Any, NamedTuple

_BATCH_ROWS = 100  # few enough to stay in the cache, and to leave the garbage collector asleep
# Looking cells up among more than this costs more time than the rare repeat saves.
_REMEMBERED_CELLS = 10_000


class Bounds(NamedTuple):
    rows: int
    columns: int
    cells: int


class RefusalError(Exception):
    """Its arguments are a key such as ``spread``, and the sheet where one is at fault."""


class CodedRows(NamedTuple):
    """Arrays are bytes of C ints, which pass between processes as they are."""

    numbers: bytes  # the row numbers that a person sees
    lengths: bytes  # how many cells each row had, empty ones included
    codes: list[bytes]  # for each column, positions in its values
    values: list[list[Any]]  # for each column, its cells with few repeats; only the first is ""
    cut_short: bool


class _Column:
    def __init__(self, empty_rows: int) -> None:
        self.codes = array("i", [0]) * empty_rows
        self.values: list[Any] = [""]
        self._known = self._no_cells()
        self._known_from = empty_rows
        self._rarely_repeats = False

    def extend(self, cells: tuple[Any, ...]) -> None:
        if self._rarely_repeats and "" not in cells:
            self.forget()
            self.codes.fromlist(list(range(len(self.values), len(self.values) + len(cells))))
            self.values += cells
            self._known = self._no_cells()
            return
        self.codes.fromlist(list(map(self._known.__getitem__, cells)))
        if len(self._known) > _REMEMBERED_CELLS:
            self._rarely_repeats = len(self._known) > 0.9 * (len(self.codes) - self._known_from)
            self.forget()

    def forget(self) -> None:
        self.values += islice(self._known, 1, None)
        self._known, self._known_from = self._no_cells(), len(self.codes)

    def _no_cells(self) -> defaultdict[Any, int]:
        return defaultdict(count(len(self.values)).__next__, {"": 0})


def code_rows(rows: Iterator[tuple[int, list[Any]]], bounds: Bounds) -> CodedRows:
    """Passes over empty rows, and stops soon after the bound on rows."""
    numbers, lengths = array("i"), array("i")
    columns: list[_Column] = []
    while len(numbers) <= bounds.rows and (batch := list(islice(rows, _BATCH_ROWS))):
        batch = [entry for entry in batch if any(entry[1]) or 0 in entry[1]]
        cells = [row for _, row in batch]
        widths = list(map(len, cells))
        if max(widths, default=0) > bounds.columns:
            cells = [_trimmed(row) for row in cells]
        across = list(zip_longest(*cells, fillvalue=""))
        width = max(len(across), len(columns))
        if width > bounds.columns or width * (len(numbers) + len(batch)) > bounds.cells:
            raise RefusalError("spread")
        columns += [_Column(len(numbers)) for _ in range(width - len(columns))]
        across += [("",) * len(batch)] * (width - len(across))
        for column, down in zip(columns, across, strict=True):
            column.extend(down)
        numbers.fromlist([number for number, _ in batch])
        lengths.fromlist(widths)
    coded = CodedRows(numbers.tobytes(), lengths.tobytes(), [], [], len(numbers) > bounds.rows)
    while columns:
        column = columns.pop(0)
        column.forget()
        coded.codes.append(column.codes.tobytes())
        coded.values.append(column.values)
    return coded


def _trimmed(row: list[Any]) -> list[Any]:
    """Excel may save every one of its 16,384 columns, nearly all empty."""
    while row[-1] == "":
        row.pop()
    return row
