"""The risk, availability and income of one way of working."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.operations.fleet import system_availability
from core.operations.process import Process
from core.operations.requirements import Limits, Requirements, floor
from core.zones import Category


@dataclass(frozen=True)
class HazardRisk:
    hazard: str
    risk: float  # per vehicle-hour, with its part of the shared states
    limits: Limits
    category: Category


@dataclass(frozen=True, eq=False)
class RiskAssessment:
    """Money is per vehicle-hour. Arrays follow the order of the process's states."""

    total_risk: float
    limits: Limits
    category: Category
    hazards: tuple[HazardRisk, ...]
    income: float
    availability: float
    required_availability: float | None
    system_availability: float | None  # None without a fleet size and the vehicles needed
    time_shares: np.ndarray
    state_incomes: np.ndarray  # what each state adds to ``income``
    visits_per_hour: np.ndarray

    @property
    def available_enough(self) -> bool:
        return self.availability >= floor(self.required_availability or 0)


def assess_risk(
    process: Process, requirements: Requirements | None = None, strategy: Mapping[str, str] | None = None
) -> RiskAssessment:
    """Judges a strategy (state -> option), by default today's, against the limits of today's strategy."""
    requirements = requirements or Requirements()
    hours = process.hours(strategy)
    visits_per_hour = process.visits / (process.visits @ hours)
    time_shares = visits_per_hour * hours
    state_incomes = time_shares * process.incomes(strategy)

    today = process.visits * process.hours()
    limits = requirements.limits((today * process.incomes())[~process.undesirable].sum() / today.sum())
    hazards = tuple(
        HazardRisk(hazard, float(risk), limits.part(share), limits.part(share).category(risk))
        for hazard, risk, share in zip(
            process.hazards,
            0 - state_incomes @ process.hazard_parts,
            requirements.shares(process.hazards).tolist(),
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
        income=float(state_incomes.sum()),
        availability=min(availability, 1.0),
        required_availability=requirements.availability,
        system_availability=(
            system_availability(min(availability, 1.0), fleet_size, needed) if fleet_size and needed else None
        ),
        time_shares=time_shares,
        state_incomes=state_incomes,
        visits_per_hour=visits_per_hour,
    )
