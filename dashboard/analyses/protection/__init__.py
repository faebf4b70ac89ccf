"""How good must maintenance be to keep a critical event rare enough?"""

from dashboard.analyses.framework.description import Analysis, Command, Example, Transfer
from dashboard.analyses.protection.inputs import SETTINGS
from dashboard.analyses.protection.report import run
from dashboard.analyses.protection.tables import BARRIERS, COMPONENTS
from dashboard.analyses.protection.trial import keep_trial

ANALYSIS = Analysis(
    name="protection",
    run=run,
    tables=(COMPONENTS, BARRIERS),
    settings=SETTINGS,
    commands=(
        Command(
            "protection",
            "Find the service intervals that keep a critical event rare enough.",
            (COMPONENTS.name, BARRIERS.name),
        ),
    ),
    examples=(
        Example(
            "fuel-system",
            "A locomotive's fuel system",
            "The failure frequencies, the driver's chances and the accepted level are published in Pojazdy "
            "Szynowe 4/2006. The lifetimes, the costs and the ignition probability of 0.5 are assumed.",
            {"components": "protection-components.csv", "barriers": "protection-barriers.csv"},
            {"critical_event": "Engine fire"},
        ),
        Example(
            "tram-brakes",
            "Tram brakes, with a sudden failure",
            "Every figure is made up, to show a failure that servicing does not prevent, layers for single "
            "components, and a lesser outcome with an accepted level of its own.",
            {"components": "protection-brakes.csv", "barriers": "protection-brake-barriers.csv"},
            {"critical_event": "Collision", "accepted": "0.000001", "currency": "EUR"},
        ),
    ),
    transfers=(
        Transfer("keep", "protection", "protection", keep_trial, "The layer is kept in the table of layers."),
    ),
)
