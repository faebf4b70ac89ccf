"""Operating states: the risk of a way of working, and the choice among ways of working."""

from core.operations.chances import Chances, category_chances
from core.operations.fleet import fleet_size_for, system_availability
from core.operations.levers import HazardCut, Sensitivity, hazard_cuts, sensitivity
from core.operations.measures import Measure
from core.operations.process import Process, StateOption, Transition, build_process
from core.operations.requirements import Limits, Requirements
from core.operations.risk import RiskAssessment, assess_risk
from core.operations.space import Strategies, Strategy
from core.operations.strategies import StrategySearch, search_strategies
from core.operations.work import WorkGroup, process_from_work
from core.operations.worth import MeasureWorth, measure_worths

__all__ = [
    "Chances",
    "HazardCut",
    "Limits",
    "Measure",
    "MeasureWorth",
    "Process",
    "Requirements",
    "RiskAssessment",
    "Sensitivity",
    "StateOption",
    "Strategies",
    "Strategy",
    "StrategySearch",
    "Transition",
    "WorkGroup",
    "assess_risk",
    "build_process",
    "category_chances",
    "fleet_size_for",
    "hazard_cuts",
    "measure_worths",
    "process_from_work",
    "search_strategies",
    "sensitivity",
    "system_availability",
]
