"""Which column of life data is which."""

from __future__ import annotations

from collections.abc import Mapping

from dashboard.records import header_words, vocabulary
from dashboard.records.contents import Contents, by_content, first
from dashboard.records.vocabulary import ranked
from dashboard.tables import RawTable, normalise
from dashboard.tables.units import split_unit

# What a column can be for: its label and its help.
LIFE_ROLES = {
    "time": ("Lifetime", "The column with the time or distance that each part lasted."),
    "status": (
        "Failed or not",
        "The column that tells failed parts from working ones. Without one, all failed.",
    ),
    "count": ("Number of parts", "The column with the number of parts that each row stands for."),
}


def is_life_data(raw: RawTable) -> bool:
    """True only where it is sure: a lifetime and a status, with neither dates nor vehicles."""
    cells, headers = Contents(raw), by_content(list(raw.headers))
    if ranked(headers, "vehicle") or any(map(cells.is_date, headers)):
        return False
    return {"time", "status"} <= guess_life_columns(raw, {}).keys()


def guess_life_columns(raw: RawTable, fixed: Mapping[str, str]) -> dict[str, str]:
    """Role -> header. ``fixed`` holds the user's own, with "" for no column."""
    cells, roles = Contents(raw), (*LIFE_ROLES, "component")
    found = {role: fixed[role] for role in roles if role in fixed}
    for role in roles:
        if role not in found:
            found[role] = _guess(
                cells, role, [header for header in raw.headers if header not in found.values()]
            )
    return {role: header for role, header in found.items() if header}


def _guess(cells: Contents, role: str, free: list[str]) -> str:
    named = ranked(free, role)
    if role == "component":  # a part number that never repeats is a serial number
        return first(named, lambda header: cells.repeats(header) or not cells.is_number(header))
    if role == "count":
        return first(named, lambda header: _is_count(cells, header))
    if role == "status":
        return (
            first(
                [*named, *by_content(free)],
                lambda header: vocabulary.tells_failures(header, cells.values(header)),
            )
            or first(named, cells.has_few_values)
            or first(by_content(free), lambda header: _mentions_censoring(cells, header))
        )
    # A plainly named lifetime is taken whatever it holds, so that its cells get the blame.
    measured = first(free if len(cells.raw.headers) == 1 else named, cells.is_measure)
    plain = ranked(free, role, header_words.LIFETIME_HEADERS)
    return measured or first(plain, lambda header: cells.filled(header) and not cells.is_date(header))


def _is_count(cells: Contents, header: str) -> bool:
    """Neither a weight in kilograms nor the number of the row."""
    unit = normalise(split_unit(header)[1])
    numbers_rows = cells.raw.samples(header, 4) == ["1", "2", "3", "4"] and not cells.repeats(header)
    return cells.is_number(header) and unit in ("", "szt", "pcs", "units") and not numbers_rows


def _mentions_censoring(cells: Contents, header: str) -> bool:
    meanings = map(vocabulary.word_meaning, cells.values(header))
    return cells.has_few_values(header) and not {"end", "working"}.isdisjoint(meanings)
