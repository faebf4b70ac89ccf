"""The input sheets of an exported workbook: writing them, and taking them back with the user's edits.

Nothing is hidden in the file: what its sheets show is what comes back. Records files are only named, since
they can be far larger than a workbook, and whoever gets the results is not always meant to get the records.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from core import InputError
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.description import Analysis, Setting
from dashboard.analyses.framework.inputs import FileRef, Inputs
from dashboard.analyses.framework.running import find_example
from dashboard.exports.document import Subject, explains_empty
from dashboard.exports.sheets import AS_TEXT, Book, sheet_name
from dashboard.report.formatting import counted
from dashboard.tables import Column, ReadOptions, Table, TableSpec, read_table, to_cells
from dashboard.tables.workbook import sheet_names

SETTINGS = TableSpec(
    "workbook-settings",
    "FleetRisk settings",
    tuple(Column(name, name.capitalize()) for name in ("setting", "entry", "value", "unit", "key", "help")),
    max_rows=200_000,
)
_ANALYSIS, _SCENARIO, _EXAMPLE, _FILE, _SHEET = "(analysis)", "(scenario)", "(example)", "(file)", "(sheet)"
# A workbook says which sheet holds which table. Those of release 1.0 do not, and use these names.
_SHEETS_OF_RELEASE_1 = {
    "maintenance": {"components": "Components and hazards", "vehicles": "Vehicles"},
    "flat-rate": {"elements": "Elements", "links": "Links"},
    "operations": {"states": "States", "transitions": "Transitions", "hazards": "Hazards"},
    "protection": {"components": "Failure modes", "barriers": "Layers and conditions"},
    "forecast": {"rates": "Rates", "states": "Vehicles now", "changes": "Changes"},
}
# Settings of release 1.0 that only chose what to look at. A view may go; its workbooks must still open.
RETIRED_SETTINGS = frozenset(
    {"filter_column", "shown", "component", "lanes", "stretch", "vehicle_page", "rate_scale", "effect_on"}
    | {"input_change", "picked", "tree_with", "measure"}
)
_AGAIN = "Export the workbook again, and copy your changes into it."


class Exported(NamedTuple):
    analysis: str
    inputs: Inputs
    sheets: Mapping[str, str]  # by the name of the table that each holds


def _numbered(title: str, scenario: int) -> str:
    return sheet_name(title, f" ({scenario})" if scenario > 1 else "")


def input_sheet_names(subjects: Sequence[Subject]) -> list[str]:
    specs = (SETTINGS, *subjects[0].analysis.tables)
    return [_numbered(spec.title, number) for spec in specs for number in range(1, len(subjects) + 1)]


def write_inputs(book: Book, subjects: Sequence[Subject]) -> None:
    for number, subject in enumerate(subjects, 1):
        for spec in subject.analysis.tables:
            rows = to_cells(subject.case.tables[spec.name])
            book.input_sheet(_numbered(spec.title, number), spec, rows, subject.unit)
        lines = list(_setting_lines(subject, number))
        if number == 1 and len(subjects) > 1:
            names = "; ".join(f"{count} is {each.name}" for count, each in enumerate(subjects, 1))
            lines.insert(0, ("Scenario that an upload restores", "", "1", "", _SCENARIO, names))
        sheet = book.input_tab(
            _numbered(SETTINGS.title, number), [column.label for column in SETTINGS.columns]
        )
        # As text, 20% and 12,5 come back as they were typed, whatever the spreadsheet's locale.
        sheet.column_styles.update(dict.fromkeys((1, 2), book.style(**AS_TEXT)))
        for row, line in enumerate(lines, 1):
            for column, text in enumerate(line):
                sheet.put(row, column, text, **AS_TEXT)


def _setting_lines(subject: Subject, number: int) -> Iterator[tuple[str, ...]]:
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
    for spec in subject.analysis.tables:
        yield (
            "Sheet",
            spec.name,
            _numbered(spec.title, number),
            "",
            _SHEET,
            "The sheet that holds this table.",
        )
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
    found = read_exported(data, filename)
    return found and (found.analysis, found.inputs)


def read_exported(data: bytes, filename: str = "workbook.xlsx") -> Exported | None:
    sheets = sheet_names(data)
    if SETTINGS.title not in sheets:
        return None

    def read(spec: TableSpec, sheet: str) -> Table:
        if sheet not in sheets:
            remedy = "Give the sheet its name back; to empty a table, delete its rows and keep the headers."
            raise InputError(f"The workbook has no sheet “{sheet}”.", remedy, file=filename)
        # Whether a table may be empty depends on the others, and is judged when the inputs are used.
        return read_table(data, filename, replace(spec, required=False), ReadOptions(sheet=sheet))

    settings = read(SETTINGS, SETTINGS.title)
    chosen = _single(settings, _SCENARIO) or "1"
    if chosen not in ("1", "2", "3", "4"):
        raise InputError("There is no such scenario.", "Enter its number.", **_place(settings), value=chosen)
    settings = settings if chosen == "1" else read(SETTINGS, _numbered(SETTINGS.title, int(chosen)))
    name = _single(settings, _ANALYSIS)
    if name not in CATALOGUE:
        raise InputError("The workbook does not say which analysis it is for.", _AGAIN, **_place(settings))
    analysis = CATALOGUE[name].load()
    released = _SHEETS_OF_RELEASE_1.get(CATALOGUE[name].model, {})
    places = {table: _numbered(title, int(chosen)) for table, title in released.items()}
    places |= {line["entry"]: line["value"] for line in settings.records() if line["key"] == _SHEET}
    tables = {spec.name: read(spec, places[spec.name]) for spec in analysis.tables if spec.name in places}
    example = find_example(analysis, _single(settings, _EXAMPLE))
    inputs = Inputs(
        {table_name: to_cells(table) for table_name, table in tables.items()},
        _settings(analysis, settings),
        tuple(FileRef(line["value"], line["entry"]) for line in settings.records() if line["key"] == _FILE),
        example.key if example else "",
        _origin(filename, [settings, *tables.values()]),
    )
    return Exported(name, inputs, places)


def _single(settings: Table, key: str) -> str:
    return next((line["value"] for line in settings.records() if line["key"] == key), "")


def _settings(analysis: Analysis, table: Table) -> dict[str, Any]:
    known = {setting.label: setting for setting in analysis.settings}
    known |= {setting.name: setting for setting in analysis.settings}
    found: dict[str, Any] = {}
    for row, line in zip(table.rows, table.records(), strict=True):
        key, value = line["key"] or line["setting"], line["value"]
        if key in (_ANALYSIS, _SCENARIO, _EXAMPLE, _FILE, _SHEET):
            continue
        place = {**_place(table), "row": int(row), "value": key}
        setting = known.get(key)
        if setting is None and key in RETIRED_SETTINGS:
            continue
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
