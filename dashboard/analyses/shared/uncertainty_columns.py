"""The columns that say how well records pin a lifetime down."""

from __future__ import annotations

from core.lifetimes import Uncertainty
from dashboard.analyses.shared.lifetime_columns import Row
from dashboard.tables.spec import Column

# fmt: off
UNCERTAINTY_COLUMNS = (
    Column(
        "shape_error", "Shape uncertainty", "number", minimum=0, maximum=100, expert=True,
        aliases=("błąd kształtu", "niepewność kształtu"),
        help="The standard error of the shape's logarithm: 0.1 is about ±10%. Fleet data fills it in.",
    ),
    Column(
        "scale_error", "Life uncertainty", "number", minimum=0, maximum=100, expert=True,
        aliases=("scale uncertainty", "błąd skali", "niepewność skali", "niepewność trwałości"),
        help="The standard error of the scale's logarithm: 0.1 is about ±10%. Fleet data fills it in.",
    ),
    Column(
        "error_correlation", "Uncertainty correlation", "number", minimum=-1, maximum=1, expert=True,
        aliases=("korelacja błędów",),
        help="The correlation of the two uncertainties. Fleet data fills it in.",
    ),
)
# fmt: on


def row_uncertainty(row: Row) -> Uncertainty | None:
    if row["shape_error"] is None and row["scale_error"] is None:
        return None
    return Uncertainty(*(row[column.name] or 0 for column in UNCERTAINTY_COLUMNS))
