"""Which header in a file stands for which column."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from dashboard.tables.spec import Column, TableSpec
from dashboard.tables.units import read_unit, split_unit
from dashboard.tables.vocabulary import normalise, word_key

_REPEAT_MARK = re.compile(r" #\d+$")
_LONGEST_HEADER = 200
_LONGEST_UNIT_WORDS = 4


@dataclass(frozen=True)
class Matching:
    headers: dict[str, str]  # column name -> header
    units: dict[str, str]  # column name -> the unit that its header states
    ties: dict[str, list[str]]  # column name -> headers that name it equally well
    passed_over: dict[str, list[str]]  # column name -> headers that name it less well


def match_headers(spec: TableSpec, headers: Sequence[str]) -> dict[str, str]:
    """Column name -> header, for each column that one of the headers names best."""
    return find_matching(spec.columns, headers).headers


def normalise_header(header: str) -> str:
    """``Wartość średnia [dni]`` gives ``wartosc srednia``."""
    return normalise(split_unit(_REPEAT_MARK.sub("", header))[0]) or normalise(header)


def find_matching(columns: Sequence[Column], headers: Sequence[str]) -> Matching:
    claims: list[tuple[tuple[int, int], str, str, str]] = []
    for column in columns:
        ranks = {word_key(word): rank for rank, word in reversed(list(enumerate(column_words(column))))}
        for header in headers:
            found = [
                ((ranks[key], cut), column.name, header, unit)
                for key, cut, unit in _readings(header)
                if key in ranks
            ]
            claims += [min(found, key=_strength)] if found else []
    claims.sort(key=_strength)
    matching = Matching({}, {}, {}, {})
    best: dict[str, tuple[int, int]] = {}
    for rank, name, header, unit in claims:
        if header in matching.headers.values():
            continue
        if name not in best:
            best[name], matching.headers[name], matching.units[name] = rank, header, unit
        elif rank == best[name]:
            matching.ties.setdefault(name, [matching.headers[name]]).append(header)
        else:
            matching.passed_over.setdefault(name, []).append(header)
    return matching


def column_words(column: Column) -> tuple[str, ...]:
    return column.name, column.label, *column.aliases


def hint_keys(words: Iterable[str]) -> frozenset[str]:
    return frozenset(word_key(word) for word in words if word)


def is_hinted(cell: object, keys: frozenset[str]) -> bool:
    return isinstance(cell, str) and any(key in keys for key, _, _ in _readings(cell))


def distinct_headers(headers: Sequence[str]) -> list[str]:
    """An empty header is named by its letter, and a repeated one is numbered: ``cost``, ``cost #2``."""
    named: dict[str, None] = {}
    for position, header in enumerate(headers):
        base = name = " ".join(header.split()) or f"Column {column_letter(position)}"
        count = 1
        while name in named:
            count += 1
            name = f"{base} #{count}"
        named[name] = None
    return list(named)


def column_letter(position: int) -> str:
    return (column_letter(position // 26 - 1) if position >= 26 else "") + chr(ord("A") + position % 26)


def _strength(claim: tuple[tuple[int, int], str, str, str]) -> tuple[bool, int, int]:
    """A whole header beats a part of one; then the name beats the label, and that the aliases in order."""
    rank, cut = claim[0]
    return cut > 1, rank, cut


@lru_cache(maxsize=8192)
def _readings(header: str) -> tuple[tuple[str, int, str], ...]:
    """Each name that the header may give: its key, how much was cut off to get it, and the unit."""
    if not header or len(header) > _LONGEST_HEADER:
        return ()
    header = _REPEAT_MARK.sub("", header)
    name, unit = split_unit(header)
    readings = [(word_key(header), 0, unit or "%" * ("%" in header)), (word_key(name), 1, unit)]
    words = re.split(r"[\s_,]+", name.replace("/", " /"))
    for cut in range(1, min(len(words), _LONGEST_UNIT_WORDS + 1)):
        if read_unit(tail := " ".join(words[-cut:])):
            readings.append((word_key(" ".join(words[:-cut])), 2, f"{unit} {tail}".strip()))
    if " / " in name:  # in two languages
        readings += [(word_key(part), 3, unit) for part in name.split(" / ")]
    return tuple(readings)
