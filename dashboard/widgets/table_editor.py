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
from dashboard.tables.spec import Cells, Choice, Column, TableSpec
from dashboard.widgets.basics import address, command_button, download_link, icon, menu
from dashboard.widgets.native import Deferred

_FLAG_CHOICES = (Choice("yes"), Choice("no"))
_HINT = "Type, paste from Excel, or drop a file. Ticked rows are filled together."
_ROWS_MEASURED = 200
_LONGEST_NUMBER = 11  # characters, as the grid shortens it
_NARROWEST_TEXT = 110  # long names give way first, so that the numbers stay in view


def table_editor(analysis: Analysis, spec: TableSpec, inputs: Inputs) -> Component:
    rows = inputs.tables.get(spec.name, ())
    columns = [_column(column, column_header(column, analysis, inputs), rows) for column in spec.columns]
    folded = [column["field"] for column in columns if column["hide"]]
    optional = not spec.required and spec is not analysis.tables[0]
    base = f"api/{analysis.name}"
    tools = [
        command_button([icon("upload"), "Upload"], "chooseFiles", table=spec.name),
        menu(
            "Download",
            [
                download_link(
                    "Template (Excel)", address(f"{base}/template/{spec.name}.xlsx"), "dropdown-item"
                ),
                download_link("Template (CSV)", address(f"{base}/template/{spec.name}.csv"), "dropdown-item"),
                download_link(
                    "This table (Excel)", address(f"{base}/table/{spec.name}.xlsx"), "dropdown-item"
                ),
                download_link("This table (CSV)", address(f"{base}/table/{spec.name}.csv"), "dropdown-item"),
            ],
        ),
        command_button([icon("plus-lg"), "Add row"], "addRow", table=spec.name),
        command_button([icon("dash-lg"), "Remove ticked rows"], "removeRows", table=spec.name),
        command_button(
            [icon("layout-three-columns"), "More columns"], "toggleColumns", table=spec.name, columns=folded
        )
        if folded
        else None,
        html.Span(_HINT, className="caption"),
    ]
    return html.Details(
        [
            html.Summary(
                [html.H3(spec.title), html.Span("optional", className="caption") if optional else None]
            ),
            html.P(spec.help, className="caption") if spec.help else None,
            html.Div(tools, className="toolbar"),
            Deferred(children=_grid(spec, columns, rows), className="grid", style={"--rows": len(rows)}),
            html.P("Esc leaves the table.", className="caption grid-hint", tabIndex="0"),
        ],
        open=not optional or bool(rows),
        className="block fold table-editor",
        **{"data-input-table": spec.name},
    )


def _grid(spec: TableSpec, columns: Sequence[dict[str, Any]], rows: Sequence[Cells]) -> Component:
    row_number = {
        "colId": "#",
        "headerName": "Row",
        "valueGetter": {"function": "params.node.rowIndex + 1"},
        "editable": False,
        "width": 56,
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
            "cellClassRules": {"faulty": "cellFault(params)"},
            "tooltipValueGetter": {"function": "cellTooltip(params)"},
        },
        dashGridOptions={
            "context": {"table": spec.name, "unique": [c.name for c in spec.columns if c.unique]},
            "rowHeight": 30,
            "headerHeight": 34,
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
        eventListeners={"cellValueChanged": ["cellEdited(params)"]},
        style={"height": "100%"},
    )


def column_header(column: Column, analysis: Analysis, inputs: Inputs) -> str:
    unit = unit_text(column.unit, analysis, inputs.settings)
    return f"{column.label} ({unit})" if unit else column.label


def _column(column: Column, header: str, rows: Sequence[Cells]) -> dict[str, Any]:
    longest = max((len(row.get(column.name, "")) for row in rows[:_ROWS_MEASURED]), default=0)
    if column.kind == "number" and not column.choices:
        longest = min(longest, _LONGEST_NUMBER)
    choices = _FLAG_CHOICES if column.kind == "flag" else column.choices
    longest = max(
        longest + 3 * bool(choices), *(len(word) + 1 for word in header.split()), len(header) // 2 + 1
    )
    width = min(230, max(72, 26 + round(6.6 * longest)))
    definition: dict[str, Any] = {
        "field": column.name,
        "headerName": header,
        "headerTooltip": column.help or None,
        "minWidth": min(width, _NARROWEST_TEXT) if column.kind == "text" else width,
        "flex": width,
        "hide": column.expert and not any(row.get(column.name) for row in rows),
    }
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
