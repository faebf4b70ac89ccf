"""Checks that every kind of records shares: vehicles, spellings, units and stray dates."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd

from core import InputError
from core.lifetimes.event_log import MOST_COMPONENTS
from core.lifetimes.life_data import Flags
from dashboard.records.contents import MOST_MEANINGS
from dashboard.records.doubts import Doubt
from dashboard.records.labels import among, by_frequency, relabelled, with_blank
from dashboard.records.measures import column_unit
from dashboard.records.reading import ONE_VEHICLE
from dashboard.records.rows import Records
from dashboard.records.spellings import likely_misspellings
from dashboard.report.formatting import counted, listed, number, percent, quoted
from dashboard.tables import Choice

ALL_PARTS = "All parts"
THE_VEHICLE = "The vehicle"
_FILLER = re.compile(r"0+|9{3,}|x+", re.IGNORECASE)
_NO_VEHICLE = re.compile(
    r"misc(ellaneous)?|various|dummy|other|general|shop|workshop|stock|stores?|fleet|r[oó][zż]ne|inne|warsztat|magazyn",
    re.IGNORECASE,
)
_MOST_CHOICES = 1000
_STRAY_DAYS, _IMPOSSIBLE_DAYS = 180, 5 * 365


def read_vehicles(records: Records) -> pd.Categorical:
    """Each row's vehicle; "" where it has none, or a number that stands for none."""
    vehicles, reading = records.labels("vehicle"), records.reading
    for raw, layout, first in zip(records.tables, records.layouts, records.bounds.tolist(), strict=False):
        if layout.no_vehicles == ONE_VEHICLE:
            # Several such files are several vehicles, unless the user says that they are one.
            name = raw.file if len(records.tables) > 1 and "vehicle" in layout.rivals else THE_VEHICLE
            vehicles = vehicles.set_categories(vehicles.categories.union([name], sort=False)).copy()
            vehicles[first : first + len(raw)] = name
    rows = by_frequency(vehicles)
    rows.pop("", None)
    real, unknown = (
        {name.casefold() for name in own} for own in (reading.real_vehicles, reading.unknown_vehicles)
    )
    suspects = placeholders(rows)
    fillers = [name for name in suspects if _is_sure(name, rows)]
    records.placeholders = [
        name
        for name in rows
        if name.casefold() in unknown or (name in fillers and name.casefold() not in real)
    ]
    for name in suspects:
        share = f"{counted(rows[name], 'row')} ({percent(rows[name] / len(records))})"
        if name in records.placeholders:
            records.notes.append(f"Vehicle “{name}”, in {share}, is a placeholder and counts as no vehicle.")
        elif name.casefold() not in real:
            records.warnings.append(
                f"Vehicle “{name}” has {share} and may be a placeholder for an unknown vehicle. It is "
                "counted as a real one until you mark it as unknown."
            )
    for names, text, setting, answer in (
        (fillers, "Taken for no vehicle. Is any a real one?", "real_vehicle", reading.real_vehicles),
        (
            [name for name in suspects if name not in fillers],
            "Does any stand for an unknown vehicle?",
            "unknown_vehicle",
            reading.unknown_vehicles,
        ),
    ):
        if names:
            choices = tuple(
                Choice(name, f"Vehicle {quoted(name)} ({counted(rows.get(name, 0), 'row')})")
                for name in dict.fromkeys([*names, *answer])
            )
            records.doubts.append(Doubt(text, setting, choices=choices, proposed=answer))
    skipped = set(records.placeholders)
    return with_blank(relabelled(vehicles, [name * (name not in skipped) for name in vehicles.categories]))


def skip_unknown_vehicles(records: Records, rows: Flags) -> None:
    for name in records.placeholders:
        records.skip(
            rows & among(records.labels("vehicle"), [name]), f"Vehicle {name} stands for an unknown vehicle"
        )
    records.skip(rows, "No vehicle")


def count_fleet(records: Records, vehicles: Any) -> None:
    rows = by_frequency(vehicles)
    few = np.quantile(list(rows.values()) or [0], 0.9, method="lower") // 10
    rare = [name for name, count in rows.items() if count < few]
    records.fleet_size = len(rows) - len(rare)
    if len(rare) > len(rows) / 5:
        records.warnings.append(
            f"{len(rare):,} of the {len(rows):,} vehicle numbers appear in very few rows, such as "
            f"{quoted(rare[-1])}. If they are mistyped or belong to another fleet, they make this one look "
            "more reliable than it is."
        )


def placeholders(rows: dict[str, int]) -> list[str]:
    """Numbers with far more rows than any other, and fillers such as 0 among numbers that look different."""
    if len(rows) < 3:
        return []
    (first, most), (_, second) = list(rows.items())[:2]
    usual_length = float(np.median([len(name) for name in rows]))

    def is_filler(name: str) -> bool:
        if not _FILLER.fullmatch(name):
            return bool(_NO_VEHICLE.fullmatch(name))
        return not _counts_from_zero(rows) if name[0] == "0" else len(name) != usual_length

    dominant = most >= 20 and most > (2 if _FILLER.fullmatch(first) else 5) * second
    return [name for name in rows if (name == first and dominant) or is_filler(name)]


def _counts_from_zero(rows: dict[str, int]) -> bool:
    """A fleet that is numbered from 0 has a 1 as well, and about as often."""
    zero, one = (sum(count for name, count in rows.items() if name.lstrip("0") == own) for own in ("", "1"))
    return one > 0 and zero <= 10 * one


def _is_sure(suspect: str, rows: dict[str, int]) -> bool:
    """A busy vehicle may be only a bad one, and 999 may be the oldest of a fleet that goes on to 1100."""
    if suspect[0] == "9" and _FILLER.fullmatch(suspect):
        return len(suspect) > 3 and str(int(suspect[:30]) + 1) not in rows and f"{suspect[:-1]}8" not in rows
    if _FILLER.fullmatch(suspect):
        return suspect[0] != "0" or not _counts_from_zero(rows)
    return bool(_NO_VEHICLE.fullmatch(suspect))


def too_many_components(records: Records, count: int) -> InputError:
    return InputError(
        f"There are {number(count)} different components. The limit is {number(MOST_COMPONENTS)}.",
        "Choose a column that groups the parts into kinds.",
        file=records.tables[0].file,
        setting="component",
    )


def respelt(records: Records, components: pd.Categorical, role: str = "component") -> pd.Categorical:
    """Joins the names that the user has confirmed as misspelt, and points out the others."""
    rows, chosen = by_frequency(components), records.reading.misspelt
    listed_names = set(records.code_names(role).values())
    found = likely_misspellings(rows) if len(rows) <= MOST_COMPONENTS else {}
    found = {name: meant for name, meant in found.items() if name not in listed_names}
    confirmed = {name: meant for name, meant in found.items() if name in chosen}
    if doubtful := {name: meant for name, meant in found.items() if name not in confirmed}:
        records.warnings.append(
            f"Some component names look misspelt: {_pairs(doubtful, 3)}. They count as separate components "
            "until you confirm it, which makes lives look longer than they are."
        )
    if found:
        pairs = list(found.items())[:_MOST_CHOICES]
        choices = tuple(Choice(name, f"{quoted(name)} is {quoted(meant)}") for name, meant in pairs)
        records.doubts.append(
            Doubt("Is any of these names misspelt?", "misspelt", choices=choices, proposed=chosen)
        )
    if not confirmed:
        return components
    records.notes.append(f"Read as misspelt: {_pairs(confirmed, MOST_MEANINGS)}.")
    return relabelled(components, [confirmed.get(name, name) for name in components.categories])


def _pairs(meant: dict[str, str], most: int) -> str:
    return listed([f"{quoted(name)} for {quoted(other)}" for name, other in meant.items()], most)


def header_unit(records: Records, role: str) -> str:
    """The unit that a column's header or cells name, which must be the same in every file."""
    units = list(dict.fromkeys(filter(None, (column_unit(*source) for source in records.sources(role)))))
    if len(units) > 1:
        raise InputError(
            f"The files give this column in different units: {listed(units)}.",
            "Convert them to one unit.",
            setting=role,
        )
    return units[0] if units else ""


def skip_stray_dates(records: Records, role: str, moments: np.ndarray) -> Flags:
    """One mistyped year would stretch the observation of every vehicle. Gives the rows that are years off."""
    rows, impossible = np.flatnonzero(~np.isnat(moments)), np.zeros(len(records), bool)
    if len(rows) < 20:
        return impossible
    few, reading = max(1, len(rows) // 50), records.reading
    for sign, stated in ((1, reading.until or reading.observed_until), (-1, reading.since)):
        days = sign * moments[rows].astype("datetime64[D]").astype(float)
        ordered = np.sort(days)
        span, gaps = ordered[-few - 1] - ordered[few], np.diff(ordered[-few - 1 :])
        place = records.fault(int(rows[days.argmax()]), role, "").place
        if not stated and (far := gaps > max(_IMPOSSIBLE_DAYS, span)).any():
            impossible[rows[days > ordered[-few - 1 :][far.argmax()]]] = True
            records.warnings.append(
                f"A date lies years from all the others ({place}), and such rows are skipped. Correct it, or "
                "set the dates to use so that they include it."
            )
        elif gaps.max() > max(_STRAY_DAYS, span / 2):
            records.warnings.append(
                f"A date lies far from all the others ({place}). It stretches the period observed: "
                "correct it, or filter by date."
            )
    records.skip(impossible, "The date lies years from all the others")
    return impossible
