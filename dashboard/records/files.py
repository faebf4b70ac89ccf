"""The files of one reading, sorted into logs, registers of vehicles and lists of codes."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from core import InputError
from dashboard.cache import cached
from dashboard.records import header_words
from dashboard.records.codes import is_code_list
from dashboard.records.register import is_register
from dashboard.report.formatting import quoted
from dashboard.tables import Question, RawTable, ReadOptions, SourceFile, read_raw
from dashboard.tables.limits import MAX_ROWS, too_many_rows


@dataclass(frozen=True, eq=False)
class Files:
    logs: tuple[RawTable, ...]
    registers: tuple[RawTable, ...]
    code_lists: tuple[RawTable, ...]


@cached
def read_files(files: tuple[SourceFile, ...], options: ReadOptions) -> Files:
    """A file without a stated role is a log, unless it is plainly a register or code list beside one."""
    tables: list[tuple[str, RawTable]] = []
    for file in {file.key: file for file in files}.values():
        tables += _tables_in(file, replace(options, sheet="") if file.role else options)
        if sum(len(raw) for _, raw in tables) > MAX_ROWS:
            raise too_many_rows()
    if sum(not role for role, _ in tables) > 1:
        guessed = [(role or _role_of(raw), raw) for role, raw in tables]
        tables = guessed if any(not role for role, _ in guessed) else tables
    found = Files(*(tuple(raw for role, raw in tables if role == own) for own in ("", "register", "codes")))
    if not found.logs:
        raise InputError("There are no records yet.", "Upload an event log, life data or a state log.")
    return found


@cached
def _tables_in(file: SourceFile, options: ReadOptions) -> list[tuple[str, RawTable]]:
    """Each with its role. A workbook or zip may hold a register and code lists beside its one log."""
    try:
        return [(file.role, _read(file, options))]
    except Question as question:
        if file.role or question.option != "sheet" or options.sheet:
            raise
        with suppress(InputError):  # in a sheet that the user may not want
            tables = [_on_sheet(file, replace(options, sheet=answer.value)) for answer in question.answers]
            if sum(not role for role, _ in tables) == 1:
                return tables
        raise


def _on_sheet(file: SourceFile, options: ReadOptions) -> tuple[str, RawTable]:
    raw = _read(file, options)
    if role := _role_of(raw):
        return role, replace(raw, file=f"{file.name} (sheet {quoted(options.sheet)})")
    return "", raw if len(raw.sheets) else replace(raw, sheets=np.full(len(raw), options.sheet, object))


def _read(file: SourceFile, options: ReadOptions) -> RawTable:
    return read_raw(file.read(), file.name, options, hints=header_words.ALL_HEADERS)


def _role_of(raw: RawTable) -> str:
    return "register" if is_register(raw) else "codes" if is_code_list(raw) else ""
