"""How charts and diagrams look."""

from dashboard.charts.figures import CONFIG, figure

__all__ = ["CONFIG", "figure"]
