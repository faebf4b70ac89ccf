import csv
import io
import math
import subprocess
import sys

import numpy as np
import openpyxl
import pytest

from core import Category
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.exports import cells_csv, download_bytes, table_csv, template_workbook
from dashboard.report import Download, Field, ResultTable
from dashboard.report.formatting import percent
from dashboard.tables import Choice, Column, TableSpec, read_table, to_cells

NAMES = [
    "=1+1",
    "+48 22",
    "-x",
    "@a",
    "'=1",
    '<a href="x">y</a>',
    "Łożysko, lewe",
    "{=1+1}",
    "<r><t>y</t></r>",
]
SPEC = TableSpec(
    "parts",
    "Parts",
    (
        Column("code", "Code", "id", required=True),
        Column("name", "Name"),
        Column("cost", "Cost", "number", unit="{currency}", help="Of one service."),
        Column("kind", "Kind", "choice", choices=(Choice("wear"), Choice("random"))),
        Column("since", "Since", "date"),
    ),
)
ROWS = [
    {"code": f"00{at}", "name": name, "cost": "-1.234", "kind": "wear", "since": "2026-03-04"}
    for at, name in enumerate(NAMES)
]
RESULT = ResultTable(
    "key",
    "Costs: a/b",
    [Field("Name"), Field("Share", percent), Field("Category")],
    [["=1+1", 1 / 3, Category.TOLERABLE], ["b", np.float64(-2), None], ["c", math.nan, math.inf]],
)


def test_a_result_csv_keeps_every_digit_and_guards_formulas():
    data = table_csv(RESULT)
    assert data.startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))[1:] == [
        ["'=1+1", "0.3333333333333333", "tolerable"],
        ["b", "-2", ""],
        ["c", "", "inf"],
    ]


@pytest.mark.parametrize(("write", "name"), [(cells_csv, "t.csv"), (template_workbook, "t.xlsx")])
def test_the_reader_takes_a_template_back_unchanged(write, name):
    assert to_cells(read_table(write(SPEC, ROWS), name, SPEC)) == ROWS


def test_a_template_has_drop_downs_help_and_real_numbers():
    book = openpyxl.load_workbook(io.BytesIO(template_workbook(SPEC, ROWS)))
    sheet = book["Parts"]
    rules = {rule.promptTitle: rule for rule in sheet.data_validations.dataValidation}
    assert rules["Kind"].formula1 == '"wear,random"'
    assert "Of one service." in rules["Cost"].prompt
    assert [cell.value for cell in sheet[2]][:3] == ["000", "=1+1", -1.234]
    assert {cell.data_type for cell in sheet["B"]} == {"s"}
    assert "Of one service." in [cell.value for cell in book.worksheets[1]["F"]]


@pytest.mark.parametrize("name", [name for name in CATALOGUE if name != "fleet-data"])
def test_every_example_survives_its_template(example, name):
    for table in example(name).case.tables.values():
        rows = to_cells(table)
        assert to_cells(read_table(template_workbook(table.spec, rows), "t.xlsx", table.spec)) == rows


def test_a_download_is_written_as_its_name_says():
    assert download_bytes(Download("k", "", "a.ics", lambda: b"BEGIN")) == b"BEGIN"
    assert download_bytes(Download("k", "", "a.csv", lambda: RESULT)) == table_csv(RESULT)
    book = openpyxl.load_workbook(
        io.BytesIO(download_bytes(Download("k", "", "a.xlsx", lambda: [RESULT] * 2)))
    )
    assert len(set(book.sheetnames)) == 2
    name, share, _ = book.worksheets[1][2]
    assert (name.value, name.data_type) == ("=1+1", "s")
    assert (share.value, share.number_format) == (pytest.approx(1 / 3, rel=1e-15), "0.0%")


def test_commands_do_not_pay_for_the_writers():
    code = "import sys; from dashboard.exports import read_workbook_inputs; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"pptx", "xlsxwriter", "plotly"} & set(loaded.split())
