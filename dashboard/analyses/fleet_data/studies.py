"""Each kind of records, read and fitted. A study is cached, so that looking around in it costs nothing."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core import InputError
from core.lifetimes import Clock, Event, EventLog, Fate, Fits, History, LifeData, fit_all, lifetimes_from_log
from core.lifetimes.event_log import MOST_COMPONENTS, numbered, split
from core.lifetimes.life_data import Positions, check_lifetimes
from core.state_log import StateLog, Visits, visits_from_log
from dashboard.analyses.framework.description import Case
from dashboard.cache import cached
from dashboard.records import screening, vocabulary
from dashboard.records.amounts import read_amounts
from dashboard.records.labels import among
from dashboard.records.reading import ROLES, Reading
from dashboard.records.rows import Records, Values
from dashboard.report.formatting import counted
from dashboard.tables import Question

ALL_PARTS = "All parts"
# The years 1980 to 2060, as a spreadsheet and as a computer count them.
_DAY_NUMBERS, _UNIX_SECONDS = (29_221, 58_441), (3.1e8, 2.9e9)


@dataclass(frozen=True, eq=False)
class Total:
    """The sum of a column over each component's failures."""

    role: str
    unit: str
    by_component: Mapping[str, float]


@dataclass(frozen=True, eq=False)
class LifeStudy:
    records: Records
    fits: Mapping[str, Fits]  # by component, the most failures first
    recorded: Mapping[str, int]  # failures of each component, with those whose age is not known
    unit: str  # "" where the file does not say
    history: History | None = None  # of an event log
    totals: tuple[Total, ...] = ()

    def unit_for(self, case: Case) -> str:
        return self.unit if self.records.layout.clock == "date" else case.settings["work_unit"] or self.unit


@dataclass(frozen=True, eq=False)
class StateStudy:
    records: Records
    rows: Positions  # of the records that the visits were made from
    visits: Visits
    fits: Mapping[str, Fits]  # by state, the most hours first


@cached
def study_of(reading: Reading) -> LifeStudy | StateStudy:
    records = Records(reading)
    records.check_columns()
    if records.layout.kind == "states":
        return _state_log(records)
    screening.refuse_free_text(records)
    return _event_log(records) if records.layout.kind == "events" else _life_data(records)


def _event_log(records: Records) -> LifeStudy:
    role, reading = records.layout.clock, records.reading
    meant = screening.read_meanings(records, "event")
    ending = np.asarray(meant == "end")
    records.apply_filters(spared=ending)
    dates = _dates(records)
    readings = dates if role == "date" else records.numbers(role)
    assert readings is not None
    records.skip_unusable(readings, role)
    records.apply_dates(dates.values if dates else None)
    vehicles = screening.known_vehicles(records)
    components = _components(records)
    if ending.any():
        components[ending & among(components, [*vocabulary.WHOLE_VEHICLE, ALL_PARTS])] = ""
    records.skip((components == "") & ~ending, "No component")
    screening.require_meanings(records, "event", meant)
    if not records.has("event"):
        screening.warn_of_planned_work(records)
    screening.warn_of_cancelled_orders(records)
    records.skip_copies(vehicles, components, readings.values, meant)
    rows = records.remaining()

    # Once early rows are left out, an age no longer counts from the part's last renewal.
    clock = Clock.ODOMETER if role == "age" and reading.since else Clock(role)
    end = _last_day(records, readings.values) if role == "date" else None
    events = np.select([meant == "failure", ending], [Event.FAILURE, Event.END], Event.PREVENTIVE)
    with records.placing(rows, time=role):
        history = lifetimes_from_log(
            EventLog(vehicles[rows], components[rows], readings.values[rows], events[rows], clock, end)
        )
    fates = np.zeros(len(records), np.int8)
    fates[rows] = history.fates
    if late := records.skip(fates == Fate.AFTER_END, "After the end of observation"):
        records.warnings.append(
            f"Skipped {counted(late, 'row')} dated after the end of observation of the vehicle or part. "
            "Check which kinds of event are read as an end."
        )
    records.merged = fates == Fate.MERGED
    records.merged_because = f"Same vehicle, component and {'day' if role == 'date' else role} as another row"
    if dates is not None and role != "date":
        _warn_of_falling_readings(records, rows, history, dates.values[rows])

    renewals = history.component[history.failures & (history.fates == Fate.USED)]
    counts = np.bincount(renewals, minlength=len(history.components)).tolist()
    recorded = dict(zip(history.components, counts, strict=True))
    lifetimes = {name: data for name, data in history.lifetimes.items() if name}
    if not lifetimes:
        raise InputError(
            "The log holds only ends of observation.", "Check the kinds of event.", setting="event"
        )
    totals = tuple(_total(records, name, rows, history) for name in ("downtime", "cost") if records.has(name))
    unit = "days" if role == "date" else screening.header_unit(records, role)
    return LifeStudy(records, _fitted(records, lifetimes, recorded), recorded, unit, history, totals)


def _life_data(records: Records) -> LifeStudy:
    meant = screening.read_meanings(records, "status")
    records.apply_filters()
    records.apply_dates(None)
    times, counts, components = records.numbers("time"), records.numbers("count"), _components(records)
    records.skip(times.empty, "No lifetime")
    records.skip(components == "", "No component")
    _require_numbers(records, "time", times.failed)
    _require_numbers(records, "count", counts.failed | (counts.empty & records.present("count")))
    screening.require_meanings(records, "status", meant)
    failed, weights = np.asarray(meant == "failure"), np.where(counts.empty, 1.0, counts.values)
    rows = records.remaining()
    with records.placing(rows):
        check_lifetimes(times.values[rows], failed[rows], weights[rows])
    records.skip(weights == 0, "It stands for no parts")
    records.skip(times.values == 0, "Still working at age zero, which says nothing")
    rows = records.remaining()
    if not records.has("status"):
        records.warnings.append(
            "No column tells failed parts from working ones, so every row counts as a failure. "
            "If parts that still work are missing from the file, the lives shown are too short."
        )
    owners, names = numbered(components[rows])
    if len(names) > MOST_COMPONENTS:
        raise screening.too_many_components(records, len(names))
    lifetimes = {
        name: LifeData(times.values[rows[own]], failed[rows[own]], weights[rows[own]]).grouped()
        for name, own in zip(names, split(owners, len(names)), strict=True)
    }
    recorded = {name: data.failures for name, data in lifetimes.items()}
    return LifeStudy(
        records, _fitted(records, lifetimes, recorded), recorded, screening.header_unit(records, "time")
    )


def _state_log(records: Records) -> StateStudy:
    records.apply_filters()
    starts, ends, local = _moments(records)
    records.skip_unusable(starts, "start")
    records.apply_dates(local)
    vehicles, states = screening.known_vehicles(records), records.labels("state")
    records.skip(states == "", "No state")
    if ends is not None:
        records.skip_unusable(Values(ends.values, np.zeros(len(records), bool), ends.failed), "end")
        if backwards := records.skip(ends.values < starts.values, "It ends before it starts"):
            records.warnings.append(f"Skipped {counted(backwards, 'row')} with an end before the start.")
    records.skip_copies(vehicles, states, starts.values)
    rows = records.remaining()
    if local is not None:
        screening.warn_of_stray_dates(
            records, "start", np.where(records.kept, local, np.datetime64("NaT", "D"))
        )
    costs = read_amounts(records, "cost")[0][rows] if records.has("cost") else None
    with records.placing(rows):
        visits = visits_from_log(
            StateLog(
                vehicles[rows], states[rows], starts.values[rows], ends.values[rows] if ends else None, costs
            )
        )
    records.merged[rows] = visits.merged
    records.merged_because = "Same state as the vehicle's previous row"
    durations = {state.state: state.durations for state in visits.states}
    hours = {state.state: state.total_hours for state in visits.states}
    return StateStudy(records, rows, visits, _fitted(records, durations, hours))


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


def _fitted(records: Records, data: Mapping[str, LifeData], size: Mapping[str, float]) -> dict[str, Fits]:
    names = sorted(data, key=lambda name: (-size[name], name))
    return {name: fit_all(data[name], records.reading.confidence) for name in names}


def _components(records: Records) -> pd.Categorical:
    column = screening.respelt(records, records.labels("component"))
    if ALL_PARTS not in column.categories:
        column = column.add_categories(ALL_PARTS)
    column[~records.present("component")] = ALL_PARTS
    return column


def _dates(records: Records) -> Values | None:
    if not records.has("date"):
        return None
    try:
        return records.dates("date")
    except Question:
        if records.layout.clock == "date" or records.reading.since or records.reading.until:
            raise
        return None  # nothing depends on the answer


def _last_day(records: Records, moments: np.ndarray) -> float:
    """Rows that were filtered out or lack a vehicle still show that the log was being kept."""
    reading, days = records.reading, moments.astype("datetime64[D]")
    within = days.copy()
    for outside in (
        days < np.datetime64(reading.since or "NaT", "D"),
        days > np.datetime64(reading.until or "NaT", "D"),
    ):
        within[outside] = np.datetime64("NaT", "D")
    screening.warn_of_stray_dates(records, "date", within)
    last = np.datetime64(reading.observed_until) if reading.observed_until else np.nanmax(days)
    if last < days[records.kept].min():
        raise InputError("Every record is later than this.", "Clear it.", setting="observed_until")
    return float(min(last, np.datetime64(reading.until or last)).astype(float))


def _warn_of_falling_readings(records: Records, rows: Positions, history: History, dates: np.ndarray) -> None:
    dated = np.flatnonzero(~np.isnat(dates))
    order = dated[np.lexsort((history.times[dated], dates[dated], history.vehicle[dated]))]
    falls = order[1:][(np.diff(history.vehicle[order]) == 0) & (np.diff(history.times[order]) < 0)]
    if len(falls):
        place = records.fault(int(rows[falls.min()]), records.layout.clock, "").place
        records.warnings.append(
            f"The reading is lower than at an earlier date in {counted(len(falls), 'row')}, first in "
            f"{place}. A mistyped reading or a new meter distorts the lifetimes: correct it, or measure "
            "life by date."
        )


def _total(records: Records, role: str, rows: Positions, history: History) -> Total:
    amounts, unit = read_amounts(records, role)
    sums = np.bincount(history.component, amounts[rows] * history.failures, len(history.components)).tolist()
    return Total(role, unit, dict(zip(history.components, sums, strict=True)))


def _require_numbers(records: Records, role: str, faulty: np.ndarray) -> None:
    if (faulty & records.kept).any():
        raise records.fault(
            faulty & records.kept,
            role,
            f"The {ROLES[role][0].lower()} must be a number.",
            "Correct it, or choose another column.",
        )


def recurring_states(visits: Visits) -> set[str]:
    """The states with a way out. A last state such as "scrapped" would trap the whole fleet in a model."""
    states = {state.state for state in visits.states}
    while (left := {source for source, target in visits.transitions if {source, target} <= states}) != states:
        states = left
    return states
