"""Checks that every kind of records shares: vehicles, the meaning of events, units and stray dates."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from core import InputError
from core.lifetimes.event_log import MOST_COMPONENTS
from dashboard.records import vocabulary
from dashboard.records.guessing import MOST_MEANINGS
from dashboard.records.labels import EMPTY, among, by_frequency, relabelled
from dashboard.records.measures import column_unit
from dashboard.records.rows import Records
from dashboard.records.spellings import likely_misspellings
from dashboard.report.formatting import counted, listed, named, number, percent, quoted

_SAMPLE_ROWS, _SAMPLE_COLUMNS = 2000, 80
_FILLER = re.compile(r"0+|9{3,}|x+", re.IGNORECASE)


def known_vehicles(records: Records) -> pd.Categorical:
    """Skips the rows without a vehicle, and points out numbers that may stand for none."""
    vehicles = records.labels("vehicle")
    records.skip(vehicles == "", "No vehicle")
    for unknown in records.reading.unknown_vehicles:
        records.skip(among(vehicles, [unknown]), f"Vehicle {unknown} stands for an unknown vehicle")
    rows = by_frequency(vehicles[records.kept])
    for name in placeholders(rows):
        records.suspects[name] = rows[name]
        records.warnings.append(
            f"Vehicle “{name}” has {counted(rows[name], 'row')} "
            f"({percent(rows[name] / records.kept.sum())}) and may be a placeholder for an unknown vehicle. "
            "It is counted as a real one until you mark it as unknown."
        )
    few = np.quantile(list(rows.values()) or [0], 0.9, method="lower") // 10
    rare = [name for name, count in rows.items() if count < few]
    records.fleet_size = len(rows) - len(rare)
    if len(rare) > len(rows) / 5:
        records.warnings.append(
            f"{len(rare):,} of the {len(rows):,} vehicle numbers appear in very few rows, such as "
            f"{quoted(rare[-1])}. If they are mistyped or belong to another fleet, they make this one look "
            "more reliable than it is."
        )
    return vehicles


def placeholders(rows: dict[str, int]) -> list[str]:
    """Numbers with far more rows than any other, and fillers such as 0 among numbers that look different."""
    if len(rows) < 3:
        return []
    (first, most), (_, second) = list(rows.items())[:2]
    usual_length = float(np.median([len(name) for name in rows]))
    # A fleet that is numbered from 0 has a 1 and a 2 as well.
    counts_from_zero = {"1", "2"} <= {name.lstrip("0") for name in rows}

    def is_filler(name: str) -> bool:
        if not _FILLER.fullmatch(name):
            return False
        return not counts_from_zero if name[0] == "0" else len(name) != usual_length

    dominant = most >= 20 and most > (2 if _FILLER.fullmatch(first) else 5) * second
    return [name for name in rows if (name == first and dominant) or is_filler(name)]


def meanings_of(records: Records, role: str) -> dict[str, str]:
    """Each value of the event or status column, the commonest first, with its meaning or ""."""
    values = list(by_frequency(records.labels(role)[records.present(role)]))
    filled = [value for value in values if value]
    guessed = vocabulary.guess_meanings(records.headers(role)[0], filled, life_data=role == "status")
    chosen = {value.casefold(): meaning for value, meaning in records.reading.meanings}
    # A blank beside nothing but "failed" could well mean "still working".
    guessed[""] = "ignore" if len(set(guessed.values())) > 1 else ""
    return {value or EMPTY: chosen.get((value or EMPTY).casefold(), guessed[value]) for value in values}


def read_meanings(records: Records, role: str) -> pd.Categorical:
    """The meaning of each row; "" where it is not known. Without such a column every row is a failure."""
    column = records.labels(role)
    meanings = meanings_of(records, role) if records.has(role) else {}
    present = records.present(role)
    meant = relabelled(column, [meanings.get(value or EMPTY, "") for value in column.categories])
    meant = meant.set_categories(["failure", "preventive", "end", "ignore", ""])
    meant[~present] = "failure"
    for value in (value for value, meaning in meanings.items() if meaning == "ignore"):
        header = records.headers(role)[0]
        rows = present & (column == ("" if value == EMPTY else value))
        records.skip(rows, f"“{header}” is empty" if value == EMPTY else f"“{value}” is left out")
    if understood := [
        f"“{value}” as {_MEANT[meaning]}" for value, meaning in meanings.items() if meaning in _MEANT
    ]:
        records.notes.append(f"In “{records.headers(role)[0]}”, read {listed(understood, MOST_MEANINGS)}.")
    return meant


_MEANT = {
    "failure": "a failure",
    "preventive": "a planned replacement",
    "end": "still working when last seen",
}


def require_meanings(records: Records, role: str, meant: pd.Categorical) -> None:
    unknown = (meant == "") & records.kept
    if unknown.any():
        values = [value or EMPTY for value in by_frequency(records.labels(role)[unknown])]
        error = records.fault(
            unknown,
            role,
            f"It is not clear what {named(values)} "
            f"{'means' if len(values) == 1 else 'mean'} in the column “{records.headers(role)[0]}”.",
            "Say whether each is a failure, preventive work, the end of observation or to ignore, or choose "
            "another column.",
        )
        error.setting, error.header = "meaning", None
        raise error


def warn_of_planned_work(records: Records) -> None:
    """With no column for the kind of event, planned work would pass for failures."""
    sample = records.tables[0].head(_SAMPLE_ROWS)
    for header in sample.headers[:_SAMPLE_COLUMNS]:
        values = by_frequency(sample.ids(header))
        for value in values if len(values) <= MOST_MEANINGS else ():
            if (
                vocabulary.word_meaning(value) == "preventive"
                and (records.kept & (records.texts(header) == value)).any()
            ):
                records.warnings.append(
                    f"Every row counts as a failure, yet some say “{value}” in the column “{header}”. "
                    "Choose it as the kind of event, or filter those rows out."
                )
                return


def warn_of_cancelled_orders(records: Records) -> None:
    """An order that was never carried out is neither a failure nor a renewal."""
    sample = records.tables[0].head(_SAMPLE_ROWS)
    for header in vocabulary.ranked(sample.headers, "order", ("status", "state", "stan", "statusu")):
        column = records.texts(header)
        values = [value for value in by_frequency(column[records.kept]) if vocabulary.is_cancelled(value)]
        if values:
            rows = counted(int((among(column, values) & records.kept).sum()), "row")
            records.warnings.append(
                f"The column “{header}” says {named(values, 3)} in {rows}. "
                "Cancelled orders still count: leave them out under “Rows to use”."
            )


def refuse_free_text(records: Records) -> None:
    """Spares the work of tidying a column that has far too many names to be the components."""
    reading = records.reading
    if reading.only or reading.without or reading.since or reading.until:
        return
    for raw, header in records.sources("component"):
        if (names := len(raw.columns[header].values) - 1) > 4 * MOST_COMPONENTS:
            raise too_many_components(records, names)


def too_many_components(records: Records, count: int) -> InputError:
    return InputError(
        f"There are {number(count)} different components. The limit is {number(MOST_COMPONENTS)}.",
        "Choose a column that groups the parts into kinds.",
        file=records.tables[0].file,
        setting="component",
    )


def respelt(records: Records, components: pd.Categorical) -> pd.Categorical:
    """Joins the names that the user has confirmed as misspelt, and points out the others."""
    rows = by_frequency(components)
    records.misspellings = likely_misspellings(rows) if len(rows) <= MOST_COMPONENTS else {}
    confirmed = {
        name: meant for name, meant in records.misspellings.items() if name in records.reading.misspelt
    }
    doubtful = {name: meant for name, meant in records.misspellings.items() if name not in confirmed}
    if doubtful:
        records.warnings.append(
            f"Some component names look misspelt: {_pairs(doubtful, 3)}. They count as separate components "
            "until you confirm it, which makes lives look longer than they are."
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


def warn_of_stray_dates(records: Records, role: str, moments: np.ndarray) -> None:
    """One mistyped year would stretch the observation of every vehicle."""
    rows = np.flatnonzero(~np.isnat(moments))
    if len(rows) < 20:
        return
    days = moments[rows].astype("datetime64[D]")
    ordered = np.sort(days).astype(float)
    few = max(1, len(rows) // 50)
    allowed = max(180.0, (ordered[-few - 1] - ordered[few]) / 2)
    for stray, gaps in (
        (days.argmax(), np.diff(ordered[-few - 1 :])),
        (days.argmin(), np.diff(ordered[: few + 1])),
    ):
        if gaps.max() > allowed:
            place = records.fault(int(rows[stray]), role, "").place
            records.warnings.append(
                f"A date lies far from all the others ({place}). It stretches the period observed: "
                "correct it, or filter by date."
            )
