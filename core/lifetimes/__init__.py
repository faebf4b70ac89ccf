"""Lifetime distributions, their renewal function, and fitting them to records."""

from core.lifetimes.distributions import Family, Lifetime, Uncertainty
from core.lifetimes.event_log import Clock, Event, EventLog, Fate, History, lifetimes_from_log
from core.lifetimes.fitting import Bounds, Estimate, Fit, Fits, Verdict, fit, fit_all
from core.lifetimes.fleet import MeanCumulative, VehicleRecord, compare_vehicles, mean_cumulative
from core.lifetimes.goodness import Goodness, goodness_of_fit
from core.lifetimes.life_data import LifeData
from core.lifetimes.renewal import renewal_function
from core.lifetimes.survival import SurvivalCurve, kaplan_meier, turnbull

__all__ = [
    "Bounds",
    "Clock",
    "Estimate",
    "Event",
    "EventLog",
    "Family",
    "Fate",
    "Fit",
    "Fits",
    "Goodness",
    "History",
    "LifeData",
    "Lifetime",
    "MeanCumulative",
    "SurvivalCurve",
    "Uncertainty",
    "VehicleRecord",
    "Verdict",
    "compare_vehicles",
    "fit",
    "fit_all",
    "goodness_of_fit",
    "kaplan_meier",
    "lifetimes_from_log",
    "mean_cumulative",
    "renewal_function",
    "turnbull",
]
