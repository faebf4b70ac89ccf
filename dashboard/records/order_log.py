"""A log of orders, read step by step into FleetRecords."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from core import InputError
from core.lifetimes.life_data import Flags
from dashboard.cache import cached
from dashboard.records import screening, vocabulary
from dashboard.records.amounts import read_costs, read_downtime
from dashboard.records.causes import SET_APART_NAMES, Cause
from dashboard.records.components import read_groups
from dashboard.records.doubts import Doubt
from dashboard.records.fleet import FleetRecords
from dashboard.records.labels import among, filled_from, mapped
from dashboard.records.meanings import CAUSES, is_end, read_events, read_work
from dashboard.records.open_questions import NO_VEHICLES, asking_together
from dashboard.records.orders import gather
from dashboard.records.reading import NO_COLUMN, ONE_VEHICLE, ROLES, Reading
from dashboard.records.register import ATTRIBUTES, is_plainly_register
from dashboard.records.rows import Records
from dashboard.records.timing import read_days, read_period, read_times, skip_late_rows
from dashboard.records.windows import vehicle_windows
from dashboard.report.formatting import counted, listed, named, quoted
from dashboard.tables import Choice

_MOST_PARTS = 10_000
_ONE_METER = "No column names the vehicle, and one meter runs through the log, so it is of one vehicle."
_BY_CELLS = "The column {header} is taken for the vehicle, by the look of its cells."
_WHICH_COLUMN = {
    "cost": "Which column is the cost?",
    "downtime": "Which column is the downtime?",
    "count": "Does a column count the failures in each row?",
}


def read_fleet(reading: Reading) -> FleetRecords:
    """The orders and vehicles of an event log. It fits nothing."""
    return _read_fleet(replace(reading, confidence=Reading.confidence, bounds=Reading.bounds))


@cached
def _read_fleet(reading: Reading) -> FleetRecords:
    records = Records(reading)
    if records.layout.kind != "events":
        kind = "life data" if records.layout.kind == "life" else "a state log"
        raise InputError(
            f"This looks like {kind}, not a log of orders.",
            "Use a file with a row for each repair, or choose another kind of file.",
            file=records.tables[0].file,
            setting="kind",
        )
    if (
        not reading.kind
        and "component" not in records.layout.headers
        and is_plainly_register(records.tables[0])
    ):
        raise InputError(
            "This looks like a register of vehicles, which is read only beside a log.",
            "Add the file of work orders.",
            file=records.tables[0].file,
        )
    with asking_together(records):
        return _read(records)


def _read(records: Records) -> FleetRecords:
    records.check_columns()
    _ask_about_columns(records)
    events = read_events(records)
    ending = is_end(events)
    records.apply_filters(spared=ending)
    days = read_days(records)
    vehicles = screening.read_vehicles(records)
    times, odometer = read_times(records, vehicles, days)
    grouping, texts, groups_from = read_groups(records)
    groups = grouping.group.copy()
    groups[ending & among(groups, [*vocabulary.WHOLE_VEHICLE, screening.ALL_PARTS])] = ""
    work = read_work(records, events, groups, grouping.cause)
    counts = _read_counts(records, ending)
    records.skip_copies(vehicles, groups if groups_from == "column" else texts, times, events)
    records.skip(ending & (vehicles == ""), "No vehicle")
    stated_ends = skip_late_rows(records, vehicles, groups, times, ending)
    start, end = read_period(records, times)
    records.remaining()
    if not (rows := np.flatnonzero(records.kept & ~ending)).size:
        raise InputError(
            "The log holds only ends of observation.", "Check the kinds of event.", setting="event"
        )

    costs, downtime = read_costs(records), read_downtime(records)
    cause = pd.Categorical.from_codes(work.cause, pd.Index(CAUSES, dtype=object))
    names_a_part = (
        ((groups != "") & (grouping.action != "inspect")) if groups_from else records.present("event")
    )
    columns: dict[str, Any] = {
        "vehicle": vehicles,
        "day": days.astype("datetime64[s]"),
        "time": times,
        "group": groups,
        "action": grouping.action,
        "position": records.labels("position") if records.has("position") else grouping.position,
        "cause": cause,
        "planned": work.planned,
        "renews": cause.isin([Cause.FAILURE, Cause.WORN])
        | ((cause == Cause.PLANNED) & names_a_part & ~work.visit),
        "reason": records.named_labels("reason"),
        "cost": costs.values,
        "downtime_hours": downtime.values,
        "odometer": odometer,
        "count": counts,
        "text": texts,
        **{column: records.labels(role) for column, role in ATTRIBUTES.items()},
        "row": np.arange(len(records)),
    }
    ends = np.flatnonzero(records.kept & ending)
    end_rows = pd.DataFrame({name: columns[name][ends] for name in ("vehicle", "group", "time", "row")}, ends)
    orders, jobs = gather(records, columns, rows)
    _set_apart(records, jobs)
    seen = (times >= start) & (times <= end) & (vehicles != "")
    fleet = vehicle_windows(records, (vehicles[seen], times[seen]), orders, stated_ends, (start, end))
    for frame in {id(orders): orders, id(jobs): jobs}.values():
        _take_attributes(frame, fleet)
    _check_code_lists(records)
    numbers = np.concatenate([raw.rows for raw in records.tables])
    return FleetRecords(
        orders,
        jobs,
        fleet,
        end_rows,
        pd.DataFrame({"line": numbers, "group": groups, "action": grouping.action}),
        records.layout.clock,
        "days" if records.layout.clock == "date" else screening.header_unit(records, records.layout.clock),
        start,
        end,
        costs.unit,
        screening.header_unit(records, "odometer"),
        groups_from,
        grouping.keys,
        {"cost": (costs.written, costs.factor), "downtime": (downtime.written, downtime.factor)},
        records,
    )


def _ask_about_columns(records: Records) -> None:
    """A column that could change the result is used or asked about."""
    layout, chosen = records.layout, dict(records.reading.columns)
    if "vehicle" in layout.rivals:
        used = layout.headers.get("vehicle", ONE_VEHICLE)
        records.notes.append(_ONE_METER if used == ONE_VEHICLE else _BY_CELLS.format(header=quoted(used)))
        choices = (*map(Choice, layout.rivals["vehicle"]), *NO_VEHICLES)
        records.doubts.append(Doubt("Which column is the vehicle?", "vehicle", "", choices, used))
    for role, text in _WHICH_COLUMN.items():
        if rivals := layout.rivals.get(role):
            used = layout.headers.get(role, NO_COLUMN)
            if role not in chosen:
                records.notes.append(
                    f"Not used, though it could be the {ROLES[role][0].lower()}: {named(rivals)}."
                )
            choices = tuple(map(Choice, dict.fromkeys([used, *rivals, NO_COLUMN])))
            records.doubts.append(Doubt(text, role, "", choices, used))
    if unadded := layout.rivals.get("added_cost"):
        cost = quoted(layout.headers["cost"])
        records.notes.append(f"Taken to be part of {cost}, and not added to it: {named(unadded)}.")
        records.doubts.append(
            Doubt(f"Does a column add to {cost}?", "added_cost", "", tuple(map(Choice, unadded)), ())
        )


def _read_counts(records: Records, ending: Flags) -> np.ndarray:
    if not records.has("count"):
        return np.ones(len(records), np.int32)
    column = records.numbers("count")
    counts = np.where(column.empty | ending, 1, column.values)
    faulty = records.kept & ~((counts >= 0) & (counts <= _MOST_PARTS) & (np.floor(counts) == counts))
    if faulty.any():
        remedy = f"Use a whole number up to {_MOST_PARTS:,}, or choose no column for it."
        raise records.fault(faulty, "count", "This is no number of parts.", remedy)
    records.skip(counts == 0, "It stands for no parts")
    records.notes.append(f"Each row stands for as many parts as {quoted(records.headers('count')[0])} says.")
    return np.where(records.kept, counts, 1).astype(np.int32)


def _set_apart(records: Records, jobs: pd.DataFrame) -> None:
    found, causes = {}, np.full(len(records), -1, np.int8)
    causes[jobs["row"].to_numpy()] = jobs["cause"].cat.codes.to_numpy()
    for cause, name in SET_APART_NAMES.items():
        if count := records.set_apart(causes == CAUSES.index(cause), name):
            found[cause.value] = f"{name.lower()} ({counted(count, 'row')})"
    if found:
        records.notes.append(f"Set apart, as no failure of a part: {listed(list(found.values()))}.")
    included = records.reading.included
    if choices := tuple(
        Choice(cause.value, found.get(cause, name.lower()).capitalize())
        for cause, name in SET_APART_NAMES.items()
        if cause in found or cause in included
    ):
        text = "Set apart as no failures. Should any count?"
        records.doubts.append(Doubt(text, "include", choices=choices, proposed=included))


def _take_attributes(frame: pd.DataFrame, vehicles: pd.DataFrame) -> None:
    """An order that names no type, depot or department has its vehicle's."""
    for column in ATTRIBUTES:
        own = dict(zip(vehicles.index.tolist(), vehicles[column].tolist(), strict=True))
        if any(own.values()) and (frame[column].array == "").any():
            labels = mapped(frame["vehicle"].array, lambda name, own=own: own.get(name, ""), object)  # type: ignore[misc]
            frame[column] = filled_from(frame[column].array, labels)


def _check_code_lists(records: Records) -> None:
    if not (lists := [raw.file for raw in records.files.code_lists]):
        return
    names = {role: records.code_names(role) for role in ("component", "reason", "event") if records.has(role)}
    role = max(names, key=lambda role: len(names[role]), default="")
    if not names.get(role):
        records.warnings.append(
            f"{listed(lists)} is taken for a list of codes, but names none of the log's. Choose the log's "
            "column of codes as the component."
        )
        return
    codes = [code for code in records.labels(role).categories if code]
    unnamed = [code for code in codes if code not in names[role]]
    records.notes.append(
        f"{listed(lists)} names {len(names[role]):,} of the {len(codes):,} codes in "
        f"{quoted(records.headers(role)[0])}." + f" It lacks {named(unnamed)}." * bool(unnamed)
    )
