"""Tables that come wrapped in something else: a zip archive, a web page, a web archive or XML."""

from __future__ import annotations

import codecs
import email
import io
import re
import zipfile
from dataclasses import replace
from pathlib import PurePosixPath

from core import InputError
from dashboard.tables.delimited import read_delimited
from dashboard.tables.encodings import find_encoding
from dashboard.tables.limits import MAX_ROWS, MAX_UPLOAD_BYTES, SPARE_ROWS, too_many_rows
from dashboard.tables.sheets import Sheet
from dashboard.tables.spec import ReadOptions
from dashboard.tables.workbook import (
    ARCHIVE_FAULTS,
    archive_parts,
    damaged,
    holds_no_table,
    read_markup,
    require_sheets,
)
from dashboard.workbooks.coding import Bounds

_OPENING = 8192
_MOST_FILES = 200
_WEB_ARCHIVE = re.compile(r"(?:[\w-]+:.*\n(?:[ \t].*\n)*){0,10}?MIME-Version:", re.IGNORECASE)
_MARKUP = re.compile(r"<[?!a-zA-Z][^<]*>")
_CHARSET = re.compile(r"""(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.IGNORECASE)
_EXCEL_XML = "urn:schemas-microsoft-com:office:spreadsheet"


def read_archive(data: bytes, options: ReadOptions, hints: frozenset[str], bounds: Bounds) -> list[Sheet]:
    """Each CSV file in a zip archive is a sheet, named as the file."""
    paths = {PurePosixPath(part.filename.replace("\\", "/")): part for part in archive_parts(data)}
    seen = [path for path in sorted(paths) if not path.name.startswith(".")]  # macOS adds hidden twins
    files = [path for path in seen if path.suffix.lower() in (".csv", ".tsv")]
    files = files or [path for path in seen if path.suffix.lower() == ".txt"]
    if not files or len(files) > _MOST_FILES:
        raise holds_no_table()
    if sum(paths[path].file_size for path in files) > MAX_UPLOAD_BYTES:
        raise InputError(
            f"The files in this archive are larger than the limit of {MAX_UPLOAD_BYTES // 2**20} MB.",
            "Remove rows and columns that are not needed, or upload fewer files.",
        )
    names = {" ".join(path.parts): paths[path] for path in files}
    wanted, sheets = require_sheets(options.sheet, list(names)), []
    for name in filter(wanted.__contains__, names):
        if names[name].flag_bits & 1:
            raise InputError("The archive is protected by a password.", "Unpack it, and upload its files.")
        try:
            with zipfile.ZipFile(io.BytesIO(data)).open(names[name]) as stream:
                content = stream.read(names[name].file_size + 1)  # a header can understate the size
        except (*ARCHIVE_FAULTS, KeyError):
            raise damaged() from None
        try:
            sheets.append(replace(read_delimited(content, options.encoding, hints, bounds), name=name))
        except InputError as error:
            error.sheet = name
            raise
        if sum(map(len, sheets)) > MAX_ROWS + SPARE_ROWS:
            raise too_many_rows()
    # The separator settles what 1.234 means, so it has to be one.
    if len({sheet.separator for sheet in sheets if len(sheet.columns) > 1}) > 1:
        raise InputError(
            "The files in this archive separate their columns in different ways.",
            "Unpack it, and upload the files that you need.",
        )
    return sheets


def read_wrapped_text(data: bytes, options: ReadOptions, bounds: Bounds) -> list[Sheet] | None:
    """None for any text but a web page, a web archive or XML."""
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    opening = data[:_OPENING].decode("utf-16" if wide else "utf-8-sig", "replace").lstrip()
    if _WEB_ARCHIVE.match(opening):
        kind, texts = (
            "html",
            _archived_pages(data.decode("utf-16", "replace").encode() if wide else data, options),
        )
    elif _MARKUP.match(opening):
        text = _decoded(data, opening, options)
        if not re.search(r"<(?:\w+:)?table\b", text, re.IGNORECASE):
            return None
        kind, texts = (
            "xml" if _EXCEL_XML in opening and "<html" not in opening.lower() else "html",
            {"": text},
        )
    else:
        return None
    return read_markup(kind, texts, options.sheet, bounds)


def _archived_pages(data: bytes, options: ReadOptions) -> dict[str, str]:
    try:
        parts = list(email.message_from_bytes(data.removeprefix(codecs.BOM_UTF8).lstrip()).walk())
    except RecursionError:
        raise damaged() from None
    pages = {}
    for number, part in enumerate(parts, 1):
        name = PurePosixPath(str(part.get("Content-Location", ""))).stem
        content = part.get_payload(decode=True)
        # Excel adds a page that holds only its row of tabs.
        if part.get_content_type() == "text/html" and isinstance(content, bytes) and name != "tabstrip":
            stated = f"charset={part.get_content_charset() or ''} {content[:_OPENING].decode('latin-1')}"
            pages[name if name and name not in pages else f"Page {number}"] = _decoded(
                content, stated, options
            )
    return {"": pages.popitem()[1]} if len(pages) == 1 else pages


def _decoded(data: bytes, opening: str, options: ReadOptions) -> str:
    """What a page says of its own encoding counts as the user's answer would."""
    stated = [name.lower() for name in _CHARSET.findall(opening)]
    known = [name for name in stated if re.fullmatch(r"windows-125\d|iso-8859-(?:[1-9]|1[013-6])", name)]
    return data.decode(find_encoding(data, options.encoding or next(iter(known), "")))
