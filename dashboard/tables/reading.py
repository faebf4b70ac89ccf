"""A file to the typed table that a spec describes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from core import InputError
from dashboard.tables.assembly import (
    assemble,
    group_sheets,
    header_keys,
    sheet_notes,
    shown_first,
    which_sheet,
)
from dashboard.tables.body import OVERLONG
from dashboard.tables.cells import Fault, check_row_count, gathered, typed_frame
from dashboard.tables.conversion import Conversion
from dashboard.tables.files import naming, read_sheets
from dashboard.tables.headers import Matching, column_words, hint_keys
from dashboard.tables.layout import Layout, find_layout
from dashboard.tables.limits import MAX_FAULTS, too_many_rows
from dashboard.tables.mapping import (
    map_columns,
    mapping_notes,
    match_with_choices,
    missing_groups,
    spelling_notes,
)
from dashboard.tables.matrix import find_matrix, unfold
from dashboard.tables.raw import RawTable
from dashboard.tables.spec import NO_ANSWERS, ReadOptions, Table, TableSpec
from dashboard.tables.units import read_unit
from dashboard.tables.vocabulary import word_key

_LONGEST_SHEET_NAME = 31


def read_table(data: bytes, filename: str, spec: TableSpec, options: ReadOptions = NO_ANSWERS) -> Table:
    """Raises Question or MissingColumns where an answer in ``options`` would help, else InputError."""
    words = [word for column in spec.columns for word in column_words(column)]
    hints = hint_keys([*words, *(header for _, header in options.columns)])
    with naming(filename, spec.name):
        layouts = [find_layout(sheet, hints) for sheet in read_sheets(data, options, hints, spec.max_rows)]
        matchings = {layout: match_with_choices(spec, layout.headers, options) for layout in layouts}
        fitting = [
            layout
            for layout in layouts
            if matchings[layout].headers and not missing_groups(spec, matchings[layout])
        ]
        named = [layout for layout in layouts if _is_named_for(layout, spec)]
        if not set(named or layouts) & set(fitting):
            table = _read_matrix(named or shown_first(layouts), layouts, filename, spec, options)
            if table is not None:
                return table
        chosen = layouts if options.sheet else _choose(named, fitting, matchings)
        raw = assemble(
            filename, chosen, layouts, options, lambda layout: _join_keys(layout, matchings[layout])
        )
        matching = map_columns(spec, raw)
        if any(layout.sheet.cut_short for layout in chosen):
            raise too_many_rows(spec.max_rows)
        _refuse_overlong_rows(raw)
        return _typed(spec, raw, matching, chosen)


def _is_named_for(layout: Layout, spec: TableSpec) -> bool:
    names = (spec.name, spec.title, spec.title[:_LONGEST_SHEET_NAME])
    return word_key(layout.sheet.name) in map(word_key, names)


def _choose(named: list[Layout], fitting: list[Layout], matchings: dict[Layout, Matching]) -> list[Layout]:
    if not fitting:  # the closest sheet, so that the question about its headers makes sense
        closest = max(
            named or shown_first(list(matchings)), key=lambda it: (len(matchings[it].headers), len(it.sheet))
        )
        return [layout for layout in shown_first(list(matchings)) if layout.named == closest.named] or [
            closest
        ]
    for layout in named:
        if layout in fitting:
            return [other for other in fitting if other is layout or _continues(other, layout)]
    filled = [layout for layout in fitting if len(layout.sheet) > layout.start] or fitting
    groups = group_sheets(
        shown_first(filled), lambda one, other: _meaning(matchings[one]) == _meaning(matchings[other])
    )
    if len(groups) > 1:
        raise which_sheet("Several sheets could hold this table.", groups)
    return groups[0]


def _continues(other: Layout, named: Layout) -> bool:
    """A sheet such as "Components (2)" is a copy or another scenario, and no second part."""
    is_copy = re.search(r"\(\d+\)$", other.sheet.name)
    alike = set(map(word_key, other.named)) == set(map(word_key, named.named))
    return alike and not is_copy and not other.sheet.hidden


def _meaning(matching: Matching) -> dict[str, object]:
    return {name: read_unit(matching.units[name]) for name in matching.headers}


def _join_keys(layout: Layout, matching: Matching) -> dict[str, str]:
    """Sheets are joined on what their headers mean, so one may be in Polish and the next in English."""
    meanings = _meaning(matching)
    return header_keys(layout) | {
        header: f"{name} {meanings[name]}" for name, header in matching.headers.items()
    }


def _read_matrix(
    candidates: Sequence[Layout],
    every: Sequence[Layout],
    filename: str,
    spec: TableSpec,
    options: ReadOptions,
) -> Table | None:
    if spec.matrix is None or any(header for _, header in options.columns):
        return None
    matrices = {layout: matrix for layout in candidates if (matrix := find_matrix(layout.sheet))}
    if not matrices:
        return None
    if len(matrices) > 1:
        raise which_sheet("Several sheets hold a matrix.", [[layout] for layout in matrices])
    ((layout, matrix),) = matrices.items()
    if layout.sheet.cut_short:
        raise too_many_rows(spec.max_rows)
    raw = unfold(matrix, spec.matrix, filename, options)
    sheets = [layout.sheet.name] * len(raw) if len(every) > 1 else ()
    raw = replace(raw, sheets=sheets, notes=(*sheet_notes([layout], every), *raw.notes))
    try:
        return replace(_typed(spec, raw, map_columns(spec, raw), [layout]), headers={})
    except InputError as error:
        for fault in (error, *error.others):
            if fault.item is not None and fault.column == spec.matrix[2]:
                fault.header = raw.columns[spec.matrix[1]].text_at(fault.item)
        raise


def _refuse_overlong_rows(raw: RawTable) -> None:
    faults = [
        InputError(
            "This row has more cells than there are headers, so its values may be in the wrong columns.",
            f'Put quotation marks around a value that holds "{raw.separator}", or add the missing header.',
            row=row.row,
            value=row.text,
        )
        for row in [row for row in raw.skipped if row.reason == OVERLONG][:MAX_FAULTS]
    ]
    if faults:
        faults[0].others = tuple(faults[1:])
        raise faults[0]


def _typed(spec: TableSpec, raw: RawTable, matching: Matching, chosen: Sequence[Layout]) -> Table:
    check_row_count(spec, len(raw))
    converted = Conversion(spec, raw, matching)
    for fault in converted.faults if len(chosen) > 1 else ():
        if (
            fault.first_position is not None
            and raw.sheets[fault.position] != raw.sheets[fault.first_position]
        ):
            problem = f'Several sheets have a row for "{fault.value}", so they are not parts of one table.'
            raise which_sheet(problem, [[layout] for layout in chosen])

    def place(fault: Fault) -> dict[str, Any]:
        return {**raw.place(fault.position), "item": fault.position, "header": matching.headers[fault.column]}

    if converted.faults:
        raise gathered(spec, converted.faults, place)
    notes = (*raw.notes, *mapping_notes(spec, raw, matching), *converted.notes)
    notes += tuple(spelling_notes(spec, converted.values, matching))
    frame = typed_frame(spec, converted.values)
    return Table(
        spec,
        frame,
        raw.rows.tolist(),
        raw.file,
        raw.sheets,
        matching.headers,
        raw.skipped,
        notes,
        converted.labels,
    )
