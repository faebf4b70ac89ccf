"""The settings of the strategy page. Its tables and examples are those of the operating model."""

from __future__ import annotations

from collections.abc import Mapping

from core.operations.annealing import MOST_ITERATIONS
from core.operations.process import LARGEST_AMOUNT
from core.operations.strategies import Against, Method
from dashboard.analyses.framework.settings import setting
from dashboard.analyses.shared.operations.settings import EVERY_HAZARD, TOTAL, ModelSettings, amount
from dashboard.tables.spec import Choice

# Values of the ``picked`` setting, besides the code of any strategy.
RECOMMENDED, TODAY, BY_HAND = "recommended", "today", "by-hand"


class StrategySettings(ModelSettings):
    budget: float | None = amount(
        "Budget for measures",
        "a year",
        help="The most that the funded measures may cost together.",
        placeholder="no limit",
    )
    recommend_on: str | None = setting(
        "Recommend on",
        "choice",
        help="Every hazard: as few hazards as can be are left unacceptable, then tolerable, and only then "
        "does income decide. Left empty, that applies where there are measures.",
        choices=(Choice(EVERY_HAZARD, "Every hazard"), Choice(TOTAL, "The total alone")),
        placeholder="automatic",
        expert=True,
    )
    against: Against = setting(
        "The front in the JSON is of risk against",
        "choice",
        help="The page shows both.",
        choices=(Choice("availability"), Choice("income")),
        default="availability",
        place="report",
        view=True,
    )
    hazard: str = setting(
        "Risk to lower", "id", help="The total risk, or one hazard's.", default=TOTAL, place="report"
    )
    minimum_income: float | None = setting(
        "Minimum income",
        "number",
        unit="{currency} a year",
        help="The best trade-offs are then found among the strategies that earn at least this much. "
        "0 rules out a loss.",
        minimum=-LARGEST_AMOUNT,
        maximum=LARGEST_AMOUNT,
        placeholder="none",
        place="report",
    )
    method: Method = setting(
        "Method",
        "choice",
        help="The exact method finds all the best trade-offs. Simulated annealing is a random search "
        "that may miss some, and takes over beyond 20 measures or where a model is too large.",
        choices=(Choice("exact", "Exact"), Choice("annealing", "Annealing")),
        default="exact",
        place="report",
    )
    iterations: int = setting(
        "Iterations",
        "integer",
        help="How many strategies annealing tries.",
        minimum=1,
        maximum=MOST_ITERATIONS,
        default="20000",
        place="report",
    )
    seed: int = setting(
        "Seed",
        "integer",
        help="Annealing gives the same result for the same seed.",
        minimum=0,
        maximum=2**32,
        default="1",
        place="report",
    )
    picked: str = setting("Strategy explained", default=RECOMMENDED, place="report", option=False, view=True)
    by_hand: Mapping[str, str] = setting(
        "Your own option in state", "id", placeholder="as today", keyed=True, place="report", option=False
    )
    funded_by_hand: tuple[str, ...] = setting("Measures to fund", many=True, place="report", option=False)
