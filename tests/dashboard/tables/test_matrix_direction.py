import pytest

from dashboard.tables import Column, TableSpec, read_table

COLUMNS = (Column("from", "From", "id"), Column("to", "To", "id"), Column("weight", "Weight", "number"))
MOVES = TableSpec("moves", "Moves", COLUMNS, matrix=("from", "to", "weight"))


@pytest.mark.parametrize(
    ("rows", "by_columns"),
    [
        ("A,0.7,0.6\nB,0.3,0.4", True),
        ("A,70,60\nB,30,40", True),
        ("A,-0.3,0.6\nB,0.3,-0.6", True),
        ("A,0.7,0.3\nB,0.6,0.4", False),
        ("A,0.7,0.3\nB,0.3,0.7", False),  # both ways add up
        ("A,5,8\nB,3,1", False),  # neither does
        ("A,1,1\nB,0,0", False),  # marks of links
    ],
)
def test_a_matrix_is_read_by_columns_only_where_those_alone_add_up(rows, by_columns):
    table = read_table(f",A,B\n{rows}".encode(), "a.csv", MOVES)
    weights = {(row["from"], row["to"]): row["weight"] for row in table.records()}
    top_right = float(rows.split()[0].split(",")[2])
    assert weights[("B", "A") if by_columns else ("A", "B")] == top_right
    assert any("from each column to each row" in note for note in table.notes) is by_columns
