"""From the two tables to elements and links: names are resolved, and defaults fill gaps."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from core import InputError
from core.flat_rate import Element, Repairable, Structure
from core.flat_rate.terms import check_repairables, probability_from_rate, rate_from_probability
from dashboard.analyses.flat_rate.inputs import ContractSettings
from dashboard.analyses.flat_rate.tables import ELEMENTS, FAILURE_FIGURES
from dashboard.analyses.framework.description import Case
from dashboard.analyses.framework.inputs import Inputs
from dashboard.report.formatting import shortened
from dashboard.tables import cell_text

Row = Mapping[str, Any]

_NO_FEEDER = frozenset({"", "-", "–", "—", "none", "brak"})
_OPEN = frozenset(
    {"0", "open", "off", "no", "false", "out", "n.o.", "normally open", "otwarty", "wyłączony", "nie"}
)
_CLOSED = frozenset({"", "1", "closed", "on", "yes", "true", "in", "n.c.", "zamknięty", "załączony", "tak"})
_AGREEMENT = 0.05  # how far apart a row's probability, rate and MTBF may be, as rounded figures are
_MOST_FAULTS = 50


@dataclass(frozen=True)
class Assembly:
    structure: Structure
    rows: Sequence[Row]  # of the elements table; the structure's further elements took default figures
    defaulted: Mapping[str, int]  # those further elements -> the row of the links table that first names each
    repairables: Sequence[Repairable]  # the same elements, with every failure counted
    open_links: Sequence[int]  # the rows of the links that feed nothing
    unread_statuses: Sequence[str]

    def checked_repairables(self) -> Sequence[Repairable]:
        for item, element in enumerate(self.repairables):
            if math.isinf(element.rate):
                place: dict[str, Any] = {
                    "table": ELEMENTS.name,
                    "item": item,
                    "column": "failure_probability",
                }
                raise InputError(
                    "A failure that is certain in every period does not say how many repairs there are.",
                    "Enter a failure rate or an MTBF in its place, or a probability below 1.",
                    **(place if item < len(self.rows) else {"setting": "default_probability"}),
                )
        check_repairables(self.repairables)
        return self.repairables


def assemble(case: Case) -> Assembly:
    settings = ContractSettings.of(case)
    table, links = case.tables["elements"], case.tables["links"]
    rows = table.records()
    pairs = list(zip(links.frame["from"].tolist(), links.frame["to"].tolist(), strict=True))
    names = _Names(rows)

    defaulted: dict[str, int] = {}
    for item, pair in enumerate(pairs):
        for end in pair:
            if not names.find(end):
                names.add(end)
                defaulted[end] = int(links.rows[item])
    statuses = [status.casefold() for status in links.frame["status"].tolist()]
    is_open = [status in _OPEN for status in statuses]
    connections = [
        (names.find(source), names.find(target))
        for (source, target), cut in zip(pairs, is_open, strict=True)
        if not cut
    ]

    period = settings.billing_period[0]
    elements: list[Element] = []
    repairables: list[Repairable] = []
    faults: list[InputError] = []
    for item, row in enumerate(rows):
        try:
            connections += [(feeder, row["element"]) for feeder in names.feeders(row["depends_on"])]
            probability, rate = _probability(row, period), _rate(row, period)
            name, cost, downtime = row["element"], row["repair_cost"], downtime_cost(row, settings) or 0.0
            elements.append(Element(name, probability, cost, downtime))
            repairables.append(
                Repairable(name, rate, cost, row["cost_std"] or 0.0, row["failures_seen"], downtime)
            )
        except InputError as error:
            error.table, error.item = ELEMENTS.name, item
            faults.append(error)
    if faults:
        faults[0].others = tuple(faults[1:_MOST_FAULTS])
        raise faults[0]
    chance, cost, downtime = (
        settings.default_probability,
        settings.default_repair_cost,
        settings.default_downtime_cost,
    )
    # Shorter names first, so that 2 comes before 10.
    for name in sorted(defaulted, key=lambda name: (len(name), name)):
        elements.append(Element(name, chance, cost, downtime))
        repairables.append(Repairable(name, rate_from_probability(chance), cost, downtime_cost=downtime))
    return Assembly(
        Structure(elements, list(dict.fromkeys(connections))),
        rows,
        defaulted,
        repairables,
        [int(row) for row, cut in zip(links.rows, is_open, strict=True) if cut],
        sorted(set(statuses) - _OPEN - _CLOSED),
    )


def downtime_cost(row: Row, settings: ContractSettings) -> float | None:
    if row["downtime_cost"] is None and None not in (row["downtime_hours"], settings.downtime_price):
        return float(row["downtime_hours"] * settings.downtime_price)
    return row["downtime_cost"]


def list_linked_elements(case: Case, inputs: Inputs) -> Inputs:
    """Gives each element that only the links name a row of its own, to be edited."""
    assembly = assemble(case)
    added = [
        {
            **dict.fromkeys((column.name for column in ELEMENTS.columns), ""),
            "element": element.id,
            "failure_probability": cell_text(element.failure_probability),
            "repair_cost": cell_text(element.repair_cost),
            "downtime_cost": cell_text(element.downtime_cost),
        }
        for element in assembly.structure.elements[len(assembly.rows) :]
    ]
    return inputs.with_table("elements", [*inputs.tables.get("elements", ()), *added])


class _Names:
    """Finds an element by its identifier; failing that, in any case, or by its name, if only one fits."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._ids = {row["element"] for row in rows}
        self._loose: dict[str, str] = {}
        for column in ("name", "element"):
            uses = Counter(row[column].casefold() for row in rows)
            self._loose |= {
                key: row["element"] for row in rows if (key := row[column].casefold()) and uses[key] == 1
            }

    def add(self, name: str) -> None:
        self._ids.add(name)
        self._loose.setdefault(name.casefold(), name)

    def find(self, text: str) -> str:
        return text if text in self._ids else self._loose.get(text.casefold(), "")

    def feeders(self, text: str, separators: Sequence[str] = (r"[;|\n]", ",", r"\s+")) -> list[str]:
        """Splits only what is no element as it stands, since an identifier may hold a space or a comma."""
        if found := self.find(text := text.strip()):
            return [found]
        if text.casefold() in _NO_FEEDER:
            return []
        if not separators:
            raise InputError(
                f"No element is called “{shortened(text)}”.",
                "Correct it, or add a row for that element. Separate several with spaces or semicolons.",
                column="depends_on",
                value=text,
            )
        return [name for part in re.split(separators[0], text) for name in self.feeders(part, separators[1:])]


def _rate(row: Row, period: float) -> float:
    """Failures in a period. A probability near 1 has lost the digits that a rate keeps, so it comes last."""
    probability, rate, mtbf = (row[column] for column in FAILURE_FIGURES)
    if rate is not None:
        return float(rate * period)
    return rate_from_probability(probability) if mtbf is None else float(period / mtbf)


def _probability(row: Row, period: float) -> float:
    probability, rate, mtbf = (row[column] for column in FAILURE_FIGURES)
    readings = (
        probability,
        None if rate is None else probability_from_rate(rate * period),
        None if mtbf is None else probability_from_rate(period / mtbf),
    )
    given = [
        (column, value) for column, value in zip(FAILURE_FIGURES, readings, strict=True) if value is not None
    ]
    if not given:
        raise InputError(
            "Nothing says how often this element fails.",
            "Enter a failure probability, a failure rate or an MTBF. For one that never fails, enter "
            "a probability of 0.",
            column="failure_probability",
        )
    first, chance = given[0]
    for column, other in given[1:]:
        if not math.isclose(chance, other, rel_tol=_AGREEMENT):
            raise InputError(
                f"This gives a failure probability of {other:.3g} in one period, but "
                f"“{ELEMENTS.column(first).label}” gives {chance:.3g}.",
                "Keep only one of the two, or check the billing period and its unit.",
                column=column,
                value=row[column],
            )
    return chance
