"""The input sheets of an exported workbook: writing them, and taking them back with the user's edits.

Nothing is hidden in the file: what its sheets show is what comes back. Records files are only named, since
they can be far larger than a workbook, and whoever gets the results is not always meant to get the records.
"""

from __future__ import annotations

import html
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from core import InputError
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.description import Analysis, Setting
from dashboard.analyses.framework.inputs import FileRef, Inputs
from dashboard.analyses.framework.running import find_example
from dashboard.exports.document import Subject, explains_empty
from dashboard.exports.sheets import AS_TEXT, Book, sheet_name
from dashboard.report.formatting import counted
from dashboard.tables import Column, ReadOptions, Table, TableSpec, read_table, to_cells

SETTINGS = TableSpec(
    "workbook-settings",
    "FleetRisk settings",
    tuple(Column(name, name.capitalize()) for name in ("setting", "entry", "value", "unit", "key", "help")),
    max_rows=200_000,
)
_ANALYSIS, _SCENARIO, _EXAMPLE, _FILE = "(analysis)", "(scenario)", "(example)", "(file)"
_SHEET_NAME = re.compile(r"<(?:\w+:)?sheet\b[^>]*?\bname=\"([^\"]*)\"")
_LARGEST_SHEET_LIST = 2**20
_AGAIN = "Export the workbook again, and copy your changes into it."


def input_sheet_name(spec: TableSpec, scenario: int) -> str:
    """The first scenario has the plain titles, which the reader of a single table also looks for."""
    return sheet_name(spec.title, f" ({scenario})" if scenario > 1 else "")


def input_sheet_names(subjects: Sequence[Subject]) -> list[str]:
    specs = (SETTINGS, *subjects[0].analysis.tables)
    return [input_sheet_name(spec, number) for spec in specs for number in range(1, len(subjects) + 1)]


def write_inputs(book: Book, subjects: Sequence[Subject]) -> None:
    for number, subject in enumerate(subjects, 1):
        for spec in subject.analysis.tables:
            rows = to_cells(subject.case.tables[spec.name])
            book.input_sheet(input_sheet_name(spec, number), spec, rows, subject.unit)
        lines = list(_setting_lines(subject))
        if number == 1 and len(subjects) > 1:
            names = "; ".join(f"{count} is {each.name}" for count, each in enumerate(subjects, 1))
            lines.insert(0, ("Scenario that an upload restores", "", "1", "", _SCENARIO, names))
        sheet = book.input_tab(
            input_sheet_name(SETTINGS, number), [column.label for column in SETTINGS.columns]
        )
        # As text, 20% and 12,5 come back as they were typed, whatever the spreadsheet's locale.
        sheet.column_styles.update(dict.fromkeys((1, 2), book.style(**AS_TEXT)))
        for row, line in enumerate(lines, 1):
            for column, text in enumerate(line):
                sheet.put(row, column, text, **AS_TEXT)


def _setting_lines(subject: Subject) -> Iterator[tuple[str, ...]]:
    inputs = subject.inputs
    for setting in subject.analysis.settings:
        stored = inputs.settings.get(setting.name)
        entries = stored if isinstance(stored, Mapping) else {} if setting.keyed else {"": stored}
        for entry, value in entries.items():
            if not setting.keyed and (value is None or (value == "" and not setting.many)):
                value = setting.default
            if (setting.view and value == setting.default) or (setting.keyed and value == ""):
                continue
            for text in [value] if isinstance(value, str) else value or [""]:
                yield setting.label, entry, text, subject.unit(setting.unit), setting.name, _help(setting)
    for file in inputs.files:
        yield "Records file", file.key, file.name, "", _FILE, "Not in this workbook: keep the file itself."
    if inputs.example:
        yield "Example", "", inputs.example, "", _EXAMPLE, "The example that these inputs start from."
    yield "Analysis", "", subject.entry.name, "", _ANALYSIS, "Leave this row and the Key column as they are."


def _help(setting: Setting) -> str:
    choices = ", ".join(choice.value for choice in setting.choices if choice.value)
    parts = (
        setting.help,
        choices and f"Values: {choices}.",
        setting.many and "One row for each value.",
        explains_empty(setting) and f"If empty: {setting.placeholder}.",
    )
    return " ".join(part for part in parts if isinstance(part, str) and part)


def read_workbook_inputs(data: bytes, filename: str = "workbook.xlsx") -> tuple[str, Inputs] | None:
    """The analysis and the inputs of a workbook that FleetRisk exported; None for any other file."""
    sheets = _sheet_names(data)
    if SETTINGS.title not in sheets:
        return None

    def read(spec: TableSpec, scenario: int) -> Table:
        name = input_sheet_name(spec, scenario)
        if name not in sheets:
            remedy = "Give the sheet its name back; to empty a table, delete its rows and keep the headers."
            raise InputError(f"The workbook has no sheet “{name}”.", remedy, file=filename)
        return read_table(data, filename, spec, ReadOptions(sheet=name))

    settings = read(SETTINGS, 1)
    chosen = _single(settings, _SCENARIO) or "1"
    if chosen not in ("1", "2", "3", "4"):
        raise InputError("There is no such scenario.", "Enter its number.", **_place(settings), value=chosen)
    settings = settings if chosen == "1" else read(SETTINGS, int(chosen))
    name = _single(settings, _ANALYSIS)
    if name not in CATALOGUE:
        raise InputError("The workbook does not say which analysis it is for.", _AGAIN, **_place(settings))
    analysis = CATALOGUE[name].load()
    tables = {spec.name: read(spec, int(chosen)) for spec in analysis.tables}
    example = find_example(analysis, _single(settings, _EXAMPLE))
    return name, Inputs(
        {table_name: to_cells(table) for table_name, table in tables.items()},
        _settings(analysis, settings),
        tuple(FileRef(line["value"], line["entry"]) for line in settings.records() if line["key"] == _FILE),
        example.key if example else "",
        _origin(filename, [settings, *tables.values()]),
    )


def _sheet_names(data: bytes) -> list[str]:
    if not data.startswith(b"PK\x03\x04"):
        return []
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("xl/workbook.xml") as part:
            listing = part.read(_LARGEST_SHEET_LIST).decode("utf-8", "replace")
    except (zipfile.BadZipFile, zlib.error, KeyError, OSError, EOFError, RuntimeError, ValueError):
        return []  # the reader says what is wrong with it
    return [html.unescape(name) for name in _SHEET_NAME.findall(listing)]


def _single(settings: Table, key: str) -> str:
    return next((line["value"] for line in settings.records() if line["key"] == key), "")


def _settings(analysis: Analysis, table: Table) -> dict[str, Any]:
    known = {setting.label: setting for setting in analysis.settings}
    known |= {setting.name: setting for setting in analysis.settings}
    found: dict[str, Any] = {}
    for row, line in zip(table.rows, table.records(), strict=True):
        key, value = line["key"] or line["setting"], line["value"]
        if key in (_ANALYSIS, _SCENARIO, _EXAMPLE, _FILE):
            continue
        place = {**_place(table), "row": int(row), "value": key}
        setting = known.get(key)
        if setting is None:
            raise InputError("There is no such setting.", "Remove this row, or mend its key.", **place)
        holder, slot = (
            (found.setdefault(setting.name, {}), line["entry"]) if setting.keyed else (found, setting.name)
        )
        if setting.many:
            holder.setdefault(slot, []).extend([value] if value else [])
        elif holder.setdefault(slot, value) != value:
            raise InputError("This setting is given twice.", "Keep one of its rows.", **place)
    return found


def _place(settings: Table) -> dict[str, Any]:
    return {"file": settings.file, "sheet": SETTINGS.title}


def _origin(filename: str, tables: Sequence[Table]) -> str:
    """Inputs hold only rows, so this is where rows that were passed over are owned up to."""
    skipped = [(table, row) for table in tables for row in table.skipped if row.text.strip()]
    if not skipped:
        return filename
    table, first = skipped[0]
    instance = f"{table.spec.title}, row {first.row}: {first.reason}"
    return f"{filename}, less {counted(len(skipped), 'row')} ({instance})"
