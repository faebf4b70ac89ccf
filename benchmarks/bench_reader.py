"""The table reader: long logs, grid edits, and how quickly each limit is refused. All data is made up."""

from __future__ import annotations

import io
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import xlsxwriter

from benchmarks.harness import Measurement, peak_megabytes, seconds
from core import InputError
from dashboard.tables import MAX_UPLOAD_BYTES, Column, TableSpec, parse_cells, read_raw, read_table

MEMORY_CAP = 2**30
PARTS = TableSpec(
    "parts",
    "Parts",
    (
        Column("code", "Code", "id", required=True, unique=True),
        Column("name", "Name"),
        *(Column(name, name, "number", minimum=0) for name in ("mean", "std", "cost")),
    ),
)


def measure() -> Iterator[Measurement]:
    short, long = _log(50_000), _log(500_000)
    times = [seconds(partial(_read_log, log), repeats=3) for log in (short, long)]
    yield Measurement("Read and type a CSV log of 500,000 rows", times[1], "s", at_most=2.5)
    yield Measurement("Its time against 50,000 rows", times[1] / times[0], "x", at_most=15)
    yield Measurement("Its memory", peak_megabytes(partial(_read_log, long)), "MB", at_most=300)
    workbook = _workbook([_rows(50_000)])
    yield Measurement(
        "Read a workbook of 50,000 rows", seconds(partial(read_raw, workbook, "log"), 3), "s", at_most=1
    )
    for count, most in ((9, 3), (20_000, 300)):
        cells = [
            {
                "code": f"P{row}",
                "name": f"Part {row}",
                "mean": f"{row}.5",
                "std": f"{row}.25",
                "cost": f"{row % 90}",
            }
            for row in range(count)
        ]
        time = 1000 * seconds(partial(parse_cells, PARTS, cells))
        yield Measurement(f"Check a grid of {count:,} rows", time, "ms", at_most=most)
    for name, reader, make in _past_the_limits():
        yield Measurement(f"Refuse {name}, in 1 GB", _refusal_seconds(make(), reader), "s", at_most=2)


def _past_the_limits() -> list[tuple[str, str, Callable[[], bytes]]]:
    stray = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    return [
        ("a file over 100 MB", "log", lambda: b"1,2\n" * (MAX_UPLOAD_BYTES // 4 + 1)),
        (
            "a CSV log over 2 million rows",
            "log",
            lambda: b"a,b\n" + (b'"' + b"x" * 43 + b'",2\n') * 2_100_000,
        ),
        (
            "2 million parts in a CSV file",
            "parts",
            lambda: b"code,mean\n" + (b"x" * 46 + b",2\n") * 1_999_999,
        ),
        ("a workbook over 500 MB unpacked", "log", lambda: _workbook([[b" " * 2**20] * 501])),
        ("a workbook over 2 million rows", "log", lambda: _workbook([_rows(700_000) for _ in range(3)])),
        ("700,000 parts in a workbook", "parts", lambda: _workbook([_rows(700_000)])),
        ("a stray cell in a sheet's far corner", "log", lambda: _workbook([[stray]])),
    ]


def _log(rows: int) -> bytes:
    """As a Polish spreadsheet saves it, with nearly every order number, time and cost distinct."""
    generator = np.random.default_rng(1)
    moments = np.datetime_as_string(
        np.datetime64("2015-01-01") + generator.integers(0, 3 * 10**8, rows).astype("m8[s]")
    )
    vehicles, parts, costs = (generator.integers(1, most, rows).tolist() for most in (400, 200, 900_000))
    lines = (
        f"Z{row};{vehicle:04};Część {part};{at[8:10]}.{at[5:7]}.{at[:4]} {at[11:]};"
        f"awaria;{cost // 100},{cost % 100:02}\r\n"
        for row, (vehicle, part, at, cost) in enumerate(
            zip(vehicles, parts, moments.tolist(), costs, strict=True)
        )
    )
    return ("Zlecenie;Pojazd;Podzespół;Data;Rodzaj;Koszt\r\n" + "".join(lines)).encode("cp1250")


def _read_log(data: bytes) -> None:
    raw = read_raw(data, "log.csv")
    raw.ids("Pojazd")
    raw.text("Podzespół")
    if raw.dates("Data").failed.any() or raw.numbers("Koszt").failed.any():
        raise AssertionError("the log was misread")


def _rows(count: int) -> Iterator[bytes]:
    row = b'<row r="%d"><c r="A%d"><v>%d</v></c><c r="B%d"><v>%d.5</v></c></row>'
    for start in range(2, count + 2, 10_000):
        yield b"".join(row % (n, n, n, n, n % 997) for n in range(start, start + 10_000))


def _workbook(sheets: list[Iterable[bytes]]) -> bytes:
    """A header row from XlsxWriter, and then the given XML, which is far quicker to write."""
    empty, filled = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(empty, {"in_memory": True}) as book:
        for _ in sheets:
            book.add_worksheet().write_row(0, 0, ["code", "mean"])
    rows = {f"xl/worksheets/sheet{number}.xml": sheet for number, sheet in enumerate(sheets, 1)}
    with (
        zipfile.ZipFile(empty) as source,
        zipfile.ZipFile(filled, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            top, end, bottom = (
                source.read(name).replace(b'<dimension ref="A1:B1"/>', b"").partition(b"</sheetData>")
            )
            with target.open(name, "w") as part:
                part.write(top)
                part.writelines(rows.get(name, ()))
                part.write(end + bottom)
    return filled.getvalue()


def _refusal_seconds(data: bytes, reader: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "file")
        path.write_bytes(data)
        command = [sys.executable, "-m", "benchmarks.bench_reader", reader, str(path)]
        return float(
            subprocess.run(command, capture_output=True, check=True, cwd=Path(__file__).parents[1]).stdout
        )


def _refuse(data: bytes, reader: str) -> None:
    try:
        read_raw(data, "file") if reader == "log" else read_table(data, "file", PARTS)
    except InputError as error:
        if "limit" in error.problem:
            return
        raise
    raise AssertionError("the file was not refused")


if __name__ == "__main__":
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    print(seconds(partial(_refuse, Path(sys.argv[2]).read_bytes(), sys.argv[1]), repeats=1))
