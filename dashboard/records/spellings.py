"""Component names that look like a misspelling of a commoner one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from dashboard.tables import normalise

# Shorter words that differ by a letter are often different things: door A and door B, lewy and lewa.
_SHORTEST_WORD, _LONGEST_NAME = 5, 80
_TIMES_COMMONER = 3


def likely_misspellings(rows: Mapping[str, int]) -> dict[str, str]:
    """Each doubtful name, with the one probably meant. ``rows`` counts each name's rows, commonest first."""
    owners: dict[str, str] = {}
    meant: dict[str, str] = {}
    for name, count in rows.items():
        if not (plain := normalise(name)) or len(name) > _LONGEST_NAME:
            continue
        near = [plain, plain.replace(" ", ""), *_less_one_letter(plain)]
        for other in (owners[key] for key in near if key in owners):
            if normalise(other) == plain or rows[other] >= _TIMES_COMMONER * count:
                meant[name] = other
                break
        else:
            for key in near:
                owners.setdefault(key, name)
    return meant


def _less_one_letter(name: str) -> Iterator[str]:
    """Two names share one of these if a letter was added, dropped, changed or swapped with the next."""
    for word in re.finditer(rf"\b[^\W\d]{{{_SHORTEST_WORD},}}\b", name):
        yield from (name[:at] + name[at + 1 :] for at in range(*word.span()))
