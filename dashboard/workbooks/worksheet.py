"""One pass of an XML parser over a worksheet: where its cells lie, and which are not what they store."""

from __future__ import annotations

import math
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import IO
from xml.parsers import expat

from dashboard.workbooks.marks import Marks, no_result


class _Enough(Exception):
    """Ends the pass early."""


class Worksheet:
    """A row's and a cell's address are optional: without one, each follows the last."""

    def __init__(self, styles: Mapping[str, str] | None = None, *, uncalculated: bool = False) -> None:
        """``uncalculated`` says that the writer stored 0 for want of each formula's result."""
        self.marks: Marks = {}
        self.declared: tuple[int, int] | None = None  # rows and columns, as the sheet states them
        self.filled_rows = self.height = self.width = 0
        self.stopped_at = 0  # the byte at which the first row that was not read begins
        self.closing = b""  # what would end the sheet there
        self._styles, self._uncalculated = styles or {}, uncalculated
        self._parser = expat.ParserCreate()
        self._row = self._column = self._last_filled = -1
        self._cell: dict[str, str] = {}
        self._texts: dict[str, list[str]] = {}  # of a formula and its value; of an error's value
        self._most_rows, self._prefix = math.inf, ""

    def read(self, stream: IO[bytes], most_rows: float = math.inf) -> Worksheet:
        self._most_rows = most_rows
        self._parser.StartElementHandler = self._start
        with suppress(_Enough):
            self._parser.ParseFile(stream)
        self._judge()
        return self

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2] if ":" in tag else tag
        if name == "c":
            if self._texts:
                self._judge()
            self._cell = attributes
            if address := attributes.get("r"):
                letters = address.rstrip("0123456789")
                self._row, self._column = int(address[len(letters) :]) - 1, _column(letters)
            else:
                self._column += 1
        elif (
            name in ("v", "is", "f") and tag.removesuffix(name) == self._prefix
        ):  # an extension has its own f
            self._fill(name)
        elif name == "worksheet":
            self._prefix = tag.removesuffix(name)
        elif name == "row" and tag.removesuffix(name) == self._prefix:
            self._judge()
            if self.filled_rows > self._most_rows:
                self.stopped_at = self._parser.CurrentByteIndex
                self.closing = f"</{self._prefix}sheetData></{self._prefix}worksheet>".encode()
                raise _Enough
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif name == "dimension" and ":" in (corners := attributes.get("ref", "").replace("$", "")):
            corner = corners.partition(":")[2]
            letters = corner.rstrip("0123456789")
            self.declared = int(corner[len(letters) :] or 0), _column(letters) + 1
        elif self._texts and name not in ("t", "r"):
            self._judge()

    def _fill(self, name: str) -> None:
        if self._row != self._last_filled:
            self._last_filled, self.height = self._row, max(self.height, self._row + 1)
            self.filled_rows += 1
        if self._column >= self.width:
            self.width = self._column + 1
        if name == "f" or self._texts or self._cell.get("t") == "e":
            self._parser.CharacterDataHandler = self._texts.setdefault(name, []).append
        if name == "v" and (mark := self._styles.get(self._cell.get("s", "0"))):
            self.marks.setdefault(self._row, {})[self._column] = mark

    def _judge(self) -> None:
        """Marks the cell just passed, if it held an error or a formula with no result."""
        if not self._texts:
            return
        texts = {name: "".join(parts).strip() for name, parts in self._texts.items()}
        self._texts, self._parser.CharacterDataHandler = {}, None
        kind, value = self._cell.get("t", "n"), texts.get("v") or texts.get("is", "")
        if kind == "e":
            self.marks.setdefault(self._row, {})[self._column] = value if value[:1] == "#" else "#VALUE!"
        elif (value in ("", "0") and self._uncalculated) or (not value and kind != "str"):
            self.marks.setdefault(self._row, {})[self._column] = no_result(texts["f"])


@lru_cache(maxsize=20_000)
def _column(letters: str) -> int:
    position = 0
    for letter in letters.upper():
        position = position * 26 + ord(letter) - ord("A") + 1
    return position - 1
