"""A log of what each vehicle was doing, read into visits."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from core.lifetimes.life_data import Positions
from core.state_log import StateLog, Visits, visits_from_log
from dashboard.records import screening, vocabulary
from dashboard.records.amounts import read_costs
from dashboard.records.rows import Records, Values
from dashboard.report.formatting import counted

# The years 1980 to 2060, as a spreadsheet and as a computer count them.
_DAY_NUMBERS, _UNIX_SECONDS = (29_221, 58_441), (3.1e8, 2.9e9)


@dataclass(frozen=True, eq=False)
class Stays:
    rows: Positions  # of the records that the log was made from
    log: StateLog
    local: np.ndarray | None  # its starts as written, where they are dates
    visits: Visits
    currency: str


def read_stays(records: Records) -> Stays:
    records.apply_filters()
    starts, ends, local = _moments(records)
    records.skip_unusable(starts, "start")
    records.apply_dates(local)
    vehicles, states = screening.read_vehicles(records), records.named_labels("state")
    screening.skip_unknown_vehicles(records, np.asarray(vehicles == ""))
    screening.count_fleet(records, vehicles[records.kept])
    records.skip(states == "", "No state")
    if ends is not None:
        records.skip_unusable(Values(ends.values, np.zeros(len(records), bool), ends.failed), "end")
        if backwards := records.skip(ends.values < starts.values, "It ends before it starts"):
            records.warnings.append(f"Skipped {counted(backwards, 'row')} with an end before the start.")
    records.skip_copies(vehicles, states, starts.values)
    if local is not None:
        screening.skip_stray_dates(records, "start", np.where(records.kept, local, np.datetime64("NaT", "D")))
    rows, costs = records.remaining(), read_costs(records)
    log = StateLog(
        vehicles[rows],
        states[rows],
        starts.values[rows],
        ends.values[rows] if ends else None,
        costs.values[rows] if records.has("cost") else None,
    )
    with records.placing(rows):
        visits = visits_from_log(log)
    repeats = np.zeros(len(records), bool)
    repeats[rows] = visits.merged
    records.merge(repeats, "Same state as the vehicle's previous row")
    if visits.resumed:
        place = records.fault(int(rows[min(visits.resumed)]), "state", "").place
        records.notes.append(
            f"A shorter stay lies inside a longer one in {counted(len(visits.resumed), 'row')}, first in "
            f"{place}. The longer one goes on afterwards, as a new stay."
        )
    return Stays(rows, log, None if local is None else local[rows], visits, costs.unit)


def _moments(records: Records) -> tuple[Values, Values | None, np.ndarray | None]:
    """Starts and ends for measuring durations, and the starts as written where they are dates."""
    if hours := _hours_per_number(records):
        starts, ends = (
            Values(column.values * hours, column.empty, column.failed)
            for column in (records.numbers("start"), records.numbers("end"))
        )
        return starts, ends if records.has("end") else None, None
    starts, local = (
        records.dates("start", "start_time", utc=True),
        records.dates("start", "start_time").values,
    )
    if records.has("end"):
        return starts, records.dates("end", "end_time", utc=True), local
    if not records.has("end_time"):
        return starts, None, local
    # One date with two times of day: an end earlier than its start lies after midnight.
    ends = records.dates("start", "end_time", utc=True)
    values = np.where(ends.values < starts.values, ends.values + np.timedelta64(1, "D"), ends.values)
    values[records.blank("end_time")] = np.datetime64("NaT", "D")
    return starts, Values(values, ends.empty, ends.failed), local


def _hours_per_number(records: Records) -> float | None:
    """What a number in the start column stands for; None where the column holds dates."""
    raw, header = records.tables[0], records.layout.headers["start"]
    if raw.share(header, "number") <= 0.5:
        return None
    if (hours := vocabulary.written_hours(f"1 {screening.header_unit(records, 'start')}")) > 0:
        return hours
    typical = np.nanmedian(records.numbers("start").values)
    if _UNIX_SECONDS[0] < typical < _UNIX_SECONDS[1]:
        reading, factor = "seconds since 1970", 1 / 3600
    elif vocabulary.names_a_date(header):
        return None
    elif _DAY_NUMBERS[0] < typical < _DAY_NUMBERS[1]:
        reading, factor = "a spreadsheet's dates", None
    else:
        reading, factor = "hours", 1.0
    records.warnings.append(
        f"The numbers in “{header}” are read as {reading}. If they are not, add their unit to the header, "
        f"as in “{header} [min]”."
    )
    return factor
