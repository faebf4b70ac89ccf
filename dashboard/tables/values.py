"""One cell to a checked value of its column, and back to text."""

from __future__ import annotations

import datetime as dt
import math
import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from core import InputError
from dashboard.tables.dates import read_dates
from dashboard.tables.numerals import is_numeral, number_text, read_numeral, rescaled
from dashboard.tables.spec import Choice, Column
from dashboard.tables.vocabulary import NO, NOTHING, SPREADSHEET_ERROR, YES, listing, word_key
from dashboard.workbooks.marks import lacks_result

_PLAIN_NUMBER = re.compile(r"-?[0-9]{1,30}(\.[0-9]+)?(e-?[0-9]{1,2})?")
_PLAIN_DATE = re.compile(r"(19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}")
_SPREADSHEET_ID = re.compile(r"([0-9]+)\.00?")
_DURATION = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-5][0-9]))?")
_LARGEST_INTEGER = 2**53


def parse_value(column: Column, text: str) -> Any:
    """A typed setting or grid cell. Empty gives None, or ``""`` for text and identifiers."""
    try:
        return typed_value(column, text, typed_number, typed_date)
    except InputError as error:
        error.column, error.value = column.name, text.strip()
        raise


def typed_value(
    column: Column,
    text: str,
    number: Callable[[Column, str], float],
    date: Callable[[str], dt.date | None],
) -> Any:
    """``number`` gives NaN and ``date`` None for what they cannot read: files and grids differ only there."""
    text = text.strip()
    if column.kind in ("text", "id"):
        if not text and column.required:
            raise _empty(column)
        return id_text(text) if column.kind == "id" else text
    choices = (YES, NO) if column.kind == "flag" else ()
    choice = find_choice(column.choices + choices, text, by_number=column.kind in ("flag", "choice"))
    if choice is not None:
        return choice == YES.value if column.kind == "flag" else choice
    if text.lower() in NOTHING:
        if column.required:
            raise _empty(column)
        return None
    if column.kind in ("flag", "choice"):
        raise InputError("This is not one of the possible values.", f"Use {_choices_text(column)}.")
    if column.kind == "date":
        if (day := date(text)) is None:
            raise InputError("This is not a date.", "Write it as year-month-day, such as 2024-03-31.")
        return day
    if column.unit == "hours" and (clock := _DURATION.fullmatch(text)):
        return _checked_number(column, int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600)
    return _checked_number(column, number(column, text))


def typed_number(column: Column, text: str) -> float:
    """As typed by hand: a dot is a decimal point, and so is a comma that cannot mark thousands."""
    if _PLAIN_NUMBER.fullmatch(text):
        return float(text)
    point, comma, is_share, _ = read_numeral(text)
    if "," in text and point != comma and not math.isnan(point + comma):
        as_decimal, as_thousands = text.replace(",", "."), text.replace(",", "")
        raise InputError(
            "The comma could mark decimals or thousands.", f"Write {as_decimal} or {as_thousands}."
        )
    value = comma if math.isnan(point) else point
    return rescaled(value, 100) if is_share and in_percent(column) else value


def typed_date(text: str) -> dt.date | None:
    if _PLAIN_DATE.fullmatch(text):  # as grids store them; read_dates is slow on one at a time
        with suppress(ValueError):
            return dt.date.fromisoformat(text)
    read = read_dates([text])
    days = [day[0].astype("datetime64[D]").item() for day in (read.day_first, read.month_first)]
    if read.dotted[0]:
        return days[0]
    if None not in days and days[0] != days[1]:
        raise InputError("The day or the month could come first.", f"Write {days[0]} or {days[1]}.")
    return days[0] or days[1]


def in_percent(column: Column) -> bool:
    return column.unit.startswith(("%", "percent"))


def id_text(text: str) -> str:
    match = _SPREADSHEET_ID.fullmatch(text)
    return match[1] if match else text


def find_choice(choices: tuple[Choice, ...], text: str, by_number: bool = True) -> str | None:
    """The value of the choice that the text names. With ``by_number``, ``1.0`` names the choice ``1``."""
    if not choices or not text or (not by_number and is_numeral(text)):
        return None
    words = _choice_words(choices)
    return words.get(text) or words.get(_choice_key(text))


def cell_text(value: object) -> str:
    """Text that ``parse_value`` reads back as the same value."""
    if isinstance(value, str):
        return value
    if value is None or pd.isna(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return YES.value if value else NO.value
    if isinstance(value, float | np.floating):
        return number_text(float(value))
    if isinstance(value, np.datetime64 | dt.datetime):
        return pd.Timestamp(value).isoformat(" ").removesuffix(" 00:00:00")
    return str(value)


def spreadsheet_fault(text: str) -> InputError | None:
    if SPREADSHEET_ERROR.fullmatch(text):
        return InputError(
            "The spreadsheet shows an error in this cell.", "Mend its formula, or type the value."
        )
    if lacks_result(text):
        return InputError(
            "This formula was saved without its result.", "Open the file in a spreadsheet and save it again."
        )
    return None


@lru_cache(maxsize=256)
def _choice_words(choices: tuple[Choice, ...]) -> dict[str, str]:
    words: dict[str, str] = {}
    for choice in reversed(choices):
        words.update({_choice_key(word): choice.value for word in (*choice.aliases, choice.text)})
    words.update({_choice_key(choice.value): choice.value for choice in choices})
    return words | {choice.value: choice.value for choice in choices}


def _choice_key(text: str) -> str:
    # Dropping punctuation would turn -1 into 1, and 1.0 into 10.
    point, comma, _, _ = read_numeral(text)
    number = comma if math.isnan(point) else point
    return word_key(text) if math.isnan(number) else number_text(number)


def _choices_text(column: Column) -> str:
    return listing([choice.value for choice in column.choices or (YES, NO) if choice.value], "or", most=12)


def _empty(column: Column) -> InputError:
    wanted = {"number": "a number", "integer": "a whole number", "date": "a date"}.get(column.kind, "a value")
    if column.kind in ("flag", "choice"):
        wanted = _choices_text(column)
    elif column.choices:
        wanted = f"{_choices_text(column)}, or {wanted}"
    return InputError("A value is missing.", f"Enter {wanted}.")


def _checked_number(column: Column, number: float) -> float:
    if not math.isfinite(number):
        words = f", or {_choices_text(column)}" if column.choices else ""
        example = "12" if column.kind == "integer" else "12.5"
        raise InputError("This is not a number.", f"Enter a number without a unit, such as {example}{words}.")
    if (column.minimum is not None and number < column.minimum) or (
        column.above is not None and number <= column.above
    ):
        raise InputError("This number is too small.", _range_remedy(column))
    if (column.maximum is not None and number > column.maximum) or (
        column.below is not None and number >= column.below
    ):
        raise InputError("This number is too large.", _range_remedy(column))
    if column.kind != "integer":
        return number
    if not number.is_integer():
        raise InputError("This is not a whole number.", "Round it.")
    if abs(number) > _LARGEST_INTEGER:
        raise InputError("This number is too large.", "Enter one with at most 15 digits.")
    return int(number)


def _range_remedy(column: Column) -> str:
    bounds = {
        "at least": column.minimum,
        "above": column.above,
        "at most": column.maximum,
        "below": column.below,
    }
    wanted = " and ".join(
        f"{words} {bound:,.12g}".replace(",", " ") for words, bound in bounds.items() if bound is not None
    )
    share = " For a percentage, add the % sign." if 1 in (column.maximum, column.below) else ""
    return f"Enter a number that is {wanted}.{share}"
