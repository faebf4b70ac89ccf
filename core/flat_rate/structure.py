"""A serviced object: its elements, and which feeds which."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.errors import InputError
from core.flat_rate.graph import Blocks, Floats

MAX_ELEMENTS = 20_000
MAX_COST = 1e15


@dataclass(frozen=True)
class Element:
    """A part of the object that fails and is repaired as a whole.

    Attributes:
        id: Its identifier.
        failure_probability: In one period, independently of every other element.
        repair_cost: Of one repair, in any one currency.
        downtime_cost: What the customer loses when this failure stops the work.
    """

    id: str
    failure_probability: float
    repair_cost: float
    downtime_cost: float = 0.0


@dataclass(frozen=True)
class Loop:
    """Elements that feed each other, and the links whose cut would let them be told apart."""

    elements: tuple[str, ...]
    cuts: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Structure:
    """A serviced object. One bad input makes an element's output bad.

    Attributes:
        elements: At most 20,000, each with an identifier of its own.
        links: Pairs of identifiers, (feeder, fed). Any directed graph will do.
    """

    elements: Sequence[Element]
    links: Sequence[tuple[str, str]] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "elements", tuple(self.elements))
        object.__setattr__(self, "links", tuple((source, target) for source, target in self.links))
        _check_elements(self.elements)
        for item, link in enumerate(self.links):
            for column, end in zip(("from", "to"), link, strict=True):
                if end not in self.positions:
                    raise InputError(
                        "No element has this identifier.",
                        "Correct it, or add the element.",
                        table="links",
                        item=item,
                        column=column,
                        value=end,
                    )

    def scaled(self, factor: float) -> Structure:
        """The same structure with every failure rate multiplied by ``factor``."""
        if not 0 < factor < np.inf:
            raise InputError(
                "Failure rates can only be scaled by a number above zero.",
                "Use 0.5 to halve them, or 2 to double them.",
                setting="rate_factor",
                value=factor,
            )
        probabilities = (-np.expm1(-factor * self.hazards)).tolist()
        elements = [
            replace(element, failure_probability=probability)
            for element, probability in zip(self.elements, probabilities, strict=True)
        ]
        return Structure(elements, self.links)

    def layers(self) -> tuple[int, ...]:
        """Each element's depth, from 0 for those that nothing feeds. A loop lies in one layer."""
        return tuple(self.blocks.layers[block] for block in self.blocks.block_of)

    def loops(self) -> tuple[Loop, ...]:
        return tuple(
            Loop(self.block_ids(block), tuple((self.ids[a], self.ids[b]) for a, b in self.blocks.cut(block)))
            for block, members in enumerate(self.blocks.members)
            if len(members) > 1
        )

    def transition_matrix(self, ids: Sequence[str] | None = None) -> NDArray[np.bool_]:
        """Whether the row's element feeds the column's directly. ``ids`` picks elements; by default, all."""
        place = {name: at for at, name in enumerate(self.ids if ids is None else ids)}
        matrix = np.zeros((len(place), len(place)), dtype=bool)
        for source, target in self.links:
            if source in place and target in place:
                matrix[place[source], place[target]] = True
        return matrix

    def reachability_matrix(self, ids: Sequence[str] | None = None) -> NDArray[np.bool_]:
        """Whether a failure of the row's element spoils the column's output, its own included."""
        blocks = self.blocks
        chosen = blocks.block_of[[self.positions[name] for name in (self.ids if ids is None else ids)]]
        return np.array(
            [blocks.flags(blocks.downstream[block] | 1 << int(block))[chosen] for block in chosen]
        )

    def block_ids(self, block: int) -> tuple[str, ...]:
        return tuple(self.ids[element] for element in self.blocks.members[block])

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return tuple(element.id for element in self.elements)

    @cached_property
    def positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.ids)}

    @cached_property
    def blocks(self) -> Blocks:
        return Blocks(len(self.ids), ((self.positions[a], self.positions[b]) for a, b in self.links))

    @cached_property
    def probabilities(self) -> Floats:
        return np.array([element.failure_probability for element in self.elements], dtype=float)

    @cached_property
    def repair_costs(self) -> Floats:
        return np.array([element.repair_cost for element in self.elements], dtype=float)

    @cached_property
    def downtime_costs(self) -> Floats:
        return np.array([element.downtime_cost for element in self.elements], dtype=float)

    @cached_property
    def hazards(self) -> Floats:
        """``-ln(1 - q)``, or rate times period: it adds up where chances of working multiply."""
        with np.errstate(divide="ignore"):
            return np.abs(np.log1p(-self.probabilities))

    @cached_property
    def upstream_hazards(self) -> Floats:
        return self.blocks.upstream_totals(self.hazards)


def _check_elements(elements: Sequence[Element]) -> None:
    if not elements:
        raise InputError("There are no elements.", "Add a row, or upload a file.", table="elements")
    if len(elements) > MAX_ELEMENTS:
        raise InputError(
            f"There are {len(elements):,} elements, and the limit is {MAX_ELEMENTS:,}.",
            "Price the object in parts, or merge small elements.",
            table="elements",
        )
    seen = set()
    for item, element in enumerate(elements):
        if element.id in seen:
            raise InputError(
                "This element is listed twice.",
                "Remove one of the rows, or give each its own identifier.",
                table="elements",
                item=item,
                column="element",
                value=element.id,
            )
        seen.add(element.id)
        for column, most in (
            ("failure_probability", 1),
            ("repair_cost", MAX_COST),
            ("downtime_cost", MAX_COST),
        ):
            if not 0 <= (value := getattr(element, column)) <= most:
                raise InputError(
                    f"A {column.replace('_', ' ')} must be from 0 to {most:,.0f}.",
                    "Correct the value.",
                    table="elements",
                    item=item,
                    column=column,
                    value=value,
                )
