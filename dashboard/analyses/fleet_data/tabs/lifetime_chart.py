"""A component's model against its records."""

from __future__ import annotations

from core.failure_models import Assessment, Decision, Method, compare_with_records
from dashboard.report import Axis, Chart, Line, Points
from dashboard.report.formatting import shortened, titled

# The title, the x axis and the y axis.
_VIEWS = {
    Method.SINGLE_PART: ("{name}: when it fails", "Age of the part", "Parts failed"),
    Method.IMPERFECT_REPAIR: (
        "{name}: failures as it ages",
        "Since it was new or overhauled",
        "Failures so far",
    ),
    Method.SERVICED_SET: ("{name}: failures between renewals", "Since all were new", "Failures on a vehicle"),
    Method.SEVERAL_PARTS: (
        "{name}: what follows a failure",
        "Since a failure",
        "Further failures on that vehicle",
    ),
}
_CAPTION = "A good model follows the records. Wear shows as records that start below the dotted line."


def model_chart(found: Assessment, unit: str) -> Chart | None:
    if found.method not in _VIEWS or not (curves := compare_with_records(found)):
        return None
    title, along, up = _VIEWS[found.method]
    settled = found.model.decision is not Decision.KEEP_TODAY
    return Chart(
        "model",
        title.format(name=shortened(found.component, 32)),
        Axis(titled(along, unit)),
        Axis(up, percent=found.method is Method.SINGLE_PART, range=(0, None)),
        [
            Points("Records", curves.ages[::6], curves.records[::6], "ink", "open-circle", 7),
            Line("Model" if settled else "Best guess", curves.ages, curves.model),
            Line("If failures were random", curves.ages, curves.random, "muted", "dot"),
        ],
        caption=_CAPTION,
        height=280,
    )
