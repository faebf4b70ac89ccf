"""A file's table under its own headers, with lenient parsers for whole columns."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from dashboard.tables.columns import date_readings, is_nothing, proven_orders, read_numbers, sample_of
from dashboard.tables.dates import DateReadings, read_times
from dashboard.tables.numerals import number_text
from dashboard.tables.sheets import Coded
from dashboard.tables.spec import Choice, Question, ReadOptions, SkippedRow
from dashboard.tables.values import find_choice, id_text
from dashboard.tables.vocabulary import NO, YES, listing, quoted

_SEPARATOR_MARKS = {",": "point", ";": "comma"}
_MOSTLY = 0.8
_WHOLE = re.compile(r"[0-9]+[.,]00?")


@dataclass(frozen=True, eq=False)
class Parsed:
    """One entry per row. A cell is read, ``empty`` or ``failed``; the last two hold NaN, NaT or None."""

    values: np.ndarray
    empty: np.ndarray
    failed: np.ndarray
    notes: tuple[str, ...] = ()
    is_share: np.ndarray | None = None  # numbers written with a percent sign, and already divided
    currencies: dict[str, int] = field(default_factory=dict)  # each one's first position
    offsets: np.ndarray | None = None  # minutes ahead of UTC, where dates state them; NaN where one does not

    @property
    def utc(self) -> np.ndarray:
        """Dates on one clock, for durations. One without an offset takes that of the row before it."""
        if self.offsets is None:
            return self.values
        return self.values - pd.Series(self.offsets).ffill().bfill().to_numpy().astype("timedelta64[m]")


@dataclass(frozen=True, eq=False)
class RawTable:
    file: str
    columns: dict[str, Coded]
    rows: np.ndarray  # the row number that a person sees
    sheets: Sequence[str] | np.ndarray = ()  # the sheet of each row, where the file has several
    skipped: tuple[SkippedRow, ...] = ()
    notes: tuple[str, ...] = ()
    separator: str = ""  # of a text file
    options: ReadOptions = field(default_factory=ReadOptions)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def headers(self) -> tuple[str, ...]:
        return tuple(self.columns)

    def head(self, count: int) -> RawTable:
        columns = {header: column.take(slice(count)) for header, column in self.columns.items()}
        return replace(self, columns=columns, rows=self.rows[:count], sheets=self.sheets[:count])

    def samples(self, header: str, count: int = 3) -> list[str]:
        """The first distinct values."""
        return self.columns[header].take(slice(1000)).texts[1 : count + 1].tolist()

    def row_texts(self, positions: Iterable[int]) -> list[list[str]]:
        chosen = np.fromiter(positions, int)
        columns = [column.take(chosen) for column in self.columns.values()]
        return [list(row) for row in zip(*(column.texts[column.codes] for column in columns), strict=True)]

    def place(self, position: int, header: str = "") -> dict[str, Any]:
        """Where a row or cell is, as arguments for an InputError."""
        sheet = str(self.sheets[position]) if len(self.sheets) else None
        cell = {"header": header, "value": self.columns[header].text_at(position)} if header else {}
        return {"file": self.file, "sheet": sheet, "row": int(self.rows[position]), **cell}

    def share(self, header: str, kind: Literal["number", "date", "time"]) -> float:
        """How many of the filled cells are of this kind, from 0 to 1, judged on a sample. It never asks."""
        sample = sample_of(self.columns[header])
        is_number = read_numbers(sample, not self.separator).readable
        if kind == "number":
            fits = is_number
        else:
            read = date_readings(sample)
            is_date = ~(np.isnat(read.day_first) & np.isnat(read.month_first))
            is_time = ~np.isnat(read_times(sample.texts.tolist())) & ~is_date
            # Odometers and stock numbers look like a spreadsheet's day numbers, so these do not count.
            fits = (is_date if kind == "date" else is_time) & ~is_number
        counted = ~is_nothing(sample, ~fits)[sample.codes]
        return float(fits[sample.codes][counted].mean()) if counted.any() else 0.0

    def text(self, header: str) -> pd.Categorical:
        column = self.columns[header]
        return _categorical(column.codes, column.texts)

    def ids(self, header: str) -> pd.Categorical:
        return _categorical(self.columns[header].codes, self.id_texts(header))

    def id_texts(self, header: str) -> np.ndarray:
        """The column's distinct cells, without the ``.0`` that a spreadsheet adds to a number."""
        texts = self.columns[header].texts.tolist()
        tidied = [id_text(text.replace(",", ".")) if _WHOLE.fullmatch(text) else text for text in texts]
        return np.array(tidied, dtype=object)

    def choices(self, header: str, choices: Sequence[Choice]) -> Parsed:
        column = self.columns[header]
        values = np.array([find_choice(tuple(choices), text) for text in column.texts], dtype=object)
        return _spread(column, values, pd.isna(values))

    def flags(self, header: str) -> Parsed:
        """1 for yes and 0 for no."""
        words = self.choices(header, (YES, NO))
        return replace(words, values=np.where(words.empty | words.failed, np.nan, words.values == YES.value))

    def numbers(self, header: str, no_evidence: Collection[str] = (), *, whole: bool = False) -> Parsed:
        """Columns in ``no_evidence`` hold codes, whose dots and commas say nothing about decimals.

        A ``whole`` column, such as an odometer, has no thousandths unless its own cells prove it.
        """
        column = self.columns[header]
        read = read_numbers(column, not self.separator)
        mark, notes = self.options.decimal, []
        if not mark and read.ambiguous.any():
            position = int(np.argmax(read.ambiguous[column.codes]))
            code = column.codes[position]
            readings = {"point": read.point[code], "comma": read.comma[code]}
            marks = read.marks or (set() if whole else self._decimal_marks([header, *no_evidence]))
            if whole and not marks:
                marks = {mark := max(readings, key=lambda name: abs(readings[name]))}
                if "." in column.text_at(position):
                    notes.append(
                        f"In column {quoted(header)}, {column.text_at(position)} is read as "
                        f"{number_text(readings[mark])}: a meter has no thousandths."
                    )
            if not marks and self.separator in _SEPARATOR_MARKS:
                marks = {mark := _SEPARATOR_MARKS[self.separator]}
                if abs(readings[mark]) == max(map(abs, readings.values())):
                    notes.append(
                        f"In column {quoted(header)}, {column.text_at(position)} is read as "
                        f"{number_text(readings[mark])}: the file's separator implies a decimal {mark}."
                    )
            if len(marks) != 1:
                raise Question(
                    f"This could be {' or '.join(map(number_text, sorted(readings.values())))}.",
                    "Say whether the file marks decimals with a point or a comma.",
                    "decimal",
                    [
                        Choice(name, f"{number_text(value)} (decimal {name})")
                        for name, value in readings.items()
                    ],
                    **self.place(position, header),
                )
            (mark,) = marks
        currencies = {name: int(np.argmax(column.codes == code)) for name, code in read.currencies.items()}
        if len(currencies) > 1:
            notes.append(
                f"Column {quoted(header)} mixes {listing(sorted(currencies))}; nothing is converted."
            )
        parsed = _spread(column, read.under(mark), ~read.readable)
        return replace(
            parsed, notes=tuple(notes), is_share=read.is_share[column.codes], currencies=currencies
        )

    def dates(self, header: str, time: str = "") -> Parsed:
        """As written, with no shift between time zones. ``time`` is a column with the time of day."""
        column = self.columns[header]
        read = date_readings(column)
        order, notes = self._date_order(header, read)
        first, second = read.day_first, read.month_first
        if order == "month-first":
            first, second = second, first
        values = first if order else np.where(np.isnat(first), second, first)
        offsets = None if np.isnan(read.offsets).all() else read.offsets[column.codes]
        parsed = replace(_spread(column, values, np.isnat(values)), notes=notes, offsets=offsets)
        if not time:
            return parsed
        clock = self.columns[time]
        times = _times(clock)
        of_day = _spread(clock, times, np.isnat(times))
        moments = np.where(of_day.empty, parsed.values, parsed.values.astype("datetime64[D]") + of_day.values)
        return replace(parsed, values=moments, failed=parsed.failed | (of_day.failed & ~parsed.empty))

    def _decimal_marks(self, passed_over: Collection[str]) -> set[str]:
        marks: set[str] = set()
        for header, column in self.columns.items():
            if header not in passed_over and self.share(header, "number") >= _MOSTLY:
                marks |= read_numbers(column, not self.separator).marks
        return marks

    def _date_order(self, header: str, read: DateReadings) -> tuple[str, tuple[str, ...]]:
        """Empty where no date depends on it. The column's own proof outranks an answer."""
        ambiguous = (
            (read.day_first != read.month_first) & ~np.isnat(read.day_first) & ~np.isnat(read.month_first)
        )
        if not ambiguous.any():
            return "", ()
        orders, answer = proven_orders(read), self.options.date_order
        if len(orders) == 1 and answer not in ("", *orders):
            (order,) = orders
            return order, (f"The dates in column {quoted(header)} can only be {order}, and are read so.",)
        if answer:
            return answer, ()
        if not orders:
            others = [
                other for other in self.columns if other != header and self.share(other, "date") >= _MOSTLY
            ]
            orders = set().union(*(proven_orders(date_readings(self.columns[other])) for other in others))
        if not orders and read.dotted[ambiguous].all():
            orders = {"day-first"}
        if len(orders) == 1:
            return orders.pop(), ()
        codes = self.columns[header].codes
        position = int(np.argmax(ambiguous[codes]))
        days = [pd.Timestamp(reading[codes[position]]) for reading in (read.day_first, read.month_first)]
        day, month = (f"{moment.day} {moment.month_name()} {moment.year}" for moment in days)
        answers = [Choice("day-first", f"{day} (day first)"), Choice("month-first", f"{month} (month first)")]
        # The likelier comes first: neighbouring rows are usually close in time.
        jumps = [
            np.nansum(np.abs(np.diff(own[codes]) / np.timedelta64(1, "D")))
            for own in (read.day_first, read.month_first)
        ]
        raise Question(
            f"This date could be {day} or {month}.",
            "Say whether the day or the month comes first.",
            "date_order",
            answers[::-1] if len(codes) >= 10 and jumps[1] < jumps[0] else answers,
            **self.place(position, header),
        )


def _times(column: Coded) -> np.ndarray:
    times = read_times(column.texts.tolist())
    # A workbook stores a time of day as a fraction of the day, and shows it so when its format is lost.
    fractions = np.where(column.is_text, np.nan, column.values).astype(float)
    stored = (fractions >= 0) & (fractions < 1)
    times[stored] = np.round(fractions[stored] * 86_400).astype("timedelta64[s]")
    return times


def _spread(column: Coded, values: np.ndarray, unread: np.ndarray) -> Parsed:
    empty = is_nothing(column, unread)
    return Parsed(values[column.codes], empty[column.codes], (unread & ~empty)[column.codes])


def _categorical(codes: np.ndarray, texts: Sequence[str] | np.ndarray) -> pd.Categorical:
    column = Coded.of(codes, texts)
    unused = int(column.codes.all())  # "" is a category only where a cell is empty
    return pd.Categorical.from_codes(column.codes - unused, pd.Index(column.values[unused:], dtype=object))
