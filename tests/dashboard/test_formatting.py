import math

import pytest

from dashboard.report.formatting import counted, listed, money, number, percent


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (53.0, "53"),
        (0.87590, "0.876"),
        (2819.17, "2,819"),
        (9999.7, "10,000"),
        (-671_200.4, "-671,200"),
        (0.000103, "1.03×10⁻⁴"),
        (2e15, "2×10¹⁵"),
        (math.inf, "∞"),
        (math.nan, "–"),
        (None, "–"),
    ],
)
def test_number(value, text):
    assert number(value) == text


def test_fixed_decimals_never_show_a_negative_zero():
    assert number(2819.1688, decimals=2) == "2,819.17"
    assert number(-0.001, decimals=2) == "0.00"


def test_a_small_chance_is_not_rounded_away():
    assert [percent(share) for share in (0, 1e-9, 0.5, 1 - 1e-9, 1)] == [
        "0.0%",
        "<0.1%",
        "50.0%",
        ">99.9%",
        "100.0%",
    ]


def test_words():
    assert [money(amount, "PLN") for amount in (0.004, 6.627, 671_200.4)] == [
        "0.004 PLN",
        "6.63 PLN",
        "671,200 PLN",
    ]
    assert [counted(count, "day") for count in (1, 53)] == ["1 day", "53 days"]
    assert listed(list("ABC")) == "A, B and C"
    assert listed(list("ABCDE"), most=3) == "A, B and 3 more"
