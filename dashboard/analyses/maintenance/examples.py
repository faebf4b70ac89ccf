"""The published tram cases, and a made-up bus with wearing parts."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial

from core.maintenance import RiskModel
from dashboard.analyses.framework.description import Example
from dashboard.analyses.framework.running import example_bytes
from dashboard.analyses.maintenance.tables import COMPONENTS
from dashboard.tables import cell_text, read_table, to_cells
from dashboard.tables.spec import Cells

TRAM_COST_UNIT = "minutes lost"
_TRAM_FILE = "tram-components.csv"
_BUS_FILE = "wear-components.csv"
_BUS_FLEET = {"currency": "EUR", "visit_cost": "250", "fleet_size": "40"}
_BUS_CHANGES = {
    "DC": {"severity": "green", "hazard": "Door stays shut"},
    "FE": {"warning_time": "720", "inspection_cost": "5"},
    "CH": {"warning_time": "240", "inspection_cost": "15"},
}
_SOURCE = (
    "Three years of one city's trams, as published by A. Gill, Eksploatacja i Niezawodność 19(3), 2017. "
    "Costs are minutes of lost time."
)


@cache
def tram_rows() -> Sequence[Cells]:
    """The published severities are all levels, so the grid shows them as their colours."""
    colours = {cell_text(level): colour for colour, level in RiskModel().levels.items()}
    rows = to_cells(read_table(example_bytes(_TRAM_FILE), _TRAM_FILE, COMPONENTS))
    return [{**row, "severity": colours[row["severity"]]} for row in rows]


def _changed(codes: Sequence[str], changes: Cells) -> Sequence[Cells]:
    return [{**row, **changes} if not codes or row["code"] in codes else row for row in tram_rows()]


def _tram(key: str, title: str, remark: str, codes: Sequence[str] = (), **changes: str) -> Example:
    """The tram with these changes to the rows of these codes, or to every row."""
    return Example(
        key,
        title,
        f"{_SOURCE} {remark}",
        {COMPONENTS.name: partial(_changed, codes, changes)},
        {"currency": TRAM_COST_UNIT, "country": "PL"},
    )


def _inspectable_bus() -> Sequence[Cells]:
    rows = to_cells(read_table(example_bytes(_BUS_FILE), _BUS_FILE, COMPONENTS))
    return [{**row, **_BUS_CHANGES.get(row["code"], {})} for row in rows]


EXAMPLES = (
    _tram(
        "tram", "Tram, as published", "The paper fits the four normal rows as lognormal but computes normals."
    ),
    _tram(
        "tram-so",
        "Tram, contact strip more severe",
        "The paper's second case: SO has a severity of 0.5 (yellow).",
        ["SO"],
        severity="yellow",
    ),
    _tram(
        "tram-low",
        "Tram, all severities low",
        "A published case: every severity is 0.25 (green).",
        severity="green",
    ),
    _tram(
        "tram-high",
        "Tram, all severities high",
        "A published case: every severity is 0.625 (orange).",
        severity="orange",
    ),
    _tram(
        "tram-lognormal",
        "Tram, lognormal as fitted",
        "BO, SS, MD and PR are lognormal here, as the paper fitted them. It does not publish this result.",
        ["BO", "SS", "MD", "PR"],
        distribution="lognormal",
    ),
    Example(
        "wear",
        "Made-up bus with wearing parts",
        "Every figure is made up, to show wear-out, failure costs, today's intervals and uncertain "
        "lifetimes.",
        {COMPONENTS.name: _BUS_FILE},
        {**_BUS_FLEET, "objective": "total"},
    ),
    Example(
        "tasks",
        "The same bus, choosing each task",
        "Every figure is made up. Each part is renewed, inspected or left to run until it fails.",
        {COMPONENTS.name: _inspectable_bus},
        {**_BUS_FLEET, "objective": "policy"},
    ),
)
