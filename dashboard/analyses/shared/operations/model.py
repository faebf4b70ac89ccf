"""What the risk and strategy analyses share: settings, examples, and the model that a case describes."""

from __future__ import annotations

from collections.abc import Mapping

from core import InputError
from core.operations import Requirements
from core.operations.fleet import LARGEST_FLEET
from core.operations.process import LARGEST_AMOUNT, State
from dashboard.analyses.framework.description import Case, Example, Setting
from dashboard.analyses.shared.labels import CURRENCY
from dashboard.analyses.shared.operations.tables import HAZARDS, STATES, TRANSITIONS, read_process
from dashboard.report.formatting import listed, money, number, quoted, shortened, with_unit

TABLES = (STATES, TRANSITIONS, HAZARDS)

SETTINGS = (
    Setting(
        "fleet_size",
        "Fleet size",
        "integer",
        unit="vehicles",
        help="Without it, yearly figures are for one vehicle.",
        minimum=1,
        maximum=LARGEST_FLEET,
    ),
    Setting(
        "vehicles_needed",
        "Vehicles needed",
        "integer",
        unit="vehicles",
        help="How many must be available at once to run the timetable.",
        minimum=1,
        maximum=LARGEST_FLEET,
    ),
    Setting(
        "target_income",
        "Target income",
        "number",
        unit="{currency} a year",
        help="What the whole fleet should earn. Risk that still leaves this much is acceptable.",
        minimum=0,
        maximum=LARGEST_AMOUNT,
        default="0",
    ),
    CURRENCY,
    *(
        Setting(
            f"{category}_limit",
            f"{category.capitalize()} limit",
            "number",
            unit="{currency} per vehicle-hour",
            help=f"The highest {category} total risk. Left empty, it is {derivation}.",
            minimum=0,
            maximum=LARGEST_AMOUNT,
            placeholder="from income",
            expert=True,
        )
        for category, derivation in (
            ("acceptable", "the tolerable limit less the target income"),
            ("tolerable", "the risk at which the fleet breaks even"),
        )
    ),
    Setting(
        "required_availability",
        "Required vehicle availability",
        "number",
        help="Such as 0.87 or 87%. Left empty, it follows from the fleet size and the vehicles needed.",
        minimum=0,
        maximum=1,
        share=True,
        placeholder="from the fleet",
        expert=True,
    ),
)

EXAMPLES = (
    Example(
        "buses",
        "149 city buses",
        "Durations and costs are published in a doctoral study of 149 city buses (2015 to 2016). Its "
        "transition probabilities are not: these are calibrated to its headline results, so agreeing with "
        "it proves nothing.",
        {"states": "bus-states.csv", "transitions": "bus-transitions.csv", "hazards": "bus-hazards.csv"},
        {"fleet_size": "149", "vehicles_needed": "126", "target_income": "500000", "currency": "PLN"},
    ),
    Example(
        "trams",
        "A small tram depot",
        "Made up, to show a model of six states with counted transitions. No figure comes from a real fleet.",
        {"states": "tram-states.csv", "transitions": "tram-transitions.csv"},
        {"fleet_size": "40", "vehicles_needed": "34", "target_income": "8000000", "currency": "EUR"},
    ),
)


class Model:
    """A case's process and requirements, with the user's words for them."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.process = read_process(case.tables)
        if not self.process.available.any():
            raise InputError(
                "No state is marked as available.",
                "Write “yes” for each state in which a vehicle is working or ready to work.",
                table=STATES.name,
                item=0,
                column="available",
            )
        self.hazard_rows = {row["hazard"].casefold(): row for row in case.tables[HAZARDS.name].records()}
        shares = {hazard: self._about(hazard).get("share") for hazard in self.process.hazards}
        settings = case.settings
        self.requirements = Requirements(
            settings["fleet_size"],
            settings["vehicles_needed"],
            settings["target_income"],
            settings["acceptable_limit"],
            settings["tolerable_limit"],
            {hazard: share for hazard, share in shares.items() if share is not None},
            settings["required_availability"],
        )
        self.currency: str = settings["currency"]
        self.hour_unit = f"{self.currency} per vehicle-hour".strip()
        self.per_hour = f"in {self.hour_unit}" if self.currency else self.hour_unit
        self.a_year = "a year" if settings["fleet_size"] else "per vehicle-year"
        self.year_unit = f"{self.currency} {self.a_year}".strip()

    @property
    def has_risk(self) -> bool:
        """False while the hazards or their costs are still to be entered, which must not look like safety."""
        return any(
            option.income_per_hour
            for state in self.process.states
            if state.hazard
            for option in state.options
        )

    def _about(self, hazard: str) -> Mapping:
        return self.hazard_rows.get(hazard.casefold(), {})

    def hazard_name(self, hazard: str) -> str:
        return self._about(hazard).get("name") or hazard

    def hazard_label(self, hazard: str) -> str:
        return _label(hazard, self.hazard_name(hazard))

    def state_label(self, state: State) -> str:
        """Numbers are shown with names, as people refer to states by them; a code adds nothing to a name."""
        return _label(state.key, state.name) if state.key.isdigit() else state.name or state.key

    def yearly(self, per_vehicle_hour: float) -> float:
        return per_vehicle_hour * self.requirements.vehicle_hours

    def hourly_text(self, per_vehicle_hour: float) -> str:
        return with_unit(money(per_vehicle_hour), self.hour_unit)

    def yearly_text(self, per_vehicle_hour: float) -> str:
        return with_unit(round_money(self.yearly(per_vehicle_hour)), self.year_unit)

    def changes(self, choices: Mapping[str, str]) -> dict[str, str]:
        """The choices that differ from today's, less any that the states table no longer offers."""
        return {
            state.key: choices[state.key]
            for state in self.process.states
            if any(option.name == choices.get(state.key) for option in state.options[1:])
        }

    def lapsed(self, choices: Mapping[str, str]) -> list[str]:
        """The states whose chosen option the states table no longer offers."""
        offered = {(state.key, option.name) for state in self.process.states for option in state.options}
        return [key for key, option in choices.items() if (key, option) not in offered]

    def describe(self, changes: Mapping[str, str]) -> str:
        """Such as ``“intensive” in states 5, 7 and 8``; states that have no numbers go by their names."""
        names = {state.key: state.name for state in self.process.states}
        numbered = all(key.isdigit() for key in changes)
        states_of: dict[str, list[str]] = {}
        for key, option in changes.items():
            states_of.setdefault(option, []).append(shortened(key if numbered else names[key] or key, 30))
        parts = []
        for option, states in states_of.items():
            where = f"state{'s' * (len(states) > 1)} {listed(states, 16)}" if numbered else listed(states, 4)
            parts.append(f"{quoted(option, 24)} in {where}")
        return (
            "; ".join(parts[:4]) + ("; and more" if len(parts) > 4 else "") or "today's option in every state"
        )


def round_money(amount: float) -> str:
    """An amount as it is said aloud: ``671,200``, ``1.32 million``."""
    for size, word in ((1e9, "billion"), (1e6, "million")):
        if size <= abs(amount) < 1e12:
            return f"{number(amount / size)} {word}"
    return money(amount)


def _label(key: str, name: str) -> str:
    return f"{key}: {name}" if name and name != key else key
