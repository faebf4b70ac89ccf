"""How much memory a result holds. A small input can give a huge result, so the inputs do not tell."""

from __future__ import annotations

import gc
import sys
from collections.abc import Set
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

_SAMPLE = 16  # of a long container's items; each stands for its share of the rest
_MOST_VISITED = 20_000


def bytes_held(root: object, apart: Set[int] = frozenset()) -> tuple[float, set[int]]:
    """An estimate of the memory reachable from ``root``, other than through code or the ids in ``apart``.

    Also gives those of ``apart`` that it reached.
    """
    seen: set[int] = set()
    waiting: list[tuple[Any, float]] = [(root, 1.0)]
    total = 0.0
    while waiting and len(seen) < _MOST_VISITED:
        item, count = waiting.pop()
        if id(item) in seen or isinstance(item, type | ModuleType):
            continue
        seen.add(id(item))
        if id(item) in apart:
            continue
        # A data frame would report its arrays, which are counted when they are reached.
        plain = isinstance(item, np.ndarray | str | bytes | list | tuple | dict | set)
        total += count * (sys.getsizeof(item) if plain else object.__sizeof__(item))
        parts = _parts(item)
        stride = max(1, len(parts) // _SAMPLE) if plain else 1
        waiting += [(part, count * stride) for part in parts[::stride]]
    return total, seen & apart


def _parts(item: Any) -> Any:
    if isinstance(item, np.ndarray):
        if item.base is not None:
            return [item.base]
        return item.ravel() if item.dtype == object else ()
    if isinstance(item, FunctionType):
        return [item.__closure__, item.__defaults__]  # not its module's globals
    return item if isinstance(item, list | tuple) else gc.get_referents(item)
