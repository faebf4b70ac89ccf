"""Error cells, percentages, currencies, leading zeros and merged cells in an OpenDocument spreadsheet."""

from __future__ import annotations

import re
import zipfile
from collections import defaultdict
from xml.parsers import expat

from dashboard.workbooks.marks import CURRENCY, PERCENT, Marks, Merges, no_result

_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)[.\d]*S)?")
_CELLS = ("table:table-cell", "table:covered-table-cell")


class Content:
    """The marks and merges of each sheet, with a repeated row followed ``most_rows`` times at most."""

    def __init__(self, archive: zipfile.ZipFile, most_rows: int) -> None:
        self.marks: defaultdict[str, Marks] = defaultdict(dict)
        self.merges: defaultdict[str, Merges] = defaultdict(list)
        self._most_rows = most_rows
        self._sheet = self._text = ""
        self._row = self._column = self._repeats = 0
        self._cell: dict[str, str] = {}
        self._currencies: set[str] = set()
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._add_text
        with archive.open("content.xml") as stream:
            parser.ParseFile(stream)
        if len(self._currencies) == 1:  # as in ``style_marks``
            for row in (row for sheet in self.marks.values() for row in sheet.values()):
                for column in [column for column, mark in row.items() if mark in self._currencies]:
                    del row[column]

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._cell, self._text = attributes, ""
        elif tag == "text:p":
            self._cell.pop("table:formula", None)  # it has a result, if only an empty one
        elif tag == "table:table-row":
            self._column, self._repeats = 0, int(attributes.get("table:number-rows-repeated", 1))
        elif tag == "table:table":
            self._sheet, self._row = attributes.get("table:name", ""), 0

    def _add_text(self, text: str) -> None:
        self._text = text

    def _end(self, tag: str) -> None:
        if tag == "table:table-row":
            self._row += self._repeats
        elif tag in _CELLS:
            end = self._column + int(self._cell.get("table:number-columns-repeated", 1))
            if (below := int(self._cell.get("table:number-rows-spanned", 1)) - 1) > 0:
                self.merges[self._sheet].append(
                    ((self._row, self._column), (self._row + below, self._column))
                )
            if mark := self._mark():
                for row in range(self._row, self._row + min(self._repeats, self._most_rows + 1)):
                    self.marks[self._sheet].setdefault(row, {}).update(
                        dict.fromkeys(range(self._column, end), mark)
                    )
            self._column = end

    def _mark(self) -> str:
        kind, text = self._cell.get("office:value-type"), self._text
        if self._cell.get("calcext:value-type") == "error":
            return text if text.startswith("#") else "#VALUE!"
        if span := _DURATION.fullmatch(self._cell.get("office:time-value", "")):
            days, hours, minutes, seconds = (int(part or 0) for part in span.groups()[1:])
            is_time_of_day = not span[1] and not days and hours < 24
            return "" if is_time_of_day else f"{span[1]}{days * 24 + hours}:{minutes:02}:{seconds:02}"
        if kind == "currency" and (currency := self._cell.get("office:currency")):
            self._currencies.add(CURRENCY + currency)
            return CURRENCY + currency
        if kind == "percentage":
            return PERCENT
        if kind == "float" and len(text) > 1 and text.startswith("0") and text.isdigit():
            return "0" * len(text)
        return (
            no_result(self._cell["table:formula"]) if kind is None and "table:formula" in self._cell else ""
        )
