"""The worked examples."""

from __future__ import annotations

from dashboard.analyses.framework.description import Example

_FEEDERS = (
    "The structure is published: P. Szczepański, Pomiary Automatyka Robotyka 2/2009. "
    "The probabilities, costs and contract terms are assumed."
)

EXAMPLES = (
    Example(
        "depot-power",
        "A depot's power supply (made up)",
        "Every element, figure and contract term is made up for illustration.",
        {"elements": "depot-power-made-up.csv"},
        {"periods": "36", "callout_fee": "300", "currency": "EUR"},
    ),
    Example("independent", "Three independent lines", _FEEDERS, {"elements": "feeder-independent.csv"}),
    Example("chain", "Three lines in a chain", _FEEDERS, {"elements": "feeder-chain.csv"}),
)
