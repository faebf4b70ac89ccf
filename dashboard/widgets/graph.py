"""The one way in which a chart gets onto a page."""

from __future__ import annotations

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.charts import CONFIG, PAGE_WIDTH, figure
from dashboard.report import Chart, Diagram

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
    if isinstance(chart, Diagram) and not large:
        style["minWidth"] = round(0.92 * width)  # its words cannot shrink, so it scrolls
    plot = dcc.Graph(figure=drawn, config=CONFIG, responsive=True, style=style)
    return html.Figure(
        [
            html.H2(chart.title, className="block-title"),
            html.Div(
                plot,
                className="plot diagram" if "minWidth" in style else "plot",
                role="group",
                tabIndex="0",
                **{"aria-label": f"Chart: {chart.title}"},
            ),
            html.Figcaption(chart.caption) if chart.caption else None,
        ],
        className="block chart",
        **{"data-chart": chart.key, "data-pick": pick},
    )
