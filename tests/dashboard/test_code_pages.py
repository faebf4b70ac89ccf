import pytest

from dashboard.cli.code_pages import PLAIN_SIGNS


@pytest.mark.parametrize(
    ("code_page", "shown"),
    [
        ("cp1250", "1×10^-4, 2×10^-12 <= 5 zł -> “Łódź”"),
        ("cp1252", "1×10^-4, 2×10^-12 <= 5 zl -> “Lódz”"),
        ("ascii", '1x10^-4, 2x10^-12 <= 5 zl -> "Lodz"'),
    ],
)
def test_no_figure_turns_into_a_question_mark(code_page, shown):
    assert "1×10⁻⁴, 2×10⁻¹² ≤ 5 zł → “Łódź”".encode(code_page, PLAIN_SIGNS).decode(code_page) == shown
