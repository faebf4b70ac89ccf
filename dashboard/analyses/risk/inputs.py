"""The settings of the risk page. Its tables and examples are those of the operating model."""

from __future__ import annotations

from dashboard.analyses.framework.settings import setting
from dashboard.analyses.shared.operations.settings import CarriedStrategy, ModelSettings
from dashboard.tables.spec import Choice


class RiskSettings(ModelSettings, CarriedStrategy):
    confidence: float = setting(
        "Chance of having enough vehicles",
        "number",
        help="The fleet size needed is worked out for this chance. Such as 0.95, 95 or 95%.",
        above=0,
        below=1,
        default="95%",
        place="report",
        share=True,
    )
    effect_on: str = setting(
        "Effect on",
        "choice",
        choices=(
            Choice("verdict", "Distance from the acceptable limit"),
            Choice("risk", "Total risk"),
            Choice("availability", "Vehicle availability"),
        ),
        default="verdict",
        place="report",
        option=False,
        view=True,
    )
    input_change: str = setting(
        "Change each input by",
        "choice",
        choices=tuple(Choice(str(size), f"{size}%") for size in (1, 5, 10, 20, 50)),
        default="10",
        place="report",
        option=False,
        view=True,
    )
