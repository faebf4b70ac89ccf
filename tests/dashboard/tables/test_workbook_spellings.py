"""One workbook, however a program chose to write it. The cells expected are those a spreadsheet shows."""

import datetime as dt
import io
import os
import quopri
import random
import re
import struct
import zipfile

import pytest
from odf import table as odf_table

from core import InputError
from dashboard.cli import main
from dashboard.tables import read_raw, to_cells
from dashboard.workbooks.marks import style_marks
from tests.conftest import ROOT

CASES = ROOT / "tests" / "cases"
SHEET = "xl/worksheets/sheet1.xml"
HEAD = ["code", "mean", "chance"]


def archive(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in parts.items():
            packed.writestr(name, content)
    return file.getvalue()


def unpacked(data):
    packed = zipfile.ZipFile(io.BytesIO(data))
    return {name: packed.read(name) for name in packed.namelist()}


def cells(data):
    raw = read_raw(data, "file", hints=HEAD)
    return [list(raw.headers), *raw.row_texts(range(len(raw)))]


def run(capsys, *arguments):
    status = main([str(each) for each in arguments])
    return status, "".join(capsys.readouterr())


def test_a_workbook_without_addresses_gives_the_clean_result(capsys, examples):
    clean, bare, uncalculated = (
        run(
            capsys,
            "protection",
            examples / "protection-components.csv",
            CASES / f"barriers-{name}.xlsx",
            "--json",
        )
        for name in ("clean", "no-cell-addresses", "uncalculated")
    )
    assert bare == clean
    assert clean[0] == 0
    assert uncalculated[0] == 2
    assert re.search(r"row 2.*=1-0\.594.*without its result", uncalculated[1])


@pytest.mark.parametrize(
    ("name", "message"),
    [("error-cell-no-address", r"row \d+, column .*#REF!"), ("two-currency-formats", "mixes EUR and PLN")],
)
def test_a_plan_is_refused_at_the_cell(capsys, name, message):
    status, said = run(capsys, "plan", CASES / f"{name}.xlsx")
    assert status == 2
    assert re.search(message, said)


def test_backslashes_in_the_archive():
    data = (CASES / "backslash-paths.xlsx").read_bytes()
    plain = archive({name.replace("\\", "/"): part for name, part in unpacked(data).items()})
    assert cells(data) == cells(plain)
    assert cells(data)[0] == ["Bus", "Date", "Odometer [km]", "Component"]


@pytest.mark.parametrize("name", ["web-page", "web-archive"])
def test_a_web_page_named_xls(name):
    assert cells((CASES / f"{name}.xls").read_bytes()) == [["code", "mean"], ["A", "5"]]


SPELLINGS = {
    "no addresses": lambda xml: re.sub(rb' r="[A-Z]*\d+"', b"", xml),
    "single quotes": lambda xml: xml.replace(b'"', b"'"),
    "indented": lambda xml: re.sub(rb"(<(?:c|v|f|row|/c|/row)\b)", rb"\n  \1", xml).replace(
        b" s=", b"\n s = "
    ),
    "prefixed": lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    "commented": lambda xml: xml.replace(
        b"</sheetData>", b'<!-- <c r="B2" t="e"><v>#N/A</v></c> --></sheetData>'
    ),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("chance", [(0.406, "0.0%"), 0.5], ids=["styled", "plain"])
def test_any_spelling_of_the_xml_shows_the_same_cells(workbook, spelling, chance):
    def spoil(sheet):
        sheet.write_formula("B3", "=1/0", None, "#DIV/0!")
        sheet.write_formula("C3", "=B2*2")
        sheet.write_formula("B4", "=B2*2", None, 14)

    parts = unpacked(workbook({"Data": [HEAD, ["A", 7, chance], ["B"], ["C"]]}, finish=spoil))
    assert cells(archive(parts | {SHEET: SPELLINGS[spelling](parts[SHEET])}))[1:] == [
        ["A", "7", "0.5" if chance == 0.5 else "40.6%"],
        ["B", "#DIV/0!", "=B2*2 (no result)"],
        ["C", "14", ""],
    ]


def test_a_calculated_zero_is_a_zero(workbook):
    parts = unpacked(
        workbook({"Data": [HEAD, ["A", 7]]}, finish=lambda sheet: sheet.write_formula("C2", "=7-7"))
    )
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b' fullCalcOnLoad="1"', b"")
    assert cells(archive(parts))[1] == ["A", "7", "0"]


@pytest.mark.parametrize(
    ("code", "mark"),
    [
        *((code, None) for code in ("0.0_%", "0*%", '0"%"', r"0\%", "[$-415]d mmm", "0_€", "[Red]0")),
        ("0.0%_)", "%"),
        (r"#,##0\ [$€-1];-#,##0", "¤EUR"),
        (r'_-* #,##0.00\ "zł"_-', "¤PLN"),
        (r"0\ \z\ł", "¤PLN"),
        ("[$$-409]0", "¤USD"),
        ("0 [$CAD]", "¤CAD"),
    ],
)
def test_what_a_number_format_means(code, mark):
    assert style_marks({0: code, 1: '0 "CHF"', 2: "£0"}).get(0) == mark


@pytest.mark.parametrize("kind", ["xlsx", "xls"])
def test_one_currency_is_read_and_two_are_refused(read, workbook, kind):
    rows = [["code", "mean", "cost"], ["A", 1, (1.234, "0 [$€-1]")], ["B", 1, (5, '0.0 "€"')]]
    assert read(workbook({"Data": rows}, kind)).frame["cost"].tolist() == [1.234, 5]
    with pytest.raises(InputError, match=r"row 4.*mixes EUR and PLN"):
        read(workbook({"Data": [*rows, ["C", 1, (5, '0 "zł"')]]}, kind))


def test_a_negative_duration_keeps_its_size(workbook):
    rows = [HEAD[:2], ["A", (-1 / 48, "[h]:mm")], ["B", (25.5 / 24, "[h]:mm")]]
    assert cells(workbook({"Data": rows}))[1:] == [["A", "-0:30:00"], ["B", "25:30:00"]]


def test_durations_and_currencies_in_opendocument(workbook):
    def add(sheet):
        first, second = sheet.getElementsByType(odf_table.TableRow)[1:]
        for row, span, currency in ((first, "-PT00H30M00S", "EUR"), (second, "P1DT1H30M", "PLN")):
            row.addElement(odf_table.TableCell(valuetype="time", timevalue=span))
            row.addElement(odf_table.TableCell(valuetype="currency", currency=currency, value=2.5))

    found = cells(workbook({"Data": [HEAD, ["A"], ["B"]]}, "ods", add))
    assert found[1:] == [["A", "-0:30:00", "2.5 EUR"], ["B", "25:30:00", "2.5 PLN"]]


def record(kind, body=b""):
    return (bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])) + bytes([len(body)]) + body


def wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def xlsb(*extra):
    """Laid out after MS-XLSB. The workbook library reads its values, which shows that it is sound."""

    def cell(kind, column, value, style=0):
        return record(kind, struct.pack("<II", column, style) + value)

    rows = [
        [cell(6, at, wide(name)) for at, name in enumerate(HEAD)],
        [cell(6, 0, wide("A")), cell(3, 1, b"\x17"), cell(5, 2, struct.pack("<d", 0.406), 1)],
        [cell(6, 0, wide("B")), cell(5, 1, struct.pack("<d", 7), 2), *extra],
    ]
    body = b"".join(
        record(0, struct.pack("<I", at) + bytes(13)) + b"".join(row) for at, row in enumerate(rows)
    )
    sheet = (
        record(129)
        + record(148, struct.pack("<4I", 0, 2, 0, 2))
        + record(145)
        + body
        + record(146)
        + record(130)
    )
    styles = (
        record(615, struct.pack("<I", 1)) + record(44, struct.pack("<H", 164) + wide("000")) + record(616)
    )
    styles += record(617, struct.pack("<I", 3))
    styles += b"".join(record(47, struct.pack("<HH", 0, code) + bytes(12)) for code in (0, 10, 164)) + record(
        618
    )
    listing = record(143) + record(156, struct.pack("<II", 0, 1) + wide("rId1") + wide("Data")) + record(144)
    space = "http://schemas.openxmlformats.org/"
    link = f'<Relationships xmlns="{space}package/2006/relationships"><Relationship Id="rId1" Type="{space}'
    link += 'officeDocument/2006/relationships/{}" Target="{}"/></Relationships>'
    return archive(
        {
            "_rels/.rels": link.format("officeDocument", "xl/workbook.bin"),
            "xl/workbook.bin": record(131) + listing + record(157, bytes(26)) + record(132),
            "xl/_rels/workbook.bin.rels": link.format("worksheet", "worksheets/sheet1.bin"),
            "xl/styles.bin": styles,
            "xl/worksheets/sheet1.bin": sheet,
        }
    )


def test_a_binary_workbook_shows_percentages_errors_and_zeros():
    assert cells(xlsb())[1:] == [["A", "#REF!", "40.6%"], ["B", "007", ""]]
    with pytest.raises(InputError, match="save it again as XLSX"):
        cells(xlsb(record(16, bytes(12))))


PAGE = """<html><head><meta charset="windows-1250"><style>td {}</style></head><body><h1>Części</h1>
<table><tr><td><table border=1><tr><th>code<th>name<th>mean
<tr><td>007<td rowspan=2>Łożysko <b>osi</b><br>&amp; koło<script>1</script><td>1&nbsp;200,5
<tr><td>B<td>3<tr><td colspan=2>C<td>4</table></table>"""
XML = """<?xml version="1.0"?><?mso-application progid="Excel.Sheet"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"
 xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet"><Styles>
<Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style><Style ss:ID="q" ss:Parent="p"/></Styles>
<Worksheet ss:Name="Old"><Table><Row><Cell><Data ss:Type="String">code</Data></Cell></Row></Table>
<WorksheetOptions xmlns="urn:schemas-microsoft-com:office:excel"><Visible>SheetHidden</Visible>
</WorksheetOptions></Worksheet>
<Worksheet ss:Name="Data"><Table><Column ss:Index="3" ss:StyleID="q"/>
<Row><Cell><Data ss:Type="String">code</Data></Cell><Cell><Data ss:Type="String">mean</Data></Cell>
<Cell><Data ss:Type="String">chance</Data></Cell></Row>
<Row ss:Index="3"><Cell ss:MergeDown="1"><Data ss:Type="String">A</Data>
<Comment><Data>note</Data></Comment></Cell><Cell ss:Index="3"><Data ss:Type="Number">0.406</Data></Cell></Row>
<Row><Cell ss:Index="2"><Data ss:Type="DateTime">2024-04-03T00:00:00.000</Data></Cell>
<Cell ss:Formula="=1/3"/></Row></Table></Worksheet></Workbook>"""
WEB_ARCHIVE = (
    b'MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary="b"\r\n\r\n--b\r\n'
    b"Content-Location: file:///C:/x/sheet001.htm\r\nContent-Transfer-Encoding: quoted-printable\r\n"
    b"Content-Type: text/html\r\n\r\n" + quopri.encodestring(PAGE.encode("cp1250")) + b"\r\n--b--"
)


@pytest.mark.parametrize(
    "data", [PAGE.encode("cp1250"), PAGE.encode("utf-16"), PAGE.encode(), WEB_ARCHIVE], ids=range(4)
)
def test_a_web_page_with_nested_tables_spans_and_open_tags(read, data):
    assert read(data).frame[["code", "name", "mean"]].to_numpy().tolist() == [
        ["007", "Łożysko osi & koło", 1200.5],
        ["B", "Łożysko osi & koło", 3],
        ["C", "", 4],
    ]


def test_a_page_that_never_closes_its_fonts_loses_no_row():
    rows = "".join(f"<font><tr><td><font>P{at}<td>{at}" for at in range(3000))
    assert len(cells(f"<table><tr><td>code<td>mean{rows}".encode())) == 3001


def test_excel_2003_xml():
    assert cells(XML.encode())[1:] == [
        ["A", "", "40.6%"],
        ["A", str(dt.date(2024, 4, 3)), "=1/3 (no result)"],
    ]
    assert list(read_raw(XML.encode(), "file", hints=HEAD).rows) == [3, 4]


def test_csv_files_in_a_zip_are_sheets(read):
    files = {
        "2024/a.csv": "code;mean\nA;1,5",
        "b.CSV": "Kod;mean\nB;2",
        "__MACOSX/._b.csv": "\0",
        "x.txt": "Hi",
    }
    assert to_cells(read(archive(files))) == to_cells(read("code,mean\nA,1.5\nB,2"))
    assert read(archive(files), sheet="b.csv").frame["code"].tolist() == ["B"]
    with pytest.raises(InputError, match=r'sheet "b.CSV", row 2'):
        read(archive(files | {"b.CSV": "code;mean\nB;x"}))
    with pytest.raises(InputError, match="different ways"):
        read(archive(files | {"b.CSV": "code,mean\nB,1.234"}))


@pytest.mark.parametrize("kind", ["page", "xml", "web archive", "zip", "xlsb", "xlsx"])
def test_a_mangled_file_gives_a_table_or_an_input_error(workbook, kind):
    generator = random.Random(kind)

    def mangled(data):
        for _ in range(generator.randint(1, 3)):
            at, other = (generator.randrange(len(data) // 3, len(data)) for _ in range(2))
            pieces = (b"", b"999999999", b"-1", b"<", b"\xff", data[other : other + 30])
            data = data[:at] + generator.choice(pieces) + data[at + generator.randrange(4) :]
        return data

    packed = {"xlsb": (xlsb(), "xl/worksheets/sheet1.bin"), "xlsx": (workbook({"D": [HEAD, [1, 2]]}), SHEET)}
    plain = {"page": PAGE.encode(), "xml": XML.encode(), "web archive": WEB_ARCHIVE}
    plain["zip"] = archive({"a.csv": "code,mean\nA,1"})
    for _ in range(int(os.environ.get("FUZZ_ROUNDS", 4))):
        if kind in packed:
            parts, name = unpacked(packed[kind][0]), packed[kind][1]
            data = archive(parts | {name: mangled(parts[name])})
        else:
            data = mangled(plain[kind])
        try:
            found = cells(data)
        except InputError as error:
            assert error.remedy
        else:
            assert len({len(row) for row in found}) == 1
