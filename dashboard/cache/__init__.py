"""The one cache of each worker: files read, studies and results, under one bound on count and memory."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from dashboard.cache.size import bytes_held

__all__ = ["cached", "clear", "make_room", "remembered"]

MOST_ENTRIES = 128
MOST_BYTES = 250e6

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")
_MISSING: Any = object()


@dataclass(eq=False)
class _Entry:
    value: Any = _MISSING
    computing: threading.RLock = field(default_factory=threading.RLock)
    used: bool = True  # since room was last made, so it may have grown
    size: float = 0.0  # less the entries that it holds
    holds: set[int] = field(default_factory=set)  # the ids of other entries' values


_entries: OrderedDict[Hashable, _Entry] = OrderedDict()  # the one used longest ago first
_lock = threading.Lock()
_making_room = threading.Lock()


def remembered(key: Hashable, compute: Callable[[], Value]) -> Value:
    """Callers that ask at the same time share one computation. A failure is not kept."""
    with _lock:
        entry = _entries.setdefault(key, _Entry())
        entry.used = True
        _entries.move_to_end(key)
        while len(_entries) > MOST_ENTRIES:
            _entries.popitem(last=False)
    with entry.computing:
        if entry.value is _MISSING:
            entry.value = compute()
        return entry.value


def cached(function: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
    """As ``functools.cache``, for results that grow with a user's data."""

    @wraps(function)
    def remembering(*arguments: Arguments.args, **named: Arguments.kwargs) -> Value:
        return remembered((function, arguments, *named.items()), lambda: function(*arguments, **named))

    return remembering


def make_room(*shared: object) -> None:
    """Forgets what was used longest ago, until the rest fits. Call it after a piece of work.

    What that work used stays, whatever it weighs. ``shared`` objects live on anyway, and are not counted.
    """
    with _making_room:
        with _lock:
            kept = {key: entry for key, entry in _entries.items() if entry.value is not _MISSING}
        values = {id(entry.value) for entry in kept.values()}
        in_use = [entry for entry in kept.values() if entry.used]
        for entry in in_use:
            entry.used = False
            apart = values - {id(entry.value)} | set(map(id, shared))
            entry.size, entry.holds = bytes_held(entry.value, apart)
        while in_use and sum(entry.size for entry in kept.values()) > MOST_BYTES:
            # Forgetting an entry that another one holds would free nothing.
            held = set().union(*(entry.holds for entry in kept.values()))
            free = [key for key, entry in kept.items() if entry not in in_use and id(entry.value) not in held]
            if not free:
                break
            del kept[free[0]]
            with _lock:
                _entries.pop(free[0], None)


def clear() -> None:
    with _lock:
        _entries.clear()
