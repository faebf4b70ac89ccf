"""When each vehicle was in the fleet: by the register, by end rows, or else by its silence."""

from __future__ import annotations

import numpy as np
import pandas as pd

from core.overview import busy_span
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


def vehicle_windows(
    records: Records, seen: pd.DataFrame, orders: pd.DataFrame, ends: pd.Series, period: tuple[float, float]
) -> pd.DataFrame:
    """``seen`` has the vehicle and time of every row, filtered or not: any row shows that it was there.

    ``ends`` holds the ends of observation that rows state, by vehicle.
    """
    counts = orders["vehicle"].value_counts(sort=False)
    names = [name for name, count in counts.items() if name and (count or name in ends.index)]
    visits = seen.drop_duplicates().groupby("vehicle", observed=True)["time"].agg(["min", "max", "size"])
    vehicles = _registered(records, sorted(map(str, names)), list(visits.index), period)
    visits = visits.reindex(vehicles.index)
    vehicles["first"], vehicles["last"] = visits["min"], visits["max"]
    vehicles["orders"] = counts.reindex(vehicles.index).fillna(0).astype(int)
    vehicles["stated_start"], vehicles["stated_end"] = np.nan, ends.reindex(vehicles.index)
    vehicles["probably_left"] = vehicles["probably_joined"] = False
    if records.layout.clock == "date":
        _dated_windows(records, vehicles, visits["size"], period, _busy_period(seen, period))
    else:
        vehicles["start"] = vehicles["first"] if records.layout.clock == "odometer" else 0.0
        vehicles["end"] = vehicles["stated_end"].fillna(vehicles["last"])
    for column in ATTRIBUTES:
        latest = orders.loc[orders[column] != "", ["vehicle", column]].drop_duplicates("vehicle", keep="last")
        logged = latest.astype(object).set_index("vehicle")[column].reindex(vehicles.index).fillna("")
        vehicles[column] = vehicles[column].where(vehicles[column] != "", logged)
    vehicles["distance"] = _distances(records.layout.clock, vehicles, orders)
    return vehicles


def _busy_period(seen: pd.DataFrame, period: tuple[float, float]) -> tuple[float, float]:
    """While the log was hardly kept, every vehicle is silent, and that says nothing about any of them."""
    if not len(seen):
        return period
    first, last = busy_span(seen["time"].to_numpy().astype("datetime64[D]"))
    return float(first.astype(float)), float(last.astype(float))


def _registered(
    records: Records, names: list[str], logged: list[str], period: tuple[float, float]
) -> pd.DataFrame:
    """The register's row for each name, and after them its vehicles that never needed any work."""
    register, reading = read_register(records.files.registers, records.notes), records.reading
    keys = [id_key(name) for name in names] if len(register) else names
    vehicles = register.reindex(keys).assign(name=names, registered=pd.Index(keys).isin(register.index))
    absent = list(vehicles["name"][~vehicles["registered"]])
    if records.files.registers and names and len(absent) == len(names):
        records.warnings.append(
            f"The register is not used: it has {named(register['name'], 2)}, and the log has "
            f"{named(names, 2)}. Name the vehicles alike in both."
        )
    elif records.files.registers and names:
        quiet = register[~register.index.isin([id_key(name) for name in logged])]
        quiet = quiet[~(quiet["in_service"] > period[1]) & ~(quiet["retired"] < period[0])]
        if absent:
            records.notes.append(f"Not in the register: {named(absent)}. Their orders still count.")
        # A filter cannot tell which of them it would have kept, and a far larger register is of more depots.
        if len(quiet) and records.layout.clock == "date" and not (reading.only or reading.without):
            vehicles = pd.concat([vehicles, quiet.assign(registered=True)])
            (records.warnings if len(quiet) > len(names) else records.notes).append(
                f"The log has no order for {counted(len(quiet), 'vehicle')} of the register: "
                f"{named(quiet['name'], 3)}. They count as running without a fault. If the log does not "
                "cover them, take them out of the register."
            )
    vehicles = vehicles.set_index(pd.Index(vehicles["name"], dtype=object, name="vehicle")).drop(
        columns="name"
    )
    return vehicles.fillna(dict.fromkeys(ATTRIBUTES, ""))


def _dated_windows(
    records: Records,
    vehicles: pd.DataFrame,
    visits: pd.Series,
    period: tuple[float, float],
    busy: tuple[float, float],
) -> None:
    start, end = period
    first, last = vehicles["first"], vehicles["last"]
    outside = (first < vehicles["in_service"] - SILENT_DAYS) | (last > vehicles["retired"] + 31)
    if outside.any():
        records.warnings.append(
            f"The log has orders outside the register's dates for {named(vehicles.index[outside], 3)}. They "
            "count, and those vehicles are taken to be in service then. Check the register."
        )
    vehicles["stated_start"] = np.minimum(vehicles["in_service"], first.fillna(np.inf)).clip(start, end)
    retired = np.maximum(vehicles["retired"], last.fillna(-np.inf))
    # A register that lists retirements says of the others that they are still there.
    if vehicles["retired"].notna().any():
        retired = retired.fillna(pd.Series(end, vehicles.index).where(vehicles["registered"]))
    vehicles["stated_end"] = vehicles["stated_end"].fillna(retired).clip(start, end)
    opened, closed = vehicles["stated_start"].fillna(start), vehicles["stated_end"].fillna(end)

    def is_telling(silence: pd.Series, active: pd.Series) -> pd.Series:
        return (silence >= SILENT_DAYS) & (silence * visits / active.clip(lower=SILENT_DAYS) >= MISSED_ORDERS)

    may_join, may_leave = vehicles["stated_start"].isna(), vehicles["stated_end"].isna()
    joined = may_join & is_telling(first - busy[0], closed - first)
    silent = may_leave & is_telling(busy[1] - last, last - opened.mask(joined, first))
    joined = may_join & is_telling(first - busy[0], closed.mask(silent, last) - first)
    staying = vehicles.index.map(id_key).isin([id_key(name) for name in records.reading.still_in_fleet])
    left = silent & ~staying
    # It came and went about one usual wait before its first order and after its last.
    wait = ((last - first).clip(lower=SILENT_DAYS) / visits).round()
    vehicles["start"] = opened.mask(joined, (first - wait).clip(lower=start))
    vehicles["end"] = closed.mask(left, (last + wait).clip(upper=end))
    vehicles["stated_end"] = vehicles["stated_end"].mask(may_leave & staying, end)
    vehicles["probably_joined"], vehicles["probably_left"] = joined, left
    if silent.any():
        _ask_about_leavers(records, last[silent].sort_values(ascending=False), int(left.sum()))


def _ask_about_leavers(records: Records, last: pd.Series, count: int) -> None:
    choices = tuple(
        Choice(str(name), f"{shortened(str(name))}, last seen {np.datetime64(int(day), 'D')}")
        for name, day in last.iloc[:_MOST_LISTED].items()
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


def _distances(clock: str, vehicles: pd.DataFrame, orders: pd.DataFrame) -> pd.Series:
    if clock == "odometer":
        return vehicles["end"] - vehicles["start"]
    metered = orders.loc[orders["odometer"].notna(), ["vehicle", "time", "odometer"]]
    own = metered.groupby("vehicle", observed=True)
    span = (own.max() - own.min()).reindex(vehicles.index)
    pace = span["odometer"] / span["time"].where(span["time"] >= _SHORTEST_METERED)
    return pace * (vehicles["end"] - vehicles["start"] + (clock == "date"))
