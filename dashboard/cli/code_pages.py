"""Plain spellings for the signs that a Windows code page lacks, so that no figure turns into ``?``."""

from __future__ import annotations

import codecs
import re
import unicodedata

PLAIN_SIGNS = "fleetrisk-plain-signs"

_POWER = re.compile("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_SPELLINGS = {"×": "x", "−": "-", "–": "-", "—": "-", "≤": "<=", "≥": ">=", "→": "->", "∞": "infinite"}
_SPELLINGS |= {
    "≈": "~",
    "±": "+/-",
    "“": '"',
    "”": '"',
    "‘": "'",
    "’": "'",
    "·": ".",
    "÷": "/",
    "€": "EUR",
    "ł": "l",
    "Ł": "L",
}


def _plain(sign: str) -> str:
    parts = sign if sign in _SPELLINGS else unicodedata.normalize("NFKD", sign)
    return "".join(_SPELLINGS.get(part, part) for part in parts).encode("ascii", "ignore").decode() or "?"


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, at = error.object, error.start
    # A power is spelt to its end, since a code page may hold ² and lack the minus before it.
    if power := _POWER.match(text, at):
        begun = at > 0 and _POWER.match(text[at - 1])
        return "^" * (not begun) + "".join(map(_plain, power[0])), power.end()
    return _plain(text[at]), at + 1


codecs.register_error(PLAIN_SIGNS, _spell)
