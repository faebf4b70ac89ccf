"""Error cells and number formats in a workbook of Excel 97 to 2003."""

from __future__ import annotations

import io

import xlrd

from dashboard.workbooks.marks import ERRORS, Marks, style_marks


def xls_marks(data: bytes, sheets: list[str]) -> dict[str, Marks]:
    book = xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),  # or its remarks would go to standard output, among the cells
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
    )
    codes = {key: entry.format_str or "" for key, entry in book.format_map.items()}
    styles = style_marks({at: codes.get(style.format_key, "") for at, style in enumerate(book.xf_list)})
    found: dict[str, Marks] = {}
    for name in sheets:
        sheet, marks = book.sheet_by_name(name), found.setdefault(name, {})
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    marks.setdefault(row, {})[column] = ERRORS.get(sheet.cell_value(row, column), "#N/A")
                elif kind == xlrd.XL_CELL_NUMBER and (mark := styles.get(sheet.cell_xf_index(row, column))):
                    marks.setdefault(row, {})[column] = mark
        book.unload_sheet(name)
    return found
