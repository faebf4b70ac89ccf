"""The warnings and assumptions that belong to the model, whichever question is asked of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dashboard.analyses.shared.operations.model import Model
from dashboard.analyses.shared.operations.tables import HAZARDS, STATES, TRANSITIONS
from dashboard.report import Caution, Remedy
from dashboard.report.formatting import counted, listed, named, number

_EDIT_STATES = Remedy("Edit the states", table=STATES.name)
_EDIT_TRANSITIONS = Remedy("Edit the transitions", table=TRANSITIONS.name)

_NO_HAZARD = "No state has a hazard, so the risk is 0. Name the hazard of each undesirable state."
_UNPRICED = "No income or cost is given for {states}, so it counts as 0."
_EARNING = (
    "Undesirable states earn money, which lowers the risk: {states}. If these are costs, enter them as "
    "negative numbers."
)
_STRAY_SHARES = "No state has the hazard {hazards}, so its share of the limits is not used."
_UNBALANCED = (
    "The probabilities do not add up to 1: they give {sums}. They were scaled to 1; check for a missing or "
    "mistyped transition."
)
_UNREACHABLE = (
    "Unreachable in the long run, and so left out of every result: {states}. Add a transition that leads "
    "there from the other states."
)
_REPEATED = "Transitions listed more than once were added together: {pairs}."
_NO_DOWNTIME = "The work orders do not say how long a vehicle was out, so availability is not judged."
_NOTHING_TOLERABLE = (
    "There is no tolerable risk: without any hazard the fleet would still lose {loss}. Include any subsidy "
    "in the income, or type in the limits."
)
_NOTHING_ACCEPTABLE = (
    "There is no acceptable risk: even with no hazard at all the fleet would miss its target income by {gap}."
)
_NO_TARGET = "With no target income, any total risk counts as acceptable until the fleet makes a loss."
_NO_FLEET = "No fleet size is given: yearly figures are for one vehicle, and there is no system availability."
_ALL_NEEDED = "Every vehicle is needed, so the required availability is 100%."


def model_warnings(model: Model) -> list[str]:
    """Faults in the inputs, which could undo any verdict."""
    return [
        *(() if model.source.is_work else _missing_marks(model)),
        *_transition_faults(model),
        *_stray_shares(model),
        *(_impossible_limits(model) if model.is_judged else ()),
    ]


def _states(model: Model, keys: Sequence[str]) -> str:
    names = {state.key: model.state_name(state) for state in model.process.states}
    return named(names[key] for key in keys)


def _missing_marks(model: Model) -> Iterator[str]:
    process, frame = model.process, model.case.tables[STATES.name].frame
    if not process.hazards:
        yield Caution(_NO_HAZARD, _EDIT_STATES)
    if unpriced := frame["state"][frame["income_per_hour"].isna()].unique().tolist():
        yield Caution(_UNPRICED.format(states=_states(model, unpriced)), _EDIT_STATES)
    earning = [
        state.key
        for state in process.states
        if state.hazard and any(option.income_per_hour > 0 for option in state.options)
    ]
    if earning:
        yield Caution(_EARNING.format(states=_states(model, earning)), _EDIT_STATES)


def _stray_shares(model: Model) -> Iterator[str]:
    known = {hazard.casefold() for hazard in model.process.hazards}
    strays = [row["hazard"] for key, row in model.hazard_rows.items() if key not in known and row["share"]]
    if strays:
        yield Caution(
            _STRAY_SHARES.format(hazards=named(strays)), Remedy("Edit the hazards", table=HAZARDS.name)
        )


def _transition_faults(model: Model) -> Iterator[str]:
    process = model.process
    if process.unbalanced:
        sums = [
            f"{number(total, 4)} from {_states(model, [key])}" for key, total in process.unbalanced.items()
        ]
        yield Caution(_UNBALANCED.format(sums=listed(sums)), _EDIT_TRANSITIONS)
    if process.unreachable:
        yield Caution(_UNREACHABLE.format(states=_states(model, process.unreachable)), _EDIT_TRANSITIONS)
    if process.repeated:
        pairs = [" → ".join(_states(model, [key]) for key in pair) for pair in process.repeated[:20]]
        yield Caution(_REPEATED.format(pairs=listed(pairs, 4)), _EDIT_TRANSITIONS)


def _impossible_limits(model: Model) -> Iterator[str]:
    limits = model.today.limits
    if limits.tolerable < 0:
        yield _NOTHING_TOLERABLE.format(loss=model.yearly_money(-limits.tolerable))
    elif limits.acceptable < 0:
        yield _NOTHING_ACCEPTABLE.format(gap=model.yearly_money(-limits.acceptable))


def gaps(model: Model) -> Iterator[str]:
    """Settings whose absence narrows the verdict."""
    asked = model.requirements
    if model.has_risk and not model.knows_downtime:
        yield Caution(_NO_DOWNTIME, Remedy("Enter the hours", setting="repair_hours"))
    typed = asked.target_income or asked.acceptable_limit is not None or asked.tolerable_limit is not None
    if model.is_judged and not typed and model.today.limits.tolerable >= 0:
        yield Caution(_NO_TARGET, Remedy("Enter a target", setting="target_income"))
    if not asked.fleet_size:
        yield Caution(_NO_FLEET, Remedy("Enter the fleet size", setting="fleet_size"))
    elif asked.vehicles_needed == asked.fleet_size and asked.required_availability is None:
        yield Caution(_ALL_NEEDED, Remedy("Ask for less", setting="required_availability"))


def model_assumptions(model: Model) -> Iterator[str]:
    asked, settings = model.requirements, model.settings
    yield (
        "Results are long-run averages of a semi-Markov process: the next state depends on the present one "
        "alone, and only mean durations matter. A year has 8,760 hours. A rare, costly event is spread "
        "over all years."
    )
    if model.source.is_work:
        yield (
            "Each group of work orders is a hazard, and its risk is what its orders cost. Planned work is no "
            "hazard. A vehicle counts as running whenever it has no order, nights included."
        )
        yield (
            f"The orders cover {counted(settings.years_covered, 'year')} of today's fleet, at the "
            "prices of their time. From records, the last three years are taken, and an order with no amount "
            "counts as 0."
        )
    else:
        yield (
            "Risk is the cost of the undesirable states. A shared state is divided among the hazards by the "
            "chance that each is the first to follow it."
        )
    yield from _limit_assumptions(model)
    if model.process.counts is not None:
        yield (
            "The transitions are taken as counts. The chance of each category comes from drawing them and "
            "the mean durations and costs again, as for another period of the same length. Events are taken "
            "to be independent and their rates steady, so a drift or a bad winter can move the result "
            "further."
        )
    if asked.fleet_size and asked.vehicles_needed:
        yield (
            "System availability is binomial: vehicles are taken to be independent. Servicing many at the "
            "same hour, or a cause that stops many at once, makes it differ."
        )
    if asked.availability is None:
        yield (
            "No availability is required, since the number of vehicles needed or the fleet size is not given."
        )
    elif asked.required_availability is None:
        yield (
            "The required vehicle availability is the one at which system availability equals the share of "
            f"the fleet that is needed, {asked.vehicles_needed} of {asked.fleet_size}."
        )
    if model.case.example in ("buses", "bus-measures"):
        yield "The bus example's transitions are calibrated to its study's headline results, not measured."


def _limit_assumptions(model: Model) -> Iterator[str]:
    settings = model.settings
    if settings.tolerable_limit is not None:
        yield "The tolerable limit is typed in."
    elif settings.risk_budget is not None:
        yield "The tolerable limit is the yearly budget for repairs."
    else:
        yield (
            "The tolerable limit is what the states without a hazard earn: the risk at which the fleet "
            "breaks even."
        )
    if settings.acceptable_limit is None:
        yield "The acceptable limit is the tolerable limit less the target income."
    if model.requirements.hazard_shares:
        yield "Each hazard gets its share of both limits. A value on a limit belongs to the better category."
    else:
        yield (
            "Each hazard gets an equal share of both limits, so splitting a hazard in two changes the "
            "verdict. The hazards table takes other shares. A value on a limit belongs to the better "
            "category."
        )
