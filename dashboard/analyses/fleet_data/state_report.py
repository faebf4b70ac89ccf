"""The report on a state log."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import Any

from core.lifetimes import Family, Fit, Fits, Verdict
from core.lifetimes.fitting import FEWEST_FAILURES
from dashboard.analyses.fleet_data import fit_views, row_views, wording
from dashboard.analyses.fleet_data.setup import placeholder_question
from dashboard.analyses.fleet_data.studies import StateStudy, recurring_states
from dashboard.analyses.framework.description import Case
from dashboard.report import (
    Action,
    Axis,
    Bars,
    Block,
    Chart,
    Control,
    Diagram,
    Field,
    Link,
    Node,
    Note,
    Report,
    ResultTable,
    Section,
    Toolbar,
    untyped_figure,
)
from dashboard.report.formatting import counted, listed, number, percent, shortened
from dashboard.tables import Choice

_MOST_BARS, _MOST_NODES, _MOST_LINKS, _MOST_LISTED = 12, 25, 60, 500
_DECISIVE_AICC = 10


def is_exponential(fits: Fits) -> bool | None:
    """Whether a stay is as likely to end at any moment; None with too few stays to tell."""
    if fits.data.failures < FEWEST_FAILURES or fits.best is None or Family.EXPONENTIAL not in fits.fitted:
        return None
    if Family.WEIBULL not in fits.fitted:  # every stay has the same length
        return False
    outdone = fits.fitted[Family.EXPONENTIAL].aicc - fits.best.aicc > _DECISIVE_AICC
    if outdone or fits.verdict in (Verdict.WEARS_OUT, Verdict.EARLY_FAILURES):
        return False
    return True if fits.verdict is Verdict.RANDOM else None


class StateReport:
    def __init__(self, case: Case, study: StateStudy) -> None:
        self.case, self.study, self.visits = case, study, study.visits
        by_name = {state.state: state for state in self.visits.states}
        self.states = [by_name[name] for name in study.fits]
        hours = sum(state.total_hours for state in self.states)
        self.shares = {state.state: state.total_hours / hours if hours else 0.0 for state in self.states}
        self.subject = fit_views.shown_subject(case, study.fits, "hours", is_state=True)
        self.leaving: Counter[str] = Counter()
        for (source, _), count in self.visits.transitions.items():
            self.leaving[source] += count

    def build(self) -> Report:
        picker = fit_views.picker(self.subject, list(self.study.fits))
        sections = [
            Section("states", "States", self.durations),
            Section("transitions", "Transitions", self.transitions),
            Section("state", "One state", lambda: [picker, *self.one_state()]),
            Section("goodness", "Test of fit", lambda: [picker, *fit_views.goodness_blocks(self.subject)]),
            Section("gaps", "Overlaps and gaps", self.irregularities),
            Section("rows", "Rows", lambda: row_views.row_blocks(self.study.records)),
        ]
        moves, vehicles = self.leaving.total(), self.visits.vehicles
        figures = [
            untyped_figure("Vehicles", vehicles, number(vehicles)),
            untyped_figure("States", len(self.states), number(len(self.states))),
            untyped_figure(
                "Changes of state",
                moves,
                number(moves),
                detail=f"of {counted(len(self.visits.transitions), 'kind')}",
            ),
            row_views.rows_figure(self.study.records),
        ]
        return Report(
            self.answer(), figures, self.main, self.data, None, self.warnings(), self.assumptions(), sections
        )

    def answer(self) -> str:
        timed = [state for state in self.states if state.total_hours]
        if not timed:
            return (
                "No stay in this log has a known length, so it does not show how vehicles spend their time."
            )
        first = timed[0]
        second = (
            f", and {percent(self.shares[timed[1].state])} in “{shortened(timed[1].state)}”"
            if timed[1:]
            else ""
        )
        return (
            f"Vehicles spend {percent(self.shares[first.state])} of their time in "
            f"“{shortened(first.state)}”, {number(first.mean_hours)} hours at a stretch{second}."
        )

    def main(self) -> list[Block]:
        names = list(self.shares)[:_MOST_BARS]
        shares = [self.shares[name] for name in names]
        chart = Chart(
            "time-shares",
            "Where the time goes"
            + f" (top {len(names)} of {len(self.shares)})" * (len(self.shares) > len(names)),
            Axis("Share of the time", percent=True),
            Axis(categories=[shortened(name, 30) for name in names]),
            [Bars("", range(len(names)), shares, labels=[percent(share) for share in shares], picks=names)],
            pick="shown",
        )
        blocks = placeholder_question(self.study.records)
        blocks += [chart] if any(shares) else []
        if not (recurring := recurring_states(self.visits)):
            return [
                *blocks,
                Note("No state is entered and left again, so the log is too short for a model.", "info"),
            ]
        chosen = [name for name in self.case.settings["available"] if name in recurring]
        control = Control(
            "available", choices=[Choice(name) for name in self.shares if name in recurring], value=chosen
        )
        actions = [
            Action("to-risk", "Assess the operating risk", primary=True),
            Action("to-forecast", "Forecast"),
        ]
        return [*blocks, Toolbar([control, *actions])]

    def used_fit(self, name: str) -> Fit | None:
        return wording.chosen_fit(self.study.fits[name], name, self.case.settings["family"])

    def durations(self) -> list[Block]:
        priced = self.study.records.has("cost")
        rows = []
        for state in self.states:
            used, exponential = self.used_fit(state.state), is_exponential(self.study.fits[state.state])
            rows.append(
                [
                    state.state,
                    state.visits,
                    self.shares[state.state],
                    state.mean_hours,
                    state.std_hours,
                    used and wording.family_name(used.lifetime.family),
                    {True: "Yes", False: "No", None: "Too little data"}[exponential],
                    *[state.cost_per_hour] * priced,
                ]
            )
        fields = [
            Field("State"),
            Field("Stays"),
            Field("Share of the time", percent),
            Field("Mean stay (hours)"),
        ]
        fields += [Field("Std deviation (hours)"), Field("Distribution"), Field("Ends at random")]
        fields += [Field("Cost per hour")] * priced
        caption = (
            "A stay “ends at random” if its length is exponential. Where it does not, a plain Markov model "
            "is wrong about timing; the risk page uses a semi-Markov model, which holds either way."
        )
        return [
            ResultTable(
                "states", "Each state", fields, rows, caption, "shown", list(self.shares), self.subject.name
            )
        ]

    def transitions(self) -> list[Block]:
        moves = sorted(self.visits.transitions.items(), key=lambda move: -move[1])
        if not moves:
            return [Note("No vehicle changes its state in this log.", "info")]
        table = ResultTable(
            "transitions",
            "What follows what",
            [Field("From"), Field("To"), Field("Times"), Field("Share of departures", percent)],
            [(source, target, count, count / self.leaving[source]) for (source, target), count in moves],
        )
        names = list(self.shares)[:_MOST_NODES]
        drawn = [(pair, count) for pair, count in moves if set(pair) <= set(names)][:_MOST_LINKS]
        diagram = Diagram(
            "state-graph",
            "How vehicles move between states",
            [
                Node(
                    name, shortened(name, 24), size=self.shares[name] ** 0.5, hover=percent(self.shares[name])
                )
                for name in names
            ],
            [Link(*pair, number(count), (count / moves[0][1]) ** 0.5) for pair, count in drawn],
            "A larger state takes more of the time. Each arrow shows how often that change was seen."
            + " Only the commonest are drawn." * (len(drawn) < len(moves)),
        )
        return [diagram, table]

    def one_state(self) -> list[Block]:
        if self.subject.used is None:
            return [
                Note(
                    f"Too few stays in “{self.subject.name}” have a known length to fit a distribution.",
                    "info",
                )
            ]
        return fit_views.fit_blocks(self.subject)

    def irregularities(self) -> list[Block]:
        tables = [
            self._places(key, title, found, caption)
            for key, title, found, caption in (
                (
                    "overlaps",
                    "Overlaps",
                    self.visits.overlaps,
                    "Each is cut short where the next row starts.",
                ),
                ("gaps", "Gaps", self.visits.gaps, self.gap_treatment),
            )
            if found
        ]
        if tables:
            return list(tables)
        if self.study.records.has("end") or self.study.records.has("end_time"):
            return [Note("Every row ends where the vehicle's next one starts.", "info")]
        return [Note("The log has no ends, so each row lasts until the next and none can overlap.", "info")]

    @property
    def gap_treatment(self) -> str:
        if self.study.records.has("end") or self.study.records.has("end_time"):
            return "That time belongs to no state and is left out."
        return "The log is silent there, and the time counts towards the state before it."

    def _places(self, key: str, title: str, found: Mapping[int, float], caption: str) -> ResultTable:
        records, rows = self.study.records, []
        for position in sorted(found, key=lambda position: -found[position])[:_MOST_LISTED]:
            file, own = records.locate(int(self.study.rows[position]))
            raw = records.tables[file]
            rows.append((raw.file, int(raw.rows[own]), found[position], " | ".join(raw.row_texts([own])[0])))
        fields = [Field("File"), Field("After row", str), Field("Length (hours)"), Field("That row")]
        return ResultTable(key, f"{title}: {number(len(found))}, the longest first", fields, rows, caption)

    def warnings(self) -> list[str]:
        warnings = [*self.study.records.warnings, *fit_views.unheeded_families(self.case, self.study.fits)]
        for word, found, treatment in (
            ("overlap", self.visits.overlaps, "Each row is cut short where the next one starts."),
            ("gap", self.visits.gaps, self.gap_treatment),
        ):
            if found:
                warnings.append(
                    f"The log has {counted(len(found), word)}, {number(sum(found.values()))} hours in all. "
                    f"{treatment}"
                )
        recurring = recurring_states(self.visits)
        if recurring and (left_out := [name for name in self.shares if name not in recurring]):
            warnings.append(
                f"{listed(left_out)}: no vehicle is seen to come back from there, so the risk model and the "
                "forecast leave it out."
            )
        return warnings

    def assumptions(self) -> list[str]:
        return [
            *row_views.row_notes(self.study.records, self.case.settings["list_skipped"]),
            "Rows are sorted by vehicle and start, and repeats of one state are one stay. A vehicle's last "
            "stay has no known length unless its end is given, and is left out of the means and the fits.",
            "Five distributions are fitted to each state's stays by maximum likelihood and ranked by AICc. "
            "The exponential is rejected where the bounds on the Weibull shape exclude 1, or its AICc is "
            f"more than {_DECISIVE_AICC} above the best. Stays of no length count in the mean but not in "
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
                **wording.fits_data(self.study.fits[state.state], self.used_fit(state.state)),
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
