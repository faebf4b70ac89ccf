"""The overview's warnings, and its notes on method."""

from __future__ import annotations

from collections.abc import Sequence

from dashboard.analyses.fleet_data.overview import Overview
from dashboard.analyses.fleet_data.overview.history import day_of
from dashboard.analyses.fleet_data.tabs.outlook import outlook_doubts
from dashboard.analyses.fleet_data.terms import Terms, month_name
from dashboard.report import Caution, Remedy
from dashboard.report.formatting import counted, number, percent

_STOPS = "The log all but stops after {month}, so the outlook and the rates end there, without {orders}."
_STARTS = "The log hardly starts before {month}, so the months and the rates begin there, without {orders}."
_UNGROUPED = "{share} of the {failures} are in no group, so the ranking of the groups may mislead."
_UNPRICED = "{share} of the repairs have no cost, so the true cost may be higher than shown."
_MANY = 0.25

_REPAIRS = (
    "A repair is an order that is neither planned nor cancelled. A failure is a repair that is not set apart "
    "as an accident, vandalism, an inspection or other work. Groups and worst vehicles count failures."
)
_INCIDENTS = "Each row of this log of delays is an incident. Not every incident is a fault of the vehicle."
_RATES = (
    "Rates per vehicle count the orders that name one, over the time that it was in service. Without a "
    "register, a vehicle that never appears is not counted. A vehicle stands out with at least 1.5 times its "
    "peers' failures, if an exact binomial test at 5% for the whole fleet rules out chance."
)
_STRAYS = (
    "Vehicles that appear only once or twice, where busy ones appear ten times as often, are left out of the "
    "rates and comparisons: {count} here. Their numbers may be mistyped, or their time in service short."
)
_AVAILABILITY = "Availability adds up the downtime of all orders, so orders that overlap make it too low."
_OUTLOOK = (
    "The outlook carries the mean of the last 12 complete months forward. Its 90% range is lognormal, from "
    "the scatter of the last 24 months and a drift of 10%. It allows for no trend, inflation or change in "
    "the size of the fleet."
)
_TREND = (
    "A trend is a quasi-Poisson regression on the last three years, or on up to ten where three are too "
    "noisy. From two years on, it allows for the seasons. It is called rising or falling where its 95% "
    "bounds rule out no change and it is at least 3% a year."
)


def overview_warnings(overview: Overview, terms: Terms, of_reading: Sequence[str]) -> list[str]:
    """A doubt about the outlook comes first, since the outlook is the first key figure."""
    warnings: list[str] = []
    doubts = (
        outlook_doubts(terms, series) for series in (overview.budget, *overview.series.values()) if series
    )
    if doubt := next(filter(None, doubts), ""):
        warnings.append(Caution(doubt, Remedy("See the outlook", tab="outlook")))
    warnings += [*_stragglers(overview), *dict.fromkeys([*of_reading, *overview.fleet.warnings])]
    counts = overview.groups["repairs"]
    if overview.fleet.groups_from == "text" and (loose := counts.get("", 0)) > _MANY * counts.sum():
        text = _UNGROUPED.format(share=percent(loose / counts.sum(), 0), failures=terms.failures)
        warnings.append(Caution(text, Remedy("Add groups", tab="groups")))
    if "cost" in overview.measures and (free := (overview.scope.repairs["cost"] == 0).mean()) > _MANY:
        warnings.append(_UNPRICED.format(share=percent(free, 0)))
    return warnings


def _stragglers(overview: Overview) -> list[str]:
    times, (first, last) = overview.scope.orders["time"], overview.scope.span
    return [
        sentence.format(month=month_name(day_of(edge)), orders=counted(count, noun))
        for sentence, edge, count, noun in (
            (_STOPS, last, int((times > last).sum()), "later order"),
            (_STARTS, first, int((times < first).sum()), "earlier order"),
        )
        if count
    ]


def method_notes(overview: Overview, terms: Terms) -> list[str]:
    scope = overview.scope
    strays = int(scope.vehicles["stray"].sum())
    applying = (
        (_INCIDENTS if terms.of_delays else _REPAIRS, True),
        (_RATES, scope.size),
        (_STRAYS.format(count=number(strays)), strays),
        (_AVAILABILITY, scope.rates.availability and not terms.of_delays),
        (_OUTLOOK, overview.series),
        (_TREND, overview.series),
    )
    return [note for note, applies in applying if applies]
