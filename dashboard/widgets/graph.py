"""A chart or a diagram on a page."""

from __future__ import annotations

from dataclasses import dataclass, replace

from dash import html
from dash.development.base_component import Component

from dashboard.charts import CONFIG, PAGE_WIDTH, page_figure
from dashboard.report import Chart, Diagram
from dashboard.widgets.basics import footnote
from dashboard.widgets.native import Plot

# In pixels at a zoom of 1, as in result.css.
_CARD_PADDING = 30
_NARROWEST_DIAGRAM = 680  # a diagram's words cannot shrink with their boxes, so it scrolls instead


@dataclass(frozen=True)
class Room:
    """The width that blocks have on the screen, and the size of its type against the usual."""

    width: float = PAGE_WIDTH
    zoom: float = 1.0

    def narrowed(self, width: float) -> Room:
        return replace(self, width=width)


def graph(chart: Chart | Diagram, room: Room, *, pickable: bool = False) -> Component:
    width, scrolls = room.width - _CARD_PADDING * room.zoom, isinstance(chart, Diagram)
    if scrolls:
        width = max(width, _NARROWEST_DIAGRAM * room.zoom)
    drawn, least = page_figure(chart, width, room.zoom)
    plot = Plot(
        figure=drawn,
        config=CONFIG,
        pick=chart.pick if pickable and isinstance(chart, Chart) else "",
        height=drawn["layout"].pop("height"),
        least=least,
        width=round(0.89 * width) if scrolls else None,
    )
    frame = html.Div(
        plot,
        className="plot diagram" if scrolls else "plot",
        role="group",
        tabIndex="0" if scrolls else None,
        **{"aria-label": f"Chart: {chart.title}"},
    )
    words = footnote(chart.caption, chart.hint if pickable else "")
    title = html.H2(chart.title, className="block-title")
    return html.Figure(
        [title, frame, html.Figcaption(words) if words else None],
        className="block chart",
        **{"data-chart": chart.key},
    )
