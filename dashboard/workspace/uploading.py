"""What an uploaded file does to a page's inputs. A file that cannot be read changes nothing."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from core import InputError
from dashboard.access import current_visitor
from dashboard.analyses.framework.catalogue import CATALOGUE, Entry
from dashboard.analyses.framework.description import Analysis
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import EXAMPLE_FILE
from dashboard.exports import read_workbook_inputs
from dashboard.records.guessing import guess_layout
from dashboard.report.formatting import counted, listed, quoted
from dashboard.tables import read_raw, read_table
from dashboard.tables.spec import Choice, MissingColumns, Question, ReadOptions, SkippedRow, Table, TableSpec
from dashboard.workspace.carrying import RECORDS_PAGE, carry, from_records
from dashboard.workspace.drafts import change_draft, current_store, load_draft
from dashboard.workspace.replacing import outdated_settings, with_table
from dashboard.workspace.results import result_of

# Records up to this size are read before they replace any. A longer log is worth reading only once.
_TRIED_BYTES = 2**20
AS_RECORDS = "records"  # the option that answers whether a file is a log


@dataclass(frozen=True)
class Receipt:
    entry: Entry  # the page that took the file
    text: str
    notes: Sequence[str] = ()
    skipped: Sequence[SkippedRow] = ()
    table: str = ""  # the title of the table that the file filled


@dataclass(frozen=True)
class Upload:
    name: str
    data: bytes
    table: str  # empty where the file itself must show which table it is
    options: ReadOptions
    add: bool  # keep the records files that are already there
    follows: bool  # chosen together with the file before it, so that one undo takes back both
    as_records: str = ""  # "yes" or "no", once the user has been asked


def take_file(entry: Entry, upload: Upload) -> Receipt:
    name, data, table = upload.name, upload.data, upload.table
    analysis = entry.load()
    if not table and (workbook := read_workbook_inputs(data, name)):
        return _restore(CATALOGUE[workbook[0]], workbook[1], name)
    if analysis.files and not table:
        return _take_records(entry, upload)
    if upload.as_records == "yes":
        return _take_through_records(entry, upload)
    try:
        return _take_table(entry, upload)
    except InputError as error:
        if table or upload.as_records or not _is_log(upload):
            raise
        raise Question(
            "This looks like a log of work orders, not like one of this page's tables.",
            f"{RECORDS_PAGE.title} reads such a log, in place of the records that it has now.",
            AS_RECORDS,
            (Choice("no", "It is a table of this page"), Choice("yes", "Read it as our records")),
            file=name,
        ) from error


def _is_log(upload: Upload) -> bool:
    try:
        layout = guess_layout(read_raw(upload.data, upload.name, upload.options), {})
    except InputError:
        return False
    return layout.kind == "events" and not layout.missing


def _take_through_records(entry: Entry, upload: Upload) -> Receipt:
    """Fills the page from the log. Where that cannot be done yet, the user lands on the records."""
    receipt, transfer = _take_records(RECORDS_PAGE, upload), from_records(entry)
    if transfer is None:
        return receipt
    try:
        carry(transfer)
    except InputError as error:
        return replace(receipt, notes=[f"{entry.title} could not be filled from it yet. {error}"])
    check = f"{RECORDS_PAGE.title} shows how {upload.name} was read."
    return Receipt(CATALOGUE[transfer.target], transfer.done, [check])


def _take_table(entry: Entry, upload: Upload) -> Receipt:
    analysis, name, data, table = entry.load(), upload.name, upload.data, upload.table
    specs = [spec for spec in analysis.tables if spec.name not in analysis.hidden_tables]
    read = _best_reading(data, name, [spec for spec in specs if table in ("", spec.name)], upload.options)
    _require_own_columns(read, upload.options)
    before = load_draft(entry).inputs
    if not any(spec.required for spec in analysis.tables if spec is not read.spec):
        _try_out(entry, with_table(analysis, before, read), read)
    draft = change_draft(
        entry, lambda inputs: with_table(analysis, inputs, read), undoable=not upload.follows
    )
    text = f"Read {counted(len(read), 'row')} from {name} into “{read.spec.title}”."
    notes = [*read.notes, *_unit_notes(analysis, draft.inputs, read)]
    if outdated := [quoted(setting.label) for setting in outdated_settings(analysis, before, read)]:
        notes.append(f"Reset, since they belonged to the earlier table: {listed(outdated)}.")
    return Receipt(entry, text, notes, read.skipped, read.spec.title)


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
    analysis, name, data = entry.load(), upload.name, upload.data
    if not data:
        raise InputError("The file is empty.", "Save it again, then upload it.", file=name)
    if len(data) <= _TRIED_BYTES:
        with suppress(Question):  # the page asks it
            read_raw(data, name)
    file = current_store().uploads.put(current_visitor(), name, data)

    def change(inputs: Inputs) -> Inputs:
        own = [
            kept for kept in inputs.files if not kept.key.startswith(EXAMPLE_FILE) and kept.key != file.key
        ]
        if upload.add and own:
            return replace(inputs, files=(*own, file), origin=counted(len(own) + 1, "file"))
        lasting = {setting.name for setting in analysis.settings if setting.lasting and not inputs.example}
        kept = {setting: text for setting, text in inputs.settings.items() if setting in lasting}
        fresh = Inputs(settings=kept, files=(file,), origin=name)
        return analysis.for_own_data(fresh) if analysis.for_own_data else fresh

    change_draft(entry, change, undoable=not upload.follows)
    return Receipt(entry, f"Uploaded {name}.")


def _require_own_columns(table: Table, options: ReadOptions) -> None:
    """A code may serve as the name too, but one number is never two quantities."""
    quantities = {
        column.name: column.label for column in table.spec.columns if column.kind not in ("text", "id")
    }
    for header in filter(None, dict(options.columns).values()):
        uses = [
            quoted(quantities[name])
            for name, chosen in options.columns
            if chosen == header and name in quantities
        ]
        if len(uses) > 1:
            raise InputError(
                f"This column is chosen for {listed(uses)}.",
                "Choose it for one only.",
                file=table.file,
                header=header,
            )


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
    """Says which units the numbers are taken in, also where the file does not state them."""
    units = " ".join(column.unit for column in table.spec.columns if column.name in table.headers)
    return [
        f"{setting.label}: {label}, "
        + (
            "as the file states."
            if setting.name in table.labels
            else "which the file does not state. Change it under Inputs."
        )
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
