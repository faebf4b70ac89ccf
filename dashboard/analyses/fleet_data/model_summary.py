"""What the lifetimes of a log's components come to."""

from __future__ import annotations

from collections.abc import Sequence

from core.lifetimes import Verdict
from dashboard.analyses.fleet_data.inputs import reading_of
from dashboard.analyses.fleet_data.study import study_of
from dashboard.analyses.framework.description import Case


def wearing_out(case: Case, groups: Sequence[str]) -> list[str]:
    """Those of these groups that wear out."""
    fits = study_of(reading_of(case)).fits
    return [name for name in groups if name in fits and fits[name].verdict is Verdict.WEARS_OUT]
