"""What else changes when a table is replaced: whatever described the fleet that was there before."""

from __future__ import annotations

from dataclasses import replace

from dashboard.analyses.framework.catalogue import CATALOGUE
from dashboard.analyses.framework.description import Analysis, Setting
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import example_inputs, require_same_units
from dashboard.tables import Table, TableSpec, to_cells


def with_table(analysis: Analysis, inputs: Inputs, table: Table) -> Inputs:
    """The user's main table also clears the example's optional tables, which would describe another fleet."""
    tables = {**inputs.tables, table.spec.name: to_cells(table)}
    if table.spec is not analysis.tables[0]:
        require_same_units(analysis, table, inputs.settings)
    example, leads = inputs.example, _leads(analysis, table)
    tables |= {name: [] for name in _displaced(analysis, table.spec.name)}
    if leads:  # what was kept out of sight describes the rows that are gone
        tables = {name: rows for name, rows in tables.items() if name not in analysis.hidden_tables}
    if example and not analysis.files:
        left = [spec for spec in example_tables(analysis, inputs) if spec is not table.spec]
        if leads:
            tables.update({spec.name: [] for spec in left if not spec.required})
        if not any(tables.get(spec.name) for spec in left) and (leads or inputs.origin):
            example = ""
    dropped = {setting.name for setting in _model_settings(analysis) if setting.view}
    dropped |= {setting.name for setting in outdated_settings(analysis, inputs, table)}
    settings = {name: value for name, value in inputs.settings.items() if name not in dropped}
    origin = inputs.origin if analysis.files else table.file
    own = replace(
        inputs, tables=tables, settings={**settings, **table.labels}, example=example, origin=origin
    )
    return analysis.for_own_data(own) if leads and analysis.for_own_data else own


def example_tables(analysis: Analysis, inputs: Inputs) -> list[TableSpec]:
    """The tables that still hold the example's rows."""
    original = example_inputs(analysis.name, inputs.example).tables if inputs.example else {}
    return [
        spec
        for spec in analysis.tables
        if (rows := inputs.tables.get(spec.name)) and rows == original.get(spec.name)
    ]


def outdated_settings(analysis: Analysis, inputs: Inputs, table: Table) -> list[Setting]:
    """The settings that the example brought, and those that point at rows of a main table that is gone."""
    if not _leads(analysis, table):
        return []
    given = example_inputs(analysis.name, inputs.example).settings if inputs.example else {}
    naming = [column.name for column in table.spec.columns[:2]]
    before, after = (
        {tuple(row.get(name, "") for name in naming) for row in rows}
        for rows in (inputs.tables.get(table.spec.name, ()), to_cells(table))
    )
    return [
        setting
        for setting in _model_settings(analysis)
        if (text := inputs.settings.get(setting.name))
        and not (setting.view or setting.name in table.labels)
        and (text == given.get(setting.name) or (_points_at_rows(setting) and not before <= after))
    ]


def _leads(analysis: Analysis, table: Table) -> bool:
    """Whether it describes a fleet anew. Beside records files, a table only adds to them."""
    first = analysis.tables[0]
    return not analysis.files and (
        table.spec is first or not first.required or table.spec.name in analysis.stand_ins
    )


def _displaced(analysis: Analysis, name: str) -> list[str]:
    """The tables on the other side of a stand-in: a model is given in one way or the other."""
    stand_ins = analysis.stand_ins
    return [*stand_ins.get(name, ()), *(other for other, names in stand_ins.items() if name in names)]


def _points_at_rows(setting: Setting) -> bool:
    return setting.place == "report" and (setting.keyed or setting.kind in ("id", "text"))


def _model_settings(analysis: Analysis) -> list[Setting]:
    """Also those of the pages that share these inputs."""
    model = CATALOGUE[analysis.name].model
    sharing = [entry.load() for entry in CATALOGUE.values() if entry.model == model]
    return list({setting.name: setting for other in sharing for setting in other.settings}.values())
