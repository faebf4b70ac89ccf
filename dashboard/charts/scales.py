"""An axis with its range and ticks settled. A log axis counts decades, and a date axis milliseconds."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from dashboard.report import Axis
from dashboard.report.charts import Values
from dashboard.report.formatting import number, scientific

DAY = 86_400_000.0
_EPOCH = datetime(1970, 1, 1)
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_LARGEST = 1e300  # beyond it, padding a range overflows

Tick = tuple[float, str]


def coordinates(axis: Axis, values: Values) -> np.ndarray:
    """NaN stands for whatever the axis cannot show."""
    if axis.scale == "date":
        moments = np.array([value if value == value else None for value in values], dtype="datetime64[ms]")
        return np.where(np.isnat(moments), np.nan, moments.astype("int64"))
    numbers = np.asarray(values, dtype=float)
    with np.errstate(all="ignore"):
        numbers = np.log10(numbers) if axis.scale == "log" else numbers
        return np.where(np.abs(numbers) < _LARGEST, numbers, np.nan)


def with_gaps(values: np.ndarray, missing: np.ndarray) -> list[Any]:
    """JSON has no NaN."""
    listed = values.astype(object)
    listed[missing] = None
    return listed.tolist()


def coordinate(axis: Axis, value: Any) -> float:
    return float(coordinates(axis, [value])[0])


@dataclass(frozen=True)
class Scale:
    axis: Axis
    low: float
    high: float
    whole: bool = False  # the data are whole numbers, so ticks are too

    @property
    def span(self) -> float:
        return self.high - self.low

    @property
    def shows_zero_line(self) -> bool:
        named = self.axis.categories or self.is_recoded
        return self.axis.scale == "linear" and not named and self.low < 0 < self.high

    @cached_property
    def is_recoded(self) -> bool:
        """Whether hand-placed ticks show percentages that are not the coordinates themselves."""
        return not self.axis.percent and any(label.endswith("%") for _, label in self.axis.ticks)

    def share(self, at: Any) -> Any:
        """0 at the low end and 1 at the high end."""
        return (at - self.low) / self.span

    def values(self, at: np.ndarray | Sequence[float]) -> list[Any]:
        """Back in data units, as JSON takes them."""
        at = np.asarray(at, dtype=float)
        missing = np.isnan(at)
        if self.axis.scale == "date":
            moments = np.where(missing, 0, at).astype("int64").astype("datetime64[ms]")
            plain = np.datetime_as_string(moments, unit="s" if np.any(at[~missing] % DAY) else "D")
        else:
            plain = 10.0**at if self.axis.scale == "log" else at
        return with_gaps(plain, missing)

    def text(self, at: float) -> str:
        """One value, for a hover label."""
        if math.isnan(at):
            return number(None)
        if self.axis.categories and 0 <= round(at) < len(self.axis.categories):
            return self.axis.categories[round(at)]
        if self.axis.scale == "date":
            moment = _moment(at)
            return f"{_day(moment)} {moment.year}" + (f" {moment:%H:%M}" if at % DAY else "")
        return self._numeral(10.0**at if self.axis.scale == "log" else at, 4)

    def ticks(self, most: int) -> list[Tick]:
        """About ``most`` ticks at round values; or all the named ones."""
        if self.axis.ticks:
            ticks = [(coordinate(self.axis, at), label) for at, label in self.axis.ticks]
        elif self.axis.categories:
            ticks = [(float(at), name) for at, name in enumerate(self.axis.categories)]
        elif self.axis.scale == "date":
            ticks = _date_ticks(self.low, self.high, most)
        elif self.axis.scale == "log":
            ticks = self._log_ticks(most)
        else:
            ticks = [(at, self._numeral(at, 10)) for at in _multiples(self.low, self.high, self.step(most))]
        slack = self.span * 1e-9
        return [tick for tick in ticks if self.low - slack <= tick[0] <= self.high + slack]

    def step(self, most: int) -> float:
        return max(_round_step(self.span / most), 1.0 if self.whole else 0.0)

    def _log_ticks(self, most: int) -> list[Tick]:
        if self.span < 0.8:
            low, high = 10**self.low, 10**self.high
            values = [at for at in _multiples(low, high, _round_step((high - low) / most)) if at > 0]
        else:
            leads = (1, 2, 5) if self.span * 3 <= most + 1 else (1,)
            decades = _multiples(self.low - 1, self.high, math.ceil(self.span / (most + 2)))
            values = [float(f"{lead}e{round(decade)}") for decade in decades for lead in leads]
        # One notation along the whole axis.
        powers = self.low < -4 and not self.axis.percent
        return [
            (
                math.log10(at),
                scientific(at).removeprefix("1×") if powers and at < 1 else self._numeral(at, 10),
            )
            for at in values
            if at > 0
        ]

    def _numeral(self, value: float, digits: int) -> str:
        return number(value * 100, digits) + "%" if self.axis.percent else number(value, digits)


def fit(axis: Axis, data: np.ndarray, *, grounded: bool, padding: tuple[float, float]) -> Scale:
    """The scale that shows all ``data``. Bars are ``grounded``: their axis starts exactly at zero."""
    data = data[~np.isnan(data)]
    if axis.categories:
        low, high = -0.5, len(axis.categories) - 0.5
    else:
        low, high = _padded(axis, data, grounded, padding)
    if axis.range is not None:
        first, last = (coordinate(axis, end) for end in axis.range)
        if first > last:
            first, last = last, first
        span = high - low
        low, high = low if math.isnan(first) else first, high if math.isnan(last) else last
        if high - low <= abs(low) * 1e-12:
            low, high = (high - span, high) if math.isnan(first) else (low, low + max(span, abs(low) * 0.1))
    whole = axis.scale == "linear" and not axis.percent and high - low > 2 and not np.any(data % 1)
    return Scale(axis, low, high, whole)


def _padded(
    axis: Axis, data: np.ndarray, grounded: bool, padding: tuple[float, float]
) -> tuple[float, float]:
    if not data.size:
        return 0.0, DAY if axis.scale == "date" else 1.0
    least, most = float(data.min()), float(data.max())
    if most - least <= max(abs(most) * 1e-9, 1e-300):
        if axis.scale == "linear" and abs(most) < 1e-300:
            return 0.0, 1.0
        half = {"date": DAY, "log": 0.5, "linear": abs(most) * 0.1}[axis.scale]
        return least - half, most + half
    span = most - least
    low, high = least - span * padding[0], most + span * padding[1]
    if axis.scale == "log":
        return max(math.floor(least - 0.2) if grounded else low, -323), min(high, 308)
    if axis.scale == "linear":
        if least >= 0 and (low < 0 or grounded):
            low = 0.0
        if grounded and most <= 0:
            high = 0.0
        if axis.percent and most <= 1 + 1e-9 and not grounded:
            high = min(high, 1 + span * 0.02)
    return low, high


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(lead * power for lead in (1, 2, 5, 10) if lead * power >= least * 0.85)


def _multiples(low: float, high: float, step: float) -> list[float]:
    return [count * step for count in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def _date_ticks(low: float, high: float, most: int) -> list[Tick]:
    days = (high - low) / DAY / most
    if days <= 0.5:
        step = next(hours for hours in (1, 2, 3, 6, 12) if hours >= days * 24) * DAY / 24
        return [(at, f"{_day(_moment(at))} {_moment(at):%H:%M}") for at in _multiples(low, high, step)]
    if days <= 14:
        step, monday = next(count for count in (1, 2, 7, 14) if count >= days) * DAY, 4 * DAY
        marks = [at + monday for at in _multiples(low - monday, high - monday, step)]
        return [(at, f"{_day(_moment(at))} {_moment(at).year}") for at in marks]
    months = next((count for count in (1, 2, 3, 6, 12) if count * 31 >= days), 0)
    months = months or 12 * math.ceil(_round_step(days / 365))
    first, last = (moment.year * 12 + moment.month - 1 for moment in (_moment(low), _moment(high)))
    starts = [divmod(round(count), 12) for count in _multiples(first, last, months)]
    return [
        (
            (datetime(year, month + 1, 1) - _EPOCH).total_seconds() * 1000,
            str(year) if months >= 12 else f"{_MONTHS[month]} {year}",
        )
        for year, month in starts
    ]


def _moment(at: float) -> datetime:
    return _EPOCH + timedelta(days=min(max(at / DAY, -719_162), 2_932_896))  # years 1 to 9999


def _day(moment: datetime) -> str:
    return f"{moment.day} {_MONTHS[moment.month - 1]}"
