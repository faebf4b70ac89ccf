"""Error cells and number formats in a workbook of Excel 97 to 2003."""

from __future__ import annotations

import struct
from collections.abc import Iterator

from dashboard.workbooks.marks import BUILT_IN_FORMATS, Marks, format_mark

_BEGIN, _END, _SHEET, _FORMAT, _STYLE = 0x0809, 0x000A, 0x0085, 0x041E, 0x00E0
_NUMBER, _SHORT_NUMBER, _SHORT_NUMBERS, _FORMULA, _FLAG_OR_ERROR = 0x0203, 0x027E, 0x00BD, 0x0006, 0x0205
_EXCEL_97 = b"\x00\x06"
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_SMALL_STREAM, _SMALL_SECTOR = 4096, 64


def xls_marks(data: bytes) -> dict[str, Marks]:
    stream = _workbook_stream(data)
    if stream[4:6] != _EXCEL_97:
        return {}
    formats, styles, starts = dict(BUILT_IN_FORMATS), [], {}
    for kind, record in _records(stream, 0):
        if kind == _FORMAT:
            formats[_short(record, 0)] = _text(record[4:], _short(record, 2))
        elif kind == _STYLE:
            styles.append(_short(record, 2))
        elif kind == _SHEET:
            starts[_text(record[7:], record[6])] = int.from_bytes(record[:4], "little")
    style_marks = {position: format_mark(formats.get(style, "")) for position, style in enumerate(styles)}
    return {name: _sheet_marks(stream, start, style_marks) for name, start in starts.items()}


def _sheet_marks(stream: bytes, start: int, style_marks: dict[int, str]) -> Marks:
    marks: Marks = {}
    for kind, record in _records(stream, start):
        found: list[str | None] = []
        if (kind == _FLAG_OR_ERROR and record[7]) or (
            kind == _FORMULA and record[6] == 2 and record[12:14] == b"\xff\xff"
        ):
            found = [_ERRORS.get(record[8 if kind == _FORMULA else 6], "#N/A")]
        elif kind in (_NUMBER, _SHORT_NUMBER, _FORMULA):
            found = [style_marks.get(_short(record, 4))]
        elif kind == _SHORT_NUMBERS:
            found = [style_marks.get(_short(record, offset)) for offset in range(4, len(record) - 2, 6)]
        for step, mark in enumerate(found):
            if mark:
                marks.setdefault(_short(record, 0), {})[_short(record, 2) + step] = mark
    return marks


def _records(stream: bytes, offset: int) -> Iterator[tuple[int, bytes]]:
    depth = 0  # a chart nests its own records inside a sheet's
    while offset + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, offset)
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[offset + 4 : offset + 4 + size]
        offset += 4 + size


def _short(record: bytes, offset: int) -> int:
    return int.from_bytes(record[offset : offset + 2], "little")


def _text(flagged: bytes, length: int) -> str:
    wide = flagged[0] & 1
    return flagged[1 : 1 + (length << wide)].decode("utf-16-le" if wide else "latin-1", errors="replace")


def _workbook_stream(data: bytes) -> bytes:
    """The file is a small file system: each stream is a chain of sectors."""
    size = 1 << _short(data, 30)
    body = memoryview(data)[size:]
    directory_start, _, _, small_table_start, _, index_start, index_count = struct.unpack_from(
        "<i6i", data, 48
    )
    index = _integers(data[76:512])
    for _ in range(min(index_count, len(data) // size)):
        *more, index_start = _integers(body[index_start * size :][:size])
        index += more
    table = _integers(b"".join(body[sector * size :][:size] for sector in index if sector >= 0))
    directory = _chain(body, table, directory_start, size)
    for offset in range(0, len(directory), 128):
        if directory[offset : offset + 18].lower() == "workbook\0".encode("utf-16-le"):
            start, length = struct.unpack_from("<iI", directory, offset + 116)
            if length >= _SMALL_STREAM:
                return _chain(body, table, start, size)[:length]
            small = memoryview(_chain(body, table, struct.unpack_from("<i", directory, 116)[0], size))
            return _chain(
                small, _integers(_chain(body, table, small_table_start, size)), start, _SMALL_SECTOR
            )
    return b""


def _chain(body: memoryview, table: list[int], sector: int, size: int) -> bytes:
    parts: dict[int, memoryview] = {}
    while 0 <= sector < len(table) and sector not in parts:
        parts[sector] = body[sector * size :][:size]
        sector = table[sector]
    return b"".join(parts.values())


def _integers(raw: bytes | memoryview) -> list[int]:
    return list(struct.unpack_from(f"<{len(raw) // 4}i", raw))
