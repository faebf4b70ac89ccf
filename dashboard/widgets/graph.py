"""The one way in which a chart gets onto a page."""

from __future__ import annotations

from dash import html
from dash.development.base_component import Component

from dashboard.charts import CONFIG, PAGE_WIDTH, figure
from dashboard.report import Chart, Diagram
from dashboard.widgets.native import Plot

# Pixels on a 1366x768 screen. Labels are laid out for these; a larger screen gives them more room.
_SLIDE_SIZE = {"width": 1250, "height": 560}


def graph(
    chart: Chart | Diagram, *, width: int = PAGE_WIDTH, pickable: bool = False, large: bool = False
) -> Component:
    """A ``large`` chart has projector type and takes the height of its slide."""
    drawn = figure(chart, large=True, **_SLIDE_SIZE) if large else figure(chart, width=width)
    height = drawn["layout"].pop("height")
    pick = chart.pick if pickable and isinstance(chart, Chart) else ""
    style = {"height": "100%" if large else height}
    scrolls = isinstance(chart, Diagram) and not large
    if scrolls:
        style["minWidth"] = round(0.92 * width)  # a diagram's words cannot shrink with their boxes
    plot = html.Div(
        Plot(figure=drawn, config=CONFIG, pick=pick, style=style),
        className="plot diagram" if scrolls else "plot",
        role="group",
        tabIndex="0" if scrolls else None,
        **{"aria-label": f"Chart: {chart.title}"},
    )
    caption = html.Figcaption(chart.caption) if chart.caption else None
    title = html.H2(chart.title, className="block-title")
    return html.Figure([title, plot, caption], className="block chart", **{"data-chart": chart.key})
