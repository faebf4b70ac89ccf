"""Bytes or grid cells to a typed table: the only reader."""

from dashboard.tables.cells import parse_cells, tidy_cells, to_cells
from dashboard.tables.headers import match_headers, normalise_header
from dashboard.tables.limits import MAX_UPLOAD_BYTES
from dashboard.tables.logs import read_raw
from dashboard.tables.raw import Parsed, RawTable
from dashboard.tables.reading import read_table
from dashboard.tables.spec import (
    Cells,
    Choice,
    Column,
    MissingColumns,
    Question,
    ReadOptions,
    SkippedRow,
    SourceFile,
    Table,
    TableSpec,
)
from dashboard.tables.units import split_unit
from dashboard.tables.values import cell_text, parse_value
from dashboard.tables.vocabulary import normalise

__all__ = [
    "MAX_UPLOAD_BYTES",
    "Cells",
    "Choice",
    "Column",
    "MissingColumns",
    "Parsed",
    "Question",
    "RawTable",
    "ReadOptions",
    "SkippedRow",
    "SourceFile",
    "Table",
    "TableSpec",
    "cell_text",
    "match_headers",
    "normalise",
    "normalise_header",
    "parse_cells",
    "parse_value",
    "read_raw",
    "read_table",
    "split_unit",
    "tidy_cells",
    "to_cells",
]
