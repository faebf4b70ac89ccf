"""Where carried inputs say that they came from."""

from dashboard.analyses.framework.description import Case
from dashboard.report.formatting import listed


def records_origin(case: Case) -> str:
    return f"Fleet data: {listed([file.name for file in case.files], 3)}"
