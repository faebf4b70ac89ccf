"""Operating states: the risk of a way of working, and the choice among ways of working."""

from core.operations.fleet import fleet_size_for, system_availability
from core.operations.levers import HazardCut, Sensitivity, hazard_cuts, sensitivity
from core.operations.process import Process, StateOption, Transition, build_process
from core.operations.requirements import Limits, Requirements
from core.operations.risk import RiskAssessment, assess_risk
from core.operations.space import Strategies, Strategy
from core.operations.strategies import StrategySearch, search_strategies

__all__ = [
    "HazardCut",
    "Limits",
    "Process",
    "Requirements",
    "RiskAssessment",
    "Sensitivity",
    "StateOption",
    "Strategies",
    "Strategy",
    "StrategySearch",
    "Transition",
    "assess_risk",
    "build_process",
    "fleet_size_for",
    "hazard_cuts",
    "search_strategies",
    "sensitivity",
    "system_availability",
]
