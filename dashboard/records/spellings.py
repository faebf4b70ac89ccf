"""Component names that look like a misspelling of a commoner one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from dashboard.tables import normalise

# Shorter words that differ by a letter are often different things: door A and door B, lewy and lewa.
_SHORTEST_WORD, _LONGEST_NAME = 5, 80
_TIMES_COMMONER = 3
_SHORTEST_WITH_A_WRONG_LETTER = 8  # filter and filler, or heater and header, are two things
_CODE = re.compile(r"[A-Z0-9]{1,6}")


def likely_misspellings(rows: Mapping[str, int]) -> dict[str, str]:
    """Each doubtful name, with the one probably meant. ``rows`` counts each name's rows, commonest first."""
    owners: dict[str, str] = {}
    meant: dict[str, str] = {}
    for name, count in rows.items():
        if not (plain := normalise(name)) or len(name) > _LONGEST_NAME or _CODE.fullmatch(name):
            continue
        near = [plain, plain.replace(" ", ""), *_less_one_letter(plain)]
        for other in (owners[key] for key in near if key in owners):
            if normalise(other) == plain or (
                rows[other] >= _TIMES_COMMONER * count and _is_slip(plain, normalise(other))
            ):
                meant[name] = other
                break
        else:
            for key in near:
                owners.setdefault(key, name)
    return meant


def _is_slip(typed: str, meant: str) -> bool:
    if typed.replace(" ", "") == meant.replace(" ", ""):
        return True
    differing = [pair for pair in zip(typed.split(), meant.split(), strict=False) if pair[0] != pair[1]]
    if len(differing) != 1:
        return False
    word, right = differing[0]
    is_changed = len(word) == len(right) and sorted(word) != sorted(right)
    return word[0] == right[0] and (not is_changed or len(word) >= _SHORTEST_WITH_A_WRONG_LETTER)


def _less_one_letter(name: str) -> Iterator[str]:
    """Two names share one of these if a letter was added, dropped, changed or swapped with the next."""
    for word in re.finditer(rf"\b[^\W\d]{{{_SHORTEST_WORD},}}\b", name):
        yield from (name[:at] + name[at + 1 :] for at in range(*word.span()))
