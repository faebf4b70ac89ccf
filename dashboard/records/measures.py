"""The unit of a column of numbers, named in its header or after each number, as in ``107136 km``."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache

import numpy as np

from dashboard.tables import Question, RawTable, normalise
from dashboard.tables.columns import sample_of
from dashboard.tables.sheets import Coded
from dashboard.tables.units import is_money, read_unit, split_unit

_OTHER_UNITS = {"cycles": "cycles", "cykle": "cycles", "motogodziny": "hours", "mth": "hours"}
_MEASURED = re.compile(r"([-\d][\d\s.,']{0,30}?)\s?([^\W\d_]{1,12})\.?")


def column_unit(raw: RawTable, header: str) -> str:
    return _in_header(header) or _in_cells(raw.columns[header])


def without_unit(raw: RawTable, header: str) -> RawTable:
    """The table with bare numbers in this column. A cell in another unit stays as it is, and unreadable."""
    column, unit = raw.columns[header], column_unit(raw, header)
    if not unit or not any(_split(text)[1] == unit for text in sample_of(column).texts):
        return raw
    cells = column.values.copy()
    parts = map(_split, cells[column.is_text])
    cells[column.is_text] = [
        digits if own == unit else text
        for text, (digits, own) in zip(cells[column.is_text], parts, strict=True)
    ]
    return replace(raw, columns={**raw.columns, header: Coded.of(column.codes, cells)})


def is_meter_of(raw: RawTable, odometer: str, date: str) -> bool:
    """Whether the readings rise with the dates all through the table, as one vehicle's do."""
    try:
        readings, days = (
            without_unit(raw, odometer).numbers(odometer, whole=True).values,
            raw.dates(date).values,
        )
    except Question:
        return False
    known = (readings > 0) & ~np.isnat(days)
    runs = np.diff(readings[known][np.lexsort((readings[known], days[known]))])
    return len(runs) >= 2 and len(np.unique(days[known])) > 2 and bool((runs >= 0).mean() >= 0.9)


def _in_header(header: str) -> str:
    name, written = split_unit(header)
    if unit := read_unit(written):
        return unit.measure if unit.multiple == 1 and not unit.per else written
    named = (_measure(word, money=True) for word in normalise(name).split() if len(word) > 1)
    return next(filter(None, named), "") or _OTHER_UNITS.get(written.casefold(), written * written.isalpha())


def _in_cells(column: Coded) -> str:
    """The unit that most of the cells carry."""
    sample = sample_of(column)
    units = Counter(_split(text)[1] for text in sample.texts[sample.codes])
    return next((unit for unit, cells in units.items() if 2 * cells > len(sample.codes)), "")


def _split(text: str) -> tuple[str, str]:
    written = _MEASURED.fullmatch(text)
    return (written[1], _measure(written[2].casefold())) if written else (text, "")


@lru_cache(maxsize=256)
def _measure(word: str, *, money: bool = False) -> str:
    unit = read_unit(word)
    return _OTHER_UNITS.get(word) or (unit.measure if unit and (money or not is_money(unit.measure)) else "")
