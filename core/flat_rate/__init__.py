"""The repair risk of an object whose elements feed each other, and the flat rate for servicing it."""

from core.flat_rate.diagnosis import Programme, diagnose
from core.flat_rate.lattice import CostDistribution
from core.flat_rate.pricing import Contract, Quote, quote
from core.flat_rate.repairs import BuildUp, RepairQuote, quote_repairs
from core.flat_rate.risk import Assessment, assess
from core.flat_rate.states import LikelyStates, likely_states
from core.flat_rate.structure import Element, Structure
from core.flat_rate.terms import Repairable, Terms

__all__ = [
    "Assessment",
    "BuildUp",
    "Contract",
    "CostDistribution",
    "Element",
    "LikelyStates",
    "Programme",
    "Quote",
    "RepairQuote",
    "Repairable",
    "Structure",
    "Terms",
    "assess",
    "diagnose",
    "likely_states",
    "quote",
    "quote_repairs",
]
