"""Many short texts as one array of words, indexed so that a term is found without reading them again."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import count
from typing import NamedTuple

import numpy as np
import pandas as pd

NONE = -1
_BATCH = 20_000  # texts whose words are held as Python objects at once
_LONGEST = 400  # characters read of a text
_END = "\x00"  # a word of its own after each text, so that no phrase runs into the next
_BLANKS = bytes(code if code > 127 or code == 0 or chr(code).isalnum() else 32 for code in range(256)).lower()
# Signs beyond ASCII, by their first byte in UTF-8: hard spaces, dashes, quotation marks and the like.
_WIDE_MARKS = {b"\xc2": re.compile(rb"\xc2[\xa0-\xbf]"), b"\xe2": re.compile(rb"\xe2[\x80-\xbf]{2}")}
_SERIAL_NUMBER = re.compile(rb" [0-9]{5,}(?= )")  # of an order or a part: they would fill the vocabulary
_DOUBTS = {"?": 1, "@": 2}
_UNACCENTED = str.maketrans("łøđ", "lod")


class Term(NamedTuple):
    words: tuple[str, ...]  # one that ends in * stands for any ending
    doubt: int = 0  # it counts only in a text with no term of less doubt


def folded(word: str) -> str:
    if word.isascii():
        return word
    letters = unicodedata.normalize("NFKD", word.casefold().translate(_UNACCENTED))
    return "".join(letter for letter in letters if letter.isalnum())


def _split(text: str) -> list[bytes]:
    data = f" {text} ".encode(errors="replace").replace("’".encode(), b"").replace(b"#", b" no ")
    for first, marks in _WIDE_MARKS.items():
        if first in data:
            data = marks.sub(b" ", data)
    return _SERIAL_NUMBER.sub(b"", data.translate(_BLANKS, b"'")).split()


def _joined(texts: Sequence[str]) -> str:
    """With the end mark after each. Hardly any text is too long or holds the mark itself."""
    joined = f" {_END} ".join([*texts, ""])
    if joined.count(_END) == len(texts) and max(map(len, texts)) <= _LONGEST:
        return joined
    return "".join(f"{text[:_LONGEST].replace(_END, ' ')} {_END} " for text in texts)


def term_of(written: str) -> Term:
    """A term as it stands in the dictionary or as a user typed it. It has no words if it is all signs."""
    words: list[str] = []
    for piece in written.replace(_END, " ").split():
        own = [word for raw in _split(piece) if (word := folded(raw.decode()))]
        words += [*own[:-1], own[-1] + "*"] if own and piece.endswith("*") else own
    return Term(tuple(words), _DOUBTS.get(written.strip()[:1], 0))


@cache
def terms_of(listing: str) -> tuple[Term, ...]:
    """Those of a dictionary's entry, where a last ``$`` stands for the end of the text."""
    terms = ((term_of(written), written.rstrip().endswith("$")) for written in listing.split(","))
    return tuple(Term((*term.words, *[_END] * ends), term.doubt) for term, ends in terms)


class Corpus:
    def __init__(self, texts: Sequence[str]) -> None:
        self.size = len(texts)
        seen: dict[bytes, int] = {_END.encode(): 0}
        batches, fresh = [np.zeros(0, np.int32)], count(1)
        for first in range(0, len(texts), _BATCH):
            words = _split(_joined(texts[first : first + _BATCH]))
            codes, distinct = pd.factorize(np.fromiter(words, object, len(words)))
            numbers = [
                seen[word] if word in seen else seen.setdefault(word, next(fresh)) for word in distinct
            ]
            batches.append(np.array(numbers, np.int32)[codes])
        written = [word.decode() for word in seen]
        plain = [folded(word) or "0" for word in written]
        self.vocabulary = sorted(set(plain))
        place = {word: position for position, word in enumerate(self.vocabulary)}
        self.spelling = {word: own for word, own in zip(plain, written, strict=True) if word != own}
        self.words = np.array([place[word] for word in plain], np.int32)[np.concatenate(batches)]
        ends = self.words == place[_END]
        self.text = np.cumsum(ends, dtype=np.int32) - ends  # that each word stands in
        small = self.words.astype(np.uint16) if len(self.vocabulary) < 2**16 else self.words  # sorts faster
        self._by_word = np.argsort(small, kind="stable").astype(np.int32)
        self._bounds = np.append(0, np.cumsum(np.bincount(self.words, minlength=len(self.vocabulary))))

    def entries(self, word: str) -> list[range]:
        """The stretches of the vocabulary that a word of a term stands for."""
        if word.endswith("*"):
            spans = [(word[:-1], word[:-1] + "\U0010ffff")]
        else:
            plurals = [word + "es" if word.endswith(("s", "x", "ch", "sh")) else word + "s"]
            spans = [(form, form + " ") for form in [word, *plurals * (len(word) > 2)]]
        found = (range(*(bisect_left(self.vocabulary, edge) for edge in span)) for span in spans)
        return [stretch for stretch in found if stretch]

    def find(self, term: Term) -> np.ndarray:
        """The positions among ``words`` at which the term starts."""
        stretches = [self.entries(word) for word in term.words]
        if not stretches or not all(stretches):
            return np.zeros(0, np.int32)
        starts = np.concatenate(
            [self._by_word[self._bounds[own.start] : self._bounds[own.stop]] for own in stretches[0]]
        )
        for offset, allowed in enumerate(stretches[1:], 1):
            word = self.words[starts + offset]
            starts = starts[np.any([(word >= own.start) & (word < own.stop) for own in allowed], axis=0)]
        return starts

    def first_match(self, terms: Sequence[Sequence[Term]]) -> np.ndarray:
        """For each text, which list of terms holds the one that it names first; NONE where it names none."""
        label = np.full(len(self.words), NONE, np.int16)
        doubt = np.zeros(len(self.words), np.int8)
        listed = [(term, position) for position, own in enumerate(terms) for term in own]
        # The more exact a term, the later it is written, over those that it contains.
        for term, position in sorted(listed, key=lambda entry: _exactness(entry[0])):
            if len(starts := self.find(term)):
                for offset in range(1, len(term.words)):
                    label[starts + offset] = NONE
                label[starts], doubt[starts] = position, term.doubt
        result = np.full(self.size, NONE, np.int16)
        matches = np.flatnonzero(label != NONE)
        for level in range(max(_DOUBTS.values()), -1, -1):
            own = matches[doubt[matches] == level]
            leading = own[np.diff(self.text[own], prepend=-1) > 0]
            result[self.text[leading]] = label[leading]
        return result

    def named(self, dictionary: Mapping[str, str]) -> pd.Categorical:
        """For each text, the entry that it names first, or "". Terms under the entry "" name nothing."""
        found = self.first_match([terms_of(listing) for listing in dictionary.values()])
        return labelled(found, [*dictionary, ""])


def labelled(codes: np.ndarray, names: Sequence[str]) -> pd.Categorical:
    """Names that are equal become one category, and NONE takes the last name."""
    merged, distinct = pd.factorize(np.array(names, object))
    return pd.Categorical.from_codes(merged[codes], pd.Index(distinct, dtype=object))


def _exactness(term: Term) -> tuple[int, int]:
    return len(term.words), sum(len(word.rstrip("*")) + (not word.endswith("*")) for word in term.words)
