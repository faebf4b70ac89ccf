"""Short texts that stand for strategies in the ``picked`` setting."""

from __future__ import annotations

import zlib

import numpy as np

from core.operations.funding import FundingSpace


class Codes:
    def __init__(self, space: FundingSpace) -> None:
        deciding = [state for state in space.process.states if len(state.options) > 1]
        offer = [
            *((state.key, [option.name for option in state.options]) for state in deciding),
            *space.offer.names,
        ]
        # A code that was picked before the options or measures were edited would mean another strategy.
        self._stamp = f"{zlib.crc32(ascii(offer).encode()):x}-"
        self._sizes = space.sizes
        self._bits = int(space.sizes.max(initial=2) - 1).bit_length()

    def of(self, picks: np.ndarray) -> list[str]:
        bits = picks[:, :, None] >> np.arange(self._bits, dtype=np.uint8) & 1
        packed = np.packbits(bits.reshape(len(picks), self._bits * len(self._sizes)), axis=1)
        return [self._stamp + row.tobytes().hex() for row in packed]

    def picks(self, code: str) -> np.ndarray | None:
        """None for a code of other options or measures, or a damaged one."""
        if not code.startswith(self._stamp):
            return None
        try:
            packed = np.frombuffer(bytes.fromhex(code.removeprefix(self._stamp)), dtype=np.uint8)
        except ValueError:
            return None
        bits = np.unpackbits(packed)[: self._bits * len(self._sizes)]
        if len(bits) < self._bits * len(self._sizes):
            return None
        picks = bits.reshape(-1, self._bits) @ (1 << np.arange(self._bits))
        return picks if (picks < self._sizes).all() else None
