"""What should the service contract cost?"""

from dashboard.analyses.flat_rate.assembly import list_linked_elements
from dashboard.analyses.flat_rate.examples import EXAMPLES
from dashboard.analyses.flat_rate.inputs import ContractSettings
from dashboard.analyses.flat_rate.summary import run, run_for_terminal
from dashboard.analyses.flat_rate.tables import ELEMENTS, LINKS
from dashboard.analyses.flat_rate.tabs.price import LIST_LINKED
from dashboard.analyses.framework.description import Analysis, Command, Transfer

ANALYSIS = Analysis(
    name="flat-rate",
    run=run,
    commands=(
        Command(
            "flat-rate",
            "Price a service contract from an object's repair risk.",
            ("elements",),
            run_for_terminal,
        ),
    ),
    examples=EXAMPLES,
    tables=(ELEMENTS, LINKS),
    settings=ContractSettings.declared(),
    transfers=(
        Transfer(
            LIST_LINKED,
            "flat-rate",
            "flat-rate",
            list_linked_elements,
            "The linked elements are now in the elements table. Enter their own figures there.",
        ),
    ),
)
