"""How much the reader takes, and what it says past that."""

from core import InputError

MAX_UPLOAD_BYTES = 100 * 2**20
MAX_UNPACKED_BYTES = 500 * 2**20
MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_100
MAX_CELLS = 60_000_000  # rows times columns, empty cells included
MAX_FAULTS = 21

# Titles, headers and footers do not count towards a limit on rows, so reading goes this far beyond it.
SPARE_ROWS = 200


def too_many_rows(most: int = MAX_ROWS) -> InputError:
    return InputError(
        f"The table has more rows than the limit of {most:,}.",
        "Remove rows that are not needed, or split it.",
    )


def too_spread_out() -> InputError:
    return InputError(
        f"The cells spread too far: the limit is {MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells, "
        "empty ones included.",
        "Delete stray cells far below or to the right of the table, or copy the table into a new file.",
    )
