"""Limits, files that are no tables, and seeded damage: only InputError may come out."""

import io
import random
import zipfile
from contextlib import suppress
from dataclasses import replace

import pytest

from core import InputError
from dashboard.tables import MAX_UPLOAD_BYTES, parse_value, read_raw, read_table, to_cells

ROWS = [["code", "mean", "fitted"], ["A", 1.5, "2024-01-02"], ["B", (0.5, "0%"), ""]]
PIECES = [
    *',,,;;\t\n\n\r""\' .-/:%#()[]=\0ł€\ufeff²٣',
    *(
        "code",
        "mean",
        "fitted",
        "stock",
        "Total",
        "sep=",
        "1",
        "0",
        "999",
        "1e308",
        "e",
        "03/04/2024",
        "12:30",
        "[h]",
    ),
]


def archive(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in parts.items():
            packed.writestr(name, content)
    return file.getvalue()


def unpacked(data):
    packed = zipfile.ZipFile(io.BytesIO(data))
    return {name: packed.read(name) for name in packed.namelist()}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "nothing in it"),
        (b" \n;;\n", "nothing in it"),
        (b"code,mean\n", "no rows"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n", "picture"),
        (bytes(range(256)), "not a table"),
        (b"<html><p>", "web page"),
        (b"PK\x03\x04 cut off", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut off", "damaged"),
        (archive({"parts.docx": "code,mean"}), "archive"),
        (b"code,mean\n" + b"A,1\n" * 51, "limit of 50"),
        (b"code,mean\n" + b"A,1\n" * 5000, "limit of 50"),
        (b"a," * 3000, "2,100 columns"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_named(read, data, message):
    with pytest.raises(InputError, match=message) as caught:
        read(data)
    assert caught.value.file == "parts.csv"
    assert caught.value.remedy


def test_limits_on_bytes_and_rows():
    with pytest.raises(InputError, match="limit of 100 MB"):
        read_raw(bytes(MAX_UPLOAD_BYTES + 1), "log.csv")
    with pytest.raises(InputError, match="limit of 2,000,000"):
        read_raw(b"vehicle,hours\n" + b"1,2\n" * 2_100_000, "log.csv")


def test_a_workbook_is_refused_by_its_unpacked_size(read, workbook):
    data = bytearray(workbook({"Data": ROWS}))
    size = data.index(b"PK\x01\x02") + 24
    data[size : size + 4] = (600 * 2**20).to_bytes(4, "little")
    with pytest.raises(InputError, match="600 MB; the limit is 500 MB"):
        read(bytes(data))


def test_a_stray_cell_in_the_far_corner_is_refused_but_formatting_there_is_not(read, workbook):
    with pytest.raises(InputError, match=r'sheet "Data".*stray cells'):
        read(workbook({"Data": ROWS}, finish=lambda sheet: sheet.write("XFD9000", "x")))
    parts = unpacked(workbook({"Data": ROWS}))
    parts["xl/worksheets/sheet1.xml"] = parts["xl/worksheets/sheet1.xml"].replace(b"A1:C3", b"A1:XFD1048576")
    assert len(read(archive(parts))) == 2


def test_a_long_sheet_is_refused_from_its_first_rows(read, workbook):
    parts = unpacked(workbook({"Data": ROWS}))
    rows = b"".join(b'<row r="%d"><c r="A%d"><v>1</v></c></row>' % (row, row) for row in range(4, 120_000))
    # The sheet breaks off, so reading it to its end would give another message.
    parts["xl/worksheets/sheet1.xml"] = parts["xl/worksheets/sheet1.xml"].split(b"</sheetData>")[0] + rows
    with pytest.raises(InputError, match="limit of 50"):
        read(archive(parts))


def damaged(data, generator):
    data = bytearray(data)
    for _ in range(generator.randint(1, 6)):
        data[generator.randrange(len(data))] = generator.choice([0, 255, ord("9"), generator.randrange(256)])
    return bytes(data)


def use(data, spec):
    """Whether the file gave a table."""
    with suppress(InputError):
        raw = read_raw(data, "file")
        for header in raw.headers:
            assert len(raw.ids(header)) == len(raw.flags(header).values) == len(raw)
            assert 0 <= raw.share(header, "time") <= 1
            with suppress(InputError):
                raw.numbers(header)
            with suppress(InputError):
                assert len(raw.dates(header, time=raw.headers[0]).utc) == len(raw)
    with suppress(InputError):
        return bool(to_cells(read_table(data, "file", spec)))
    return False


def test_random_text_gives_a_table_or_an_input_error(parts):
    generator = random.Random(1)
    spec = replace(parts, matrix=("code", "name", "mean"))
    tables = 0
    for _ in range(150):
        noise = "".join(generator.choices(PIECES, k=generator.choice([1, 3, 8, 40])))
        for column in parts.columns:
            with suppress(InputError):
                parse_value(column, noise)
        text = generator.choice(["", "code,mean,fitted\nA,1,", ",1,2\n1,0,1\n2,"]) + noise
        data = text.encode(generator.choice(["utf-8", "utf-16", "cp1250"]), errors="replace")
        tables += use(damaged(data, generator) if generator.random() < 0.2 else data, spec)
    assert tables > 0


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_damaged_workbook_gives_a_table_or_an_input_error(read, workbook, kind):
    generator = random.Random(2)
    sound = workbook({"Data": ROWS}, kind)
    refusals = 0
    for _ in range(4):
        if kind == "xls":
            data = damaged(sound[:2048], generator) + sound[2048:]
        else:
            parts = unpacked(sound)
            name = "content.xml" if kind == "ods" else "xl/worksheets/sheet1.xml"
            data = archive(parts | {name: damaged(parts[name], generator)})
        try:
            read(data)
        except InputError:
            refusals += 1
    assert refusals > 0
