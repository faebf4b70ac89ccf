"""Single tables as files: results, a grid's rows, and templates to fill in."""

from __future__ import annotations

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from dashboard.exports.sheets import Book
from dashboard.report import Download, ResultTable
from dashboard.tables import Cells, TableSpec, cell_text

_FORMULA_START = re.compile(r"'*[=+\-@\t\r]")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


def table_csv(table: ResultTable) -> bytes:
    return _csv([[field.title for field in table.fields], *table.rows])


def cells_csv(spec: TableSpec, rows: Sequence[Cells]) -> bytes:
    names = [column.name for column in spec.columns]
    return _csv([names, *([row.get(name, "") for name in names] for row in rows)])


def template_workbook(spec: TableSpec, rows: Sequence[Cells]) -> bytes:
    book = Book(spec.title)
    book.input_sheet(spec.title, spec, rows)
    book.help_sheet(spec)
    return book.finish()


def download_bytes(download: Download) -> bytes:
    content = download.content()
    if isinstance(content, bytes):
        return content
    tables = [content] if isinstance(content, ResultTable) else content
    if download.filename.lower().endswith(".xlsx"):
        book = Book(download.label)
        for table in tables:
            book.sheet(table.title).data_table(table)
        return book.finish()
    if len(tables) == 1:
        return table_csv(tables[0])
    parts = ([[table.title], [field.title for field in table.fields], *table.rows, []] for table in tables)
    return _csv(row for part in parts for row in part)


def _csv(rows: Iterable[Sequence[Any]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in rows)
    # Without the byte order mark, Excel reads UTF-8 in the local code page.
    return text.getvalue().encode("utf-8-sig", "replace")


def _csv_cell(cell: Any) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula. The reader takes it off again."""
    if isinstance(cell, str):
        return f"'{cell}" if _FORMULA_START.match(cell) and not _NUMBER.fullmatch(cell) else cell
    return str(cell) if isinstance(cell, float) and math.isinf(cell) else cell_text(cell)
