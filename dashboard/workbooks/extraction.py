"""The child process: a request on standard input, and the cells of each sheet on standard output."""

from __future__ import annotations

import datetime as dt
import io
import marshal
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from dashboard.workbooks.coding import Bounds, CodedRows, RefusalError, code_rows
from dashboard.workbooks.marks import Marks, shown
from dashboard.workbooks.ods import Content, Merges
from dashboard.workbooks.xls import xls_marks
from dashboard.workbooks.xlsx import Package


def main() -> None:
    kind, chosen, bounds, total_rows, memory = marshal.load(sys.stdin.buffer)
    _cap_memory(memory)
    try:
        answer = "sheets", _extract(sys.stdin.buffer.read(), kind, chosen, Bounds(*bounds), total_rows)
    except RefusalError as refusal:
        answer = refusal.args[0], list(refusal.args[1:])
    except PasswordError:
        answer = "password", []
    sys.stdout.buffer.write(marshal.dumps(answer))


def _cap_memory(most: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # a lower cap is already in force
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def _extract(data: bytes, kind: str, chosen: list[str], bounds: Bounds, total_rows: int) -> list[Any]:
    """For each sheet: its name, whether it is hidden, and its rows, or None where others were chosen."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    hidden = {
        sheet.name: sheet.visible != SheetVisibleEnum.Visible
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }
    names = [name for name in hidden if name.strip().casefold() in chosen or not chosen]
    sheets = (
        _xlsx_sheets(data, book, names, bounds, total_rows)
        if kind == "xlsx"
        else _other_sheets(data, kind, book, names, bounds)
    )
    coded = {}
    for name, rows in zip(names, sheets, strict=True):
        coded[name] = tuple(rows)
        total_rows -= len(rows.numbers) // 4
        if total_rows < 0:
            raise RefusalError("rows")
    return [(name, is_hidden, coded.get(name)) for name, is_hidden in hidden.items()]


def _xlsx_sheets(
    data: bytes, book: CalamineWorkbook, names: list[str], bounds: Bounds, total_rows: int
) -> Iterator[CodedRows]:
    package = Package(zipfile.ZipFile(io.BytesIO(data)))
    if package.has_more_rows(names, total_rows):
        raise RefusalError("rows")
    for name in names:
        package.check_extent(name)
        if opening := package.opening(name, bounds.rows):
            sheet = CalamineWorkbook.from_filelike(io.BytesIO(opening)).get_sheet_by_name(name)
            if (rows := _coded(sheet, {}, [], bounds)).cut_short:
                yield rows
                continue
        sheet = book.get_sheet_by_name(name)
        yield _coded(sheet, package.marks(name), sheet.merged_cell_ranges or [], bounds)


def _other_sheets(
    data: bytes, kind: str, book: CalamineWorkbook, names: list[str], bounds: Bounds
) -> Iterator[CodedRows]:
    marks: dict[str, Marks] = {}
    merges: dict[str, Merges] = {}
    if kind == "xls":
        marks = xls_marks(data)
    elif kind == "ods":
        content = Content(zipfile.ZipFile(io.BytesIO(data)), bounds.rows)
        marks, merges = content.marks, content.merges
    for name in names:
        sheet = book.get_sheet_by_name(name)
        yield _coded(sheet, marks.get(name, {}), merges.get(name) or sheet.merged_cell_ranges or [], bounds)


def _coded(sheet: CalamineSheet, marks: Marks, merges: Merges, bounds: Bounds) -> CodedRows:
    try:
        rows = code_rows(_rows(sheet, marks, merges), bounds)
    except RefusalError as refusal:
        raise RefusalError(refusal.args[0], sheet.name) from None
    return rows._replace(values=[[_plain(cell) for cell in column] for column in rows.values])


def _rows(sheet: CalamineSheet, marks: Marks, merges: Merges) -> Iterator[tuple[int, list[Any]]]:
    """Rows from A1 on, as shown. A cell merged downwards holds for each row that it covers."""
    if sheet.start is None:
        return
    margin = [""] * sheet.start[1]
    merged: dict[int, list[tuple[int, int]]] = {}
    for (top, left), (bottom, _) in merges:
        if bottom > top:
            merged.setdefault(top, []).append((left, bottom))
    carried: list[tuple[int, int, Any]] = []
    cells = sheet.iter_rows()
    for position in range(max([(sheet.end or (0, 0))[0], *marks]) + 1):
        row: list[Any] = next(cells, [])
        if margin and len(row) == sheet.width:
            row = margin + row
        if bool in map(type, row):  # as keys, True and 1 would be one cell
            row = [str(cell).upper() if isinstance(cell, bool) else cell for cell in row]
        if position in marks:
            row += [""] * (max(marks[position]) + 1 - len(row))
            for column, mark in marks[position].items():
                row[column] = shown(row[column], mark)
        if carried or position in merged:
            carried = [entry for entry in carried if entry[1] >= position]
            for column, _, cell in carried if row.count("") < len(row) else ():
                row[column : column + 1] = [cell]
            carried += [
                (left, bottom, row[left]) for left, bottom in merged.get(position, ()) if left < len(row)
            ]
        yield position + 1, row


def _plain(cell: object) -> str | float:
    """Numbers stay numbers, as their text could be read in two ways. Dates and times become ISO text."""
    if isinstance(cell, int | float):
        return float(cell)
    if isinstance(cell, dt.timedelta):
        seconds = round(cell.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(cell, dt.datetime):
        rounded = min(cell, dt.datetime(9999, 1, 1)) + dt.timedelta(
            milliseconds=500
        )  # 23:59:59.999 is midnight
        return rounded.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return str(cell)
