"""The examples that the risk and strategy pages open on."""

from dashboard.analyses.framework.description import Example
from dashboard.analyses.shared.operations.settings import EVERY_HAZARD

_BUS_TABLES = {"states": "bus-states.csv", "transitions": "bus-transitions.csv", "hazards": "bus-hazards.csv"}
_BUS_FLEET = {"fleet_size": "149", "vehicles_needed": "126", "target_income": "500000", "currency": "PLN"}
_TRAM_FLEET = {"fleet_size": "40", "vehicles_needed": "34", "target_income": "8000000", "currency": "EUR"}

EXAMPLES = (
    Example(
        "buses",
        "149 city buses",
        "Durations and costs are published in a doctoral study of 149 city buses (2015 to 2016). Its "
        "transition probabilities are not: these are calibrated to its headline results, so agreeing with "
        "it proves nothing.",
        _BUS_TABLES,
        _BUS_FLEET | {"recommend_on": EVERY_HAZARD},
    ),
    Example(
        "bus-measures",
        "The buses with made-up measures",
        "The eight measures, their effects and their costs are made up. The rest is the example of 149 city "
        "buses: published durations and costs, and calibrated transitions.",
        _BUS_TABLES | {"measures": "bus-measures-made-up.csv"},
        _BUS_FLEET | {"recommend_on": EVERY_HAZARD},
    ),
    Example(
        "trams",
        "A small tram depot",
        "Made up, to show a model of six states with counted transitions. No figure comes from a real fleet.",
        {"states": "tram-states.csv", "transitions": "tram-transitions.csv"},
        _TRAM_FLEET | {"recommend_on": EVERY_HAZARD},
    ),
)
