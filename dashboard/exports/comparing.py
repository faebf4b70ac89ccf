"""Two to four scenarios of one analysis as a single report."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from core import InputError
from dashboard.exports.differences import input_differences
from dashboard.exports.document import Answer, Subject
from dashboard.exports.overlay import compared_charts
from dashboard.report import Block, Chart, Diagram, KeyFigures, Note, ResultTable, Section, flatten
from dashboard.report.comparison import (
    all_keys,
    attributed,
    better_on_what,
    figures_table,
    merged_tables,
    named,
    numbered,
    unchanged,
)
from dashboard.report.formatting import listed

MOST_SCENARIOS = 4
_LONGEST_FINDING = 190


@dataclass(frozen=True)
class Comparison:
    """The first scenario is the baseline. Charts, tables and sections are built only when asked for."""

    subjects: Sequence[Subject]

    @property
    def answers(self) -> list[Answer]:
        return [subject.answer for subject in self.subjects]

    @property
    def verdict(self) -> list[str]:
        """Which is better on what."""
        figures = {subject.name: subject.report.figures for subject in self.subjects}
        return better_on_what(figures, [subject.report.category for subject in self.subjects])

    @property
    def figures(self) -> ResultTable:
        figures = {subject.name: subject.report.figures for subject in self.subjects}
        return figures_table("figures", "Key figures", figures, [s.report.category for s in self.subjects])

    @property
    def warnings(self) -> list[str]:
        return attributed({subject.name: subject.report.warnings for subject in self.subjects})

    @property
    def assumptions(self) -> list[str]:
        return attributed({subject.name: subject.report.assumptions for subject in self.subjects})

    @property
    def sections(self) -> list[Section]:
        own = [{section.key: section for section in subject.report.sections} for subject in self.subjects]
        return [
            Section(
                key,
                next(sections[key].title for sections in own if key in sections),
                partial(self._paired, [sections[key].build if key in sections else list for sections in own]),
            )
            for key in all_keys(own)
        ]

    def inputs(self) -> list[Block]:
        return input_differences(self.subjects)

    def main(self) -> list[Block]:
        return self._paired([subject.report.main for subject in self.subjects])

    def _paired(self, builders: Sequence[Callable[[], Sequence[Block]]]) -> list[Block]:
        own = {
            subject.name: numbered((_pairing_key(block), block) for block in flatten(subject.blocks(build)))
            for subject, build in zip(self.subjects, builders, strict=True)
        }
        return [
            block
            for key in all_keys(own.values())
            for block in self._merged({name: blocks[key] for name, blocks in own.items() if key in blocks})
        ]

    def _merged(self, blocks: Mapping[str, Any]) -> Sequence[Block]:
        names = [subject.name for subject in self.subjects]
        first = next(iter(blocks.values()))
        in_all = len(blocks) == len(names)
        if isinstance(first, Note):
            holders = {note: [name for name in blocks if blocks[name] == note] for note in blocks.values()}
            return [
                note if own == names else _attributed_note(note, listed(own)) for note, own in holders.items()
            ]
        if isinstance(first, KeyFigures):
            figures = {name: blocks[name].figures if name in blocks else () for name in names}
            return [figures_table(f"figures-{first.figures[0].key}", "", figures)] if first.figures else []
        if in_all and len({block.finding for block in blocks.values()}) > 1:
            # A block that joins the scenarios states what each of them found.
            found = ". ".join(f"{name}: {block.finding.rstrip('.')}" for name, block in blocks.items())
            finding = found if len(found) <= _LONGEST_FINDING else ""
            blocks = {name: replace(block, finding=finding) for name, block in blocks.items()}
            first = next(iter(blocks.values()))
        if in_all and isinstance(first, Chart):
            return compared_charts(blocks, names)
        if in_all and isinstance(first, ResultTable):
            return merged_tables(blocks)
        if in_all and isinstance(first, Diagram) and all(block == first for block in blocks.values()):
            return [unchanged(first)]
        return [named(block, name, names.index(name)) for name, block in blocks.items()]


def compare(subjects: Sequence[Subject]) -> Comparison:
    if not 2 <= len(subjects) <= MOST_SCENARIOS:
        raise InputError("A comparison takes two to four scenarios.", "Choose that many.")
    if len({subject.entry.name for subject in subjects}) > 1:
        raise InputError("These scenarios belong to different analyses.", "Choose scenarios of one analysis.")
    distinct: dict[str, Subject] = {}
    for subject in subjects:
        name, count = subject.name or "Scenario", 1
        while name in distinct:
            count += 1
            name = f"{subject.name or 'Scenario'} ({count})"
        distinct[name] = replace(subject, name=name)
    return Comparison(tuple(distinct.values()))


def _attributed_note(note: Note, names: str) -> Note:
    if note.title:
        return replace(note, title=f"{note.title.rstrip('.')} – {names}")
    return replace(note, text=f"{names}: {note.text}")


def _pairing_key(block: Block) -> tuple[type, str]:
    return type(block), getattr(block, "key", "") or getattr(block, "tone", "")
