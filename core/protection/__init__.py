"""How good maintenance must be to keep a critical event rare enough."""

from core.protection.event_tree import Barrier, BarrierKind, EventTree, Outcome
from core.protection.inputs import FailureMode
from core.protection.integrity import required_sil
from core.protection.limits import LimitRule
from core.protection.results import ComponentResult, ModeResult, Protection, Shortfall
from core.protection.study import assess_protection

__all__ = [
    "Barrier",
    "BarrierKind",
    "ComponentResult",
    "EventTree",
    "FailureMode",
    "LimitRule",
    "ModeResult",
    "Outcome",
    "Protection",
    "Shortfall",
    "assess_protection",
    "required_sil",
]
