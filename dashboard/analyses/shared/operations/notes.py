"""The warnings and assumptions that belong to the model, whichever question is asked of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from core.operations import RiskAssessment
from dashboard.analyses.shared.operations.model import Model
from dashboard.analyses.shared.operations.tables import STATES
from dashboard.report.formatting import listed, number, quoted


def model_warnings(model: Model, today: RiskAssessment) -> list[str]:
    return [
        *_missing_marks(model),
        *_transition_faults(model),
        *(_limit_faults(model, today) if model.has_risk else ()),
        *_fleet_gaps(model),
    ]


def _states(model: Model, keys: Sequence[str]) -> str:
    labels = {state.key: model.state_label(state) for state in model.process.states}
    return listed([quoted(labels[key]) for key in keys])


def _missing_marks(model: Model) -> Iterator[str]:
    process, frame = model.process, model.case.tables[STATES.name].frame
    if not process.hazards:
        yield (
            "No state has a hazard, so the risk is 0. Name the hazard of each undesirable state in the "
            "states table."
        )
    unpriced = frame["state"][frame["income_per_hour"].isna()].unique().tolist()
    if unpriced:
        yield f"No income or cost is given for {_states(model, unpriced)}, so it counts as 0."
    earning = [
        state.key
        for state in process.states
        if state.hazard and any(option.income_per_hour > 0 for option in state.options)
    ]
    if earning:
        yield (
            f"Undesirable states earn money, which lowers the risk: {_states(model, earning)}. "
            "If these are costs, enter them as negative numbers."
        )
    known = {hazard.casefold() for hazard in process.hazards}
    strays = [row["hazard"] for key, row in model.hazard_rows.items() if key not in known and row["share"]]
    if strays:
        names = listed([quoted(hazard) for hazard in strays])
        yield f"No state has the hazard {names}, so its share of the limits is not used."


def _transition_faults(model: Model) -> Iterator[str]:
    process = model.process
    if process.unbalanced:
        sums = [
            f"{number(total, 4)} from {_states(model, [key])}" for key, total in process.unbalanced.items()
        ]
        yield (
            f"The probabilities do not add up to 1: they give {listed(sums)}. "
            "They were scaled to 1; check for a missing or mistyped transition."
        )
    if process.unreachable:
        yield (
            "Unreachable in the long run, and so left out of every result: "
            f"{_states(model, process.unreachable)}. Add a transition that leads there from the other "
            "states."
        )
    if process.repeated:
        pairs = listed([f"{source} → {target}" for source, target in process.repeated])
        yield f"Transitions listed more than once were added together: {pairs}."


def _limit_faults(model: Model, today: RiskAssessment) -> Iterator[str]:
    asked = model.requirements
    if today.limits.tolerable < 0:
        yield (
            "There is no tolerable risk: the states without a hazard lose "
            f"{model.hourly_text(-today.limits.tolerable)} by themselves. Include any subsidy in their "
            "income, or type in the limits."
        )
    elif today.limits.acceptable < 0:
        yield (
            "There is no acceptable risk: even with no hazard at all the fleet would miss its target "
            f"income by {model.yearly_text(-today.limits.acceptable)}."
        )
    elif not asked.target_income and asked.acceptable_limit is None and asked.tolerable_limit is None:
        yield "With no target income, any total risk counts as acceptable until the fleet makes a loss."


def _fleet_gaps(model: Model) -> Iterator[str]:
    asked = model.requirements
    unjudged = "" if asked.availability is not None else ", and no availability is required"
    if not asked.fleet_size:
        yield (
            "No fleet size is given: yearly figures are for one vehicle, there is no system "
            f"availability{unjudged}."
        )
    elif not asked.vehicles_needed:
        yield f"The number of vehicles needed is not given: there is no system availability{unjudged}."
    elif asked.vehicles_needed == asked.fleet_size and asked.required_availability is None:
        yield (
            "Every vehicle is needed, so the required availability is 100%. "
            "Enter a required vehicle availability to ask for less."
        )


def model_assumptions(model: Model) -> list[str]:
    asked = model.requirements
    tolerable = "typed in" if asked.tolerable_limit is not None else "what the other states earn (break-even)"
    acceptable = "typed in" if asked.acceptable_limit is not None else "that less the target income"
    share = "its share" if asked.hazard_shares else "an equal share"
    notes = [
        "Results are long-run averages of a semi-Markov process: the next state depends on the present one "
        "alone, and only mean durations matter. A year has 8,760 hours. A rare, costly event is spread "
        "over all years.",
        "Risk is the cost of the undesirable states. A shared state is divided among the hazards by the "
        "chance that each is the first to follow it.",
        f"The tolerable limit is {tolerable}, and the acceptable limit is {acceptable}. Each hazard gets "
        f"{share} of both. A value on a limit belongs to the better category.",
    ]
    if asked.fleet_size and asked.vehicles_needed:
        notes.append(
            "System availability is binomial: vehicles are taken to be independent. Servicing many at the "
            "same hour, or a cause that stops many at once, makes it differ."
        )
    if asked.required_availability is None and asked.availability is not None:
        notes.append(
            "The required vehicle availability is the one at which system availability equals the share of "
            f"the fleet that is needed, {asked.vehicles_needed} of {asked.fleet_size}."
        )
    if model.case.example == "buses":
        notes.append(
            "The bus example's transitions are calibrated to its study's headline results; they were not "
            "measured."
        )
    return notes
