"""Measuring, wrapping and spacing labels without a font at hand."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

LINE_HEIGHT = 1.3  # in type sizes, as Plotly sets it

# Widths in type sizes, a little generous, since the typeface is whatever the reader's system has.
_WIDTHS = {
    **dict.fromkeys("ilj'|", 0.25),
    **dict.fromkeys(" I.,:;!", 0.29),
    **dict.fromkeys("ftrł()[]-/", 0.35),
    **dict.fromkeys("cksvxyzJćśźż", 0.52),
    **dict.fromkeys("ABCDEFGHKNOPQRSTUVXYZ&", 0.7),
    **dict.fromkeys("mMW%…@→▲", 0.92),
    "w": 0.77,
}
_FIRST_WIDE_LETTER = "\u2e80"

Rect = tuple[float, float, float, float]  # left, top, right, bottom


def text_width(text: str, size: float) -> float:
    return size * max(_line_width(line) for line in text.split("\n"))


def text_height(text: str, size: float) -> float:
    return size * LINE_HEIGHT * (text.count("\n") + 1)


@lru_cache(maxsize=8192)
def _line_width(line: str) -> float:
    return sum(_WIDTHS.get(letter, 0.58 if letter < _FIRST_WIDE_LETTER else 1.0) for letter in line)


def clipped(text: str, width: float, size: float) -> str:
    """One line, cut with an ellipsis where it is wider than ``width``."""
    text = " ".join(text[:400].split())
    if text_width(text, size) <= width:
        return text
    return text[: _fitting(text, width / size - _WIDTHS["…"])].rstrip() + "…"


def wrapped(text: str, width: float, size: float, most: int = 3) -> str:
    """Each line of the text, broken into at most ``most`` lines."""
    return "\n".join(line for part in text.split("\n") for line in _broken(part, width, size, most))


def _broken(text: str, width: float, size: float, most: int) -> list[str]:
    lines: list[str] = []
    rest = " ".join(text.split())
    while len(lines) < most - 1 and (end := _fitting(rest, width / size + 1e-6)) < len(rest):
        gap = max(rest.rfind(" ", 0, end + 1), rest.rfind("-", 1, end) + 1)
        end = gap if gap > 0 else end
        lines.append(rest[:end].rstrip())
        rest = rest[end:].lstrip()
    return [*lines, clipped(rest, width + 1e-6, size)]


def _fitting(text: str, room: float) -> int:
    """How many letters fit; at least one."""
    for count, letter in enumerate(text):
        room -= _line_width(letter)
        if room < 0:
            return max(count, 1)
    return len(text)


def spread(wanted: Sequence[float], sizes: Sequence[float], weights: Sequence[float] = ()) -> list[float]:
    """Centres as near the wanted ones as can be (least squares), in the given order and without overlap."""
    offsets: list[float] = []
    runs: list[tuple[float, float, int]] = []  # where a run of touching items starts, its weight and length
    taken = 0.0
    for index, (centre, size) in enumerate(zip(wanted, sizes, strict=True)):
        offsets.append(taken + size / 2)
        taken += size
        start, weight, length = centre - offsets[-1], weights[index] if weights else 1.0, 1
        while runs and runs[-1][0] > start:
            before, pull, count = runs.pop()
            start = (start * weight + before * pull) / (weight + pull)
            weight, length = weight + pull, length + count
        runs.append((start, weight, length))
    starts = [start for start, _, length in runs for _ in range(length)]
    return [start + offset for start, offset in zip(starts, offsets, strict=True)]


def spread_within(wanted: Sequence[float], sizes: Sequence[float], low: float, high: float) -> list[float]:
    """As ``spread``, between two walls."""
    return spread([low, *wanted, high], [0, *sizes, 0], [1e9, *[1.0] * len(sizes), 1e9])[1:-1]


def overlaps(rect: Rect, others: Sequence[Rect]) -> bool:
    left, top, right, bottom = rect
    return any(
        left < other[2] and other[0] < right and top < other[3] and other[1] < bottom for other in others
    )
