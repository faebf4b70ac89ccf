"""Columns of names, held as pandas categories."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from core.lifetimes.life_data import Flags
from dashboard.tables import RawTable

EMPTY = "(empty)"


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


def joined(sources: Sequence[tuple[RawTable, str | None]]) -> pd.Categorical:
    names, codes = [""], []
    for raw, header in sources:
        if header is None:
            codes.append(np.zeros(len(raw), np.int32))
        else:
            column = raw.ids(header)
            codes.append(column.codes.astype(np.int32) + len(names))
            names += list(column.categories)
    merged, distinct = pd.factorize(np.array(names, dtype=object))
    return pd.Categorical.from_codes(merged[np.concatenate(codes)], pd.Index(distinct, dtype=object))
