"""How charts and diagrams look."""

from dashboard.charts.figures import CONFIG, PAGE_WIDTH, figure

__all__ = ["CONFIG", "PAGE_WIDTH", "figure"]
