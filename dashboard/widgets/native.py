"""Our own React components. Each is drawn by the script of its name in ``assets/js``."""

from __future__ import annotations

from typing import Any, ClassVar

from dash.development.base_component import Component


class _Native(Component):
    _namespace = "fleetrisk"
    _children_props: ClassVar[list[str]] = []
    _base_nodes: ClassVar[list[str]] = ["children"]

    def __init__(self, **props: Any) -> None:
        self._prop_names = self.available_properties = list(props)
        self._valid_wildcard_attributes: list[str] = []
        self.available_wildcard_properties: list[str] = []
        # Not the base constructor: for each property it tries to import the namespace, which is no module.
        self.__dict__.update(props)


class SettingInput(_Native):
    """Dash's number inputs read ``12,5`` as 125."""

    _type = "SettingInput"


class PagedTable(_Native):
    """A table of Dash cells takes a component for each."""

    _type = "PagedTable"


class Plot(_Native):
    _type = "Plot"


class Deferred(_Native):
    _type = "Deferred"
