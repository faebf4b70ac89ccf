"""The user's own corrections to the groups. They name no rows, so they fit any later export."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

Words = tuple[tuple[str, tuple[str, ...]], ...]
Pairs = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class GroupRules:
    """Applied in the order of the fields. A group goes by its key: its name before any renaming."""

    words: Words = ()  # a text with one of these words belongs to that group, whatever the dictionary says
    merges: Pairs = ()  # the first group joins the second
    splits: Words = ()  # each word takes its texts out of that group, and out of those merged into it
    names: Pairs = ()  # the name to show for a group

    @classmethod
    def of(
        cls,
        words: Mapping[str, str] | None = None,
        names: Mapping[str, str] | None = None,
        *,
        merges: Mapping[str, str] | None = None,
        splits: Mapping[str, str] | None = None,
        new: Iterable[str] = (),
    ) -> GroupRules:
        """From settings as typed, with commas between words. Each of ``new`` starts a group of its own."""
        started = tuple((title(word), (word,)) for typed in new for word in _listed(typed))
        return cls(started + _words(words), _pairs(merges), _words(splits), _pairs(names))

    def merges_of(self, key: str) -> list[str]:
        """This group, then each that it is merged into. Groups merged in a ring end in one of them."""
        targets, passed = dict(self.merges), [key]
        while (key := targets.get(key, "")) and key not in passed:
            passed.append(key)
        return [*passed, min(passed[passed.index(key) :])] if key else passed


def title(word: str) -> str:
    word = word.strip("*? ")
    return word[:1].upper() + word[1:]


def split_key(group: str, word: str) -> str:
    return f"{group}: {word.strip('*? ')}"


def _listed(typed: str) -> tuple[str, ...]:
    return tuple(" ".join(word.split()) for word in re.split("[,;\n]", typed) if any(map(str.isalnum, word)))


def _words(typed: Mapping[str, str] | None) -> Words:
    return tuple((key, _listed(text)) for key, text in (typed or {}).items() if text and _listed(text))


def _pairs(typed: Mapping[str, str] | None) -> Pairs:
    return tuple(
        (key, " ".join(text.split())) for key, text in (typed or {}).items() if text and text.strip()
    )
