"""The public names of ``core``: that they are documented, and how they refuse bad values."""

import dataclasses
import enum
import importlib
import inspect
import math
import re
from collections.abc import Mapping
from datetime import date

import numpy as np
import pytest

from core import InputError, depot, flat_rate, forecast, lifetimes, maintenance, operations, protection
from core.state_log import StateLog, visits_from_log
from tests.conftest import ROOT

PACKAGES = ["core", *sorted(f"core.{path.parent.name}" for path in (ROOT / "core").glob("*/__init__.py"))]


def gaps_in_docstring(name, thing):
    text = inspect.getdoc(thing) or ""
    if not text or text.startswith(f"{name}("):  # a dataclass without a docstring gets its signature as one
        yield "a docstring"
    elif callable(thing) and not isinstance(thing, enum.EnumType):
        named = [each for each in inspect.signature(thing).parameters if not each.startswith("_")]
        yield from (each for each in named if not re.search(rf"\b{each}\b", text))
        yield from ["an example"] if inspect.isfunction(thing) and ">>>" not in text else []


@pytest.mark.parametrize("package", PACKAGES)
def test_each_name_documents_its_parameters_and_each_function_has_an_example(package):
    module = importlib.import_module(package)
    gaps = {name: list(gaps_in_docstring(name, getattr(module, name))) for name in module.__all__}
    assert {name: missing for name, missing in gaps.items() if missing} == {}


WEAR = lifetimes.Lifetime("weibull", 3, 100)
DATA = lifetimes.LifeData(np.arange(1, 21))
PLAN = maintenance.plan_maintenance([maintenance.Component("a", WEAR, "orange", 10)])
RATES = forecast.RateModel.from_rates([forecast.Rate("up", "down", 1), forecast.Rate("down", "up", 4)])
START, END = date(2027, 1, 4), date(2028, 1, 4)


def renewal(family="weibull", shape=2.0, scale=10.0, age=5.0):
    return lifetimes.renewal_function(lifetimes.Lifetime(family, shape, scale), [age])


def moments(family="gamma", mean=10.0, std=4.0):
    return lifetimes.Lifetime.from_moments(family, mean, std)


def fitting(time=9.0, count=1, resolution=0.0, family="weibull", confidence=0.9, share=0.5):
    data = lifetimes.LifeData([2, 3, 5, time], counts=[1, 1, 1, count], resolution=resolution)
    return lifetimes.fit(data, family, confidence).quantile(share), lifetimes.kaplan_meier(data).survival


def goodness(family="weibull", simulations=3, seed=1):
    return lifetimes.goodness_of_fit(DATA, family, simulations, seed)


def event_log(time=9.0, event=0, clock="age", end=20.0, confidence=0.9):
    log = lifetimes.EventLog(["1", "1", "2"], ["a"] * 3, [2, time, 4], [0, event, 0], clock, end)
    history = lifetimes.lifetimes_from_log(log)
    return lifetimes.mean_cumulative(history, confidence), lifetimes.compare_vehicles(history)


def state_log(start=9.0, end=10.0, cost=5.0):
    return visits_from_log(StateLog(["1"] * 3, list("aba"), [0, start, 10], [9, end, 12], [0, cost, 0]))


def plan(severity=0.5, cost=10.0, limit=90.0, objective="total", step=5.0, visit_cost=1.0, weight=2.0):
    component = maintenance.Component("a", WEAR, severity, cost, limit=limit, failure_cost=50)
    options = maintenance.PlanOptions(objective, maintenance.RiskModel(weight), step, visit_cost=visit_cost)
    found = maintenance.plan_maintenance([component], options)
    return found.services, maintenance.appraise(found), maintenance.sensitivity(found)


def age_replacement(cost=2.0, failure_cost=8.0, limit=500.0):
    return maintenance.best_age_replacement(WEAR, cost, failure_cost, limit)


def uncertain(interval=50.0, error=0.1, correlation=0.2):
    uncertainty = lifetimes.Uncertainty(error, 0.1, correlation)
    component = maintenance.Component("a", WEAR, "orange", 1, uncertainty=uncertainty)
    return maintenance.chance_unacceptable(component, interval, maintenance.RiskModel())


def calendar(capacity=1.0, position=5.0, daily_use=1.0, earliness=0.5, service_level=0.9):
    fleet = [depot.Vehicle("1", position=position, daily_use=daily_use)]
    booked = depot.schedule(PLAN, fleet, depot.Workshop(capacity), START, END, earliness)
    return depot.spare_parts(booked, service_level)


def process(hours=10.0, income=-300.0, weight=1.0):
    states = [
        operations.StateOption("run", 90, 40, True),
        operations.StateOption("fix", hours, income, hazard="A"),
    ]
    moves = [operations.Transition("run", "fix", weight), operations.Transition("fix", "run", 1)]
    return operations.build_process(states, moves)


def risk(hours=10.0, income=-300.0, weight=1.0, fleet_size=9, needed=7, target=5.0, share=0.5, change=0.1):
    model = process(hours, income, weight)
    asked = operations.Requirements(fleet_size, needed, target, hazard_shares={"A": share})
    levers = operations.sensitivity(model, asked, change=change), operations.hazard_cuts(model, asked)
    return operations.assess_risk(model, asked), levers


def fleet(availability=0.9, fleet_size=10, needed=8):
    return operations.system_availability(availability, fleet_size, needed)


def fleet_size(confidence=0.9, availability=0.9, needed=8):
    return operations.fleet_size_for(confidence, availability, needed)


def strategies(hazard="A", minimum_income=1.0, method="annealing", iterations=50, seed=1):
    return operations.search_strategies(process(), **locals()).best_income


def price(probability=0.1, cost=5.0, periods=2, fee=1.0, confidence=0.9, margin=0.1, count=3):
    elements = [flat_rate.Element("a", probability, cost), flat_rate.Element("b", 0.2, 3)]
    structure = flat_rate.Structure(elements, [("a", "b")])
    offer = flat_rate.quote(structure, flat_rate.Contract(periods, 1, fee, confidence, margin))
    return offer.total, flat_rate.likely_states(structure, count), flat_rate.diagnose(structure)


def layers(frequency=0.01, cost=5.0, chance=0.4, kind="layer", rule="renewal", step=1.0, horizon=900.0):
    modes, barriers = (
        [protection.FailureMode("a", frequency, WEAR, cost)],
        [protection.Barrier("b", chance, kind)],
    )
    return protection.assess_protection(modes, barriers, rule=rule, step=step, horizon=horizon)


def sil(required_pfd=0.01):
    return protection.required_sil(required_pfd)


def outlook(lever="rate", factor=0.5, spread=0.5, hours=2.0, vehicles=3, steps=4, coverage=0.9):
    model = forecast.apply_changes(RATES, [forecast.Change(lever, "up", factor, "down")])
    found = forecast.forecast_fleet(model.with_spreads({"up": spread}), hours, {"up": vehicles}, steps=steps)
    return found.probabilities, found.band(["up"], coverage)


CALLS = (
    *(renewal, moments, fitting, goodness, event_log, state_log, plan, age_replacement, uncertain, calendar),
    *(risk, fleet, fleet_size, strategies, price, layers, sil, outlook),
)
ARGUMENTS = [
    pytest.param(call, name, parameter.default, id=f"{call.__name__}-{name}")
    for call in CALLS
    for name, parameter in inspect.signature(call).parameters.items()
]
# In a state log, NaN is how an array leaves a cell empty.
MAY_BE_EMPTY = {(state_log, "end"), (state_log, "cost")}


def holds_nan(result):
    if dataclasses.is_dataclass(result):
        return any(holds_nan(getattr(result, field.name)) for field in dataclasses.fields(result))
    if isinstance(result, Mapping | tuple | list):
        return any(map(holds_nan, result.values() if isinstance(result, Mapping) else result))
    return np.asarray(result).dtype.kind == "f" and bool(np.isnan(result).any())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("call", "name", "sound"), ARGUMENTS)
def test_a_bad_value_gives_an_input_error_or_a_sound_result(call, name, sound):
    call(**{name: sound})
    if (call, name) not in MAY_BE_EMPTY:
        with pytest.raises(InputError):
            call(**{name: "unheard of" if isinstance(sound, str) else math.nan})
    for value in () if isinstance(sound, str) else (-math.inf, -1, 0, 1e-300, 0.5, 2.5, 1e300, math.inf):
        try:
            result = call(**{name: value})
        except InputError:
            continue
        assert not holds_nan(result), value
