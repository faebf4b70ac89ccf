"""Grid rows of typed text to a table, and back."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from core import InputError
from dashboard.tables.limits import MAX_FAULTS, too_many_rows
from dashboard.tables.spec import Cells, Column, Table, TableSpec
from dashboard.tables.values import cell_text, parse_value


class Fault(NamedTuple):
    position: int
    column: str
    value: str
    problem: str
    remedy: str
    first_position: int | None = None  # of a value that must not repeat


def parse_cells(spec: TableSpec, rows: Sequence[Cells]) -> Table:
    """Wholly blank rows are passed over, but keep their numbers."""
    names = [column.name for column in spec.columns]
    texts = {name: [row.get(name) or "" for row in rows] for name in names}
    numbers = [
        number for number, row in enumerate(zip(*texts.values(), strict=True), 1) if "".join(row).strip()
    ]
    if len(numbers) < len(rows):
        texts = {name: [cells[number - 1] for number in numbers] for name, cells in texts.items()}
    check_row_count(spec, len(numbers))
    values, faults = {}, []
    for column in spec.columns:
        values[column.name], found = typed_column(
            column, texts[column.name], partial(parse_value, column), numbers
        )
        faults += found
    if faults:
        raise gathered(spec, faults, lambda fault: {"row": numbers[fault.position]})
    return Table(spec, typed_frame(spec, values), numbers)


def tidy_cells(spec: TableSpec, rows: Sequence[Cells]) -> list[dict[str, str]]:
    """Each cell in its standard spelling where it can be read, and as typed where it cannot."""
    tidied = [dict(row) for row in rows]
    for column in spec.columns:
        texts = [row.get(column.name) or "" for row in rows]
        spelling = {text: text for text in texts}
        for text in spelling:
            with suppress(InputError):
                spelling[text] = cell_text(parse_value(column, text))
        for row, text in zip(tidied, texts, strict=True):
            row[column.name] = spelling[text]
    return tidied


def to_cells(table: Table) -> list[dict[str, str]]:
    names = list(table.frame.columns)
    columns = [[cell_text(value) for value in table.frame[name].tolist()] for name in names]
    return [dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True)]


def check_row_count(spec: TableSpec, count: int) -> None:
    if count > spec.max_rows:
        error = too_many_rows(spec.max_rows)
        error.table = spec.name
        raise error
    if count == 0 and spec.required:
        raise InputError("The table has no rows.", "Add at least one row below the headers.", table=spec.name)


def typed_column(
    column: Column, texts: Sequence[Any], parse: Callable[[Any], Any], rows: Sequence[int] | np.ndarray
) -> tuple[list[Any], list[Fault]]:
    """The values, with each distinct text parsed once, and the first faults."""
    parsed: dict[str, Any] = dict.fromkeys(texts)
    errors: dict[str, InputError] = {}
    for text in parsed:
        try:
            parsed[text] = parse(text)
        except InputError as error:
            errors[text] = error
            if len(errors) == MAX_FAULTS:
                break
    values = [parsed[text] for text in texts]
    faults: list[Fault] = []
    if errors or (column.unique and len(set(values)) < len(values)):
        seen: dict[Any, int] = {}
        for position, (text, value) in enumerate(zip(texts, values, strict=True)):
            place = position, column.name, cell_text(text).strip()
            if text in errors:
                faults.append(Fault(*place, errors[text].problem, errors[text].remedy))
            elif column.unique and value not in (None, "") and seen.setdefault(value, position) != position:
                problem = f"This value is already in row {rows[seen[value]]}."
                faults.append(Fault(*place, problem, "Give each row its own, or remove one.", seen[value]))
            if len(faults) == MAX_FAULTS:
                break
    return values, faults


def gathered(spec: TableSpec, faults: list[Fault], place: Callable[[Fault], Mapping[str, Any]]) -> InputError:
    """The first fault in reading order, which carries the next ones."""
    first, *others = (
        InputError(
            fault.problem,
            fault.remedy,
            table=spec.name,
            column=fault.column,
            value=fault.value,
            **place(fault),
        )
        for fault in sorted(faults, key=lambda fault: fault.position)[:MAX_FAULTS]
    )
    first.others = tuple(others)
    return first


def typed_frame(spec: TableSpec, values: Mapping[str, list[Any]]) -> pd.DataFrame:
    return pd.DataFrame({column.name: _typed_array(column, values[column.name]) for column in spec.columns})


def _typed_array(column: Column, values: list[Any]) -> Any:
    if column.kind == "number" and not column.choices:
        return np.array(values, dtype=float)
    if column.kind == "date":
        return np.array(values, dtype="datetime64[s]")
    if column.required and not column.choices and column.kind in ("integer", "flag"):
        return np.array(values, dtype=np.int64 if column.kind == "integer" else bool)
    # Left to itself, pandas would turn None beside text into NaN.
    return pd.Series(values, dtype=object)
