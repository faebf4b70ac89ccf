"""The report on a state log."""

from __future__ import annotations

from typing import Any

from core.state_log.memoryless import DECISIVE_AICC, is_exponential
from dashboard.analyses.fleet_data import wording
from dashboard.analyses.fleet_data.inputs import FleetSettings
from dashboard.analyses.fleet_data.reading_step import questions
from dashboard.analyses.fleet_data.study import StateStudy, recurring_states
from dashboard.analyses.fleet_data.tabs import fits as fit_views
from dashboard.analyses.fleet_data.tabs import rows as row_views
from dashboard.analyses.fleet_data.tabs.gaps import gap_warnings, gaps_tab
from dashboard.analyses.fleet_data.tabs.states import states_table, stays_method, time_shares
from dashboard.analyses.fleet_data.tabs.transitions import departures, transitions_tab
from dashboard.analyses.framework.description import Case
from dashboard.report import (
    METHOD,
    Action,
    Amount,
    Axis,
    Bars,
    Block,
    Chart,
    Control,
    Finding,
    KeyFigure,
    Note,
    Report,
    Section,
    Share,
    Toolbar,
)
from dashboard.report.formatting import counted, listed, percent, quoted, shortened
from dashboard.tables import Choice

_MOST_BARS = 12
_NO_LENGTHS = "No stay in this log has a known length, so it does not show how vehicles spend their time."
_ONE_STATE = "Vehicles spend all their time in {first}, {hours} at a stretch."
_TWO_STATES = "Vehicles spend {share} of their time in {first}, {hours} at a stretch, and {next} in {second}."
_AVAILABLE = (
    "Vehicles are available {available} of the time. The largest loss is {first}: {share} of all time, "
    "{hours} at a stretch."
)


class StateReport:
    def __init__(self, case: Case, study: StateStudy) -> None:
        self.case, self.study, self.visits = case, study, study.visits
        self.settings = FleetSettings.of(case)
        by_name = {state.state: state for state in self.visits.states}
        self.states = [by_name[name] for name in study.fits]
        self.shares, self.leaving = time_shares(study), departures(self.visits)
        self.subject = fit_views.shown_subject(case, study.fits, "hours", is_state=True)
        self.used = {
            name: wording.chosen_fit(fits, name, self.settings.family) for name, fits in study.fits.items()
        }
        self.availability = sum(self.shares.get(name, 0.0) for name in set(self.settings.available)) or None

    def build(self) -> Report:
        study, answer = self.study, self.answer()
        return Report(
            answer,
            self.figures(),
            self.main,
            self.data,
            warnings=self.warnings(),
            assumptions=self.assumptions(),
            sections=[
                Section("states", "States", lambda: [states_table(study)]),
                Section("transitions", "Transitions", lambda: transitions_tab(study)),
                Section("rows", "Rows", lambda: [*row_views.row_blocks(study.records), *gaps_tab(study)]),
                Section(METHOD, "Method", lambda: stays_method(study, self.used, self.subject)),
            ],
            findings=[Finding(answer)] * any(self.shares.values()),
        )

    def answer(self) -> str:
        timed = [state for state in self.states if state.total_hours]
        lost = [state for state in timed if state.state not in self.settings.available]
        if not timed:
            return _NO_LENGTHS
        first = lost[0] if self.availability and lost else timed[0]
        values = {
            "first": quoted(first.state),
            "share": percent(self.shares[first.state]),
            "hours": Amount(first.mean_hours, "hours"),
        }
        if self.availability and lost:
            return _AVAILABLE.format(available=percent(self.availability), **values)
        if len(timed) == 1:
            return _ONE_STATE.format(**values)
        return _TWO_STATES.format(
            next=percent(self.shares[timed[1].state]), second=quoted(timed[1].state), **values
        )

    def figures(self) -> list[KeyFigure]:
        available = KeyFigure("availability", "Availability", Share(self.availability), better="higher")
        return [
            *[available] * bool(self.availability),
            KeyFigure("vehicles", "Vehicles", Amount(self.visits.vehicles)),
            KeyFigure(
                "changes",
                "Changes of state",
                Amount(self.leaving.total()),
                detail=f"between {counted(len(self.states), 'state')}",
            ),
            row_views.rows_figure(self.study.records),
        ]

    def main(self) -> list[Block]:
        names = list(self.shares)[:_MOST_BARS]
        shares = [self.shares[name] for name in names]
        chart = Chart(
            "time-shares",
            "Where the time goes"
            + f" (top {len(names)} of {len(self.shares)})" * (len(self.shares) > len(names)),
            Axis("Share of the time", percent=True),
            Axis(categories=[shortened(name, 30) for name in names]),
            [Bars("", range(len(names)), shares, labels=[percent(share) for share in shares])],
            finding=f"Vehicles spend {percent(shares[0], 0)} of their time in {quoted(names[0])}",
        )
        blocks = questions(self.study.records)
        blocks += [chart] if any(shares) else []
        if not (recurring := recurring_states(self.visits)):
            return [
                *blocks,
                Note("No state is entered and left again, so the log is too short for a model.", "info"),
            ]
        chosen = [name for name in self.settings.available if name in recurring]
        control = Control(
            "available", choices=[Choice(name) for name in self.shares if name in recurring], value=chosen
        )
        actions = [
            Action("to-risk", "Assess the operating risk", primary=True),
            Action("to-forecast", "Forecast"),
        ]
        return [*blocks, Toolbar([control, *actions])]

    def warnings(self) -> list[str]:
        warnings = [*self.study.records.warnings, *fit_views.unheeded_families(self.case, self.study.fits)]
        warnings += gap_warnings(self.study)
        recurring = recurring_states(self.visits)
        if recurring and (left_out := [name for name in self.shares if name not in recurring]):
            warnings.append(
                f"{listed(left_out)}: no vehicle is seen to come back from there, so the risk model and the "
                "forecast leave it out."
            )
        return warnings

    def assumptions(self) -> list[str]:
        return [
            *row_views.row_notes(self.study.records, self.settings.list_skipped),
            "Rows are sorted by vehicle and start, and repeats of one state are one stay. A vehicle's last "
            "stay has no known length unless its end is given, and is left out of the means and the fits.",
            "Five distributions are fitted to each state's stays by maximum likelihood and ranked by AICc. "
            "The exponential is rejected where the bounds on the Weibull shape exclude 1, or its AICc is "
            f"more than {DECISIVE_AICC} above the best. Stays of no length count in the mean but not in "
            "the fits.",
        ]

    def data(self) -> dict[str, Any]:
        states = [
            {
                "state": state.state,
                "visits": state.visits,
                "mean_hours": state.mean_hours,
                "std_hours": state.std_hours,
                "time_share": self.shares[state.state],
                "cost_per_hour": state.cost_per_hour,
                "exponential": is_exponential(self.study.fits[state.state]),
                **wording.fits_data(self.study.fits[state.state], self.used[state.state]),
            }
            for state in self.states
        ]
        transitions = [
            {"from": source, "to": target, "count": count, "probability": count / self.leaving[source]}
            for (source, target), count in sorted(self.visits.transitions.items())
        ]
        return {
            "states": states,
            "transitions": transitions,
            "vehicles": self.visits.vehicles,
            "overlaps": len(self.visits.overlaps),
            "gaps": len(self.visits.gaps),
            **row_views.rows_data(self.study.records),
        }
