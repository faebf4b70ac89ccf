"""Our two React components, drawn by ``setting-input.js`` and ``paged-table.js`` in the assets.

Dash's number inputs read ``12,5`` as 125, and a table of Dash cells takes a component per cell.
"""

from __future__ import annotations

from typing import Any, ClassVar

from dash.development.base_component import Component


class _Native(Component):
    _namespace = "fleetrisk"
    _children_props: ClassVar[list[str]] = []
    _base_nodes: ClassVar[list[str]] = ["children"]

    def __init__(self, **props: Any) -> None:
        self._prop_names = self.available_properties = list(props)
        self._valid_wildcard_attributes = self.available_wildcard_properties = []
        super().__init__(**props)


class SettingInput(_Native):
    _type = "SettingInput"


class PagedTable(_Native):
    _type = "PagedTable"
