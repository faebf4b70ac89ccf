"""Which way of working should we choose?"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

from core.operations.annealing import MOST_ITERATIONS
from core.operations.process import LARGEST_AMOUNT
from dashboard.analyses.framework.description import Analysis, Case, Command, Setting, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.shared.operations.model import EXAMPLES, SETTINGS, TABLES
from dashboard.analyses.strategies.study import RECOMMENDED, TOTAL, Study
from dashboard.analyses.strategies.summary import strategies_report
from dashboard.tables.spec import Choice


def _store(setting: str, changes: Callable[[Study], Mapping[str, str]], case: Case, inputs: Inputs) -> Inputs:
    return inputs.with_settings(**{setting: dict(changes(Study(case)))})


def _picked(study: Study) -> Mapping[str, str]:
    return study.picked.changes


def _by_hand(study: Study) -> Mapping[str, str]:
    return study.by_hand.changes


_CARRIED = "The risk page now shows this strategy."

ANALYSIS = Analysis(
    "strategies",
    strategies_report,
    commands=(
        Command(
            "strategies",
            "Find the best trade-offs of risk and availability, and the strategy that earns most.",
            positional=("states", "transitions"),
        ),
    ),
    examples=EXAMPLES,
    tables=TABLES,
    settings=(
        *SETTINGS,
        Setting(
            "hazard",
            "Risk to lower",
            "id",
            help="The total risk, or one hazard's.",
            default=TOTAL,
            place="report",
        ),
        Setting(
            "minimum_income",
            "Minimum income",
            "number",
            unit="{currency} a year",
            help="The best trade-offs are then found among the strategies that earn at least this much. "
            "0 rules out a loss.",
            minimum=-LARGEST_AMOUNT,
            maximum=LARGEST_AMOUNT,
            placeholder="none",
            place="report",
        ),
        Setting(
            "method",
            "Method",
            "choice",
            help="The exact method finds all the best trade-offs. Simulated annealing is a random search "
            "that may miss some, and takes over where a model is too large to solve exactly.",
            choices=(Choice("exact", "Exact"), Choice("annealing", "Annealing")),
            default="exact",
            place="report",
        ),
        Setting(
            "iterations",
            "Iterations",
            "integer",
            help="How many strategies annealing tries.",
            minimum=1,
            maximum=MOST_ITERATIONS,
            default="20000",
            place="report",
        ),
        Setting(
            "seed",
            "Seed",
            "integer",
            help="Annealing gives the same result for the same seed.",
            minimum=0,
            maximum=2**32,
            default="1",
            place="report",
        ),
        Setting("picked", "Strategy explained", default=RECOMMENDED, place="report", option=False, view=True),
        Setting(
            "by_hand",
            "Your own option in state",
            "id",
            placeholder="as today",
            keyed=True,
            place="report",
            option=False,
        ),
    ),
    transfers=(
        Transfer("picked-to-risk", "strategies", "risk", partial(_store, "strategy", _picked), _CARRIED),
        Transfer("by-hand-to-risk", "strategies", "risk", partial(_store, "strategy", _by_hand), _CARRIED),
        Transfer(
            "picked-to-hand",
            "strategies",
            "strategies",
            partial(_store, "by_hand", _picked),
            "Your own strategy now starts from the one picked on the chart.",
        ),
        Transfer(
            "today-to-hand",
            "strategies",
            "strategies",
            partial(_store, "by_hand", lambda _: {}),
            "Your own strategy now starts from today's.",
        ),
    ),
)
