"""A file to the typed table that a spec describes."""

from __future__ import annotations

import csv
import io
from dataclasses import replace

from dashboard.tables.cells import parse_cells
from dashboard.tables.headers import match_headers
from dashboard.tables.spec import ReadOptions, Table, TableSpec

_NO_ANSWERS = ReadOptions()


def read_table(data: bytes, filename: str, spec: TableSpec, options: ReadOptions = _NO_ANSWERS) -> Table:
    reader = csv.DictReader(io.StringIO(data.decode("utf-8-sig")))
    headers = match_headers(spec, reader.fieldnames or ())
    table = parse_cells(spec, [{name: row[header] for name, header in headers.items()} for row in reader])
    return replace(table, file=filename, headers=headers, rows=[row + 1 for row in table.rows])
