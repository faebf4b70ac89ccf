"""The worst vehicles against their own type, and the depots, types and departments side by side."""

from __future__ import annotations

import math

from dashboard.analyses.fleet_data.overview import Overview
from dashboard.analyses.fleet_data.terms import WHOLE, Terms
from dashboard.report import Axis, Bars, Block, Chart, Field, Fold, Note, Points, ResultTable
from dashboard.report.formatting import percent, shortened, titled

_MOST_BARS = 12
_NONE = "No vehicle has so many more {failures} than its peers that chance could not explain it."
_PEERS = {
    "type": "Its peers are the other vehicles of its type.",
    "department": "Its peers are the other vehicles of its department, which may be of other types.",
    "": "Its peers are all other vehicles: add a register with their types if they differ.",
}
_BY_DISTANCE = "Expected is their rate over the distance that it ran."
_BY_TIME = "Expected is their rate over the time that it was in service."


def vehicles_tab(overview: Overview, terms: Terms, finding: str, *, with_chart: bool) -> list[Block]:
    blocks: list[Block] = []
    if with_chart and overview.ranking.table["expected"].notna().any():
        blocks.append(worst_chart(overview, terms, finding))
    if overview.segments:
        blocks.append(_segments(overview, terms))
    if len(overview.ranking.table):
        every = _every_vehicle(overview, terms)
        blocks.append(Fold("Every vehicle", [every]) if len(blocks) > 1 else every)
    return blocks or [Note("The log names no vehicles.", "info")]


def worst_chart(overview: Overview, terms: Terms, finding: str) -> Chart:
    ranking = overview.ranking
    shown = ranking.table.dropna(subset="expected").head(_MOST_BARS)
    counts, out = shown["failures"].to_numpy(), shown["stands_out"].to_numpy()
    marks: list[Bars | Points] = [
        Bars(name, own.nonzero()[0], counts[own], 0 if own is out else "faint")
        for name, own in (("Far above its peers", out), ("Within chance, or not far above", ~out))
        if own.any()
    ]
    marks.append(Points("Expected", shown["expected"].to_numpy(), range(len(shown)), "ink", "diamond"))
    by_distance = ranking.by_distance or overview.fleet.clock == "odometer"
    verdict = finding or _NONE.format(failures=terms.failures)
    return Chart(
        "worst-vehicles",
        "The worst vehicles of the last 12 months" if ranking.last_year else "The worst vehicles",
        Axis(terms.failures.capitalize()),
        Axis(categories=[shortened(name, 24) for name in shown.index]),
        marks,
        caption=" ".join(
            [verdict] * (not finding) + [_PEERS[ranking.peers], _BY_DISTANCE if by_distance else _BY_TIME]
        ),
        finding=finding,
    )


def _every_vehicle(overview: Overview, terms: Terms) -> ResultTable:
    ranking, table = overview.ranking, overview.ranking.table
    notes = [
        "Far above its peers" if out else "" if present else "Has left"
        for out, present in zip(table["stands_out"], table["in_fleet"], strict=True)
    ]
    columns: list[tuple[Field, list]] = [(Field("Vehicle"), table.index.tolist())]
    columns += [(Field(ranking.peers.capitalize()), table["peers"].tolist())] * bool(ranking.peers)
    columns += [
        (Field(terms.failures.capitalize()), table["failures"].tolist()),
        (Field("Expected"), [None if math.isnan(value) else value for value in table["expected"]]),
    ]
    if (measure := overview.measures[0]) != "repairs":
        columns.append((terms.field(measure), table[measure].tolist()))
    if table["total_cost"].any():
        columns.append(
            (Field(titled("All work, whole log", terms.currency), WHOLE), table["total_cost"].tolist())
        )
    columns += [(Field("Note"), notes)] * any(notes)
    fields, cells = zip(*columns, strict=True)
    title = "Every vehicle in the last 12 months" if ranking.last_year else "Every vehicle"
    return ResultTable("vehicles", title, fields, list(zip(*cells, strict=True)))


def _segments(overview: Overview, terms: Terms) -> ResultTable:
    scopes = [overview.whole, *(overview.whole.only(*segment) for segment in overview.segments)]
    rates, failures = [scope.rates for scope in scopes], terms.failures.capitalize()
    unit = overview.fleet.distance_unit if overview.whole.dated else overview.fleet.unit
    names = ["Whole fleet", *(f"{kind.capitalize()}: {name}" for kind, name in overview.segments)]
    columns: list[tuple[Field, list]] = [
        (Field("Part of the fleet"), names),
        (Field("Vehicles"), [len(scope.vehicles) for scope in scopes]),
        (Field(terms.repairs.capitalize()), [int(scope.repairs["count"].sum()) for scope in scopes]),
        (Field(f"{failures} per vehicle-year"), [rate.failures_a_year for rate in rates]),
        (Field(f"Per 1,000 {unit or 'units'}"), [rate.failures_per_1000 for rate in rates]),
        (Field(titled("Cost per vehicle-year", terms.currency), WHOLE), [rate.cost_a_year for rate in rates]),
        (Field("Availability", percent), [None if terms.of_delays else rate.availability for rate in rates]),
    ]
    fields, cells = zip(*(column for column in columns if any(column[1])), strict=True)
    return ResultTable(
        "segments",
        "Parts of the fleet side by side",
        fields,
        list(zip(*cells, strict=True)),
        pick="segment",
        picks=["", *map("=".join, overview.segments)],
        picked="=".join(overview.segment or ()),
        hint="Click a row to see the overview for that part alone.",
    )
