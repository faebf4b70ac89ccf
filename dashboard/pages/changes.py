"""Each key figure's change from a baseline: the pinned inputs, or else the page as it was opened."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from core import InputError
from dashboard.analyses.framework.catalogue import Entry
from dashboard.analyses.framework.inputs import Inputs
from dashboard.report import KeyFigure, Quantity, Share, Words
from dashboard.report.comparison import SAME, improves
from dashboard.report.formatting import about, number, signed
from dashboard.widgets.basics import BUTTON, command_button, icon
from dashboard.widgets.key_figures import Change, key_figures
from dashboard.workspace.baseline import pinned_inputs
from dashboard.workspace.drafts import same_substance, source_label
from dashboard.workspace.results import result_of

Readings = dict[str, dict[str, Any]]


def readings(figures: Sequence[KeyFigure]) -> Readings:
    """What the browser remembers of the figures that a page opened with."""
    return {
        figure.key: {
            "value": figure.value if figure.value is not None and math.isfinite(figure.value) else None,
            "unit": figure.quantity.unit,
            "shown": str(figure.quantity),
        }
        for figure in figures
    }


def figure_parts(
    entry: Entry, inputs: Inputs, figures: Sequence[KeyFigure], opening: Any
) -> tuple[list[Any], Component]:
    """The key figures with their changes, and the button that pins or unpins."""
    pinned = pinned_inputs(entry)
    if pinned is None:
        changes = {key: change for key, change in changes_from(opening, figures).items() if change.moved}
        line = _line("Changes since you opened this page.") if changes else None
        return [key_figures(figures, changes), line], _pin_button(pinned=False)
    if same_substance(entry, pinned, inputs):
        changes, line = {}, _line("This is the baseline. Change an input to see what it does to each figure.")
    else:
        changes, words = {}, "The pinned baseline has no answer to this question."
        with suppress(InputError):
            changes = changes_from(readings(result_of(entry, pinned).report().figures), figures)
            words = f"Changes from the pinned baseline ({source_label(entry, pinned)})."
        back = command_button("Back to the baseline", "setBaseline", "quiet-link", action="restore")
        line = _line(
            words, back, command_button("Pin these instead", "setBaseline", "quiet-link", action="pin")
        )
    return [html.Div([key_figures(figures, changes), line], className="pinned")], _pin_button(pinned=True)


def changes_from(baseline: Any, figures: Sequence[KeyFigure]) -> dict[str, Change]:
    """``baseline`` holds readings. They may come from a browser, so one that makes no sense is left out."""
    changes = {}
    for figure in figures:
        with suppress(KeyError, TypeError, ValueError, OverflowError):
            changes[figure.key] = _change(baseline[figure.key], figure)
    return changes


def _change(reading: dict[str, Any], figure: KeyFigure) -> Change:
    was, quantity = str(reading["shown"]), figure.quantity
    measurable = reading["value"] is not None and figure.value is not None and math.isfinite(figure.value)
    if isinstance(quantity, Words) or not measurable or reading["unit"] != quantity.unit:
        return Change(SAME, was, moved=False) if was == str(quantity) else Change(f"was {was}", was)
    before = replace(figure, quantity=replace(quantity, value=float(reading["value"])))
    start, end = before.value or 0.0, figure.value or 0.0
    if math.isclose(start, end, rel_tol=1e-9):
        return Change(SAME, was, moved=False)
    return Change(_step(start, end, quantity), was, rose=end > start, better=improves(before, figure))


def _step(start: float, end: float, quantity: Quantity) -> str:
    """Short enough for a card, where the unit stands already."""
    if isinstance(quantity, Share):
        return f"{signed(number((end - start) * 100, 2))} points"
    amount = signed(about(end - start))
    is_modest = start > 0 and 0 <= end <= 10 * start  # or a percentage says little
    return f"{amount} ({signed(number((end / start - 1) * 100, 2))}%)" if is_modest else amount


def _pin_button(*, pinned: bool) -> Component:
    label = [
        icon("pin-angle-fill" if pinned else "pin-angle"),
        "Unpin baseline" if pinned else "Pin baseline",
    ]
    return command_button(label, "setBaseline", f"{BUTTON} pin", action="unpin" if pinned else "pin")


def _line(words: str, *buttons: Component) -> Component:
    return html.Div([html.Span(words), *buttons], className="baseline-line caption")
