"""The repair risk of an object whose elements feed each other, and the flat rate for servicing it."""

from core.flat_rate.diagnosis import Programme, diagnose
from core.flat_rate.lattice import CostDistribution
from core.flat_rate.pricing import Contract, Quote, quote
from core.flat_rate.risk import Assessment, assess
from core.flat_rate.states import LikelyStates, likely_states
from core.flat_rate.structure import Element, Structure

__all__ = [
    "Assessment",
    "Contract",
    "CostDistribution",
    "Element",
    "LikelyStates",
    "Programme",
    "Quote",
    "Structure",
    "assess",
    "diagnose",
    "likely_states",
    "quote",
]
