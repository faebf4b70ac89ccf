"""Words that mean the same in every table, in English and Polish, and how words are compared."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

from dashboard.tables.spec import Choice

_UNACCENTED = str.maketrans({"ł": "l", "ø": "o", "đ": "d"})
_WORD = re.compile(r"[^\W_]+")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")

YES = Choice("yes", aliases=("y", "true", "t", "1", "x", "on", "tak", "prawda", "✓", "✔"))
NO = Choice("no", aliases=("n", "false", "f", "0", "off", "nie", "fałsz", "✗", "✘"))

# What people and programs write for "nothing". In a text column these stay text.
NOTHING = frozenset(
    (
        "",
        "-",
        "--",
        "–",
        "—",
        "n/a",
        "n.a.",
        "na",
        "nan",
        "nat",
        "null",
        "none",
        "\\n",
        "brak",
        "b/d",
        "b.d.",
        "n/d",
    )
)

SPREADSHEET_ERROR = re.compile(
    r"#(N/[AD]!?|NAME\?|NAZWA\?|Err:\d+|#{2,}|(DIV/0|DZIEL/0|NULL|ZERO|NUM|LICZBA|REF|ADR|VALUE|ARG|SPILL|CALC|ERROR)!)"
)


@lru_cache(maxsize=4096)
def normalise(text: str) -> str:
    """Lower-case words without accents or punctuation: ``Wartość_średnia`` gives ``wartosc srednia``."""
    letters = unicodedata.normalize("NFKD", _CAMEL_HUMP.sub(" ", text).casefold().translate(_UNACCENTED))
    return " ".join(_WORD.findall("".join(letter for letter in letters if not unicodedata.combining(letter))))


def word_key(text: str) -> str:
    """Equal for spellings of one word or header. Signs such as ``*`` or ``#`` stand for themselves."""
    return normalise(text).replace(" ", "") or text.strip()


def listing(words: list[str], last: str = "and", most: int = 8) -> str:
    """``a, b and c``, cut short where there are many."""
    if len(words) > most:
        return f"{', '.join(words[:most])} {last} {len(words) - most:,} more"
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def quoted(text: str, longest: int = 60) -> str:
    return f'"{text[:longest]}…"' if len(text) > longest else f'"{text}"'
