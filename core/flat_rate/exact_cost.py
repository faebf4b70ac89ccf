"""The exact distribution of one period's cost, for structures whose branches seldom rejoin.

Blocks are inspected in supply order. All that matters for the rest of an inspection is which blocks are still
to be seen, so histories that leave the same blocks merge into one stage. A tree has one stage for each block.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from core.flat_rate.graph import Blocks, Floats
from core.flat_rate.lattice import CostDistribution, choose_step, largest_excess, split
from core.flat_rate.risk import assess
from core.flat_rate.structure import Structure

_SPARE_VISITS = 3_000  # element visits allowed beyond the one each that a tree needs
_WORK = 10_000_000  # element visits times amounts
_FEWEST_POINTS, _MOST_POINTS = 2**11, 2**17
_COARSEST_STEP = 0.05  # of a typical repair: rounding then adds under 0.1% to a repair's mean square
_DONE = 0


class _Stage(NamedTuple):
    number: int
    block: int
    if_working: int
    if_failed: int


def exact_cost(structure: Structure, callout_fee: float) -> CostDistribution | None:
    """None where the structure is too tangled, or its costs would need too coarse a rounding."""
    stages = _stages(structure.blocks)
    if stages is None:
        return None
    risk = assess(structure)
    costs = np.append(np.where(risk.visible > 0, structure.repair_costs, 0), callout_fee)
    visits = sum(len(structure.blocks.members[stage.block]) for stage in stages)
    points = min(max(_WORK // visits, _FEWEST_POINTS), _MOST_POINTS)
    step, rounded = choose_step(costs, _highest_cost(structure, stages, costs) / points)
    chances = np.append(risk.visible, risk.callout_probability) * (costs > 0)
    if rounded and step**2 * chances.sum() > _COARSEST_STEP**2 * (chances @ costs**2):
        return None
    whole, fraction = split(costs / step)
    size = math.ceil(_highest_cost(structure, stages, whole + np.ceil(fraction))) + 1

    def charged(chances: Floats, item: int) -> Floats:
        shifted = np.zeros(size)
        for steps, share in ((whole[item], 1 - fraction[item]), (whole[item] + 1, fraction[item])):
            if share and steps < size:
                shifted[steps:] += share * chances[: size - steps]
        return shifted

    # Histories with a failure are carried as arrays. The one without, which pays no call-out, is a number.
    nothing = np.zeros(size)
    first_failure = charged(np.eye(1, size)[0], -1)
    faultless_stage, faultless = stages[0].number, 1.0
    waiting: dict[int, Floats] = {}
    for stage in stages:
        working, failed = waiting.pop(stage.number, nothing), nothing
        for element in structure.blocks.members[stage.block]:
            q = structure.probabilities[element]
            exposed = working + failed
            if stage.number == faultless_stage:
                exposed += faultless * first_failure
                faultless *= 1 - q
            working, failed = (1 - q) * working, (1 - q) * failed + q * charged(exposed, element)
        if stage.number == faultless_stage:
            faultless_stage = stage.if_working
        for following, reaching in ((stage.if_working, working), (stage.if_failed, failed)):
            waiting[following] = waiting[following] + reaching if following in waiting else reaching
    probabilities = waiting[_DONE]
    probabilities[0] += faultless
    return CostDistribution(step, np.trim_zeros(probabilities, "b"), rounded=rounded)


def _stages(blocks: Blocks) -> list[_Stage] | None:
    # For each block, the stages that inspect it: the blocks left to see -> the stage's number.
    pending: list[dict[int, int]] = [{} for _ in blocks.members]
    count = _DONE
    allowance = len(blocks.block_of) + _SPARE_VISITS

    def stage_for(left: int) -> int:
        nonlocal count, allowance
        if not left:
            return _DONE
        block = (left & -left).bit_length() - 1
        if left not in pending[block]:
            count += 1
            allowance -= len(blocks.members[block])
            pending[block][left] = count
        return pending[block][left]

    stage_for((1 << len(blocks)) - 1)
    stages = []
    for block, inspections in enumerate(pending):
        for left, number in inspections.items():
            rest = left ^ 1 << block
            stages.append(_Stage(number, block, stage_for(rest), stage_for(rest & ~blocks.downstream[block])))
        inspections.clear()
        if allowance < 0:
            return None
    return stages


def _highest_cost(structure: Structure, stages: list[_Stage], costs: Floats) -> float:
    """What a period's cost all but never exceeds. The last of the costs is the call-out."""
    repairs, q = costs[:-1], structure.probabilities
    by_block = structure.blocks.totals(repairs).tolist()
    dearest = {_DONE: 0.0}
    for stage in reversed(stages):
        dearest[stage.number] = max(
            dearest[stage.if_working], by_block[stage.block] + dearest[stage.if_failed]
        )
    plausible = q @ repairs + largest_excess(float((q * (1 - q)) @ repairs**2), float(repairs.max()))
    return float(min(dearest[stages[0].number], plausible) + costs[-1])
