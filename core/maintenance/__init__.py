"""Whether and how often to service each component: limits, nested intervals, and what the plan is worth."""

from core.maintenance.components import Component
from core.maintenance.economics import Appraisal, Optimum, appraise, best_age_replacement, break_even_factor
from core.maintenance.limits import LimitReason
from core.maintenance.nesting import Nesting
from core.maintenance.options import Objective, PlanOptions
from core.maintenance.plan import Advice, Ground, Package, Plan, Service
from core.maintenance.planning import plan_maintenance
from core.maintenance.risk import Criterion, RiskModel
from core.maintenance.savings import Saving, saving
from core.maintenance.tasks import Task
from core.maintenance.trials import Sensitivity, sensitivity
from core.maintenance.uncertainty import chance_unacceptable

__all__ = [
    "Advice",
    "Appraisal",
    "Component",
    "Criterion",
    "Ground",
    "LimitReason",
    "Nesting",
    "Objective",
    "Optimum",
    "Package",
    "Plan",
    "PlanOptions",
    "RiskModel",
    "Saving",
    "Sensitivity",
    "Service",
    "Task",
    "appraise",
    "best_age_replacement",
    "break_even_factor",
    "chance_unacceptable",
    "plan_maintenance",
    "saving",
    "sensitivity",
]
