"""Settings and grid cells. Expected values are what a person means by the text."""

import datetime as dt
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import InputError
from dashboard.tables import Column, cell_text, match_headers, parse_cells, parse_value, tidy_cells, to_cells


@pytest.mark.parametrize(
    ("column", "text", "value"),
    [
        ("cost", "12,5", 12.5),
        ("cost", "1.234", 1.234),
        ("cost", "0,125", 0.125),
        ("cost", "1234,567", 1234.567),
        ("cost", "1\u00a0234,5", 1234.5),
        ("cost", "1.234,5 zł", 1234.5),
        ("cost", "$1,234.50", 1234.5),
        ("cost", "1,234,567", 1234567),
        ("cost", "1'234.5", 1234.5),
        ("cost", "−3", -3),
        ("cost", "(€12.50)", -12.5),
        ("cost", "12,50-", -12.5),
        ("cost", "1,00E-04", 1e-4),
        ("cost", ",5", 0.5),
        ("cost", " ", None),
        ("cost", "n/a", None),
        ("chance", "7%", 0.07),
        ("chance", "2 ‰", 0.002),
        ("uplift", "7%", 7),
        ("uplift", "7", 7),
        ("repair", "26:30", 26.5),
        ("stock", "1 200", 1200),
        ("vital", "TAK", True),
        ("vital", "Fałsz", False),
        ("vital", "1.0", True),
        ("family", "Wykladniczy", "exponential"),
        ("level", "Zielony", "green"),
        ("level", "0.5", 0.5),
        ("code", "007", "007"),
        ("code", "12.0", "12"),
        ("code", "1.10", "1.10"),
        ("name", "None", "None"),
        ("name", "", ""),
        ("fitted", "03.04.2024", dt.date(2024, 4, 3)),
        ("fitted", "4/13/2024", dt.date(2024, 4, 13)),
    ],
)
def test_a_cell_is_read_as_it_is_meant(parts, column, text, value):
    assert parse_value(parts.column(column), text) == value


@pytest.mark.parametrize(
    ("column", "text", "advice"),
    [
        ("cost", "1,234", "Write 1.234 or 1234."),
        *[
            ("cost", text, "not a number")
            for text in ("1 2", "1,2,3", "inf", "1e999", "--1", "1_0", "12 km", ".")
        ],
        ("mean", "0", "above 0"),
        ("mean", "", "missing"),
        ("chance", "40", "add the % sign"),
        ("stock", "1.5", "whole number"),
        ("stock", "1e300", "too large"),
        ("vital", "-1", "yes or no"),
        ("family", "gauss", "exponential or weibull"),
        ("fitted", "03/04/2024", "Write 2024-04-03 or 2024-03-04."),
        ("fitted", "2023-02-29", "not a date"),
    ],
)
def test_a_bad_cell_says_how_to_write_it(parts, column, text, advice):
    with pytest.raises(InputError) as caught:
        parse_value(parts.column(column), text)
    assert advice in str(caught.value)
    assert caught.value.column == column


def test_faults_come_in_reading_order_and_blank_rows_keep_their_numbers(parts):
    rows = [{"code": "A", "mean": "1"}, {"code": " "}, {"code": "B", "mean": "x"}, {"code": "A", "mean": "2"}]
    with pytest.raises(InputError) as caught:
        parse_cells(parts, rows)
    faults = [caught.value, *caught.value.others]
    assert [(fault.table, fault.row, fault.column) for fault in faults] == [
        ("parts", 3, "mean"),
        ("parts", 4, "code"),
    ]
    assert "already in row 1" in faults[1].problem


def test_only_the_first_faults_are_listed(parts):
    with pytest.raises(InputError) as caught:
        parse_cells(parts, [{"code": str(row), "mean": f"x{row}", "cost": "y"} for row in range(50)])
    assert [fault.row for fault in caught.value.others] == [1, *sorted(2 * list(range(2, 11))), 11]


def test_row_counts(parts):
    with pytest.raises(InputError, match="no rows"):
        parse_cells(parts, [{}])
    with pytest.raises(InputError, match="limit of 50"):
        parse_cells(parts, [{"code": "A"}] * 51)
    assert parse_cells(replace(parts, required=False), []).records() == []


def test_tidying_leaves_what_it_cannot_read(parts):
    (row,) = tidy_cells(parts, [{"mean": "12,5", "family": "wykładniczy", "vital": "tak", "cost": "1,234"}])
    assert (row["mean"], row["family"], row["vital"], row["cost"]) == ("12.5", "exponential", "yes", "1,234")


def test_cells_survive_a_round_trip(parts):
    row = {"code": "007", "mean": "0.30000000000000004", "stock": "3", "vital": "no", "fitted": "2024-02-29"}
    rows = tidy_cells(parts, [row | {"level": "green"}, {"code": "B", "mean": "1e-300", "level": "2"}])
    assert to_cells(parse_cells(parts, rows)) == rows
    assert row.items() <= rows[0].items()


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_any_number_survives_a_round_trip(number):
    assert parse_value(Column("x", "X", "number"), cell_text(number)) == number


def test_headers_match_by_name_label_or_alias(parts):
    headers = ["KOD", "Wartość_średnia [dni]", "repairTime", "Cost, PLN", "Nazwa / Name", "cost centre"]
    assert match_headers(parts, headers) == dict(
        zip(["code", "mean", "repair", "cost", "name"], headers, strict=False)
    )
