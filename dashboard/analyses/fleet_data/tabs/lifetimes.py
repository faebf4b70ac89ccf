"""Which components of a log wear out, and how long they last."""

from __future__ import annotations

from dashboard.analyses.fleet_data.inputs import reading_of
from dashboard.analyses.fleet_data.life_summary import LifeReport
from dashboard.analyses.fleet_data.study import LifeStudy, study_of
from dashboard.analyses.fleet_data.tabs import components
from dashboard.analyses.framework.description import Case
from dashboard.report import Block, Note


def lifetimes_tab(case: Case) -> list[Block]:
    study = study_of(reading_of(case))
    assert isinstance(study, LifeStudy)
    report = LifeReport(case, study)
    return [
        Note(report.answer(), "info"),
        *components.overview(study, report.used, report.subject),
        report.picker,
        *components.details(report.subject),
    ]
