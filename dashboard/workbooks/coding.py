"""Rows to columns that hold each distinct cell once."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Iterable
from itertools import count, zip_longest
from typing import Any, NamedTuple

_BATCH_CELLS = 20_000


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
    values: list[list[Any]]  # for each column, its distinct cells; the first is ""
    cut_short: bool


def code_rows(rows: Iterable[tuple[int, list[Any]]], bounds: Bounds) -> CodedRows:
    """Passes over empty rows, and stops one row past the bound."""
    numbers, lengths = array("i"), array("i")
    codes: list[array[int]] = []
    values: list[defaultdict[Any, int]] = []
    batch: list[list[Any]] = []

    def flush() -> None:
        columns = list(zip_longest(*batch, fillvalue=""))
        if max(len(columns), len(codes)) * len(numbers) > bounds.cells:
            raise RefusalError("spread")
        while len(codes) < len(columns):
            codes.append(array("i", [0]) * (len(numbers) - len(batch)))
            values.append(defaultdict(count(1).__next__, {"": 0}))
        for coded, known, cells in zip_longest(codes, values, columns, fillvalue=("",) * len(batch)):
            coded.fromlist(list(map(known.__getitem__, cells)))  # type: ignore[union-attr]
        batch.clear()

    waiting = 0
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
        waiting += length
        if waiting > _BATCH_CELLS:
            flush()
            waiting = 0
        if len(numbers) > bounds.rows:
            break
    flush()
    return CodedRows(
        numbers.tobytes(),
        lengths.tobytes(),
        [codes.pop(0).tobytes() for _ in range(len(codes))],
        [list(values.pop(0)) for _ in range(len(values))],
        len(numbers) > bounds.rows,
    )
