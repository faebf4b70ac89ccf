"""A directed graph as blocks in supply order: each feedback loop is one block, and so is every other element.

Nothing here recurses, so a chain may be of any length. A set of blocks is an integer, one bit a block.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Successors = Sequence[Sequence[int]] | Mapping[int, Sequence[int]]

_ROWS_AT_ONCE = 256
_CUT_SEARCH_LINKS = 20_000  # links walked, over all the starts tried, in search of a loop's smallest cut


class Blocks:
    """Every block comes after all that feed it, and a branch follows its feeder wherever it can."""

    def __init__(self, size: int, links: Iterable[tuple[int, int]]) -> None:
        self._feeds: list[list[int]] = [[] for _ in range(size)]
        self._fed_by: list[list[int]] = [[] for _ in range(size)]
        for source, target in dict.fromkeys(links):
            if source != target:
                self._feeds[source].append(target)
                self._fed_by[target].append(source)
        self.members = self._strong_components()
        block_of = [0] * size
        for block, members in enumerate(self.members):
            for element in members:
                block_of[element] = block
        self.block_of = np.array(block_of, dtype=np.intp)
        self.parents = [
            sorted({block_of[source] for element in members for source in self._fed_by[element]} - {block})
            for block, members in enumerate(self.members)
        ]

    def __len__(self) -> int:
        return len(self.members)

    @cached_property
    def layers(self) -> list[int]:
        """The longest way from a source to each block."""
        layers: list[int] = []
        for parents in self.parents:
            layers.append(1 + max((layers[parent] for parent in parents), default=-1))
        return layers

    @cached_property
    def upstream(self) -> list[int]:
        sets: list[int] = []
        for parents in self.parents:
            above = 0
            for parent in parents:
                above |= sets[parent] | 1 << parent
            sets.append(above)
        return sets

    @cached_property
    def downstream(self) -> list[int]:
        sets = [0] * len(self)
        for block in reversed(range(len(self))):
            reached = sets[block] | 1 << block
            for parent in self.parents[block]:
                sets[parent] |= reached
        return sets

    def flags(self, blocks: int) -> NDArray[np.bool_]:
        """A set of blocks as one flag for each."""
        packed = np.frombuffer(blocks.to_bytes((len(self) + 7) // 8, "little"), np.uint8)
        return np.unpackbits(packed, count=len(self), bitorder="little").view(np.bool_)

    def totals(self, by_element: Floats) -> Floats:
        """The sum over each block's members."""
        return np.bincount(self.block_of, by_element, len(self)).astype(float)

    def upstream_totals(self, by_element: Floats) -> Floats:
        """For each element, the sum over all that lies upstream of its block, counting each element once."""
        width = (len(self) + 7) // 8
        by_bit = np.pad(self.totals(by_element), (0, 8 * width - len(self))).reshape(width, 8)
        # The sum for every value of every byte, built by adding alone: 0 * infinity would give NaN.
        by_byte = np.zeros((width, 1))
        for bit in range(8):
            by_byte = np.hstack([by_byte, by_byte + by_bit[:, [bit]]])
        sums = np.empty(len(self))
        for start in range(0, len(self), _ROWS_AT_ONCE):
            sets = self.upstream[start : start + _ROWS_AT_ONCE]
            used = (max(sets).bit_length() + 7) // 8
            packed = np.frombuffer(b"".join(above.to_bytes(used, "little") for above in sets), np.uint8)
            places = packed.reshape(len(sets), used) + 256 * np.arange(used)
            sums[start : start + len(sets)] = by_byte.take(places).sum(axis=1)
        return sums[self.block_of]

    def cut(self, block: int) -> list[tuple[int, int]]:
        """Links whose removal opens every cycle of a loop, and of which none can be spared.

        They are the links that lead back in a depth-first walk. Walks from where the supply enters are
        tried first, so that among equally small cuts the feedback link is the one proposed.
        """
        members = self.members[block]
        inside = set(members)
        feeds = {element: [to for to in self._feeds[element] if to in inside] for element in members}
        links = [(source, target) for source in members for target in feeds[source]]
        starts = sorted(members, key=lambda element: inside.issuperset(self._fed_by[element]))
        best = links
        for start in starts[: 1 + _CUT_SEARCH_LINKS // max(len(links), 1)]:
            finished = {element: turn for turn, element in enumerate(_finishing_order(start, feeds, set()))}
            best = min(best, [link for link in links if finished[link[1]] > finished[link[0]]], key=len)
            if len(best) == 1:
                break
        return best

    def _strong_components(self) -> list[list[int]]:
        """Kosaraju's two walks, which meet the components in supply order."""
        seen: set[int] = set()
        finished: list[int] = []
        for start in sorted(range(len(self._feeds)), key=lambda at: (bool(self._fed_by[at]), -at)):
            finished += _finishing_order(start, self._feeds, seen)
        seen = set()
        return [
            sorted(_finishing_order(start, self._fed_by, seen))
            for start in reversed(finished)
            if start not in seen
        ]


def _finishing_order(start: int, successors: Successors, seen: set[int]) -> list[int]:
    """The unseen elements that ``start`` reaches, each after all that it leads to. They join ``seen``."""
    if start in seen:
        return []
    seen.add(start)
    order = []
    path = [(start, reversed(successors[start]))]
    while path:
        element, onward = path[-1]
        for following in onward:
            if following not in seen:
                seen.add(following)
                path.append((following, reversed(successors[following])))
                break
        else:
            order.append(element)
            path.pop()
    return order
