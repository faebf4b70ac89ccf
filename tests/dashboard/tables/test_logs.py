"""Long logs: dates, lenient columns, and other operators' files."""

import datetime as dt

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.tables import Choice, Question, ReadOptions, read_raw


def log(*cells, **answers):
    lines = ["vehicle\tcell\tother", *(f"{row}\t{cell}" for row, cell in enumerate(cells))]
    return read_raw("\n".join(lines).encode(), "log.tsv", ReadOptions(**answers))


def days(raw):
    return np.datetime_as_string(raw.dates("cell").values, "D").tolist()


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("2024-04-03T23:30:00+02:00", "2024-04-03T23:30"),
        ("2024-04-03 23:30:15.250000Z", "2024-04-03T23:30:15.250"),
        ("2024/4/3", "2024-04-03"),
        ("20240403", "2024-04-03"),
        ("3.04.2024 r.", "2024-04-03"),
        ("13/04/24 7:05", "2024-04-13T07:05"),
        ("4/13/2024 12:05 AM", "2024-04-13T00:05"),
        ("4/13/2024 12:05:00\u202fpm", "2024-04-13T12:05"),
        ("03-Apr-24", "2024-04-03"),
        ("Wednesday, April 3rd, 2024", "2024-04-03"),
        ("3 października 2024", "2024-10-03"),
        ("3 IV 2024", "2024-04-03"),
        ("45385,75", "2024-04-03T18:00"),  # Excel's day 45385 is 3 April 2024
    ],
)
def test_dates_are_read_as_written(text, moment):
    assert log(text).dates("cell").values[0] == np.datetime64(moment)


@given(
    st.lists(st.datetimes(dt.datetime(1970, 1, 1), dt.datetime(2060, 1, 1)), min_size=1, max_size=10),
    st.sampled_from(
        ["%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M", "%d/%m/%y %H:%M", "%m/%d/%Y %I:%M %p", "%d %b %Y %H:%M"]
    ),
)
def test_any_date_reads_back_from_strftime(moments, form):
    moments = [moment.replace(second=0, microsecond=0) for moment in (*moments, dt.datetime(2024, 1, 31))]
    assert log(*(moment.strftime(form) for moment in moments)).dates("cell").values.tolist() == moments


def test_bad_dates_fail_row_by_row():
    dates = log("2024-02-29", "", "NULL", "2023-02-29", "2024-01-01 25:00", "soon", "12", "0001-01-01").dates(
        "cell"
    )
    assert dates.empty.tolist() == [False, True, True] + [False] * 5
    assert dates.failed.tolist() == [False] * 3 + [True] * 5


def test_the_order_of_day_and_month_is_proven_or_asked():
    assert days(log("03/04/2024", "13/04/2024"))[0] == "2024-04-03"
    assert days(log("03/04/2024\t04/13/2024")) == ["2024-03-04"]
    assert days(log("03/04/2024", date_order="month-first")) == ["2024-03-04"]
    for cells in (["03/04/2024"], ["03/04/2024", "13/04/2024", "04/13/2024"]):
        with pytest.raises(Question, match=r"log\.tsv, row 2.*3 April 2024 or 4 March 2024"):
            days(log(*cells))


def test_an_answer_does_not_overrule_a_column_that_proves_its_order():
    raw = log("03/04/2024", "04/13/2024", date_order="day-first")
    assert days(raw) == ["2024-03-04", "2024-04-13"]
    assert "can only be month-first" in raw.dates("cell").notes[0]


def test_durations_cross_a_change_of_the_clocks():
    dates = log("2024-03-31 01:30+01:00", "2024-03-31 03:30+02:00").dates("cell")
    assert np.diff(dates.values) == np.timedelta64(2, "h")
    assert np.diff(dates.utc) == np.timedelta64(1, "h")


def test_a_time_column_joins_its_date():
    dates = log("2024-04-03\t7:05", "2024-04-03\t", "2024-04-03\tnoon").dates("cell", time="other")
    assert dates.values[:2].tolist() == [dt.datetime(2024, 4, 3, 7, 5), dt.datetime(2024, 4, 3)]
    assert dates.failed.tolist() == [False, False, True]


def test_lenient_columns():
    raw = log("1 200,5\ttak", "007\tnie", "2.0\t?", "-\t", "20 min\t1")
    np.testing.assert_array_equal(raw.numbers("cell").values, [1200.5, 7, 2, np.nan, np.nan])
    assert raw.numbers("cell").failed.tolist() == [False] * 4 + [True]
    assert list(raw.ids("cell"))[1:3] == ["007", "2"]
    np.testing.assert_array_equal(raw.flags("other").values, [1, 0, np.nan, np.nan, 1])
    assert raw.choices("other", [Choice("failed", aliases=("TAK",))]).values[:2].tolist() == ["failed", None]
    assert (raw.share("cell", "number"), raw.share("cell", "date")) == (0.75, 0)


@pytest.mark.parametrize(
    "content",
    [
        "Fleet report,North depot\nBus,What,When\n1,Door,2024-01-01\n",
        "Bus,What,When\nfailure,repair,2024-01-01\n",
        "Depot,North\nFrom,2024-01-01\n\nBus,What,When\n1,Door,2024-01-01\n",
    ],
)
def test_headers_are_found_by_their_shape(content):
    raw = read_raw(content.encode(), "log.csv", hints=["failure", "repair"])
    assert (raw.headers, len(raw)) == (("Bus", "What", "When"), 1)


def test_a_long_log_keeps_every_cell_in_its_row():
    orders = ["" if row % 777 == 0 else f"Z{row}" for row in range(25_000)]
    lines = [f"{order},{row % 12_000}" for row, order in enumerate(orders)]
    lines.insert(20_000, "order,vehicle")
    raw = read_raw("\n".join(["order,vehicle", *lines]).encode(), "log.csv")
    assert list(raw.text("order")) == orders
    assert raw.numbers("vehicle").values.tolist() == [row % 12_000 for row in range(25_000)]
    assert len(raw.ids("vehicle").categories) == 12_000


def test_one_column_with_decimal_commas():
    assert read_raw(b"hours\n1,5\n20\n3,25\n", "life.csv").numbers("hours").values.tolist() == [1.5, 20, 3.25]


def test_an_overlong_row_of_a_log_is_skipped_and_listed():
    raw = read_raw(b"vehicle,part,hours\n1,Door,5\n2,Door, left,6\n3,Axle,7\n", "log.csv")
    assert raw.rows.tolist() == [2, 4]
    assert [(row.row, row.text) for row in raw.skipped] == [(3, "2 | Door | left | 6")]


@pytest.mark.parametrize(
    ("name", "rows", "date"),
    [
        ("ttc-streetcar-2014.xlsx", 11_027, "Report Date"),
        ("ttc-subway-2025.csv", 21_263, "Date"),
        ("nyc-school-bus-2016.csv", 4_656, "Occurred_On"),
        ("machine-states.csv", 14_492, "ts"),
        ("ieee33-branches.xlsx", 32, None),
    ],
)
def test_other_operators_files(public_data, name, rows, date):
    """The row counts are those of pandas, less the feeder's title and footer."""
    raw = read_raw((public_data / name).read_bytes(), name)
    assert len(raw) == rows
    dated = [header for header in raw.headers if raw.share(header, "date") > 0.5]
    assert dated == ([date] if date else [])
    assert not any(np.isnat(raw.dates(header).values).any() for header in dated)
