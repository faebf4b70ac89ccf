"""Columns of names, held as pandas categories."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from core.lifetimes.life_data import Flags
from dashboard.tables import RawTable
from dashboard.tables.sheets import Coded

EMPTY = "(empty)"

Sources = tuple[tuple[RawTable, str | None], ...]  # each file with its header, or None where it has none


def among(column: pd.Categorical, values: Sequence[str]) -> Flags:
    wanted = {" ".join(value.split()).casefold() for value in values}
    return np.array([" ".join(name.split()).casefold() in wanted for name in column.categories])[column.codes]


def relabelled(column: pd.Categorical, names: Sequence[str]) -> pd.Categorical:
    """The column with each category renamed. Those given one name become one."""
    codes, distinct = pd.factorize(np.array(names, dtype=object))
    return pd.Categorical.from_codes(codes[column.codes], pd.Index(distinct, dtype=object))


def by_frequency(column: pd.Categorical) -> dict[str, int]:
    uses = np.bincount(column.codes, minlength=len(column.categories))
    names = list(column.categories)
    return {names[i]: int(uses[i]) for i in np.argsort(-uses, kind="stable").tolist() if uses[i]}


def mapped(column: Any, function: Callable[[str], Any], kind: type) -> np.ndarray:
    """The function of each row's label, called once for each category."""
    return np.array([function(name) for name in column.categories.tolist()], dtype=kind)[column.codes]


def with_blank(column: pd.Categorical) -> pd.Categorical:
    return column if "" in column.categories else column.add_categories("")


def filled_from(column: Any, labels: np.ndarray) -> pd.Categorical:
    """The column, with ``labels`` in its blanks."""
    codes, names = pd.factorize(np.where(column == "", labels, np.asarray(column, object)))
    return with_blank(pd.Categorical.from_codes(codes, pd.Index(names, dtype=object)))


def id_key(name: str) -> str:
    """Equal for one identifier in two files, of which one may have lost its leading zeros."""
    key = "".join(name.casefold().split())
    return key.lstrip("0") or key[:1]


def joined(sources: Sequence[tuple[RawTable, str | None]], *, as_written: bool = False) -> pd.Categorical:
    """One column of all the files, as identifiers unless ``as_written``. "" is always a category."""
    column = coded(sources, as_written=as_written)
    return pd.Categorical.from_codes(column.codes, pd.Index(column.values, dtype=object))


def coded(sources: Sequence[tuple[RawTable, str | None]], *, as_written: bool) -> Coded:
    """The same, without the cost of categories: equal cells share a code, and 0 is the empty cell."""
    parts = []
    for raw, header in sources:
        if header is None:
            parts.append(Coded(np.zeros(len(raw), np.int32), np.array([""], dtype=object)))
        else:
            column = raw.columns[header]
            parts.append(Coded(column.codes, column.texts if as_written else raw.id_texts(header)))
    return Coded.joined(parts)
