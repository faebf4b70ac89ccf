"""An input table: its upload, template and editable grid. ``assets/js/grid*.js`` is its other half."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import dash_ag_grid as dag
from dash import html
from dash.development.base_component import Component

from dashboard.analyses.framework.description import Analysis
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.framework.running import unit_text
from dashboard.report.formatting import counted, titled
from dashboard.tables.spec import Cells, Choice, Column, TableSpec
from dashboard.widgets.basics import address, command_button, download_link, help_button, icon, menu
from dashboard.widgets.native import Grid, OnDemand

_FLAG_CHOICES = (Choice("yes"), Choice("no"))
_HINT = "Type, paste from Excel, or drop a file. Ticked rows are filled together."
_ROWS_MEASURED = 2000
_LONGEST_NUMBER = 11  # characters, as the grid shortens it
_LONGEST_TEXT = 48  # a longer one is cut only where the other columns need the room
_LETTER_WIDTH, _CELL_PADDING, _NARROWEST = 6.5, 22, 64  # pixels at a zoom of 1


def table_editor(analysis: Analysis, spec: TableSpec, inputs: Inputs) -> Component:
    rows = inputs.tables.get(spec.name, ())
    columns = [_column(column, analysis, inputs, rows) for column in spec.columns]
    folded = [column["field"] for column in columns if column["hide"]]
    files = (
        ("This table (Excel)", "table", "xlsx"),
        ("This table (CSV)", "table", "csv"),
        ("Template (Excel)", "template", "xlsx"),
        ("Template (CSV)", "template", "csv"),
    )
    downloads = [
        download_link(label, address(f"api/{analysis.name}/{what}/{spec.name}.{kind}"), "dropdown-item")
        for label, what, kind in files
    ]
    tools = [
        command_button([icon("plus-lg"), "Add row"], "addRow", table=spec.name),
        command_button([icon("dash-lg"), "Remove ticked rows"], "removeRows", table=spec.name),
        command_button(
            [icon("layout-three-columns"), "More columns"], "toggleColumns", table=spec.name, columns=folded
        )
        if folded
        else None,
        command_button([icon("upload"), "Upload"], "chooseFiles", table=spec.name),
        menu("Download", downloads),
    ]
    words = f"{spec.help} {_HINT}".strip()
    head = [
        html.H2([spec.title, help_button(words)]),
        html.P(spec.help or _HINT, className="caption"),
        html.Div(tools, className="toolbar"),
    ]
    content = [
        html.Div(head, className="pane-head"),
        html.Div(Grid(grid=_grid(spec, columns, rows)), className="grid"),
        html.P("Esc again closes the table.", className="caption grid-hint", tabIndex="0"),
    ]
    return html.Div(
        OnDemand(name=spec.name, children=content),
        className="table-editor",
        hidden=True,
        tabIndex="-1",
        style={"--rows": len(rows)},
        **{"data-pane": spec.name, "data-input-table": spec.name},
    )


def table_states(analysis: Analysis, inputs: Inputs) -> dict[str, Any]:
    """What an edit can change about each table, so that its grid follows without being rebuilt."""
    referred = {column.refers_to for spec in analysis.tables for column in spec.columns}
    states = {}
    for spec in analysis.tables:
        count = len(inputs.tables.get(spec.name, ()))
        states[spec.name] = {
            "count": counted(count, "row") if count else "empty" if spec.required else "optional",
            "headers": {c.name: _header(c, analysis, inputs) for c in spec.columns if "{" in c.unit},
            "names": _names(spec, inputs) if spec.name in referred else {},
        }
    return states


def _names(spec: TableSpec, inputs: Inputs) -> dict[str, str]:
    """Identifier -> name. Where several rows share an identifier, the first that has a name gives it."""
    key = spec.columns[0].name
    rows = reversed(inputs.tables.get(spec.name, ()))
    return {
        row[key]: row["name"] for row in rows if row.get(key) and row.get("name", "") not in ("", row[key])
    }


def _grid(spec: TableSpec, columns: Sequence[dict[str, Any]], rows: Sequence[Cells]) -> Component:
    row_number = {
        "colId": "#",
        "headerName": "Row",
        "valueGetter": {"function": "params.node.rowIndex + 1"},
        "editable": False,
        "width": 48,
        "pinned": "left",
        "cellClass": "row-number",
    }
    return dag.AgGrid(
        id=f"grid-{spec.name}",
        rowData=[dict(row) for row in rows],
        columnDefs=[row_number, *columns],
        defaultColDef={
            "editable": True,
            "sortable": False,  # messages name rows by their position
            "suppressMovable": True,
            "cellDataType": False,  # every cell is text: a number editor would read 12,5 as 125
            "wrapHeaderText": True,
            "autoHeaderHeight": True,
            "valueSetter": {"function": "setCell(params)"},
            "cellClassRules": {"faulty": "cellFault(params)"},
            "tooltipValueGetter": {"function": "cellTooltip(params)"},
        },
        dashGridOptions={
            "context": {"table": spec.name, "unique": [c.name for c in spec.columns if c.unique]},
            "rowSelection": {"mode": "multiRow", "enableClickSelection": False},
            "selectionColumnDef": {"pinned": "left", "width": 36},
            "stopEditingWhenCellsLoseFocus": True,
            "enterNavigatesVerticallyAfterEdit": True,
            "undoRedoCellEditing": True,
            "suppressColumnVirtualisation": True,
            "animateRows": False,
            "tooltipShowDelay": 300,
            "localeText": {"noRowsToShow": "No rows yet: upload a file, or add a row."},
        },
        eventListeners={
            "cellValueChanged": ["cellEdited(params)"],
            "firstDataRendered": ["gridDrawn(params)"],
        },
        style={"height": "100%"},
    )


def _header(column: Column, analysis: Analysis, inputs: Inputs) -> str:
    return titled(column.label, unit_text(column.unit, analysis, inputs.settings))


def _column(column: Column, analysis: Analysis, inputs: Inputs, rows: Sequence[Cells]) -> dict[str, Any]:
    header = _header(column, analysis, inputs)
    choices = _FLAG_CHOICES if column.kind == "flag" else column.choices
    referred = next((spec for spec in analysis.tables if spec.name == column.refers_to), None)
    names = _names(referred, inputs) if referred else {}
    texts = {row.get(column.name, "") for row in rows[:_ROWS_MEASURED]}
    longest = max((len(f"{text}  {names.get(text, '')}".rstrip()) for text in texts), default=0)
    longest = min(longest, _LONGEST_NUMBER if column.kind == "number" and not choices else _LONGEST_TEXT)
    swatch = 3 * any(choice.colour for choice in choices)
    letters = max(longest + swatch, *(len(word) + 1 for word in header.split()), len(header) // 2 + 1)
    width = max(_NARROWEST, round(_CELL_PADDING + _LETTER_WIDTH * letters))
    definition: dict[str, Any] = {
        "field": column.name,
        "headerName": header,
        "headerTooltip": column.help or None,
        "minWidth": width,
        "flex": width,
        "hide": column.expert and not any(row.get(column.name) for row in rows),
    }
    if referred:
        return definition | {"cellRenderer": "NamedCell", "cellRendererParams": {"table": referred.name}}
    if choices:
        listed = [
            {"value": choice.value, "label": choice.text, "colour": choice.colour, "aliases": choice.aliases}
            for choice in choices
        ]
        definition |= {
            "cellEditor": {"function": "ChoiceEditor"},
            "cellEditorPopup": True,
            "cellEditorParams": {"choices": listed},
            "cellRenderer": "ChoiceCell",
            "cellRendererParams": {"choices": listed},
        }
    elif column.kind in ("number", "integer"):
        definition |= {"type": "rightAligned", "valueFormatter": {"function": "shortNumber(params)"}}
    return definition
