"""Rows to columns that hold a repeated cell once."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Iterable
from itertools import count, islice, zip_longest
from typing import Any, NamedTuple

_BATCH_ROWS = 250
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
        self._known: defaultdict[Any, int] = defaultdict(count(1).__next__, {"": 0})

    def extend(self, cells: Iterable[Any]) -> None:
        self.codes.fromlist(list(map(self._known.__getitem__, cells)))
        if len(self._known) > _REMEMBERED_CELLS:
            self.forget()

    def forget(self) -> None:
        self.values += islice(self._known, 1, None)
        self._known.clear()
        self._known[""] = 0


def code_rows(rows: Iterable[tuple[int, list[Any]]], bounds: Bounds) -> CodedRows:
    """Passes over empty rows, and stops one row past the bound."""
    numbers, lengths = array("i"), array("i")
    columns: list[_Column] = []
    batch: list[list[Any]] = []

    def flush() -> None:
        across = list(zip_longest(*batch, fillvalue=""))
        if max(len(across), len(columns)) * len(numbers) > bounds.cells:
            raise RefusalError("spread")
        columns.extend(_Column(len(numbers) - len(batch)) for _ in range(len(across) - len(columns)))
        across += [("",) * len(batch)] * (len(columns) - len(across))
        for column, cells in zip(columns, across, strict=True):
            column.extend(cells)
        batch.clear()

    for number, row in rows:
        length = len(row)
        if not length or (row[0] == "" and row.count("") == length):
            continue
        if length > bounds.columns:
            if row[bounds.columns :].count("") < length - bounds.columns:
                raise RefusalError("spread")
            while row[-1] == "":
                row.pop()
        numbers.append(number)
        lengths.append(length)
        batch.append(row)
        if len(batch) == _BATCH_ROWS:
            flush()
        if len(numbers) > bounds.rows:
            break
    flush()
    coded = CodedRows(numbers.tobytes(), lengths.tobytes(), [], [], len(numbers) > bounds.rows)
    while columns:
        column = columns.pop(0)
        column.forget()
        coded.codes.append(column.codes.tobytes())
        coded.values.append(column.values)
    return coded
