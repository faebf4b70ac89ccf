"""Tables in a web page, or in Excel 2003's XML. Many fleet systems save these under the name .xls."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

from lxml import etree

from dashboard.workbooks.coding import RefusalError
from dashboard.workbooks.marks import no_result, shown, style_marks

Rows = Iterator[tuple[int, list[Any]]]

_CHUNK = 2**16
_WIDEST = 16_384
_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_EXCEL = "{urn:schemas-microsoft-com:office:excel}"
_PLACING = ("Index", "MergeAcross", "MergeDown")
_NAMED_FORMATS = {"Percent": "0%", "Euro Currency": "0 €"}
_EPOCH = dt.datetime(1899, 12, 31)  # the date of a time of day, and of a duration


@dataclass
class _Grid:
    """Places cells in a row. A cell that spans rows holds for each of them."""

    row: list[Any] = field(default_factory=list)
    above: dict[int, tuple[int, Any]] = field(default_factory=dict)  # column -> rows to go, and the cell
    below: dict[int, tuple[int, Any]] = field(default_factory=dict)

    def advance(self, column: int = 0) -> int:
        """To the first free column from this one on."""
        while len(self.row) < min(column, _WIDEST) or len(self.row) in self.above:
            self._pass_one()
        return len(self.row)

    def put(self, cell: Any, across: int = 1, down: int = 1) -> None:
        self.advance()
        for value in [cell, *[""] * (min(across, _WIDEST) - 1)]:
            if down > 1:
                self.below[len(self.row)] = down - 1, value
            self.row.append(value)
        if len(self.row) > _WIDEST:
            raise RefusalError("spread")

    def end_row(self) -> list[Any]:
        while len(self.row) <= max(self.above, default=-1):
            self._pass_one()
        row, self.row = self.row, []
        self.above = {
            at: (left - 1, cell) for at, (left, cell) in self.above.items() if left > 1
        } | self.below
        self.below = {}
        return row

    def _pass_one(self) -> None:
        self.row.append(self.above.get(len(self.row), (0, ""))[1])


@dataclass
class _Table(_Grid):
    text: list[str] | None = None  # of the cell that is open
    span: tuple[int, int] = (1, 1)


class _Page:
    """Takes the events of lxml's parser, which closes what the page leaves open."""

    def __init__(self) -> None:
        self.rows: list[list[Any]] = []
        self._tables: list[_Table] = []
        self._unseen = 0  # depth inside scripts and styles

    def start(self, tag: str, attributes: Any) -> None:
        self._unseen += tag in ("script", "style")
        if tag == "table":
            self._tables.append(_Table())
        elif tag in ("td", "th") and self._tables:
            self.end("td")
            spans = (attributes.get(name, "").strip() for name in ("colspan", "rowspan"))
            across, down = (max(int(span[:6]), 1) if span.isdecimal() else 1 for span in spans)
            self._tables[-1].text, self._tables[-1].span = [], (across, down)
        elif tag == "tr" and self._tables and (self._tables[-1].row or self._tables[-1].text is not None):
            self.end("tr")
        elif tag in ("br", "p", "div"):
            self.data(" ")

    def end(self, tag: str) -> None:
        self._unseen -= tag in ("script", "style")
        if not self._tables or tag not in ("td", "th", "tr", "table"):
            return
        table = self._tables[-1]
        if table.text is not None:
            table.put(" ".join("".join(table.text).split()), *table.span)
            table.text = None
        if tag in ("tr", "table") and table.row:
            self.rows.append(table.end_row())
        if tag == "table":
            self._tables.pop()

    def data(self, text: str) -> None:
        if self._tables and not self._unseen and self._tables[-1].text is not None:
            self._tables[-1].text.append(text)

    def close(self) -> None:
        while self._tables:
            self.end("table")


def page_rows(page: str) -> Rows:
    """The rows of all its tables, one below the other, as a spreadsheet opens it."""
    target, number = _Page(), 0
    parser = etree.HTMLParser(target=target, huge_tree=True, no_network=True)
    for start in range(0, len(page) + _CHUNK, _CHUNK):
        parser.feed(page[start : start + _CHUNK]) if start < len(page) else parser.close()
        rows, target.rows = target.rows, []
        yield from enumerate(rows, number + 1)
        number += len(rows)
    if parser.feed_error_log.filter_from_fatals():  # the parser gave up, so rows may be missing
        raise RefusalError("unsupported")


def xml_sheets(text: str) -> Iterator[tuple[str, Rows, ElementTree.Element]]:
    """Each sheet's name, its rows, and its element for ``is_hidden``. Take the rows before the next sheet."""
    events = _events(text)
    styles: dict[str, str] = {}
    for event, element in events:
        if (event, element.tag) == ("end", f"{_SS}Styles"):
            styles = _styles(element)
        elif (event, element.tag) == ("start", f"{_SS}Worksheet"):
            yield _attribute(element, "Name"), _sheet_rows(events, styles), element


def is_hidden(sheet: ElementTree.Element) -> bool:
    return "Hidden" in sheet.findtext(f"{_EXCEL}WorksheetOptions/{_EXCEL}Visible", "")


def _events(text: str) -> Iterator[Any]:
    parser: Any = ElementTree.XMLPullParser(("start", "end"))
    text = text.lstrip("\ufeff \t\r\n")
    for start in range(0, len(text), _CHUNK):
        parser.feed(text[start : start + _CHUNK])
        yield from parser.read_events()
    parser.close()
    yield from parser.read_events()


def _attribute(element: ElementTree.Element, name: str) -> str:
    return element.get(_SS + name) or element.get(name, "")


def _styles(styles: ElementTree.Element) -> dict[str, str]:
    codes: dict[str, str] = {}
    for style in styles:
        own = style.find(f"{_SS}NumberFormat")
        code = codes.get(_attribute(style, "Parent"), "") if own is None else _attribute(own, "Format")
        codes[_attribute(style, "ID")] = _NAMED_FORMATS.get(code, code)
    return style_marks(codes)


def _sheet_rows(events: Iterator[Any], styles: dict[str, str]) -> Rows:
    grid, number, column = _Grid(), 0, 0
    column_styles: dict[int, str] = {}
    for event, element in events:
        if event == "start":
            continue
        if element.tag == f"{_SS}Worksheet":
            return
        if element.tag == f"{_SS}Column":
            first = int(_attribute(element, "Index") or column + 1) - 1
            column = min(first + int(_attribute(element, "Span") or 0) + 1, _WIDEST)
            column_styles |= dict.fromkeys(range(first, column), _attribute(element, "StyleID"))
        elif element.tag == f"{_SS}Row":
            last, number = number, int(_attribute(element, "Index") or number + 1)
            while grid.above and (last := last + 1) < number:
                grid.end_row()
            for cell in element.iterfind(f"{_SS}Cell"):
                index, across, down = (int(_attribute(cell, name) or 0) for name in _PLACING)
                at = grid.advance(index - 1)
                style = _attribute(cell, "StyleID") or _attribute(element, "StyleID") or column_styles.get(at)
                grid.put(_xml_cell(cell, styles.get(style or "Default", "")), across + 1, down + 1)
            yield number, grid.end_row()
            number += int(_attribute(element, "Span") or 0)
            element.clear()


def _xml_cell(cell: ElementTree.Element, mark: str) -> Any:
    data = cell.find(f"{_SS}Data")
    text, kind = ("", "") if data is None else ("".join(data.itertext()), _attribute(data, "Type"))
    if _attribute(cell, "Formula") and not text and kind != "String":
        return no_result(_attribute(cell, "Formula"))
    try:
        if kind == "Number":
            return shown(float(text), mark) if mark else float(text)
        if kind == "DateTime":
            moment = dt.datetime.fromisoformat(text.strip()).replace(tzinfo=None)
            return moment - _EPOCH if moment < dt.datetime(1900, 3, 1) else moment
    except ValueError:
        return text
    return ("TRUE" if text.strip() == "1" else "FALSE") if kind == "Boolean" else text
