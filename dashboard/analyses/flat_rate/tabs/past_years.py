"""What the fee would have earned or lost in each year of the fleet's records."""

from __future__ import annotations

from collections.abc import Iterator

from dashboard.analyses.flat_rate.history import History
from dashboard.analyses.flat_rate.study import Study, money_beside
from dashboard.analyses.flat_rate.summary import is_doubted
from dashboard.report import Axis, Bars, Block, Chart, Field, Line, Mark, Points, ResultTable
from dashboard.report.formatting import counted, number

_FAR = 1.75
_NEVER_LOST = "This fee would have covered the repairs in every year on record"
_LOST = "This fee would have lost money in {lost} of {years} on record"
_BY_ALLOWANCE = "This fee covers every year on record, but only by a wide allowance for doubt"
_FAR_ABOVE = "This fee is {times} times what the dearest year on record cost for each vehicle"
_FLATTERS = "The flat rate was made from these same years, so they flatter it."
_HELD = "Priced from the rates and costs of the years before, a fee held in all {tested} tried."
_HELD_IN_HINDSIGHT = (
    "The fees priced from the years before held too, but only with a drift known in hindsight."
)
_FAILED = "Priced from the rates and costs of the years before, a fee lost money in {lost} of {tested} tried."
_UNTESTED = "The records are too short to test a fee on a year that it was not made from."
_UNPRICED = "{unpriced} of the {repairs} have no cost on record, and count at their group's repair cost."


def past_blocks(study: Study) -> list[Block]:
    history = study.history
    assert history is not None
    years = history.years
    places, lost = range(len(years)), sum(year.cost > year.fee for year in years)
    tested = {place: year.price_then for place, year in enumerate(years) if year.price_then is not None}
    fee_name = "This flat rate" if study.offer is None else "The offer"
    finding = _LOST.format(lost=lost, years=counted(len(years), "year")) if lost else _NEVER_LOST
    if not lost and is_doubted(study):
        finding = _BY_ALLOWANCE
    if (dearest := max(year.cost / (year.fee or 1) for year in years)) and 1 / dearest >= _FAR:
        finding = _FAR_ABOVE.format(times=number(1 / dearest, 2))
    fees = [year.fee for year in years]
    marks: list[Mark] = [
        Bars("Cost to the contractor", places, [year.cost for year in years], "muted"),
        Line(fee_name, places, fees) if len(years) > 1 else Points(fee_name, places, fees, size=12),
    ]
    if tested:
        marks.append(Points("Priced from the years before", [*tested], [*tested.values()], 1, "diamond", 11))
    chart = Chart(
        "past-years",
        "The fee against each past year's repairs",
        Axis("Year to", categories=[year.label for year in years]),
        Axis(study.titled("Amount in the year"), range=(0, None)),
        marks,
        caption=" ".join([f"{finding}.", *_reading(history, is_doubted(study))]),
        height=280,
        finding=finding,
    )
    show = money_beside(max(*fees, *(year.cost for year in years)))
    titles = ("Cost", "Fee", "Earned", "Earned if priced then")
    rows = [
        (
            year.label,
            year.repairs,
            year.cost,
            year.fee,
            year.fee - year.cost,
            None if year.price_then is None else year.price_then - year.cost,
        )
        for year in reversed(years)
    ]
    caption = "For the vehicles of each year, on today's terms, growth and drift. The first may be short."
    if history.unpriced:
        repairs = counted(history.repairs, "repair")
        caption += " " + _UNPRICED.format(unpriced=number(history.unpriced), repairs=repairs)
    fields = [Field("Year to"), Field("Repairs"), *(Field(study.titled(title), show) for title in titles)]
    return [chart, ResultTable("past-years-table", "Year by year", fields, rows, caption)]


def _reading(history: History, doubted: bool) -> Iterator[str]:
    yield _FLATTERS
    tested, lost = counted(len(history.tested), "year"), sum(year.lost_then for year in history.tested)
    held = _HELD_IN_HINDSIGHT if doubted else _HELD
    yield (_FAILED if lost else held if history.tested else _UNTESTED).format(lost=lost, tested=tested)
