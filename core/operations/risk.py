"""The risk, availability and income of one way of working."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from core.operations.fleet import system_availability
from core.operations.measures import Measure, check_measures, own_states, time_left
from core.operations.process import Process
from core.operations.requirements import Limits, Requirements, floor
from core.zones import Category


@dataclass(frozen=True)
class HazardRisk:
    hazard: str
    risk: float  # per vehicle-hour, with its part of the shared states
    limits: Limits
    category: Category
    events_per_hour: float = 0.0  # how often one vehicle enters the hazard's own states


@dataclass(frozen=True, eq=False)
class RiskAssessment:
    """The verdict on one way of working. Money is per vehicle-hour, and arrays follow the process's states.

    Attributes:
        total_risk: What the undesirable states cost.
        limits: Those of the total risk.
        category: That of the total risk; ``worst`` takes the hazards and availability into account too.
        hazards: Each hazard's risk, limits, category and events per vehicle-hour.
        income: What all states earn, less their costs and those of the measures.
        availability: One vehicle's share of time available.
        required_availability: None where nothing is required.
        system_availability: The chance of having enough vehicles; None without the two numbers of vehicles.
        time_shares: Each state's share of the time.
        state_incomes: What each state adds to the income.
        visits_per_hour: How often one vehicle enters each state.
    """

    total_risk: float
    limits: Limits
    category: Category
    hazards: tuple[HazardRisk, ...]
    income: float
    availability: float
    required_availability: float | None
    system_availability: float | None
    time_shares: np.ndarray
    state_incomes: np.ndarray
    visits_per_hour: np.ndarray

    @property
    def available_enough(self) -> bool:
        return self.availability >= floor(self.required_availability or 0)

    @property
    def worst(self) -> Category:
        """The worst category of the total and the hazards. Too little availability is unacceptable."""
        if not self.available_enough:
            return Category.UNACCEPTABLE
        return Category.worst([self.category, *(hazard.category for hazard in self.hazards)])


def assess_risk(
    process: Process,
    requirements: Requirements | None = None,
    strategy: Mapping[str, str] | None = None,
    measures: Sequence[Measure] = (),
) -> RiskAssessment:
    """Judges a way of working against the limits of today's.

    Args:
        process: The model.
        requirements: What the limits and the required availability follow from.
        strategy: State -> option. States left out work as today.
        measures: Those that are funded. Their cost comes off the income, and is no part of the risk.

    >>> from core.operations import WorkGroup, process_from_work
    >>> process = process_from_work([WorkGroup("Doors", 10, 10, 3000)], vehicle_hours=1000, running_income=40)
    >>> today = assess_risk(process)
    >>> round(today.total_risk, 2), round(today.availability, 2), today.category.value
    (30.0, 0.9, 'acceptable')
    """
    requirements = requirements or Requirements()
    offer = check_measures(process, measures)
    states_left, parts = time_left(process, offer)
    hours, incomes = process.hours(strategy), process.incomes(strategy)
    uncut_visits = process.visits / (process.visits @ (hours * states_left))
    time_shares = uncut_visits * hours * states_left
    state_incomes = time_shares * incomes
    own = own_states(process)
    entries = (uncut_visits[:, None] * (1 - own) * (process.probabilities @ own)).sum(axis=0)

    today = process.visits * process.hours()
    limits = requirements.limits((today * process.incomes())[~process.undesirable].sum() / today.sum())
    hazards = tuple(
        HazardRisk(hazard, float(risk), limits.part(share), limits.part(share).category(risk), events)
        for hazard, risk, share, events in zip(
            process.hazards,
            0 - (uncut_visits * hours * incomes) @ parts,
            requirements.shares(process.hazards).tolist(),
            (entries * offer.events_left.prod(axis=0)).tolist(),
            strict=True,
        )
    )
    total_risk = float(0 - state_incomes[process.undesirable].sum())
    availability = float(time_shares[process.available].sum() / time_shares.sum())
    fleet_size, needed = requirements.fleet_size, requirements.vehicles_needed
    return RiskAssessment(
        total_risk,
        limits,
        limits.category(total_risk),
        hazards,
        income=float(state_incomes.sum() - offer.costs.sum() / requirements.vehicle_hours),
        availability=min(availability, 1.0),
        required_availability=requirements.availability,
        system_availability=(
            system_availability(min(availability, 1.0), fleet_size, needed) if fleet_size and needed else None
        ),
        time_shares=time_shares,
        state_incomes=state_incomes,
        visits_per_hour=uncut_visits * time_left(process, offer, in_length=False)[0],
    )
