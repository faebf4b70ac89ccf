"""The dependency diagram, and its loops."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from core.flat_rate.structure import Loop
from dashboard.analyses.flat_rate.study import Study
from dashboard.report import Block, Diagram, Field, Link, Node, ResultTable
from dashboard.report.formatting import listed, number, percent, shortened

_MOST_NODES = 60
_MOST_LINKS = 150
_SUMMARY_NODES = 30
_KEY = "Arrows run from a feeder to what it feeds. A darker box adds more to the cost."


def structure_blocks(study: Study) -> list[Block]:
    structure = study.structure
    loops = structure.loops()
    small = len(structure.elements) <= _MOST_NODES and len(structure.links) <= _MOST_LINKS
    blocks: list[Block] = [_whole_diagram(study, loops) if small else _summary_diagram(study)]
    if loops:
        blocks.append(_loops_table(study, loops))
    return blocks


def _node(
    study: Study, key: str, members: Sequence[str], contribution: float, most: float, loop: bool
) -> Node:
    share = percent(study.share(contribution))
    name = study.group_name(members)
    return Node(
        key,
        name if len(members) == 1 else f"Loop of {number(len(members))} elements",
        shade=contribution / most if most else 0.0,
        size=0.2,
        marked=loop,
        hover=f"{name}\n{share} of the cost",
    )


def _whole_diagram(study: Study, loops: Sequence[Loop]) -> Diagram:
    structure, contributions = study.structure, study.contributions
    looped = {element for loop in loops for element in loop.elements}
    cuts = {cut for loop in loops for cut in loop.cuts}
    entries = {target for _, target in cuts}
    # Where a cut link ends comes first in its loop, so that the cut is the link that is drawn backwards.
    order = sorted(
        structure.ids,
        key=lambda name: (structure.blocks.block_of[structure.positions[name]], name not in entries),
    )
    return Diagram(
        "dependencies",
        "What feeds what",
        [
            _node(
                study,
                name,
                [name],
                contributions[structure.positions[name]],
                contributions.max(),
                name in looped,
            )
            for name in order
        ],
        [
            Link(*link, label="cut" if link in cuts else "", dashed=link in cuts)
            for link in structure.links
            if link[0] != link[1]
        ],
        _KEY + " Marked boxes form a feedback loop, which cutting the dashed link opens." * bool(loops),
    )


def _summary_diagram(study: Study) -> Diagram:
    """The largest contributors, linked wherever one feeds another without passing through a third."""
    structure, blocks = study.structure, study.structure.blocks
    contributions = blocks.totals(study.contributions)
    kept = sorted(np.argsort(-contributions, kind="stable")[:_SUMMARY_NODES].tolist())
    members = [structure.block_ids(block) for block in kept]
    reach = structure.reachability_matrix([group[0] for group in members]) & ~np.eye(len(kept), dtype=bool)
    nodes = [
        _node(study, str(block), group, contributions[block], contributions.max(), len(group) > 1)
        for block, group in zip(kept, members, strict=True)
    ]
    links = [
        Link(str(kept[source]), str(kept[target]), dashed=kept[source] not in blocks.parents[kept[target]])
        for source, target in np.argwhere(reach & ~(reach @ reach))
    ]
    return Diagram(
        "dependencies",
        "What feeds what, in summary",
        nodes,
        links,
        f"Shown: {number(sum(map(len, members)))} of {number(len(structure.elements))} elements, with "
        f"{percent(study.share(contributions[kept].sum()))} of the cost. {_KEY} A dashed arrow passes "
        "through elements that are left out, and a marked box is a feedback loop.",
    )


def _loops_table(study: Study, loops: Sequence[Loop]) -> ResultTable:
    rows = [
        (
            listed([study.name(element) for element in loop.elements], 8),
            listed([f"{shortened(study.name(a))} → {shortened(study.name(b))}" for a, b in loop.cuts], 20),
        )
        for loop in loops
    ]
    return ResultTable(
        "loops",
        "Feedback loops",
        [Field("Elements in the loop"), Field("Links to cut")],
        rows,
        "When one member of a loop fails, all their outputs go bad, so checks cannot tell them apart. "
        "A way to disconnect the proposed links during a diagnosis opens the loop.",
    )
