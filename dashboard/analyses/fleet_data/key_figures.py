"""The key figures of an event log: the first four that it can give."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from dashboard.analyses.fleet_data.overview import Overview
from dashboard.analyses.fleet_data.terms import Terms, span_text
from dashboard.report import Amount, KeyFigure, Money, Share
from dashboard.report.formatting import about, counted, number, percent


def key_figures(overview: Overview, terms: Terms) -> list[KeyFigure]:
    return list(islice(_figures(overview, terms), 4))


def _figures(overview: Overview, terms: Terms) -> Iterator[KeyFigure]:
    scope, rates, budget = overview.scope, overview.scope.rates, overview.budget
    unit = (overview.fleet.distance_unit if scope.dated else overview.fleet.unit) or "units"
    # A depot's total is no improvement on the fleet's, so totals pair only with those of the same part.
    part = "".join(f"_{word}" for word in overview.segment or ())
    if budget and (ahead := budget.outlook):
        subject = "Cost" if budget.key == "total_cost" else terms.name(budget.key).capitalize()
        yield KeyFigure(
            f"outlook_{budget.key}_{overview.months}{part}",
            f"{subject}, next {counted(overview.months, 'month')}",
            terms.amount(budget.key, ahead.expected),
            detail=f"likely {span_text(budget.key, ahead.low, ahead.high)}",
            help=f"The {terms.name(budget.key)} at last year's level. The range should hold 9 times in 10.",
            better="lower",
        )
    if rates.cost_a_year:
        per_1000 = Money(rates.cost_per_1000, terms.currency, f"per 1,000 {unit}", about)
        yield KeyFigure(
            "vehicle_cost",
            "Cost per vehicle",
            Money(rates.cost_a_year, terms.currency, "a year", about),
            detail=str(per_1000) if rates.cost_per_1000 else "",
            help="All work, planned or not, over the time that the vehicles were in service.",
            better="lower",
        )
    if rates.failures_a_year or rates.failures_per_1000:
        by_distance = Amount(rates.failures_per_1000, f"per 1,000 {unit}")
        yield KeyFigure(
            "failure_rate",
            f"{terms.failures.capitalize()} per vehicle",
            Amount(rates.failures_a_year, "a year") if rates.failures_a_year else by_distance,
            detail=str(by_distance) if rates.failures_a_year and rates.failures_per_1000 else "",
            help="Planned work, inspections, accidents and vandalism are not counted.",
            better="lower",
        )
    planned = overview.planned_share
    if rates.availability and not terms.of_delays:
        yield KeyFigure(
            "availability",
            "Availability",
            Share(rates.availability),
            detail=f"{percent(planned, 0)} of orders are planned" if planned else "",
            help="The share of all hours, day and night, that a vehicle was not down for an order.",
            better="higher",
        )
    elif planned:
        yield KeyFigure("planned", "Planned work", Share(planned, 0), detail="of the orders")
    repairs = Amount(int(scope.repairs["count"].sum()))
    yield KeyFigure(
        f"repairs{part}", terms.repairs.capitalize(), repairs, detail=terms.period, better="lower"
    )
    if vehicles := len(scope.vehicles):
        present, strays = int(overview.ranking.table["in_fleet"].sum()), int(scope.vehicles["stray"].sum())
        detail = f"{number(present)} in service at the end" * (present < vehicles)
        detail = f"{number(strays)} seen only once or twice" if strays else detail
        yield KeyFigure(f"vehicles{part}", "Vehicles", Amount(vehicles), detail=detail)
