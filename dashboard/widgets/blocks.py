"""The blocks of a report, as components."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from dash import html
from dash.development.base_component import Component

from dashboard.analyses.framework.description import Analysis
from dashboard.analyses.framework.inputs import Inputs
from dashboard.report import (
    Action,
    Block,
    Columns,
    Control,
    Download,
    Fold,
    KeyFigures,
    Note,
    ResultTable,
    Toolbar,
)
from dashboard.widgets.basics import (
    BUTTON,
    PRIMARY_BUTTON,
    address,
    command_button,
    download_link,
    fold,
    icon,
)
from dashboard.widgets.graph import Room, graph
from dashboard.widgets.key_figures import key_figures
from dashboard.widgets.notes import note
from dashboard.widgets.result_table import result_table
from dashboard.widgets.setting_field import setting_field

_LEAST_FOR_COLUMNS = 720  # pixels at a zoom of 1
_COLUMN_GAP = 12


@dataclass(frozen=True)
class Editable:
    """Where on an analysis's page blocks stand. Without one they are read-only, and toolbars are left out."""

    analysis: Analysis
    inputs: Inputs
    place: str

    def download(self, key: str) -> str:
        return address(f"api/{self.analysis.name}/download", place=self.place, key=key)


def render_blocks(blocks: Sequence[Block], page: Editable | None, room: Room) -> list[Component]:
    return [component for block in blocks if (component := _render(block, page, room)) is not None]


def _render(block: Block, page: Editable | None, room: Room) -> Component | None:
    match block:
        case Note():
            return note(block, hinted=bool(page))
        case KeyFigures():
            return key_figures(block.figures)
        case ResultTable():
            return result_table(
                block, page.download(f"table:{block.key}") if page else "", pickable=bool(page)
            )
        case Toolbar():
            if page is None:
                return None
            title = html.H2(block.title, className="block-title") if block.title else None
            return html.Div(
                [title, html.Div([_tool(item, page) for item in block.items], className="toolbar")],
                className="block" if title else None,
            )
        case Columns():
            return _columns(block, page, room)
        case Fold():
            return fold(block.title, html.Div(render_blocks(block.blocks, page, room), className="stack"))
        case _:
            return graph(block, room, pickable=bool(page))


def _columns(block: Columns, page: Editable | None, room: Room) -> Component:
    if room.width < _LEAST_FOR_COLUMNS * room.zoom:
        return html.Div(render_blocks([*block.left, *block.right], page, room), className="stack")
    width = room.width - _COLUMN_GAP * room.zoom
    sides = ((block.left, block.left_share), (block.right, 1 - block.left_share))
    return html.Div(
        [
            html.Div(render_blocks(side, page, room.narrowed(width * share)), className="stack")
            for side, share in sides
        ],
        className="columns",
        style={"--left": f"{block.left_share}fr", "--right": f"{1 - block.left_share}fr"},
    )


def _tool(item: Control | Download | Action, page: Editable) -> Component:
    if isinstance(item, Control):
        return setting_field(page.analysis, page.inputs, item)
    if isinstance(item, Download):
        return download_link([icon("download"), item.label], page.download(item.key))
    return command_button(item.label, "transfer", PRIMARY_BUTTON if item.primary else BUTTON, key=item.key)
