"""The XLSX export: a summary, a sheet of results for each section, and the inputs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from dashboard.charts import theme
from dashboard.exports.document import Document, Part
from dashboard.exports.reupload import input_sheet_names, write_inputs
from dashboard.exports.sheets import Book, Sheet
from dashboard.report import (
    Axis,
    Band,
    Bars,
    Block,
    Chart,
    Diagram,
    Field,
    KeyFigure,
    KeyFigures,
    Mark,
    Note,
    ResultTable,
    Spans,
    flatten,
)
from dashboard.report.formatting import number, percent
from dashboard.report.quantities import Amount, Words, spreadsheet_format

_MOST_CHART_ROWS = 5000


def write(document: Document) -> bytes:
    book = Book(document.title, reserved=input_sheet_names(document.subjects))
    _summary(book.sheet("Summary"), document)
    drawn: list[Chart | Diagram] = []
    for part in (Part("Main results", document.main), *document.parts):
        blocks = list(flatten(part.blocks))
        drawn += [block for block in blocks if isinstance(block, Chart | Diagram)]
        if written := [block for block in blocks if not isinstance(block, Chart | Diagram)]:
            sheet = book.sheet(part.title)
            sheet.heading(part.title)
            for block in written:
                _block(sheet, block)
    if drawn:
        sheet = book.sheet("Chart data")
        sheet.heading("The numbers behind the charts")
        for chart in drawn:
            sheet.table(_chart_table(chart) if isinstance(chart, Chart) else _diagram_table(chart))
    write_inputs(book, document.subjects)
    return book.finish()


def _summary(sheet: Sheet, document: Document) -> None:
    sheet.cells.hide_gridlines(2)
    sheet.heading(document.entry.question, 16)
    sheet.prose(f"{document.title}. {document.made}.", font_color=theme.MUTED)
    for note in document.notes:
        sheet.prose(note, italic=True)
    sheet.row += 1
    for sentence in document.verdict:
        sheet.prose(sentence, bold=True)
    for name, answer, category in document.answers:
        lead = f"{name}: " if document.is_comparison else ""
        sheet.prose(lead + answer + (f" Overall: {category}." if category else ""), bold=True)
    if document.is_comparison:
        _block(sheet, document.figures)
    for subject in document.subjects:
        title = f"Key figures – {subject.name}" if document.is_comparison else "Key figures"
        _figures(sheet, subject.report.figures, title)
    inputs = (
        "The sheets with blue tabs hold the inputs. Edit them if you like, and upload this workbook to "
        "FleetRisk to work on: the results here do not recalculate."
    )
    numbering = [f"Sheets ending in ({n}) belong to {s.name}." for n, s in enumerate(document.subjects, 1)][
        1:
    ]
    remarks = {
        "Warnings": document.warnings or ["None."],
        "Assumptions": document.assumptions,
        "Inputs": [*document.provenance, inputs, *numbering],
    }
    for title, lines in remarks.items():
        if lines:
            sheet.heading(title, 12)
            for line in lines:
                sheet.prose(line)
            sheet.row += 1


def _block(sheet: Sheet, block: Block) -> None:
    if isinstance(block, ResultTable):
        sheet.table(block)
    elif isinstance(block, KeyFigures):
        _figures(sheet, block.figures)
    elif isinstance(block, Note):
        sheet.prose(
            f"{block.title}: {block.text}" if block.title else block.text, bold=block.tone == "warning"
        )


def _figures(sheet: Sheet, figures: Sequence[KeyFigure], title: str = "") -> None:
    sheet.row += 1
    if title:
        sheet.heading(title, 12)
    sheet.header(("Figure", "Value", "Unit", "Category", "Detail"))
    for figure in figures:
        value = figure.text if figure.value is None else figure.value
        quantity, style, shown = figure.quantity, "General", ""
        if not isinstance(quantity, Words) and quantity.value is not None:
            style = spreadsheet_format(quantity.show, quantity.value)
            # "5 of 8" and "1.2 million" say more than the number in the cell.
            worded = isinstance(quantity, Amount) and quantity.text
            shown = figure.text if style == "General" or worded else ""
        detail = "; ".join(filter(None, (shown, figure.detail)))
        for column, cell in enumerate((figure.label, None, figure.unit, figure.category, detail)):
            sheet.put(sheet.row, column, cell)
        sheet.put(sheet.row, 1, value, num_format=style, align="left")
        sheet.row += 1
    sheet.row += 1


def _chart_table(chart: Chart) -> ResultTable:
    lead, value = (chart.y, chart.x) if chart.y.categories else (chart.x, chart.y)
    rows: list[list[Any]] = []
    for mark in chart.marks:
        rows += [
            [mark.name, _named(lead, at), *rest] for at, *rest in _mark_rows(mark, bool(chart.y.categories))
        ]
    fields = [Field("Series"), _field(lead, "Item"), _field(value, "Value")]
    if any(len(row) > len(fields) for row in rows):
        fields.append(Field("Up to", fields[-1].show))
        rows = [[*row, None][: len(fields)] for row in rows]
    caption = f"The first {_MOST_CHART_ROWS:,} of {len(rows):,} rows." if len(rows) > _MOST_CHART_ROWS else ""
    return ResultTable(chart.key, chart.title, fields, rows[:_MOST_CHART_ROWS], caption)


def _mark_rows(mark: Mark, flat: bool) -> Iterator[tuple[Any, ...]]:
    if isinstance(mark, Bars):
        return zip(mark.positions, mark.values, strict=True)
    if isinstance(mark, Spans):
        return zip(mark.lanes, mark.starts, mark.ends, strict=True)
    if isinstance(mark, Band):
        return zip(mark.x, mark.low, mark.high, strict=True)
    return zip(*((mark.y, mark.x) if flat else (mark.x, mark.y)), strict=True)


def _field(axis: Axis, fallback: str) -> Field:
    return Field(axis.title or fallback, percent if axis.percent else number)


def _named(axis: Axis, at: Any) -> Any:
    if axis.categories and at is not None and -0.5 < at < len(axis.categories) - 0.5:
        return axis.categories[round(at)]
    return at


def _diagram_table(diagram: Diagram) -> ResultTable:
    names = {node.key: " ".join(node.label.split()) or node.key for node in diagram.nodes}
    rows = [
        [names.get(link.source), names.get(link.target), " ".join((link.label or link.hover).split())]
        for link in diagram.links
    ]
    return ResultTable(
        diagram.key, diagram.title, [Field("Link starts at"), Field("Leads to"), Field("Note")], rows
    )
