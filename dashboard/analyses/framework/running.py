"""From stored inputs to a typed case, with every fault given the place that the user sees."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial
from importlib import resources
from typing import Any

from core import InputError
from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.description import Analysis, Case, Example, Setting
from dashboard.analyses.framework.inputs import FileRef, Inputs, SettingText
from dashboard.report import Block, Note, Section
from dashboard.report.formatting import singular
from dashboard.tables import Column, cell_text, parse_cells, parse_value, read_table, to_cells
from dashboard.tables.numerals import rescaled
from dashboard.tables.spec import Cells, SourceFile, Table, TableSpec
from dashboard.tables.units import read_unit
from dashboard.tables.values import in_percent

EXAMPLE_FILE = "example:"


def example_bytes(filename: str) -> bytes:
    return resources.files("dashboard").joinpath("examples", filename).read_bytes()


def find_example(analysis: Analysis, key: str) -> Example | None:
    return next((example for example in analysis.examples if example.key == key), None)


@cache
def example_inputs(name: str, key: str = "") -> Inputs:
    """The inputs of an analysis's example, by default its first."""
    analysis = CATALOGUE[name].load()
    example = find_example(analysis, key) or analysis.examples[0]
    tables: dict[str, Sequence[Cells]] = {
        table: to_cells(read_table(example_bytes(source), source, analysis.table(table)))
        if isinstance(source, str)
        else list(source())
        for table, source in example.tables.items()
    }
    files = tuple(FileRef(file, EXAMPLE_FILE + file) for file in example.files)
    return Inputs(tables, dict(example.settings), files, example=example.key)


def build_case(analysis: Analysis, inputs: Inputs, read_upload: Callable[[str], bytes] | None = None) -> Case:
    """``read_upload`` gives the bytes of a stored upload by its key."""
    tables: dict[str, Table] = {}
    faults: list[InputError] = []
    for spec in analysis.tables:
        try:
            tables[spec.name] = stored_table(analysis, inputs, spec)
        except InputError as error:
            faults += [error, *error.others]
    settings: dict[str, Any] = {}
    try:
        settings = parse_settings(analysis, inputs.settings)
    except InputError as error:
        faults.append(error)
    if faults:
        faults[0].others = tuple(faults[1:])
        raise _labelled(faults[0], analysis, {})
    files = [SourceFile(file.name, file.key, _reader(analysis, file, read_upload)) for file in inputs.files]
    return Case(tables, settings, files, inputs.example)


def stored_table(analysis: Analysis, inputs: Inputs, spec: TableSpec) -> Table:
    unused = spec.name in analysis.unused_tables(inputs.tables)
    return parse_cells(replace(spec, required=False) if unused else spec, inputs.tables.get(spec.name, ()))


def parse_settings(analysis: Analysis, texts: Mapping[str, SettingText]) -> dict[str, Any]:
    return {setting.name: _parse_setting(setting, texts.get(setting.name)) for setting in analysis.settings}


@contextmanager
def locating(analysis: Analysis, case: Case) -> Iterator[None]:
    """Turns the core's item positions into the file, row and header that the user knows."""
    try:
        yield
    except InputError as error:
        _labelled(error, analysis, case.tables)
        raise


def build_section(analysis: Analysis, case: Case, section: Section) -> Sequence[Block]:
    """A section's blocks for an export, where a fault in one section must not stop the others."""
    try:
        with locating(analysis, case):
            return section.build()
    except InputError as error:
        return [Note(str(error), "warning")]


def unit_text(unit: str, analysis: Analysis, texts: Mapping[str, SettingText]) -> str:
    """A unit such as ``{currency} per hour`` with the user's labels filled in."""
    for setting in analysis.settings if "{" in unit else ():
        name, label = f"{{{setting.name}}}", str(texts.get(setting.name) or setting.default)
        unit = unit.replace(f"per {name}", f"per {singular(label)}").replace(name, label)
    return unit.strip()


def require_same_units(analysis: Analysis, table: Table, texts: Mapping[str, SettingText]) -> None:
    """Refuses a table whose headers state another unit than the rest of the inputs are in."""
    for name, stated in table.labels.items():
        setting = next((setting for setting in analysis.settings if setting.name == name), None)
        used = str(texts.get(name) or setting.default) if setting else ""
        if setting and used and (read_unit(used) or used) != (read_unit(stated) or stated):
            raise InputError(
                f"This file is in {stated}, but the other inputs are in {used}.",
                f"Convert it, or first change the setting “{setting.label}”.",
                file=table.file,
                table=table.spec.name,
            )


def _parse_setting(setting: Setting, text: Any) -> Any:
    def one(value: Any) -> Any:
        if setting.many:
            values = [value] if isinstance(value, str) else value
            return tuple(_setting_value(setting, entry) for entry in values if entry != "")
        if not isinstance(value, str):
            raise InputError("This setting takes a single value.", "Enter it again.")
        return _setting_value(setting, value if value.strip() else setting.default)

    try:
        if setting.keyed:
            entries = text.items() if isinstance(text, Mapping) else ()
            return {key: one(value) for key, value in entries if value != ""}
        return one(setting.default if text is None else text)
    except InputError as error:
        error.setting, error.column, error.header = setting.name, None, setting.label
        raise


def _setting_value(setting: Setting, text: str) -> Any:
    """A percentage may be spelt 90 or 0.9, where only one of the two readings is within its range."""
    try:
        return parse_value(setting, text)
    except InputError as refusal:
        if "%" in text or not (setting.share or in_percent(setting)):
            raise
        try:
            bare = parse_value(Column("", "", "number"), text)
            if bare is not None and (bare > 1 if setting.share else 0 < bare < 1):
                return parse_value(setting, cell_text(rescaled(bare, 0.01 if setting.share else 100)))
        except InputError:
            pass
        raise refusal from None


def _reader(
    analysis: Analysis, file: FileRef, read_upload: Callable[[str], bytes] | None
) -> Callable[[], bytes]:
    for example in analysis.examples:
        for name, content in example.files.items():
            if file.key == EXAMPLE_FILE + name:
                return content
    if read_upload is None:
        raise InputError("This file is not at hand.", "Upload it again.", file=file.name)
    return partial(read_upload, file.key)


def _labelled(error: InputError, analysis: Analysis, tables: Mapping[str, Table]) -> InputError:
    labels = {setting.name: setting.label for setting in analysis.settings}
    specs = {spec.name: spec for spec in analysis.tables}
    for fault in (error, *error.others):
        if fault.setting:
            fault.header = fault.header or labels.get(fault.setting)
        spec = specs.get(fault.table or "")
        if spec is None:
            continue
        table = tables.get(spec.name)
        fault.file = fault.file or (table.file if table is not None else "") or spec.title
        if table is not None and fault.row is None and fault.item is not None and fault.item < len(table):
            table.locate(fault, fault.item)
        headers = {column.name: column.label for column in spec.columns}
        headers.update(table.headers if table is not None else {})
        fault.header = fault.header or headers.get(fault.column or "")
    return error
