"""Error cells and number formats in a binary workbook of Excel 2007 or later."""

from __future__ import annotations

import struct
from collections.abc import Iterator

from dashboard.workbooks.coding import RefusalError
from dashboard.workbooks.marks import BUILT_IN_FORMATS, ERRORS, Marks, style_marks
from dashboard.workbooks.package import Package

# Record types of the format MS-XLSB.
_ROW, _SHEET, _FORMAT, _STYLE, _BEGIN_CELL_STYLES, _END_CELL_STYLES = 0, 156, 44, 47, 617, 618
_NUMBERS, _ERROR_CELLS = (2, 5, 9), (3, 11)
_CELLS_WITHOUT_COLUMN = range(13, 19)  # which some libraries write, and ours would pass over


def xlsb_marks(package: Package, sheets: list[str]) -> dict[str, Marks]:
    links, paths = package.links("workbook.bin"), {}
    for kind, record in _records(package.read("xl/workbook.bin")):
        if kind == _SHEET:
            link, end = _text(record, 8)
            paths[_text(record, end)[0]] = links.get(link, "")
    styles = _styles(package.read("xl/styles.bin"))
    return {name: _sheet_marks(package.open(paths[name]).read(), styles) for name in sheets}


def _styles(part: bytes) -> dict[int, str]:
    codes, used, of_cells = dict(BUILT_IN_FORMATS), [], False
    for kind, record in _records(part):
        if kind == _FORMAT:
            codes[struct.unpack_from("<H", record)[0]] = _text(record, 2)[0]
        elif kind in (_BEGIN_CELL_STYLES, _END_CELL_STYLES):
            of_cells = kind == _BEGIN_CELL_STYLES
        elif kind == _STYLE and of_cells:
            used.append(struct.unpack_from("<H", record, 2)[0])
    return style_marks({at: codes.get(code, "") for at, code in enumerate(used)})


def _sheet_marks(part: bytes, styles: dict[int, str]) -> Marks:
    marks: Marks = {}
    row = 0
    for kind, record in _records(part):
        if kind == _ROW:
            (row,) = struct.unpack_from("<I", record)
        elif kind in _NUMBERS or kind in _ERROR_CELLS:
            column, style = struct.unpack_from("<II", record)
            if mark := styles.get(style & 0xFFFFFF) if kind in _NUMBERS else ERRORS.get(record[8], "#N/A"):
                marks.setdefault(row, {})[column] = mark
        elif kind in _CELLS_WITHOUT_COLUMN:
            raise RefusalError("unsupported")
    return marks


def _records(part: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(part):
        kind, at = _number(part, at)
        size, at = _number(part, at)
        yield kind, part[at : at + size]
        at += size


def _number(part: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte, the lowest first; the eighth says that more follow."""
    value = 0
    for shift in range(0, 28, 7):
        value |= (part[at] & 0x7F) << shift
        at += 1
        if part[at - 1] < 0x80:
            break
    return value, at


def _text(record: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * max(struct.unpack_from("<i", record, at)[0], 0)
    return record[at + 4 : end].decode("utf-16-le", "replace"), end
