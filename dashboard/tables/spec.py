"""What a table must hold, and what reading one gives."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pandas as pd

from core import InputError

# One row of a grid: column name -> text as typed. Dots are decimal points and dates are ISO once tidied.
Cells = Mapping[str, str]

Kind = Literal["text", "id", "number", "integer", "date", "flag", "choice"]


@dataclass(frozen=True)
class Choice:
    value: str
    label: str = ""
    aliases: tuple[str, ...] = ()
    colour: str = ""  # a CSS colour, shown as a swatch beside the label

    @property
    def text(self) -> str:
        return self.label or self.value


@dataclass(frozen=True)
class Column:
    """One column of a table, or the value of one setting.

    An ``id`` is text that keeps leading zeros and drops a spreadsheet's ``.0``. A ``number`` with
    ``choices`` also takes those words, which stay words in the typed table. ``unit`` may name a setting
    in braces, as in ``"{currency} per hour"``.
    """

    name: str
    label: str
    kind: Kind = "text"
    required: bool = False  # the header must be there, and no cell may be empty
    aliases: tuple[str, ...] = ()  # other headers, English and Polish
    unit: str = ""
    help: str = ""
    minimum: float | None = None
    maximum: float | None = None
    above: float | None = None  # an exclusive minimum
    below: float | None = None  # an exclusive maximum
    choices: tuple[Choice, ...] = ()
    unique: bool = False
    expert: bool = False  # folded away while it is empty
    refers_to: str = ""  # the table whose first column this holds; a grid shows that row's name beside it


@dataclass(frozen=True)
class TableSpec:
    name: str
    title: str
    columns: tuple[Column, ...]
    help: str = ""
    required: bool = True  # an optional table may have no rows
    max_rows: int = 20_000
    # Groups of optional columns of which a file must have one, so that a misnamed header is asked about.
    any_of: tuple[tuple[str, ...], ...] = ()
    # The (row, column, value) columns that a square matrix unfolds into, where one is accepted.
    matrix: tuple[str, str, str] | None = None

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)


@dataclass(frozen=True)
class SourceFile:
    """A file whose bytes are fetched only when needed. Equal keys mean equal contents."""

    name: str
    key: str
    read: Callable[[], bytes] = field(compare=False, repr=False)
    role: str = ""  # what the user says it is, such as "register"; otherwise its content tells


@dataclass(frozen=True)
class ReadOptions:
    """The user's answers to what a file leaves open. Empty means: work it out, or ask."""

    decimal: str = ""  # "point" or "comma"
    date_order: str = ""  # "day-first" or "month-first"
    encoding: str = ""
    sheet: str = ""
    columns: tuple[tuple[str, str], ...] = ()  # (column name, header in the file); an empty header means none


NO_ANSWERS = ReadOptions()


@dataclass(frozen=True)
class SkippedRow:
    row: int
    reason: str
    text: str = ""
    sheet: str = ""


@dataclass(frozen=True, eq=False)
class Table:
    """A typed table with every column of its spec. Empty cells are NaN, NaT or None; empty text is ``""``."""

    spec: TableSpec
    frame: pd.DataFrame
    rows: Sequence[int] | np.ndarray  # the row number that a person sees, for each row of the frame
    file: str = ""
    sheets: Sequence[str] | np.ndarray = ()  # the sheet of each row, where the file has several
    headers: Mapping[str, str] = field(default_factory=dict)  # column name -> header in the file
    skipped: tuple[SkippedRow, ...] = ()
    notes: tuple[str, ...] = ()
    # Units that the file states for a column whose unit is a setting, such as {"work_unit": "km"}.
    labels: Mapping[str, str] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.frame)

    def locate(self, fault: InputError, position: int) -> None:
        """Gives a fault in the row at this position the file, sheet, row and header that a person sees."""
        fault.file, fault.row = self.file or fault.file, int(self.rows[position])
        fault.sheet = str(self.sheets[position]) if len(self.sheets) else None
        fault.header = self.headers.get(fault.column or "") or fault.header

    def records(self) -> list[dict[str, Any]]:
        """The rows as plain Python values; an empty cell is None, or ``""`` in a text or id column."""
        names = list(self.frame.columns)
        cells = np.array(self.frame.to_numpy(dtype=object))
        cells[pd.isna(cells)] = None
        return [dict(zip(names, row, strict=True)) for row in cells.tolist()]


class Question(InputError):
    """The file can be read in several ways. ``option`` is the field of ReadOptions that settles it."""

    def __init__(
        self, problem: str, remedy: str, option: str, answers: Sequence[Choice], **place: Any
    ) -> None:
        super().__init__(problem, remedy, **place)
        self.option = option
        self.answers = tuple(answers)


class MissingColumns(InputError):
    """Headers were not recognised. ``samples`` holds each header in the file with its first few values."""

    def __init__(
        self,
        problem: str,
        remedy: str,
        missing: Sequence[str],
        matched: Mapping[str, str],
        samples: Mapping[str, Sequence[str]],
        **place: Any,
    ) -> None:
        super().__init__(problem, remedy, **place)
        self.missing = tuple(missing)
        self.matched = dict(matched)
        self.samples = dict(samples)
