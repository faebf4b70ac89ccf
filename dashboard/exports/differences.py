"""Which inputs differ between scenarios. Typed values are compared, so 1.50 equals 1.5."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from dashboard.exports.document import Subject, setting_label, value_text
from dashboard.report import Block, Field, Note, ResultTable
from dashboard.report.comparison import all_keys, is_same, numbered
from dashboard.report.formatting import listed
from dashboard.tables import Column, TableSpec

Record = dict[str, Any]


def input_differences(subjects: Sequence[Subject]) -> list[Block]:
    names = [Field(subject.name) for subject in subjects]
    blocks: list[Block] = []
    if rows := _setting_rows(subjects):
        blocks.append(
            ResultTable("changed-settings", "Settings that differ", [Field("Setting"), *names], rows)
        )
    if rows := _file_rows(subjects):
        blocks.append(ResultTable("changed-files", "Files that differ", [Field("File"), *names], rows))
    same = []
    for spec in subjects[0].analysis.tables:
        found = _table_differences(spec, subjects)
        blocks += found
        same += [spec.title] if not found and len(subjects[0].case.tables[spec.name]) else []
    if not blocks:
        return [Note("These scenarios have the same inputs.", "info")]
    return [*blocks, Note(f"The same in each scenario: {listed(same)}.")] if same else blocks


def _setting_rows(subjects: Sequence[Subject]) -> list[list[Any]]:
    values = [subject.settings() for subject in subjects]
    rows = []
    for name, key in all_keys(values):
        setting, found = subjects[0].analysis.setting(name), [own.get((name, key)) for own in values]
        if _differ(found):
            texts = (
                subject.setting_text(setting, value) for subject, value in zip(subjects, found, strict=True)
            )
            rows.append([setting_label(setting, key), *texts])
    return rows


def _file_rows(subjects: Sequence[Subject]) -> list[list[Any]]:
    """Files are told apart by their contents, since an export often keeps its name from month to month."""
    files = [{file.key: file.name for file in subject.inputs.files} for subject in subjects]
    names = {key: name for own in reversed(files) for key, name in own.items()}
    return [
        [
            names[key],
            *(
                "used" if key in own else "another version" if names[key] in own.values() else "not used"
                for own in files
            ),
        ]
        for key in all_keys(files)
        if not all(key in own for own in files)
    ]


def _table_differences(spec: TableSpec, subjects: Sequence[Subject]) -> list[Block]:
    tables = [subject.case.tables[spec.name].records() for subject in subjects]
    identity = _identity(spec, tables)
    keyed = [numbered((_key(identity, record), record) for record in records) for records in tables]
    others = [column for column in spec.columns if column not in identity]
    rows: list[list[Any]] = []
    for key in all_keys(keyed):
        found = [own.get(key) for own in keyed]
        present = [record for record in found if record is not None]
        name = _row_name(identity, present[0], key[1])
        if len(present) < len(found):
            rows.append([name, "Whole row", *(_summary(others, record) for record in found)])
        for column in others:
            if _differ([record[column.name] for record in present]):
                texts = (record and (value_text(column, record[column.name]) or "empty") for record in found)
                labels = {subject.label(column) for subject in subjects}
                rows.append([name, labels.pop() if len(labels) == 1 else column.label, *texts])
    blocks: list[Block] = []
    if rows:
        heading = " / ".join(column.label for column in identity) or "Row"
        fields = [Field(title) for title in (heading, "Column", *(subject.name for subject in subjects))]
        blocks.append(ResultTable(f"changed-{spec.name}", f"{spec.title}: what differs", fields, rows))
    # Order can matter: a state's first row is today's way of working.
    if len({tuple(key for key in own if all(key in other for other in keyed)) for own in keyed}) > 1:
        blocks.append(Note(f"{spec.title}: the rows stand in a different order."))
    return blocks


def _identity(spec: TableSpec, tables: Sequence[Sequence[Record]]) -> list[Column]:
    """The columns that name a row: the required names, and then whichever others tell more rows apart."""
    if unique := [column for column in spec.columns if column.unique and column.required]:
        return unique[:1]

    def distinct(columns: Sequence[Column]) -> int:
        return sum(len({_key(columns, record) for record in records}) for records in tables)

    names = [column for column in spec.columns if column.kind in ("id", "text")]
    chosen = [column for column in names if column.required and column.kind == "id"]
    for column in sorted(names, key=lambda column: (not column.required, column.kind != "id")):
        if not chosen or distinct([*chosen, column]) > distinct(chosen):
            chosen.append(column)
    return [column for column in names if column in chosen]


def _key(identity: Sequence[Column], record: Record) -> tuple[Any, ...]:
    return tuple(record[column.name] for column in identity)


def _row_name(identity: Sequence[Column], record: Record, turn: int) -> str:
    name = " / ".join(filter(None, _key(identity, record)))
    if not name:
        return f"row {turn + 1}"
    if record.get("name") and record["name"] not in name:
        name += f" ({record['name']})"
    return f"{name}, repeat {turn}" if turn else name


def _summary(columns: Sequence[Column], record: Record | None) -> str:
    if record is None:
        return "absent"
    texts = (
        (column.label, value_text(column, record[column.name])) for column in columns if column.name != "name"
    )
    return "; ".join(f"{label}: {text}" for label, text in texts if text) or "present"


def _differ(values: Sequence[Any]) -> bool:
    values = [None if value in ("", ()) else value for value in values]
    return not all(is_same(values[0], value) for value in values[1:])
