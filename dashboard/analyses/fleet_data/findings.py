"""What a log has to tell, each finding weighed by the share of the work that it concerns."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.overview import Direction
from dashboard.analyses.fleet_data.overview import Overview
from dashboard.analyses.fleet_data.terms import Terms
from dashboard.records import Cause
from dashboard.records.labels import mapped
from dashboard.report import Finding, Money
from dashboard.report.formatting import about, listed, number, percent, quoted, shortened

_ONE_GROUP = {
    "cost": "{groups} takes {share} of the {total} spent on repairs {period}.",
    "downtime_hours": "{groups} causes {share} of the {total} of {measure} {period}.",
    "repairs": "{groups} accounts for {share} of the {total} {period}.",
}
_TWO_GROUPS = {
    "cost": "{groups} take {share} of the {total} spent on repairs {period}.",
    "downtime_hours": "{groups} cause {share} of the {total} of {measure} {period}.",
    "repairs": "{groups} account for {share} of the {total} {period}.",
}
_TRENDS = {
    Direction.RISING: "{measure} per vehicle rose by about {growth} a year over the last {years} years.",
    Direction.FALLING: "{measure} per vehicle fell by about {growth} a year over the last {years} years.",
}
_ONE_VEHICLE = "Vehicle {names} had {count} {failures} {when}, against {expected} at its peers' rate."
_FEW_VEHICLES = "Vehicles {names} had {count} {failures} {when}, against {expected} at their peers' rate."
_MOSTLY = " Most were in {group}."
_MANY_VEHICLES = (
    "{number} of the {size} vehicles compared had {share} of the {failures} {when}, far more than {peers}."
)
_MISHAPS = {
    (Cause.ACCIDENT,): "Accidents account for {share} of the {measure}.",
    (Cause.VANDALISM,): "Vandalism accounts for {share} of the {measure}.",
    (Cause.ACCIDENT, Cause.VANDALISM): "Accidents and vandalism account for {share} of the {measure}.",
}
_SIZE = "The log holds {total} {period}."
_SIZE_BY_YEAR = "The fleet had {total} {period}, and a vehicle has {rate} {failures} a year."
_SIZE_BY_USE = "The log holds {total} on {size} vehicles: {rate} for each 1,000 {unit} that a vehicle runs."
_NO_REPAIRS = "The log holds no repairs {period}."

_ALONE = 0.4  # a group with this share needs no second beside it
_FEW = 4  # vehicles, which are then named
_WORTH_TELLING = 0.03


@dataclass(frozen=True)
class Weighed:
    key: str
    finding: Finding
    stake: float


def findings_of(overview: Overview, terms: Terms) -> list[Weighed]:
    """The one worth most first. There is always one."""
    if not len(overview.scope.repairs):
        return [Weighed("size", Finding(_NO_REPAIRS.format(period=terms.period)), 0)]
    found = [each for kind in (_groups, _trend, _vehicles, _mishaps) for each in kind(overview, terms)]
    return [*sorted(found, key=lambda each: -each.stake), _size(overview, terms)]


def leading_groups(overview: Overview) -> pd.DataFrame:
    """Those that the repairs go to most: by group, or else by the file's own reasons."""
    if len(groups := overview.named_groups):
        return groups
    return overview.reasons.drop("", errors="ignore")


def _a_year(overview: Overview, amount: float) -> Money | None:
    years = overview.scope.years
    if overview.measures[0] != "cost" or not years or years < 0.5:
        return None
    return Money(amount / years, overview.fleet.currency, "a year", about)


def _groups(overview: Overview, terms: Terms) -> Iterator[Weighed]:
    measure = overview.measures[0]
    amounts, total = leading_groups(overview)[measure], overview.total(measure)
    if len(amounts) < 2 or not 0 < amounts.iloc[0] <= total:
        return
    lead = amounts.iloc[0] / total
    alone = lead >= _ALONE or len(amounts) == 2 or not 0 < amounts.iloc[:2].sum() <= total
    top = amounts.iloc[: 1 if alone else 2]
    text = (_ONE_GROUP if alone else _TWO_GROUPS)[measure].format(
        groups=listed([quoted(name, 32) for name in top.index]),
        share=percent(top.sum() / total, 0),
        total=_counted(terms, measure, total),
        measure=terms.name(measure),
        period=terms.period,
    )
    by_group = len(overview.named_groups) > 0
    finding = Finding(text, _a_year(overview, top.sum()), "Spent on it", "groups" if by_group else "causes")
    # A reason such as "normal wear" leads in most files, and gives nothing to act on.
    yield Weighed("groups", finding, lead if by_group else lead / 8)


def _trend(overview: Overview, terms: Terms) -> Iterator[Weighed]:
    measure = overview.measures[0]
    series = overview.series.get(measure)
    trend = series and series.trend_per_vehicle
    if not series or not trend or not trend.shown_growth:
        return
    text = _TRENDS[trend.direction].format(
        measure=terms.name(measure).capitalize(),
        growth=percent(abs(trend.growth), 0),
        years=number(series.trend_months / 12, decimals=0),
    )
    rising = trend.growth > 0
    added = trend.growth * float(series.monthly[-12:].totals.sum())
    worth = Money(added, terms.currency, "a year", about) if rising and measure == "cost" else None
    stake = trend.growth if rising else -trend.growth / 2
    yield Weighed("trend", Finding(text, worth, "Added each year", "outlook"), stake)


def _vehicles(overview: Overview, terms: Terms) -> Iterator[Weighed]:
    ranking = overview.ranking
    worst, table = ranking.standing_out, ranking.table
    if not len(worst):
        return
    count, expected, total = worst["failures"].sum(), worst["expected"].sum(), table["failures"].sum()
    sentence = _ONE_VEHICLE if len(worst) == 1 else _FEW_VEHICLES if len(worst) <= _FEW else _MANY_VEHICLES
    text = sentence.format(
        names=listed([shortened(name, 16) for name in worst.index[:_FEW]]),
        count=number(count),
        expected=number(expected, 2),
        number=number(len(worst)),
        size=number(table["expected"].notna().sum()),
        share=percent(count / total, 0),
        failures=terms.failures,
        peers=f"others of their {ranking.peers}" if ranking.peers else "the others",
        when="in the last 12 months" if ranking.last_year else terms.period,
    )
    if len(worst) <= _FEW and len(overview.named_groups) > 1 and (group := _main_group(overview)):
        text += _MOSTLY.format(group=quoted(group, 32))
    stake, worth = (count - expected) / total, None
    if overview.measures[0] == "cost" and table["cost"].sum() > 0:
        excess = max(float((worst["cost"] - worst["expected_cost"]).sum()), 0)
        stake = excess / table["cost"].sum()
        if excess and ranking.last_year:
            worth = Money(excess, terms.currency, "a year", about)
    if len(worst) > _FEW and ranking.peers != "type":  # so many may simply be of a harder-worked type
        stake /= 2
    yield Weighed("vehicles", Finding(text, worth, "Above their peers", "vehicles"), stake)


def _main_group(overview: Overview) -> str:
    """The group with over half of the recent failures of the vehicles that stand out, if any."""
    jobs, ranking = overview.scope.jobs, overview.ranking
    theirs = mapped(jobs["vehicle"].array, set(ranking.standing_out.index).__contains__, bool)
    own, groups = theirs & ~(jobs["time"].to_numpy() < ranking.since), jobs["group"].cat
    counts = np.bincount(groups.codes.to_numpy()[own], jobs["failure"].to_numpy()[own], 1)
    return str(groups.categories[counts.argmax()]) if 2 * counts.max() > counts.sum() else ""


def _mishaps(overview: Overview, terms: Terms) -> Iterator[Weighed]:
    measure = overview.measures[0]
    amounts, total = overview.causes[measure], overview.total(measure)
    causes = tuple(cause for cause in (Cause.ACCIDENT, Cause.VANDALISM) if amounts.get(cause, 0) > 0)
    amount = float(amounts[list(causes)].sum())
    if total > 0 and _WORTH_TELLING <= amount / total <= 1:
        text = _MISHAPS[causes].format(share=percent(amount / total, 0), measure=terms.name(measure))
        finding = Finding(text, _a_year(overview, amount), "Spent on it", "causes")
        yield Weighed("mishaps", finding, amount / total)


def _size(overview: Overview, terms: Terms) -> Weighed:
    scope = overview.scope
    sentence, rate = _SIZE, scope.rates.failures_a_year or scope.rates.failures_per_1000
    if rate and scope.dated:
        sentence = _SIZE_BY_YEAR
    elif rate and scope.size > 1 and overview.fleet.unit:
        sentence = _SIZE_BY_USE
    text = sentence.format(
        total=_counted(terms, "repairs", overview.total("repairs")),
        period=terms.period,
        rate=number(rate),
        failures=terms.failures,
        size=number(scope.size),
        unit=overview.fleet.unit,
    )
    return Weighed("size", Finding(text), 0)


def _counted(terms: Terms, measure: str, total: float) -> str:
    """A count is exact, where money and hours are rounded."""
    if measure != "repairs":
        return str(terms.amount(measure, total))
    return f"{number(total)} {terms.repair if total == 1 else terms.repairs}"
