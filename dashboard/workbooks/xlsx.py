"""What an XLSX workbook holds beyond its stored values, and its size before memory is spent on it."""

from __future__ import annotations

from collections.abc import Iterator

from dashboard.workbooks.coding import RefusalError
from dashboard.workbooks.marks import BUILT_IN_FORMATS, Marks, style_marks
from dashboard.workbooks.package import Package
from dashboard.workbooks.worksheet import Worksheet

_CHUNK = 2**20
_LARGE_SHEET = 4 * 2**20
_SPARSE_CELLS = 12_000_000  # the library spends 32 bytes on each cell of a sheet's rectangle
# However XML is written, an error cell or a formula leaves one of these in it.
_TRACES = (b'"e"', b"'e'", b"&#", b"<f", b":f", b"<!", b"\0")


class Workbook:
    def __init__(self, package: Package) -> None:
        self._package = package
        links, book, styles = (
            package.links("workbook.xml"),
            package.xml("xl/workbook.xml"),
            package.xml("xl/styles.xml"),
        )
        self._paths = {
            sheet.get("name"): links.get(value, "")
            for sheet in book.iterfind(".//{*}sheet")
            for attribute, value in sheet.items()
            if attribute.endswith("}id")
        }
        # Libraries that cannot calculate ask the spreadsheet to do so on opening.
        self._uncalculated = any(
            each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr")
        )
        codes = BUILT_IN_FORMATS | {
            int(entry.get("numFmtId", 0)): entry.get("formatCode", "")
            for entry in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        used = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        self._styles = style_marks(
            {str(at): codes.get(int(style.get("numFmtId", 0)), "") for at, style in used}
        )

    def has_more_rows(self, sheets: list[str], most: int) -> bool:
        """Never true by mistake. Whatever it misses is refused later, while the cells are read."""
        declared = [self._read(sheet, -1).declared for sheet in sheets]
        if all(declared) and sum(extent[0] for extent in declared if extent) <= most:
            return False
        for sheet in sheets:
            for chunk in self._chunks(sheet):
                most -= chunk.count(b"</c></row>")
                if most < 0:
                    return True
        return False

    def check_extent(self, sheet: str) -> None:
        rows, columns = self._read(sheet, -1).declared or (0, 0)
        most = max(_SPARSE_CELLS, self._package.size(self._paths[sheet]))
        if rows * columns > most:
            filled = self._read(sheet)  # formatting alone also stretches the declared extent
            if filled.height * filled.width > most:
                raise RefusalError("spread", sheet)

    def opening(self, sheet: str, rows: int) -> bytes | None:
        """A copy of the workbook with just over so many rows of this sheet, where it has far more."""
        path = self._paths[sheet]
        if self._package.size(path) < max(_LARGE_SHEET, 200 * rows):
            return None
        if not (read := self._read(sheet, rows)).stopped_at:
            return None
        with self._package.open(path) as stream:
            return self._package.copy(
                {path: stream.read(read.stopped_at) + read.closing}, {*self._paths.values()}
            )

    def marks(self, sheet: str) -> Marks:
        """Most large exports hold plain values alone, and are spared the parser."""
        last = b""
        for chunk in self._chunks(sheet):
            if self._styles or any(trace in last + chunk for trace in _TRACES):
                return self._read(sheet).marks
            last = chunk[-3:]
        return {}

    def _read(self, sheet: str, most_rows: float = float("inf")) -> Worksheet:
        with self._package.open(self._paths[sheet]) as stream:
            return Worksheet(self._styles, uncalculated=self._uncalculated).read(stream, most_rows)

    def _chunks(self, sheet: str) -> Iterator[bytes]:
        with self._package.open(self._paths[sheet]) as stream:
            while chunk := stream.read(_CHUNK):
                yield chunk
