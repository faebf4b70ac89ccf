"""What should the service contract cost?"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from dashboard.analyses.flat_rate import cautions, summary
from dashboard.analyses.flat_rate.assembly import list_linked_elements
from dashboard.analyses.flat_rate.data import data
from dashboard.analyses.flat_rate.examples import EXAMPLES
from dashboard.analyses.flat_rate.inputs import REPAIRS, ContractSettings
from dashboard.analyses.flat_rate.study import Study
from dashboard.analyses.flat_rate.tables import ELEMENTS, LINKS, PAST_REPAIRS
from dashboard.analyses.flat_rate.tabs.causes import causes_blocks
from dashboard.analyses.flat_rate.tabs.diagnosis import diagnosis_blocks
from dashboard.analyses.flat_rate.tabs.method import method_blocks
from dashboard.analyses.flat_rate.tabs.past_years import past_blocks
from dashboard.analyses.flat_rate.tabs.price import LIST_LINKED, price_blocks
from dashboard.analyses.flat_rate.tabs.structure import structure_blocks
from dashboard.analyses.flat_rate.tabs.terms import terms_blocks
from dashboard.analyses.framework.description import Analysis, Case, Command, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.report import METHOD, Report, Section


def run(case: Case) -> Report:
    study = Study(case)
    has_structure = bool(study.structure.links) or not study.from_records
    tabs = (
        ("terms", "Terms and offer", terms_blocks, True),
        ("past", "Past years", past_blocks, study.history is not None),
        ("ranking", "Where the cost is", causes_blocks, True),
        ("structure", "Structure", structure_blocks, has_structure),
        ("diagnosis", "Diagnosis", diagnosis_blocks, has_structure),
        (METHOD, "Method", method_blocks, True),
    )
    return Report(
        answer=summary.answer(study),
        figures=summary.key_figures(study),
        main=partial(price_blocks, study),
        data=partial(data, study),
        category=summary.category(study),
        warnings=cautions.warnings(study),
        assumptions=cautions.assumptions(study),
        sections=[Section(key, title, partial(build, study)) for key, title, build, shown in tabs if shown],
        findings=summary.findings(study),
    )


def run_for_terminal(case: Case) -> Report:
    """A terminal draws no charts and prints the first tab, so the price in figures goes first."""
    report = run(case)
    return replace(report, sections=sorted(report.sections, key=lambda section: section.key != METHOD))


def for_own_data(inputs: Inputs) -> Inputs:
    """Ticks belong to the elements that are gone."""
    return inputs.with_settings(pricing=inputs.settings.get("pricing") or REPAIRS, covers=[])


ANALYSIS = Analysis(
    name="flat-rate",
    run=run,
    commands=(Command("flat-rate", "Price a service contract.", ("elements",), run_for_terminal),),
    examples=EXAMPLES,
    tables=(ELEMENTS, LINKS, PAST_REPAIRS),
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
    hidden_tables=(PAST_REPAIRS.name,),
    for_own_data=for_own_data,
)
