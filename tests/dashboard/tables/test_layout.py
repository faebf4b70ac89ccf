"""Headers, units, footers and matrices."""

from dataclasses import replace

import pytest

from core import InputError
from dashboard.tables import Column, MissingColumns, TableSpec

BODY = "code,name,mean,cost\nA,Axle,10,1\nB,Brake,20,2\n"
LINKS = TableSpec(
    "links",
    "Links",
    (
        Column("from", "From", "id", True),
        Column("to", "To", "id", True),
        Column("rate", "Rate", "number", True),
    ),
    matrix=("from", "to", "rate"),
)


@pytest.mark.parametrize(
    ("footer", "reason"),
    [
        ("Total,,30,3", "Total"),
        (",Razem:,,3", "Total"),
        ("Total for the depot,,,3", "Total"),
        ("SUM,,30,3", "Total"),
        ("Average,,15,1.5", "Total"),
        ("Source: workshop", "Footer or comment"),
        ("Generated,2024-05-01", "Footer or comment"),
        ("# checked, twice, by us", "Footer or comment"),
        ("\nConfidential", "Footer or comment"),
        ("All costs are net of tax", "Footer or comment"),
        ("code,name,mean,cost", "Repeated header or title"),
    ],
)
def test_a_footer_is_skipped_and_reported(read, footer, reason):
    table = read(BODY + footer)
    assert table.frame["code"].tolist() == ["A", "B"]
    assert [row.reason for row in table.skipped] == [reason]
    assert "Skipped 1 row" in table.notes[0]


@pytest.mark.parametrize(
    "row",
    ["Total,Oil,5,1", "SUM,,5,1", "Total loss,,5,", "\nC,,5,", "#3,,5,", "Note,Pad,5,", "Printed board,,5,"],
)
def test_data_that_looks_like_a_footer_is_kept(read, row):
    assert read(BODY + row).frame["mean"].tolist() == [10, 20, 5]


@pytest.mark.parametrize("row", ["C", "\nC12", "C,Coupler"])
def test_an_unfinished_last_row_is_a_fault(read, row):
    with pytest.raises(InputError, match=r'column "mean".*missing'):
        read(BODY + row)


def test_a_footer_of_several_rows(read):
    table = read(BODY + "\nLiczba wierszy: 2\nWersja 3\nAutor,JK\nSigned:,J,2024-01-01\n")
    assert [row.row for row in table.skipped] == [5, 6, 7, 8]


def test_a_row_that_numbers_the_columns_is_no_data(read):
    assert list(read("code,name,mean,cost\n1,2,3,4\nA,Axle,10,1\n").rows) == [3]
    assert list(read("code,mean,cost,stock\n1,2,3,4\n2,5,10,1\n").rows) == [2, 3]


def test_pages_of_a_printed_report(read):
    table = read(f"Parts\n{BODY}Subtotal,,30,3\nPage 1 of 2\nParts\ncode,name,mean,cost\nC,Coupler,5,1\n")
    assert list(table.rows) == [3, 4, 9]


def test_a_short_row_is_read_and_pointed_out(read):
    table = read(BODY + "C,Coupler,5\n")
    assert table.records()[2]["cost"] is None
    assert table.notes[0].startswith("Row 4 has fewer cells")


@pytest.mark.parametrize("rows", ["C,Coupler,5,5,1\n", "C,Coupler,5,5,\nD,Door,1,\n"])
def test_an_unquoted_decimal_comma_shifts_nothing(read, rows):
    with pytest.raises(InputError, match=r"row 4.*more cells"):
        read(BODY + rows)


@pytest.mark.parametrize(
    "top",
    [
        "code,mean,repair\n,[days],[min]",
        "code,mean,repair\n,days,min",
        "code,Times,\n,mean,repair [min]",
        "Part,Life,Work (min)\ncode,mean,Column 3",
        '"code","Mean\nlife","Repair time\n(min)"',
    ],
)
def test_headers_over_two_rows(read, top):
    chosen = (("repair", "Column 3"),) if "Column 3" in top else ()
    (row,) = read(f"{top}\nA,10,90\n", columns=chosen).records()
    assert (row["code"], row["mean"], row["repair"]) == ("A", 10, 90 if chosen else 1.5)


@pytest.mark.parametrize(
    ("header", "cell", "value"),
    [
        ("chance [%]", "7", 0.07),
        ("chance %", "0.5", 0.005),
        ("chance (%)", "7%", 0.07),
        ("uplift [%]", "7", 7),
        ("cost [tys. zł]", "1.5", 1500),
        ("cost [k€]", "1.5", 1500),
        ("cost (net)", "1.5", 1.5),
        ("repair_days", "2", 48),
        ("rate [1/day]", "12", 0.5),
        ("rate per 1000 h", "12", 0.012),
        ("rate [10⁻⁶/h]", "12", 1.2e-5),
        ("rate [1e-6 / h]", "12", 1.2e-5),
        ("rate (per 10 000 hours)", "12", 0.0012),
        ("rate [d⁻¹]", "12", 0.5),
        ("rate [1/h]", "12", 12),
        ("cost (x1000)", "12", 12000),
        ("cost (2024)", "12", 12),
    ],
)
def test_a_unit_in_a_header_scales_its_numbers_once(read, parts, header, cell, value):
    table = read(f"code,mean,{header}\nA,1,{cell}\n")
    (name,) = set(table.headers) - {"code", "mean"}
    assert table.frame[name][0] == value
    assert bool(table.notes) == (cell.rstrip("%") == cell and float(cell) != value)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("code,mean [days],spread [h]\nA,1,2", "same unit"),
        ("code,mean,repair [km]\nA,1,2", 'must be "hours"'),
        ("code,mean,cost per day\nA,1,2", 'gives the unit "per day"'),
        ("code,mean,cost\nA,1,2 zł\nB,1,€2", "row 3.*mixes EUR and PLN"),
        ("code;mean\nA;01.05.2024", "a date, not a number"),
        ("code,mean,name\nA,1,#REF!", "shows an error"),
    ],
)
def test_contradictions_are_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("header", ["rate [FIT]", "rate [days]", "cost [per 250 km/axle]"])
def test_a_unit_that_is_not_understood_is_pointed_out(read, header):
    assert "not understood" in read(f"code,mean,{header}\nA,1,2\n").notes[0]


def test_unknown_headers_are_asked_about_with_samples(read):
    content = "Fleet parts\nPart,Life,cost\nA,10,1\nB,20,2\n"
    with pytest.raises(MissingColumns) as caught:
        read(content)
    assert (caught.value.missing, caught.value.matched) == (("code", "mean"), {"cost": "cost"})
    assert caught.value.samples["Life"] == ["10", "20"]
    table = read(content, columns=(("code", "part"), ("mean", "Life"), ("cost", "")))
    assert table.headers == {"code": "Part", "mean": "Life"}
    with pytest.raises(MissingColumns, match='no header "Price"'):
        read(BODY, columns=(("cost", "Price"),))


def test_a_file_without_headers_loses_no_row(read):
    content = "A,10\nB,20\n"
    with pytest.raises(MissingColumns, match="Column A"):
        read(content)
    assert len(read(content, columns=(("code", "Column A"), ("mean", "Column B")))) == 2


def test_a_repeated_header_is_asked_about_unless_both_columns_agree(read):
    assert read("code,mean,mean\nA,1,1\n").frame["mean"][0] == 1
    with pytest.raises(MissingColumns, match="could each be"):
        read("code,mean,mean\nA,1,2\n")
    assert read("code,mean,mean\nA,1,2\n", columns=(("mean", "mean #2"),)).frame["mean"][0] == 2


def test_a_misnamed_optional_column_does_not_vanish(read, parts):
    content = "code,mean,cots\nA,1,2\n"
    assert read(content).notes == ('Column "cots" is not used. If "cots" means Cost, call it "cost".',)
    assert read(content, replace(parts, columns=(parts.column("code"), parts.column("mean")))).notes == ()
    with pytest.raises(MissingColumns) as caught:
        read(content, replace(parts, any_of=(("cost", "chance"),)))
    assert caught.value.missing == ("cost", "chance")


@pytest.mark.parametrize(
    "content",
    [
        "from,to,rate\n1,2,0.5\n2,1,2\n2,3,1\n",
        "from/to,1,2,3\n1,0,0.5,0\n2,2,0,1\n3,0,0,0\n",
        "from,1,2,3\n1,-,0.5,\n2,2,-,1\n",
        "Rates\n;1;2;3;Suma\n1;;0,5;;0,5\n2;2;;1;3\n3;;;;0\nRazem;2;0,5;1;3,5\n",
        ",,To\n,,1,2,3\nFrom,1,0,0.5,0\n,2,2,0,1\n,3,0,0,0\n",
        "1,2,3\n1,0,0.5,0\n2,2,0,1\n3,0,0,0\n",
    ],
)
def test_a_matrix_gives_the_same_table_as_a_list(read, content):
    assert read(content, LINKS).frame.to_numpy().tolist() == [["1", "2", 0.5], ["2", "1", 2], ["2", "3", 1]]


def test_two_spellings_of_one_identifier_are_pointed_out(read):
    (note,) = read("from,to,rate\nRunning,Broken,1\nRUNNING.,Waiting,2\n", LINKS).notes
    assert 'both "Running" and "RUNNING."' in note


def test_a_matrix_may_have_its_headers_in_capitals(read):
    table = read("FROM,RUN,FIX\nrun,,3\nfix,2,\n", LINKS)
    assert [tuple(row.values()) for row in table.records()] == [("run", "fix", 3), ("fix", "run", 2)]


@pytest.mark.parametrize("unknown", ["n/a", "NaN", "b/d"])
def test_an_unknown_value_in_a_matrix_is_no_zero(read, unknown):
    assert len(read(f",Running,Broken\nRunning,{unknown},1\nBroken,-,{unknown}\n", LINKS)) == 1
    with pytest.raises(InputError, match=f"row 3, column .Running., value .{unknown}.*not known"):
        read(f",Running,Broken\nRunning,,1\nBroken,{unknown},\n", LINKS)


def test_a_fault_in_a_matrix_names_its_row_and_column(read):
    with pytest.raises(InputError, match='row 3, column "Running", value "often"'):
        read(",Running,Broken\nRunning,,1\nBroken,often,\n", LINKS)


@pytest.mark.parametrize("content", ["a,b,c\n1,2,3\n2,3,1\n3,1,2\n", "0,1,2\n1,0,2\n2,1,0\n1,2,5\n2,2,1\n"])
def test_a_list_under_unknown_headers_is_no_matrix(read, content):
    with pytest.raises(MissingColumns):
        read(content, LINKS)
