"""Where the headers of a sheet are."""

from __future__ import annotations

from dataclasses import dataclass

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
    return Layout(sheet, top, start, written)


def _usual_width(sheet: Sheet) -> float:
    return float(np.percentile(sheet.filled[: 3 * SEARCHED_ROWS], 75, method="higher"))


def _header_position(sheet: Sheet, hints: frozenset[str]) -> int | None:
    """The row with most known headers; else the first full row, unless that is data already."""
    usual = _usual_width(sheet)
    best, best_score = None, (0, False)
    first_full: int | None = None
    for position in range(min(len(sheet), SEARCHED_ROWS)):
        cells = [cell for cell in sheet.row(position) if cell != ""][:_JUDGED_CELLS]
        known = len({cell for cell in cells if is_hinted(cell, hints)})
        figures = sum(map(is_figure, cells))
        is_full = sheet.filled[position] * 2 > usual and not _is_caption(cells, usual)
        if figures and known <= figures and (known < 2 or _is_caption(cells, usual)):
            if is_full and (best is not None or first_full is not None):
                break  # the data has begun, and its words are no headers
            continue
        if is_full and first_full is None:
            first_full = position
        if (known > 1 or (known and is_full)) and (known, is_full) > best_score:
            best, best_score = position, (known, bool(is_full))
    if best is not None and (best_score[0] > 1 or first_full is None or best <= first_full + 1):
        return best
    if first_full is not None and _full_rows_before(sheet, first_full, usual) <= 1:
        return first_full
    return None


def _full_rows_before(sheet: Sheet, position: int, usual: float) -> int:
    return int(np.count_nonzero(sheet.filled[:position] >= usual))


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
    if not filled or any(map(is_figure, filled)) or [text_of(cell) for cell in cells] == upper:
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
