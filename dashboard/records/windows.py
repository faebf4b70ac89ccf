"""When each vehicle was in the fleet: by the register, by end rows, or else by its silence."""

from __future__ import annotations

import numpy as np
import pandas as pd

from core.lifetimes.life_data import Positions
from core.overview import busy_span
from dashboard.records.by_key import highest, lowest
from dashboard.records.doubts import Doubt
from dashboard.records.labels import id_key
from dashboard.records.register import ATTRIBUTES, read_register
from dashboard.records.rows import Records
from dashboard.report.formatting import counted, named, shortened
from dashboard.tables import Choice

SILENT_DAYS = 183
MISSED_ORDERS = 5
_SHORTEST_METERED = 30  # days between readings, for a pace
_MOST_LISTED = 1000

Vehicles = dict[str, np.ndarray]  # the columns of ``FleetRecords.vehicles``, and "name"


def vehicle_windows(
    records: Records,
    seen: tuple[pd.Categorical, np.ndarray],
    orders: pd.DataFrame,
    ends: pd.Series,
    period: tuple[float, float],
) -> pd.DataFrame:
    """``seen`` has the vehicle and time of every row, filtered or not: any row shows that it was there.

    ``ends`` holds the ends of observation that rows state, by vehicle.
    """
    labels, stated = orders["vehicle"].cat, ends.to_dict()
    every, ordered, sighted = labels.categories, labels.codes.to_numpy(), seen[0].codes
    counts = zip(every.tolist(), np.bincount(ordered, minlength=len(every)).tolist(), strict=True)
    names = sorted(name for name, count in counts if name and (count or name in stated))
    vehicles = _registered(records, names, every[np.unique(sighted)].tolist(), period)
    index = pd.Index(vehicles["name"], dtype=object, name="vehicle")
    size, places = len(index), index.get_indexer(every)
    places[places < 0] = size  # a last place for the rows of no vehicle, which is then dropped
    ordered, sighted, times = places[ordered], places[sighted], seen[1]
    first, last = (edge(sighted, times, size + 1)[:-1] for edge in (lowest, highest))
    vehicles |= {
        "first": first,
        "last": last,
        "orders": np.bincount(ordered, minlength=size + 1)[:-1],
        "stated_start": np.full(size, np.nan),
        "stated_end": np.array([stated.get(name, np.nan) for name in vehicles["name"]], float),
        "probably_left": np.zeros(size, bool),
        "probably_joined": np.zeros(size, bool),
    }
    if records.layout.clock == "date":
        _dated_windows(records, vehicles, _visits(sighted, times, size), period, _busy_period(times, period))
    else:
        vehicles["start"] = first if records.layout.clock == "odometer" else np.zeros(size)
        vehicles["end"] = _known_or(vehicles["stated_end"], last)
    for column in ATTRIBUTES:
        logged = _latest(orders[column], ordered, size)
        vehicles[column] = np.where(vehicles[column] != "", vehicles[column], logged)
    vehicles["distance"] = _distances(records.layout.clock, vehicles, orders, ordered)
    return pd.DataFrame({name: values for name, values in vehicles.items() if name != "name"}, index)


def _known_or(values: np.ndarray, otherwise: np.ndarray | float) -> np.ndarray:
    return np.where(np.isnan(values), otherwise, values)


def _visits(vehicle: Positions, days: np.ndarray, size: int) -> np.ndarray:
    """On how many different days each vehicle was seen. NaN for one that never was."""
    moments, distinct = pd.factorize(days)
    pairs = pd.unique(vehicle * len(distinct) + moments)
    counts = np.bincount(pairs // max(len(distinct), 1), minlength=size + 1)[:-1]
    return np.where(counts, counts, np.nan)


def _latest(labels: pd.Series, vehicle: Positions, size: int) -> np.ndarray:
    """The label of each vehicle's last order that has one, or ""."""
    names, codes = np.append(labels.cat.categories.to_numpy(object), ""), labels.cat.codes.to_numpy()
    stated = np.flatnonzero((names != "")[codes])
    row = _known_or(highest(vehicle[stated], stated, size + 1)[:-1], -1).astype(int)
    return names[np.where(row < 0, -1, codes[row])]


def _busy_period(days: np.ndarray, period: tuple[float, float]) -> tuple[float, float]:
    """While the log was hardly kept, every vehicle is silent, and that says nothing about any of them."""
    if not len(days):
        return period
    first, last = busy_span(days.astype("datetime64[D]"))
    return float(first.astype(float)), float(last.astype(float))


def _registered(
    records: Records, names: list[str], logged: list[str], period: tuple[float, float]
) -> Vehicles:
    """The register's row for each name, and after them its vehicles that never needed any work."""
    register, reading = read_register(records.files.registers, records.notes), records.reading
    rows = register.index.get_indexer([id_key(name) for name in names] if len(register) else names)
    absent = [name for name, row in zip(names, rows.tolist(), strict=True) if row < 0]
    entered, retired = (np.append(register[edge].to_numpy(), np.nan) for edge in ("in_service", "retired"))
    if records.files.registers and names and len(absent) == len(names):
        records.warnings.append(
            f"The register is not used: it has {named(register['name'], 2)}, and the log has "
            f"{named(names, 2)}. Name the vehicles alike in both."
        )
    elif records.files.registers and names:
        was_there = ~((entered > period[1]) | (retired < period[0]))[:-1]
        quiet = np.flatnonzero(was_there & ~register.index.isin([id_key(name) for name in logged]))
        if absent:
            records.notes.append(f"Not in the register: {named(absent)}. Their orders still count.")
        # A filter cannot tell which of them it would have kept, and a far larger register is of more depots.
        if len(quiet) and records.layout.clock == "date" and not (reading.only or reading.without):
            more = register["name"].iloc[quiet].tolist()
            (records.warnings if len(quiet) > len(names) else records.notes).append(
                f"The log has no order for {counted(len(quiet), 'vehicle')} of the register: "
                f"{named(more, 3)}. They count as running without a fault. If the log does not "
                "cover them, take them out of the register."
            )
            names, rows = [*names, *more], np.append(rows, quiet)
    return {
        "name": np.array(names, object),
        "in_service": entered[rows],
        "retired": retired[rows],
        **{column: np.append(register[column].to_numpy(object), "")[rows] for column in ATTRIBUTES},
        "registered": rows >= 0,
    }


def _dated_windows(
    records: Records,
    vehicles: Vehicles,
    visits: np.ndarray,
    period: tuple[float, float],
    busy: tuple[float, float],
) -> None:
    start, end = period
    names, first, last = vehicles["name"], vehicles["first"], vehicles["last"]
    outside = (first < vehicles["in_service"] - SILENT_DAYS) | (last > vehicles["retired"] + 31)
    if outside.any():
        records.warnings.append(
            f"The log has orders outside the register's dates for {named(names[outside].tolist(), 3)}. They "
            "count, and those vehicles are taken to be in service then. Check the register."
        )
    stated_start = np.minimum(vehicles["in_service"], _known_or(first, np.inf)).clip(start, end)
    retired = np.maximum(vehicles["retired"], _known_or(last, -np.inf))
    # A register that lists retirements says of the others that they are still there.
    if not np.isnan(vehicles["retired"]).all():
        retired = _known_or(retired, np.where(vehicles["registered"], end, np.nan))
    stated_end = _known_or(vehicles["stated_end"], retired).clip(start, end)
    opened, closed = _known_or(stated_start, start), _known_or(stated_end, end)

    def is_telling(silence: np.ndarray, active: np.ndarray) -> np.ndarray:
        return (silence >= SILENT_DAYS) & (silence * visits / active.clip(min=SILENT_DAYS) >= MISSED_ORDERS)

    may_join, may_leave = np.isnan(stated_start), np.isnan(stated_end)
    joined = may_join & is_telling(first - busy[0], closed - first)
    silent = may_leave & is_telling(busy[1] - last, last - np.where(joined, first, opened))
    joined = may_join & is_telling(first - busy[0], np.where(silent, last, closed) - first)
    confirmed = set(map(id_key, records.reading.still_in_fleet))
    staying = np.array([id_key(name) in confirmed for name in names], bool)
    left = silent & ~staying
    # It came and went about one usual wait before its first order and after its last.
    wait = ((last - first).clip(min=SILENT_DAYS) / visits).round()
    vehicles |= {
        "stated_start": stated_start,
        "stated_end": np.where(may_leave & staying, end, stated_end),
        "probably_left": left,
        "probably_joined": joined,
        "start": np.where(joined, (first - wait).clip(min=start), opened),
        "end": np.where(left, (last + wait).clip(max=end), closed),
    }
    if silent.any():
        latest = np.flatnonzero(silent)[np.argsort(-last[silent], kind="stable")][:_MOST_LISTED]
        _ask_about_leavers(records, dict(zip(names[latest], last[latest], strict=True)), int(left.sum()))


def _ask_about_leavers(records: Records, last_seen: dict[str, float], count: int) -> None:
    choices = tuple(
        Choice(name, f"{shortened(name)}, last seen {np.datetime64(int(day), 'D')}")
        for name, day in last_seen.items()
    )
    left = "1 vehicle has" if count == 1 else f"{count:,} vehicles have"
    text = f"{left} probably left. Is any still in the fleet?"
    records.doubts.append(
        Doubt(text, "still_in_fleet", choices=choices, proposed=records.reading.still_in_fleet)
    )
    if count:
        records.notes.append(
            f"{left} probably left the fleet: silent for six months or more, in which {MISSED_ORDERS} orders "
            "or more would have been usual. Rates per vehicle count them only until then."
        )


def _distances(clock: str, vehicles: Vehicles, orders: pd.DataFrame, vehicle: Positions) -> np.ndarray:
    window = vehicles["end"] - vehicles["start"]
    if clock == "odometer":
        return window
    readings, times = orders["odometer"].to_numpy(), orders["time"].to_numpy()
    metered, size = ~np.isnan(readings), len(window) + 1
    run, wait = (
        (highest(vehicle[metered], values, size) - lowest(vehicle[metered], values, size))[:-1]
        for values in (readings[metered], times[metered])
    )
    return run / np.where(wait >= _SHORTEST_METERED, wait, np.nan) * (window + (clock == "date"))
