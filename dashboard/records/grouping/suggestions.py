"""Further groups, from the words that keep coming up in texts that have none."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from dashboard.records.grouping.corpus import Corpus, terms_of
from dashboard.records.grouping.phrases import ACTIONS, CAUSES, FAULTS, FILLER, POSITIONS

_FEWEST_ROWS, _SHORTEST_WORD, _MOST_TEXTS = 3, 3, 20_000


@dataclass(frozen=True)
class Suggestion:
    word: str
    rows: int  # that it would take, after the suggestions before it
    example: str


def suggest_groups(texts: pd.Categorical, most: int = 8) -> list[Suggestion]:
    """``texts`` are those of the rows with no group. Some suggestions will be junk, so none is applied."""
    uses = np.bincount(texts.codes[texts.codes >= 0], minlength=len(texts.categories))
    used = np.argsort(-uses, kind="stable")[: min(np.count_nonzero(uses), _MOST_TEXTS)]
    written, rows = [str(text) for text in texts.categories[used]], uses[used]
    corpus = Corpus(written)
    size = len(corpus.vocabulary)
    text, word = np.divmod(np.unique(corpus.text.astype(np.int64) * size + corpus.words), size)
    naming = _naming_words(corpus)[word]
    text, word = text[naming], word[naming]
    found: list[Suggestion] = []
    while len(word) and len(found) < most:
        counts = np.bincount(word, rows[text])
        best = int(counts.argmax())
        if counts[best] < _FEWEST_ROWS:
            break
        taken = text[word == best]
        plain = corpus.vocabulary[best]
        spelling = corpus.spelling.get(plain, plain).lower()
        found.append(Suggestion(spelling, int(counts[best]), written[taken[0]]))
        left = ~np.isin(text, taken)
        text, word = text[left], word[left]
    return found


def _naming_words(corpus: Corpus) -> np.ndarray:
    naming = np.array([len(word) >= _SHORTEST_WORD and word.isalpha() for word in corpus.vocabulary])
    entries = (entry for dictionary in (ACTIONS, CAUSES, *POSITIONS) for entry in dictionary.values())
    for term in (term for listing in (FAULTS, FILLER, *entries) for term in terms_of(listing)):
        if len(term.words) == 1:
            for stretch in corpus.entries(term.words[0]):
                naming[stretch.start : stretch.stop] = False
    return naming
