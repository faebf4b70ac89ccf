"""How often to service each component: risk limits, nested intervals, and what the plan is worth."""

from core.maintenance.components import Component
from core.maintenance.economics import Appraisal, Optimum, appraise, best_age_replacement
from core.maintenance.limits import LimitReason
from core.maintenance.nesting import Nesting
from core.maintenance.plan import Objective, Package, Plan, PlanOptions, Service, plan_maintenance
from core.maintenance.risk import Criterion, RiskModel
from core.maintenance.trials import Sensitivity, sensitivity
from core.maintenance.uncertainty import chance_unacceptable

__all__ = [
    "Appraisal",
    "Component",
    "Criterion",
    "LimitReason",
    "Nesting",
    "Objective",
    "Optimum",
    "Package",
    "Plan",
    "PlanOptions",
    "RiskModel",
    "Sensitivity",
    "Service",
    "appraise",
    "best_age_replacement",
    "chance_unacceptable",
    "plan_maintenance",
    "sensitivity",
]
