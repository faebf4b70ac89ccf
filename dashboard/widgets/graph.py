"""A chart or a diagram on a page."""

from __future__ import annotations

from dash import html
from dash.development.base_component import Component

from dashboard.charts import CONFIG, PAGE_WIDTH, figure
from dashboard.report import Chart, Diagram
from dashboard.widgets.native import Plot


def graph(chart: Chart | Diagram, *, width: int = PAGE_WIDTH, pickable: bool = False) -> Component:
    drawn = figure(chart, width=width)
    pick = chart.pick if pickable and isinstance(chart, Chart) else ""
    style = {"height": drawn["layout"].pop("height")}
    scrolls = isinstance(chart, Diagram)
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
