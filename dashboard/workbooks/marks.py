"""What a spreadsheet shows in a cell, where the workbook library gives something else or nothing."""

from __future__ import annotations

import re
from decimal import Decimal

# Row -> column -> mark, counted from 0. A mark is PERCENT, a run of zeros, or the text to show.
Marks = dict[int, dict[int, str]]

PERCENT = "%"
NO_RESULT = "=?"
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}

_LITERALS = re.compile(r'"[^"]*"|\\.|\[[^]]*]')


def format_mark(number_format: str) -> str:
    """The mark for a number format that changes what a number means; else ``""``."""
    if re.fullmatch("0{2,30}", number_format):
        return number_format
    return PERCENT if "%" in _LITERALS.sub("", number_format[:255]) else ""


def shown(cell: object, mark: str) -> object:
    if mark != PERCENT and not mark.startswith("0"):
        return mark
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        return cell
    if mark != PERCENT:
        return f"{int(cell):0{len(mark)}d}" if float(cell).is_integer() else cell
    digits = f"{Decimal(repr(cell)).scaleb(2):f}"
    # Exactly three decimals could be taken for a group of thousands.
    return digits + ("0%" if digits[-4:-3] == "." else "%")
