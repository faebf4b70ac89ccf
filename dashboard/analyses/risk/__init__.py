"""Is our operating risk acceptable?"""

from __future__ import annotations

from dataclasses import replace

from dashboard.analyses.framework.description import Analysis, Case, Command, Setting, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.risk.summary import risk_report
from dashboard.analyses.shared.operations.model import EXAMPLES, SETTINGS, TABLES
from dashboard.tables.spec import Choice


def _back_to_today(_: Case, inputs: Inputs) -> Inputs:
    return replace(
        inputs, settings={name: text for name, text in inputs.settings.items() if name != "strategy"}
    )


ANALYSIS = Analysis(
    "risk",
    risk_report,
    commands=(
        Command("risk", "Judge operating risk against its limits.", positional=("states", "transitions")),
    ),
    examples=EXAMPLES,
    tables=TABLES,
    settings=(
        *SETTINGS,
        Setting(
            "confidence",
            "Chance of having enough vehicles",
            "number",
            help="The fleet size needed is worked out for this chance. Such as 0.95 or 95%.",
            above=0,
            below=1,
            share=True,
            default="95%",
            place="report",
        ),
        Setting(
            "effect_on",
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
        ),
        Setting(
            "input_change",
            "Change each input by",
            "choice",
            choices=tuple(Choice(str(size), f"{size}%") for size in (1, 5, 10, 20, 50)),
            default="10",
            place="report",
            option=False,
            view=True,
        ),
        Setting(
            "strategy",
            "Option chosen in state",
            "id",
            placeholder="as today",
            keyed=True,
            place="report",
            option=False,
        ),
    ),
    transfers=(Transfer("today", "risk", "risk", _back_to_today, "Showing today's strategy again."),),
)
