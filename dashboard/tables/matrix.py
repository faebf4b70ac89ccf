"""A from/to matrix, unfolded into a list with one row for each cell that holds something."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from core import InputError
from dashboard.tables.assembly import skipped_notes
from dashboard.tables.body import REMARK, TITLE, TOTAL
from dashboard.tables.columns import is_nothing, read_numbers
from dashboard.tables.layout import SEARCHED_ROWS
from dashboard.tables.raw import RawTable
from dashboard.tables.sheets import Coded, Sheet, text_of
from dashboard.tables.spec import ReadOptions, SkippedRow
from dashboard.tables.totals import TOTAL_LABEL
from dashboard.tables.values import id_text

_BY_ROWS = "The table is read as a matrix, from each row to each column."
_BY_COLUMNS = (
    "The table is read as a matrix from each column to each row, because its columns add up as rates or "
    "probabilities do, and its rows do not."
)
_ROUNDING = 0.02


@dataclass(frozen=True, eq=False)
class Matrix:
    sheet: Sheet
    top: int  # the position of the row of labels
    left: int  # the column of labels
    targets: dict[int, str]  # column -> label


def find_matrix(sheet: Sheet) -> Matrix | None:
    """A row of labels, most of which also stand down the side below it."""
    used = [position for position, column in enumerate(sheet.columns) if column.codes.any()]
    # The first column may hold only a caption, such as "From".
    has_caption = len(used) > 1 and len(sheet.columns[used[0]].values) <= 3
    return _matrix_beside(sheet, used[0]) or (_matrix_beside(sheet, used[1]) if has_caption else None)


def _matrix_beside(sheet: Sheet, left: int) -> Matrix | None:
    if len(sheet) > 2 * len(sheet.columns) + SEARCHED_ROWS:
        return None
    side = [_label(text) for text in sheet.columns[left].texts[sheet.columns[left].codes]]
    # Headers are often in capitals where the labels down the side are not.
    spelling = {label.casefold(): label for label in side}
    for top in range(min(len(sheet) - 1, SEARCHED_ROWS)):
        if sheet.filled[top] < 2:
            continue
        cells = [_label(text_of(cell)) for cell in sheet.row(top)]
        cells = [label if label in side else spelling.get(label.casefold(), label) for label in cells]
        # With no corner cell at all, each label stands one column to the left of its numbers.
        shift = int(cells[left] == side[top + 1] and sheet.lengths[top] + 1 == sheet.lengths[top + 1])
        targets = {
            column + shift: label
            for column, label in enumerate(cells)
            if left < column + shift < len(cells) and label and not TOTAL_LABEL.fullmatch(label)
        }
        labels = set(targets.values())
        below = [
            label
            for label, count in zip(side[top + 1 :], sheet.filled[top + 1 :], strict=True)
            if label in labels or (count > 1 and not TOTAL_LABEL.fullmatch(label))
        ]
        shared = len(labels & set(below))
        if len(labels) == len(targets) and shared >= 2 and shared * 3 >= 2 * max(len(labels), len(below)):
            return Matrix(sheet, top, left, targets)
        if sheet.filled[top] >= sheet.filled.max():
            break  # a full row that is no row of labels: the numbers below must not pass for one
    return None


def unfold(matrix: Matrix, names: tuple[str, str, str], filename: str, options: ReadOptions) -> RawTable:
    """A zero, like an empty cell, means that there is no link."""
    sheet, side = matrix.sheet, matrix.sheet.columns[matrix.left]
    reasons = dict.fromkeys(range(matrix.top), TITLE)
    for position in range(matrix.top + 1, len(sheet)):
        label = _label(side.text_at(position))
        if TOTAL_LABEL.fullmatch(label):
            reasons[position] = TOTAL
        elif sheet.filled[position] == 1 and label and label not in matrix.targets.values():
            reasons[position] = REMARK
    kept = np.array([position for position in range(matrix.top + 1, len(sheet)) if position not in reasons])
    # Numbers under no label are kept, so that the missing label is reported.
    labels = sheet.row(matrix.top)
    targets = {
        column: "" for column in range(matrix.left + 1, len(labels)) if labels[column] == ""
    } | matrix.targets
    targets = dict(sorted(targets.items()))
    cells = Coded.joined([sheet.columns[column].take(kept) for column in targets])
    read = read_numbers(cells, not sheet.separator)
    nothing = is_nothing(cells, ~read.readable)
    is_link = (read.under("point") != 0) & ~nothing
    row, column = np.nonzero(is_link[cells.codes].reshape(len(targets), len(kept)).T)
    source, target, value = names
    # On the diagonal, "n/a" is "does not apply". Elsewhere it may be "not known", which is not zero.
    in_words = nothing & np.array([any(map(str.isalpha, text)) for text in cells.texts])
    sources = np.array([_label(side.text_at(position)) for position in kept], dtype=object)
    elsewhere = (np.array(list(targets.values()), dtype=object)[:, None] != sources).ravel()
    if (unknown := in_words[cells.codes] & elsewhere).any():
        to, start = divmod(int(unknown.argmax()), len(kept))
        raise InputError(
            "This could mean that there is no link, or that its value is not known.",
            "Enter the value, or 0 or nothing for no link.",
            file=filename,
            sheet=sheet.name or None,
            row=int(sheet.rows[kept[start]]),
            header=list(targets.values())[to],
            value=cells.text_at(int(unknown.argmax())),
        )
    values = np.nan_to_num(read.under("point"))[cells.codes].reshape(len(targets), len(kept))
    by_columns = sorted(targets.values()) == sorted(sources) and _adds_up(values) and not _adds_up(values.T)
    if by_columns:
        source, target = target, source
    columns = {
        source: side.take(kept[row]),
        target: Coded.of(column + 1, ["", *targets.values()]),
        value: cells.take(column * len(kept) + row),
    }
    skipped = tuple(
        SkippedRow(int(sheet.rows[position]), reason, sheet.row_text(position), sheet.name)
        for position, reason in reasons.items()
    )
    notes = (_BY_COLUMNS if by_columns else _BY_ROWS, *skipped_notes(skipped))
    return RawTable(filename, columns, sheet.rows[kept[row]], (), skipped, notes, sheet.separator, options)


def _adds_up(lines: np.ndarray) -> bool:
    """Whether every line adds up to 0, as in a generator, or to 1 or 100, as probabilities do."""
    sums, sizes = lines.sum(axis=1), np.abs(lines).sum(axis=1)
    if (lines < 0).any():
        return bool((np.abs(sums) <= _ROUNDING * sizes).all())
    only_marks_links = np.isin(lines, (0, 1)).all()
    return not only_marks_links and any(np.allclose(sums, whole, _ROUNDING, 0) for whole in (1, 100))


def _label(text: str) -> str:
    return id_text(" ".join(text.split()))
