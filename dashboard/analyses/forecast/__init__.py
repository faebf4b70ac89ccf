"""Where will the fleet be in the next hours, and what would a change do?"""

from dashboard.analyses.forecast.editing import keep_as_variant, list_states
from dashboard.analyses.forecast.inputs import SETTINGS
from dashboard.analyses.forecast.report import run, setup
from dashboard.analyses.forecast.tables import CHANGES, RATES, STATES
from dashboard.analyses.framework.description import Analysis, Command, Example, Transfer

_SOURCE = "an illustrative four-state bus model by B. Landowski, M. Woropay and D. Perczyński"

ANALYSIS = Analysis(
    name="forecast",
    run=run,
    setup=setup,
    tables=(RATES, STATES, CHANGES),
    settings=SETTINGS,
    commands=(Command("forecast", "Forecast the states of the fleet, for each variant.", ("rates",)),),
    examples=(
        Example(
            "buses",
            "City buses, in three variants",
            f"Every rate is published, in {_SOURCE}. The variant names and the fleet of 100 are assumed. "
            "The rates of “Night service” lengthen Running, so shorter breaks do not reproduce it.",
            {"rates": "forecast-rates.csv"},
        ),
        Example(
            "morning",
            "A bad morning at the depot",
            f"Today's rates are published, in {_SOURCE}. The counts, spreads and changes are made up.",
            {
                "rates": "forecast-today.csv",
                "states": "forecast-states.csv",
                "changes": "forecast-changes.csv",
            },
            {"hours": "12"},
        ),
    ),
    transfers=(
        Transfer(
            "keep", "forecast", "forecast", keep_as_variant, "The variant is kept in the Changes table."
        ),
        Transfer(
            "list-states",
            "forecast",
            "forecast",
            list_states,
            "The states are listed under “Vehicles now”, ready for their counts.",
        ),
    ),
)
