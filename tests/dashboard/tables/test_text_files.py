"""Encodings, separators and number conventions. Each form must give the clean file's table."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import InputError
from dashboard.tables import Question, to_cells

POLISH = (
    "Części zamienne;;;;\r\n\r\n"
    "Koszt [zł];Kod;Nazwa;Rozkład;Wartość średnia (dni)\r\n"
    "1 360,50 zł;007;Płytki oporników;wykładniczy;87,10914\r\n"
    ";;;;\r\n"
    "1.180;SO;Ślizg;Weibull;189,689\r\n"
    "2 540,50 zł;Razem;;;\r\n"
)
CLEAN = """code,name,family,mean,cost
007,Płytki oporników,exponential,87.10914,1360.5
SO,Ślizg,weibull,189.689,1180
"""


@pytest.mark.parametrize(
    "encoding", ["cp1250", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_a_polish_export_gives_the_clean_table(read, encoding):
    table = read(POLISH.encode(encoding))
    assert to_cells(table) == to_cells(read(CLEAN))
    assert list(table.rows) == [4, 6]
    assert [row.row for row in table.skipped] == [1, 5, 7]
    assert table.labels == {"work_unit": "days", "currency": "PLN"}


def test_a_clean_file_needs_no_notes(read):
    assert read(CLEAN).notes == ()


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *[("cp1250", name) for name in ("Łożysko", "Sprzęgło", "Wał", "Część", "Napęd", "Sworzeń", "Prąd")],
        *[("cp1250", name) for name in ("Dveře", "Měnič", "Hűtő")],
        *[("cp1252", name) for name in ("Système", "Frein à main", "Cigüeñal", "Tür", "Pressão", "Dør på")],
        *[("cp1252", name) for name in ("Tank 5 m³", "£12 part", "Ø20 bolt", "Mégö", "Driver’s seat – 20°")],
    ],
)
def test_windows_code_pages_are_told_apart(read, encoding, name):
    assert read(f"code,name,mean\nA,{name},1\n".encode(encoding)).records()[0]["name"] == name


@pytest.mark.parametrize(("encoding", "name"), [("windows-1250", "Pręt"), ("windows-1251", "Тормоз")])
def test_an_encoding_that_nothing_settles_is_asked_about(read, encoding, name):
    data = f"code,name,mean\nA,{name},1\n".encode(encoding)
    with pytest.raises(Question) as caught:
        read(data)
    assert caught.value.option == "encoding"
    assert any(answer.value == encoding and name in answer.label for answer in caught.value.answers)
    assert read(data, encoding=encoding).records()[0]["name"] == name


def test_an_encoding_chosen_for_another_file_does_not_garble_utf8(read):
    assert to_cells(read(CLEAN, encoding="windows-1250")) == to_cells(read(CLEAN))


def test_a_foreign_byte_in_utf8_is_named_by_row(read):
    with pytest.raises(InputError, match=r"row 3.*UTF-8"):
        read("code,name,mean\nA,Łożysko,1\n".encode() + b"B,Wa\xb3,2\n")


@pytest.mark.parametrize("encoding", ["klingon", "hex", "a\0"])
def test_an_unknown_encoding_is_refused(read, encoding):
    with pytest.raises(InputError, match="not a known encoding"):
        read(CLEAN, encoding=encoding)


@pytest.mark.parametrize(
    "content",
    [
        "sep=;\ncode;mean\nA;1,5\n",
        "code\tmean\rA\t1,5\r",
        "code|mean\nA|1.5\n\x1a",
        'code, mean\n"A", "1,5"\n',
        "Parts, north depot, 2024\ncode;mean\nA;1,5",
        "code,mean,\n\u200bA\u00a0,1.5,\n",
        'code,mean\n="A",1.5\n',
    ],
)
def test_separators_and_line_ends(read, content):
    assert read(content).frame[["code", "mean"]].to_numpy().tolist() == [["A", 1.5]]


def test_full_width_digits_are_digits(read):
    """Unicode gives U+FF10 to U+FF19 the values 0 to 9, and U+FF0E is their full stop."""
    table = read("code,mean\n\uff10\uff10\uff17,\uff11\uff19\uff0e\uff15\n")
    assert table.frame[["code", "mean"]].to_numpy().tolist() == [["007", 19.5]]


@pytest.mark.parametrize(
    ("content", "mean"),
    [
        ("code;mean\nA;1,234\n", 1.234),
        ("code,mean\nA,1.234\n", 1.234),
        ("code\tmean\nA\t1,234\nB\t2,5\n", 1.234),
        ("code\tmean\tcost\nA\t1,234\t2.5\n", 1234),
        ("code;mean;cost\nA;1.234;0.125\n", 1.234),
        ('code,mean,cost\nA,"1,234","2,5"\n', 1.234),
        ("code;mean\n1.1;1,234\n", 1.234),
    ],
)
def test_other_cells_or_the_separator_settle_a_number(read, content, mean):
    assert read(content).frame["mean"][0] == mean


@pytest.mark.parametrize("content", ["code;mean\nA;1.234\n", 'code,mean\nA,"1,234"\n'])
def test_thousands_that_only_the_separator_settles_are_pointed_out(read, content):
    table = read(content)
    assert table.frame["mean"][0] == 1234
    assert "is read as 1234" in table.notes[0]


@pytest.mark.parametrize("content", ["code\tmean\nA\t1,234\n", "code;mean\nA;1,234\nB;2,5\nC;2.5\n"])
def test_a_number_that_nothing_settles_is_asked_about(read, content):
    with pytest.raises(Question) as caught:
        read(content)
    question = caught.value
    assert (question.option, question.file, question.row, question.column) == (
        "decimal",
        "parts.csv",
        2,
        "mean",
    )
    assert [read(content, decimal=answer.value).frame["mean"][0] for answer in question.answers] == [
        1234,
        1.234,
    ]


def test_text_stays_text_and_only_our_own_guard_is_undone(read):
    names = ["NA", "None", "null", "'=SUM(A1)", "''-x", "'tis", "1.50", '"Big" pump']
    table = read("code,name,mean\n" + "".join(f"{row},{name},1\n" for row, name in enumerate(names)))
    assert table.frame["name"].tolist() == [
        "NA",
        "None",
        "null",
        "=SUM(A1)",
        "'-x",
        "'tis",
        "1.50",
        "Big pump",
    ]


def test_an_open_quotation_mark_swallows_no_rows(read):
    with pytest.raises(InputError, match=r"row 3.*quotation mark"):
        read('code,mean,name\nA,1,x\nB,2,"Pump\nC,3,y\nD,4,z\n')


def test_a_fault_is_placed_as_the_person_sees_it(read):
    with pytest.raises(InputError) as caught:
        read('Parts\n\nKod;Nazwa;Wartość średnia\nA;"two\nlines";1\nB;;abc\nC;;-1\n')
    assert str(caught.value).startswith('parts.csv, row 5, column "Wartość średnia", value "abc": ')
    assert [(fault.file, fault.row, fault.column) for fault in caught.value.others] == [
        ("parts.csv", 6, "mean")
    ]


@given(
    rows=st.lists(
        st.tuples(st.text('abcłż ,;"\t\n', max_size=12).map(str.strip), st.integers(1, 10**10)),
        min_size=1,
        max_size=8,
    ),
    separator=st.sampled_from(",;\t"),
    marks=st.sampled_from([(".", ""), (".", ","), (".", " "), (",", ""), (",", "."), (",", "\u00a0")]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    order=st.permutations(range(4)),
    titles=st.lists(st.sampled_from([[], ["Parts, 2024"], ["Depot:", "North"]]), max_size=3),
    footers=st.lists(st.sampled_from([[], ["Printed by the depot office"]]), max_size=2),
    ending=st.sampled_from(["\n", "\r\n"]),
)
def test_any_way_of_saving_gives_the_same_table(
    read, rows, separator, marks, encoding, order, titles, footers, ending
):
    spelling = str.maketrans({".": marks[0], ",": marks[1]})
    lines = [["CODE", "Nazwa", "Mean life [days]", "Remarks"]]
    lines += [
        [f"0{row}", name, f"{cents / 100:,.2f}".translate(spelling), ""]
        for row, (name, cents) in enumerate(rows)
    ]
    file = io.StringIO()
    writer = csv.writer(file, delimiter=separator, lineterminator=ending)
    writer.writerows([*titles, *([line[position] for position in order] for line in lines), *footers])
    table = read(file.getvalue().encode(encoding))
    assert table.frame[["code", "name", "mean"]].to_numpy().tolist() == [
        [f"0{row}", name, cents / 100] for row, (name, cents) in enumerate(rows)
    ]
