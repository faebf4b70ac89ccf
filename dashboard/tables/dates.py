"""Dates and times as written, read both day-first and month-first."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from dashboard.tables.vocabulary import normalise

_MONTH_NAMES = (
    "january jan styczen stycznia sty i",
    "february feb luty lutego lut ii",
    "march mar marzec marca iii",
    "april apr kwiecien kwietnia kwi iv",
    "may maj maja v",
    "june jun czerwiec czerwca cze vi",
    "july jul lipiec lipca lip vii",
    "august aug sierpien sierpnia sie viii",
    "september sep sept wrzesien wrzesnia wrz ix",
    "october oct pazdziernik pazdziernika paz x",
    "november nov listopad listopada lis xi",
    "december dec grudzien grudnia gru xii",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}

# The patterns match shapes, in which every digit is a 9. A long log has few shapes, so each is matched
# once and the digits of all its values are then cut out together.
_NAME = r"(?P<name>[^\W\d_]+)\.?"
_YEAR = r"(?P<year>9999|99)"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun|pon|wt|śr|czw|pt|pią|sob|nie)[^\W\d_]*\.?,? )?"
_CLOCK = (
    r"(?P<hour>99?)[:.](?P<minute>99)(?:[:.](?P<second>99)(?:[.,](?P<milli>9{1,3})9*)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)?"
    r" ?(?:(?P<zone>z|utc|gmt|cet|cest|bst|est|edt)? ?"
    r"(?:(?P<sign>[-+])(?P<zone_hour>99?)(?::?(?P<zone_minute>99))?)?)"
)
_ZONE_HOURS = {"cet": 1, "cest": 2, "bst": 1, "est": -5, "edt": -4}
_DATE_FORMS = tuple(
    re.compile(rf"{_WEEKDAY}{form}(?: ?r\.?)?(?:(?:t|,? +|, godz\. | at ){_CLOCK})?", re.IGNORECASE)
    for form in (
        r"(?P<year>9999)[-/.](?P<month>99?)[-/.](?P<day>99?)",
        rf"(?P<first>99?)(?:[-/]|\. ?)(?P<middle>99?)(?:[-/]|\. ?){_YEAR}",
        rf"(?P<day>99?)(?:st|nd|rd|th)?[-/. ]*{_NAME}[-/, ]*{_YEAR}",
        rf"{_NAME}[- ](?P<day>99?)(?:st|nd|rd|th)?(?:-|,? ){_YEAR}",
        rf"(?P<year>9999)[- ]{_NAME}[- ](?P<day>99?)",
        r"(?P<year>9999)(?P<month>99)(?P<day>99)",
    )
)
_TIME_FORM = re.compile(_CLOCK, re.IGNORECASE)
_SERIAL = re.compile(r"99999(?:[.,]9+)?")
_TO_SHAPE = bytes.maketrans(b"012345678", b"9" * 9)
_DIGITS = str.maketrans("012345678", "9" * 9)

_EXCEL_EPOCH = np.datetime64("1899-12-30", "ms")
_EXCEL_DAYS = (18_264, 73_051)  # 1950 to 2100: any other number is hardly a date
_YEARS = (1900, 2200)
_LAST_SHORT_YEAR = 68  # as in POSIX: 68 is 2068, and 69 is 1969
_LONGEST = 60
_DAY_MS = 86_400_000
_NAT = np.datetime64("NaT", "ms")


@dataclass(frozen=True, eq=False)
class DateReadings:
    """One entry per text; NaT where that reading is impossible."""

    day_first: np.ndarray
    month_first: np.ndarray
    offsets: np.ndarray  # minutes ahead of UTC; NaN where none is written
    dotted: np.ndarray  # 03.04.2024, a form that no country writes month-first


def shapes_of(texts: Sequence[str]) -> Iterator[tuple[str, np.ndarray]]:
    """Each pattern of digits and other signs, with the positions of the texts that have it."""
    shapes = "\0".join(texts).encode(errors="replace").translate(_TO_SHAPE).decode().split("\0")
    if len(shapes) != len(texts):
        shapes = [text.translate(_DIGITS) for text in texts]
    codes, distinct = pd.factorize(np.array(shapes, dtype=object))
    order = np.argsort(codes, kind="stable")
    ends = np.cumsum(np.bincount(codes))
    for shape, start, end in zip(distinct, np.r_[0, ends], ends, strict=False):
        yield shape, order[start:end]


def looks_like_date(text: str) -> bool:
    return _match_date(text.translate(_DIGITS)) is not None


def read_dates(texts: Sequence[str]) -> DateReadings:
    cells = np.array(texts, dtype=object)
    size = len(cells)
    read = DateReadings(np.full(size, _NAT), np.full(size, _NAT), np.full(size, np.nan), np.zeros(size, bool))
    for shape, where in shapes_of(texts):
        if _SERIAL.fullmatch(shape):
            days = np.array([float(text.replace(",", ".")) for text in cells[where]])
            moments = _EXCEL_EPOCH + np.round(days * 86_400).astype("timedelta64[s]")
            moments[(days < _EXCEL_DAYS[0]) | (days > _EXCEL_DAYS[1])] = _NAT
            read.day_first[where] = read.month_first[where] = moments
        elif match := _match_date(shape):
            fields = _Fields(match, cells[where])
            year, clock = fields.year(), fields.clock()
            if fields.has("first"):
                read.day_first[where] = _days(year, fields["middle"], fields["first"]) + clock
                read.month_first[where] = _days(year, fields["first"], fields["middle"]) + clock
                read.dotted[where] = shape[match.end("first")] == "."
            else:
                month = fields["month"] + (_MONTHS[normalise(match["name"])] if fields.has("name") else 0)
                read.day_first[where] = read.month_first[where] = _days(year, month, fields["day"]) + clock
            read.offsets[where] = fields.offset()
    return read


def read_times(texts: Sequence[str]) -> np.ndarray:
    """The time since midnight. A date before it is passed over, as spreadsheets add one of their own."""
    cells = np.array(texts, dtype=object)
    times = np.full(len(cells), np.timedelta64("NaT", "ms"))
    for shape, where in shapes_of(texts):
        if match := _TIME_FORM.fullmatch(shape[:_LONGEST]) or _match_date(shape):
            times[where] = _Fields(match, cells[where]).clock()
    return times


def _match_date(shape: str) -> re.Match[str] | None:
    if len(shape) > _LONGEST or "99" not in shape:
        return None
    shape = shape.replace("\u00a0", " ").replace("\u202f", " ")
    for form in _DATE_FORMS:
        match = form.fullmatch(shape)
        if match and normalise(match.groupdict().get("name", "may")) in _MONTHS:
            return match
    return None


class _Fields:
    """The numbers at each named place of texts that share one shape."""

    def __init__(self, match: re.Match[str], texts: np.ndarray) -> None:
        self._match = match
        letters = "".join(texts).encode("ascii", errors="replace")
        self._letters = np.frombuffer(letters, np.uint8).reshape(len(texts), -1)

    def has(self, name: str) -> bool:
        return name in self._match.re.groupindex and self._match[name] is not None

    def __getitem__(self, name: str) -> np.ndarray:
        number = np.zeros(len(self._letters), np.int64)
        for position in range(*self._match.span(name)) if self.has(name) else ():
            number = number * 10 + (self._letters[:, position] - ord("0"))
        return number

    def year(self) -> np.ndarray:
        year = self["year"]
        if len(self._match["year"]) == 2:
            year += np.where(year > _LAST_SHORT_YEAR, 1900, 2000)
        return year

    def clock(self) -> np.ndarray:
        hour, minute, second = self["hour"], self["minute"], self["second"]
        valid = (minute < 60) & (second < 61)
        if self.has("half"):
            afternoon = self._match["half"].lower() == "p"
            valid &= hour <= (23 if afternoon else 12)
            hour = hour % 12 + 12 * afternoon
        milli = self["milli"] * 10 ** (3 - len(self._match["milli"] or ""))
        clock = ((hour * 60 + minute) * 60 + second) * 1000 + milli
        return np.where(
            valid & (clock <= _DAY_MS), clock.astype("timedelta64[ms]"), np.timedelta64("NaT", "ms")
        )

    def offset(self) -> np.ndarray | float:
        if self.has("sign"):
            return (self["zone_hour"] * 60 + self["zone_minute"]) * (-1 if self._match["sign"] == "-" else 1)
        return 60 * _ZONE_HOURS.get(self._match["zone"].lower(), 0) if self.has("zone") else np.nan


def _days(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> np.ndarray:
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    valid = (year >= _YEARS[0]) & (year <= _YEARS[1]) & (month >= 1) & (month <= 12)
    return np.where(valid & (days.astype("datetime64[M]") == months), days, _NAT)
