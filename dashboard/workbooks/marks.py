"""What a spreadsheet shows in a cell, where the workbook library gives something else or nothing."""

from __future__ import annotations

import re
from collections.abc import Mapping
from decimal import Decimal
from typing import TypeVar

# Row -> column -> mark, counted from 0. A mark is PERCENT, a run of zeros, a currency, or the text to show.
Marks = dict[int, dict[int, str]]
Merges = list[tuple[tuple[int, int], tuple[int, int]]]  # top left and bottom right cells
Style = TypeVar("Style")

PERCENT = "%"
CURRENCY = "¤"  # leads the currency's sign
BUILT_IN_FORMATS = {9: "0%", 10: "0.00%"}
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}

_NO_RESULT = " (no result)"
# After _ comes a sign whose width is left blank, and after * one that fills the cell.
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[[^]]*]')
_NOT_PRINTED = re.compile(r"[_*].|\[(?!\$)[^]]*]|-[^]\[;]*]")
_SIGNS = {"€": "EUR", "zł": "PLN", "£": "GBP", "$": "USD", "Kč": "CZK", "Ft": "HUF", "kr": "kr", "¥": "¥"}
_CODES = ("PLN", "EUR", "USD", "GBP", "CHF", "CZK", "CAD", "AUD", "HUF", "RON", "SEK", "NOK", "DKK")


def no_result(formula: str) -> str:
    """The mark for a formula that was never calculated."""
    return f"={formula.strip().removeprefix('of:').removeprefix('=')[:80] or '…'}{_NO_RESULT}"


def lacks_result(text: str) -> bool:
    return text.startswith("=") and text.endswith(_NO_RESULT)


def style_marks(formats: Mapping[Style, str]) -> dict[Style, str]:
    """The marks of those styles whose number format changes what a number means."""
    marks = {style: mark for style, code in formats.items() if (mark := _format_mark(code[:255]))}
    # A lone currency changes no sum, and numbers are read faster and more surely than their text.
    if len({mark for mark in marks.values() if mark.startswith(CURRENCY)}) < 2:
        return {style: mark for style, mark in marks.items() if not mark.startswith(CURRENCY)}
    return marks


def _format_mark(code: str) -> str:
    if re.fullmatch("0{2,30}", code):
        return code
    if "%" in _LITERALS.sub("", code):
        return PERCENT
    printed = _NOT_PRINTED.sub("", code).replace("[$", "").replace("\\", "")
    words = re.findall(r"[^\W\d_]+|[€£$¥]", printed)
    named = [word for word in words if word in _CODES] or [_SIGNS[word] for word in words if word in _SIGNS]
    return CURRENCY + named[0] if named else ""


def shown(cell: object, mark: str) -> object:
    if not mark.startswith((PERCENT, CURRENCY, "0")):
        return mark
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        return cell
    if mark.startswith("0"):
        return f"{int(cell):0{len(mark)}d}" if float(cell).is_integer() else cell
    digits = f"{Decimal(repr(cell)).scaleb(2 if mark == PERCENT else 0):f}"
    digits += "0" * (digits[-4:-3] == ".")  # exactly three decimals could be taken for a group of thousands
    return digits + PERCENT if mark == PERCENT else f"{digits} {mark.removeprefix(CURRENCY)}"
