"""From what people wrote, or from a column of names, to the group of each row."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from dashboard.records.grouping.corpus import NONE, Corpus, labelled, term_of
from dashboard.records.grouping.phrases import ACTIONS, CAUSES, FAULTS, POSITIONS
from dashboard.records.grouping.rules import GroupRules, split_key
from dashboard.records.grouping.systems import SYSTEMS

_NO_RULES = GroupRules()
_SAMPLE = 2000


@dataclass(frozen=True, eq=False)
class Grouping:
    """For each row, with "" where its text does not say."""

    group: pd.Categorical
    action: pd.Categorical  # replace, repair or inspect
    position: pd.Categorical  # such as "front left"
    cause: pd.Categorical  # accident, vandalism, cancelled, planned or inspection
    keys: Mapping[str, str]  # each group's name in the rules, by the name shown


class ReadTexts:
    """A column of texts, read once. Grouping it by other rules is quick."""

    def __init__(self, texts: pd.Categorical) -> None:
        self.corpus = Corpus([*map(str, texts.categories.tolist()), ""])
        self.codes = np.asarray(texts.codes)  # a missing text has -1, and so takes the "" above
        self.system = self.corpus.named(SYSTEMS)
        self.action = self.corpus.named(ACTIONS)[self.codes]
        self.cause = self.corpus.named(CAUSES)[self.codes]

    @cached_property
    def position(self) -> pd.Categorical:
        axes = [self.corpus.named(axis) for axis in POSITIONS]
        sizes = [len(axis.categories) for axis in axes]
        codes, used = pd.factorize(np.ravel_multi_index([axis.codes for axis in axes], sizes))
        parts = (axis.categories[own] for axis, own in zip(axes, np.unravel_index(used, sizes), strict=True))
        return labelled(codes, [" ".join(filter(None, words)) for words in zip(*parts, strict=True)])[
            self.codes
        ]

    def grouped(self, rules: GroupRules = _NO_RULES, names: pd.Categorical | None = None) -> Grouping:
        """With ``names``, those are the groups and the dictionary is not asked."""
        base = self.system[self.codes] if names is None else names
        keys = [*map(str, base.categories.tolist()), ""]
        group = np.where(base.codes < 0, len(keys) - 1, base.codes.astype(np.int32))
        if rules.words:
            found = self._first([words for _, words in rules.words])
            group = np.where(found == NONE, group, found + len(keys))
            keys += [key for key, _ in rules.words]
        for key, words in rules.splits:
            inside = np.array([key in rules.merges_of(own) for own in keys])[group]
            found = self._first([(word,) for word in words])
            group = np.where(inside & (found != NONE), found + len(keys), group)
            keys += [split_key(key, word) for word in words]
        keys = [rules.merges_of(key)[-1] for key in keys]
        renamed = dict(rules.names)
        shown = [key and renamed.get(key, key) for key in keys]
        used = np.flatnonzero(np.bincount(group, minlength=len(keys))).tolist()
        return Grouping(
            labelled(np.searchsorted(used, group), [*(shown[own] for own in used), ""]),
            self.action,
            self.position,
            self.cause,
            {shown[own]: keys[own] for own in reversed(used)},
        )

    def _first(self, words: Sequence[Sequence[str]]) -> np.ndarray:
        terms = [[term_of(word) for word in own] for own in words]
        return self.corpus.first_match(terms)[self.codes].astype(np.int32)


def read_texts(texts: pd.Categorical) -> ReadTexts:
    return ReadTexts(texts)


def group_texts(texts: pd.Categorical, rules: GroupRules = _NO_RULES) -> Grouping:
    return ReadTexts(texts).grouped(rules)


def regroup(
    names: pd.Categorical, rules: GroupRules = _NO_RULES, texts: pd.Categorical | None = None
) -> Grouping:
    """A column of components under the user's rules, whose words are sought in ``texts`` or else in it."""
    return ReadTexts(names if texts is None else texts).grouped(rules, names)


def is_free_text(texts: pd.Categorical) -> bool:
    """Whether these are people's own words. A list of names repeats itself, and names no fault or action."""
    uses = np.bincount(texts.codes[texts.codes >= 0], minlength=len(texts.categories))
    uses[np.asarray(texts.categories == "")] = 0
    used = np.flatnonzero(uses)
    sample = [str(text) for text in texts.categories[used[:: len(used) // _SAMPLE + 1]]]
    if len(used) < 5 or np.mean([len(text.split()) > 1 for text in sample]) < 0.5:
        return False
    once = int((uses == 1).sum())
    if len(used) > 200 and once > 0.4 * len(used):
        return True
    corpus = Corpus(sample)
    telling = (corpus.named(ACTIONS) != "") | (corpus.named({"fault": FAULTS}) != "")
    return bool(telling.mean() >= 0.4 and (once >= 0.3 * len(used) or len(used) > len(SYSTEMS)))
