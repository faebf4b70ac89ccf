"""The worked examples."""

from __future__ import annotations

import csv

from dashboard.analyses.framework.description import Example
from dashboard.analyses.framework.running import example_bytes
from dashboard.tables.spec import Cells

_FEEDERS = (
    "The structure is published: P. Szczepański, Pomiary Automatyka Robotyka 2/2009. "
    "The probabilities, costs and contract terms are assumed."
)


def _depot_power() -> list[Cells]:
    """As if its rates came from 20 years of records, and its costs varied by 70%."""
    rows = csv.DictReader(example_bytes("depot-power-made-up.csv").decode().splitlines())
    return [
        {
            **row,
            "cost_std": str(round(0.7 * float(row["repair_cost"]))),
            "failures_seen": str(max(1, round(240 / float(row["mtbf"])))),
        }
        for row in rows
    ]


EXAMPLES = (
    Example(
        "depot-power",
        "A depot's power supply (made up)",
        "Every element, figure and contract term is made up for illustration.",
        {"elements": _depot_power},
        {
            "pricing": "repairs",
            "growth": "3",
            "inflation": "3",
            "periods": "36",
            "callout_fee": "300",
            "currency": "EUR",
        },
    ),
    Example("independent", "Three independent lines", _FEEDERS, {"elements": "feeder-independent.csv"}),
    Example("chain", "Three lines in a chain", _FEEDERS, {"elements": "feeder-chain.csv"}),
)
