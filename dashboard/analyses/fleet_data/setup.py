"""How the files are being read, with a control to correct each guess. It is shown even when reading fails."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from core import InputError
from dashboard.analyses.fleet_data.demonstration import FILES
from dashboard.analyses.fleet_data.settings import reading_of
from dashboard.analyses.framework.description import Case
from dashboard.analyses.shared.labels import WORK_UNIT
from dashboard.records import screening
from dashboard.records.guessing import KIND_ROLES, MOST_MEANINGS, find_header
from dashboard.records.labels import EMPTY, by_frequency
from dashboard.records.reading import NO_COLUMN
from dashboard.records.rows import Records
from dashboard.report import Block, Control, Download, Field, Fold, ResultTable, Toolbar
from dashboard.report.formatting import counted, listed, number, quoted, shortened
from dashboard.tables import Choice

_PREVIEW_ROWS, _PREVIEW_COLUMNS, _MOST_CHOICES = 5, 30, 1000
_CLOCKS = ("date", "odometer", "age")


def setup(case: Case) -> Sequence[Block]:
    templates = Toolbar(
        [Download(key, label, name, content) for key, (label, name, content) in FILES.items()],
        "Made-up files to use as templates",
    )
    try:
        records = Records(reading_of(case))
    except InputError:
        return [templates]  # the page shows this error from the run
    blocks: list[Block] = [_preview(records), _columns(records)]
    role = {"events": "event", "life": "status"}.get(records.layout.kind, "")
    if records.has(role):
        meanings = screening.meanings_of(records, role)
        # The unknown ones first, so that a long list can be worked through.
        shown = sorted(meanings, key=lambda value: bool(meanings[value]) and len(meanings) > MOST_MEANINGS)
        controls = [
            Control("meaning", value, f"“{shortened(value)}” means", value=meanings[value]) for value in shown
        ]
        blocks.append(
            Toolbar(controls[:MOST_MEANINGS], f"What the values in “{records.headers(role)[0]}” mean")
        )
    blocks.append(_filters(case, records))
    if records.has("vehicle"):
        blocks.append(_unknown_vehicles(records))
    return [*blocks, Fold("Templates", [templates])]


def placeholder_question(records: Records) -> list[Block]:
    """Placed before the result, because the answer can change all of it."""
    if not records.suspects:
        return []
    names = dict.fromkeys([*records.suspects, *records.reading.unknown_vehicles])
    choices = [Choice(name, f"Vehicle “{shortened(name)}” is unknown: skip its rows") for name in names]
    label = f"{counted(sum(records.suspects.values()), 'row')} may name a placeholder, not a real vehicle"
    return [Toolbar([Control("unknown_vehicle", label=label, choices=choices)])]


def spelling_question(records: Records) -> list[Block]:
    if not records.misspellings:
        return []
    choices = [
        Choice(name, f"{quoted(name)} is {quoted(meant)}")
        for name, meant in list(records.misspellings.items())[:_MOST_CHOICES]
    ]
    return [Toolbar([Control("misspelt", choices=choices)])]


def _unknown_vehicles(records: Records) -> Fold:
    vehicles, chosen = by_frequency(records.labels("vehicle")), records.reading.unknown_vehicles
    vehicles.pop("", None)
    likely = {name: vehicles[name] for name in screening.placeholders(vehicles)}
    control = Control("unknown_vehicle", choices=_choices(likely | vehicles, chosen))
    return Fold(f"Unknown vehicles{': ' * bool(chosen)}{listed(chosen)}", [Toolbar([control])])


def _preview(records: Records) -> ResultTable:
    raw = records.tables[0]
    rows = [row[:_PREVIEW_COLUMNS] for row in raw.row_texts(range(min(len(raw), _PREVIEW_ROWS)))]
    sizes = [f"{table.file}: {counted(len(table), 'row')}" for table in records.tables]
    return ResultTable(
        "preview",
        f"The first rows of {raw.file}",
        [Field(header) for header in raw.headers[:_PREVIEW_COLUMNS]],
        [[shortened(cell) for cell in row] for row in rows],
        "; ".join(sizes) + ".",
    )


def _columns(records: Records) -> Toolbar:
    layout, chosen = records.layout, dict(records.reading.columns)
    headers = [Choice(header) for header in records.all_headers]
    controls = [Control("kind", value=layout.kind)]
    if layout.kind == "events":
        controls.append(Control("clock", value=layout.clock))
    for role in KIND_ROLES[layout.kind]:
        if role not in _CLOCKS or role in (layout.clock, "date"):
            header = next(iter(records.headers(role)), "" if role in layout.missing else NO_COLUMN)
            if role in chosen:
                header = next(
                    filter(None, (find_header(raw, chosen[role]) for raw in records.tables)), header
                )
            controls.append(Control(role, choices=[Choice(NO_COLUMN), *headers], value=header))
    if layout.clock != "date" and layout.kind != "states":
        unit = ""
        with suppress(InputError):
            unit = screening.header_unit(records, layout.clock or "time")
        controls.append(Control("work_unit", label=f"{WORK_UNIT.label} ({unit} in the file)" if unit else ""))
    return Toolbar(controls, "Columns")


def _filters(case: Case, records: Records) -> Toolbar:
    reading, headers = records.reading, records.all_headers
    dated = records.has("date") or records.has("start")
    controls = [Control(name) for name in ("since", "until") if dated or case.settings[name]]
    if records.layout.clock == "date":
        controls.append(Control("observed_until"))
    picked = case.settings["filter_column"] if case.settings["filter_column"] in headers else ""
    controls.append(Control("filter_column", choices=[Choice(header) for header in headers], value=picked))
    for setting, active in (("only", dict(reading.only)), ("without", dict(reading.without))):
        for header in dict.fromkeys([*active, *filter(None, [picked])]):
            values = {value or EMPTY: rows for value, rows in by_frequency(records.texts(header)).items()}
            label = f"{shortened(header)}: {'keep only' if setting == 'only' else 'leave out'}"
            controls.append(Control(setting, header, label, _choices(values, active.get(header, ()))))
    return Toolbar(controls, "Rows to use")


def _choices(rows: dict[str, int], chosen: Sequence[str]) -> list[Choice]:
    names = dict.fromkeys([*list(rows)[:_MOST_CHOICES], *chosen])
    return [Choice(name, f"{shortened(name)} ({number(rows.get(name, 0))})") for name in names]
