import io

import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text

from dashboard.tables import Choice, Column, ReadOptions, TableSpec, read_table

PARTS = TableSpec(
    "parts",
    "Spare parts",
    (
        Column("code", "Code", "id", required=True, aliases=("kod", "symbol"), unique=True),
        Column("name", "Name", aliases=("nazwa",)),
        Column(
            "family",
            "Distribution",
            "choice",
            aliases=("rozkład",),
            choices=(Choice("exponential", aliases=("wykładniczy",)), Choice("weibull")),
        ),
        Column("mean", "Mean life", "number", True, ("wartość średnia",), "{work_unit}", above=0),
        Column("spread", "Spread", "number", unit="{work_unit}"),
        Column("chance", "Probability", "number", minimum=0, maximum=1),
        Column("cost", "Cost", "number", aliases=("koszt",), unit="{currency}"),
        Column("repair", "Repair time", "number", unit="hours"),
        Column("rate", "Rate", "number", unit="per hour"),
        Column("uplift", "Uplift", "number", unit="%"),
        Column("stock", "In stock", "integer"),
        Column("vital", "Vital", "flag", aliases=("krytyczny",)),
        Column("fitted", "Fitted on", "date"),
        Column(
            "level", "Level", "number", choices=(Choice("green", aliases=("zielony",)), Choice("level 1"))
        ),
    ),
    max_rows=50,
)


@pytest.fixture(scope="session")
def parts():
    return PARTS


@pytest.fixture(scope="session")
def read():
    def read(content, spec=PARTS, **answers):
        data = content.encode() if isinstance(content, str) else content
        return read_table(data, "parts.csv", spec, ReadOptions(**answers))

    return read


@pytest.fixture(scope="session")
def workbook():
    """Sheet name -> rows. A cell is a value, or a value and its number format."""

    def workbook(sheets, kind="xlsx", finish=None):
        file = io.BytesIO()
        {"xlsx": _xlsx, "xls": _xls, "ods": _ods}[kind](file, sheets, finish or (lambda sheet: None))
        return file.getvalue()

    return workbook


def _cells(rows):
    for down, row in enumerate(rows):
        for across, cell in enumerate(row):
            yield down, across, *(cell if isinstance(cell, tuple) else (cell, "General"))


def _xlsx(file, sheets, finish):
    with xlsxwriter.Workbook(file, {"in_memory": True, "strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for down, across, value, style in _cells(rows):
                sheet.write(down, across, value, book.add_format({"num_format": style}))
            finish(sheet)


def _xls(file, sheets, finish):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name, cell_overwrite_ok=True)
        for down, across, value, style in _cells(rows):
            sheet.write(down, across, value, xlwt.easyxf(num_format_str=style))
        finish(sheet)
    book.save(file)


def _ods(file, sheets, finish):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            line = table.TableRow()
            for cell in row or [""]:
                line.addElement(_ods_cell(*(cell if isinstance(cell, tuple) else (cell, ""))))
            sheet.addElement(line)
        finish(sheet)
        book.spreadsheet.addElement(sheet)
    book.save(file)


def _ods_cell(value, style):
    if value == "":
        return table.TableCell()
    if isinstance(value, str):
        cell = table.TableCell(valuetype="string")
    elif isinstance(value, bool):
        cell = table.TableCell(valuetype="boolean", booleanvalue=value)
    elif isinstance(value, int | float):
        cell = table.TableCell(valuetype="percentage" if "%" in style else "float", value=value)
    else:
        cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
    cell.addElement(text.P(text=str(value).zfill(len(style) if style.isdigit() else 0)))
    return cell
