"""A subcommand: the page's reader and analysis, with files for tables and options for settings."""

from __future__ import annotations

import argparse
import hashlib
import shlex
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from core import InputError
from dashboard import exports
from dashboard.analyses.framework.catalogue import CATALOGUE, Entry
from dashboard.analyses.framework.description import Analysis, Case, Command, Setting
from dashboard.analyses.framework.inputs import Inputs, SettingText
from dashboard.analyses.framework.running import (
    locating,
    parse_settings,
    require_same_units,
    stored_table,
    unit_text,
)
from dashboard.exports.text import json_lines, report_text
from dashboard.report import Download, ResultTable
from dashboard.tables import MAX_UPLOAD_BYTES, read_table
from dashboard.tables.spec import MissingColumns, Question, ReadOptions, SourceFile, Table, TableSpec

_READING = {
    "decimal": "the decimal mark, where the file leaves it open: point or comma",
    "date_order": "where the file leaves it open: day-first or month-first",
    "encoding": "the text encoding, such as windows-1250",
    "sheet": "the sheet to read from a workbook",
}


def analyse(entry: Entry, name: str, arguments: Sequence[str]) -> int:
    analysis = entry.load()
    command = next(command for command in analysis.commands if command.name == name)
    given = vars(_parser(analysis, command).parse_args(arguments))
    with _naming_options(analysis, command):
        case = _case(analysis, command, given)
        with locating(analysis, case):
            report = (command.run or analysis.run)(case)
            notes = [
                note
                for table in case.tables.values()
                for note in _reading_notes(table, given["list_skipped"])
            ]
            for output in command.outputs:
                if path := given[f"output:{output.name}"]:
                    _write(Path(path), output.table(case), case)
            if given["json"]:
                sys.stdout.writelines(json_lines(report, notes))
            else:
                print(report_text(report, notes, details=given["details"]))
    return 0


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _options(analysis: Analysis, command: Command) -> list[Setting]:
    offered = command.settings
    return [
        s
        for s in analysis.settings
        if s.name not in _READING and (s.option if offered is None else s.name in offered)
    ]


def _parser(analysis: Analysis, command: Command) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=f"fleetrisk {command.name}", description=command.help, allow_abbrev=False
    )
    if analysis.files:
        parser.add_argument("files", nargs="+", metavar="FILE", help=analysis.files.replace("%", "%%"))
    for name in dict.fromkeys([*command.positional, *(spec.name for spec in analysis.tables)]):
        if name in analysis.hidden_tables:
            continue
        columns = ", ".join(column.name for column in analysis.table(name).columns)
        text = f"a CSV or spreadsheet file with: {columns}"
        if name in command.positional:
            # A workbook of ours, given first, holds the later ones.
            replaceable = name != command.positional[0] or any(
                name in names for names in analysis.stand_ins.values()
            )
            parser.add_argument(
                f"table:{name}",
                metavar=name.upper(),
                nargs=None if analysis.table(name).required and not replaceable else "?",
                help=text,
            )
        else:
            parser.add_argument(_flag(name), dest=f"table:{name}", metavar="FILE", help=text)
    for name, text in command.companions.items():
        parser.add_argument(_flag(name), dest=f"companion:{name}", metavar="FILE", help=text)
    for output in command.outputs:
        parser.add_argument(
            _flag(output.name), dest=f"output:{output.name}", metavar="FILE", help=output.help
        )
    parser.add_argument("--json", action="store_true", help="print one JSON object at full precision")
    parser.add_argument("--details", action="store_true", help="also print the tables of the page's tabs")
    settings = parser.add_argument_group("settings")
    for setting in _options(analysis, command):
        unit, default = unit_text(setting.unit, analysis, {}), setting.default or setting.placeholder
        text = f"{setting.label}{f' ({unit})' if unit else ''}. {setting.help}"
        text += f" Default: {default}." if default else ""
        words = "|".join(choice.value for choice in setting.choices) if setting.kind == "choice" else ""
        extra: dict[str, Any] = {"nargs": "?", "const": "yes"} if setting.kind == "flag" else {}
        settings.add_argument(
            _flag(setting.name),
            dest=f"setting:{setting.name}",
            action="append" if setting.many or setting.keyed else "store",
            metavar="KEY=VALUE" if setting.keyed else words or ("yes|no" if extra else "VALUE"),
            help=text.replace("%", "%%"),
            **extra,
        )
    reading = parser.add_argument_group("reading files")
    for name, text in _READING.items():
        reading.add_argument(_flag(name), default="", help=text)
    parser.set_defaults(column=[], list_skipped=False)
    if analysis.tables:
        reading.add_argument(
            "--column", action="append", metavar="NAME=HEADER", help="which header holds a column"
        )
    if analysis.tables and not analysis.files:  # an analysis of records has it as a setting
        reading.add_argument(
            "--list-skipped", action="store_true", help="name every skipped row with its reason"
        )
    return parser


def _case(analysis: Analysis, command: Command, given: dict[str, Any]) -> Case:
    paths = {spec.name: path for spec in analysis.tables if (path := given.get(f"table:{spec.name}"))}
    contents = {name: _read(Path(path)) for name, path in paths.items()}
    first = command.positional[0] if command.positional else ""
    saved, sheets = _exported(analysis, contents.get(first), paths.get(first, ""))
    columns = _pairs(given["column"], "--column")
    for name, _ in columns:
        if not any(column.name == name for spec in analysis.tables for column in spec.columns):
            raise InputError(f'There is no column "{name}".', "--help lists the columns.", file="--column")

    def table(spec: TableSpec) -> Table:
        own = tuple(pair for pair in columns if any(column.name == pair[0] for column in spec.columns))
        options = ReadOptions(**{name: given[name] for name in _READING}, columns=own)
        if not options.sheet and contents[spec.name] == contents.get(first):
            options = replace(options, sheet=sheets.get(spec.name, ""))
        return read_table(contents[spec.name], paths[spec.name], spec, options)

    tables = {spec.name: table(spec) for spec in analysis.tables if spec.name in paths}
    # Whether a table may be left out depends on which others have rows.
    known = replace(
        saved, tables={**saved.tables, **{name: [{}] * len(read) for name, read in tables.items()}}
    )
    for name in command.positional:
        needed = analysis.table(name).required and name not in analysis.unused_tables(known.tables)
        if needed and name not in known.tables:
            usage = " ".join(map(str.upper, command.positional))
            raise InputError(
                f"The file {name.upper()} is required.", f"Run: fleetrisk {command.name} {usage}"
            )
    tables = {
        spec.name: tables[spec.name] if spec.name in paths else stored_table(analysis, known, spec)
        for spec in analysis.tables
    }
    main = tables[analysis.tables[0].name].labels if tables else {}
    texts: dict[str, SettingText] = {**main, **saved.settings}
    texts |= {name: given[name] for name in _READING if given[name]}
    for setting in _options(analysis, command):
        if (value := given[f"setting:{setting.name}"]) is not None:
            texts[setting.name] = _keyed(setting, value) if setting.keyed else value
    for read in tables.values():
        require_same_units(analysis, read, texts)
    settings = parse_settings(analysis, texts)
    files = [_records_file(path) for path in given.get("files", ())]
    files += [
        _records_file(path, role) for role in command.companions if (path := given[f"companion:{role}"])
    ]
    return Case(tables, settings, files)


def _exported(analysis: Analysis, data: bytes | None, path: str) -> tuple[Inputs, Mapping[str, str]]:
    """An exported workbook brings its settings, its other tables and the sheet of each table."""
    # Only a zip file can be one, and the code that reads it is slow to import.
    found = exports.read_exported(data, path) if data and data.startswith(b"PK") else None
    if found and CATALOGUE[found.analysis].model == CATALOGUE[analysis.name].model:
        return found.inputs, found.sheets
    return Inputs(), {}


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_UPLOAD_BYTES + 1)  # one byte more lets the reader state the limit
    except OSError as error:
        raise InputError(
            f"The file cannot be opened: {error.strerror}.", "Check the path.", file=str(path)
        ) from None


def _records_file(path: str, role: str = "") -> SourceFile:
    data = _read(Path(path))
    return SourceFile(path, hashlib.sha256(data).hexdigest(), lambda: data, role)


def _write(path: Path, table: ResultTable, case: Case) -> None:
    if any(path.resolve() == Path(file.name).resolve() for file in case.files):
        raise InputError("This is one of the files being read.", "Choose another name.", file=str(path))
    name = path.name if path.suffix.lower() == ".xlsx" else "table.csv"
    try:
        path.write_bytes(exports.download_bytes(Download("", "", name.lower(), lambda: table)))
    except OSError as error:
        raise InputError(
            f"The file cannot be written: {error.strerror}.", "Check the path.", file=str(path)
        ) from None


def _pairs(texts: Sequence[str], option: str) -> list[tuple[str, str]]:
    for text in texts:
        if "=" not in text:
            raise InputError("An equals sign is missing.", "Write it as NAME=VALUE.", file=option, value=text)
    return [(text.partition("=")[0].strip(), text.partition("=")[2].strip()) for text in texts]


def _keyed(setting: Setting, texts: Sequence[str]) -> SettingText:
    pairs = _pairs(texts, _flag(setting.name))
    return (
        {key: [value for other, value in pairs if other == key] for key, _ in pairs}
        if setting.many
        else dict(pairs)
    )


def _reading_notes(table: Table, list_skipped: bool) -> list[str]:
    rows = table.skipped if list_skipped else ()
    skipped = [
        f"{table.file}, {row.sheet + ' ' if row.sheet else ''}row {row.row} skipped: {row.reason}"
        for row in rows
    ]
    return [*table.notes, *skipped]


@contextmanager
def _naming_options(analysis: Analysis, command: Command) -> Iterator[None]:
    """Words a fault's place and remedy in terms of this command's options."""
    try:
        yield
    except Question as question:
        answers = " or ".join(
            f"{_flag(question.option)} {shlex.quote(answer.value)}" for answer in question.answers
        )
        question.remedy += f" Run again with {answers}."
        raise
    except MissingColumns as error:
        if analysis.tables and error.missing:
            error.remedy += f" To name a column, add --column {error.missing[0]}=HEADER."
        raise
    except InputError as error:
        if error.setting in {*_READING, *(setting.name for setting in _options(analysis, command))}:
            error.header = _flag(error.setting or "")
        raise
