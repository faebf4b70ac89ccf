"""``fleetrisk advise``: the plan that “Plan maintenance” gives on the Fleet data page, in one command."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from core import InputError
from core.maintenance import Objective
from dashboard.analyses import fleet_data, maintenance
from dashboard.analyses.fleet_data.inputs import COMPANIONS, FleetSettings, reading_of
from dashboard.analyses.fleet_data.tabs.rows import row_notes
from dashboard.analyses.framework.description import Analysis, Case, Command, Setting
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import build_case, locating, parse_settings, require_same_units
from dashboard.analyses.maintenance.calendar.inputs import VEHICLES
from dashboard.analyses.maintenance.tables import COMPONENTS
from dashboard.analyses.transfers.records_to_plan import fill_plan, life_data, source_of, work_orders
from dashboard.analyses.transfers.records_to_plan.merging import FITTED
from dashboard.records import Records, kind_of, read_fleet
from dashboard.report import Report
from dashboard.report.formatting import named
from dashboard.tables import normalise, to_cells
from dashboard.tables.spec import Cells, Table

_RECORDS, _PLAN = fleet_data.ANALYSIS, maintenance.ANALYSIS
PARTS = replace(COMPONENTS, name="parts", title="Parts", required=False, any_of=())

_LABELS = ("currency", "work_unit")  # the reader takes these, and hands them on
_OF_THE_PLAN = tuple(
    replace(each, option=True, default=Objective.POLICY.value if each.name == "objective" else each.default)
    for each in _PLAN.settings
    if (each.option or each.name == "plan_type") and each.name not in _LABELS
)
_LIFETIMES = next(command for command in _RECORDS.commands if command.name == "lifetimes")
_OF_THE_RECORDS = tuple(
    each
    for each in _RECORDS.settings
    if each.name in (_LIFETIMES.settings or ()) and each.name not in {other.name for other in _OF_THE_PLAN}
)


def run(case: Case) -> Report:
    parts = case.tables[PARTS.name]
    records = _records_case(case)
    own = _own_cells(parts, source_of(records).components(records))
    given = Inputs(
        {
            COMPONENTS.name: [{"code": code, **cells} for code, cells in own.items()],
            VEHICLES.name: to_cells(case.tables[VEHICLES.name]),
        }
    )
    options = _given(case, _PLAN, _OF_THE_PLAN)
    inputs = fill_plan(records, given, own, _vehicle_type(records, options.get("plan_type", "")))
    labels = {"currency": parts.labels.get("currency", "")} | {k: v for k, v in inputs.settings.items() if v}
    require_same_units(_PLAN, parts, labels)
    with _placing_faults(parts, list(own), [row["code"] for row in inputs.tables[COMPONENTS.name]]):
        plan = build_case(_PLAN, replace(inputs, settings=labels))
        plan = replace(plan, settings={**plan.settings, **options})
        with locating(_PLAN, plan):
            report = _PLAN.run(plan)
    ledger = _ledger(records)
    notes = row_notes(ledger, FleetSettings.of(records).list_skipped)
    return replace(
        report, warnings=[*report.warnings, *ledger.warnings], assumptions=[*notes, *report.assumptions]
    )


def _given(case: Case, of: Analysis, offered: tuple[Setting, ...]) -> dict[str, Any]:
    """The options that differ from their defaults on the page."""
    defaults = parse_settings(of, {})
    return {
        each.name: value for each in offered if (value := case.settings[each.name]) != defaults[each.name]
    }


def _records_case(case: Case) -> Case:
    """As the page reads a new upload. A unit in a header of the parts is no label for the log."""
    uploaded = build_case(_RECORDS, _RECORDS.for_own_data(Inputs()) if _RECORDS.for_own_data else Inputs())
    stated = case.tables[PARTS.name].labels
    given = _given(case, _RECORDS, _OF_THE_RECORDS)
    given = {name: value for name, value in given.items() if name not in stated or stated[name] != value}
    return Case(uploaded.tables, {**uploaded.settings, **given}, case.files)


def _own_cells(parts: Table, components: list[str]) -> dict[str, Cells]:
    """By the log's spelling of each code. A part that the log lacks must bring its own lifetime."""
    spelling = {normalise(code): code for code in components} | {code: code for code in components}
    own: dict[str, Cells] = {}
    for position, row in enumerate(to_cells(parts)):
        code = spelling.get(row["code"]) or spelling.get(normalise(row["code"]))
        if code in own or (code is None and not any(row[name] for name in FITTED)):
            raise InputError(
                "This part is listed twice." if code else "The records do not name this part.",
                f"Give one row to each of {named(components, 12)}. Any other part needs a distribution and a "
                "mean life.",
                table=PARTS.name,
                item=position,
                column="code",
                value=row["code"],
            )
        own[code or row["code"]] = {name: text for name, text in row.items() if text and name != "code"}
    return own


def _vehicle_type(records: Case, wanted: str) -> str:
    reading = reading_of(records)
    known = work_orders.vehicle_types(read_fleet(reading)) if wanted and kind_of(reading) == "events" else {}
    if wanted and wanted not in known:
        remedy = (
            f"Use one of {named(known)}." if known else "Give --register a file with each vehicle's type."
        )
        raise InputError(
            "The records name no such type of vehicle.", remedy, setting="plan_type", value=wanted
        )
    return wanted


@contextmanager
def _placing_faults(parts: Table, own_codes: list[str], codes: list[str]) -> Iterator[None]:
    """The plan's table is not on screen here, so a fault in it is placed in the file of parts."""
    try:
        yield
    except InputError as error:
        for fault in (error, *error.others):
            if fault.table == COMPONENTS.name and fault.item is not None and fault.item < len(codes):
                code, fault.table, fault.row = codes[fault.item], None, None
                fault.file = f"--parts, for {named([code])}"
                if code in own_codes:
                    parts.locate(fault, own_codes.index(code))
        raise


def _ledger(records: Case) -> Records:
    is_log = source_of(records) is work_orders
    return read_fleet(reading_of(records)).ledger if is_log else life_data.study(records).records


ANALYSIS = Analysis(
    _PLAN.name,
    run,
    commands=(
        Command(
            "advise",
            "Say what to start, stop and change, going by work orders. --parts overrides what they say.",
            companions=COMPANIONS,
        ),
    ),
    examples=(),
    tables=(PARTS, VEHICLES),
    settings=(*_OF_THE_RECORDS, *_OF_THE_PLAN),
    files="Work orders or fault reports, or a list of lifetimes. Several files of one kind are read as one.",
)
