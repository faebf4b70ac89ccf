"""Writing workbooks. Text is only ever written as a string, so none of it can become a formula or a link."""

from __future__ import annotations

import datetime as dt
import io
import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from numbers import Real
from typing import Any

import numpy as np

from core import Category, InputError
from dashboard.charts import theme
from dashboard.exports.document import holds_numbers
from dashboard.report import Field, ResultTable
from dashboard.report.quantities import spreadsheet_format
from dashboard.tables import Cells, Column, TableSpec, cell_text, parse_value

_LONGEST_NAME = 31
_LAST_ROW = 1_048_575
_SPARE_ROWS = 1000  # that get the drop-downs too
_PROSE_COLUMNS = 6
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\\x00-\x1f]")
_KINDS = {"number": "A number", "integer": "A whole number", "date": "A date", "text": "Text", "id": "A code"}

HEADER = {"bold": True, "bg_color": theme.tint(theme.ACCENT, 0.12), "bottom": 1, "text_wrap": True}
AS_TEXT = {"num_format": "@"}


def sheet_name(title: str, suffix: str = "") -> str:
    name = _NOT_IN_A_NAME.sub(" ", title)[: _LONGEST_NAME - len(suffix)].strip("' ")
    return (name or "Sheet") + suffix


class Book:
    def __init__(self, title: str, reserved: Sequence[str] = ()) -> None:
        """``reserved`` names are kept for sheets that are added later with ``exact``."""
        import xlsxwriter

        self._file = io.BytesIO()
        self._workbook = xlsxwriter.Workbook(self._file, {"in_memory": True})
        self._workbook.set_properties({"title": title, "author": "FleetRisk"})
        self._styles: dict[tuple[Any, ...], Any] = {}
        self._sheets: list[Sheet] = []
        self._names = {"history", *(name.casefold() for name in reserved)}  # Excel keeps "History" to itself

    def style(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._styles:
            self._styles[key] = self._workbook.add_format({"valign": "top", **properties})
        return self._styles[key]

    def sheet(self, title: str, *, exact: bool = False) -> Sheet:
        name, count = sheet_name(title), 1
        while not exact and name.casefold() in self._names:
            name = sheet_name(title, " - results" + (f" {count}" if count > 1 else ""))
            count += 1
        self._names.add(name.casefold())
        self._sheets.append(Sheet(self, self._workbook.add_worksheet(name)))
        return self._sheets[-1]

    def input_tab(self, name: str, headers: Sequence[str]) -> Sheet:
        sheet = self.sheet(name, exact=True)
        sheet.cells.set_tab_color(theme.ACCENT)
        sheet.cells.freeze_panes(1, 0)
        sheet.header(headers)
        return sheet

    def input_sheet(
        self, name: str, spec: TableSpec, rows: Sequence[Cells], unit: Callable[[str], str] | None = None
    ) -> None:
        """A table as the reader takes it back. Selecting a cell shows its column's help."""
        sheet = self.input_tab(name, [column.name for column in spec.columns])
        for index, column in enumerate(spec.columns):
            if column.kind in ("text", "id"):  # or Excel would turn a typed 007 into 7
                sheet.column_styles[index] = self.style(**AS_TEXT)
            guidance = _guidance(column, (unit or _generic_unit)(column.unit))
            sheet.cells.data_validation(1, index, len(rows) + _SPARE_ROWS, index, guidance)
            texts = [row.get(column.name) or "" for row in rows]
            values = {text: _typed(column, text) for text in set(texts)}
            for number, text in enumerate(texts, 1):
                sheet.put(number, index, values[text], **(AS_TEXT if column.kind in ("text", "id") else {}))

    def help_sheet(self, spec: TableSpec) -> None:
        sheet = self.sheet("How to fill it in")
        sheet.heading(spec.title)
        sheet.prose(
            f"{spec.help} Replace the rows on the first sheet with your own, keep its headers, and upload it."
        )
        rows = [
            (c.name, c.label, "yes" if c.required else "no", _takes(c), _generic_unit(c.unit), c.help)
            for c in spec.columns
        ]
        titles = ("Header", "Stands for", "Must be filled", "Takes", "Measured in", "Explanation")
        sheet.table(ResultTable("help", "", [Field(title) for title in titles], rows), wrap=True)

    def finish(self) -> bytes:
        for sheet in self._sheets:
            sheet.finish()
        self._workbook.close()
        return self._file.getvalue()


class Sheet:
    """Filled from the top down."""

    def __init__(self, book: Book, cells: Any) -> None:
        self.book, self.cells, self.row = book, cells, 0
        self.column_styles: dict[int, Any] = {}
        self._widths: dict[int, float] = {}
        self._headers: list[tuple[int, Sequence[str]]] = []
        self._prose: list[tuple[int, str]] = []

    def put(self, row: int, column: int, value: Any, **style: Any) -> None:
        if isinstance(value, Category):
            style |= {"font_color": theme.text_paint(value), "bg_color": theme.badge_fill(value)}
        if isinstance(value, bool | np.bool_):
            value = cell_text(value)
        if isinstance(value, Real) and math.isfinite(value):
            self.cells.write_number(row, column, float(value), self.book.style(**style))
        elif isinstance(value, dt.date) and value.year > 1900:
            self.cells.write_datetime(row, column, value, self.book.style(num_format="yyyy-mm-dd"))
        elif text := ("∞" if value == math.inf else "-∞" if value == -math.inf else cell_text(value)):
            self._write_text(row, column, text, self.book.style(**style))
            self._widths[column] = max(self._widths.get(column, 0), min(len(text) + 2, 52))

    def heading(self, text: str, size: int = 14) -> None:
        self.cells.set_row(self.row, size * 1.5)
        self._write_text(
            self.row, 0, text, self.book.style(bold=True, font_size=size, font_color=theme.ACCENT)
        )
        self.row += 1

    def prose(self, text: str, **style: Any) -> None:
        if text := text.strip():
            wrapped = self.book.style(text_wrap=True, **style)
            self.cells.merge_range(self.row, 0, self.row, _PROSE_COLUMNS - 1, "", wrapped)
            self._write_text(self.row, 0, text, wrapped)
            self._prose.append((self.row, text))
            self.row += 1

    def header(self, titles: Sequence[str], numeric: Sequence[bool] = ()) -> None:
        self._headers.append((self.row, titles))
        for column, title in enumerate(titles):
            side = "right" if numeric and numeric[column] else "left"
            self._write_text(self.row, column, title, self.book.style(**HEADER, align=side))
            longest_word = max(map(len, title.split()), default=0)
            self._widths[column] = max(
                self._widths.get(column, 0), min(longest_word, 50) + 4, min(len(title) + 3, 22)
            )
        self.row += 1

    def table(self, table: ResultTable, wrap: bool = False) -> None:
        """With its title and caption, and a blank row on either side."""
        self.row += bool(self.row)
        if table.title:
            self.heading(table.title, 12)
        self.prose(table.caption, font_color=theme.MUTED)
        self._rows(table, wrap)
        self.row += 1

    def data_table(self, table: ResultTable) -> None:
        """Alone on its sheet, ready to filter."""
        self._rows(table, False)
        self.cells.freeze_panes(1, 0)
        self.cells.autofilter(0, 0, self.row - 1, len(table.fields) - 1)

    def finish(self) -> None:
        widths = [max(self._widths.get(column, 0), 14) for column in range(max(self._widths, default=0) + 7)]
        for column, width in enumerate(widths):
            self.cells.set_column(column, column, width, self.column_styles.get(column))
        for row, text in self._prose:  # merged cells do not grow by themselves
            self.cells.set_row(
                row, min(409, 15 * math.ceil(len(text) * 1.05 / sum(widths[:_PROSE_COLUMNS])) + 2)
            )
        for row, titles in self._headers:
            lines = max(
                math.ceil(len(title) * 1.15 / width) for title, width in zip(titles, widths, strict=False)
            )
            self.cells.set_row(row, min(409, 15 * max(lines, 1) + 3))
        self.cells.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        self.cells.set_landscape()
        self.cells.fit_to_pages(1, 0)

    def _rows(self, table: ResultTable, wrap: bool) -> None:
        self.header([field.title for field in table.fields], holds_numbers(table))
        room = max(_LAST_ROW - self.row - 1, 0)
        for row in table.rows[:room]:
            for column, (field, cell) in enumerate(zip(table.fields, row, strict=False)):
                if isinstance(cell, Real) and not isinstance(cell, bool):
                    self.put(self.row, column, cell, num_format=spreadsheet_format(field.show, float(cell)))
                else:
                    self.put(self.row, column, cell, text_wrap=wrap)
            self.row += 1
        if len(table.rows) > room:
            self.prose(f"The sheet is full: {len(table.rows) - room:,} more rows are left out.", bold=True)

    def _write_text(self, row: int, column: int, text: str, style: Any) -> None:
        text = text.encode("utf-8", "replace").decode()
        if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for its own markup
            text += " "
        self.cells.write_string(row, column, text, style)


def _typed(column: Column, text: str) -> Any:
    """Numbers and dates become real ones, so that they mean the same in every locale."""
    if column.kind in ("number", "integer", "date"):
        with suppress(InputError):
            return parse_value(column, text)
    return text


def _words(column: Column) -> list[str]:
    return (
        ["yes", "no"]
        if column.kind == "flag"
        else [choice.value for choice in column.choices if choice.value]
    )


def _takes(column: Column) -> str:
    bounds = {
        "at least": column.minimum,
        "above": column.above,
        "at most": column.maximum,
        "below": column.below,
    }
    limits = " and ".join(f"{words} {bound:,.12g}" for words, bound in bounds.items() if bound is not None)
    kind = ", ".join(filter(None, (_KINDS.get(column.kind), limits)))
    return "; or ".join(filter(None, (kind, ", ".join(_words(column)))))


def _generic_unit(unit: str) -> str:
    """``{currency} per {work_unit}`` gives ``currency per work unit``."""
    return re.sub(r"\{(\w+)\}", lambda match: match[1].replace("_", " "), unit)


def _guidance(column: Column, unit: str) -> dict[str, Any]:
    """Within Excel's limits on a prompt and on a list."""
    message = " ".join(filter(None, (column.help, f"{_takes(column)}.", unit and f"Unit: {unit}.")))
    prompt = {"input_title": column.label[:32], "input_message": message[:255]}
    words = _words(column)
    if words and len(",".join(words)) <= 255:
        # Other spellings and numbers are fine by the reader, so the list does not refuse them.
        return {"validate": "list", "source": words, "show_error": False, **prompt}
    return {"validate": "any", **prompt}
