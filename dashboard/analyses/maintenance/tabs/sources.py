"""Where each figure of the plan came from, and which the user has changed since."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from dashboard.analyses.maintenance.carried import FLEET, TYPE, TYPES_DIFFER, Entry
from dashboard.analyses.maintenance.cautions import REFIT
from dashboard.analyses.maintenance.inputs import PlanSettings
from dashboard.analyses.maintenance.study import Study
from dashboard.analyses.maintenance.tables import COMPONENTS
from dashboard.report import Action, Block, Control, Download, Field, Note, ResultTable, Toolbar
from dashboard.report.formatting import MISSING, number, shortened, with_unit
from dashboard.tables.spec import Choice, Column

_COLUMNS = tuple(
    map(COMPONENTS.column, ("mean", "cost", "failure_cost", "downtime", "current_interval", "per_vehicle"))
)
_YOURS = "Your own entry."
_YOURS_INSTEAD = "Your own entry. The records say {value}."
_FIELDS = (Field("Figure"), Field("Value"), Field("Source"))


def source_blocks(study: Study) -> list[Block]:
    rows = {row["code"]: row for row in study.case.tables[COMPONENTS.name].records()}
    first = study.changes[0].component.code if study.changes else next(iter(rows))
    code = study.settings.component if study.settings.component in rows else first
    choices = [Choice(each.code, shortened(study.name(each), 60)) for each in study.components]
    return [
        Toolbar([Control("component", choices=choices, value=code), *_type_controls(study)]),
        ResultTable(
            "part-sources",
            f"The figures of {shortened(study.name(study.parts[code].component), 60)}",
            _FIELDS,
            list(_rows(study, code, _COLUMNS, rows[code])),
            hint="Overwrite any of them in the table of components. A newer export keeps what you entered.",
        ),
        *(Note(entry.source, "info") for entry in study.carried.every(TYPES_DIFFER) if entry.code == code),
        ResultTable("fleet-sources", "The figures of the fleet", _FIELDS, list(_fleet_rows(study))),
        Toolbar(
            [Download("sources", "Download every source", "sources.csv", lambda: _every_source(study, rows))]
        ),
    ]


def _every_source(study: Study, rows: dict[str, dict[str, Any]]) -> ResultTable:
    every = [(code, *line) for code, row in rows.items() for line in _rows(study, code, _COLUMNS, row)]
    every += [("The fleet", *line) for line in _fleet_rows(study)]
    return ResultTable("sources", "Where each figure came from", (Field("Of"), *_FIELDS), every)


def _type_controls(study: Study) -> Iterator[Control | Action]:
    if types := study.carried.every(TYPE):
        choices = [Choice("", "All vehicles"), *(Choice(entry.value, entry.source) for entry in types)]
        yield Control("plan_type", choices=choices)
    yield Action(REFIT, "Fit again")


def _fleet_rows(study: Study) -> Iterator[tuple[str, str, str]]:
    carried = [each for each in PlanSettings.declared() if study.carried.get(FLEET, each.name)]
    return _rows(study, FLEET, carried, vars(study.settings))


def _rows(
    study: Study, code: str, columns: Sequence[Column], values: dict[str, Any]
) -> Iterator[tuple[str, str, str]]:
    for column in columns:
        value, entry = values[column.name], study.carried.get(code, column.name)
        if not study.carried.differs(code, column.name, value):
            source = entry.source if entry else ""
        else:
            source = (
                _YOURS_INSTEAD.format(value=_said(study, column, entry)) if entry and entry.value else _YOURS
            )
        if source:
            yield column.label, _shown(study, column, value), source


def _said(study: Study, column: Column, entry: Entry) -> str:
    try:
        return _shown(study, column, float(entry.value))
    except ValueError:
        return entry.value


def _shown(study: Study, column: Column, value: str | float | None) -> str:
    if value is None or isinstance(value, str):
        return value or MISSING
    return with_unit(number(value), column.unit.format(currency=study.currency, work_unit=study.unit))
