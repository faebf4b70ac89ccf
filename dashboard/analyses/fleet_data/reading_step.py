"""How the files are being read, with a control to correct each guess. It is shown even when reading fails."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress

from core import InputError
from dashboard.analyses.fleet_data.demonstration import FILES
from dashboard.analyses.fleet_data.inputs import ReadingSettings, reading_of
from dashboard.analyses.framework.description import Case, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.shared.labels import WORK_UNIT
from dashboard.records import Records, read_fleet, screening
from dashboard.records.contents import MOST_MEANINGS
from dashboard.records.guessing import KIND_ROLES, find_header
from dashboard.records.labels import EMPTY, by_frequency
from dashboard.records.life_data import life_unit
from dashboard.records.life_data_status import STATUS_MEANINGS, status_meanings
from dashboard.records.meanings import MEANING_ROLES, MEANINGS, meanings_of
from dashboard.records.open_questions import NO_VEHICLES, open_questions
from dashboard.records.reading import NO_COLUMN
from dashboard.report import Action, Block, Control, Download, Field, Fold, ResultTable, Toolbar
from dashboard.report.formatting import counted, listed, number, quoted, shortened
from dashboard.tables import Choice

_PREVIEW_ROWS, _PREVIEW_COLUMNS, _MOST_CHOICES = 4, 30, 1000
_USUAL_ROLES = ("vehicle", "component", "event", "status", "cost")
_AS_TYPED = Choice("failure", "As its kind of work says")
_REASONS = (
    _AS_TYPED,
    *(choice for choice in MEANINGS[1:] if choice.value not in ("visit", "end", "preventive")),
)
_STATUSES = (Choice("failure", "Carried out"), *(c for c in MEANINGS if c.value in ("cancelled", "ignore")))


def _with_proposals(case: Case, inputs: Inputs) -> Inputs:
    for doubt in open_questions(Records(reading_of(case))):
        if doubt.proposed:
            entries = inputs.settings.get(doubt.setting)
            keyed = {**(entries if isinstance(entries, Mapping) else {}), doubt.key: doubt.proposed}
            inputs = inputs.with_settings(**{doubt.setting: keyed if doubt.key else doubt.proposed})
    return inputs


ACCEPT_PROPOSALS = Transfer(
    "accept-proposals",
    "fleet-data",
    "fleet-data",
    _with_proposals,
    "The proposed answers are in use. Change them under “How the files are read”.",
)


def setup(case: Case) -> Sequence[Block]:
    templates = Toolbar(
        [Download(key, label, name, content) for key, (label, name, content) in FILES.items()],
        "Made-up files to use as templates",
    )
    try:
        records = Records(reading_of(case))
    except InputError:
        return [templates]  # the page shows this error from the run
    settings, meanings = ReadingSettings.of(case), _meanings(records)
    columns, more_columns = _columns(records)
    blocks = [*_open_questions(case, records), Toolbar(columns, "Columns")]
    blocks += [Fold("More columns", [Toolbar(more_columns)])] if more_columns else []
    blocks += [_preview(records), *meanings, _filters(settings, records)]
    if records.has("vehicle"):
        blocks.append(_unknown_vehicles(records))
    return [*blocks, Fold("Templates", [templates])]


def questions(records: Records) -> list[Block]:
    """What the files leave open, each with the answer in use. It goes before the result."""
    if not records.doubts:
        return []
    controls = [
        Control(doubt.setting, doubt.key, doubt.text, doubt.choices or None, doubt.proposed)
        for doubt in records.doubts
    ]
    title = (
        "Check how the file was read: 1 question, with a proposed answer"
        if len(controls) == 1
        else f"Check how the file was read: {len(controls)} questions, each with a proposed answer"
    )
    return [Fold(title, [Toolbar(controls)])]


def _open_questions(case: Case, records: Records) -> list[Block]:
    """Unlike the others, these stop the reading, so a proposed answer is not in use until it is accepted."""
    if records.layout.kind == "events":
        with suppress(InputError):
            read_fleet(reading_of(case))
            return []
    controls, asked = [], open_questions(records)
    for doubt in asked:
        proposed = [each.text for each in doubt.choices if each.value == doubt.proposed]
        label = f"{doubt.text} Proposed: {proposed[0]}" if proposed else doubt.text
        controls.append(Control(doubt.setting, doubt.key, label, doubt.choices, ""))
    accept = [Action(ACCEPT_PROPOSALS.key, "Use the proposed answers", primary=True)]
    is_proposed = any(doubt.proposed for doubt in asked)
    return [Toolbar([*controls, *accept * is_proposed], "To get a result, answer these")] if controls else []


def _preview(records: Records) -> ResultTable:
    raw, files = records.tables[0], records.files
    rows = [row[:_PREVIEW_COLUMNS] for row in raw.row_texts(range(min(len(raw), _PREVIEW_ROWS)))]
    sizes = [
        f"{table.file}: {counted(len(table), noun)}"
        for noun, tables in (
            ("row", files.logs),
            ("registered vehicle", files.registers),
            ("code", files.code_lists),
        )
        for table in tables
    ]
    return ResultTable(
        "preview",
        f"The first rows of {raw.file}",
        [Field(header) for header in raw.headers[:_PREVIEW_COLUMNS]],
        [[shortened(cell) for cell in row] for row in rows],
        "; ".join(sizes) + ".",
    )


def _columns(records: Records) -> tuple[list[Control], list[Control]]:
    """Those in use, and the others. One that is missing is an open question."""
    layout, chosen = records.layout, dict(records.reading.columns)
    headers = [Choice(header) for header in records.all_headers]
    shown = [Control("kind", value=layout.kind)]
    others: list[Control] = []
    if layout.kind == "events":
        clocks = sum(map(records.has, ("date", "odometer", "age")))
        (shown if clocks != 1 else others).append(Control("clock", value=layout.clock))
    for role in KIND_ROLES[layout.kind]:
        unset = layout.no_vehicles if role == "vehicle" else "" if role in layout.missing else NO_COLUMN
        header = next(iter(records.headers(role)), unset)
        if role in chosen:
            header = next(filter(None, (find_header(raw, chosen[role]) for raw in records.tables)), header)
        blanks = NO_VEHICLES if role == "vehicle" else (Choice(NO_COLUMN),)
        control = Control(role, choices=[*blanks, *headers], value=header)
        if role not in layout.missing:
            (shown if records.has(role) or role in (*chosen, *_USUAL_ROLES) else others).append(control)
    if records.has("cost") and layout.kind == "events":
        added = layout.added_costs or records.reading.added_costs
        control = Control("added_cost", choices=[Choice(NO_COLUMN), *headers], value=added)
        (shown if added else others).append(control)
        shown.append(Control("currency"))
    if records.has("downtime"):
        others.append(Control("downtime_unit"))
    if layout.kind == "life" and (records.reading.inspections or not records.has("last_working")):
        others.append(Control("inspections"))
    if layout.clock != "date" and layout.kind != "states":
        unit = ""
        with suppress(InputError):
            unit = screening.header_unit(records, layout.clock) if layout.clock else life_unit(records)
        shown.append(Control("work_unit", label=f"{WORK_UNIT.label} ({unit} in the file)" if unit else ""))
    return shown, others


def _meanings(records: Records) -> list[Block]:
    """Kinds of work and life data's statuses stand open. Reasons and order statuses seldom need a look."""
    blocks: list[Block] = []
    for role in filter(records.has, (*MEANING_ROLES, "status")):
        choices = {"status": STATUS_MEANINGS, "reason": _REASONS, "order_status": _STATUSES}.get(
            role, MEANINGS
        )
        is_main = role in ("event", "status")
        with suppress(InputError):  # a faulty code list, which the page shows from the run
            meanings = status_meanings(records) if role == "status" else meanings_of(records, role)
            # In a long list, first those that are unknown, or else those that change something.
            shown = sorted(
                meanings, key=lambda value: bool(meanings[value]) == is_main and len(meanings) > MOST_MEANINGS
            )
            controls = [
                Control(
                    "meaning",
                    value,
                    f"{quoted(value)} means",
                    choices,
                    meanings[value] or "failure" * (not is_main),
                )
                for value in shown[:MOST_MEANINGS]
            ]
            title = f"What the values in “{records.headers(role)[0]}” mean"
            blocks.append(Toolbar(controls, title) if is_main else Fold(title, [Toolbar(controls)]))
    return blocks


def _unknown_vehicles(records: Records) -> Fold:
    vehicles, chosen = by_frequency(records.labels("vehicle")), records.reading.unknown_vehicles
    vehicles.pop("", None)
    control = Control("unknown_vehicle", choices=_choices(vehicles, chosen))
    return Fold(f"Unknown vehicles: {listed(chosen)}" if chosen else "Unknown vehicles", [Toolbar([control])])


def _filters(settings: ReadingSettings, records: Records) -> Toolbar:
    reading, headers = records.reading, records.all_headers
    dated = records.has("date") or records.has("start")
    controls = [
        Control(name) for name, day in (("since", reading.since), ("until", reading.until)) if dated or day
    ]
    if records.layout.clock == "date":
        controls.append(Control("observed_until"))
    picked = settings.filter_column if settings.filter_column in headers else ""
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
