"""What the cells of a column look like, judged on a sample."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache
from typing import Literal

import numpy as np

from dashboard.records import vocabulary
from dashboard.records.labels import by_frequency
from dashboard.records.measures import without_unit
from dashboard.tables import RawTable
from dashboard.tables.columns import date_readings, sample_of

MOST_MEANINGS = 24
MOSTLY = 0.6
_SAMPLE_ROWS = 5000
_MOST_COLUMNS = 80


def first(headers: Iterable[str], suits: Callable[[str], object]) -> str:
    return next((header for header in headers if suits(header)), "")


def by_content(headers: list[str]) -> list[str]:
    """Those that are judged by their cells whatever their name. A very wide file must not take minutes."""
    return headers[:_MOST_COLUMNS]


class Contents:
    def __init__(self, raw: RawTable) -> None:
        self.raw = raw
        self.sample = raw.head(_SAMPLE_ROWS)
        self.uses: Callable[[str], dict[str, int]] = cache(self._uses)
        self.share: Callable[[str, Literal["number", "date", "time"]], float] = cache(raw.share)

    def _uses(self, header: str) -> dict[str, int]:
        """Each value with its rows, the commonest first. A rare value may lie far down a sorted file."""
        source = self.raw if len(self.raw.columns[header].values) <= 4 * MOST_MEANINGS else self.sample
        uses = by_frequency(source.ids(header))
        return {value: rows for value, rows in uses.items() if not vocabulary.is_blank(value)}

    def values(self, header: str) -> list[str]:
        return list(self.uses(header))

    def share_saying(self, header: str, says: Callable[[str], object]) -> float:
        """Of the filled rows."""
        uses = self.uses(header)
        return sum(rows for value, rows in uses.items() if says(value)) / max(1, sum(uses.values()))

    def filled(self, header: str) -> float:
        return np.count_nonzero(self.raw.columns[header].codes) / len(self.raw)

    def repeats(self, header: str) -> bool:
        return max(self.uses(header).values(), default=0) > 1

    def has_few_values(self, header: str) -> bool:
        return 0 < len(self.uses(header)) <= MOST_MEANINGS

    def is_number(self, header: str) -> bool:
        return self.share(header, "number") > MOSTLY

    def is_measure(self, header: str) -> bool:
        return self.is_number(header) or without_unit(self.sample, header).share(header, "number") > MOSTLY

    def is_words(self, header: str) -> bool:
        return bool(self.filled(header)) and not (self.is_number(header) or self.is_date(header))

    def is_date(self, header: str) -> bool:
        return self.share(header, "date") > MOSTLY or self._is_compact_date(header)

    def may_be_date(self, header: str) -> bool:
        """Only a header that says so makes a number a spreadsheet's day number."""
        return self.share(header, "date") > 0 or (vocabulary.names_a_date(header) and self.filled(header) > 0)

    def _is_compact_date(self, header: str) -> bool:
        """Such as 20130101. Order numbers that start with the year soon reach a 13th month or a 32nd day."""
        if not self.is_number(header) or not all(len(text) == 8 for text in self.raw.samples(header, 1)):
            return False
        sample = sample_of(self.raw.columns[header])
        is_day = ~np.isnat(date_readings(sample).day_first) & (np.char.str_len(sample.texts.astype(str)) == 8)
        return bool(is_day[sample.codes].mean() >= 0.95)
