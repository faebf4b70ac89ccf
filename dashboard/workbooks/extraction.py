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
from dashboard.workbooks.marks import Marks, Merges, shown
from dashboard.workbooks.ods import Content
from dashboard.workbooks.package import Package
from dashboard.workbooks.xlsb import xlsb_marks
from dashboard.workbooks.xlsx import Workbook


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
    if kind in ("html", "xml"):
        return _markup_sheets(marshal.loads(data), kind, chosen, bounds, total_rows)
    if kind in ("xlsx", "xlsb") and Package(data).has_odd_names:
        data = Package(data).copy()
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


def _markup_sheets(
    texts: dict[str, str], kind: str, chosen: list[str], bounds: Bounds, total_rows: int
) -> list[Any]:
    from dashboard.workbooks.markup import is_hidden, page_rows, xml_sheets

    pages = ((name, page_rows(text), None) for name, text in texts.items())
    sheets = []
    for name, rows, element in xml_sheets(texts[""]) if kind == "xml" else pages:
        coded = _plainly_coded(name, rows, bounds)
        total_rows -= len(coded.numbers) // 4
        if total_rows < 0:
            raise RefusalError("rows")
        wanted = not chosen or name.strip().casefold() in chosen
        sheets.append((name, element is not None and is_hidden(element), tuple(coded) if wanted else None))
    return sheets


def _xlsx_sheets(
    data: bytes, book: CalamineWorkbook, names: list[str], bounds: Bounds, total_rows: int
) -> Iterator[CodedRows]:
    package = Workbook(Package(data))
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
        from dashboard.workbooks.xls import xls_marks

        marks = xls_marks(data, names)
    elif kind == "xlsb":
        marks = xlsb_marks(Package(data), names)
    elif kind == "ods":
        content = Content(zipfile.ZipFile(io.BytesIO(data)), bounds.rows)
        marks, merges = content.marks, content.merges
    for name in names:
        sheet = book.get_sheet_by_name(name)
        yield _coded(sheet, marks.get(name, {}), merges.get(name) or sheet.merged_cell_ranges or [], bounds)


def _coded(sheet: CalamineSheet, marks: Marks, merges: Merges, bounds: Bounds) -> CodedRows:
    return _plainly_coded(sheet.name, _rows(sheet, marks, merges), bounds)


def _plainly_coded(name: str, rows: Iterator[tuple[int, list[Any]]], bounds: Bounds) -> CodedRows:
    try:
        coded = code_rows(rows, bounds)
    except RefusalError as refusal:
        raise RefusalError(refusal.args[0], name) from None
    return coded._replace(values=[[_plain(cell) for cell in column] for column in coded.values])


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
            row += [""] * (max(marks[position], default=0) + 1 - len(row))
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
        seconds = round(abs(cell.total_seconds()))
        return (
            "-" * (seconds > 0 > cell.days) + f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
        )
    if isinstance(cell, dt.datetime):
        rounded = min(cell, dt.datetime(9999, 1, 1)) + dt.timedelta(
            milliseconds=500
        )  # 23:59:59.999 is midnight
        return rounded.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return str(cell)
