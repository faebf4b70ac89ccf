"""A register beside the log: when each vehicle entered and left service, and what it is."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from core import InputError
from dashboard.cache import cached
from dashboard.records.contents import Contents, by_content, first
from dashboard.records.labels import id_key
from dashboard.records.vocabulary import is_blank, loosely_ranked, ranked
from dashboard.report.formatting import named, quoted
from dashboard.tables import RawTable, normalise

ATTRIBUTES = {"type": "vehicle_type", "depot": "depot", "department": "department"}  # column -> role
_PLAIN_DAY = re.compile(r"in ?service|retire|commission|built|acquired|eksploatacji|produkcji|kasacji")
_DAY_NUMBER = re.compile(r"[2-5]\d{4}")  # as a spreadsheet counts the days from 1954 to 2064
_YEAR = re.compile(r"(19|20)\d\d")
_NO_DAY = re.compile(r".*(9999|2999|0000|1899).*|0|active|in service|no|nie", re.IGNORECASE)


def is_register(raw: RawTable) -> bool:
    """One row for each vehicle, with its dates or its type, and nothing about work done."""
    cells = Contents(raw)
    found = _columns(cells)
    free = [header for header in by_content(list(raw.headers)) if header not in found.values()]
    if "vehicle" not in found or len(uses := cells.uses(found["vehicle"])) < 0.9 * sum(uses.values()):
        return False
    if any(ranked(free, role) for role in ("component", "event", "order", "date", "downtime")):
        return False
    if "in_service" in found or "retired" in found:
        return not ranked(free, "state", ("state",))
    return len(found) > 1 and not any(map(cells.is_date, free)) and not ranked(free, "time")


@cached
def is_plainly_register(raw: RawTable) -> bool:
    """Read as a log, its dates of purchase would pass for failures."""
    days = [header for role, header in _columns(Contents(raw)).items() if role in ("in_service", "retired")]
    return any(_PLAIN_DAY.search(normalise(header)) for header in days) and is_register(raw)


def read_register(tables: Sequence[RawTable], notes: list[str]) -> pd.DataFrame:
    """By the key of each vehicle: its name, ``in_service`` and ``retired`` as day numbers, and ATTRIBUTES."""
    register, said = _joined(tuple(tables))
    notes += said
    return register


@cached
def _joined(tables: tuple[RawTable, ...]) -> tuple[pd.DataFrame, list[str]]:
    """A filter reads the log again, but changes nothing here."""
    notes: list[str] = []
    frames = [_read(raw, notes) for raw in tables]
    register = (
        pd.concat(frames) if frames else pd.DataFrame(columns=["name", "in_service", "retired", *ATTRIBUTES])
    )
    return register[~register.index.duplicated()].astype({"in_service": float, "retired": float}), notes


def _columns(cells: Contents) -> dict[str, str]:
    found: dict[str, str] = {}

    def is_day(header: str) -> bool:
        if cells.may_be_date(header) or cells.is_date(header) or not cells.filled(header):
            return True
        return _is_years(cells, header) or cells.share_saying(header, _DAY_NUMBER.fullmatch) > 0.6

    for role in ("vehicle", "retired", "in_service", *ATTRIBUTES):
        free = [header for header in cells.raw.headers if header not in found.values()]
        if role == "vehicle":
            header = first(
                [*ranked(free, role), *ranked(free, role, ("id", "number", "no", "nr", "numer"))],
                cells.filled,
            )
        elif role in ATTRIBUTES:
            bare = ranked(free, "vehicle_type", ("type", "typ", "class", "category", "rodzaj")) * (
                role == "type"
            )
            header = first([*bare, *loosely_ranked(free, ATTRIBUTES[role])], cells.filled)
        else:
            header = first(loosely_ranked(free, role), is_day)
        found |= {role: header} if header else {}
    return found


def _read(raw: RawTable, notes: list[str]) -> pd.DataFrame:
    cells = Contents(raw)
    found = _columns(cells)
    if "vehicle" not in found:
        raise InputError(
            f"No column of vehicles was recognised in this register, among {named(raw.headers, 14)}.",
            "Give it the headers “vehicle”, “in_service”, “retired” and “type”.",
            file=raw.file,
        )
    used = ", ".join(f"{role.replace('_', ' ')} {quoted(header)}" for role, header in found.items())
    notes += [f"{raw.file} is the register of vehicles. Its columns: {used}.", *raw.notes]
    free = [header for header in by_content(list(raw.headers)) if header not in found.values()]
    called_so = {*ranked(free, "in_service"), *ranked(free, "retired")}
    if unused := [header for header in free if header in called_so or cells.is_date(header)]:
        notes.append(
            f"Not used in the register: {named(unused)}. It takes dates under “in_service” and “retired”."
        )
    frame = pd.DataFrame({"name": np.asarray(raw.ids(found["vehicle"]), object)})
    for role in ("in_service", "retired"):
        frame[role] = _days(cells, found[role], notes) if role in found else np.nan
    for role in ATTRIBUTES:
        frame[role] = (
            [value * (not is_blank(value)) for value in raw.ids(found[role])] if role in found else ""
        )
    frame["key"] = [id_key(name) for name in frame["name"]]
    frame = frame[frame["key"] != ""].drop_duplicates(["key", "in_service", "retired", *ATTRIBUTES])
    for faulty, role, problem, remedy in (
        (
            frame["retired"] < frame["in_service"],
            "retired",
            "It retires before it enters service.",
            "Correct a date.",
        ),
        (
            frame["key"].duplicated(),
            "vehicle",
            "This vehicle is in the register twice.",
            "Keep one row for it.",
        ),
    ):
        if faulty.any():
            raise InputError(problem, remedy, **raw.place(int(faulty.idxmax()), found[role]))
    return frame.set_index("key")


def _is_years(cells: Contents, header: str) -> bool:
    return cells.share_saying(header, _YEAR.fullmatch) > 0.6


def _days(cells: Contents, header: str, notes: list[str]) -> np.ndarray:
    raw = cells.raw
    parsed, texts = raw.dates(header), raw.ids(header)
    days = parsed.values.astype("datetime64[D]")
    for position in np.flatnonzero(parsed.failed).tolist():
        if _YEAR.fullmatch(text := texts[position]) and text != "9999":
            days[position] = np.datetime64(f"{text}-07-01")
        elif not _NO_DAY.fullmatch(text):
            raise InputError(
                "This is not a date.",
                "Write it as 2024-03-31, or leave it empty.",
                **raw.place(position, header),
            )
    if _is_years(cells, header):
        notes.append(f"In the register, a year in {quoted(header)} is taken as its 1 July.")
    notes += parsed.notes
    return np.where(np.isnat(days), np.nan, days.astype(float))
