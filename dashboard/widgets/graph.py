"""The one way in which a chart gets onto a page."""

from __future__ import annotations

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.charts import CONFIG, figure
from dashboard.report import Chart, Diagram

# Pixels on a 1366x768 screen. Labels are laid out for these; a larger screen gives them more room.
PAGE_WIDTH = 1080
_SLIDE_SIZE = {"width": 1250, "height": 560}


def graph(
    chart: Chart | Diagram, *, width: int = PAGE_WIDTH, pickable: bool = False, large: bool = False
) -> Component:
    """A ``large`` chart has projector type and takes the height of its slide."""
    drawn = figure(chart, large=True, **_SLIDE_SIZE) if large else figure(chart, width=width)
    height = drawn["layout"].pop("height")
    pick = chart.pick if pickable and isinstance(chart, Chart) else ""
    plot = dcc.Graph(
        figure=drawn, config=CONFIG, responsive=True, style={"height": "100%" if large else height}
    )
    return html.Figure(
        [
            html.H2(chart.title, className="block-title"),
            html.Div(plot, className="plot", role="group", **{"aria-label": f"Chart: {chart.title}"}),
            html.Figcaption(chart.caption) if chart.caption else None,
        ],
        className="block chart",
        **{"data-chart": chart.key, "data-pick": pick},
    )
