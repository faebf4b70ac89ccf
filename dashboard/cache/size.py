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
_CODE = (type, ModuleType)
_SIZED = (np.ndarray, str, bytes, list, tuple, dict, set)  # a data frame would report its arrays again
_ATOMS = frozenset({str, bytes, int, float, bool, type(None)})


def bytes_held(root: object, apart: Set[int] = frozenset()) -> tuple[float, set[int]]:
    """An estimate of the memory reachable from ``root``, other than through code or the ids in ``apart``.

    Also gives those of ``apart`` that it reached.
    """
    seen: set[int] = set()
    waiting: list[tuple[Any, float]] = [(root, 1.0)]
    total = 0.0
    while waiting and len(seen) < _MOST_VISITED:
        item, count = waiting.pop()
        if (place := id(item)) in seen or isinstance(item, _CODE):
            continue
        seen.add(place)
        if place in apart:
            continue
        plain = isinstance(item, _SIZED)
        total += count * (sys.getsizeof(item) if plain else object.__sizeof__(item))
        if type(item) in _ATOMS:
            continue
        parts = _parts(item)
        stride = max(1, len(parts) // _SAMPLE) if plain else 1
        waiting += [(part, count * stride) for part in parts[::stride] if id(part) not in seen]
    return total, seen & apart


def _parts(item: Any) -> Any:
    if isinstance(item, np.ndarray):
        if item.base is not None:
            return [item.base]
        return item.ravel() if item.dtype == object else ()
    if isinstance(item, FunctionType):
        return [item.__closure__, item.__defaults__]  # not its module's globals
    return item if isinstance(item, (list, tuple)) else gc.get_referents(item)
