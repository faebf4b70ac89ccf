"""What the pages that fetch their result have in common. ``assets/js/4-view.js`` is the other half.

The browser asks for the ``view`` (the answer, the tabs and, if it is open, the summary) and then for each
``tab`` as it is opened. It says how much room there is, so that charts are laid out for the screen at hand.
"""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component
from flask import Response, abort, request
from plotly.utils import PlotlyJSONEncoder

from dashboard.report import METHOD, Section
from dashboard.widgets.basics import fold
from dashboard.widgets.graph import Room
from dashboard.widgets.notes import bullets

SUMMARY = "summary"
_WIDTHS, _ZOOMS = (240, 4000), (0.5, 3.0)


def asked() -> tuple[dict[str, Any], Room]:
    body = request.get_json()
    try:
        width, zoom = _within(float(body["width"]), *_WIDTHS), _within(float(body["zoom"]), *_ZOOMS)
        return {**body, "tab": str(body["tab"])}, Room(round(width), zoom)
    except (KeyError, TypeError, ValueError):
        abort(400)


def reply(**content: Any) -> Response:
    return Response(json.dumps(content, cls=PlotlyJSONEncoder), mimetype="application/json")


def tab_titles(sections: Sequence[Section], first: Mapping[str, str] | None = None) -> dict[str, str]:
    """Summary first and Method last, whether or not the report has a section for it."""
    between = {section.key: section.title for section in sections if section.key != METHOD}
    return {SUMMARY: "Summary", **(first or {}), **between, METHOD: "Method"}


def method_notes(warnings: Sequence[Any], assumptions: Sequence[str], *, folded: bool) -> list[Component]:
    """The head of the Method tab. The assumptions are folded where the tab has more to show."""
    notes = []
    if warnings:
        title = html.H2("Further warnings", className="block-title")
        notes.append(html.Div([title, *warnings], className="block further-warnings"))
    if assumptions:
        title = "What the answer rests on"
        notes.append(fold(title, bullets(assumptions), opened=not folded, style="block assumptions"))
    return notes


def _within(value: float, least: float, most: float) -> float:
    return min(most, max(least, value))
