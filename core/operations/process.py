"""A vehicle's operating states as a semi-Markov process, checked and solved once."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.operations.chain import closed_groups, reachable, stationary

SHARED = "shared"
MOST_STATES = 500
SHORTEST_HOURS, LONGEST_HOURS = 1e-9, 1e9
LARGEST_AMOUNT = 1e15
MOST_FAULTS = 20

_UNNAMED_OPTION = "today"
_ROUNDING = 0.002  # three-digit probabilities may miss 1 by this much


@dataclass(frozen=True)
class StateOption:
    """One way of working in one state. A state's first option is today's.

    ``available``, ``hazard`` and ``name`` describe the state, so its later options may leave them out.

    Attributes:
        state: The code by which transitions refer to the state.
        mean_hours: The mean length of one visit.
        income_per_hour: Money that one vehicle earns in an hour of the state. A cost is negative.
        available: Whether the vehicle is working or ready to work.
        hazard: Makes the state undesirable. ``"shared"`` divides it among the hazards that it leads to.
        option: The name of this way of working, needed from a state's second row on.
        name: The state's name for people.
    """

    state: str
    mean_hours: float
    income_per_hour: float = 0.0
    available: bool | None = None
    hazard: str = ""
    option: str = ""
    name: str = ""


@dataclass(frozen=True)
class Transition:
    """How often one state is followed by another.

    Attributes:
        source: The state that is left.
        target: The state that is entered.
        weight: A count or a probability. The weights out of one state are scaled to add up to 1.
    """

    source: str
    target: str
    weight: float


@dataclass(frozen=True)
class Option:
    name: str
    mean_hours: float
    income_per_hour: float


@dataclass(frozen=True)
class State:
    key: str
    name: str
    available: bool
    hazard: str
    options: tuple[Option, ...]


@dataclass(frozen=True, eq=False)
class Process:
    """A checked and solved model, made by ``build_process``. Arrays follow the order of ``states``.

    Attributes:
        states: Each state, with its options.
        hazards: The hazards' codes, in order of first appearance.
        probabilities: ``[i, j]`` is the chance that state j follows state i.
        visits: Each state's share of all visits in the long run.
        hazard_parts: ``[i, h]`` is the part of state i that belongs to hazard h.
        unreachable: The states that no vehicle comes back to.
        unbalanced: The states whose probabilities did not add up to 1, with their sums.
        repeated: The transitions given more than once, whose weights were added.
        counts: ``[i, j]`` is how often state j followed state i, or None where the weights are not counts.
    """

    states: tuple[State, ...]
    hazards: tuple[str, ...]
    probabilities: np.ndarray
    visits: np.ndarray
    hazard_parts: np.ndarray
    unreachable: tuple[str, ...]
    unbalanced: Mapping[str, float]
    repeated: tuple[tuple[str, str], ...]
    counts: np.ndarray | None = None

    @property
    def available(self) -> np.ndarray:
        return np.array([state.available for state in self.states])

    @property
    def undesirable(self) -> np.ndarray:
        return np.array([bool(state.hazard) for state in self.states])

    def options(self, strategy: Mapping[str, str] | None = None) -> list[Option]:
        """Each state's option under a strategy (state -> option). States left out work as today."""
        strategy = strategy or {}
        offered = {state.key: {option.name: option for option in state.options} for state in self.states}
        for key, name in strategy.items():
            if name not in offered.get(key, ()):
                raise InputError(
                    f"There is no option “{name}” in state “{key}”.",
                    "Choose among the options of the states table.",
                    setting="strategy",
                )
        return [offered[state.key][strategy.get(state.key, state.options[0].name)] for state in self.states]

    def hours(self, strategy: Mapping[str, str] | None = None) -> np.ndarray:
        return np.array([option.mean_hours for option in self.options(strategy)], dtype=float)

    def incomes(self, strategy: Mapping[str, str] | None = None) -> np.ndarray:
        return np.array([option.income_per_hour for option in self.options(strategy)], dtype=float)


def build_process(options: Sequence[StateOption], transitions: Sequence[Transition]) -> Process:
    """Checks the two tables against each other and solves the chain of states.

    Args:
        options: A row for each state, and one more for each other way of working in it.
        transitions: Which state follows which.

    >>> states = [StateOption("run", 90, 40, available=True), StateOption("fix", 10, -300, hazard="fault")]
    >>> process = build_process(states, [Transition("run", "fix", 1), Transition("fix", "run", 1)])
    >>> process.hazards, process.visits.tolist()
    (('fault',), [0.5, 0.5])
    """
    states, first_rows = _group_options(options)
    weights, repeated = _weight_matrix(states, transitions)
    _check_all_are_left(states, first_rows, weights)
    probabilities = weights / weights.sum(axis=1, keepdims=True)
    visits, recurrent = _visits(states, first_rows, probabilities)
    hazards = tuple(dict.fromkeys(state.hazard for state in states if state.hazard not in ("", SHARED)))
    return Process(
        states,
        hazards,
        probabilities,
        visits,
        _hazard_parts(states, first_rows, hazards, probabilities, recurrent),
        unreachable=tuple(state.key for state, reached in zip(states, recurrent, strict=True) if not reached),
        unbalanced=_unbalanced(states, weights),
        repeated=repeated,
        counts=weights if _are_counts(weights) else None,
    )


def _group_options(rows: Sequence[StateOption]) -> tuple[tuple[State, ...], list[int]]:
    if not rows:
        raise InputError("There are no states.", "Add a row for each state of a vehicle.", table="states")
    first_rows: dict[str, int] = {}
    options: dict[str, dict[str, Option]] = {}
    for item, row in enumerate(rows):
        first = rows[first_rows.setdefault(row.state, item)]
        if len(first_rows) > MOST_STATES:
            raise InputError(
                f"A model can have at most {MOST_STATES} states.",
                "Merge states that are alike.",
                table="states",
                item=item,
                column="state",
            )
        known = options.setdefault(row.state, {})
        name = row.option or _UNNAMED_OPTION
        fault = _option_fault(row, first, is_repeat=name in known or (bool(known) and not row.option))
        if fault:
            column, problem, remedy = fault
            value = None if column == "available" else getattr(row, column)
            raise InputError(problem, remedy, table="states", item=item, column=column, value=value)
        known[name] = Option(name, row.mean_hours, row.income_per_hour)
    states = tuple(
        State(key, rows[item].name, bool(rows[item].available), rows[item].hazard, (*options[key].values(),))
        for key, item in first_rows.items()
    )
    return states, list(first_rows.values())


def _option_fault(row: StateOption, first: StateOption, is_repeat: bool) -> tuple[str, str, str] | None:
    """The column at fault, the problem and the remedy."""
    same_state = "An option changes only duration and income: make the rows agree, or use another state."
    if not SHORTEST_HOURS <= row.mean_hours <= LONGEST_HOURS:
        return "mean_hours", "A duration must be above 0 and at most a billion hours.", "Enter it in hours."
    if not abs(row.income_per_hour) <= LARGEST_AMOUNT:
        return "income_per_hour", "This amount is too large.", "Enter the income or cost of one hour."
    if is_repeat:
        return (
            "option",
            f"State “{row.state}” is listed twice without a different option.",
            "Give each way of working in it its own option name, or remove the row.",
        )
    if row.available is not None and bool(row.available) != bool(first.available):
        return "available", f"State “{row.state}” is available in one row and not in another.", same_state
    if row.hazard and row.hazard != first.hazard:
        return "hazard", f"State “{row.state}” has another hazard in its first row.", same_state
    return None


def _weight_matrix(
    states: Sequence[State], transitions: Sequence[Transition]
) -> tuple[np.ndarray, tuple[tuple[str, str], ...]]:
    if not transitions:
        raise InputError("There are no transitions.", "List which state follows which.", table="transitions")
    position = {state.key: index for index, state in enumerate(states)}
    weights = np.zeros((len(states), len(states)))
    faults = []
    for item, move in enumerate(transitions):
        fault = _transition_fault(move, position)
        if fault is None:
            weights[position[move.source], position[move.target]] += move.weight
            continue
        fault.table, fault.item = "transitions", item
        faults.append(fault)
        if len(faults) == MOST_FAULTS:
            break
    raise_together(faults)
    given = Counter((move.source, move.target) for move in transitions if move.weight)
    return weights, tuple(pair for pair, times in given.items() if times > 1)


def _transition_fault(move: Transition, position: Mapping[str, int]) -> InputError | None:
    for column, key in (("from", move.source), ("to", move.target)):
        if key not in position:
            return InputError(
                f"State “{key}” is not in the states table.",
                "Add it there, or correct it here.",
                column=column,
                value=key,
            )
    if 0 <= move.weight <= LARGEST_AMOUNT:
        return None
    flaw = "negative" if move.weight < 0 else "too large" if move.weight > 0 else "not a number"
    return InputError(
        f"The weight from state “{move.source}” to state “{move.target}” is {flaw}.",
        "Enter a count or a probability, 0 or more.",
        column="weight",
        value=move.weight,
    )


def _check_all_are_left(states: Sequence[State], first_rows: Sequence[int], weights: np.ndarray) -> None:
    exits = np.count_nonzero(weights, axis=1) - (np.diag(weights) > 0)
    raise_together(
        [
            InputError(
                f"State {_quoted(states[index])} is never left.",
                "Add a transition from it to another state. A scrapped vehicle leads to its replacement.",
                table="states",
                item=first_rows[index],
                column="state",
            )
            for index in np.flatnonzero(exits == 0)[:MOST_FAULTS]
        ]
    )


def _visits(
    states: Sequence[State], first_rows: Sequence[int], probabilities: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    groups = closed_groups(probabilities)
    if len(groups) > 1:
        named = "; ".join(
            ", ".join(f"“{states[index].key}”" for index in group[:8]) + ("…" if len(group) > 8 else "")
            for group in groups[:5]
        )
        raise InputError(
            f"The states fall into {len(groups)} closed groups that never lead to one another: {named}.",
            "Add the transitions that join them, or keep one group.",
            table="states",
            item=first_rows[groups[1][0]],
            column="state",
        )
    visits = np.zeros(len(states))
    with np.errstate(all="ignore"):
        visits[groups[0]] = stationary(probabilities[np.ix_(groups[0], groups[0])])
    if not np.isfinite(visits).all():
        raise _too_far_apart()
    return visits, np.isin(np.arange(len(states)), groups[0])


def _hazard_parts(
    states: Sequence[State],
    first_rows: Sequence[int],
    hazards: Sequence[str],
    probabilities: np.ndarray,
    recurrent: np.ndarray,
) -> np.ndarray:
    """A shared state is divided by which hazard comes first, given that shared states alone lead to one."""
    marks = np.array([state.hazard for state in states], dtype=object)
    parts = (marks[:, None] == np.array(hazards, dtype=object)).astype(float)
    shared = np.flatnonzero((marks == SHARED) & recurrent)
    within = probabilities[np.ix_(shared, shared)]
    onward = probabilities[shared] @ parts
    for index in shared[~(reachable(within) @ onward.any(axis=1))]:
        raise InputError(
            f"State {_quoted(states[index])} is shared, but leads to no hazard directly or through shared "
            "states.",
            "Give it a hazard of its own, or add the transitions from it to hazard states.",
            table="states",
            item=first_rows[index],
            column="hazard",
        )
    # Leaving out the loops, as opposed to subtracting them from 1, keeps the digits of a rare exit.
    np.fill_diagonal(within, 0)
    leaving = np.where(np.eye(len(states), dtype=bool), 0, probabilities)[shared].sum(axis=1)
    try:
        first_reached = np.linalg.solve(np.diag(leaving) - within, onward).clip(min=0)
    except np.linalg.LinAlgError:
        raise _too_far_apart() from None
    if not (first_reached.sum(axis=1) > 0).all():
        raise _too_far_apart()
    parts[shared] = first_reached / first_reached.sum(axis=1, keepdims=True)
    return parts


def _unbalanced(states: Sequence[State], weights: np.ndarray) -> dict[str, float]:
    """Counts may add up to anything, so sums are judged only where the weights look like probabilities."""
    sums = weights.sum(axis=1)
    fractional = bool((weights % 1).any())
    if fractional and (weights.max() <= 1 or np.mean(np.abs(sums - 1) <= _ROUNDING) >= 0.5):
        whole = 1
    elif np.mean(np.abs(sums / 100 - 1) <= _ROUNDING) > 0.5:
        whole = 100
    else:
        return {}
    return {
        state.key: float(total / whole)
        for state, total in zip(states, sums, strict=True)
        if not math.isclose(total / whole, 1, abs_tol=_ROUNDING)
    }


def _are_counts(weights: np.ndarray) -> bool:
    """Whole numbers are counts, unless they are all 1 or most choices of a next state add up to 100."""
    choices = weights[np.count_nonzero(weights, axis=1) > 1].sum(axis=1)
    sums = choices if len(choices) else weights.sum(axis=1)
    return not (weights % 1).any() and weights.max() > 1 and np.mean(np.abs(sums - 100) <= 1) <= 0.5


def _too_far_apart() -> InputError:
    return InputError(
        "The weights differ by too many orders of magnitude to be solved.",
        "Remove the transitions that practically never happen.",
        table="transitions",
        column="weight",
    )


def _quoted(state: State) -> str:
    return f"“{state.key}” ({state.name})" if state.name and state.name != state.key else f"“{state.key}”"


def raise_together(faults: Sequence[InputError]) -> None:
    if faults:
        faults[0].others = tuple(faults[1:])
        raise faults[0]
