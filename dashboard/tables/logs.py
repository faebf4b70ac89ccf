"""A file of records, whose columns are not known beforehand, to a raw table."""

from __future__ import annotations

from collections.abc import Iterable

from core import InputError
from dashboard.tables.assembly import assemble, group_sheets, header_keys, shown_first, which_sheet
from dashboard.tables.files import naming, read_sheets
from dashboard.tables.headers import hint_keys, is_hinted
from dashboard.tables.layout import Layout, find_layout
from dashboard.tables.limits import MAX_ROWS, too_many_rows
from dashboard.tables.raw import RawTable
from dashboard.tables.spec import NO_ANSWERS, ReadOptions

_SHARED_HEADERS = 0.7  # monthly sheets drift: a column is added or renamed


def read_raw(
    data: bytes, filename: str, options: ReadOptions = NO_ANSWERS, hints: Iterable[str] = ()
) -> RawTable:
    """``hints`` are headers that the table may have. They help to find its header row and its sheets."""
    keys = hint_keys(hints)
    with naming(filename):
        layouts = [find_layout(sheet, keys) for sheet in read_sheets(data, options, keys, MAX_ROWS)]
        chosen = layouts if options.sheet else _choose(layouts, keys)
        raw = assemble(filename, chosen, layouts, options, header_keys)
        if len(raw) > MAX_ROWS or any(layout.sheet.cut_short for layout in chosen):
            raise too_many_rows()
        if not len(raw):
            raise InputError("The table has no rows.", " ".join(raw.notes) or "Add rows below the headers.")
        return raw


def _choose(layouts: list[Layout], hints: frozenset[str]) -> list[Layout]:
    tables = [layout for layout in layouts if len(layout.sheet) > layout.start] or layouts
    tables = [layout for layout in tables if len(layout.named) > 1] or tables
    groups = group_sheets(shown_first(tables), _alike)
    known = [sum(is_hinted(header, hints) for header in group[0].named) for group in groups]
    likely = [group for group, count in zip(groups, known, strict=True) if count >= min(2, max(known))]
    if len(likely) > 1:
        raise which_sheet("The workbook holds several different tables.", likely)
    return likely[0]


def _alike(first: Layout, second: Layout) -> bool:
    one, other = ({header_keys(layout)[header] for header in layout.named} for layout in (first, second))
    return len(one & other) >= _SHARED_HEADERS * max(len(one), len(other))
