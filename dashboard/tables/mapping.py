"""A raw table's headers to a spec's columns: the user's choices first, then recognition, else a question."""

from __future__ import annotations

import difflib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from dashboard.tables.headers import Matching, column_words, find_matching, normalise_header
from dashboard.tables.raw import RawTable
from dashboard.tables.spec import Column, MissingColumns, ReadOptions, TableSpec
from dashboard.tables.units import split_unit
from dashboard.tables.vocabulary import listing, normalise, quoted, word_key

_MOST_SAMPLED_HEADERS = 200
_MOST_SUGGESTIONS = 20


def match_with_choices(spec: TableSpec, headers: Sequence[str], options: ReadOptions) -> Matching:
    """A chosen header that the file lacks leaves its column unmatched."""
    chosen = {name: header for name, header in options.columns if any(c.name == name for c in spec.columns)}
    by_key = {word_key(header): header for header in reversed(headers)}
    found = {
        name: header if header in headers else by_key[word_key(header)]
        for name, header in chosen.items()
        if header and word_key(header) in by_key
    }
    matching = find_matching(
        [column for column in spec.columns if column.name not in chosen],
        [header for header in headers if header not in found.values()],
    )
    matching.headers.update(found)
    matching.units.update(
        {name: split_unit(header)[1] or "%" * ("%" in header) for name, header in found.items()}
    )
    return matching


def missing_groups(spec: TableSpec, matching: Matching) -> list[tuple[str, ...]]:
    """Each group is columns of which one is needed."""
    groups = [(column.name,) for column in spec.columns if column.required] + list(spec.any_of)
    return [group for group in groups if not any(name in matching.headers for name in group)]


def map_columns(spec: TableSpec, raw: RawTable) -> Matching:
    matching = match_with_choices(spec, raw.headers, raw.options)
    names = [column.name for column in spec.columns]
    for name, header in raw.options.columns:
        if header and name in names and name not in matching.headers:
            raise _ask(raw, matching, [name], f"There is no header {quoted(header)}.")
    if groups := missing_groups(spec, matching):
        wanted = [listing([_both_names(spec, name) for name in group], "or") for group in groups]
        problem = f"No column was found for {listing(wanted)}."
        raise _ask(raw, matching, list(dict.fromkeys(name for group in groups for name in group)), problem)
    for name, headers in matching.ties.items():
        first, *others = (raw.columns[header].texts[raw.columns[header].codes] for header in headers)
        if not all(np.array_equal(first, other) for other in others):
            del matching.headers[name]
            problem = (
                f"Columns {listing(list(map(quoted, headers)))} could each be {_both_names(spec, name)}."
            )
            raise _ask(raw, matching, [name], problem)
    return matching


def mapping_notes(spec: TableSpec, raw: RawTable, matching: Matching) -> list[str]:
    """An extra column is worth a word only where it could be a column of ours under another name."""
    used = set(matching.headers.values()).union(*matching.ties.values())
    notes = []
    for name, headers in matching.passed_over.items():
        if unused := [quoted(header) for header in headers if header not in used]:
            notes.append(
                f"{spec.column(name).label} is read from column {quoted(matching.headers[name])}, "
                f"not from {listing(unused, 'or')}."
            )
            used.update(headers)
    declined = {name for name, _ in raw.options.columns}
    absent = [column for column in spec.columns if column.name not in {*matching.headers, *declined}]
    ignored = [header for header, column in raw.columns.items() if header not in used and column.codes.any()]
    if absent and ignored:
        names = listing(list(map(quoted, ignored)))
        subject = f"Columns {names} are" if len(ignored) > 1 else f"Column {names} is"
        notes.append(f"{subject} not used.{_suggestions(ignored, absent)}")
    return notes


def _suggestions(ignored: list[str], absent: list[Column]) -> str:
    meanings = {normalise(word): column for column in absent for word in column_words(column)}
    advice = ""
    for header in ignored[:_MOST_SUGGESTIONS]:
        for word in difflib.get_close_matches(normalise_header(header), meanings, n=1, cutoff=0.7):
            advice += f' If {quoted(header)} means {meanings[word].label}, call it "{meanings[word].name}".'
    return advice or " The template shows the headers that are read."


def spelling_notes(spec: TableSpec, values: Mapping[str, list[Any]], matching: Matching) -> list[str]:
    """A slip such as RUNNING for Running would otherwise make a new state or component unseen."""
    notes = []
    for name, header in matching.headers.items():
        first: dict[str, str] = {}
        for text in dict.fromkeys(values[name]) if spec.column(name).kind == "id" else ():
            other = first.setdefault("".join(text.casefold().split()).rstrip("."), text)
            if other != text:
                notes.append(
                    f"Column {quoted(header)} has both {quoted(other)} and {quoted(text)}. "
                    "If they are one thing, spell them alike."
                )
                break
    return notes


def _both_names(spec: TableSpec, name: str) -> str:
    label = spec.column(name).label
    return f'"{name}"' if word_key(label) == word_key(name) else f'"{name}" ({label})'


def _ask(raw: RawTable, matching: Matching, missing: list[str], problem: str) -> MissingColumns:
    return MissingColumns(
        f"{problem} The file has {listing(list(map(quoted, raw.headers)), most=12)}.",
        "Say which column to use, or change the header in the file.",
        missing,
        matching.headers,
        {header: raw.samples(header) for header in raw.headers[:_MOST_SAMPLED_HEADERS]},
        sheet=str(raw.sheets[0]) if len(raw.sheets) else None,
    )
