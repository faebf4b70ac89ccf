"""The part of a state log that a model can be built on."""

from __future__ import annotations

from core import InputError
from core.state_log import StateSummary
from dashboard.analyses.fleet_data.inputs import reading_of
from dashboard.analyses.fleet_data.study import StateStudy, recurring_states, study_of
from dashboard.analyses.framework.description import Case

INSTANT = 1 / 3600  # hours, for a state whose stays are too short for the log's clock


def logged_process(case: Case) -> tuple[StateStudy, list[StateSummary], dict[tuple[str, str], int]]:
    study = study_of(reading_of(case))
    if not isinstance(study, StateStudy):
        raise InputError("The records under Fleet data are not a state log.", "Upload one there first.")
    visits, recurring = study.visits, recurring_states(study.visits)
    if not recurring:
        raise InputError("No state in the log is entered and left again.", "Use a log of a longer period.")
    states = sorted(
        (state for state in visits.states if state.state in recurring), key=lambda state: -state.total_hours
    )
    return (
        study,
        states,
        {pair: count for pair, count in visits.transitions.items() if set(pair) <= recurring},
    )
