"""A workbook to sheets, by way of a child process with a cap on its memory and time."""

from __future__ import annotations

import io
import marshal
import subprocess
import sys
import zipfile
import zlib
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from core import InputError
from dashboard.tables.limits import MAX_ROWS, MAX_UNPACKED_BYTES, SPARE_ROWS, too_many_rows, too_spread_out
from dashboard.tables.sheets import Sheet, build_sheet
from dashboard.tables.spec import Choice, Question
from dashboard.workbooks.coding import Bounds, CodedRows
from dashboard.workbooks.package import part_key

ZIP_SIGNATURE = b"PK\x03\x04"
XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
ARCHIVE_FAULTS = (zipfile.BadZipFile, zlib.error, OSError, EOFError, RuntimeError, ValueError, OverflowError)
SHEET_JOINER = "/"  # no sheet name may hold it

_KINDS = {"xl/workbook.xml": "xlsx", "xl/workbook.bin": "xlsb", "content.xml": "ods"}
_START = "import sys; sys.path += sys.argv[1:]; from dashboard.workbooks.extraction import main; main()"
_SECONDS = 110
_BASE_MEMORY = 450 * 2**20
_MEMORY_PER_BYTE = {"xlsx": 6, "ods": 6, "xlsb": 25, "xls": 40, "html": 16, "xml": 16}
_MOST_PARTS = 20_000
_LARGEST_SHEET_LIST = 2**22


def read_workbook(data: bytes, chosen: str, bounds: Bounds) -> list[Sheet]:
    """Any archive given here has passed ``is_workbook``."""
    if data.startswith(XLS_SIGNATURE):
        return _extract("xls", data, len(data), chosen, bounds)
    parts = archive_parts(data)
    kind = next(_KINDS[key] for part in parts if (key := part_key(part.filename)) in _KINDS)
    return _extract(kind, data, sum(part.file_size for part in parts), chosen, bounds)


def read_markup(kind: str, texts: dict[str, str], chosen: str, bounds: Bounds) -> list[Sheet]:
    """``texts`` are web pages by name, for the kind "html", or one document named "", for "xml"."""
    data = marshal.dumps(texts)
    return _extract(kind, data, len(data), chosen, bounds)


def is_workbook(data: bytes) -> bool:
    if data.startswith(ZIP_SIGNATURE):
        return any(part_key(part.filename) in _KINDS for part in archive_parts(data))
    return data.startswith(XLS_SIGNATURE)


def require_sheets(chosen: str, names: list[str]) -> set[str]:
    """The names that the user chose; all, with no choice."""
    wanted = set(_wanted(chosen))
    if not wanted <= {name.strip().casefold() for name in names}:
        answers = [Choice(name) for name in names]
        raise Question(f'There is no sheet named "{chosen}".', "Choose the sheet to read.", "sheet", answers)
    return {name for name in names if not wanted or name.strip().casefold() in wanted}


def _wanted(chosen: str) -> list[str]:
    return [name.strip().casefold() for name in chosen.split(SHEET_JOINER) if name.strip()]


def _extract(kind: str, data: bytes, size: int, chosen: str, bounds: Bounds) -> list[Sheet]:
    memory = _BASE_MEMORY + _MEMORY_PER_BYTE[kind] * size
    outcome, content = _ask_child((kind, _wanted(chosen), tuple(bounds), MAX_ROWS + SPARE_ROWS, memory), data)
    if outcome == "password":
        raise InputError("The workbook is protected by a password.", "Save a copy without the password.")
    if outcome == "unsupported":
        raise damaged()
    if outcome != "sheets":
        error = too_many_rows() if outcome == "rows" else too_spread_out()
        error.sheet = content[0] or None if content else None
        raise error
    require_sheets(chosen, [name for name, _, _ in content])
    return [build_sheet(name, CodedRows(*rows), hidden=hidden) for name, hidden, rows in content if rows]


def archive_parts(data: bytes) -> list[zipfile.ZipInfo]:
    """From the archive's directory alone. Refuses one that would unpack to too much."""
    if data.count(b"PK\x01\x02") > _MOST_PARTS:
        raise holds_no_table()
    try:
        parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError):
        raise damaged() from None
    size = sum(part.file_size for part in parts)
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            f"The file unpacks to {size / 2**20:,.0f} MB; the limit is {MAX_UNPACKED_BYTES // 2**20} MB.",
            "Remove sheets and columns that are not needed, or save the table as CSV.",
        )
    return parts


def _ask_child(request: tuple[Any, ...], data: bytes) -> tuple[str, list[Any]]:
    paths = [str(Path(__file__).parents[2]), *filter(None, sys.path)]
    try:
        child = subprocess.run(
            [sys.executable, "-I", "-S", "-c", _START, *paths],
            input=marshal.dumps(request) + data,
            capture_output=True,
            timeout=_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise InputError("The workbook takes too long to read.", "Save the table as CSV.") from None
    if child.returncode == 0:
        return marshal.loads(child.stdout)
    if any(sign in child.stderr for sign in (b"memory allocation", b"MemoryError", b"limit exceeded")):
        raise too_spread_out()
    if b"ImportError" in child.stderr or b"ModuleNotFoundError" in child.stderr:
        raise ImportError(child.stderr.decode(errors="replace"))  # our installation is at fault, not the file
    raise damaged()


def holds_no_table() -> InputError:
    return InputError(
        "This is an archive or a document, with no workbook or CSV file in it.",
        "Take the table out of it, and save that as CSV or XLSX.",
    )


def damaged() -> InputError:
    return InputError(
        "The file is damaged, or is no workbook.",
        "Open it in a spreadsheet and save it again as XLSX or CSV.",
    )


def sheet_names(data: bytes) -> list[str]:
    """Of an XLSX file, without reading its cells. None for any other file, or a damaged one."""
    if not data.startswith(ZIP_SIGNATURE):
        return []
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("xl/workbook.xml") as part:
            listing = ElementTree.fromstring(part.read(_LARGEST_SHEET_LIST))
    except (*ARCHIVE_FAULTS, LookupError, ElementTree.ParseError):
        return []
    return [sheet.get("name", "") for sheet in listing.iterfind(".//{*}sheet")]
