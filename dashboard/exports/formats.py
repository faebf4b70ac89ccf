"""A scenario or a comparison as a report, a workbook or a deck."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib import import_module

from dashboard.exports.comparing import compare
from dashboard.exports.document import Document, Part, Subject
from dashboard.report import Block, Columns, KeyFigures, Note, ResultTable, flatten
from dashboard.report.comparison import all_keys, attributed, named, unchanged

MEDIA_TYPES = {
    "html": "text/html; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "pptx": "application/vnd.openxmlformats-officedocument.presentationml.presentation",
}
_WRITERS = {"html": "printout", "xlsx": "workbook", "pptx": "deck"}


def export(subjects: Sequence[Subject], kind: str, *, appendix: bool = True) -> bytes:
    """Only a deck has an appendix to leave out."""
    writer = import_module(f"dashboard.exports.{_WRITERS[kind]}")
    document = build_document(subjects)
    return writer.write(document, appendix) if kind == "pptx" else writer.write(document)


def export_briefing(subjects: Sequence[Subject], *, appendix: bool = True) -> bytes:
    """Several pages as one deck."""
    from dashboard.exports.deck import write_briefing

    return write_briefing(subjects, _made(), appendix)


def build_document(subjects: Sequence[Subject]) -> Document:
    document = _single(subjects[0], _made()) if len(subjects) == 1 else _comparison(subjects, _made())
    return replace(document, parts=list(_without_repeats(document)))


def _made() -> str:
    today = dt.date.today()
    return f"Made with FleetRisk on {today.day} {today:%B %Y}"


def _without_repeats(document: Document) -> Iterator[Part]:
    """A page may show a main table or note again in a tab. A document needs it once."""

    def content(block: Block) -> object:
        if isinstance(block, ResultTable):
            return block.title, block.caption, [list(row) for row in block.rows]
        return block if isinstance(block, Note) and block.tone != "warning" else object()

    seen = [content(block) for block in flatten(document.main)]

    def fresh(blocks: Sequence[Block]) -> Iterator[Block]:
        for block in blocks:
            inner = list(flatten([block])) if isinstance(block, Columns) else [block]
            kept = [each for each in inner if content(each) not in seen]
            yield from [block] if len(kept) == len(inner) else kept

    for part in document.parts:
        if blocks := list(fresh(part.blocks)):
            yield replace(part, blocks=blocks)


def _single(subject: Subject, made: str) -> Document:
    report = subject.report
    return Document(
        subjects=[subject],
        answers=[subject.answer],
        figures=KeyFigures(report.figures),
        main=subject.blocks(report.main),
        warnings=report.warnings,
        parts=[
            Part(section.title, subject.blocks(section.build), section.key) for section in report.sections
        ],
        inputs=subject.stated_inputs(),
        assumptions=report.assumptions,
        provenance=_provenance(subject),
        made=made,
    )


def _comparison(subjects: Sequence[Subject], made: str) -> Document:
    comparison = compare(subjects)
    sections = [Part(section.title, section.build()) for section in comparison.sections]
    return Document(
        subjects=comparison.subjects,
        answers=comparison.answers,
        figures=comparison.figures,
        main=comparison.main(),
        warnings=comparison.warnings,
        parts=[Part("What differs", comparison.inputs()), *sections],
        inputs=_inputs_of_each(comparison.subjects),
        assumptions=comparison.assumptions,
        provenance=attributed({subject.name: _provenance(subject) for subject in comparison.subjects}),
        made=made,
        verdict=comparison.verdict,
    )


def _provenance(subject: Subject) -> list[str]:
    return [text] if (text := subject.provenance()) else []


def _inputs_of_each(subjects: Sequence[Subject]) -> list[Block]:
    """The baseline's inputs in full. With the list of differences, they give every other scenario's."""
    own = [{table.key: table for table in subject.stated_inputs()} for subject in subjects]
    blocks: list[Block] = []
    for key in all_keys(own):
        index = next(index for index, tables in enumerate(own) if key in tables)
        table: ResultTable = own[index][key]
        if all(tables.get(key) == table for tables in own):
            blocks.append(unchanged(table))
        else:
            caption = "The other scenarios' values are under “What differs”."
            blocks.append(replace(named(table, subjects[index].name, index), caption=caption))
    return blocks
