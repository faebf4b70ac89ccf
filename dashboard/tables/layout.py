"""Where the headers of a sheet are."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dashboard.tables.dates import looks_like_date
from dashboard.tables.headers import distinct_headers, is_hinted
from dashboard.tables.numerals import is_numeral
from dashboard.tables.sheets import Cell, Sheet, text_of
from dashboard.tables.units import read_unit, split_unit

SEARCHED_ROWS = 60
_JUDGED_CELLS = 80  # of a row: enough to tell headers from data


@dataclass(frozen=True, eq=False)
class Layout:
    """Rows at positions before ``top`` are titles, and those from ``start`` on are data."""

    sheet: Sheet
    top: int
    start: int
    written: list[str]  # for each column; "" where it has no header

    @property
    def headers(self) -> list[str]:
        return distinct_headers(self.written)

    @property
    def named(self) -> list[str]:
        return [header for header, text in zip(self.headers, self.written, strict=True) if text]


def is_figure(cell: Cell) -> bool:
    return not isinstance(cell, str) or is_numeral(cell) or looks_like_date(cell)


def find_layout(sheet: Sheet, hints: frozenset[str]) -> Layout:
    position = _header_position(sheet, hints)
    if position is None:
        usual = _usual_width(sheet)
        start = int(np.argmax(sheet.filled * 2 > usual))
        return Layout(sheet, start, start, [""] * len(sheet.columns))
    top, start = position, position + 1
    written = [text_of(cell) for cell in sheet.row(position)]
    if _continues(sheet, start, written, hints):
        written = _stacked(written, [text_of(cell) for cell in sheet.row(start)], hints)
        start += 1
    elif _heads(sheet, position - 1, written):
        top -= 1
        written = _stacked([text_of(cell) for cell in sheet.row(top)], written, hints)
    return Layout(sheet, top, start + _numbers_the_columns(sheet, start), written)


def _numbers_the_columns(sheet: Sheet, position: int) -> bool:
    """Official forms put 1, 2, 3... under their headers."""
    if position + 1 >= len(sheet) or sheet.filled[position] < 4:
        return False
    cells = [text_of(cell).rstrip(".") for cell in sheet.row(position) if cell != ""]
    counts_up = cells == [str(number + 1) for number in range(len(cells))]
    return counts_up and not all(is_figure(cell) for cell in sheet.row(position + 1) if cell != "")


def _usual_width(sheet: Sheet) -> float:
    return float(np.percentile(sheet.filled[: 3 * SEARCHED_ROWS], 75, method="higher"))


class _Candidate(NamedTuple):
    position: int
    known: int  # cells that are known headers
    width: int


def _header_position(sheet: Sheet, hints: frozenset[str]) -> int | None:
    """The row with most known headers; else the widest row of words above the data; None without one."""
    candidates, reached_data = _candidates(sheet, hints)
    if not candidates:
        return None
    best = candidates[0]
    for later in candidates[1:]:
        # Words in a row of data may happen to be known headers too.
        lead = 2 if best.known and later.width <= best.width else 1
        is_better_known = later.known >= best.known + lead and (later.known > 1 or reached_data)
        is_wider = reached_data and later.width > best.width and best.known <= min(later.known, 1)
        if is_better_known or is_wider:
            best = later
    above = best.position - 1
    follows_data = _are_adjacent(sheet, above) and sheet.filled[above] >= best.width
    return None if not best.known and best is candidates[0] and follows_data else best.position


def _candidates(sheet: Sheet, hints: frozenset[str]) -> tuple[list[_Candidate], bool]:
    """Rows that could be the headers, and whether a row of figures ended the search."""
    usual = _usual_width(sheet)
    found: list[_Candidate] = []
    for position in range(min(len(sheet), SEARCHED_ROWS)):
        cells = [cell for cell in sheet.row(position) if cell != ""][:_JUDGED_CELLS]
        known = len({cell for cell in cells if is_hinted(cell, hints)})
        width = int(sheet.filled[position])
        if _is_caption(cells, usual) or (width * 2 <= usual and known < 2):
            continue
        widest = max((candidate.width for candidate in found), default=0)
        if not any(map(is_figure, cells)) or (known > 1 and not found) or (known * 2 > len(cells) > widest):
            found.append(_Candidate(position, known, width))
        elif found and width * 4 > usual * 3:
            return found, True
    return found, False


def _is_caption(cells: list[Cell], usual: float) -> bool:
    """Such as ``Depot: | North``, or a comment."""
    first = text_of(cells[0])
    return first.startswith("# ") or (first.endswith(":") and len(cells) <= max(2, usual - 1))


def _are_adjacent(sheet: Sheet, upper: int) -> bool:
    return 0 <= upper < len(sheet) - 1 and sheet.rows[upper + 1] == sheet.rows[upper] + 1


def _continues(sheet: Sheet, position: int, upper: list[str], hints: frozenset[str]) -> bool:
    """Whether the row holds units, or the lower half of headers that are merged over two rows."""
    if not _are_adjacent(sheet, position - 1):
        return False
    cells = sheet.row(position)
    filled = [text_of(cell) for cell in cells if cell not in ("", "-")]
    if any(map(is_figure, filled)) or [text_of(cell) for cell in cells] == upper:
        return False
    if all(not split_unit(text)[0] or read_unit(text) for text in filled):
        return (
            len(filled) < sum(map(bool, upper))
            or all(not split_unit(text)[0] for text in filled)
            or len(filled) > 2
        )
    pairs = list(zip(upper, cells, strict=True))
    if any(above and above == below for above, below in pairs):
        return not _could_be_data(sheet, position)
    fills_gap = any(not above and is_hinted(below, hints) for above, below in pairs)
    return fills_gap and not _could_be_data(sheet, position)


def _could_be_data(sheet: Sheet, position: int) -> bool:
    """False where a word in this row stands over a figure in the next."""
    if position + 1 == len(sheet):
        return True
    pairs = zip(sheet.row(position), sheet.row(position + 1), strict=True)
    return not any(above != "" and below != "" and is_figure(below) for above, below in pairs)


def _heads(sheet: Sheet, position: int, lower: list[str]) -> bool:
    """Whether the row is the upper half of the headers, and no title."""
    if not _are_adjacent(sheet, position) or sheet.filled[position] < 2:
        return False
    cells = sheet.row(position)
    if any(is_figure(cell) for cell in cells if cell != ""):
        return False
    return any(above != "" and below in ("", above) for above, below in zip(cells, lower, strict=True))


def _stacked(upper: list[str], lower: list[str], hints: frozenset[str]) -> list[str]:
    headers, group = [], ""
    for above, below in zip(upper, lower, strict=True):
        group = above or group
        if below in ("", "-", above):
            headers.append(above)
        elif not split_unit(below)[0]:
            headers.append(f"{group} {below}")
        elif read_unit(below) and above:
            headers.append(f"{above} [{below}]")
        elif is_hinted(below, hints) and not is_hinted(f"{group} {below}", hints):
            unit = split_unit(group)[1]
            headers.append(f"{below} [{unit}]" if read_unit(unit) and not split_unit(below)[1] else below)
        else:
            headers.append(f"{group} {below}".strip())
    return headers
