"""Long work says how far it is. Where nobody listens, as in a command or a test, that costs nothing."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")


@dataclass(frozen=True)
class Progress:
    step: str  # what is being done, in the user's words: "Fitting the components"
    done: int = 0
    total: int = 0  # 0 where the step cannot be counted


_listener: ContextVar[Callable[[Progress], None] | None] = ContextVar("progress", default=None)


def report_progress(step: str, done: int = 0, total: int = 0) -> None:
    if listener := _listener.get():
        listener(Progress(step, done, total))


def counting(step: str, items: Collection[Item]) -> Iterator[Item]:
    """The items, with progress reported before each and at the end."""
    for done, item in enumerate(items):
        report_progress(step, done, len(items))
        yield item
    report_progress("")


@contextmanager
def listening(listener: Callable[[Progress], None]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
