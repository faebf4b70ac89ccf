"""Splitting a long, well-formed text file with numpy. Only its distinct cells become Python strings."""

from __future__ import annotations

import codecs

import numpy as np
import pandas as pd

from dashboard.workbooks.coding import Bounds, CodedRows, RefusalError

_BLOCK = 2**22  # bytes split at a time, which bounds the memory
_WORD = 8
_LONGEST_COMPARED = 96  # bytes. Longer cells seldom repeat, and are taken as distinct
_LONGEST_CELL = 2**17  # as in the csv module, whose refusal names the row
_MASKS = np.array([2 ** (8 * size) - 1 for size in range(_WORD + 1)], np.uint64)
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_QUOTE, _NEWLINE, _RETURN = b'"\n\r'


class _IrregularError(Exception):
    """The text needs the csv module's judgement."""


def split_text(data: bytes, encoding: str, separator: str, bounds: Bounds) -> CodedRows | None:
    """What ``code_rows`` gives for the csv module's rows; None where the file is not plain enough."""
    encoding = codecs.lookup(encoding).name.removesuffix("-sig")
    if not (encoding == "utf-8" or encoding.startswith(("cp125", "iso8859"))) or not separator.isascii():
        return None
    if b"\0" in data or data.count(b"\r") != data.count(b"\r\n"):
        return None
    table, start = _Table(encoding, ord(separator), bounds), 3 * data.startswith(codecs.BOM_UTF8)
    try:
        while start < len(data) and table.rows <= bounds.rows:
            start += table.take(data[start : start + _BLOCK], is_last=start + _BLOCK >= len(data))
    except _IrregularError:
        return None
    return table.coded()


class _Table:
    def __init__(self, encoding: str, separator: int, bounds: Bounds) -> None:
        self.encoding, self.separator, self.bounds = encoding, separator, bounds
        self.lines = self.rows = 0
        self.numbers: list[np.ndarray] = []
        self.lengths: list[np.ndarray] = []
        self.codes: list[list[np.ndarray]] = []
        self.values: list[list[str]] = []

    def take(self, block: bytes, is_last: bool) -> int:
        """Adds the block's whole lines, and gives their size in bytes."""
        letters = np.frombuffer(block + b"\n" * (is_last and block[-1:] != b"\n") + bytes(_WORD), np.uint8)
        marks = self._marks(letters, is_last)
        starts, closes_line = np.append(0, marks[:-1] + 1), letters[marks] == _NEWLINE
        ends = marks - (closes_line & (letters[marks - 1] == _RETURN))
        lasts = np.flatnonzero(closes_line)
        firsts = np.append(0, lasts[:-1] + 1)
        lengths = lasts - firsts + 1
        if lengths.max() > self.bounds.columns or (ends - starts).max() >= _LONGEST_CELL:
            raise _IrregularError
        quoted = letters[starts] == _QUOTE
        starts, ends = starts + quoted, ends - quoted
        filled = np.flatnonzero(np.add.reduceat(ends - starts, firsts))
        firsts, lengths = firsts[filled], lengths[filled]
        width = max(int(lengths.max(initial=0)), len(self.codes))
        if width * (self.rows + len(filled)) > self.bounds.cells:
            raise RefusalError("spread")
        for column in range(width):
            if column == len(self.codes):
                self.codes.append([np.zeros(self.rows, np.int32)])
                self.values.append([""])
            cells = firsts + np.minimum(column, lengths - 1)
            self._add(column, letters, starts[cells], (ends[cells] - starts[cells]) * (column < lengths))
        self.numbers.append((self.lines + 1 + filled).astype(np.int32))
        self.lengths.append(lengths.astype(np.int32))
        self.lines, self.rows = self.lines + len(lasts), self.rows + len(filled)
        return int(marks[-1]) + 1

    def coded(self) -> CodedRows:
        def packed(parts: list[np.ndarray]) -> bytes:
            return b"".join(parts.pop(0).tobytes() for _ in range(len(parts)))

        codes = [packed(parts) for parts in self.codes]
        return CodedRows(
            packed(self.numbers), packed(self.lengths), codes, self.values, self.rows > self.bounds.rows
        )

    def _marks(self, letters: np.ndarray, is_last: bool) -> np.ndarray:
        """The separators and line ends outside quotation marks, as far as the last line end."""
        marks = np.flatnonzero((letters == self.separator) | (letters == _NEWLINE))
        quotes = np.flatnonzero(letters == _QUOTE)
        if len(quotes):
            marks = marks[np.searchsorted(quotes, marks) % 2 == 0]
        line_ends = np.flatnonzero(letters[marks] == _NEWLINE)
        if not len(line_ends) or (is_last and len(quotes) % 2):
            raise _IrregularError
        marks = marks[: line_ends[-1] + 1]
        quotes = quotes[quotes < marks[-1]]
        # A quotation mark opens a cell, closes one, or is doubled. The padding stands before the first byte.
        opens = np.isin(letters[quotes[::2] - 1], (0, self.separator, _NEWLINE, _QUOTE))
        closes = np.isin(letters[quotes[1::2] + 1], (self.separator, _NEWLINE, _RETURN, _QUOTE))
        if not (opens.all() and closes.all()):
            raise _IrregularError
        return marks

    def _add(self, column: int, letters: np.ndarray, starts: np.ndarray, sizes: np.ndarray) -> None:
        codes, values, filled = np.zeros(len(starts), np.int32), self.values[column], np.flatnonzero(sizes)
        if len(filled):
            starts, sizes = starts[filled], sizes[filled]
            alike, firsts = _distinct(letters, starts, sizes)
            codes[filled] = alike + len(values)
            values += self._texts(letters, starts[firsts], sizes[firsts])
        self.codes[column].append(codes)

    def _texts(self, letters: np.ndarray, starts: np.ndarray, sizes: np.ndarray) -> list[str]:
        """Gathered into one text with a zero after each, since decoding them one by one is slow."""
        ends = np.cumsum(sizes + 1)
        steps = np.ones(ends[-1], np.intp)
        steps[0], steps[ends[:-1]] = starts[0], starts[1:] - (starts + sizes)[:-1]
        gathered = letters[np.cumsum(steps, out=steps)]
        gathered[ends - 1] = 0
        return gathered[:-1].tobytes().replace(b'""', b'"').decode(self.encoding).split("\0")


def _distinct(letters: np.ndarray, starts: np.ndarray, sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A number for each cell, equal only for equal cells, and the first cell of each number."""
    at_each_byte = np.ndarray(len(letters) - _WORD + 1, "<u8", letters.data, strides=(1,))
    words = [
        at_each_byte[starts + np.minimum(offset, sizes)] & _MASKS[np.clip(sizes - offset, 0, _WORD)]
        for offset in range(0, min(int(sizes.max()), _LONGEST_COMPARED), _WORD)
    ]
    words.append(np.where(sizes > _LONGEST_COMPARED, starts + 1, 0).astype(np.uint64))
    digest = np.zeros(len(starts), np.uint64)
    for word in words:
        digest = ((digest >> np.uint64(29)) ^ digest ^ word) * _MIXER
    alike = pd.factorize(digest)[0]
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(alike), prepend=-1))
    if any((word != word[firsts][alike]).any() for word in words):  # two cells share a digest
        return np.arange(len(starts)), np.arange(len(starts))
    return alike, firsts
