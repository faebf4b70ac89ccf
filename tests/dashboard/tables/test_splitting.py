"""The quick splitter against the standard library's csv module."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.tables import read_raw, splitting
from dashboard.tables.sheets import build_sheet
from dashboard.workbooks.coding import Bounds, code_rows

BOUNDS = Bounds(1000, 50, 10_000)
CELLS = st.text('ab ż,"\n', max_size=4) | st.sampled_from(
    ["", "twelve bytes", "twelve byte5", "x" * 100, "x" * 100 + "y"]
)


def seen(coded):
    sheet = build_sheet("", coded, ",")
    rows = [sheet.row(at)[:length] for at, length in enumerate(sheet.lengths)]
    return list(zip(sheet.rows.tolist(), rows, strict=True))


def by_csv(text):
    rows = csv.reader(io.StringIO(text, newline=None), skipinitialspace=True, strict=True)
    return seen(code_rows(enumerate(rows, 1), BOUNDS))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "windows-1250"])
@given(
    rows=st.lists(st.lists(CELLS, max_size=4), min_size=1, max_size=30),
    ending=st.sampled_from(["\n", "\r\n"]),
)
def test_well_formed_rows_are_split_alike_whatever_the_blocks(encoding, rows, ending):
    written = io.StringIO()
    csv.writer(written, lineterminator=ending).writerows(rows)
    text = written.getvalue().removesuffix(ending)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(splitting, "_BLOCK", 450)
        assert seen(splitting.split_text(text.encode(encoding), encoding, ",", BOUNDS)) == by_csv(text)


@given(st.text('a ,"\n\r', max_size=14))
def test_any_text_is_split_alike_or_left_to_the_csv_module(text):
    coded = splitting.split_text(text.encode(), "utf-8", ",", BOUNDS)
    assert coded is None or seen(coded) == by_csv(text)


def test_cells_that_share_a_digest_stay_apart(monkeypatch):
    monkeypatch.setattr(splitting, "_MIXER", 0)
    assert seen(splitting.split_text(b"a\nb\na", "utf-8", ",", BOUNDS)) == [
        (1, ["a"]),
        (2, ["b"]),
        (3, ["a"]),
    ]


@pytest.mark.parametrize("cell", ['"5"" hose"', '5" hose'])
def test_a_long_file_keeps_its_title_rows_and_quotation_marks(cell):
    raw = read_raw(
        ("Orders\n\nbus,part\n" + "4001,Pantograph\n" * 20_000 + f"4002,{cell}\n").encode(), "a.csv"
    )
    assert (len(raw), raw.place(20_000, "part")) == (
        20_001,
        {"file": "a.csv", "sheet": None, "row": 20_004, "header": "part", "value": '5" hose'},
    )
