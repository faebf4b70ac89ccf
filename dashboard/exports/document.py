"""A computed scenario, and what every export says about it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, NamedTuple

from core import Category
from dashboard.analyses.framework.catalogue import Entry
from dashboard.analyses.framework.description import Analysis, Case, Setting
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import build_section, find_example, unit_text
from dashboard.charts.lettering import text_width
from dashboard.report import (
    Block,
    Chart,
    Columns,
    Diagram,
    Field,
    Fold,
    Note,
    Report,
    ResultTable,
    Section,
    Toolbar,
)
from dashboard.report.formatting import number, titled
from dashboard.tables import Column, cell_text


class Answer(NamedTuple):
    name: str
    text: str
    category: Category | None


@dataclass(frozen=True, eq=False)
class Subject:
    """One computed scenario."""

    name: str
    note: str
    entry: Entry
    inputs: Inputs
    case: Case
    report: Report

    @property
    def analysis(self) -> Analysis:
        return self.entry.load()

    @property
    def answer(self) -> Answer:
        return Answer(self.name, self.report.answer, self.report.category)

    def blocks(self, build: Callable[[], Sequence[Block]]) -> list[Block]:
        """A part of the report with nothing to click in it. A fault in it becomes a warning."""
        return list(_still(build_section(self.analysis, self.case, Section("", "", build))))

    def provenance(self) -> str:
        example = find_example(self.analysis, self.inputs.example)
        parts = [f"Source of the inputs: {self.inputs.origin.rstrip('.')}."] if self.inputs.origin else []
        if example is not None:
            parts.append(f"The inputs start from the example “{example.title}”. {example.provenance}")
        return " ".join(parts)

    def unit(self, unit: str) -> str:
        return unit_text(unit, self.analysis, self.inputs.settings)

    def label(self, column: Column) -> str:
        return titled(column.label, self.unit(column.unit))

    def settings(self) -> dict[tuple[str, str], Any]:
        """(setting, key) -> value, for all that bear on the result. Only a keyed setting has keys."""
        values: dict[tuple[str, str], Any] = {}
        for setting in self.analysis.settings:
            value = self.case.settings[setting.name]
            if not setting.view:
                entries = value if isinstance(value, Mapping) else {"": value}
                values.update({(setting.name, key): entry for key, entry in entries.items()})
        return values

    def setting_text(self, setting: Setting, value: Any) -> str:
        text = value_text(setting, value)
        if not text:
            return f"not set ({setting.placeholder})" if explains_empty(setting) else "not set"
        unit = self.unit(setting.unit) if isinstance(value, int | float) else ""
        return text + ("" if unit.startswith("%") else " ") + unit if unit else text

    def stated_inputs(self) -> list[ResultTable]:
        """The settings, the files, and each table's filled columns."""
        rows = [
            (setting_label(setting, key), self.setting_text(setting, value))
            for (name, key), value in self.settings().items()
            if is_stated(setting := self.analysis.setting(name), value)
        ]
        rows += [("Records file", file.name) for file in self.inputs.files]
        tables = [ResultTable("settings", "Settings", [Field("Setting"), Field("Value")], rows)]
        for spec in self.analysis.tables:
            if spec.name in self.analysis.hidden_tables:
                continue
            records = self.case.tables[spec.name].records()
            filled = [c for c in spec.columns if any(record[c.name] not in (None, "") for record in records)]
            # What a program wrote for itself, such as a fitted model, is for the workbook alone.
            filled = [c for c in filled if not (c.expert and c.kind == "text")]
            cells = [[_input_cell(column, record[column.name]) for column in filled] for record in records]
            fields = [Field(self.label(column), exact) for column in filled]
            tables.append(ResultTable(spec.name, spec.title, fields, cells))
        return [table for table in tables if table.rows]


@dataclass(frozen=True)
class Part:
    title: str
    blocks: Sequence[Block]
    key: str = ""  # of its section


@dataclass(frozen=True)
class Document:
    """One scenario or a comparison, fully built, in the order that every export follows."""

    subjects: Sequence[Subject]
    answers: Sequence[Answer]
    figures: Block
    main: Sequence[Block]
    warnings: Sequence[str]
    parts: Sequence[Part]
    inputs: Sequence[Block]
    assumptions: Sequence[str]
    provenance: Sequence[str]
    made: str  # by what and when
    verdict: Sequence[str] = ()  # of a comparison: which is better on what

    @property
    def entry(self) -> Entry:
        return self.subjects[0].entry

    @property
    def is_comparison(self) -> bool:
        return len(self.subjects) > 1

    @property
    def name(self) -> str:
        return " vs ".join(subject.name for subject in self.subjects)

    @property
    def title(self) -> str:
        return ": ".join(filter(None, (self.entry.title, self.name)))

    @property
    def notes(self) -> list[str]:
        return [f"{s.name}: {s.note}" if self.is_comparison else s.note for s in self.subjects if s.note]


def holds_numbers(table: ResultTable) -> list[bool]:
    """For each column, whether it is set flush right."""
    sample = table.rows[:200]
    return [any(isinstance(row[at], Real) for row in sample) for at in range(len(table.fields))]


def column_groups(table: ResultTable, room: float) -> list[list[int]]:
    """The columns in runs that fit across ``room`` type sizes, each led by the first column again."""
    groups, used, lead = [[0]], 0.0, 0.0
    for at, field in enumerate(table.fields):
        words = [*field.title.split(), *(field.text(row[at])[:13] for row in table.rows[:40])]
        width = max((text_width(word[:20], 1.05) for word in words), default=0) + 1.1
        if not at:
            lead = width
        elif lead + used + width > room and used:
            groups.append([0, at])
            used = width
        else:
            groups[-1].append(at)
            used += width
    return groups


def side_by_side(block: Block) -> Sequence[Chart]:
    """The two charts of a row that can keep sharing the width of a sheet or slide; otherwise none."""
    if not isinstance(block, Columns) or len(block.left) != 1 or len(block.right) != 1:
        return ()
    charts = [chart for chart in (*block.left, *block.right) if isinstance(chart, Chart)]
    return charts if len(charts) == 2 and all(len(chart.y.categories) <= 14 for chart in charts) else ()


def exact(value: float) -> str:
    """An input, with all the digits that a person would have typed."""
    return number(value, 10)


def value_text(column: Column, value: Any) -> str:
    if isinstance(value, tuple):
        return ", ".join(value_text(column, entry) for entry in value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return exact(value)
    return next((choice.text for choice in column.choices if choice.value == value), cell_text(value))


def setting_label(setting: Setting, key: str) -> str:
    return f"{setting.label}: {key}" if key else setting.label


def explains_empty(setting: Setting) -> bool:
    """A placeholder says what happens without a value, but that of a free text is often only a sample."""
    return bool(setting.placeholder) and not setting.placeholder.endswith(("…", "..."))


def is_stated(setting: Setting, value: Any) -> bool:
    """An empty setting is worth a line only where the user saw it."""
    return value not in (None, "", ()) or (setting.place == "panel" and not setting.expert)


def _input_cell(column: Column, value: Any) -> Any:
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return value if is_number else value_text(column, value)


def _still(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Columns):
            left, right = list(_still(block.left)), list(_still(block.right))
            yield from [replace(block, left=left, right=right)] if left and right else left + right
        elif isinstance(block, Fold):
            inner = list(_still(block.blocks))
            yield from [replace(block, blocks=inner)] if inner else []
        elif isinstance(block, Chart):
            yield replace(block, pick="", hint="")
        elif isinstance(block, ResultTable):
            yield replace(block, pick="", picks=(), picked="", hint="")
        elif isinstance(block, Diagram):
            yield replace(block, hint="")
        elif isinstance(block, Note):
            yield from [replace(block, hint="")] if block.text else []
        elif not isinstance(block, Toolbar):
            yield block
