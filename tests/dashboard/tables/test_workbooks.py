"""Workbooks written by XlsxWriter, xlwt and odfpy."""

import datetime as dt
import io
from dataclasses import replace

import openpyxl
import pytest

from core import InputError
from dashboard.tables import Question, read_raw, to_cells

KINDS = ["xlsx", "xls", "ods"]
FIRST = [["code", "mean"], ["A", 1]]
SECOND = [["Wartość średnia", "Kod"], [2, "B"]]


@pytest.mark.parametrize("kind", KINDS)
def test_cells_are_read_as_they_are_shown(read, workbook, kind):
    rows = [
        [],
        ["", "Parts"],
        ["", "code", "mean", "chance [%]", "uplift", "vital", "fitted", "stock"],
        [
            "",
            (7, "000"),
            1.234,
            (0.01234, "0.0%"),
            (0.07, "0%"),
            True,
            (dt.date(2024, 4, 3), "dd/mm/yyyy"),
            1,
        ],
        ["", 12, "2,5", 0.5, 7, 1, 45385, 0],
    ]
    table = read(workbook({"Data": rows}, kind))
    clean = "007,1.234,0.01234,7,yes,2024-04-03,1\n12,2.5,0.005,7,yes,2024-04-03,0"
    assert to_cells(table) == to_cells(read("code,mean,chance,uplift,vital,fitted,stock\n" + clean))
    assert list(table.rows) == [4, 5]


@pytest.mark.parametrize(
    ("kind", "spoil"),
    [
        ("xlsx", lambda sheet: sheet.write_formula(1, 2, "=1/0", None, "#DIV/0!")),
        ("xls", lambda sheet: sheet.row(1).set_cell_error(2, "#DIV/0!")),
    ],
)
def test_an_error_cell_is_no_empty_cell(read, workbook, kind, spoil):
    with pytest.raises(InputError, match='row 2, column "cost", value "#DIV/0!"'):
        read(workbook({"Data": [["code", "mean", "cost"], ["A", 1]]}, kind, spoil))


def test_a_formula_without_its_result_is_no_empty_cell(read):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["code", "mean", "cost"])
    book.active.append(["A", 1, "=B2*2"])
    book.save(file)
    with pytest.raises(InputError, match=r'row 2, column "cost".*without its result'):
        read(file.getvalue())


def test_merged_headers_and_cells(read, workbook):
    def merge(sheet):
        sheet.merge_range("A1:A2", "code")
        sheet.merge_range("B1:C1", "Life [km]")
        sheet.merge_range("D1:D2", "name")
        sheet.merge_range("D3:D4", "Door")

    table = read(workbook({"Data": [[], ["", "mean", "spread"], ["A", 1, 2], ["B", 3, 4]]}, finish=merge))
    rows = table.frame[["code", "mean", "spread", "name"]].to_numpy().tolist()
    assert rows == [["A", 1, 2, "Door"], ["B", 3, 4, "Door"]]
    assert table.labels == {"work_unit": "km"}


def test_sheets_with_the_same_columns_are_one_table(read, workbook):
    table = read(workbook({"Read me": [["Made-up parts"]], "North": FIRST, "Empty": [], "South": SECOND}))
    assert table.frame["mean"].tolist() == [1, 2]
    assert list(table.sheets) == ["North", "South"]
    assert 'Sheet "Read me" is not read.' in table.notes
    with pytest.raises(InputError, match='sheet "South", row 2'):
        read(workbook({"North": FIRST, "South": [SECOND[0], ["x", "B"]]}))


def test_the_sheet_named_for_the_table_is_preferred(read, workbook, parts):
    sheets = {
        "Result": [["code", "mean", "cost"], ["X", 9, 9]],
        "Spare parts": FIRST,
        "Spare parts (2)": FIRST,
    }
    assert read(workbook(sheets)).frame["code"].tolist() == ["A"]
    assert len(read(workbook(sheets | {"Spare parts": FIRST[:1]}), replace(parts, required=False))) == 0


def test_a_hidden_sheet_is_left_out(read, workbook):
    data = workbook({"New": FIRST, "Old": SECOND}, finish=lambda sheet: sheet.name == "Old" and sheet.hide())
    assert read(data).frame["code"].tolist() == ["A"]
    assert read(data, sheet="old").frame["code"].tolist() == ["B"]


@pytest.mark.parametrize("other", [[["code", "mean", "cost"], ["B", 2, 3]], [FIRST[0], ["A", 2]]])
def test_rival_sheets_are_asked_about(read, workbook, other):
    data = workbook({"One": FIRST, "Two": other})
    with pytest.raises(Question) as caught:
        read(data)
    assert [read(data, sheet=answer.value).frame["mean"][0] for answer in caught.value.answers] == [1, 2]


def test_an_unknown_sheet_name_lists_the_sheets(read, workbook):
    with pytest.raises(Question) as caught:
        read(workbook({"One": FIRST}), sheet="Three")
    assert [answer.value for answer in caught.value.answers] == ["One"]


def test_monthly_sheets_of_a_log_may_drift(workbook):
    headers = ["vehicle", "date", "part"]
    sheets = {
        "Jan": [headers, [1, "2024-01-05", "Door"]],
        "Feb": [[*headers, "cost"], [2, "2024-02-05", "Axle", 7]],
        "Codes": [["part", "meaning"], ["Door", "Any door"]],
    }
    raw = read_raw(workbook(sheets), "log.xlsx", hints=headers)
    assert raw.row_texts([0, 1]) == [["1", "2024-01-05", "Door", ""], ["2", "2024-02-05", "Axle", "7"]]
    assert 'Sheet "Jan" has no column "cost".' in raw.notes
    with pytest.raises(Question) as caught:
        read_raw(workbook(sheets), "log.xlsx")
    assert [answer.value for answer in caught.value.answers] == ["Jan/Feb", "Codes"]
