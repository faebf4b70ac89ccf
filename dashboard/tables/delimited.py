"""A text file to a sheet: finding the separator and splitting the rows."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from core import InputError
from dashboard.tables.encodings import find_encoding
from dashboard.tables.headers import is_hinted
from dashboard.tables.limits import MAX_ROWS, too_many_rows, too_spread_out
from dashboard.tables.numerals import is_numeral
from dashboard.tables.sheets import Sheet, build_sheet
from dashboard.tables.splitting import split_text
from dashboard.workbooks.coding import Bounds, RefusalError, code_rows

NO_SEPARATOR = "\x1f"  # for a file of one column: no text holds it

_SEPARATORS = "\t;,|"  # in order of preference: a comma is the likeliest to be something else
_DECLARATION = re.compile(r'"?sep=(.)"?[;,\t]*\n', re.IGNORECASE)
_MOST_LINES = MAX_ROWS + 1  # a header and the rows: telling titles from rows would mean reading them all
_SAMPLE_LETTERS, _SAMPLE_ROWS = 2**17, 200
_LONGEST_LINE = 2**21
_CHUNK = 2**22
_LONG = 2**18  # bytes, from which numpy splits a file faster than the csv module


def read_delimited(data: bytes, encoding: str, hints: frozenset[str], bounds: Bounds) -> Sheet:
    encoding = find_encoding(data, encoding)
    _check_size(data)

    def lines() -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(data), encoding)

    sample = lines().read(_SAMPLE_LETTERS).lstrip("\ufeff")
    if re.match(r"\s*(<[?!a-zA-Z][^\n,;]*>|\{\s*\"|\[\s*[{\[]|\{\\rtf)", sample):
        raise InputError(
            "This is a web page, XML or JSON, whatever its name says.",
            "Open it in a spreadsheet and save it as XLSX or CSV.",
        )
    declared = _DECLARATION.match(sample)
    separator = declared[1] if declared and declared[1] not in '" ' else _find_separator(sample, hints)
    skip = 1 if declared else 0
    try:
        if len(data) > _LONG and not skip and (coded := split_text(data, encoding, separator, bounds)):
            return build_sheet("", coded, separator)
        try:
            rows = csv.reader(
                islice(lines(), skip, None), delimiter=separator, skipinitialspace=True, strict=True
            )
            coded = code_rows(enumerate(rows, 1 + skip), bounds)
        except csv.Error:
            coded = code_rows(_loosely_quoted(islice(lines(), skip, None), separator, 1 + skip), bounds)
    except RefusalError:
        raise too_spread_out() from None
    return build_sheet("", coded, separator)


def _check_size(data: bytes) -> None:
    """Counts rows in the bytes, which takes a fraction of the time that splitting them does."""
    ending = b"\n" if b"\n" in data else b"\r"
    if any(
        data.find(ending, start, start + _LONGEST_LINE) < 0
        for start in range(0, len(data) - _LONGEST_LINE, _LONGEST_LINE)
    ):
        raise too_spread_out()
    if data.count(ending) <= _MOST_LINES:
        return
    rows, in_quotes = 0, False
    for start in range(0, len(data), _CHUNK):
        letters = np.frombuffer(data[start : start + _CHUNK], np.uint8)
        quoted = np.logical_xor.accumulate(letters == ord('"')) ^ in_quotes
        rows += int(np.count_nonzero((letters == ord(ending)) & ~quoted))
        in_quotes = bool(quoted[-1])
        if rows > _MOST_LINES:
            raise too_many_rows()


def _find_separator(sample: str, hints: frozenset[str]) -> str:
    """The one that reveals known headers; else the one that splits most rows, and most of them alike."""
    scores = {}
    for separator in _SEPARATORS:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            split = csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True)
            rows.extend(row for row in islice(filter(None, split), _SAMPLE_ROWS) if len(row) > 1)
        # One column of numbers with commas in them has no header that a comma splits.
        if rows and not (separator == "," and all(is_numeral(",".join(row)) for row in rows)):
            known = max(sum(is_hinted(cell, hints) for cell in row[:50]) for row in rows[:30])
            alike = max(Counter(map(len, rows)).values())
            if (
                len(rows) * 4 >= min(len(sample.split("\n", _SAMPLE_ROWS)), 20)
                or known > 1
                or _splits_first(sample, separator)
            ):
                scores[separator] = (known if known > 1 else 0, len(rows) + alike)
    return max(scores, key=scores.__getitem__, default=NO_SEPARATOR)


def _splits_first(sample: str, separator: str) -> bool:
    return separator in sample.lstrip().partition("\n")[0]


def _loosely_quoted(lines: Iterator[str], separator: str, first: int) -> Iterator[tuple[int, list[str]]]:
    """Takes ``"Big" pump`` as it comes, but no stray quotation mark may swallow the rows after it."""
    taken: list[str] = []

    def noting() -> Iterator[str]:
        for line in lines:
            taken.append(line)
            yield line

    number = first
    try:
        for row in csv.reader(noting(), delimiter=separator, skipinitialspace=True):
            if len(taken) > 1 or taken[0].count('"') % 2:
                list(csv.reader(taken, delimiter=separator, skipinitialspace=True, strict=True))
            taken.clear()
            yield number, row
            number += 1
    except csv.Error:
        raise InputError(
            "A quotation mark opens here and is never closed, or a cell is far too long.",
            "Remove the quotation mark, or add the closing one.",
            row=number,
            value=taken[0].strip(),
        ) from None
