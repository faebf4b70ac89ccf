"""What an uploaded file does to a page's inputs. A file that cannot be read changes nothing."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from core import InputError
from dashboard.access import current_visitor
from dashboard.analyses.catalogue import CATALOGUE, Entry
from dashboard.analyses.description import Analysis
from dashboard.analyses.inputs import Inputs
from dashboard.analyses.running import EXAMPLE_FILE, example_inputs, require_same_units
from dashboard.desk.drafts import change_draft, current_store, load_draft
from dashboard.desk.results import result_of
from dashboard.exports import read_workbook_inputs
from dashboard.report.formatting import counted, listed
from dashboard.tables import read_table, to_cells
from dashboard.tables.spec import MissingColumns, ReadOptions, SkippedRow, Table, TableSpec


@dataclass(frozen=True)
class Receipt:
    entry: Entry  # the page that took the file
    text: str
    notes: Sequence[str] = ()
    skipped: Sequence[SkippedRow] = ()


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes
    table: str  # empty where the file itself must show which table it is
    options: ReadOptions
    add: bool  # keep the records files that are already there
    follows: bool  # chosen together with the file before it, so that one undo takes back both


def take_file(entry: Entry, upload: Upload) -> Receipt:
    name, data, table = upload.name, upload.data, upload.table
    analysis = entry.load()
    if not table and (workbook := read_workbook_inputs(data, name)):
        return _restore(CATALOGUE[workbook[0]], workbook[1], name)
    if analysis.files:
        return _take_records(entry, upload)
    read = _best_reading(
        data, name, [spec for spec in analysis.tables if table in ("", spec.name)], upload.options
    )
    if not any(spec.required for spec in analysis.tables if spec is not read.spec):
        _try_out(entry, _with_table(analysis, load_draft(entry).inputs, read), read)
    draft = change_draft(
        entry, lambda inputs: _with_table(analysis, inputs, read), undoable=not upload.follows
    )
    text = f"Read {counted(len(read), 'row')} from {name} into “{read.spec.title}”."
    return Receipt(entry, text, [*read.notes, *_unit_notes(analysis, draft.inputs, read)], read.skipped)


def _restore(entry: Entry, inputs: Inputs, name: str) -> Receipt:
    try:
        current_store().uploads.require(current_visitor(), [file.key for file in inputs.files])
    except InputError as error:
        records = listed([file.name for file in inputs.files])
        raise InputError(
            f"The workbook names records that are not on this server: {records}.",
            "Upload them first, then the workbook.",
            file=name,
        ) from error
    change_draft(entry, lambda _: inputs, undoable=True, scenario=None)
    return Receipt(entry, f"Restored the tables and settings in {name}.")


def _take_records(entry: Entry, upload: Upload) -> Receipt:
    name, data = upload.name, upload.data
    if not data:
        raise InputError("The file is empty.", "Save it again, then upload it.", file=name)
    file = current_store().uploads.put(current_visitor(), name, data)

    def change(inputs: Inputs) -> Inputs:
        own = [
            kept for kept in inputs.files if not kept.key.startswith(EXAMPLE_FILE) and kept.key != file.key
        ]
        if upload.add and own:
            return replace(inputs, files=(*own, file), origin=counted(len(own) + 1, "file"))
        return Inputs(files=(file,), origin=name)

    change_draft(entry, change, undoable=not upload.follows)
    return Receipt(entry, f"Uploaded {name}.")


def _try_out(entry: Entry, inputs: Inputs, table: Table) -> None:
    """Refuses a table with a row that the analysis cannot use, naming the row as it is in the file.

    Tables that depend on each other are not tried, since either may arrive first.
    """
    try:
        result_of(entry, inputs).report()
    except InputError as error:
        if error.table != table.spec.name or error.row is None:
            return
        for fault in (error, *error.others):
            if fault.table == table.spec.name and fault.row is not None:
                table.locate(fault, fault.row - 1)
        raise


def _unit_notes(analysis: Analysis, inputs: Inputs, table: Table) -> list[str]:
    """Says which units the numbers are taken in, since those that a file does not state stay as they were."""
    units = " ".join(column.unit for column in table.spec.columns if column.name in table.headers)
    return [
        f"{setting.label}: {label}, "
        + ("as the file states." if setting.name in table.labels else "as before. Change it under Inputs.")
        for setting in analysis.settings
        if f"{{{setting.name}}}" in units and (label := inputs.settings.get(setting.name) or setting.default)
    ]


def _best_reading(data: bytes, name: str, specs: Sequence[TableSpec], options: ReadOptions) -> Table:
    """The reading as the table whose headers fit best, or that table's error."""
    if not specs:
        raise InputError("This page has no such table.", "Reload the page.", file=name)
    outcomes: list[tuple[tuple[int, int], Table | InputError]] = []
    for spec in specs:
        try:
            table = read_table(data, name, spec, options)
            outcomes.append(((1, len(table.headers)), table))
        except MissingColumns as error:
            error.table = spec.name
            outcomes.append(((0, len(error.matched)), error))
        except InputError as error:
            # A fault past the header shows that every required column was found.
            error.table = spec.name
            outcomes.append(((1, sum(column.required for column in spec.columns)), error))
    best = max(outcomes, key=lambda outcome: outcome[0])[1]
    if isinstance(best, InputError):
        raise best
    return best


def _with_table(analysis: Analysis, inputs: Inputs, table: Table) -> Inputs:
    """The user's main table also clears the example's optional tables, which would describe another fleet."""
    tables = {**inputs.tables, table.spec.name: to_cells(table)}
    if table.spec is not analysis.tables[0]:
        require_same_units(analysis, table, inputs.settings)
    example = inputs.example
    if example:
        original = example_inputs(analysis.name, example).tables
        left = [
            spec
            for spec in analysis.tables
            if spec is not table.spec
            and tables.get(spec.name)
            and tables[spec.name] == original.get(spec.name)
        ]
        leads = table.spec is analysis.tables[0] or not analysis.tables[0].required
        if leads:
            tables.update({spec.name: [] for spec in left if not spec.required})
        if not any(tables[spec.name] for spec in left) and (leads or inputs.origin):
            example = ""
    views = {setting.name for setting in analysis.settings if setting.view}
    settings = {name: value for name, value in inputs.settings.items() if name not in views}
    return replace(
        inputs, tables=tables, settings={**settings, **table.labels}, example=example, origin=table.file
    )
