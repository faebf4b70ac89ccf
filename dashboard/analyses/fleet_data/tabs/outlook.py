"""Month by month, whether that is really changing, and the months ahead with their back-test."""

from __future__ import annotations

import numpy as np

from core.overview import Direction, Outlook
from core.overview.outlook import FEWEST_MONTHS
from dashboard.analyses.fleet_data.overview import Overview, Series
from dashboard.analyses.fleet_data.overview.history import FEW_EVENTS
from dashboard.analyses.fleet_data.terms import WHOLE, Terms, month_name
from dashboard.report import (
    Axis,
    Band,
    Bars,
    Block,
    Chart,
    Control,
    Field,
    Fold,
    Line,
    Note,
    ResultTable,
    Toolbar,
)
from dashboard.report.formatting import about, counted, listed, number, percent
from dashboard.tables import Choice

_MOST_MONTHS = 180
_AHEAD = {
    "repairs": "Expect {range} in the next {months}.",
    "cost": "Budget {range} for repairs in the next {months}.",
    "total_cost": "Budget {range} for all work in the next {months}.",
    "downtime_hours": "Expect {range} of {measure} in the next {months}.",
}
_RISING = "The {measure} rose by about {growth} a year, and the outlook assumes that this stops."
_RISING_OR_SEASON = "The {measure} rose over the months on record, and the outlook assumes that this stops."
_HEAVY_TAIL = "The largest 1% of the {repairs} carry {share} of the {measure}, so a single one can break it."
_FEW_EVENTS = "It rests on only {count} in the last 12 months, and with so few the range holds less often."
_SHORT = "It rests on {months}, so it knows nothing of the other seasons."
_THIN = "The log holds far less than usual for {months}. If {repairs} are missing, the outlook is too low."
_MISSED = "Such a range was missed in {missed} of {tried} past periods."
_DOUBTED = "Do not rely on the outlook alone. {reasons}"
_NO_OUTLOOK = "An outlook needs {fewest} complete months, and {repairs} in the last twelve."
_NOT_TESTED = "The log is too short to try the outlook on its own past. That needs {months} complete months."
_TESTED = "On your own past, the range held in {held} of {tried} periods; it is meant to hold in 9 of 10."
_CHANGE = {
    Direction.RISING: "Up {growth} a year",
    Direction.FALLING: "Down {growth} a year",
    Direction.STEADY: "No clear change",
}
_CHANGE_OR_SEASON = {
    Direction.RISING: "Rising, perhaps with the season",
    Direction.FALLING: "Falling, perhaps with the season",
    Direction.STEADY: "No clear change",
}


def outlook_sentence(overview: Overview, terms: Terms, series: Series, ahead: Outlook) -> str:
    return _AHEAD[series.key].format(
        range=terms.range(series.key, ahead.low, ahead.high),
        months=counted(overview.months, "month"),
        measure=terms.name(series.key),
    )


def outlook_doubts(terms: Terms, series: Series) -> str:
    """Why this outlook is less sure than its range says; empty where nothing speaks against it."""
    if series.outlook is None:
        return ""
    reasons, measure = [], terms.name(series.key)
    if series.trend and series.rising:
        sentence = _RISING if series.trend.seasons_removed else _RISING_OR_SEASON
        reasons.append(sentence.format(measure=measure, growth=percent(series.trend.growth, 0)))
    if series.heavy_tail:
        share = percent(series.top_share, 0)
        reasons.append(_HEAVY_TAIL.format(repairs=terms.repairs, share=share, measure=measure))
    if series.recent_events < FEW_EVENTS:
        reasons.append(_FEW_EVENTS.format(count=counted(series.recent_events, terms.repair)))
    if len(series.monthly) < 12:
        reasons.append(_SHORT.format(months=counted(len(series.monthly), "month")))
    if len(thin := series.thin_months):
        reasons.append(_THIN.format(months=listed([*map(month_name, thin)], 3), repairs=terms.repairs))
    if series.often_missed:
        reasons.append(_MISSED.format(missed=sum(not p.held for p in series.past), tried=len(series.past)))
    return _DOUBTED.format(reasons=" ".join(reasons)) if reasons else ""


def outlook_tab(overview: Overview, terms: Terms, measure: str, *, with_chart: bool) -> list[Block]:
    series = overview.series.get(measure) or overview.budget
    if series is None or not len(series.monthly):
        return [Note(_NO_OUTLOOK.format(fewest=FEWEST_MONTHS, repairs=terms.repairs), "info")]
    choices = [Choice(key, terms.name(key).capitalize()) for key in overview.series]
    controls = [Control("measure", choices=choices, value=series.key)] * (len(choices) > 1)
    blocks: list[Block] = [Toolbar([*controls, Control("months")])]
    if with_chart or series is not overview.budget:
        blocks.insert(0, months_chart(overview, terms, series))
    if series.outlook is None:
        return [*blocks, Note(_NO_OUTLOOK.format(fewest=FEWEST_MONTHS, repairs=terms.repairs), "info")]
    if doubts := outlook_doubts(terms, series):
        blocks.append(Note(doubts, "warning"))
    return [*blocks, _outlook_table(overview, terms), *_back_test(overview, terms, series)]


def months_chart(overview: Overview, terms: Terms, series: Series) -> Chart:
    monthly, ahead = series.monthly[-_MOST_MONTHS:], series.outlook
    middles = (monthly.months.astype("datetime64[D]") + 14).astype(str)
    marks: list[Bars | Line | Band] = [Bars("Each month", middles, monthly.totals, "faint")]
    if len(monthly) > 12:
        marks.append(
            Line("Average of 12 months", middles[11:], np.convolve(monthly.totals, [1 / 12] * 12, "valid"))
        )
    if ahead:
        edges = (monthly.months[-1] + np.array([1, overview.months + 1])).astype("datetime64[D]").astype(str)
        low, expected, high = ([end / overview.months] * 2 for end in (ahead.low, ahead.expected, ahead.high))
        marks += [
            Band("90% range", edges, low, high),
            Line("Average month ahead", edges, expected, dash="dash"),
        ]
    sure = ahead and not outlook_doubts(terms, series)
    return Chart(
        "months",
        f"{terms.name(series.key).capitalize()}, month by month",
        Axis("", "date"),
        Axis(terms.title(series.key)),
        marks,
        caption="The range is for the average of the months ahead: single months scatter more." * bool(ahead),
        finding=outlook_sentence(overview, terms, series, ahead) if ahead and sure else "",
    )


def _outlook_table(overview: Overview, terms: Terms) -> ResultTable:
    rows = [
        (terms.title(key), ahead.expected, ahead.low, ahead.high, *_changes(series, overview.scope.size > 0))
        for key, series in overview.series.items()
        if (ahead := series.outlook)
    ]
    fields = [Field("Measure"), *(Field(title, WHOLE) for title in ("Expected", "Low", "High"))]
    fields += [Field("Trend of the total"), Field("Trend per vehicle")][: len(rows[0]) - len(fields)]
    return ResultTable(
        "outlook",
        f"The next {counted(overview.months, 'month')}",
        fields,
        rows,
        "The total should fall between low and high nine times in ten. Expected is last "
        "year's level, and no safe price.",
    )


def _changes(series: Series, per_vehicle: bool) -> list[str]:
    return [
        (_CHANGE if trend.seasons_removed else _CHANGE_OR_SEASON)[trend.direction].format(
            growth=percent(abs(trend.growth), 0)
        )
        if trend
        else "Too little data"
        for trend in (series.trend, series.trend_per_vehicle)[: 1 + per_vehicle]
    ]


def _back_test(overview: Overview, terms: Terms, series: Series) -> list[Block]:
    if not series.past:
        return [Note(_NOT_TESTED.format(months=number(12 + overview.months)), "info")]
    rows = [
        (
            f"{past.start} to {past.start + overview.months - 1}",
            f"{about(past.outlook.low)} to {about(past.outlook.high)}",
            past.actual,
            "Held" if past.held else "Above it" if past.actual > past.outlook.high else "Below it",
        )
        for past in reversed(series.past)
    ]
    fields = [Field("Period"), Field("Range given before it"), terms.field(series.key), Field("Outcome")]
    verdict = _TESTED.format(held=sum(past.held for past in series.past), tried=len(series.past))
    table = ResultTable("back-test", "The outlook, tried on your own past", fields, rows, verdict)
    return [table] if len(rows) <= 6 else [Fold(verdict, [table])]
