"""How charts and diagrams look."""

from dashboard.charts.figures import CONFIG, PAGE_WIDTH, diagram_slides, figure, page_figure

__all__ = ["CONFIG", "PAGE_WIDTH", "diagram_slides", "figure", "page_figure"]
