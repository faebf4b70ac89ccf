"""Bytes to sheets. The content decides what a file is, never its name."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from core import InputError
from dashboard.tables.delimited import read_delimited
from dashboard.tables.limits import MAX_CELLS, MAX_COLUMNS, MAX_UPLOAD_BYTES, SPARE_ROWS
from dashboard.tables.sheets import Sheet
from dashboard.tables.spec import ReadOptions
from dashboard.tables.workbook import ZIP_SIGNATURE, is_workbook, read_workbook
from dashboard.tables.wrappings import read_archive, read_wrapped_text
from dashboard.workbooks.coding import Bounds

_OTHER_FILES = {
    "a PDF document": (b"%PDF",),
    "a picture": (b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"),
    "an archive": (b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!\x1a", b"\xfd7zXZ", b"PK\x05\x06"),
    "a database": (b"SQLite format", b"\0\x01\0\0Standard"),
}
_ANSWERS = {"decimal": ("point", "comma"), "date_order": ("day-first", "month-first")}


def read_sheets(data: bytes, options: ReadOptions, hints: frozenset[str], most_rows: int) -> list[Sheet]:
    """The sheets that hold something; at least one."""
    if len(data) > MAX_UPLOAD_BYTES:
        raise InputError(
            f"The file is larger than the limit of {MAX_UPLOAD_BYTES // 2**20} MB.",
            "Remove rows and columns that are not needed, or split it.",
        )
    for option, answers in _ANSWERS.items():
        if getattr(options, option) not in ("", *answers):
            raise InputError(
                f'"{getattr(options, option)}" is not an answer.', f"Use {' or '.join(answers)}."
            )
    for kind, signatures in _OTHER_FILES.items():
        if data.startswith(signatures):
            raise InputError(f"This is {kind}, not a table.", "Use a CSV, TSV, XLSX, XLS or ODS file.")
    bounds = Bounds(most_rows + SPARE_ROWS, MAX_COLUMNS, MAX_CELLS)
    if is_workbook(data):
        sheets = read_workbook(data, options.sheet, bounds)
    elif data.startswith(ZIP_SIGNATURE):
        sheets = read_archive(data, options, hints, bounds)
    elif (wrapped := read_wrapped_text(data, options, bounds)) is not None:
        sheets = wrapped
    else:
        sheets = [read_delimited(data, options.encoding, hints, bounds)]
    if not any(sheets):
        raise InputError("There is nothing in it.", "Use a file with a row of headers and rows below it.")
    return [sheet for sheet in sheets if sheet]


@contextmanager
def naming(filename: str, table: str | None = None) -> Iterator[None]:
    """Gives every fault raised inside the name of the file."""
    try:
        yield
    except InputError as error:
        for fault in (error, *error.others):
            fault.file, fault.table = filename, table
        raise
