"""A quick pass over the XML of an Excel workbook, before the library spends memory on it."""

from __future__ import annotations

import io
import posixpath
import re
import shutil
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from dashboard.workbooks.coding import RefusalError
from dashboard.workbooks.marks import BUILT_IN_FORMATS, NO_RESULT, Marks, format_mark

_CHUNK = 2**20
_LARGE_SHEET = 4 * 2**20
_SPARSE_CELLS = 12_000_000  # the library spends 32 bytes on each cell of a sheet's rectangle

_PREFIX = re.compile(rb"<(\w+:)worksheet\b")
_PLACE = rb'(?=[^>]*?\br="([A-Z]{1,3})([0-9]{1,9})")'
_ERROR = re.compile(rb'<c (?=[^>]*?\bt="e")' + _PLACE + rb"[^>]*>(?:<f[^>]*>(?:[^<]*</f>)?)?<v>([^<]*)")
_FORMULA_ALONE = re.compile(rb"(?:</f>|<f [^>]*/>)(?:<v ?/>|<v></v>)?</c>")
_CELL = re.compile(rb"<c " + _PLACE + rb"([^>]*)>")
_FILLED_CELL = re.compile(rb"<c " + _PLACE + rb"[^>]*[^/]>")
_FILLED_ROW_END = re.compile(rb"</c>(?:<c [^>]*/>)*</row>")
_DIMENSION = re.compile(rb'<dimension ref="[A-Z0-9]+:([A-Z]{1,3})([0-9]{1,9})"')


class Package:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        targets = {
            link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:]
            for link in self._xml("xl/_rels/workbook.xml.rels")
        }
        self._paths = {
            sheet.get("name"): targets.get(value, "")
            for sheet in self._xml("xl/workbook.xml").iterfind(".//{*}sheet")
            for attribute, value in sheet.items()
            if attribute.endswith("}id")
        }
        styles = self._xml("xl/styles.xml")
        formats = BUILT_IN_FORMATS | {
            int(entry.get("numFmtId", 0)): entry.get("formatCode", "")
            for entry in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        self._style_marks = {
            b"%d" % position: mark
            for position, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if (mark := format_mark(formats.get(int(style.get("numFmtId", 0)), "")))
        }

    def has_more_rows(self, sheets: list[str], most: int) -> bool:
        """Never true by mistake. Whatever it misses is refused later, while the cells are read."""
        declared = [self._declared_extent(sheet) for sheet in sheets]
        if all(declared) and sum(extent[0] for extent in declared if extent) <= most:
            return False
        for sheet in sheets:
            for chunk in self._chunks(sheet):
                most -= _filled_rows(chunk)
                if most < 0:
                    return True
        return False

    def check_extent(self, sheet: str) -> None:
        rows, columns = self._declared_extent(sheet) or (0, 0)
        most = max(_SPARSE_CELLS, self._size(sheet))
        if rows * columns <= most:
            return
        rows = columns = 0  # formatting alone also stretches the declared extent
        for chunk in self._chunks(sheet):
            for letters, row in _FILLED_CELL.findall(chunk):
                rows, columns = max(rows, int(row)), max(columns, _column(letters) + 1)
            if rows * columns > most:
                raise RefusalError("spread", sheet)

    def opening(self, sheet: str, rows: int) -> bytes | None:
        """A copy of the workbook with just over so many rows of this sheet, where it has far more."""
        if self._size(sheet) < max(_LARGE_SHEET, 200 * rows):
            return None
        kept = []
        for chunk in self._chunks(sheet):
            kept.append(chunk)
            rows -= _filled_rows(chunk)
            if rows < 0 and chunk.endswith(b"</row>"):
                break
        else:
            return None
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as archive:
            archive.writestr(self._paths[sheet], b"".join(kept) + b"</sheetData></worksheet>")
            for path in set(self._archive.namelist()) - set(self._paths.values()):
                with self._archive.open(path) as source, archive.open(path, "w") as target:
                    shutil.copyfileobj(source, target)
        return copy.getvalue()

    def marks(self, sheet: str) -> Marks:
        marks: Marks = {}

        def mark(letters: bytes, row: bytes, text: str) -> None:
            marks.setdefault(int(row) - 1, {})[_column(letters)] = text

        styled = re.compile(rb'<c (?=[^>]*?\bs="(%s)")%s[^>]*[^/]>' % (b"|".join(self._style_marks), _PLACE))
        for chunk in self._chunks(sheet):
            for style, letters, row in styled.findall(chunk) if self._style_marks else ():
                mark(letters, row, self._style_marks[style])
            for letters, row, error in _ERROR.findall(chunk) if b't="e"' in chunk else ():
                mark(letters, row, error.decode(errors="replace"))
            for formula in _FORMULA_ALONE.finditer(chunk) if b"<f" in chunk else ():
                cell = _CELL.match(chunk, max(chunk.rfind(b"<c ", 0, formula.start()), 0))
                if cell and b't="str"' not in cell[3]:  # else its result is empty text
                    mark(cell[1], cell[2], NO_RESULT)
        return marks

    def _xml(self, path: str) -> ElementTree.Element:
        found = path in self._archive.namelist()
        return ElementTree.fromstring(self._archive.read(path) if found else "<none/>")

    def _size(self, sheet: str) -> int:
        path = self._paths.get(sheet, "")
        return self._archive.getinfo(path).file_size if path in self._archive.namelist() else 0

    def _declared_extent(self, sheet: str) -> tuple[int, int] | None:
        match = _DIMENSION.search(next(self._chunks(sheet), b"")[:4096])
        return (int(match[2]), _column(match[1]) + 1) if match else None

    def _chunks(self, sheet: str) -> Iterator[bytes]:
        """The sheet's XML in whole rows, without a namespace prefix."""
        if not self._size(sheet):
            return
        with self._archive.open(self._paths[sheet]) as stream:
            rest, chunk = b"", stream.read(_CHUNK)
            prefix = _PREFIX.search(chunk[:4096])
            while chunk:
                chunk = rest + chunk
                if prefix:
                    chunk = chunk.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
                end = chunk.rfind(b"</row>") + len(b"</row>") if b"</row>" in chunk else len(chunk)
                yield chunk[:end]
                rest, chunk = chunk[end:], stream.read(_CHUNK)


def _filled_rows(chunk: bytes) -> int:
    return len(_FILLED_ROW_END.findall(chunk)) if b"/></row>" in chunk else chunk.count(b"</c></row>")


def _column(letters: bytes) -> int:
    position = 0
    for letter in letters:
        position = position * 26 + letter - ord("A") + 1
    return position - 1
