"""Our own React components. The scripts in ``assets/js`` draw them."""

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


class Store(_Native):
    """Holds ``data`` for callbacks. ``dcc.Store`` would bring the script of all Dash's core components."""

    _type = "Store"


class Slot(_Native):
    """A place that a page's view fills, by its id."""

    _type = "Slot"


class TabPanes(_Native):
    _type = "TabPanes"


class LiveView(_Native):
    """Fetches the result of the page that it stands in."""

    _type = "LiveView"


class OnDemand(_Native):
    _type = "OnDemand"


class Fetched(_Native):
    """Shows what the route ``api/<source>/<action>`` gives, and its children until then.

    With ``again`` it asks each time that it comes into view.
    """

    _type = "Fetched"


class Grid(_Native):
    """Loads AG Grid, and then draws ``grid``."""

    _type = "Grid"


class Fixed(_Native):
    """``content``, of plain HTML and our own components, is drawn at once and no callback can change it."""

    _type = "Fixed"
