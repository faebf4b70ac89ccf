"""Leads from the risk to the measures against it, with suggestions where there are none yet."""

from __future__ import annotations

from dashboard.analyses.framework.description import Case, Transfer
from dashboard.analyses.framework.inputs import Inputs
from dashboard.analyses.shared.operations.asking import suggested_measures
from dashboard.analyses.shared.operations.model import Model
from dashboard.analyses.shared.operations.tables import MEASURES
from dashboard.analyses.shared.operations.verdicts import worst_first


def to_measures(case: Case, inputs: Inputs) -> Inputs:
    if len(case.tables[MEASURES.name]):
        return inputs
    model = Model(case)
    worst = [(each.hazard, model.hazard_name(each.hazard)) for each in worst_first(model.today)]
    return inputs.with_table(MEASURES.name, suggested_measures(worst))


TRANSFERS = (
    Transfer(
        "to-measures",
        "risk",
        "strategies",
        to_measures,
        "The table of measures is yours to edit: give each its real effect and yearly cost.",
    ),
)
