"""A Report: the result of an analysis in words, figures, charts and tables, ready for any medium."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from core import Category
from dashboard.report.charts import Chart, Diagram
from dashboard.report.formatting import MISSING, number
from dashboard.tables.spec import Choice


@dataclass(frozen=True)
class KeyFigure:
    label: str  # the same in every scenario, so that a comparison can pair figures
    value: float | None  # None where the figure is a word
    text: str  # the value as shown, without its unit
    unit: str = ""
    category: Category | None = None
    detail: str = ""  # one short line below the figure
    help: str = ""


@dataclass(frozen=True)
class KeyFigures:
    figures: Sequence[KeyFigure]


@dataclass(frozen=True)
class Note:
    text: str
    tone: Literal["plain", "info", "warning"] = "plain"
    title: str = ""


@dataclass(frozen=True)
class Field:
    """A column of a result table. ``show`` turns a number into text; a workbook keeps the number."""

    title: str  # with its unit
    show: Callable[[Any], str] = number

    def text(self, cell: Any) -> str:
        if cell is None:
            return MISSING
        return str(cell) if isinstance(cell, str) else self.show(cell)


@dataclass(frozen=True)
class ResultTable:
    """Cells are text, numbers, None, or a Category, which shows as a badge. Long tables are paged."""

    key: str
    title: str
    fields: Sequence[Field]
    rows: Sequence[Sequence[Any]]
    caption: str = ""
    pick: str = ""  # the setting that a click on a row changes
    picks: Sequence[str] = ()  # its value for each row
    picked: str = ""  # the value whose row is highlighted


@dataclass(frozen=True)
class Control:
    """A setting shown beside the result that it changes. Exports leave it out."""

    setting: str
    key: str = ""  # one entry of a keyed setting
    label: str = ""  # by default the setting's
    choices: Sequence[Choice] | None = None  # where they depend on the data
    value: str | Sequence[str] | None = None  # what to show in place of the stored value, such as a guess


@dataclass(frozen=True)
class Download:
    key: str
    label: str
    filename: str
    content: Callable[[], bytes | ResultTable | Sequence[ResultTable]]  # tables become .csv or .xlsx by name


@dataclass(frozen=True)
class Action:
    """A button that runs the analysis's Transfer of this key."""

    key: str
    label: str
    primary: bool = False


@dataclass(frozen=True)
class Toolbar:
    items: Sequence[Control | Download | Action]
    title: str = ""


@dataclass(frozen=True)
class Columns:
    """Blocks side by side on a wide screen, and one after another elsewhere."""

    left: Sequence[Block]
    right: Sequence[Block]
    left_share: float = 0.5


@dataclass(frozen=True)
class Fold:
    """Blocks that a page folds away under a title."""

    title: str
    blocks: Sequence[Block]


Block = Chart | Diagram | ResultTable | KeyFigures | Note | Toolbar | Columns | Fold


@dataclass(frozen=True)
class Section:
    """A tab. It is built only when shown or exported; an InputError from ``build`` stays in the tab."""

    key: str
    title: str
    build: Callable[[], Sequence[Block]]


@dataclass(frozen=True)
class Report:
    answer: str  # one sentence, with units
    figures: Sequence[KeyFigure]  # three or four
    main: Callable[[], Sequence[Block]]  # the main chart first; lazy, so the start page and --json skip it
    data: Callable[[], Mapping[str, Any]] = dict  # what --json prints, less its notes
    category: Category | None = None
    warnings: Sequence[str] = ()  # what could change the decision, most important first
    assumptions: Sequence[str] = ()  # method notes
    sections: Sequence[Section] = field(default_factory=tuple)


def flatten(blocks: Iterable[Block]) -> Iterator[Block]:
    """The blocks in reading order, with columns and folds opened."""
    for block in blocks:
        if isinstance(block, Columns):
            yield from flatten([*block.left, *block.right])
        elif isinstance(block, Fold):
            yield from flatten(block.blocks)
        else:
            yield block
