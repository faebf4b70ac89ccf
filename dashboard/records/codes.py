"""A list of codes beside the log, which gives them their names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import suppress

from core import InputError
from dashboard.records import vocabulary
from dashboard.records.contents import Contents, by_content, first
from dashboard.records.labels import id_key
from dashboard.tables import RawTable


def is_code_list(raw: RawTable) -> bool:
    """Codes that do not repeat beside their names, and nothing that a log or life data would have."""
    cells, headers = Contents(raw), by_content(list(raw.headers))
    if any(cells.is_date(header) for header in vocabulary.ranked(headers, "date")):
        return False
    if any(
        cells.is_measure(header)
        for role in ("time", "odometer")
        for header in vocabulary.ranked(headers, role)
    ):
        return False
    if not vocabulary.loosely_ranked(headers, "code") and (
        len(headers) > 3 or any(map(cells.is_date, headers))
    ):
        return False
    unique = [header for header in headers if _is_unique(cells, header)]
    return any(cells.is_words(name) for code in unique for name in headers if name != code)


def names_of_codes(lists: Sequence[RawTable], used: Collection[str]) -> dict[str, str]:
    """The name of each of the ``used`` codes that a list has. Two codes of one name stay apart."""
    keys = {id_key(code) for code in used if code}
    names: dict[str, str] = {}
    for raw in lists:
        names = _listed(raw, keys) | names
    known = {code: names[id_key(code)] for code in used if id_key(code) in names}
    uses = Counter(name.casefold() for name in known.values())
    return {code: name if uses[name.casefold()] == 1 else f"{name} ({code})" for code, name in known.items()}


def _listed(raw: RawTable, keys: set[str]) -> dict[str, str]:
    """The column of codes is the one that holds most of the log's."""
    cells, headers = Contents(raw), by_content(list(raw.headers))
    called_code = vocabulary.loosely_ranked(headers, "code")
    shared = {header: len(keys.intersection(map(id_key, raw.ids(header).categories))) for header in headers}
    code = max(called_code or headers, key=shared.__getitem__)
    others = [header for header in headers if header != code and cells.is_words(header)]
    others.sort(key=lambda header: -len(cells.uses(header)))
    name = first([*vocabulary.loosely_ranked(others, "code_name"), *others], cells.filled)
    if not name:
        raise InputError(
            "No column holds the names of the codes.",
            "Give it the headers “code” and “description”.",
            file=raw.file,
        )
    pairs = zip(raw.ids(code), raw.text(name), strict=True)
    return {
        id_key(code): " ".join(_mended(name).split()) for code, name in reversed(list(pairs)) if code and name
    }


def _mended(name: str) -> str:
    """A list that passed through a spreadsheet often shows UTF-8 as Western letters: â€“ for a dash."""
    for encoding in ("latin-1", "windows-1252"):
        with suppress(UnicodeError):
            return name.encode(encoding).decode()
    return name


def _is_unique(cells: Contents, header: str) -> bool:
    uses = cells.uses(header)
    return bool(uses) and len(uses) >= 0.9 * sum(uses.values())
