"""Life data: ages at which parts failed, were found failed or still worked, in the usual layouts."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from core import InputError
from core.lifetimes import LifeData
from core.lifetimes.distributions import Floats
from core.lifetimes.event_log import MOST_COMPONENTS, numbered, split
from core.lifetimes.life_data import Flags, Positions, check_lifetimes
from dashboard.records import screening
from dashboard.records.labels import mapped
from dashboard.records.life_data_columns import LIFE_ROLES, OPEN_ENDS
from dashboard.records.life_data_notes import explain_columns
from dashboard.records.life_data_status import read_statuses, require_statuses
from dashboard.records.life_data_words import FOUND, says_interval
from dashboard.records.rows import Records
from dashboard.report.formatting import listed, quoted
from dashboard.tables import normalise

_MULTIPLES = {
    "hundred": r"hundreds?|setki|(?<![\d ]) ?x ?100(?! ?\d)",
    "thousand": r"thousands?|tys|tysiace|kilo(?=cycles)|x ?1 ?000(?! ?\d)|1 ?000 ?s",
    "million": r"millions?|mln|mega(?=cycles)",
}
_AT_RISK = "{header} is read as the number of parts still in use just before each age."
_INSPECTED_ONCE = (
    "{header} is read as the number of parts inspected once at each age: some had failed by then, and the "
    "rest still worked."
)


@dataclass(frozen=True, eq=False)
class LifeRecords:
    lifetimes: Mapping[str, LifeData]  # by component
    unit: str  # "" where the file does not say


@dataclass(frozen=True, eq=False)
class _Parts:
    """For each row of the files, the parts that failed and those that still worked."""

    ages: Floats
    last_working: Floats  # NaN where a failure came at its age
    entry: Floats
    failed: Floats
    working: Floats


def read_life_data(records: Records) -> LifeRecords:
    meant = read_statuses(records)
    records.apply_filters()
    records.apply_dates(None)
    components = _components(records)
    records.skip(components == "", "No component")
    parts = _read_parts(records, meant)
    rows = records.remaining()
    owners, names = numbered(components[rows])
    if len(names) > MOST_COMPONENTS:
        raise screening.too_many_components(records, len(names))
    lifetimes = {}
    for name, own in zip(names, split(owners, len(names)), strict=True):
        with records.placing(np.tile(rows[own], 2)):
            lifetimes[name] = _lifetimes(records, parts, rows[own])
    explain_columns(records)
    return LifeRecords(lifetimes, life_unit(records))


def life_unit(records: Records) -> str:
    """``Thousands of Cycles`` is no column of cycles. All the columns of ages must agree."""
    units: dict[str, str] = {}
    for role in ("time", "last_working", "entry"):
        for header in records.headers(role):
            unit, words = screening.header_unit(records, role), normalise(header)
            unit = unit or "cycles" * bool(re.search(r"(kilo|mega)cycles", words))
            size = next((name for name, spelt in _MULTIPLES.items() if re.search(rf"\b({spelt})", words)), "")
            if size and " " not in unit:
                unit = f"{size} {unit or 'units'}"
            if unit:
                units.setdefault(unit, role)
    if len(units) > 1:
        raise InputError(
            f"The ages are in different units: {listed(list(units))}.",
            "Convert them to one unit.",
            setting=list(units.values())[1],
        )
    return next(iter(units), "")


def _components(records: Records) -> pd.Categorical:
    column = screening.respelt(records, records.named_labels("component"))
    column = column.set_categories(column.categories.union([screening.ALL_PARTS], sort=False)).copy()
    column[~records.present("component")] = screening.ALL_PARTS
    return column


def _read_parts(records: Records, meant: np.ndarray) -> _Parts:
    upper, lower, entry = (_ages(records, role) for role in ("time", "last_working", "entry"))
    is_open, bounded = np.isnan(upper), records.present("last_working")
    records.skip(is_open & np.isnan(lower), "No lifetime")
    require_statuses(records, meant == "")
    found = np.asarray(meant == FOUND)
    failed = (found | np.asarray(meant == "failure")) & ~(is_open & ~records.present("status"))
    if (found & ~bounded).any():
        _require_lower_ends(records, ~bounded)
    # Beside rows that say "left" or "interval", a plain failure with no lower end is exact.
    since_new = found | (bounded & ~is_open & ~found.any())
    last_working = np.where(is_open | np.isnan(lower), np.where(since_new, 0.0, np.nan), lower)

    counts = _counts(records, "count", missing=1.0)
    tallied = records.present("failed_count")
    failures = np.where(tallied, _counts(records, "failed_count"), counts * failed)
    working = np.where(tallied, _counts(records, "working_count"), counts * ~failed)
    parts = _Parts(np.where(is_open, lower, upper), last_working, entry, failures, working)
    rows = records.remaining()
    with records.placing(rows):
        check_lifetimes(parts.ages[rows], failures[rows] > 0, counts[rows], last_working[rows], entry[rows])
    records.skip(
        np.where(tallied & ~records.present("count"), failures + working, counts) == 0,
        "It stands for no parts",
    )
    records.skip(parts.ages == 0, "Still working at age zero, which says nothing")
    if _failed_of_a_total(records):
        return replace(parts, working=counts - failures)
    return parts


def _failed_of_a_total(records: Records) -> bool:
    return records.has("failed_count") and records.has("count") and not records.has("working_count")


def _lifetimes(records: Records, parts: _Parts, rows: Positions) -> LifeData:
    ages, last_working, failed, working = (
        column[rows] for column in (parts.ages, parts.last_working, parts.failed, parts.working)
    )
    if _failed_of_a_total(records):
        if (working < 0).any():
            raise records.fault(
                int(rows[np.argmax(working < 0)]),
                "failed_count",
                "More parts failed than this row counts.",
                "Correct it, or choose other columns.",
            )
        leaving = working - np.append((failed + working)[1:], 0)
        at_risk = len(rows) > 2 and (np.diff(ages) > 0).all() and (leaving >= 0).all()
        note = (_AT_RISK if at_risk else _INSPECTED_ONCE).format(header=quoted(records.headers("count")[0]))
        records.notes += [note] * (note not in records.notes)
        if at_risk:
            working = leaving
        else:
            last_working = np.nan_to_num(last_working)
    if records.reading.inspections:
        inspections = np.unique(np.append(0.0, ages))
        before = inspections[np.searchsorted(inspections, ages) - 1]
        last_working = np.where(np.isnan(last_working), before, last_working)
    return LifeData(
        np.tile(ages, 2),
        np.repeat([True, False], len(rows)),
        np.append(failed, working),
        last_working=np.tile(last_working, 2),
        entry=np.tile(parts.entry[rows], 2),
    ).grouped()


def _ages(records: Records, role: str) -> Floats:
    """NaN where a cell is empty or an open end."""
    column = records.numbers(role)
    unread = column.failed
    if unread.any() and (role != "time" or records.has("last_working")):
        unread = unread & ~mapped(
            records.labels(role), lambda text: text.casefold() in {"", *OPEN_ENDS}, bool
        )
    _refuse(records, role, unread, f"“{LIFE_ROLES[role][0]}” must be a number.")
    return np.where(np.isfinite(column.values), column.values, np.nan)


def _counts(records: Records, role: str, missing: float = 0.0) -> Floats:
    """In a tally of failed or working parts, an empty cell is none."""
    column = records.numbers(role)
    counts = np.where(column.empty, missing, column.values)
    unread = column.failed | (column.empty & records.present(role) & (role == "count"))
    _refuse(records, role, unread, f"“{LIFE_ROLES[role][0]}” must be a number.")
    _refuse(records, role, ~((counts >= 0) & (counts == np.rint(counts))), "This is not a number of units.")
    return counts


def _refuse(records: Records, role: str, faulty: Flags, problem: str) -> None:
    if (faulty & records.kept).any():
        raise records.fault(faulty & records.kept, role, problem, "Correct it, or choose another column.")


def _require_lower_ends(records: Records, unbounded: Flags) -> None:
    lacking = mapped(records.labels("status"), says_interval, bool) & unbounded & records.kept
    if lacking.any() and not records.reading.inspections:
        error = records.fault(
            lacking,
            "status",
            "This failure lies in an interval, but no column says where the interval begins.",
            f"Choose the column “{LIFE_ROLES['last_working'][0]}”.",
        )
        error.setting, error.header = "last_working", None
        raise error
