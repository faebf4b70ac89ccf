"""A Report: the result of an analysis in words, figures, charts and tables, ready for any medium."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from core import Category
from dashboard.report.charts import Chart, Diagram
from dashboard.report.formatting import MISSING, number
from dashboard.report.quantities import Money, Quantity
from dashboard.tables.spec import Choice

METHOD = "method"  # the key of the section for what only an engineer reads


@dataclass(frozen=True)
class KeyFigure:
    key: str  # the same in every scenario, so that a comparison and a baseline can pair figures
    label: str
    quantity: Quantity
    category: Category | None = None
    detail: str = ""  # one short line below the figure
    help: str = ""
    better: Literal["lower", "higher"] | None = None  # which way a change is welcome, if either

    @property
    def value(self) -> float | None:
        return self.quantity.value

    @property
    def text(self) -> str:
        return self.quantity.shown

    @property
    def unit(self) -> str:
        return self.quantity.shown_unit


@dataclass(frozen=True)
class KeyFigures:
    figures: Sequence[KeyFigure]


@dataclass(frozen=True)
class Note:
    text: str
    tone: Literal["plain", "info", "warning"] = "plain"
    title: str = ""
    hint: str = ""  # what to click or choose; only a page shows it
    key: str = ""  # pairs the note across scenarios; without one, notes pair by tone and turn


@dataclass(frozen=True)
class Remedy:
    """A button beside a warning. Give one of the fields after ``label``."""

    label: str
    settings: Mapping[str, str] = field(default_factory=dict)  # sets these
    action: str = ""  # runs the Transfer of this key
    tab: str = ""  # opens this section
    table: str = ""  # opens this input table
    setting: str = ""  # puts the cursor in this setting


class Caution(str):
    """A warning with a remedy. It is its own sentence, so every medium without buttons just prints it."""

    remedy: Remedy

    def __new__(cls, text: str, remedy: Remedy) -> Caution:
        caution = super().__new__(cls, text)
        caution.remedy = remedy
        return caution


@dataclass(frozen=True)
class Finding:
    """A line of the fleet's briefing."""

    text: str  # one sentence that stands on its own
    worth: Money | None = None  # for the whole fleet, a year
    worth_label: str = ""  # what that money is: "Saving", "Spent on it", "Flat rate"
    tab: str = ""  # the section that shows it; the summary by default
    category: Category | None = None
    is_gain: bool = False  # the money is won by acting, so it leads any that is only spent


@dataclass(frozen=True)
class Field:
    """A column of a result table. ``show`` turns a number into text.

    A workbook keeps the number, and rounds it alike where ``show`` is ``number``, ``money``, ``percent``,
    or a ``Digits``, ``Decimals`` or ``Percent``.
    """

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
    hint: str = ""  # what to click; only a page shows it
    finding: str = ""  # what it shows, in a sentence. That earns it a slide, with this title


@dataclass(frozen=True)
class Control:
    """A setting shown beside the result that it changes. Exports leave it out."""

    setting: str
    key: str = ""  # one entry of a keyed setting
    label: str = ""  # by default the setting's
    choices: Sequence[Choice] | None = None  # where they depend on the data
    value: str | Sequence[str] | None = None  # what to show in place of the stored value, such as a guess
    slider: tuple[float, float, float] | None = None  # least, most and step, where they depend on the data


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
    warnings: Sequence[str] = ()  # what could change the decision, most important first; see Caution
    assumptions: Sequence[str] = ()  # method notes
    sections: Sequence[Section] = field(default_factory=tuple)
    findings: Sequence[Finding] = ()  # for the briefing, the one worth most first


def flatten(blocks: Iterable[Block]) -> Iterator[Block]:
    """The blocks in reading order, with columns and folds opened."""
    for block in blocks:
        if isinstance(block, Columns):
            yield from flatten([*block.left, *block.right])
        elif isinstance(block, Fold):
            yield from flatten(block.blocks)
        else:
            yield block
