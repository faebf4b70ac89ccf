"""When each row of a log happened, and the period that the log covers."""

from __future__ import annotations

import numpy as np
import pandas as pd

from core import InputError
from core.lifetimes.distributions import Floats
from core.lifetimes.life_data import Flags
from dashboard.records import screening
from dashboard.records.meters import Flaw, check_meters
from dashboard.records.rows import Records, Values
from dashboard.report.formatting import counted, number, quoted
from dashboard.tables import Question

AFTER_END = "After the end of observation"
_NO_DAY = np.datetime64("NaT", "D")
_MOSTLY_WRONG = 0.3  # of the readings. Such a column holds trips, or the distance since the last service
_FLAWS = {
    Flaw.TYPO: "The reading does not fit the vehicle's others in {rows}, first in {place}. {treatment}",
    Flaw.ZERO: "The reading is zero or less in {rows}, first in {place}. {treatment}",
    Flaw.ROLLOVER: "A meter ran out of digits and began again at {rows}, first in {place}. Later readings "
    "are counted on from there.",
    Flaw.NEW_METER: "A meter seems to have been replaced at {rows}, first in {place}. Later readings are "
    "counted on from the old meter's, with the distance between estimated from the dates.",
    Flaw.BLANK: "There is no reading in {rows}, first in {place}. It is estimated from the date.",
}


def read_days(records: Records) -> np.ndarray:
    """Each row's date, NaT where it has none. Rows outside the dates chosen are skipped."""
    reading, by_date = records.reading, records.layout.clock == "date"
    try:
        dates = records.dates("date")
    except Question:
        if by_date or reading.since or reading.until:
            raise
        records.notes.append("The dates could be day first or month first, and are not used.")
        return np.full(len(records), _NO_DAY)
    if by_date:
        records.skip_unusable(dates, "date")
    records.apply_dates(dates.values if records.has("date") else None)
    days = dates.values.astype("datetime64[D]")
    if by_date:
        days[screening.skip_stray_dates(records, "date", _within(records, days))] = _NO_DAY
    return days


def read_times(records: Records, vehicles: pd.Categorical, days: np.ndarray) -> tuple[Floats, Floats]:
    """Each row's time on the log's clock, and its checked meter reading."""
    clock, numbers = records.layout.clock, np.where(np.isnat(days), np.nan, days.astype(float))
    odometer = _read_odometer(records, vehicles, numbers)
    if clock == "date":
        return numbers, odometer
    if clock == "odometer":
        return odometer, odometer
    ages = records.numbers("age")
    records.skip_unusable(ages, "age")
    return ages.values, odometer


def read_period(records: Records, times: Floats) -> tuple[float, float]:
    """Rows that were filtered out or lack a vehicle still show that the log was being kept."""
    reading, kept = records.reading, times[records.remaining()]
    if records.layout.clock != "date":
        return (0.0 if records.layout.clock == "age" else float(kept.min())), float(kept.max())
    since, until, observed = (
        np.datetime64(day).astype(float) if day else np.nan
        for day in (reading.since, reading.until, reading.observed_until)
    )
    if observed < kept.min():
        raise InputError("Every record is later than this.", "Clear it.", setting="observed_until")
    end = np.fmin(np.nanmax(times) if np.isnan(observed) else observed, until)
    warn_of_late_rows(records, records.skip(times > end, AFTER_END))
    return float(np.fmax(np.nanmin(times), since)), float(end)


def skip_late_rows(
    records: Records, vehicles: pd.Categorical, groups: pd.Categorical, times: Floats, ending: Flags
) -> pd.Series:
    """Gives the end of each vehicle that has one: its own, or the last of its components' if all have one."""
    if not (ending & records.kept).any():
        return pd.Series([], pd.Index([], dtype=object), float)
    rows = pd.DataFrame({"vehicle": vehicles, "group": groups, "time": times, "ending": ending})[records.kept]
    ends = rows[rows["ending"]]
    stated = ends[ends["group"] == ""].groupby("vehicle", observed=True)["time"].max()
    signed_off = (
        rows.groupby(["vehicle", "group"], observed=True)["ending"]
        .any()
        .groupby("vehicle", observed=True)
        .all()
    )
    latest = ends.groupby("vehicle", observed=True)["time"].max()
    found = stated.combine_first(latest[signed_off.reindex(latest.index)])
    found.index = found.index.astype(object)
    until = found.reindex(vehicles.categories).to_numpy()[vehicles.codes]
    warn_of_late_rows(records, records.skip(~ending & (times > until), AFTER_END))
    return found


def warn_of_late_rows(records: Records, count: int) -> None:
    if count:
        records.warnings.append(
            f"Skipped {counted(count, 'row')} dated after the end of observation of the vehicle or part. "
            "Check which kinds of event are read as an end."
        )


def _within(records: Records, days: np.ndarray) -> np.ndarray:
    since, until = (
        np.datetime64(day or "NaT", "D") for day in (records.reading.since, records.reading.until)
    )
    return np.where((days < since) | (days > until), _NO_DAY, days)


def _read_odometer(records: Records, vehicles: pd.Categorical, days: Floats) -> Floats:
    is_clock = records.layout.clock == "odometer"
    if not records.has("odometer"):
        return np.full(len(records), np.nan)
    column = records.numbers("odometer", whole=True)
    if is_clock and column.failed.sum() * 2 > len(records):
        records.skip_unusable(column, "odometer")
    meters = check_meters(np.where(vehicles == "", -1, vehicles.codes), days, column.values)
    lost = np.isnan(meters.readings)
    flaws = np.where((meters.flaws == Flaw.BLANK) & column.failed, Flaw.TYPO, meters.flaws)
    checked = ~column.empty & (flaws != Flaw.ZERO)
    if checked.sum() >= 10 and (flaws[checked] != Flaw.NONE).mean() > _MOSTLY_WRONG:
        problem = f"{quoted(records.headers('odometer')[0])} does not rise with the dates as a meter does."
        if is_clock:
            raise records.fault(
                checked & (flaws != Flaw.NONE),
                "odometer",
                problem,
                "Measure life by date, or choose another column.",
            )
        records.notes.append(f"{problem} It is not used.")
        return np.full(len(records), np.nan)
    for flaw, sentence in _FLAWS.items():
        rows = (flaws == flaw) & records.kept & ~(lost & (column.empty | column.failed))
        if rows.any() and (is_clock or flaw is not Flaw.BLANK):
            estimated = meters.readings[rows.argmax()]
            treatment = "It is set aside" + (
                "." if np.isnan(estimated) else f", and the date puts it at about {number(estimated)}."
            )
            place = records.fault(rows, "odometer", "").place
            text = sentence.format(rows=counted(int(rows.sum()), "row"), place=place, treatment=treatment)
            (records.warnings if is_clock else records.notes).append(text)
    records.meter_flaws = np.where(flaws == Flaw.BLANK, Flaw.NONE, flaws).astype(np.int8)
    if is_clock:
        records.skip_unusable(Values(meters.readings, column.empty & lost, column.failed & lost), "odometer")
        records.skip(lost, "The reading is set aside")
    return meters.readings
